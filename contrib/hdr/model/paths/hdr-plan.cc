// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-plan.h"

#include "bound.h"
#include "hdr-error.h"
#include "path-flows.h"
#include "result.h"
#include "shape.h"

// docs/planner.md explains the method.

namespace ns3::hdr
{
namespace
{

using namespace planner;

/// Shortest routes that meet go on together, so the sources of a gate share it equally.
Solution
ShareShortestRoutes(const Graph& graph)
{
    Solution solution;
    std::vector<double> routesAt(graph.Size());
    for (size_t source = 0; source < graph.SourceCount(); ++source)
    {
        const Route route = graph.ShortestRoute(SourceVertex(source));
        routesAt[route.end()[-2]] += 2;
        solution.routing.push_back({route, route});
    }
    for (const RoutePair& pair : solution.routing)
    {
        solution.flows.emplace_back().fill(1 / routesAt[pair[0].end()[-2]]);
    }
    return solution;
}

/// The plan of the routes that `solve` chooses, with the bounds and the cuts of the network.
template <typename Solve>
Plan
PlanWith(const Network& network, const Problem& problem, Solve solve)
{
    if (problem.graph.SourceCount() == 0)
    {
        return ToPlan(network, {}, problem, {}, {});
    }
    FlowNetwork flows(problem.graph);
    const Relaxation relaxation = Relax(problem.graph, flows);
    const BoundedSolution found = solve(relaxation, flows);
    const Bounds bounds{static_cast<double>(relaxation.maximumFlow), found.fairnessBound};
    Plan plan = ToPlan(network, {}, problem, found.solution, bounds);
    Explain(problem, relaxation, plan);
    return plan;
}

} // namespace

Plan
MakePlan(const Network& network, Strategy strategy)
{
    CheckNetwork(network);
    const Problem problem = MakeProblem(network, FindDirectSources(network));
    if (strategy == Strategy::SHORTEST)
    {
        return PlanWith(network, problem, [&](const Relaxation& relaxation, FlowNetwork&) {
            return BoundedSolution{ShareShortestRoutes(problem.graph),
                                   CountingLimits(relaxation).FairnessBound()};
        });
    }
    Plan plan = PlanWith(network, problem, [&](const Relaxation& relaxation, FlowNetwork& flows) {
        Effort effort;
        BoundedSolution found = FindFairRoutes(relaxation, flows, effort);
        found.solution.routing = relaxation.core.Extend(std::move(found.solution.routing));
        found.solution = ShapeRoutes(problem.graph,
                                     std::move(found.solution),
                                     strategy,
                                     relaxation.maximumFlow == 1,
                                     effort);
        return found;
    });
    VerifyMaximum(plan);
    return plan;
}

Plan
MakeFixedPlan(const Network& network, const std::vector<std::array<Route, 2>>& routes)
{
    CheckNetwork(network);
    if (routes.size() != network.sources.size())
    {
        throw InputError("there are paths for " + std::to_string(routes.size()) +
                         " sources, but the network has " + std::to_string(network.sources.size()));
    }
    if (const std::string fault = FindRouteFault(network, routes); !fault.empty())
    {
        throw InputError(fault);
    }
    std::vector<bool> direct;
    for (const auto& [first, second] : routes)
    {
        direct.push_back(first.size() == 2 || second.size() == 2);
    }
    const Problem problem = MakeProblem(network, direct);
    Routing routing(problem.graph.SourceCount());
    for (size_t index = 0; index < 2 * routes.size(); ++index)
    {
        for (NodeIndex node : direct[index / 2] ? Route{} : routes[index / 2][index % 2])
        {
            const size_t source = SourceOf(problem.vertexOf[network.sources[index / 2]]);
            routing[source][index % 2].push_back(problem.vertexOf[node]);
        }
    }

    Plan plan = PlanWith(network, problem, [&](const Relaxation& relaxation, FlowNetwork&) {
        Effort effort;
        const Rates rates = RatesOf(BestFlows(problem.graph, routing, relaxation.rates, effort));
        const Flows flows = SplitRates(problem.graph, routing, rates, Split::EVEN, effort).flows;
        return BoundedSolution{{routing, flows}, CountingLimits(relaxation).FairnessBound()};
    });
    // A source with a one-hop path needs no relay, but keeps any other path that it was given.
    for (size_t index = 0; index < 2 * routes.size(); ++index)
    {
        plan.sources[index / 2].paths[index % 2].nodes = routes[index / 2][index % 2];
    }
    return plan;
}

std::vector<NodeIndex>
CommonRelays(const SourcePlan& source)
{
    return SharedRelays(source.paths[0].nodes, source.paths[1].nodes);
}

std::string
ToString(Strategy strategy)
{
    switch (strategy)
    {
    case Strategy::COMMON:
        return "common";
    case Strategy::SHORTEST:
        return "shortest";
    default:
        return "disjoint";
    }
}

Strategy
ParseStrategy(const std::string& name)
{
    for (Strategy strategy : {Strategy::DISJOINT, Strategy::COMMON, Strategy::SHORTEST})
    {
        if (name == ToString(strategy))
        {
            return strategy;
        }
    }
    throw InputError("unknown strategy '" + name + "': use disjoint, common or shortest");
}

} // namespace ns3::hdr
