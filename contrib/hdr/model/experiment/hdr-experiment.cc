// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-experiment.h"

#include <set>

namespace ns3::hdr
{

std::vector<NodeIndex>
RelaysOnPaths(const Plan& plan)
{
    std::set<NodeIndex> relays;
    for (const SourcePlan& source : plan.sources)
    {
        for (const Path& path : source.paths)
        {
            relays.insert(path.nodes.begin() + 1, path.nodes.end() - 1);
        }
    }
    return {relays.begin(), relays.end()};
}

} // namespace ns3::hdr
