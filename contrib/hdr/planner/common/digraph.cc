// SPDX-License-Identifier: GPL-2.0-only
#include "digraph.h"

#include <boost/graph/breadth_first_search.hpp>
#include <boost/graph/depth_first_search.hpp>
#include <queue>

namespace ns3::hdr::planner
{
namespace
{

/// The tree that `search(recorders, colours, parents)` grows from the starts.
template <typename Search>
SearchTree
Record(const Digraph& graph, const std::vector<Vertex>& starts, Search search)
{
    SearchTree tree{{}, std::vector(num_vertices(graph), NO_VERTEX)};
    std::for_each(starts.begin(), starts.end(), [&](Vertex v) { tree.parents[v] = v; });
    std::vector<boost::default_color_type> colours(num_vertices(graph));
    search(std::pair(boost::record_predecessors(tree.parents.data(), boost::on_tree_edge()),
                     boost::write_property(get(boost::vertex_index, graph),
                                           std::back_inserter(tree.order),
                                           boost::on_discover_vertex())),
           colours.data(),
           tree.parents);
    return tree;
}

/// Boost copies its filter into each iterator. Looking at the colour first saves most calls.
struct ArcFilter
{
    bool operator()(Edge arc) const
    {
        return colours[target(arc, *graph)] == boost::white_color && (*follows)(arc);
    }

    const Digraph* graph = nullptr;
    const boost::default_color_type* colours = nullptr;
    const std::function<bool(Edge)>* follows = nullptr;
};

using Labelled = std::pair<double, Vertex>;

/// Turns Boost's breadth-first search into Dijkstra's algorithm.
struct LabelQueue : std::priority_queue<Labelled, std::vector<Labelled>, std::greater<>>
{
    void push(Vertex v)
    {
        emplace(v == parents[v] ? 0 : label(parents[v], v), v);
    }

    Vertex top() const
    {
        return priority_queue::top().second;
    }

    const std::vector<Vertex>& parents;
    const std::function<double(Vertex, Vertex)>& label;
};

} // namespace

Digraph
MakeDigraph(size_t size, const std::vector<VertexPair>& arcs)
{
    const auto count = static_cast<Vertex>(size);
    return {boost::edges_are_unsorted_multi_pass, arcs.begin(), arcs.end(), count};
}

Digraph
Transpose(const Digraph& graph)
{
    std::vector<VertexPair> arcs;
    arcs.reserve(num_edges(graph));
    for (Vertex tail = 0; tail < num_vertices(graph); ++tail)
    {
        const Span heads = Heads(graph, tail);
        std::for_each(heads.begin(), heads.end(), [&](Vertex v) { arcs.emplace_back(v, tail); });
    }
    return MakeDigraph(num_vertices(graph), arcs);
}

SearchTree
SearchBreadthFirst(const Digraph& graph,
                   const std::vector<Vertex>& starts,
                   const std::function<bool(Edge)>& follows)
{
    return Record(graph, starts, [&](auto recorders, auto colours, const auto&) {
        boost::queue<Vertex> queue;
        const auto open = boost::make_filtered_graph(graph, ArcFilter{&graph, colours, &follows});
        const auto visitor = boost::make_bfs_visitor(recorders);
        boost::breadth_first_visit(open, starts.begin(), starts.end(), queue, visitor, colours);
    });
}

SearchTree
SearchDepthFirst(const Digraph& graph, Vertex start)
{
    return Record(graph, {start}, [&](auto recorders, auto colours, const auto&) {
        boost::depth_first_visit(graph, start, boost::make_dfs_visitor(recorders), colours);
    });
}

SearchTree
SearchBestFirst(const Digraph& graph,
                Vertex start,
                const std::function<double(Vertex, Vertex)>& label)
{
    return Record(graph, {start}, [&](auto recorders, auto colours, const auto& parents) {
        LabelQueue queue{{}, parents, label};
        const auto visitor = boost::make_bfs_visitor(recorders);
        boost::breadth_first_visit(graph, start, queue, visitor, colours);
    });
}

} // namespace ns3::hdr::planner
