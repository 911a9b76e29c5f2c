// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_HELPER_H
#define HDR_HELPER_H

// The one header that a script needs.

#include "ns3/hdr-installation.h"
#include "ns3/hdr-tag-helper.h"

namespace ns3::hdr
{

/// Plans the paths, and installs tags and HDR on a container of nodes.
class HdrHelper : public TagHelper
{
  public:
    /// Also takes the control settings, the traffic, the losses of control packets and the warm-up.
    void Configure(const Settings& settings) override;

    void SetStrategy(Strategy strategy);

    /// Uses this plan, such as one from MakeFixedPlan, instead of making one.
    void SetPlan(const Plan& plan);

    /// Uses this law instead of the one that the sink's attributes ask for.
    void SetRateLaw(RateLaw law);

    /// Uses this rule instead of the one that the sink's attributes ask for.
    void SetSwitchingRule(SwitchingRule rule);

    /// Rates, switches and delays are measured from this long after Install.
    void SetWarmup(Time warmup);

    void SetSinkAttribute(const std::string& name, const AttributeValue& value);
    void SetSourceAttribute(const std::string& name, const AttributeValue& value);

    /// Node i of the container is node i of the network. HDR starts with the simulation.
    Ptr<Installation> Install(const NodeContainer& nodes, const Network& network) const;

    /// The same over devices of any kind, one for each node. They must have the network's links,
    /// and carry the sink's broadcast to every source.
    Ptr<Installation> Install(const NetDeviceContainer& devices, const Network& network) const;

  private:
    Ptr<Installation> InstallProtocol(const NetDeviceContainer& devices,
                                      const Network& network) const;

    Strategy m_strategy = Strategy::DISJOINT;
    std::optional<Plan> m_plan;
    RateLaw m_law;
    SwitchingRule m_rule;
    Time m_warmup;
    Recipe<Sink> m_sink;
    Recipe<Source> m_sources;
    std::map<NodeIndex, TrafficSettings> m_ownTraffic;
};

} // namespace ns3::hdr

#endif
