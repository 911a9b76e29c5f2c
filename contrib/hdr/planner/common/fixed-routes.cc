// SPDX-License-Identifier: GPL-2.0-only
// Few relays bind, and sources that cross the same ones get the same rate. So the rates are found
// for classes of such sources. At first only the gates are minded, and more relays while the rates
// do not fit. Rates that are the best with some relays ignored, and fit all, are the best.

#include "path-flows.h"

#include <algorithm>
#include <map>

namespace ns3::hdr::planner
{
namespace
{

Rates
RateClasses(const Graph& graph,
            const Routing& routing,
            const std::vector<bool>& minded,
            StepCounter& counter)
{
    std::map<RoutePair, size_t> indices;
    std::vector<size_t> classOf;
    Routing classes;
    std::vector<double> counts;
    for (const RoutePair& pair : routing)
    {
        RoutePair crossed{Route{SINK},
                          Route{SINK}}; // In place of the source, which must not count.
        for (size_t path : {0, 1})
        {
            std::copy_if(pair[path].begin(),
                         pair[path].end(),
                         std::back_inserter(crossed[path]),
                         [&](Vertex v) { return v == SINK || minded[v]; });
        }
        std::sort(crossed.begin(), crossed.end());
        const auto [entry, isNew] = indices.emplace(crossed, classes.size());
        if (isNew)
        {
            classes.push_back(crossed);
            counts.push_back(0);
        }
        classOf.push_back(entry->second);
        ++counts[entry->second];
    }
    const Rates ofClasses = BestRates(graph, classes, counts, counter);
    Rates rates;
    for (size_t index : classOf)
    {
        rates.push_back(ofClasses[index]);
    }
    return rates;
}

/// The relays that keep the rates from fitting, the most overloaded first.
std::vector<Vertex>
ListObstacles(const Graph& graph,
              const Routing& routing,
              const Appraisal& split,
              const std::vector<bool>& minded)
{
    const std::vector<double> loads = Loads(graph, routing, split.flows);
    std::vector<Vertex> relays;
    for (Vertex v = 0; v < graph.Size(); ++v)
    {
        if (!minded[v] && split.prices[v] > 0)
        {
            relays.push_back(v);
        }
    }
    std::stable_sort(relays.begin(), relays.end(), [&](Vertex a, Vertex b) {
        return loads[a] - graph.Capacity(a) > loads[b] - graph.Capacity(b);
    });
    return relays;
}

} // namespace

Solution
FillRoutes(const Graph& graph, const Routing& routing)
{
    StepCounter counter;
    std::vector<bool> minded(graph.Size());
    std::vector<Vertex> more(graph.Previous(SINK).begin(), graph.Previous(SINK).end());
    Rates rates;
    for (size_t count = 0; !more.empty();)
    {
        std::for_each(more.begin(), more.end(), [&](Vertex v) { minded[v] = true; });
        count += more.size();
        rates = RateClasses(graph, routing, minded, counter);
        const Appraisal split = SplitRates(graph, routing, rates, Split::LOPSIDED, counter);
        if (split.score == 0)
        {
            return {routing, EvenFlows(graph, routing, split.flows, counter)};
        }
        more = ListObstacles(graph, routing, split, minded);
        more.resize(std::min(more.size(), count));
    }
    // Only rounding is in the way.
    return {routing, EvenFlows(graph, routing, BestFlows(graph, routing, rates, counter), counter)};
}

} // namespace ns3::hdr::planner
