// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-testbed.h"

#include "../books/remarks.h"
#include "../books/verdicts.h"
#include "../compat/clock.h"
#include "../compat/scheduler.h"
#include "../setup/medium.h"
#include "../setup/monitor.h"
#include "check-protocol.h"

#include "ns3/rng-seed-manager.h"

#include <iomanip>
#include <list>
#include <utility>

namespace ns3::hdr
{

NS_OBJECT_ENSURE_REGISTERED(Protocol);
NS_OBJECT_ENSURE_REGISTERED(Testbed);

/// Tells one function of a node's power. A store turns off in the middle of paying for a frame, so
/// the function is called in an event of its own.
struct PowerWatch
{
    void OnSwitch(bool /* was */, bool on)
    {
        lost |= !on;
        Simulator::ScheduleWithContext(context, Time(0), &PowerWatch::Tell, this, false);
    }

    void Tell(bool fails)
    {
        function(std::exchange(lost, false) || fails);
    }

    std::function<void(bool)> function;
    uint32_t context = 0;
    bool lost = false;
};

struct Testbed::State
{
    void ScheduleReading(uint32_t source, double number)
    {
        const Readings& its = readings[source];
        if (const auto delay = DelayUntil((number + its.phase) / its.ratePps))
        {
            Simulator::ScheduleWithContext(devices[network.sources[source]]->GetNode()->GetId(),
                                           *delay,
                                           &State::MakeReading,
                                           this,
                                           source,
                                           number);
        }
    }

    void MakeReading(uint32_t source, double number)
    {
        const NodeIndex node = network.sources[source];
        const Ptr<RadioEnergyModel>& radio = monitor.GetRadios()[node];
        if (!radio || radio->Pay(Activity::SENSE, NowS()))
        {
            const auto reading = Create<Packet>(payloadBytes);
            MarkData(*reading, source);
            monitor.GetTally()[source].Offer(1);
            protocol->Send(node, reading);
        }
        ScheduleReading(source, number + 1);
    }

    void EndWarmup()
    {
        monitor.StartMeasuring({});
    }

    double MeasureJoining(const RunResult& result) const
    {
        double worst = 0;
        for (size_t i = 0; i < readings.size(); ++i)
        {
            const SourceResult& source = result.sources[i];
            if (!source.direct && firstArrivedS[i] < FOREVER && source.duePps > 0)
            {
                const double missed =
                    std::round(firstArrivedS[i] * readings[i].ratePps - readings[i].phase) -
                    readings[i].Count(result.warmupS);
                worst = std::max(worst,
                                 missed / (*source.duePps * (result.durationS - result.warmupS)));
            }
        }
        return worst;
    }

    /// Counts the changes of next hop as switches, and names the sources that never had one.
    void AddTurns(Summary& summary) const
    {
        RunResult& result = summary.result;
        for (NodeIndex node = 0; node < devices.size(); ++node)
        {
            result.switches += monitor.CountTurns(node).value_or(0);
        }
        std::vector<std::string> unrouted;
        for (SourceResult& source : result.sources)
        {
            const std::optional<uint64_t> turns = monitor.CountTurns(source.node);
            source.switches = turns.value_or(0);
            result.switches -= source.direct ? source.switches : 0;
            if (!turns && source.packets.dropped[static_cast<size_t>(DropReason::NO_ROUTE)] > 0)
            {
                unrouted.push_back(network.names[source.node]);
            }
        }
        NoteSources(summary, "no_route", unrouted);
    }

    Network network;
    Ptr<Protocol> protocol;
    Demands demands;
    std::vector<Readings> readings;
    uint32_t payloadBytes;
    Monitor monitor;
    std::vector<Ptr<TagNetDevice>> devices{};
    std::vector<bool> sinks = std::vector<bool>(network.names.size());
    std::vector<bool> forwards = sinks;
    std::list<PowerWatch> watches{};
    /// When each source made its first reading to arrive.
    std::vector<double> firstArrivedS = std::vector(network.sources.size(), FOREVER);
};

TypeId
Protocol::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::Protocol").SetParent<Object>().SetGroupName("Hdr");
    return tid;
}

