// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_DIGRAPH_H
#define HDR_PLANNER_DIGRAPH_H

#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/range/iterator_range_core.hpp>
#include <functional>
#include <limits>

// Boost.Graph's storage and searches, with every tie broken in a stated way.

namespace ns3::hdr::planner
{

using Vertex = uint32_t;
using VertexPair = std::pair<Vertex, Vertex>; ///< An arc's tail and head.
using Span = boost::iterator_range<std::vector<Vertex>::const_iterator>;
using Plain = boost::no_property;
using Digraph =
    boost::compressed_sparse_row_graph<boost::directedS, Plain, Plain, Plain, Vertex, uint32_t>;
using Edge = Digraph::edge_descriptor;

constexpr Vertex NO_VERTEX = std::numeric_limits<Vertex>::max();

inline Span
Heads(const Digraph& graph, Vertex tail)
{
    return boost::make_iterator_range(adjacent_vertices(tail, graph));
}

/// The arcs that leave a vertex keep their order.
Digraph MakeDigraph(size_t size, const std::vector<VertexPair>& arcs);

/// The opposite arcs. Those that leave a vertex are in increasing order.
Digraph Transpose(const Digraph& graph);

struct SearchTree
{
    std::vector<Vertex> order;   ///< The vertices that were reached, from the starts on.
    std::vector<Vertex> parents; ///< Of each vertex. A start is its own, and some have NO_VERTEX.

    bool Reached(Vertex v) const
    {
        return parents[v] != NO_VERTEX;
    }
};

/// Takes each vertex's arcs in their order, and only those that `follows` allows.
SearchTree SearchBreadthFirst(const Digraph& graph,
                              const std::vector<Vertex>& starts,
                              const std::function<bool(Edge)>& follows = boost::keep_all());

SearchTree SearchDepthFirst(const Digraph& graph, Vertex start);

/// Dijkstra's algorithm for costs that lie on vertices, so that the first label of each is its
/// least. `label(parent, v)` gives that. Of equal labels, the lower vertex goes first.
SearchTree SearchBestFirst(const Digraph& graph,
                           Vertex start,
                           const std::function<double(Vertex, Vertex)>& label);

} // namespace ns3::hdr::planner

#endif
