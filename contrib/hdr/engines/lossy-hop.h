// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LOSSY_HOP_H
#define HDR_LOSSY_HOP_H

#include "dice.h"

#include "ns3/hdr-link-model.h"
#include "ns3/hdr-rate-law.h"

#include <array>
#include <cmath>
#include <optional>

namespace ns3::hdr
{

/// What happened to some packets on one hop.
struct Crossing
{
    double tries = 0;
    double heard = 0;        ///< Tries that reached the receiver, repeats included.
    double acknowledged = 0; ///< Acknowledgements that reached the sender.
    double arrived = 0;      ///< Packets.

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
FrameCosts FitToRetries(FrameCosts costs, uint32_t retries);

/// One direction of a link, by draws whose means are those of CostHop.
///
/// In bulk, each packet that is lost for good is drawn as it happens. The retries of those that
/// arrive are drawn for a whole batch of packets at once, and shared evenly among them.
class LossyHop
{
  public:
    LossyHop(const Arc& arc, uint32_t retries);

    /// Try by try, and with no use of the batch.
    Crossing CrossAlone(Dice& dice) const;

    /// One packet for a receiver that does not listen. A lost one is no different.
    Crossing Miss() const
    {
        return {m_retries + 1.0, 0, 0, 0};
    }

    /// Whether batches differ at all.
    bool HasRetries() const
    {
        return m_retries > 0 && m_forward * m_back < 1;
    }

    /// For about that many packets that are offered. Returns how many of them should arrive.
    double DrawBatch(double packets, Dice& dice);

    /// What one packet that arrives takes in the present batch.
    const Crossing& GetArrival() const
    {
        return m_arrival;
    }

    /// That of losing a packet for good.
    double GetHazard() const
    {
        return m_hazard;
    }

    Crossing Cross(double packets, Dice& dice) const
    {
        const double arrived = dice.Pass(m_hazard, packets);
        return {arrived * m_arrival.tries + (packets - arrived) * Miss().tries,
                arrived * m_arrival.heard,
                arrived * m_arrival.acknowledged,
                arrived};
    }

  private:
    double m_hazard;
    Crossing m_arrival = {1, 1, 1, 1};
    uint32_t m_retries;
    double m_forward; ///< The chances of one frame.
    double m_back;
};

/// Says when the next batch of retries is due, and how large it is.
///
/// Chance moves the cost of n packets by less than the root of n, so sharing it evenly shifts no
/// level by much of a window. Batches start small, so that a short run varies as much as it should.
class Batches
{
  public:
    /// None is ever due.
    Batches() = default;

    explicit Batches(const ControlParameters& control)
        : m_greatest(std::pow(control.windowJ / control.packetJ, 2)),
          m_end(0)
    {
    }

    /// Counts those packets. If they need a new batch, returns its size.
    std::optional<double> Take(double packets)
    {
        m_taken += packets;
        if (m_taken <= m_end)
        {
            return std::nullopt;
        }
        const double size = std::max(std::floor(std::min(m_taken / 4, m_greatest)), packets);
        m_end = m_taken - packets + size;
        return size;
    }

  private:
    double m_greatest = 0;
    double m_end = HUGE_VAL;
    double m_taken = 0;
};

} // namespace ns3::hdr

#endif
