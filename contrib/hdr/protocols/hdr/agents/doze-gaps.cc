// SPDX-License-Identifier: GPL-2.0-only
// What each relay is to gain between two wakings.

#include "../../../planner/common/sensing.h"
#include "hdr-headers.h"
#include "resolved-run.h"

#include <algorithm>

namespace ns3::hdr
{

namespace
{

/// Unless a period is set, a relay wakes once for a third of a window, or for this many packets.
constexpr double USEFUL_GAP_PKT = 10;

/// Where reports carry harvests, a relay wakes at least this often. Under a forecast it wakes more
/// often only once for each such share of the store that it gains.
constexpr double CLOCK_S = 900;
constexpr double FORECAST_GAP_SHARE = 1.0 / 200;

/// A sensing tag then wakes this many times as often, to hear its orders several times in a window.
constexpr double SENSING_TIMES = 6;

/// Of hearing all the frames of one broadcast.
double
CostBroadcastJ(const RadioCosts& costs, size_t sources, const Medium& medium)
{
    const size_t room = BroadcastHeader::GetRoom(medium.mtu);
    double costJ = 0;
    for (size_t first = 0; first < sources; first += room)
    {
        const auto commands = static_cast<uint32_t>(std::min(room, sources - first));
        costJ += CostJ(costs,
                       Activity::BROADCAST_RECEIVE,
                       BroadcastHeader::SIZE + commands * CommandHeader::SIZE);
    }
    return costJ;
}

/// A report is of use only if it passes the busiest relay of its path, which wakes most rarely. So
/// no relay wakes more than a few times as often as that, for the least busy of its paths. A
/// sensing tag does, since it also wakes to hear its orders.
std::vector<double>
SlowToTheBusiest(const Plan& plan, std::vector<double> gapsJ)
{
    constexpr double TIMES_AS_OFTEN = 4;
    std::vector<double> leastJ(gapsJ.size(), FOREVER);
    for (const SourcePlan& source : plan.sources)
    {
        for (const auto& [nodes, flow] : source.paths)
        {
            double busiestJ = 0;
            for (NodeIndex node : nodes)
            {
                busiestJ = std::max(busiestJ, gapsJ[node]);
            }
            for (NodeIndex node : nodes)
            {
                leastJ[node] = std::min(leastJ[node], busiestJ / TIMES_AS_OFTEN);
            }
        }
    }
    for (size_t i = 0; i < plan.sources.size(); ++i)
    {
        leastJ[plan.sources[i].source] = plan.Senses(i) ? 0 : FOREVER;
    }
    for (size_t node = 0; node < gapsJ.size(); ++node)
    {
        gapsJ[node] = leastJ[node] < FOREVER ? std::max(gapsJ[node], leastJ[node]) : gapsJ[node];
    }
    return gapsJ;
}

} // namespace

std::vector<double>
ResolvedRun::ListDozeGapsJ() const
{
    std::vector<double> reportsJ(m_radios.size());
    std::vector<double> sent(m_radios.size());
    const size_t room = ReportHeader::GetRoom(medium.mtu, medium.harvests);
    for (size_t route = 0; route < 2 * plan.sources.size(); ++route)
    {
        const Route nodes = planner::UnfoldRoute(plan, route);
        const size_t tags = planner::ListTagsOf(plan, route).size() - 2;
        for (size_t first = 0; first < tags; first += room)
        {
            size_t passed = 0; // The tags so far, with the sender.
            for (size_t i = plan.Senses(route / 2) ? 1 : 0; i + 1 < nodes.size(); ++i)
            {
                passed += links.Pays(nodes[i]) ? 1 : 0;
                const size_t levels = std::clamp(passed, first, first + room) - first;
                const FrameCosts frame = CostReport(GetCosts(nodes[i]), medium, levels);
                const FrameCosts heard = CostReport(GetCosts(nodes[i + 1]), medium, levels);
                const HopCost hop =
                    CostHop(links.GetArc(nodes[i], nodes[i + 1]), frame, heard, medium.retries);
                // If the next relay is asleep, the sender pays for every retry.
                const double unheardJ =
                    links.Pays(nodes[i + 1]) ? (medium.retries + 1) * frame.transmitJ : 0;
                ++sent[nodes[i]];
                reportsJ[nodes[i]] += std::max(hop.senderJ, unheardJ);
                reportsJ[nodes[i + 1]] += hop.receiverJ;
            }
        }
    }
    std::vector<double> gapsJ(m_radios.size());
    const double usefulJ =
        settings.periodS ? 0 : std::min(m_defaultWindowJ / 3, USEFUL_GAP_PKT * control.packetJ);
    for (NodeIndex node : ListRelays(network))
    {
        double wakeJ = CostBroadcastJ(GetCosts(node), plan.sources.size(), medium) + reportsJ[node];
        for (size_t i = 0; control.contended && i < links.GetArcs(node).size(); ++i)
        {
            // A neighbour's reports are overheard, and so are its acknowledgements.
            wakeJ += 2 * sent[links.GetArcs(node)[i].to] *
                     CostJ(GetCosts(node), Activity::CONTROL_OVERHEAR);
        }
        gapsJ[node] = std::max(wakeJ / settings.controlShare, usefulJ);
    }
    return settings.periodS ? gapsJ : SlowToTheBusiest(plan, gapsJ);
}

// With a narrower one, a level would move by many windows before the sink heard of it.
void
ResolvedRun::FitWindow()
{
    const std::vector<double> gapsJ = ListDozeGapsJ();
    double gapJ = 0;
    for (NodeIndex relay : RelaysOnPaths(plan))
    {
        gapJ = std::max(gapJ, gapsJ[relay]);
    }
    const double wideJ = control.keepsWindow ? 0 : std::min(gapJ / 2, control.capacityJ / 5);
    control.windowJ = std::max(m_defaultWindowJ, wideJ);
}

void
ResolvedRun::ScheduleDozing() const
{
    const std::vector<double> gapsJ = ListDozeGapsJ();
    const bool sparse = m_needs.forecast && !settings.periodS;
    const double wantedGapJ =
        std::min(FORECAST_GAP_SHARE * control.capacityJ, settings.windowJ.value_or(FOREVER) * 2);
    const std::vector<bool> senses = MarkSensing(network);
    for (NodeIndex node : ListRelays(network))
    {
        const double broadcastJ = CostBroadcastJ(GetCosts(node), plan.sources.size(), medium);
        const double times = senses[node] ? SENSING_TIMES : 1;
        m_radios[node]->SetDozeSchedule(DozeSchedule({control.periodS,
                                                      gapsJ[node],
                                                      control.contended ? 0 : broadcastJ,
                                                      control.hardware[node].efficiency,
                                                      control.hardware[node].drainW,
                                                      control.greatestHaste,
                                                      medium.harvests ? CLOCK_S / times : 0,
                                                      sparse ? wantedGapJ / times : 0}));
    }
}

} // namespace ns3::hdr
