// SPDX-License-Identifier: GPL-2.0-only
#include "relaxation.h"

#include <algorithm>
#include <boost/pending/disjoint_sets.hpp>
#include <boost/property_map/vector_property_map.hpp>
#include <map>
#include <numeric>

namespace ns3::hdr::planner
{
namespace
{

SearchTree
SearchUpTo(const Graph& graph, const std::vector<Vertex>& starts, const std::vector<bool>& inCut)
{
    return SearchBreadthFirst(graph.Forwards(), starts, [&](Edge arc) { return !inCut[arc.src]; });
}

/// Appends the levels of `part`, given all poorer ones, by Fujishige's decomposition: offer each
/// source the mean rate, and if some cannot send it, treat them and the rest apart.
void
AppendLevels(const Graph& graph, FlowNetwork& flows, const Level& part, std::vector<Level>& levels)
{
    const auto size = static_cast<int64_t>(part.sources.size());
    const int64_t scale = size / std::gcd(size, part.flow);
    const int64_t mean = scale * part.flow / size;
    std::vector<int64_t> supplies(graph.SourceCount());
    int64_t wanted = scale * part.flow;
    for (const Level& level : levels)
    {
        wanted += scale * level.flow;
        for (size_t source : level.sources)
        {
            supplies[source] = static_cast<int64_t>(graph.PathCount()) * scale;
        }
    }
    for (size_t source : part.sources)
    {
        supplies[source] = mean;
    }
    const int64_t missing = size == 1 ? 0 : wanted - flows.Maximise(supplies, scale);
    if (missing == 0)
    {
        levels.push_back(part);
        return;
    }
    const FlowNetwork::NearestCut cut = flows.FindNearestCut();
    Level poor{{}, 0, cut.relays};
    Level rich{{}, 0, part.cut};
    for (size_t source : part.sources)
    {
        (cut.holdsBack[source] ? poor : rich).sources.push_back(source);
    }
    poor.flow = (static_cast<int64_t>(poor.sources.size()) * mean - missing) / scale;
    rich.flow = part.flow - poor.flow;
    AppendLevels(graph, flows, poor, levels);
    AppendLevels(graph, flows, rich, levels);
}

/// Uses up a maximum flow in whole units. A source that the cut does not hold back has its paths to
/// itself, and their first relays serve as its gates.
Core
MakeCore(const Graph& graph, const FlowNetwork::NearestCut& cut, FlowNetwork& flows)
{
    const std::vector<bool> inCut = Mark(graph.Size(), cut.relays);
    std::vector<Route> tails;
    std::vector<VertexPair> arcs;
    std::vector<Vertex> inside;
    arcs.reserve(graph.ArcCount());
    for (size_t source = 0; source < graph.SourceCount(); ++source)
    {
        if (cut.holdsBack[source])
        {
            inside.push_back(SourceVertex(source));
        }
        for (Route route; !(route = flows.TakeRoute(source)).empty();)
        {
            auto gate =
                std::find_if(route.begin(), route.end(), [&](Vertex v) { return inCut[v]; });
            if (!cut.holdsBack[source])
            {
                gate = route.begin() + 1;
                arcs.emplace_back(route.front(), *gate);
            }
            arcs.emplace_back(*gate, SINK);
            tails.emplace_back(gate, route.end());
        }
    }
    std::sort(tails.begin(), tails.end());
    for (Vertex v : SearchUpTo(graph, inside, inCut).order)
    {
        for (Vertex next : inCut[v] ? Span{} : graph.Next(v))
        {
            arcs.emplace_back(v, next);
        }
    }
    return {
        Graph(graph.SourceCount(), graph.PathCount(), std::vector<double>(graph.Size(), 1), arcs),
        tails};
}

/// One cut for each group of each level, with the shortest bypass that leads to a spare route.
std::vector<Cut>
Explain(const Graph& graph, const std::vector<Level>& levels, const std::vector<Vertex>& spare)
{
    const SearchTree tree = SearchBreadthFirst(graph.Backwards(), spare);
    std::vector<size_t> rank(graph.Size());
    for (size_t i = 0; i < tree.order.size(); ++i)
    {
        rank[tree.order[i]] = i;
    }
    std::vector<Cut> cuts;
    for (const Level& level : levels)
    {
        if (level.cut.empty())
        {
            continue;
        }
        for (const Group& group : GroupSources(graph, level.sources, level.cut))
        {
            const Vertex from =
                *std::min_element(group.inside.begin(),
                                  group.inside.end(),
                                  [&](Vertex a, Vertex b) { return rank[a] < rank[b]; });
            cuts.push_back({group.cut, group.sources, {from, Follow(tree.parents, from).back()}});
        }
    }
    return cuts;
}

} // namespace

Routing
Core::Extend(Routing routing) const
{
    for (RoutePair& pair : routing)
    {
        for (Route& route : pair)
        {
            route.pop_back();
            const Route& tail = *std::lower_bound(tails.begin(), tails.end(), Route{route.back()});
            route.insert(route.end(), tail.begin() + 1, tail.end());
        }
    }
    return routing;
}

Route
Core::Shorten(Route route) const
{
    const auto gate =
        std::find_if(route.begin(), route.end(), [&](Vertex v) { return graph.IsGate(v); });
    route.erase(gate + 1, route.end() - 1);
    return route;
}

Relaxation
Relax(const Graph& graph, FlowNetwork& flows)
{
    const size_t sourceCount = graph.SourceCount();
    const int64_t maximumFlow = flows.Maximise();
    const FlowNetwork::NearestCut cut = flows.FindNearestCut();
    const std::vector<Vertex> spare = flows.FindSpareRoutes();
    Core core = MakeCore(graph, cut, flows);

    Level held{{}, static_cast<int64_t>(cut.relays.size()), cut.relays};
    Level unhindered{{}, maximumFlow - held.flow, {}};
    for (size_t source = 0; source < sourceCount; ++source)
    {
        (cut.holdsBack[source] ? held : unhindered).sources.push_back(source);
    }
    std::vector<Level> levels;
    if (!held.sources.empty())
    {
        AppendLevels(graph, flows, held, levels);
    }
    if (!unhindered.sources.empty())
    {
        levels.push_back(unhindered);
    }

    Rates rates(sourceCount);
    for (const Level& level : levels)
    {
        for (size_t source : level.sources)
        {
            rates[source] = level.Rate();
        }
    }
    return {maximumFlow, cut.relays, levels, rates, Explain(graph, levels, spare), std::move(core)};
}

std::vector<Group>
GroupSources(const Graph& graph, const std::vector<size_t>& sources, const std::vector<Vertex>& cut)
{
    const std::vector<bool> inCut = Mark(graph.Size(), cut);
    std::vector<Vertex> starts(sources.size());
    std::transform(sources.begin(), sources.end(), starts.begin(), SourceVertex);
    auto [reached, finder] = SearchUpTo(graph, starts, inCut);
    using Numbers = boost::vector_property_map<Vertex>;
    boost::disjoint_sets<Numbers, Numbers> sets{Numbers(), Numbers()};
    std::for_each(starts.begin(), starts.end(), [&](Vertex v) { sets.make_set(v); });
    for (Vertex v : reached)
    {
        finder[v] = finder[finder[v]]; // The source that found it, which its parent knows by now.
        for (Vertex next : inCut[v] ? Span{} : graph.Next(v))
        {
            if (finder[finder[next]] != finder[v])
            {
                sets.union_set(finder[finder[next]], finder[v]);
            }
        }
    }

    std::vector<Group> groups;
    std::map<size_t, size_t> groupOfSet;
    for (Vertex v : reached)
    {
        const Vertex set = sets.find_set(finder[v]);
        const size_t group = groupOfSet.try_emplace(set, groups.size()).first->second;
        groups.resize(groupOfSet.size());
        (inCut[v] ? groups[group].cut : groups[group].inside).push_back(v);
        if (!graph.IsRelay(v))
        {
            groups[group].sources.push_back(v);
        }
    }
    return groups;
}

} // namespace ns3::hdr::planner
