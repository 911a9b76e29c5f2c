// SPDX-License-Identifier: GPL-2.0-only
#include "plan-scenario.h"

#include "cbc.h"
#include "cli/support/files.h"
#include "cli/support/progress.h"
#include "cli/support/text.h"

#include "ns3/hdr-informed-plan.h"
#include "ns3/hdr-simulate.h"

namespace ns3::hdr::cli
{

namespace
{

ScenarioPlan
PlanFromBudget(const Scenario& scenario)
{
    ScenarioPlan planned{{}, ToString(scenario.paths.strategy), HARVEST_FLOW_UNIT};
    EnergyBudget& budget =
        planned.budget.emplace(PlanningBudget(scenario.network, scenario.settings));
    for (size_t node = 0; node < scenario.paths.capacities.size(); ++node)
    {
        budget.spendableW[node] =
            scenario.paths.capacities[node] *
            scenario.settings.GetCosts(node).RelayJ(scenario.settings.radio.payloadBytes);
    }
    planned.plan = MakeInformedPlan(scenario.network, budget);
    return planned;
}

ScenarioPlan
PlanFromCapacities(const Scenario& scenario)
{
    const Network& network = scenario.network;
    const PathSettings& paths = scenario.paths;
    ScenarioPlan planned{{}, paths.fixed.empty() ? ToString(paths.strategy) : "fixed"};
    std::vector<double>& capacities = planned.capacities;
    if (!paths.capacities.empty() || paths.useTrueHarvests)
    {
        const bool given = !paths.capacities.empty();
        capacities = given ? paths.capacities : MeanHarvestsPps(network, scenario.settings);
        planned.unit = given ? "the unit of the capacities" : HARVEST_FLOW_UNIT;
    }
    if (!paths.lpFile.empty())
    {
        OverwriteFile(paths.lpFile, WriteIntegerProgram(network, capacities, paths.strategy));
    }
    const auto planUniformly = [&] {
        const Plan plan = paths.fixed.empty() ? MakePlan(network, paths.strategy)
                                              : MakeFixedPlan(network, paths.fixed);
        return capacities.empty() ? plan : ApplyCapacities(network, plan, capacities);
    };
    if (!paths.NeedsSolver())
    {
        planned.plan = planUniformly();
        return planned;
    }
    planned.plan =
        MakeExactPlan(network, MakeCbcSolver(paths.timeLimitS), paths.strategy, capacities);
    planned.uniform = capacities.empty() ? std::nullopt : std::optional(planUniformly());
    if (!planned.plan.optimal)
    {
        planned.warnings.push_back(
            "cbc proved no optimum within " + ExactNumber(paths.timeLimitS) +
            " s, so this is the best plan so far, and a faster machine may find another. Raise "
            "paths.time_limit, or hdr plan's --time-limit.");
    }
    return planned;
}

} // namespace

ScenarioPlan
PlanScenario(const Scenario& scenario)
{
    const PathSettings& paths = scenario.paths;
    const WaitingLine waiting(paths.NeedsSolver() ? "planning with cbc" : "planning",
                              paths.NeedsSolver() ? std::optional(paths.timeLimitS) : std::nullopt);
    ScenarioPlan planned =
        paths.NeedsBudget() ? PlanFromBudget(scenario) : PlanFromCapacities(scenario);
    planned.plan.adaptive = paths.strategy == Strategy::ADAPTIVE; // From any first paths.
    planned.deliveries = ListDeliveries(scenario, planned.plan);
    return planned;
}

ScenarioPlan
PlanRun(const Scenario& scenario)
{
    return scenario.settings.IsHdr() ? PlanScenario(scenario)
                                     : ScenarioPlan{{}, scenario.settings.protocol};
}

std::map<Route, double>
ListDeliveries(const Scenario& scenario, const Plan& plan)
{
    if (scenario.network.ratios.empty() && scenario.settings.radio.loss == 0)
    {
        return {};
    }
    const LinkModel links(scenario.network, MakeLinkRules(scenario.settings.radio));
    std::map<Route, double> deliveries;
    for (const SourcePlan& source : plan.sources)
    {
        for (const Path& path : source.paths)
        {
            deliveries[path.nodes] = links.CostRoute(path.nodes).arrival;
        }
    }
    return deliveries;
}

} // namespace ns3::hdr::cli
