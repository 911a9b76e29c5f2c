// SPDX-License-Identifier: GPL-2.0-only
#include "router.h"

#include <algorithm>
#include <map>
#include <queue>
#include <utility>

namespace ns3::hdr::planner
{
namespace
{

/// Arcs times sources, above which a full search for each source would take too long.
constexpr size_t LARGE_GRAPH = 4'000'000;
/// The weight of the remaining hops. Above 1, the search keeps to its way; just above, ties do.
constexpr double HASTY_PULL = 2;
constexpr double CAREFUL_PULL = 1 + 1e-6;
/// A hasty search gives up after this many places, and as many more for each hop to the sink.
constexpr size_t PATIENCE = 500;
constexpr size_t PATIENCE_PER_HOP = 4;

constexpr double SETTLED = -1;

/// Two routes from the arcs of both walks, of which opposite ones cancel.
RoutePair
Combine(const Route& first, const Route& second)
{
    std::multimap<Vertex, Vertex> arcs;
    for (size_t i = 0; i + 1 < first.size(); ++i)
    {
        arcs.emplace(first[i], first[i + 1]);
    }
    for (size_t i = 0; i + 1 < second.size(); ++i)
    {
        const auto opposite = arcs.lower_bound(second[i + 1]);
        if (opposite != arcs.end() && opposite->first == second[i + 1] &&
            opposite->second == second[i])
        {
            arcs.erase(opposite);
        }
        else
        {
            arcs.emplace(second[i], second[i + 1]);
        }
    }
    RoutePair pair;
    for (Route& route : pair)
    {
        route = {first.front()};
        while (route.back() != SINK)
        {
            const Vertex next = arcs.extract(arcs.lower_bound(route.back())).mapped();
            route.erase(std::find(route.begin(), route.end(), next), route.end()); // Any loop.
            route.push_back(next);
        }
    }
    return pair;
}

} // namespace

Router::Router(const Graph& graph, StepCounter& counter, bool mayGiveUp)
    : m_graph(graph),
      m_counter(counter),
      m_hasty(graph.ArcCount() * graph.SourceCount() > LARGE_GRAPH),
      m_mayGiveUp(m_hasty && mayGiveUp),
      m_visits(2 * graph.Size()),
      m_twinIndex(graph.Size())
{
}

RoutePair
Router::FindPair(size_t source, const Toll& toll, const Toll& sharedToll)
{
    const Route first = Find(source, toll);
    const Route second = first.empty() ? first : FindTwin(source, first, toll, sharedToll, true);
    return second.empty() ? RoutePair{} : Combine(first, second);
}

Route
Router::FindTwin(size_t source,
                 const Route& twin,
                 const Toll& toll,
                 const Toll& sharedToll,
                 bool mayUndo)
{
    const auto size = static_cast<Place>(m_graph.Size()); // An entry is its vertex plus this.
    std::vector<double> sharingCost(twin.size(), HEAVY);
    for (size_t i = 1; i + 1 < twin.size(); ++i)
    {
        m_twinIndex[twin[i]] = static_cast<uint32_t>(i);
    }
    for (Vertex v : twin.empty() ? Route{} : m_graph.Unavoidable(source))
    {
        sharingCost[m_twinIndex[v]] = 0;
    }

    ++m_search;
    using Ranked = std::pair<double, Place>;
    std::priority_queue<Ranked, std::vector<Ranked>, std::greater<>> queue;
    const double pull = m_hasty ? HASTY_PULL : CAREFUL_PULL;
    const auto isOpen = [&](Place place) {
        return m_visits[place].search != m_search || m_visits[place].cost != SETTLED;
    };
    const auto offer = [&](Place from, Place to, double cost) {
        if (cost < (m_visits[to].search == m_search ? m_visits[to].cost : UNLIMITED))
        {
            m_visits[to] = {m_search, from, cost};
            queue.emplace(cost + pull * m_graph.Hops(to < size ? to : to - size), to);
        }
    };
    const Vertex start = SourceVertex(source);
    size_t patience = m_persistence * (PATIENCE + PATIENCE_PER_HOP * m_graph.Hops(start));
    offer(start, start, 0);
    while (!queue.empty() && queue.top().second != SINK && (patience > 0 || !m_mayGiveUp))
    {
        const Place place = queue.top().second;
        queue.pop();
        if (!isOpen(place))
        {
            continue;
        }
        --patience;
        const double cost = std::exchange(m_visits[place].cost, SETTLED);
        if (place >= size)
        {
            const uint32_t i = m_twinIndex[place - size];
            offer(place, twin[i], cost + 1 + sharingCost[i] + sharedToll(twin[i]));
            offer(place, twin[i - 1], mayUndo ? cost : UNLIMITED);
            continue;
        }
        if (mayUndo && m_twinIndex[place] != 0)
        {
            offer(place, place + size, cost);
        }
        m_counter.Spend(4 + 2 * m_graph.Next(place).size());
        for (Vertex next : m_graph.Next(place))
        {
            if (m_twinIndex[next] != 0)
            {
                offer(place, next + size, cost);
            }
            else if (isOpen(next))
            {
                offer(place, next, cost + 1 + (next == SINK ? 0 : toll(next)));
            }
        }
    }
    for (Vertex v : twin)
    {
        m_twinIndex[v] = 0;
    }
    return m_visits[SINK].search == m_search ? TraceBack(start) : Route{};
}

Route
Router::TraceBack(Place start) const
{
    Route route{SINK};
    for (Place place = SINK; place != start;)
    {
        place = m_visits[place].from;
        const auto v = static_cast<Vertex>(place % m_graph.Size());
        if (v != route.back())
        {
            route.push_back(v);
        }
    }
    std::reverse(route.begin(), route.end());
    return route;
}

RouteTree
FindCheapest(const Graph& graph, const std::vector<double>& costs, StepCounter& counter)
{
    counter.Spend(graph.ArcCount() + 10 * graph.Size());
    std::vector<double> sums(graph.Size());
    const auto label = [&](Vertex next, Vertex v) { return sums[v] = sums[next] + costs[v]; };
    return SearchBestFirst(graph.Backwards(), SINK, label).parents;
}

double
PriceOf(const Route& route, const std::vector<double>& prices)
{
    double sum = 0;
    for (Vertex v : RelaysOf(route))
    {
        sum += prices[v];
    }
    return sum;
}

} // namespace ns3::hdr::planner
