// SPDX-License-Identifier: GPL-2.0-only
#include "resolved-run.h"

#include "../radio/wpan-radio.h"
#include "hdr-headers.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// On 802.15.4, the period has this long for each report, which keeps them to about a fifth of the
/// time on the air around the sink.
constexpr double CONTENDED_S_FOR_A_REPORT = 0.06;

/// The sink halves its period at most this often, and not to less than a millisecond.
constexpr uint8_t GREATEST_HASTE = 6;
constexpr double SHORTEST_STEP_S = 1e-3;

/// Unless a period is set, a relay wakes once for a third of a window, or for this many packets.
constexpr double USEFUL_GAP_PKT = 10;

double
CountFrames(size_t items, size_t room)
{
    return std::ceil(static_cast<double>(items) / static_cast<double>(room));
}

double
CountReports(const Path& path, const Medium& medium)
{
    return CountFrames(path.nodes.size() - 2, ReportHeader::GetRoom(medium.mtu));
}

size_t
CountLongestHops(const Plan& plan)
{
    size_t hops = 0;
    for (const SourcePlan& source : plan.sources)
    {
        hops = std::max({hops, source.paths[0].nodes.size() - 1, source.paths[1].nodes.size() - 1});
    }
    return hops;
}

/// Null where every source is direct.
const RadioEnergyModel*
FindSmallest(const Plan& plan, const Radios& radios)
{
    std::pair<double, const RadioEnergyModel*> smallest = {FOREVER, nullptr};
    for (NodeIndex relay : RelaysOnPaths(plan))
    {
        const StoreSettings& store = radios.at(relay)->GetEnergySource()->GetStore().GetSettings();
        if (store.capacityJ - store.offJ < smallest.first)
        {
            smallest = {store.capacityJ - store.offJ, PeekPointer(radios[relay])};
        }
    }
    return smallest.second;
}

RadioCosts
FindCosts(const Plan& plan, const Radios& radios)
{
    const RadioEnergyModel* smallest = FindSmallest(plan, radios);
    return smallest ? smallest->GetCosts() : RadioCosts();
}

/// The sink reckons with all that a packet costs, which on 802.15.4 is more than the ceilings do.
LinkRules
MakeFullRules(const RadioCosts& costs, const Medium& medium)
{
    LinkRules rules = MakeLinkRules(costs, medium);
    if (medium.kind == Medium::Kind::CONTENDED && medium.retries > 0)
    {
        rules.data.ackOverhearJ = std::min(costs.overhearJ, costs.controlReceiveJ);
    }
    return rules;
}

} // namespace

Medium
DescribeMedium(const RadioSettings& radio)
{
    if (radio.model == RadioModel::IDEAL)
    {
        return {Medium::Kind::IDEAL, UINT16_MAX, radio.hopDelayS, radio.loss, radio.GetRetries()};
    }
    return {Medium::Kind::CONTENDED, WpanNetDevice::MTU, 0, radio.loss, radio.GetRetries()};
}

LinkRules
MakeLinkRules(const RadioCosts& costs, const Medium& medium)
{
    const double overhearJ = medium.kind == Medium::Kind::FOREIGN ? 0 : costs.overhearJ;
    return {
        {costs.transmitJ, costs.receiveJ, overhearJ, costs.controlTransmitJ, costs.controlReceiveJ},
        medium.loss,
        medium.retries};
}

FrameCosts
CostReport(const RadioCosts& costs)
{
    return {costs.controlTransmitJ,
            costs.controlReceiveJ,
            0,
            costs.controlTransmitJ,
            costs.controlReceiveJ};
}

ControlParameters
ResolveControl(const ControlSettings& settings,
               const Plan& plan,
               const Medium& medium,
               const StoreSettings& store,
               const RadioCosts& costs)
{
    ControlParameters control =
        ResolveControl(settings, store.capacityJ - store.offJ, costs.RelayJ());
    control.selfDischargePerS = store.selfDischargePerS;
    control.rests = true;
    control.contended = medium.kind == Medium::Kind::CONTENDED;
    if (control.contended && !settings.periodS)
    {
        double reports = 0;
        for (const SourcePlan& source : plan.sources)
        {
            reports +=
                CountReports(source.paths[0], medium) + CountReports(source.paths[1], medium);
        }
        control.periodS =
            std::max(control.periodS, std::ceil(10 * reports * CONTENDED_S_FOR_A_REPORT) / 10);
    }
    if (medium.kind == Medium::Kind::IDEAL)
    {
        const size_t hops = CountLongestHops(plan);
        const double roundS = static_cast<double>(hops + 1) * medium.hopDelayS;
        Require(roundS < control.periodS,
                "hdr.period: it must be longer than a report on the longest path (" +
                    std::to_string(hops) + " hops) and the broadcast take at radio.hop_delay");
        while (!settings.periodS && control.greatestHaste < GREATEST_HASTE &&
               std::ldexp(control.periodS, -control.greatestHaste - 1) > roundS + SHORTEST_STEP_S)
        {
            ++control.greatestHaste;
        }
    }
    return control;
}

