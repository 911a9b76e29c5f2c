// SPDX-License-Identifier: GPL-2.0-only
// How a controller is made from the settings and a plan.

#include "../../../base/check-settings.h"
#include "../../../planner/common/sensing.h"
#include "controller-parts.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// Between two calls of a law or rule, or 0 if it names no interval.
double
CountPeriods(const std::optional<Needs>& needs, double periodS)
{
    // The subtraction keeps a whole number of periods from being rounded up.
    return needs && needs->intervalS ? std::max(std::ceil(*needs->intervalS / periodS - 1e-9), 1.0)
                                     : 0;
}

std::optional<uint32_t>
FindRelay(const SinkView& view, NodeIndex node)
{
    const auto found = std::lower_bound(view.nodes.begin(), view.nodes.end(), node);
    return found != view.nodes.end() && *found == node
               ? std::optional<uint32_t>(found - view.nodes.begin())
               : std::nullopt;
}

/// Those of `relays` that are not among `others`.
std::vector<uint32_t>
ListMissing(std::vector<uint32_t> relays, const std::vector<uint32_t>& others)
{
    const std::set<uint32_t> present(others.begin(), others.end());
    const auto isPresent = [&present](uint32_t relay) { return present.count(relay) > 0; };
    relays.erase(std::remove_if(relays.begin(), relays.end(), isPresent), relays.end());
    return relays;
}

SourceView
ViewSource(const Plan& plan, size_t index, const SinkView& view)
{
    SourceView source;
    source.senses = plan.Senses(index);
    const auto demand = view.parameters.demandsPps.find(plan.sources[index].source);
    source.demandPps = demand == view.parameters.demandsPps.end() ? FOREVER : demand->second;
    for (size_t path : {0, 1})
    {
        const Route route = planner::ListTagsOf(plan, RouteId(index, path));
        for (size_t hop = 1; hop + 1 < route.size(); ++hop)
        {
            source.paths[path].relays.push_back(FindRelay(view, route[hop]).value());
        }
        source.plannedFlow += plan.sources[index].paths[path].flow;
    }
    for (size_t path : {0, 1})
    {
        source.paths[path].ownRelays =
            ListMissing(source.paths[path].relays, source.paths[1 - path].relays);
    }
    return source;
}

/// The relays in groups that carry exactly the same paths.
std::vector<std::vector<uint32_t>>
GroupRelays(const SinkView& view)
{
    std::vector<std::vector<uint32_t>> routesOf(view.nodes.size());
    for (uint32_t route = 0; route < 2 * view.sources.size(); ++route)
    {
        for (uint32_t relay : view.sources[route / 2].paths[route % 2].relays)
        {
            routesOf[relay].push_back(route);
        }
    }
    std::map<std::vector<uint32_t>, size_t> places;
    std::vector<std::vector<uint32_t>> groups;
    for (uint32_t relay = 0; relay < routesOf.size(); ++relay)
    {
        const size_t place = places.try_emplace(routesOf[relay], places.size()).first->second;
        groups.resize(places.size());
        groups[place].push_back(relay);
    }
    return groups;
}

std::vector<int>
MarkServingDemands(const SinkView& view)
{
    std::vector<int> serves(view.nodes.size(), 1);
    for (const SourceView& source : view.sources)
    {
        for (const PathView& path : source.paths)
        {
            for (uint32_t relay : path.relays)
            {
                serves[relay] &= source.demandPps < FOREVER ? 1 : 0;
            }
        }
    }
    return serves;
}

/// The groups that make up those relays. `groupOfFirst` has the first relay of each.
std::vector<uint32_t>
ListGroups(const std::vector<uint32_t>& relays, const std::map<uint32_t, uint32_t>& groupOfFirst)
{
    std::vector<uint32_t> groups;
    for (uint32_t relay : relays)
    {
        if (const auto found = groupOfFirst.find(relay); found != groupOfFirst.end())
        {
            groups.push_back(found->second);
        }
    }
    return groups;
}

std::vector<double>
ListCapacitiesJ(const Plan& plan, const ControlParameters& parameters)
{
    std::vector<double> capacitiesJ;
    for (NodeIndex relay : RelaysOnPaths(plan))
    {
        capacitiesJ.push_back(parameters.GetHardware(relay).capacityJ);
    }
    return capacitiesJ;
}

