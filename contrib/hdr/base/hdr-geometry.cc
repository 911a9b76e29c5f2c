// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-geometry.h"

#include "hdr-error.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <sstream>
#include <utility>

// Space is cut into cells one range wide, so that a node's neighbours lie in the 27 cells around
// it. A crowded cell implies many links, which bounds the work by the size of the answer.

namespace ns3::hdr
{
namespace
{

/// A cell's key holds its three slab numbers, each of this many bits, with x lowest.
constexpr int SLAB_BITS = 21;
static_assert(MAX_NODES + 2 < (size_t{1} << SLAB_BITS));

struct Member
{
    uint64_t cell = 0;
    NodeIndex node = 0;
    Position position;
};

/// The range, widened by the rounding error of the coordinates.
double
Reach(const std::vector<Position>& positions, double rangeM)
{
    double largest = 0;
    for (const Position& position : positions)
    {
        for (double coordinate : {position.x, position.y, position.z})
        {
            if (!(std::abs(coordinate) <= MAX_COORDINATE_M))
            {
                throw InputError("a coordinate is not a number between -1e9 m and 1e9 m");
            }
            largest = std::max(largest, std::abs(coordinate));
        }
    }
    return rangeM * (1 + 1e-9) + 4 * std::numeric_limits<double>::epsilon() * largest;
}

/// Appends the slab along one axis to each key. Slabs are numbered from 1 and only where there
/// are nodes, so an outlier costs nothing.
void
AddSlabs(std::vector<Member>& members, double Position::*axis, double reach)
{
    std::vector<std::pair<double, size_t>> order(members.size());
    for (size_t i = 0; i < members.size(); ++i)
    {
        order[i] = {members[i].position.*axis, i};
    }
    std::sort(order.begin(), order.end());
    uint64_t slab = 0;
    double start = 0;
    for (const auto& [coordinate, i] : order)
    {
        if (slab == 0 || coordinate - start > reach)
        {
            ++slab;
            start = coordinate;
        }
        members[i].cell = members[i].cell << SLAB_BITS | slab;
    }
}

std::vector<Member>
SortIntoCells(const std::vector<Position>& positions, double reach)
{
    std::vector<Member> members(positions.size());
    for (NodeIndex node = 0; node < members.size(); ++node)
    {
        members[node] = {0, node, positions[node]};
    }
    for (auto axis : {&Position::z, &Position::y, &Position::x})
    {
        AddSlabs(members, axis, reach);
    }
    std::sort(members.begin(), members.end(), [](const Member& a, const Member& b) {
        return a.cell < b.cell;
    });
    return members;
}

double
SquaredDistance(const Position& a, const Position& b)
{
    return (a.x - b.x) * (a.x - b.x) + (a.y - b.y) * (a.y - b.y) + (a.z - b.z) * (a.z - b.z);
}

/// Calls visit(a, b) once for each pair within reach, with a < b.
template <typename Visit>
void
ForEachPair(const std::vector<Member>& members, double reach, Visit visit)
{
    // A row is three cells along x. Only a node's own row and the four of higher key are
    // searched, as the others are searched from their side.
    constexpr uint64_t Y = uint64_t{1} << SLAB_BITS;
    constexpr uint64_t Z = Y << SLAB_BITS;
    for (uint64_t row : {uint64_t{0}, Y, Z - Y, Z, Z + Y})
    {
        size_t first = 0;
        for (size_t i = 0; i < members.size(); ++i)
        {
            const Member& a = members[i];
            while (first < members.size() && (first <= i || members[first].cell < a.cell + row - 1))
            {
                ++first;
            }
            for (size_t j = first; j < members.size() && members[j].cell <= a.cell + row + 1; ++j)
            {
                const Member& b = members[j];
                if (SquaredDistance(a.position, b.position) <= reach * reach)
                {
                    visit(std::min(a.node, b.node), std::max(a.node, b.node));
                }
            }
        }
    }
}

} // namespace

std::vector<Link>
LinksWithinRange(const std::vector<Position>& positions, double rangeM)
{
    if (!(rangeM > 0) || !std::isfinite(rangeM))
    {
        throw InputError("the range must be a finite distance above 0");
    }
    if (positions.size() > MAX_NODES)
    {
        throw InputError("the network has more than the limit of 1,000,000 nodes");
    }
    const double reach = Reach(positions, rangeM);
    const std::vector<Member> members = SortIntoCells(positions, reach);

    // Counting first refuses too many links before they take any memory.
    std::vector<uint32_t> next(positions.size());
    size_t count = 0;
    ForEachPair(members, reach, [&](NodeIndex a, NodeIndex) {
        ++next[a];
        if (++count > MAX_LINKS)
        {
            std::ostringstream message;
            message << "a range of " << rangeM
                    << " m makes more than the limit of 20,000,000 links; use a shorter range";
            throw InputError(message.str());
        }
    });
    uint32_t start = 0;
    for (uint32_t& slot : next)
    {
        const uint32_t degree = std::exchange(slot, start);
        start += degree;
    }
    std::vector<Link> links(count);
    ForEachPair(members, reach, [&](NodeIndex a, NodeIndex b) { links[next[a]++] = {a, b}; });
    start = 0;
    for (uint32_t end : next)
    {
        std::sort(links.begin() + start, links.begin() + end, [](const Link& p, const Link& q) {
            return p.b < q.b;
        });
        start = end;
    }
    return links;
}

} // namespace ns3::hdr
