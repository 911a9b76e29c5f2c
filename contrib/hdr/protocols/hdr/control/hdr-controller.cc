// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-controller.h"

#include "controller-parts.h"

#include <algorithm>
#include <cassert>
#include <cmath>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// The sink halves its period while that costs the busiest relay more than this many windows.
constexpr double HALVING_WINDOWS = 2;

/// With no report, orders stand while the busiest relay spends at most twice the threshold, two
/// thirds of a window, and these. They are what a default period takes on two paths at 10 pkt/s.
constexpr double LONGEST_HOLD_PKT = 20;
constexpr double LONGEST_HOLD_SHARE = 0.04; ///< Of the store.

/// Rates stand through a report only while the poorest relay is this far from counting as empty.
/// Nearer to that the law cuts them, and a cut must be lifted as soon as it can be.
constexpr double PATIENT_PKT = 5 * LONGEST_HOLD_PKT;

/// Under a forecast, orders may stand for far more packets. The sink then looks for a path whose
/// data has stopped each time that the busiest relay has spent this many.
constexpr double CHECKED_PKT = 40;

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
    if (size_t{report.firstRelay} + report.levelsJ.size() > relays.size() ||
        report.levelsJ.empty() != relays.empty() ||
        (m_needs.harvests &&
         !(report.harvestsJ && report.harvestsJ->size() == report.levelsJ.size())))
    {
        return;
    }
    Reckon(period);
    const double gap = Hear(report.route, report.dozeOrder, report.idle, period);
    for (size_t i = 0; i < report.levelsJ.size(); ++i)
    {
        m_parts->estimates.Note(relays[report.firstRelay + i], report.levelsJ[i], gap);
        if (m_needs.harvests)
        {
            NoteHarvest(relays[report.firstRelay + i], (*report.harvestsJ)[i], period);
        }
    }
}

void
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
    m_parts->estimates.NoteAll(round.levelsJ, round.firstReports, m_gaps);
    for (uint32_t relay = 0; m_needs.harvests && relay < m_view.nodes.size(); ++relay)
    {
        if (round.firstReports[relay] > 0)
        {
            NoteHarvest(relay, round.harvestsJ.at(relay), period);
        }
    }
}

void
Controller::OnDelivery(uint32_t route, uint64_t packets)
{
    m_view.sources.at(route / 2).delivered += packets;
    m_routes[route].delivered += packets;
    if (m_routes[route].idle && (m_idlePacketsLeft -= static_cast<double>(packets)) <= 0)
    {
        m_nextDecision = std::min(m_nextDecision, m_reckonedAt);
    }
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

bool
Controller::Decide(double period)
{
    for (size_t i = 0; m_halvings > 0 && period != std::floor(period) && i < m_restraints.size();
         ++i)
    {
        ++m_restraints[i].hastened;
    }
    if (period < m_nextDecision && !(period >= m_nextCheck && HasLostAPath(period)))
    {
        return false;
    }
    Reckon(period);
    const bool changed = WatchRoutes(period);
    ViewRelays(period);
    ViewGroups();
    ViewPaths();
    ChoosePaths(period);
    const Poorest poorest = FindPoorest();
    const bool patient =
        m_needs.patient && poorest.spareJ >= PATIENT_PKT * m_view.parameters.packetJ;
    const bool stand = patient && !changed && period < m_ratesStandUntil;
    const bool asked = !stand && m_law.TakeTurn(period);
    if (asked)
    {
        ViewCarrying();
        AdjustThrottle();
        SetRates();
    }
    SumLoads(asked);
    SetPace(period, poorest.incomeW);
    m_ratesStandUntil = asked && patient && m_view.busiestW > 0 ? m_nextDecision : 0;
    return true;
}

bool
Controller::HasLostAPath(double now)
{
    Reckon(now);
    m_nextCheck = now + m_checkPeriods;
    return std::any_of(m_routes.begin(), m_routes.end(), [&](const RouteState& route) {
        return route.live && now > m_routes[route.watchedAs].watch.GetDeadline();
    });
}

bool
Controller::Policy::TakeTurn(double now)
{
    if (periods > 0 && now < next)
    {
        return false;
    }
    next = periods > 0 ? (std::floor(now / periods) + 1) * periods : FOREVER;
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
        m_parts->estimates.Update(m_reckonedAt, m_loadsJ);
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
        // What an idle source has sent shows only in what arrives. So does what a sensing tag has,
        // since it may have slept through its last orders.
        const bool obeys = !route.idle && !source.senses;
        const double inferred = static_cast<double>(arrived) / arrival;
        for (size_t i = 0; !obeys && i < route.tollsJ.size(); ++i)
        {
            m_parts->estimates.Charge(route.tollsJ[i].first, inferred * route.tollsJ[i].second);
        }
        m_routes[route.watchedAs].watch.OnData(now, obeys ? ordered : inferred, arrived);
        const double sent = route.idle ? inferred : ordered;
        source.sent += sent;
        NoteRestraint(id / 2, sent);
    }
    m_reckonedAt = now;
}

inline void
Controller::NoteRestraint(size_t source, double sent)
{
    const ControlParameters& parameters = m_view.parameters;
    const SourceView& viewed = m_view.sources[source];
    Restraint& restraint = m_restraints[source];
    restraint.sent += sent;
    const bool idle = m_routes[RouteId(source, 0)].idle;
    if (idle || viewed.ratePps >= viewed.demandPps)
    {
        restraint.atCeiling += sent;
        restraint.idly += idle ? sent : 0;
    }
    else if (viewed.ratePps >= m_view.ceilingPps)
    {
        restraint.atCeiling += sent;
        (viewed.ratePps >= parameters.maxRatePps ? restraint.atMaxRate : restraint.throttled) +=
            sent;
    }
    if (m_view.busiestW * m_view.stepS > COARSE_SHARE * parameters.capacityJ && !idle)
    {
        restraint.coarsely += sent;
    }
}

