// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_LOG_PROGRAM_H
#define HDR_PLANNER_LOG_PROGRAM_H

#include "ns3/hdr-network.h"

#include <cmath>

// The log program: choose a flow for each path, so that no relay spends more than its budget and
// the sum of the logs of the sources' total flows is greatest.

namespace ns3::hdr::planner
{

/// A path, as the program sees it.
struct Column
{
    size_t source = 0;
    /// The positive share of each relay's budget that a unit of delivered flow takes. Not empty.
    std::vector<std::pair<NodeIndex, double>> loads;
};

/// When to stop.
struct LogTarget
{
    double gap = 0;            ///< Once the bound is this near, or as near as rounding allows.
    double cutoff = -INFINITY; ///< Once the bound is below this.
};

struct LogSolution
{
    std::vector<double> flows;  ///< For each column. Feasible, up to rounding.
    std::vector<double> prices; ///< For each relay: d sumOfLogs / d log of its budget.
    double sumOfLogs = 0;
    double bound = 0;   ///< The prices prove that no feasible flows have a greater sum of logs.
    uint64_t steps = 0; ///< The work that it took, as a StepCounter counts.
};

/// What a unit of flow costs at the given prices.
inline double
Price(const Column& column, const std::vector<double>& prices)
{
    double price = 0;
    for (const auto& [relay, load] : column.loads)
    {
        price += load * prices[relay];
    }
    return price;
}

/// The share of each relay's budget that the flows take.
std::vector<double> SumLoads(const std::vector<Column>& columns,
                             const std::vector<double>& flows,
                             size_t nodeCount);

/// The columns are in order of source. `guess` has a price for each node: those of a like program
/// save time, and zeros will do.
LogSolution SolveLogProgram(const std::vector<Column>& columns,
                            const std::vector<double>& guess,
                            const LogTarget& target = {});

/// The same, if no source may deliver more than its cap, which may be infinite. With no caps, it is
/// SolveLogProgram.
LogSolution SolveCappedProgram(std::vector<Column> columns,
                               std::vector<double> guess,
                               const std::vector<double>& caps,
                               const LogTarget& target = {});

/// The same by an interior-point method alone, for relays that are numbered from 0 to rowCount.
/// Each of its dozen steps costs rowCount^3 / 6.
LogSolution SolveDensely(const std::vector<Column>& columns,
                         size_t rowCount,
                         const LogTarget& target);

} // namespace ns3::hdr::planner

#endif
