// SPDX-License-Identifier: GPL-2.0-only
#include "fair-routes.h"

#include "first-routes.h"
#include "local-search.h"

#include <algorithm>
#include <cmath>
#include <optional>
#include <set>

namespace ns3::hdr::planner
{
namespace
{
// The budget of each stage, in steps. A large graph gets STEPS_PER_ARC more.
constexpr uint64_t FIT_STEPS = 10'000'000;
constexpr uint64_t BRANCH_STEPS = 30'000'000;
constexpr uint64_t FAIRNESS_STEPS = 20'000'000;
constexpr uint64_t EVENNESS_STEPS = 5'000'000;
constexpr uint64_t STEPS_PER_ARC = 200;

// The moves without progress after which a search ends.
constexpr size_t SHORT_SEARCH = 12;
constexpr size_t LONG_SEARCH = 50;

// How much the sources in between count in a search for fairness, and in one for evenness.
constexpr double GUIDING_WEIGHT = 0.1;
constexpr double MINOR_WEIGHT = 0.01;

StepBudget
StageBudget(const Graph& graph, const StepCounter& counter, uint64_t steps)
{
    return {counter, steps + STEPS_PER_ARC * graph.ArcCount()};
}

/// The total, the fairness, then the rates from the least up: the priorities in their order.
std::vector<double>
Merits(Rates rates)
{
    std::sort(rates.begin(), rates.end());
    rates.insert(rates.begin(), {Total(rates), Fairness(rates)});
    return rates;
}

/// Whether the first of `count` merits that differs is higher in `a`.
bool
Beats(const std::vector<double>& a, const std::vector<double>& b, size_t count)
{
    for (size_t i = 0; i < count; ++i)
    {
        if (std::abs(a[i] - b[i]) > TOLERANCE)
        {
            return a[i] > b[i];
        }
    }
    return false;
}

/// The best solution so far, and the searches that try to better it.
class Incumbent
{
  public:
    Incumbent(const Graph& graph, const Routing& routing, const Rates& guess, StepCounter& counter)
        : m_graph(graph),
          m_counter(counter),
          m_best{routing, BestFlows(graph, routing, guess, counter)},
          m_merits(Merits(RatesOf(m_best.flows)))
    {
    }

    const Solution& Best() const
    {
        return m_best;
    }

    double BestFairness() const
    {
        return m_merits[1];
    }

    /// Searches from the routes until the fairness meets `bound`.
    void Pursue(const Routing& start,
                const Aim& aim,
                double bound,
                size_t patience,
                const StepBudget& budget)
    {
        const LocalSearch search{
            [&](const Routing& routing) { return Approach(m_graph, routing, aim, m_counter); },
            [&](const Routing& routing, const Appraisal& appraisal) {
                Consider(routing, RatesOf(appraisal.flows));
                return BestFairness() > bound - TOLERANCE;
            },
            patience};
        if (BestFairness() <= bound - TOLERANCE)
        {
            search.From(m_graph, start, budget, m_counter);
        }
    }

    /// Offers each source a little more, and the poorer ones first, for as long as that helps.
    void EvenOut()
    {
        const StepBudget budget = StageBudget(m_graph, m_counter, EVENNESS_STEPS);
        for (std::vector<double> before; before != m_merits && budget.Remains();)
        {
            before = m_merits;
            Aim aim{BestFairness(), RatesOf(m_best.flows), MINOR_WEIGHT};
            const double more =
                0.05 * std::max(1.0, Total(aim.rates)) / static_cast<double>(aim.rates.size());
            for (double& rate : aim.rates)
            {
                rate += more;
            }
            Pursue(m_best.routing, aim, UNLIMITED, LONG_SEARCH, budget);
        }
    }

  private:
    /// `rates` fit the routes, but need not be their best.
    void Consider(const Routing& routing, const Rates& rates)
    {
        const std::vector<double> merits = Merits(rates);
        std::vector<int64_t> rounded;
        for (double merit : merits)
        {
            rounded.push_back(std::llround(merit / TOLERANCE));
        }
        // Searches meet the same rates again and again, and the best flows are dear.
        if (Beats(m_merits, merits, 2) || !m_seen.insert(rounded).second)
        {
            return;
        }
        Flows flows = BestFlows(m_graph, routing, rates, m_counter);
        if (std::vector<double> best = Merits(RatesOf(flows)); Beats(best, m_merits, best.size()))
        {
            m_best = {routing, std::move(flows)};
            m_merits = std::move(best);
        }
    }

