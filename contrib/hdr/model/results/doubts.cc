// SPDX-License-Identifier: GPL-2.0-only
#include "doubts.h"

#include "../../base/text.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

/// A cause that could move a throughput by more than this share is named.
constexpr double TOLERANCE = 0.03;

/// Overhearing direct sources is named once it costs another source this share.
constexpr double DIRECT_TOLERANCE = 0.1;

constexpr std::string_view HOW_TO_SETTLE =
    " Set duration = \"auto\", or lengthen the run and its warm-up.";

struct Evidence
{
    const RunFacts& run;
    const RunResult& result;
    const std::vector<RelayFlows>& flows;
    const std::vector<Restraint>& restraints;
    std::vector<std::array<const RelayFlows*, 2>> tightest; ///< Of each source's paths.

    const std::string& Name(size_t source) const
    {
        return run.network.names[run.plan.sources[source].source];
    }

    /// The share of a source's packets that it sent under that restraint.
    double Share(size_t source, double Restraint::*kind) const
    {
        const Restraint& restraint = restraints[source];
        return restraint.sent > 0 ? restraint.*kind / restraint.sent : 0;
    }

    /// The greatest of a measure over the sources that are not direct, and its source.
    template <typename Measure>
    std::pair<double, size_t> FindWorst(const Measure& measure) const
    {
        std::pair<double, size_t> worst = {0, 0};
        for (size_t source = 0; source < result.sources.size(); ++source)
        {
            const double value = result.sources[source].direct ? 0 : measure(source);
            worst = value > worst.first ? std::pair(value, source) : worst;
        }
        return worst;
    }
};

std::string
PerCent(double share)
{
    return std::to_string(std::lround(100 * std::min(share, 1.0))) + "%";
}

/// The relay that had the least to spare, of those that can hold a path back: its own, and those
/// that overhear it and carry data. Null if one of its own could spend nothing.
const RelayFlows*
FindTightest(const Route& path, const LinkModel& links, const std::vector<RelayFlows>& flows)
{
    const RelayFlows* tightest = nullptr;
    for (const auto& [node, costJ] : links.CostRoute(path).relaysJ)
    {
        const RelayFlows& relay = flows[node];
        const bool own = std::find(path.begin(), path.end(), node) != path.end();
        if (own && relay.spendableW <= 0)
        {
            return nullptr;
        }
        if ((own || (relay.carried && relay.spendableW > 0)) &&
            (!tightest ||
             relay.spentW / relay.spendableW > tightest->spentW / tightest->spendableW))
        {
            tightest = &relay;
        }
    }
    return tightest;
}

/// The share of a source's packets that the stores paid for. What self-discharge took from them is
/// left out, since it would have gone anyway.
double
MeasureDraining(const Evidence& evidence, size_t source)
{
    const SourceResult& result = evidence.result.sources[source];
    double drainedPps = 0;
    for (size_t path : {0, 1})
    {
        const Route& nodes = evidence.run.plan.sources[source].paths[path].nodes;
        double share = 0;
        for (size_t hop = 1; result.pathThroughputPps[path] > 0 && hop + 1 < nodes.size(); ++hop)
        {
            const RelayFlows& relay = evidence.flows[nodes[hop]];
            share = std::max(share, -(relay.storedW + relay.selfDischargedW) / relay.spentW);
        }
        drainedPps += std::min(share, 1.0) * result.pathThroughputPps[path];
    }
    return drainedPps > 0 ? drainedPps / result.throughputPps : 0;
}

/// The share of a source's means that went into the stores. A filling store holds nothing back if
/// another relay has less to spare, or if the source could go no faster.
double
MeasureFilling(const Evidence& evidence, size_t source)
{
    double storedW = 0;
    double meansW = 0;
    for (const RelayFlows* tightest : evidence.tightest[source])
    {
        if (tightest)
        {
            storedW += std::max(tightest->storedW, 0.0);
            meansW += std::max(tightest->storedW, 0.0) + tightest->spentW;
        }
    }
    return storedW > 0 ? storedW / meansW * (1 - evidence.Share(source, &Restraint::atCeiling)) : 0;
}

/// How far whole packets, and the luck of losses, could move the total.
double
MeasureCounting(const RunResult& result)
{
    const double measuredS = result.durationS - result.warmupS;
    const double delivered = result.throughputPps * measuredS;
    if (delivered == 0)
    {
        const bool possible =
            result.attainablePps > 0 && result.offeredPps * measuredS < 1 / TOLERANCE;
        return possible || measuredS <= 0 ? 1 : 0;
    }
    const double lost = std::max(1 - result.throughputPps / result.offeredPps, 0.0);
    return (static_cast<double>(result.sources.size()) + std::sqrt(delivered * lost)) / delivered;
}

/// The share of the measured time that came before an adaptive sink first changed its paths.
double
MeasureLearning(const RunResult& result)
{
    return result.replanTimesS.empty() || result.replanTimesS[0] <= result.warmupS
               ? 0
               : (result.replanTimesS[0] - result.warmupS) / (result.durationS - result.warmupS);
}

