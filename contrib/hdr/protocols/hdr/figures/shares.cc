// SPDX-License-Identifier: GPL-2.0-only
#include "shares.h"

#include "../../../testbed/books/comparing.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

/// A source gets all of its demand if it sends that, and what arrives is what the links let
/// through, each within this share, one packet and chance.
constexpr double DEMAND_TOLERANCE = 0.03;

void
CompareWithDemand(RunResult& result, const std::vector<planner::CostedPath>& paths)
{
    const double measuredS = result.durationS - result.warmupS;
    result.sourcesAtDemand = 0;
    for (size_t i = 0; i < result.sources.size(); ++i)
    {
        const SourceResult& source = result.sources[i];
        double arrival = 1;
        for (size_t path : {0, 1})
        {
            const double its = paths[2 * i + path].packet.arrival;
            arrival =
                source.pathThroughputPps[path] > 0 && its > 0 ? std::min(arrival, its) : arrival;
        }
        const double offered = source.duePps.value_or(0) * measuredS;
        const double chance = 3 * std::sqrt(offered * arrival * (1 - arrival));
        const double least = (1 - DEMAND_TOLERANCE) * offered * arrival - 1 - chance;
        const bool sent = source.offeredPps * measuredS >= (1 - DEMAND_TOLERANCE) * offered - 1;
        const bool met = !source.direct && source.duePps && sent && source.throughputPps > 0 &&
                         source.throughputPps * measuredS >= least;
        *result.sourcesAtDemand += met ? 1 : 0;
    }
}

/// What control traffic has cost each relay. The books put acknowledgements of data there too, but
/// the ceilings already pay for those.
std::vector<double>
ListControlW(const Summary& summary, const RunFacts& run)
{
    const RunResult& result = summary.result;
    std::vector<double> controlW;
    for (const RelayFlows& relay : summary.measured.relays)
    {
        controlW.push_back(relay.controlW);
    }
    if (LinkRules acksOnly = summary.budget.links; acksOnly.retries > 0)
    {
        acksOnly.Change([](FrameCosts& c) { c = {0, 0, 0, c.ackTransmitJ, c.ackReceiveJ}; });
        const LinkModel acks(summary.network, acksOnly);
        for (size_t route = 0; route < 2 * result.sources.size(); ++route)
        {
            const RouteCost cost =
                acks.CostRoute(run.plan.sources[route / 2].paths[route % 2].nodes);
            const double deliveredPps = result.sources[route / 2].pathThroughputPps[route % 2];
            for (const auto& [relay, costJ] : cost.relaysJ)
            {
                controlW[relay] -= deliveredPps > 0 ? costJ * deliveredPps / cost.arrival : 0;
            }
        }
    }
    return controlW;
}

/// The attainable rates of a run's plans, whose routes are costed once under one set of rules.
class Attainable
{
  public:
    Attainable(const LinkModel& links, const std::vector<PlanSpan>& spans)
        : m_links(links),
          m_spans(spans)
    {
        for (const PlanSpan& span : spans)
        {
            programs.emplace_back(links, span.plan, span.budget);
        }
    }

    Ceiling Solve(size_t span, const EnergyBudget& budget) const
    {
        const auto leftW = planner::PayForDirectSources(m_links, m_spans[span].plan, budget);
        return planner::ToCeiling(programs[span].Solve(leftW));
    }

    /// The mean over time, with each plan's budget changed by `change`, and the last one's prices.
    Ceiling SolveAll(const std::function<void(EnergyBudget&)>& change = [](auto&) {}) const
    {
        Ceiling mean{std::vector<double>(m_spans.at(0).plan.sources.size())};
        for (size_t span = 0; span < m_spans.size(); ++span)
        {
            EnergyBudget budget = m_spans[span].budget;
            change(budget);
            Ceiling ceiling = Solve(span, budget);
            for (size_t i = 0; i < mean.ratesPps.size(); ++i)
            {
                mean.ratesPps[i] += m_spans[span].share * ceiling.ratesPps[i];
            }
            mean.prices = std::move(ceiling.prices);
        }
        return mean;
    }

    std::vector<planner::PlanProgram> programs;

  private:
    const LinkModel& m_links;
    const std::vector<PlanSpan>& m_spans;
};

} // namespace

std::vector<PlanSpan>
SplitByPlan(const RunFacts& run, const Summary& summary)
{
    const Measurement& measured = summary.measured;
    const std::vector<RelayBooks>& before = summary.before;
    const std::vector<RelayBooks>& after = summary.after;
    const EnergyBudget& whole = summary.budget;
    const double measuredS = measured.untilS - measured.fromS;
    std::vector<PlanSpan> spans;
    double fromS = measured.fromS;
    std::vector<double> soFarJ(before.size());
    const auto addSpan = [&](const Plan& plan, double untilS, const auto& readMeterJ) {
        EnergyBudget budget = whole;
        budget.outages = ScaleOutages(measured.relays, fromS, untilS);
        for (size_t i = 0; i < before.size(); ++i)
        {
            const double otherJ = after[i].result.energy.otherJ - before[i].result.energy.otherJ;
            const double totalJ = SpendableSinceJ(before[i], readMeterJ(i));
            budget.spendableW[after[i].result.node] =
                (totalJ - soFarJ[i]) / (untilS - fromS) - otherJ / measuredS;
            soFarJ[i] = totalJ;
        }
        spans.push_back({plan, (untilS - fromS) / measuredS, std::move(budget)});
        fromS = untilS;
    };
    for (const PlanChange& change : run.planChanges)
    {
        if (change.timeS > fromS)
        {
            addSpan(change.earlier, change.timeS, [&](size_t i) { return change.spendableJ[i]; });
        }
    }
    if (spans.empty())
    {
        return {{run.plan, 1, whole}};
    }
    if (measured.untilS > fromS)
    {
        addSpan(run.plan, measured.untilS, [&](size_t i) { return after[i].budget.spendableJ; });
    }
    return spans;
}

