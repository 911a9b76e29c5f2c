// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_AGENT_H
#define HDR_AGENT_H

#include "ns3/hdr-compat.h"
#include "ns3/hdr-headers.h"
#include "ns3/net-device.h"
#include "ns3/packet.h"

#include <map>

namespace ns3::hdr
{

class Ticker;

/// What source, relay and sink have in common: an application that speaks HDR on one NetDevice.
///
/// ns-3's 802.15.4 MAC passes a frame up again when its acknowledgement was lost. An agent ignores
/// such repeats.
class Agent : public ApplicationWithStreams
{
  public:
    static TypeId GetTypeId();

    void SetDevice(Ptr<NetDevice> device);
    Ptr<NetDevice> GetDevice() const;

    /// Keeps the device's frames from the node. That is a little faster, but no other protocol on
    /// the device gets any.
    void OwnDevice();

    /// Each node's address, by NodeIndex. Only errands need it.
    void SetDirectory(std::shared_ptr<const std::vector<Address>> addresses);

    /// The network's mains relays, in increasing order. Only errands need them.
    void SetMains(std::shared_ptr<const std::vector<NodeIndex>> mains);

  protected:
    void StartApplication() override;
    void StopApplication() override;
    void DoDispose() override;

    /// The time until the next instant that lies `offset` into a period. Periods start at 0.
    static Time GetDelayToNext(const Time& period, const Time& offset);

    /// Sends a control frame, or only shows it if it can have no effect.
    void SendControl(const Ptr<Packet>& packet, const Address& to, bool shown);

    /// False unless the packet is an errand among nodes of the directory.
    bool ReadErrand(const Ptr<const Packet>& packet, ErrandHeader& header) const;

    /// Of those nodes of a walk, the ones that add a level to a report.
    uint32_t CountTags(const std::vector<NodeIndex>& walk, size_t first, size_t end) const;

    /// To the next node of its walk; from the last one, back again.
    void PassErrand(ErrandHeader header);

    Ptr<NetDevice> m_device;
    std::shared_ptr<const std::vector<Address>> m_directory;
    std::shared_ptr<const std::vector<NodeIndex>> m_mains;
    std::shared_ptr<Ticker> m_ticker; ///< Of a source or a sink that has started.
    bool m_running = false;
    bool m_listens = true; ///< If not, another agent on the device takes the frames for it.

  private:
    virtual void Receive(const Ptr<const Packet>& packet, PacketType type) = 0;

    /// A data packet has come before the application's start or after its stop.
    virtual void Miss(const Ptr<const Packet>& /* packet */)
    {
    }

    void OnFrame(Ptr<NetDevice> device,
                 Ptr<const Packet> packet,
                 uint16_t protocol,
                 const Address& from,
                 const Address& to,
                 NetDevice::PacketType type);
    bool OnOwnFrame(Ptr<NetDevice> device,
                    Ptr<const Packet> packet,
                    uint16_t protocol,
                    const Address& from);
    void Take(const Ptr<const Packet>& packet, uint16_t protocol, const Address& from);
    void OnMacFrame(Ptr<const Packet> frame);
    bool IsRepeat(const Address& from);

    /// A packet's uid, and its bytes with the MAC's header, which holds a sequence number.
    using Fingerprint = std::pair<uint64_t, std::vector<uint8_t>>;

    Fingerprint m_arriving; ///< Empty on devices that never repeat a frame.
    std::map<Address, Fingerprint> m_lastFrom;
};

} // namespace ns3::hdr

#endif
