// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PLAN_SCENARIO_H
#define HDR_CLI_PLAN_SCENARIO_H

#include "scenario.h"

#include "ns3/hdr-ceilings.h"

namespace ns3::hdr::cli
{

constexpr const char* UNIFORM_FLOW_UNIT = "units of one relay's capacity";
constexpr const char* HARVEST_FLOW_UNIT = "pkt/s";

/// A plan, with what must be told beside it.
struct ScenarioPlan
{
    Plan plan;
    std::string strategy;                 ///< Its name, or "fixed".
    std::string unit = UNIFORM_FLOW_UNIT; ///< Of the flows, in words.
    std::vector<double> capacities{};     ///< Of each node in that unit, or none if all are 1.
    std::optional<Plan> uniform{};        ///< What the strategy chooses without knowing them.
    std::vector<std::string> warnings{};
    std::map<Route, double> deliveries{}; ///< Each path's chance, unless no link loses frames.
    std::optional<EnergyBudget> budget{}; ///< If the strategy plans from one.
};

/// The plan that the scenario's [paths] table asks for. Every command plans through this.
/// A terminal shows for how long it has been at work.
ScenarioPlan PlanScenario(const Scenario& scenario);

/// The same for a run. Another protocol than HDR gets a plan with no sources.
ScenarioPlan PlanRun(const Scenario& scenario);

/// The plan's paths with their chances of delivery, or none if no link loses frames.
std::map<Route, double> ListDeliveries(const Scenario& scenario, const Plan& plan);

} // namespace ns3::hdr::cli

#endif
