// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LINK_ESTIMATE_H
#define HDR_LINK_ESTIMATE_H

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ns3::hdr
{

/// Ranks and estimates are whole numbers, in which one transmission is this much (RFC 6719).
constexpr uint32_t ETX_UNIT = 128;

/// The expected transmissions on one link, by the rules of Contiki-NG's link statistics. Times are
/// in seconds since the node started.
class LinkEstimate
{
  public:
    explicit LinkEstimate(double initialEtx)
        : m_etx(static_cast<uint32_t>(initialEtx * ETX_UNIT))
    {
    }

    /// `penalty` is added to the tries of a frame that was never acknowledged.
    void Add(double timeS, uint32_t tries, uint32_t penalty)
    {
        m_count = std::min(Count(timeS) + tries, MOST_COUNTED);
        m_sentS = timeS;
        const uint32_t weight = m_count >= FRESH_COUNT ? 10 : 25; // In per cent.
        m_etx = (m_etx * (100 - weight) + (tries + penalty) * ETX_UNIT * weight) / 100;
    }

    uint32_t GetEtx() const
    {
        return m_etx;
    }

    /// Of the last frame.
    double GetSentS() const
    {
        return m_sentS;
    }

    /// Whether it rests on enough tries, of which the last is less than `freshS` old.
    bool IsFresh(double timeS, double freshS) const
    {
        return timeS - m_sentS < freshS && Count(timeS) >= FRESH_COUNT;
    }

  private:
    static constexpr uint32_t FRESH_COUNT = 4;
    static constexpr uint32_t MOST_COUNTED = 16;
    static constexpr double HALVING_S = 900;

    /// The tries so far, halved at each multiple of HALVING_S.
    uint32_t Count(double timeS) const
    {
        const auto halvings =
            static_cast<int64_t>(timeS / HALVING_S) - static_cast<int64_t>(m_sentS / HALVING_S);
        return m_count >> std::min<int64_t>(halvings, 31);
    }

    uint32_t m_etx;
    uint32_t m_count = 0;
    double m_sentS = 0;
};

} // namespace ns3::hdr

#endif
