// SPDX-License-Identifier: GPL-2.0-only
#include "lossy-hop.h"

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
    : m_lossExponent(ToLossExponent(CostHop(arc, {}, retries).arrival)),
      m_frameExponent(ToLossExponent(arc.forward)),
      m_ackExponent(ToLossExponent(arc.back)),
      m_retries(retries)
{
}

Crossing
LossyHop::CrossTogether(double packets, Dice& dice) const
{
    Crossing sum;
    double unheard = packets;
    double repeats = 0; // Packets that have arrived, but are not yet acknowledged.
    for (uint32_t retry = 0; retry <= m_retries && unheard + repeats > 0; ++retry)
    {
        const double arrived = dice.CountPassing(m_frameExponent, unheard);
        const double heard = arrived + dice.CountPassing(m_frameExponent, repeats);
        const double acknowledged = dice.CountPassing(m_ackExponent, heard);
        sum = sum + Crossing{unheard + repeats, heard, acknowledged, arrived};
        unheard -= arrived;
        repeats += arrived - acknowledged;
    }
    return sum;
}

} // namespace ns3::hdr
