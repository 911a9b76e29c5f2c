// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_CROSSINGS_H
#define HDR_PLANNER_CROSSINGS_H

#include "graph.h"

namespace ns3::hdr::planner
{

/// A relay whose capacity a linear program must mind.
struct Crossing
{
    Vertex relay;
    std::vector<size_t> routes; ///< Each as 2 * source + path, in increasing order.
};

/// The relays that the sources could overload at `scale` times their rates, and all gates. A relay
/// is left out if all its routes also cross a neighbour that has no more capacity.
std::vector<Crossing> FindCrossings(const Graph& graph,
                                    const Routing& routing,
                                    const Rates& rates,
                                    double scale);

} // namespace ns3::hdr::planner

#endif
