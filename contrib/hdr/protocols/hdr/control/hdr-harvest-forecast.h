// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_HARVEST_FORECAST_H
#define HDR_HARVEST_FORECAST_H

#include <array>
#include <cstdint>
#include <optional>

namespace ns3::hdr
{

/// One relay's daily pattern of light, learned from readings of all that it has harvested.
///
/// Hours are counted from time 0. Harvests are those offered, before any loss or spill.
class HarvestForecast
{
  public:
    static constexpr double HOUR_S = 3600;

    /// Takes a reading of the running total. One that is not later than the last is ignored.
    void Record(double timeS, double harvestedJ);

    /// The running mean of that hour of the day. Until it has been seen, the mean of the others.
    double GetUsualW(uint64_t hour) const
    {
        const Hour& seen = m_hours[hour % m_hours.size()];
        return seen.days > 0 ? seen.usualW : m_meanW;
    }

    /// Over the hours of the day. It is 0 until there are two readings.
    double GetMeanW() const
    {
        return m_meanW;
    }

    /// The same if all the days so far count alike.
    double GetLongMeanW() const
    {
        return m_hasHour ? m_longMeanW : m_meanW;
    }

    /// How far an hour strays from the usual on average, over the mean. It is 0 in steady light,
    /// and about 0.3 in the weather of a temperate climate.
    double GetError() const
    {
        return m_meanW > 0 ? m_errorW / m_meanW : 0;
    }

    /// The light of the last few hours over what is usual for them: below 1 on a dull day. Both
    /// also count `neutralHours` of mean light, so that the first light of dawn has little weight.
    double GetClearness(double neutralHours = 0.1) const;

  private:
    struct Hour
    {
        double usualW = 0;
        double longW = 0;
        double errorW = 0;
        uint32_t days = 0; ///< How often it has been seen.
    };

    void CloseHour(uint64_t hour);

    std::array<Hour, 24> m_hours{};
    std::optional<double> m_timeS; ///< Of the last reading.
    double m_harvestedJ = 0;
    double m_openJ = 0; ///< What the readings have shown of the present hour,
    double m_openS = 0; ///< and over how long.
    double m_meanW = 0;
    double m_longMeanW = 0;
    double m_errorW = 0;
    double m_recentJ = 0;   ///< A sum over the past hours that fades with their age.
    double m_expectedJ = 0; ///< The same sum of what was usual.
    bool m_hasHour = false;
};

} // namespace ns3::hdr

#endif
