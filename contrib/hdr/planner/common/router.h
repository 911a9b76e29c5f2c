// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_ROUTER_H
#define HDR_PLANNER_ROUTER_H

#include "graph.h"
#include "step-counter.h"

#include <functional>

namespace ns3::hdr::planner
{

/// Finds cheap routes by A*, guided by the hops to the sink. A route costs its hops and its tolls.
/// In a large graph it is hasty: it accepts a few more hops, and gives up on a long search.
/// Boost's A* cannot do that, nor count steps, and it would clear every vertex for each search.
class Router
{
  public:
    /// What crossing a relay costs besides the hop. UNLIMITED closes the relay.
    using Toll = std::function<double(Vertex)>;

    /// A toll that outweighs any detour.
    static constexpr double HEAVY = 1e7;

    /// Unless it may give up, it finds a route whenever there is one.
    Router(const Graph& graph, StepCounter& counter, bool mayGiveUp = false);

    /// Makes later searches go on that many times as long before they give up.
    void SetPersistence(size_t factor)
    {
        m_persistence = factor;
    }

    /// Empty if it finds none.
    Route Find(size_t source, const Toll& toll)
    {
        return FindTwin(source, {}, toll, toll);
    }

    /// A route beside `twin`, with as few of its relays as can be. Those cost `sharedToll`.
    /// If `mayUndo`, it may also run backwards along the twin.
    Route FindTwin(size_t source,
                   const Route& twin,
                   const Toll& toll,
                   const Toll& sharedToll,
                   bool mayUndo = false);

    /// Two routes with the fewest shared relays, by Suurballe's method: the second may undo parts
    /// of the first. Both are empty if it finds none.
    RoutePair FindPair(size_t source, const Toll& toll, const Toll& sharedToll);

  private:
    /// A place in the search. A relay of the twin has two, its entry and its exit.
    using Place = uint32_t;

    struct Visit
    {
        uint32_t search = 0; ///< The rest is stale unless this is the current search.
        Place from = 0;
        double cost = 0;
    };

    Route TraceBack(Place start) const;

    const Graph& m_graph;
    StepCounter& m_counter;
    bool m_hasty;
    bool m_mayGiveUp;
    size_t m_persistence = 1;
    uint32_t m_search = 0;
    std::vector<Visit> m_visits;
    std::vector<uint32_t> m_twinIndex; ///< Of each relay in the twin, else 0.
};

/// Every vertex's next hop on its cheapest route, by one search from the sink.
/// Each vertex costs what `costs` says, which must be positive.
RouteTree FindCheapest(const Graph& graph, const std::vector<double>& costs, StepCounter& counter);

/// The sum of the prices of the route's relays.
double PriceOf(const Route& route, const std::vector<double>& prices);

} // namespace ns3::hdr::planner

#endif
