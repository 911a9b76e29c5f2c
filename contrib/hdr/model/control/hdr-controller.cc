// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-controller.h"

#include "../../base/simd.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// The sink halves its period while that costs the busiest relay more than this many windows.
constexpr double HASTE_WINDOWS = 2;

/// The sink rests while the busiest relay spends at most one swing between the thresholds, two
/// thirds of a window, and these. They are what a default period takes on two paths at 10 pkt/s.
constexpr double LONGEST_REST_PKT = 20;
constexpr double LONGEST_REST_SHARE = 0.04; ///< Of the store.

/// A period that takes more than this share of a store leaves the law too little room.
constexpr double COARSE_SHARE = 0.25;

} // namespace

void
Controller::OnReport(const Report& report, double period)
{
    if (report.route >= m_routes.size() || report.dozeOrder > 62)
    {
        return;
    }
    const auto& relays = m_view.sources[report.route / 2].paths[report.route % 2].relays;
    if (size_t{report.firstRelay} + report.levelsJ.size() > relays.size() || report.levelsJ.empty())
    {
        return;
    }
    Reckon(period);
    const double gap = Hear(report.route, report.dozeOrder, report.idle, period);
    for (size_t i = 0; i < report.levelsJ.size(); ++i)
    {
        m_estimates.Note(relays[report.firstRelay + i], report.levelsJ[i], gap);
    }
}

HDR_SIMD_FUNCTION void
Controller::OnReports(const ReportRound& round, double period)
{
    if (round.reports.empty())
    {
        return;
    }
    Reckon(period);
    m_gaps.resize(round.reports.size() + 1);
    for (size_t i = 0; i < round.reports.size(); ++i)
    {
        m_gaps[i + 1] = Hear(round.reports[i].route, round.reports[i].dozeOrder, false, period);
    }
    m_estimates.NoteAll(round.levelsJ, round.firstReports, m_gaps);
}

// Takes note that a report has come. Returns the time that the next should take.
inline double
Controller::Hear(uint32_t route, uint8_t dozeOrder, bool idle, double now)
{
    m_routes[route].idle = m_routes[route ^ 1].idle = idle;
    m_hasNotes = true;
    m_nextDecision = std::min(m_nextDecision, now);
    const auto stride = static_cast<double>(int64_t{1} << dozeOrder);
    return m_routes[m_routes[route].watchedAs].watch.OnReport(now, stride);
}

HDR_SIMD_FUNCTION bool
Controller::Decide(double period)
{
    if (period < m_nextDecision)
    {
        return false;
    }
    Reckon(period);
    if (m_view.parameters.contended)
    {
        AdjustThrottle();
    }
    UpdateView(period);
    ChoosePaths();
    SetRates();
    SetPace(period);
    return true;
}

// Takes account of the data that has been sent, and has arrived, since the last time.
void
Controller::Reckon(double now)
{
    const double span = now - m_reckonedAt;
    if (span <= 0)
    {
        return;
    }
    if (std::exchange(m_hasNotes, false)) // They came after the last decision.
    {
        m_estimates.Update(m_reckonedAt, m_loadsJ);
    }
    const ControlParameters& parameters = m_view.parameters;
    for (uint32_t id = 0; id < m_routes.size(); ++id)
    {
        RouteState& route = m_routes[id];
        SourceView& source = m_view.sources[id / 2];
        const uint64_t arrived = std::exchange(route.delivered, 0);
        const double ordered =
            source.active == id % 2 ? source.ratePps * span * parameters.periodS : 0;
        if (ordered == 0 && arrived == 0)
        {
            continue;
        }
        const double arrival = std::max(source.paths[id % 2].arrival, 1e-9);
        // What an idle source has sent shows only in what arrives.
        const double sent = route.idle ? static_cast<double>(arrived) / arrival : ordered;
        for (size_t i = route.tolls.first; route.idle && i < route.tolls.end; ++i)
        {
            m_estimates.Charge(m_tolls[i].relay, sent * m_tolls[i].costJ);
        }
        m_routes[route.watchedAs].watch.OnData(now, sent, arrived);
        source.sent += sent;
        NoteRestraint(id / 2, sent);
    }
    m_reckonedAt = now;
}

