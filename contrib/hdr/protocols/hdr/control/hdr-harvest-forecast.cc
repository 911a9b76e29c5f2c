// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-harvest-forecast.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

namespace
{

// These are fitted, together with ForecastConstants.

/// The weight of a new day in an hour's running mean. The first ten days count alike.
constexpr double DAY_WEIGHT = 0.1;

/// The same for its error, which is remembered for longer, lest a calm week end all caution.
constexpr double ERROR_WEIGHT = 0.03;

/// Clearness forgets an hour with this time constant, in hours.
constexpr double CLEARNESS_HOURS = 4;

/// Calls `take` with each hour's number and the part of it between two times.
template <typename Take>
void
SplitByHour(double fromS, double untilS, Take take)
{
    constexpr double HOUR_S = HarvestForecast::HOUR_S;
    for (auto hour = static_cast<uint64_t>(fromS / HOUR_S); fromS < untilS; ++hour)
    {
        const double hourEndS = static_cast<double>(hour + 1) * HOUR_S;
        take(hour, std::min(hourEndS, untilS) - fromS, hourEndS <= untilS);
        fromS = hourEndS;
    }
}

} // namespace

void
HarvestForecast::Record(double timeS, double harvestedJ)
{
    if (m_timeS && timeS <= *m_timeS)
    {
        return;
    }
    const double fromS = m_timeS.value_or(timeS);
    const double gainedJ = std::max(harvestedJ - m_harvestedJ, 0.0);
    m_timeS = timeS;
    m_harvestedJ = harvestedJ;

    const auto add = [this](double energyJ, double spanS) {
        m_openJ += energyJ;
        m_openS += spanS;
        m_meanW = m_hasHour ? m_meanW : m_openJ / m_openS;
    };
    if (fromS < timeS &&
        static_cast<int64_t>(fromS / HOUR_S) == static_cast<int64_t>(timeS / HOUR_S))
    {
        add(gainedJ, timeS - fromS);
        return;
    }
    // The energy between two readings is shared out as it usually falls, so that a long silence
    // does not flatten the pattern. Each hour also weighs 1% of the mean, in case all were dark.
    const HarvestForecast before = *this;
    const double addedW = m_meanW > 0 ? m_meanW / 100 : 1;
    const auto weigh = [&](uint64_t hour, double spanS) {
        return (before.GetUsualW(hour) + addedW) * spanS;
    };
    double total = 0;
    SplitByHour(fromS, timeS, [&](uint64_t hour, double spanS, bool) {
        total += weigh(hour, spanS);
    });
    SplitByHour(fromS, timeS, [&](uint64_t hour, double spanS, bool ends) {
        add(gainedJ * weigh(hour, spanS) / total, spanS);
        if (ends)
        {
            CloseHour(hour);
        }
    });
}

void
HarvestForecast::CloseHour(uint64_t hour)
{
    const double harvestW = m_openJ / m_openS;
    const double expectedW = GetUsualW(hour);
    const double kept = std::exp(-1 / CLEARNESS_HOURS);
    m_recentJ = kept * m_recentJ + m_openJ;
    m_expectedJ = kept * m_expectedJ + expectedW * m_openS;
    m_openJ = m_openS = 0;

    // The first day's errors are those of having no pattern, so the second day's replace them.
    Hour& closed = m_hours[hour % m_hours.size()];
    const double errorWeight = std::max(ERROR_WEIGHT, 1.0 / std::max(closed.days, 1U));
    closed.errorW += errorWeight * (std::abs(harvestW - expectedW) - closed.errorW);
    closed.usualW += std::max(DAY_WEIGHT, 1.0 / ++closed.days) * (harvestW - closed.usualW);
    closed.longW += (harvestW - closed.longW) / closed.days;

    double seen = 0;
    m_meanW = m_longMeanW = m_errorW = 0;
    for (const Hour& each : m_hours)
    {
        seen += each.days > 0 ? 1 : 0;
        m_meanW += each.usualW;
        m_longMeanW += each.longW;
        m_errorW += each.errorW;
    }
    m_meanW /= seen;
    m_longMeanW /= seen;
    m_errorW /= seen;
    m_hasHour = true;
}

double
HarvestForecast::GetClearness(double neutralHours) const
{
    const double neutralJ = neutralHours * HOUR_S * m_meanW;
    const auto hour = static_cast<uint64_t>(m_timeS.value_or(0) / HOUR_S);
    const double expectedJ = m_expectedJ + GetUsualW(hour) * m_openS + neutralJ;
    return expectedJ > 0 ? (m_recentJ + m_openJ + neutralJ) / expectedJ : 1;
}

} // namespace ns3::hdr
