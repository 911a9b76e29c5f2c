// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_REROUTE_H
#define HDR_PLANNER_REROUTE_H

#include "../common/router.h"

namespace ns3::hdr::planner
{

/// What a strategy wants of a source's routes.
enum class Goal
{
    APART,    ///< Few common relays, then an even split.
    TOGETHER, ///< One route twice or, failing that, few common relays.
};

/// How far routes are from a goal. Less is better.
struct Flaws
{
    size_t primary = 0;   ///< Against its first wish.
    double secondary = 0; ///< Against its second.
    double length = 0;    ///< Hops and tolls.

    bool operator<(const Flaws& other) const;
};

/// One source's part of a Solution.
struct Share
{
    RoutePair routes;
    std::array<double, 2> flows;

    double Rate() const
    {
        return flows[0] + flows[1];
    }
};

inline Share
ShareOf(const Solution& solution, size_t source)
{
    return {solution.routing[source], solution.flows[source]};
}

Flaws Judge(const Graph& graph, Goal goal, const Share& share);

/// Gives each source in turn its best routes in the room that the others leave. No rate changes.
///
/// A relay that would be overloaded if all sources split evenly costs up to `crowdingToll` hops
/// more, so that routes without flow lie where they may get some.
void RerouteEach(const Graph& graph,
                 Router& router,
                 Goal goal,
                 double crowdingToll,
                 Solution& solution);

} // namespace ns3::hdr::planner

#endif
