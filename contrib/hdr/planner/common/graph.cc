// SPDX-License-Identifier: GPL-2.0-only
#include "graph.h"

#include <algorithm>

namespace ns3::hdr::planner
{

Graph::Graph(size_t sourceCount,
             size_t pathCount,
             std::vector<double> capacities,
             const std::vector<VertexPair>& arcs)
    : m_sourceCount(sourceCount),
      m_pathCount(pathCount),
      m_capacities(std::move(capacities)),
      m_previous(Transpose(MakeDigraph(Size(), arcs))),
      m_next(Transpose(m_previous)),
      m_hops(Size(), NO_VERTEX)
{
    const SearchTree tree = SearchBreadthFirst(m_previous, {SINK});
    m_nearer = tree.parents;
    for (Vertex v : tree.order)
    {
        m_hops[v] = v == SINK ? 0 : m_hops[m_nearer[v]] + 1;
    }
    FindDominators();
}

// Among the relays, dominators are the cut vertices of the undirected graph, which the low points
// of a depth-first search give. Boost's dominator tree recurses as deep as the graph is long.
void
Graph::FindDominators()
{
    const auto [order, parents] = SearchDepthFirst(m_previous, SINK);
    std::vector<uint32_t> entry(Size(), NO_VERTEX);
    for (uint32_t i = 0; i < order.size(); ++i)
    {
        entry[order[i]] = i;
    }
    std::vector<uint32_t> low = entry;
    for (auto v = order.rbegin(); v != order.rend(); ++v)
    {
        for (Vertex w : IsRelay(*v) ? Next(*v) : Span{})
        {
            // A gate that the search found later is another way to the sink.
            low[*v] = std::min(low[*v], IsGate(w) && entry[w] > entry[*v] ? 0 : entry[w]);
        }
        low[parents[*v]] = std::min(low[parents[*v]], low[*v]);
    }
    m_dominator.assign(Size(), SINK);
    for (Vertex v : order)
    {
        m_dominator[v] = low[v] >= entry[parents[v]] ? parents[v] : m_dominator[parents[v]];
    }
    for (Vertex source = 1; source <= m_sourceCount; ++source)
    {
        Vertex shared = *Next(source).begin();
        for (Vertex v : Next(source))
        {
            while (v != shared)
            {
                Vertex& further = Hops(v) > Hops(shared) ? v : shared;
                further = m_dominator[further];
            }
        }
        m_dominator[source] = shared;
    }
}

std::vector<Vertex>
Graph::Unavoidable(size_t source) const
{
    std::vector<Vertex> relays;
    for (Vertex v = m_dominator[SourceVertex(source)]; v != SINK; v = m_dominator[v])
    {
        relays.push_back(v);
    }
    return relays;
}

Route
Follow(const std::vector<Vertex>& next, Vertex from)
{
    Route route{from};
    while (next[route.back()] != route.back())
    {
        route.push_back(next[route.back()]);
    }
    return route;
}

std::vector<bool>
Mark(size_t size, const std::vector<Vertex>& vertices)
{
    std::vector<bool> marked(size);
    std::for_each(vertices.begin(), vertices.end(), [&](Vertex v) { marked[v] = true; });
    return marked;
}

std::vector<double>
Loads(const Graph& graph, const Routing& routing, const Flows& flows)
{
    std::vector<double> loads(graph.Size());
    for (size_t source = 0; source < routing.size(); ++source)
    {
        for (size_t path : {0, 1})
        {
            for (Vertex v : RelaysOf(routing[source][path]))
            {
                loads[v] += flows[source][path];
            }
        }
    }
    return loads;
}

bool
Fits(const Graph& graph, const Routing& routing, const Flows& flows)
{
    const std::vector<double> loads = Loads(graph, routing, flows);
    for (Vertex v = 0; v < graph.Size(); ++v)
    {
        if (loads[v] > graph.Capacity(v) + TOLERANCE)
        {
            return false;
        }
    }
    return true;
}

Solution
ShareGates(const Graph& graph, Routing routing)
{
    std::vector<double> routesAt(graph.Size());
    for (const RoutePair& pair : routing)
    {
        routesAt[pair[0].end()[-2]] += 2;
    }
    Flows flows;
    for (const RoutePair& pair : routing)
    {
        flows.emplace_back().fill(1 / routesAt[pair[0].end()[-2]]);
    }
    return {std::move(routing), std::move(flows)};
}

std::vector<Vertex>
SharedRelays(const Route& first, const Route& second, bool shared)
{
    Route sorted = second;
    std::sort(sorted.begin(), sorted.end());
    std::vector<Vertex> relays;
    for (size_t i = 1; i + 1 < first.size(); ++i)
    {
        if (std::binary_search(sorted.begin(), sorted.end(), first[i]) == shared)
        {
            relays.push_back(first[i]);
        }
    }
    return relays;
}

Rates
RatesOf(const Flows& flows)
{
    Rates rates;
    for (const auto& [first, second] : flows)
    {
        rates.push_back(first + second);
    }
    return rates;
}

double
Total(const Rates& rates)
{
    return std::accumulate(rates.begin(), rates.end(), 0.0);
}

double
Fairness(const Rates& rates)
{
    const auto [least, greatest] = std::minmax_element(rates.begin(), rates.end());
    return rates.empty() || *greatest <= 0 ? 1 : *least / *greatest;
}

} // namespace ns3::hdr::planner
