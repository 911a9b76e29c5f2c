// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-plan.h"

#include "checked-plan.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr
{

std::vector<NodeIndex>
CommonRelays(const SourcePlan& source)
{
    return planner::SharedRelays(source.paths[0].nodes, source.paths[1].nodes);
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
