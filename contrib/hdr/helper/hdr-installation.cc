// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-installation.h"

#include "../model/compat/clock.h"
#include "../model/protocol/tunnel-net-device.h"
#include "../model/radio/wpan-radio.h"
#include "abort-on-bad-input.h"
#include "hdr-tag-helper.h"
#include "monitor.h"

#include "ns3/boolean.h"
#include "ns3/hdr-ideal-radio.h"
#include "ns3/log.h"
#include "ns3/pointer.h"
#include "ns3/uinteger.h"

#include <iomanip>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrInstallation");

NS_OBJECT_ENSURE_REGISTERED(Installation);

namespace
{

/// As the first source and its device have it.
Medium
DescribeMedium(const Source& source)
{
    const Ptr<NetDevice> device = source.GetDevice();
    UintegerValue payload;
    source.GetAttribute("PayloadSize", payload);
    RadioSettings radio;
    radio.payloadBytes = payload.Get();
    if (!DynamicCast<TagNetDevice>(device))
    {
        return {Medium::Kind::FOREIGN, device->GetMtu(), 0, 0, 0, radio.payloadBytes};
    }
    radio.model = RadioModel::IEEE_802_15_4;
    if (const auto channel = DynamicCast<IdealChannel>(device->GetChannel()))
    {
        radio.model = RadioModel::IDEAL;
        radio.hopDelayS = channel->GetDelay().GetSeconds();
    }
    radio.retries = StaticCast<TagNetDevice>(device)->GetRetries();
    PointerValue errors;
    device->GetAttribute("ReceiveErrorModel", errors);
    if (const auto rate = errors.Get<RateErrorModel>();
        rate && rate->GetUnit() == RateErrorModel::ERROR_UNIT_PACKET)
    {
        radio.loss = rate->GetRate();
    }
    Medium medium = hdr::DescribeMedium(radio);
    medium.mtu = device->GetMtu();
    return medium;
}

void
ShareDirectory(const Installation::Parts& parts)
{
    const auto directory = std::make_shared<std::vector<Address>>();
    for (auto device = parts.devices.Begin(); device != parts.devices.End(); ++device)
    {
        directory->push_back((*device)->GetAddress());
    }
    std::vector<Ptr<Agent>> agents(parts.relays.begin(), parts.relays.end());
    agents.insert(agents.end(), parts.sources.begin(), parts.sources.end());
    agents.emplace_back(parts.sink);
    for (const Ptr<Agent>& agent : agents)
    {
        agent->SetDirectory(directory);
    }
}

} // namespace

TypeId
Installation::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::Installation").SetParent<Object>().SetGroupName("Hdr");
    return tid;
}

Installation::Installation(Parts parts)
    : m_parts(std::move(parts))
{
    // Before the agents: their starts are scheduled only once their nodes are initialised.
    m_start = Simulator::ScheduleNow(&Installation::Start, this);
    Radios radios;
    for (NodeIndex node = 0; node < m_parts.devices.GetN(); ++node)
    {
        const auto source = GetEnergySource(node);
        radios.push_back(source ? source->GetRadio() : nullptr);
    }
    m_monitor = std::make_unique<Monitor>(m_parts, radios);
}

Installation::~Installation() = default;

const Network&
Installation::GetNetwork() const
{
    return m_parts.network;
}

const Plan&
Installation::GetPlan() const
{
    return m_parts.plan;
}

NetDeviceContainer
Installation::GetDevices() const
{
    return m_parts.devices;
}

Ptr<Sink>
Installation::GetSink() const
{
    return m_parts.sink;
}

Ptr<Source>
Installation::GetSource(size_t source) const
{
    return m_parts.sources.at(source);
}

Ptr<TagEnergySource>
Installation::GetEnergySource(NodeIndex node) const
{
    NS_ABORT_MSG_IF(node >= m_parts.devices.GetN(), "The network has no node " << node);
    return m_parts.devices.Get(node)->GetNode()->GetObject<TagEnergySource>();
}

