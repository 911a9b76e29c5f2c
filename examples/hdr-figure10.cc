// SPDX-License-Identifier: GPL-2.0-only
// Disjoint against common paths on Figure 10 of Rawitz and Segall's report:
//
//     .- 2 -.           Each relay harvests 10 pkt/slot, and a slot is one second. On the common
//    1       4 - 5      path, 2 relays every packet and also overhears 4 forward it. On disjoint
//     '- 3 -'           paths only 4 carries every packet, and it overhears nothing.
//
// The report gives 9.81 and 9.13 pkt/slot, but not the overheads behind them. The two defaults
// below are fitted to those two results: this is a calibration, not a confirmation.

#include "ns3/core-module.h"
#include "ns3/hdr-helper.h"

#include <iomanip>
#include <iostream>

using namespace ns3;

namespace
{

double
MeasureThroughputPps(hdr::Strategy strategy, double overhearPkt, double controlPkt)
{
    // A relay on both paths hears a broadcast and passes on two reports in each slot. Sending
    // costs 1.5 times as much as receiving, as it does for data, so that makes 6 receptions.
    const double packetJ = hdr::RadioCosts().RelayJ();
    hdr::HdrHelper helper;
    helper.SetRadioEnergyAttribute("OverhearJ", DoubleValue(overhearPkt * packetJ));
    helper.SetRadioEnergyAttribute("ControlReceiveJ", DoubleValue(controlPkt * packetJ / 6));
    helper.SetRadioEnergyAttribute("ControlTransmitJ", DoubleValue(controlPkt * packetJ / 4));
    helper.SetStrategy(strategy);
    helper.SetWarmup(Seconds(1000));

    NodeContainer nodes;
    nodes.Create(5); // The figure's node n is number n - 1 here.
    const std::vector<hdr::Link> links = {{0, 1}, {0, 2}, {1, 3}, {2, 3}, {3, 4}};
    const auto network = helper.Install(nodes, hdr::NetworkFromLinks(nodes, links, 4, {0}));

    Simulator::Stop(Seconds(3000));
    Simulator::Run();
    const double throughputPps = network->GetResult().throughputPps;
    Simulator::Destroy();
    return throughputPps;
}

} // namespace

int
main(int argc, char* argv[])
{
    double overhearPkt = 0.0745;
    double controlPkt = 0.19;
    CommandLine cmd(__FILE__);
    cmd.AddValue("overhear", "The cost of overhearing a header, in packets (fitted)", overhearPkt);
    cmd.AddValue("control", "Control traffic at node 4, in packets a slot (fitted)", controlPkt);
    cmd.Parse(argc, argv);

    std::cout << std::fixed << std::setprecision(2);
    std::cout << "disjoint: "
              << MeasureThroughputPps(hdr::Strategy::DISJOINT, overhearPkt, controlPkt)
              << " pkt/slot (the report has 9.81)\n";
    std::cout << "common: " << MeasureThroughputPps(hdr::Strategy::COMMON, overhearPkt, controlPkt)
              << " pkt/slot (the report has 9.13)\n";
}
