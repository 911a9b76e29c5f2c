// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_RUN_TABLES_H
#define HDR_CLI_RUN_TABLES_H

#include "cli/support/table.h"
#include "figures.h"

namespace ns3::hdr::cli
{

// The result of one run as tables for people. A figure that is absent has no row, or shows "-".

Table TabulateTotals(const RunFigures& run);

Table TabulateSources(const RunFigures& run);

Table TabulatePaths(const RunFigures& run);

/// Up to `limit` of the relays on paths, those that consumed most first.
std::vector<RelayFigures> ListBusiestRelays(const RunFigures& run, size_t limit);

/// Such as "the 20 busiest of the 31 relays on paths", for a list from ListBusiestRelays.
std::string DescribeBusiestRelays(const RunFigures& run, size_t shown);

Table TabulateRelays(const std::vector<RelayFigures>& relays);

/// A source's name, marked if it is direct.
std::string LabelSource(const std::string& name, bool direct);

/// Explains that mark.
constexpr const char* DIRECT_NOTE = "A direct source is next to the sink, and is left out of every "
                                    "total, though the relays around it pay to overhear it.";

/// All that `hdr run` prints.
std::string DescribeRun(const RunFigures& run);

} // namespace ns3::hdr::cli

#endif
