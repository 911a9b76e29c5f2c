// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_FOREST_H
#define HDR_PLANNER_FOREST_H

#include "../common/step-counter.h"
#include "relaxation.h"

namespace ns3::hdr::planner
{

/// Routes in the core that can carry the maximum flow and starve no source.
///
/// F disjoint trunks are shared out as the levels say. A source with two is a tree, and trees take
/// in further sources, the smallest tree first. A tree of b sources has b + 1 gates, and gives each
/// (b + 1) / b. With one level and F = k + 1, one tree takes in all (Section 6 of the report).
/// Ties are drawn from `counter`, so each call gives another forest.
Routing GrowForest(const Relaxation& relaxation, StepCounter& counter);

} // namespace ns3::hdr::planner

#endif
