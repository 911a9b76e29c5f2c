// SPDX-License-Identifier: GPL-2.0-only
#include "first-routes.h"

#include <algorithm>
#include <queue>
#include <set>
#include <tuple>

namespace ns3::hdr::planner
{
namespace
{

/// Disjoint paths from sources to the sink, changed along residual paths as a unit flow is.
class Trunks
{
  public:
    Trunks(const Graph& graph, StepCounter& counter)
        : m_graph(graph),
          m_counter(counter),
          m_before(graph.Size(), NO_VERTEX),
          m_closed(graph.Size()),
          m_seenIn(2 * graph.Size()),
          m_from(2 * graph.Size())
    {
    }

    bool Crosses(Vertex relay) const
    {
        return m_before[relay] != NO_VERTEX;
    }

    bool IsClosed(Vertex v) const
    {
        return m_closed[v];
    }

    /// No trunk that moves may enter a closed vertex.
    void SetClosed(Vertex v, bool closed)
    {
        m_closed[v] = closed;
    }

    /// Gives the source one more trunk, if it can. Other sources keep their numbers of trunks.
    bool Add(size_t source)
    {
        // What a failed search has seen still leads nowhere.
        m_search += m_lastAdded ? 1 : 0;
        m_lastAdded = Augment(Exit(SourceVertex(source)), Entry(SINK));
        return m_lastAdded;
    }

    /// Moves the trunks off the relay, if they can do without it.
    bool Vacate(Vertex relay)
    {
        ++m_search;
        return Augment(Entry(relay), Exit(relay));
    }

    std::vector<Route> Of(size_t source) const
    {
        std::vector<Route> routes;
        for (Vertex first : m_graph.Next(SourceVertex(source)))
        {
            if (m_before[first] == SourceVertex(source))
            {
                routes.push_back({SourceVertex(source), first});
                while (routes.back().back() != SINK)
                {
                    routes.back().push_back(After(routes.back().back()));
                }
            }
        }
        return routes;
    }

    /// The next vertex of the trunk that crosses the relay.
    Vertex After(Vertex relay) const
    {
        const Span next = m_graph.Next(relay);
        return *std::find_if(next.begin(), next.end(), [&](Vertex v) {
            return v == SINK || m_before[v] == relay;
        });
    }

  private:
    using Place = uint32_t;

    /// Not one of Boost's searches: it counts steps, and its arcs are those of the trunks so far.
    bool Augment(Place start, Place goal)
    {
        const double pull = goal == Entry(SINK) ? 3 : 0;
        std::priority_queue<std::tuple<double, double, Place>> queue; // The negated costs.
        const auto offer = [&](Place from, Place to, double cost) {
            if (m_seenIn[to] != m_search && !m_closed[to / 2])
            {
                m_seenIn[to] = m_search;
                m_from[to] = from;
                cost += 1 + m_counter.Draw();
                queue.emplace(-cost - pull * m_graph.Hops(to / 2), -cost, to);
            }
        };
        offer(start, start, 0);
        while (!queue.empty() && m_seenIn[goal] != m_search)
        {
            const double cost = -std::get<1>(queue.top());
            const Place place = std::get<2>(queue.top());
            const Vertex v = place / 2;
            queue.pop();
            m_counter.Spend(10 + m_graph.Next(v).size());
            if (place == Entry(v))
            {
                offer(place, Exit(Crosses(v) ? m_before[v] : v), cost);
                continue;
            }
            if (Crosses(v))
            {
                offer(place, Entry(v), cost);
            }
            for (Vertex next : m_graph.Next(v))
            {
                offer(place, Entry(next), cost);
            }
        }
        if (m_seenIn[goal] != m_search)
        {
            return false;
        }
        // Each entry on the way has a new predecessor, or none if it was reached from its exit.
        m_before[start / 2] = NO_VERTEX;
        for (Place place = m_from[goal]; place != start; place = m_from[place])
        {
            if (const Vertex v = place / 2; place == Entry(v))
            {
                m_before[v] = m_from[place] == Exit(v) ? NO_VERTEX : m_from[place] / 2;
            }
        }
        return true;
    }

    const Graph& m_graph;
    StepCounter& m_counter;
    std::vector<Vertex> m_before; ///< Of each relay on a trunk.
    std::vector<bool> m_closed;
    std::vector<uint32_t> m_seenIn; ///< The last search that saw each place.
    std::vector<Place> m_from;
    uint32_t m_search = 0;
    bool m_lastAdded = true;
};

class Forest
{
  public:
    Forest(const Relaxation& relaxation, StepCounter& counter)
        : m_graph(relaxation.core.graph),
          m_counter(counter),
          m_trunks(m_graph, counter),
          m_routing(m_graph.SourceCount()),
          m_waiting(m_graph.Size()),
          m_next(m_graph.Size(), NO_VERTEX)
    {
        m_next[SINK] = SINK;
        for (const Level& level : relaxation.levels)
        {
            LayTrunks(level);
        }
    }

    Routing Grow()
    {
        std::set<std::pair<size_t, size_t>> growing; // A tree's number of sources, and its index.
        std::vector<std::vector<Vertex>> trees;
        for (size_t source : m_roots)
        {
            growing.emplace(1, trees.size());
            const std::vector<Route> trunks = m_trunks.Of(source);
            Fix(source, {trunks[0], trunks[1]}, trees.emplace_back());
        }
        while (!growing.empty())
        {
            const auto [size, tree] = growing.extract(growing.begin()).value();
            if (Attach(trees[tree]))
            {
                growing.emplace(size + 1, tree);
            }
        }
        RouteTheRest();
        return m_routing;
    }

