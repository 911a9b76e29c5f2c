// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_FINDINGS_H
#define HDR_CLI_FINDINGS_H

#include "distribution.h"
#include "results.h"

namespace ns3::hdr::cli
{

// What a run, a sweep or a comparison has shown, in words for the terminal and the report.

/// What the run delivered, and how evenly.
std::vector<std::string> StateFindings(const RunFigures& run);

/// The answer in a few sentences: how the compared values differ, or else how far the throughput
/// ranges. It rests on no point that is in doubt.
std::vector<std::string> StateFindings(const Results& results);

/// Their ranking, and the leading one against each other. Nothing unless the strategy varies.
std::vector<std::string> StateStrategies(const Results& results);

/// Each value against the first. Nothing for strategies, or unless the points stand side by side.
std::vector<std::string> StateContrasts(const Results& results);

/// The share of the readings that arrive, and the sources that lose most.
std::string StateDelivery(const Estimate& ratio, const Distribution& ratios);

/// The same for each value, and how each differs from the first. The points must stand side by
/// side.
std::vector<std::string> StateDeliveries(const Results& results);

/// For each kind of doubt: how many runs have it, and what helps.
std::vector<NamedDoubt> StateDoubts(const Results& results);

/// The same for the runs' notes.
std::vector<std::string> StateNotes(const Results& results);

/// One sentence on what the means and intervals rest on.
std::string StateMethod(const Manifest& manifest);

/// The strategy that the others are measured against: disjoint if it is there, else the first.
size_t ChooseLeadingStrategy(const SweepAxis& strategies);

} // namespace ns3::hdr::cli

#endif
