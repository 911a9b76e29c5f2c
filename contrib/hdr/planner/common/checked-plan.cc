// SPDX-License-Identifier: GPL-2.0-only
#include "checked-plan.h"

#include "../../base/mains.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>
#include <utility>

namespace ns3::hdr::planner
{
namespace
{

/// The error that a verified figure may have, as a share of it.
constexpr double SLACK = 1e-7;

/// The simple fraction that a solver meant, or the value itself if none is that near.
double
Tidy(double value)
{
    std::array<double, 2> numerators{0, 1};
    std::array<double, 2> denominators{1, 0};
    for (double rest = value; denominators[1] < 1e5; rest = 1 / (rest - std::floor(rest)))
    {
        numerators = {numerators[1], std::floor(rest) * numerators[1] + numerators[0]};
        denominators = {denominators[1], std::floor(rest) * denominators[1] + denominators[0]};
        if (std::abs(numerators[1] / denominators[1] - value) < 1e-11 * std::max(1.0, value))
        {
            return numerators[1] / denominators[1];
        }
    }
    return value;
}

void
Verify(bool holds, const char* fault)
{
    if (!holds)
    {
        throw std::logic_error(std::string("the planner made a faulty plan: ") + fault);
    }
}

} // namespace

Plan
ToPlan(const Problem& problem, const Solution& solution, const Bounds& bounds)
{
    const Network& network = problem.network;
    const std::vector<NodeIndex> mainsHops =
        network.mains.empty() ? std::vector<NodeIndex>() : FindMainsHops(network);
    Plan plan;
    plan.mains = ListMains(network);
    for (NodeIndex node : network.sources)
    {
        const Vertex v = problem.vertexOf[node];
        SourcePlan& source = plan.sources.emplace_back(SourcePlan{node, {}, v == NO_VERTEX});
        for (size_t path : {0, 1})
        {
            source.paths[path] =
                source.direct
                    ? Path{mainsHops.empty() ? Route{node, network.sink} : Follow(mainsHops, node),
                           0}
                    : Path{problem.ToNodes(solution.routing[SourceOf(v)][path]),
                           Tidy(solution.flows[SourceOf(v)][path]) * problem.unit};
        }
    }
    const Rates rates = RatesOf(solution.flows);
    plan.totalFlow = Tidy(Total(rates)) * problem.unit;
    plan.fairness = Tidy(Fairness(rates));
    const bool greatest = Total(rates) >= bounds.total * (1 - SLACK);
    const bool fairest = plan.fairness >= bounds.fairness - SLACK;
    Verify(Total(rates) <= bounds.total * (1 + SLACK), "its total beats the bound");
    Verify(!greatest || plan.fairness <= bounds.fairness + SLACK, "its fairness beats the bound");
    plan.totalFlowBound = greatest ? plan.totalFlow : Tidy(bounds.total) * problem.unit;
    plan.fairnessBound = fairest ? plan.fairness : Tidy(bounds.fairness);
    plan.optimal = greatest && fairest;
    VerifyPlan(network, problem.capacities, plan);
    return plan;
}

std::vector<RoutePair>
RoutesOf(const Plan& plan)
{
    std::vector<RoutePair> routes;
    for (const SourcePlan& source : plan.sources)
    {
        routes.push_back({source.paths[0].nodes, source.paths[1].nodes});
    }
    return routes;
}

std::string
FindRouteFault(const Network& network, const std::vector<RoutePair>& routes)
{
    if (routes.size() != network.sources.size())
    {
        return "there are paths for " + std::to_string(routes.size()) +
               " sources, but the network has " + std::to_string(network.sources.size());
    }
    const auto name = [&](NodeIndex node) { return "'" + network.names[node] + "'"; };
    const auto path = [&](size_t index) {
        return "path " + std::to_string(index % 2 + 1) + " of source " +
               name(network.sources[index / 2]);
    };
    const std::vector<bool> isSource = Mark(network.names.size(), network.sources);
    const std::vector<bool> senses = MarkSensing(network);
    const Digraph neighbours = LinkBothWays(network);
    std::vector<size_t> lastRoute(network.names.size(), 2 * routes.size());
    for (size_t index = 0; index < 2 * routes.size(); ++index)
    {
        const Route& route = routes[index / 2][index % 2];
        if (std::any_of(route.begin(), route.end(), [&](auto v) { return v >= isSource.size(); }))
        {
            return path(index) + " has a node that the network lacks";
        }
        if (route.empty() || route.front() != network.sources[index / 2] ||
            !IsSink(network, route.back()))
        {
            return path(index) + " must start at the source and end at " +
                   (network.moreSinks.empty() ? "the sink " + name(network.sink) : "a sink");
        }
        for (size_t i = 1; i < route.size(); ++i)
        {
            if (std::exchange(lastRoute[route[i]], index) == index || route[i] == route[0])
            {
                return path(index) + " visits " + name(route[i]) + " twice";
            }
            if (isSource[route[i]] && !senses[route[i]])
            {
                return path(index) + " crosses the source " + name(route[i]) +
                       ", and sources do not relay";
            }
            if (i + 1 < route.size() && route[i] != route.back() && IsSink(network, route[i]))
            {
                return path(index) + " crosses the sink " + name(route[i]) + ", where it would end";
            }
            if (!edge(route[i - 1], route[i], neighbours).second)
            {
                return path(index) + " goes from " + name(route[i - 1]) + " to " + name(route[i]) +
                       ", which are not linked";
            }
        }
    }
    return {};
}

void
VerifyPlan(const Network& network, const std::vector<double>& capacities, const Plan& plan)
{
    const std::string fault = FindRouteFault(network, RoutesOf(plan));
    Verify(fault.empty(), fault.c_str());

    std::vector<double> loads(network.names.size());
    Rates rates;
    for (const SourcePlan& source : plan.sources)
    {
        rates.insert(rates.end(),
                     source.direct ? 0 : 1,
                     source.paths[0].flow + source.paths[1].flow);
        for (const Path& path : source.paths)
        {
            Verify(path.flow >= 0, "a flow is negative");
            for (NodeIndex relay : RelaysOf(path.nodes))
            {
                loads[relay] += path.flow;
            }
        }
    }
    for (NodeIndex node = 0; node < loads.size(); ++node)
    {
        const double limit = capacities.empty() ? 1 : capacities[node] + SLACK * plan.totalFlow;
        Verify(loads[node] == 0 || loads[node] <= limit * (1 + SLACK), "a relay is overloaded");
    }
    Verify(std::abs(Total(rates) - plan.totalFlow) <= SLACK * plan.totalFlow,
           "its total is not that of its paths");
    Verify(std::abs(Fairness(rates) - plan.fairness) <= 10 * SLACK,
           "its fairness is not that of its paths");
}

void
VerifyMaximum(const Plan& plan)
{
    Verify(plan.totalFlow == plan.totalFlowBound, "its total is below the maximum flow");
    Verify(plan.fairness > 0, "a source gets nothing");
}

} // namespace ns3::hdr::planner
