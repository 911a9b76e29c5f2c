// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-plan.h"

#include "checked-plan.h"
#include "sensing.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <set>

namespace ns3::hdr
{

std::vector<NodeIndex>
CommonRelays(const SourcePlan& source)
{
    return planner::SharedRelays(source.paths[0].nodes, source.paths[1].nodes);
}

std::vector<NodeIndex>
OwnRelays(const SourcePlan& source, size_t path)
{
    return planner::SharedRelays(source.paths[path].nodes, source.paths[1 - path].nodes, false);
}

std::vector<NodeIndex>
RelaysOnPaths(const Plan& plan)
{
    std::set<NodeIndex> relays;
    for (size_t route = 0; route < 2 * plan.sources.size(); ++route)
    {
        const Route nodes = planner::ListTagsOf(plan, route);
        relays.insert(nodes.begin() + 1, nodes.end() - 1);
    }
    return {relays.begin(), relays.end()};
}

void
CheckPlanFits(const Plan& plan, const Network& network)
{
    planner::CheckNetwork(network);
    const auto isOf = [](const SourcePlan& source, NodeIndex node) {
        return source.source == node;
    };
    const std::vector<SourcePlan>& own = plan.sources;
    const std::vector<bool> senses = MarkSensing(network);
    std::vector<bool> sensing;
    for (size_t i = 0; !network.sensing.empty() && i < network.sources.size(); ++i)
    {
        sensing.push_back(senses[network.sources[i]]);
    }
    Require(plan.sensing == sensing && plan.mains == ListMains(network) &&
                std::equal(own.begin(),
                           own.end(),
                           network.sources.begin(),
                           network.sources.end(),
                           isOf) &&
                planner::FindRouteFault(network, planner::RoutesOf(plan)).empty(),
            "paths: the plan was not made for this network");
}

std::string
ToString(Strategy strategy)
{
    return Describe(strategy).name;
}

std::string
ListStrategies(const std::string& separator, const std::string& last)
{
    std::string list = STRATEGIES[0].name;
    for (size_t i = 1; i < std::size(STRATEGIES); ++i)
    {
        list += (i + 1 < std::size(STRATEGIES) ? separator : last) + STRATEGIES[i].name;
    }
    return list;
}

Strategy
ParseStrategy(const std::string& name)
{
    for (const StrategyInfo& info : STRATEGIES)
    {
        if (name == info.name)
        {
            return info.strategy;
        }
    }
    throw InputError("unknown strategy '" + name + "': use " + ListStrategies());
}

} // namespace ns3::hdr
