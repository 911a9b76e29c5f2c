// SPDX-License-Identifier: GPL-2.0-only
#include "lossy-hop.h"

#include <algorithm>

namespace ns3::hdr
{

FrameCosts
FitToRetries(FrameCosts costs, uint32_t retries)
{
    if (retries == 0)
    {
        costs.ackTransmitJ = costs.ackReceiveJ = 0;
    }
    return costs;
}

LossyHop::LossyHop(const Arc& arc, uint32_t retries)
    : m_hazard(hdr::GetHazard(CostHop(arc, {}, retries).arrival)),
      m_retries(retries),
      m_forward(arc.forward),
      m_back(retries > 0 ? arc.back : 1)
{
}

Crossing
LossyHop::CrossAlone(Dice& dice) const
{
    Crossing crossing;
    while (crossing.tries <= m_retries && crossing.acknowledged == 0)
    {
        ++crossing.tries;
        if (m_forward >= 1 || dice.Roll() < m_forward)
        {
            ++crossing.heard;
            crossing.arrived = 1;
            crossing.acknowledged = m_back >= 1 || dice.Roll() < m_back ? 1 : 0;
        }
    }
    return crossing;
}

double
LossyHop::DrawBatch(double packets, Dice& dice)
{
    constexpr double LEAST_ARRIVAL = 1e-12;
    const double arrival = std::exp(-m_hazard);
    if (!HasRetries() || arrival < LEAST_ARRIVAL)
    {
        return packets * arrival;
    }
    int64_t tries = 0;
    int64_t heard = 0;
    int64_t acknowledged = 0;
    int64_t arrived = 0;
    while (arrived == 0)
    {
        int64_t unheard = std::llround(std::max(packets, 1 / arrival));
        int64_t repeats = 0; // They have arrived, but the sender does not know.
        for (uint32_t attempt = 0; attempt <= m_retries && unheard + repeats > 0; ++attempt)
        {
            const int64_t fresh = dice.DrawBinomial(m_forward, unheard);
            const int64_t nowHeard = fresh + dice.DrawBinomial(m_forward, repeats);
            const int64_t nowAcknowledged = dice.DrawBinomial(m_back, nowHeard);
            tries += fresh * (attempt + 1) + repeats;
            heard += nowHeard;
            acknowledged += nowAcknowledged;
            arrived += fresh;
            unheard -= fresh;
            repeats += fresh - nowAcknowledged;
        }
    }
    const auto each = [arrived](int64_t count) {
        return static_cast<double>(count) / static_cast<double>(arrived);
    };
    m_arrival = {each(tries), each(heard), each(acknowledged), 1};
    return packets * arrival;
}

} // namespace ns3::hdr
