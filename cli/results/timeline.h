// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_TIMELINE_H
#define HDR_CLI_TIMELINE_H

#include <array>
#include <cstdint>
#include <string>
#include <vector>

namespace ns3::hdr::cli
{

// What the report of a run plots against time. Its size does not depend on the run's duration.

/// The time in seconds, and a quantity's mean, least and greatest value around that time.
using Reading = std::array<double, 4>;

/// A source over some stretch of the run.
struct LevelHistory
{
    /// The level in joules of each path's critical node. The second is empty if the paths are one.
    std::array<std::vector<Reading>, 2> levels;
    /// The time and the new path, 0 or 1, of every switch; or none if they are too many to draw.
    std::vector<std::pair<double, int>> switches;
};

struct SourceTimeline
{
    std::string name;
    uint64_t switchCount = 0; ///< With those in the warm-up.
    std::vector<Reading> throughputPps;
    LevelHistory whole;
    LevelHistory
        closeUp; ///< A few regular switches after the warm-up, if the samples can show them.
};

struct Timeline
{
    double durationS = 0;
    double warmupS = 0;
    std::vector<Reading> throughputPps;  ///< Of all the sources that are not direct.
    std::vector<SourceTimeline> sources; ///< The first few of those.
    /// For a run of half a day or more: their throughput in each hour, and the lowest and the mean
    /// level of the relays on the first paths. A reading stands for an hour, or for whole days.
    /// Without paths, a run of any length has the levels, which are those of all relays.
    std::vector<Reading> hourlyPps{};
    std::vector<Reading> lowestJ{};
    std::vector<Reading> meanJ{};
};

} // namespace ns3::hdr::cli

#endif
