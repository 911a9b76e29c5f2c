// SPDX-License-Identifier: GPL-2.0-only
#include "auto-duration.h"

#include "../model/protocol/resolved-run.h"
#include "../model/results/doubts.h"

#include <cmath>
#include <set>

namespace ns3::hdr
{

namespace
{

/// The first try measures while each source's bottleneck harvests this many windows, and for at
/// least this many of each source's packets, periods and draws of a varying harvest.
constexpr double WINDOWS = 100;
constexpr double PACKETS = 300;
constexpr double PERIODS = 60;
constexpr double DRAWS = 50;

/// Half of this is time for an adaptive sink to survey the relays and install new paths.
constexpr double ADAPTIVE_PERIODS = 900;

/// No try measures for longer than the first, doubled this often; or than the best-lit source's
/// bottleneck takes to harvest this many packets; or than the packet engine takes for this many
/// periods; or than leaves the run within ns-3's clock.
constexpr int DOUBLINGS = 5;
constexpr double MOST_PACKETS = 1e6;
constexpr double MOST_PACKET_ENGINE_PERIODS = 2e7;
constexpr double LONGEST_SPAN_S = 2e9;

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

/// Minutes, hours or days, times a power of two: so strategies mostly get the same draws.
double
RoundUp(double spanS)
{
    const double unitS = spanS > 16 * 3600 ? 86400 : spanS > 32 * 60 ? 3600 : 60;
    return unitS * std::exp2(std::max(std::ceil(std::log2(spanS / unitS)), 0.0));
}

/// What the dimmest relay of a source's better path can relay.
double
FindBottleneckPps(const SourcePlan& source, const EnergyBudget& budget, double packetJ)
{
    double bestW = 0;
    for (const Path& path : source.paths)
    {
        double leastW = FOREVER;
        for (size_t hop = 1; hop + 1 < path.nodes.size(); ++hop)
        {
            leastW = std::min(leastW, budget.spendableW[path.nodes[hop]]);
        }
        bestW = std::max(bestW, leastW);
    }
    return bestW / packetJ;
}

/// The first span to try, and the longest.
std::pair<double, double>
ChooseSpansS(const Experiment& experiment, const EnergyBudget& budget)
{
    const Settings& settings = experiment.settings;
    const ControlParameters control = ResolveControl(settings.control,
                                                     experiment.plan,
                                                     DescribeMedium(settings.radio),
                                                     settings.store,
                                                     settings.radio.costs);
    const Ceiling attainable = FindAttainable(experiment.network, experiment.plan, budget);
    const double windowsPkt = WINDOWS * control.windowJ / control.packetJ;
    double firstS = PERIODS * control.periodS;
    double longestS = settings.engine == Engine::PACKET
                          ? std::min(MOST_PACKET_ENGINE_PERIODS * control.periodS, LONGEST_SPAN_S)
                          : LONGEST_SPAN_S;
    for (size_t i = 0; i < attainable.ratesPps.size(); ++i)
    {
        if (const double ratePps = std::min(attainable.ratesPps[i], control.maxRatePps);
            ratePps > 0)
        {
            const double bottleneckPps =
                FindBottleneckPps(experiment.plan.sources[i], budget, control.packetJ);
            firstS = std::max({firstS, windowsPkt / bottleneckPps, PACKETS / ratePps});
            longestS = std::min(longestS,
                                std::max(MOST_PACKETS, 4 * windowsPkt) /
                                    std::min(bottleneckPps, control.maxRatePps));
        }
    }
    firstS = std::max(firstS, experiment.plan.adaptive ? ADAPTIVE_PERIODS * control.periodS : 0);
    for (const HarvestSettings* harvest : ListHarvests(settings))
    {
        firstS = std::max(firstS, harvest->variation.empty() ? 0 : DRAWS * harvest->intervalS);
    }
    firstS = std::min(RoundUp(firstS), std::ceil(longestS));
    return {firstS, std::min(std::ldexp(firstS, DOUBLINGS), std::ceil(longestS))};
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
                const std::function<RunResult(const Settings&)>& run)
{
    const auto [firstS, longestS] = ChooseSpansS(experiment, budget);
    Settings tried = FitDuration(experiment.settings, firstS);
    RunResult result = run(tried);
    for (int doublings = 1; !result.settled && doublings <= DOUBLINGS; ++doublings)
    {
        const double spanS = 2 * (tried.durationS - tried.warmupS);
        const Settings longer = FitDuration(experiment.settings, spanS);
        if (spanS > std::max(longestS, 2 * FindCycleS(tried)) ||
            longer.durationS == tried.durationS)
        {
            break;
        }
        tried = longer;
        result = run(tried);
    }
    if (!result.settled)
    {
        GiveUpSettling(result.doubts.at(0), tried.durationS);
    }
    return result;
}

} // namespace ns3::hdr
