// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLAN_H
#define HDR_PLAN_H

#include "ns3/hdr-network.h"

#include <array>
#include <string>
#include <vector>

namespace ns3::hdr
{

/// How the two paths of a source are chosen.
enum class Strategy
{
    DISJOINT, ///< Maximum, fair flow, with paths as disjoint as possible.
    COMMON,   ///< The same rates, on one path twice wherever that carries the whole rate.
    SHORTEST, ///< The fewest-hop path twice.
};

/// The nodes from a source to the sink, both included.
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
    bool direct = false; ///< Next to the sink: one hop, and outside the total and the fairness.
};

/// Relays that all traffic of some sources must cross, and that limit their fair share.
struct Cut
{
    std::vector<NodeIndex> relays;
    std::vector<NodeIndex> sources; ///< The sources that it holds back.
    Link bypass;                    ///< A new relay between these two would widen it by 1.
};

struct Plan
{
    std::vector<SourcePlan> sources; ///< In the order of Network::sources.
    double totalFlow = 0;
    double fairness = 1;       ///< The least source rate over the greatest.
    double fairnessBound = 1;  ///< Proven: no plan of maximum total flow is fairer.
    bool optimal = false;      ///< The total and the fairness meet their bounds.
    std::vector<Cut> cuts;     ///< The poorest sources' cut first.
    double totalFlowBound = 0; ///< Proven: no plan has a greater total.
    /// The minimum cut nearest to the sources. With 2 for each source in no cut, it adds up to F.
    std::vector<NodeIndex> minimumCut;
};

/// Plans as if every relay had capacity 1. Throws InputError if a source has no path.
Plan MakePlan(const Network& network, Strategy strategy = Strategy::DISJOINT);

/// The plan with the given paths, in the order of Network::sources, and the best flows on them.
/// Throws InputError if one is not a path of the network from its source to the sink.
Plan MakeFixedPlan(const Network& network, const std::vector<std::array<Route, 2>>& routes);

/// The relays that lie on both paths, in the order of the first.
std::vector<NodeIndex> CommonRelays(const SourcePlan& source);

/// "disjoint", "common" or "shortest".
std::string ToString(Strategy strategy);

/// The inverse of ToString. Throws InputError on any other name.
Strategy ParseStrategy(const std::string& name);

} // namespace ns3::hdr

#endif
