// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/text.h"
#include "../../planner/common/sensing.h"
#include "remarks.h"

#include <cmath>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// A cause that could move a throughput by more than this share is named.
constexpr double TOLERANCE = 0.03;

/// Overhearing direct sources is named once it costs another source this share.
constexpr double DIRECT_TOLERANCE = 0.1;

/// In steady light, a source or their geometric mean is far from its ceiling beyond these factors.
constexpr double FAR_FOR_ONE = 1.75;
constexpr double FAR_FOR_ALL = 1.11;

constexpr std::string_view HOW_TO_SETTLE =
    " Set duration = \"auto\", or lengthen the run and its warm-up.";

struct Inquiry : Evidence
{
    std::vector<std::array<const RelayFlows*, 2>> tightest; ///< Of each source's paths.
    std::vector<double> withheldW;                          ///< See ListWithheldW.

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

/// The relay that had the least to spare, of those that can hold a path back. Those are its own
/// and, if overhearing makes up most of the path's price at the attainable rates, the overhearers
/// that carry data. Null if one of its own could spend nothing, or broke the path for a time.
const RelayFlows*
FindTightest(const planner::CostedPath& path, const Inquiry& evidence)
{
    const std::vector<double>& prices = evidence.yardsticks.attainable.prices;
    const auto use = [](const RelayFlows* relay) { return relay ? relay->GetUse() : -1; };
    const RelayFlows* tightestOwn = nullptr;
    const RelayFlows* tightest = nullptr;
    double ownPrice = 0;
    double price = 0;
    for (const auto& [node, costJ] : path.packet.relaysJ)
    {
        const RelayFlows* relay = &evidence.flows[node];
        const bool own = std::count(path.nodes.begin(), path.nodes.end(), node) > 0;
        if (own && (relay->spendableW <= 0 || !relay->outagesS.empty()))
        {
            return nullptr;
        }
        if (own || (relay->carried && relay->spendableW > 0))
        {
            const double toll = prices[node] * costJ / relay->spendableW;
            price += toll;
            ownPrice += own ? toll : 0;
            tightest = use(relay) > use(tightest) ? relay : tightest;
            tightestOwn = own && use(relay) > use(tightestOwn) ? relay : tightestOwn;
        }
    }
    return ownPrice > price / 2 ? tightestOwn : tightest;
}

/// By NodeIndex, the part of each relay's budget that went into its store. What it gained while it
/// was on no path is left out, since no source could have used that.
std::vector<double>
ListWithheldW(const std::vector<RelayFlows>& flows, const std::vector<PlanSpan>& spans)
{
    std::vector<double> withheldW(flows.size());
    for (const PlanSpan& span : spans)
    {
        for (NodeIndex node : RelaysOnPaths(span.plan))
        {
            withheldW[node] += span.share * span.budget.spendableW[node];
        }
    }
    for (size_t node = 0; node < flows.size(); ++node)
    {
        const RelayFlows& relay = flows[node];
        withheldW[node] = std::max(std::min(relay.storedW, withheldW[node] - relay.spentW), 0.0);
    }
    return withheldW;
}

/// The share of a source's packets that the stores paid for. What a held target writes off is left
/// out: it has gone to self-discharge or to the dark, and an empty store that is quick to wake
/// delivers the same.
double
MeasureDraining(const Inquiry& evidence, size_t source)
{
    const SourceResult& result = evidence.result.sources[source];
    const Needs& needs = evidence.run.needs;
    const bool held = needs.targets && !needs.forecast && !result.duePps;
    double drainedPps = 0;
    for (const PlanSpan& span : evidence.spans)
    {
        for (size_t path : {0, 1})
        {
            double share = 0;
            for (NodeIndex node : span.plan.sources[source].paths[path].nodes)
            {
                const RelayFlows& relay = evidence.flows[node];
                const double darkW = relay.wakingJ <= evidence.run.marginJ ? relay.darkPaidW : 0;
                const double excusedW = held ? relay.selfDischargedW + darkW : 0;
                const double drainedW = -(relay.storedW + excusedW);
                share =
                    std::max(share, relay.carried ? drainedW / (relay.spentW + relay.spilledW) : 0);
            }
            drainedPps += span.share * std::min(share, 1.0) * result.pathThroughputPps[path];
        }
    }
    return drainedPps > 0 ? drainedPps / result.throughputPps : 0;
}

/// The share of the means of one relay on each of a source's paths that went into its store.
double
ShareWithheld(const Inquiry& evidence, const std::array<const RelayFlows*, 2>& relays)
{
    double withheldW = 0;
    double spentW = 0;
    for (const RelayFlows* relay : relays)
    {
        if (relay)
        {
            withheldW += evidence.withheldW[relay - evidence.flows.data()];
            spentW += relay->spentW;
        }
    }
    return withheldW > 0 ? withheldW / (withheldW + spentW) : 0;
}

/// The share of a source's rate that filling stores took, unless it could go no faster. The
/// tightest relays hold it back. So may a lower one, which a law may be refilling while others use
/// what the source leaves. Neither takes more than the source is short of its ceiling.
double
MeasureFilling(const Inquiry& evidence, size_t source)
{
    std::array<const RelayFlows*, 2> lowest = evidence.tightest[source];
    for (size_t path : {0, 1})
    {
        const Route nodes = planner::UnfoldRoute(evidence.run.plan, RouteId(source, path));
        for (size_t hop = 1; lowest[path] && hop + 1 < nodes.size(); ++hop)
        {
            const RelayFlows* relay = &evidence.flows[nodes[hop]];
            lowest[path] = relay->levelJ < lowest[path]->levelJ ? relay : lowest[path];
        }
    }
    const double ceilingPps = evidence.yardsticks.afterIdling.ratesPps[source];
    const double shortfall =
        ceilingPps > 0 ? 1 - evidence.result.sources[source].throughputPps / ceilingPps : 0;
    const double share = std::max(ShareWithheld(evidence, evidence.tightest[source]),
                                  ShareWithheld(evidence, lowest));
    return std::min(share, shortfall) * (1 - evidence.Share(source, &Restraint::atCeiling));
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

std::string
DescribeUnsettled(const Inquiry& evidence)
{
    const auto [draining, drainer] =
        evidence.FindWorst([&](size_t source) { return MeasureDraining(evidence, source); });
    const auto [filling, filler] =
        evidence.FindWorst([&](size_t source) { return MeasureFilling(evidence, source); });
    const double counting = MeasureCounting(evidence.result);
    const double stores = std::max(draining, filling);
    const RunResult& result = evidence.result;
    const double learningS = std::min(evidence.run.learningS, result.durationS) - result.warmupS;
    const double learning = learningS > 0 ? learningS / (result.durationS - result.warmupS) : 0;
    if (stores + counting + learning <= TOLERANCE)
    {
        return "";
    }
    std::string cause = "too few packets were delivered to measure the throughput";
    if (learning > std::max(stores, counting))
    {
        cause = "the forecast was still learning the light for " + PerCent(learning) +
                " of the measured time";
    }
    else if (stores > counting)
    {
        cause = draining > filling
                    ? "the stores were draining, and paid for " + PerCent(draining) +
                          " of the packets of source " + evidence.Name(drainer)
                    : "the stores were filling, and took " + PerCent(filling) +
                          " of the energy on the paths of source " + evidence.Name(filler);
        cause +=
            draining > filling && result.sources[drainer].duePps
                ? ". Under a demand a battery can take weeks to drain, so start it empty, with "
                  "storage.initial = 0"
                : "";
    }
    return "This is no steady state: " + cause + "." + std::string(HOW_TO_SETTLE);
}

/// The greatest share of its means that the tightest relay on one of a source's paths has left
/// unspent.
double
MeasureUnspent(const Inquiry& evidence, size_t source)
{
    double share = 0;
    for (const RelayFlows* tightest : evidence.tightest[source])
    {
        share = std::max(share, tightest ? 1 - tightest->GetUse() : 0);
    }
    return share;
}

// A burst at the limit costs nothing if all the energy is spent in the end.
std::string
DescribeMaxRate(const Inquiry& evidence)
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
DescribePeriod(const Inquiry& evidence)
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
DescribeDirectSources(const Inquiry& evidence)
{
    const RunFacts& run = evidence.run;
    const auto direct =
        std::find_if(run.plan.sources.begin(),
                     run.plan.sources.end(),
                     [&run](const SourcePlan& source) {
                         return source.direct && run.control.demandsPps.count(source.source) == 0;
                     });
    if (direct == run.plan.sources.end())
    {
        return "";
    }
    const Ceiling& alone = evidence.yardsticks.withoutDirect;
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

/// Whether the ceilings know of all that holds our laws back: steady light, and nothing else.
bool
CeilingsApply(const Inquiry& evidence)
{
    const std::vector<NodeIndex> relays = RelaysOnPaths(evidence.run.plan);
    const auto isPlain = [&evidence](NodeIndex node) {
        const RelayFlows& relay = evidence.flows[node];
        return relay.steady && relay.selfDischargedW <= TOLERANCE * std::abs(relay.netW);
    };
    const auto throttled = [&](size_t i) { return evidence.Share(i, &Restraint::throttled); };
    return evidence.run.needs.targets && evidence.spans.size() == 1 && !HasIdled(evidence) &&
           evidence.FindWorst(throttled).first <= TOLERANCE &&
           std::all_of(relays.begin(), relays.end(), isPlain);
}

std::string
GuessWhy(const Inquiry& evidence)
{
    const RunFacts& run = evidence.run;
    if (run.control.keepsWindow || run.control.keepsThreshold || run.settings.periodS)
    {
        return "The likely cause is hdr.threshold, hdr.window or hdr.period: try them unset.";
    }
    if (evidence.result.afterOverhearing->pps < evidence.result.afterPaths->pps / 2)
    {
        return "The likely cause is overhearing, which takes most of the energy here. A source is "
               "switched by the levels on its own paths, whoever overhears them.";
    }
    if (run.control.capacityJ <= 10 * run.control.windowJ)
    {
        return "The likely cause is a store that is small beside what a relay gains between two "
               "reports: enlarge storage.capacity.";
    }
    return run.control.contended
               ? "The likely cause is collisions, which the ceilings leave out."
               : "The likely cause is the switching rule, which looks at one relay on each path.";
}

// The safety net for any fault of a law that nothing else has named.
std::string
DescribeShares(const Inquiry& evidence)
{
    const RunResult& result = evidence.result;
    const std::vector<double>& allowedPps = evidence.yardsticks.afterIdling.ratesPps;
    const auto [distance, source] = evidence.FindWorst([&](size_t i) {
        const double gotPps = result.sources[i].throughputPps;
        const double chancePps = 3 * std::sqrt(allowedPps[i] / (result.durationS - result.warmupS));
        return allowedPps[i] > 0 && std::abs(gotPps - allowedPps[i]) > chancePps
                   ? std::max(gotPps / allowedPps[i], allowedPps[i] / gotPps)
                   : 0;
    });
    const double mean = evidence.yardsticks.meanShare;
    if (!CeilingsApply(evidence) ||
        (distance <= FAR_FOR_ONE && std::max(mean, 1 / mean) <= FAR_FOR_ALL))
    {
        return "";
    }
    const auto times = [](double share) { return io::FormatNumber(share, 2) + " times"; };
    return "The light is steady, yet the sources got " + times(mean) +
           " what their paths allow after control traffic" +
           (distance > FAR_FOR_ONE
                ? ", and source " + evidence.Name(source) + " got " +
                      times(result.sources[source].throughputPps / allowedPps[source])
                : "") +
           ". " + GuessWhy(evidence);
}

} // namespace

void
GiveUpSettling(RunResult& result, double change)
{
    if (std::exchange(result.settled, false))
    {
        const std::string text = "This is no steady state: the last two tries differ by " +
                                 PerCent(change) + "." + std::string(HOW_TO_SETTLE);
        result.doubts.insert(result.doubts.begin(), {Doubt::Kind::UNSETTLED, text});
    }
    std::string& text = result.doubts.at(0).text;
    text.resize(text.size() - HOW_TO_SETTLE.size());
    text += " The automatic duration gave up after " + io::FormatNumber(result.durationS) +
            " s, at its limit or at the end of a trace. Set a longer duration and warm-up, or "
            "harvest.repeat.";
}

std::vector<Doubt>
FindDoubts(const Evidence& given)
{
    Inquiry evidence{given, {}, ListWithheldW(given.flows, given.spans)};
    const std::vector<planner::CostedPath>& paths = given.yardsticks.paths;
    for (size_t path = 0; path < paths.size(); path += 2)
    {
        evidence.tightest.push_back(
            {FindTightest(paths[path], evidence), FindTightest(paths[path + 1], evidence)});
    }
    std::vector<Doubt> doubts = {{Doubt::Kind::UNSETTLED, DescribeUnsettled(evidence)},
                                 {Doubt::Kind::MAX_RATE, DescribeMaxRate(evidence)},
                                 {Doubt::Kind::PERIOD, DescribePeriod(evidence)},
                                 {Doubt::Kind::DIRECT_SOURCE, DescribeDirectSources(evidence)}};
    const auto isEmpty = [](const Doubt& doubt) { return doubt.text.empty(); };
    doubts.erase(std::remove_if(doubts.begin(), doubts.end(), isEmpty), doubts.end());
    if (doubts.empty() || doubts[0].kind == Doubt::Kind::DIRECT_SOURCE)
    {
        doubts.push_back({Doubt::Kind::SHARES, DescribeShares(evidence)});
        doubts.resize(doubts.size() - (isEmpty(doubts.back()) ? 1 : 0));
    }
    return doubts;
}

} // namespace ns3::hdr
