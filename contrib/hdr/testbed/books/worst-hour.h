// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_WORST_HOUR_H
#define HDR_WORST_HOUR_H

#include <algorithm>
#include <cmath>
#include <optional>
#include <vector>

namespace ns3::hdr
{

/// Finds the whole hour with the fewest deliveries, and the geometric mean of the hours, in memory
/// that does not grow with their number.
class WorstHour
{
  public:
    struct Hour
    {
        double packets = 0;
        double lowestJ = 0; ///< The lowest level above 0 that the protocol knew of at its end.
    };

    /// Hours are counted from then.
    explicit WorstHour(double startS = HUGE_VAL)
        : m_endS(startS + HOUR_S)
    {
    }

    /// Packets that arrived evenly between two times. Call it in order of time.
    void Add(double fromS, double untilS, double packets, const std::vector<double>& levelsJ)
    {
        while (untilS >= m_endS)
        {
            const double inHour =
                untilS > fromS ? packets * (m_endS - fromS) / (untilS - fromS) : 0;
            Close(m_packets + inHour, levelsJ);
            packets -= inHour;
            fromS = std::max(fromS, m_endS);
            m_endS += HOUR_S;
        }
        m_packets += packets;
    }

    /// Nothing until an hour has passed.
    const std::optional<Hour>& Get() const
    {
        return m_worst;
    }

    /// Of the hours' packets, with at least one in each. An hour must have passed.
    double GetGeometricMean() const
    {
        return std::exp(m_sumOfLogs / m_hours);
    }

    static constexpr double HOUR_S = 3600;

  private:
    void Close(double packets, const std::vector<double>& levelsJ)
    {
        m_packets = 0;
        m_sumOfLogs += std::log(std::max(packets, 1.0));
        ++m_hours;
        if (m_worst && packets >= m_worst->packets)
        {
            return;
        }
        double lowestJ = HUGE_VAL;
        for (double levelJ : levelsJ)
        {
            lowestJ = levelJ > 0 ? std::min(lowestJ, levelJ) : lowestJ;
        }
        m_worst = {std::max(packets, 0.0), lowestJ < HUGE_VAL ? lowestJ : 0};
    }

    double m_endS;
    double m_packets = 0;
    double m_hours = 0;
    double m_sumOfLogs = 0;
    std::optional<Hour> m_worst;
};

} // namespace ns3::hdr

#endif
