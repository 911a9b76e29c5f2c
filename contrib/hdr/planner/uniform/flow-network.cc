// SPDX-License-Identifier: GPL-2.0-only
#include "flow-network.h"

#include <algorithm>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>
#include <boost/property_map/function_property_map.hpp>
#include <boost/range/irange.hpp>

namespace ns3::hdr::planner
{
namespace
{

constexpr int64_t LINK_CAPACITY = int64_t{1} << 60;

/// The sink needs no exit, so that number is free for the node that feeds all sources.
constexpr uint32_t FEEDER = Exit(SINK);
constexpr uint32_t TARGET = Entry(SINK);

} // namespace

FlowNetwork::FlowNetwork(const Graph& graph)
    : m_graph(graph)
{
    std::vector<VertexPair> arcs; // Each is followed by its reverse.
    arcs.reserve(2 * (graph.Size() + graph.ArcCount()));
    const auto add = [&](uint32_t from, uint32_t to) {
        arcs.emplace_back(from, to);
        arcs.emplace_back(to, from);
    };
    for (Vertex v = 1; v < graph.Size(); ++v)
    {
        add(graph.IsRelay(v) ? Entry(v) : FEEDER, Exit(v));
    }
    for (Edge link : boost::make_iterator_range(edges(graph.Forwards())))
    {
        add(Exit(link.src), Entry(target(link, graph.Forwards())));
    }
    m_split = MakeDigraph(2 * graph.Size(), arcs);
    m_reverse.resize(arcs.size());
    std::vector<uint32_t> placed(num_vertices(m_split));
    for (size_t i = 0; i < arcs.size(); i += 2)
    {
        const uint32_t forth = FirstArc(arcs[i].first) + placed[arcs[i].first]++;
        const uint32_t back = FirstArc(arcs[i].second) + placed[arcs[i].second]++;
        m_reverse[forth] = back;
        m_reverse[back] = forth;
    }
}

/// Returns the flow that it adds.
int64_t
FlowNetwork::Augment()
{
    const auto room =
        boost::make_iterator_property_map(m_residual.begin(), get(boost::edge_index, m_split));
    const auto opposite = boost::make_function_property_map<Edge>(
        [this](const Edge& arc) { return Edge(target(arc, m_split), m_reverse[arc.idx]); });
    const auto index = get(boost::vertex_index, m_split);
    // The algorithm reads capacities only to copy them to the residuals, so one array is both.
    return boost::boykov_kolmogorov_max_flow(m_split, room, room, opposite, index, FEEDER, TARGET);
}

int64_t
FlowNetwork::Maximise(const std::vector<int64_t>& supplies, int64_t relayCapacity)
{
    if (supplies == m_supplies && relayCapacity == m_relayCapacity)
    {
        return m_value;
    }
    m_supplies = supplies;
    m_relayCapacity = relayCapacity;
    m_residual.assign(m_reverse.size(), 0);
    for (Vertex v = 1; v < m_graph.Size(); ++v)
    {
        const uint32_t first = FirstArc(Exit(v));
        m_residual[m_reverse[first]] = m_graph.IsRelay(v) ? relayCapacity : supplies[SourceOf(v)];
        std::fill_n(m_residual.begin() + first + 1, m_graph.Next(v).size(), LINK_CAPACITY);
    }
    m_value = Augment();
    return m_value;
}

int64_t
FlowNetwork::Maximise()
{
    return Maximise(std::vector<int64_t>(m_graph.SourceCount(), m_graph.PathCount()), 1);
}

void
FlowNetwork::Widen(bool gates, int64_t more)
{
    m_supplies.clear();
    for (Vertex v = SourceVertex(m_graph.SourceCount()); v < m_graph.Size(); ++v)
    {
        m_residual[m_reverse[FirstArc(Exit(v))]] += m_graph.IsGate(v) == gates ? more : 0;
    }
    Augment();
}

FlowNetwork::NearestCut
FlowNetwork::FindNearestCut() const
{
    const SearchTree tree =
        SearchBreadthFirst(m_split, {FEEDER}, [&](Edge arc) { return m_residual[arc.idx] > 0; });
    NearestCut cut;
    for (Vertex v = 1; v < m_graph.Size(); ++v)
    {
        if (!m_graph.IsRelay(v))
        {
            cut.holdsBack.push_back(tree.Reached(Exit(v)));
        }
        else if (tree.Reached(Entry(v)) && !tree.Reached(Exit(v)))
        {
            cut.relays.push_back(v);
        }
    }
    return cut;
}

std::vector<Vertex>
FlowNetwork::FindSpareRoutes() const
{
    const auto hasRoomBack = [&](Edge arc) { return m_residual[m_reverse[arc.idx]] > 0; };
    const SearchTree tree = SearchBreadthFirst(m_split, {TARGET}, hasRoomBack);
    std::vector<Vertex> spare;
    for (Vertex v = 0; v < m_graph.Size(); ++v)
    {
        if (tree.Reached(Entry(v)))
        {
            spare.push_back(v);
        }
    }
    return spare;
}

/// The link out of v with the greatest flow.
uint32_t
FlowNetwork::WidestLink(Vertex v) const
{
    const uint32_t first = FirstArc(Exit(v)) + 1;
    const auto links = boost::irange<uint32_t>(first, first + m_graph.Next(v).size());
    return *std::max_element(links.begin(), links.end(), [&](uint32_t a, uint32_t b) {
        return Flow(a) < Flow(b);
    });
}

/// Lowers the flow on the links until one of them is empty.
void
FlowNetwork::Drain(const uint32_t* first, const uint32_t* last)
{
    const int64_t amount = Flow(
        *std::min_element(first, last, [&](uint32_t a, uint32_t b) { return Flow(a) < Flow(b); }));
    std::for_each(first, last, [&](uint32_t arc) { m_residual[m_reverse[arc]] -= amount; });
}

Route
FlowNetwork::TakeRoute(size_t source)
{
    m_supplies.clear();
    Route route{SourceVertex(source)};
    if (Flow(WidestLink(route.back())) == 0)
    {
        return {};
    }
    std::vector<uint32_t> links;
    std::vector<bool> onRoute(m_graph.Size());
    while (route.back() != SINK)
    {
        links.push_back(WidestLink(route.back()));
        const Vertex next = target(Edge(Exit(route.back()), links.back()), m_split) / 2;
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
        Drain(links.data() + route.size() - 1, links.data() + links.size());
        links.resize(route.size() - 1);
    }
    Drain(links.data(), links.data() + links.size());
    return route;
}

} // namespace ns3::hdr::planner
