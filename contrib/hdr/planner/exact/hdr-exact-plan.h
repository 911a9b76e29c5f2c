// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_EXACT_PLAN_H
#define HDR_EXACT_PLAN_H

#include "ns3/hdr-plan.h"

#include <functional>
#include <map>
#include <optional>

// Plans from integer programs, and for relays of unequal capacity. `capacities` has a number for
// each node, of which the relays' count, or none if all are 1. Flows come in the same unit.
// All functions throw InputError on bad input.

namespace ns3::hdr
{

/// What a solver made of an integer program.
struct SolverAnswer
{
    bool finished = false;                ///< It found the optimum, or proved that there is none.
    std::map<std::string, double> values; ///< Of its best solution, if any. Absent ones are 0.
    std::optional<double> bound;          ///< On the objective, if it did not finish.
};

/// Maximises a program in the CPLEX LP format.
using IntegerSolver = std::function<SolverAnswer(const std::string& program)>;

/// The plan with the greatest total and then the highest fairness or, if the solver does not
/// finish, the best plan and bounds so far. The solver is only asked what MakePlan leaves unproven.
/// Unequal capacities give no cuts, and their greatest total may starve a source.
Plan MakeExactPlan(const Network& network,
                   const IntegerSolver& solver,
                   Strategy strategy = Strategy::DISJOINT,
                   const std::vector<double>& capacities = {});

/// The plan's paths, with the best flows that they can carry under these capacities.
Plan ApplyCapacities(const Network& network,
                     const Plan& plan,
                     const std::vector<double>& capacities);

/// A program in the CPLEX LP format, whose comments explain it. Its optimum is the highest fairness
/// at the maximum flow or, if the capacities are unequal, the greatest total. It allows a source
/// two paths, unless the strategy is SINGLE.
std::string WriteIntegerProgram(const Network& network,
                                const std::vector<double>& capacities = {},
                                Strategy strategy = Strategy::DISJOINT);

} // namespace ns3::hdr

#endif
