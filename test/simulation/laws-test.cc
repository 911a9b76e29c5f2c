// SPDX-License-Identifier: GPL-2.0-only
// Laws and rules that a script supplies, and the forecast law.

#include "experiments.h"

#include "ns3/hdr-error.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

HDR_ON_EACH_ENGINE(OwnLaw);
HDR_ON_EACH_ENGINE(Forecast);

/// Source 0 reaches the sink 4 through relay 1, 2 or 3. It starts on the first two, and adapts.
Experiment
MakeAdaptiveStar(Engine engine)
{
    Experiment star = MakeExperiment({{0, 1}, {0, 2}, {0, 3}, {1, 4}, {2, 4}, {3, 4}}, {0}, engine);
    star.plan = MakeFixedPlan(star.network, {{Route{0, 1, 4}, Route{0, 2, 4}}});
    star.plan.adaptive = true;
    return star;
}

/// A law that sends nothing but `ratePps`, and lists the times of its calls.
RateLaw
ListCalls(std::vector<double>& timesS, double ratePps)
{
    return [&timesS, ratePps](const SinkView& view, std::vector<double>& ratesPps) {
        timesS.push_back(view.timeS);
        ratesPps.assign(ratesPps.size(), ratePps);
    };
}

TEST_P(OwnLaw, OursGivesTheSameRunWhenItIsSupplied)
{
    for (double harvestPps : {0.5, 300.0})
    {
        Experiment diamond = MakeDiamond(GetParam());
        diamond.settings.radio.costs = RadioCosts();
        diamond.settings.harvest.powerW = harvestPps * PKT;
        diamond.settings.warmupS = 0;
        diamond.settings.durationS = 3000 / harvestPps;
        const RunResult named = RunChecked(diamond);
        diamond.law = MakePriceLaw();
        diamond.rule = MakeLowestRule();
        const RunResult supplied = RunChecked(diamond);
        EXPECT_EQ(supplied.packets.delivered, named.packets.delivered);
        EXPECT_EQ(supplied.relays[0].energy.finalJ, named.relays[0].energy.finalJ);
    }
}

TEST_P(OwnLaw, IsCalledAsOftenAsItAsks)
{
    Experiment diamond = MakeDiamond(GetParam());
    diamond.settings.harvest.powerW = PKT / 2;
    std::vector<double> timesS;
    diamond.law = ListCalls(timesS, 0.5);
    EXPECT_NEAR(RunChecked(diamond).throughputPps, 0.5, 0.005);
    EXPECT_EQ(timesS.size(), 600U) << "once a period, as it declares nothing";

    timesS.clear();
    diamond.law = Declare(ListCalls(timesS, 0.5), {});
    RunChecked(diamond);
    EXPECT_NEAR(timesS.size(), 600.0 / 20, 12) << "once for each report, or each 10 pkt gained";

    timesS.clear();
    diamond.law = Declare(ListCalls(timesS, 0.5), {149.5});
    EXPECT_GT(RunChecked(diamond).switches, 2U) << "the rule goes on in between";
    EXPECT_EQ(timesS, (std::vector<double>{0, 150, 300, 450}));

    EXPECT_THROW(Declare(MakePriceLaw(), {-1.0}), InputError);
}

TEST_P(OwnLaw, KeepsItsStateOnNewPathsIfDeclaredAndSeesTheSurveys)
{
    Experiment star = MakeAdaptiveStar(GetParam());
    SetHarvestPps(star, 1, 1);
    int lastCount = 0;
    double offPathW = 0;
    const RateLaw law = [&, count = 0](const SinkView& view, std::vector<double>& rates) mutable {
        lastCount = ++count;
        offPathW = view.harvests.count(1) > 0 ? view.harvests.at(1).GetMeanW() : 0;
        rates = {1};
    };
    star.law = Declare(law, {1.0});
    const RunResult result = RunChecked(star);
    ASSERT_EQ(result.replanTimesS.size(), 1U);
    EXPECT_EQ(lastCount, 600);
    EXPECT_NEAR(offPathW, PKT, 0.001 * PKT);
    star.law = law;
    RunChecked(star);
    EXPECT_NEAR(lastCount, 600 - result.replanTimesS[0], 1);
}

