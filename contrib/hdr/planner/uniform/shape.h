// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PATHS_SHAPE_H
#define HDR_PATHS_SHAPE_H

#include "../common/effort.h"
#include "../common/graph.h"

namespace ns3::hdr::planner
{

/// Changes routes and flows, but no source's rate, to suit the strategy. DISJOINT seeks the fewest
/// common relays, then even splits. The others seek the most sources with one route twice. All
/// then seek few hops. A source's busier route comes first.
///
/// `uncrowded` promises that any relay can carry the total, as when F = 1. Then every pair of
/// DISJOINT shares only what it cannot avoid.
Solution ShapeRoutes(const Graph& graph,
                     Solution solution,
                     Strategy strategy,
                     bool uncrowded,
                     Effort& effort);

} // namespace ns3::hdr::planner

#endif
