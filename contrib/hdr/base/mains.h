// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_MAINS_H
#define HDR_MAINS_H

#include "ns3/hdr-network.h"

#include <limits>

namespace ns3::hdr
{

constexpr NodeIndex NO_HOP = std::numeric_limits<NodeIndex>::max();

/// Whether it has mains relays or several sinks.
inline bool
HasBackbone(const Network& network)
{
    return !network.mains.empty() || !network.moreSinks.empty();
}

/// By NodeIndex: the next hop of a shortest way to a sink on which only mains relays forward, or
/// else NO_HOP. A sink is its own next hop.
std::vector<NodeIndex> FindMainsHops(const Network& network);

/// Throws InputError if a mains relay or a sink is no node of the network, or has another role too.
void CheckBackbone(const Network& network);

} // namespace ns3::hdr

#endif
