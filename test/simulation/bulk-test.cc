// SPDX-License-Identifier: GPL-2.0-only
// The slot engine's short cuts must leave the distribution of its results as it is.

#include "contrib/hdr/protocols/hdr/slot/lossy-hop.h"
#include "experiments.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

/// The mean within four standard errors, and the variance within four of its own if it is normal.
void
ExpectMoments(const std::vector<double>& values, double mean, double variance)
{
    const auto count = static_cast<double>(values.size());
    const double seen = std::accumulate(values.begin(), values.end(), 0.0) / count;
    double squares = 0;
    for (double value : values)
    {
        squares += (value - seen) * (value - seen);
    }
    EXPECT_NEAR(seen, mean, 4 * std::sqrt(variance / count));
    EXPECT_NEAR(squares / (count - 1), variance, 4 * variance * std::sqrt(2 / count));
}

TEST(Dice, LoseFramesIndependentlyThoughLinksShareOneProcess)
{
    Dice dice(1, 1);
    std::vector<double> good;
    std::vector<double> bad;
    std::vector<double> both;
    for (int draw = 0; draw < 20000; ++draw)
    {
        good.push_back(dice.CountPassing(ToLossExponent(0.95), 100));
        bad.push_back(dice.CountPassing(ToLossExponent(0.3), 20));
        both.push_back(good.back() + bad.back());
        ASSERT_EQ(dice.CountPassing(ToLossExponent(1), 1e9), 1e9);
        ASSERT_EQ(dice.CountPassing(ToLossExponent(0), 3), 0);
    }
    ExpectMoments(good, 95, 100 * 0.95 * 0.05);
    ExpectMoments(bad, 6, 20 * 0.3 * 0.7);
    ExpectMoments(both, 95 + 6, 4.75 + 4.2);
}

TEST(LossyHop, HasTheMeansOfTheFormulas)
{
    const FrameCosts costs{1, 10, 0, 100, 1000};
    for (const auto& [forward, back, retries] : {std::tuple{0.8, 0.5, 1U},
                                                 {0.1, 0.9, 3U},
                                                 {1.0, 0.6, 7U},
                                                 {0.2, 0.2, 9U},
                                                 {0.05, 0.3, 255U},
                                                 {0.7, 0.2, 0U},
                                                 {0.0, 1.0, 2U}})
    {
        const Arc arc{0, forward, back};
        const HopCost expected = CostHop(arc, costs, retries);
        LossyHop hop(arc, retries);
        Dice dice(1, 2);
        for (double size : {1, 50, 5000})
        {
            SCOPED_TRACE(testing::Message() << forward << " in lots of " << size);
            constexpr double PACKETS = 50000;
            std::array<double, 3> sums{};
            for (double sent = 0; sent < PACKETS; sent += size)
            {
                const Crossing crossing = hop.Cross(size, dice);
                sums[0] += crossing.arrived;
                sums[1] += crossing.GetSenderJ(FitToRetries(costs, retries));
                sums[2] += crossing.GetReceiverJ(FitToRetries(costs, retries));
            }
            EXPECT_NEAR(sums[0] / PACKETS, expected.arrival, 0.01);
            EXPECT_NEAR(sums[1] / PACKETS, expected.senderJ, 0.025 * expected.senderJ);
            EXPECT_NEAR(sums[2] / PACKETS, expected.receiverJ, 0.025 * expected.receiverJ);
        }
    }
}

TEST(LossyHop, DrawsRareLosses)
{
    Dice dice(1, 3);
    LossyHop hop({0, 0.9, 0.9}, 3);
    for (double size : {100.0, 4e6})
    {
        double lost = 0;
        for (double sent = 0; sent < 4e6; sent += size)
        {
            lost += size - hop.Cross(size, dice).arrived;
        }
        EXPECT_NEAR(lost, 4e6 * 1e-4, 4 * std::sqrt(4e6 * 1e-4)) << size;
    }
}

TEST(LossyHop, CountsEveryTryThatGetsNoAcknowledgement)
{
    Dice dice(1, 3);
    const Crossing crossing =
        LossyHop({0, 1, 0}, 255).Cross(256, dice); // No acknowledgement comes.
    EXPECT_EQ(crossing.tries, 256 * 256);
    EXPECT_EQ(crossing.heard, 256 * 256);
    EXPECT_EQ(crossing.acknowledged, 0);
    EXPECT_EQ(crossing.arrived, 256);
}

TEST(Dice, DrawLargeCountsFromTheBinomialDistribution)
{
    Dice dice(1, 4);
    for (const auto& [frames, chance] :
         {std::pair{40.0, 0.7}, {1e3, 0.9}, {1e3, 0.002}, {1e11, 0.5}})
    {
        std::vector<double> passed(20000);
        for (double& count : passed)
        {
            count = dice.CountPassing(ToLossExponent(chance), frames);
        }
        ExpectMoments(passed, frames * chance, frames * chance * (1 - chance));
    }
    EXPECT_EQ(dice.CountPassing(ToLossExponent(0), 1e9), 0);
}

