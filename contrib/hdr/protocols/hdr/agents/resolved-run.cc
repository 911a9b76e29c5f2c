// SPDX-License-Identifier: GPL-2.0-only
#include "resolved-run.h"

#include "../../../base/net-harvest.h"
#include "../../../base/text.h"
#include "../../../planner/common/sensing.h"
#include "hdr-headers.h"

#include "ns3/hdr-error.h"
#include "ns3/rng-seed-manager.h"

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
constexpr uint8_t MOST_HALVINGS = 6;
constexpr double SHORTEST_STEP_S = 1e-3;

/// How many errands an adaptive sink sends in a period on the ideal radio, and in a second on
/// others.
constexpr size_t IDEAL_ERRANDS = 32;
constexpr double SHARED_ERRANDS_PER_S = 2;

double
CountFrames(size_t items, size_t room)
{
    return std::ceil(static_cast<double>(items) / static_cast<double>(room));
}

double
CountReports(const Plan& plan, const Medium& medium)
{
    double reports = 0;
    for (size_t route = 0; route < 2 * plan.sources.size(); ++route)
    {
        reports += CountFrames(planner::CountReported(plan, route),
                               ReportHeader::GetRoom(medium.mtu, medium.harvests));
    }
    return reports;
}

Medium
FitReports(Medium medium, const RateLaw& law, const SwitchingRule& rule)
{
    medium.harvests =
        GetNeeds(law).value_or(Needs()).harvests || GetNeeds(rule).value_or(Needs()).harvests;
    Require(ReportHeader::GetRoom(medium.mtu, medium.harvests) > 0,
            "hdr.law: the devices' MTU has no room for a report with a level and a harvest");
    return medium;
}

/// The longest path that the timing allows for. An adaptive plan's may grow.
size_t
CountLongestHops(const Plan& plan)
{
    size_t hops = 0;
    for (const SourcePlan& source : plan.sources)
    {
        hops = std::max({hops, source.paths[0].nodes.size() - 1, source.paths[1].nodes.size() - 1});
    }
    return plan.adaptive ? 2 * hops + 10 : hops;
}

/// Among the relays that are on a path or may come onto one. Null where every source is direct.
const RadioEnergyModel*
FindSmallest(const Network& network, const Plan& plan, const Radios& radios)
{
    std::pair<double, const RadioEnergyModel*> smallest = {FOREVER, nullptr};
    for (NodeIndex relay : ListUsableRelays(network, plan))
    {
        const StoreSettings& store = radios.at(relay)->GetStore().GetSettings();
        if (store.capacityJ - store.offJ < smallest.first)
        {
            smallest = {store.capacityJ - store.offJ, PeekPointer(radios[relay])};
        }
    }
    return smallest.second;
}

RadioCosts
FindCosts(const Network& network, const Plan& plan, const Radios& radios)
{
    const RadioEnergyModel* smallest = FindSmallest(network, plan, radios);
    return smallest ? smallest->GetCosts() : RadioCosts();
}

/// The sink reckons with all that a packet costs, which on 802.15.4 is more than the ceilings do.
LinkRules
MakeFullRules(const RadioCosts& costs, const Medium& medium, const Radios& radios)
{
    LinkRules rules = MakeLinkRules(costs, medium, radios);
    if (medium.kind == Medium::Kind::CONTENDED && medium.retries > 0)
    {
        rules.data.ackOverhearJ = CostJ(costs, Activity::CONTROL_OVERHEAR);
        for (auto& [node, own] : rules.ownData)
        {
            own.ackOverhearJ = CostJ(radios[node]->GetCosts(), Activity::CONTROL_OVERHEAR);
        }
    }
    return rules;
}

} // namespace

static FrameCosts
CostControl(const RadioCosts& costs, const Header& header)
{
    return {CostJ(costs, Activity::CONTROL_TRANSMIT, header.GetSerializedSize()),
            CostJ(costs, Activity::CONTROL_RECEIVE, header.GetSerializedSize()),
            0,
            CostJ(costs, Activity::ACK_TRANSMIT),
            CostJ(costs, Activity::ACK_RECEIVE)};
}

