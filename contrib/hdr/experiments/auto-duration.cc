// SPDX-License-Identifier: GPL-2.0-only
#include "auto-duration.h"

#include "../planner/common/sensing.h"
#include "../testbed/books/verdicts.h"

#include <cmath>
#include <set>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// The first try measures while each source's bottleneck harvests this many windows, and for at
/// least this many of each source's packets, periods and draws of a varying harvest or an outage.
constexpr double WINDOWS = 50;
constexpr double PACKETS = 150;
constexpr double PERIODS = 30;
constexpr double DRAWS = 25;

/// An adaptive sink takes up to three surveys to follow a fault, in which a relay harvests this
/// much.
constexpr double ADAPTING_PKT = 9000;

/// Two tries agree if their totals are within this share.
constexpr double AGREEMENT = 0.03;

/// No try measures for longer than the first, doubled this often; or than the best-lit source's
/// bottleneck takes to harvest this many packets; or than this many periods, if each
/// of them is run; or than leaves the run within ns-3's clock.
constexpr int DOUBLINGS = 6;
constexpr double MOST_PACKETS = 1e6;
constexpr double MOST_READINGS = 4e6; ///< Of all sources, under a protocol without paths.
constexpr double MOST_PERIODS = 2e7;
constexpr double LONGEST_SPAN_S = 2e9;

/// A trace that does not repeat gives this share of its energy in the warm-up, and so many days for
/// a forecast to learn from, unless that takes longer than a week or half of the trace.
constexpr double LEAST_WARMUP_DAYS = 3;
constexpr double WARMUP_SHARE = 0.1;
constexpr double DAY_S = 86400;
constexpr double LONGEST_TRACE_WARMUP_S = 7 * DAY_S;

std::vector<const HarvestSettings*>
ListHarvests(const Settings& settings)
{
    std::vector<const HarvestSettings*> harvests = {&settings.harvest};
    for (const auto& entry : settings.nodeHarvest)
    {
        harvests.push_back(&entry.second);
    }
    return harvests;
}

/// The time after which all the traces repeat together. If that is very long, the longest's own.
double
FindCycleS(const Settings& settings)
{
    std::set<double> lengthsS;
    for (const HarvestSettings* harvest : ListHarvests(settings))
    {
        if (harvest->trace)
        {
            lengthsS.insert(harvest->trace->endS);
        }
    }
    const double longestS = lengthsS.empty() ? 0 : *lengthsS.rbegin();
    for (int repeats = 1; repeats <= 64; ++repeats)
    {
        const double cycleS = repeats * longestS;
        if (std::all_of(lengthsS.begin(), lengthsS.end(), [cycleS](double lengthS) {
                return std::abs(std::remainder(cycleS, lengthS)) < 1e-6;
            }))
        {
            return cycleS;
        }
    }
    return longestS;
}

/// When a trace that does not repeat has given WARMUP_SHARE of what it gives until `endS`.
double
FindWarmS(const HarvestSettings& harvest, double endS)
{
    const Trace& trace = *harvest.trace;
    const auto startS = [&](size_t step) {
        const double inTraceS = step < trace.startsS.size() ? trace.startsS[step] : trace.endS;
        return std::min(std::max(inTraceS - harvest.traceOffsetS, 0.0), endS);
    };
    const auto energy = [&](size_t step) {
        return trace.values[step] * (startS(step + 1) - startS(step));
    };
    double left = 0;
    for (size_t step = 0; step < trace.values.size(); ++step)
    {
        left += WARMUP_SHARE * energy(step);
    }
    for (size_t step = 0; left > 0 && step < trace.values.size(); ++step)
    {
        if (energy(step) >= left)
        {
            return startS(step) + left / trace.values[step];
        }
        left -= energy(step);
    }
    return 0;
}

