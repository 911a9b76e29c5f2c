// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SINK_ESTIMATES_H
#define HDR_SINK_ESTIMATES_H

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <cstdint>
#include <optional>
#include <vector>

// What the sink infers from the packets that reach it. Times are in periods.

namespace ns3::hdr
{

/// The relays' levels and incomes between their reports.
///
/// A level is carried forward by dead reckoning: less what the sources have been told to send, and
/// plus the gain that the last few reports showed.
class LevelEstimates
{
  public:
    /// A level of `fullJ` or more may hide some of the gain.
    LevelEstimates(size_t relays, double capacityJ, double fullJ);

    /// For stores of different sizes. A level within `slackJ` of a capacity counts as full.
    LevelEstimates(const std::vector<double>& capacitiesJ, double slackJ);

    /// A reported level, for the time of the next Update. The next report should take `gap`, or 0
    /// if this is none. Of several reports at one time, the first counts.
    void Note(size_t relay, double levelJ, double gap)
    {
        if (Relay& noted = m_relays[relay]; !noted.news && gap > 0)
        {
            noted.news = {levelJ, gap};
        }
    }

    /// A Note for every relay, whose gap is the one of `gaps` that `choices` names.
    void NoteAll(const std::vector<double>& levelsJ,
                 const std::vector<uint32_t>& choices,
                 const std::vector<double>& gaps);

    /// For tolls that are not in the loads.
    void Charge(size_t relay, double costJ);

    /// Moves on to `now`, while the paths' tolls have cost each relay its load in every period.
    void Update(double now, const std::vector<double>& loadsJ);

    /// Takes over what other estimates know of one relay, and their time.
    void Adopt(size_t relay, const LevelEstimates& earlier, size_t itsRelay);

    /// Whether it has ever reported.
    bool HasHeard(size_t relay) const
    {
        return m_relays[relay].heardAt.has_value();
    }

    /// False once it has gained next to nothing for several times as long as that took before.
    /// Its mean gain would take far longer to show that the light has gone.
    bool IsGaining(size_t relay) const
    {
        return m_relays[relay].gaining;
    }

    /// The gain that its level has been credited with since its last report.
    double GetGainedJ(size_t relay) const
    {
        return m_relays[relay].levelJ - m_relays[relay].withoutGainJ;
    }

    /// Without effect: it is always 0.
    double GetDrainedJ(size_t /* relay */) const
    {
        return 0;
    }

    const std::vector<double>& GetLevelsJ() const
    {
        return m_levelsJ;
    }

    /// In one period.
    const std::vector<double>& GetGainsJ() const
    {
        return m_gainsJ;
    }

  private:
    struct News
    {
        double levelJ = 0;
        double gap = 0;
    };

    struct Relay
    {
        double capacityJ = 0;
        double levelJ = 0;
        double gainJ = 0;
        double gainSpan = 0;           ///< The time that the gain is the mean of.
        double trustedUntil = 0;       ///< The gain is not counted on after that.
        std::optional<double> heardAt; ///< The time of its last report.
        double withoutGainJ = 0;       ///< The level in that report, less the tolls since.
        std::optional<News> news;      ///< A report that Update has yet to take.
        double steppedAt = 0;          ///< When it had last gained a step of a few packets,
        double stepTook = HUGE_VAL;    ///< how long that had taken,
        double towardsStepJ = 0;       ///< and what it has gained since.
        bool gaining = true;

        void Reckon(double from, double now, double spentJ);
        void TakeNews(double now, double slackJ);
        void CountSteps(double now, double gainedJ, double stepJ);
    };

    void Publish(size_t relay);

    double m_slackJ;
    double m_time = 0;
    std::vector<Relay> m_relays;
    std::vector<double> m_levelsJ; ///< Copies of the relays' members, for the getters.
    std::vector<double> m_gainsJ;
};

/// Whether one path still works. It is silent when neither reports nor data have come, although
/// several of one or the other should have.
class PathWatch
{
  public:
    /// `arrival` is the chance that its links let a packet through. `strict` is without effect.
    explicit PathWatch(double arrival = 1, bool strict = false);

    /// Its relays wake at least every `stride` periods. Returns the time that the next should take.
    double OnReport(double now, double stride)
    {
        if (now > m_heardAt && m_heardAt >= 0)
        {
            // An outage is not a lossy link, so one long gap counts for no more than the patience.
            const double tries =
                std::min(std::max((now - m_heardAt) / m_stride, 1.0), REPORT_PATIENCE * m_tries);
            m_tries += RELIABILITY_GAIN * (tries - m_tries);
        }
        m_heardAt = now;
        m_stride = stride;
        m_missing = 0;
        m_deadline = now + REPORT_PATIENCE * stride * m_tries;
        return stride * m_tries;
    }

    void OnData(double now, double sent, uint64_t delivered)
    {
        // Less a third of the variance, so that the links' luck does not add up over time.
        const double expected = sent * m_arrival * (1 - (1 - m_arrival) / 3);
        const double shortfall = expected - static_cast<double>(delivered);
        // A relay that keeps running out lets a few packets through, so each makes up for only one.
        // But a path that has just delivered is not given up for that one shortfall.
        m_missing += delivered == 0 ? shortfall : std::min(shortfall, 0.75 * DATA_PATIENCE);
        m_missing = delivered > 0 && m_deadline < 0 ? 0 : std::max(m_missing, 0.0);
        if (m_missing > DATA_PATIENCE)
        {
            m_deadline = -1;
        }
        else if (delivered > 0 && m_heardAt >= 0)
        {
            m_deadline = now + REPORT_PATIENCE * m_stride * m_tries;
        }
    }

    /// The time that the next report should take.
    double GetGap() const
    {
        return m_stride * m_tries;
    }

    /// No report has come, and no data has gone missing.
    bool IsUntried() const;

    /// It is silent after that time, unless something arrives.
    double GetDeadline() const
    {
        return m_deadline;
    }

  private:
    /// A path is silent once this many of its reports, or of its data packets, should have arrived.
    static constexpr double REPORT_PATIENCE = 5;
    static constexpr double DATA_PATIENCE = 16;

    /// The weight of the latest gap between reports in their mean.
    static constexpr double RELIABILITY_GAIN = 0.125;

    double m_arrival;
    double m_tries; ///< The mean number of reports sent for each that arrives.
    double m_stride = 1;
    double m_heardAt = -1;
    double m_deadline = -1;
    double m_missing = 0; ///< The packets that should have come, and are not made up for.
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
