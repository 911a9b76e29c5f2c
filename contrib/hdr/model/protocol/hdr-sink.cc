// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-sink.h"

#include "../compat/clock.h"
#include "ticks.h"

#include "ns3/double.h"
#include "ns3/hdr-tag-net-device.h"
#include "ns3/log.h"

#include <utility>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrSink");

NS_OBJECT_ENSURE_REGISTERED(Sink);

TypeId
Sink::GetTypeId()
{
    static TypeId tid =
        TypeId("ns3::hdr::Sink")
            .SetParent<Agent>()
            .SetGroupName("Hdr")
            .AddConstructor<Sink>()
            .AddAttribute("ThresholdJ",
                          "The lead in energy at which a source is switched to its other path, in "
                          "joules; -1 for 10 packets, or a tenth of the store if that is less.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Sink::m_thresholdJ),
                          MakeDoubleChecker<double>(-1))
            .AddAttribute("WindowJ",
                          "The fall in a relay's level that multiplies its price by e, in joules; "
                          "-1 to derive it from the store and the threshold.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Sink::m_windowJ),
                          MakeDoubleChecker<double>(-1))
            .AddAttribute(
                "Period",
                "The time between broadcasts; 0 to fit it to the store, the radio and the light.",
                TimeValue(Time(0)),
                MakeTimeAccessor(&Sink::m_periodSetting),
                MakeTimeChecker(Time(0)))
            .AddAttribute("FixedRatePps",
                          "The rate of every source, in packets a second; -1 for rate feedback.",
                          DoubleValue(-1),
                          MakeDoubleAccessor(&Sink::m_fixedRatePps),
                          MakeDoubleChecker<double>(-1))
            .AddAttribute("MaxRatePps",
                          "The most that feedback asks of one source, in packets a second.",
                          DoubleValue(ControlSettings().maxRatePps),
                          MakeDoubleAccessor(&Sink::m_maxRatePps),
                          MakeDoubleChecker<double>(0))
            .AddAttribute("DirectRatePps",
                          "The rate of a source next to the sink, in packets a second.",
                          DoubleValue(ControlSettings().directRatePps),
                          MakeDoubleAccessor(&Sink::m_directRatePps),
                          MakeDoubleChecker<double>(0))
            .AddAttribute(
                "ControlShare",
                "The share of its harvest above which a relay dozes through control traffic.",
                DoubleValue(ControlSettings().controlShare),
                MakeDoubleAccessor(&Sink::m_controlShare),
                MakeDoubleChecker<double>(1e-9, 1))
            .AddAttribute("ReportLoss",
                          "The chance that it misses a report that its device has received.",
                          DoubleValue(0),
                          MakeDoubleAccessor(&Sink::m_reportLoss),
                          MakeDoubleChecker<double>(0, 1))
            .AddTraceSource("Delivery",
                            "A data packet has arrived.",
                            MakeTraceSourceAccessor(&Sink::m_deliveryTrace),
                            "ns3::hdr::Sink::DeliveryTracedCallback")
            .AddTraceSource("Switch",
                            "A source is told to use its other path.",
                            MakeTraceSourceAccessor(&Sink::m_switchTrace),
                            "ns3::hdr::Sink::SwitchTracedCallback")
            .AddTraceSource("Rate",
                            "A source is told a new rate, in packets a second.",
                            MakeTraceSourceAccessor(&Sink::m_rateTrace),
                            "ns3::hdr::Sink::RateTracedCallback");
    return tid;
}

ControlSettings
Sink::GetSettings() const
{
    const auto given = [](double value) {
        return value >= 0 ? std::optional(value) : std::nullopt;
    };
    ControlSettings settings;
    settings.thresholdJ = given(m_thresholdJ);
    settings.windowJ = given(m_windowJ);
    settings.periodS = given(m_periodSetting.IsZero() ? -1 : ToSeconds(m_periodSetting));
    settings.fixedRatePps = given(m_fixedRatePps);
    settings.maxRatePps = m_maxRatePps;
    settings.directRatePps = m_directRatePps;
    settings.controlShare = m_controlShare;
    return settings;
}

void
Sink::SetController(Controller controller, Time offset)
{
    m_controller = std::move(controller);
    m_period = Seconds(GetView().parameters.periodS);
    m_offset = offset;
    m_commands.resize(GetView().sources.size());
}

const Controller&
Sink::GetController() const
{
    NS_ABORT_MSG_UNLESS(m_controller, "The sink has no controller yet");
    return *m_controller;
}

const SinkView&
Sink::GetView() const
{
    return GetController().GetView();
}

int64_t
Sink::AssignStreams(int64_t stream)
{
    m_random->SetStream(stream);
    return 1;
}

void
Sink::StartApplication()
{
    Agent::StartApplication();
    NS_ABORT_MSG_UNLESS(m_controller, "A sink needs SetController");
    m_nextDecision = Simulator::Schedule(GetDelayToNext(m_period, m_offset), &Sink::Decide, this);
}

void
Sink::StopApplication()
{
    Agent::StopApplication();
    m_nextDecision.Cancel();
}

void
Sink::Receive(const Ptr<const Packet>& packet, PacketType type)
{
    DataHeader data;
    if (type == PacketType::DATA && packet->PeekHeader(data) > 0 &&
        data.route / 2 < m_commands.size())
    {
        m_controller->OnDelivery(data.route, 1);
        const auto path = static_cast<uint8_t>(data.route % 2);
        m_deliveryTrace({packet,
                         data.route / 2,
                         path,
                         data.protocol,
                         Simulator::Now() - NanoSeconds(data.offeredNs)});
    }
    else if (type == PacketType::REPORT && packet->PeekHeader(m_report) > 0 &&
             !(m_reportLoss > 0 && m_random->GetValue() < m_reportLoss))
    {
        NS_LOG_LOGIC("Report: " << m_report);
        m_controller->OnReport(m_report.report, GetPeriodNumber());
    }
}

double
Sink::GetPeriodNumber() const
{
    return Ticks{m_period, m_controller->GetHaste()}.GetNumber(Simulator::Now());
}

void
Sink::Decide()
{
    m_controller->Decide(GetPeriodNumber());
    for (uint32_t i = 0; i < m_commands.size(); ++i)
    {
        const SourceView& source = GetView().sources[i];
        m_commands[i].haste = m_controller->GetHaste();
        if (std::exchange(m_commands[i].path, source.active) != source.active)
        {
            NS_LOG_INFO("Source " << i << " switches to path " << +source.active);
            m_switchTrace(i, source.active);
        }
        if (std::exchange(m_commands[i].ratePps, source.ratePps) != source.ratePps)
        {
            m_rateTrace(i, source.ratePps);
        }
    }
    Broadcast();
    const Time now = Simulator::Now();
    const Time next = Ticks{m_period, m_controller->GetHaste()}.GetNext(now - m_offset) + m_offset;
    m_nextDecision = Simulator::Schedule(next - now, &Sink::Decide, this);
}

void
Sink::Broadcast()
{
    const size_t room = BroadcastHeader::GetRoom(m_device->GetMtu());
    for (size_t first = 0; first < m_commands.size(); first += room)
    {
        BroadcastHeader header;
        header.firstSource = first;
        header.count = std::min(room, m_commands.size() - first);
        const auto packet = Create<Packet>();
        for (size_t i = first + header.count; i-- > first;)
        {
            packet->AddHeader(m_commands[i]);
        }
        packet->AddHeader(header);
        m_device->Send(packet, m_device->GetBroadcast(), CONTROL_PROTOCOL);
    }
}

} // namespace ns3::hdr
