// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_FLOW_NETWORK_H
#define HDR_PLANNER_FLOW_NETWORK_H

#include "../common/graph.h"

namespace ns3::hdr::planner
{

/// Integer maximum flows from the sources to the sink, by Boost's Boykov-Kolmogorov algorithm.
/// Each relay is an arc from its entry to its exit (Section 4.2 of the report).
class FlowNetwork
{
  public:
    explicit FlowNetwork(const Graph& graph);

    /// Replaces the flow by a maximum one for these limits, and returns its value.
    int64_t Maximise(const std::vector<int64_t>& supplies, int64_t relayCapacity);

    /// The same for relays of capacity 1, and 1 for each path that a source may have.
    int64_t Maximise();

    /// Raises the capacity of the gates, or else that of the other relays, and adds to the flow
    /// until it is a maximum again. No gate's flow falls.
    void Widen(bool gates, int64_t more);

    /// The minimum cut that is nearest to the sources.
    struct NearestCut
    {
        std::vector<Vertex> relays;
        std::vector<bool> holdsBack; ///< For each source.
    };

    NearestCut FindNearestCut() const;

    /// The vertices at which a further unit could enter and get to the sink, in increasing order.
    std::vector<Vertex> FindSpareRoutes() const;

    /// Takes a wide path of the source out of the flow. Empty if the source sends nothing more.
    Route TakeRoute(size_t source);

  private:
    int64_t Augment();
    uint32_t WidestLink(Vertex v) const;
    void Drain(const uint32_t* first, const uint32_t* last);

    uint32_t FirstArc(uint32_t node) const
    {
        return out_edges(node, m_split).first->idx;
    }

    int64_t Flow(uint32_t arc) const
    {
        return m_residual[m_reverse[arc]];
    }

    const Graph& m_graph;
    /// Arcs out of an exit are links, except the first, which is the reverse of the vertex's own
    /// arc. A source's own arc comes from the feeder.
    Digraph m_split;
    std::vector<uint32_t> m_reverse; ///< Of each arc.
    std::vector<int64_t> m_residual; ///< Of each arc.
    // What the flow is the maximum for. There are no supplies once a route has been taken.
    std::vector<int64_t> m_supplies;
    int64_t m_relayCapacity = 0;
    int64_t m_value = 0;
};

} // namespace ns3::hdr::planner

#endif
