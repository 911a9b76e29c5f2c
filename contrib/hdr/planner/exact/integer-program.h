// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_INTEGER_PROGRAM_H
#define HDR_PLANNER_INTEGER_PROGRAM_H

#include "../common/problem.h"

#include <map>
#include <optional>

namespace ns3::hdr::planner
{

/// What an integer program asks for. Its objective is the variable OBJECTIVE.
struct Question
{
    /// If given, it maximises the fairness at this total. If not, it maximises the total.
    std::optional<double> total;
    double lowest = 0;          ///< The objective must reach this.
    double highest = UNLIMITED; ///< The objective is known not to pass this.
    double greatestRate = 0;    ///< The greatest rate is known to reach this.
    double unit = 1;            ///< A total counts this much in the objective for each 1 of flow.
};

constexpr const char* OBJECTIVE = "objective";

/// The program in the CPLEX LP format. Throws InputError if it would be too large for any solver.
std::string WriteProgram(const Graph& graph, const Question& question);

/// Comments for the head of a program, which explain it and name its vertices.
std::string DescribeProgram(const Problem& problem, const Question& question);

/// The routes of a solution. A source that sends nothing keeps its routes of `routing`.
Routing ReadRoutes(const Graph& graph,
                   const std::map<std::string, double>& values,
                   Routing routing);

} // namespace ns3::hdr::planner

#endif