    const Graph& m_graph;
    StepCounter& m_counter;
    Solution m_best;
    std::vector<double> m_merits;
    std::set<std::vector<int64_t>> m_seen;
};

/// Nothing can beat routes that carry the relaxed rates.
std::optional<Solution>
FitRelaxedRates(const Relaxation& relaxation, Routing& routing, StepCounter& counter)
{
    const Graph& graph = relaxation.core.graph;
    const StepBudget budget = StageBudget(graph, counter, FIT_STEPS);
    return FitRates(graph,
                    relaxation.rates,
                    routing,
                    SHORT_SEARCH + routing.size(),
                    budget,
                    counter);
}

} // namespace

bool
IsBetter(const Solution& a, const Solution& b)
{
    const std::vector<double> merits = Merits(RatesOf(a.flows));
    return Beats(merits, Merits(RatesOf(b.flows)), merits.size());
}

BoundedSolution
FindFairRoutes(const Relaxation& relaxation, FlowNetwork& flows, StepCounter& counter)
{
    const Graph& graph = relaxation.core.graph;
    const RateLimits limits = CountingLimits(relaxation);
    double bound = limits.FairnessBound();
    const bool mayFit = bound > Fairness(relaxation.rates) - TOLERANCE;

    Routing decomposed;
    if (graph.PathCount() == 1)
    {
        const Solution spread = SpreadOverGates(relaxation);
        if (Fits(graph, spread.routing, spread.flows) &&
            Fairness(RatesOf(spread.flows)) > bound - TOLERANCE)
        {
            return {spread, bound};
        }
        decomposed = spread.routing;
    }
    else
    {
        decomposed = relaxation.maximumFlow == 2 && relaxation.levels.size() == 2
                         ? ShareTwoTrunks(relaxation, counter)
                         : DecomposeFairFlow(relaxation, flows);
    }
    if (auto fitted = mayFit ? FitRelaxedRates(relaxation, decomposed, counter) : std::nullopt)
    {
        return {*fitted, bound};
    }
    const Routing forest = GrowForest(relaxation, counter);
    Routing grown = forest;
    if (auto fitted = mayFit ? FitRelaxedRates(relaxation, grown, counter) : std::nullopt)
    {
        return {*fitted, bound};
    }

    Incumbent incumbent(graph, forest, relaxation.rates, counter);
    const auto pursue = [&](const Routing& start, size_t patience, const StepBudget& budget) {
        incumbent.Pursue(start, {bound, relaxation.rates, GUIDING_WEIGHT}, bound, patience, budget);
        return incumbent.BestFairness();
    };
    const auto isProven = [&] { return incumbent.BestFairness() > bound - TOLERANCE; };
    for (const Routing& start : {grown, decomposed})
    {
        pursue(start, SHORT_SEARCH, StageBudget(graph, counter, FIT_STEPS));
    }
    if (!isProven())
    {
        const StepBudget budget(counter, BRANCH_STEPS);
        const Realiser realise = [&](const std::vector<Delivery>& deliveries) {
            return pursue(RouteDeliveries(graph, deliveries, forest, counter), 2, budget);
        };
        bound =
            BranchOnGates(relaxation, limits, incumbent.BestFairness(), realise, budget, counter);
    }
    const StepBudget budget = StageBudget(graph, counter, FAIRNESS_STEPS);
    for (size_t round = 0; !isProven() && budget.Remains(); ++round)
    {
        pursue(round % 4 == 0 ? incumbent.Best().routing : GrowForest(relaxation, counter),
               LONG_SEARCH,
               budget);
    }
    if (graph.SourceCount() > 2 && incumbent.BestFairness() < 1 - TOLERANCE)
    {
        incumbent.EvenOut();
    }
    return {incumbent.Best(), bound};
}

Solution
ImproveRoutes(const Graph& graph, const Routing& routing, StepCounter& counter)
{
    Incumbent incumbent(graph, routing, Rates(routing.size(), 1), counter);
    incumbent.EvenOut();
    return incumbent.Best();
}

} // namespace ns3::hdr::planner
