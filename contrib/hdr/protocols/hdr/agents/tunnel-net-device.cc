// SPDX-License-Identifier: GPL-2.0-only
#include "tunnel-net-device.h"

#include "ns3/abort.h"

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(TunnelNetDevice);

TypeId
TunnelNetDevice::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::TunnelNetDevice")
                            .SetParent<BasicNetDevice>()
                            .SetGroupName("Hdr")
                            .AddConstructor<TunnelNetDevice>();
    return tid;
}

void
TunnelNetDevice::SendThrough(Ptr<Source> source)
{
    m_source = source;
    LimitMtu(source->GetDevice()->GetMtu() - DataHeader::SIZE);
}

void
TunnelNetDevice::ReceiveFrom(Ptr<Sink> sink, std::vector<Address> senders)
{
    m_senders = std::move(senders);
    LimitMtu(sink->GetDevice()->GetMtu() - DataHeader::SIZE);
    sink->TraceConnectWithoutContext("Delivery", MakeCallback(&TunnelNetDevice::OnDelivery, this));
}

bool
TunnelNetDevice::Send(Ptr<Packet> packet, const Address& /* to */, uint16_t protocol)
{
    NS_ABORT_MSG_IF(packet->GetSize() > GetMtu(),
                    "A packet of " << packet->GetSize() << " bytes exceeds HDR's MTU of "
                                   << GetMtu());
    return m_source && m_source->Offer(packet->Copy(), protocol);
}

Ptr<Channel>
TunnelNetDevice::GetChannel() const
{
    return nullptr;
}

bool
TunnelNetDevice::NeedsArp() const
{
    return false;
}

void
TunnelNetDevice::OnDelivery(const Delivery& delivery)
{
    const Ptr<Packet> payload = delivery.packet->Copy();
    DataHeader header;
    payload->RemoveHeader(header);
    PassUp(payload, delivery.protocol, m_senders.at(delivery.source), false);
}

void
TunnelNetDevice::DoDispose()
{
    m_source = nullptr;
    BasicNetDevice::DoDispose();
}

} // namespace ns3::hdr
