// SPDX-License-Identifier: GPL-2.0-only
#include "experiments.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-tag-helper.h"

#include <cmath>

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

using OnALossyLink = testing::TestWithParam<std::tuple<RadioModel, uint32_t>>;

INSTANTIATE_TEST_SUITE_P(,
                         OnALossyLink,
                         testing::Combine(testing::Values(RadioModel::IDEAL,
                                                          RadioModel::IEEE_802_15_4),
                                          testing::Values(0, 1, 3)));

// Relay 0 sends to relay 1, and relay 2 overhears it.
TEST_P(OnALossyLink, TheRetryFormulasHold)
{
    const auto [model, retries] = GetParam();
    constexpr int PACKETS = 5000;
    Settings settings;
    settings.radio = {model, {60e-6, 40e-6, 5e-6, 6e-6, 4e-6}, 0.1};
    settings.radio.retries = retries;
    settings.store.capacityJ = 10;
    const NodeContainer nodes(5);
    Network network = NetworkFromLinks(nodes, {{1, 0}, {0, 2}}, 3, {4});
    SetDeliveryRatios(network, 0, 1, {0.8, 0.6});
    SetDeliveryRatios(network, 0, 2, {0.5, 0.5});
    TagHelper helper;
    helper.Configure(settings);
    const NetDeviceContainer devices = helper.InstallTags(nodes, network);
    TagHelper::AssignStreams(devices, 0);
    int arrived = 0;
    int dropped = 0;
    devices.Get(1)->TraceConnectWithoutContext("MacRx",
                                               MakeBoundCallback(
                                                   +[](int* count, const Frame&) { ++*count; },
                                                   &arrived));
    devices.Get(0)->TraceConnectWithoutContext(
        "Drop",
        MakeBoundCallback(
            +[](int* count, Ptr<const Packet>, DropReason) { ++*count; },
            &dropped));
    for (int i = 1; i <= PACKETS; ++i)
    {
        Simulator::Schedule(Seconds(0.05 * i),
                            &NetDevice::Send,
                            devices.Get(0),
                            Create<Packet>(20),
                            devices.Get(1)->GetAddress(),
                            DATA_PROTOCOL);
    }
    Simulator::Run();

    const double p = 0.8 * 0.9;
    const double both = p * 0.6 * 0.9;
    const double tries = (1 - std::pow(1 - both, retries + 1)) / both;
    const double acks = retries > 0 ? 1 : 0;
    const auto expectEach = [&](NodeIndex node, double EnergyLedger::*book, double expectedJ) {
        const EnergyLedger energy =
            nodes.Get(node)->GetObject<TagEnergySource>()->GetResult().energy;
        EXPECT_NEAR(energy.*book / PACKETS, expectedJ, 0.03 * expectedJ) << node;
    };
    EXPECT_NEAR(1.0 * arrived / PACKETS, 1 - std::pow(1 - p, retries + 1), 0.015);
    EXPECT_EQ(arrived + dropped, PACKETS);
    expectEach(0, &EnergyLedger::dataJ, tries * 60e-6);
    expectEach(0, &EnergyLedger::controlJ, acks * tries * both * 4e-6);
    expectEach(1, &EnergyLedger::dataJ, tries * p * 40e-6);
    expectEach(1, &EnergyLedger::controlJ, acks * tries * p * 6e-6);
    expectEach(2, &EnergyLedger::overheardJ, tries * 5e-6);
    Simulator::Destroy();
}

/// Each radio on the packet engine, and the slot engine.
std::vector<Experiment>
OnEachRadioAndEngine(const Experiment& experiment)
{
    std::vector<Experiment> all(3, experiment);
    all[1].settings.radio.model = RadioModel::IEEE_802_15_4;
    all[2].settings.engine = Engine::SLOT;
    return all;
}

TEST(Links, ReportsAreRetriedLikeData)
{
    Experiment chain = MakeChain(2);
    chain.network.ratios = {{0.7, 0.9}, {0.6, 0.5}};
    chain.settings.durationS = 2000;
    chain.settings.radio.costs = {60e-6, 40e-6, 0, 6e-6, 4e-6};
    chain.settings.radio.retries = 2;
    chain.settings.control.fixedRatePps = 0;
    chain.settings.control.periodS = 1;
    chain.settings.control.controlShare = 1;
    // Each period has the broadcast and two reports, each received and then sent on.
    const double triesIn = 1 + 0.37 + 0.37 * 0.37;
    const double triesOut = 1 + 0.7 + 0.7 * 0.7;
    const double reportJ =
        triesIn * 0.7 * (4e-6 + 6e-6) + (1 - std::pow(0.3, 3)) * triesOut * (6e-6 + 0.3 * 4e-6);
    for (const Experiment& experiment : OnEachRadioAndEngine(chain))
    {
        EXPECT_NEAR(RunChecked(experiment).relays[0].energy.controlJ / 2000,
                    4e-6 + 2 * reportJ,
                    0.06 * reportJ);
    }
}

TEST(Links, TheBroadcastDoesNotGoOverThem)
{
    Experiment direct = MakeChain(1);
    direct.network.ratios = {{0.5, 0}};
    direct.settings.radio.retries = 0;
    EXPECT_TRUE(IsRandom(direct.settings, direct.network));
    for (const Experiment& experiment : OnEachRadioAndEngine(direct))
    {
        const SourceResult source = RunChecked(experiment).sources[0];
        EXPECT_NEAR(source.offeredPps, 10, 0.1);
        EXPECT_NEAR(source.throughputPps, 5, 0.25);
    }
}

TEST(Links, RatiosMustBeSharesAndOneForEachLink)
{
    Experiment chain = MakeChain(2);
    chain.network.ratios = {{1, 1}, {1, 1.5}};
    EXPECT_THROW(CheckExperiment(chain), InputError);
    chain.network.ratios.pop_back();
    EXPECT_THROW(CheckExperiment(chain), InputError);
}

