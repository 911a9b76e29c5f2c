// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-helper.h"

#include "abort-on-bad-input.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/hdr-relay.h"
#include "ns3/uinteger.h"

namespace ns3::hdr
{

namespace
{

template <typename T>
Ptr<T>
Attach(Ptr<T> agent, const Ptr<NetDevice>& device)
{
    agent->SetDevice(device);
    device->GetNode()->AddApplication(agent);
    return agent;
}

/// Only the relays on paths get an agent.
std::vector<Ptr<Relay>>
InstallRelays(const NetDeviceContainer& devices, const Plan& plan)
{
    std::vector<Ptr<Relay>> relays(devices.GetN());
    for (NodeIndex node : RelaysOnPaths(plan))
    {
        relays[node] = Attach(CreateObject<Relay>(), devices.Get(node));
        relays[node]->SetEnergyModel(
            devices.Get(node)->GetNode()->GetObject<TagEnergySource>()->GetRadio());
    }
    for (uint32_t route = 0; route < 2 * plan.sources.size(); ++route)
    {
        const Route& nodes = plan.sources[route / 2].paths[route % 2].nodes;
        for (size_t hop = 1; hop + 1 < nodes.size(); ++hop)
        {
            relays[nodes[hop]]->AddRoute(route, hop - 1, devices.Get(nodes[hop + 1])->GetAddress());
        }
    }
    relays.erase(std::remove(relays.begin(), relays.end(), Ptr<Relay>()), relays.end());
    return relays;
}

} // namespace

HdrHelper::HdrHelper()
{
    m_sink.SetTypeId(Sink::GetTypeId());
    m_sources.SetTypeId(Source::GetTypeId());
}

void
HdrHelper::Configure(const Settings& settings)
{
    TagHelper::Configure(settings);
    SetWarmup(Seconds(settings.warmupS));
    const ControlSettings& control = settings.control;
    m_sink.Set("ThresholdJ", DoubleValue(control.thresholdJ.value_or(-1)));
    m_sink.Set("WindowJ", DoubleValue(control.windowJ.value_or(-1)));
    m_sink.Set("Period", TimeValue(Seconds(control.periodS.value_or(0))));
    m_sink.Set("FixedRatePps", DoubleValue(control.fixedRatePps.value_or(-1)));
    m_sink.Set("MaxRatePps", DoubleValue(control.maxRatePps));
    m_sink.Set("DirectRatePps", DoubleValue(control.directRatePps));
    m_sink.Set("ControlShare", DoubleValue(control.controlShare));
    m_sink.Set("ReportLoss", DoubleValue(settings.radio.reportLoss));
    m_sources.Set("BroadcastLoss", DoubleValue(settings.radio.broadcastLoss));
    m_sources.Set("PayloadSize", UintegerValue(settings.radio.payloadBytes));
}

void
HdrHelper::SetStrategy(Strategy strategy)
{
    m_strategy = strategy;
}

void
HdrHelper::SetPlan(const Plan& plan)
{
    m_plan = plan;
}

void
HdrHelper::SetRateLaw(RateLaw law)
{
    m_law = std::move(law);
}

void
HdrHelper::SetWarmup(Time warmup)
{
    NS_ABORT_MSG_IF(warmup.IsStrictlyNegative(), "The warm-up must not be negative");
    m_warmup = warmup;
}

void
HdrHelper::SetSinkAttribute(const std::string& name, const AttributeValue& value)
{
    m_sink.Set(name, value);
}

void
HdrHelper::SetSourceAttribute(const std::string& name, const AttributeValue& value)
{
    m_sources.Set(name, value);
}

Ptr<Installation>
HdrHelper::Install(const NodeContainer& nodes, const Network& network) const
{
    const NetDeviceContainer devices = InstallTags(nodes, network);
    devices.Get(network.sink)->SetAttribute("LongRange", BooleanValue(true));
    return InstallProtocol(devices, network);
}

Ptr<Installation>
HdrHelper::Install(const NetDeviceContainer& devices, const Network& network) const
{
    NodeContainer nodes;
    for (auto device = devices.Begin(); device != devices.End(); ++device)
    {
        nodes.Add((*device)->GetNode());
    }
    InstallEnergy(nodes, network);
    return InstallProtocol(devices, network);
}

Ptr<Installation>
HdrHelper::InstallProtocol(const NetDeviceContainer& devices, const Network& network) const
{
    const Plan plan =
        m_plan ? *m_plan : AbortOnBadInput([&] { return MakePlan(network, m_strategy); });
    AbortOnBadInput([&] { CheckPlanFits(plan, network); });
    const auto sink = Attach(m_sink.Create<Sink>(), devices.Get(network.sink));
    std::vector<Ptr<Source>> sources;
    for (const SourcePlan& source : plan.sources)
    {
        const auto exitOf = [&](size_t path) {
            const Route& nodes = source.paths[path].nodes;
            return Source::Exit{devices.Get(nodes[1])->GetAddress(),
                                static_cast<uint32_t>(nodes.size() - 2)};
        };
        sources.push_back(Attach(m_sources.Create<Source>(), devices.Get(source.source)));
        sources.back()->SetPaths(sources.size() - 1, {exitOf(0), exitOf(1)});
    }
    const auto installation =
        CreateObject<Installation>(Installation::Parts{network,
                                                       plan,
                                                       devices,
                                                       sink,
                                                       sources,
                                                       InstallRelays(devices, plan),
                                                       m_law,
                                                       m_warmup});
    sink->GetNode()->AggregateObject(installation);
    return installation;
}

} // namespace ns3::hdr
