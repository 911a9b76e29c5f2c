// SPDX-License-Identifier: GPL-2.0-only
#include "harvest-log.h"

#include <algorithm>

namespace ns3::hdr
{

namespace
{

/// A relay's light has changed when two intervals in a row differ from its mean by this factor.
constexpr double CHANGE = 1.5;

/// The network's light comes and goes when it has ranged over this factor.
constexpr double CYCLE = 3;

/// Readings before the last three are kept this far apart, and at least this many are kept.
constexpr double SPACING_S = 900;
constexpr size_t LEAST_READINGS = 8;

double
GetUpperQuartile(std::vector<double> values)
{
    const auto place = values.begin() + static_cast<std::ptrdiff_t>(values.size() * 3 / 4);
    std::nth_element(values.begin(), place, values.end());
    return values.empty() ? 0 : *place;
}

} // namespace

HarvestLog::HarvestLog(size_t nodeCount)
    : m_histories(nodeCount)
{
}

void
HarvestLog::Record(NodeIndex relay, double timeS, double harvestedJ, double spendableJ)
{
    History& history = m_histories[relay];
    if (timeS > history.readings.back().timeS)
    {
        history.sleeps |= history.silent && history.readings.size() > 1;
        history.readings.push_back({timeS, harvestedJ, spendableJ});
    }
}

void
HarvestLog::EndSurvey(double startS, double timeS)
{
    m_timeS = timeS;
    std::vector<double> recentW;
    std::vector<double> usualW;
    for (History& history : m_histories)
    {
        const std::deque<Reading>& readings = history.readings;
        history.silent = readings.size() < 2 || readings.back().timeS < startS;
        if (!history.silent)
        {
            recentW.push_back(GetMeanW(readings.end()[-2], readings.back()));
        }
        if (readings.size() > 1)
        {
            usualW.push_back(GetMeanW(readings.front(), readings.back()));
        }
    }
    m_recentW = GetUpperQuartile(recentW);
    if (!recentW.empty())
    {
        m_dimmestW = std::min(m_dimmestW, m_recentW);
        m_brightestW = std::max(m_brightestW, m_recentW);
    }
    m_cyclic = m_brightestW > CYCLE * m_dimmestW;
    m_usualW = GetUpperQuartile(usualW);
    m_night = CYCLE * m_recentW <= m_usualW;
    for (History& history : m_histories)
    {
        Forget(history.readings);
    }
}

void
HarvestLog::Forget(std::deque<Reading>& readings) const
{
    if (readings.size() < 4)
    {
        return;
    }
    const auto third = readings.end() - 3;
    const double usualW = GetMeanW(readings.front(), *third);
    const auto [leastW, mostW] =
        std::minmax({GetMeanW(third[0], third[1]), GetMeanW(third[1], third[2])});
    if (!m_cyclic && (leastW > CHANGE * usualW || CHANGE * mostW < usualW))
    {
        // The light may have changed within the first of the two intervals.
        readings.erase(readings.begin(), third + 1);
        return;
    }
    if (readings.size() > 4 && third[-1].timeS - third[-2].timeS < SPACING_S)
    {
        readings.erase(third - 1);
    }
    while (readings.size() > LEAST_READINGS && readings[1].timeS < m_timeS - DAY_S)
    {
        readings.pop_front();
    }
}

std::optional<HarvestLog::Means>
HarvestLog::GetMeans(NodeIndex relay) const
{
    const auto& [readings, silent, sleeps] = m_histories[relay];
    const Reading& last = readings.back();
    if (readings.size() < 2 || (silent && !(m_cyclic && sleeps && m_timeS - last.timeS < DAY_S)))
    {
        return std::nullopt;
    }
    // Whole days, as far as the readings go back.
    const double days = std::floor((last.timeS - readings.front().timeS) / DAY_S);
    const double fromS = days < 1 ? readings.front().timeS : last.timeS - days * DAY_S;
    const auto after =
        std::partition_point(readings.begin() + 1,
                             readings.end() - 1,
                             [fromS](const Reading& reading) { return reading.timeS < fromS; });
    const double share = (after->timeS - fromS) / (after->timeS - after[-1].timeS);
    const auto getMeanW = [&](double Reading::*totalJ) {
        const double fromJ = (*after).*totalJ - share * ((*after).*totalJ - after[-1].*totalJ);
        return (last.*totalJ - fromJ) / (last.timeS - fromS);
    };
    return Means{getMeanW(&Reading::harvestedJ), getMeanW(&Reading::spendableJ)};
}

double
HarvestLog::GetMeanW(const Reading& from, const Reading& until)
{
    return (until.harvestedJ - from.harvestedJ) / (until.timeS - from.timeS);
}

} // namespace ns3::hdr