std::string
DescribeUnsettled(const Evidence& evidence)
{
    const auto [draining, drainer] =
        evidence.FindWorst([&](size_t source) { return MeasureDraining(evidence, source); });
    const auto [filling, filler] =
        evidence.FindWorst([&](size_t source) { return MeasureFilling(evidence, source); });
    const double counting = MeasureCounting(evidence.result);
    const double stores = std::max(draining, filling);
    const double learning = MeasureLearning(evidence.result);
    if (stores + counting + learning <= TOLERANCE)
    {
        return "";
    }
    std::string cause = "too few packets were delivered to measure the throughput";
    if (learning > std::max(stores, counting))
    {
        cause = "the sink kept its first paths for " + PerCent(learning) + " of the measured time";
    }
    else if (stores > counting)
    {
        cause = draining > filling
                    ? "the stores were draining, and paid for " + PerCent(draining) +
                          " of the packets of source " + evidence.Name(drainer)
                    : "the stores were filling, and took " + PerCent(filling) +
                          " of the energy on the paths of source " + evidence.Name(filler);
    }
    return "This is no steady state: " + cause + "." + std::string(HOW_TO_SETTLE);
}

/// The greatest share of its means that the tightest relay on one of a source's paths has left
/// unspent.
double
MeasureUnspent(const Evidence& evidence, size_t source)
{
    double share = 0;
    for (const RelayFlows* tightest : evidence.tightest[source])
    {
        share = std::max(share, tightest ? 1 - tightest->spentW / tightest->spendableW : 0);
    }
    return share;
}

// A burst at the limit costs nothing if all the energy is spent in the end.
std::string
DescribeMaxRate(const Evidence& evidence)
{
    const auto [share, source] = evidence.FindWorst([&](size_t i) {
        const double limited = evidence.Share(i, &Restraint::atMaxRate);
        return limited > TOLERANCE && MeasureUnspent(evidence, i) > TOLERANCE / 3 ? limited : 0;
    });
    if (share <= TOLERANCE || evidence.run.settings.fixedRatePps)
    {
        return "";
    }
    return "Source " + evidence.Name(source) + " sent " + PerCent(share) +
           " of its packets at the limit of " + io::FormatNumber(evidence.run.control.maxRatePps) +
           " pkt/s, so the light did not decide its rate. Raise hdr.max_rate.";
}

std::string
DescribePeriod(const Evidence& evidence)
{
    const auto [spilled, source] = evidence.FindWorst([&](size_t i) {
        double share = 0;
        for (const RelayFlows* tightest : evidence.tightest[i])
        {
            share = std::max(share, tightest ? tightest->spilledW / tightest->spendableW : 0);
        }
        const bool free = evidence.Share(i, &Restraint::atCeiling) < 0.5;
        return free && evidence.Share(i, &Restraint::coarsely) > 0.1 ? share : 0;
    });
    if (spilled <= TOLERANCE)
    {
        return "";
    }
    return "The period is too long for this light and store: even the busiest relay on a path of "
           "source " +
           evidence.Name(source) + " spilled " + PerCent(spilled) + " of its harvest. " +
           (evidence.run.settings.periodS ? "Shorten hdr.period or leave it unset, or enlarge"
                                          : "Enlarge") +
           " storage.capacity.";
}

std::string
DescribeDirectSources(const Evidence& evidence)
{
    const RunFacts& run = evidence.run;
    const auto direct = std::find_if(run.plan.sources.begin(),
                                     run.plan.sources.end(),
                                     [](const SourcePlan& source) { return source.direct; });
    if (direct == run.plan.sources.end())
    {
        return "";
    }
    const Ceiling alone =
        FindAttainable(run.network, run.plan, MakeBudget(evidence.flows, run.links, 0));
    const auto [share, source] = evidence.FindWorst([&](size_t i) {
        return alone.ratesPps[i] > 0
                   ? 1 - *evidence.result.sources[i].attainablePps / alone.ratesPps[i]
                   : 0;
    });
    if (share <= DIRECT_TOLERANCE)
    {
        return "";
    }
    return "Sources next to the sink, such as " + run.network.names[direct->source] + ", send " +
           io::FormatNumber(run.control.directRatePps) +
           " pkt/s whatever the light. They are left out of the totals, but overhearing them costs "
           "source " +
           evidence.Name(source) + " " + PerCent(share) +
           " of what it could attain. Lower hdr.direct_rate.";
}

} // namespace

void
GiveUpSettling(Doubt& unsettled, double durationS)
{
    unsettled.text.resize(unsettled.text.size() - HOW_TO_SETTLE.size());
    unsettled.text += " The automatic duration gave up after " + io::FormatNumber(durationS) +
                      " s, at its limit or at the end of a trace. Set a longer duration and "
                      "warm-up, or harvest.repeat.";
}

std::vector<Doubt>
FindDoubts(const RunFacts& run,
           const RunResult& result,
           const std::vector<RelayFlows>& flows,
           const std::vector<Restraint>& restraints)
{
    Evidence evidence{run, result, flows, restraints, {}};
    for (const SourcePlan& source : run.plan.sources)
    {
        evidence.tightest.push_back({FindTightest(source.paths[0].nodes, run.fullLinks, flows),
                                     FindTightest(source.paths[1].nodes, run.fullLinks, flows)});
    }
    std::vector<Doubt> doubts = {{Doubt::Kind::UNSETTLED, DescribeUnsettled(evidence)},
                                 {Doubt::Kind::MAX_RATE, DescribeMaxRate(evidence)},
                                 {Doubt::Kind::PERIOD, DescribePeriod(evidence)},
                                 {Doubt::Kind::DIRECT_SOURCE, DescribeDirectSources(evidence)}};
    const auto isEmpty = [](const Doubt& doubt) { return doubt.text.empty(); };
    doubts.erase(std::remove_if(doubts.begin(), doubts.end(), isEmpty), doubts.end());
    return doubts;
}

} // namespace ns3::hdr
