// SPDX-License-Identifier: GPL-2.0-only
#include "grid.h"

#include "cli/support/text.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace
{

/// The number of points between successive values of the axis before `firstAxis`.
size_t
CountCombinations(const std::vector<SweepAxis>& axes, size_t firstAxis)
{
    size_t count = 1;
    for (size_t axis = firstAxis; axis < axes.size(); ++axis)
    {
        count *= axes[axis].values.size();
    }
    return count;
}

} // namespace

size_t
Grid::CountPoints() const
{
    return CountCombinations(axes, 0);
}

size_t
Grid::IndexAt(size_t point, size_t axis) const
{
    return point / CountCombinations(axes, axis + 1) % axes[axis].values.size();
}

size_t
Grid::Move(size_t point, size_t axis, size_t index) const
{
    const size_t stride = CountCombinations(axes, axis + 1);
    return point - IndexAt(point, axis) * stride + index * stride;
}

std::optional<size_t>
Grid::FindAxis(const std::string& key) const
{
    const auto found = std::find_if(axes.begin(), axes.end(), [&](const SweepAxis& axis) {
        return axis.key == key;
    });
    return found == axes.end() ? std::nullopt : std::optional<size_t>(found - axes.begin());
}

std::optional<size_t>
Grid::FindComparedAxis() const
{
    const std::optional<size_t> axis = FindAxis(PROTOCOL_KEY);
    return axis && axes[*axis].values.size() > 1 ? axis : FindStrategyAxis();
}

std::vector<Override>
Grid::ListValues(size_t point, const std::vector<size_t>& axesToSkip) const
{
    std::vector<Override> values;
    for (size_t axis = 0; axis < axes.size(); ++axis)
    {
        if (std::count(axesToSkip.begin(), axesToSkip.end(), axis) == 0)
        {
            values.push_back({axes[axis].key, axes[axis].values[IndexAt(point, axis)]});
            for (const SweepAxis& companion : axes[axis].companions)
            {
                values.push_back({companion.key, companion.values.at(IndexAt(point, axis))});
            }
        }
    }
    return values;
}

std::vector<Override>
Grid::SelectRun(std::vector<Override> common, size_t run) const
{
    const std::vector<Override> values = ListValues(PointOf(run));
    common.insert(common.end(), values.begin(), values.end());
    common.push_back({"run", std::to_string(RunNumberOf(run))});
    return common;
}

std::string
Grid::DescribePoint(size_t point, const std::vector<size_t>& axesToSkip) const
{
    std::vector<std::string> parts;
    for (const auto& [key, value] : ListValues(point, axesToSkip))
    {
        parts.push_back(Printable(key + " = " + value));
    }
    return Join(parts, ", ");
}

std::string
Grid::DescribeRun(size_t run) const
{
    return DescribePoint(PointOf(run)) + (axes.empty() ? "" : ", ") + "replication " +
           std::to_string(RunNumberOf(run));
}

} // namespace ns3::hdr::cli
