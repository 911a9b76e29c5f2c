// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_COMPONENTS_H
#define HDR_IO_COMPONENTS_H

#include "text.h"

#include "ns3/hdr-topology.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>

namespace ns3::hdr::io
{

/// For each node, one node that stands for its connected part once `removed` are taken out.
/// The sinks are wired together.
inline std::vector<NodeIndex>
FindComponents(const Network& network, const std::vector<NodeIndex>& removed)
{
    std::vector<bool> isRemoved(network.names.size());
    for (NodeIndex node : removed)
    {
        isRemoved[node] = true;
    }
    boost::disjoint_sets_with_storage<> sets(network.names.size());
    for (const Link& link : network.links)
    {
        if (!isRemoved[link.a] && !isRemoved[link.b])
        {
            sets.union_set(size_t{link.a}, size_t{link.b});
        }
    }
    for (NodeIndex sink : network.moreSinks)
    {
        sets.union_set(size_t{network.sink}, size_t{sink});
    }
    std::vector<NodeIndex> parts(network.names.size());
    for (size_t node = 0; node < parts.size(); ++node)
    {
        parts[node] = static_cast<NodeIndex>(sets.find_set(node));
    }
    return parts;
}

/// A warning, if the roles ask for "all" relays to sense and AssignRoles had to leave some out.
inline std::optional<std::string>
DescribeLeftOutOfAll(const Network& network, const Roles& roles)
{
    const size_t count = ListRelays(network).size() - network.sensing.size();
    if (count == 0 || roles.sensing != std::vector<std::string>{"all"} ||
        std::count(network.names.begin(), network.names.end(), "all") > 0)
    {
        return std::nullopt;
    }
    return "the sensing tags leave out " + Count(count, "relay") + " that cannot reach the sink";
}

} // namespace ns3::hdr::io

#endif
