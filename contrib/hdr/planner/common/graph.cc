// SPDX-License-Identifier: GPL-2.0-only
#include "graph.h"

#include <algorithm>

namespace ns3::hdr::planner
{

namespace
{

/// Each of the new lists is in increasing order.
Lists
Transpose(const Lists& lists)
{
    const auto size = static_cast<Vertex>(lists.starts.size() - 1);
    return Lists(size, [&](auto add) {
        for (Vertex u = size; u-- > 0;)
        {
            std::for_each(lists.Of(u).begin(), lists.Of(u).end(), [&](Vertex v) { add(v, u); });
        }
    });
}

} // namespace

Graph::Graph(size_t sourceCount,
             size_t pathCount,
             std::vector<double> capacities,
             const std::vector<Arc>& arcs)
    : m_sourceCount(sourceCount),
      m_pathCount(pathCount),
      m_capacities(std::move(capacities)),
      m_previous(Transpose(Lists(Size(),
                                 [&](auto add) {
                                     std::for_each(arcs.begin(), arcs.end(), [&](Arc arc) {
                                         add(arc.first, arc.second);
                                     });
                                 }))),
      m_next(Transpose(m_previous))
{
    CountHops();
    FindDominators();
}

void
Graph::CountHops()
{
    m_hops.assign(Size(), NO_VERTEX);
    m_hops[SINK] = 0;
    std::vector<Vertex> queue{SINK};
    for (size_t i = 0; i < queue.size(); ++i)
    {
        for (Vertex v : Previous(queue[i]))
        {
            if (m_hops[v] == NO_VERTEX)
            {
                m_hops[v] = m_hops[queue[i]] + 1;
                queue.push_back(v);
            }
        }
    }
}

// Among the relays, dominators are the cut vertices of the undirected graph, which low points
// give in one depth-first search. Boost's dominator tree recurses as deep as the graph is long.
void
Graph::FindDominators()
{
    std::vector<uint32_t> entry(Size(), NO_VERTEX);
    std::vector<uint32_t> low(Size());
    std::vector<Vertex> order{SINK};
    std::vector<std::pair<Vertex, Span>> stack{{SINK, Previous(SINK)}};
    m_dominator.assign(Size(), SINK);
    entry[SINK] = 0;
    while (!stack.empty())
    {
        const Vertex v = stack.back().first;
        Span& rest = stack.back().second;
        if (rest.empty())
        {
            stack.pop_back();
            low[m_dominator[v]] = std::min(low[m_dominator[v]], low[v]);
            continue;
        }
        const Vertex w = rest.front();
        rest.pop_front();
        if (entry[w] != NO_VERTEX)
        {
            low[v] = std::min(low[v], entry[w]);
        }
        else if (IsRelay(w))
        {
            entry[w] = static_cast<uint32_t>(order.size());
            low[w] = IsGate(w) ? 0 : entry[w];
            m_dominator[w] = v; // The parent, until the loop below.
            order.push_back(w);
            stack.emplace_back(w, IsGate(w) ? Previous(w) : Next(w));
        }
    }
    for (Vertex v : order)
    {
        const Vertex parent = m_dominator[v];
        m_dominator[v] = low[v] >= entry[parent] ? parent : m_dominator[parent];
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

Route
Graph::ShortestRoute(Vertex from) const
{
    Route route{from};
    while (route.back() != SINK)
    {
        const Span next = Next(route.back());
        route.push_back(*std::min_element(next.begin(), next.end(), [&](Vertex a, Vertex b) {
            return Hops(a) < Hops(b);
        }));
    }
    return route;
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
    while (route.back() != SINK)
    {
        route.push_back(next[route.back()]);
    }
    return route;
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
