// SPDX-License-Identifier: GPL-2.0-only
// How a controller is made from the settings and a plan.

#include "../../base/check-settings.h"
#include "hdr-controller.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

namespace ns3::hdr
{

namespace
{

std::vector<uint32_t>
IndexRelays(const Route& route, const std::vector<NodeIndex>& nodes)
{
    std::vector<uint32_t> relays;
    for (size_t hop = 1; hop + 1 < route.size(); ++hop)
    {
        relays.push_back(std::lower_bound(nodes.begin(), nodes.end(), route[hop]) - nodes.begin());
    }
    return relays;
}

SourceView
ViewSource(const SourcePlan& plan, const std::vector<NodeIndex>& nodes)
{
    SourceView source;
    for (size_t path : {0, 1})
    {
        source.paths[path].relays = IndexRelays(plan.paths[path].nodes, nodes);
        source.plannedFlow += plan.paths[path].flow;
    }
    for (size_t path : {0, 1})
    {
        const auto& twin = source.paths[1 - path].relays;
        const std::set<uint32_t> shared(twin.begin(), twin.end());
        for (uint32_t relay : source.paths[path].relays)
        {
            if (shared.count(relay) == 0)
            {
                source.paths[path].ownRelays.push_back(relay);
            }
        }
    }
    return source;
}

} // namespace

ControlParameters
ResolveControl(const ControlSettings& settings, double capacityJ, double packetJ)
{
    CheckLimits(settings);
    Require(packetJ > 0, "radio.transmit: with radio.receive it must be above 0");
    ControlParameters parameters;
    parameters.packetJ = packetJ;
    parameters.capacityJ = capacityJ;
    parameters.thresholdJ = settings.thresholdJ.value_or(std::min(capacityJ / 10, 10 * packetJ));
    // The swing that hysteresis causes must stay small beside the window.
    const double windowJ = std::max(30 * packetJ, 2 * parameters.thresholdJ);
    parameters.windowJ = settings.windowJ.value_or(std::min(capacityJ / 10, windowJ));
    // A harvest of 100 pkt/s then fills at most a fifth of the store in a period.
    const double milliseconds = std::round(2 * capacityJ / packetJ);
    parameters.periodS = settings.periodS.value_or(std::clamp(milliseconds, 100.0, 1000.0) / 1000);
    parameters.maxRatePps = settings.fixedRatePps.value_or(settings.maxRatePps);
    parameters.directRatePps = settings.fixedRatePps.value_or(settings.directRatePps);

    Require(parameters.thresholdJ < capacityJ,
            "hdr.threshold: it must be less than the store can hold, or no path would ever switch");
    return parameters;
}

RateLaw
MakeRateLaw(const ControlSettings& settings)
{
    return settings.fixedRatePps ? MakeFixedLaw(*settings.fixedRatePps) : MakePriceLaw();
}

Controller::Controller(const Plan& plan,
                       const ControlParameters& parameters,
                       RateLaw law,
                       SwitchingRule rule,
                       const LinkModel* links)
    : m_law(std::move(law)),
      m_rule(std::move(rule)),
      m_estimates(RelaysOnPaths(plan).size(), parameters.capacityJ, parameters.FullJ()),
      m_restraints(plan.sources.size()),
      m_throttle(plan.sources.size()),
      m_answers(plan.sources.size())
{
    m_view.parameters = parameters;
    m_view.stepS = parameters.periodS;
    m_view.nodes = RelaysOnPaths(plan);
    m_view.levelsJ.resize(m_view.nodes.size());
    m_view.gainsW.resize(m_view.nodes.size());
    m_view.tolls.resize(m_view.nodes.size());
    m_livePaths.resize(m_view.nodes.size());
    m_loadsJ.resize(m_view.nodes.size());
    for (const SourcePlan& source : plan.sources)
    {
        m_view.sources.push_back(ViewSource(source, m_view.nodes));
        AddRoute(source.paths[0].nodes, links);
        AddRoute(source.paths[1].nodes, links);
    }
}

void
Controller::AddRoute(const Route& nodes, const LinkModel* links)
{
    const auto id = static_cast<uint32_t>(m_routes.size());
    SourceView& source = m_view.sources.back();
    PathView& path = source.paths[id % 2];
    RouteCost cost = links ? links->CostRoute(nodes) : RouteCost();
    for (size_t hop = 1; !links && hop + 1 < nodes.size(); ++hop)
    {
        cost.relaysJ.emplace_back(nodes[hop], m_view.parameters.packetJ);
    }
    path.arrival = cost.arrival;
    RouteState& route = m_routes.emplace_back();
    route.watch = PathWatch(cost.arrival);
    route.watchedAs = path.relays == source.paths[0].relays ? id - id % 2 : id;
    route.ownRelays = {m_ownRelays.size(), m_ownRelays.size() + path.ownRelays.size()};
    m_ownRelays.insert(m_ownRelays.end(), path.ownRelays.begin(), path.ownRelays.end());
    if (source.IsDirect())
    {
        return; // What its steady rate costs its neighbours shows in their gains.
    }
    route.tolls.first = m_tolls.size();
    const std::set<uint32_t> on(path.relays.begin(), path.relays.end());
    const std::set<uint32_t> own(path.ownRelays.begin(), path.ownRelays.end());
    for (const auto& [node, costJ] : cost.relaysJ)
    {
        const auto found = std::lower_bound(m_view.nodes.begin(), m_view.nodes.end(), node);
        if (found != m_view.nodes.end() && *found == node)
        {
            const auto relay = static_cast<uint32_t>(found - m_view.nodes.begin());
            const Toll::Role role = own.count(relay) > 0  ? Toll::Role::OWN
                                    : on.count(relay) > 0 ? Toll::Role::COMMON
                                                          : Toll::Role::OVERHEARS;
            m_view.tolls[relay].push_back({id, role, costJ});
            m_tolls.push_back({relay, static_cast<float>(costJ)});
        }
    }
    route.tolls.end = m_tolls.size();
}

void
Controller::TakeOver(const Controller& earlier)
{
    m_restraints = earlier.m_restraints;
    m_throttle = earlier.m_throttle;
    m_reckonedAt = earlier.m_reckonedAt;
    m_haste = earlier.m_haste;
    m_view.stepS = earlier.m_view.stepS;
}

} // namespace ns3::hdr