ResolvedRun::ResolvedRun(const Network& itsNetwork,
                         const Plan& itsPlan,
                         const Radios& itsRadios,
                         const ControlSettings& itsSettings,
                         const Medium& itsMedium,
                         RateLaw law,
                         SwitchingRule rule)
    : network(itsNetwork),
      plan(itsPlan),
      radios(itsRadios),
      settings(itsSettings),
      medium(itsMedium),
      costs(FindCosts(plan, radios)),
      links(network, MakeFullRules(costs, medium)),
      m_law(std::move(law)),
      m_rule(std::move(rule))
{
    ControlSettings usable = settings;
    StoreSettings store;
    if (const RadioEnergyModel* smallest = FindSmallest(plan, radios))
    {
        store = smallest->GetEnergySource()->GetStore().GetSettings();
    }
    else
    {
        usable.thresholdJ.reset(); // Where there is no relay, any values serve.
    }
    control = ResolveControl(usable, plan, medium, store, costs);
    if (m_law || m_rule) // A script's own function is called exactly once a period.
    {
        control.rests = false;
        control.greatestHaste = 0;
    }
}

void
ResolvedRun::ScheduleDozing() const
{
    std::vector<double> reportsJ(radios.size());
    std::vector<double> sent(radios.size());
    for (const SourcePlan& source : plan.sources)
    {
        for (const Path& path : source.paths)
        {
            const double reports = CountReports(path, medium);
            for (size_t i = 0; i + 1 < path.nodes.size(); ++i)
            {
                const HopCost hop = CostHop(links.GetArc(path.nodes[i], path.nodes[i + 1]),
                                            CostReport(costs),
                                            medium.retries);
                sent[path.nodes[i]] += reports;
                reportsJ[path.nodes[i]] += reports * hop.senderJ;
                reportsJ[path.nodes[i + 1]] += reports * hop.receiverJ;
            }
        }
    }
    const double broadcastJ =
        CountFrames(plan.sources.size(), BroadcastHeader::GetRoom(medium.mtu)) *
        costs.controlReceiveJ;
    const double usefulJ =
        settings.periodS ? 0 : std::min(control.windowJ / 3, USEFUL_GAP_PKT * control.packetJ);
    for (NodeIndex node : ListRelays(network))
    {
        double wakeJ = broadcastJ + reportsJ[node];
        for (size_t i = 0; control.contended && i < links.GetArcs(node).size(); ++i)
        {
            // A neighbour's reports are overheard, and so are its acknowledgements.
            wakeJ += 2 * sent[links.GetArcs(node)[i].to] *
                     std::min(costs.overhearJ, costs.controlReceiveJ);
        }
        const StoreSettings& store = radios[node]->GetEnergySource()->GetStore().GetSettings();
        radios[node]->SetDozeSchedule(
            DozeSchedule({control.periodS,
                          std::max(wakeJ / settings.controlShare, usefulJ),
                          control.contended ? 0 : broadcastJ,
                          store.chargeEfficiency,
                          store.leakageW,
                          control.greatestHaste}));
    }
}

Controller
ResolvedRun::MakeController() const
{
    return {plan,
            control,
            m_law ? m_law : MakeRateLaw(settings),
            m_rule ? m_rule : MakeLowestRule(),
            &links};
}

double
ResolvedRun::GetReportSpreadS() const
{
    return medium.kind == Medium::Kind::IDEAL ? 0 : control.periodS / 2;
}

double
ResolvedRun::GetDecisionOffsetS() const
{
    return medium.kind == Medium::Kind::IDEAL
               ? static_cast<double>(CountLongestHops(plan)) * medium.hopDelayS
               : control.periodS * 3 / 4;
}

RunFacts
ResolvedRun::GetFacts() const
{
    return {network, plan, MakeLinkRules(costs, medium), settings, control};
}

} // namespace ns3::hdr
