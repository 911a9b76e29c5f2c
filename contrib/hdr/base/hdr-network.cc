// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-network.h"

#include <algorithm>

namespace ns3::hdr
{

std::vector<std::vector<NodeIndex>>
ListNeighbours(size_t nodeCount, const std::vector<Link>& links)
{
    std::vector<std::vector<NodeIndex>> neighbours(nodeCount);
    for (const Link& link : links)
    {
        neighbours.at(link.a).push_back(link.b);
        neighbours.at(link.b).push_back(link.a);
    }
    for (auto& list : neighbours)
    {
        std::sort(list.begin(), list.end());
    }
    return neighbours;
}

std::vector<NodeIndex>
ListRelays(const Network& network)
{
    std::vector<bool> terminal(network.names.size());
    terminal.at(network.sink) = true;
    for (NodeIndex source : network.sources)
    {
        terminal.at(source) = true;
    }
    std::vector<NodeIndex> relays;
    for (NodeIndex node = 0; node < terminal.size(); ++node)
    {
        if (!terminal[node])
        {
            relays.push_back(node);
        }
    }
    return relays;
}

} // namespace ns3::hdr