// A second try has the chance 0.6. The tries heard are 0, 1 or 2, with chances 0.04, 0.64 and 0.32.
TEST(LossyHop, VariesAsItShouldForFewPacketsAndForMany)
{
    Dice dice(1, 5);
    LossyHop hop({0, 0.8, 0.5}, 1);
    for (double packets : {7.0, 200.0, 300.0, 1e9})
    {
        std::array<std::vector<double>, 4> seen;
        for (int draw = 0; draw < 10000; ++draw)
        {
            const Crossing crossing = hop.Cross(packets, dice);
            seen[0].push_back(crossing.tries);
            seen[1].push_back(crossing.heard);
            seen[2].push_back(crossing.acknowledged);
            seen[3].push_back(crossing.arrived);
        }
        ExpectMoments(seen[0], packets * 1.6, packets * 0.6 * 0.4);
        ExpectMoments(seen[1], packets * 1.28, packets * (0.64 + 4 * 0.32 - 1.28 * 1.28));
        ExpectMoments(seen[2], packets * 0.64, packets * 0.64 * 0.36);
        ExpectMoments(seen[3], packets * 0.96, packets * 0.96 * 0.04);
    }
}

// Losses vary from step to step, and retries over whole batches, as much as for single packets.
TEST(RetryBatch, KeepsTheMomentsOfLossesAndOfTotalTries)
{
    Dice dice(1, 6);
    LossyHop hop({0, 0.8, 0.5}, 1);
    std::vector<double> arrived;
    std::vector<double> tries(1000);
    for (double& total : tries)
    {
        RetryBatch batch;
        for (int step = 0; step < 200; ++step)
        {
            const Crossing crossing = batch.Cross(hop, 100, 1000, dice);
            arrived.push_back(crossing.arrived);
            total += crossing.tries;
        }
    }
    ExpectMoments(arrived, 100 * 0.96, 100 * 0.96 * 0.04);
    ExpectMoments(tries, 20000 * 1.6, 20000 * 0.6 * 0.4);
}

// The window is 1,000 pkt, so the retries are drawn in batches.
TEST(SlotRuns, PayTheMeanCostOfAPacketUnderAForecastWithAWideWindow)
{
    Experiment chain = MakeChain(2, Engine::SLOT);
    chain.network.ratios = {{0.5, 1}, {0.8, 0.5}};
    chain.settings.radio.retries = 1;
    chain.settings.store.capacityJ = 1e5 * PKT;
    chain.settings.control.law = Law::FORECAST;
    chain.settings.control.windowJ = 1000 * PKT;
    chain.settings.durationS = 2 * DAY_S;
    const RunResult result = RunChecked(chain);
    const auto offered = static_cast<double>(result.packets.offered);
    ASSERT_GT(offered, 1e6);
    EXPECT_NEAR(result.packets.delivered / offered, 0.75 * 0.96, 0.002);
    EXPECT_NEAR(result.relays[0].energy.dataJ / PKT / offered, 0.75 * (0.4 + 1.6 * 0.6), 0.002);
}

// No store could pay for all the retries of a step's 6,000 packets, and the relay runs out at last.
TEST(SlotRuns, DrainAStoreAtTheMeanCostWhenLongStepsAreHalved)
{
    Experiment chain = MakeChain(2, Engine::SLOT);
    chain.network.ratios = {{0.9, 0.9}, {0.9, 0.9}};
    chain.settings.radio.retries = 3;
    chain.settings.store.capacityJ = 1e4 * PKT;
    chain.settings.control.periodS = 600;
    chain.settings.control.fixedRatePps = 10;
    chain.settings.warmupS = 4000;
    chain.settings.durationS = 20000;
    const double costPkt = (1 - std::pow(0.19, 4)) / 0.81 * (0.6 + 0.9 * 0.4);
    const RunResult result = RunChecked(chain);
    EXPECT_NEAR(result.firstDepletionS.value(), 5000 / (10 * costPkt - 10), 150);
    EXPECT_NEAR(result.throughputPps, 10 / costPkt, 0.02 * 10 / costPkt);
}

// With one retry, a packet takes a second try unless the first and its acknowledgement get through.
TEST(SlotRuns, VaryInTheirRetriesAsMuchAsSinglePacketsWould)
{
    Experiment chain = MakeChain(2, Engine::SLOT);
    chain.network.ratios = {{1, 1}, {0.8, 0.5}};
    chain.settings.radio.retries = 1;
    chain.settings.control.fixedRatePps = 4;
    chain.settings.warmupS = 0;
    for (double packets : {40, 2000})
    {
        chain.settings.durationS = packets / 4 + 0.1;
        std::vector<double> retries;
        std::vector<double> delivered;
        for (chain.settings.run = 1; chain.settings.run <= 150; ++chain.settings.run)
        {
            const RunResult result = RunChecked(chain);
            ASSERT_EQ(result.packets.offered, packets);
            retries.push_back((result.relays[0].energy.dataJ - packets * PKT) / 60e-6);
            delivered.push_back(result.packets.delivered);
        }
        ExpectMoments(retries, packets * 0.6, packets * 0.6 * 0.4);
        ExpectMoments(delivered, packets * 0.96, packets * 0.96 * 0.04);
    }
}

