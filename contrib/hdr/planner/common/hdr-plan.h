// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLAN_H
#define HDR_PLAN_H

#include "ns3/hdr-network.h"

#include <array>
#include <string>
#include <vector>

namespace ns3::hdr
{

/// How the two paths of a source are chosen. STRATEGIES describes each.
enum class Strategy
{
    DISJOINT,
    COMMON,
    SHORTEST,
    SINGLE,
    ETX,
    INFORMED,
    ADAPTIVE,
};

struct StrategyInfo
{
    Strategy strategy;
    const char* name;
    const char* description;
    bool solvable; ///< It seeks an optimum that MakeExactPlan can prove, for any capacities.
    bool needsBudget = false; ///< MakeInformedPlan plans it, and MakePlan cannot.
};

/// In the order of the enumeration. Every list of strategies follows from this one.
inline constexpr StrategyInfo STRATEGIES[] = {
    {Strategy::DISJOINT, "disjoint", "a maximum, fair flow on paths as disjoint as can be", true},
    {Strategy::COMMON, "common", "the same rates, on one path wherever that carries them", true},
    {Strategy::SHORTEST, "shortest", "one path, of the fewest hops", false},
    {Strategy::SINGLE, "single", "one path, for the greatest total and then the fairest", true},
    {Strategy::ETX, "etx", "one path, of the fewest expected transmissions", false},
    {Strategy::INFORMED, "informed", "the best two paths for the true harvests", false, true},
    {Strategy::ADAPTIVE, "adaptive", "disjoint at first, then planned from learned harvests", true},
};

inline const StrategyInfo&
Describe(Strategy strategy)
{
    return STRATEGIES[static_cast<size_t>(strategy)];
}

/// The nodes from a source to a sink, both included.
using Route = std::vector<NodeIndex>;

struct Path
{
    Route nodes;
    double flow = 0; ///< In units of one relay's capacity; 0 for a direct source.
};

struct SourcePlan
{
    NodeIndex source = 0;
    std::array<Path, 2> paths;
    bool direct = false; ///< It needs no tag to reach a sink, and is outside total and fairness.
};

/// Relays that all traffic of some sources must cross, and that limit their fair share.
struct Cut
{
    std::vector<NodeIndex> relays;
    std::vector<NodeIndex> sources; ///< The sources that it holds back.
    Link bypass;                    ///< A new relay between these two would widen it by 1. Both are
    ///< the sink if none is known, as where a sensing tag holds back its own data.
};

/// The bounds and cuts of a SINGLE plan are those of plans with one path for each source.
struct Plan
{
    std::vector<SourcePlan> sources; ///< In the order of Network::sources.
    double totalFlow = 0;
    double fairness = 1;       ///< The least source rate over the greatest.
    double fairnessBound = 1;  ///< Proven: no plan of maximum total flow is fairer.
    bool optimal = false;      ///< The total and the fairness meet their bounds.
    std::vector<Cut> cuts;     ///< The poorest sources' cut first.
    double totalFlowBound = 0; ///< Proven: no plan has a greater total.
    /// The minimum cut nearest to the sources. With 1 for each path in no cut, it adds up to F.
    std::vector<NodeIndex> minimumCut;
    bool adaptive = false; ///< The sink may replace these paths as it learns the harvests.
    /// For each source, or empty if there is none: whether it is a sensing tag. Such a source is
    /// the first relay of its own paths, and is never direct.
    std::vector<bool> sensing{};
    std::vector<NodeIndex> mains{}; ///< The network's mains relays, in increasing order.

    bool Senses(size_t source) const
    {
        return !sensing.empty() && sensing[source];
    }
};

/// Plans as if every relay had capacity 1; for ADAPTIVE, the plan that it starts from. Throws
/// InputError if a source has no path, or if the strategy needs a budget.
Plan MakePlan(const Network& network, Strategy strategy = Strategy::DISJOINT);

/// The plan with the given paths, in the order of Network::sources, and the best flows on them.
/// Throws InputError if one is not a path of the network from its source to the sink.
Plan MakeFixedPlan(const Network& network, const std::vector<std::array<Route, 2>>& routes);

/// The relays that lie on both paths, in the order of the first.
std::vector<NodeIndex> CommonRelays(const SourcePlan& source);

/// The relays of one path that are not on the other, from the source on.
std::vector<NodeIndex> OwnRelays(const SourcePlan& source, size_t path);

/// The relays that some path crosses or starts at, in increasing order. None is a mains relay.
std::vector<NodeIndex> RelaysOnPaths(const Plan& plan);

/// Throws InputError unless the plan has two paths of the network for each of its sources.
void CheckPlanFits(const Plan& plan, const Network& network);

std::string ToString(Strategy strategy);

/// All names, as in "disjoint, common, shortest or single".
std::string ListStrategies(const std::string& separator = ", ", const std::string& last = " or ");

/// The inverse of ToString. Throws InputError on any other name.
Strategy ParseStrategy(const std::string& name);

} // namespace ns3::hdr

#endif
