// SPDX-License-Identifier: GPL-2.0-only
// Few relays bind, so the problem is solved on a working set of them: each path's tightest to
// begin with, then each path's most overloaded, until none is overloaded.

#include "yardstick.h"

#include "log-program.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

namespace ns3::hdr
{

namespace
{

/// A path whose relays all harvest something.
struct LitPath
{
    size_t source = 0;
    std::vector<NodeIndex> relays;
};

/// In order of source. A path that is given twice is listed once.
std::vector<LitPath>
ListLitPaths(const Plan& plan, const std::vector<double>& capacities)
{
    std::vector<LitPath> paths;
    for (size_t source = 0; source < plan.sources.size(); ++source)
    {
        const auto& both = plan.sources[source].paths;
        for (size_t path : {0, 1})
        {
            const Route& route = both[path].nodes;
            const std::vector<NodeIndex> relays(route.begin() + 1, route.end() - 1);
            const bool repeated = path == 1 && route == both[0].nodes;
            const auto isLit = [&](NodeIndex relay) { return capacities.at(relay) > 0; };
            if (!plan.sources[source].direct && !relays.empty() && !repeated &&
                std::all_of(relays.begin(), relays.end(), isLit))
            {
                paths.push_back({source, relays});
            }
        }
    }
    return paths;
}

/// For each path, its most loaded relay and that relay's load over its capacity.
std::vector<std::pair<double, NodeIndex>>
FindTightest(const std::vector<LitPath>& paths,
             const std::vector<double>& flows,
             const std::vector<double>& capacities)
{
    std::map<NodeIndex, double> loads;
    for (size_t i = 0; i < paths.size(); ++i)
    {
        for (NodeIndex relay : paths[i].relays)
        {
            loads[relay] += flows[i] / capacities[relay];
        }
    }
    std::vector<std::pair<double, NodeIndex>> tightest(paths.size());
    for (size_t i = 0; i < paths.size(); ++i)
    {
        for (NodeIndex relay : paths[i].relays)
        {
            tightest[i] = std::max(tightest[i], {loads[relay], relay});
        }
    }
    return tightest;
}

LogProgram
Restrict(const std::vector<LitPath>& paths,
         const std::set<NodeIndex>& working,
         const std::vector<double>& capacities)
{
    LogProgram program;
    std::map<NodeIndex, size_t> rows;
    for (NodeIndex relay : working)
    {
        rows[relay] = program.capacities.size();
        program.capacities.push_back(capacities[relay]);
    }
    for (size_t i = 0; i < paths.size(); ++i)
    {
        if (i == 0 || paths[i].source != paths[i - 1].source)
        {
            program.groups.emplace_back();
        }
        program.groups.back().push_back(i);
        program.rowsOf.emplace_back();
        for (NodeIndex relay : paths[i].relays)
        {
            if (const auto row = rows.find(relay); row != rows.end())
            {
                program.rowsOf.back().push_back(row->second);
            }
        }
    }
    return program;
}

} // namespace

Optimum
MaximiseSumOfLogs(const Plan& plan, const std::vector<double>& capacitiesPps)
{
    const std::vector<LitPath> paths = ListLitPaths(plan, capacitiesPps);
    auto tightest = FindTightest(paths, std::vector<double>(paths.size(), 1), capacitiesPps);
    std::set<NodeIndex> working;
    for (const auto& [load, relay] : tightest)
    {
        working.insert(relay);
    }
    LogSolution solution;
    for (size_t solvedSize = 0; solvedSize < working.size();)
    {
        solvedSize = working.size();
        solution = Solve(Restrict(paths, working, capacitiesPps));
        tightest = FindTightest(paths, solution.flows, capacitiesPps);
        for (const auto& [load, relay] : tightest)
        {
            if (load > 1)
            {
                working.insert(relay);
            }
        }
    }

    // The bound of a problem with fewer constraints holds for the whole one.
    Optimum optimum{std::vector<double>(plan.sources.size()), solution.bound};
    for (size_t i = 0; i < paths.size(); ++i)
    {
        optimum.ratesPps[paths[i].source] += solution.flows[i] / std::max(tightest[i].first, 1.0);
    }
    for (double ratePps : optimum.ratesPps)
    {
        optimum.gap -= ratePps > 0 ? std::log(ratePps) : 0;
    }
    optimum.gap = std::max(optimum.gap, 0.0);
    return optimum;
}

} // namespace ns3::hdr
