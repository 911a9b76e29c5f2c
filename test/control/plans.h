// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANS_H
#define HDR_PLANS_H

#include "ns3/hdr-plan.h"

namespace ns3::hdr
{

/// A plan with the given pair of paths for each source.
inline Plan
PlanOf(const std::vector<std::array<Route, 2>>& routes)
{
    Plan plan;
    for (const auto& [first, second] : routes)
    {
        plan.sources.push_back(
            {first.front(), {Path{first, 0.5}, Path{second, 0.5}}, first.size() == 2});
    }
    return plan;
}

} // namespace ns3::hdr

#endif