// A report of one relay has 12 bytes as it comes, and 20 as it leaves, or 28 with the harvest.
TEST_P(OwnLaw, PaysForTheHarvestsThatItAsksFor)
{
    Experiment chain = MakeChain(2, GetParam());
    chain.settings.radio.costs.controlTransmitPerByteJ = 1e-7;
    chain.settings.control.periodS = 1;
    double seenW = 0;
    Needs needs;
    needs.harvests = true;
    chain.law = Declare(
        [&](const SinkView& view, std::vector<double>&) { seenW = view.harvests.at(1).GetMeanW(); },
        needs);
    EXPECT_NEAR(RunChecked(chain).relays[0].energy.controlJ, 600 * 2 * 28 * 1e-7, 1e-12);
    EXPECT_NEAR(seenW, 10 * PKT, 1e-9);
}

/// `pps` for the first ten hours of each day.
void
SetDailyLight(HarvestSettings& harvest, double pps, double offsetS = 0)
{
    harvest.trace = std::make_shared<Trace>(Trace{{0, 10 * HOUR_S}, {pps * PKT, 0}, DAY_S});
    harvest.traceRepeats = true;
    harvest.traceOffsetS = offsetS;
}

/// Each relay has a mean of 0.05 pkt/s, and a store of a day's harvest. The fifth day is measured.
Experiment
WithNights(Experiment experiment)
{
    Settings& settings = experiment.settings;
    settings.control.law = Law::FORECAST;
    settings.control.periodS =
        settings.engine == Engine::PACKET ? std::optional(30.0) : std::nullopt;
    SetDailyLight(settings.harvest, 0.12);
    settings.store.capacityJ = 0.05 * DAY_S * PKT;
    settings.warmupS = 4 * DAY_S;
    settings.durationS = 5 * DAY_S;
    return experiment;
}

TEST_P(Forecast, ServesEvenlyThroughTheNightsThoughTheRadioIdles)
{
    Experiment diamond = WithNights(MakeDiamond(GetParam()));
    diamond.settings.radio.costs.idleW = 0.01 * PKT;
    const RunResult result = RunChecked(diamond);
    EXPECT_NEAR(result.throughputPps, 2 * 0.04, 0.002);
    EXPECT_GT(*result.worstHourPps, 0.9 * 2 * 0.04);
    EXPECT_EQ(result.timeOffS, 0);
}

TEST(Forecast802154, ServesThroughTheNight)
{
    Experiment chain = WithNights(MakeChain(8)); // Its seven relays need two reports.
    chain.settings.radio.model = RadioModel::IEEE_802_15_4;
    chain.settings.control.periodS = 300;
    chain.settings.store.capacityJ /= 5;
    SetDailyLight(chain.settings.harvest, 0.12 / 5);
    const RunResult result = RunChecked(chain);
    EXPECT_NEAR(result.throughputPps, 0.01, 0.0004);
    const double roomPkt = chain.settings.store.capacityJ / PKT - 2 * 9 * 30;
    EXPECT_GT(*result.worstHourPps, 0.7 * std::min(roomPkt / (14 * HOUR_S), 0.01)) << roomPkt;
}

TEST_P(Forecast, DeliversWhatThePriceLawDoesInSteadyLight)
{
    for (double capacityPkt : {50.0, 500.0, 5000.0, 1e6})
    {
        Experiment layers = MakeLayers(GetParam());
        layers.settings.radio.costs = RadioCosts();
        layers.settings.store.capacityJ = capacityPkt * PKT;
        layers.settings.store.initialJ =
            capacityPkt > 500 ? std::optional(capacityPkt * PKT) : std::nullopt;
        const double pricePps = RunChecked(layers).throughputPps;
        layers.settings.control.law = Law::FORECAST;
        EXPECT_NEAR(RunChecked(layers).throughputPps / pricePps, 1, 0.03) << capacityPkt;
    }
}

// A store of half a night holds 0.025 pkt/s through the night, less its margins, and the rest of
// the harvest must be spent by day.
TEST(ForecastForDays, SpendsWhatWouldSpill)
{
    Experiment chain = WithNights(MakeChain(2, Engine::SLOT));
    SetDailyLight(chain.settings.harvest, 12);
    chain.settings.store.capacityJ = 2.5 * 14 * HOUR_S * PKT;
    const RunResult result = RunChecked(chain);
    EXPECT_NEAR(result.throughputPps, 5, 0.025);
    EXPECT_NEAR(*result.worstHourPps, 2.5 * 0.94, 0.12);
}

TEST(ForecastForDays, JoinsRelaysThatAreLitAtDifferentHours)
{
    Experiment chain = WithNights(MakeChain(3, Engine::SLOT));
    SetDailyLight(chain.settings.nodeHarvest[2], 1.2, 12 * HOUR_S); // It spills most of that.
    const RunResult result = RunChecked(chain);
    EXPECT_NEAR(result.throughputPps, 0.05, 0.001);
    EXPECT_GT(*result.worstHourPps, 0.045);
}