// What has arrived since the law was last called is the answer to one set of rates.
void
Controller::AdjustThrottle()
{
    if (!m_view.parameters.contended)
    {
        return;
    }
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
    m_parts->throttle.OnData(expected, delivered, greatestPps);
    m_view.ceilingPps = std::min(m_view.parameters.maxRatePps, m_parts->throttle.GetCeilingPps());
}

void
Controller::ChoosePaths(double now)
{
    const bool asked = m_rule.TakeTurn(now);
    if (asked)
    {
        m_rule.function(m_view, m_answers);
    }
    for (size_t i = 0; i < m_view.sources.size(); ++i)
    {
        SourceView& source = m_view.sources[i];
        source.leadJ = asked ? m_answers.at(i) : source.leadJ;
        const double othersLeadJ = source.active == 0 ? source.leadJ : -source.leadJ;
        if (!source.paths[1 - source.active].silent &&
            (source.paths[source.active].silent || othersLeadJ > m_view.parameters.thresholdJ))
        {
            CountActive(m_routes[RouteId(i, source.active)].ownGroups, -1);
            source.active = 1 - source.active;
            CountActive(m_routes[RouteId(i, source.active)].ownGroups, 1);
        }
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
    m_law.function(m_view, m_answers);
    for (size_t i = 0; i < m_view.sources.size(); ++i)
    {
        SourceView& source = m_view.sources[i];
        const double ratePps = m_answers.at(i) > 0 ? m_answers[i] : 0; // Also for a NaN.
        const double directPps =
            source.demandPps < FOREVER ? source.demandPps : parameters.directRatePps;
        source.ratePps = source.IsDirect()
                             ? directPps
                             : std::min({ratePps, parameters.maxRatePps, source.demandPps});
        assert(source.ratePps >= 0);
        source.delivered = 0;
        source.sent = 0;
    }
}

// Unless that is done `anew`, only the paths whose packets have changed are gone through.
void
Controller::SumLoads(bool anew)
{
    const double periodS = m_view.parameters.periodS;
    if (anew)
    {
        std::fill(m_loadsJ.begin(), m_loadsJ.end(), 0);
        std::fill(m_orderedJ.begin(), m_orderedJ.end(), 0);
    }
    for (uint32_t id = 0; id < m_routes.size(); ++id)
    {
        const SourceView& source = m_view.sources[id / 2];
        RouteState& route = m_routes[id];
        const double packets =
            source.active == id % 2 && !route.idle ? source.ratePps * periodS : 0;
        const double before = std::exchange(route.packets, packets);
        if (const double added = anew ? packets : packets - before; added != 0)
        {
            std::vector<double>& loadsJ = source.senses ? m_orderedJ : m_loadsJ;
            for (const auto& [relay, costJ] : route.tollsJ)
            {
                loadsJ[relay] += added * costJ;
            }
        }
    }
    double busiestJ = 0;
    for (size_t relay = 0; relay < m_loadsJ.size(); ++relay)
    {
        busiestJ = std::max(busiestJ, m_loadsJ[relay] + m_orderedJ[relay]);
    }
    m_view.busiestW = busiestJ / periodS;
}

// The next decision is due when a level may have moved enough to change it.
void
Controller::SetPace(double now, double poorestIncomeW)
{
    const ControlParameters& parameters = m_view.parameters;
    const double windows = m_view.busiestW * m_view.stepS / parameters.windowJ;
    if (windows > HALVING_WINDOWS && m_halvings < parameters.greatestHaste)
    {
        ++m_halvings;
    }
    else if (windows < HALVING_WINDOWS / 4 && m_halvings > 0)
    {
        --m_halvings;
    }
    m_view.stepS = parameters.periodS / static_cast<double>(1 << m_halvings);

    m_nextDecision = now;
    if (!parameters.rests || m_halvings > 0)
    {
        return;
    }
    const double holdJ =
        std::clamp(std::min({2 * parameters.thresholdJ,
                             2 * parameters.windowJ / 3,
                             LONGEST_HOLD_SHARE * parameters.capacityJ}),
                   parameters.packetJ,
                   m_needs.forecast ? FOREVER : LONGEST_HOLD_PKT * parameters.packetJ);
    m_idlePacketsLeft = holdJ / parameters.packetJ;
    m_checkPeriods = CHECKED_PKT * parameters.packetJ / (m_view.busiestW * parameters.periodS);
    m_nextCheck = now + m_checkPeriods;
    const auto findWhenMoved = [&](double powerW) {
        return powerW > 0 ? now + holdJ / (powerW * parameters.periodS) : FOREVER;
    };
    m_nextDecision = std::min({findWhenMoved(m_view.busiestW),
                               m_law.next,
                               m_rule.next,
                               m_needs.forecast ? m_nextPlanningS / parameters.periodS : FOREVER});
    if (m_nextDecision > now + 1) // Otherwise it is due in the next period anyway.
    {
        m_nextDecision = std::min(
            {m_nextDecision, findWhenMoved(poorestIncomeW), std::floor(m_firstDeadline) + 1});
    }
}

Controller::Poorest
Controller::FindPoorest() const
{
    Poorest poorest;
    double leastJ = FOREVER;
    for (uint32_t relay : m_view.tightest)
    {
        if (const double surplusJ = m_view.surplusesJ[relay];
            surplusJ < leastJ && m_livePaths[relay] > 0)
        {
            leastJ = surplusJ;
            poorest = {surplusJ + m_view.marginJ, m_view.incomesW[relay]};
        }
    }
    return poorest;
}

} // namespace ns3::hdr
