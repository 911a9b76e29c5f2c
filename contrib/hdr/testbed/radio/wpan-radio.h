// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_WPAN_RADIO_H
#define HDR_WPAN_RADIO_H

#include "ns3/hdr-tag-net-device.h"
#include "ns3/lr-wpan-net-device.h"
#include "ns3/spectrum-phy.h"
#include "ns3/spectrum-signal-parameters.h"

#include <list>
#include <map>

namespace ns3::hdr
{

class WpanNetDevice;

/// Carries 802.15.4 signals over the network's links and nowhere else, all at one strength. So the
/// radio has exactly the links that were planned on, and a frame costs time only at its listeners.
class WpanChannel : public SelfWiredSpectrumChannel
{
  public:
    static TypeId GetTypeId();

    void StartTx(Ptr<SpectrumSignalParameters> signal) override;
    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t index) const override;

  private:
    friend class WpanNetDevice;

    void DoDispose() override;

    std::vector<TagNetDevice*> m_devices;
    std::map<const SpectrumPhy*, WpanNetDevice*> m_owners;
};

/// A tag radio on ns-3's 802.15.4 device, with its CSMA-CA, acknowledgements and retries. It adds
/// what that device lacks: a protocol number, a bounded queue, energy, and a filter for repeats.
class WpanNetDevice : public TagNetDevice
{
  public:
    /// Short addresses from 0x8000 on are multicast, and 0 is not usable.
    static constexpr size_t MAX_DEVICES = 0x7FFF;

    /// The 114 bytes of an 802.15.4 frame, less an LLC/SNAP header.
    static constexpr uint16_t MTU = 106;

    static TypeId GetTypeId();

    /// Call it once the device has its node and address, whose last two bytes must be unique.
    void SetChannel(Ptr<WpanChannel> channel);

    Ptr<LrWpanNetDevice> GetLowerDevice() const;
    Ptr<Channel> GetChannel() const override;
    std::vector<Ptr<const Packet>> ListUnderWay() const override;
    uint32_t GetRetries() const override;
    int64_t AssignStreams(int64_t stream) override;

  private:
    friend class WpanChannel;

    /// What is on the air: a frame, or the acknowledgement of one.
    struct Emission
    {
        WpanNetDevice* sender = nullptr;
        Mac48Address to;
        bool broadcast = false;
        bool control = false;
        bool acknowledgement = false;
        uint32_t bytes = 0; ///< Of the packet that it carries.
    };

    /// The frame that the MAC is working on.
    struct Attempt
    {
        Frame frame;
        bool arrived = false;
        DropReason failure = DropReason::CHANNEL_ACCESS; ///< If it never does.
        uint32_t tries = 0;
        bool acknowledged = false;
    };

    bool Transmit(Frame frame) override;
    void SendNext();
    void OnMacSuccess(Ptr<const Packet> packet);
    void OnMacDone(Ptr<const Packet> packet);
    void EndAttempt();
    void Radiate(Ptr<SpectrumSignalParameters> signal);
    void Hear(Ptr<SpectrumSignalParameters> signal, Emission emission, double ratio);
    void OnPhyRxBegin(Ptr<const Packet> packet);
    bool OnLowerReceive(Ptr<NetDevice> lower,
                        Ptr<const Packet> packet,
                        uint16_t protocol,
                        const Address& from);
    bool IsAddressee(const Emission& emission) const;
    Activity GetListening(const Emission& emission) const;
    void Refuse(const Emission& emission) const;
    void DoInitialize() override;
    void DoDispose() override;

    Ptr<WpanChannel> m_channel;
    Ptr<LrWpanNetDevice> m_lower;
    uint32_t m_queueSize = 0;
    uint8_t m_firstSequenceNumber = 0;
    std::list<Frame> m_controlQueue; ///< Goes first, so that load cannot silence a path.
    std::list<Frame> m_dataQueue;
    std::optional<Attempt> m_attempt;
    Emission m_arriving;               ///< The signal that the PHY is being offered.
    std::optional<Emission> m_hearing; ///< The one that it has locked on to, if that was paid for.
    Emission m_acknowledgement;        ///< For the last frame that the MAC accepted.
    EventId m_endAttempt;
};

} // namespace ns3::hdr

#endif
