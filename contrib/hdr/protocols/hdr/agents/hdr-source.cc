// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-source.h"

#include "../../../testbed/compat/attributes.h"
#include "../../../testbed/compat/clock.h"
#include "../../../testbed/setup/monitor.h"
#include "ticker.h"

#include "ns3/boolean.h"
#include "ns3/hdr-ideal-radio.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <utility>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrSource");

NS_OBJECT_ENSURE_REGISTERED(Source);

/// With this many packets waiting, a source sends all that it may.
constexpr size_t BACKLOG = 2;

TypeId
Source::GetTypeId()
{
    static TypeId tid = AddSettings(
        AddSettings(
            TypeId("ns3::hdr::Source")
                .SetParent<Agent>()
                .SetGroupName("Hdr")
                .AddConstructor<Source>()
                .AddAttribute("Saturated",
                              "Whether it makes up a packet when one is due and none is queued.",
                              BooleanValue(true),
                              MakeBooleanAccessor(&Source::SetSaturated, &Source::IsSaturated),
                              MakeBooleanChecker())
                .AddAttribute("QueueSize",
                              "The most packets that wait for the sink's rate to let them go.",
                              UintegerValue(64),
                              MakeUintegerAccessor(&Source::m_queueSize),
                              MakeUintegerChecker<uint32_t>(1))
                .AddTraceSource("Offer",
                                "A packet is made up, or offered by an application.",
                                MakeTraceSourceAccessor(&Source::m_offerTrace),
                                "ns3::Packet::TracedCallback")
                .AddTraceSource(
                    "Drop",
                    "An offered packet found the queue full, or its sensing tag not working.",
                    MakeTraceSourceAccessor(&Source::m_dropTrace),
                    "ns3::hdr::TagNetDevice::DropTracedCallback"),
            &Source::m_radio),
        &Source::m_traffic);
    return tid;
}

void
Source::SetPaths(uint32_t index, const std::array<Exit, 2>& exits)
{
    m_index = index;
    m_exits[0] = exits;
    m_pacer = Pacer(index);
}

void
Source::SetSaturated(bool saturated)
{
    m_saturated = saturated;
    if (m_running)
    {
        ScheduleData();
    }
}

void
Source::SetSchedule(Time period, Time spread)
{
    m_period = period;
    m_spread = spread;
}

void
Source::SetTag(Ptr<Relay> relay)
{
    m_tag = relay;
    m_listens = false;
    relay->m_tellSource = [this](const Ptr<const Packet>& packet, PacketType type) {
        if (m_running)
        {
            Receive(packet, type);
        }
    };
    if (const auto ideal = DynamicCast<IdealNetDevice>(relay->GetDevice()))
    {
        ideal->ListenToBroadcasts();
    }
}

void
Source::DoDispose()
{
    m_tag = nullptr;
    Agent::DoDispose();
}

bool
Source::Offer(Ptr<Packet> packet, uint16_t protocol)
{
    Waiting waiting = Admit(packet, protocol);
    if (m_queue.size() >= m_queueSize)
    {
        NS_LOG_INFO("Source " << m_index << " drops a packet, as its queue is full");
        m_dropTrace(packet, DropReason::QUEUE_FULL);
        return false;
    }
    m_queue.push_back(std::move(waiting));
    if (m_nextData.IsExpired())
    {
        ScheduleData();
    }
    return true;
}

size_t
Source::GetQueueLength() const
{
    return m_queue.size();
}

int64_t
Source::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
Source::StartApplication()
{
    Agent::StartApplication();
    NS_ABORT_MSG_UNLESS(m_period.IsStrictlyPositive(), "A source needs SetSchedule");
    NS_ABORT_MSG_IF(m_saturated && m_radio.payloadBytes + DataHeader::SIZE > m_device->GetMtu(),
                    "PayloadSize leaves no room for HDR's header of "
                        << DataHeader::SIZE << " bytes in the MTU of " << m_device->GetMtu());
    const auto tick = [this] {
        SendReports(false);
        SchedulePeriod();
    };
    const auto show = [this] { SendReports(true); };
    m_ticker = std::make_shared<Ticker>(m_device, m_period, Time(0), Ticker::Calls{tick, show});
    m_ticker->Start();
    ScheduleData();
}

void
Source::StopApplication()
{
    Agent::StopApplication();
    ScheduleData();
}

void
Source::Receive(const Ptr<const Packet>& packet, PacketType type)
{
    if (type == PacketType::ERRAND)
    {
        Install(packet);
    }
    BroadcastHeader broadcast;
    if (type != PacketType::BROADCAST || packet->PeekHeader(broadcast) == 0 ||
        m_index < broadcast.firstSource || m_index - broadcast.firstSource >= broadcast.count)
    {
        return;
    }
    const uint32_t offset =
        BroadcastHeader::SIZE + (m_index - broadcast.firstSource) * CommandHeader::SIZE;
    CommandHeader command;
    if (offset + CommandHeader::SIZE > packet->GetSize() ||
        packet->CreateFragment(offset, CommandHeader::SIZE)->PeekHeader(command) == 0 ||
        command.version >= m_exits.size() ||
        (m_radio.broadcastLoss > 0 && m_random->GetValue() < m_radio.broadcastLoss))
    {
        return;
    }
    NS_LOG_LOGIC("Source " << m_index << " takes " << command);
    m_hasOrders = true;
    m_active = command.path;
    if (std::exchange(m_version, command.version) != command.version)
    {
        m_ticker->Rouse();
    }
    if (std::exchange(m_halvings, command.haste) != command.haste)
    {
        SchedulePeriod();
    }
    m_pacer.SetRate(NowS(), command.ratePps);
    ScheduleData();
}

