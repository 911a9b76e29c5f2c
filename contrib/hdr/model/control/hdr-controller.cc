// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-controller.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-experiment.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::hdr
{

namespace
{

/// A relay is silent once this many of its reports should have arrived.
constexpr double PATIENCE = 5;

/// The weight of the latest gap between reports in their mean.
constexpr double RELIABILITY_GAIN = 0.125;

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

    Require(parameters.thresholdJ >= 0 && parameters.thresholdJ < capacityJ,
            "hdr.threshold: it must be less than the store can hold, or no path would ever switch");
    Require(parameters.windowJ > 0 && std::isfinite(parameters.windowJ),
            "hdr.window: it must be above 0");
    Require(parameters.periodS >= 1e-6 && parameters.periodS <= 1e9,
            "hdr.period: it must lie between 1 us and 31 years");
    for (double ratePps : {parameters.maxRatePps, parameters.directRatePps})
    {
        Require(ratePps >= 0 && ratePps <= 1e6,
                "hdr.fixed_rate, hdr.max_rate and hdr.direct_rate: each must lie between 0 and "
                "1,000,000 pkt/s");
    }
    Require(settings.controlShare >= 1e-9 && settings.controlShare <= 1,
            "hdr.control_share: it must be above 0, and at most 1");
    return parameters;
}

RateLaw
MakeRateLaw(const ControlSettings& settings)
{
    return settings.fixedRatePps ? MakeFixedLaw(*settings.fixedRatePps) : MakePriceLaw();
}

Controller::Controller(const Plan& plan, const ControlParameters& parameters, RateLaw law)
    : m_law(std::move(law)),
      m_reliability(2 * plan.sources.size()),
      m_ratesPps(plan.sources.size())
{
    m_view.parameters = parameters;
    m_view.nodes = RelaysOnPaths(plan);
    m_view.levelsJ.resize(m_view.nodes.size());
    m_estimates.resize(m_view.nodes.size());
    for (const SourcePlan& source : plan.sources)
    {
        m_view.sources.push_back(ViewSource(source, m_view.nodes));
    }
}

void
Controller::OnReport(const Report& report, uint64_t period)
{
    if (report.route >= m_reliability.size() || report.dozeOrder > 62)
    {
        return;
    }
    const auto& relays = m_view.sources[report.route / 2].paths[report.route % 2].relays;
    if (size_t{report.firstRelay} + report.levelsJ.size() > relays.size())
    {
        return;
    }
    const auto now = static_cast<double>(period);
    const double gap = NoteArrival(report, now);
    for (size_t i = 0; i < report.levelsJ.size(); ++i)
    {
        Estimate& estimate = m_estimates[relays[report.firstRelay + i]];
        if (now > estimate.heardAt)
        {
            const double gainedJ = report.levelsJ[i] - estimate.reportedJ + estimate.relayedJ;
            estimate.gainJ = now > estimate.silentAt ? 0 : gainedJ / (now - estimate.heardAt);
        }
        estimate.reportedJ = report.levelsJ[i];
        estimate.relayedJ = 0;
        estimate.heardAt = now;
        estimate.dueAt = std::max(estimate.dueAt, now + gap);
        estimate.silentAt = std::max(estimate.silentAt, now + PATIENCE * gap);
    }
}

// Returns the number of periods that the path's next report is expected to take.
double
Controller::NoteArrival(const Report& report, double now)
{
    Reliability& path = m_reliability[report.route];
    if (now > path.heardAt)
    {
        // An outage is not a lossy link, so one long gap counts for no more than the patience.
        const double tries =
            std::clamp((now - path.heardAt) / path.stride, 1.0, PATIENCE * path.tries);
        path.tries += RELIABILITY_GAIN * (tries - path.tries);
    }
    path.heardAt = now;
    path.stride = static_cast<double>(uint64_t{1} << report.dozeOrder);
    return path.stride * path.tries;
}

void
Controller::OnDelivery(uint32_t route, uint64_t packets)
{
    SourceView& source = m_view.sources.at(route / 2);
    source.delivered += packets;
    const double costJ = static_cast<double>(packets) * m_view.parameters.packetJ;
    for (uint32_t relay : source.paths[route % 2].relays)
    {
        m_estimates[relay].relayedJ += costJ;
    }
}

void
Controller::Decide(uint64_t period)
{
    const ControlParameters& parameters = m_view.parameters;
    m_view.timeS = static_cast<double>(period) * parameters.periodS;
    EstimateLevels(static_cast<double>(period));
    for (SourceView& source : m_view.sources)
    {
        ChoosePath(source);
    }
    m_law(m_view, m_ratesPps);
    for (size_t i = 0; i < m_view.sources.size(); ++i)
    {
        SourceView& source = m_view.sources[i];
        const double ratePps = m_ratesPps.at(i) > 0 ? m_ratesPps[i] : 0; // Also for a NaN.
        source.ratePps = source.paths[0].relays.empty() || source.paths[1].relays.empty()
                             ? parameters.directRatePps
                             : std::min(ratePps, parameters.maxRatePps);
        source.delivered = 0;
    }
}

// Between reports a level is carried forward by dead reckoning, but credited with no gain beyond
// the time at which its report was due.
void
Controller::EstimateLevels(double now)
{
    for (size_t relay = 0; relay < m_estimates.size(); ++relay)
    {
        const Estimate& estimate = m_estimates[relay];
        const double gainedJ = estimate.gainJ * (std::min(now, estimate.dueAt) - estimate.heardAt);
        const double levelJ = estimate.reportedJ - estimate.relayedJ + gainedJ;
        m_view.levelsJ[relay] =
            now > estimate.silentAt ? 0 : std::clamp(levelJ, 0.0, m_view.parameters.capacityJ);
    }
}

void
Controller::ChoosePath(SourceView& source) const
{
    for (PathView& path : source.paths)
    {
        path.criticalJ = m_view.parameters.capacityJ;
        for (uint32_t relay : path.ownRelays)
        {
            path.criticalJ = std::min(path.criticalJ, m_view.levelsJ[relay]);
        }
    }
    const double leadJ =
        source.paths[1 - source.active].criticalJ - source.paths[source.active].criticalJ;
    if (leadJ > m_view.parameters.thresholdJ)
    {
        source.active = 1 - source.active;
    }
}

} // namespace ns3::hdr
