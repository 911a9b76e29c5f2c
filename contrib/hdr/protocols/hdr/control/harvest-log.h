// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_HARVEST_LOG_H
#define HDR_HARVEST_LOG_H

#include "ns3/hdr-network.h"

#include <cmath>
#include <deque>
#include <optional>

namespace ns3::hdr
{

/// What the sink has learned of each relay's light, from readings of all that it has harvested.
///
/// In steady light an estimate is the mean since that relay's light last changed. Once the light of
/// the whole network has been seen to come and go, it is the mean of the last day, so that the
/// hour of the day does not show in it.
class HarvestLog
{
  public:
    static constexpr double DAY_S = 86400;

    explicit HarvestLog(size_t nodeCount);

    /// Means over time. See BudgetMeter for the second.
    struct Means
    {
        double harvestW = 0;
        double spendableW = 0;
    };

    /// Takes a relay's running totals.
    void Record(NodeIndex relay, double timeS, double harvestedJ, double spendableJ);

    /// Ends a round of readings. A relay that gave none since `startS` has been silent.
    void EndSurvey(double startS, double timeS);

    /// Nothing for a relay that has never answered, or is taken for dead.
    std::optional<Means> GetMeans(NodeIndex relay) const;

    /// Whether it gave a reading in the last round.
    bool HasAnswered(NodeIndex relay) const
    {
        return !m_histories[relay].silent;
    }

    /// What a well-lit relay harvested between the last two surveys.
    double GetRecentW() const
    {
        return m_recentW;
    }

    /// The same over all the readings that are kept.
    double GetUsualW() const
    {
        return m_usualW;
    }

    bool IsCyclic() const
    {
        return m_cyclic;
    }

    /// The light is so far below its usual level that silence is more likely sleep than death.
    bool IsNight() const
    {
        return m_night;
    }

  private:
    struct Reading
    {
        double timeS = 0;
        double harvestedJ = 0;
        double spendableJ = 0;
    };

    struct History
    {
        std::deque<Reading> readings{Reading()};
        bool silent = true;
        bool sleeps = false; ///< It has come back from a silence.
    };

    static double GetMeanW(const Reading& from, const Reading& until);
    void Forget(std::deque<Reading>& readings) const;

    std::vector<History> m_histories; ///< By NodeIndex.
    double m_timeS = 0;
    double m_recentW = 0;
    double m_usualW = 0;
    double m_dimmestW = HUGE_VAL;
    double m_brightestW = 0;
    bool m_cyclic = false;
    bool m_night = false;
};

} // namespace ns3::hdr

#endif
