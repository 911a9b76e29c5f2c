// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_EXTREMES_H
#define HDR_CLI_EXTREMES_H

#include "grid.h"
#include "summary.h"

namespace ns3::hdr::cli
{

/// The lowest and the highest of some points' estimates.
struct Extremes
{
    using Entry = std::pair<size_t, Estimate>;

    void Add(size_t point, const std::optional<Estimate>& estimate)
    {
        if (estimate && (!low || estimate->mean < low->second.mean))
        {
            low = {point, *estimate};
        }
        if (estimate && (!high || estimate->mean > high->second.mean))
        {
            high = {point, *estimate};
        }
    }

    /// Such as "runs from 1 (at a = 1) to 5 (at a = 9)."
    std::string Describe(const Grid& grid,
                         const std::vector<size_t>& axesToSkip,
                         const std::function<std::string(const Estimate&)>& describe) const
    {
        if (low->first == high->first)
        {
            return "is " + describe(low->second) + ".";
        }
        const auto place = [&](const Entry& entry) {
            return describe(entry.second) + " (at " + grid.DescribePoint(entry.first, axesToSkip) +
                   ")";
        };
        return "runs from " + place(*low) + " to " + place(*high) + ".";
    }

    std::optional<Entry> low;
    std::optional<Entry> high;
};

} // namespace ns3::hdr::cli

#endif
