// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_EXPERIMENTS_H
#define HDR_EXPERIMENTS_H

#include "ns3/hdr-simulate.h"

#include <gtest/gtest.h>
#include <numeric>

namespace ns3::hdr
{

/// The default energy of relaying a packet.
constexpr double PKT = 100e-6;

constexpr double HOUR_S = 3600;
constexpr double DAY_S = 24 * HOUR_S;

/// Nodes are named by their numbers; the highest is the sink. There are no overheads.
inline Experiment
MakeExperiment(const std::vector<Link>& links,
               const std::vector<NodeIndex>& sources,
               Engine engine = Engine::PACKET)
{
    Experiment experiment;
    Network& network = experiment.network;
    network.links = links;
    network.sources = sources;
    for (const Link& link : links)
    {
        network.sink = std::max({network.sink, link.a, link.b});
    }
    for (NodeIndex node = 0; node <= network.sink; ++node)
    {
        network.names.push_back(std::to_string(node));
    }
    experiment.plan = MakePlan(network);
    Settings& settings = experiment.settings;
    settings.engine = engine;
    settings.warmupS = 200;
    settings.durationS = 600;
    settings.radio.costs = {60e-6, 40e-6, 0, 0, 0};
    return experiment;
}

/// Source 0, relays 1 and 2, sink 3. Path 0 goes through relay 1.
inline Experiment
MakeDiamond(Engine engine = Engine::PACKET)
{
    Experiment diamond = MakeExperiment({{0, 1}, {0, 2}, {1, 3}, {2, 3}}, {0}, engine);
    diamond.plan = MakeFixedPlan(diamond.network, {{Route{0, 1, 3}, Route{0, 2, 3}}});
    return diamond;
}

inline Experiment
MakeChain(NodeIndex hops, Engine engine = Engine::PACKET)
{
    std::vector<Link> links;
    for (NodeIndex node = 0; node < hops; ++node)
    {
        links.push_back({node, node + 1});
    }
    return MakeExperiment(links, {0}, engine);
}

/// Three sources, two layers of three relays, and the sink.
inline Experiment
MakeLayers(Engine engine = Engine::PACKET)
{
    return MakeExperiment({{0, 3},
                           {0, 4},
                           {1, 4},
                           {1, 5},
                           {2, 3},
                           {2, 5},
                           {3, 4},
                           {3, 6},
                           {4, 7},
                           {5, 8},
                           {7, 8},
                           {6, 9},
                           {7, 9},
                           {8, 9}},
                          {0, 1, 2},
                          engine);
}

/// Source 0 reaches the sink 9 over four separate chains of two relays: 1-2, 3-4, 5-6 and 7-8.
/// It starts on the first two. There is no overhearing, so its two paths carry what they harvest,
/// less 1.4% for reports.
inline Experiment
MakeFourChains(Engine engine)
{
    std::vector<Link> links;
    for (NodeIndex first : {1, 3, 5, 7})
    {
        links.insert(links.end(), {{0, first}, {first, first + 1}, {first + 1, 9}});
    }
    Experiment chains = MakeExperiment(links, {0}, engine);
    chains.plan = MakeFixedPlan(chains.network, {{Route{0, 1, 2, 9}, Route{0, 3, 4, 9}}});
    chains.plan.adaptive = true;
    chains.settings.radio.costs = {60e-6, 40e-6, 0, 6e-6, 4e-6};
    return chains;
}

inline void
Measure(Experiment& experiment, double fromS, double untilS)
{
    experiment.settings.warmupS = fromS;
    experiment.settings.durationS = untilS;
}

/// Relays harvest 0.2 pkt/s from 6:00 to 18:00 of each day, and nothing at night.
inline void
SetDaylight(Settings& settings)
{
    settings.harvest.trace =
        std::make_shared<Trace>(Trace{{0, 6 * HOUR_S, 18 * HOUR_S}, {0, 0.2 * PKT, 0}, DAY_S});
    settings.harvest.traceRepeats = true;
}

inline void
SetHarvestPps(Experiment& experiment, NodeIndex relay, double harvestPps)
{
    experiment.settings.nodeHarvest[relay].powerW = harvestPps * PKT;
}

inline uint64_t
CountDropped(const PacketLedger& packets, DropReason reason)
{
    return packets.dropped[static_cast<size_t>(reason)];
}

inline void
ExpectBalanced(const EnergyLedger& energy)
{
    const double incomeJ = energy.initialJ + energy.harvestedJ;
    EXPECT_NEAR(energy.ConsumedJ() + energy.spilledJ + energy.lostJ + energy.finalJ,
                incomeJ,
                1e-10 * incomeJ);
    EXPECT_GE(std::min({energy.finalJ, energy.spilledJ, energy.lostJ}), 0);
}

inline void
ExpectBalanced(const RunResult& result)
{
    for (const RelayResult& relay : result.relays)
    {
        ExpectBalanced(relay.energy);
    }
    for (const SourceResult& source : result.sources)
    {
        const PacketLedger& packets = source.packets;
        EXPECT_EQ(packets.offered,
                  std::accumulate(packets.dropped.begin(),
                                  packets.dropped.end(),
                                  packets.delivered + packets.inFlight));
    }
}

/// Simulates, and checks the books that every run must balance.
inline RunResult
RunChecked(const Experiment& experiment, const RunObserver& observer = {})
{
    RunResult result = Simulate(experiment, observer);
    ExpectBalanced(result);
    return result;
}

/// A suite whose tests run on each engine.
class OnEachEngine : public testing::TestWithParam<Engine>
{
};

inline void
PrintTo(Engine engine, std::ostream* os)
{
    *os << (engine == Engine::PACKET ? "packet" : "slot");
}

#define HDR_ON_EACH_ENGINE(suite)                                                                  \
    using suite = OnEachEngine;                                                                    \
    INSTANTIATE_TEST_SUITE_P(,                                                                     \
                             suite,                                                                \
                             testing::Values(Engine::PACKET, Engine::SLOT),                        \
                             testing::PrintToStringParamName())

} // namespace ns3::hdr

#endif
