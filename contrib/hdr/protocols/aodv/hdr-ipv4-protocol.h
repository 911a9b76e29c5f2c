// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IPV4_PROTOCOL_H
#define HDR_IPV4_PROTOCOL_H

#include "ns3/hdr-testbed.h"

namespace ns3
{
class Ipv4RoutingHelper;
}

namespace ns3::hdr
{

/// Carries the readings by UDP under one of ns-3's IPv4 routing protocols. All else that the stack
/// sends is paid for as control frames. Neighbours know each other's link addresses, so there is no
/// ARP. The class is defined only where ns-3 has the modules internet and aodv.
class Ipv4Protocol : public Protocol
{
  public:
    static TypeId GetTypeId();

    void Check(const RadioSettings& radio) const override;
    void Install(Testbed& testbed) override;
    void Send(NodeIndex source, Ptr<Packet> reading) override;
    int64_t AssignStreams(int64_t stream) override;

  protected:
    /// For a node that forwards, or for one that must not.
    virtual std::unique_ptr<Ipv4RoutingHelper> MakeRouting(bool forwards) const = 0;

    /// Whether a source with mains power must not hear this IPv4 packet, lest it offer a route.
    virtual bool AsksToRelay(const Packet& packet) const;

    /// Called when a node's frame for a neighbour got no acknowledgement, if the radio asks for
    /// them.
    virtual void OnLinkFailure(const Ptr<Node>& node, const Mac48Address& neighbour) const;

    void DoDispose() override;

    NodeContainer m_nodes;

  private:
    struct Host;

    std::vector<std::shared_ptr<Host>> m_hosts; ///< By NodeIndex.
};

} // namespace ns3::hdr

#endif
