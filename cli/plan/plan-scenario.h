// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PLAN_SCENARIO_H
#define HDR_CLI_PLAN_SCENARIO_H

#include "cli/scenario/scenario.h"

namespace ns3::hdr::cli
{

/// The plan that the scenario's [paths] table asks for.
Plan PlanScenario(const Scenario& scenario);

} // namespace ns3::hdr::cli

#endif
