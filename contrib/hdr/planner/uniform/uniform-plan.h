// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_UNIFORM_PLAN_H
#define HDR_PLANNER_UNIFORM_PLAN_H

#include "../common/problem.h"
#include "fair-routes.h"

#include <functional>

// The stages of planning in their order. docs/planner.md explains the method.

namespace ns3::hdr::planner
{

/// May replace the fair routes in the core, and their bound, by better ones.
using Refiner = std::function<void(const Relaxation&, BoundedSolution&, StepCounter&)>;

/// Plans a problem whose relays all have the same capacity.
Plan PlanUniform(const Problem& problem, Strategy strategy, const Refiner& refine = {});

/// Puts the best flows on routes of nodes, which it checks.
Plan PlanFixed(const Network& network,
               const std::vector<RoutePair>& routes,
               const std::vector<double>& capacities);

/// No plan carries more than the gates can, or than each path could if it were the widest.
double SimpleTotalBound(const Graph& graph);

} // namespace ns3::hdr::planner

#endif
