// SPDX-License-Identifier: GPL-2.0-only
#include "local-search.h"

#include "../common/router.h"

#include <algorithm>

namespace ns3::hdr::planner
{
namespace
{
/// Against prices of about 1, noise that only breaks ties, and noise that leads elsewhere.
constexpr double FAINT_NOISE = 1e-7;
constexpr double LOUD_NOISE = 0.3;
/// The greatest loss of score that a move may bring, over the mean rate. Networks differ in what
/// suits them, so each search draws its own from this range.
constexpr double COLDEST = 0.05;
constexpr double HOTTEST = 0.5;
/// The share of forced moves that go to a source which has nothing to gain.
constexpr double WILD_SHARE = 0.2;

/// The cheapest routes at the prices plus noise, which is louder on busy relays.
RouteTree
NoisyTree(const Graph& graph,
          std::vector<double> prices,
          const std::vector<double>& loads,
          double noise,
          StepCounter& counter)
{
    for (Vertex v = 0; v < graph.Size(); ++v)
    {
        prices[v] +=
            noise * (0.1 + counter.Draw()) * (0.2 + loads[v] / (graph.Capacity(v) + TOLERANCE));
    }
    return FindCheapest(graph, prices, counter);
}

/// New routes near the given ones. Unless `force`, only routes without flow change.
Routing
Move(const Graph& graph,
     Routing routing,
     const Appraisal& appraisal,
     bool force,
     StepCounter& counter)
{
    const std::vector<double> loads = Loads(graph, routing, appraisal.flows);
    const RouteTree cheapest = NoisyTree(graph, appraisal.prices, loads, FAINT_NOISE, counter);
    std::vector<size_t> stuck; // Sources that would gain by one more route.
    std::vector<size_t> others;
    std::vector<std::pair<size_t, size_t>> idle;
    for (size_t source = 0; source < routing.size(); ++source)
    {
        RoutePair& pair = routing[source];
        const auto& flows = appraisal.flows[source];
        const size_t light = flows[0] < flows[1] ? 0 : 1;
        Route route = Follow(cheapest, SourceVertex(source));
        const bool gains = PriceOf(route, appraisal.prices) <
                           PriceOf(pair[1 - light], appraisal.prices) - TOLERANCE;
        counter.Spend(4 * route.size());
        if (graph.PathCount() == 1 || (flows[light] > TOLERANCE && pair[0] != pair[1]))
        {
            (gains ? stuck : others).push_back(source);
        }
        else if (gains)
        {
            pair = {pair[1 - light], std::move(route)};
        }
        else
        {
            idle.emplace_back(source, light);
        }
    }
    if (!force)
    {
        return routing;
    }

    const RouteTree elsewhere = NoisyTree(graph, appraisal.prices, loads, LOUD_NOISE, counter);
    for (const auto& [source, path] : idle)
    {
        if (Route route = Follow(elsewhere, SourceVertex(source));
            route != routing[source][1 - path] && counter.DrawBelow(2) == 0)
        {
            routing[source][path] = std::move(route);
        }
    }
    const bool wild = stuck.empty() || (!others.empty() && counter.Draw() < WILD_SHARE);
    if (const std::vector<size_t>& sources = wild ? others : stuck; !sources.empty())
    {
        const size_t source = sources[counter.DrawBelow(sources.size())];
        const auto& flows = appraisal.flows[source];
        const size_t path = counter.Draw() * (flows[0] + flows[1]) < flows[0] ? 1 : 0;
        routing[source][path] = Follow(wild ? elsewhere : cheapest, SourceVertex(source));
        if (graph.PathCount() == 1)
        {
            routing[source][1 - path] = routing[source][path];
        }
    }
    return routing;
}

} // namespace

Routing
LocalSearch::From(const Graph& graph,
                  Routing routing,
                  const StepBudget& budget,
                  StepCounter& counter) const
{
    Appraisal current = appraise(routing);
    if (visit(routing, current))
    {
        return routing;
    }
    const double meanRate = Total(RatesOf(current.flows)) / static_cast<double>(routing.size());
    const double temperature = meanRate * (COLDEST + (HOTTEST - COLDEST) * counter.Draw());
    Routing best = routing;
    double bestScore = current.score;
    bool rising = true; // While it is, no route with flow is replaced.
    for (size_t stalled = 0; stalled < patience && budget.Remains(); ++stalled)
    {
        Routing trial = Move(graph, routing, current, !rising, counter);
        if (trial == routing)
        {
            rising = false;
            continue;
        }
        Appraisal appraisal = appraise(trial);
        if (visit(trial, appraisal))
        {
            return trial;
        }
        if (appraisal.score > bestScore + TOLERANCE)
        {
            best = trial;
            bestScore = appraisal.score;
            stalled = 0;
        }
        const double change = appraisal.score - current.score;
        const double draw = counter.Draw();
        const bool accept = change > -TOLERANCE - temperature * draw * draw;
        rising = accept && (change > TOLERANCE || counter.DrawBelow(2) == 0);
        if (accept)
        {
            routing = std::move(trial);
            current = std::move(appraisal);
        }
    }
    return best;
}

std::optional<Solution>
FitRates(const Graph& graph,
         const Rates& rates,
         Routing& routing,
         size_t patience,
         const StepBudget& budget,
         StepCounter& counter)
{
    std::optional<Solution> fitted;
    const LocalSearch search{[&](const Routing& trial) {
                                 return SplitRates(graph, trial, rates, Split::LOPSIDED, counter);
                             },
                             [&](const Routing& trial, const Appraisal& appraisal) {
                                 if (appraisal.score == 0)
                                 {
                                     fitted = {trial, appraisal.flows};
                                 }
                                 return fitted.has_value();
                             },
                             patience};
    routing = search.From(graph, routing, budget, counter);
    return fitted;
}

} // namespace ns3::hdr::planner
