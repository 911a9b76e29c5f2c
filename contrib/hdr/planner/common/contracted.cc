// SPDX-License-Identifier: GPL-2.0-only
#include "contracted.h"

#include "../../base/mains.h"
#include "link-search.h"
#include "problem.h"

#include <set>

namespace ns3::hdr::planner
{
namespace
{

/// In hops: what it costs to share a mains relay or a gateway with the source's other path.
constexpr double SHARING_HOPS = 100;

/// The nodes next to each connected group of those mains relays that reach no sink by themselves.
std::vector<std::set<NodeIndex>>
ListRims(const Network& network,
         const std::vector<bool>& isMains,
         const std::vector<NodeIndex>& hops)
{
    const Digraph neighbours = LinkBothWays(network);
    std::vector<bool> seen(isMains.size());
    std::vector<std::set<NodeIndex>> rims;
    for (NodeIndex first : network.mains)
    {
        if (seen[first] || hops[first] != NO_HOP)
        {
            continue;
        }
        rims.emplace_back();
        seen[first] = true;
        for (std::vector<NodeIndex> open = {first}; !open.empty();)
        {
            const Span next = Heads(neighbours, open.back());
            open.pop_back();
            for (NodeIndex node : next)
            {
                if (!isMains[node])
                {
                    rims.back().insert(node);
                }
                else if (!seen[node])
                {
                    seen[node] = true;
                    open.push_back(node);
                }
            }
        }
    }
    return rims;
}

/// Each name's place in their order, scaled to below 1.
std::vector<double>
RankNames(const std::vector<std::string>& names)
{
    std::vector<size_t> order(names.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](size_t a, size_t b) {
        return names[a] < names[b];
    });
    std::vector<double> ranks(names.size());
    for (size_t i = 0; i < order.size(); ++i)
    {
        ranks[order[i]] = static_cast<double>(i) / static_cast<double>(order.size());
    }
    return ranks;
}

/// Appends a node. If the route has been there before, it loses the loop instead.
void
AppendWithoutLoop(Route& route, NodeIndex node)
{
    route.erase(std::find(route.begin(), route.end(), node), route.end());
    route.push_back(node);
}

} // namespace

Contracted::Contracted(const Network& given, const std::vector<RoutePair>& routes)
    : m_given(given)
{
    CheckNetwork(given);
    m_isMains = Mark(given.names.size(), given.mains);
    m_network = {given.names, {}, {}, given.sink, given.sources, {}, given.sensing};
    const std::vector<NodeIndex> hops = FindMainsHops(given);
    const auto stays = [&](NodeIndex node) { return !m_isMains[node] && hops[node] != node; };
    std::vector<VertexPair> links;
    for (const auto& [a, b] : given.links)
    {
        links.insert(links.end(), stays(a) && stays(b) ? 1 : 0, std::minmax(a, b));
    }
    for (NodeIndex node = 0; node < hops.size(); ++node)
    {
        links.insert(links.end(), stays(node) && hops[node] != NO_HOP ? 1 : 0, {node, given.sink});
    }
    for (const std::set<NodeIndex>& rim : ListRims(given, m_isMains, hops))
    {
        for (auto a = rim.begin(); a != rim.end(); ++a)
        {
            std::for_each(std::next(a), rim.end(), [&](NodeIndex b) { links.emplace_back(*a, b); });
        }
    }
    // A given route may go on from mains relays that reach a sink, as no best one does.
    for (const RoutePair& pair : Contract(routes))
    {
        for (const Route& route : pair)
        {
            for (size_t i = 0; i + 2 < route.size(); ++i)
            {
                links.emplace_back(std::minmax(route[i], route[i + 1]));
            }
        }
    }
    std::sort(links.begin(), links.end());
    std::for_each(links.begin(), std::unique(links.begin(), links.end()), [this](VertexPair link) {
        m_network.links.push_back({link.first, link.second});
    });
}

std::vector<RoutePair>
Contracted::Contract(std::vector<RoutePair> routes) const
{
    for (RoutePair& pair : routes)
    {
        for (Route& route : pair)
        {
            const auto isMains = [this](NodeIndex node) { return m_isMains[node]; };
            route.erase(std::remove_if(route.begin(), route.end(), isMains), route.end());
            route.back() = m_network.sink;
        }
    }
    return routes;
}

Plan
Contracted::Expand(Plan plan, Strategy strategy) const
{
    const bool apart = strategy == Strategy::DISJOINT || strategy == Strategy::ADAPTIVE;
    const LinkModel links(m_given, {});
    StepCounter counter;
    LinkSearch search(links, m_isMains.size(), counter);
    // Of ways that are as short, the names choose, so that the order of the input does not.
    const std::vector<double> ties = RankNames(m_given.names);
    const auto expand = [&](const Route& nodes, const Route& shunned) {
        Route route = {nodes[0]};
        for (size_t i = 1; i < nodes.size(); ++i)
        {
            const auto isGoal = [&](NodeIndex node) {
                return i + 1 < nodes.size() ? node == nodes[i] : IsSink(m_given, node);
            };
            NodeIndex last = nodes[i];
            search.Run(
                nodes[i - 1],
                [&](NodeIndex, const Arc& arc, double hops) {
                    const auto shared = std::count(shunned.begin(), shunned.end(), arc.to);
                    return m_isMains[arc.to] || isGoal(arc.to)
                               ? hops + 1 + SHARING_HOPS * static_cast<double>(shared)
                               : UNLIMITED;
                },
                [&](NodeIndex node) { return isGoal(last = node); },
                [&](NodeIndex node, double hops) { return hops + ties[node]; });
            const Route back = search.Retrace(last);
            std::for_each(back.rbegin() + 1, back.rend(), [&](NodeIndex node) {
                AppendWithoutLoop(route, node);
            });
        }
        return route;
    };
    for (auto& [source, paths, direct] : plan.sources)
    {
        paths[0].nodes = expand(paths[0].nodes, {});
        paths[1].nodes = expand(paths[1].nodes, apart ? paths[0].nodes : Route());
    }
    plan.mains = ListMains(m_given);
    return plan;
}

} // namespace ns3::hdr::planner
