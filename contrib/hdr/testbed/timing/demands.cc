// SPDX-License-Identifier: GPL-2.0-only
#include "demands.h"

#include "../../base/check-settings.h"
#include "../../base/split-mix.h"

namespace ns3::hdr
{

Demands
ListDemands(const Network& network, const Settings& settings)
{
    const std::vector<bool> direct = MarkDirect(network);
    const std::optional<double> cappedPps = FindCappedDemandPps(network, settings.control);
    Demands demands;
    for (NodeIndex source : network.sources)
    {
        const auto own = settings.nodeTraffic.find(source);
        const std::optional<double> ratePps =
            (own == settings.nodeTraffic.end() ? settings.traffic : own->second).ratePps;
        if (ratePps || (cappedPps && !direct[source]))
        {
            demands[source] = ratePps ? *ratePps : *cappedPps;
        }
    }
    return demands;
}

bool
ServesNights(const Network& network, const Demands& demands, bool forecasts)
{
    return forecasts || demands.size() == network.sources.size();
}

std::vector<Readings>
DrawReadings(const Network& network, const Demands& demands, uint32_t seed, uint64_t run)
{
    std::vector<Readings> readings;
    for (NodeIndex source : network.sources)
    {
        uint64_t bits = 0;
        for (uint64_t part : {uint64_t{seed}, run, uint64_t{source}})
        {
            bits = SplitMix(bits + (part + 1) * SPLIT_MIX_STEP);
        }
        readings.push_back({demands.count(source) > 0 ? demands.at(source) : 0, ToUniform(bits)});
    }
    return readings;
}

} // namespace ns3::hdr
