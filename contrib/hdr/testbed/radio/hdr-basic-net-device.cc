// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-basic-net-device.h"

#include "plain-ipv6.h"

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(BasicNetDevice);

TypeId
BasicNetDevice::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::hdr::BasicNetDevice").SetParent<NetDevice>().SetGroupName("Hdr");
    return tid;
}

void
BasicNetDevice::SetIfIndex(uint32_t index)
{
    m_ifIndex = index;
}

uint32_t
BasicNetDevice::GetIfIndex() const
{
    return m_ifIndex;
}

void
BasicNetDevice::SetAddress(Address address)
{
    m_address = Mac48Address::ConvertFrom(address);
    m_genericAddress = m_address;
}

Address
BasicNetDevice::GetAddress() const
{
    return m_genericAddress;
}

bool
BasicNetDevice::SetMtu(uint16_t mtu)
{
    if (mtu > m_maxMtu)
    {
        return false;
    }
    m_mtu = mtu;
    return true;
}

void
BasicNetDevice::LimitMtu(uint16_t mtu)
{
    m_mtu = m_maxMtu = mtu;
}

uint16_t
BasicNetDevice::GetMtu() const
{
    // This call is all that a device sees of being given an IPv6 interface.
    if (m_mtu < LEAST_IPV6_MTU && m_node && !IsInitialized())
    {
        RefusePlainIpv6(*m_node);
    }
    return m_mtu;
}

bool
BasicNetDevice::IsLinkUp() const
{
    return true;
}

void
BasicNetDevice::AddLinkChangeCallback(Callback<void> /* callback */)
{
}

bool
BasicNetDevice::IsBroadcast() const
{
    return true;
}

Address
BasicNetDevice::GetBroadcast() const
{
    return Mac48Address::GetBroadcast();
}

bool
BasicNetDevice::IsMulticast() const
{
    return true;
}

Address
BasicNetDevice::GetMulticast(Ipv4Address group) const
{
    return Mac48Address::GetMulticast(group);
}

Address
BasicNetDevice::GetMulticast(Ipv6Address group) const
{
    return Mac48Address::GetMulticast(group);
}

bool
BasicNetDevice::IsBridge() const
{
    return false;
}

bool
BasicNetDevice::IsPointToPoint() const
{
    return false;
}

bool
BasicNetDevice::SendFrom(Ptr<Packet> /* packet */,
                         const Address& /* from */,
                         const Address& /* to */,
                         uint16_t /* protocol */)
{
    return false;
}

bool
BasicNetDevice::SupportsSendFrom() const
{
    return false;
}

Ptr<Node>
BasicNetDevice::GetNode() const
{
    return m_node;
}

void
BasicNetDevice::SetNode(Ptr<Node> node)
{
    m_node = node;
}

void
BasicNetDevice::SetReceiveCallback(ReceiveCallback callback)
{
    m_receive = callback;
}

void
BasicNetDevice::SetPromiscReceiveCallback(PromiscReceiveCallback callback)
{
    m_promiscuousReceive = callback;
}

bool
BasicNetDevice::PassUp(const Ptr<const Packet>& packet,
                       uint16_t protocol,
                       const Address& from,
                       bool broadcast)
{
    if (!m_promiscuousReceive.IsNull())
    {
        m_promiscuousReceive(this,
                             packet,
                             protocol,
                             from,
                             broadcast ? GetBroadcast() : m_genericAddress,
                             broadcast ? PACKET_BROADCAST : PACKET_HOST);
    }
    return !m_receive.IsNull() && m_receive(this, packet, protocol, from);
}

void
BasicNetDevice::DoDispose()
{
    m_node = nullptr;
    m_receive.Nullify();
    m_promiscuousReceive.Nullify();
    NetDevice::DoDispose();
}

} // namespace ns3::hdr
