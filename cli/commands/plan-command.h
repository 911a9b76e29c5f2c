// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PLAN_COMMAND_H
#define HDR_CLI_PLAN_COMMAND_H

#include "ns3/hdr-table.h"

#include <iosfwd>
#include <optional>
#include <string>
#include <vector>

namespace ns3::hdr::cli
{

/// The arguments of `hdr plan`. An empty text is a flag that was not given.
struct PlanOptions
{
    std::string input;                  ///< A network file, or a scenario if it ends in .toml.
    std::string sink;                   ///< --sink
    std::vector<std::string> sources;   ///< --sources, split at the commas
    std::optional<double> rangeM;       ///< --range
    TextOptions text;                   ///< --encoding, --delimiter and --decimal
    std::string strategy;               ///< --strategy
    bool exact = false;                 ///< --exact
    std::optional<double> timeLimitS;   ///< --time-limit
    std::string lpFile;                 ///< --write-lp
    std::string capacitiesFile;         ///< --capacities
    bool json = false;                  ///< --json
    std::string svgFile;                ///< --svg
    std::vector<std::string> overrides; ///< Each KEY=VALUE of --set
};

/// Plans, and writes the result to `out` and any warnings to `err`. Throws InputError.
void RunPlanCommand(const PlanOptions& options, std::ostream& out, std::ostream& err);

} // namespace ns3::hdr::cli

#endif
