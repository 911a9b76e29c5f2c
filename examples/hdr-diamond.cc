// SPDX-License-Identifier: GPL-2.0-only
// Hysteresis on the smallest network that has a choice:
//
//     .- 1 -.      Relay 1 harvests 4 pkt/s and relay 2 harvests 6. The sink knows neither,
//    0       3     yet the source ends up sending 10 pkt/s, 40% of them through relay 1.
//     '- 2 -'

#include "ns3/core-module.h"
#include "ns3/hdr-helper.h"

#include <iostream>

using namespace ns3;

namespace
{

void
PrintSwitch(uint32_t /* source */, uint8_t path)
{
    std::cout << Simulator::Now().As(Time::S) << ": switched to path " << +path << '\n';
}

} // namespace

int
main(int argc, char* argv[])
{
    double thresholdPkt = 200;
    bool showSwitches = false;
    CommandLine cmd(__FILE__);
    cmd.AddValue("threshold", "The hysteresis threshold, in packets of energy", thresholdPkt);
    cmd.AddValue("switches", "Print each switch", showSwitches);
    cmd.Parse(argc, argv);

    // With no overheads, the closed forms hold.
    const double packetJ = hdr::RadioCosts().RelayJ();
    hdr::HdrHelper helper;
    for (const char* overhead : {"OverhearJ", "ControlTransmitJ", "ControlReceiveJ"})
    {
        helper.SetRadioEnergyAttribute(overhead, DoubleValue(0));
    }
    helper.SetHarvest(1, 4 * packetJ);
    helper.SetHarvest(2, 6 * packetJ);
    helper.SetStoreAttribute("CapacityJ", DoubleValue(2000 * packetJ));
    helper.SetSinkAttribute("ThresholdJ", DoubleValue(thresholdPkt * packetJ));
    helper.SetWarmup(Seconds(2000));

    NodeContainer nodes;
    nodes.Create(4);
    const auto network =
        helper.Install(nodes,
                       hdr::NetworkFromLinks(nodes, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}, 3, {0}));
    if (showSwitches)
    {
        network->GetSink()->TraceConnectWithoutContext("Switch", MakeCallback(&PrintSwitch));
    }

    Simulator::Stop(Seconds(4000));
    Simulator::Run();
    network->PrintResult(std::cout);
    const hdr::RunResult result = network->GetResult();
    for (size_t path : {0, 1})
    {
        std::cout << "through relay " << network->GetPlan().sources[0].paths[path].nodes[1] << ": "
                  << result.sources[0].pathThroughputPps[path] << " pkt/s\n";
    }
    Simulator::Destroy();
}
