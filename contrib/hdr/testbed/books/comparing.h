// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_COMPARING_H
#define HDR_COMPARING_H

#include "hdr-result.h"

#include "ns3/hdr-ceilings.h"

#include <numeric>

// A result against a ceiling.

namespace ns3::hdr
{

inline double
Sum(const std::vector<double>& values)
{
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// The geometric mean of the rates over the ceiling's, among the sources that it serves.
inline std::optional<double>
GetMeanShare(const std::vector<double>& ratesPps, const Ceiling& ceiling)
{
    double logs = 0;
    double count = 0;
    for (size_t i = 0; i < ratesPps.size(); ++i)
    {
        if (ceiling.ratesPps[i] > 0)
        {
            logs += std::log(ratesPps[i] / ceiling.ratesPps[i]);
            ++count;
        }
    }
    return count > 0 ? std::optional(std::exp(logs / count)) : std::nullopt;
}

using SourceFigure = std::optional<double> SourceResult::*;

/// Gives each source its rate under the ceiling and its share of that. Returns the mean share.
inline std::optional<double>
CompareWith(const Ceiling& ceiling, RunResult& result, SourceFigure rate, SourceFigure share)
{
    std::vector<double> ratesPps;
    for (SourceResult& source : result.sources)
    {
        const double ceilingPps = ceiling.ratesPps[ratesPps.size()];
        source.*rate = source.direct ? std::nullopt : std::optional(ceilingPps);
        source.*share =
            ceilingPps > 0 ? std::optional(source.throughputPps / ceilingPps) : std::nullopt;
        ratesPps.push_back(source.throughputPps);
    }
    return GetMeanShare(ratesPps, ceiling);
}

} // namespace ns3::hdr

#endif
