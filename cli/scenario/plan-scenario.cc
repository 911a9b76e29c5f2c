// SPDX-License-Identifier: GPL-2.0-only
#include "plan-scenario.h"

#include "cbc.h"

#include "ns3/hdr-simulate.h"

namespace ns3::hdr::cli
{

Plan
PlanScenario(const Scenario& scenario)
{
    return PlanPaths(scenario.network, scenario.paths, ScenarioCapacities(scenario));
}

std::vector<double>
ScenarioCapacities(const Scenario& scenario)
{
    return scenario.paths.useTrueHarvests ? MeanHarvestsPps(scenario.network, scenario.settings)
                                          : std::vector<double>{};
}

bool
IsExact(const PathSettings& paths)
{
    return (paths.exact || paths.useTrueHarvests) && paths.fixed.empty() &&
           paths.strategy != Strategy::SHORTEST;
}

Plan
PlanPaths(const Network& network, const PathSettings& paths, const std::vector<double>& capacities)
{
    if (IsExact(paths))
    {
        return MakeExactPlan(network, MakeCbcSolver(paths.timeLimitS), paths.strategy, capacities);
    }
    const Plan plan = paths.fixed.empty() ? MakePlan(network, paths.strategy)
                                          : MakeFixedPlan(network, paths.fixed);
    return capacities.empty() ? plan : ApplyCapacities(network, plan, capacities);
}

} // namespace ns3::hdr::cli
