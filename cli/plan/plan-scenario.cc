// SPDX-License-Identifier: GPL-2.0-only
#include "plan-scenario.h"

namespace ns3::hdr::cli
{

Plan
PlanScenario(const Scenario& scenario)
{
    if (!scenario.paths.fixed.empty())
    {
        return MakeFixedPlan(scenario.network, scenario.paths.fixed);
    }
    return MakePlan(scenario.network, scenario.paths.strategy);
}

} // namespace ns3::hdr::cli
