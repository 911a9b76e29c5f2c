// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_FIRST_ROUTES_H
#define HDR_PLANNER_FIRST_ROUTES_H

#include "fairness-bound.h"

// Ways to make routes in the core from nothing.

namespace ns3::hdr::planner
{

/// Each source's two widest paths in an integer flow of the relaxed rates, in the coarsest unit
/// that measures them all. If a source is one or two such units, as when there is one level and F
/// divides 2k, these routes carry the relaxed rates (Theorem 9 of the report).
Routing DecomposeFairFlow(const Relaxation& relaxation, FlowNetwork& flows);

/// One route for each source, with the sources spread over the gates as evenly as can be, and an
/// equal share of its gate for each. That may overload other relays.
Solution SpreadOverGates(const Relaxation& relaxation);

/// Routes that carry the relaxed rates when F = 2 and there are two levels. The poor sources lie
/// behind one relay, and share two paths from it. Each rich source joins the first that it meets.
Routing ShareTwoTrunks(const Relaxation& relaxation, StepCounter& counter);

/// Routes in the core that can carry the maximum flow and starve no source.
///
/// F disjoint trunks are shared out as the levels say. A source with two is a tree, and trees take
/// in further sources, the smallest tree first. A tree of b sources has b + 1 gates, and gives each
/// (b + 1) / b. With one level and F = k + 1, one tree takes in all (Section 6 of the report).
/// Ties are drawn from `counter`, so each call gives another forest.
Routing GrowForest(const Relaxation& relaxation, StepCounter& counter);

/// Routes the deliveries against congestion. A source without one keeps its routes of `routing`.
Routing RouteDeliveries(const Graph& graph,
                        std::vector<Delivery> deliveries,
                        Routing routing,
                        StepCounter& counter);

} // namespace ns3::hdr::planner

#endif
