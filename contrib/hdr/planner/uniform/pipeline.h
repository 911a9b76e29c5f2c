// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PATHS_PIPELINE_H
#define HDR_PATHS_PIPELINE_H

#include "../common/problem.h"
#include "search.h"

#include <functional>

// The stages of planning in their order, for the public functions.

namespace ns3::hdr::planner
{

/// May replace the fair routes in the core, and their bound, by better ones.
using Refiner = std::function<void(const Relaxation&, BoundedSolution&, Effort&)>;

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
