// SPDX-License-Identifier: GPL-2.0-only
#include "flow-network.h"

#include <algorithm>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/graph/compressed_sparse_row_graph.hpp>
#include <boost/property_map/function_property_map.hpp>
#include <numeric>

namespace ns3::hdr::planner
{
namespace
{

using SplitGraph = boost::compressed_sparse_row_graph<boost::directedS,
                                                      boost::no_property,
                                                      boost::no_property,
                                                      boost::no_property,
                                                      uint32_t,
                                                      uint32_t>;
using Edge = SplitGraph::edge_descriptor;

constexpr int64_t LINK_CAPACITY = int64_t{1} << 60;

/// The sink needs no exit, so that number is free for the node that feeds all sources.
constexpr uint32_t FEEDER = Exit(SINK);
constexpr uint32_t TARGET = Entry(SINK);

} // namespace

/// Arcs out of an exit are links, except the first, which is the reverse of the vertex's own arc.
/// A source's own arc comes from the feeder.
struct FlowNetwork::State
{
    explicit State(const Graph& network)
        : graph(network),
          starts(2 * network.Size() + 1)
    {
        ForEachArc([&](uint32_t from, uint32_t to) {
            ++starts[from + 1];
            ++starts[to + 1];
        });
        std::partial_sum(starts.begin(), starts.end(), starts.begin());
        std::vector<uint32_t> filled = starts;
        std::vector<std::pair<uint32_t, uint32_t>> arcs(starts.back());
        reverse.resize(arcs.size());
        ForEachArc([&](uint32_t from, uint32_t to) {
            const uint32_t forth = filled[from]++;
            const uint32_t back = filled[to]++;
            arcs[forth] = {from, to};
            arcs[back] = {to, from};
            reverse[forth] = back;
            reverse[back] = forth;
        });
        split = SplitGraph(boost::edges_are_sorted,
                           arcs.begin(),
                           arcs.end(),
                           static_cast<uint32_t>(starts.size() - 1),
                           static_cast<uint32_t>(arcs.size()));
    }

    template <typename Visit>
    void ForEachArc(Visit visit) const
    {
        for (Vertex v = 1; v < graph.Size(); ++v)
        {
            visit(graph.IsRelay(v) ? Entry(v) : FEEDER, Exit(v));
        }
        for (Vertex v = 1; v < graph.Size(); ++v)
        {
            for (Vertex next : graph.Next(v))
            {
                visit(Exit(v), Entry(next));
            }
        }
    }

    uint32_t Head(uint32_t arc) const
    {
        return target(Edge(0, arc), split);
    }

    int64_t& Flow(uint32_t arc)
    {
        return residual[reverse[arc]];
    }

    /// Returns the flow that it adds.
    int64_t Augment()
    {
        const auto room =
            boost::make_iterator_property_map(residual.begin(), get(boost::edge_index, split));
        const auto opposite = boost::make_function_property_map<Edge>(
            [this](const Edge& arc) { return Edge(Head(arc.idx), reverse[arc.idx]); });
        // The algorithm reads capacities only to copy them to the residuals, so one array is both.
        return boost::boykov_kolmogorov_max_flow(split,
                                                 room,
                                                 room,
                                                 opposite,
                                                 get(boost::vertex_index, split),
                                                 FEEDER,
                                                 TARGET);
    }

    /// The nodes that `start` reaches in the residual network or, backwards, that reach it.
    std::vector<bool> Reach(uint32_t start, bool backwards) const
    {
        std::vector<bool> reached(starts.size() - 1);
        std::vector<uint32_t> queue{start};
        reached[start] = true;
        for (size_t i = 0; i < queue.size(); ++i)
        {
            for (uint32_t arc = starts[queue[i]]; arc < starts[queue[i] + 1]; ++arc)
            {
                if (!reached[Head(arc)] && residual[backwards ? reverse[arc] : arc] > 0)
                {
                    reached[Head(arc)] = true;
                    queue.push_back(Head(arc));
                }
            }
        }
        return reached;
    }

    /// The link out of v with the greatest flow.
    uint32_t WidestLink(Vertex v)
    {
        uint32_t widest = starts[Exit(v)] + 1;
        for (uint32_t arc = widest + 1; arc < starts[Exit(v) + 1]; ++arc)
        {
            widest = Flow(arc) > Flow(widest) ? arc : widest;
        }
        return widest;
    }