void
Protocol::Check(const RadioSettings& /* radio */) const
{
}

std::optional<std::vector<Ptr<const Packet>>>
Protocol::ListHeld() const
{
    return std::nullopt;
}

int64_t
Protocol::AssignStreams(int64_t /* stream */)
{
    return 0;
}

void
Protocol::Complete(RunResult& /* result */) const
{
}

TypeId
Testbed::GetTypeId()
{
    static TypeId tid = TypeId("ns3::hdr::Testbed").SetParent<Object>().SetGroupName("Hdr");
    return tid;
}

Testbed::Testbed(const Network& network,
                 const NetDeviceContainer& devices,
                 const Settings& settings,
                 Ptr<Protocol> protocol)
    : m_state(new State{network,
                        protocol,
                        ListDemands(network, settings),
                        {},
                        settings.radio.payloadBytes,
                        {network, devices}})
{
    AvoidHeapScheduler();
    State& state = *m_state;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        state.devices.push_back(DynamicCast<TagNetDevice>(*device));
        NS_ABORT_MSG_UNLESS(state.devices.back(), "A testbed needs the devices of InstallTags");
    }
    const Medium medium = DescribeMedium(devices.Get(0), state.payloadBytes);
    Settings actual = settings;
    actual.radio.retries = medium.retries;
    actual.radio.model =
        medium.kind == Medium::Kind::IDEAL ? RadioModel::IDEAL : RadioModel::IEEE_802_15_4;
    CheckProtocol(*protocol, network, actual);

    for (NodeIndex sink : ListSinks(network))
    {
        state.sinks[sink] = true;
    }
    for (const auto& relays : {ListRelays(network), ListMains(network)})
    {
        for (NodeIndex relay : relays)
        {
            state.forwards[relay] = true;
        }
    }
    state.readings =
        DrawReadings(network, state.demands, RngSeedManager::GetSeed(), RngSeedManager::GetRun());
    Simulator::Schedule(Seconds(settings.warmupS), &State::EndWarmup, &state);
    for (uint32_t source = 0; source < network.sources.size(); ++source)
    {
        state.ScheduleReading(source, state.readings[source].Count(NowS()));
    }
    protocol->Install(*this);
}

Testbed::~Testbed() = default;

const Network&
Testbed::GetNetwork() const
{
    return m_state->network;
}

Ptr<TagNetDevice>
Testbed::GetDevice(NodeIndex node) const
{
    return m_state->devices.at(node);
}

Ptr<TagEnergySource>
Testbed::GetEnergySource(NodeIndex node) const
{
    const Ptr<RadioEnergyModel>& radio = m_state->monitor.GetRadios().at(node);
    return radio ? radio->GetEnergySource() : nullptr;
}

bool
Testbed::IsSink(NodeIndex node) const
{
    return m_state->sinks[node];
}

bool
Testbed::Forwards(NodeIndex node) const
{
    return m_state->forwards[node];
}

bool
Testbed::IsWorking(NodeIndex node) const
{
    const Ptr<RadioEnergyModel>& radio = m_state->monitor.GetRadios()[node];
    return !radio || radio->IsWorking(NowS());
}

void
Testbed::WatchPower(NodeIndex node, std::function<void(bool lost)> function)
{
    const Ptr<RadioEnergyModel>& radio = m_state->monitor.GetRadios().at(node);
    if (!radio)
    {
        return;
    }
    PowerWatch& watch = m_state->watches.emplace_back();
    watch = {std::move(function), GetDevice(node)->GetNode()->GetId()};
    radio->GetEnergySource()->TraceConnectWithoutContext(
        "On",
        MakeCallback(&PowerWatch::OnSwitch, &watch));
    for (const auto& [startS, endS] : radio->GetOutagesS())
    {
        for (double timeS : {startS, endS})
        {
            if (const auto delay = DelayUntil(timeS))
            {
                Simulator::ScheduleWithContext(watch.context,
                                               *delay,
                                               &PowerWatch::Tell,
                                               &watch,
                                               timeS == startS);
            }
        }
    }
}

