// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LOSSY_HOP_H
#define HDR_LOSSY_HOP_H

#include "dice.h"

#include "ns3/hdr-link-model.h"

#include <array>

namespace ns3::hdr
{

/// What happened to some packets on one hop. The counts are whole.
struct Crossing
{
    double tries = 0;
    double heard = 0;        ///< Tries that reached the receiver, repeats included.
    double acknowledged = 0; ///< Acknowledgements that reached the sender.
    double arrived = 0;      ///< Packets.

    /// Every first try gets there, and is acknowledged if that is asked for.
    static Crossing MakeFlawless(double packets)
    {
        return {packets, packets, packets, packets};
    }

    /// Each is for the frames alone, and then for their acknowledgements.
    std::array<double, 2> GetSenderJ(const FrameCosts& costs) const
    {
        return {tries * costs.transmitJ, acknowledged * costs.ackReceiveJ};
    }

    std::array<double, 2> GetReceiverJ(const FrameCosts& costs) const
    {
        return {heard * costs.receiveJ, heard * costs.ackTransmitJ};
    }
};

/// The costs for a Crossing: without retries, no acknowledgement is sent.
inline FrameCosts
FitToRetries(FrameCosts costs, uint32_t retries)
{
    if (retries == 0)
    {
        costs.ackTransmitJ = costs.ackReceiveJ = 0;
    }
    return costs;
}

/// One direction of a link, by draws whose means are those of CostHop.
class LossyHop
{
  public:
    LossyHop(const Arc& arc, uint32_t retries)
        : m_forward(hdr::GetHazard(arc.forward)),
          m_back(retries > 0 ? hdr::GetHazard(arc.back) : 0),
          m_retries(retries)
    {
    }

    /// That of a packet's first try, with its acknowledgement.
    double GetHazard() const
    {
        return m_forward + m_back;
    }

    Crossing Cross(double packets, Dice& dice) const
    {
        Crossing flawed;
        double flawless = 0;
        for (; !dice.Covers(GetHazard() * packets); --packets)
        {
            const double skipped = dice.Skip(GetHazard(), packets - 1);
            flawless += skipped;
            packets -= skipped;
            CrossOne(flawed, dice);
        }
        flawless += packets;
        return {flawless + flawed.tries,
                flawless + flawed.heard,
                flawless + flawed.acknowledged,
                flawless + flawed.arrived};
    }

    Crossing CrossOne(Dice& dice) const
    {
        Crossing crossing;
        CrossOne(crossing, dice);
        return crossing;
    }

    /// One packet for a receiver that does not listen.
    Crossing Miss() const
    {
        return {m_retries + 1.0, 0, 0, 0};
    }

  private:
    void CrossOne(Crossing& sum, Dice& dice) const
    {
        const double heardBefore = sum.heard;
        for (uint32_t retry = 0; retry <= m_retries; ++retry)
        {
            ++sum.tries;
            if (dice.Spares(m_forward))
            {
                ++sum.heard;
                if (dice.Spares(m_back))
                {
                    ++sum.acknowledged;
                    break;
                }
            }
        }
        sum.arrived += std::min(sum.heard - heardBefore, 1.0);
    }

    double m_forward; ///< Hazards.
    double m_back;
    uint32_t m_retries;
};

} // namespace ns3::hdr

#endif