FrameCosts
CostReport(const RadioCosts& costs, const Medium& medium, size_t levels)
{
    ReportHeader header;
    header.report.levelsJ.resize(levels);
    header.report.harvestsJ = medium.harvests ? std::optional(header.report.levelsJ) : std::nullopt;
    return CostControl(costs, header);
}

ControlParameters
ResolveControl(const ControlSettings& settings,
               const Plan& plan,
               const Medium& medium,
               const StoreSettings& store,
               const RadioCosts& costs)
{
    ControlParameters control =
        ResolveControl(settings, store.capacityJ - store.offJ, costs.RelayJ(medium.payloadBytes));
    control.selfDischargePerS = store.selfDischargePerS;
    control.rests = true;
    control.contended = medium.kind == Medium::Kind::CONTENDED;
    if (control.contended && !settings.periodS)
    {
        const double reports = CountReports(plan, medium);
        control.periodS =
            std::max(control.periodS, std::ceil(10 * reports * CONTENDED_S_FOR_A_REPORT) / 10);
    }
    for (const SourcePlan& source : plan.sources)
    {
        const size_t room = ErrandHeader::GetRoom(medium.mtu);
        Require(!plan.adaptive ||
                    std::max(source.paths[0].nodes.size(), source.paths[1].nodes.size()) <= room,
                "paths.strategy: on this radio, adaptive can order paths of at most " +
                    std::to_string(room) + " nodes");
    }
    if (medium.kind == Medium::Kind::IDEAL)
    {
        const size_t hops = CountLongestHops(plan);
        const double roundS = static_cast<double>(hops + 1) * medium.hopDelayS;
        Require(roundS < control.periodS,
                "hdr.period: it must be longer than a report on the longest path (" +
                    std::to_string(hops) + " hops) and the broadcast take at radio.hop_delay");
        while (!settings.periodS && control.greatestHaste < MOST_HALVINGS &&
               std::ldexp(control.periodS, -control.greatestHaste - 1) > roundS + SHORTEST_STEP_S)
        {
            ++control.greatestHaste;
        }
    }
    return control;
}

void
CheckDemands(const Network& network, const Plan& plan, Law law, const Demands& demands)
{
    for (const SourcePlan& source : plan.sources)
    {
        Require(law != Law::NONE || source.direct || demands.count(source.source) > 0,
                "traffic.rate: hdr.law = \"none\" sets no rates, so each source needs one, and " +
                    io::Quote(network.names[source.source]) + " has none");
    }
}

ResolvedRun::ResolvedRun(const Network& itsNetwork,
                         const Plan& itsPlan,
                         const Radios& radios,
                         const ControlSettings& itsSettings,
                         const Demands& demands,
                         const Medium& itsMedium,
                         RateLaw law,
                         SwitchingRule rule)
    : network(itsNetwork),
      plan(itsPlan),
      settings(itsSettings),
      medium(FitReports(itsMedium, law ? law : MakeRateLaw(settings), rule)),
      costs(FindCosts(network, plan, radios)),
      links(network, MakeFullRules(costs, medium, radios)),
      m_radios(radios),
      m_mostHops(CountLongestHops(plan)),
      m_law(law ? std::move(law) : MakeRateLaw(settings)),
      m_rule(rule ? std::move(rule) : MakeSwitchingRule(settings))
{
    ControlSettings usable = settings;
    StoreSettings leastStore;
    if (const RadioEnergyModel* smallest = FindSmallest(network, plan, radios))
    {
        leastStore = smallest->GetStore().GetSettings();
    }
    else
    {
        usable.thresholdJ.reset(); // Where there is no relay, any values serve.
    }
    control = ResolveControl(usable, plan, medium, leastStore, costs);
    m_defaultWindowJ = control.windowJ;
    FitWindow();
    CheckDemands(network, plan, settings.law, demands);
    control.demandsPps = demands;
    m_readings =
        DrawReadings(network, demands, RngSeedManager::GetSeed(), RngSeedManager::GetRun());
    control.hardware.resize(radios.size());
    for (NodeIndex relay : ListRelays(network))
    {
        const StoreSettings& store = radios[relay]->GetStore().GetSettings();
        control.hardware[relay] = {store.capacityJ - store.offJ,
                                   store.selfDischargePerS,
                                   store.chargeEfficiency,
                                   store.leakageW + radios[relay]->GetCosts().idleW,
                                   FindStartingChargeJ(store)};
    }
    if (!GetNeeds(m_law) || !GetNeeds(m_rule))
    {
        control.rests = false; // It is to be called exactly once a period.
        control.greatestHaste = 0;
    }
}

