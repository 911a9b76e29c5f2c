// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_SWEEP_FOLDER_H
#define HDR_CLI_SWEEP_FOLDER_H

#include "cli/results/results.h"
#include "cli/results/scenario-runs.h"
#include "commands.h"

namespace ns3::hdr::cli
{

/// Checks the sweep and records it in its folder, which may hold an earlier stage of it.
Manifest OpenSweep(ScenarioRuns& scenarioRuns, const SweepOptions& options, std::ostream& err);

/// Checks the comparison and records it in its folder. Unlike a sweep, it replaces a different one.
Manifest OpenComparison(ScenarioRuns& scenarioRuns, const SweepOptions& options, std::ostream& err);

// The caller of these two holds the folder's lock.

/// Throws if another process has recorded other runs in the folder since it was opened.
void RequireSameManifest(const std::filesystem::path& folder, const Manifest& manifest);

/// Writes the CSV files and the report.
void WriteSweepFiles(const std::filesystem::path& folder,
                     const Manifest& manifest,
                     const Results& results,
                     std::ostream& err,
                     bool pdf = false);

} // namespace ns3::hdr::cli

#endif
