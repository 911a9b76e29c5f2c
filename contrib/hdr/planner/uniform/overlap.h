// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_OVERLAP_H
#define HDR_PLANNER_OVERLAP_H

#include "../common/graph.h"
#include "../common/step-counter.h"

namespace ns3::hdr::planner
{

/// Changes routes and flows, but no source's rate, to suit the strategy. DISJOINT seeks the fewest
/// common relays, then even splits. COMMON and SINGLE seek the most sources with one route twice.
/// All then seek few hops. A source's busier route comes first.
///
/// `uncrowded` promises that any relay can carry the total, as when F = 1. Then every pair of
/// DISJOINT shares only what it cannot avoid.
Solution AdjustOverlap(const Graph& graph,
                       Solution solution,
                       Strategy strategy,
                       bool uncrowded,
                       StepCounter& counter);

} // namespace ns3::hdr::planner

#endif
