// SPDX-License-Identifier: GPL-2.0-only
#include "monitor.h"

#include "../compat/clock.h"
#include "medium.h"

#include <numeric>
#include <tuple>

namespace ns3::hdr
{

namespace
{

struct MarkTag : Tag
{
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("ns3::hdr::MarkTag")
                                .SetParent<Tag>()
                                .SetGroupName("Hdr")
                                .AddConstructor<MarkTag>();
        return tid;
    }

    TypeId GetInstanceTypeId() const override
    {
        return GetTypeId();
    }

    uint32_t GetSerializedSize() const override
    {
        return sizeof source + sizeof madeSteps;
    }

    void Serialize(TagBuffer buffer) const override
    {
        buffer.WriteU32(source);
        buffer.WriteU64(madeSteps);
    }

    void Deserialize(TagBuffer buffer) override
    {
        source = buffer.ReadU32();
        madeSteps = buffer.ReadU64();
    }

    void Print(std::ostream& os) const override
    {
        os << "data of source " << source;
    }

    uint32_t source = 0;
    uint64_t madeSteps = 0;
};

void
NoteSlotWait(RunResult& result, const Radios& radios, const Medium& medium)
{
    const bool ideal = medium.kind == Medium::Kind::IDEAL;
    const auto omits = [](const auto& radio) { return radio && radio->GetCosts().omitsSlotWait; };
    const auto hasDelay = [](const SourceResult& source) { return source.meanDelayS.has_value(); };
    if ((!ideal || Seconds(medium.hopDelayS) == Seconds(RadioSettings().hopDelayS)) &&
        std::any_of(radios.begin(), radios.end(), omits) &&
        std::any_of(result.sources.begin(), result.sources.end(), hasDelay))
    {
        result.remarks.push_back(Remark{"slot_wait"}.With("ideal", ideal));
    }
}

} // namespace

void
MarkData(const Packet& packet, uint32_t source)
{
    MarkTag tag;
    tag.source = source;
    tag.madeSteps = Simulator::Now().GetTimeStep();
    packet.AddByteTag(tag);
}

// The last mark counts, since a packet may have crossed another network before.
std::optional<Mark>
FindMark(const Packet& packet)
{
    std::optional<Mark> mark;
    for (ByteTagIterator tags = packet.GetByteTagIterator(); tags.HasNext();)
    {
        if (const ByteTagIterator::Item item = tags.Next();
            item.GetTypeId() == MarkTag::GetTypeId())
        {
            MarkTag tag;
            item.GetTag(tag);
            mark = {tag.source, TimeStep(tag.madeSteps)};
        }
    }
    return mark;
}

Monitor::Monitor(const Network& network, const NetDeviceContainer& devices, bool tagsOnly)
    : m_devices(devices),
      m_tally(network.sources.size()),
      m_senders(devices.GetN(), {this})
{
    const std::vector<bool> direct = MarkDirect(network);
    std::vector<bool> isSource(devices.GetN());
    for (NodeIndex source : network.sources)
    {
        isSource[source] = true;
        m_direct.push_back(direct[source]);
        m_anyDirect = m_anyDirect || direct[source];
    }
    for (NodeIndex node = 0; node < devices.GetN(); ++node)
    {
        const auto store = devices.Get(node)->GetNode()->GetObject<TagEnergySource>();
        m_radios.push_back(store ? store->GetRadio() : nullptr);
        if (const auto device = DynamicCast<TagNetDevice>(devices.Get(node)))
        {
            device->TraceConnectWithoutContext("Drop", MakeCallback(&Monitor::Drop, this));
            device->TraceConnectWithoutContext("Outcome",
                                               MakeCallback(&Sender::OnOutcome, &m_senders[node]));
            if (!tagsOnly || store || !isSource[node])
            {
                m_counted.push_back(PeekPointer(device));
            }
        }
    }
}

void
Monitor::Sender::OnOutcome(const Frame& frame, uint32_t tries, bool /* acknowledged */)
{
    if (frame.control)
    {
        return;
    }
    const std::optional<Mark> mark = monitor->m_anyDirect ? FindMark(*frame.packet) : std::nullopt;
    monitor->m_tally.GetFrames().dataTries += mark && monitor->m_direct[mark->source] ? 0 : tries;
    if (packets.empty() || packets[0].first != frame.to)
    {
        turns += packets.empty() ? 0 : 1;
        const auto known = std::find_if(packets.begin(), packets.end(), [&frame](const auto& link) {
            return link.first == frame.to;
        });
        const auto link = known == packets.end() ? packets.insert(known, {frame.to, 0}) : known;
        std::swap(packets[0], *link);
    }
    ++packets[0].second;
}

