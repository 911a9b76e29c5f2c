// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_COMMANDS_H
#define HDR_CLI_COMMANDS_H

#include <cstdint>
#include <filesystem>
#include <iosfwd>
#include <string>
#include <vector>

namespace ns3::hdr::cli
{

// Each command writes its results to `out`, and warnings and notes to `err`. Each throws
// InputError for input that the user must change, and another exception for any other failure.

struct ScenarioOptions
{
    std::filesystem::path scenario;
    std::vector<std::string> overrides; ///< Each KEY=VALUE of --set
    std::filesystem::path folder;       ///< --out, or empty
    bool json = false;
};

void RunRunCommand(const ScenarioOptions& options, std::ostream& out, std::ostream& err);

} // namespace ns3::hdr::cli

#endif
