// SPDX-License-Identifier: GPL-2.0-only
// Uses the installed module through all of its headers. Two relays that harvest 10 pkt/s each
// deliver 20 pkt/s, less the overheads.

#include "ns3/core-module.h"
#include "ns3/hdr-module.h"

#include <iostream>

using namespace ns3;

int
main()
{
    NodeContainer nodes;
    nodes.Create(4);
    hdr::HdrHelper helper;
    helper.SetWarmup(Minutes(5));
    const auto network =
        helper.Install(nodes,
                       hdr::NetworkFromLinks(nodes, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}, 3, {0}));

    Simulator::Stop(Minutes(15));
    Simulator::Run();
    const double throughputPps = network->GetResult().throughputPps;
    Simulator::Destroy();
    std::cout << "throughput " << throughputPps << " pkt/s\n";
    return throughputPps > 18 && throughputPps < 20 ? 0 : 1;
}
