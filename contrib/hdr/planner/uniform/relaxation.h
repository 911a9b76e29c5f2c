// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_RELAXATION_H
#define HDR_PLANNER_RELAXATION_H

#include "flow-network.h"

// If a source may use any number of paths, its fair rate follows from maximum flows. All of this
// file takes each relay's capacity as 1, and each source's as its number of paths.

namespace ns3::hdr::planner
{

/// Sources that have the same max-min fair rate.
struct Level
{
    std::vector<size_t> sources;
    int64_t flow = 0; ///< Of all of them.
    std::vector<Vertex>
        cut; ///< Holds back these and all poorer sources; none if only their paths do.

    double Rate() const
    {
        return static_cast<double>(flow) / static_cast<double>(sources.size());
    }
};

/// The graph up to the minimum cut, whose relays are its gates. Every maximum flow fills each of
/// the F gates, and what follows them has no effect on the rates (Lemma 3 of the report).
struct Core
{
    Graph graph;
    std::vector<Route> tails; ///< Disjoint paths from the gates to the sink, in the gates' order.

    /// The same routes in the whole graph.
    Routing Extend(Routing routing) const;

    /// A route of the whole graph up to its first gate.
    Route Shorten(Route route) const;
};

struct Relaxation
{
    int64_t maximumFlow = 0;
    std::vector<Vertex> minimumCut;
    std::vector<Level> levels; ///< The poorest first.
    Rates rates;
    std::vector<Cut> cuts; ///< Of vertices.
    Core core;
};

/// Takes at most two maximum flows for each level.
Relaxation Relax(const Graph& graph, FlowNetwork& flows);

/// Sources that compete for relays, directly or through one another.
struct Group
{
    std::vector<Vertex> sources;
    std::vector<Vertex> cut;    ///< The part of the cut that they reach.
    std::vector<Vertex> inside; ///< All that they reach before it, themselves included.
};

/// Groups sources whose paths all cross the cut.
std::vector<Group> GroupSources(const Graph& graph,
                                const std::vector<size_t>& sources,
                                const std::vector<Vertex>& cut);

} // namespace ns3::hdr::planner

#endif
