// SPDX-License-Identifier: GPL-2.0-only
#include "path-program.h"

#include "../common/graph.h"
#include "../common/sensing.h"

#include "ns3/hdr-error.h"

#include <algorithm>

namespace ns3::hdr::planner
{

namespace
{

/// Nothing arrives over a route whose relays are never all in order.
RouteCost
CostRouteInBudget(const LinkModel& links, const Route& route, const EnergyBudget& budget)
{
    RouteCost packet =
        links.CostRoute({route.begin() + (route[0] == route[1] ? 1 : 0), route.end()});
    const double working = ShareInOrder(route, budget);
    if (working == 0)
    {
        return {0, {}};
    }
    for (auto& [relay, costJ] : packet.relaysJ)
    {
        if (budget.outages.count(relay) > 0)
        {
            Route withRelay = route;
            withRelay.push_back(relay);
            costJ *= ShareInOrder(withRelay, budget) / working;
        }
    }
    const auto isSpared = [](const auto& charge) { return charge.second == 0; };
    packet.relaysJ.erase(std::remove_if(packet.relaysJ.begin(), packet.relaysJ.end(), isSpared),
                         packet.relaysJ.end());
    return packet;
}

/// Paths through the same tags may still differ in their mains relays.
bool
AreAlike(const CostedPath& a, const CostedPath& b)
{
    return a.nodes == b.nodes && a.packet.arrival == b.packet.arrival &&
           a.packet.relaysJ == b.packet.relaysJ;
}

} // namespace

double
ShareInOrder(const std::vector<NodeIndex>& relays, const EnergyBudget& budget)
{
    Intervals outages = {{1, 1}};
    for (NodeIndex relay : relays)
    {
        if (const auto found = budget.outages.find(relay); found != budget.outages.end())
        {
            outages.insert(outages.end(), found->second.begin(), found->second.end());
        }
    }
    std::sort(outages.begin(), outages.end());
    double share = 0;
    double repaired = 0;
    for (const auto& [start, end] : outages)
    {
        share += std::max(start - repaired, 0.0);
        repaired = std::max(repaired, end);
        if (repaired >= 1)
        {
            break;
        }
    }
    return share;
}

PlanProgram::PlanProgram(const Plan& plan,
                         const std::function<RouteCost(const Route&)>& cost,
                         const EnergyBudget& budget)
{
    for (size_t route = 0; route < 2 * plan.sources.size(); ++route)
    {
        const bool direct = plan.sources[route / 2].direct;
        paths.push_back(
            {ListTagsOf(plan, route), direct ? RouteCost{0, {}} : cost(UnfoldRoute(plan, route))});
    }
    for (size_t route = 0; budget.HasDemand() && route < paths.size(); route += 2)
    {
        capsPps.push_back(budget.GetDemandPps(plan.sources[route / 2].source) *
                          std::max(paths[route].packet.arrival, paths[route + 1].packet.arrival));
    }
}

PlanProgram::PlanProgram(const LinkModel& links, const Plan& plan, const EnergyBudget& budget)
    : PlanProgram(
          plan,
          [&](const Route& route) { return CostRouteInBudget(links, route, budget); },
          budget)
{
    // A demand is not made up for after a time in which both paths were broken.
    for (size_t source = 0; source < capsPps.size(); ++source)
    {
        const Route& first = paths[2 * source].nodes;
        const Route& second = paths[2 * source + 1].nodes;
        Route both = first;
        both.insert(both.end(), second.begin(), second.end());
        capsPps[source] *=
            ShareInOrder(first, budget) + ShareInOrder(second, budget) - ShareInOrder(both, budget);
    }
}

LogSolution
PlanProgram::Solve(const std::vector<double>& budgets, std::vector<double> guess) const
{
    std::vector<const CostedPath*> pointers;
    for (const CostedPath& path : paths)
    {
        pointers.push_back(&path);
    }
    guess.resize(budgets.size());
    return SolveOnPaths(pointers, budgets, guess, {}, capsPps);
}

PlanProgram
PoseOptimum(const Plan& plan, double ownShare, const EnergyBudget& demands)
{
    const auto getOwnShare = [&](NodeIndex tag) {
        const auto own = demands.links.ownData.find(tag);
        return own == demands.links.ownData.end()
                   ? ownShare
                   : (own->second.senseJ + own->second.transmitJ) /
                         (own->second.receiveJ + own->second.transmitJ);
    };
    const auto oneEach = [&](const Route& route) {
        RouteCost packet;
        for (NodeIndex relay : RelaysOf(route))
        {
            if (!std::binary_search(plan.mains.begin(), plan.mains.end(), relay))
            {
                packet.relaysJ.emplace_back(relay, relay == route[0] ? getOwnShare(relay) : 1);
            }
        }
        return packet;
    };
    return {plan, oneEach, demands};
}

Ceiling
ToCeiling(const LogSolution& solution)
{
    Ceiling ceiling{{}, std::max(solution.bound - solution.sumOfLogs, 0.0), solution.prices};
    for (size_t path = 0; path < solution.flows.size(); path += 2)
    {
        ceiling.ratesPps.push_back(solution.flows[path] + solution.flows[path + 1]);
    }
    return ceiling;
}

bool
IsUsable(const CostedPath& path, const std::vector<double>& budgets)
{
    const Span relays = RelaysOf(path.nodes);
    return !relays.empty() && path.packet.arrival > LEAST_ARRIVAL &&
           std::all_of(relays.begin(), relays.end(), [&](auto v) { return budgets.at(v) > 0; });
}

LogSolution
SolveOnPaths(const std::vector<const CostedPath*>& paths,
             const std::vector<double>& budgets,
             const std::vector<double>& guess,
             const LogTarget& target,
             const std::vector<double>& capsPps)
{
    std::vector<size_t> usable;
    std::vector<uint8_t> kept(budgets.size());
    for (size_t i = 0; i < paths.size(); ++i)
    {
        if (IsUsable(*paths[i], budgets) && (i % 2 == 0 || !AreAlike(*paths[i], *paths[i - 1])))
        {
            usable.push_back(i);
            for (NodeIndex relay : RelaysOf(paths[i]->nodes))
            {
                kept[relay] = true;
            }
        }
    }
    std::vector<Column> columns;
    for (size_t i : usable)
    {
        const RouteCost& packet = paths[i]->packet;
        Column& column = columns.emplace_back(Column{i / 2, {}});
        column.loads.reserve(packet.relaysJ.size());
        for (const auto& [relay, costJ] : packet.relaysJ)
        {
            if (kept[relay])
            {
                column.loads.emplace_back(relay, costJ / (packet.arrival * budgets[relay]));
            }
        }
    }
    LogSolution solution = SolveCappedProgram(columns, guess, capsPps, target);
    std::vector<double> flows(paths.size());
    for (size_t i = 0; i < usable.size(); ++i)
    {
        flows[usable[i]] = solution.flows[i];
    }
    solution.flows = std::move(flows);
    return solution;
}

std::vector<double>
PayForDirectSources(const LinkModel& links, const Plan& plan, const EnergyBudget& budget)
{
    std::vector<double> leftW = budget.spendableW;
    for (size_t i = 0; i < plan.sources.size(); ++i)
    {
        if (const auto& [source, paths, direct] = plan.sources[i]; direct)
        {
            const Route& route = paths[ListTagsOf(plan, 2 * i).size() == 2 ? 0 : 1].nodes;
            const auto own = budget.demandsPps.find(source);
            const double ratePps =
                own == budget.demandsPps.end() ? budget.directRatePps : own->second;
            for (const auto& [relay, costJ] : CostRouteInBudget(links, route, budget).relaysJ)
            {
                leftW[relay] -= ratePps * costJ;
            }
        }
    }
    return leftW;
}

void
CheckBudget(const Network& network, const EnergyBudget& budget)
{
    const std::vector<double>& powers = budget.spendableW;
    Require(
        powers.size() == network.names.size() &&
            std::all_of(powers.begin(), powers.end(), [](double w) { return std::isfinite(w); }),
        "the energy budget needs a finite power for each node of the network");
    LinkRules(budget.links).Change([](const FrameCosts& costs) {
        const auto [send, receive, overhear, ackSend, ackReceive, ackOverhear, sense] = costs;
        Require(std::min({send, receive, overhear, ackSend, ackReceive, ackOverhear, sense}) >= 0 &&
                    send + receive > 0,
                "no cost of a frame may be negative, and relaying one must cost something");
    });
    for (NodeIndex source : network.sources)
    {
        Require(budget.GetDemandPps(source) > 0, "the demand must be above 0");
    }
    Require(budget.links.loss >= 0 && budget.links.loss <= 1, "the loss must be from 0 to 1");
}

} // namespace ns3::hdr::planner