inline void
Controller::NoteRestraint(size_t source, double sent)
{
    const ControlParameters& parameters = m_view.parameters;
    const double ratePps = m_view.sources[source].ratePps;
    Restraint& restraint = m_restraints[source];
    restraint.sent += sent;
    const bool idle = m_routes[RouteId(source, 0)].idle;
    if (idle || ratePps >= m_view.ceilingPps)
    {
        restraint.atCeiling += sent;
        (ratePps >= parameters.maxRatePps ? restraint.atMaxRate : restraint.throttled) +=
            idle ? 0 : sent;
    }
    if (m_view.busiestW * m_view.stepS > COARSE_SHARE * parameters.capacityJ && !idle)
    {
        restraint.coarsely += sent;
    }
}

// Orders change only at decisions, so what arrives between two is the answer to one set of them.
void
Controller::AdjustThrottle()
{
    double expected = 0;
    double delivered = 0;
    double greatestPps = 0;
    for (const SourceView& source : m_view.sources)
    {
        if (!source.IsDirect())
        {
            expected += source.sent * source.paths[source.active].arrival;
            delivered += static_cast<double>(source.delivered);
            greatestPps = std::max(greatestPps, source.ratePps);
        }
    }
    m_throttle.OnData(expected, delivered, greatestPps);
}

void
Controller::UpdateView(double now)
{
    const ControlParameters& parameters = m_view.parameters;
    m_view.timeS = now * parameters.periodS;
    m_view.ceilingPps = std::min(parameters.maxRatePps,
                                 parameters.contended ? m_throttle.GetCeilingPps() : FOREVER);
    for (uint32_t id = 0; id < m_routes.size(); ++id)
    {
        const bool live = now <= m_routes[m_routes[id].watchedAs].watch.GetDeadline();
        if (std::exchange(m_routes[id].live, live) != live)
        {
            for (uint32_t relay : m_view.sources[id / 2].paths[id % 2].relays)
            {
                m_livePaths[relay] += live ? 1 : -1;
            }
        }
    }
    m_estimates.Update(now, m_loadsJ);
    m_hasNotes = false;
    ViewRelays();
    const auto isHeard = [this](uint32_t relay) { return m_livePaths[relay] > 0; };
    for (uint32_t id = 0; id < m_routes.size(); ++id)
    {
        // Until a path has news of its own, the reports of others can vouch for its relays.
        PathView& path = m_view.sources[id / 2].paths[id % 2];
        path.silent =
            !m_routes[id].live && !(m_routes[m_routes[id].watchedAs].watch.IsUntried() &&
                                    std::all_of(path.relays.begin(), path.relays.end(), isHeard));
        double criticalJ = path.silent ? 0 : parameters.capacityJ;
        for (size_t i = m_routes[id].ownRelays.first; i < m_routes[id].ownRelays.end; ++i)
        {
            criticalJ = Least(criticalJ, m_view.levelsJ[m_ownRelays[i]]);
        }
        path.criticalJ = criticalJ;
    }
}

void
Controller::ViewRelays()
{
    const double periodsPerS = 1 / m_view.parameters.periodS;
    HDR_SIMD()
    for (size_t i = 0; i < m_livePaths.size(); ++i)
    {
        const double heard = Least(m_livePaths[i], 1);
        m_view.levelsJ[i] = heard * m_estimates.GetLevelsJ()[i];
        m_view.gainsW[i] = heard * m_estimates.GetGainsJ()[i] * periodsPerS;
    }
}

