// SPDX-License-Identifier: GPL-2.0-only
#include "uniform-plan.h"

#include "../../base/mains.h"
#include "../common/checked-plan.h"
#include "../common/contracted.h"
#include "../common/link-search.h"
#include "../common/path-flows.h"
#include "../common/sensing.h"
#include "fairness-bound.h"
#include "overlap.h"

#include "ns3/hdr-error.h"

#include <algorithm>

namespace ns3::hdr
{
namespace planner
{
namespace
{

/// What a link that delivers nothing counts as, so that a source behind one still has a path.
constexpr double MOST_TRANSMISSIONS = 1e6;

/// Each vertex's next hop on a route of the fewest expected transmissions. Unlike the graph's arcs,
/// these may lead from a gate to another relay. Of hops that are as good, it takes the first.
RouteTree
FindEtxHops(const Problem& problem)
{
    const LinkModel links(problem.network, {});
    const auto extend = [](NodeIndex, const Arc& arc, double rest) {
        return rest + 1 / std::max(arc.forward * arc.back, 1 / MOST_TRANSMISSIONS);
    };
    StepCounter counter;
    LinkSearch search(links, problem.vertexOf.size(), counter);
    search.RunBack(extend);
    RouteTree next(problem.graph.Size(), NO_VERTEX);
    next[SINK] = SINK;
    for (Vertex v = 1; v < next.size(); ++v)
    {
        const NodeIndex node = problem.nodeOf[v];
        for (const Arc& arc : links.GetArcs(node))
        {
            if ((links.Forwards(arc.to) || arc.to == problem.network.sink) &&
                extend(node, arc, search.Labels()[arc.to]) <= search.Labels()[node] + TOLERANCE)
            {
                next[v] = std::min(next[v], problem.vertexOf[arc.to]);
            }
        }
    }
    return next;
}

/// The routes of SHORTEST or ETX. Those that meet go on together.
Routing
FollowTree(const Problem& problem, Strategy strategy)
{
    const auto next =
        strategy == Strategy::ETX ? FindEtxHops(problem) : problem.graph.ShortestTree();
    Routing routing(problem.graph.SourceCount());
    for (size_t source = 0; source < routing.size(); ++source)
    {
        routing[source].fill(Follow(next, SourceVertex(source)));
    }
    return routing;
}

/// Hops and transmissions count at mains relays too, so these routes come from the whole network.
Plan
PlanTreeOverMains(const Network& network, Strategy strategy)
{
    const Unfolded unfolded(network);
    const Problem problem = MakeProblem(unfolded.GetNetwork(), strategy);
    const Routing routing = FollowTree(problem, strategy);
    const Plan paths = unfolded.Fold(ToPlan(problem, {routing, Flows(routing.size())}, {}));
    return PlanFixed(network, RoutesOf(paths), {});
}

Plan
WithRoutes(Plan plan, const std::vector<RoutePair>& routes)
{
    for (size_t index = 0; index < 2 * routes.size(); ++index)
    {
        plan.sources[index / 2].paths[index % 2].nodes = routes[index / 2][index % 2];
    }
    return plan;
}

/// The plan that `solve` makes of a uniform problem, with the network's maximum flow and cuts.
template <typename Solve>
Plan
PlanWith(const Problem& problem, Solve solve)
{
    if (problem.graph.SourceCount() == 0)
    {
        return ToPlan(problem, {}, {});
    }
    FlowNetwork flows(problem.graph);
    const Relaxation relaxation = Relax(problem.graph, flows);
    const BoundedSolution found = solve(relaxation, flows);
    Plan plan = ToPlan(problem,
                       found.solution,
                       {static_cast<double>(relaxation.maximumFlow), found.fairnessBound});
    plan.minimumCut = problem.ToNodes(relaxation.minimumCut);
    for (Cut cut : relaxation.cuts)
    {
        std::sort(cut.relays.begin(), cut.relays.end());
        plan.cuts.push_back({problem.ToNodes(cut.relays),
                             problem.ToNodes(cut.sources),
                             {problem.nodeOf[cut.bypass.a], problem.nodeOf[cut.bypass.b]}});
    }
    return plan;
}

} // namespace

Plan
PlanUniform(const Problem& problem, Strategy strategy, const Refiner& refine)
{
    Require(!Describe(strategy).needsBudget,
            "the strategy " + ToString(strategy) +
                " needs each relay's harvest: plan it with MakeInformedPlan, or from a scenario");
    if (!Describe(strategy).solvable)
    {
        return PlanWith(problem, [&](const Relaxation& relaxation, FlowNetwork&) {
            return BoundedSolution{ShareGates(problem.graph, FollowTree(problem, strategy)),
                                   CountingLimits(relaxation).FairnessBound()};
        });
    }
    Plan plan = PlanWith(problem, [&](const Relaxation& relaxation, FlowNetwork& flows) {
        StepCounter counter;
        BoundedSolution found = FindFairRoutes(relaxation, flows, counter);
        if (refine)
        {
            refine(relaxation, found, counter);
        }
        Solution& solution = found.solution;
        solution.routing = relaxation.core.Extend(std::move(solution.routing));
        const bool uncrowded = relaxation.maximumFlow == 1;
        solution = AdjustOverlap(problem.graph, std::move(solution), strategy, uncrowded, counter);
        return found;
    });
    VerifyMaximum(plan);
    plan.adaptive = strategy == Strategy::ADAPTIVE;
    return plan;
}

Plan
PlanFixed(const Network& network,
          const std::vector<RoutePair>& routes,
          const std::vector<double>& capacities)
{
    CheckNetwork(network);
    const std::string fault = FindRouteFault(network, routes);
    Require(fault.empty(), fault);
    if (HasBackbone(network))
    {
        const Contracted contracted(network, routes);
        Plan plan = PlanFixed(contracted.GetNetwork(), contracted.Contract(routes), capacities);
        plan.mains = ListMains(network);
        return WithRoutes(std::move(plan), routes);
    }
    if (!network.sensing.empty())
    {
        const Unfolded unfolded(network);
        return unfolded.Fold(
            PlanFixed(unfolded.GetNetwork(), unfolded.Unfold(routes), unfolded.Unfold(capacities)));
    }
    std::vector<bool> direct;
    for (const auto& [first, second] : routes)
    {
        direct.push_back(first.size() == 2 || second.size() == 2);
    }
    const Problem problem = MakeProblem(network, direct, 2, capacities);
    const Graph& graph = problem.graph;
    const Routing routing = problem.ToRouting(routes);
    Plan plan =
        problem.uniform
            ? PlanWith(problem,
                       [&](const Relaxation& relaxation, FlowNetwork&) {
                           return BoundedSolution{FillRoutes(graph, routing),
                                                  CountingLimits(relaxation).FairnessBound()};
                       })
            : ToPlan(problem, FillRoutes(graph, routing), {SimpleTotalBound(graph), 1});
    // A source with a one-hop path needs no relay, but keeps any other path that it was given.
    return WithRoutes(std::move(plan), routes);
}

double
SimpleTotalBound(const Graph& graph)
{
    const std::vector<double> widths = WidestPaths(graph);
    double gates = 0;
    double sources = 0;
    for (Vertex v = 1; v < graph.Size(); ++v)
    {
        gates += graph.IsGate(v) ? graph.Capacity(v) : 0;
        sources += graph.IsRelay(v) ? 0 : static_cast<double>(graph.PathCount()) * widths[v];
    }
    return std::min(gates, sources);
}

} // namespace planner

Plan
MakePlan(const Network& network, Strategy strategy)
{
    if (HasBackbone(network))
    {
        if (strategy == Strategy::SHORTEST || strategy == Strategy::ETX)
        {
            return planner::PlanTreeOverMains(network, strategy);
        }
        const planner::Contracted contracted(network);
        return contracted.Expand(MakePlan(contracted.GetNetwork(), strategy), strategy);
    }
    if (!network.sensing.empty())
    {
        const planner::Unfolded unfolded(network);
        return unfolded.Fold(MakePlan(unfolded.GetNetwork(), strategy));
    }
    return planner::PlanUniform(planner::MakeProblem(network, strategy), strategy);
}

Plan
MakeFixedPlan(const Network& network, const std::vector<std::array<Route, 2>>& routes)
{
    return planner::PlanFixed(network, routes, {});
}

} // namespace ns3::hdr
