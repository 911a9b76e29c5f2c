// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LOG_PROGRAM_H
#define HDR_LOG_PROGRAM_H

#include <cstddef>
#include <vector>

namespace ns3::hdr
{

/// Maximise the sum over the groups of the log of the group's total flow, where flows are not
/// negative and the flows in each row add up to at most its capacity.
struct LogProgram
{
    std::vector<std::vector<size_t>> groups; ///< The flows of each: one or two.
    std::vector<std::vector<size_t>> rowsOf; ///< The rows of each flow: at least one.
    std::vector<double> capacities;          ///< Positive.
};

struct LogSolution
{
    std::vector<double> flows; ///< Feasible, up to rounding.
    double bound = 0;          ///< No feasible flows have a greater objective.
};

/// A primal-dual interior-point method. Each of its few dozen steps costs rows^3 / 3.
LogSolution Solve(const LogProgram& program);

} // namespace ns3::hdr

#endif
