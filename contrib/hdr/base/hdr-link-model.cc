// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-link-model.h"

#include <algorithm>

namespace ns3::hdr
{

LinkModel::LinkModel(const Network& network, const LinkRules& rules)
    : m_rules(rules),
      m_arcs(network.names.size()),
      m_ownCosts(rules.ownData.empty() ? 0 : network.names.size(), rules.data),
      m_forwards(network.names.size()),
      m_pays(network.names.size()),
      m_sinks(ListSinks(network))
{
    const auto getChance = [&rules](NodeIndex from, NodeIndex to, double ratio) {
        const auto own = rules.ownRatios.find({from, to});
        return (own == rules.ownRatios.end() ? ratio : own->second) * (1 - rules.loss);
    };
    for (size_t i = 0; i < network.links.size(); ++i)
    {
        const auto [a, b] = network.links[i];
        const DeliveryRatios own = network.ratios.empty() ? DeliveryRatios() : network.ratios.at(i);
        const double there = getChance(a, b, own.aToB);
        const double back = getChance(b, a, own.bToA);
        m_arcs[a].push_back({b, there, back});
        m_arcs[b].push_back({a, back, there});
    }
    for (std::vector<Arc>& arcs : m_arcs)
    {
        std::sort(arcs.begin(), arcs.end(), [](const Arc& a, const Arc& b) { return a.to < b.to; });
    }
    for (NodeIndex relay : ListRelays(network))
    {
        m_forwards[relay] = m_pays[relay] = true;
    }
    for (NodeIndex relay : network.mains)
    {
        m_forwards[relay] = true;
    }
    for (const auto& [node, costs] : rules.ownData)
    {
        m_ownCosts.at(node) = costs;
    }
}

const Arc&
LinkModel::GetArc(NodeIndex from, NodeIndex to) const
{
    return *std::partition_point(m_arcs[from].begin(), m_arcs[from].end(), [to](const Arc& arc) {
        return arc.to < to;
    });
}

void
LinkModel::MakeUnseen(NodeIndex node)
{
    for (Arc& out : m_arcs[node])
    {
        out = {out.to, 1, 1, true};
        for (Arc& arc : m_arcs[out.to])
        {
            arc = arc.to == node ? Arc{node, 1, 1, true} : arc;
        }
    }
}

RouteCost
LinkModel::CostRoute(const std::vector<NodeIndex>& nodes) const
{
    RouteCost route;
    std::vector<std::pair<NodeIndex, double>> chargesJ;
    const auto charge = [&](NodeIndex node, double costJ) {
        if (m_pays[node] && costJ > 0)
        {
            chargesJ.emplace_back(node, route.arrival * costJ);
        }
    };
    charge(nodes.front(), GetCosts(nodes.front()).senseJ);
    for (size_t i = 0; i + 1 < nodes.size(); ++i)
    {
        const Arc& link = GetArc(nodes[i], nodes[i + 1]);
        const HopCost hop = Cost(nodes[i], link);
        charge(nodes[i], hop.senderJ);
        for (const Arc& arc : m_arcs[nodes[i]])
        {
            charge(arc.to,
                   arc.to == nodes[i + 1] ? hop.receiverJ : hop.tries * GetCosts(arc.to).overhearJ);
        }
        for (size_t k = 0;
             (m_rules.data.ackOverhearJ > 0 || !m_ownCosts.empty()) && k < m_arcs[link.to].size();
             ++k)
        {
            const NodeIndex near = m_arcs[link.to][k].to;
            charge(near,
                   near == nodes[i] ? 0 : hop.tries * link.forward * GetCosts(near).ackOverhearJ);
        }
        route.arrival *= hop.arrival;
    }
    std::stable_sort(chargesJ.begin(), chargesJ.end(), [](const auto& a, const auto& b) {
        return a.first < b.first;
    });
    for (const auto& [node, costJ] : chargesJ)
    {
        if (route.relaysJ.empty() || route.relaysJ.back().first != node)
        {
            route.relaysJ.emplace_back(node, 0);
        }
        route.relaysJ.back().second += costJ;
    }
    return route;
}

} // namespace ns3::hdr