bool
IsSamePath(uint32_t route, const SinkView& a, const SinkView& b)
{
    const std::vector<uint32_t>& inA = a.sources[route / 2].paths[route % 2].relays;
    const std::vector<uint32_t>& inB = b.sources[route / 2].paths[route % 2].relays;
    return std::equal(inA.begin(), inA.end(), inB.begin(), inB.end(), [&](uint32_t i, uint32_t j) {
        return a.nodes[i] == b.nodes[j];
    });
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
    // In whole nanoseconds, or ns-3's clock would drift away from the relays' schedules.
    parameters.periodS = settings.periodS ? std::round(*settings.periodS * 1e9) / 1e9
                                          : std::clamp(milliseconds, 100.0, 1000.0) / 1000;
    parameters.maxRatePps =
        settings.law == Law::NONE ? FOREVER : settings.fixedRatePps.value_or(settings.maxRatePps);
    parameters.directRatePps = settings.fixedRatePps.value_or(settings.directRatePps);
    parameters.keepsWindow = settings.windowJ.has_value();
    parameters.keepsThreshold = settings.thresholdJ.has_value();

    Require(!settings.fixedRatePps || settings.law == Law::PRICE,
            "hdr.law: hdr.fixed_rate turns the law off, so set only one of the two");
    Require(parameters.thresholdJ < capacityJ,
            "hdr.threshold: it must be less than the store can hold, or no path would ever switch");
    return parameters;
}

RateLaw
MakeRateLaw(const ControlSettings& settings)
{
    if (settings.fixedRatePps || settings.law == Law::NONE)
    {
        return MakeFixedLaw(settings.fixedRatePps.value_or(FOREVER));
    }
    return settings.law == Law::FORECAST ? MakeForecastLaw() : MakePriceLaw();
}

Controller::Controller(const Plan& plan,
                       const ControlParameters& parameters,
                       RateLaw law,
                       SwitchingRule rule,
                       const LinkModel* links)
    : m_parts({{ListCapacitiesJ(plan, parameters), parameters.capacityJ - parameters.FullJ()},
               Throttle(plan.sources.size())}),
      m_law{std::move(law)},
      m_rule{std::move(rule)},
      m_restraints(plan.sources.size()),
      m_answers(plan.sources.size())
{
    m_view.parameters = parameters;
    m_law.periods = CountPeriods(m_law.needs, parameters.periodS);
    m_rule.periods = CountPeriods(m_rule.needs, parameters.periodS);
    m_view.stepS = parameters.periodS;
    m_view.ceilingPps = parameters.maxRatePps;
    m_needs = m_law.needs.value_or(Needs());
    m_needs.intervalS.reset();
    m_needs.harvests |= m_rule.needs && m_rule.needs->harvests;
    m_view.holdsTargets = m_needs.targets.has_value();
    m_defaults = {parameters.windowJ, parameters.thresholdJ};
    SetWindow(parameters.windowJ);
    m_view.nodes = RelaysOnPaths(plan);
    m_view.levelsJ = m_view.gainsW = m_view.surplusesJ = m_view.incomesW = m_loadsJ = m_orderedJ =
        std::vector<double>(m_view.nodes.size());
    m_view.prices.resize(m_view.nodes.size());
    m_view.earning.resize(m_view.nodes.size());
    m_view.tolls.resize(m_view.nodes.size());
    m_livePaths.resize(m_view.nodes.size());
    for (size_t i = 0; i < plan.sources.size(); ++i)
    {
        m_view.sources.push_back(ViewSource(plan, i, m_view));
        AddRoute(plan.sources[i].paths[0].nodes, links);
        AddRoute(plan.sources[i].paths[1].nodes, links);
        const bool same = plan.sources[i].paths[0].nodes == plan.sources[i].paths[1].nodes;
        m_routes.back().watchedAs = RouteId(i, same ? 0 : 1);
    }
    m_view.servesDemands = MarkServingDemands(m_view);
    for (size_t i = 0; i < m_view.nodes.size(); ++i)
    {
        RelayHardware relay = parameters.GetHardware(m_view.nodes[i]);
        relay.initialJ = m_view.servesDemands[i] ? 0 : relay.initialJ; // No charge is held back.
        m_parts->heldTargets.emplace_back(relay);
        m_parts->forecastTargets.emplace_back(relay);
    }
    m_groups = GroupRelays(m_view);
    m_view.tightest.resize(m_groups.size());
    m_leastOf.resize(m_groups.size());
    m_activePaths.resize(m_groups.size());
    std::map<uint32_t, uint32_t> groupOfFirst;
    for (uint32_t group = 0; group < m_groups.size(); ++group)
    {
        groupOfFirst[m_groups[group][0]] = group;
    }
    for (uint32_t route = 0; route < m_routes.size(); ++route)
    {
        const PathView& path = m_view.sources[route / 2].paths[route % 2];
        m_routes[route].ownGroups = ListGroups(path.ownRelays, groupOfFirst);
        if (route % 2 == 0)
        {
            m_commonGroups.push_back(
                ListGroups(ListMissing(path.relays, path.ownRelays), groupOfFirst));
            CountActive(m_commonGroups.back(), 1);
            CountActive(m_routes[route].ownGroups, 1);
        }
    }
}

