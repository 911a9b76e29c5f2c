// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_LOG_PROGRAM_H
#define HDR_PLANNER_LOG_PROGRAM_H

#include "ns3/hdr-network.h"

// The log program: choose a flow for each path, so that no relay spends more than its budget and
// the sum of the logs of the sources' total flows is greatest.

namespace ns3::hdr
{

/// A path, as the program sees it.
struct Column
{
    size_t source = 0;
    /// The positive share of each relay's budget that one unit of delivered flow takes. At least
    /// one.
    std::vector<std::pair<NodeIndex, double>> loads;
};

struct LogSolution
{
    std::vector<double> flows;  ///< For each column. Feasible, up to rounding.
    std::vector<double> prices; ///< By NodeIndex: d sumOfLogs / d log of that relay's budget.
    double sumOfLogs = 0;
    double bound = 0; ///< The prices prove that no feasible flows have a greater sum of logs.
};

/// What a unit of flow costs at the given prices.
double Price(const Column& column, const std::vector<double>& prices);

LogSolution SolveLogProgram(const std::vector<Column>& columns, size_t nodeCount);

} // namespace ns3::hdr

#endif