Pacer
ResolvedRun::MakePacer(size_t source) const
{
    const Readings& readings = m_readings[source];
    Pacer pacer = readings.ratePps > 0 ? Pacer(readings)
                                       : Pacer(source, plan.sources.size() > 1 && m_needs.openLoop);
    pacer.SetRate(0, settings.law == Law::NONE ? readings.ratePps : 0);
    return pacer;
}

Controller
ResolvedRun::MakeController() const
{
    return {plan, control, m_law, m_rule, &links};
}

std::unique_ptr<Replanner>
ResolvedRun::MakeReplanner() const
{
    if (!plan.adaptive)
    {
        return nullptr;
    }
    const Errand usual{Errand::Kind::ASK, std::vector<NodeIndex>(m_mostHops / 2)};
    const HopCost hop = CostHop({}, CostErrand(usual, costs), medium.retries);
    const ReplanRules rules{
        GetSetup().terms,
        2 * (hop.senderJ + hop.receiverJ),
        ErrandHeader::GetRoom(medium.mtu),
        ErrandHeader::GetRoom(medium.mtu - ErrandHeader::ASK_SIZE),
        medium.kind == Medium::Kind::IDEAL
            ? IDEAL_ERRANDS
            : static_cast<size_t>(std::ceil(control.periodS * SHARED_ERRANDS_PER_S)),
        ServesNights(network, control.demandsPps, m_needs.forecast.has_value()),
        medium.linksFail};
    return std::make_unique<Replanner>(network, links, plan, rules);
}

FrameCosts
ResolvedRun::CostErrand(const Errand& errand, const RadioCosts& radio)
{
    ErrandHeader header;
    header.errand = errand;
    return CostControl(radio, header);
}

Controller
ResolvedRun::Replan(const Plan& newPlan, const Controller& earlier, double timeS)
{
    m_planChanges.push_back({timeS, plan, {}});
    for (const RelayBooks& relay : ReadBooks(m_radios, timeS))
    {
        m_planChanges.back().spendableJ.push_back(relay.budget.spendableJ);
    }
    plan = newPlan;
    FitWindow();
    const std::vector<double> gapsJ = ListDozeGapsJ();
    for (NodeIndex node : ListRelays(network))
    {
        m_radios[node]->GetStore().AdvanceTo(timeS);
        DozeSchedule schedule = m_radios[node]->GetDozeSchedule();
        schedule.SetGapJ(gapsJ[node]);
        m_radios[node]->SetDozeSchedule(schedule);
    }
    Controller controller = MakeController();
    controller.TakeOver(earlier);
    return controller;
}

double
ResolvedRun::GetReportSpreadS() const
{
    return medium.kind == Medium::Kind::IDEAL ? 0 : control.periodS / 2;
}

double
ResolvedRun::GetDecisionOffsetS() const
{
    return medium.kind == Medium::Kind::IDEAL ? static_cast<double>(m_mostHops) * medium.hopDelayS
                                              : control.periodS * 3 / 4;
}

Setup
ResolvedRun::GetSetup() const
{
    const LinkRules rules = MakeLinkRules(costs, medium, m_radios);
    return {network,
            {rules, {}, control.directRatePps, {}, {}, control.demandsPps},
            m_readings,
            RelaysOnPaths(plan)};
}

RunFacts
ResolvedRun::GetFacts(const Controller& controller) const
{
    const double marginJ = controller.GetView().marginJ;
    double mainsFrames = CountFrames(plan.sources.size(), BroadcastHeader::GetRoom(medium.mtu));
    for (size_t route = 0; route < 2 * plan.sources.size(); ++route)
    {
        const size_t relays = plan.Senses(route / 2) ? 0 : planner::CountReported(plan, route);
        mainsFrames += CountFrames(relays, ReportHeader::GetRoom(medium.mtu, medium.harvests));
    }
    return {plan,
            settings,
            control,
            links,
            m_planChanges,
            controller.GetLearningS(),
            m_needs,
            marginJ,
            mainsFrames};
}

} // namespace ns3::hdr