double
Monitor::CountControlFrames() const
{
    uint64_t frames = 0;
    for (const TagNetDevice* device : m_counted)
    {
        frames += device->CountControlFrames();
    }
    return static_cast<double>(frames);
}

void
Monitor::StartMeasuring(const std::vector<NodeIndex>& metered)
{
    m_tally.StartMeasuring(NowS(), OpenBooks(m_radios, metered, NowS()));
    m_controlAtStart = CountControlFrames();
    for (Sender& sender : m_senders)
    {
        sender.turns = 0;
        for (auto& link : sender.packets)
        {
            link.second = 0;
        }
    }
}

void
Monitor::Drop(Ptr<const Packet> packet, DropReason reason)
{
    if (const std::optional<Mark> mark = FindMark(*packet))
    {
        m_tally[mark->source].Drop(reason);
    }
}

void
Monitor::Deliver(uint32_t source, size_t hops, Time delay, const std::vector<double>& levelsJ)
{
    NS_ASSERT_MSG(!delay.IsStrictlyNegative(), "A packet arrived before it was made");
    m_tally[source].Deliver(1, hops);
    m_tally[source].measured.delays.Add(ToSeconds(delay));
    const double nowS = NowS();
    m_tally.CountByHour(nowS, nowS, m_direct[source] ? 0 : 1, levelsJ);
}

std::optional<uint64_t>
Monitor::CountTurns(NodeIndex node) const
{
    return m_senders[node].packets.empty() ? std::nullopt : std::optional(m_senders[node].turns);
}

// The packets in flight are looked for, not inferred from the other counts, so that the books can
// fail to balance. On devices of other kinds they do: those do not tell what they hold or lose.
Summary
Monitor::Summarise(const Setup& setup,
                   const std::optional<std::vector<uint64_t>>& queued,
                   const std::vector<double>& levelsJ) const
{
    Tally tally = m_tally;
    for (size_t source = 0; source < m_direct.size(); ++source)
    {
        PacketLedger& packets = tally[source].packets;
        const uint64_t ended =
            std::accumulate(packets.dropped.begin(), packets.dropped.end(), packets.delivered);
        packets.inFlight = queued ? (*queued)[source] : packets.offered - ended;
    }
    std::map<Address, NodeIndex> nodeOf;
    for (NodeIndex node = 0; node < m_devices.GetN(); ++node)
    {
        nodeOf[m_devices.Get(node)->GetAddress()] = node;
        const auto tag = queued ? DynamicCast<TagNetDevice>(m_devices.Get(node)) : nullptr;
        for (const auto& packet : tag ? tag->ListUnderWay() : std::vector<Ptr<const Packet>>())
        {
            if (const std::optional<Mark> mark = FindMark(*packet))
            {
                ++tally[mark->source].packets.inFlight;
            }
        }
    }
    tally.GetFrames().control = CountControlFrames() - m_controlAtStart;
    tally.CountByHour(NowS(), NowS(), 0, levelsJ);
    Setup full = setup;
    full.links = FindLinkTruth(m_devices.Get(0));
    Summary summary = tally.Summarise(full, NowS(), ReadBooks(m_radios, NowS()));
    NoteSlotWait(summary.result, m_radios, DescribeMedium(m_devices.Get(0), 0));
    std::vector<LinkTraffic>& links = summary.result.links;
    for (NodeIndex node = 0; node < m_senders.size(); ++node)
    {
        for (const auto& [to, packets] : m_senders[node].packets)
        {
            if (packets > 0 && nodeOf.count(to) > 0)
            {
                links.push_back({node, nodeOf[to], summary.ToPps(packets)});
            }
        }
    }
    std::sort(links.begin(), links.end(), [](const LinkTraffic& a, const LinkTraffic& b) {
        return std::tie(a.from, a.to) < std::tie(b.from, b.to);
    });
    return summary;
}

} // namespace ns3::hdr
