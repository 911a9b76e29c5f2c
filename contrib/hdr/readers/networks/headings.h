// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_HEADINGS_H
#define HDR_IO_HEADINGS_H

#include "../../base/text.h"
#include "../tables/cell-number.h"

#include "ns3/hdr-table.h"

namespace ns3::hdr::io
{

/// Headings as Heading::name has them.
using Names = std::vector<std::string_view>;

inline const Names NODE_HEADINGS = Words(
    "name nodename node nodeid id mote moteid tag tagid sensor sensorid label mac uid address");

inline bool
HasHeading(const Cells& cells, const Names& names)
{
    return std::any_of(cells.begin(), cells.end(), [&](std::string_view cell) {
        return !cell.empty() && !IsDigit(cell[0]) &&
               std::count(names.begin(), names.end(), ParseHeading(cell).name) > 0;
    });
}

inline bool
HasNoNumbers(const Cells& cells)
{
    return std::none_of(cells.begin(), cells.end(), [](auto c) { return ParseCellNumber(c); });
}

} // namespace ns3::hdr::io

#endif
