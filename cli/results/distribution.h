// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_DISTRIBUTION_H
#define HDR_CLI_DISTRIBUTION_H

#include "cli/support/text-table.h"
#include "summary.h"

namespace ns3::hdr::cli
{

// One figure over many sources, in few words.

/// More sources than this are not shown one by one, unless the reader asks.
constexpr size_t MOST_SOURCES_SHOWN = 30;

struct SourceValue
{
    size_t source = 0; ///< Its place among all the sources, the direct ones included.
    std::string name;
    double value = 0;
};

/// The sources that are not direct and have the figure, from the least value up.
using Distribution = std::vector<SourceValue>;

Distribution Distribute(const RunFigures& run, const std::string& key);

/// Of the means over the replications.
Distribution Distribute(const Summary& summary, const std::string& key);

/// Of the planned rates.
Distribution Distribute(const Network& network, const Plan& plan);

/// The first few.
Distribution KeepPoorest(Distribution values);

struct DistributionRow
{
    std::string label;
    Distribution values;
    std::string unit; ///< As DescribeFigure takes it.
};

/// What the sources are judged by: their delivery ratios if all have one, or else their
/// throughputs.
template <typename Run>
DistributionRow
DistributeService(const std::string& label, const Run& run)
{
    const Distribution ratios = Distribute(run, "delivery_ratio");
    const Distribution rates = Distribute(run, "throughput_pps");
    return ratios.size() == rates.size() ? DistributionRow{label, ratios, "%"}
                                         : DistributionRow{label, rates, "pkt/s"};
}

/// The least and the greatest value of each row that has any, and some percentiles between them.
/// A percentile is the least value that so many of the sources do not exceed.
TextTable TabulateDistributions(const std::string& title, const std::vector<DistributionRow>& rows);

} // namespace ns3::hdr::cli

#endif
