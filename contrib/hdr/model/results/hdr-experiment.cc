// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-experiment.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <set>

namespace ns3::hdr
{

void
CheckPlanFits(const Plan& plan, const Network& network)
{
    const std::string complaint = "paths: the plan was not made for this network";
    Require(!plan.sources.empty() && plan.sources.size() == network.sources.size(), complaint);
    const std::vector<NodeIndex> relays = ListRelays(network);
    std::set<std::pair<NodeIndex, NodeIndex>> missing;
    for (size_t i = 0; i < plan.sources.size(); ++i)
    {
        Require(plan.sources[i].source == network.sources[i], complaint);
        for (const Path& path : plan.sources[i].paths)
        {
            const Route& nodes = path.nodes;
            Require(nodes.size() >= 2 && nodes.front() == network.sources[i] &&
                        nodes.back() == network.sink,
                    complaint);
            const std::set<NodeIndex> inner(nodes.begin() + 1, nodes.end() - 1);
            Require(inner.size() + 2 == nodes.size(), complaint);
            for (NodeIndex node : inner)
            {
                Require(std::binary_search(relays.begin(), relays.end(), node), complaint);
            }
            for (size_t hop = 1; hop < nodes.size(); ++hop)
            {
                missing.insert(std::minmax(nodes[hop - 1], nodes[hop]));
            }
        }
    }
    for (const Link& link : network.links)
    {
        missing.erase(std::minmax(link.a, link.b));
    }
    Require(missing.empty(), complaint);
}

std::vector<NodeIndex>
RelaysOnPaths(const Plan& plan)
{
    std::set<NodeIndex> relays;
    for (const SourcePlan& source : plan.sources)
    {
        for (const Path& path : source.paths)
        {
            relays.insert(path.nodes.begin() + 1, path.nodes.end() - 1);
        }
    }
    return {relays.begin(), relays.end()};
}

} // namespace ns3::hdr
