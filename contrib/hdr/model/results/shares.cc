// SPDX-License-Identifier: GPL-2.0-only
#include "shares.h"

#include <cmath>
#include <numeric>

namespace ns3::hdr
{

namespace
{

double
Sum(const std::vector<double>& values)
{
    return std::accumulate(values.begin(), values.end(), 0.0);
}

/// The geometric mean of the rates over the ceiling's, among the sources that it serves.
std::optional<double>
GetMeanShare(const std::vector<double>& ratesPps, const Ceiling& ceiling)
{
    double logs = 0;
    double count = 0;
    for (size_t i = 0; i < ratesPps.size(); ++i)
    {
        if (ceiling.ratesPps[i] > 0)
        {
            logs += std::log(ratesPps[i] / ceiling.ratesPps[i]);
            ++count;
        }
    }
    return count > 0 ? std::optional(std::exp(logs / count)) : std::nullopt;
}

using SourceFigure = std::optional<double> SourceResult::*;

/// Gives each source its rate under the ceiling and its share of that. Returns the mean share.
std::optional<double>
CompareWith(const Ceiling& ceiling, RunResult& result, SourceFigure rate, SourceFigure share)
{
    std::vector<double> ratesPps;
    for (SourceResult& source : result.sources)
    {
        const double ceilingPps = ceiling.ratesPps[ratesPps.size()];
        source.*rate = source.direct ? std::nullopt : std::optional(ceilingPps);
        source.*share =
            ceilingPps > 0 ? std::optional(source.throughputPps / ceilingPps) : std::nullopt;
        ratesPps.push_back(source.throughputPps);
    }
    return GetMeanShare(ratesPps, ceiling);
}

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
ListControlW(const RunResult& result, const RunFacts& run, const std::vector<RelayFlows>& flows)
{
    std::vector<double> controlW;
    for (const RelayFlows& relay : flows)
    {
        controlW.push_back(relay.controlW);
    }
    if (run.links.retries > 0)
    {
        LinkRules acksOnly = run.links;
        acksOnly.data = {0, 0, 0, run.links.data.ackTransmitJ, run.links.data.ackReceiveJ};
        const LinkModel acks(run.network, acksOnly);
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

Yardsticks
AddCeilings(RunResult& result,
            const RunFacts& run,
            const Measurement& measured,
            const std::vector<PlanSpan>& spans)
{
    const std::vector<RelayFlows>& flows = measured.relays;
    const EnergyBudget budget =
        MakeBudget(measured, run.links, run.control.directRatePps, run.control.demandsPps);
    planner::CheckBudget(run.network, budget);
    EnergyBudget firmBudget{run.links, {}, budget.directRatePps, {}, {}, budget.demandsPps};
    std::vector<double> harvestsPps;
    for (const RelayFlows& relay : flows)
    {
        harvestsPps.push_back(relay.harvestW / run.control.packetJ);
        firmBudget.spendableW.push_back(relay.firmW);
    }
    const double ownShare =
        (run.links.data.senseJ + run.links.data.transmitJ) / run.control.packetJ;
    const Ceiling optimum =
        planner::ToCeiling(planner::PoseOptimum(run.plan, ownShare, budget).Solve(harvestsPps));
    result.optimumPps = Sum(optimum.ratesPps);
    result.optimumGap = optimum.gap;
    result.shareOfOptimum =
        CompareWith(optimum, result, &SourceResult::optimumPps, &SourceResult::shareOfOptimum);

    const LinkModel links(run.network, run.links);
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

    const std::optional<Ceiling> limit = FindLimit(run.network, budget);
    if (limit)
    {
        result.limitPps = Sum(limit->ratesPps);
        result.limitGap = limit->gap;
        result.shareOfLimit =
            CompareWith(*limit, result, &SourceResult::limitPps, &SourceResult::shareOfLimit);
    }
    const auto makeStage = [&limit](const Ceiling& ceiling) {
        return Stage{Sum(ceiling.ratesPps),
                     limit ? GetMeanShare(ceiling.ratesPps, *limit) : std::nullopt};
    };
    LinkRules deaf = run.links;
    deaf.data.overhearJ = 0;
    result.afterPaths = makeStage(Attainable(LinkModel(run.network, deaf), spans).SolveAll());
    result.afterOverhearing = makeStage(attainable);

    const bool sameCosts = run.fullLinks.GetRules().data.ackOverhearJ == 0;
    const Attainable inFull = sameCosts ? onPaths : Attainable(run.fullLinks, spans);
    const std::vector<double> controlW = ListControlW(result, run, flows);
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
