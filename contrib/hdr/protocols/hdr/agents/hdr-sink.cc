// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-sink.h"

#include "../../../testbed/compat/attributes.h"
#include "../../../testbed/compat/clock.h"
#include "../control/replanner.h"
#include "ticker.h"

#include "ns3/hdr-source.h"
#include "ns3/log.h"

#include <utility>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrSink");

NS_OBJECT_ENSURE_REGISTERED(Sink);

/// The sink's ear and voice at another node.
class Sink::Gateway : public Agent
{
  public:
    explicit Gateway(Sink* sink)
        : m_sink(sink)
    {
    }

    /// Returns false unless the errand starts here.
    bool Send(const ErrandHeader& header)
    {
        m_directory = m_sink->m_directory;
        const bool isOwn = (*m_directory)[header.errand.walk[0]] == m_device->GetAddress();
        isOwn ? PassErrand(header) : void();
        return isOwn;
    }

  private:
    void Receive(const Ptr<const Packet>& packet, PacketType type) override
    {
        if (!m_sink->m_running)
        {
            type == PacketType::DATA ? Miss(packet) : void();
        }
        else if (type != PacketType::ERRAND)
        {
            m_sink->Receive(packet, type);
        }
        else if (ErrandHeader header; ReadErrand(packet, header))
        {
            m_sink->TakeAnswer(header.errand);
        }
    }

    void Miss(const Ptr<const Packet>& packet) override
    {
        m_sink->Miss(packet);
    }

    Sink* m_sink;
};

TypeId
Sink::GetTypeId()
{
    static TypeId tid = AddSettings(
        AddSettings(
            TypeId("ns3::hdr::Sink")
                .SetParent<Agent>()
                .SetGroupName("Hdr")
                .AddConstructor<Sink>()
                .AddTraceSource("Delivery",
                                "A data packet has arrived.",
                                MakeTraceSourceAccessor(&Sink::m_deliveryTrace),
                                "ns3::hdr::Sink::DeliveryTracedCallback")
                .AddTraceSource("Drop",
                                "A data packet finds the sink stopped.",
                                MakeTraceSourceAccessor(&Sink::m_dropTrace),
                                "ns3::hdr::TagNetDevice::DropTracedCallback")
                .AddTraceSource("Switch",
                                "A source is told to use its other path.",
                                MakeTraceSourceAccessor(&Sink::m_switchTrace),
                                "ns3::hdr::Sink::SwitchTracedCallback")
                .AddTraceSource("Rate",
                                "A source is told a new rate, in packets a second.",
                                MakeTraceSourceAccessor(&Sink::m_rateTrace),
                                "ns3::hdr::Sink::RateTracedCallback")
                .AddTraceSource("Target",
                                "A relay's target at a decision, in joules above its off level.",
                                MakeTraceSourceAccessor(&Sink::m_targetTrace),
                                "ns3::hdr::Sink::RelayTracedCallback")
                .AddTraceSource("Price",
                                "A relay's price at a decision. It is about 1 on its target.",
                                MakeTraceSourceAccessor(&Sink::m_priceTrace),
                                "ns3::hdr::Sink::RelayTracedCallback")
                .AddTraceSource("Replan",
                                "An adaptive sink has moved the sources to new paths.",
                                MakeTraceSourceAccessor(&Sink::m_replanTrace),
                                "ns3::hdr::Sink::ReplanTracedCallback"),
            &Sink::m_control),
        &Sink::m_radio);
    return tid;
}

ControlSettings
Sink::GetSettings() const
{
    return m_control;
}

void
Sink::SetController(Controller controller, Time offset)
{
    m_controller = std::move(controller);
    m_period = Seconds(GetView().parameters.periodS);
    m_offset = offset;
    m_commands.resize(GetView().sources.size());
}

void
Sink::SetReplanner(std::shared_ptr<Replanner> replanner,
                   std::function<Controller(const Plan&)> replan)
{
    m_replanner = std::move(replanner);
    m_replan = std::move(replan);
}

void
Sink::SetSources(std::vector<const Source*> sources)
{
    m_sources = std::move(sources);
}

void
Sink::AddGateway(Ptr<NetDevice> device)
{
    const auto gateway = CreateObject<Gateway>(this);
    gateway->SetDevice(device);
    device->GetNode()->AddApplication(gateway);
    m_gateways.push_back(PeekPointer(gateway));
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
    const Ticker::Calls calls{[this] { Decide(); }, [this] { Broadcast(true); }};
    m_ticker = std::make_shared<Ticker>(m_device, m_period, m_offset, calls);
    m_ticker->Start();
}

