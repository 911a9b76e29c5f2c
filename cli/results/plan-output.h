// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PLAN_OUTPUT_H
#define HDR_CLI_PLAN_OUTPUT_H

#include "cli/support/text-table.h"
#include "json.h"

namespace ns3::hdr::cli
{

/// A row for each path.
TextTable TabulatePlan(const Network& network,
                       const Plan& plan,
                       const std::map<Route, double>& deliveries);

/// Such as "The cut at c holds back s2, s3."
std::string DescribeCut(const Network& network, const Cut& cut);

/// What `hdr plan` prints: the paths, the figures, and what limits them. Of many sources it has
/// only the distribution and the poorest, and of many cuts the first, unless `all` are asked for.
std::string ToText(const Network& network, const ScenarioPlan& planned, bool all);

/// What `hdr plan --json` prints.
Json ToJson(const Network& network, const ScenarioPlan& planned);

/// Names the sinks, if there are several, and any mains relays.
void AddBackbone(Json& json, const Network& network);

} // namespace ns3::hdr::cli

#endif
