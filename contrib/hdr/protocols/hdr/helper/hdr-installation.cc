// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-installation.h"

#include "../../../base/check-settings.h"
#include "../../../testbed/books/remarks.h"
#include "../../../testbed/compat/clock.h"
#include "../../../testbed/setup/abort-on-bad-input.h"
#include "../../../testbed/setup/monitor.h"
#include "../agents/resolved-run.h"
#include "../agents/tunnel-net-device.h"

#include "ns3/boolean.h"
#include "ns3/hdr-tag-helper.h"
#include "ns3/log.h"
#include "ns3/uinteger.h"

#include <iomanip>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrInstallation");

NS_OBJECT_ENSURE_REGISTERED(Installation);

namespace
{

/// As the sources' and the sink's attributes have them now.
Demands
ReadDemands(const Installation::Parts& parts)
{
    Settings settings;
    settings.control = parts.sink->GetSettings();
    for (size_t i = 0; i < parts.sources.size(); ++i)
    {
        CheckLimits(settings.nodeTraffic[parts.network.sources[i]] =
                        parts.sources[i]->GetTraffic().value_or(TrafficSettings()));
    }
    Demands demands = ListDemands(parts.network, settings);
    for (size_t i = 0; i < parts.sources.size(); ++i)
    {
        if (!parts.sources[i]->GetTraffic())
        {
            demands.erase(parts.network.sources[i]);
        }
    }
    return demands;
}

void
CountOffer(SourceTally* source, Ptr<const Packet> /* packet */)
{
    source->Offer(1);
}

void
CountSourceDrop(SourceTally* source, Ptr<const Packet> /* packet */, DropReason reason)
{
    source->Drop(reason);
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
    const auto mains = std::make_shared<const std::vector<NodeIndex>>(parts.plan.mains);
    for (const Ptr<Agent>& agent : agents)
    {
        agent->SetMains(mains);
        agent->SetDirectory(directory);
    }
}

} // namespace

/// What is counted of the parts, through their trace sources alone.
struct Installation::Run
{
    explicit Run(const Parts& itsParts)
        : parts(itsParts),
          monitor(parts.network, parts.devices, true),
          paths(parts.sources.size()),
          endWarmup(Simulator::Schedule(parts.warmup, &Run::EndWarmup, this))
    {
        const auto drop = MakeCallback(&Monitor::Drop, &monitor);
        parts.sink->TraceConnectWithoutContext("Delivery", MakeCallback(&Run::Deliver, this));
        parts.sink->TraceConnectWithoutContext("Switch", MakeCallback(&Run::Switch, this));
        parts.sink->TraceConnectWithoutContext("Drop", drop);
        for (size_t i = 0; i < parts.sources.size(); ++i)
        {
            SourceTally* tally = &monitor.GetTally()[i];
            Source& source = *parts.sources[i];
            source.TraceConnectWithoutContext("Offer", MakeBoundCallback(&CountOffer, tally));
            source.TraceConnectWithoutContext("Drop", MakeBoundCallback(&CountSourceDrop, tally));
        }
        for (const Ptr<Relay>& relay : parts.relays)
        {
            relay->TraceConnectWithoutContext("Drop", drop);
        }
    }

    void Deliver(const Delivery& delivery)
    {
        const size_t hops =
            resolved->plan.sources[delivery.source].paths[delivery.path].nodes.size() - 1;
        monitor.Deliver(delivery.source, hops, delivery.delay, parts.sink->GetView().levelsJ);
        paths.Deliver(RouteId(delivery.source, delivery.path), 1);
    }

    void Switch(uint32_t source, uint8_t /* path */)
    {
        ++monitor.GetTally()[source].measured.switches;
    }

    void EndWarmup()
    {
        monitor.StartMeasuring(ListUsableRelays(parts.network, parts.plan));
        paths.StartMeasuring(parts.sink->GetController().GetRestraints());
    }

    const Parts& parts;
    Monitor monitor;
    PathTally paths;
    EventId endWarmup;
    std::vector<NodeIndex> sampled = RelaysOnPaths(parts.plan);
    std::optional<ResolvedRun> resolved{}; ///< Once the simulation has started.
};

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
    m_run = std::make_unique<Run>(m_parts);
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
    const Run& run = GetRun();
    std::vector<uint64_t> queued;
    for (const Ptr<Source>& source : m_parts.sources)
    {
        queued.push_back(source->GetQueueLength());
    }
    const Controller& controller = m_parts.sink->GetController();
    RunResult result = run.paths.Complete(
        run.monitor.Summarise(run.resolved->GetSetup(), queued, controller.GetView().levelsJ),
        run.resolved->GetFacts(controller),
        controller.GetRestraints());
    WordRemarks(result, Reader::OF_SCRIPT);
    return result;
}

Sample
Installation::GetSample() const
{
    Run& run = GetRun();
    Sample sample = TakeSample(NowS(), m_parts.sink->GetView(), run.monitor.GetTally());
    for (NodeIndex node : run.sampled)
    {
        sample.levelsJ.push_back(run.monitor.GetRadios()[node]->GetStore().PeekLevelJ(NowS()));
    }
    return sample;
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
    os << table.str() << ListRemarks(result);
}

void
Installation::Start()
{
    UintegerValue payload;
    m_parts.sources.at(0)->GetAttribute("PayloadSize", payload);
    ResolvedRun& run = *AbortOnBadInput([&] {
        return &m_run->resolved.emplace(
            m_parts.network,
            m_parts.plan,
            m_run->monitor.GetRadios(),
            m_parts.sink->GetSettings(),
            ReadDemands(m_parts),
            DescribeMedium(m_parts.sources[0]->GetDevice(), payload.Get()),
            m_parts.law,
            m_parts.rule);
    });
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

Installation::Run&
Installation::GetRun() const
{
    NS_ABORT_MSG_UNLESS(m_run && m_start.IsExpired(),
                        "There are results only between Simulator::Run and Simulator::Destroy");
    return *m_run;
}

void
Installation::DoDispose()
{
    m_start.Cancel();
    if (m_run)
    {
        m_run->endWarmup.Cancel();
    }
    m_run.reset();
    m_parts.devices = {};
    m_parts.sink = nullptr;
    m_parts.sources.clear();
    m_parts.relays.clear();
    m_parts.law = nullptr;
    m_parts.rule = nullptr;
    Object::DoDispose();
}

} // namespace ns3::hdr
