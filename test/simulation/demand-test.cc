// SPDX-License-Identifier: GPL-2.0-only
// Sources with a fixed demand, and networks in which every tag reports.

#include "as-script.h"
#include "draws.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/hdr-error.h"
#include "ns3/hdr-radio-costs.h"

namespace ns3::hdr
{

namespace
{

HDR_ON_EACH_ENGINE(Demand);

Experiment
WithEveryTagSensing(Experiment experiment)
{
    AddSensing(experiment.network, ListRelays(experiment.network));
    experiment.plan = MakePlan(experiment.network);
    return experiment;
}

/// Tag 0, next to the sink. Its own packet costs 0.6 pkt.
Experiment
MakeLoneTag(Engine engine)
{
    Experiment lone = MakeChain(1, engine);
    lone.network.sources.clear();
    return WithEveryTagSensing(lone);
}

bool
Says(const RunResult& result, const std::string& words)
{
    std::string text;
    for (const Doubt& doubt : result.doubts)
    {
        text += doubt.text;
    }
    return std::accumulate(result.notes.begin(), result.notes.end(), text).find(words) !=
           std::string::npos;
}

// The harvest pays for 0.1 packets a second, of the 0.4 that are due.
TEST_P(Demand, CountsTheReadingsThatAreHeldBackOrNeverMade)
{
    Experiment lone = MakeLoneTag(GetParam());
    lone.settings.harvest.powerW = 0.06 * PKT;
    lone.settings.traffic.ratePps = 0.4;
    Measure(lone, 4 * HOUR_S, 14 * HOUR_S);
    for (Law law : {Law::PRICE, Law::NONE})
    {
        lone.settings.control.law = law;
        const RunResult result = RunChecked(lone);
        EXPECT_NEAR(*result.duePps, 0.4, 1e-4);
        EXPECT_NEAR(*result.deliveryRatio, 0.25, 0.005);
    }
}

// Source 2 is direct, and source 1 takes what source 0 leaves of the relay's 10 pkt/s.
TEST_P(Demand, IsEachSourcesOwnAndCapsItsCeilings)
{
    Experiment fan = MakeExperiment({{0, 3}, {1, 3}, {3, 4}, {2, 4}}, {0, 1, 2}, GetParam());
    fan.settings.nodeTraffic = {{0, {2}}, {2, {0.5}}};
    const RunResult result = RunChecked(fan);
    EXPECT_EQ(result.deliveryRatio, 1);
    EXPECT_EQ(result.duePps, 2);
    EXPECT_NEAR(*result.sources[0].limitPps, 2, 0.02);
    EXPECT_NEAR(*result.sources[1].attainablePps, 8, 1e-4);
    EXPECT_NEAR(result.sources[1].throughputPps, 8, 0.1);
    EXPECT_FALSE(result.sources[1].deliveryRatio);
    EXPECT_EQ(result.sources[2].throughputPps, 0.5);
    EXPECT_TRUE(result.doubts.empty());
    fan.settings.control.law = Law::NONE;
    EXPECT_THROW(Simulate(fan), InputError);
}

TEST_P(Demand, WithNoLawIsSentFromTheStartThroughAChangeOfPaths)
{
    Experiment chains = MakeFourChains(GetParam());
    chains.settings.control.law = Law::NONE;
    chains.settings.traffic.ratePps = 3;
    chains.settings.faults = {{1, Fault::Kind::FAIL, 100}, {3, Fault::Kind::FAIL, 100}};
    Measure(chains, 0, 1000);
    const RunResult result = RunChecked(chains);
    EXPECT_FALSE(result.replanTimesS.empty());
    EXPECT_EQ(result.packets.offered, 3000U);
}

// The day gives 0.2 pkt/s for twelve hours, and the readings take 0.06 pkt/s.
TEST(Demands, AreServedThroughTheNightFromAnyCharge)
{
    Experiment lone = MakeLoneTag(Engine::SLOT);
    SetDaylight(lone.settings);
    lone.settings.traffic.ratePps = 0.1;
    lone.settings.store.capacityJ = 1;
    Measure(lone, 3 * DAY_S, 5 * DAY_S);
    for (Law law : {Law::PRICE, Law::FORECAST})
    {
        for (double initialJ : {0.0, 0.5, 1.0})
        {
            lone.settings.control.law = law;
            lone.settings.store.initialJ = initialJ;
            EXPECT_GT(*RunChecked(lone).deliveryRatio, 0.999) << initialJ;
        }
    }
}

TEST(Demands, ThatDrainABatterySlowlyAreAdvisedAnEmptyStart)
{
    Experiment lone = MakeLoneTag(Engine::SLOT);
    lone.settings.traffic.ratePps = 1.1 * 10 / 0.6;
    lone.settings.store.capacityJ = 400;
    const RunResult charged = RunChecked(lone);
    EXPECT_FALSE(charged.settled);
    EXPECT_TRUE(Says(charged, "storage.initial = 0"));
    lone.settings.store.initialJ = 0;
    EXPECT_NEAR(*RunChecked(lone).deliveryRatio, 1 / 1.1, 0.01);
}

// It harvests 1.1 pkt/s and idles at 1. Kept on, it has 0.1 for readings that would take 0.3. With
// no law it is on for 1.1 / 1.3 of the time, and sends them all meanwhile.
TEST(Demands, AreBetterServedWithNoLawWhereIdlingTakesNearlyAll)
{
    Experiment lone = MakeLoneTag(Engine::SLOT);
    lone.settings.harvest.powerW = 1.1 * PKT;
    lone.settings.radio.costs.idleW = PKT;
    lone.settings.traffic.ratePps = 0.5;
    Measure(lone, 3 * HOUR_S, 9 * HOUR_S);
    const RunResult held = RunChecked(lone);
    EXPECT_NEAR(*held.deliveryRatio, 1.0 / 3, 0.01);
    EXPECT_TRUE(Says(held, "\"none\" may deliver more"));
    lone.settings.control.law = Law::NONE;
    EXPECT_NEAR(*RunChecked(lone).deliveryRatio, 1.1 / 1.3, 0.02);
    lone.settings.control.law = Law::PRICE;
    lone.settings.harvest.powerW = 0.97 * PKT;
    EXPECT_TRUE(Says(RunChecked(lone), "\"none\" may deliver more")) << "though it sends nothing";
}

// The day pays for all the readings, but 500 pkt last for only a fifth of the night.
TEST(Demands, ThatASmallStoreMissesAtNightAreNoted)
{
    Experiment lone = MakeLoneTag(Engine::SLOT);
    SetDaylight(lone.settings);
    lone.settings.traffic.ratePps = 0.1;
    Measure(lone, DAY_S, 5 * DAY_S);
    const RunResult result = RunChecked(lone);
    EXPECT_GT(*result.deliveryRatio, 0.5);
    EXPECT_LT(*result.deliveryRatio, 0.5 + 500 / 0.06 / DAY_S);
    EXPECT_TRUE(Says(result, "too small for the dark"));
}

TEST(Demands, BesideSourcesWithNoneAreNotedInUnsteadyLight)
{
    Experiment pair = MakeExperiment({{0, 2}, {1, 2}, {2, 3}}, {0, 1}, Engine::SLOT);
    pair.settings.nodeTraffic[0].ratePps = 0.01;
    Measure(pair, DAY_S, 2 * DAY_S);
    EXPECT_FALSE(Says(RunChecked(pair), "Give each a demand"));
    SetDaylight(pair.settings);
    EXPECT_TRUE(Says(RunChecked(pair), "Give each a demand"));
}

TEST(Demands, AreAnAttributeOfAScriptsSources)
{
    const RunResult result = RunAsScript(MakeDiamond(), [](const Ptr<Installation>& hdr) {
                                 hdr->GetSource(0)->SetAttribute("DemandPps", DoubleValue(3));
                             }).result;
    EXPECT_EQ(result.duePps, 3);
    EXPECT_GT(*result.deliveryRatio, 0.999);
}

TEST(Demands, OfAnApplicationThatAreAllMetAreNoShortfall)
{
    const RunResult result = RunAsScript(MakeDiamond(), [](const Ptr<Installation>& hdr) {
                                 const Ptr<Source> source = hdr->GetSource(0);
                                 source->SetAttribute("Saturated", BooleanValue(false));
                                 for (int second = 0; second < 600; ++second)
                                 {
                                     Simulator::Schedule(Seconds(second + 0.5), [source] {
                                         source->Offer(Create<Packet>(32), 1);
                                     });
                                 }
                             }).result;
    EXPECT_EQ(result.throughputPps, 1);
    EXPECT_TRUE(result.doubts.empty() && result.notes.empty());
}

TEST(Remarks, NameKeysForAScenarioAndAttributesForAScript)
{
    Experiment diamond = MakeDiamond();
    diamond.settings.control.maxRatePps = 5;
    const RunResult scenario = RunChecked(diamond);
    EXPECT_TRUE(Says(scenario, "Raise hdr.max_rate."));
    EXPECT_TRUE(Says(RunAsScript(diamond).result, "Raise Sink::MaxRatePps."));
    EXPECT_EQ(scenario.remarks.at(0).kind, "max_rate");
    EXPECT_EQ(scenario.remarks[0].values.at("rate_pps"), Remark::Value(5.0));
}

// Relay 1 pays 2.6 pkt for each packet and relay 2 one, and each harvests 10 pkt/s.
TEST(Scripts, CostEachRelayByItsOwnRadio)
{
    const RunResult result =
        RunAsScript(MakeDiamond(), [](const Ptr<Installation>& hdr) {
            hdr->GetEnergySource(1)->GetRadio()->SetAttribute("TransmitJ", DoubleValue(2.2 * PKT));
        }).result;
    for (double ratePps : {result.throughputPps, result.attainablePps, *result.limitPps})
    {
        EXPECT_NEAR(ratePps, 10 + 10 / 2.6, 0.14);
    }
}

/// Keeps the last value of each relay.
void
KeepLast(std::map<NodeIndex, double>* values, NodeIndex relay, double value)
{
    (*values)[relay] = value;
}

// Relay 1 limits the source, so it is on its target. Relay 2 is full, and so is free.
TEST(Traces, ShowEachRelaysTargetAndPrice)
{
    Experiment chain = MakeChain(3);
    SetHarvestPps(chain, 2, 20);
    std::map<NodeIndex, double> targetsJ;
    std::map<NodeIndex, double> prices;
    RunAsScript(chain, [&](const Ptr<Installation>& hdr) {
        const Ptr<Sink> sink = hdr->GetSink();
        sink->TraceConnectWithoutContext("Target", MakeBoundCallback(&KeepLast, &targetsJ));
        sink->TraceConnectWithoutContext("Price", MakeBoundCallback(&KeepLast, &prices));
    });
    EXPECT_NEAR(targetsJ.at(1), 250 * PKT, 1e-12);
    EXPECT_NEAR(prices.at(1), 1, 0.1);
    EXPECT_EQ(prices.at(2), 0);
}

// The report's Theorem 10 b): sources 0 and 1 share relay 5, and the three others share relay 6.
TEST(Fairness, AnUnusedSecondPathCostsNothing)
{
    const RunResult result =
        RunChecked(MakeExperiment({{0, 5}, {1, 5}, {1, 6}, {2, 6}, {3, 6}, {4, 6}, {5, 7}, {6, 7}},
                                  {0, 1, 2, 3, 4},
                                  Engine::SLOT));
    for (const SourceResult& source : result.sources)
    {
        EXPECT_NEAR(source.throughputPps, source.node < 2 ? 5 : 10.0 / 3, 0.06) << source.node;
    }
}

/// Ten tags behind two, all of which report.
Experiment
MakeFanOfTags(const std::string& profile)
{
    std::vector<Link> links = {{10, 12}, {11, 12}};
    for (NodeIndex tag = 0; tag < 10; ++tag)
    {
        links.insert(links.end(), {{tag, 10}, {tag, 11}});
    }
    Experiment fan = MakeExperiment(links, {0}, Engine::SLOT);
    fan.network.sources.clear();
    Settings& settings = fan.settings;
    settings.radio.costs = FindRadioProfile(profile).costs;
    settings.harvest.powerW = 10 * settings.radio.RelayJ();
    settings.store.capacityJ = 500 * settings.radio.RelayJ();
    settings.autoDuration = true;
    settings.warmupS = 0;
    return WithEveryTagSensing(fan);
}

TEST(Fairness, LikeTagsGetLikeRatesOnEachMeasuredRadio)
{
    for (const char* profile : {"6tisch", "cc2650-tsch", "enhants-uwb"})
    {
        const RunResult result = RunChecked(MakeFanOfTags(profile));
        EXPECT_TRUE(result.doubts.empty()) << profile;
        for (const SourceResult& source : result.sources)
        {
            EXPECT_NEAR(*source.shareOfAttainable, 0.95, 0.15) << profile << " " << source.node;
        }
    }
}

TEST(Fairness, ALawThatStraysFarFromTheCeilingsInSteadyLightIsInDoubt)
{
    Experiment fan = MakeFanOfTags("6tisch");
    Needs needs;
    needs.targets = LawConstants();
    fan.law = Declare(
        [law = MakePriceLaw()](const SinkView& view, std::vector<double>& ratesPps) {
            law(view, ratesPps);
            ratesPps[3] /= 4;
        },
        needs);
    const RunResult result = RunChecked(fan);
    ASSERT_EQ(result.doubts.size(), 1U);
    EXPECT_EQ(result.doubts[0].kind, Doubt::Kind::SHARES);
    EXPECT_TRUE(Says(result, "source 3 got 0.2"));
    fan.settings.faults = {
        {0, Fault::Kind::FAIL, fan.settings.warmupS + 1, fan.settings.warmupS + 2}};
    EXPECT_TRUE(Says(RunChecked(fan), "source 3 got 0.2")) << "a brief failure must not hide it";
}

/// Every tag reports on a measured radio, in daily light of which idling takes a fifth.
Experiment
DrawTagsUnderDemand(Draws& draws)
{
    Experiment experiment = draws.DrawLayers(Engine::SLOT);
    experiment.network.sources.clear();
    experiment.network.sensing.clear();
    experiment = WithEveryTagSensing(experiment);
    Settings& settings = experiment.settings;
    settings.radio.costs =
        FindRadioProfile(draws.Pick({"6tisch", "cc2650-tsch", "enhants-uwb"})).costs;
    const double meanW = std::max(0.3 * settings.radio.RelayJ(), 5 * settings.radio.costs.idleW);
    SetDaylight(settings);
    settings.harvest.traceScale = meanW / (0.1 * PKT);
    settings.store.capacityJ = draws.Pick({1, 3}) * DAY_S * meanW;
    settings.store.initialJ = draws.Pick({0.0, 0.5, 1.0, 1.0}) * settings.store.capacityJ;
    settings.control.law = draws.Pick({Law::PRICE, Law::FORECAST, Law::NONE});
    Measure(experiment, 4 * DAY_S, 12 * DAY_S);
    return experiment;
}

// A day's budget pays for the night's idling with less than a quarter of itself.
TEST(Invariants, HalfOfWhatThePoorestTagCouldAttainIsDeliveredDayAndNight)
{
    for (uint32_t seed = 1; seed <= 12; ++seed)
    {
        Draws draws(seed);
        Experiment experiment = DrawTagsUnderDemand(draws);
        const std::vector<double> ratesPps =
            FindAttainable(experiment.network,
                           experiment.plan,
                           MeanBudget(experiment.network, experiment.settings))
                .ratesPps;
        experiment.settings.traffic.ratePps =
            *std::min_element(ratesPps.begin(), ratesPps.end()) / 2;
        const RunResult result = RunChecked(experiment);
        EXPECT_GT(*result.worstDeliveryRatio, 0.99) << seed;
        EXPECT_TRUE(result.doubts.empty()) << seed << ": " << result.doubts[0].text;
    }
}

} // namespace

} // namespace ns3::hdr
