// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_YARDSTICK_H
#define HDR_YARDSTICK_H

#include "ns3/hdr-plan.h"

namespace ns3::hdr
{

struct Optimum
{
    /// For each source. 0 for a direct source, and for one whose paths are both dark.
    std::vector<double> ratesPps;
    /// The sum of the logs of the positive rates is at most this far below its maximum, as a
    /// solution of the dual problem proves. Each rate is then within a factor of about
    /// 1 ± sqrt(2 gap) of the true one.
    double gap = 0;
};

/// The rates on the plan's paths that maximise the sum of their logs, if each relay can carry
/// `capacitiesPps[node]`.
Optimum MaximiseSumOfLogs(const Plan& plan, const std::vector<double>& capacitiesPps);

} // namespace ns3::hdr

#endif
