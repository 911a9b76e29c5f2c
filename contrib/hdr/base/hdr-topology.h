// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TOPOLOGY_H
#define HDR_TOPOLOGY_H

#include "ns3/hdr-network.h"

#include <optional>

// Generated networks, and the choice of sink and sources. A seed gives the same network on every
// machine. All functions throw InputError.

namespace ns3::hdr
{

/// Nodes "0", "1", … row by row, without roles.
Network MakeGrid(size_t rows, size_t columns, double spacingM, double rangeM);

/// Nodes "0", "1", … placed uniformly in a rectangle, without roles. It may be disconnected.
Network MakeRandomField(size_t nodes, double widthM, double heightM, double rangeM, uint64_t seed);

/// The sink and the sources: by name or, where no name is given, by rule.
struct Roles
{
    /// The node of the largest connected part that is nearest to this point of the area.
    enum class SinkRule
    {
        CENTRE,
        CORNER, ///< Of least x and y.
    };

    /// Sources are never next to the sink, and never lengthen another node's shortest path.
    enum class SourceRule
    {
        RANDOM,
        FARTHEST, ///< In hops.
    };

    std::string sink;
    std::vector<std::string> sources;
    std::optional<SinkRule> sinkRule;
    size_t sourceCount = 0;
    SourceRule sourceRule = SourceRule::RANDOM;
    uint64_t seed = 1; ///< Of SourceRule::RANDOM.
    /// The sensing tags. The one name "all" stands for every relay that can reach the sink, unless
    /// a node has that name.
    std::vector<std::string> sensing{};
    std::vector<std::string> sinks{}; ///< Several gateways, in place of `sink`.
    std::vector<std::string> mains{}; ///< The relays with unlimited energy.
};

/// Sets the network's sinks, sources, sensing tags and mains relays, and checks that each source
/// can reach a sink. Messages put `optionPrefix` before "sink" and "sources".
void AssignRoles(Network& network, const Roles& roles, const std::string& optionPrefix = "");

} // namespace ns3::hdr

#endif
