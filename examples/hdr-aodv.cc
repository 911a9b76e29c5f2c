// SPDX-License-Identifier: GPL-2.0-only
// ns-3's own AODV on harvesting tags. With --protocol=rpl or hdr, another runs on the same tags.

#include "ns3/aodv-module.h" // So that a tree without AODV leaves this example out.
#include "ns3/core-module.h"
#include "ns3/hdr-helper.h"
#include "ns3/hdr-testbed.h"

#include <iostream>

using namespace ns3;

int
main(int argc, char* argv[])
{
    std::string protocol = "aodv";
    double harvestPps = 10;
    double demandPps = 4;
    CommandLine cmd(__FILE__);
    cmd.AddValue("protocol", "aodv, rpl, rpl-energy or hdr", protocol);
    cmd.AddValue("harvest", "What each relay harvests, in packets a second", harvestPps);
    cmd.AddValue("demand", "Each source's readings a second", demandPps);
    cmd.Parse(argc, argv);
    NS_ABORT_MSG_UNLESS(harvestPps >= 0.1, "The harvest must be at least 0.1");

    // Sources 0 to 2, two layers of three relays, and the sink.
    NodeContainer nodes;
    nodes.Create(10);
    // clang-format off
    const std::vector<hdr::Link> links = {{0, 3}, {0, 4}, {1, 4}, {1, 5}, {2, 4}, {2, 5}, {3, 4}, {4, 5},
                                          {3, 6}, {4, 7}, {5, 8}, {6, 7}, {7, 8}, {6, 9}, {7, 9}, {8, 9}};
    // clang-format on
    const hdr::Network network = hdr::NetworkFromLinks(nodes, links, 9, {0, 1, 2});

    hdr::Settings settings;
    settings.harvest.powerW = harvestPps * settings.radio.RelayJ();
    settings.store.initialJ = 20 * settings.radio.RelayJ();
    settings.traffic.ratePps = demandPps;
    settings.radio.retries = 3;
    settings.warmupS = 1000 / harvestPps;
    const auto run = [&](auto helper, auto... name) {
        helper.Configure(settings);
        const auto installed = helper.Install(nodes, network, name...);
        installed->AssignStreams(0);
        Simulator::Stop(Seconds(4 * settings.warmupS));
        Simulator::Run();
        installed->PrintResult(std::cout);
    };
    protocol == "hdr" ? run(hdr::HdrHelper()) : run(hdr::TestbedHelper(), protocol);
    Simulator::Destroy();
}
