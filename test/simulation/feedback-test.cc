// SPDX-License-Identifier: GPL-2.0-only
#include "experiments.h"

#include <cmath>
#include <utility>

namespace ns3::hdr
{

namespace
{

HDR_ON_EACH_ENGINE(Feedback);
HDR_ON_EACH_ENGINE(Faults);

/// The packets that source 0 has delivered by each whole second.
std::vector<double>
RunAndCount(const Experiment& experiment, RunResult& result)
{
    std::vector<double> delivered;
    RunObserver observer;
    observer.sampleIntervalS = 1;
    observer.onSample = [&](const Sample& sample) { delivered.push_back(sample.delivered[0]); };
    result = RunChecked(experiment, observer);
    return delivered;
}

/// At the default costs, each relay pays 0.14 pkt a period for control and overhears what the other
/// gets.
double
GetDiamondPps(double harvestPps)
{
    return 2 * (harvestPps - 0.14) / 1.05;
}

void
ScaleToHarvest(Experiment& experiment, double harvestPps, double packets)
{
    experiment.settings.harvest.powerW = harvestPps * PKT;
    experiment.settings.warmupS = packets / harvestPps;
    experiment.settings.durationS = 2 * packets / harvestPps;
}

TEST_P(Feedback, ReachesTheOptimumOverDecadesOfHarvestAndStore)
{
    // The packet engine would need many seconds for the two million periods of the dimmest.
    for (double harvestPps : {GetParam() == Engine::SLOT ? 0.01 : 1.0, 10.0, 100.0})
    {
        for (double storePkt : {50.0, 500.0, 100000.0})
        {
            SCOPED_TRACE(testing::Message() << harvestPps << " pkt/s, " << storePkt << " pkt");
            Experiment layers = MakeLayers(GetParam());
            ScaleToHarvest(layers,
                           harvestPps,
                           storePkt == 50 ? 200 + 20 * harvestPps : 1500 + 50 * harvestPps);
            layers.settings.store.capacityJ = storePkt * PKT;
            const RunResult result = RunChecked(layers);
            EXPECT_NEAR(*result.shareOfOptimum, 1, 0.02);
            EXPECT_FALSE(result.firstDepletionS);
        }
    }
}

// The rate rises and falls with the active path's level, within each turn of the two paths.
TEST_P(Feedback, HoldsTheMeanRateSteadyWhilePathsSwitch)
{
    for (double harvestPps : {1.0, 10.0, 100.0})
    {
        Experiment diamond = MakeDiamond(GetParam());
        ScaleToHarvest(diamond, harvestPps, 2000 + 50 * harvestPps);
        RunObserver observer;
        observer.sampleIntervalS = 200 / harvestPps;
        double worst = 0;
        uint64_t before = 0;
        observer.onSample = [&](const Sample& sample) {
            const uint64_t packets =
                sample.delivered[0] - std::exchange(before, sample.delivered[0]);
            if (sample.timeS > diamond.settings.warmupS &&
                sample.timeS < diamond.settings.durationS)
            {
                worst = std::max(worst, std::abs(static_cast<double>(packets) / 400 - 1));
            }
        };
        EXPECT_GT(RunChecked(diamond, observer).switches, 20U);
        EXPECT_LT(worst, 0.05) << harvestPps;
    }
}

TEST_P(Feedback, StartsByItselfFromEmptyStores)
{
    Experiment layers = MakeLayers(GetParam());
    layers.settings.radio.costs = RadioCosts();
    const double fromHalfPps = RunChecked(layers).throughputPps;
    layers.settings.store.initialJ = 0;
    const RunResult result = RunChecked(layers);
    EXPECT_NEAR(result.throughputPps, fromHalfPps, 0.01 * fromHalfPps);
    EXPECT_EQ(result.firstDepletionS, 0);
}

TEST_P(Feedback, DrainsNoRelayWhenItStartsFromFullStores)
{
    for (double storePkt : {50.0, 500.0, 100000.0})
    {
        Experiment layers = MakeLayers(GetParam());
        layers.settings.radio.costs = RadioCosts();
        layers.settings.store.capacityJ = storePkt * PKT;
        const double fromHalfPps = RunChecked(layers).throughputPps;
        layers.settings.store.initialJ = storePkt * PKT;
        const RunResult result = RunChecked(layers);
        EXPECT_FALSE(result.firstDepletionS) << storePkt;
        EXPECT_NEAR(result.throughputPps, fromHalfPps, 0.01 * fromHalfPps) << storePkt;
    }
}

TEST_P(Feedback, WorksAgainAfterANight)
{
    for (double leakageW : {0.0, 0.1 * PKT})
    {
        Experiment diamond = MakeDiamond(GetParam());
        Settings& settings = diamond.settings;
        settings.radio.costs = RadioCosts();
        settings.store.leakageW = leakageW;
        settings.harvest.trace =
            std::make_shared<Trace>(Trace{{0, 300, 20300}, {10 * PKT, 0, 10 * PKT}, 21000});
        settings.durationS = 21000;
        RunResult result;
        const std::vector<double> delivered = RunAndCount(diamond, result);
        EXPECT_LT(delivered[20300] - delivered[10000], 50);
        EXPECT_NEAR((delivered[20700] - delivered[20400]) / 300,
                    GetDiamondPps(10 - leakageW / PKT),
                    0.1);
    }
}

TEST_P(Feedback, ControlCannotKeepADimRelayEmpty)
{
    // A period of control costs each relay 0.14 pkt: 7 times what the dim one harvests.
    for (double otherPps : {0.02, 2.0})
    {
        Experiment diamond = MakeDiamond(GetParam());
        diamond.settings.radio.costs = RadioCosts();
        diamond.settings.radio.costs.overhearJ = 0;
        diamond.settings.store.capacityJ = 50 * PKT;
        diamond.settings.store.initialJ = 0;
        diamond.settings.control.periodS = 1;
        ScaleToHarvest(diamond, 0.02, 300);
        SetHarvestPps(diamond, 2, otherPps);
        const RunResult result = RunChecked(diamond);
        EXPECT_GT(result.sources[0].pathThroughputPps[0], 0.9 * 0.02);
        EXPECT_NEAR(result.relays[0].timeOffS, 5 / 0.02, 1e-6)
            << "off only until its first restart";
    }
}

TEST_P(Feedback, ADirectSourceStaysOutOfTheTotals)
{
    Experiment star = MakeExperiment({{0, 2}, {2, 3}, {1, 3}}, {0, 1}, GetParam());
    star.settings.control.directRatePps = 3;
    const RunResult result = RunChecked(star);
    EXPECT_NEAR(result.sources[1].throughputPps, 3, 0.01);
    EXPECT_NEAR(result.throughputPps, 10, 0.05);
    EXPECT_EQ(result.fairness, 1);
    EXPECT_EQ(RunChecked(MakeExperiment({{0, 1}}, {0}, GetParam())).throughputPps, 0);
}

TEST_P(Feedback, EqualFixedRatesShareAnOverloadedRelayEqually)
{
    Experiment star = MakeExperiment({{0, 3}, {1, 3}, {2, 3}, {3, 4}}, {0, 1, 2}, GetParam());
    star.settings.control.fixedRatePps = 7;
    EXPECT_GT(*RunChecked(star).fairness, 0.85);
}

TEST_P(Faults, ADiamondMovesOffAFaultyRelayAndComesBack)
{
    for (const auto kind : {Fault::Kind::FAIL, Fault::Kind::SHADE})
    {
        Experiment diamond = MakeDiamond(GetParam());
        diamond.settings.radio.costs = RadioCosts();
        diamond.settings.faults = {{1, kind, 300.5, 600.5}};
        diamond.settings.durationS = 900;
        RunResult result;
        const std::vector<double> delivered = RunAndCount(diamond, result);
        for (int fromS = 380; fromS < 580; fromS += 20)
        {
            EXPECT_GT((delivered[fromS + 20] - delivered[fromS]) / 20, 0.9 * 10) << fromS;
        }
        EXPECT_NEAR((delivered[900] - delivered[750]) / 150, GetDiamondPps(10), 0.1);
        EXPECT_LT(CountDropped(result.packets, DropReason::RELAY_FAILED), 7U * 20);
        EXPECT_EQ(CountDropped(result.packets, DropReason::NO_ENERGY), 0U);
    }
}

TEST_P(Faults, AFailedRelayDropsWithThatReason)
{
    Experiment chain = MakeChain(3, GetParam());
    chain.settings.control.fixedRatePps = 5;
    chain.settings.faults = {{2, Fault::Kind::FAIL, 100.1, 200.1}};
    EXPECT_EQ(CountDropped(RunChecked(chain).packets, DropReason::RELAY_FAILED), 500U);
}

TEST_P(Faults, NoSourceStallsWithATenthOfAllFramesLost)
{
    for (Experiment experiment : {MakeLayers(GetParam()), MakeChain(10, GetParam())})
    {
        experiment.settings.radio.costs = RadioCosts();
        experiment.settings.radio.loss = 0.1;
        RunObserver observer;
        observer.sampleIntervalS = 20;
        std::vector<uint64_t> before;
        observer.onSample = [&](const Sample& sample) {
            for (size_t i = 0; i < before.size() && sample.timeS > 200; ++i)
            {
                EXPECT_GT(sample.delivered[i], before[i] + 20)
                    << "source " << i << " at " << sample.timeS;
            }
            before = sample.delivered;
        };
        const RunResult result = RunChecked(experiment, observer);
        const auto hops = static_cast<double>(experiment.plan.sources[0].paths[0].nodes.size() - 1);
        EXPECT_GT(*result.shareOfOptimum, 0.85 * std::pow(0.9, hops - 1));
        EXPECT_GT(CountDropped(result.packets, DropReason::LINK_LOSS), 0U);
    }
}

TEST_P(Faults, HalfOfTheControlPacketsAreEnough)
{
    for (auto loss : {&RadioSettings::reportLoss, &RadioSettings::broadcastLoss})
    {
        Experiment layers = MakeLayers(GetParam());
        layers.settings.radio.*loss = 0.5;
        EXPECT_GT(*RunChecked(layers).shareOfOptimum, 0.95);
        layers.settings.radio.*loss = 1;
        EXPECT_EQ(RunChecked(layers).packets.offered, 0U)
            << "the sink knows only what packets tell it";
    }
}

} // namespace

} // namespace ns3::hdr