  private:
    void LayTrunks(Level level)
    {
        for (bool second : {false, true})
        {
            m_counter.Shuffle(level.sources);
            for (size_t source : level.sources)
            {
                if (level.flow > 0 && m_trunks.Add(source))
                {
                    --level.flow;
                    if (second)
                    {
                        m_roots.push_back(source);
                    }
                }
            }
            for (size_t source : level.flow > 0 ? level.sources : std::vector<size_t>{})
            {
                m_waiting[SourceVertex(source)] = true;
            }
        }
    }

    /// Makes the routes final, and part of the tree.
    void Fix(size_t source, const RoutePair& pair, std::vector<Vertex>& tree)
    {
        m_routing[source] = pair;
        m_waiting[SourceVertex(source)] = false;
        for (const Route& route : pair)
        {
            for (size_t i = 1; i + 1 < route.size() && !m_trunks.IsClosed(route[i]); ++i)
            {
                m_next[route[i]] = route[i + 1];
                m_trunks.SetClosed(route[i], true);
                tree.push_back(route[i]);
            }
        }
    }

    /// Gives a waiting source a second route, which ends in the tree and meets no trunk.
    ///
    /// A region spreads back from the tree over free relays. If trunks wall it in, they are moved
    /// off one relay of the wall. While each waiting source has a residual path to the tree, that
    /// is possible: if a relay of the wall is needed, its trunk's source has a residual path out
    /// through another that lies behind a strictly smaller cut, and cuts cannot shrink for ever.
    /// This search counts steps and goes on after each such move, which Boost's cannot.
    bool Attach(std::vector<Vertex>& tree)
    {
        m_counter.Shuffle(tree);
        std::vector<Vertex> region = tree;
        std::vector<Vertex> wall;
        Vertex found = NO_VERTEX;
        for (size_t i = 0; found == NO_VERTEX && (i < region.size() || Breach(wall, region)); ++i)
        {
            m_counter.Spend(m_graph.Previous(region[i]).size());
            for (Vertex v : m_graph.Previous(region[i]))
            {
                if (m_waiting[v] && (found == NO_VERTEX || m_counter.DrawBelow(2) == 0))
                {
                    found = v;
                    m_next[v] = region[i];
                }
                else if (m_graph.IsRelay(v) && m_next[v] == NO_VERTEX)
                {
                    m_next[v] = region[i];
                    m_trunks.SetClosed(v, !m_trunks.Crosses(v));
                    (m_trunks.Crosses(v) ? wall : region).push_back(v);
                }
            }
        }
        const Route second = found == NO_VERTEX ? Route{} : Follow(m_next, found);
        wall.insert(wall.end(), region.begin() + static_cast<ptrdiff_t>(tree.size()), region.end());
        for (Vertex v : wall)
        {
            m_next[v] = NO_VERTEX;
            m_trunks.SetClosed(v, false);
        }
        if (found != NO_VERTEX)
        {
            Fix(SourceOf(found), {m_trunks.Of(SourceOf(found))[0], second}, tree);
        }
        return found != NO_VERTEX;
    }

    /// Moves one relay from the wall to the region.
    bool Breach(std::vector<Vertex>& wall, std::vector<Vertex>& region)
    {
        m_counter.Shuffle(wall);
        const auto relay = std::find_if(wall.begin(), wall.end(), [&](Vertex v) {
            return !m_trunks.Crosses(v) || m_trunks.Vacate(v);
        });
        if (relay == wall.end())
        {
            return false;
        }
        m_trunks.SetClosed(*relay, true);
        region.push_back(*relay);
        wall.erase(relay);
        return true;
    }

    /// A source outside the trees keeps its trunk, or joins the nearest route.
    void RouteTheRest()
    {
        std::vector<Vertex> fixed;
        for (size_t source = 0; source < m_routing.size(); ++source)
        {
            if (const auto trunks = m_trunks.Of(source);
                m_routing[source][0].empty() && !trunks.empty())
            {
                Fix(source, {trunks[0], trunks[0]}, fixed);
            }
        }
        std::vector<Vertex> closed;
        for (Vertex v = 0; v < m_graph.Size(); ++v)
        {
            if (m_trunks.IsClosed(v))
            {
                closed.push_back(v);
            }
        }
        m_counter.Shuffle(closed);
        RouteTree next = SearchBreadthFirst(m_graph.Backwards(), closed).parents;
        std::for_each(closed.begin(), closed.end(), [&](Vertex v) { next[v] = m_next[v]; });
        next[SINK] = SINK;
        m_counter.Spend(m_graph.ArcCount());
        for (size_t source = 0; source < m_routing.size(); ++source)
        {
            if (m_routing[source][0].empty())
            {
                m_routing[source].fill(Follow(next, SourceVertex(source)));
            }
        }
    }

    const Graph& m_graph;
    StepCounter& m_counter;
    Trunks m_trunks;
    Routing m_routing;
    std::vector<size_t> m_roots;
    std::vector<bool> m_waiting; ///< For each vertex: a source with one trunk that is due more.
    std::vector<Vertex> m_next;  ///< Towards the sink, in the trees and in the current region.
};

} // namespace

Routing
GrowForest(const Relaxation& relaxation, StepCounter& counter)
{
    return Forest(relaxation, counter).Grow();
}

} // namespace ns3::hdr::planner
