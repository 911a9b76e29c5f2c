// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-doze-schedule.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

/// In the dark. No run has 2^62 periods.
constexpr uint8_t NEVER = 62;

} // namespace

DozeSchedule::DozeSchedule(double periodS, double wakeJ, double listenJ, double share)
    : m_periodsPerS(1 / periodS),
      m_brightW(wakeJ / (share * periodS)),
      m_listenJ(listenJ)
{
}

void
DozeSchedule::SetHarvest(double timeS, double harvestW)
{
    uint8_t order = 0;
    if (harvestW < m_brightW)
    {
        // The addend keeps a harvest that affords a stride exactly from being rounded to the next.
        order = static_cast<uint8_t>(
            std::min<double>(std::ceil(std::log2(m_brightW / harvestW) - 1e-9), NEVER));
    }
    m_strideAtChange = std::min(std::ldexp(1, m_neededOrder), GetLongestStride(timeS));
    m_changedS = timeS;
    m_neededOrder = order;
}

double
DozeSchedule::GetListeningW() const
{
    return m_neededOrder == NEVER ? 0 : std::ldexp(m_listenJ * m_periodsPerS, -m_neededOrder);
}

} // namespace ns3::hdr
