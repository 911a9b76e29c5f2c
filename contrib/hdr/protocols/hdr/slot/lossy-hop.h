// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LOSSY_HOP_H
#define HDR_LOSSY_HOP_H

#include "dice.h"

#include "ns3/hdr-link-model.h"

#include <cmath>

namespace ns3::hdr
{

/// What happened to some packets on one hop.
struct Crossing
{
    double tries = 0;
    double heard = 0;        ///< Tries that reached the receiver, repeats included.
    double acknowledged = 0; ///< Acknowledgements that reached the sender.
    double arrived = 0;      ///< Packets.

    Crossing operator+(const Crossing& other) const
    {
        return {tries + other.tries,
                heard + other.heard,
                acknowledged + other.acknowledged,
                arrived + other.arrived};
    }

    Crossing operator*(double times) const
    {
        return {tries * times, heard * times, acknowledged * times, arrived * times};
    }

    double GetSenderJ(const FrameCosts& costs) const
    {
        return tries * costs.transmitJ + acknowledged * costs.ackReceiveJ;
    }

    double GetReceiverJ(const FrameCosts& costs) const
    {
        return heard * costs.receiveJ + heard * costs.ackTransmitJ;
    }
};

/// The costs for a Crossing: without retries, no acknowledgement is sent.
FrameCosts FitToRetries(FrameCosts costs, uint32_t retries);

/// Draws what happens to packets on one direction of a link. The means are those of CostHop.
///
/// The packets are drawn together, try by try, in a time that follows their losses.
class LossyHop
{
  public:
    LossyHop(const Arc& arc, uint32_t retries);

    /// Whether the packets that arrive differ in their tries. If not, each is LOSSLESS.
    bool HasRetries() const
    {
        return m_retries > 0 && m_frameExponent + m_ackExponent > 0;
    }

    /// For a packet with all its retries.
    double GetLossExponent() const
    {
        return m_lossExponent;
    }

    uint32_t GetRetries() const
    {
        return m_retries;
    }

    /// Whether one try gets through.
    bool DrawFrame(Dice& dice) const
    {
        return dice.Passes(m_frameExponent);
    }

    bool DrawAcknowledgement(Dice& dice) const
    {
        return dice.Passes(m_ackExponent);
    }

    Crossing Cross(double packets, Dice& dice) const
    {
        if (HasRetries())
        {
            return CrossTogether(packets, dice);
        }
        const double arrived = dice.CountPassing(m_lossExponent, packets);
        return {arrived + (packets - arrived) * Miss().tries, arrived, arrived, arrived};
    }

    /// As Cross, without the tries of the packets that are lost.
    Crossing DrawArrivals(double packets, Dice& dice) const
    {
        const Crossing all = Cross(packets, dice);
        return all + Miss() * (all.arrived - packets);
    }

    /// One packet of which no try is heard.
    Crossing Miss() const
    {
        return {m_retries + 1.0, 0, 0, 0};
    }

    static constexpr Crossing LOSSLESS = {1, 1, 1, 1};

  private:
    Crossing CrossTogether(double packets, Dice& dice) const;

    double m_lossExponent;
    double m_frameExponent;
    double m_ackExponent;
    uint32_t m_retries;
};

/// Draws each packet that is lost for good, but the retries of those that arrive for a batch of
/// packets at once. Each arrival then counts as the mean one of its batch.
class RetryBatch
{
  public:
    /// If the present batch is used up, the next is drawn for `size` packets.
    Crossing Cross(LossyHop& hop, double packets, double size, Dice& dice)
    {
        if (m_left <= 0)
        {
            const Crossing arrivals = hop.DrawArrivals(std::floor(size), dice);
            m_left = arrivals.arrived;
            m_mean = m_left > 0 ? arrivals * (1 / m_left) : m_mean;
            m_mean.arrived = 1; // Without rounding.
        }
        const double arrived = dice.CountPassing(hop.GetLossExponent(), packets);
        m_left -= arrived;
        Crossing crossing = m_mean * arrived;
        crossing.tries += (packets - arrived) * hop.Miss().tries;
        return crossing;
    }

  private:
    Crossing m_mean = LossyHop::LOSSLESS;
    double m_left = 0;
};

} // namespace ns3::hdr

#endif
