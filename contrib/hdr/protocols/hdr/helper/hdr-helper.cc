// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-helper.h"

#include "../../../planner/common/sensing.h"
#include "../../../testbed/setup/abort-on-bad-input.h"
#include "../figures/path-tally.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/hdr-relay.h"
#include "ns3/log.h"

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrHelper");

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

[[maybe_unused]] std::string
Name(const Route& route, const Network& network)
{
    std::string names;
    for (NodeIndex node : route)
    {
        names += (names.empty() ? "" : " ") + network.names[node];
    }
    return names;
}

/// By NodeIndex. A relay that harvests gets an agent only if it is on a path, or the paths may
/// change.
std::vector<Ptr<Relay>>
InstallRelays(const NetDeviceContainer& devices, const Network& network, const Plan& plan)
{
    std::vector<Ptr<Relay>> relays(devices.GetN());
    for (NodeIndex node : ListUsableRelays(network, plan))
    {
        relays[node] = Attach(CreateObject<Relay>(), devices.Get(node));
        relays[node]->SetEnergyModel(
            devices.Get(node)->GetNode()->GetObject<TagEnergySource>()->GetRadio());
    }
    for (NodeIndex node : plan.mains)
    {
        relays[node] = Attach(CreateObject<Relay>(), devices.Get(node));
        relays[node]->SetEnergyModel(nullptr);
    }
    for (uint32_t route = 0; route < 2 * plan.sources.size(); ++route)
    {
        const Route nodes = planner::UnfoldRoute(plan, route);
        uint32_t tags = 0;
        for (size_t hop = 1; hop + 1 < nodes.size(); ++hop)
        {
            relays[nodes[hop]]->AddRoute(route, tags, devices.Get(nodes[hop + 1])->GetAddress());
            tags += std::binary_search(plan.mains.begin(), plan.mains.end(), nodes[hop]) ? 0 : 1;
        }
    }
    return relays;
}

} // namespace

void
HdrHelper::Configure(const Settings& settings)
{
    TagHelper::Configure(settings);
    SetWarmup(Seconds(settings.warmupS));
    m_sink.Configure(settings);
    m_sources.Configure(settings);
    m_ownTraffic = settings.nodeTraffic;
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
HdrHelper::SetSwitchingRule(SwitchingRule rule)
{
    m_rule = std::move(rule);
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
    NS_ABORT_MSG_IF(ChangesLinks(network),
                    "Link faults, outages, a replay, and faults of mains relays or sinks need the "
                    "tags' own radios: install on nodes, and not on devices");
    return InstallProtocol(devices, network);
}

Ptr<Installation>
HdrHelper::InstallProtocol(const NetDeviceContainer& devices, const Network& network) const
{
    const Plan plan =
        m_plan ? *m_plan : AbortOnBadInput([&] { return MakePlan(network, m_strategy); });
    AbortOnBadInput([&] { CheckPlanFits(plan, network); });
    const auto sink = Attach(m_sink.Make(), devices.Get(network.sink));
    for (NodeIndex gateway : network.moreSinks)
    {
        sink->AddGateway(devices.Get(gateway));
    }
    std::vector<Ptr<Source>> sources;
    for (const SourcePlan& source : plan.sources)
    {
        const auto exitOf = [&](size_t path) {
            const Route& nodes = source.paths[path].nodes;
            NS_LOG_INFO("Source " << sources.size() - 1 << " has path " << path << ": "
                                  << Name(nodes, network));
            const size_t tags = planner::CountReported(plan, RouteId(sources.size() - 1, path));
            return Source::Exit{devices.Get(nodes[1])->GetAddress(), static_cast<uint32_t>(tags)};
        };
        sources.push_back(Attach(m_sources.Make(), devices.Get(source.source)));
        sources.back()->SetPaths(sources.size() - 1, {exitOf(0), exitOf(1)});
        if (const auto own = m_ownTraffic.find(source.source); own != m_ownTraffic.end())
        {
            sources.back()->SetAttribute("DemandPps",
                                         DoubleValue(own->second.ratePps.value_or(-1)));
        }
    }
    std::vector<Ptr<Relay>> relays = InstallRelays(devices, network, plan);
    for (size_t i = 0; i < sources.size(); ++i)
    {
        if (plan.Senses(i))
        {
            sources[i]->SetTag(relays[plan.sources[i].source]);
        }
    }
    relays.erase(std::remove(relays.begin(), relays.end(), Ptr<Relay>()), relays.end());
    const auto installation = CreateObject<Installation>(Installation::Parts{network,
                                                                             plan,
                                                                             devices,
                                                                             sink,
                                                                             sources,
                                                                             relays,
                                                                             m_law,
                                                                             m_warmup,
                                                                             m_rule});
    sink->GetNode()->AggregateObject(installation);
    return installation;
}

} // namespace ns3::hdr
