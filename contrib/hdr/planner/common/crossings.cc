// SPDX-License-Identifier: GPL-2.0-only
#include "crossings.h"

namespace ns3::hdr::planner
{

std::vector<Crossing>
FindCrossings(const Graph& graph, const Routing& routing, const Rates& rates, double scale)
{
    struct Use
    {
        uint32_t routes = 0;
        Vertex source = SINK;
        Vertex before = SINK; ///< Shared by all routes, or the sink.
        Vertex after = SINK;
        uint32_t crossing = NO_VERTEX;
        double demand = 0;
    };

    std::vector<Use> uses(graph.Size());
    for (size_t index = 0; index < 2 * routing.size(); ++index)
    {
        const Route& route = routing[index / 2][index % 2];
        for (size_t i = 1; i + 1 < route.size(); ++i)
        {
            Use& use = uses[route[i]];
            use.before = use.routes == 0 || use.before == route[i - 1] ? route[i - 1] : SINK;
            use.after = use.routes == 0 || use.after == route[i + 1] ? route[i + 1] : SINK;
            use.demand += use.source == route[0] ? 0 : rates[index / 2];
            use.source = route[0];
            ++use.routes;
        }
    }
    const auto matters = [&](Vertex v) {
        const Use& use = uses[v];
        const auto noWider = [&](Vertex w) {
            return graph.IsRelay(w) && graph.Capacity(w) <= graph.Capacity(v);
        };
        // Of two equal relays, the one nearer to the sink stays.
        return graph.IsGate(v) || ((scale == UNLIMITED || scale * use.demand > graph.Capacity(v)) &&
                                   !noWider(use.after) &&
                                   !(noWider(use.before) && uses[use.before].routes > use.routes));
    };
    std::vector<Crossing> crossings;
    for (size_t index = 0; index < 2 * routing.size(); ++index)
    {
        for (Vertex v : RelaysOf(routing[index / 2][index % 2]))
        {
            if (uses[v].crossing == NO_VERTEX && matters(v))
            {
                uses[v].crossing = static_cast<uint32_t>(crossings.size());
                crossings.push_back({v, {}});
            }
            if (uses[v].crossing != NO_VERTEX)
            {
                crossings[uses[v].crossing].routes.push_back(index);
            }
        }
    }
    return crossings;
}

} // namespace ns3::hdr::planner
