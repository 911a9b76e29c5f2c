// SPDX-License-Identifier: GPL-2.0-only
#include "reroute.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::planner
{
namespace
{

/// A route may take this many hops more than the fewest, and a quarter more, without a second try.
constexpr size_t FAIR_DETOUR = 10;

/// Routes one source beside the loads of the others.
class Rerouter
{
  public:
    Rerouter(const Graph& graph, Router& router, Goal goal, double crowdingToll)
        : m_graph(graph),
          m_router(router),
          m_goal(goal),
          m_crowdingToll(crowdingToll),
          m_loads(graph.Size()),
          m_evenLoads(graph.Size())
    {
    }

    /// Adds the share's loads, or takes them away if `sign` is -1.
    void Carry(const Share& share, double sign)
    {
        for (size_t path : {0, 1})
        {
            for (Vertex v : RelaysOf(share.routes[path]))
            {
                m_loads[v] += sign * share.flows[path];
                m_evenLoads[v] += sign * share.Rate() / 2;
            }
        }
    }

    /// Tries new flows on new routes, then the old flows on new routes, then one new route.
    Share Improve(size_t source, const Share& old)
    {
        m_rate = old.Rate();
        m_best = old;
        m_bestFlaws = JudgeWithTolls(old);
        const size_t heavy = old.flows[0] < old.flows[1] ? 1 : 0;
        const bool single = old.routes[0] == old.routes[1] || old.flows[1 - heavy] < TOLERANCE;
        RoutePair ideal;
        if (m_goal == Goal::APART)
        {
            ideal = m_router.FindPair(source, Room(m_rate / 2), Room(m_rate));
        }
        else
        {
            const Route whole = m_router.Find(source, Room(m_rate));
            ideal.fill(whole.empty() && single ? old.routes[heavy] : whole);
        }
        if (Offer({ideal, {m_rate / 2, m_rate / 2}}))
        {
            return m_best;
        }

        const double light = single ? 0 : old.flows[1 - heavy];
        const Route first = single ? m_router.Find(source, Room(m_rate))
                                   : TwinOf(source, old.routes[1 - heavy], m_rate - light);
        if (!Offer({{first, TwinOf(source, first, light)}, {m_rate - light, light}}))
        {
            Offer({{old.routes[heavy], TwinOf(source, old.routes[heavy], light)},
                   {m_rate - light, light}});
        }
        return m_best;
    }

    /// The first routes come from a maximum flow, which wanders, and stay wherever Improve finds no
    /// better. So a long detour gets a second try, with a search that is longer in proportion, and
    /// then each route is replaced beside the other, for which there is always room.
    Share MendDetour(size_t source, Share share)
    {
        const size_t least = m_graph.Hops(SourceVertex(source));
        const size_t detour = std::max(share.routes[0].size(), share.routes[1].size()) - 1 - least;
        if (detour <= FAIR_DETOUR + least / 4)
        {
            return share;
        }
        m_router.SetPersistence(detour);
        Improve(source, share);
        for (size_t path : {0, 1})
        {
            share = m_best;
            share.routes[path] = TwinOf(source, share.routes[1 - path], share.flows[path]);
            Offer(share);
        }
        m_router.SetPersistence(1);
        return m_best;
    }

  private:
    Route TwinOf(size_t source, const Route& route, double flow)
    {
        return route.empty() ? route : m_router.FindTwin(source, route, Room(flow), Room(m_rate));
    }

    /// Closes the relays without room for `flow`, and charges for crowded ones.
    Router::Toll Room(double flow) const
    {
        return [this, flow](Vertex v) {
            if (flow > 0 && m_loads[v] + flow > m_graph.Capacity(v) + TOLERANCE / 10)
            {
                return UNLIMITED;
            }
            const double excess = m_evenLoads[v] + m_rate / 2 - m_graph.Capacity(v);
            return excess > TOLERANCE ? m_crowdingToll * excess / (excess + m_rate / 2) : 0;
        };
    }

    Flaws JudgeWithTolls(const Share& share) const
    {
        const Router::Toll toll = Room(0);
        Flaws flaws = Judge(m_graph, m_goal, share);
        for (const Route& route : share.routes)
        {
            for (Vertex v : RelaysOf(route))
            {
                flaws.length += toll(v);
            }
        }
        return flaws;
    }

    /// Keeps the share if it is the best so far. Returns whether it has no primary flaw.
    bool Offer(const Share& share)
    {
        if (share.routes[0].empty() || share.routes[1].empty())
        {
            return false;
        }
        const Flaws flaws = JudgeWithTolls(share);
        if (flaws < m_bestFlaws)
        {
            m_best = share;
            m_bestFlaws = flaws;
        }
        return flaws.primary == 0;
    }

    const Graph& m_graph;
    Router& m_router;
    Goal m_goal;
    double m_crowdingToll;
    std::vector<double> m_loads;
    std::vector<double> m_evenLoads; ///< The loads if every source split evenly.
    // Of the source that is being improved.
    double m_rate = 0;
    Share m_best{};
    Flaws m_bestFlaws;
};

} // namespace

bool
Flaws::operator<(const Flaws& other) const
{
    if (primary != other.primary)
    {
        return primary < other.primary;
    }
    return std::abs(secondary - other.secondary) > TOLERANCE ? secondary < other.secondary
                                                             : length < other.length - TOLERANCE;
}

Flaws
Judge(const Graph& graph, Goal goal, const Share& share)
{
    const auto& [first, second] = share.routes;
    const auto hops = static_cast<double>(first.size() + second.size() - 2);
    const size_t avoidable =
        SharedRelays(first, second).size() - graph.Unavoidable(SourceOf(first.front())).size();
    if (goal == Goal::TOGETHER)
    {
        return first == second ? Flaws{0, 0, hops} : Flaws{1, static_cast<double>(avoidable), hops};
    }
    const double tilt = (share.flows[0] - share.flows[1]) / (share.Rate() + TOLERANCE);
    return {avoidable, tilt * tilt, hops};
}

void
RerouteEach(const Graph& graph, Router& router, Goal goal, double crowdingToll, Solution& solution)
{
    Rerouter rerouter(graph, router, goal, crowdingToll);
    for (size_t source = 0; source < graph.SourceCount(); ++source)
    {
        rerouter.Carry(ShareOf(solution, source), 1);
    }
    for (size_t source = 0; source < graph.SourceCount(); ++source)
    {
        const Share old = ShareOf(solution, source);
        rerouter.Carry(old, -1);
        Share share = rerouter.MendDetour(source, rerouter.Improve(source, old));
        rerouter.Carry(share, 1);
        solution.routing[source] = std::move(share.routes);
        solution.flows[source] = share.flows;
    }
}

} // namespace ns3::hdr::planner
