// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_SENSING_H
#define HDR_PLANNER_SENSING_H

#include "hdr-plan.h"

// A sensing tag reduces to the report's model: an *unseen source* stands behind it, on a perfect
// link that costs only the sensing. The tag is then a relay on both paths of that source.
// Likewise, several gateways are mains relays with a perfect, free link to an *unseen sink*.

namespace ns3::hdr::planner
{

/// The path with that RouteId, such that its relays are all nodes but the first and the last. That
/// of a sensing tag has the tag twice: first in the place of its unseen source.
Route UnfoldRoute(const Plan& plan, size_t route);

/// The same without its mains relays: the relays between the two ends all have stores.
Route ListTagsOf(const Plan& plan, size_t route);

/// How many levels the reports of that path need room for; 0 if it has no reports. A direct source
/// with two ways has them too, since they tell the sink which one works.
size_t CountReported(const Plan& plan, size_t route);

/// A network with a node for each unseen source, and then one for any unseen sink. Those come last,
/// and have the names of their tags and of the first gateway.
class Unfolded
{
  public:
    /// Throws as CheckNetwork does.
    explicit Unfolded(const Network& given);

    const Network& GetNetwork() const
    {
        return m_network;
    }

    bool IsUnseen(NodeIndex node) const
    {
        return node >= m_seen;
    }

    /// For values by NodeIndex. None stay none.
    std::vector<double> Unfold(std::vector<double> values) const;

    /// For the routes of each source.
    std::vector<std::array<Route, 2>> Unfold(std::vector<std::array<Route, 2>> routes) const;

    /// A plan for the given network, from one for this.
    Plan Fold(Plan plan) const;

  private:
    NodeIndex Fold(NodeIndex node) const
    {
        return IsUnseen(node) ? m_tags[node - m_seen] : node;
    }

    Link FoldBypass(const Cut& cut, const std::vector<std::vector<NodeIndex>>& neighbours) const;

    Network m_network;
    std::vector<NodeIndex> m_mains; ///< Of the given network.
    NodeIndex m_seen;
    std::vector<NodeIndex> m_tags; ///< Of each unseen source.
};

} // namespace ns3::hdr::planner

#endif
