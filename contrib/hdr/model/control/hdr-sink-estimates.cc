// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-sink-estimates.h"

#include "../../base/simd.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

/// In all, an 802.15.4 channel carries about the first of these, and is never congested by the
/// second.
constexpr double FIRST_TOTAL_PPS = 80;
constexpr double LEAST_TOTAL_PPS = 8;

/// The throttle judges this many packets at a time, and aims at this share of them arriving.
constexpr double THROTTLE_PACKETS = 200;
constexpr double THROTTLE_AIM = 0.92;

} // namespace

LevelEstimates::LevelEstimates(size_t relays, double capacityJ, double fullJ)
    : m_capacityJ(capacityJ),
      m_fullJ(fullJ),
      m_levelsJ(relays),
      m_ungainedJ(relays),
      m_gainsJ(relays),
      m_weights(relays),
      m_heardAt(relays, -1),
      m_trustedUntil(relays),
      m_notedJ(relays),
      m_gaps(relays)
{
}

// Every case is worked out for every relay and one is picked, so that the loop has no branch.
HDR_SIMD_FUNCTION void
LevelEstimates::Update(double now, const std::vector<double>& loadsJ)
{
    const double from = std::exchange(m_time, now);
    const double capacityJ = m_capacityJ;
    const double fullJ = m_fullJ;
    HDR_SIMD()
    for (size_t i = 0; i < loadsJ.size(); ++i)
    {
        const double gainJ = m_gainsJ[i];
        const double spentJ = loadsJ[i] * (now - from);
        const double ungainedJ = m_ungainedJ[i] - spentJ;
        const double trustedUntil = m_trustedUntil[i];
        const double credited = Greatest(Least(now, trustedUntil) - from, 0);
        const double reckonedJ =
            Least(Greatest(m_levelsJ[i] + gainJ * credited - spentJ, 0), capacityJ);

        const double gap = m_gaps[i];
        const double notedJ = m_notedJ[i];
        const double heardAt = m_heardAt[i];
        const double span = now - heardAt;
        const double weight = m_weights[i];
        // A few reports in quick succession must not make a gain that has to last a long gap.
        const double past = Least(Greatest(0.75 * weight, weight - span), 4 * gap);
        const double meanJ = (gainJ * past + (notedJ - ungainedJ)) / (past + span);
        // What a full store has spilled is unknown, so it shows only the least that it gained.
        const double learntJ = Greatest(meanJ, notedJ >= fullJ ? gainJ : meanJ);

        const double news = Least(gap, span); // Above 0 for a report that counts.
        const bool learns = Least(news, heardAt + 1) > 0;
        m_gainsJ[i] = learns ? learntJ : gainJ;
        m_weights[i] = learns ? past + span : weight;
        m_levelsJ[i] = news > 0 ? notedJ : reckonedJ;
        m_ungainedJ[i] = news > 0 ? notedJ : ungainedJ;
        m_heardAt[i] = news > 0 ? now : heardAt;
        // A lost report is no sign of darkness, but an old gain is not trusted for ever.
        m_trustedUntil[i] = news > 0 ? now + 3 * gap : trustedUntil;
        m_gaps[i] = 0;
    }
}

PathWatch::PathWatch(double arrival)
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
