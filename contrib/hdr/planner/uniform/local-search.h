// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_LOCAL_SEARCH_H
#define HDR_PLANNER_LOCAL_SEARCH_H

#include "../common/path-flows.h"

#include <functional>
#include <optional>

namespace ns3::hdr::planner
{

/// A local search over routes that follows the prices of a linear program.
///
/// A route without flow can be replaced by the source's cheapest at no loss, as in column
/// generation. When that brings nothing, a route with flow is replaced, and a loss is sometimes
/// accepted, as in simulated annealing.
struct LocalSearch
{
    std::function<Appraisal(const Routing&)> appraise;
    /// Sees all routes that were appraised, and ends the search by returning true.
    std::function<bool(const Routing&, const Appraisal&)> visit;
    /// It ends after this many moves without a new best score.
    size_t patience = 0;

    /// Returns the routes at which `visit` ended it, or else those with the best score.
    Routing From(const Graph& graph,
                 Routing routing,
                 const StepBudget& budget,
                 StepCounter& counter) const;
};

/// Searches from `routing` towards routes that carry the rates, and leaves it at the nearest. These
/// programs are far smaller than those in which the rates vary.
std::optional<Solution> FitRates(const Graph& graph,
                                 const Rates& rates,
                                 Routing& routing,
                                 size_t patience,
                                 const StepBudget& budget,
                                 StepCounter& counter);

} // namespace ns3::hdr::planner

#endif
