// SPDX-License-Identifier: GPL-2.0-only
#include "walk.h"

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
/// suits them, so each walk draws its own from this range.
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
          Effort& effort)
{
    for (Vertex v = 0; v < graph.Size(); ++v)
    {
        prices[v] +=
            noise * (0.1 + effort.Draw()) * (0.2 + loads[v] / (graph.Capacity(v) + TOLERANCE));
    }
    return {graph, prices, effort};
}

/// New routes near the given ones. Unless `force`, only routes without flow change.
Routing
Move(const Graph& graph, Routing routing, const Appraisal& appraisal, bool force, Effort& effort)
{
    const std::vector<double> loads = Loads(graph, routing, appraisal.flows);
    const RouteTree cheapest = NoisyTree(graph, appraisal.prices, loads, FAINT_NOISE, effort);
    std::vector<size_t> stuck; // Sources that would gain by one more route.
    std::vector<size_t> others;
    std::vector<std::pair<size_t, size_t>> idle;
    for (size_t source = 0; source < routing.size(); ++source)
    {
        RoutePair& pair = routing[source];
        const auto& flows = appraisal.flows[source];
        const size_t light = flows[0] < flows[1] ? 0 : 1;
        Route route = cheapest.From(source);
        const bool gains = PriceOf(route, appraisal.prices) <
                           PriceOf(pair[1 - light], appraisal.prices) - TOLERANCE;
        effort.Spend(4 * route.size());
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

    const RouteTree elsewhere = NoisyTree(graph, appraisal.prices, loads, LOUD_NOISE, effort);
    for (const auto& [source, path] : idle)
    {
        if (Route route = elsewhere.From(source);
            route != routing[source][1 - path] && effort.DrawBelow(2) == 0)
        {
            routing[source][path] = std::move(route);
        }
    }
    const bool wild = stuck.empty() || (!others.empty() && effort.Draw() < WILD_SHARE);
    if (const std::vector<size_t>& sources = wild ? others : stuck; !sources.empty())
    {
        const size_t source = sources[effort.DrawBelow(sources.size())];
        const auto& flows = appraisal.flows[source];
        const size_t path = effort.Draw() * (flows[0] + flows[1]) < flows[0] ? 1 : 0;
        routing[source][path] = (wild ? elsewhere : cheapest).From(source);
        if (graph.PathCount() == 1)
        {
            routing[source][1 - path] = routing[source][path];
        }
    }
    return routing;
}

} // namespace

Routing
Walk::From(const Graph& graph, Routing routing, const Budget& budget, Effort& effort) const
{
    Appraisal current = appraise(routing);
    if (visit(routing, current))
    {
        return routing;
    }
    const double meanRate = Total(RatesOf(current.flows)) / static_cast<double>(routing.size());
    const double temperature = meanRate * (COLDEST + (HOTTEST - COLDEST) * effort.Draw());
    Routing best = routing;
    double bestScore = current.score;
    bool rising = true; // While it is, no route with flow is replaced.
    for (size_t stalled = 0; stalled < patience && budget.Remains(); ++stalled)
    {
        Routing trial = Move(graph, routing, current, !rising, effort);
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
        const double draw = effort.Draw();
        const bool accept = change > -TOLERANCE - temperature * draw * draw;
        rising = accept && (change > TOLERANCE || effort.DrawBelow(2) == 0);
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
         const Budget& budget,
         Effort& effort)
{
    std::optional<Solution> fitted;
    const Walk walk{[&](const Routing& trial) {
                        return SplitRates(graph, trial, rates, Split::LOPSIDED, effort);
                    },
                    [&](const Routing& trial, const Appraisal& appraisal) {
                        if (appraisal.score == 0)
                        {
                            fitted = {trial, appraisal.flows};
                        }
                        return fitted.has_value();
                    },
                    patience};
    routing = walk.From(graph, routing, budget, effort);
    return fitted;
}

} // namespace ns3::hdr::planner