bool
Testbed::IsData(const Packet& packet)
{
    return FindMark(packet).has_value();
}

void
Testbed::Deliver(const Packet& reading, uint32_t hops)
{
    const std::optional<Mark> mark = FindMark(reading);
    NS_ABORT_MSG_UNLESS(mark, "Deliver needs the packet that Send was given, or a copy of it");
    double& firstS = m_state->firstArrivedS[mark->source];
    firstS = std::min(firstS, ToSeconds(mark->made));
    m_state->monitor.Deliver(mark->source, hops, Simulator::Now() - mark->made);
}

void
Testbed::Drop(Ptr<const Packet> reading, DropReason reason)
{
    m_state->monitor.Drop(reading, reason);
}

int64_t
Testbed::AssignStreams(int64_t stream)
{
    const int64_t taken = TagHelper::AssignStreams(m_state->monitor.GetDevices(), stream);
    return taken + m_state->protocol->AssignStreams(stream + taken);
}

uint64_t
Testbed::CountDelivered(size_t source) const
{
    return m_state->monitor.GetTally()[source].packets.delivered;
}

RunResult
Testbed::GetResult() const
{
    NS_ABORT_MSG_UNLESS(m_state, "There are results only before Simulator::Destroy");
    const State& state = *m_state;
    const Radios& radios = state.monitor.GetRadios();
    const std::vector<NodeIndex> relays = ListRelays(state.network);
    const RadioCosts costs = relays.empty() ? RadioCosts() : radios[relays[0]]->GetCosts();
    const Medium medium = DescribeMedium(state.devices[0], state.payloadBytes);
    const EnergyBudget terms{MakeLinkRules(costs, medium, radios), {}, 0, {}, {}, state.demands};
    const Setup setup{state.network, terms, state.readings, relays};

    const auto held = state.protocol->ListHeld();
    std::vector<uint64_t> queued(state.readings.size());
    for (const Ptr<const Packet>& packet : held.value_or(std::vector<Ptr<const Packet>>()))
    {
        ++queued.at(FindMark(*packet).value().source);
    }
    Summary summary = state.monitor.Summarise(setup, held ? std::optional(queued) : std::nullopt);
    JudgeWithoutPaths(summary, state.MeasureJoining(summary.result));
    state.AddTurns(summary);
    if (costs.controlTransmitPerByteJ == 0 && costs.controlTransmitJ > 0 &&
        costs.controlTransmitJ < costs.transmitJ / 2)
    {
        summary.result.remarks.push_back({"flat_control"});
    }
    AddRemarks(summary.result, [&](RunResult& result) { state.protocol->Complete(result); });
    WordRemarks(summary.result, Reader::OF_SCRIPT);
    return summary.result;
}

void
Testbed::PrintResult(std::ostream& os) const
{
    const RunResult result = GetResult();
    std::ostringstream table;
    table << std::fixed << std::setprecision(3) << "source    delivery     pkt/s     limit\n";
    const auto addRow = [&table](const std::string& name, const auto& figures) {
        table << std::left << std::setw(9) << name << std::right << std::setw(9);
        for (const auto& figure :
             {figures.deliveryRatio, std::optional(figures.throughputPps), figures.limitPps})
        {
            figure ? table << *figure : table << "-";
            table << std::setw(10);
        }
        table << std::setw(0) << '\n';
    };
    for (const SourceResult& source : result.sources)
    {
        addRow(GetNetwork().names[source.node], source);
    }
    addRow("total", result);
    os << table.str() << ListRemarks(result);
}

void
Testbed::DoDispose()
{
    m_state->protocol->Dispose();
    m_state.reset();
    Object::DoDispose();
}

} // namespace ns3::hdr
