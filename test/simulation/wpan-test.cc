// SPDX-License-Identifier: GPL-2.0-only
#include "experiments.h"

namespace ns3::hdr
{

namespace
{

Experiment
OnWpan(Experiment experiment, double durationS)
{
    experiment.settings.radio.model = RadioModel::IEEE_802_15_4;
    experiment.settings.radio.costs = RadioCosts();
    experiment.settings.warmupS = durationS / 2;
    experiment.settings.durationS = durationS;
    return experiment;
}

TEST(Wpan, ChargesEveryFrameAndItsAcknowledgement)
{
    Experiment chain = OnWpan(MakeChain(2), 400);
    chain.settings.control.controlShare = 1;
    const RunResult result = RunChecked(chain);
    // Each packet and each of two reports is acknowledged twice, at 0.04 + 0.06 pkt.
    EXPECT_NEAR(result.throughputPps, (10 - 0.04 - 2 * 0.2) / 1.1, 0.1);
    // A hop takes 2.1 ms on the air, and 1.1 ms of backoff on average.
    EXPECT_NEAR(*result.meanDelayS, 0.008, 0.002);
}

TEST(Wpan, RetriesHideLossAtTheCostOfEnergy)
{
    Experiment chain = OnWpan(MakeChain(3), 300);
    chain.settings.control.fixedRatePps = 4;
    const RunResult clean = RunChecked(chain);
    chain.settings.radio.loss = 0.2;
    const RunResult lossy = RunChecked(chain);
    EXPECT_GT(lossy.packets.delivered, 0.98 * lossy.packets.offered);
    // A try succeeds if the frame and its acknowledgement both arrive: 1.54 tries, and 1.23 heard.
    EXPECT_NEAR(lossy.relays[0].energy.dataJ / clean.relays[0].energy.dataJ,
                0.6 * 1.54 + 0.4 * 1.23,
                0.08);
}

TEST(Wpan, BalancesItsBooksUnderCongestionDepletionAndFailure)
{
    Experiment layers = OnWpan(MakeLayers(), 30);
    layers.settings.control.fixedRatePps = 200;
    layers.settings.radio.loss = 0.1;
    layers.settings.faults = {{7, Fault::Kind::FAIL, 2, 10}};
    const RunResult result = RunChecked(layers);
    for (size_t reason = 0; reason < DROP_REASON_COUNT; ++reason)
    {
        EXPECT_GT(result.packets.dropped[reason], 0U) << ToString(static_cast<DropReason>(reason));
    }
    EXPECT_GT(result.packets.inFlight, 0U);
    EXPECT_EQ(RunChecked(layers).packets.dropped, result.packets.dropped) << "it must repeat";
}

TEST(Wpan, ReachesMoreSourcesThanOneBroadcastFrameHolds)
{
    std::vector<Link> links;
    std::vector<NodeIndex> sources;
    for (NodeIndex source = 0; source < 25; ++source)
    {
        sources.push_back(source);
        links.push_back({source, 25 + source % 5});
    }
    for (NodeIndex relay = 25; relay < 30; ++relay)
    {
        links.push_back({relay, 30});
    }
    const RunResult result = RunChecked(OnWpan(MakeExperiment(links, sources), 100));
    EXPECT_GT(*result.fairness, 0.7);
    EXPECT_GT(*result.shareOfOptimum, 0.6);
}

TEST(Wpan, ReportsOnAPathLongerThanOneFrameHolds)
{
    Experiment chain = OnWpan(MakeChain(16), 400);
    SetHarvestPps(chain, 14, 4);
    const RunResult result = RunChecked(chain);
    EXPECT_GT(*result.shareOfOptimum, 0.7);
    EXPECT_FALSE(result.firstDepletionS);
}

TEST(Wpan, ADimNetworkStartsFromEmpty)
{
    Experiment diamond = OnWpan(MakeDiamond(), 3000);
    diamond.settings.harvest.powerW = 0.1 * PKT;
    diamond.settings.store.capacityJ = 50 * PKT;
    diamond.settings.store.initialJ = 0;
    diamond.settings.control.periodS = 1;
    EXPECT_GT(*RunChecked(diamond).shareOfOptimum, 0.75);
}

} // namespace

} // namespace ns3::hdr
