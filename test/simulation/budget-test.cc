// SPDX-License-Identifier: GPL-2.0-only
// What a relay can spend through nights and faults, and the ceilings that follow from it.

#include "experiments.h"

#include "ns3/hdr-budget-meters.h"

#include <cmath>
#include <random>

namespace ns3::hdr
{

namespace
{

HDR_ON_EACH_ENGINE(Ceilings);

/// A diamond with 0.2 pkt/s from 6:00 to 18:00, measured on its second and third days.
Experiment
MakeSunlitDiamond(double idlePps)
{
    Experiment diamond = MakeDiamond(Engine::SLOT);
    Settings& settings = diamond.settings;
    SetDaylight(settings);
    settings.radio.costs.idleW = idlePps * PKT;
    settings.warmupS = DAY_S;
    settings.durationS = 3 * DAY_S;
    return diamond;
}

double
GetBudgetPps(const Experiment& experiment, NodeIndex relay)
{
    return MeanBudget(experiment.network, experiment.settings).spendableW[relay] / PKT;
}

std::string
JoinNotes(const RunResult& result)
{
    return std::accumulate(result.notes.begin(), result.notes.end(), std::string());
}

#define EXPECT_NOTE(result, words)                                                                 \
    EXPECT_PRED_FORMAT2(testing::IsSubstring, words, JoinNotes(result))

TEST(Budget, LeavesOutTheNightsIdlingAndLeakage)
{
    Experiment diamond = MakeSunlitDiamond(0.05);
    diamond.settings.store.chargeEfficiency = 0.8;
    diamond.settings.store.leakageW = 0.03 * PKT;
    const double budgetPps = (0.8 * 0.2 - 0.03 - 0.05) / 2;
    EXPECT_NEAR(GetBudgetPps(diamond, 1), budgetPps, 1e-12);
    const RunResult result = RunChecked(diamond);
    EXPECT_NEAR(*result.limitPps, 2 * budgetPps, 1e-3 * budgetPps);
    EXPECT_NEAR(result.attainablePps, 2 * budgetPps, 1e-6);
    EXPECT_LT(*result.shareOfLimit, 1.02);
}

TEST(Budget, HasOfAFailureOnlyWhatTheStoreKeepsForAfterIt)
{
    // 400 s at 10 pkt/s are measured from 200 s on, and the store holds 500 pkt.
    const auto budgetPkt = [](const std::vector<Fault>& faults) {
        Experiment diamond = MakeDiamond();
        diamond.settings.faults = faults;
        return 400 * GetBudgetPps(diamond, 1);
    };
    const auto fail = [](double startS, double endS) {
        return Fault{1, Fault::Kind::FAIL, startS, endS};
    };
    EXPECT_NEAR(budgetPkt({fail(300, FOREVER)}), 1000, 1e-6);
    EXPECT_NEAR(budgetPkt({fail(300, 600)}), 1000, 1e-6) << "it ends with the run";
    EXPECT_NEAR(budgetPkt({fail(300, 320)}), 4000, 1e-6);
    EXPECT_NEAR(budgetPkt({fail(300, 500)}), 2000 + 500, 1e-6);
    EXPECT_NEAR(budgetPkt({fail(300, 400), fail(350, 500)}), 2000 + 500, 1e-6);
    EXPECT_NEAR(budgetPkt({fail(250, 350), fail(400, 500)}), 2000 + 2 * 500, 1e-6);
    EXPECT_NEAR(budgetPkt({fail(190, 220)}), 4000, 1e-6) << "the warm-up's harvest is left out";
    EXPECT_NEAR(budgetPkt({fail(100, 200)}), 4000, 1e-6);
    EXPECT_EQ(budgetPkt({fail(100, 700)}), 0);
}

TEST_P(Ceilings, FollowAFailureInTheMeasuredTime)
{
    // Each relay overhears the other's packets at 0.05 pkt, but only while it is in order.
    Experiment diamond = MakeDiamond(GetParam());
    diamond.settings.radio.costs.overhearJ = 0.05 * PKT;
    diamond.settings.durationS = 1200;
    for (const double share : {0.002, 0.5})
    {
        diamond.settings.faults = {{1, Fault::Kind::FAIL, 200 + 1000 * share}};
        const RunResult one = RunChecked(diamond);
        EXPECT_NEAR(*one.limitPps, 10 + 10 * share, 0.01);
        EXPECT_NEAR(one.attainablePps, share * 20 / 1.05 + (1 - share) * 10, 0.02);
        EXPECT_NEAR(*one.shareOfAttainable, 1, 0.02);
        EXPECT_NEAR(one.firmPps, 10, 1e-6);
    }
    diamond.settings.faults.push_back({2, Fault::Kind::FAIL, 700});
    const RunResult both = RunChecked(diamond);
    EXPECT_NEAR(both.attainablePps, 0.5 * 20 / 1.05, 1e-6);
    EXPECT_EQ(both.firmPps, 0);
}

TEST_P(Ceilings, FollowEachPlanOfASinkThatAnswersAFault)
{
    Experiment star =
        MakeExperiment({{0, 1}, {0, 2}, {0, 3}, {1, 4}, {2, 4}, {3, 4}}, {0}, GetParam());
    star.plan = MakeFixedPlan(star.network, {{Route{0, 1, 4}, Route{0, 2, 4}}});
    star.plan.adaptive = true;
    star.settings.faults = {{1, Fault::Kind::FAIL, 2000}, {2, Fault::Kind::FAIL, 2000}};
    star.settings.warmupS = 1000;
    star.settings.durationS = 4000;
    const RunResult result = RunChecked(star);
    ASSERT_FALSE(result.replanTimesS.empty());
    EXPECT_TRUE(result.settled);
    EXPECT_NEAR(*result.limitPps, 10 + 20.0 / 3, 0.02);
    // Relays 1 and 2 work for 1000 s, and relay 3 is in use from a re-plan on.
    const auto attainablePps = [](double replanS) { return (20e3 + 10 * (4000 - replanS)) / 3000; };
    EXPECT_LT(result.attainablePps, attainablePps(result.replanTimesS.front()) + 1e-6);
    EXPECT_GT(result.attainablePps, attainablePps(result.replanTimesS.back()) - 1e-6);
    EXPECT_NEAR(*result.shareOfAttainable, 1, 0.03);
}

TEST(Shares, NameASourceThatIsCutOff)
{
    Experiment pair = MakeExperiment({{0, 2}, {2, 4}, {1, 3}, {3, 4}}, {0, 1}, Engine::SLOT);
    pair.settings.faults = {{3, Fault::Kind::FAIL}};
    const RunResult result = RunChecked(pair);
    EXPECT_EQ(result.poorestShare, 0);
    EXPECT_NOTE(result, "from 1 source: 1. Each of the paths");
}

// The forecast law keeps the relays on, so the days must pay for the nights.
TEST(Shares, ShowWhatAChargedBatteryPaysAtNight)
{
    Experiment diamond = MakeSunlitDiamond(0.06);
    diamond.settings.control.law = Law::FORECAST;
    diamond.settings.store.capacityJ = 10;
    diamond.settings.warmupS = 2 * DAY_S;
    diamond.settings.durationS = 8 * DAY_S;
    const RunResult charged = RunChecked(diamond);
    EXPECT_NEAR(charged.afterControl->pps, 0.2 - 0.06, 1e-6);
    EXPECT_NEAR(charged.afterIdling->pps, 0.2 - 2 * 0.06, 1e-3);
    EXPECT_NOTE(charged, "took 43%");

    // More is offered than the light pays for, so the stores are empty at dusk.
    diamond.settings.control = {};
    diamond.settings.store.initialJ = 0;
    diamond.settings.control.fixedRatePps = 1;
    diamond.plan = MakeFixedPlan(diamond.network, {{Route{0, 1, 3}, Route{0, 1, 3}}});
    const RunResult empty = RunChecked(diamond);
    EXPECT_NEAR(empty.afterIdling->pps, empty.afterControl->pps, 2e-4);
}

TEST(Service, TheFirmRateIsWhatAStoreCarriesThroughTheNight)
{
    Experiment diamond = MakeSunlitDiamond(0.01);
    diamond.settings.store.capacityJ = 2160 * PKT; // 0.05 pkt/s for 12 hours.
    const RunResult result = RunChecked(diamond);
    EXPECT_NEAR(result.firmPps, 2 * (0.05 - 0.01), 1e-6);
    EXPECT_EQ(result.sources[0].firmPps, result.firmPps);
    diamond.settings.store.capacityJ = 10;
    EXPECT_NEAR(RunChecked(diamond).firmPps, 2 * (0.1 - 0.01), 1e-6);
}

TEST(Service, TheFirmBudgetIsTheLeastOverEveryStretch)
{
    std::mt19937 random(1);
    for (int round = 0; round < 200; ++round)
    {
        const double capacityJ = std::pow(10, round % 4);
        FirmMeter meter(5, capacityJ);
        std::vector<std::pair<double, double>> totals = {{5, 0}};
        double leastW = FOREVER;
        for (int step = 0; step < 60; ++step)
        {
            const auto spanS = static_cast<double>(1 + random() % 5);
            const double netW = static_cast<double>(random() % 8) - 1 + 3 * std::sin(step / 4.0);
            const double timeS = totals.back().first + spanS;
            const double totalJ = totals.back().second + netW * spanS;
            for (const auto& [fromS, fromJ] : totals)
            {
                leastW = std::min(leastW, (capacityJ + totalJ - fromJ) / (timeS - fromS));
            }
            totals.emplace_back(timeS, totalJ);
            meter.AdvanceTo(timeS, netW);
            ASSERT_NEAR(meter.GetFirmW(), std::min(leastW, totalJ / (timeS - 5)), 1e-9) << round;
        }
    }
}

TEST_P(Ceilings, TheHourlyMeanCountsAnEmptyHourAsOnePacket)
{
    Experiment chain = MakeChain(2, GetParam());
    chain.settings.control.fixedRatePps = 0.25;
    chain.settings.faults = {{1, Fault::Kind::FAIL, 199 + HOUR_S}};
    chain.settings.durationS = 200 + 2.5 * HOUR_S;
    EXPECT_NEAR(*RunChecked(chain).hourlyMeanPps * HOUR_S, std::sqrt(900 * 1), 0.05);
}

TEST(AutoDuration, DoublesTheWholeDaysThatItMeasures)
{
    // A first try needs only hours of this light, which are rounded up to a day. The source sends
    // twice what the light pays for, so the battery drains in every try.
    Experiment diamond = MakeSunlitDiamond(0);
    diamond.settings.harvest.traceScale = 5;
    diamond.settings.store.capacityJ = 1000;
    diamond.settings.control.fixedRatePps = 2;
    diamond.settings.autoDuration = true;
    const RunResult result = RunChecked(diamond);
    EXPECT_FALSE(result.settled);
    EXPECT_EQ(result.durationS - result.warmupS, 16 * DAY_S) << "the last within a million packets";
}

TEST(AutoDuration, WarmsUpPastTheFirstDawnOfATraceThatDoesNotRepeat)
{
    Experiment diamond = MakeSunlitDiamond(0);
    Settings& settings = diamond.settings;
    settings.autoDuration = true;
    settings.warmupS = 0;
    settings.harvest.traceRepeats = false;
    // A tenth of the light has come by 7:12.
    EXPECT_EQ(RunChecked(diamond).warmupS, 8 * HOUR_S);
    settings.harvest.traceOffsetS = 4 * HOUR_S;
    EXPECT_EQ(RunChecked(diamond).warmupS, 4 * HOUR_S);

    settings.harvest = {};
    settings.harvest.trace =
        std::make_shared<Trace>(Trace{{0, HOUR_S}, {0, PKT / 100}, 15 * DAY_S});
    const RunResult days = RunChecked(diamond);
    EXPECT_EQ(days.warmupS, 3 * DAY_S);
    EXPECT_GT(*days.worstHourPps, 0.015);
}

} // namespace

} // namespace ns3::hdr