TEST(Links, TheBooksBalanceWhenRelaysRunOutBetweenTries)
{
    Experiment layers = MakeLayers();
    layers.network.ratios.assign(layers.network.links.size(), {0.6, 0.7});
    layers.settings.radio.costs = RadioCosts();
    layers.settings.radio.retries = 3;
    layers.settings.control.fixedRatePps = 10;
    layers.settings.faults = {{7, Fault::Kind::FAIL, 20, 100}};
    const PacketLedger packets = RunChecked(layers).packets;
    for (DropReason reason :
         {DropReason::NO_ENERGY, DropReason::RELAY_FAILED, DropReason::LINK_LOSS})
    {
        EXPECT_GT(CountDropped(packets, reason), 0U) << ToString(reason);
    }
}

// Before the failure, a packet is lost if both tries are. During it, the link is not to blame.
TEST(Links, AreNotBlamedForADeadRelay)
{
    Experiment chain = MakeChain(2);
    chain.network.ratios = {{0.5, 1}, {1, 1}};
    chain.settings.radio.retries = 1;
    chain.settings.control.fixedRatePps = 2;
    chain.settings.durationS = 1000;
    chain.settings.faults = {{1, Fault::Kind::FAIL, 200, FOREVER}};
    for (const Experiment& experiment : OnEachRadioAndEngine(chain))
    {
        const PacketLedger packets = RunChecked(experiment).packets;
        // On 802.15.4 the gaps between packets are uniform, with a variance of 1/12.
        EXPECT_NEAR(CountDropped(packets, DropReason::RELAY_FAILED), 1600, 4 * std::sqrt(134));
        EXPECT_NEAR(CountDropped(packets, DropReason::LINK_LOSS), 100, 4 * std::sqrt(75));
    }
}

Experiment
MakeCc2650Chain(double harvestW)
{
    Experiment chain = MakeChain(2);
    chain.settings.radio.costs = FindRadioProfile("cc2650-tsch").costs;
    chain.settings.harvest.powerW = harvestW;
    chain.settings.store.capacityJ = 0.15;
    return chain;
}

// In microcoulombs, from the published regressions. Each frame has a MAC header of 9 bytes.
TEST(Cc2650, AChainCarriesWhatThePublishedChargesAllow)
{
    const auto send = [](double bytes) { return 36.55 + 0.3454 * (9 + bytes); };
    const auto receive = [](double bytes) { return 38.34 + 0.2444 * (9 + bytes); };
    const double idle = 21.8 + 16;
    // In each second the relay adds its 8 bytes to two reports, and hears one command broadcast.
    const double control = 2 * (receive(12) + send(12 + 8)) + 21.82 + 0.2589 * (9 + 7 + 9);
    const double harvest = 5000 / 3.0;

    Experiment chain = MakeCc2650Chain(5e-3);
    chain.settings.control.periodS = 1;
    chain.settings.control.controlShare = 1;
    for (const auto& [payload, retries] : {std::pair(32, 0), std::pair(90, 3)})
    {
        chain.settings.radio.payloadBytes = payload;
        chain.settings.radio.retries = retries; // The charges include the acknowledgements.
        const double packet = receive(15 + payload) + send(15 + payload);
        for (const Experiment& experiment : OnEachRadioAndEngine(chain))
        {
            const RunResult result = RunChecked(experiment);
            const double expectedPps = (harvest - idle - control) / packet;
            const bool ideal = experiment.settings.radio.model == RadioModel::IDEAL;
            EXPECT_NEAR(result.throughputPps, expectedPps, (ideal ? 0.002 : 0.02) * expectedPps);
            EXPECT_NEAR(result.attainablePps, (harvest - idle) / packet, 1e-3);
            ASSERT_EQ(result.notes.size(), result.meanDelayS ? 1U : 0U);
            EXPECT_TRUE(result.notes.empty() || result.remarks.back().kind == "slot_wait");
            EXPECT_NEAR(result.optimumPps, harvest / packet, 1e-3);
            EXPECT_NEAR(result.relays[0].energy.idleJ, 600 * 3e-6 * idle, 1e-12);
        }
    }
}

TEST(Cc2650, IdlingStopsWhileARelayIsOffAndIsNamedIfItExceedsTheHarvest)
{
    Experiment chain = MakeCc2650Chain(29e-6);
    chain.settings.store.initialJ = 0;
    chain.settings.durationS = 5000;
    for (const Experiment& experiment : OnEachRadioAndEngine(chain))
    {
        const RunResult result = RunChecked(experiment);
        const RelayResult& relay = result.relays[0];
        EXPECT_NEAR(relay.energy.idleJ, 113.4e-6 * (5000 - relay.timeOffS), 1e-9);
        EXPECT_NEAR(1 - relay.timeOffS / 5000, 29 / 113.4, 0.02);
        EXPECT_EQ(result.attainablePps, 0);
        EXPECT_NE(result.notes.at(0).find("Relay 1 idles at 113.4 uW and harvests 29 uW"),
                  std::string::npos);
    }
}

TEST(Cc2650, ARelayDoesNotIdleWhileItIsOutOfOrder)
{
    Experiment chain = MakeCc2650Chain(5e-3);
    chain.settings.faults = {{1, Fault::Kind::FAIL, 100, 500}};
    chain.settings.engine = Engine::SLOT;
    EXPECT_NEAR(RunChecked(chain).relays[0].energy.idleJ, 200 * 113.4e-6, 1e-12);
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
    for (size_t reason = 0; reason < static_cast<size_t>(DropReason::NO_ROUTE); ++reason)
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
