// SPDX-License-Identifier: GPL-2.0-only
#include "mains.h"

#include "text.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr
{

std::vector<NodeIndex>
FindMainsHops(const Network& network)
{
    std::vector<NodeIndex> hops(network.names.size(), NO_HOP);
    std::vector<bool> isMains(hops.size());
    std::vector<NodeIndex> queue = ListSinks(network);
    for (NodeIndex sink : queue)
    {
        hops.at(sink) = sink;
    }
    for (NodeIndex relay : network.mains)
    {
        isMains.at(relay) = true;
    }
    std::vector<Link> links;
    std::copy_if(network.links.begin(),
                 network.links.end(),
                 std::back_inserter(links),
                 [&](Link l) {
                     return isMains.at(l.a) || isMains.at(l.b) || hops[l.a] == l.a ||
                            hops[l.b] == l.b;
                 });
    const auto neighbours = ListNeighbours(hops.size(), links);
    for (size_t i = 0; i < queue.size(); ++i)
    {
        for (NodeIndex node : neighbours[queue[i]])
        {
            if (hops[node] == NO_HOP)
            {
                hops[node] = queue[i];
                queue.insert(queue.end(), isMains[node] ? 1 : 0, node);
            }
        }
    }
    return hops;
}

void
CheckBackbone(const Network& network)
{
    if (!HasBackbone(network))
    {
        return;
    }
    std::map<NodeIndex, std::string> roles;
    for (const auto& [role, nodes] : {std::pair{"a sink", ListSinks(network)},
                                      {"a mains relay", network.mains},
                                      {"a source", network.sources}})
    {
        for (NodeIndex node : nodes)
        {
            Require(node < network.names.size(),
                    "the network has no node with the index " + std::to_string(node));
            const auto [known, isNew] = roles.emplace(node, role);
            Require(isNew,
                    io::Quote(network.names[node]) +
                        (known->second == role ? " is given twice as " + known->second
                                               : " is both " + known->second + " and " + role));
        }
    }
}

} // namespace ns3::hdr
