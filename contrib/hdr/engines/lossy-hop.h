// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LOSSY_HOP_H
#define HDR_LOSSY_HOP_H

#include "ns3/hdr-link-model.h"
#include "ns3/random-variable-stream.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace ns3::hdr
{

/// The slot engine's random numbers: seeded from one ns-3 stream, and several times as fast.
class Dice
{
  public:
    explicit Dice(int64_t stream)
    {
        const auto seeds = CreateObject<UniformRandomVariable>();
        seeds->SetStream(stream);
        const uint64_t high = seeds->GetInteger(0, INT32_MAX);
        m_engine.seed(high << 32 | seeds->GetInteger(0, INT32_MAX));
    }

    /// Above 0 and at most 1.
    double Roll()
    {
        return static_cast<double>((m_engine() >> 11) + 1) * 0x1p-53;
    }

  private:
    std::mt19937_64 m_engine;
};

/// Frames that each get through with one chance. It draws the gaps between the losses, so its work
/// follows their number and not that of the frames.
class LossProcess
{
  public:
    LossProcess(double chance, Dice& dice)
        : m_dice(&dice),
          m_perLog(chance < 1 ? 1 / std::log(chance) : 0),
          m_gap(chance < 1 ? DrawGap() : INT64_MAX)
    {
    }

    /// How many of that many frames get through.
    int64_t Pass(int64_t frames)
    {
        int64_t passed = frames;
        for (; m_gap < frames; --passed)
        {
            frames -= m_gap + 1;
            m_gap = DrawGap();
        }
        m_gap -= frames;
        return passed;
    }

  private:
    int64_t DrawGap()
    {
        return static_cast<int64_t>(std::min(std::log(m_dice->Roll()) * m_perLog, 1e18));
    }

    Dice* m_dice;
    double m_perLog;
    int64_t m_gap; ///< The frames that get through before the next is lost.
};

/// What happened to some packets on one hop.
struct Crossing
{
    int64_t tries = 0;
    int64_t heard = 0;        ///< Tries that reached the receiver, repeats included.
    int64_t acknowledged = 0; ///< Acknowledgements that reached the sender.
    int64_t arrived = 0;      ///< Packets.

    /// Each is for the frames alone, and then for their acknowledgements.
    std::array<double, 2> GetSenderJ(const FrameCosts& costs) const
    {
        return {static_cast<double>(tries) * costs.transmitJ,
                static_cast<double>(acknowledged) * costs.ackReceiveJ};
    }

    std::array<double, 2> GetReceiverJ(const FrameCosts& costs, uint32_t retries) const
    {
        const auto frames = static_cast<double>(heard);
        return {frames * costs.receiveJ, retries > 0 ? frames * costs.ackTransmitJ : 0};
    }
};

/// One direction of a link, by draws whose means are those of CostHop.
class LossyHop
{
  public:
    LossyHop(const Arc& arc, uint32_t retries, Dice& dice)
        : m_forward(arc.forward, dice),
          m_back(arc.back, dice),
          m_retries(retries)
    {
    }

    Crossing Cross(int64_t packets)
    {
        if (m_retries == 0)
        {
            const int64_t heard = m_forward.Pass(packets);
            return {packets, heard, 0, heard};
        }
        Crossing crossing;
        int64_t repeats = 0; // They have arrived, but the sender does not know.
        for (uint32_t attempt = 0; attempt <= m_retries && packets + repeats > 0; ++attempt)
        {
            const int64_t fresh = m_forward.Pass(packets);
            const int64_t heard = fresh + m_forward.Pass(repeats);
            const int64_t acknowledged = m_back.Pass(heard);
            crossing.tries += packets + repeats;
            crossing.heard += heard;
            crossing.acknowledged += acknowledged;
            crossing.arrived += fresh;
            packets -= fresh;
            repeats += fresh - acknowledged;
        }
        return crossing;
    }

    /// One packet for a receiver that does not listen.
    Crossing Miss() const
    {
        return {m_retries + int64_t{1}, 0, 0, 0};
    }

  private:
    LossProcess m_forward;
    LossProcess m_back;
    uint32_t m_retries;
};

} // namespace ns3::hdr

#endif
