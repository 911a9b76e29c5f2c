// SPDX-License-Identifier: GPL-2.0-only
#include "plans.h"

#include "ns3/hdr-controller.h"
#include "ns3/hdr-doze-schedule.h"
#include "ns3/hdr-error.h"
#include "ns3/hdr-pacer.h"

#include <bitset>
#include <gtest/gtest.h>
#include <random>

namespace ns3::hdr
{

namespace
{

// Energies are in packets throughout: packetJ is 1.
const Plan DIAMOND = PlanOf({{Route{0, 1, 9}, Route{0, 2, 9}}});

Controller
MakeController(const Plan& plan, RateLaw law = MakePriceLaw(), double capacity = 500)
{
    ControlParameters parameters = ResolveControl({}, capacity, 1);
    parameters.rests = true; // As both engines have it.
    return {plan, parameters, std::move(law)};
}

/// Reports both paths of source 0, decides, and returns the decision.
SourceView
Step(Controller& controller, uint64_t period, std::vector<double> first, std::vector<double> second)
{
    controller.OnReport({0, 0, 0, std::move(first)}, period);
    controller.OnReport({1, 0, 0, std::move(second)}, period);
    controller.Decide(period);
    return controller.GetView().sources[0];
}

TEST(Hysteresis, SwitchesOnlyWhenTheLeadExceedsTheThreshold)
{
    Controller controller = MakeController(DIAMOND);
    ASSERT_EQ(controller.GetView().parameters.thresholdJ, 10);
    EXPECT_EQ(Step(controller, 0, {100}, {110}).active, 0);
    EXPECT_EQ(Step(controller, 1, {100}, {110.5}).active, 1);
    EXPECT_EQ(Step(controller, 2, {120}, {110}).active, 1);
    EXPECT_EQ(Step(controller, 3, {121}, {110}).active, 0);
}

TEST(Hysteresis, ComparesTheLowestRelaysThatAreNotCommon)
{
    Controller controller = MakeController(PlanOf({{Route{0, 1, 2, 5, 9}, Route{0, 3, 4, 5, 9}}}));
    const SourceView source = Step(controller, 0, {400, 100, 7}, {150, 300, 7});
    EXPECT_EQ(source.paths[0].criticalJ, 100);
    EXPECT_EQ(source.paths[1].criticalJ, 150);
    EXPECT_EQ(source.active, 1);
}

TEST(Hysteresis, IdenticalPathsNeverSwitch)
{
    Controller controller = MakeController(PlanOf({{Route{0, 1, 9}, Route{0, 1, 9}}}));
    EXPECT_EQ(Step(controller, 0, {0}, {500}).active, 0);
}

TEST(Controller, TakesARoundAsItTakesItsReportsOneByOne)
{
    const Plan plan = PlanOf({{Route{0, 1, 3, 9}, Route{0, 2, 3, 9}}});
    Controller single = MakeController(plan);
    Controller together = MakeController(plan);
    for (uint64_t period = 0; period < 40; ++period)
    {
        const auto t = static_cast<double>(period);
        const std::vector<double> levels = {200 + t, 180 + 3 * t, 300 - t};
        ReportRound round{{{1, 1}}, {0, 1, 1}, levels};
        if (period % 3 == 0)
        {
            single.OnReport({0, 0, 2, {levels[0], levels[2]}}, t);
            round = {{{0, 2}, {1, 1}}, {1, 2, 1}, levels};
        }
        single.OnReport({1, 0, 1, {levels[1], levels[2] - (period % 3 == 0 ? 5 : 0)}}, t);
        together.OnReports(round, t);
        single.Decide(t);
        together.Decide(t);
        EXPECT_EQ(together.GetView().levelsJ, single.GetView().levelsJ);
        EXPECT_EQ(together.GetView().gainsW, single.GetView().gainsW);
        EXPECT_EQ(together.GetView().sources[0].ratePps, single.GetView().sources[0].ratePps);
    }
    EXPECT_GT(single.GetView().sources[0].ratePps, 0);
}

TEST(Controller, ASilentRelayCountsAsEmpty)
{
    Controller controller = MakeController(DIAMOND);
    EXPECT_EQ(Step(controller, 0, {299.9}, {200}).ratePps, 0) << "it has seen no gain yet";
    EXPECT_GT(Step(controller, 1, {300}, {200}).ratePps, 0);
    for (uint64_t period = 2; period <= 6; ++period)
    {
        EXPECT_EQ(Step(controller, period, {}, {200}).active, 0)
            << "a few lost reports are no outage";
    }
    EXPECT_EQ(Step(controller, 7, {}, {200}).active, 1);
    EXPECT_EQ(controller.GetView().levelsJ[0], 0);
    EXPECT_EQ(Step(controller, 8, {300}, {200}).active, 0);
}

TEST(Controller, ReckonsLevelsBetweenTheReportsOfADozingRelay)
{
    Controller controller = MakeController(DIAMOND, MakeFixedLaw(0.75));
    controller.OnReport({0, 0, 3, {100}}, 0);
    controller.Decide(0);
    controller.OnReport({0, 0, 3, {98}}, 8); // It relayed 6, and so gained 4, in 8 periods.
    controller.OnDelivery(0, 1);
    controller.Decide(12);
    EXPECT_DOUBLE_EQ(controller.GetView().levelsJ[0], 98 - 3 + 2);
    controller.OnDelivery(0, 1);
    EXPECT_FALSE(controller.Decide(38)) << "the orders stand for 20 packets";
    controller.Decide(48);
    EXPECT_DOUBLE_EQ(controller.GetView().levelsJ[0], 98 - 30 + 12) << "three gaps are credited";
}

TEST(Controller, RenewsItsPatienceWhenARelayStopsDozing)
{
    Controller controller = MakeController(DIAMOND, MakeFixedLaw(0));
    controller.OnReport({0, 0, 20, {300}}, 0);
    Step(controller, 100, {300}, {200});
    EXPECT_EQ(Step(controller, 105, {}, {200}).active, 0);
    EXPECT_EQ(Step(controller, 106, {}, {200}).active, 1);
}

TEST(Controller, LeavesAPathWhoseDataStopsThoughNoReportIsDue)
{
    Controller controller = MakeController(DIAMOND, MakeFixedLaw(5));
    controller.OnReport({0, 0, 20, {400}}, 0);
    controller.OnReport({1, 0, 20, {100}}, 0);
    for (uint64_t period = 0; period <= 4; ++period)
    {
        controller.Decide(period);
        EXPECT_EQ(controller.GetView().sources[0].active, period == 4) << "after 16 packets";
    }
}

TEST(Controller, TakesAScriptsSwitchingRule)
{
    const auto fuller = [](const SinkView& view, std::vector<double>& leadsJ) {
        leadsJ[0] = view.levelsJ[0] - view.levelsJ[1];
    };
    Controller controller(DIAMOND, ResolveControl({}, 500, 1), MakePriceLaw(), fuller);
    EXPECT_EQ(Step(controller, 0, {110}, {100}).active, 0);
    EXPECT_EQ(Step(controller, 1, {111}, {100}).active, 1);
}

// A synthetic channel that carries 50 pkt/s, and loses the rest.
TEST(Throttle, FindsWhatAChannelCarries)
{
    Throttle throttle(10);
    for (int second = 0; second < 200; ++second)
    {
        const double totalPps = 10 * throttle.GetCeilingPps();
        throttle.OnData(totalPps, std::min(totalPps, 50.0), totalPps / 10);
    }
    EXPECT_NEAR(10 * throttle.GetCeilingPps(), 50 / 0.92, 0.5);
}

TEST(Controller, IgnoresReportsThatDoNotFitThePlan)
{
    Controller controller = MakeController(DIAMOND);
    controller.OnReport({2, 0, 0, {100}}, 0);
    controller.OnReport({0, 0, 0, {100, 100}}, 0);
    controller.OnReport({0, UINT32_MAX, 0, {100}}, 0);
    controller.OnReport({0, 0, 200, {100}}, 0);
    controller.Decide(0);
    EXPECT_EQ(controller.GetView().levelsJ, std::vector<double>(2, 0));
}

TEST(Controller, LimitsWhatALawReturns)
{
    const Plan plan = PlanOf({{Route{0, 5, 9}, Route{0, 5, 9}},
                              {Route{1, 5, 9}, Route{1, 5, 9}},
                              {Route{2, 5, 9}, Route{2, 5, 9}},
                              {Route{3, 5, 9}, Route{3, 9}}});
    Controller controller = MakeController(plan, [](const SinkView&, std::vector<double>& rates) {
        rates = {-1, std::nan(""), 1e9, 3};
    });
    controller.Decide(0);
    std::vector<double> rates;
    for (const SourceView& source : controller.GetView().sources)
    {
        rates.push_back(source.ratePps);
    }
    EXPECT_EQ(rates, (std::vector<double>{0, 0, 1000, 10}));
}

TEST(Controller, RefusesAThresholdThatCannotBeReached)
{
    ControlSettings settings;
    settings.thresholdJ = 500;
    EXPECT_THROW(ResolveControl(settings, 500, 1), InputError);
}

// One source crosses two relays, each of which it shares with another source. The sum of logs is
// greatest when it gets a third of a relay and the others two thirds.
TEST(PriceLaw, SettlesAtTheSumOfLogsOptimumOverFourDecades)
{
    const std::vector<Route> routes = {{0, 5, 6, 9}, {1, 5, 9}, {2, 6, 9}};
    for (double harvest : {0.01, 1.0, 100.0})
    {
        Controller controller = MakeController(
            PlanOf({{routes[0], routes[0]}, {routes[1], routes[1]}, {routes[2], routes[2]}}));
        std::array<double, 2> levels = {250, 250};
        std::array pacers = {Pacer(0), Pacer(1), Pacer(2)};
        std::array<double, 3> sent{};
        const auto periods = static_cast<uint64_t>(6000 / std::min(harvest, 10.0));
        for (uint64_t period = 0; period < periods; ++period)
        {
            controller.OnReport({0, 0, 0, {levels[0], levels[1]}}, period);
            controller.OnReport({2, 0, 0, {levels[0]}}, period);
            controller.OnReport({4, 0, 0, {levels[1]}}, period);
            controller.Decide(period);
            for (size_t source = 0; source < 3; ++source)
            {
                pacers[source].SetRate(period, controller.GetView().sources[source].ratePps);
                const uint64_t count = pacers[source].TakeAll(period + 1);
                controller.OnDelivery(RouteId(source, 0), count);
                levels[0] -= source != 2 ? count : 0;
                levels[1] -= source != 1 ? count : 0;
                sent[source] += period >= periods / 2 ? count : 0;
            }
            for (double& level : levels)
            {
                level = std::min(level + harvest, 500.0);
                ASSERT_GT(level, 0) << "a shared relay was drained at " << harvest;
            }
        }
        const double harvested = harvest * static_cast<double>(periods) / 2;
        EXPECT_NEAR(sent[0] / harvested, 1.0 / 3, 0.005) << harvest;
        EXPECT_NEAR(sent[1] / harvested, 2.0 / 3, 0.005) << harvest;
    }
}

// Worked by hand from the equations in docs/model.md: the window is 30, and the margin and
// the target are 250.
TEST(PriceLaw, FollowsItsEquations)
{
    LawConstants constants;
    constants.leastSpending = 0.5;
    const Route chain = {0, 1, 9};
    Needs impatient;
    impatient.targets = constants;
    Controller controller =
        MakeController(PlanOf({{chain, chain}}), Declare(MakePriceLaw(constants), impatient));
    const double fullPrice = std::exp(-250.0 / 30);
    EXPECT_EQ(Step(controller, 0, {212}, {}).ratePps, 0);
    const double first = Step(controller, 1, {220}, {}).ratePps; // It gains 8.
    EXPECT_DOUBLE_EQ(first, 0.5 * 8 / (std::exp(1) - fullPrice));
    EXPECT_DOUBLE_EQ(Step(controller, 2, {220}, {}).ratePps, first);
    const double scale = 4 * std::exp(-first / (6 * 30)); // One window below its target.
    EXPECT_DOUBLE_EQ(Step(controller, 3, {190}, {}).ratePps, scale / (std::exp(2) - fullPrice));

    constants.loadWeight = 2;
    EXPECT_THROW(MakePriceLaw(constants), InputError);
}

/// The periods up to 9 in which a patient law with that rate is called, while both paths report in
/// each one from the start, or the second from `secondFrom`.
std::vector<double>
ListPatientCalls(double ratePps, uint64_t secondFrom = 0, double level = 200)
{
    std::vector<double> calls;
    Needs needs;
    needs.patient = true;
    const auto law = [&](const SinkView& view, std::vector<double>& ratesPps) {
        calls.push_back(view.timeS);
        ratesPps[0] = ratePps;
    };
    Controller controller = MakeController(DIAMOND, Declare(law, needs));
    for (uint64_t period = 0; period < 10; ++period)
    {
        Step(controller, period, {level}, std::vector<double>(period >= secondFrom ? 1 : 0, 200));
    }
    return calls;
}

// Rates are due when the busiest relay has spent 20 pkt.
TEST(Controller, LeavesAPatientLawsRatesThroughOneEarlyReport)
{
    using Calls = std::vector<double>;
    EXPECT_EQ(ListPatientCalls(1), Calls({0, 2, 4, 6, 8}));
    EXPECT_EQ(ListPatientCalls(19), Calls({0, 2, 4, 6, 8}));
    EXPECT_EQ(ListPatientCalls(20).size(), 10U) << "no report is early";
    EXPECT_EQ(ListPatientCalls(0).size(), 10U) << "nothing is sent";
    EXPECT_EQ(ListPatientCalls(1, 3), Calls({0, 2, 3, 5, 7, 9})) << "a path is heard again";
    EXPECT_EQ(ListPatientCalls(1, 0, 99).size(), 10U) << "a relay is near empty";
}

TEST(Controller, SwitchesAndMovesTheLoadWhileTheRatesStand)
{
    Controller controller = MakeController(DIAMOND);
    Step(controller, 0, {200}, {200});
    const double ratePps = Step(controller, 1, {204}, {204}).ratePps;
    ASSERT_GT(ratePps, 0);
    const SourceView source = Step(controller, 2, {200}, {215});
    EXPECT_EQ(source.active, 1);
    EXPECT_EQ(source.ratePps, ratePps);
    const SinkView before = controller.GetView();
    controller.OnDelivery(1, 1);
    controller.OnReport({0, 0, 0, {200}}, 3);
    controller.Decide(3);
    EXPECT_NEAR(controller.GetView().levelsJ[1], 215 + before.gainsW[1] - ratePps, 1e-9);
}

TEST(PriceLaw, ComparesBatteriesByWhatTheyHaveGainedButAFixedRateByTheirLevels)
{
    Controller priced = MakeController(DIAMOND, MakePriceLaw(), 1e6);
    EXPECT_EQ(Step(priced, 0, {50e4}, {51e4}).active, 0);
    EXPECT_EQ(Step(priced, 1, {50e4}, {51e4 + 11}).active, 1);
    Controller fixed = MakeController(DIAMOND, MakeFixedLaw(1), 1e6);
    EXPECT_EQ(Step(fixed, 0, {50e4}, {51e4}).active, 1);
}

TEST(DozeSchedule, KeepsControlWithinItsShareOfTheHarvest)
{
    for (double harvestW : {1e-3, 0.01, 0.3, 2.8, 100.0})
    {
        DozeSchedule schedule(1, 0.14, 0.04, 0.05);
        schedule.SetHarvest(0, harvestW);
        double wakes = 0;
        for (int period = 1 << 16; period < 1 << 17; ++period)
        {
            wakes += schedule.IsAwake(period);
        }
        const double share = 0.14 * wakes / (1 << 16) / harvestW;
        EXPECT_NEAR(share, std::min(0.05, 0.14 / harvestW), 0.14 / (1 << 16) / harvestW)
            << harvestW;
        EXPECT_NEAR(schedule.GetListeningW(), 0.04 * wakes / (1 << 16), 0.04 / (1 << 16));
    }
}

TEST(DozeSchedule, FindsTheNextWakingThatASearchFinds)
{
    for (double wakefulness : {0.003, 0.125, 0.3, 0.77, 1.0, 5.0})
    {
        for (int period = 0; period < 2000; ++period)
        {
            int next = period + 1;
            while (DozeSchedule::GetRank(next) >= wakefulness)
            {
                ++next;
            }
            ASSERT_EQ(DozeSchedule::FindNextWaking(period, wakefulness), next);
            ASSERT_LE(next - period, 1 << DozeSchedule::GetOrderFor(wakefulness));
        }
    }
}

TEST(DozeSchedule, DozesOffGraduallyAndWakesAtOnce)
{
    DozeSchedule schedule(1, 0.14, 0.04, 0.05);
    schedule.SetHarvest(0, 10);
    schedule.SetHarvest(1000, 0);
    int promised = 1000;
    int wakes = 0;
    for (int period = 1000; period < 50000; ++period)
    {
        if (schedule.IsAwake(period))
        {
            ASSERT_LE(period, promised) << "the sink would take it for silent";
            promised = period + (4 << schedule.GetOrder(period));
            ++wakes;
        }
    }
    EXPECT_LT(wakes, 40);
    schedule.SetHarvest(50000, 10);
    EXPECT_TRUE(schedule.IsAwake(50001));
}

TEST(Pacer, KeepsItsCreditAcrossChangesOfRate)
{
    Pacer pacer;
    pacer.SetRate(0, 0.25);
    pacer.SetRate(2, 0);
    EXPECT_TRUE(std::isinf(pacer.GetDueS()));
    pacer.SetRate(10, 2);
    EXPECT_DOUBLE_EQ(pacer.GetDueS(), 10.25);
    EXPECT_EQ(pacer.TakeAll(12), 4U);
    EXPECT_DOUBLE_EQ(pacer.GetDueS(), 12.25);
}

TEST(Pacer, SendsTheSameOneByOneAsInBulkAndKeepsWithinAPacketOfItsRate)
{
    for (size_t source = 0; source < 4; ++source)
    {
        Pacer single(source, true);
        single.SetRate(0, 6);
        Pacer bulk = single;
        uint64_t sent = 0;
        for (int step = 1; step < 1000; ++step)
        {
            const double untilS = step * M_PI / 7;
            uint64_t count = 0;
            for (; single.GetDueS() <= untilS; ++count)
            {
                single.TakeOne(single.GetDueS(), 0);
            }
            ASSERT_EQ(bulk.TakeAll(untilS), count) << source << " " << step;
            sent += count;
            ASSERT_NEAR(static_cast<double>(sent), 6 * untilS - 0.5, 1.5);
        }
    }
}

// Reports that come in every tenth period would stretch the patience of 16 packets to 160.
TEST(PathWatch, RareReportsDoNotExcuseMissingData)
{
    PathWatch watch;
    for (int report = 0; report <= 100; ++report)
    {
        watch.OnReport(10 * report, 1);
    }
    watch.OnData(1001, 17, 0);
    EXPECT_LT(watch.GetDeadline(), 1001);
}

TEST(PathWatch, TheLuckOfALossyPathDoesNotSilenceIt)
{
    std::mt19937 bits(1);
    PathWatch watch(0.5);
    watch.OnReport(0, 1e6);
    for (int period = 1; period <= 1000; ++period)
    {
        watch.OnData(period, 32, std::bitset<32>(bits()).count());
        ASSERT_GE(watch.GetDeadline(), period);
    }
}

// Of five packets in each period, one arrives. So 20 are missing after the fifth.
TEST(PathWatch, ATrickleDoesNotKeepAPathAlive)
{
    PathWatch watch;
    watch.OnReport(0, 64);
    for (int period = 1; period <= 6; ++period)
    {
        watch.OnData(period, 5, 1);
        EXPECT_EQ(watch.GetDeadline() < period, period == 5) << period;
    }
}

} // namespace

} // namespace ns3::hdr
