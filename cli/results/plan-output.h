// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PLAN_OUTPUT_H
#define HDR_CLI_PLAN_OUTPUT_H

#include "ns3/hdr-plan.h"

#include <optional>

namespace ns3::hdr::cli
{

/// What `hdr plan` has to tell.
struct PlanReport
{
    const Network& network;
    Plan plan;
    std::string strategy;           ///< Its name, or "fixed".
    std::vector<double> capacities; ///< Of each node, or none if all are 1.
    std::string unit;               ///< Of the flows, in words.
    /// With capacities: what the paths carry that the same strategy chooses without knowing them.
    std::optional<Plan> uniform;
};

/// The paths, the figures, and what limits them.
std::string ToText(const PlanReport& report);

std::string ToJson(const PlanReport& report);

} // namespace ns3::hdr::cli

#endif
