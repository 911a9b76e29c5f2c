// SPDX-License-Identifier: GPL-2.0-only
#include "demands.h"

#include "../../base/check-settings.h"
#include "../../base/split-mix.h"

namespace ns3::hdr
{

Demands
ListDemands(const Network& network, const Settings& settings)
{
    std::vector<bool> direct(network.names.size());
    for (const Link& link : network.links)
    {
        if (link.a == network.sink || link.b == network.sink)
        {
            direct.at(link.a) = direct.at(link.b) = true;
        }
    }
    const std::vector<bool> senses = MarkSensing(network);
    const std::optional<double> cappedPps = FindCappedDemandPps(network, settings.control);
    Demands demands;
    for (NodeIndex source : network.sources)
    {
        const auto own = settings.nodeTraffic.find(source);
        const std::optional<double> ratePps =
            (own == settings.nodeTraffic.end() ? settings.traffic : own->second).ratePps;
        if (ratePps || (cappedPps && (senses[source] || !direct[source])))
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

Readings
DrawReadings(double ratePps, NodeIndex source, uint32_t seed, uint64_t run)
{
    uint64_t bits = 0;
    for (uint64_t part : {uint64_t{seed}, run, uint64_t{source}})
    {
        bits = SplitMix(bits + (part + 1) * SPLIT_MIX_STEP);
    }
    return {ratePps, ToUniform(bits)};
}

} // namespace ns3::hdr