bool
Source::Has(const CommandHeader& command) const
{
    return m_hasOrders && command.path == m_active && command.version == m_version &&
           command.haste == m_halvings && command.ratePps == m_pacer.GetRatePps();
}

// The path is kept beside the ones in use, until a broadcast names its version.
void
Source::Install(const Ptr<const Packet>& packet)
{
    ErrandHeader header;
    const Errand& errand = header.errand;
    if (!ReadErrand(packet, header) || header.place == 0)
    {
        return;
    }
    if (errand.kind == Errand::Kind::ASK && size_t{header.place} + 1 == errand.walk.size())
    {
        PassErrand(header); // The sink is trying the link.
    }
    else if (errand.kind == Errand::Kind::INSTALL && errand.route / 2 == m_index)
    {
        m_exits.resize(std::max<size_t>(m_exits.size(), errand.version + 1));
        m_exits[errand.version][errand.route % 2] = {
            (*m_directory)[errand.walk[header.place - 1]],
            CountTags(errand.walk, 1, header.place + (m_tag ? 1 : 0))};
        m_ticker->Rouse();
        PassErrand(header);
    }
}

Source::Waiting
Source::Admit(Ptr<Packet> packet, uint16_t protocol)
{
    m_offerTrace(packet);
    Waiting waiting{packet, {}};
    waiting.header.protocol = protocol;
    waiting.header.offeredNs = Simulator::Now().GetNanoSeconds();
    return waiting;
}

// Identical paths get a report each too, so that strategies are compared at equal control cost.
void
Source::SendReports(bool shown)
{
    const uint32_t room = ReportHeader::GetRoom(m_device->GetMtu(), m_asksHarvests);
    for (uint8_t path : {0, 1})
    {
        for (uint32_t first = 0; first < m_exits[m_version][path].relayCount; first += room)
        {
            if (m_spread.IsZero())
            {
                SendReport(path, first, shown);
                continue;
            }
            const Time delay = Seconds(m_random->GetValue() * ToSeconds(m_spread));
            Simulator::Schedule(delay, &Source::SendReport, this, path, first, false);
        }
    }
}

// Reports have no effect until the first relay of a path wakes.
void
Source::SchedulePeriod()
{
    double due = m_spread.IsZero() ? FOREVER : 0;
    for (const Exit& exit : m_exits[m_version])
    {
        if (exit.relayCount > 0)
        {
            due = std::min(due,
                           m_tag ? m_ticker->FindOwnWaking() : m_ticker->FindWaking(exit.nextHop));
        }
    }
    m_ticker->Schedule(m_halvings, due);
}

void
Source::SendReport(uint8_t path, uint32_t firstRelay, bool shown)
{
    if (!m_running || (m_tag && (shown || !m_tag->m_energy->IsAwake(NowS()))))
    {
        return;
    }
    ReportHeader header;
    header.report.route = RouteId(m_index, path);
    header.report.firstRelay = firstRelay;
    header.report.harvestsJ = m_asksHarvests ? std::optional(std::vector<double>()) : std::nullopt;
    header.version = m_version;
    header.report.idle = !m_saturated && m_queue.size() < BACKLOG;
    const auto packet = Create<Packet>();
    packet->AddHeader(header);
    if (m_tag)
    {
        m_tag->ForwardReport(packet, true);
    }
    else
    {
        SendControl(packet, m_exits[m_version][path].nextHop, shown);
    }
}

void
Source::ScheduleData()
{
    // Removed, not cancelled: at a low rate, cancelled events would pile up far in the future.
    Simulator::Remove(m_nextData);
    const auto delay = DelayUntil(m_pacer.GetDueS());
    if (m_running && delay && (m_saturated || !m_queue.empty()))
    {
        m_nextData = Simulator::Schedule(*delay, &Source::SendData, this);
    }
}

void
Source::SendData()
{
    m_pacer.TakeOne(NowS(), m_spread.IsZero() ? 0 : m_random->GetValue(-0.5, 0.5));
    const std::optional<DropReason> refusal = m_tag ? m_tag->Sense() : std::nullopt;
    if (m_queue.empty() && !refusal)
    {
        m_queue.push_back(Admit(Create<Packet>(m_radio.payloadBytes), 0));
    }
    if (!m_queue.empty())
    {
        auto [packet, header] = std::move(m_queue.front());
        m_queue.pop_front();
        refusal ? m_dropTrace(packet, *refusal) : SendOn(packet, header);
    }
    ScheduleData();
}

void
Source::SendOn(const Ptr<Packet>& packet, DataHeader header)
{
    header.route = RouteId(m_index, m_active);
    header.version = m_version;
    NS_LOG_LOGIC("Sends data of " << header);
    packet->AddHeader(header);
    MarkData(*packet, m_index);
    if (m_tag)
    {
        m_tag->ForwardData(packet, true);
    }
    else
    {
        m_device->Send(packet, m_exits[m_version][m_active].nextHop, DATA_PROTOCOL);
    }
}

} // namespace ns3::hdr
