// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PACER_H
#define HDR_PACER_H

#include <cmath>
#include <cstdint>

namespace ns3::hdr
{

/// Spaces a source's packets: the rate earns credit, and each packet spends one unit of it.
///
/// Sources at one constant rate would reach a shared relay in the same order for ever, and the
/// first would get most of a scarce harvest. So while its rate stands, one of several sources holds
/// its packets back by a part of a gap, and takes another part after each 64 of them.
class Pacer
{
  public:
    /// Sources start out of step.
    explicit Pacer(size_t source = 0, size_t sources = 1)
        : m_credit(std::fmod(0.6180339887498949 * static_cast<double>(source), 1)),
          m_turn(sources > 1 ? std::sqrt(static_cast<double>(4 * source + 2)) : 0)
    {
    }

    void SetRate(double timeS, double ratePps)
    {
        m_credit += m_ratePps * (timeS - m_timeS);
        m_timeS = timeS;
        m_taken = ratePps == m_ratePps ? m_taken : 0;
        m_ratePps = ratePps;
    }

    /// When the next packet may go. It can be in the past, or infinite.
    double GetDueS() const
    {
        const double needed = 1 + GetLag(m_taken + 1);
        return m_credit >= needed ? m_timeS : m_timeS + (needed - m_credit) / m_ratePps;
    }

    /// Sends one packet that is due. Credit that went unused until now is forfeited.
    /// The next one comes early by `jitter` of the usual gap.
    void TakeOne(double timeS, double jitter)
    {
        m_credit = jitter + GetLag(++m_taken);
        m_timeS = timeS;
    }

    /// Sends every packet that is due until then, and returns their number.
    uint64_t TakeAll(double untilS)
    {
        SetRate(untilS, m_ratePps);
        auto count = static_cast<int64_t>(m_credit);
        if (count > 0 && m_credit < static_cast<double>(count) + GetLag(m_taken + count))
        {
            --count;
        }
        m_credit -= static_cast<double>(count);
        m_taken += count;
        return count;
    }

    double GetRatePps() const
    {
        return m_ratePps;
    }

  private:
    /// The part of a gap by which the packet with that number at this rate is held back.
    double GetLag(int64_t packet) const
    {
        const int64_t turns = packet / 64;
        return turns > 0 ? std::fmod(static_cast<double>(turns) * m_turn, 1) : 0;
    }

    double m_ratePps = 0;
    double m_credit;
    double m_turn; ///< Irrational, and different for each source, so that the lags never repeat.
    double m_timeS = 0;
    int64_t m_taken = 0; ///< Since the rate last changed.
};

} // namespace ns3::hdr

#endif
