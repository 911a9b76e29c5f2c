// SPDX-License-Identifier: GPL-2.0-only
#include "sensing.h"

#include "problem.h"

#include <algorithm>
#include <utility>

namespace ns3::hdr::planner
{

Route
UnfoldRoute(const Plan& plan, size_t route)
{
    Route nodes = plan.sources[route / 2].paths[route % 2].nodes;
    if (plan.Senses(route / 2))
    {
        nodes.insert(nodes.begin(), plan.sources[route / 2].source);
    }
    return nodes;
}

Route
ListTagsOf(const Plan& plan, size_t route)
{
    Route nodes = UnfoldRoute(plan, route);
    const auto isMains = [&plan](NodeIndex node) {
        return std::binary_search(plan.mains.begin(), plan.mains.end(), node);
    };
    nodes.erase(std::remove_if(nodes.begin(), nodes.end(), isMains), nodes.end());
    return nodes;
}

size_t
CountReported(const Plan& plan, size_t route)
{
    const std::array<Path, 2>& paths = plan.sources[route / 2].paths;
    const size_t tags = ListTagsOf(plan, route).size() - 2;
    const bool hasTwoWays =
        tags == 0 && ListTagsOf(plan, route ^ 1).size() == 2 && paths[0].nodes != paths[1].nodes;
    return hasTwoWays ? 1 : tags;
}

Unfolded::Unfolded(const Network& given)
    : m_network(given),
      m_mains(ListMains(given)),
      m_seen(given.names.size())
{
    CheckNetwork(given);
    const std::vector<bool> senses = MarkSensing(given);
    m_network.sensing.clear();
    m_network.positions.clear();
    for (NodeIndex& source : m_network.sources)
    {
        if (senses[source])
        {
            const auto unseen = static_cast<NodeIndex>(m_network.names.size());
            m_tags.push_back(source);
            m_network.names.push_back(given.names[source]);
            m_network.links.push_back({unseen, source});
            source = unseen;
        }
    }
    if (!given.moreSinks.empty())
    {
        m_network.sink = static_cast<NodeIndex>(m_network.names.size());
        m_network.names.push_back(given.names[given.sink]);
        m_network.moreSinks.clear();
        for (NodeIndex gateway : ListSinks(given))
        {
            m_network.mains.push_back(gateway);
            m_network.links.push_back({gateway, m_network.sink});
        }
    }
    m_network.ratios.resize(given.ratios.empty() ? 0 : m_network.links.size());
}

std::vector<double>
Unfolded::Unfold(std::vector<double> values) const
{
    values.resize(values.empty() ? 0 : values.size() + m_network.names.size() - m_seen);
    return values;
}

std::vector<std::array<Route, 2>>
Unfolded::Unfold(std::vector<std::array<Route, 2>> routes) const
{
    for (size_t route = 0; route < 2 * routes.size(); ++route)
    {
        Route& nodes = routes[route / 2][route % 2];
        const NodeIndex source = m_network.sources.at(route / 2);
        nodes.insert(nodes.begin(), IsUnseen(source) ? 1 : 0, source);
        nodes.insert(nodes.end(), IsUnseen(m_network.sink) ? 1 : 0, m_network.sink);
    }
    return routes;
}

// No tag can be linked to an unseen source. That of a tag in the cut gives way to another source
// that the cut holds back, and best to a neighbour of that tag.
Link
Unfolded::FoldBypass(const Cut& cut, const std::vector<std::vector<NodeIndex>>& neighbours) const
{
    if (!IsUnseen(cut.bypass.a))
    {
        return cut.bypass;
    }
    const std::vector<NodeIndex>& near = neighbours[Fold(cut.bypass.a)];
    Link bypass{m_network.sink, m_network.sink};
    for (NodeIndex source : cut.sources)
    {
        const bool better =
            bypass.a == bypass.b || (std::binary_search(near.begin(), near.end(), source) &&
                                     !std::binary_search(near.begin(), near.end(), bypass.a));
        if (better && std::count(cut.relays.begin(), cut.relays.end(), source) == 0)
        {
            bypass = {source, cut.bypass.b};
        }
    }
    return bypass;
}

Plan
Unfolded::Fold(Plan plan) const
{
    const std::vector<NodeIndex> mains = std::exchange(plan.mains, m_mains);
    const auto isGateway = [&](NodeIndex node) {
        return std::binary_search(mains.begin(), mains.end(), node) &&
               !std::binary_search(m_mains.begin(), m_mains.end(), node);
    };
    for (SourcePlan& source : plan.sources)
    {
        const bool senses = IsUnseen(source.source);
        plan.sensing.insert(plan.sensing.end(), m_tags.empty() ? 0 : 1, senses);
        source.source = Fold(source.source);
        for (Path& path : source.paths)
        {
            path.nodes.erase(path.nodes.begin(), path.nodes.begin() + (senses ? 1 : 0));
            const auto last = std::find_if(path.nodes.begin(), path.nodes.end() - 1, isGateway);
            path.nodes.erase(last + 1, path.nodes.end());
        }
    }
    const auto neighbours = plan.cuts.empty()
                                ? std::vector<std::vector<NodeIndex>>()
                                : ListNeighbours(m_network.names.size(), m_network.links);
    for (Cut& cut : plan.cuts)
    {
        for (NodeIndex& source : cut.sources)
        {
            source = Fold(source);
        }
        cut.bypass = FoldBypass(cut, neighbours);
    }
    return plan;
}

} // namespace ns3::hdr::planner
