// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_PATH_FLOWS_H
#define HDR_PLANNER_PATH_FLOWS_H

#include "graph.h"
#include "step-counter.h"

// The linear programs that put flows on given routes.

namespace ns3::hdr::planner
{

/// Flows on some routes, how good they are, and which relays stand in the way of better ones.
struct Appraisal
{
    Flows flows;
    double score = 0;           ///< Higher is better.
    std::vector<double> prices; ///< For each vertex, what more capacity would add to the score.
};

enum class Split
{
    LOPSIDED, ///< A vertex of the polytope, at which most sources use only their first route.
    EVEN,     ///< As near to halves as capacity allows.
};

/// Splits the given rates. The score is minus the sum of the overloads, and 0 if the rates fit.
Appraisal SplitRates(const Graph& graph,
                     const Routing& routing,
                     const Rates& rates,
                     Split split,
                     StepCounter& counter);

/// The same rates, split as evenly as capacity allows. The given flows must fit.
Flows EvenFlows(const Graph& graph,
                const Routing& routing,
                const Flows& flows,
                StepCounter& counter);

/// What a search is after when it lets the rates vary.
struct Aim
{
    double fairness = 1; ///< The score rises with the least rate, less this times the greatest.
    Rates rates;         ///< It falls with each source's shortfall, the more so for the poorer.
    double shortfallWeight = 0;
};

/// The flows that come nearest to the aim. A greater total counts more than the rest of it.
Appraisal Approach(const Graph& graph,
                   const Routing& routing,
                   const Aim& aim,
                   StepCounter& counter);

/// The greatest total, then the highest fairness, then max-min fair rates. `guess` is a rough idea
/// of the rates, which saves time.
Flows BestFlows(const Graph& graph,
                const Routing& routing,
                const Rates& guess,
                StepCounter& counter);

/// The rates of those flows, if each pair of routes stands for `counts` sources.
Rates BestRates(const Graph& graph,
                const Routing& routing,
                const std::vector<double>& counts,
                StepCounter& counter);

/// The rates of BestFlows, split as evenly as capacity allows, and quickly for many sources.
Solution FillRoutes(const Graph& graph, const Routing& routing);

} // namespace ns3::hdr::planner

#endif
