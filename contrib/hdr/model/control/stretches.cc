// SPDX-License-Identifier: GPL-2.0-only
#include "stretches.h"

#include <map>

namespace ns3::hdr
{

std::vector<std::vector<uint32_t>>
FindStretches(const SinkView& view)
{
    std::vector<std::vector<uint32_t>> routesOf(view.levelsJ.size());
    for (uint32_t route = 0; route < 2 * view.sources.size(); ++route)
    {
        for (uint32_t relay : view.sources[route / 2].paths[route % 2].relays)
        {
            routesOf[relay].push_back(route);
        }
    }
    std::map<std::vector<uint32_t>, size_t> places;
    std::vector<std::vector<uint32_t>> stretches;
    for (uint32_t relay = 0; relay < routesOf.size(); ++relay)
    {
        const size_t place = places.try_emplace(routesOf[relay], places.size()).first->second;
        stretches.resize(places.size());
        stretches[place].push_back(relay);
    }
    return stretches;
}

} // namespace ns3::hdr
