// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-sink-estimates.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

/// A gain is the mean over about this many gaps between reports.
constexpr double MEAN_GAPS = 4;

/// A lost report is no sign of darkness, but a gain is counted on for only this many gaps.
constexpr double TRUSTED_GAPS = 3;

/// A step of gain is this many times the slack of a full store: 3 pkt, which is more than rounding
/// to whole packets moves a level. A relay has stopped gaining when a step takes this many times as
/// long as the last.
constexpr double STEP_SLACKS = 1.5;
constexpr double STEP_PATIENCE = 4;

/// In all, an 802.15.4 channel carries about the first of these, and is never congested by the
/// second.
constexpr double FIRST_TOTAL_PPS = 80;
constexpr double LEAST_TOTAL_PPS = 8;

/// The throttle judges this many packets at a time, and aims at this share of them arriving.
constexpr double THROTTLE_PACKETS = 200;
constexpr double THROTTLE_AIM = 0.92;

} // namespace

LevelEstimates::LevelEstimates(size_t relays, double capacityJ, double fullJ)
    : LevelEstimates(std::vector<double>(relays, capacityJ), capacityJ - fullJ)
{
}

LevelEstimates::LevelEstimates(const std::vector<double>& capacitiesJ, double slackJ)
    : m_slackJ(slackJ),
      m_levelsJ(capacitiesJ.size()),
      m_gainsJ(capacitiesJ.size())
{
    for (double capacityJ : capacitiesJ)
    {
        m_relays.emplace_back().capacityJ = capacityJ;
    }
}

void
LevelEstimates::NoteAll(const std::vector<double>& levelsJ,
                        const std::vector<uint32_t>& choices,
                        const std::vector<double>& gaps)
{
    for (size_t relay = 0; relay < m_relays.size(); ++relay)
    {
        Note(relay, levelsJ[relay], gaps[choices[relay]]);
    }
}

void
LevelEstimates::Charge(size_t relay, double costJ)
{
    m_relays[relay].levelJ -= costJ; // The next Update adds the gain of that time.
    m_relays[relay].withoutGainJ -= costJ;
    Publish(relay);
}

void
LevelEstimates::Update(double now, const std::vector<double>& loadsJ)
{
    const double from = std::exchange(m_time, now);
    for (size_t i = 0; i < m_relays.size(); ++i)
    {
        Relay& relay = m_relays[i];
        const double spentJ = loadsJ[i] * (now - from);
        relay.withoutGainJ -= spentJ;
        if (relay.news && !(relay.heardAt >= now))
        {
            relay.TakeNews(now, m_slackJ);
        }
        else
        {
            relay.Reckon(from, now, spentJ);
        }
        relay.news.reset();
        Publish(i);
    }
}

void
LevelEstimates::Adopt(size_t relay, const LevelEstimates& earlier, size_t itsRelay)
{
    m_time = earlier.m_time;
    m_relays[relay] = earlier.m_relays[itsRelay];
    Publish(relay);
}

void
LevelEstimates::Publish(size_t relay)
{
    m_levelsJ[relay] = std::max(m_relays[relay].levelJ, 0.0);
    m_gainsJ[relay] = m_relays[relay].gainJ;
}

inline void
LevelEstimates::Relay::Reckon(double from, double now, double spentJ)
{
    const double trusted = std::max(std::min(now, trustedUntil) - from, 0.0);
    levelJ = std::clamp(levelJ + gainJ * trusted - spentJ, 0.0, capacityJ);
}

inline void
LevelEstimates::Relay::TakeNews(double now, double slackJ)
{
    const auto [reportedJ, gap] = *news;
    if (heardAt)
    {
        const double span = now - *heardAt;
        // A report pushes out no more of the past than it covers, so that a few in quick succession
        // cannot make a gain that has to last a long gap.
        const double past =
            std::min(gainSpan - std::min(gainSpan / MEAN_GAPS, span), MEAN_GAPS * gap);
        const double meanJ = (gainJ * past + reportedJ - withoutGainJ) / (past + span);
        // What a full store has spilled is unknown, so it shows only the least that it gained.
        const bool full = reportedJ >= capacityJ - slackJ;
        gainJ = full ? std::max(gainJ, meanJ) : meanJ;
        const double gainedJ = full ? HUGE_VAL : reportedJ - withoutGainJ;
        CountSteps(now, gainedJ, STEP_SLACKS * slackJ);
        gainSpan = past + span;
    }
    levelJ = withoutGainJ = reportedJ;
    heardAt = now;
    trustedUntil = now + TRUSTED_GAPS * gap;
}

inline void
LevelEstimates::Relay::CountSteps(double now, double gainedJ, double stepJ)
{
    towardsStepJ = std::max(towardsStepJ + gainedJ, 0.0);
    if (towardsStepJ >= stepJ)
    {
        stepTook = now - std::exchange(steppedAt, now);
        towardsStepJ = 0;
    }
    gaining = now - steppedAt <= STEP_PATIENCE * stepTook;
}

PathWatch::PathWatch(double arrival, bool /* strict */)
    : m_arrival(arrival),
      m_tries(1 / std::max(arrival, 1e-6))
{
}

bool
PathWatch::IsUntried() const
{
    return m_heardAt < 0 && m_missing <= DATA_PATIENCE;
}

Throttle::Throttle(size_t sources)
    : m_leastPps(LEAST_TOTAL_PPS / static_cast<double>(std::max<size_t>(sources, 1))),
      m_ceilingPps(m_leastPps * FIRST_TOTAL_PPS / LEAST_TOTAL_PPS)
{
}

void
Throttle::OnData(double expected, double delivered, double greatestPps)
{
    m_expected += expected;
    m_delivered += delivered;
    m_greatestPps = std::max(m_greatestPps, greatestPps);
    if (m_expected < THROTTLE_PACKETS)
    {
        return;
    }
    const double excess = std::min(m_delivered / m_expected, 1.0) / THROTTLE_AIM;
    // A ceiling that no source has reached says nothing, so it starts from the greatest rate.
    const double changedPps = std::min(m_ceilingPps, m_greatestPps) * std::max(excess, 0.5);
    m_ceilingPps = std::max(changedPps, excess < 1 ? m_leastPps : m_ceilingPps);
    m_expected = m_delivered = m_greatestPps = 0;
}

} // namespace ns3::hdr
