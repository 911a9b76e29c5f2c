// SPDX-License-Identifier: GPL-2.0-only
#include "overlap.h"

#include "../common/path-flows.h"
#include "local-search.h"
#include "reroute.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::planner
{
namespace
{

/// The budget, in steps. The first pass is made whatever it takes.
constexpr uint64_t OVERLAP_STEPS = 20'000'000;
constexpr int OPENING_PASSES = 3;
constexpr int CLOSING_PASSES = 2;

// The trials without progress after which it gives up on common relays, on split sources, and on
// secondary flaws.
constexpr size_t PARTING_PATIENCE = 100;
constexpr size_t MERGING_PATIENCE = 30;
constexpr size_t SECONDARY_PATIENCE = 15;
/// The changes that a trial may make to find room for its first.
constexpr size_t REPAIRS = 4;
/// After this many trials without progress, one that does not fit is rebuilt by a search.
constexpr size_t REBUILD_AFTER = 15;
constexpr size_t REBUILD_PATIENCE = 20;

// Tolls in hops: of a crowded relay, and of the highest price.
constexpr double CROWDING_TOLL = 4;
constexpr double PRICE_TOLL = 20;

/// No path has a capacity above 1.
bool
MayUseOneRoute(double rate)
{
    return rate < 1 + TOLERANCE;
}

/// The busier route first or, if they are as busy, the shorter.
void
OrderRoutes(RoutePair& routes, std::array<double, 2>& flows)
{
    const bool even = std::abs(flows[0] - flows[1]) < TOLERANCE;
    if (even ? std::pair(routes[1].size(), routes[1]) < std::pair(routes[0].size(), routes[0])
             : flows[0] < flows[1])
    {
        std::swap(routes[0], routes[1]);
        std::swap(flows[0], flows[1]);
    }
}

class Adjuster
{
  public:
    Adjuster(const Graph& graph, Solution solution, Goal goal, Router& router, StepCounter& counter)
        : m_graph(graph),
          m_router(router),
          m_counter(counter),
          m_goal(goal),
          m_rates(RatesOf(solution.flows)),
          m_solution(std::move(solution))
    {
    }

    Solution Run()
    {
        const StepBudget budget(m_counter, OVERLAP_STEPS);
        for (int round = 0; round == 0 || (round < OPENING_PASSES && budget.Remains()); ++round)
        {
            RerouteEach(m_graph, m_router, m_goal, m_apart ? CROWDING_TOLL : 0, m_solution);
        }
        Resplit();
        if (budget.Remains())
        {
            Negotiate(budget);
            for (int round = 0; round < CLOSING_PASSES; ++round)
            {
                RerouteEach(m_graph, m_router, m_goal, 0, m_solution);
                Resplit();
            }
        }
        if (!m_apart)
        {
            m_solution.flows = EvenFlows(m_graph, m_solution.routing, m_solution.flows, m_counter);
        }
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            OrderRoutes(m_solution.routing[source], m_solution.flows[source]);
        }
        return m_solution;
    }

  private:
    /// Hops are left to RerouteEach.
    Flaws JudgeAll(const Solution& solution) const
    {
        Flaws flaws;
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            const Flaws own = Judge(m_graph, m_goal, ShareOf(solution, source));
            flaws.primary += own.primary;
            flaws.secondary += own.secondary;
        }
        return flaws;
    }

    /// Splits the rates over the routes as the goal likes, and says whether they fit.
    bool SplitOver(Solution& solution, std::vector<double>& prices)
    {
        const Split split = m_apart ? Split::EVEN : Split::LOPSIDED;
        Appraisal appraisal = SplitRates(m_graph, solution.routing, m_rates, split, m_counter);
        solution.flows = std::move(appraisal.flows);
        prices = std::move(appraisal.prices);
        const bool fits = appraisal.score == 0;
        for (size_t source = 0; fits && !m_apart && source < m_rates.size(); ++source)
        {
            OrderRoutes(solution.routing[source], solution.flows[source]);
            if (solution.flows[source][1] < TOLERANCE / 10)
            {
                solution.routing[source][1] = solution.routing[source][0];
                solution.flows[source].fill(m_rates[source] / 2);
            }
        }
        return fits;
    }

    void Resplit()
    {
        if (Solution solution = m_solution; SplitOver(solution, m_prices))
        {
            m_solution = std::move(solution);
        }
    }

    /// Mends flaws that need several sources to move: one takes the routes that it wants, and then
    /// others make way, led by the prices of the overloaded relays.
    void Negotiate(const StepBudget& budget)
    {
        const size_t primaryPatience = m_apart ? PARTING_PATIENCE : MERGING_PATIENCE;
        Flaws flaws = JudgeAll(m_solution);
        for (size_t stalled = 0; budget.Remains(); ++stalled)
        {
            const std::vector<size_t> movers = ListMovers(flaws);
            if (movers.empty() ||
                stalled >= (flaws.primary > 0 ? primaryPatience : SECONDARY_PATIENCE))
            {
                break;
            }
            Solution trial = m_solution;
            std::vector<double> prices = m_prices;
            Reroute(trial, movers[m_counter.DrawBelow(movers.size())], prices, true);
            bool fits = SplitOver(trial, prices);
            for (size_t repair = 0; repair < REPAIRS && !fits && budget.Remains(); ++repair)
            {
                const size_t culprit = DrawCulprit(trial, prices);
                Reroute(trial, culprit, prices, m_counter.DrawBelow(2) == 0);
                fits = SplitOver(trial, prices);
            }
            if (!fits && m_apart && stalled >= REBUILD_AFTER)
            {
                fits = Rebuild(trial, budget) && SplitOver(trial, prices);
            }
            if (const Flaws after = JudgeAll(trial); fits && !(flaws < after))
            {
                stalled = after < flaws ? 0 : stalled;
                flaws = after;
                m_solution = std::move(trial);
                m_prices = std::move(prices);
            }
        }
    }

    /// Moves any routes until the rates fit, and then parts each pair. Says whether that worked.
    bool Rebuild(Solution& trial, const StepBudget& budget)
    {
        std::optional<Solution> fitted =
            FitRates(m_graph, m_rates, trial.routing, REBUILD_PATIENCE, budget, m_counter);
        if (fitted)
        {
            trial = std::move(*fitted);
            RerouteEach(m_graph, m_router, m_goal, CROWDING_TOLL, trial);
        }
        return fitted.has_value();
    }

    /// The sources with a primary flaw that could be mended or, for the sake of even splits, all.
    std::vector<size_t> ListMovers(const Flaws& flaws)
    {
        const bool all = m_apart && flaws.secondary > TOLERANCE &&
                         (flaws.primary == 0 || m_counter.DrawBelow(4) == 0);
        std::vector<size_t> movers;
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            const bool flawed = Judge(m_graph, m_goal, ShareOf(m_solution, source)).primary > 0;
            if (all || (flawed && (m_apart || MayUseOneRoute(m_rates[source]))))
            {
                movers.push_back(source);
            }
        }
        return movers;
    }

    /// Any source, but more likely one that could avoid the overloaded relays.
    size_t DrawCulprit(const Solution& solution, const std::vector<double>& prices)
    {
        std::vector<double> costs = prices;
        for (double& cost : costs)
        {
            cost += TOLERANCE;
        }
        const RouteTree cheapest = FindCheapest(m_graph, costs, m_counter);
        std::pair<double, size_t> worst{-1, 0};
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            const RoutePair& routes = solution.routing[source];
            const double gain = std::min(PriceOf(routes[0], prices), PriceOf(routes[1], prices)) -
                                PriceOf(Follow(cheapest, SourceVertex(source)), prices);
            worst = std::max(worst, {(0.05 + std::min(gain, 1.0)) * m_counter.Draw(), source});
        }
        return worst.second;
    }

    /// Replaces one route of the source, or perhaps both, by cheap ones, whatever the loads.
    void Reroute(Solution& solution, size_t source, const std::vector<double>& prices, bool both)
    {
        const double highest = *std::max_element(prices.begin(), prices.end()) + TOLERANCE;
        const double noise = PRICE_TOLL * m_counter.Draw();
        const Router::Toll toll = [&](Vertex v) {
            return PRICE_TOLL * prices[v] / highest + noise * m_counter.Draw();
        };
        m_counter.Spend(m_graph.Size());
        RoutePair routes = solution.routing[source];
        if (!both || (m_apart && m_counter.DrawBelow(2) == 0))
        {
            const size_t kept = m_counter.DrawBelow(2);
            routes[1 - kept] = m_router.FindTwin(source, routes[kept], toll, toll);
        }
        else if (m_apart || !MayUseOneRoute(m_rates[source]))
        {
            routes = m_router.FindPair(source, toll, toll);
        }
        else
        {
            routes.fill(m_router.Find(source, toll));
        }
        if (!routes[0].empty() && !routes[1].empty())
        {
            solution.routing[source] = routes;
        }
    }

    const Graph& m_graph;
    Router& m_router;
    StepCounter& m_counter;
    Goal m_goal;
    bool m_apart = m_goal == Goal::APART;
    Rates m_rates;
    Solution m_solution;
    std::vector<double> m_prices; ///< Of the last split of m_solution.
};

} // namespace

Solution
AdjustOverlap(const Graph& graph,
              Solution solution,
              Strategy strategy,
              bool uncrowded,
              StepCounter& counter)
{
    Router router(graph, counter, !uncrowded);
    // If no source can do with one route, the strategies must not differ by chance.
    const Rates rates = RatesOf(solution.flows);
    const bool merges = (strategy == Strategy::COMMON || strategy == Strategy::SINGLE) &&
                        std::any_of(rates.begin(), rates.end(), MayUseOneRoute);
    return Adjuster(graph,
                    std::move(solution),
                    merges ? Goal::TOGETHER : Goal::APART,
                    router,
                    counter)
        .Run();
}

} // namespace ns3::hdr::planner