// Runs of losses can make a source switch, so retries must not be evened out over several steps.
TEST(SlotRuns, MoveALevelAtEachStepAsMuchAsItsRetriesVary)
{
    Experiment chain = MakeChain(2, Engine::SLOT);
    chain.network.ratios = {{1, 1}, {0.8, 0.5}};
    chain.settings.radio.retries = 1;
    chain.settings.control.fixedRatePps = 8;
    chain.settings.store.capacityJ = 1e4 * PKT;
    chain.settings.durationS = 2000;
    std::vector<double> changesPkt;
    double lastJ = 0;
    RunObserver observer;
    observer.sampleIntervalS = 1;
    observer.onSample = [&](const Sample& sample) {
        if (sample.timeS > 2)
        {
            changesPkt.push_back((sample.levelsJ[0] - lastJ) / PKT);
        }
        lastJ = sample.levelsJ[0];
    };
    RunChecked(chain, observer);
    ExpectMoments(changesPkt, 10 - 8 * (1 + 0.6 * 0.6), 8 * 0.6 * 0.6 * 0.6 * 0.4);
}

TEST(SlotRuns, LoseReportsThoughTheyRepeatTheirRounds)
{
    // Relay 2 hears a report only if two links let it through, and pays to hear and to send it.
    Experiment chain = MakeChain(3, Engine::SLOT);
    chain.network.ratios = {{0.9, 1}, {0.8, 1}, {1, 1}};
    chain.settings.radio.costs.controlTransmitJ = 1e-6;
    chain.settings.control.periodS = 1;
    chain.settings.durationS = 20000;
    const double reports = RunChecked(chain).relays[1].energy.controlJ / 1e-6;
    EXPECT_NEAR(reports, 40000 * 0.72, 4 * std::sqrt(40000 * 0.72 * 0.28));
}

// A relay that can afford the cheap draws and not the dear ones must still get its share of both.
TEST(SlotRuns, PayTheMeanCostOfAPacketThoughTheirStoresAreSmall)
{
    for (uint32_t retries : {0, 5})
    {
        SCOPED_TRACE(retries);
        Experiment chain = MakeChain(2);
        chain.settings.radio.loss = 0.3;
        chain.settings.radio.retries = retries;
        chain.settings.store.capacityJ = 5 * PKT;
        chain.settings.control.fixedRatePps = 20;
        chain.settings.durationS = 2000;
        const RunResult packet = RunChecked(chain);
        chain.settings.engine = Engine::SLOT;
        const RunResult slot = RunChecked(chain);
        EXPECT_LT(*slot.shareOfLimit, 1.02);
        EXPECT_NEAR(slot.throughputPps, packet.throughputPps, 0.03 * packet.throughputPps);
        for (DropReason reason : {DropReason::LINK_LOSS, DropReason::NO_ENERGY})
        {
            const auto dropped = static_cast<double>(CountDropped(packet.packets, reason));
            EXPECT_NEAR(CountDropped(slot.packets, reason), dropped, 6 * std::sqrt(dropped));
        }
    }
}

TEST(SlotRuns, StayBelowTheLimitWithSmallStoresAndManyRetries)
{
    Experiment chain = MakeChain(4, Engine::SLOT);
    chain.settings.radio.loss = 0.3;
    chain.settings.radio.retries = 5;
    chain.settings.store.capacityJ = 5 * PKT;
    chain.settings.durationS = 4000;
    EXPECT_LT(*RunChecked(chain).shareOfLimit, 1.01);
}

TEST(SlotRuns, AgreeWithPacketsThroughNightsFaultsRetriesAndRelaysThatRunOut)
{
    for (double selfDischargePerS : {0.0, 1e-3})
    {
        Experiment layers = MakeLayers();
        Settings& settings = layers.settings;
        settings.radio.costs = RadioCosts();
        settings.radio.costs.idleW = PKT;
        settings.radio.loss = 0.15;
        settings.radio.retries = 2;
        settings.store.capacityJ = 200 * PKT;
        settings.store.selfDischargePerS = selfDischargePerS;
        settings.harvest.trace = std::make_shared<Trace>(Trace{{0, 500}, {8 * PKT, 0}, 800});
        settings.harvest.traceRepeats = true;
        settings.faults = {{7, Fault::Kind::FAIL, 900, 1100}};
        settings.durationS = 4000;
        const RunResult packet = RunChecked(layers);
        settings.engine = Engine::SLOT;
        const RunResult slot = RunChecked(layers);
        ASSERT_GT(packet.timeOffS, 100);
        EXPECT_NEAR(slot.throughputPps, packet.throughputPps, 0.02 * packet.throughputPps);
        EXPECT_NEAR(slot.timeOffS, packet.timeOffS, 0.05 * packet.timeOffS);
    }
}

} // namespace

} // namespace ns3::hdr