Controller::Controller(const Controller& other) = default;
Controller::Controller(Controller&& other) noexcept = default;
Controller& Controller::operator=(const Controller& other) = default;
Controller& Controller::operator=(Controller&& other) noexcept = default;
Controller::~Controller() = default;
Controller::Owner::Owner(Owner&& other) noexcept = default;
Controller::Owner::~Owner() = default;

Controller::Owner::Owner(Parts parts)
    : unique_ptr(std::make_unique<Parts>(std::move(parts)))
{
}

Controller::Owner::Owner(const Owner& other)
    : Owner(*other)
{
}

Controller::Owner&
Controller::Owner::operator=(Owner other) noexcept
{
    swap(other);
    return *this;
}

void
Controller::AddRoute(const Route& nodes, const LinkModel* links)
{
    const auto id = static_cast<uint32_t>(m_routes.size());
    SourceView& source = m_view.sources.back();
    PathView& path = source.paths[id % 2];
    RouteCost cost = links ? links->CostRoute(nodes) : RouteCost();
    for (size_t hop = source.senses ? 0 : 1; !links && hop + 1 < nodes.size(); ++hop)
    {
        cost.relaysJ.emplace_back(nodes[hop], m_view.parameters.packetJ);
    }
    path.arrival = cost.arrival;
    RouteState& route = m_routes.emplace_back();
    route.watch = PathWatch(cost.arrival);
    route.watchedAs = id;
    if (source.IsDirect())
    {
        return; // What its steady rate costs its neighbours shows in their gains.
    }
    const std::set<uint32_t> on(path.relays.begin(), path.relays.end());
    const std::set<uint32_t> own(path.ownRelays.begin(), path.ownRelays.end());
    for (const auto& [node, costJ] : cost.relaysJ)
    {
        if (const std::optional<uint32_t> relay = FindRelay(m_view, node))
        {
            const Toll::Role role = own.count(*relay) > 0  ? Toll::Role::OWN
                                    : on.count(*relay) > 0 ? Toll::Role::COMMON
                                                           : Toll::Role::OVERHEARS;
            m_view.tolls[*relay].push_back({id, role, costJ});
            route.tollsJ.emplace_back(*relay, costJ);
            m_view.greatestTollJ = std::max(m_view.greatestTollJ, costJ);
        }
    }
}

void
Controller::TakeOver(const Controller& earlier)
{
    m_restraints = earlier.m_restraints;
    m_parts->throttle = earlier.m_parts->throttle;
    m_reckonedAt = earlier.m_reckonedAt;
    m_halvings = earlier.m_halvings;
    m_view.stepS = earlier.m_view.stepS;
    m_view.timeS = earlier.m_view.timeS;
    m_view.harvests = earlier.m_view.harvests;
    for (Policy Controller::*policy : {&Controller::m_law, &Controller::m_rule})
    {
        if ((earlier.*policy).needs)
        {
            this->*policy = earlier.*policy;
            (this->*policy).next = 0;
        }
    }
    for (size_t relay = 0; relay < m_view.nodes.size(); ++relay)
    {
        if (const std::optional<uint32_t> before = FindRelay(earlier.m_view, m_view.nodes[relay]))
        {
            m_parts->estimates.Adopt(relay, earlier.m_parts->estimates, *before);
            m_parts->heldTargets[relay] = earlier.m_parts->heldTargets[*before];
            m_parts->forecastTargets[relay] = earlier.m_parts->forecastTargets[*before];
        }
    }
    for (uint32_t route = 0; route < m_routes.size(); ++route)
    {
        m_routes[route].idle = earlier.m_routes[route].idle;
        m_view.sources[route / 2].ratePps =
            m_needs.openLoop ? earlier.m_view.sources[route / 2].ratePps : 0;
        if (IsSamePath(route, m_view, earlier.m_view))
        {
            m_routes[route].watch = earlier.m_routes[earlier.m_routes[route].watchedAs].watch;
        }
    }
}

} // namespace ns3::hdr
