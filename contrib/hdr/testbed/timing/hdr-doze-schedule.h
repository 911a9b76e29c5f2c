// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_DOZE_SCHEDULE_H
#define HDR_DOZE_SCHEDULE_H

#include <algorithm>
#include <cmath>
#include <cstdint>

namespace ns3::hdr
{

/// What decides how often a relay wakes.
struct DozeRules
{
    double periodS = 1;
    double gapJ = 0;       ///< It wakes at most once for each such amount that it gains.
    double listenJ = 0;    ///< Paid for each waking period as a steady draw, not frame by frame.
    double efficiency = 1; ///< It gains this share of its harvest,
    double drainW = 0;     ///< less this.
    uint8_t greatestHaste = 0; ///< See ControlParameters.
    /// If this is above 0, a relay that has seen its light come and go wakes at least that often,
    /// in the dark too, as far as gapJ allows for the mean of its present gain and that of the last
    /// days.
    double clockS = 0;
    double wantedGapJ = 0; ///< It then wakes more often only for each such amount of that mean.
};

/// When a relay wakes for control traffic.
///
/// Each period has a rank between 0 and 1: its number's binary digits, mirrored behind the point.
/// A relay that can afford a share f of the periods wakes in those whose rank is below f. They are
/// evenly spread for any f, and all the relays of a path are awake whenever its dimmest is. The
/// fractions of a period that halving it adds have ranks above 1.
///
/// A relay wakes more often as soon as the light returns, but dozes off gradually, so that the sink
/// can tell it from one that has gone silent.
class DozeSchedule
{
  public:
    /// Always awake, and listening costs nothing.
    DozeSchedule() = default;

    explicit DozeSchedule(const DozeRules& rules);

    /// `wakeJ` is what one waking period costs; the relay gives it at most `share` of its harvest.
    DozeSchedule(double periodS, double wakeJ, double listenJ, double share);

    /// From the next SetHarvest on. The period must stay the same.
    void SetGapJ(double gapJ)
    {
        m_rules.gapJ = gapJ;
    }

    double GetPeriodS() const
    {
        return m_rules.periodS;
    }

    /// Of the period that starts at a time, which is counted in periods.
    static double GetRank(double period);

    /// The first whole period after that time whose rank is below `wakefulness`.
    static double FindNextWaking(double period, double wakefulness);

    /// Call it at each change, in order of time.
    void SetHarvest(double timeS, double harvestW);

    /// The relay wakes in the periods of a lower rank. It falls or stays until the harvest changes.
    double GetWakefulness(double timeS) const
    {
        // The time between wakings may grow by one period for every two that pass.
        return IsDrowsy(timeS)
                   ? 1 / (m_strideAtChange + std::max(timeS - m_changedS, 0.0) * m_periodsPerS / 2)
                   : m_affordable;
    }

    /// Whether its wakefulness is still falling.
    bool IsDrowsy(double timeS) const
    {
        return !(timeS >= m_drowsyUntilS);
    }

    /// The relay wakes at least in the periods whose number is a multiple of 2^order.
    uint8_t GetOrder(double timeS) const
    {
        return GetOrderFor(GetWakefulness(timeS));
    }

    static uint8_t GetOrderFor(double wakefulness)
    {
        return wakefulness >= 1 ? 0 : std::min(-std::ilogb(wakefulness), 62);
    }

    bool IsAwake(double timeS) const;

    /// The steady draw at the present harvest.
    double GetListeningW() const;

  private:
    DozeRules m_rules;
    double m_periodsPerS = 1;
    double m_affordable = HUGE_VAL;
    double m_gainJ = 0;             ///< In a period, at the present harvest,
    double m_meanGainJ = 0;         ///< and over the last few days.
    double m_leastGainJ = HUGE_VAL; ///< So far.
    double m_greatestGainJ = 0;
    double m_changedS = 0;
    double m_strideAtChange = 1;
    double m_drowsyUntilS = 0;
};

} // namespace ns3::hdr

#endif
