// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IDEAL_RADIO_H
#define HDR_IDEAL_RADIO_H

#include "ns3/event-impl.h"
#include "ns3/hdr-tag-net-device.h"

#include <functional>
#include <vector>

namespace ns3::hdr
{

class IdealNetDevice;

/// A medium with one fixed delay for each hop, no limit on its rate and no collisions.
class IdealChannel : public Channel
{
  public:
    static TypeId GetTypeId();

    /// Takes its attributes' values from plain settings.
    void Configure(const Settings& settings)
    {
        m_radio = settings.radio;
    }

    Time GetDelay() const;
    std::size_t GetNDevices() const override;
    Ptr<NetDevice> GetDevice(std::size_t index) const override;

  private:
    friend class IdealNetDevice;
    friend class Ticker;

    /// An agent that leaves out the frames that have no effect.
    struct Sleeper
    {
        std::function<void()> rouse; ///< They may have one after all.
        std::function<void()> show;  ///< Something has begun to watch them.
    };

    void Rouse();
    void Watch();
    void DoDispose() override;

    RadioSettings m_radio;
    mutable double m_delayS = 0;
    mutable Time m_delay; ///< Of m_delayS, since the conversion is slow.
    std::vector<IdealNetDevice*> m_devices;
    std::optional<std::vector<TagNetDevice*>>
        m_listeners; ///< To broadcasts. Listed when first needed.
    std::vector<Sleeper> m_sleepers;
    bool m_resting = false; ///< One of those may be leaving out periods now.
    bool m_leftOut = false; ///< A broadcast has been left out.
    bool m_watched = false;
};

/// The ideal radio. The sender pays at once, as do the neighbours that overhear a data frame; the
/// receiver pays on arrival. Nobody pays to overhear control frames or acknowledgements. Any
/// acknowledgements and retries all happen at the arrival, so that a hop always takes one delay.
///
/// A long-range broadcast arrives as a packet only at mains-powered devices and sensing tags. Other
/// tags have no use for its content. All tags pay for it through their DozeSchedule, so that idle
/// tags cost no events.
///
/// HDR's agents leave out the control frames that can have no effect. From the time that anything
/// watches the frames of a device, all the agents on its channel show those too.
class IdealNetDevice : public TagNetDevice
{
  public:
    static TypeId GetTypeId();

    void SetChannel(Ptr<IdealChannel> channel);
    Ptr<Channel> GetChannel() const override;
    std::vector<Ptr<const Packet>> ListUnderWay() const override;

    /// Although it is a tag, it gets the long-range broadcasts for which it is awake.
    void ListenToBroadcasts();

    void SetReceiveCallback(ReceiveCallback callback) override;
    void SetPromiscReceiveCallback(PromiscReceiveCallback callback) override;

  private:
    friend class Agent;
    friend class Ticker;

    struct Flight
    {
        Frame frame;
        IdealNetDevice* receiver;
        DeliveryRatios ratios;
    };

    /// Sends a control frame that nobody pays for and no agent gets. Only a broadcast arrives.
    void Show(const Ptr<Packet>& packet, const Address& to);
    void LandShown(const Frame& frame);

    void NoteWatcher() override;
    void NoteHandler();
    bool Transmit(Frame frame) override;
    void Arrive(const Frame& frame, const Address& from);
    const std::vector<TagNetDevice*>& ListListeners() const;
    bool PayForTry(const Frame& frame, double nowS);
    void Launch(Frame&& frame, TagNetDevice* receiver, DeliveryRatios ratios);
    void Land();
    std::optional<DropReason> Hear(const Flight& flight, double nowS, bool prepaid = false);
    bool IsAcknowledged(const Flight& flight, double nowS);
    void DoDispose() override;

    Ptr<IdealChannel> m_channel;
    /// They get their frames past the node, so that it tells whether anything else wants them.
    std::vector<std::function<void(const Frame&, const Address& from)>> m_agents;
    bool m_watched = false;
    bool m_hadBroadcast = false;   ///< None is left out that it could hear before its first.
    mutable bool m_rouses = false; ///< Its energy model tells the channel of changes.
    bool m_listens = false;
    uint32_t m_context = 0;
    Ptr<EventImpl> m_landing;      ///< One event serves for all, which saves making them.
    std::vector<Flight> m_flights; ///< In order of arrival, since the delay is fixed.
    size_t m_landed = 0;           ///< The first so many of those are over.
};

} // namespace ns3::hdr

#endif
