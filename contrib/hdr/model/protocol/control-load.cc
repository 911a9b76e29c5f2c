// SPDX-License-Identifier: GPL-2.0-only
#include "control-load.h"

#include "hdr-headers.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <utility>

namespace ns3::hdr
{

namespace
{

double
CountFrames(size_t items, size_t room)
{
    return std::ceil(static_cast<double>(items) / static_cast<double>(room));
}

} // namespace

double
GetReportTimeS(const Plan& plan, double hopDelayS, double periodS)
{
    size_t hops = 0;
    for (const SourcePlan& source : plan.sources)
    {
        hops = std::max({hops, source.paths[0].nodes.size() - 1, source.paths[1].nodes.size() - 1});
    }
    Require(static_cast<double>(hops + 1) * hopDelayS < periodS,
            "hdr.period: it must be longer than a report on the longest path (" +
                std::to_string(hops) + " hops) and the broadcast take at radio.hop_delay");
    return static_cast<double>(hops) * hopDelayS;
}

ControlParameters
ResolveControl(const ControlSettings& settings, const Plan& plan, const Radios& radios)
{
    // Where every source is direct there is no such relay, and any values serve.
    double capacityJ = StoreSettings().capacityJ;
    double packetJ = RadioCosts().RelayJ();
    bool found = false;
    for (NodeIndex relay : RelaysOnPaths(plan))
    {
        const StoreSettings& store = radios.at(relay)->GetEnergySource()->GetStore().GetSettings();
        if (!std::exchange(found, true) || store.capacityJ - store.offJ < capacityJ)
        {
            capacityJ = store.capacityJ - store.offJ;
            packetJ = radios[relay]->GetCosts().RelayJ();
        }
    }
    ControlSettings usable = settings;
    if (!found)
    {
        usable.thresholdJ.reset();
    }
    return ResolveControl(usable, capacityJ, packetJ);
}

void
ScheduleDozing(const Network& network,
               const Plan& plan,
               const Radios& radios,
               const ControlMedium& medium,
               double periodS,
               double share)
{
    std::vector<double> sent(radios.size());
    for (const SourcePlan& source : plan.sources)
    {
        for (const Path& path : source.paths)
        {
            const double reports =
                CountFrames(path.nodes.size() - 2, ReportHeader::GetRoom(medium.mtu));
            for (NodeIndex node : path.nodes)
            {
                sent[node] += reports;
            }
        }
    }
    std::vector<double> nearby(radios.size());
    for (const Link& link : network.links)
    {
        nearby[link.a] += sent[link.b];
        nearby[link.b] += sent[link.a];
    }
    const double broadcasts =
        CountFrames(plan.sources.size(), BroadcastHeader::GetRoom(medium.mtu));
    for (size_t node = 0; node < radios.size(); ++node)
    {
        if (!radios[node])
        {
            continue;
        }
        const RadioCosts costs = radios[node]->GetCosts();
        const double listenJ = broadcasts * costs.controlReceiveJ;
        const double reportsJ = sent[node] * (costs.controlReceiveJ + costs.controlTransmitJ);
        // An acknowledgement goes with each report; a neighbour's report and its acknowledgement
        // are overheard.
        const double contentionJ =
            reportsJ + 2 * nearby[node] * std::min(costs.overhearJ, costs.controlReceiveJ);
        radios[node]->SetDozeSchedule(
            medium.contended ? DozeSchedule(periodS, listenJ + reportsJ + contentionJ, 0, share)
                             : DozeSchedule(periodS, listenJ + reportsJ, listenJ, share));
    }
}

} // namespace ns3::hdr
