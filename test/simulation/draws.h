// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_DRAWS_H
#define HDR_DRAWS_H

#include "experiments.h"

#include <random>
#include <utility>

namespace ns3::hdr
{

/// Draws that are the same under any standard library.
class Draws
{
  public:
    explicit Draws(uint32_t seed)
        : m_random(seed)
    {
    }

    uint32_t Below(size_t count)
    {
        return m_random() % count;
    }

    template <typename T>
    T Pick(std::initializer_list<T> values)
    {
        return values.begin()[Below(values.size())];
    }

    /// Layers of relays, in which each node reaches two of the next, with every default.
    Experiment DrawLayers(Engine engine)
    {
        std::vector<NodeIndex> sources(1 + Below(3));
        std::iota(sources.begin(), sources.end(), 0);
        std::vector<Link> links;
        NodeIndex first = 0;
        auto end = static_cast<NodeIndex>(sources.size());
        for (uint32_t layers = 1 + Below(3); layers > 0; --layers)
        {
            const uint32_t width = 2 + Below(3);
            for (NodeIndex node = first; node < end; ++node)
            {
                const uint32_t one = Below(width);
                const uint32_t other = (one + 1 + Below(width - 1)) % width;
                links.insert(links.end(), {{node, end + one}, {node, end + other}});
            }
            first = std::exchange(end, end + width);
        }
        for (NodeIndex node = first; node < end; ++node)
        {
            links.push_back({node, end});
        }
        Experiment experiment = MakeExperiment(links, sources, engine);
        experiment.settings.radio.costs = RadioCosts();
        if (Below(3) == 0) // Some or all of the relays have data of their own.
        {
            std::vector<NodeIndex> tags = ListRelays(experiment.network);
            tags.resize(1 + Below(tags.size()));
            AddSensing(experiment.network, tags);
            experiment.plan = MakePlan(experiment.network);
            experiment.settings.radio.costs.senseJ = Pick({0.0, 0.5}) * PKT;
        }
        return experiment;
    }

    NodeIndex PickRelayOnPath(const Experiment& experiment)
    {
        const std::vector<NodeIndex> relays = RelaysOnPaths(experiment.plan);
        return relays[Below(relays.size())];
    }

  private:
    std::mt19937 m_random;
};

} // namespace ns3::hdr

#endif