void
Controller::ChoosePaths()
{
    m_rule(m_view, m_answers);
    for (size_t i = 0; i < m_view.sources.size(); ++i)
    {
        SourceView& source = m_view.sources[i];
        source.leadJ = m_answers.at(i);
        const bool leads = (1 - 2 * source.active) * source.leadJ > m_view.parameters.thresholdJ;
        const bool switches = !source.paths[1 - source.active].silent &&
                              (source.paths[source.active].silent || leads);
        source.active ^= switches ? 1 : 0;
    }
}

void
Controller::SetRates()
{
    const ControlParameters& parameters = m_view.parameters;
    for (size_t i = 0; i < m_answers.size(); ++i)
    {
        m_answers[i] = m_view.sources[i].ratePps;
    }
    m_law(m_view, m_answers);
    std::fill(m_loadsJ.begin(), m_loadsJ.end(), 0);
    for (size_t i = 0; i < m_view.sources.size(); ++i)
    {
        SourceView& source = m_view.sources[i];
        const double ratePps = m_answers.at(i) > 0 ? m_answers[i] : 0; // Also for a NaN.
        source.ratePps =
            source.IsDirect() ? parameters.directRatePps : std::min(ratePps, parameters.maxRatePps);
        source.delivered = 0;
        source.sent = 0;
        const RouteState& route = m_routes[RouteId(i, source.active)];
        const double packets = route.idle ? 0 : source.ratePps * parameters.periodS;
        const RelayToll* end = m_tolls.data() + route.tolls.end;
        for (const RelayToll* toll = m_tolls.data() + route.tolls.first; toll != end; ++toll)
        {
            m_loadsJ[toll->relay] += packets * toll->costJ;
        }
    }
}

// The next decision is due when a level may have moved enough to change it.
void
Controller::SetPace(double now)
{
    const ControlParameters& parameters = m_view.parameters;
    const double busiestJ = FindGreatest(m_loadsJ);
    m_view.busiestW = busiestJ / parameters.periodS;
    const double windows = m_view.busiestW * m_view.stepS / parameters.windowJ;
    if (windows > HASTE_WINDOWS && m_haste < parameters.greatestHaste)
    {
        ++m_haste;
    }
    else if (windows < HASTE_WINDOWS / 4 && m_haste > 0)
    {
        --m_haste;
    }
    m_view.stepS = parameters.periodS / static_cast<double>(1 << m_haste);

    m_nextDecision = now;
    if (parameters.rests && m_haste == 0)
    {
        const double stepJ = std::clamp(std::min({2 * parameters.thresholdJ,
                                                  2 * parameters.windowJ / 3,
                                                  LONGEST_REST_SHARE * parameters.capacityJ}),
                                        parameters.packetJ,
                                        LONGEST_REST_PKT * parameters.packetJ);
        m_nextDecision = now + stepJ / std::max(busiestJ, 1e-300);
        if (m_nextDecision > now + 1) // Otherwise it is due in the next period anyway.
        {
            m_nextDecision =
                std::min({m_nextDecision, now + stepJ / FindLowestGainJ(), FindNextSilence(now)});
        }
    }
}

// Above 0: what the relay with the lowest level gains in a period.
double
Controller::FindLowestGainJ() const
{
    std::pair<double, double> lowest = {FOREVER, 0};
    for (size_t i = 0; i < m_livePaths.size(); ++i)
    {
        if (m_view.levelsJ[i] < lowest.first && m_livePaths[i] > 0)
        {
            lowest = {m_view.levelsJ[i], m_estimates.GetGainsJ()[i]};
        }
    }
    return std::max(lowest.second, 1e-300);
}

double
Controller::FindNextSilence(double now) const
{
    double first = FOREVER;
    for (const RouteState& route : m_routes)
    {
        const double deadline = route.watch.GetDeadline();
        first = deadline >= now ? std::min(first, deadline) : first;
    }
    return std::floor(first) + 1;
}

} // namespace ns3::hdr
