// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_MESSAGES_H
#define HDR_CLI_MESSAGES_H

#include "cli/results/figures.h"
#include "cli/results/manifest.h"
#include "cli/scenario/plugins.h"

namespace ns3::hdr::cli
{

/// A command line for this program that a user can paste into a shell.
std::string HdrCommand(std::vector<std::string> arguments);

/// A line with the command that makes one run alone.
std::string DescribeRerun(const std::filesystem::path& scenarioFile,
                          const std::vector<Override>& overrides,
                          const std::vector<std::filesystem::path>& plugins = ListPlugins());

/// Names a run that failed, with the cause and the command that makes that run alone.
std::string DescribeFailure(const Manifest& manifest,
                            const std::filesystem::path& scenarioFile,
                            size_t run,
                            const std::string& cause);

void WarnOfDoubts(const std::vector<NamedDoubt>& doubts, std::ostream& err);

} // namespace ns3::hdr::cli

#endif
