// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_RESULT_TABLES_H
#define HDR_CLI_RESULT_TABLES_H

#include "cli/support/text-table.h"
#include "distribution.h"
#include "results.h"

#include <algorithm>

namespace ns3::hdr::cli
{

// Results as tables for people. A figure that is absent has no row, or shows "-".

/// Whether some value has a delivery ratio.
bool HasDemand(const Comparison& comparison);

/// One figure of the sources, under each value.
std::vector<DistributionRow> DistributeEach(const Comparison& comparison,
                                            const std::string& key,
                                            const std::string& unit);

/// A row for each figure, and a column for the run or for each value. Without `all`, it has only
/// the chief figures, and those that show trouble.
TextTable TabulateTotals(const RunFigures& run, bool all);
TextTable TabulateTotals(const Comparison& comparison, bool all);

/// A row for each source, under each value. Without `all`, the delays are left out.
TextTable TabulateSources(const RunFigures& run, bool all);
TextTable TabulateSources(const Comparison& comparison);

/// How the chief figures spread over the sources; for a comparison, the delivery ratio does, or
/// else the throughput.
TextTable TabulateSpread(const RunFigures& run);
TextTable TabulateSpread(const Comparison& comparison);

/// The few sources that deliver least; for a comparison, under each value.
TextTable TabulatePoorest(const RunFigures& run);
TextTable TabulatePoorest(const Comparison& comparison);

/// A row for each of the first `limit` points, with the chief figures.
TextTable TabulatePoints(const Results& results, size_t limit);

/// One step on the way from the network's limit down to a run's throughput.
struct Step
{
    const char* cause; ///< Of the fall from the step before.
    const char* label; ///< Of what is left.
    double ratePps = 0;
    double share = 0; ///< Of the limit.
};

/// The limit first, or nothing if the run has none.
std::vector<Step> ListSteps(const RunFigures& run);

/// Whether the shares can say what each step loses. They cannot if one starved source makes a
/// geometric mean 0, or if stores paid for much more than the step before allows.
bool ShowsLosses(const std::vector<Step>& steps);

TextTable TabulateSteps(const std::vector<Step>& steps);

TextTable TabulatePaths(const RunFigures& run);

/// Up to `limit` of the relays on paths, those that consumed most first.
std::vector<RelayFigures> ListBusiestRelays(const RunFigures& run, size_t limit);

/// Such as "the 20 busiest of the 31 relays on paths", for a list from ListBusiestRelays.
std::string DescribeBusiestRelays(const RunFigures& run, size_t shown);

TextTable TabulateRelays(const std::vector<RelayFigures>& relays);

template <typename Source>
bool
HasDirectSource(const std::vector<Source>& sources)
{
    return std::any_of(sources.begin(), sources.end(), std::mem_fn(&Source::direct));
}

/// Explains the mark "(direct)".
constexpr const char* DIRECT_NOTE = "A direct source is next to the sink, and is left out of every "
                                    "total, though the relays around it pay to overhear it.";

/// What `hdr run` prints, and the tables that `hdr compare` does, with or without --all.
std::string DescribeRun(const RunFigures& run, bool all);
std::string DescribeComparison(const Comparison& comparison, bool all);

} // namespace ns3::hdr::cli

#endif
