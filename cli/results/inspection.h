// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_INSPECTION_H
#define HDR_CLI_INSPECTION_H

#include "cli/scenario/scenario.h"
#include "cli/support/text-table.h"

#include <nlohmann/json_fwd.hpp>

namespace ns3::hdr::cli
{

// How a scenario's inputs were read. It may have only a network, or only lights.

/// A table for the network, and one for each file of light, with its title as the first heading.
std::vector<TextTable> TabulateInputs(const Scenario& scenario);

/// The same facts, as `hdr inspect --json` prints them.
nlohmann::ordered_json InputsToJson(const Scenario& scenario);

} // namespace ns3::hdr::cli

#endif
