// SPDX-License-Identifier: GPL-2.0-only
// The speed of the packet engine in an ordinary script, beside baselines. All networks here are
// synthetic.

#include "experiments.h"
#include "ratios.h"

#include "ns3/hdr-helper.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/ipv4-global-routing-helper.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/simulator.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

using namespace ns3;
using namespace ns3::hdr;

namespace
{

constexpr uint32_t HOPS = 6;
constexpr uint32_t PACKETS = 100000;
constexpr uint32_t PAYLOAD_BYTES = 32;

/// One pair of devices for each hop.
std::vector<NetDeviceContainer>
InstallChain(const NodeContainer& nodes)
{
    SimpleNetDeviceHelper helper;
    helper.SetChannelAttribute("Delay", TimeValue(MilliSeconds(1)));
    std::vector<NetDeviceContainer> links;
    for (uint32_t hop = 0; hop < HOPS; ++hop)
    {
        links.push_back(helper.Install(NodeContainer(nodes.Get(hop), nodes.Get(hop + 1))));
    }
    return links;
}

bool
Forward(const NetDeviceContainer* link,
        Ptr<NetDevice>,
        Ptr<const Packet> packet,
        uint16_t protocol,
        const Address&)
{
    return link->Get(0)->Send(packet->Copy(), link->Get(1)->GetAddress(), protocol);
}

bool
Count(double* delivered, Ptr<NetDevice>, Ptr<const Packet>, uint16_t, const Address&)
{
    ++*delivered;
    return true;
}

void
Generate(const NetDeviceContainer* link, uint32_t left)
{
    link->Get(0)->Send(Create<Packet>(PAYLOAD_BYTES), link->Get(1)->GetAddress(), 1);
    if (left > 1)
    {
        Simulator::Schedule(MilliSeconds(100), &Generate, link, left - 1);
    }
}

void
SimpleChain(benchmark::State& state)
{
    double delivered = 0;
    for ([[maybe_unused]] auto iteration : state)
    {
        NodeContainer nodes;
        nodes.Create(HOPS + 1);
        const auto links = InstallChain(nodes);
        for (uint32_t hop = 1; hop < HOPS; ++hop)
        {
            links[hop - 1].Get(1)->SetReceiveCallback(MakeBoundCallback(&Forward, &links[hop]));
        }
        links.back().Get(1)->SetReceiveCallback(MakeBoundCallback(&Count, &delivered));
        Simulator::ScheduleNow(&Generate, &links.front(), PACKETS);
        Simulator::Run();
        Simulator::Destroy();
    }
    SetRate(state, "hops", HOPS * delivered);
}

void
UdpChain(benchmark::State& state)
{
    double delivered = 0;
    for ([[maybe_unused]] auto iteration : state)
    {
        NodeContainer nodes;
        nodes.Create(HOPS + 1);
        InternetStackHelper().Install(nodes);
        Ipv4AddressHelper addresses("10.0.0.0", "255.255.255.0");
        Ipv4Address sink;
        for (const NetDeviceContainer& link : InstallChain(nodes))
        {
            sink = addresses.Assign(link).GetAddress(1);
            addresses.NewNetwork();
        }
        Ipv4GlobalRoutingHelper::PopulateRoutingTables();
        UdpClientHelper client(sink, 9);
        client.SetAttribute("MaxPackets", UintegerValue(PACKETS / 5));
        client.SetAttribute("Interval", TimeValue(MilliSeconds(100)));
        client.SetAttribute("PacketSize", UintegerValue(PAYLOAD_BYTES));
        client.Install(nodes.Get(0));
        const auto sinks = PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(sink, 9))
                               .Install(nodes.Get(HOPS));
        Simulator::Run();
        delivered += static_cast<double>(DynamicCast<PacketSink>(sinks.Get(0))->GetTotalRx()) /
                     PAYLOAD_BYTES;
        Simulator::Destroy();
    }
    SetRate(state, "hops", HOPS * delivered);
}

/// As a script does it, with the helper and no special call.
RunResult
RunScript(const Experiment& experiment)
{
    NodeContainer nodes;
    nodes.Create(experiment.network.names.size());
    HdrHelper helper;
    helper.Configure(experiment.settings);
    helper.SetPlan(experiment.plan);
    const Ptr<Installation> hdr = helper.Install(nodes, experiment.network);
    Simulator::Stop(Seconds(experiment.settings.durationS));
    Simulator::Run();
    RunResult result = hdr->GetResult();
    Simulator::Destroy();
    return result;
}

/// With every default cost. At 10 pkt/s a fifth of the frames are reports, which do not count.
void
HdrChain(benchmark::State& state, double harvestPps, bool script)
{
    Network network = MakeGrid(1, HOPS + 1, 1, 1);
    network.sources = {0};
    network.sink = HOPS;
    Experiment chain = MakeExperiment(network, Engine::PACKET, PACKETS / harvestPps);
    chain.settings.harvest.powerW = harvestPps * RadioCosts().RelayJ();
    double delivered = 0;
    for ([[maybe_unused]] auto iteration : state)
    {
        delivered +=
            static_cast<double>((script ? RunScript(chain) : Simulate(chain)).packets.delivered);
    }
    SetRate(state, "hops", HOPS * delivered);
}

/// Twelve hours of light and twelve of dark, with that mean.
Experiment
MakeHalfDarkLab(double meanPps, double days)
{
    Experiment lab = MakeLab(Engine::PACKET, days * 24 * HOUR_S);
    const Trace day{{0, 12 * HOUR_S}, {2 * meanPps * RadioCosts().RelayJ(), 0}, 24 * HOUR_S};
    lab.settings.harvest.trace = std::make_shared<Trace>(day);
    lab.settings.harvest.traceRepeats = true;
    return lab;
}

/// The time for each packet that is delivered.
void
ScriptLab(benchmark::State& state, const Experiment& lab)
{
    for ([[maybe_unused]] auto iteration : state)
    {
        state.counters["packets"] = static_cast<double>(RunScript(lab).packets.delivered);
    }
    SetTimeEach(state, "s/packet", state.counters["packets"]);
}

} // namespace

int
main(int argc, char** argv)
{
    benchmark::Initialize(&argc, argv);
    Add("SimpleChain", SimpleChain);
    Add("UdpChain", UdpChain);
    Add("HdrChain10", HdrChain, 10, false);
    Add("HdrChain100", HdrChain, 100, false);
    Add("ScriptChain10", HdrChain, 10, true);
    const double packets = 0.1 * 3 * 24 * HOUR_S; // What a relay harvests in each run of the lab.
    Add("ScriptBright", ScriptLab, MakeLitLab(Engine::PACKET, 10, packets));
    Add("ScriptDim", ScriptLab, MakeLitLab(Engine::PACKET, 0.01, packets));
    Add("ScriptHalfDark", ScriptLab, MakeHalfDarkLab(0.1, 3));

    RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    reporter.PrintRatio("hops", "HdrChain10", "SimpleChain", "at least 1.5, aim 2");
    reporter.PrintRatio("hops", "HdrChain100", "SimpleChain", "at least 1, aim 2");
    reporter.PrintRatio("hops", "HdrChain10", "UdpChain", "for scale");
    reporter.PrintRatio("hops", "ScriptChain10", "SimpleChain", "at least 1.3, aim 2");
    for (const char* name : {"ScriptDim", "ScriptHalfDark"})
    {
        reporter.PrintRatio("s/packet", name, "ScriptBright", "at most 3, aim 1.3");
    }
}
