// SPDX-License-Identifier: GPL-2.0-only
#include "problem.h"

#include "../../base/mains.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::planner
{
namespace
{

/// The sink, the sources by name, then the relays breadth first from the sink with ties by name.
/// That order also keeps neighbours close in memory.
std::vector<NodeIndex>
OrderNodes(const Network& network, const std::vector<bool>& direct, const Digraph& neighbours)
{
    const auto byName = [&](NodeIndex a, NodeIndex b) {
        return network.names[a] < network.names[b];
    };
    std::vector<NodeIndex> relays = ListRelays(network);
    const std::vector<NodeIndex> mains = ListMains(network);
    relays.insert(relays.end(), mains.begin(), mains.end());
    std::stable_sort(relays.begin(), relays.end(), byName);
    std::vector<VertexPair> arcs;
    arcs.reserve(num_edges(neighbours));
    for (NodeIndex relay : relays)
    {
        for (NodeIndex from : Heads(neighbours, relay))
        {
            arcs.emplace_back(from, relay);
        }
    }
    auto order = SearchBreadthFirst(MakeDigraph(network.names.size(), arcs), {network.sink}).order;
    std::vector<NodeIndex> sources;
    for (size_t i = 0; i < direct.size(); ++i)
    {
        sources.insert(sources.end(), direct[i] ? 0 : 1, network.sources[i]);
    }
    std::stable_sort(sources.begin(), sources.end(), byName);
    order.insert(order.begin() + 1, sources.begin(), sources.end());
    return order;
}

Route
Renumber(Route route, const std::vector<uint32_t>& numbers)
{
    std::transform(route.begin(), route.end(), route.begin(), [&](auto i) { return numbers[i]; });
    return route;
}

void
CheckCapacities(const Network& network, const std::vector<double>& capacities)
{
    Require(capacities.empty() || capacities.size() == network.names.size(),
            "there are " + std::to_string(capacities.size()) + " capacities for " +
                std::to_string(network.names.size()) + " nodes");
    for (size_t node = 0; node < capacities.size(); ++node)
    {
        if (!std::isfinite(capacities[node]) || capacities[node] < 0)
        {
            throw InputError("the capacity of '" + network.names[node] +
                             "' is negative or not finite");
        }
    }
}

} // namespace

std::vector<NodeIndex>
Problem::ToNodes(std::vector<Vertex> vertices) const
{
    return Renumber(std::move(vertices), nodeOf);
}

Routing
Problem::ToRouting(const std::vector<RoutePair>& routes) const
{
    Routing routing(graph.SourceCount());
    for (const auto& [first, second] : routes)
    {
        if (const Vertex source = vertexOf[first.front()]; source != NO_VERTEX)
        {
            routing[SourceOf(source)] = {Renumber(first, vertexOf), Renumber(second, vertexOf)};
        }
    }
    return routing;
}

Digraph
LinkBothWays(const Network& network)
{
    std::vector<VertexPair> arcs;
    arcs.reserve(2 * network.links.size());
    for (const Link& link : network.links)
    {
        arcs.emplace_back(link.a, link.b);
        arcs.emplace_back(link.b, link.a);
    }
    return MakeDigraph(network.names.size(), arcs);
}

void
CheckNetwork(const Network& network)
{
    const auto checkIndex = [&](NodeIndex node) {
        if (node >= network.names.size())
        {
            throw InputError("the network has no node with the index " + std::to_string(node));
        }
    };
    checkIndex(network.sink);
    for (const Link& link : network.links)
    {
        checkIndex(std::max(link.a, link.b));
    }
    const auto areChances = [](const DeliveryRatios& ratios) {
        return ratios.aToB >= 0 && ratios.aToB <= 1 && ratios.bToA >= 0 && ratios.bToA <= 1;
    };
    Require(network.ratios.empty() ||
                (network.ratios.size() == network.links.size() &&
                 std::all_of(network.ratios.begin(), network.ratios.end(), areChances)),
            "the network needs two delivery ratios from 0 to 1 for each link, or none at all");
    CheckBackbone(network);
    Require(!network.sources.empty(), "the network has no source");
    std::vector<bool> isSource(network.names.size());
    for (NodeIndex source : network.sources)
    {
        checkIndex(source);
        if (source == network.sink || isSource[source])
        {
            throw InputError("source '" + network.names[source] +
                             (isSource[source] ? "' is given twice" : "' is also the sink"));
        }
        isSource[source] = true;
    }
    for (NodeIndex tag : network.sensing)
    {
        checkIndex(tag);
        Require(isSource[tag],
                "the sensing tag '" + network.names[tag] + "' is not among the sources");
    }
}

Problem
MakeProblem(const Network& network, Strategy strategy, const std::vector<double>& capacities)
{
    CheckNetwork(network);
    const std::vector<NodeIndex> hops = FindMainsHops(network);
    std::vector<bool> direct;
    for (NodeIndex source : network.sources)
    {
        direct.push_back(hops[source] != NO_HOP);
    }
    return MakeProblem(network, direct, strategy == Strategy::SINGLE ? 1 : 2, capacities);
}

Problem
MakeProblem(const Network& network,
            const std::vector<bool>& direct,
            size_t pathCount,
            const std::vector<double>& capacities)
{
    CheckCapacities(network, capacities);
    const Digraph neighbours = LinkBothWays(network);
    std::vector<NodeIndex> nodeOf = OrderNodes(network, direct, neighbours);
    std::vector<Vertex> vertexOf(network.names.size(), NO_VERTEX);
    for (Vertex v = 0; v < nodeOf.size(); ++v)
    {
        vertexOf[nodeOf[v]] = v;
    }

    const auto sourceCount = static_cast<size_t>(std::count(direct.begin(), direct.end(), false));
    std::vector<VertexPair> arcs;
    arcs.reserve(num_edges(neighbours));
    for (Vertex v = 1; v < nodeOf.size(); ++v)
    {
        const Span nodes = Heads(neighbours, nodeOf[v]);
        if (v > sourceCount && std::count(nodes.begin(), nodes.end(), network.sink) > 0)
        {
            arcs.emplace_back(v, SINK);
            continue;
        }
        for (NodeIndex node : nodes)
        {
            if (vertexOf[node] != NO_VERTEX && vertexOf[node] > sourceCount)
            {
                arcs.emplace_back(v, vertexOf[node]);
            }
        }
        if (arcs.empty() || arcs.back().first != v)
        {
            throw InputError("source '" + network.names[nodeOf[v]] + "' has no path to the sink '" +
                             network.names[network.sink] + "' (sources do not relay)");
        }
    }

    std::vector<double> scaled(nodeOf.size(), 1);
    double unit = 1;
    if (!capacities.empty() && sourceCount > 0)
    {
        std::transform(nodeOf.begin(), nodeOf.end(), scaled.begin(), [&](NodeIndex node) {
            return capacities[node];
        });
        const std::vector<double> widest = WidestPaths(Graph(sourceCount, pathCount, scaled, arcs));
        unit = *std::max_element(&widest[1], &widest[sourceCount] + 1);
        Require(unit > 0, "every path to the sink crosses a relay whose capacity is 0");
        // No relay can carry more than all paths together, and solvers suffer from huge numbers.
        for (double& capacity : scaled)
        {
            capacity = std::min(capacity / unit, 2.0 * static_cast<double>(sourceCount));
        }
    }
    const bool uniform =
        std::all_of(&scaled[sourceCount] + 1, &scaled.back() + 1, [](double c) { return c == 1; });
    return {network,
            capacities,
            Graph(sourceCount, pathCount, std::move(scaled), arcs),
            std::move(nodeOf),
            std::move(vertexOf),
            unit,
            uniform};
}

std::vector<double>
WidestPaths(const Graph& graph)
{
    std::vector<double> widths(graph.Size(), -1);
    widths[SINK] = UNLIMITED;
    SearchBestFirst(graph.Backwards(), SINK, [&](Vertex next, Vertex v) {
        widths[v] = std::min(widths[next], graph.IsRelay(v) ? graph.Capacity(v) : UNLIMITED);
        return -widths[v];
    });
    return widths;
}

} // namespace ns3::hdr::planner
