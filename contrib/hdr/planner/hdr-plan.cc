// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-plan.h"

#include "uniform/pipeline.h"

#include "ns3/hdr-error.h"

// docs/planner.md explains the method.

namespace ns3::hdr
{

Plan
MakePlan(const Network& network, Strategy strategy)
{
    return planner::PlanUniform(planner::MakeProblem(network, planner::FindDirectSources(network)),
                                strategy);
}

Plan
MakeFixedPlan(const Network& network, const std::vector<std::array<Route, 2>>& routes)
{
    return planner::PlanFixed(network, routes, {});
}

std::vector<NodeIndex>
CommonRelays(const SourcePlan& source)
{
    return planner::SharedRelays(source.paths[0].nodes, source.paths[1].nodes);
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
