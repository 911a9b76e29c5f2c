// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_NETWORK_H
#define HDR_NETWORK_H

#include "ns3/hdr-trace.h"

#include <cstdint>
#include <map>
#include <memory>
#include <string>
#include <vector>

namespace ns3::hdr
{

/// An index into Network::names.
using NodeIndex = uint32_t;

/// An undirected link.
struct Link
{
    NodeIndex a = 0;
    NodeIndex b = 0;
};

/// The chance that a frame gets over a link, in each direction.
struct DeliveryRatios
{
    double aToB = 1;
    double bToA = 1;
};

/// Two nodes that may hear each other.
struct MeasuredPair
{
    NodeIndex a = 0;
    NodeIndex b = 0;
    DeliveryRatios ratios;
};

/// A place, in metres.
struct Position
{
    double x = 0;
    double y = 0;
    double z = 0;
};

/// Delivery ratios over time, by sender and receiver. Each trace repeats at its end.
using LinkTraces = std::map<std::pair<NodeIndex, NodeIndex>, Trace>;

/// Who hears whom, and each node's role. A node that is neither sink nor source is a relay, and
/// so is a sensing tag.
struct Network
{
    std::vector<std::string> names;
    std::vector<Link> links;         ///< No repeats and no self-links.
    std::vector<Position> positions; ///< One for each node, or none.
    NodeIndex sink = 0;
    std::vector<NodeIndex> sources;
    std::vector<DeliveryRatios> ratios{}; ///< One for each link, or none if all are perfect.
    /// Those of the sources that are tags: they live on their harvest, and relay for others too.
    std::vector<NodeIndex> sensing{};
    std::vector<NodeIndex> mains{}; ///< Relays with unlimited energy.
    /// Further gateways. They are wired to `sink`, so that a packet may end at any.
    std::vector<NodeIndex> moreSinks{};
    /// What the links really do, where `ratios` has only their means. Or null.
    std::shared_ptr<const LinkTraces> replay{};
};

/// Each node's neighbours, in increasing order.
std::vector<std::vector<NodeIndex>> ListNeighbours(size_t nodeCount,
                                                   const std::vector<Link>& links);

/// Makes those relays sensing tags, which come last among the sources. Throws InputError if one is
/// no node of the network, or is a sink, a mains relay or a source already.
void AddSensing(Network& network, const std::vector<NodeIndex>& tags);

/// By NodeIndex: whether the node is a sensing tag.
std::vector<bool> MarkSensing(const Network& network);

/// By NodeIndex: whether the node is a source that needs no tag's energy to reach the sink.
std::vector<bool> MarkDirect(const Network& network);

/// The relays that live on a harvest, in increasing order.
std::vector<NodeIndex> ListRelays(const Network& network);

/// The relays with mains power, in increasing order.
std::vector<NodeIndex> ListMains(const Network& network);

/// Every gateway, from Network::sink on.
std::vector<NodeIndex> ListSinks(const Network& network);

bool IsSink(const Network& network, NodeIndex node);

} // namespace ns3::hdr

#endif
