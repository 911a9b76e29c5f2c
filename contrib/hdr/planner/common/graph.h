// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_GRAPH_H
#define HDR_PLANNER_GRAPH_H

#include "digraph.h"

#include "ns3/hdr-plan.h"

#include <numeric>

namespace ns3::hdr::planner
{

/// In the planner's own numbering, the sink comes first, then the sources, then the relays.
constexpr Vertex SINK = 0;
constexpr double UNLIMITED = std::numeric_limits<double>::infinity();

/// Flows that differ by less than this are equal. The widest path has a capacity of about 1.
constexpr double TOLERANCE = 1e-8;

using RoutePair = std::array<Route, 2>;
using Routing = std::vector<RoutePair>;           ///< Of vertices, for each source.
using Flows = std::vector<std::array<double, 2>>; ///< On each route of a Routing.
using RouteTree = std::vector<Vertex>;            ///< Each vertex's next hop.
using Rates = std::vector<double>;                ///< Of each source.

/// Routes, and flows on them that overload no relay.
struct Solution
{
    Routing routing;
    Flows flows;
};

constexpr Vertex
SourceVertex(size_t source)
{
    return static_cast<Vertex>(source + 1);
}

constexpr size_t
SourceOf(Vertex v)
{
    return v - 1;
}

/// In a search that splits each relay in two, the place at which routes enter it.
constexpr uint32_t
Entry(Vertex v)
{
    return 2 * v;
}

constexpr uint32_t
Exit(Vertex v)
{
    return 2 * v + 1;
}

/// A route without its ends.
inline Span
RelaysOf(const Route& route)
{
    return {route.begin() + 1, route.end() - 1};
}

/// The hops that a packet has reason to take. None enters a source, and a gate, which is a relay
/// next to the sink, leads only to the sink. Between other relays, arcs come in opposite pairs.
class Graph
{
  public:
    /// There is a capacity for each vertex, of which only the relays' count.
    Graph(size_t sourceCount,
          size_t pathCount,
          std::vector<double> capacities,
          const std::vector<VertexPair>& arcs);

    size_t Size() const
    {
        return m_capacities.size();
    }

    size_t SourceCount() const
    {
        return m_sourceCount;
    }

    /// How many different routes a source may have: 1 or 2.
    size_t PathCount() const
    {
        return m_pathCount;
    }

    size_t ArcCount() const
    {
        return num_edges(m_next);
    }

    bool IsRelay(Vertex v) const
    {
        return v > m_sourceCount;
    }

    bool IsGate(Vertex v) const
    {
        return m_hops[v] == 1;
    }

    double Capacity(Vertex v) const
    {
        return m_capacities[v];
    }

    const Digraph& Forwards() const
    {
        return m_next;
    }

    const Digraph& Backwards() const
    {
        return m_previous;
    }

    /// The heads of the arcs that leave v, in increasing order.
    Span Next(Vertex v) const
    {
        return Heads(m_next, v);
    }

    /// The tails of the arcs that enter v, in increasing order.
    Span Previous(Vertex v) const
    {
        return Heads(m_previous, v);
    }

    /// The fewest hops to the sink, or NO_VERTEX.
    uint32_t Hops(Vertex v) const
    {
        return m_hops[v];
    }

    /// Each vertex's first next hop on a path of the fewest hops.
    const RouteTree& ShortestTree() const
    {
        return m_nearer;
    }

    /// The relays that every path of the source crosses, from the source on.
    std::vector<Vertex> Unavoidable(size_t source) const;

  private:
    void FindDominators();

    size_t m_sourceCount;
    size_t m_pathCount;
    std::vector<double> m_capacities;
    Digraph m_previous;
    Digraph m_next;
    std::vector<uint32_t> m_hops;
    RouteTree m_nearer;
    std::vector<Vertex> m_dominator; ///< The first vertex after v that all its paths cross.
};

/// The route from each vertex to its `next`, up to one that is its own next.
Route Follow(const std::vector<Vertex>& next, Vertex from);

/// For each of `size` vertices, whether it is among these.
std::vector<bool> Mark(size_t size, const std::vector<Vertex>& vertices);

/// What each vertex carries; 0 for the sink and the sources.
std::vector<double> Loads(const Graph& graph, const Routing& routing, const Flows& flows);

/// Whether no relay is overloaded.
bool Fits(const Graph& graph, const Routing& routing, const Flows& flows);

/// Gives each source, whose two routes must be the same, an equal share of its gate.
Solution ShareGates(const Graph& graph, Routing routing);

/// The relays of the first route, in order, that the second crosses or, if not `shared`, avoids.
std::vector<Vertex> SharedRelays(const Route& first, const Route& second, bool shared = true);

Rates RatesOf(const Flows& flows);

double Total(const Rates& rates);

/// The least rate over the greatest, and 1 if nothing flows.
double Fairness(const Rates& rates);

} // namespace ns3::hdr::planner

#endif
