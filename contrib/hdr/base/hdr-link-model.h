// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LINK_MODEL_H
#define HDR_LINK_MODEL_H

#include "ns3/hdr-network.h"

#include <map>
#include <tuple>

// What sending a packet costs, and how likely it is to arrive. docs/model.md has the formulas.

namespace ns3::hdr
{

/// The length of an acknowledgement, as on 802.15.4.
constexpr uint32_t ACK_BYTES = 5;

/// The energy of one try at sending a frame of one size over one link.
struct FrameCosts
{
    double transmitJ = 0;
    double receiveJ = 0;
    double overhearJ = 0;    ///< At each other neighbour of the sender.
    double ackTransmitJ = 0; ///< Acknowledgements are sent only where there are retries.
    double ackReceiveJ = 0;
    double ackOverhearJ = 0; ///< At each other neighbour of the receiver.
    double senseJ = 0;       ///< At a sensing tag, for a packet of its own.

    bool operator==(const FrameCosts& other) const
    {
        const auto tie = [](const FrameCosts& c) {
            return std::tie(c.transmitJ,
                            c.receiveJ,
                            c.overhearJ,
                            c.ackTransmitJ,
                            c.ackReceiveJ,
                            c.ackOverhearJ,
                            c.senseJ);
        };
        return tie(*this) == tie(other);
    }
};

/// What holds on every link.
struct LinkRules
{
    FrameCosts data;
    double loss = 0; ///< The chance of losing a frame, on top of the link's own.
    uint32_t retries = 0;
    std::map<NodeIndex, FrameCosts> ownData{}; ///< What these nodes pay, in place of `data`.
    /// By sender and receiver: delivery ratios in place of the network's.
    std::map<std::pair<NodeIndex, NodeIndex>, double> ownRatios{};

    /// Calls the function with each of those costs.
    template <typename Function>
    void Change(const Function& change)
    {
        change(data);
        for (auto& own : ownData)
        {
            change(own.second);
        }
    }
};

/// One direction of a link. The chances include LinkRules::loss.
struct Arc
{
    NodeIndex to = 0;
    double forward = 1;  ///< The chance that a frame gets there.
    double back = 1;     ///< The chance that its acknowledgement gets back.
    bool unseen = false; ///< It ends at an unseen source or sink, and carries no frame.
};

/// The means for one packet on one arc.
struct HopCost
{
    double tries = 1;
    double arrival = 1; ///< The chance that one of the tries gets there.
    double senderJ = 0;
    double receiverJ = 0;
    double overhearerJ = 0; ///< If it has the receiver's costs.
};

inline HopCost
CostHop(const Arc& arc, const FrameCosts& sender, const FrameCosts& receiver, uint32_t retries)
{
    if (arc.unseen)
    {
        return {0, 1, 0, receiver.senseJ};
    }
    const double acknowledged = arc.forward * arc.back;
    HopCost hop{0, 0};
    double unacknowledged = 1;
    for (uint32_t attempt = 0; attempt <= retries; ++attempt)
    {
        hop.tries += unacknowledged;
        unacknowledged *= 1 - acknowledged;
        hop.arrival += (1 - hop.arrival) * arc.forward;
    }
    const double acks = retries > 0 ? 1 : 0;
    hop.senderJ = hop.tries * (sender.transmitJ + acks * acknowledged * sender.ackReceiveJ);
    hop.receiverJ = hop.tries * arc.forward * (receiver.receiveJ + acks * receiver.ackTransmitJ);
    hop.overhearerJ = hop.tries * receiver.overhearJ;
    return hop;
}

inline HopCost
CostHop(const Arc& arc, const FrameCosts& costs, uint32_t retries)
{
    return CostHop(arc, costs, costs, retries);
}

/// What the two ends of a hop pay, each at its own costs.
inline FrameCosts
JoinCosts(FrameCosts sender, const FrameCosts& receiver)
{
    sender.receiveJ = receiver.receiveJ;
    sender.ackTransmitJ = receiver.ackTransmitJ;
    return sender;
}

/// The means for one packet that a source offers on a path.
struct RouteCost
{
    double arrival = 1; ///< The chance that it reaches the sink.
    /// What each relay pays to carry or overhear it, in increasing order of node.
    std::vector<std::pair<NodeIndex, double>> relaysJ;
};

/// A network's links under one set of rules.
class LinkModel
{
  public:
    LinkModel(const Network& network, const LinkRules& rules);

    const LinkRules& GetRules() const
    {
        return m_rules;
    }

    /// In increasing order of the node that they lead to.
    const std::vector<Arc>& GetArcs(NodeIndex from) const
    {
        return m_arcs[from];
    }

    /// The two nodes must be linked.
    const Arc& GetArc(NodeIndex from, NodeIndex to) const;

    const FrameCosts& GetCosts(NodeIndex node) const
    {
        return m_ownCosts.empty() ? m_rules.data : m_ownCosts[node];
    }

    /// Of a data packet, at the own costs of both ends.
    HopCost Cost(NodeIndex from, const Arc& arc) const
    {
        return CostHop(arc, GetCosts(from), GetCosts(arc.to), m_rules.retries);
    }

    /// Whether it passes on the packets of others.
    bool Forwards(NodeIndex node) const
    {
        return m_forwards[node];
    }

    /// Whether it lives on a harvest.
    bool Pays(NodeIndex node) const
    {
        return m_pays[node];
    }

    /// Whether it does both.
    bool IsRelay(NodeIndex node) const
    {
        return Forwards(node) && Pays(node);
    }

    const std::vector<NodeIndex>& GetSinks() const
    {
        return m_sinks;
    }

    /// Makes the node's links perfect and free: it stands behind a sensing tag as its unseen
    /// source, or behind the gateways as their unseen sink.
    void MakeUnseen(NodeIndex node);

    /// `nodes` runs from a source to the sink. If the source is a relay, it pays for sensing.
    RouteCost CostRoute(const std::vector<NodeIndex>& nodes) const;

  private:
    LinkRules m_rules;
    std::vector<std::vector<Arc>> m_arcs;
    std::vector<FrameCosts> m_ownCosts; ///< By NodeIndex, or empty if all are alike.
    std::vector<bool> m_forwards;
    std::vector<bool> m_pays;
    std::vector<NodeIndex> m_sinks;
};

} // namespace ns3::hdr

#endif
