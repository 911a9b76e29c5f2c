// SPDX-License-Identifier: GPL-2.0-only
#include "first-routes.h"

#include "../common/router.h"

#include <algorithm>
#include <numeric>
#include <set>

namespace ns3::hdr::planner
{
namespace
{

/// The finest unit is one relay's capacity over this. Rates are rounded down to it.
constexpr int64_t MAX_SCALE = int64_t{1} << 32;

constexpr int CONGESTION_ROUNDS = 6;
/// The toll, in hops, of a unit of overload.
constexpr double OVERLOAD_TOLL = 50;

/// The route up to the first vertex of one of the trunks, and then that trunk.
Route
Join(const Route& route, const std::vector<Route>& trunks)
{
    for (auto v = route.begin();; ++v)
    {
        for (const Route& trunk : trunks)
        {
            if (const auto meeting = std::find(trunk.begin(), trunk.end(), *v);
                meeting != trunk.end())
            {
                Route joined(route.begin(), v);
                joined.insert(joined.end(), meeting, trunk.end());
                return joined;
            }
        }
    }
}

} // namespace

Routing
DecomposeFairFlow(const Relaxation& relaxation, FlowNetwork& flows)
{
    int64_t scale = 1;
    for (const Level& level : relaxation.levels)
    {
        const auto size = static_cast<int64_t>(level.sources.size());
        scale = std::min(MAX_SCALE, std::lcm(scale, size / std::gcd(size, level.flow)));
    }
    std::vector<int64_t> supplies(relaxation.rates.size());
    for (const Level& level : relaxation.levels)
    {
        for (size_t source : level.sources)
        {
            supplies[source] = scale * level.flow / static_cast<int64_t>(level.sources.size());
        }
    }
    flows.Maximise(supplies, scale);

    const Core& core = relaxation.core;
    Routing routing(supplies.size());
    for (size_t path : {0, 1})
    {
        for (size_t source = 0; source < routing.size(); ++source)
        {
            const Route route = flows.TakeRoute(source);
            if (relaxation.rates[source] == 2)
            {
                // It has two gates to itself, which this flow need not have chosen.
                routing[source][path] = {SourceVertex(source),
                                         core.graph.Next(SourceVertex(source)).begin()[path],
                                         SINK};
            }
            else
            {
                routing[source][path] = route.empty() ? routing[source][0] : core.Shorten(route);
            }
        }
    }
    return routing;
}

// An integer flow of 1 from each source is one route each. It grows with the capacities, which
// stop at the whole numbers next to each level's sources for each gate.
Solution
SpreadOverGates(const Relaxation& relaxation)
{
    std::set<int64_t> stops;
    for (const Level& level : relaxation.levels)
    {
        const auto size = static_cast<int64_t>(level.sources.size());
        stops.insert({size / level.flow, (size - 1) / level.flow + 1});
    }
    const Graph& graph = relaxation.core.graph;
    FlowNetwork flows(graph);
    flows.Maximise();
    int64_t capacity = 1;
    for (int64_t stop : stops)
    {
        flows.Widen(true, stop - capacity);
        flows.Widen(false, stop - capacity);
        capacity = stop;
    }
    Routing routing(graph.SourceCount());
    for (size_t source = 0; source < routing.size(); ++source)
    {
        routing[source].fill(flows.TakeRoute(source));
    }
    return ShareGates(graph, std::move(routing));
}

Routing
ShareTwoTrunks(const Relaxation& relaxation, StepCounter& counter)
{
    const Graph& graph = relaxation.core.graph;
    const size_t poorest = relaxation.levels.front().sources.front();
    const Vertex neck = graph.Unavoidable(poorest).back();
    const Router::Toll none = [](Vertex) { return 0; };
    Router router(graph, counter);
    std::vector<Route> trunks;
    for (const Route& route : router.FindPair(poorest, none, none))
    {
        trunks.emplace_back(std::find(route.begin(), route.end(), neck), route.end());
    }

    std::vector<double> costs(graph.Size(), 1);
    costs[neck] = Router::HEAVY;
    const RouteTree tree = FindCheapest(graph, costs, counter);
    Routing routing;
    for (size_t source = 0; source < graph.SourceCount(); ++source)
    {
        const Route route = Follow(tree, SourceVertex(source));
        routing.push_back({Join(route, trunks), Join(route, {trunks[1], trunks[0]})});
    }
    return routing;
}

Routing
RouteDeliveries(const Graph& graph,
                std::vector<Delivery> deliveries,
                Routing routing,
                StepCounter& counter)
{
    std::stable_sort(deliveries.begin(),
                     deliveries.end(),
                     [](const Delivery& a, const Delivery& b) { return a.flow > b.flow; });
    Router router(graph, counter);
    std::vector<Route> routes(deliveries.size());
    std::vector<double> loads(graph.Size());
    std::vector<double> history(graph.Size()); // A toll that grows while a relay is overloaded.
    for (int round = 0; round < CONGESTION_ROUNDS; ++round)
    {
        for (size_t i = 0; i < deliveries.size(); ++i)
        {
            const Delivery& delivery = deliveries[i];
            for (Vertex v : routes[i])
            {
                loads[v] -= delivery.flow;
            }
            routes[i] = router.Find(delivery.source, [&](Vertex v) {
                if (graph.IsGate(v))
                {
                    return v == delivery.gate ? 0 : UNLIMITED;
                }
                return history[v] + OVERLOAD_TOLL * std::max(0.0, loads[v] + delivery.flow - 1);
            });
            for (Vertex v : routes[i])
            {
                loads[v] += delivery.flow;
            }
        }
        bool fits = true;
        for (Vertex v = 0; v < graph.Size(); ++v)
        {
            if (graph.IsRelay(v) && loads[v] > 1 + TOLERANCE)
            {
                history[v] += OVERLOAD_TOLL * (loads[v] - 1);
                fits = false;
            }
        }
        if (fits)
        {
            break;
        }
    }
    std::vector<bool> routed(routing.size());
    for (size_t i = 0; i < deliveries.size(); ++i)
    {
        RoutePair& pair = routing[deliveries[i].source];
        pair = {routed[deliveries[i].source] ? pair[0] : routes[i], routes[i]};
        routed[deliveries[i].source] = true;
    }
    return routing;
}

} // namespace ns3::hdr::planner
