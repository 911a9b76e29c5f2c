// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PACER_H
#define HDR_PACER_H

#include <cmath>
#include <cstdint>

namespace ns3::hdr
{

/// Spaces a source's packets: the rate earns credit, and each packet spends one unit of it.
class Pacer
{
  public:
    /// Sources start out of step, so that at equal rates none is always first at a shared relay.
    explicit Pacer(size_t source = 0)
        : m_credit(std::fmod(0.6180339887498949 * static_cast<double>(source), 1))
    {
    }

    void SetRate(double timeS, double ratePps)
    {
        m_credit += m_ratePps * (timeS - m_timeS);
        m_timeS = timeS;
        m_ratePps = ratePps;
    }

    /// When the next packet may go. It can be in the past, or infinite.
    double GetDueS() const
    {
        return m_credit >= 1 ? m_timeS : m_timeS + (1 - m_credit) / m_ratePps;
    }

    /// Sends one packet that is due. Credit that went unused until now is forfeited.
    /// The next one comes early by `jitter` of the usual gap.
    void TakeOne(double timeS, double jitter)
    {
        m_credit = jitter;
        m_timeS = timeS;
    }

    /// Sends every packet that is due until then, and returns their number.
    uint64_t TakeAll(double untilS)
    {
        SetRate(untilS, m_ratePps);
        const auto count = static_cast<int64_t>(m_credit);
        m_credit -= static_cast<double>(count);
        return count;
    }

    double GetRatePps() const
    {
        return m_ratePps;
    }

  private:
    double m_ratePps = 0;
    double m_credit;
    double m_timeS = 0;
};

} // namespace ns3::hdr

#endif
