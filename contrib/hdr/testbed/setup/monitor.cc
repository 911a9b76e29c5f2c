// SPDX-License-Identifier: GPL-2.0-only
#include "monitor.h"

#include "../compat/clock.h"

#include "ns3/flow-id-tag.h"
#include "ns3/hdr-tag-net-device.h"

namespace ns3::hdr
{

namespace
{

/// Its own type keeps it apart from the FlowIdTag of a script.
struct SourceTag : FlowIdTag
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::hdr::SourceTag")
                                .SetParent<FlowIdTag>()
                                .SetGroupName("Hdr")
                                .AddConstructor<SourceTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }
};

} // namespace

void
MarkData(const Packet& packet, uint32_t source)
{
    SourceTag tag;
    tag.SetFlowId(source);
    packet.AddByteTag(tag);
}

// The last mark counts, since a packet may have crossed another network before.
std::optional<uint32_t>
FindSource(const Packet& packet)
{
    std::optional<uint32_t> source;
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        if (const ByteTagIterator::Item item = tags.Next();
            item.GetTypeId() == SourceTag::GetTypeId())
        {
            SourceTag tag;
            item.GetTag(tag);
            source = tag.GetFlowId();
        }
    }
    return source;
}

Monitor::Monitor(const NetDeviceContainer& devices, size_t sourceCount)
    : m_devices(devices),
      m_tally(sourceCount)
{
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        const auto store = (*device)->GetNode()->GetObject<TagEnergySource>();
        m_radios.push_back(store ? store->GetRadio() : nullptr);
        if (DynamicCast<TagNetDevice>(*device))
        {
            (*device)->TraceConnectWithoutContext("Drop", MakeCallback(&Monitor::Drop, this));
        }
    }
}

void
Monitor::Drop(Ptr<const Packet> packet, DropReason reason)
{
    if (const std::optional<uint32_t> source = FindSource(*packet))
    {
        m_tally[*source].Drop(reason);
    }
}

void
Monitor::Deliver(uint32_t source, bool direct, Time delay, const std::vector<double>& levelsJ)
{
    NS_ASSERT_MSG(!delay.IsStrictlyNegative(), "A packet arrived before it was made");
    m_tally[source].Deliver(1);
    m_tally[source].measured.delays.Add(ToSeconds(delay));
    const double nowS = NowS();
    m_tally.CountByHour(nowS, nowS, direct ? 0 : 1, levelsJ);
}

// The packets in flight are looked for, not inferred from the other counts, so that the books can
// fail to balance. On devices of other kinds they do: those do not tell what they hold or lose.
Summary
Monitor::Summarise(const Setup& setup,
                   const std::vector<uint64_t>& queued,
                   const std::vector<double>& levelsJ) const
{
    Tally tally = m_tally;
    for (size_t source = 0; source < queued.size(); ++source)
    {
        tally[source].packets.inFlight = queued[source];
    }
    for (auto device = m_devices.Begin(); device != m_devices.End(); ++device)
    {
        const auto tag = DynamicCast<TagNetDevice>(*device);
        for (const auto& packet : tag ? tag->ListUnderWay() : std::vector<Ptr<const Packet>>())
        {
            if (const std::optional<uint32_t> source = FindSource(*packet))
            {
                ++tally[*source].packets.inFlight;
            }
        }
    }
    tally.CountByHour(NowS(), NowS(), 0, levelsJ);
    return tally.Summarise(setup, NowS(), ReadBooks(m_radios, NowS()));
}

} // namespace ns3::hdr