TEST_P(Forecast, LeavesAFailedRelayLongBeforeTheNextReport)
{
    Experiment diamond = MakeDiamond(GetParam());
    Settings& settings = diamond.settings;
    settings.control.law = Law::FORECAST;
    settings.store.capacityJ = 100;
    settings.harvest.powerW = PKT;
    settings.faults = {{1, Fault::Kind::FAIL, 5 * HOUR_S + 7}};
    settings.warmupS = 6 * HOUR_S;
    settings.durationS = 7 * HOUR_S;
    const RunResult result = RunChecked(diamond);
    EXPECT_LT(CountDropped(result.packets, DropReason::RELAY_FAILED), 100U);
    EXPECT_NEAR(result.throughputPps, 1, 0.03);
}

TEST(ForecastForDays, KnowsTheLightOfARelayThatAnAdaptiveSinkTurnsToAtNight)
{
    Experiment star = WithNights(MakeAdaptiveStar(Engine::SLOT));
    SetDailyLight(star.settings.harvest, 1.2);
    star.settings.store.capacityJ *= 10;
    star.settings.faults = {{1, Fault::Kind::FAIL, 3.5 * DAY_S}};
    const RunResult result = RunChecked(star);
    EXPECT_EQ(RelaysOnPaths(*result.finalPlan), (std::vector<NodeIndex>{2, 3}));
    EXPECT_GT(*result.worstHourPps, 0.9);
}

TEST(ForecastForDays, AnAdaptiveSinkMendsAFailureOfBothPathsAtMidnight)
{
    Experiment star = WithNights(MakeAdaptiveStar(Engine::SLOT));
    SetDailyLight(star.settings.harvest, 2.4);
    star.settings.store.capacityJ *= 20;
    const double midnightS = 3 * DAY_S + 17 * HOUR_S;
    star.settings.faults = {{1, Fault::Kind::FAIL, midnightS}, {2, Fault::Kind::FAIL, midnightS}};
    EXPECT_NEAR(RunChecked(star).replanTimesS.back(), midnightS + HOUR_S, HOUR_S);
    star.settings.control.law = Law::PRICE;
    EXPECT_GT(RunChecked(star).throughputPps, 0.7) << "it is back within three hours of dawn";
}

// Idling takes 0.06 pkt/s, more than the mean harvest. Only the day can carry anything.
TEST(ForecastForDays, SpendsByDayWhereNoSavingCouldLastTheNight)
{
    Experiment chain = WithNights(MakeChain(2, Engine::SLOT));
    chain.settings.radio.costs.idleW = 0.06 * PKT;
    const double marginPkt = 9 * 30; // It is idled away after dusk.
    EXPECT_NEAR(RunChecked(chain).throughputPps, (0.06 * 10 * HOUR_S - marginPkt) / DAY_S, 0.0005);
}

TEST(ForecastForDays, FindsTheFirmRateOfANightThatSpansMidnight)
{
    Experiment chain = WithNights(MakeChain(2, Engine::SLOT));
    SetDailyLight(chain.settings.harvest, 0.12, 17 * HOUR_S);
    chain.settings.store.capacityJ = 0.02 * 14 * HOUR_S * PKT;
    chain.settings.warmupS = 0;
    chain.settings.autoDuration = true;
    EXPECT_NEAR(RunChecked(chain).firmPps, 0.02, 1e-6);
}

TEST(ForecastForDays, IsNotSettledWhileItLearnsAndAnAutomaticDurationWaits)
{
    Experiment chain = WithNights(MakeChain(2, Engine::SLOT));
    chain.settings.warmupS = DAY_S;
    EXPECT_FALSE(RunChecked(chain).settled);
    chain.settings.warmupS = 0;
    chain.settings.autoDuration = true;
    const RunResult result = RunChecked(chain);
    EXPECT_TRUE(result.settled);
    EXPECT_GE(result.warmupS, 2 * DAY_S);
}

TEST(ForecastForDays, SaysThatAWideWindowLeavesItNoRoomAndRefusesAFixedRate)
{
    Experiment chain = WithNights(MakeChain(2, Engine::SLOT));
    chain.settings.control.windowJ = chain.settings.store.capacityJ / 5;
    const std::vector<std::string> notes = RunChecked(chain).notes;
    ASSERT_FALSE(notes.empty());
    EXPECT_NE(notes[0].find("hdr.window"), std::string::npos);
    chain.settings.control.fixedRatePps = 1;
    EXPECT_THROW(Simulate(chain), InputError);
}

} // namespace

} // namespace ns3::hdr