Yardsticks
AddCeilings(Summary& summary, const RunFacts& run, const std::vector<PlanSpan>& spans)
{
    RunResult& result = summary.result;
    const std::vector<RelayFlows>& flows = summary.measured.relays;
    const EnergyBudget& budget = summary.budget;
    EnergyBudget firmBudget{budget.links, {}, budget.directRatePps, {}, {}, budget.demandsPps};
    std::vector<double> harvestsPps;
    for (const RelayFlows& relay : flows)
    {
        const auto own = budget.links.ownData.find(harvestsPps.size());
        harvestsPps.push_back(relay.harvestW /
                              (own == budget.links.ownData.end()
                                   ? run.control.packetJ
                                   : own->second.transmitJ + own->second.receiveJ));
        firmBudget.spendableW.push_back(relay.firmW);
    }
    const double ownShare =
        (budget.links.data.senseJ + budget.links.data.transmitJ) / run.control.packetJ;
    const Ceiling optimum =
        planner::ToCeiling(planner::PoseOptimum(run.plan, ownShare, budget).Solve(harvestsPps));
    result.optimumPps = Sum(optimum.ratesPps);
    result.optimumGap = optimum.gap;
    result.shareOfOptimum =
        CompareWith(optimum, result, &SourceResult::optimumPps, &SourceResult::shareOfOptimum);

    const LinkModel links(summary.network, budget.links);
    const Attainable onPaths(links, spans);
    const Ceiling attainable = onPaths.SolveAll();
    result.attainablePps = Sum(attainable.ratesPps);
    result.shareOfAttainable = CompareWith(attainable,
                                           result,
                                           &SourceResult::attainablePps,
                                           &SourceResult::shareOfAttainable);
    const Ceiling firm = onPaths.Solve(spans.size() - 1, firmBudget);
    result.firmPps = Sum(firm.ratesPps);
    for (size_t i = 0; i < result.sources.size(); ++i)
    {
        SourceResult& source = result.sources[i];
        source.firmPps = source.direct ? std::nullopt : std::optional(firm.ratesPps[i]);
        if (source.shareOfAttainable || (!source.direct && source.throughputPps == 0))
        {
            result.poorestShare = std::min(source.shareOfAttainable.value_or(0),
                                           result.poorestShare.value_or(FOREVER));
        }
    }

    if (result.duePps)
    {
        CompareWithDemand(result, onPaths.programs.back().paths);
    }

    const std::optional<Ceiling>& limit = summary.limit;
    const auto makeStage = [&limit](const Ceiling& ceiling) {
        return Stage{Sum(ceiling.ratesPps),
                     limit ? GetMeanShare(ceiling.ratesPps, *limit) : std::nullopt};
    };
    LinkRules deaf = budget.links;
    deaf.Change([](FrameCosts& costs) { costs.overhearJ = 0; });
    result.afterPaths = makeStage(Attainable(LinkModel(summary.network, deaf), spans).SolveAll());
    result.afterOverhearing = makeStage(attainable);

    const bool sameCosts = run.fullLinks.GetRules().data.ackOverhearJ == 0;
    LinkRules full = run.fullLinks.GetRules();
    full.ownRatios = budget.links.ownRatios;
    const auto fullLinks =
        sameCosts ? std::nullopt : std::optional(LinkModel(summary.network, full));
    const Attainable inFull = sameCosts ? onPaths : Attainable(*fullLinks, spans);
    const std::vector<double> controlW = ListControlW(summary, run);
    const auto solveAfterControl = [&](bool inTheDark) {
        return inFull.SolveAll([&](EnergyBudget& left) {
            for (size_t node = 0; node < flows.size(); ++node)
            {
                // What a relay spent beyond its budget came out of its store, for all uses alike.
                const RelayFlows& relay = flows[node];
                const double repaidW = relay.GetDarkRepaidW();
                const double paid =
                    std::clamp(relay.spendableW / (relay.spentW + repaidW), 0.0, 1.0);
                const double costW = std::max(controlW[node], 0.0) + (inTheDark ? repaidW : 0);
                left.spendableW[node] -= costW > 0 ? paid * costW : 0;
            }
        });
    };
    Yardsticks yardsticks{attainable,
                          solveAfterControl(false),
                          attainable,
                          inFull.programs.back().paths};
    result.afterControl = makeStage(yardsticks.afterIdling);
    if (std::any_of(flows.begin(), flows.end(), std::mem_fn(&RelayFlows::darkPaidW)))
    {
        yardsticks.afterIdling = solveAfterControl(true);
    }
    result.afterIdling = makeStage(yardsticks.afterIdling);
    std::vector<double> throughputsPps;
    for (const SourceResult& source : result.sources)
    {
        throughputsPps.push_back(source.throughputPps);
    }
    yardsticks.meanShare = GetMeanShare(throughputsPps, yardsticks.afterIdling).value_or(1);
    if (std::any_of(result.sources.begin(),
                    result.sources.end(),
                    std::mem_fn(&SourceResult::direct)))
    {
        yardsticks.withoutDirect =
            onPaths.SolveAll([](EnergyBudget& quiet) { quiet.directRatePps = 0; });
    }
    return yardsticks;
}

} // namespace ns3::hdr
