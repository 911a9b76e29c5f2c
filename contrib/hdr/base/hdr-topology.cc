// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-topology.h"

#include "bounds.h"
#include "components.h"
#include "mains.h"
#include "text.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-geometry.h"

#include <cmath>
#include <random>
#include <unordered_map>

// The standard fixes the output of mt19937_64, but not that of its distributions or of shuffle,
// so only the raw output is used.

namespace ns3::hdr
{

using namespace io;

namespace
{

constexpr NodeIndex NO_NODE = std::numeric_limits<NodeIndex>::max();

Network
LinkPositions(std::vector<Position> positions, double rangeM)
{
    Network network;
    network.links = LinksWithinRange(positions, rangeM);
    for (size_t node = 0; node < positions.size(); ++node)
    {
        network.names.push_back(std::to_string(node));
    }
    network.positions = std::move(positions);
    return network;
}

void
CheckNodeCount(double nodes)
{
    Require(nodes >= 2 && nodes <= MAX_NODES,
            "a network has from 2 to 1,000,000 nodes, and this would have " + FormatNumber(nodes));
}

std::string
DescribeUnknown(const Network& network, const std::string& role, const std::string& name)
{
    const std::string message = "the " + role + " " + Quote(name) + " is not in the network";
    for (const std::string& known : network.names)
    {
        if (Lower(known) == Lower(Trim(name)))
        {
            return message + "; did you mean " + Quote(known) + "?";
        }
        if (StartsWith(known, name + ","))
        {
            return message + "; to name " + Quote(known) +
                   " in a list, keep the double quotes around it";
        }
    }
    std::vector<std::string> examples;
    for (size_t node = 0; node < std::min<size_t>(network.names.size(), 3); ++node)
    {
        examples.push_back(Quote(network.names[node]));
    }
    return message + ", whose " + Count(network.names.size(), "node") + " start with " +
           Join(examples, ", ");
}

std::vector<NodeIndex>
FindNodes(const Network& network, const std::vector<std::string>& names, const std::string& role)
{
    std::unordered_map<std::string_view, NodeIndex> found;
    for (const std::string& name : names)
    {
        if (!found.emplace(name, NO_NODE).second)
        {
            throw InputError("the " + role + " " + Quote(name) + " is given twice");
        }
    }
    for (NodeIndex node = 0; node < network.names.size(); ++node)
    {
        if (const auto entry = found.find(network.names[node]); entry != found.end())
        {
            entry->second = node;
        }
    }
    std::vector<NodeIndex> nodes;
    for (const std::string& name : names)
    {
        nodes.push_back(found[name]);
        if (nodes.back() == NO_NODE)
        {
            throw InputError(DescribeUnknown(network, role, name));
        }
    }
    return nodes;
}

NodeIndex
ChooseSink(const Network& network, Roles::SinkRule rule)
{
    const auto [low, high] = MeasureBounds(network.positions);
    const Position centre{(low.x + high.x) / 2, (low.y + high.y) / 2};
    const Position goal = rule == Roles::SinkRule::CENTRE ? centre : low;
    const std::vector<NodeIndex> parts = FindComponents(network, network.sources);
    std::vector<long> sizes(parts.size());
    for (NodeIndex part : parts)
    {
        ++sizes[part];
    }
    const auto rank = [&](NodeIndex node) {
        const double x = network.positions[node].x - goal.x;
        const double y = network.positions[node].y - goal.y;
        // Single precision, so that rounding does not decide between nodes that are equally near.
        return std::pair(-sizes[parts[node]], static_cast<float>(x * x + y * y));
    };
    NodeIndex best = 0;
    for (NodeIndex node = 1; node < parts.size(); ++node)
    {
        best = rank(node) < rank(best) ? node : best;
    }
    return best;
}

std::vector<NodeIndex>
ChooseSources(const Network& network, const Roles& roles)
{
    const auto neighbours = ListNeighbours(network.names.size(), network.links);
    std::vector<NodeIndex> hops(neighbours.size(), NO_NODE);
    std::vector<size_t> waysIn(neighbours.size()); // Relays that are one hop nearer to the sink.
    std::vector<NodeIndex> order = ListSinks(network);
    for (NodeIndex sink : order)
    {
        hops[sink] = 0;
    }
    for (size_t i = 0; i < order.size(); ++i)
    {
        for (NodeIndex next : neighbours[order[i]])
        {
            if (hops[next] == NO_NODE)
            {
                hops[next] = hops[order[i]] + 1;
                order.push_back(next);
            }
            waysIn[next] += hops[next] == hops[order[i]] + 1 ? 1 : 0;
        }
    }
    std::reverse(order.begin(), order.end());
    std::mt19937_64 random(~roles.seed); // Not the stream that placed a field's nodes.
    for (size_t i = order.size(); i > 1 && roles.sourceRule == Roles::SourceRule::RANDOM; --i)
    {
        std::swap(order[i - 1], order[random() % i]);
    }
    const std::vector<NodeIndex> mainsHops = FindMainsHops(network);
    const std::vector<NodeIndex> mains = ListMains(network);
    std::vector<NodeIndex> sources;
    for (size_t i = 0; i < order.size() && sources.size() < roles.sourceCount; ++i)
    {
        const NodeIndex node = order[i];
        const auto dependsOnIt = [&](NodeIndex n) {
            return hops[n] > hops[node] && waysIn[n] == 1;
        };
        if (mainsHops[node] == NO_HOP && !std::binary_search(mains.begin(), mains.end(), node) &&
            std::none_of(neighbours[node].begin(), neighbours[node].end(), dependsOnIt))
        {
            sources.push_back(node);
            for (NodeIndex next : neighbours[node])
            {
                waysIn[next] -= hops[next] > hops[node] ? 1 : 0;
            }
        }
    }
    Require(sources.size() == roles.sourceCount,
            "found places for " + std::to_string(sources.size()) + " of the " +
                Count(roles.sourceCount, "source") + " among the " + Count(order.size(), "node") +
                " that reach the sink; ask for fewer, or change the range");
    std::sort(sources.begin(), sources.end());
    return sources;
}

std::vector<NodeIndex>
ChooseSensing(const Network& network, const std::vector<std::string>& names)
{
    const std::vector<NodeIndex> parts = FindComponents(network, network.sources);
    const auto isCutOff = [&](NodeIndex tag) { return parts[tag] != parts[network.sink]; };
    if (names == std::vector<std::string>{"all"} &&
        std::count(network.names.begin(), network.names.end(), "all") == 0)
    {
        std::vector<NodeIndex> tags = ListRelays(network);
        tags.erase(std::remove_if(tags.begin(), tags.end(), isCutOff), tags.end());
        return tags;
    }
    std::vector<NodeIndex> tags = FindNodes(network, names, "sensing tag");
    for (NodeIndex tag : tags)
    {
        Require(!isCutOff(tag) ||
                    std::count(network.sources.begin(), network.sources.end(), tag) > 0,
                "the sensing tag " + Quote(network.names[tag]) +
                    " has no path of relays to the sink " + Quote(network.names[network.sink]));
    }
    return tags;
}

void
CheckSourcesReachSink(const Network& network)
{
    const std::vector<NodeIndex> parts = FindComponents(network, network.sources);
    std::vector<bool> served(parts.size());
    for (const Link& link : network.links)
    {
        served[link.a] = served[link.a] || parts[link.b] == parts[network.sink];
        served[link.b] = served[link.b] || parts[link.a] == parts[network.sink];
    }
    for (NodeIndex source : network.sources)
    {
        if (!served[source])
        {
            const std::vector<NodeIndex> whole = FindComponents(network, {});
            throw InputError("the source " + Quote(network.names[source]) +
                             " has no path to the sink " + Quote(network.names[network.sink]) +
                             (whole[source] == whole[network.sink]
                                  ? " but through other sources, which do not relay"
                                  : ""));
        }
    }
}

} // namespace

Network
MakeGrid(size_t rows, size_t columns, double spacingM, double rangeM)
{
    CheckNodeCount(static_cast<double>(rows) * static_cast<double>(columns));
    std::vector<Position> positions;
    for (size_t row = 0; row < rows; ++row)
    {
        for (size_t column = 0; column < columns; ++column)
        {
            positions.push_back(
                {static_cast<double>(column) * spacingM, static_cast<double>(row) * spacingM});
        }
    }
    return LinkPositions(std::move(positions), rangeM);
}

Network
MakeRandomField(size_t nodes, double widthM, double heightM, double rangeM, uint64_t seed)
{
    CheckNodeCount(static_cast<double>(nodes));
    std::mt19937_64 random(seed);
    const auto uniform = [&] { return std::ldexp(static_cast<double>(random() >> 11), -53); };
    std::vector<Position> positions(nodes);
    for (Position& position : positions)
    {
        position.x = uniform() * widthM;
        position.y = uniform() * heightM;
    }
    return LinkPositions(std::move(positions), rangeM);
}

void
AssignRoles(Network& network, const Roles& roles, const std::string& optionPrefix)
{
    Require(roles.sink.empty() || roles.sinks.empty(),
            "give " + optionPrefix + "sink or " + optionPrefix + "sinks, and not both");
    const std::vector<std::string> sinks =
        roles.sink.empty() ? roles.sinks : std::vector{roles.sink};
    Require(!sinks.empty() || roles.sinkRule,
            "there is no sink; name it with " + optionPrefix + "sink");
    Require(!roles.sources.empty() || roles.sourceCount > 0 || !roles.sensing.empty(),
            "there are no sources; name them with " + optionPrefix + "sources or " + optionPrefix +
                "sensing");
    Require(!sinks.empty() || !network.positions.empty(),
            "the nodes have no positions to choose the sink by; name it with " + optionPrefix +
                "sink");
    network.sensing.clear();
    network.sources = FindNodes(network, roles.sources, "source");
    network.mains = FindNodes(network, roles.mains, "mains relay");
    network.moreSinks = FindNodes(network, sinks, "sink");
    network.sink = sinks.empty() ? ChooseSink(network, *roles.sinkRule) : network.moreSinks[0];
    network.moreSinks.erase(network.moreSinks.begin(),
                            network.moreSinks.begin() + (sinks.empty() ? 0 : 1));
    CheckBackbone(network);
    if (std::count(network.sources.begin(), network.sources.end(), network.sink) > 0)
    {
        throw InputError(Quote(network.names[network.sink]) + " is both the sink and a source");
    }
    if (network.sources.empty())
    {
        network.sources = ChooseSources(network, roles);
    }
    CheckSourcesReachSink(network);
    if (!roles.sensing.empty())
    {
        AddSensing(network, ChooseSensing(network, roles.sensing));
        Require(!network.sources.empty(),
                "no relay has a path to the sink " + Quote(network.names[network.sink]));
    }
}

} // namespace ns3::hdr
