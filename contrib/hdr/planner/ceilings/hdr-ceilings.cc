// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-ceilings.h"

#include "log-program.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

namespace
{

/// The ceiling on the plan's paths, if `cost` gives what a packet on each takes from `budgets`.
template <typename Cost>
Ceiling
FindOnPaths(const Plan& plan, const std::vector<double>& budgets, const Cost& cost)
{
    std::vector<std::pair<size_t, const Route*>> usable;
    std::vector<bool> kept(budgets.size()); // Alive: a relay that only overhears may run empty.
    for (size_t source = 0; source < plan.sources.size(); ++source)
    {
        const auto& both = plan.sources[source].paths;
        for (size_t path = 0; path < (both[0].nodes == both[1].nodes ? 1U : 2U); ++path)
        {
            const Route& route = both[path].nodes;
            const auto canSpend = [&](NodeIndex relay) { return budgets.at(relay) > 0; };
            if (route.size() > 2 && std::all_of(route.begin() + 1, route.end() - 1, canSpend))
            {
                usable.emplace_back(source, &route);
                std::for_each(route.begin() + 1, route.end() - 1, [&](NodeIndex relay) {
                    kept[relay] = true;
                });
            }
        }
    }
    std::vector<Column> columns;
    for (const auto& [source, route] : usable)
    {
        const RouteCost packet = cost(*route);
        Column column{source, {}};
        for (const auto& [relay, spent] : packet.relaysJ)
        {
            if (kept[relay])
            {
                column.loads.emplace_back(relay, spent / packet.arrival / budgets[relay]);
            }
        }
        // Below this chance the loads would overflow, and nothing arrives in any run.
        if (packet.arrival > 1e-100 && !column.loads.empty())
        {
            columns.push_back(std::move(column));
        }
    }
    const LogSolution solution = SolveLogProgram(columns, budgets.size());
    Ceiling ceiling{std::vector<double>(plan.sources.size()),
                    std::max(solution.bound - solution.sumOfLogs, 0.0)};
    for (size_t i = 0; i < columns.size(); ++i)
    {
        ceiling.ratesPps[columns[i].source] += solution.flows[i];
    }
    return ceiling;
}

} // namespace

Ceiling
FindOptimum(const Plan& plan, const std::vector<double>& capacitiesPps)
{
    return FindOnPaths(plan, capacitiesPps, [](const Route& route) {
        RouteCost packet;
        for (size_t i = 1; i + 1 < route.size(); ++i)
        {
            packet.relaysJ.emplace_back(route[i], 1);
        }
        return packet;
    });
}

Ceiling
FindAttainable(const Network& network, const Plan& plan, const EnergyBudget& budget)
{
    const LinkModel links(network, budget.links);
    std::vector<double> leftW = budget.spendableW;
    for (const SourcePlan& source : plan.sources)
    {
        if (source.direct)
        {
            for (const auto& [relay, costJ] : links.CostRoute(source.paths[0].nodes).relaysJ)
            {
                leftW.at(relay) -= budget.directRatePps * costJ;
            }
        }
    }
    return FindOnPaths(plan, leftW, [&](const Route& route) { return links.CostRoute(route); });
}

} // namespace ns3::hdr