    /// Lowers the flow on the links until one of them is empty.
    void Drain(const uint32_t* first, const uint32_t* last)
    {
        const int64_t amount = Flow(*std::min_element(first, last, [&](uint32_t a, uint32_t b) {
            return Flow(a) < Flow(b);
        }));
        std::for_each(first, last, [&](uint32_t arc) { Flow(arc) -= amount; });
    }

    const Graph& graph;
    std::vector<uint32_t> starts;  ///< Each node's first arc.
    std::vector<uint32_t> reverse; ///< Of each arc.
    std::vector<int64_t> residual; ///< Of each arc.
    SplitGraph split;
    // What the flow is the maximum for. There are no supplies once a route has been taken.
    std::vector<int64_t> supplies;
    int64_t relayCapacity = 0;
    int64_t value = 0;
};

FlowNetwork::FlowNetwork(const Graph& graph)
    : m_state(std::make_unique<State>(graph))
{
}

FlowNetwork::~FlowNetwork() = default;

int64_t
FlowNetwork::Maximise(const std::vector<int64_t>& supplies, int64_t relayCapacity)
{
    State& s = *m_state;
    if (supplies == s.supplies && relayCapacity == s.relayCapacity)
    {
        return s.value;
    }
    s.supplies = supplies;
    s.relayCapacity = relayCapacity;
    s.residual.assign(s.reverse.size(), 0);
    for (Vertex v = 1; v < s.graph.Size(); ++v)
    {
        const uint32_t first = s.starts[Exit(v)];
        s.residual[s.reverse[first]] = s.graph.IsRelay(v) ? relayCapacity : supplies[SourceOf(v)];
        std::fill(s.residual.begin() + first + 1,
                  s.residual.begin() + s.starts[Exit(v) + 1],
                  LINK_CAPACITY);
    }
    s.value = s.Augment();
    return s.value;
}

int64_t
FlowNetwork::Maximise()
{
    const Graph& graph = m_state->graph;
    return Maximise(std::vector(graph.SourceCount(), static_cast<int64_t>(graph.PathCount())), 1);
}

void
FlowNetwork::Widen(bool gates, int64_t more)
{
    State& s = *m_state;
    s.supplies.clear();
    for (Vertex v = SourceVertex(s.graph.SourceCount()); v < s.graph.Size(); ++v)
    {
        s.residual[s.reverse[s.starts[Exit(v)]]] += s.graph.IsGate(v) == gates ? more : 0;
    }
    s.Augment();
}

FlowNetwork::NearestCut
FlowNetwork::FindNearestCut() const
{
    const std::vector<bool> reached = m_state->Reach(FEEDER, false);
    NearestCut cut;
    for (Vertex v = 1; v < m_state->graph.Size(); ++v)
    {
        if (!m_state->graph.IsRelay(v))
        {
            cut.holdsBack.push_back(reached[Exit(v)]);
        }
        else if (reached[Entry(v)] && !reached[Exit(v)])
        {
            cut.relays.push_back(v);
        }
    }
    return cut;
}

std::vector<bool>
FlowNetwork::FindSpareRoutes() const
{
    const std::vector<bool> reached = m_state->Reach(TARGET, true);
    std::vector<bool> spare(m_state->graph.Size());
    for (Vertex v = 0; v < spare.size(); ++v)
    {
        spare[v] = reached[Entry(v)];
    }
    return spare;
}

Route
FlowNetwork::TakeRoute(size_t source)
{
    State& s = *m_state;
    s.supplies.clear();
    Route route{SourceVertex(source)};
    if (s.Flow(s.WidestLink(route.back())) == 0)
    {
        return {};
    }
    std::vector<uint32_t> links;
    std::vector<bool> onRoute(s.graph.Size());
    while (route.back() != SINK)
    {
        links.push_back(s.WidestLink(route.back()));
        const Vertex next = s.Head(links.back()) / 2;
        if (!onRoute[next])
        {
            onRoute[next] = true;
            route.push_back(next);
            continue;
        }
        // The flow runs in a circle, which serves nobody.
        for (; route.back() != next; route.pop_back())
        {
            onRoute[route.back()] = false;
        }
        s.Drain(links.data() + route.size() - 1, links.data() + links.size());
        links.resize(route.size() - 1);
    }
    s.Drain(links.data(), links.data() + links.size());
    return route;
}

} // namespace ns3::hdr::planner