/// The warm-up of a run that ends with a trace at `endS`. It follows from the light alone, so that
/// all strategies and stores are measured in the same light.
double
ChooseTraceWarmupS(const Settings& settings, double endS)
{
    double warmS = 0;
    std::set<std::pair<const Trace*, double>> seen;
    for (const HarvestSettings* harvest : ListHarvests(settings))
    {
        if (harvest->trace && !harvest->traceRepeats &&
            seen.emplace(harvest->trace.get(), harvest->traceOffsetS).second)
        {
            warmS = std::max(warmS, FindWarmS(*harvest, endS));
        }
    }
    warmS = endS >= 2 * DAY_S ? std::max(warmS, LEAST_WARMUP_DAYS * DAY_S) : warmS;
    const double unitS = endS >= 2 * DAY_S ? DAY_S : endS >= DAY_S / 2 ? 3600 : 1;
    const double units = std::min(std::ceil(warmS / unitS - 1e-6), std::floor(endS / 2 / unitS));
    return std::min(unitS * std::max(0.0, units), LONGEST_TRACE_WARMUP_S);
}

/// Minutes, hours or days, times a power of two: so strategies mostly get the same draws.
double
RoundUp(double spanS)
{
    const double unitS = spanS > 16 * 3600 ? DAY_S : spanS > 32 * 60 ? 3600 : 60;
    return unitS * std::exp2(std::max(std::ceil(std::log2(spanS / unitS)), 0.0));
}

/// What the dimmest relay of a source's better path can relay.
double
FindBottleneckPps(const Plan& plan, size_t source, const EnergyBudget& budget, double packetJ)
{
    double bestW = 0;
    for (size_t path : {0, 1})
    {
        const Route nodes = planner::ListTagsOf(plan, RouteId(source, path));
        double leastW = FOREVER;
        for (size_t hop = 1; hop + 1 < nodes.size(); ++hop)
        {
            leastW = std::min(leastW, budget.spendableW[nodes[hop]]);
        }
        bestW = std::max(bestW, leastW);
    }
    return bestW / packetJ;
}

/// Whether the run's cost follows its periods, and not only its packets.
bool
RunsEveryPeriod(const Experiment& experiment)
{
    return experiment.settings.radio.model != RadioModel::IDEAL ||
           (experiment.law && !GetNeeds(experiment.law)) ||
           (experiment.rule && !GetNeeds(experiment.rule));
}

/// For a protocol without paths, whose sources all have a demand. An hour lets its routes settle.
/// Its timers take time even while nothing is sent.
std::pair<double, double>
FindSpansByDemandS(const EnergyBudget& budget)
{
    double firstS = 3600;
    double totalPps = 0;
    for (const auto& [source, ratePps] : budget.demandsPps)
    {
        firstS = std::max(firstS, PACKETS / ratePps);
        totalPps += ratePps;
    }
    return {firstS,
            std::min({MOST_READINGS / totalPps, std::max(4 * firstS, 64 * DAY_S), LONGEST_SPAN_S})};
}

/// The least first span to try, and the longest.
std::pair<double, double>
FindSpansByPathsS(const Experiment& experiment,
                  const EnergyBudget& budget,
                  const ControlParameters& control)
{
    const Settings& settings = experiment.settings;
    const Ceiling attainable = FindAttainable(experiment.network, experiment.plan, budget);
    const bool adapts = experiment.plan.adaptive && !settings.faults.empty();
    const double windowsPkt =
        std::max(WINDOWS * control.windowJ / control.packetJ, adapts ? ADAPTING_PKT : 0);
    const RateLaw law = experiment.law ? experiment.law : MakeRateLaw(settings.control);
    const bool costsByTheHour =
        GetNeeds(law).value_or(Needs()).forecast && FindCycleS(settings) > 0;
    double firstS = PERIODS * control.periodS;
    double longestS = RunsEveryPeriod(experiment)
                          ? std::min(MOST_PERIODS * control.periodS, LONGEST_SPAN_S)
                          : LONGEST_SPAN_S;
    for (size_t i = 0; i < attainable.ratesPps.size(); ++i)
    {
        if (const double ratePps = std::min(attainable.ratesPps[i], control.maxRatePps);
            ratePps > 0)
        {
            const double bottleneckPps =
                FindBottleneckPps(experiment.plan, i, budget, control.packetJ);
            firstS = std::max({firstS, windowsPkt / bottleneckPps, PACKETS / ratePps});
            const double mostS = std::max(MOST_PACKETS, 8 * windowsPkt) /
                                 std::min(bottleneckPps, control.maxRatePps);
            longestS = costsByTheHour ? longestS : std::min(longestS, mostS);
        }
    }
    return {firstS, longestS};
}