void
Sink::Receive(const Ptr<const Packet>& packet, PacketType type)
{
    DataHeader data;
    if (type == PacketType::DATA && packet->PeekHeader(data) > 0 &&
        data.route / 2 < m_commands.size())
    {
        NS_LOG_LOGIC("Receives data of " << data);
        const double due = m_controller->GetNextDecision();
        m_controller->OnDelivery(data.route,
                                 data.version == m_commands[data.route / 2].version ? 1 : 0);
        if (m_controller->GetNextDecision() < due)
        {
            m_ticker->Rouse();
        }
        const auto path = static_cast<uint8_t>(data.route % 2);
        m_deliveryTrace({packet,
                         data.route / 2,
                         path,
                         data.protocol,
                         Simulator::Now() - NanoSeconds(data.offeredNs)});
    }
    else if (type == PacketType::REPORT && packet->PeekHeader(m_report) > 0 &&
             m_report.report.route / 2 < m_commands.size() &&
             m_report.version == m_commands[m_report.report.route / 2].version &&
             !(m_radio.reportLoss > 0 && m_random->GetValue() < m_radio.reportLoss))
    {
        NS_LOG_LOGIC("Report: " << m_report);
        m_controller->OnReport(m_report.report, GetPeriodNumber());
        m_ticker->Rouse();
    }
    else if (ErrandHeader header;
             type == PacketType::ERRAND && m_replanner && ReadErrand(packet, header))
    {
        TakeAnswer(header.errand);
    }
}

void
Sink::TakeAnswer(const Errand& errand)
{
    PassAnswer(errand, NowS(), *m_replanner, *m_controller);
    m_ticker->Rouse();
}

void
Sink::Miss(const Ptr<const Packet>& packet)
{
    m_dropTrace(packet, DropReason::RELAY_FAILED);
}

double
Sink::GetPeriodNumber() const
{
    return m_ticker->GetNumber(m_controller->GetHaste());
}

void
Sink::Decide()
{
    const bool decided = m_controller->Decide(GetPeriodNumber());
    if (decided && m_controller->GetNeeds().targets)
    {
        TraceRelays();
    }
    if (m_replanner)
    {
        Adapt();
    }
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
            NS_LOG_LOGIC("Source " << i << " is to send " << source.ratePps << " pkt/s");
            m_rateTrace(i, source.ratePps);
        }
    }
    // Each decision is sent, news or not, so that a protocol handler of a script's is soon found.
    const double news = FindNextNews();
    decided || news < FOREVER ? Broadcast(false) : m_ticker->LeaveOut();
    const double adapting =
        m_replanner ? (m_replanner->GetNextStepS() - ToSeconds(m_offset)) / ToSeconds(m_period)
                    : FOREVER;
    m_ticker->Schedule(
        m_controller->GetHaste(),
        std::min({m_controller->GetNextDecision(), m_controller->GetNextCheck(), adapting, news}));
}

void
Sink::TraceRelays() const
{
    const SinkView& view = GetView();
    for (size_t i = 0; i < view.nodes.size(); ++i)
    {
        if (const std::optional<double> targetJ = m_controller->GetTargetJ(i))
        {
            m_targetTrace(view.nodes[i], *targetJ);
            m_priceTrace(view.nodes[i], view.prices.at(i));
        }
    }
}

// The next period in which a broadcast of the present commands may have an effect.
double
Sink::FindNextNews() const
{
    double first =
        m_sources.size() == m_commands.size() && m_ticker->BroadcastsFreely() ? FOREVER : 0;
    for (size_t i = 0; first > 0 && i < m_sources.size(); ++i)
    {
        if (const Source& source = *m_sources[i]; !source.Has(m_commands[i]))
        {
            first = std::min(first, source.m_running ? source.m_ticker->FindOwnWaking() : 0);
        }
    }
    return first;
}

void
Sink::Adapt()
{
    ErrandHeader header;
    for (Errand& errand : m_replanner->Step(NowS(), GetView()))
    {
        header.errand = std::move(errand);
        const auto sends = [&header](Gateway* gateway) { return gateway->Send(header); };
        if (std::none_of(m_gateways.begin(), m_gateways.end(), sends))
        {
            PassErrand(header);
        }
    }
    if (m_replanner->HasNewPlan())
    {
        NS_LOG_INFO("The sources move to new paths");
        m_controller = m_replan(m_replanner->GetPlan());
        for (size_t i = 0; i < m_commands.size(); ++i)
        {
            m_commands[i].version = m_replanner->GetVersion(i);
        }
        m_replanTrace(m_replanner->GetPlan());
    }
}

void
Sink::Broadcast(bool shown)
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
        SendControl(packet, m_device->GetBroadcast(), shown);
    }
}

} // namespace ns3::hdr
