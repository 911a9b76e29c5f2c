// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TUNNEL_NET_DEVICE_H
#define HDR_TUNNEL_NET_DEVICE_H

#include "ns3/hdr-basic-net-device.h"
#include "ns3/hdr-sink.h"
#include "ns3/hdr-source.h"

namespace ns3::hdr
{

/// Presents HDR to an IP stack or a packet socket as a one-way link from a source to the sink.
class TunnelNetDevice : public BasicNetDevice
{
  public:
    static TypeId GetTypeId();

    /// What is sent on this device is offered to that source, whatever its destination.
    void SendThrough(Ptr<Source> source);

    /// What arrives at that sink comes out of this device, from `senders[source]`.
    void ReceiveFrom(Ptr<Sink> sink, std::vector<Address> senders);

    bool Send(Ptr<Packet> packet, const Address& to, uint16_t protocol) override;
    Ptr<Channel> GetChannel() const override;
    bool NeedsArp() const override;

  private:
    void OnDelivery(const Delivery& delivery);
    void DoDispose() override;

    Ptr<Source> m_source;
    std::vector<Address> m_senders;
};

} // namespace ns3::hdr

#endif
