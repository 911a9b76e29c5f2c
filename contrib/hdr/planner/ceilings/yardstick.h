// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_YARDSTICK_H
#define HDR_PLANNER_YARDSTICK_H

#include "hdr-ceilings.h"

namespace ns3::hdr
{

using Optimum = Ceiling;

/// The rates on the plan's paths that maximise the sum of their logs, if each relay can carry
/// `capacitiesPps[node]`.
Optimum MaximiseSumOfLogs(const Plan& plan, const std::vector<double>& capacitiesPps);

} // namespace ns3::hdr

#endif
