// SPDX-License-Identifier: GPL-2.0-only
// What goes beyond the report: planning again, switching by price, and the limit.

#include "experiments.h"

#include "ns3/hdr-topology.h"

namespace ns3::hdr
{

namespace
{

HDR_ON_EACH_ENGINE(Adaptive);
HDR_ON_EACH_ENGINE(Nights);

// Surveys come every 300 s. The first after the failure finds relay 1 as bright as it was.
TEST_P(Adaptive, TakesARelayBackAtTheFirstSurveyAfterItsFailure)
{
    Experiment chains = MakeFourChains(GetParam());
    SetHarvestPps(chains, 5, 7);
    SetHarvestPps(chains, 7, 7);
    chains.settings.faults = {{1, Fault::Kind::FAIL, 500, 3000}};
    Measure(chains, 3400, 4000);
    EXPECT_NEAR(RunChecked(chains).throughputPps, 20 * 0.986, 0.3);
}

// The sink leaves relay 1 as its shade ends, and takes hours to learn that it has its light again.
// Each packet that a relay passes on costs it 1 pkt, and crosses one more lossy link.
TEST(AdaptiveRuns, AnAutomaticDurationOutlastsTheSinksLearningOfAFaultsEnd)
{
    Experiment diamond = MakeDiamond(Engine::SLOT);
    diamond.plan = MakePlan(diamond.network, Strategy::ADAPTIVE);
    Settings& settings = diamond.settings;
    settings.radio.costs = RadioCosts();
    settings.radio.loss = 0.15;
    SetHarvestPps(diamond, 1, 0.3);
    SetHarvestPps(diamond, 2, 0.13);
    settings.store.capacityJ = 32402 * PKT;
    settings.faults = {{1, Fault::Kind::SHADE, 15 * HOUR_S, 35 * HOUR_S}};
    settings.autoDuration = true;
    settings.warmupS = 0;
    EXPECT_NEAR(RunChecked(diamond).throughputPps, 0.43 * 0.85 / (1 + 0.05 / 0.85), 0.01);
}

// Relay 5 has light for a sixth of the time, and is off for the rest.
TEST(Surveys, DoNotTakeARelayForBrightThatAnswersOnlyInTheLight)
{
    Experiment chains = MakeFourChains(Engine::SLOT);
    chains.settings.radio.costs.idleW = 2 * PKT;
    SetHarvestPps(chains, 1, 6);
    SetHarvestPps(chains, 3, 5);
    SetHarvestPps(chains, 7, 0);
    HarvestSettings& blinking = chains.settings.nodeHarvest[5];
    blinking.trace = std::make_shared<Trace>(Trace{{0, 200}, {10 * PKT, 0}, 1200});
    blinking.traceRepeats = true;
    Measure(chains, HOUR_S, 8 * HOUR_S);
    EXPECT_NEAR(RunChecked(chains).throughputPps, (4 + 3) * 0.986, 0.15);
}

TEST_P(Adaptive, LearnsTheLightOffItsPathsThroughPacketsThatArePaidFor)
{
    Experiment chains = MakeFourChains(GetParam());
    SetHarvestPps(chains, 2, 2);
    SetHarvestPps(chains, 3, 3);
    SetHarvestPps(chains, 8, 6);
    const RunResult result = RunChecked(chains);
    EXPECT_NEAR(result.throughputPps, 16 * 0.986, 0.15);
    EXPECT_NEAR(*result.limitPps, 16 + 2 + 3, 0.21);
    EXPECT_EQ(result.replanTimesS.size(), 1U);
    EXPECT_EQ(RelaysOnPaths(*result.finalPlan), (std::vector<NodeIndex>{5, 6, 7, 8}));
    EXPECT_EQ(result.packets.offered, result.packets.delivered + result.packets.inFlight);

    // In even light it stays, and relay 6 pays for its own answer and that of relay 5.
    chains.settings.nodeHarvest.clear();
    Measure(chains, 0, 150);
    const RunResult even = RunChecked(chains);
    EXPECT_TRUE(even.replanTimesS.empty());
    EXPECT_NEAR(even.relays[5].energy.controlJ, 150 * 4e-6 + 3 * 10e-6, 1e-12);
    EXPECT_NEAR(even.relays[4].energy.controlJ, 150 * 4e-6 + 10e-6, 1e-12);
}

TEST_P(Adaptive, IsUnchangedByWatchingRelaysThatHaveLeftItsPaths)
{
    Experiment chains = MakeFourChains(GetParam());
    chains.network.links.push_back({2, 5});
    chains.settings.radio.costs.overhearJ = 5e-6;
    chains.settings.harvest.variation = "ns3::UniformRandomVariable[Min=0.9|Max=1.1]";
    chains.settings.harvest.intervalS = 7;
    chains.settings.nodeHarvest[2] = chains.settings.harvest;
    chains.settings.nodeHarvest[2].powerW = PKT / 2;
    SetHarvestPps(chains, 3, 1);
    const RunResult plain = RunChecked(chains);
    ASSERT_EQ(RelaysOnPaths(*plain.finalPlan), (std::vector<NodeIndex>{5, 6, 7, 8}));
    RunObserver observer;
    observer.onSample = [](const Sample& sample) { EXPECT_EQ(sample.levelsJ.size(), 4U); };
    observer.sampleIntervalS = 1;
    const RunResult watched = RunChecked(chains, observer);
    for (size_t i = 0; i < plain.relays.size(); ++i)
    {
        EXPECT_EQ(watched.relays[i].energy.finalJ, plain.relays[i].energy.finalJ);
    }
}

TEST_P(Adaptive, RestoresASourceWhoseTwoPathsHaveFailedThoughFramesAreLost)
{
    for (double loss : {0.0, 0.15})
    {
        Experiment chains = MakeFourChains(GetParam());
        chains.settings.radio.loss = loss;
        chains.settings.radio.broadcastLoss = 3 * loss;
        chains.settings.faults = {{1, Fault::Kind::FAIL, 100}, {4, Fault::Kind::FAIL, 100}};
        Measure(chains, 400, 900);
        const RunResult result = RunChecked(chains);
        EXPECT_GT(*result.shareOfLimit, 0.95) << loss;
        EXPECT_LT(CountDropped(result.packets, DropReason::RELAY_FAILED), 150U);
        chains.plan.adaptive = false;
        EXPECT_EQ(RunChecked(chains).throughputPps, 0);
    }
}

TEST_P(Adaptive, FollowsAShadeThatMoves)
{
    Experiment chains = MakeFourChains(GetParam());
    for (NodeIndex relay : {1, 3})
    {
        chains.settings.faults.push_back({relay, Fault::Kind::SHADE, 0, 500, 0.2});
        chains.settings.faults.push_back({relay + 4, Fault::Kind::SHADE, 500, FOREVER, 0.2});
    }
    Measure(chains, 1400, 1800);
    const RunResult result = RunChecked(chains);
    EXPECT_NEAR(result.throughputPps, 20 * 0.986, 0.2);
    EXPECT_EQ(result.replanTimesS.size(), 2U);
}

TEST(AdaptiveForDays, IsMeasuredOnlyOnceItHasFoundARepairedRelay)
{
    Experiment chains = MakeFourChains(Engine::SLOT);
    SetHarvestPps(chains, 5, 2);
    SetHarvestPps(chains, 7, 2);
    chains.settings.faults = {{1, Fault::Kind::FAIL, 100, 3000}};
    chains.settings.warmupS = 0;
    chains.settings.autoDuration = true;
    EXPECT_NEAR(RunChecked(chains).throughputPps, 20 * 0.986, 0.2);
}

TEST(Adaptive802154, InstallsNewPathsOnDozingRelays)
{
    Experiment chains = MakeFourChains(Engine::PACKET);
    chains.settings.radio.model = RadioModel::IEEE_802_15_4;
    chains.settings.harvest.powerW = PKT;
    SetHarvestPps(chains, 2, 0.1);
    SetHarvestPps(chains, 3, 0.1);
    Measure(chains, 300, 400);
    const RunResult result = RunChecked(chains);
    EXPECT_EQ(RelaysOnPaths(*result.finalPlan), (std::vector<NodeIndex>{5, 6, 7, 8}));
    EXPECT_GT(result.throughputPps, 1);
}

// Two chains face east and two west, and all get the same in a day. With leakage, the stores run
// empty at night, and their relays fall silent.
TEST(AdaptiveForDays, DoesNotChaseTheDailyCycle)
{
    for (double leakagePps : {0.0, 0.05})
    {
        Experiment chains = MakeFourChains(Engine::SLOT);
        chains.settings.store.leakageW = leakagePps * PKT;
        for (NodeIndex relay = 1; relay <= 8; ++relay)
        {
            const double morningW = (relay <= 4 ? 2 : 0.4) * PKT;
            HarvestSettings& harvest = chains.settings.nodeHarvest[relay];
            harvest.trace = std::make_shared<Trace>(Trace{{0, 6 * 3600, 12 * 3600, 18 * 3600},
                                                          {0, morningW, 2.4 * PKT - morningW, 0},
                                                          86400});
            harvest.traceRepeats = true;
        }
        Measure(chains, 0, 10 * 86400);
        const std::vector<double> timesS = RunChecked(chains).replanTimesS;
        EXPECT_LE(timesS.size(), 2U);
        EXPECT_LT(timesS.empty() ? 0 : timesS.back(), 3 * 86400);
    }
}

Experiment
MakeField(uint32_t seed, size_t sources, Strategy strategy)
{
    Experiment field;
    field.network = MakeRandomField(60, 60, 60, 14, seed);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sourceCount = sources;
    roles.seed = seed;
    AssignRoles(field.network, roles);
    field.plan = MakePlan(field.network, strategy);
    field.settings.engine = Engine::SLOT;
    Measure(field, 1000, 3000);
    return field;
}

TEST(AdaptiveOnFields, KeepsWhatDisjointGetsInUniformLight)
{
    for (uint32_t seed = 1; seed <= 6; ++seed)
    {
        Experiment field = MakeField(seed, 2 + seed, Strategy::ADAPTIVE);
        field.settings.harvest.variation =
            seed % 2 == 0 ? "ns3::UniformRandomVariable[Min=0.5|Max=1.5]" : "";
        const RunResult adaptive = RunChecked(field);
        field.plan = MakePlan(field.network);
        const RunResult disjoint = RunChecked(field);
        EXPECT_GT(*adaptive.shareOfLimit, 0.97 * *disjoint.shareOfLimit) << seed;
        EXPECT_GT(adaptive.throughputPps, 0.97 * disjoint.throughputPps) << seed;
        EXPECT_LE(adaptive.replanTimesS.size(), 4U);
    }
}

TEST(Stages, FallFromTheLimitToTheResult)
{
    for (uint32_t seed = 1; seed <= 4; ++seed)
    {
        Experiment field = MakeField(seed, 4, Strategy::DISJOINT);
        field.settings.radio.loss = 0.02 * seed;
        const RunResult result = RunChecked(field);
        const std::vector<double> shares = {*result.shareOfLimit - 0.01,
                                            *result.afterControl->shareOfLimit,
                                            *result.afterOverhearing->shareOfLimit,
                                            *result.afterPaths->shareOfLimit,
                                            1.01};
        EXPECT_TRUE(std::is_sorted(shares.begin(), shares.end())) << seed;
    }
    // On one chain of two relays, the first overhears the second and passes two reports a period.
    Experiment chain = MakeChain(3, Engine::SLOT);
    chain.settings.radio.costs = RadioCosts();
    const RunResult result = RunChecked(chain);
    EXPECT_NEAR(result.afterPaths->pps, 10, 1e-3);
    EXPECT_NEAR(result.afterOverhearing->pps, 10 / 1.05, 1e-3);
    EXPECT_NEAR(result.afterControl->pps, (10 - 0.24) / 1.05, 1e-3);
}

// Path 0 of source 0 crosses two relays and path 1 only one, each shared with a source of its own.
// The sum of logs is greatest when it takes just the second, and half of that.
TEST(PriceSwitching, AvoidsThePathWithMoreBottlenecksWhateverTheStore)
{
    for (double capacityPkt : {500.0, 1e9})
    {
        Experiment experiment =
            MakeExperiment({{0, 4}, {4, 5}, {0, 6}, {1, 4}, {2, 5}, {3, 6}, {4, 7}, {5, 7}, {6, 7}},
                           {0, 1, 2, 3},
                           Engine::SLOT);
        experiment.plan = MakeFixedPlan(experiment.network,
                                        {{Route{0, 4, 5, 7}, Route{0, 6, 7}},
                                         {Route{1, 4, 7}, Route{1, 4, 7}},
                                         {Route{2, 5, 7}, Route{2, 5, 7}},
                                         {Route{3, 6, 7}, Route{3, 6, 7}}});
        experiment.settings.store.capacityJ = capacityPkt * PKT;
        const RunResult lowest = RunChecked(experiment);
        experiment.settings.control.switching = Switching::PRICE;
        const RunResult price = RunChecked(experiment);
        EXPECT_NEAR(price.optimumPps, 30, 0.01);
        EXPECT_GT(*price.shareOfOptimum, 0.995);
        EXPECT_LT(*lowest.shareOfOptimum, 0.98);
    }
}

TEST_P(Nights, TheWorstHourShowsANightThatTheStoreCouldBridge)
{
    Experiment chain = MakeChain(2, GetParam());
    Settings& settings = chain.settings;
    settings.store.capacityJ = 20000 * PKT;
    settings.harvest.trace = std::make_shared<Trace>(Trace{{0, 7200}, {PKT, 0}, 14400});
    settings.harvest.traceRepeats = true;
    settings.control.periodS = 20;
    Measure(chain, 0, 14400);
    const RunResult narrow = RunChecked(chain);
    EXPECT_LT(*narrow.worstHourPps, 0.01);
    ASSERT_EQ(narrow.notes.size(), 1U);
    EXPECT_NE(narrow.notes[0].find("hdr.law = \"forecast\""), std::string::npos) << narrow.notes[0];

    settings.control.windowJ = 0.4;
    Measure(chain, 5 * 14400, 6 * 14400);
    EXPECT_GT(*RunChecked(chain).worstHourPps, 0.2);
    settings.control.fixedRatePps = 0.25;
    EXPECT_NEAR(*RunChecked(chain).worstHourPps, 0.25, 0.001);
    Measure(chain, 0, 3599);
    EXPECT_FALSE(RunChecked(chain).worstHourPps);
}

} // namespace

} // namespace ns3::hdr
