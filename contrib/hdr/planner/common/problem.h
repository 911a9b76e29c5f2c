// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_PROBLEM_H
#define HDR_PLANNER_PROBLEM_H

#include "graph.h"

namespace ns3::hdr::planner
{

/// A network in the planner's own numbering, which follows from the names and the links alone.
/// Direct sources, and relays that cannot reach the sink, are left out. The network has one sink,
/// and a mains relay is a relay like any other here.
struct Problem
{
    const Network& network;
    std::vector<double> capacities; ///< Of each node as given, or none if all are 1.
    Graph graph;
    std::vector<NodeIndex> nodeOf; ///< Of each vertex.
    std::vector<Vertex> vertexOf;  ///< Of each node, or NO_VERTEX.
    double unit = 1;               ///< A capacity of 1 in the graph, in the given unit.
    bool uniform = true;           ///< Every relay has the capacity 1 in the graph.

    std::vector<NodeIndex> ToNodes(std::vector<Vertex> vertices) const;

    /// From valid routes of nodes, for each source in the network's order.
    Routing ToRouting(const std::vector<RoutePair>& routes) const;
};

/// On the network's own nodes.
Digraph LinkBothWays(const Network& network);

/// Throws InputError if the indices or the roles make no sense.
void CheckNetwork(const Network& network);

/// `capacities` has one for each node, or none if all are 1. Throws InputError if a source has no
/// path, and calls CheckNetwork.
Problem MakeProblem(const Network& network,
                    Strategy strategy,
                    const std::vector<double>& capacities = {});

/// The same for a checked network. A source that is not marked as direct does without any link to
/// the sink.
Problem MakeProblem(const Network& network,
                    const std::vector<bool>& direct,
                    size_t pathCount,
                    const std::vector<double>& capacities);

/// The greatest flow that one path can take from each vertex, its own capacity included.
std::vector<double> WidestPaths(const Graph& graph);

} // namespace ns3::hdr::planner

#endif
