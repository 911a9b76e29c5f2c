// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SOURCE_H
#define HDR_SOURCE_H

#include "ns3/hdr-agent.h"
#include "ns3/hdr-pacer.h"
#include "ns3/hdr-relay.h"
#include "ns3/hdr-result.h"
#include "ns3/random-variable-stream.h"
#include "ns3/traced-callback.h"

#include <deque>

namespace ns3::hdr
{

/// Sends data on the path and at the rate that the sink last broadcast, and a report along each
/// of its paths in every period.
class Source : public Agent
{
  public:
    /// What a source knows of one of its paths.
    struct Exit
    {
        Address nextHop;
        uint32_t relayCount = 0;
    };

    static TypeId GetTypeId();

    /// Takes its attributes' values from plain settings.
    void Configure(const Settings& settings)
    {
        m_radio = settings.radio;
        m_traffic = settings.traffic;
    }

    /// The attribute DemandPps. A source that is not Saturated makes no readings, and has none.
    std::optional<TrafficSettings> GetTraffic() const
    {
        return m_saturated ? std::optional(m_traffic) : std::nullopt;
    }

    /// `index` is its place in Network::sources.
    void SetPaths(uint32_t index, const std::array<Exit, 2>& exits);

    /// After SetPaths, it gives the source a Pacer that shifts.
    void ShiftPackets()
    {
        m_pacer = Pacer(m_index, true);
    }

    /// After SetPaths, and before it starts.
    void SetPacer(const Pacer& pacer)
    {
        m_pacer = pacer;
    }

    /// Each report leaves at a random time within `spread` of the start of its period.
    /// With a spread, the gaps between data packets vary too, so that collisions do not repeat.
    void SetSchedule(Time period, Time spread);

    /// Makes it the source of a sensing tag. `relay` is on the same device, and is the first relay
    /// of both paths.
    void SetTag(Ptr<Relay> relay);

    /// Its reports are to gather each relay's harvest too.
    void AskForHarvests()
    {
        m_asksHarvests = true;
    }

    /// Queues a packet for the sink. Returns false if it was dropped.
    bool Offer(Ptr<Packet> packet, uint16_t protocol);

    size_t GetQueueLength() const;

    int64_t AssignStreams(int64_t stream) override;

  private:
    friend class Sink; // It sees whether a broadcast would be news.

    struct Waiting
    {
        Ptr<Packet> packet;
        DataHeader header;
    };

    void StartApplication() override;
    void StopApplication() override;
    void Receive(const Ptr<const Packet>& packet, PacketType type) override;

    void DoDispose() override;

    void SetSaturated(bool saturated);

    bool IsSaturated() const
    {
        return m_saturated;
    }

    void Install(const Ptr<const Packet>& packet);
    Waiting Admit(Ptr<Packet> packet, uint16_t protocol);
    bool Has(const CommandHeader& command) const;
    void SendReports(bool shown);
    void SchedulePeriod();
    void SendReport(uint8_t path, uint32_t firstRelay, bool shown);
    void ScheduleData();
    void SendData();
    void SendOn(const Ptr<Packet>& packet, DataHeader header);

    Ptr<Relay> m_tag; ///< Null if it has mains power.
    uint32_t m_index = 0;
    std::vector<std::array<Exit, 2>> m_exits{1}; ///< By version.
    uint8_t m_version = 0;
    Time m_period;
    bool m_asksHarvests = false;
    Time m_spread;
    bool m_saturated = true;
    uint32_t m_queueSize = 0;
    RadioSettings m_radio;
    TrafficSettings m_traffic;
    bool m_hasOrders = false;
    uint8_t m_active = 0;
    uint8_t m_halvings = 0;
    Pacer m_pacer;
    std::deque<Waiting> m_queue;
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
    EventId m_nextData;
    TracedCallback<Ptr<const Packet>> m_offerTrace;
    TracedCallback<Ptr<const Packet>, DropReason> m_dropTrace;
};

} // namespace ns3::hdr

#endif
