// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_CONTRACTED_H
#define HDR_PLANNER_CONTRACTED_H

#include "graph.h"

namespace ns3::hdr::planner
{

/// A network without mains relays and with one sink, which carries the same flows as a given one.
/// A mains relay limits nothing, so any two nodes that mains relays join are linked here, and all
/// links to a gateway end at the first. The nodes keep their indices.
class Contracted
{
  public:
    /// `given` must outlive it. Any `routes` are valid ones of it, which are to be routes here too.
    /// Throws as CheckNetwork does.
    explicit Contracted(const Network& given, const std::vector<RoutePair>& routes = {});

    const Network& GetNetwork() const
    {
        return m_network;
    }

    /// From valid routes of the given network.
    std::vector<RoutePair> Contract(std::vector<RoutePair> routes) const;

    /// A plan for the given network, from one for this. Where the strategy seeks disjoint paths, a
    /// source's second one also shuns the mains relays and the gateway of its first.
    Plan Expand(Plan plan, Strategy strategy) const;

  private:
    const Network& m_given;
    std::vector<bool> m_isMains;
    Network m_network;
};

} // namespace ns3::hdr::planner

#endif
