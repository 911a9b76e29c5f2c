// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-doze-schedule.h"

#include "../../base/net-harvest.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

/// Periods are counted in 2^-FRACTION_BITS, which is finer than any halving.
constexpr int FRACTION_BITS = 8;

/// The time constant of the mean gain.
constexpr double MEAN_GAIN_S = 3 * 86400;

/// Light comes and goes if the gain has been below this share of its greatest.
constexpr double DARK_SHARE = 0.2;

uint64_t
MirrorBits(uint64_t bits)
{
    bits = __builtin_bswap64(bits);
    bits = (bits >> 4 & 0x0F0F0F0F0F0F0F0F) | (bits & 0x0F0F0F0F0F0F0F0F) << 4;
    bits = (bits >> 2 & 0x3333333333333333) | (bits & 0x3333333333333333) << 2;
    return (bits >> 1 & 0x5555555555555555) | (bits & 0x5555555555555555) << 1;
}

} // namespace

DozeSchedule::DozeSchedule(const DozeRules& rules)
    : m_rules(rules),
      m_periodsPerS(1 / rules.periodS)
{
}

DozeSchedule::DozeSchedule(double periodS, double wakeJ, double listenJ, double share)
    : DozeSchedule(DozeRules{periodS, wakeJ / share, listenJ})
{
}

double
DozeSchedule::GetRank(double period)
{
    constexpr double PARTS = 1 << FRACTION_BITS;
    // Signed numbers convert faster.
    const uint64_t bits = MirrorBits(static_cast<int64_t>(period * PARTS));
    return static_cast<double>(static_cast<int64_t>(bits >> 1)) * PARTS * 0x1p-63;
}

double
DozeSchedule::FindNextWaking(double period, double wakefulness)
{
    // Every multiple of 2^order has a rank that is low enough, and so have some halfway between.
    const double stride =
        static_cast<double>(int64_t{1} << std::max(GetOrderFor(wakefulness) - 1, 0));
    const double next = (std::floor(period / stride) + 1) * stride;
    return next > 0x1p55 || GetRank(next) < wakefulness ? next : next + stride;
}

void
DozeSchedule::SetHarvest(double timeS, double harvestW)
{
    m_strideAtChange = std::max(1 / GetWakefulness(timeS), 1.0);
    const double spanS = timeS - std::exchange(m_changedS, timeS);
    if (spanS > 0)
    {
        m_meanGainJ +=
            std::min(spanS / std::min(timeS, MEAN_GAIN_S), 1.0) * (m_gainJ - m_meanGainJ);
    }
    const double gainW = NetHarvestW(m_rules.efficiency, harvestW, m_rules.drainW);
    m_gainJ = std::max(gainW * m_rules.periodS, 0.0);
    m_meanGainJ = timeS > 0 ? m_meanGainJ : m_gainJ;
    m_leastGainJ = std::min(m_leastGainJ, m_gainJ);
    m_greatestGainJ = std::max(m_greatestGainJ, m_gainJ);
    const bool byClock = m_rules.clockS > 0 && m_leastGainJ < DARK_SHARE * m_greatestGainJ;
    const double budgetJ = byClock ? (m_gainJ + m_meanGainJ) / 2 : m_gainJ;
    // The factor keeps a harvest that affords every period exactly from being rounded below that.
    m_affordable = m_rules.gapJ > 0 ? budgetJ / m_rules.gapJ * (1 + 1e-12) : HUGE_VAL;
    if (byClock && m_rules.wantedGapJ > 0)
    {
        const double wanted =
            std::max(m_rules.periodS / m_rules.clockS, budgetJ / m_rules.wantedGapJ);
        m_affordable = std::min(m_affordable, wanted);
    }
    m_drowsyUntilS = timeS + 2 * (1 / m_affordable - m_strideAtChange) * m_rules.periodS;
}

bool
DozeSchedule::IsAwake(double timeS) const
{
    const double wakefulness = GetWakefulness(timeS);
    const auto parts = static_cast<double>(1 << m_rules.greatestHaste);
    // The addend keeps the first instant of a period from being rounded into the one before.
    return wakefulness >= parts ||
           GetRank(std::floor(timeS * m_periodsPerS * parts + 1e-4) / parts) < wakefulness;
}

double
DozeSchedule::GetListeningW() const
{
    return m_rules.listenJ * m_periodsPerS * std::min(m_affordable, 1.0);
}

} // namespace ns3::hdr
