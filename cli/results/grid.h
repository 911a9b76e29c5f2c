// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_GRID_H
#define HDR_CLI_GRID_H

#include "cli/scenario/scenario.h"

namespace ns3::hdr::cli
{

constexpr const char* STRATEGY_KEY = "paths.strategy";
constexpr const char* LAW_KEY = "hdr.law";
constexpr const char* PROTOCOL_KEY = "protocol";
constexpr size_t MOST_RUNS = 1000000;

/// What the values of a varied key are called, in sentences and in JSON.
struct ValueNames
{
    std::string noun = "setting";
    std::string plural = "settings";
};

/// The keys whose values have names of their own. Each has a flag, such as --laws.
inline const std::map<std::string, ValueNames> NAMED_AXES = {
    {STRATEGY_KEY, {"strategy", "strategies"}},
    {LAW_KEY, {"law", "laws"}},
    {PROTOCOL_KEY, {"protocol", "protocols"}}};

inline ValueNames
NameValues(const std::string& key)
{
    return NAMED_AXES.count(key) > 0 ? NAMED_AXES.at(key) : ValueNames();
}

/// The runs of a sweep. A point is a choice of one value on each axis. Points are numbered with
/// the last axis changing fastest, and runs by point and then by replication.
struct Grid
{
    std::vector<SweepAxis> axes;
    uint64_t replications = 1;
    uint64_t firstRunNumber = 1; ///< ns-3's run number for the first replication.

    size_t CountPoints() const;

    size_t CountRuns() const
    {
        return CountPoints() * replications;
    }

    size_t PointOf(size_t run) const
    {
        return run / replications;
    }

    uint64_t RunNumberOf(size_t run) const
    {
        return firstRunNumber + run % replications;
    }

    /// Which of the axis's values the point has.
    size_t IndexAt(size_t point, size_t axis) const;

    /// The point that differs from this one only in having that value on that axis.
    size_t Move(size_t point, size_t axis, size_t index) const;

    std::optional<size_t> FindAxis(const std::string& key) const;

    std::optional<size_t> FindStrategyAxis() const
    {
        return FindAxis(STRATEGY_KEY);
    }

    /// That of the protocols if there are several, and else that of the strategies.
    std::optional<size_t> FindComparedAxis() const;

    /// Every varied key with its value at the point.
    std::vector<Override> ListValues(size_t point,
                                     const std::vector<size_t>& axesToSkip = {}) const;

    /// The common overrides, followed by those that select one run.
    std::vector<Override> SelectRun(std::vector<Override> common, size_t run) const;

    /// Such as "harvest.rate = 2 pkt/s, paths.strategy = common".
    std::string DescribePoint(size_t point, const std::vector<size_t>& axesToSkip = {}) const;

    std::string DescribeRun(size_t run) const;
};

} // namespace ns3::hdr::cli

#endif
