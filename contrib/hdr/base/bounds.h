// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_BOUNDS_H
#define HDR_IO_BOUNDS_H

#include "ns3/hdr-network.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::io
{

/// The least box that holds some positions.
struct Bounds
{
    Position low;
    Position high;

    double DiagonalM() const
    {
        return std::hypot(high.x - low.x, high.y - low.y, high.z - low.z);
    }
};

/// There must be a position.
inline Bounds
MeasureBounds(const std::vector<Position>& positions)
{
    Position low = positions.at(0);
    Position high = low;
    for (const Position& at : positions)
    {
        low = {std::min(low.x, at.x), std::min(low.y, at.y), std::min(low.z, at.z)};
        high = {std::max(high.x, at.x), std::max(high.y, at.y), std::max(high.z, at.z)};
    }
    return {low, high};
}

} // namespace ns3::hdr::io

#endif
