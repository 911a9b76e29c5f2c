// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LOSSY_HOP_H
#define HDR_LOSSY_HOP_H

#include "dice.h"

#include "ns3/hdr-link-model.h"

#include <cmath>
#include <map>
#include <memory>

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
/// Without retries, it draws only the losses. With them, one random byte decides all the tries of a
/// packet. An outcome of chance p has floor(256 p) of the byte's values. The few values that are
/// left call for a second draw, among the remainders of the chances. Outcomes are drawn ahead and
/// kept as running sums, so a few packets cost one subtraction. Many packets are drawn together,
/// try by try, in a time that hardly grows with their number.
class LossyHop
{
  public:
    LossyHop(const Arc& arc, uint32_t retries);

    /// Whether the packets that arrive differ in their tries. If not, each is LOSSLESS.
    bool HasRetries() const
    {
        return !m_outcomes.empty();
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

    Crossing Cross(double packets, Dice& dice)
    {
        if (HasRetries())
        {
            return packets > MANY_PACKETS ? CrossTogether(packets, dice)
                                          : TakeDrawn(static_cast<int>(packets), dice);
        }
        const double arrived = dice.CountPassing(m_lossExponent, packets);
        return {arrived + (packets - arrived) * Miss().tries, arrived, arrived, arrived};
    }

    /// As Cross, without the tries of the packets that are lost.
    Crossing DrawArrivals(double packets, Dice& dice)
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
    static constexpr int MANY_PACKETS = 256;

    /// An outcome's counts in one number, so that one addition adds them all. Each has room for the
    /// sum of MANY_PACKETS.
    static uint64_t Pack(const Crossing& outcome)
    {
        const auto put = [](double count, int shift) {
            return static_cast<uint64_t>(count) << shift;
        };
        return put(outcome.tries, 0) | put(outcome.heard, 20) | put(outcome.acknowledged, 40) |
               put(outcome.arrived, 52);
    }

    static Crossing Unpack(uint64_t counts)
    {
        const auto get = [counts](int shift, int bits) {
            return 1.0 * static_cast<int>(counts >> shift & ((1 << bits) - 1));
        };
        return {get(0, 20), get(20, 20), get(40, 12), get(52, 12)};
    }

    Crossing TakeDrawn(int packets, Dice& dice)
    {
        if (m_used + packets > MANY_PACKETS)
        {
            DrawAhead(dice);
        }
        m_used += packets;
        return Unpack(m_sums[m_used] - m_sums[m_used - packets]);
    }

    Crossing CrossTogether(double packets, Dice& dice) const;
    void DrawAhead(Dice& dice);
    uint64_t DrawRemainder(Dice& dice);

    double m_lossExponent;
    double m_frameExponent;
    double m_ackExponent;
    uint32_t m_retries;
    std::vector<uint64_t> m_outcomes;  ///< Packed.
    std::vector<uint64_t> m_byByte;    ///< The outcome for each byte, packed.
    std::vector<double> m_remainders;  ///< Their running sums, by outcome.
    std::unique_ptr<LossyHop> m_later; ///< For the tries beyond those of the outcomes.
    std::vector<uint64_t> m_sums;  ///< Running sums of the outcomes that are drawn ahead, packed.
    int m_used = MANY_PACKETS + 1; ///< Of those outcomes. At first there are none.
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

/// The hops of a network. Links that are alike share one.
class LossyLinks
{
  public:
    /// `links` must outlive it.
    explicit LossyLinks(const LinkModel& links)
        : m_links(links)
    {
    }

    /// The reference is valid for as long as this is. A sensing tag has a perfect hop to itself.
    LossyHop& Get(NodeIndex from, NodeIndex to)
    {
        const Arc arc = from == to ? Arc() : m_links.GetArc(from, to);
        return m_hops.try_emplace({arc.forward, arc.back}, arc, m_links.GetRules().retries)
            .first->second;
    }

  private:
    const LinkModel& m_links;
    std::map<std::pair<double, double>, LossyHop> m_hops;
};

} // namespace ns3::hdr

#endif
