// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-budget-meters.h"

#include <algorithm>
#include <utility>

namespace ns3::hdr
{

void
BudgetMeter::Add(double spanS, double netW, bool failed, bool on, double capacityJ)
{
    const double gainJ = std::max(netW, 0.0) * spanS;
    const double lossJ = std::max(-netW, 0.0) * spanS;
    if (failed)
    {
        bankedJ = std::min(bankedJ + gainJ, capacityJ);
    }
    else if (spanS > 0)
    {
        spendableJ += std::exchange(bankedJ, 0) + gainJ;
    }
    squaresW2S += netW * netW * spanS;
    darkJ += lossJ;
    darkPaidJ += on ? lossJ : 0;
}

FirmMeter::FirmMeter(double timeS, double capacityJ)
    : m_startS(timeS),
      m_capacityJ(capacityJ),
      m_hull{{timeS, 0}}
{
}

void
FirmMeter::AdvanceTo(double timeS, double netW)
{
    const Corner last = m_hull.back();
    if (timeS <= last.timeS)
    {
        return;
    }
    const Corner now{timeS, last.totalJ + netW * (timeS - last.timeS)};
    const auto slopeW = [](const Corner& from, const Corner& to) {
        return (to.totalJ - from.totalJ) / (to.timeS - from.timeS);
    };
    // A store that is full at a corner, and empty now, has supplied the slope to this point.
    const Corner emptied{timeS, now.totalJ + m_capacityJ};
    m_leastW = std::min(m_leastW, slopeW(m_hull[0], emptied));
    while (m_hull.size() > 1 && slopeW(m_hull[0], m_hull[1]) >= m_leastW)
    {
        m_hull.erase(m_hull.begin());
        m_leastW = std::min(m_leastW, slopeW(m_hull[0], emptied));
    }
    while (m_hull.size() > 1 &&
           slopeW(m_hull.end()[-2], m_hull.back()) <= slopeW(m_hull.back(), now))
    {
        m_hull.pop_back();
    }
    m_hull.push_back(now);
}

double
FirmMeter::GetFirmW() const
{
    const Corner& now = m_hull.back();
    return now.timeS > m_startS ? std::min(m_leastW, now.totalJ / (now.timeS - m_startS)) : 0;
}

} // namespace ns3::hdr
