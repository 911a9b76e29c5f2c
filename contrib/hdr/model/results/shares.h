// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SHARES_H
#define HDR_SHARES_H

#include "../../planner/ceilings/path-program.h"
#include "measurement.h"

namespace ns3::hdr
{

/// What the doubts are judged by.
struct Yardsticks
{
    Ceiling attainable; ///< With the prices of the last plan.
    Ceiling afterIdling;
    Ceiling withoutDirect;                  ///< The attainable rates if no direct source sent.
    std::vector<planner::CostedPath> paths; ///< Of the last plan, with every cost.
    double meanShare = 1; ///< The geometric mean of the throughputs over afterIdling.
};

/// Fills in a result's ceilings, its shares of them, and the stages between the limit and itself.
Yardsticks AddCeilings(RunResult& result,
                       const RunFacts& run,
                       const Measurement& measured,
                       const std::vector<PlanSpan>& spans);

} // namespace ns3::hdr

#endif
