// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SINK_ESTIMATES_H
#define HDR_SINK_ESTIMATES_H

#include <algorithm>
#include <cstddef>
#include <cstdint>

// What the sink infers from the packets that reach it. Times are in periods.

namespace ns3::hdr
{

/// One relay's level and income between its reports.
///
/// The level is carried forward by dead reckoning: less what the sources have been told to send,
/// and plus the gain that the last few reports showed.
class LevelEstimate
{
  public:
    /// Moves on from the time `from` to `now`, in which the paths' tolls have cost it `spentJ`.
    void Advance(double from, double now, double spentJ, double capacityJ)
    {
        const double credited = std::max(std::min(now, m_trustedUntil) - from, 0.0);
        m_levelJ = std::clamp(m_levelJ + m_gainJ * credited - spentJ, 0.0, capacityJ);
        m_spentJ += spentJ;
    }

    /// The next report should take `gap`. Of several reports at one time, the first counts.
    void Correct(double now, double levelJ, bool full, double gap)
    {
        // A lost report is no sign of darkness, but an old gain is not trusted for ever.
        m_trustedUntil = std::max(now > m_heardAt ? now : m_trustedUntil, now + 3 * gap);
        if (now <= m_heardAt)
        {
            return;
        }
        if (m_heardAt >= 0)
        {
            const double span = now - m_heardAt;
            const double gainedJ = levelJ - m_reportedJ + m_spentJ;
            // A few reports in quick succession must not make a gain that has to last a long gap.
            const double past = std::min(std::max(0.75 * m_weight, m_weight - span), 4 * gap);
            m_weight = past + span;
            // What a full store has spilled is unknown, so it shows only the least that it gained.
            const double gainJ = (m_gainJ * past + gainedJ) / m_weight;
            m_gainJ = full ? std::max(gainJ, m_gainJ) : gainJ;
        }
        m_levelJ = m_reportedJ = levelJ;
        m_spentJ = 0;
        m_heardAt = now;
    }

    double GetLevelJ() const
    {
        return m_levelJ;
    }

    /// In one period.
    double GetGainJ() const
    {
        return m_gainJ;
    }

  private:
    double m_levelJ = 0;
    double m_reportedJ = 0;
    double m_spentJ = 0; ///< Since that report.
    double m_gainJ = 0;
    double m_weight = 0; ///< The span of time that m_gainJ is the mean of.
    double m_heardAt = -1;
    double m_trustedUntil = 0;
};

/// Whether one path still works. It is silent when neither reports nor data have come, although
/// several of one or the other should have.
class PathWatch
{
  public:
    /// `arrival` is the chance that its links let a packet through.
    explicit PathWatch(double arrival = 1);

    /// Its relays wake at least every `stride` periods. Returns the time that the next should take.
    double OnReport(double now, double stride);

    void OnData(double now, double sent, uint64_t delivered);

    /// No report has come, and no data has gone missing.
    bool IsUntried() const;

    /// It is silent after that time, unless something arrives.
    double GetDeadline() const
    {
        return m_deadline;
    }

  private:
    double m_arrival;
    double m_tries; ///< The mean number of reports sent for each that arrives.
    double m_stride = 1;
    double m_heardAt = -1;
    double m_deadline = -1;
    double m_missing = 0; ///< The packets that should have come since anything did.
};

/// The greatest rate for each source at which a shared channel loses little to congestion.
class Throttle
{
  public:
    /// For that many sources.
    explicit Throttle(size_t sources);

    /// `expected` would have arrived without congestion, while no source exceeded `greatestPps`.
    void OnData(double expected, double delivered, double greatestPps);

    double GetCeilingPps() const
    {
        return m_ceilingPps;
    }

  private:
    double m_leastPps;
    double m_ceilingPps;
    double m_expected = 0;
    double m_delivered = 0;
    double m_greatestPps = 0;
};

} // namespace ns3::hdr

#endif
