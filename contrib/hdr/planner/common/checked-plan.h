// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_CHECKED_PLAN_H
#define HDR_PLANNER_CHECKED_PLAN_H

#include "problem.h"

namespace ns3::hdr::planner
{

/// What is proven about all plans of a problem, in the units of its graph.
struct Bounds
{
    double total = 0;
    double fairness = 1; ///< Of the plans with the greatest total.
};

/// The solution in the network's terms, verified. Sources outside the problem are direct.
Plan ToPlan(const Problem& problem, const Solution& solution, const Bounds& bounds);

/// The plan's paths.
std::vector<RoutePair> RoutesOf(const Plan& plan);

/// Says why some route is no path from its source to the sink; empty if all are.
std::string FindRouteFault(const Network& network, const std::vector<RoutePair>& routes);

/// Checks the routes, the loads and the figures against the network alone. A fault is the
/// planner's own, so it throws std::logic_error.
void VerifyPlan(const Network& network, const std::vector<double>& capacities, const Plan& plan);

/// Checks in the same way that the plan has the maximum flow and starves no source.
void VerifyMaximum(const Plan& plan);

} // namespace ns3::hdr::planner

#endif
