// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_BASIC_NET_DEVICE_H
#define HDR_BASIC_NET_DEVICE_H

#include "ns3/channel.h"
#include "ns3/mac48-address.h"
#include "ns3/net-device.h"
#include "ns3/node.h"
#include "ns3/packet.h"

namespace ns3::hdr
{

/// The bookkeeping that ns-3 asks of every NetDevice, for a broadcast medium that is always up
/// and has 48-bit addresses. A subclass supplies Send and GetChannel.
class BasicNetDevice : public NetDevice
{
  public:
    static TypeId GetTypeId();

    const Mac48Address& GetMacAddress() const
    {
        return m_address;
    }

    void SetIfIndex(uint32_t index) override;
    uint32_t GetIfIndex() const override;
    void SetAddress(Address address) override;
    Address GetAddress() const override;
    bool SetMtu(uint16_t mtu) override;
    uint16_t GetMtu() const override;
    bool IsLinkUp() const override;
    void AddLinkChangeCallback(Callback<void> callback) override;
    bool IsBroadcast() const override;
    Address GetBroadcast() const override;
    bool IsMulticast() const override;
    Address GetMulticast(Ipv4Address group) const override;
    Address GetMulticast(Ipv6Address group) const override;
    bool IsBridge() const override;
    bool IsPointToPoint() const override;
    bool SendFrom(Ptr<Packet> packet,
                  const Address& from,
                  const Address& to,
                  uint16_t protocol) override;
    bool SupportsSendFrom() const override;
    Ptr<Node> GetNode() const override;
    void SetNode(Ptr<Node> node) override;
    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;

  protected:
    /// Sets the MTU, and makes SetMtu refuse a greater one.
    void LimitMtu(uint16_t mtu);

    /// Hands a packet that is meant for this device to its node. Returns whether a protocol there
    /// took it.
    bool PassUp(const Ptr<const Packet>& packet,
                uint16_t protocol,
                const Address& from,
                bool broadcast);

    void DoDispose() override;

    Address m_genericAddress; ///< Kept beside the Mac48Address, since each packet needs it.

  private:
    Mac48Address m_address;
    uint16_t m_mtu = UINT16_MAX;
    uint16_t m_maxMtu = UINT16_MAX;
    uint32_t m_ifIndex = 0;
    Ptr<Node> m_node;
    ReceiveCallback m_receive;
    PromiscReceiveCallback m_promiscuousReceive;
};

} // namespace ns3::hdr

#endif
