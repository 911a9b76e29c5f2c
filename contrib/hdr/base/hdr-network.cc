// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-network.h"

#include "hdr-error.h"
#include "mains.h"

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
        const bool isMains = std::count(network.mains.begin(), network.mains.end(), tag) > 0;
        Require(!IsSink(network, tag) && !isMains && taken.insert(tag).second,
                "'" + network.names[tag] + "' cannot be a sensing tag, since it is " +
                    (IsSink(network, tag) ? "the sink"
                     : isMains            ? "a mains relay"
                                          : "a source already"));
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
    const std::vector<NodeIndex> hops = FindMainsHops(network);
    const std::vector<bool> senses = MarkSensing(network);
    std::vector<bool> direct(network.names.size());
    for (NodeIndex source : network.sources)
    {
        direct.at(source) = hops.at(source) != NO_HOP && !senses[source];
    }
    return direct;
}

std::vector<NodeIndex>
ListRelays(const Network& network)
{
    std::vector<bool> terminal(network.names.size());
    for (const auto& nodes : {ListSinks(network), network.mains, network.sources})
    {
        for (NodeIndex node : nodes)
        {
            terminal.at(node) = true;
        }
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

std::vector<NodeIndex>
ListMains(const Network& network)
{
    std::vector<NodeIndex> mains = network.mains;
    std::sort(mains.begin(), mains.end());
    return mains;
}

std::vector<NodeIndex>
ListSinks(const Network& network)
{
    std::vector<NodeIndex> sinks = network.moreSinks;
    sinks.insert(sinks.begin(), network.sink);
    return sinks;
}

bool
IsSink(const Network& network, NodeIndex node)
{
    return node == network.sink ||
           std::count(network.moreSinks.begin(), network.moreSinks.end(), node) > 0;
}

} // namespace ns3::hdr
