// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_GEOMETRY_H
#define HDR_GEOMETRY_H

#include "ns3/hdr-network.h"

namespace ns3::hdr
{

constexpr size_t MAX_NODES = 1'000'000;
constexpr size_t MAX_LINKS = 20'000'000;
constexpr double MAX_COORDINATE_M = 1e9;

/// The pairs at most rangeM apart, with a < b, in increasing order. A distance that passes the
/// range only by rounding (a part in 10^9) counts as within it. Takes O(n log n + links).
/// Throws InputError if the range is not positive, or if one of the limits above is passed.
std::vector<Link> LinksWithinRange(const std::vector<Position>& positions, double rangeM);

} // namespace ns3::hdr

#endif
