// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_FIXED_ROUTES_H
#define HDR_PLANNER_FIXED_ROUTES_H

#include "graph.h"

namespace ns3::hdr::planner
{

/// The rates of BestFlows, split as evenly as capacity allows, and quickly for thousands of
/// sources.
Solution FillRoutes(const Graph& graph, const Routing& routing);

} // namespace ns3::hdr::planner

#endif
