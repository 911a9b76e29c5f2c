// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-plan.h"

#include "hdr-error.h"

#include <algorithm>
#include <queue>
#include <tuple>

namespace ns3::hdr
{
namespace
{

using Neighbours = std::vector<std::vector<NodeIndex>>;

Route
CheapestRoute(const Network& network,
              const Neighbours& neighbours,
              NodeIndex source,
              const std::vector<double>& price)
{
    std::vector<bool> done(neighbours.size());
    for (NodeIndex other : network.sources)
    {
        done[other] = other != source;
    }
    std::vector<NodeIndex> previous(neighbours.size());
    using Entry = std::tuple<double, NodeIndex, NodeIndex>;
    std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
    queue.emplace(0, source, source);
    while (!queue.empty() && !done[network.sink])
    {
        const auto [cost, node, from] = queue.top();
        queue.pop();
        if (done[node])
        {
            continue;
        }
        done[node] = true;
        previous[node] = from;
        for (NodeIndex next : neighbours[node])
        {
            queue.emplace(cost + price[next], next, node);
        }
    }
    if (!done[network.sink])
    {
        throw InputError("source '" + network.names[source] + "' has no path to the sink");
    }
    Route route{network.sink};
    while (route.back() != source)
    {
        route.push_back(previous[route.back()]);
    }
    std::reverse(route.begin(), route.end());
    return route;
}

} // namespace

Plan
MakePlan(const Network& network, Strategy strategy)
{
    const Neighbours neighbours = ListNeighbours(network.names.size(), network.links);
    std::vector<double> price(neighbours.size(), 1);
    std::vector<std::array<Route, 2>> routes;
    for (NodeIndex source : network.sources)
    {
        std::array<Route, 2> pair;
        for (Route& route : pair)
        {
            route = CheapestRoute(network, neighbours, source, price);
            for (size_t i = 1; i + 1 < route.size() && strategy != Strategy::SHORTEST; ++i)
            {
                price[route[i]] *= 8;
            }
        }
        routes.push_back(pair);
    }
    Plan plan = MakeFixedPlan(network, routes);
    for (SourcePlan& source : plan.sources)
    {
        if (strategy == Strategy::COMMON && source.paths[0].flow + source.paths[1].flow <= 1)
        {
            source.paths[1].nodes = source.paths[0].nodes;
        }
    }
    return plan;
}

Plan
MakeFixedPlan(const Network& network, const std::vector<std::array<Route, 2>>& routes)
{
    std::vector<int> users(network.names.size());
    for (const auto& pair : routes)
    {
        for (const Route& route : pair)
        {
            for (size_t i = 1; i + 1 < route.size(); ++i)
            {
                ++users.at(route[i]);
            }
        }
    }
    Plan plan;
    double least = 2;
    double greatest = 0;
    for (size_t s = 0; s < routes.size(); ++s)
    {
        SourcePlan source{network.sources.at(s), {}, routes[s][0].size() == 2};
        for (size_t p = 0; p < 2; ++p)
        {
            int most = 1;
            for (NodeIndex node : routes[s][p])
            {
                most = std::max(most, users[node]);
            }
            source.paths[p] = {routes[s][p], source.direct ? 0 : 1.0 / most};
        }
        if (!source.direct)
        {
            const double rate = source.paths[0].flow + source.paths[1].flow;
            plan.totalFlow += rate;
            least = std::min(least, rate);
            greatest = std::max(greatest, rate);
        }
        plan.sources.push_back(source);
    }
    plan.fairness = greatest > 0 ? least / greatest : 1;
    plan.optimal = plan.fairness == 1;
    return plan;
}

std::vector<NodeIndex>
CommonRelays(const SourcePlan& source)
{
    const Route& first = source.paths[0].nodes;
    Route second = source.paths[1].nodes;
    std::sort(second.begin(), second.end());
    std::vector<NodeIndex> common;
    for (size_t i = 1; i + 1 < first.size(); ++i)
    {
        if (std::binary_search(second.begin(), second.end(), first[i]))
        {
            common.push_back(first[i]);
        }
    }
    return common;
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
