// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PACER_H
#define HDR_PACER_H

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ns3::hdr
{

/// A source's readings, which fall due evenly from time 0.
struct Readings
{
    double ratePps = 0; ///< 0 for a source that sends all that it may.
    double phase = 0;   ///< The part of a gap that passes before the first.

    /// Until that time.
    double Count(double timeS) const
    {
        return std::ceil(timeS * ratePps - phase);
    }
};

/// Spaces a source's packets: the rate earns credit, and each packet spends one unit of it.
///
/// Sources at one fixed rate would reach a shared relay in the same order for ever, and the first
/// would get most of a scarce harvest. So a pacer that `shifts` holds its packets back by a part of
/// a gap, and takes another part after each few of them.
///
/// A source with readings sends only when one falls due. Each earns the share of a credit that the
/// rate allows, and one that finds too little credit is missed.
class Pacer
{
  public:
    /// Sources start out of step.
    explicit Pacer(size_t source = 0, bool shifts = false)
        : m_credit(std::fmod(0.6180339887498949 * static_cast<double>(source), 1)),
          m_key(shifts ? source + 1 : 0)
    {
    }

    explicit Pacer(const Readings& readings)
        : Pacer()
    {
        m_readings = readings;
    }

    void SetRate(double timeS, double ratePps)
    {
        if (HasReadings())
        {
            PassReadings(std::min(m_readings.Count(timeS), FindNextSent()));
        }
        else
        {
            m_credit += m_ratePps * (timeS - m_timeS);
        }
        m_timeS = timeS;
        m_ratePps = ratePps;
    }

    /// When the next packet may go. It can be in the past, or infinite.
    double GetDueS() const
    {
        if (HasReadings())
        {
            return (FindNextSent() + m_readings.phase) / m_readings.ratePps;
        }
        const double needed = 1 + GetLag(m_taken + 1);
        return m_credit >= needed ? m_timeS : m_timeS + (needed - m_credit) / m_ratePps;
    }

    /// Sends one packet that is due. Credit that went unused until now is forfeited.
    /// The next one comes early by `jitter` of the usual gap, unless it is a reading.
    void TakeOne(double timeS, double jitter)
    {
        if (HasReadings())
        {
            TakeReadings(FindNextSent() + 1);
            m_passed = std::max(m_passed, m_readings.Count(timeS));
            return;
        }
        m_credit = jitter + GetLag(++m_taken);
        m_timeS = timeS;
    }

    /// Sends every packet that is due until then, and returns their number.
    uint64_t TakeAll(double untilS)
    {
        if (HasReadings())
        {
            return TakeReadings(m_readings.Count(untilS));
        }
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
    /// The part of a gap by which the packet with that number is held back.
    double GetLag(int64_t packet) const
    {
        return m_key == 0 ? 0 : GetShift(packet);
    }

    bool HasReadings() const
    {
        return m_readings.ratePps > 0;
    }

    double GetShift(int64_t packet) const;
    double FindNextSent() const;
    void PassReadings(double count);
    uint64_t TakeReadings(double count);

    double m_ratePps = 0;
    double m_credit;
    uint64_t m_key; ///< 0 unless it shifts.
    double m_timeS = 0;
    int64_t m_taken = 0;
    Readings m_readings;
    double m_passed = 0; ///< The readings that have been sent or missed.
};

} // namespace ns3::hdr

#endif
