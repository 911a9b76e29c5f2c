// SPDX-License-Identifier: GPL-2.0-only
// A complete HDR simulation. Copy it into ns-3's own scratch folder, and edit it.

#include "ns3/core-module.h"
#include "ns3/hdr-helper.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    double harvestW = 1e-3; // Relaying a packet costs 100 µJ, so this is 10 pkt/s.
    CommandLine cmd(__FILE__);
    cmd.AddValue("harvest", "What each relay harvests, in watts", harvestW);
    cmd.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(6); // Sources 0 and 1, relays 2 to 4, sink 5.
    const std::vector<hdr::Link> links = {{0, 2}, {0, 3}, {1, 3}, {1, 4}, {2, 5}, {3, 5}, {4, 5}};

    hdr::HdrHelper helper;
    helper.SetHarvester("ns3::hdr::ConstantHarvester", "PowerW", DoubleValue(harvestW));
    helper.SetWarmup(Minutes(5));
    const auto network = helper.Install(nodes, hdr::NetworkFromLinks(nodes, links, 5, {0, 1}));

    Simulator::Stop(Minutes(15));
    Simulator::Run();
    network->PrintResult(std::cout);
    Simulator::Destroy();
}
