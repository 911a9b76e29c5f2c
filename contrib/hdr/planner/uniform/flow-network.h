// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_FLOW_NETWORK_H
#define HDR_PLANNER_FLOW_NETWORK_H

#include "../common/graph.h"

#include <memory>

namespace ns3::hdr::planner
{

/// Integer maximum flows from the sources to the sink, by Boost's Boykov-Kolmogorov algorithm.
/// Each relay is an arc from its entry to its exit (Section 4.2 of the report).
class FlowNetwork
{
  public:
    explicit FlowNetwork(const Graph& graph);
    ~FlowNetwork();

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

    /// For each vertex, whether a further unit that entered it could get to the sink.
    std::vector<bool> FindSpareRoutes() const;

    /// Takes a wide path of the source out of the flow. Empty if the source sends nothing more.
    Route TakeRoute(size_t source);

  private:
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace ns3::hdr::planner

#endif
