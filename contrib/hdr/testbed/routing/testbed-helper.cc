// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/check-settings.h"
#include "../../base/text.h"
#include "../setup/abort-on-bad-input.h"
#include "../timing/demands.h"
#include "check-protocol.h"
#include "hdr-catalogue.h"

namespace ns3::hdr
{

void
CheckProtocol(const Protocol& protocol, const Network& network, const Settings& settings)
{
    CheckLimits(settings.traffic);
    const std::string name = NameInScenario(protocol.GetInstanceTypeId());
    const Demands demands = ListDemands(network, settings);
    for (NodeIndex source : network.sources)
    {
        Require(demands.count(source) > 0,
                "traffic.rate: " + name + " sets no rates, so each source needs one, and " +
                    io::Quote(network.names[source]) + " has none");
    }
    Require(settings.radio.payloadBytes > 0,
            "radio.payload: under " + name + " it must be above 0");
    protocol.Check(settings.radio);
}

void
TestbedHelper::Configure(const Settings& settings)
{
    TagHelper::Configure(settings);
    m_settings = settings;
}

void
TestbedHelper::SetDemand(double ratePps)
{
    m_settings.traffic.ratePps = ratePps;
}

void
TestbedHelper::SetWarmup(Time warmup)
{
    NS_ABORT_MSG_IF(warmup.IsStrictlyNegative(), "The warm-up must not be negative");
    m_settings.warmupS = warmup.GetSeconds();
}

Ptr<Testbed>
TestbedHelper::Install(const NodeContainer& nodes,
                       const Network& network,
                       Ptr<Protocol> protocol) const
{
    const NetDeviceContainer devices = InstallTags(nodes, network);
    const Ptr<Testbed> testbed = AbortOnBadInput(
        [&] { return CreateObject<Testbed>(network, devices, m_settings, protocol); });
    nodes.Get(network.sink)->AggregateObject(testbed);
    return testbed;
}

Ptr<Testbed>
TestbedHelper::Install(const NodeContainer& nodes,
                       const Network& network,
                       const std::string& protocol) const
{
    const auto make = [&] { return MakeNamed<Protocol>("protocol", protocol, m_settings); };
    return Install(nodes, network, AbortOnBadInput(make));
}

} // namespace ns3::hdr