std::pair<double, double>
ChooseSpansS(const Experiment& experiment,
             const EnergyBudget& budget,
             const ControlParameters& control)
{
    const Settings& settings = experiment.settings;
    auto [firstS, longestS] = settings.IsHdr() ? FindSpansByPathsS(experiment, budget, control)
                                               : FindSpansByDemandS(budget);
    for (const HarvestSettings* harvest : ListHarvests(settings))
    {
        firstS = std::max(firstS, harvest->variation.empty() ? 0 : DRAWS * harvest->intervalS);
    }
    if (settings.outages.share > 0)
    {
        firstS = std::max(firstS, DRAWS * settings.outages.GetLengthS() / *settings.outages.share);
    }
    firstS = std::min(RoundUp(firstS), std::ceil(longestS / 2));
    if (const auto& replay = experiment.network.replay; replay && !replay->empty())
    {
        const double cycleS = replay->begin()->second.endS;
        firstS = cycleS * std::ceil(firstS / cycleS);
    }
    return {firstS, std::ceil(longestS)};
}

} // namespace

Settings
FitDuration(Settings settings, double spanS)
{
    settings.autoDuration = false;
    double endS = FOREVER;
    for (const HarvestSettings* harvest : ListHarvests(settings))
    {
        if (harvest->trace && !harvest->traceRepeats)
        {
            endS = std::min(endS, harvest->trace->endS - harvest->traceOffsetS);
        }
    }
    if (endS < FOREVER)
    {
        settings.durationS = endS;
        settings.warmupS =
            settings.warmupS > 0 ? settings.warmupS : ChooseTraceWarmupS(settings, endS);
        return settings;
    }
    double lastChangeS = 0;
    for (const Fault& fault : settings.faults)
    {
        lastChangeS = std::max(lastChangeS, fault.endS < FOREVER ? fault.endS : fault.startS);
    }
    const double cycleS = FindCycleS(settings);
    const auto cover = [cycleS](double timeS) {
        return cycleS > 0 ? cycleS * std::ceil(timeS / cycleS) : timeS;
    };
    settings.warmupS = settings.warmupS > 0 ? settings.warmupS : cover(lastChangeS + spanS / 2);
    settings.durationS = settings.warmupS + cover(spanS);
    return settings;
}

RunResult
RunUntilSettled(const Experiment& experiment,
                const EnergyBudget& budget,
                const ControlParameters& control,
                const std::function<RunResult(const Settings&)>& run)
{
    const auto [firstS, longestS] = ChooseSpansS(experiment, budget, control);
    Settings tried = FitDuration(experiment.settings, firstS);
    RunResult result = run(tried);
    double change = 0;
    for (int doublings = 0; doublings < DOUBLINGS; ++doublings)
    {
        const double spanS = 2 * (tried.durationS - tried.warmupS);
        const Settings longer = FitDuration(experiment.settings, spanS);
        const bool enough = (result.settled && change <= AGREEMENT) ||
                            spanS > std::max(longestS, 4 * std::min(FindCycleS(tried), DAY_S));
        if ((doublings > 0 && enough) || longer.durationS == tried.durationS)
        {
            break;
        }
        tried = longer;
        const double beforePps = std::exchange(result, run(tried)).throughputPps;
        const double greaterPps = std::max(beforePps, result.throughputPps);
        change = greaterPps > 0 ? std::abs(result.throughputPps - beforePps) / greaterPps : 0;
    }
    if (!result.settled || change > AGREEMENT)
    {
        GiveUpSettling(result, change);
    }
    return result;
}

} // namespace ns3::hdr
