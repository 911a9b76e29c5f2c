// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_SUMMARY_H
#define HDR_CLI_SUMMARY_H

#include "figures.h"

namespace ns3::hdr::cli
{

// Figures over several replications.

struct Estimate
{
    double mean = 0;
    /// Half the width of the 95% Student interval. Absent with one replication.
    std::optional<double> margin;
};

/// Follows a figure's key to name its margin, in JSON and CSV.
constexpr const char* MARGIN_SUFFIX = "_ci95";

/// By key. A figure has an entry only if every replication gave it: a mean over the others would
/// be biased, as for the time of a depletion that some runs never reach.
using Estimates = std::map<std::string, Estimate>;

std::optional<Estimate> FindEstimate(const Estimates& estimates, const std::string& key);

/// 1 or -1 if the interval lies above or below 0, and else 0.
int ClearSign(const Estimate& estimate);

/// Such as "9.81 ± 0.04 pkt/s", or "-" if there is none.
std::string DescribeEstimate(const std::optional<Estimate>& estimate, const std::string& unit);

/// A relative gain, such as "+7.4 ± 0.3%", or "-" if there is none.
std::string DescribeGain(const std::optional<Estimate>& gain);

struct SourceSummary
{
    std::string name;
    bool direct = false;
    Estimates estimates;
};

/// The runs that have one kind of doubt.
struct DoubtCount
{
    NamedDoubt first;
    size_t firstRun = 0;
    size_t runs = 0;
};

/// By kind.
using DoubtCounts = std::map<std::string, DoubtCount>;

void CountDoubts(DoubtCounts& counts, size_t run, const std::vector<NamedDoubt>& doubts);

/// The finished replications of one point.
struct Summary
{
    size_t replications = 0;
    Estimates totals;
    std::vector<SourceSummary> sources; ///< None unless every replication has the same ones.
    DoubtCounts doubts;
    std::vector<LinkFigures> links; ///< Means, which make sense only on one network.

    /// Whether any replication has a grave doubt.
    bool IsInDoubt() const;

    /// Such as "max_rate, unsettled (2 of 10)", or nothing.
    std::string DescribeDoubts() const;
};

/// What a comparison under a demand leads with, in this order.
inline const std::vector<std::string> DEMAND_FIGURES = {"delivery_ratio",
                                                        "worst_delivery_ratio",
                                                        "mean_delay_s",
                                                        "energy_per_packet_j",
                                                        "control_pps",
                                                        "off_share"};

/// One point minus another, paired over the replications that both have finished.
struct Contrast
{
    /// In the throughput, the fairness, the hourly mean and the worst hour; and where both have a
    /// demand, in the DEMAND_FIGURES.
    Estimates differences;
    std::optional<Estimate> gain; ///< The ratio of the mean throughputs, less 1.
    size_t replications = 0;
    size_t samePaths = 0; ///< Those in which both had the same paths, and so no true difference.
    std::optional<Estimate> throughputPpsWherePathsDiffer; ///< Over the other replications.
    std::optional<Estimate> gainWherePathsDiffer;
    bool ofPaths = false; ///< Whether both have fixed paths, so that the last three apply.
};

/// The strategies, the best first: by the sources that they serve, and then by those sources' share
/// of the limit.
struct Ranking
{
    struct Place
    {
        std::string strategy;
        Estimate share;
        double unserved = 0; ///< The mean number of sources that deliver nothing.
    };

    std::vector<Place> places;
    size_t settings = 0; ///< The combinations of other keys that the shares are means over.
};

/// The values of one key, side by side on one scenario.
struct Comparison
{
    struct Pair
    {
        std::string value;
        std::string other;
        Contrast contrast;
    };

    std::string key;
    std::vector<std::pair<std::string, Summary>> values;
    std::vector<Pair> pairs;
    Ranking ranking; ///< Only strategies have one, since no one figure judges other keys.
    const CeilingNames* ceiling = nullptr; ///< One that every value has.
};

} // namespace ns3::hdr::cli

#endif
