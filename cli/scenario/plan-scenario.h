// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PLAN_SCENARIO_H
#define HDR_CLI_PLAN_SCENARIO_H

#include "scenario.h"

namespace ns3::hdr::cli
{

constexpr const char* UNIFORM_FLOW_UNIT = "units of one relay's capacity";
constexpr const char* HARVEST_FLOW_UNIT = "pkt/s";

/// A plan, with what must be told beside it.
struct ScenarioPlan
{
    Plan plan;
    std::string strategy; ///< Its name, or "fixed".
    std::string unit;     ///< Of the flows, in words.
    std::vector<std::string> warnings{};
};

/// The plan that the scenario's [paths] table asks for.
ScenarioPlan PlanScenario(const Scenario& scenario);

/// Each node's mean harvest in pkt/s if the scenario plans from them, and else none.
std::vector<double> ScenarioCapacities(const Scenario& scenario);

/// Whether the paths are to come from an integer program.
bool IsExact(const PathSettings& paths);

/// The plan that `paths` asks for, with flows within the capacities if there are any.
Plan PlanPaths(const Network& network,
               const PathSettings& paths,
               const std::vector<double>& capacities);

} // namespace ns3::hdr::cli

#endif
