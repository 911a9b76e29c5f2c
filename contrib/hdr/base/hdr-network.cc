// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-network.h"

#include "hdr-error.h"

#include <algorithm>
#include <set>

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

void
AddSensing(Network& network, const std::vector<NodeIndex>& tags)
{
    std::set<NodeIndex> taken(network.sources.begin(), network.sources.end());
    for (NodeIndex tag : tags)
    {
        Require(tag < network.names.size(),
                "the network has no node with the index " + std::to_string(tag));
        Require(tag != network.sink && taken.insert(tag).second,
                "'" + network.names[tag] + "' cannot be a sensing tag, since it is " +
                    (tag == network.sink ? "the sink" : "a source already"));
    }
    network.sources.insert(network.sources.end(), tags.begin(), tags.end());
    network.sensing.insert(network.sensing.end(), tags.begin(), tags.end());
}

std::vector<bool>
MarkSensing(const Network& network)
{
    std::vector<bool> senses(network.names.size());
    for (NodeIndex tag : network.sensing)
    {
        senses.at(tag) = true;
    }
    return senses;
}

std::vector<bool>
MarkDirect(const Network& network)
{
    std::vector<bool> direct(network.names.size());
    for (const Link& link : network.links)
    {
        if (link.a == network.sink || link.b == network.sink)
        {
            direct.at(link.a == network.sink ? link.b : link.a) = true;
        }
    }
    for (NodeIndex relay : ListRelays(network))
    {
        direct[relay] = false;
    }
    return direct;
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
    for (NodeIndex tag : network.sensing)
    {
        terminal.at(tag) = false;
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
