// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_PATH_PROGRAM_H
#define HDR_PLANNER_PATH_PROGRAM_H

#include "hdr-ceilings.h"
#include "log-program.h"

#include <functional>

// The log program on two given paths for each source.

namespace ns3::hdr::planner
{

/// Below this chance of arrival a path's loads would overflow, and no run would see a packet.
constexpr double LEAST_ARRIVAL = 1e-100;

struct CostedPath
{
    Route nodes; ///< As ListTagsOf gives them.
    RouteCost packet;
};

/// The share of the budget's time in which all these nodes are in order.
double ShareInOrder(const std::vector<NodeIndex>& relays, const EnergyBudget& budget);

/// Whether the path has relays, and they can all spend something.
bool IsUsable(const CostedPath& path, const std::vector<double>& budgets);

/// `paths` has two for each source. Only the relays of usable paths must keep to their budgets: one
/// that only overhears may run empty. The solution has a flow for each path, which is 0 if the path
/// is of no use or repeats the first. `capsPps` has the most that each source delivers, or is
/// empty.
LogSolution SolveOnPaths(const std::vector<const CostedPath*>& paths,
                         const std::vector<double>& budgets,
                         const std::vector<double>& guess,
                         const LogTarget& target = {},
                         const std::vector<double>& capsPps = {});

/// A plan's paths, costed once for any number of budgets. A direct source has none.
struct PlanProgram
{
    /// `cost` is given the routes as UnfoldRoute has them. Only the budget's demands count.
    PlanProgram(const Plan& plan,
                const std::function<RouteCost(const Route&)>& cost,
                const EnergyBudget& budget);

    /// With the costs of `links`, less the overhearing that the budget's outages spare.
    PlanProgram(const LinkModel& links, const Plan& plan, const EnergyBudget& budget);

    LogSolution Solve(const std::vector<double>& budgets, std::vector<double> guess = {}) const;

    std::vector<CostedPath> paths; ///< Two for each source.
    std::vector<double> capsPps;   ///< What each source's better path delivers of a demand.
};

/// Each packet costs each relay 1, and its own sensing tag `ownShare`.
PlanProgram PoseOptimum(const Plan& plan, double ownShare, const EnergyBudget& demands);

Ceiling ToCeiling(const LogSolution& solution);

/// What each relay can spend after overhearing the direct sources.
std::vector<double> PayForDirectSources(const LinkModel& links,
                                        const Plan& plan,
                                        const EnergyBudget& budget);

/// Throws InputError unless the budget has a finite number for each node, and sound costs.
void CheckBudget(const Network& network, const EnergyBudget& budget);

} // namespace ns3::hdr::planner

#endif
