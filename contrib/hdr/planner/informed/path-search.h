// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_PATH_SEARCH_H
#define HDR_PLANNER_PATH_SEARCH_H

#include "../common/graph.h"

#include "ns3/hdr-link-model.h"

namespace ns3::hdr::planner
{

/// Searches for about `steps` from the given routes, for those with the best attainable rates.
/// The links and budgets are in the planner's numbering. Returns delivered flows.
Solution SearchPaths(const LinkModel& links,
                     const std::vector<double>& budgets,
                     const Routing& start,
                     size_t longHops,
                     uint64_t steps);

} // namespace ns3::hdr::planner

#endif
