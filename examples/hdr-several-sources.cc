// SPDX-License-Identifier: GPL-2.0-only
// Four sources in the corners of a grid of tags, with the sink in the middle. The links come from
// the nodes' positions, each relay's harvest varies at random, and one relay fails for a while.

#include "ns3/core-module.h"
#include "ns3/hdr-helper.h"
#include "ns3/mobility-module.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string strategy = "disjoint";
    CommandLine cmd(__FILE__);
    cmd.AddValue("strategy", hdr::ListStrategies(), strategy);
    cmd.Parse(argc, argv);

    NodeContainer nodes;
    nodes.Create(25);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                  "GridWidth",
                                  UintegerValue(5),
                                  "DeltaX",
                                  DoubleValue(10),
                                  "DeltaY",
                                  DoubleValue(10));
    mobility.Install(nodes);

    hdr::HdrHelper helper;
    helper.SetStrategy(hdr::ParseStrategy(strategy));
    helper.SetHarvester("ns3::hdr::ConstantHarvester",
                        "Variation",
                        StringValue("ns3::UniformRandomVariable[Min=0.5|Max=1.5]"));
    helper.AddFault({7, hdr::Fault::Kind::FAIL, 600, 700});
    helper.SetWarmup(Seconds(300));
    const auto network =
        helper.Install(nodes, hdr::NetworkFromPositions(nodes, 10, 12, {0, 4, 20, 24}));
    network->AssignStreams(0);

    for (const hdr::SourcePlan& source : network->GetPlan().sources)
    {
        for (const hdr::Path& path : source.paths)
        {
            std::cout << "flow " << path.flow << " on";
            for (hdr::NodeIndex node : path.nodes)
            {
                std::cout << ' ' << node;
            }
            std::cout << '\n';
        }
    }

    Simulator::Stop(Seconds(1500));
    Simulator::Run();
    network->PrintResult(std::cout);
    Simulator::Destroy();
}
