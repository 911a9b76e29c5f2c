// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-informed-plan.h"

#include "../../base/mains.h"
#include "../ceilings/path-program.h"
#include "../common/checked-plan.h"
#include "../common/sensing.h"
#include "path-search.h"

#include <algorithm>

namespace ns3::hdr
{
namespace
{

using namespace planner;

/// The search's budget, in steps, and what a larger network adds for each link.
constexpr uint64_t SEARCH_STEPS = 15'000'000;
constexpr uint64_t STEPS_PER_LINK = 2000;
/// From a given start, the budget is divided by this.
constexpr uint64_t SHORTER = 8;
/// A route is long if it has this many hops, and about twice as many as the farthest source needs.
constexpr size_t LONG_HOPS = 16;

/// The problem's part of the network in the planner's numbering, which makes the search independent
/// of the order of the input.
Network
Renumber(const Problem& problem)
{
    const Network& given = problem.network;
    Network network;
    network.names.resize(problem.graph.Size());
    for (size_t source = 0; source < problem.graph.SourceCount(); ++source)
    {
        network.sources.push_back(SourceVertex(source));
    }
    for (NodeIndex relay : given.mains)
    {
        const Vertex v = problem.vertexOf[relay];
        network.mains.insert(network.mains.end(), v == NO_VERTEX ? 0 : 1, v);
    }
    for (size_t i = 0; i < given.links.size(); ++i)
    {
        const Link link{problem.vertexOf[given.links[i].a], problem.vertexOf[given.links[i].b]};
        if (link.a != NO_VERTEX && link.b != NO_VERTEX)
        {
            network.links.push_back(link);
            network.ratios.push_back(given.ratios.empty() ? DeliveryRatios() : given.ratios[i]);
        }
    }
    return network;
}

LinkRules
Renumber(const LinkRules& given, const Problem& problem)
{
    LinkRules rules{given.data, given.loss, given.retries};
    for (const auto& [node, costs] : given.ownData)
    {
        if (problem.vertexOf[node] != NO_VERTEX)
        {
            rules.ownData[problem.vertexOf[node]] = costs;
        }
    }
    for (const auto& [link, ratio] : given.ownRatios)
    {
        rules.ownRatios[{problem.vertexOf[link.first], problem.vertexOf[link.second]}] = ratio;
    }
    return rules;
}

/// No more can arrive than if each gate spent all on packets that reach it at the first try. A gate
/// is a tag that needs no other to reach the sink.
double
BoundTotal(const Network& network, const LinkModel& links, const std::vector<double>& budgets)
{
    const std::vector<NodeIndex> hops = FindMainsHops(network);
    double total = 0;
    for (Vertex gate : ListRelays(network))
    {
        const FrameCosts& costs = links.GetCosts(gate);
        const std::vector<Arc>& arcs = links.GetArcs(gate);
        const bool senses = std::any_of(arcs.begin(), arcs.end(), std::mem_fn(&Arc::unseen));
        const double gettingJ = senses ? std::min(costs.senseJ, costs.receiveJ) : costs.receiveJ;
        double most = 0;
        for (const Arc& arc : arcs)
        {
            const bool isMains = links.Forwards(arc.to) && !links.Pays(arc.to);
            if (arc.to == SINK || (isMains && hops[arc.to] != NO_HOP))
            {
                const HopCost last = links.Cost(gate, arc);
                most = std::max(most, budgets[gate] * last.arrival / (gettingJ + last.senderJ));
            }
        }
        total += most;
    }
    return total;
}

/// `budget` and `start` are for the unfolded network.
Plan
PlanInformed(const Unfolded& unfolded,
             const EnergyBudget& budget,
             const std::vector<RoutePair>& start)
{
    const Network& network = unfolded.GetNetwork();
    const Problem problem = MakeProblem(network, Strategy::INFORMED);
    const Graph& graph = problem.graph;
    Routing routing(graph.SourceCount());
    size_t longHops = LONG_HOPS;
    for (size_t source = 0; source < routing.size(); ++source)
    {
        routing[source].fill(Follow(graph.ShortestTree(), SourceVertex(source)));
        longHops = std::max(longHops, 2 * routing[source][0].size());
    }
    Plan plan = ToPlan(problem, {routing, Flows(routing.size())}, {});
    if (routing.empty())
    {
        return plan;
    }
    const Network own = Renumber(problem);
    uint64_t steps = SEARCH_STEPS + STEPS_PER_LINK * own.links.size();
    if (!start.empty())
    {
        routing = problem.ToRouting(start);
        steps /= SHORTER;
    }
    LinkModel given(network, budget.links);
    if (unfolded.IsUnseen(network.sink))
    {
        given.MakeUnseen(network.sink);
    }
    std::vector<double> leftW = PayForDirectSources(given, plan, budget);
    // A mains relay pays nothing, so any positive budget serves. It is to seem as strong as any.
    const double mostW = *std::max_element(leftW.begin(), leftW.end());
    for (NodeIndex relay : network.mains)
    {
        leftW[relay] = mostW;
    }
    std::vector<double> budgets;
    for (NodeIndex node : problem.nodeOf)
    {
        budgets.push_back(leftW[node]);
    }
    LinkModel links(own, Renumber(budget.links, problem));
    for (Vertex v = SINK; v <= graph.SourceCount(); ++v)
    {
        if (unfolded.IsUnseen(problem.nodeOf[v]))
        {
            links.MakeUnseen(v);
        }
    }
    const Solution found = SearchPaths(links, budgets, routing, longHops, steps);

    for (auto& [node, paths, direct] : plan.sources)
    {
        for (size_t path = 0; path < 2 && !direct; ++path)
        {
            const size_t source = SourceOf(problem.vertexOf[node]);
            paths[path] = {problem.ToNodes(found.routing[source][path]), found.flows[source][path]};
        }
    }
    const Rates rates = RatesOf(found.flows);
    plan.totalFlow = Total(rates);
    plan.totalFlowBound = std::max(plan.totalFlow, BoundTotal(own, links, budgets));
    plan.fairness = Fairness(rates);
    plan.optimal = false;
    VerifyPlan(network, std::vector(network.names.size(), plan.totalFlow), plan);
    return plan;
}

} // namespace

Plan
MakeInformedPlan(const Network& network, const EnergyBudget& budget, const Plan& start)
{
    const Unfolded unfolded(network);
    CheckBudget(network, budget);
    if (!start.sources.empty())
    {
        CheckPlanFits(start, network);
    }
    EnergyBudget unfoldedBudget = budget;
    unfoldedBudget.spendableW = unfolded.Unfold(budget.spendableW);
    const Plan plan = PlanInformed(unfolded, unfoldedBudget, unfolded.Unfold(RoutesOf(start)));
    return unfolded.Fold(plan);
}

} // namespace ns3::hdr
