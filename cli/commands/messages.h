// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_MESSAGES_H
#define HDR_CLI_MESSAGES_H

#include "cli/results/results.h"

namespace ns3::hdr::cli
{

/// A command line for this program that a user can paste into a shell.
std::string HdrCommand(std::vector<std::string> arguments);

/// Names a run that failed, with the cause and the command that makes that run alone.
std::string DescribeFailure(const Manifest& manifest,
                            const std::filesystem::path& scenarioFile,
                            size_t run,
                            const std::string& cause);

/// The answer in a few sentences: how the strategies differ, or else how far the throughput ranges.
std::vector<std::string> StateFindings(const Results& results);

/// One sentence on what the means and intervals rest on.
std::string StateMethod(const Manifest& manifest);

/// A row for each of the first `limit` points, with the chief figures.
Table TabulatePoints(const Results& results, size_t limit);

/// The strategy that the others are measured against: disjoint if it is there, else the first.
size_t ChooseLeadingStrategy(const SweepAxis& strategies);

} // namespace ns3::hdr::cli

#endif
