// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_FAIR_ROUTES_H
#define HDR_PLANNER_FAIR_ROUTES_H

#include "../common/step-counter.h"
#include "relaxation.h"

namespace ns3::hdr::planner
{

struct BoundedSolution
{
    Solution solution;
    double fairnessBound = 1;
};

/// By the total, then the fairness, then the rates from the least up.
bool IsBetter(const Solution& a, const Solution& b);

/// Routes in the core with the maximum flow, the highest fairness that it finds, and the other
/// rates as even as it finds.
BoundedSolution FindFairRoutes(const Relaxation& relaxation,
                               FlowNetwork& flows,
                               StepCounter& counter);

/// Searches near the given routes for a greater total, a higher fairness or more even rates, in a
/// graph of any capacities. The result is never worse than the best flows on those routes.
Solution ImproveRoutes(const Graph& graph, const Routing& routing, StepCounter& counter);

} // namespace ns3::hdr::planner

#endif