NetDeviceContainer
Installation::InstallTunnel()
{
    NetDeviceContainer tunnel;
    const auto addEnd = [&tunnel](const Ptr<Agent>& agent) {
        const auto end = CreateObject<TunnelNetDevice>();
        end->SetAddress(Mac48Address::Allocate());
        agent->GetNode()->AddDevice(end);
        tunnel.Add(end);
        return end;
    };
    const auto sinkEnd = addEnd(m_parts.sink);
    std::vector<Address> senders;
    for (const Ptr<Source>& source : m_parts.sources)
    {
        source->SetAttribute("Saturated", BooleanValue(false));
        const auto end = addEnd(source);
        end->SendThrough(source);
        senders.push_back(end->GetAddress());
    }
    sinkEnd->ReceiveFrom(m_parts.sink, senders);
    return tunnel;
}

int64_t
Installation::AssignStreams(int64_t stream)
{
    int64_t next = stream + TagHelper::AssignStreams(m_parts.devices, stream);
    next += m_parts.sink->AssignStreams(next);
    for (const Ptr<Source>& source : m_parts.sources)
    {
        next += source->AssignStreams(next);
    }
    return next - stream;
}

RunResult
Installation::GetResult() const
{
    return GetMonitor().GetResult();
}

Sample
Installation::GetSample() const
{
    return GetMonitor().GetSample();
}

void
Installation::PrintResult(std::ostream& os) const
{
    const RunResult result = GetResult();
    std::ostringstream table;
    table << std::fixed << std::setprecision(3) << "source        pkt/s  attainable  switches\n";
    const auto addRow = [&table](const std::string& name,
                                 double ratePps,
                                 std::optional<double> attainablePps,
                                 uint64_t switches) {
        table << std::left << std::setw(9) << name << std::right << std::setw(10) << ratePps
              << std::setw(12);
        attainablePps ? table << *attainablePps : table << "direct";
        table << std::setw(10) << switches << '\n';
    };
    for (const SourceResult& source : result.sources)
    {
        addRow(m_parts.network.names[source.node],
               source.throughputPps,
               source.attainablePps,
               source.switches);
    }
    addRow("total", result.throughputPps, result.attainablePps, result.switches);
    if (result.deliveryRatio)
    {
        table << std::setprecision(1) << "Of the readings, " << 100 * *result.deliveryRatio
              << "% arrived, and " << 100 * *result.worstDeliveryRatio
              << "% of the worst source's.\n";
    }
    for (const Doubt& doubt : result.doubts)
    {
        table << doubt.text << '\n';
    }
    for (const std::string& note : result.notes)
    {
        table << note << '\n';
    }
    os << table.str();
}

void
Installation::Start()
{
    ResolvedRun& run = *AbortOnBadInput(
        [&] { return &m_monitor->Resolve(DescribeMedium(*m_parts.sources.at(0))); });
    NS_LOG_INFO("Period " << run.control.periodS << " s, threshold " << run.control.thresholdJ
                          << " J, window " << run.control.windowJ << " J");
    run.ScheduleDozing();
    std::vector<const Source*> sources;
    for (const Ptr<Source>& source : m_parts.sources)
    {
        source->SetPacer(run.MakePacer(sources.size()));
        sources.push_back(PeekPointer(source));
        source->SetSchedule(Seconds(run.control.periodS), Seconds(run.GetReportSpreadS()));
        if (run.medium.harvests)
        {
            source->AskForHarvests();
        }
    }
    m_parts.sink->SetSources(sources);
    m_parts.sink->SetController(run.MakeController(),
                                Seconds(run.GetDecisionOffsetS()) + TimeStep(1));
    if (run.plan.adaptive)
    {
        ShareDirectory(m_parts);
        m_parts.sink->SetReplanner(run.MakeReplanner(), [this, &run](const Plan& plan) {
            return run.Replan(plan, m_parts.sink->GetController(), NowS());
        });
    }
}

const Monitor&
Installation::GetMonitor() const
{
    NS_ABORT_MSG_UNLESS(m_monitor && m_start.IsExpired(),
                        "There are results only between Simulator::Run and Simulator::Destroy");
    return *m_monitor;
}

void
Installation::DoDispose()
{
    m_start.Cancel();
    m_monitor.reset();
    m_parts.devices = {};
    m_parts.sink = nullptr;
    m_parts.sources.clear();
    m_parts.relays.clear();
    m_parts.law = nullptr;
    m_parts.rule = nullptr;
    Object::DoDispose();
}

} // namespace ns3::hdr
