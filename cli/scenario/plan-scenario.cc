// SPDX-License-Identifier: GPL-2.0-only
#include "plan-scenario.h"

#include "cbc.h"
#include "cli/support/text.h"

#include "ns3/hdr-simulate.h"

namespace ns3::hdr::cli
{

ScenarioPlan
PlanScenario(const Scenario& scenario)
{
    const PathSettings& paths = scenario.paths;
    ScenarioPlan planned{PlanPaths(scenario.network, paths, ScenarioCapacities(scenario)),
                         paths.fixed.empty() ? ToString(paths.strategy) : "fixed",
                         paths.useTrueHarvests ? HARVEST_FLOW_UNIT : UNIFORM_FLOW_UNIT};
    if (IsExact(paths) && !planned.plan.optimal)
    {
        planned.warnings.push_back("cbc proved no optimum within " + ExactNumber(paths.timeLimitS) +
                                   " s, so these are the best paths that it had found, and a "
                                   "faster machine may find others. Raise paths.time_limit.");
    }
    return planned;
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
           Describe(paths.strategy).solvable;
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
