// SPDX-License-Identifier: GPL-2.0-only
#include "monitor.h"

#include "../base/check-settings.h"
#include "../model/compat/clock.h"

#include "ns3/hdr-relay.h"
#include "ns3/hdr-tag-net-device.h"

namespace ns3::hdr
{

Monitor::Monitor(const Installation::Parts& parts, Radios radios)
    : m_parts(parts),
      m_radios(std::move(radios)),
      m_sampled(RelaysOnPaths(parts.plan)),
      m_tally(parts.sources.size())
{
    parts.sink->TraceConnectWithoutContext("Delivery", MakeCallback(&Monitor::OnDelivery, this));
    parts.sink->TraceConnectWithoutContext("Switch", MakeCallback(&Monitor::OnSwitch, this));
    const auto onDrop = MakeCallback(&Monitor::OnDrop, this);
    parts.sink->TraceConnectWithoutContext("Drop", onDrop);
    const auto watchDevice = [&onDrop](const Ptr<NetDevice>& device) {
        if (DynamicCast<TagNetDevice>(device))
        {
            device->TraceConnectWithoutContext("Drop", onDrop);
        }
    };
    for (size_t i = 0; i < parts.sources.size(); ++i)
    {
        parts.sources[i]->TraceConnectWithoutContext(
            "Offer",
            MakeBoundCallback(&Monitor::OnOffer, &m_tally[i]));
        parts.sources[i]->TraceConnectWithoutContext(
            "Drop",
            MakeBoundCallback(&Monitor::OnSourceDrop, &m_tally[i]));
        if (!parts.plan.Senses(i)) // A tag's device is watched as a relay's.
        {
            watchDevice(parts.sources[i]->GetDevice());
        }
    }
    for (const Ptr<Relay>& relay : parts.relays)
    {
        relay->TraceConnectWithoutContext("Drop", onDrop);
        watchDevice(relay->GetDevice());
    }
    m_endWarmup = Simulator::Schedule(parts.warmup, &Monitor::EndWarmup, this);
}

Monitor::~Monitor()
{
    m_endWarmup.Cancel();
}

ResolvedRun&
Monitor::Resolve(const Medium& medium)
{
    Settings settings;
    settings.control = m_parts.sink->GetSettings();
    for (size_t i = 0; i < m_parts.sources.size(); ++i)
    {
        TrafficSettings& traffic = settings.nodeTraffic[m_parts.network.sources[i]];
        traffic = m_parts.sources[i]->GetTraffic().value_or(traffic);
        CheckLimits(traffic);
    }
    Demands demands = ListDemands(m_parts.network, settings);
    for (size_t i = 0; i < m_parts.sources.size(); ++i)
    {
        if (!m_parts.sources[i]->GetTraffic())
        {
            demands.erase(m_parts.network.sources[i]);
        }
    }
    return m_run.emplace(m_parts.network,
                         m_parts.plan,
                         m_radios,
                         settings.control,
                         demands,
                         medium,
                         m_parts.law,
                         m_parts.rule);
}

RunResult
Monitor::GetResult() const
{
    Tally tally = m_tally;
    CountInFlight(tally);
    tally.CountByHour(NowS(), NowS(), 0, m_parts.sink->GetView());
    return tally.Summarise(m_run->GetFacts(m_parts.sink->GetController()),
                           NowS(),
                           ReadBooks(m_radios, NowS()),
                           m_parts.sink->GetController().GetRestraints());
}

Sample
Monitor::GetSample() const
{
    Sample sample = m_tally.TakeSample(NowS(), m_parts.sink->GetView());
    for (NodeIndex node : m_sampled)
    {
        sample.levelsJ.push_back(m_radios[node]->GetStore().PeekLevelJ(NowS()));
    }
    return sample;
}

void
Monitor::OnOffer(SourceTally* source, Ptr<const Packet> /* packet */)
{
    source->Offer(1);
}

void
Monitor::OnSourceDrop(SourceTally* source, Ptr<const Packet> /* packet */, DropReason reason)
{
    source->Drop(reason);
}

void
Monitor::OnDrop(Ptr<const Packet> packet, DropReason reason)
{
    if (const auto source = FindSource(packet))
    {
        m_tally[*source].Drop(reason);
    }
}

void
Monitor::OnDelivery(const Delivery& delivery)
{
    m_tally[delivery.source].Deliver(delivery.path, 1);
    const double nowS = NowS();
    m_tally.CountByHour(nowS,
                        nowS,
                        m_parts.plan.sources[delivery.source].direct ? 0 : 1,
                        m_parts.sink->GetView());
    m_tally[delivery.source].measured.delays.Add(ToSeconds(delivery.delay));
}

void
Monitor::OnSwitch(uint32_t source, uint8_t /* path */)
{
    ++m_tally[source].measured.switches;
}

void
Monitor::EndWarmup()
{
    m_tally.StartMeasuring(NowS(),
                           OpenBooks(m_radios, m_parts.plan, NowS()),
                           m_parts.sink->GetController().GetRestraints());
}

// The packets are looked for, not inferred from the other counts, so that the books can fail to
// balance. On devices of other kinds they do: those do not tell what they hold or lose.
void
Monitor::CountInFlight(Tally& tally) const
{
    for (size_t source = 0; source < m_parts.sources.size(); ++source)
    {
        tally[source].packets.inFlight = m_parts.sources[source]->GetQueueLength();
    }
    for (auto device = m_parts.devices.Begin(); device != m_parts.devices.End(); ++device)
    {
        const auto tag = DynamicCast<TagNetDevice>(*device);
        for (const auto& packet : tag ? tag->ListUnderWay() : std::vector<Ptr<const Packet>>())
        {
            if (const auto source = FindSource(packet))
            {
                ++tally[*source].packets.inFlight;
            }
        }
    }
}

std::optional<size_t>
Monitor::FindSource(const Ptr<const Packet>& packet) const
{
    DataHeader header;
    const bool ours = packet->PeekHeader(header) > 0 && header.route / 2 < m_parts.sources.size();
    return ours ? std::optional<size_t>(header.route / 2) : std::nullopt;
}

} // namespace ns3::hdr
