// SPDX-License-Identifier: GPL-2.0-only
#include "../../../planner/common/sensing.h"
#include "evidence.h"

#include <cmath>

namespace ns3::hdr
{

namespace
{

/// Overhearing direct sources is named once it costs another source this share.
constexpr double DIRECT_TOLERANCE = 0.1;

/// In steady light, a source or their geometric mean is far from its ceiling beyond these factors.
constexpr double FAR_FOR_ONE = 1.75;
constexpr double FAR_FOR_ALL = 1.11;

struct Inquiry : Evidence
{
    std::vector<std::array<const RelayFlows*, 2>> tightest; ///< Of each source's paths.
    std::vector<double> withheldW;                          ///< See ListWithheldW.

    /// The share of a source's packets that it sent under that restraint.
    double Share(size_t source, double Restraint::*kind) const
    {
        const Restraint& restraint = restraints[source];
        return restraint.sent > 0 ? restraint.*kind / restraint.sent : 0;
    }

    /// Where links come and go, stores fill and spill while a path is down, and bursts follow. So a
    /// restraint then counts only if it held most of a source's packets.
    bool Binds(size_t source, double Restraint::*kind, double share) const
    {
        return Share(source, kind) > (HasRemark(result, "loose_ceilings") ? 0.5 : share);
    }

    /// Adds a doubt about that share and its source, if the share is above the tolerance.
    void Raise(Remark doubt, const Worst& worst, double tolerance = TOLERANCE) const
    {
        doubt.values.insert({{"share", worst.first}, {"source", summary.NameSource(worst.second)}});
        worst.first > tolerance ? result.remarks.push_back(doubt) : void();
    }

    /// The greatest of a measure over the sources that are not direct, and its source.
    template <typename Measure>
    Worst FindWorst(const Measure& measure) const
    {
        Worst worst = {0, 0};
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
/// that carry data. Null if one of its own could spend nothing, or broke the path for a time, or if
/// a link is dead.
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
        if (path.packet.arrival == 0 ||
            (own && (relay->spendableW <= 0 || !relay->outagesS.empty())))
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
        const Route nodes = planner::ListTagsOf(evidence.run.plan, RouteId(source, path));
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

Transients
MeasureTransients(const Inquiry& evidence)
{
    const RunResult& result = evidence.result;
    const double learningS = std::min(evidence.run.learningS, result.durationS) - result.warmupS;
    return {evidence.FindWorst([&](size_t source) { return MeasureDraining(evidence, source); }),
            evidence.FindWorst([&](size_t source) { return MeasureFilling(evidence, source); }),
            learningS > 0 ? learningS / (result.durationS - result.warmupS) : 0};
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
void
JudgeMaxRate(const Inquiry& evidence)
{
    const Worst worst = evidence.FindWorst([&](size_t i) {
        const bool limited = evidence.Binds(i, &Restraint::atMaxRate, TOLERANCE) &&
                             MeasureUnspent(evidence, i) > TOLERANCE / 3;
        return limited ? evidence.Share(i, &Restraint::atMaxRate) : 0;
    });
    if (!evidence.run.settings.fixedRatePps)
    {
        evidence.Raise({"max_rate", {{"rate_pps", evidence.run.control.maxRatePps}}}, worst);
    }
}

void
JudgePeriod(const Inquiry& evidence)
{
    const Worst worst = evidence.FindWorst([&](size_t i) {
        double share = 0;
        for (const RelayFlows* tightest : evidence.tightest[i])
        {
            share = std::max(share, tightest ? tightest->spilledW / tightest->spendableW : 0);
        }
        const bool free = evidence.Share(i, &Restraint::atCeiling) < 0.5;
        return free && evidence.Binds(i, &Restraint::coarsely, 0.1) ? share : 0;
    });
    evidence.Raise({"period", {}, {evidence.run.settings.periodS ? "set" : "unset"}}, worst);
}

void
JudgeDirectSources(const Inquiry& evidence)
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
        return;
    }
    const Ceiling& alone = evidence.yardsticks.withoutDirect;
    const Worst worst = evidence.FindWorst([&](size_t i) {
        return alone.ratesPps[i] > 0
                   ? 1 - *evidence.result.sources[i].attainablePps / alone.ratesPps[i]
                   : 0;
    });
    const std::string& name = evidence.summary.network.names[direct->source];
    evidence.Raise({"direct_source", {{"direct", name}, {"rate_pps", run.control.directRatePps}}},
                   worst,
                   DIRECT_TOLERANCE);
}

/// Whether the ceilings know of all that holds our laws back, but for changes in the light.
bool
CeilingsApply(const Inquiry& evidence)
{
    const std::vector<NodeIndex>& relays = evidence.summary.inUse;
    const auto isPlain = [&evidence](NodeIndex node) {
        const RelayFlows& relay = evidence.flows[node];
        return relay.selfDischargedW <= TOLERANCE * std::abs(relay.netW);
    };
    const auto throttled = [&](size_t i) { return evidence.Share(i, &Restraint::throttled); };
    return evidence.run.needs.targets && evidence.spans.size() == 1 && !evidence.HasIdled() &&
           !HasRemark(evidence.result, "loose_ceilings") &&
           evidence.FindWorst(throttled).first <= TOLERANCE &&
           std::all_of(relays.begin(), relays.end(), isPlain);
}

const char*
GuessWhy(const Inquiry& evidence)
{
    const ControlParameters& control = evidence.run.control;
    const RunResult& result = evidence.result;
    const bool off = evidence.yardsticks.meanShare > 1 && evidence.summary.FindEmptiest().first > 0;
    return evidence.IsTuned()                                          ? "tuning"
           : off                                                       ? "off"
           : result.afterOverhearing->pps < result.afterPaths->pps / 2 ? "overhearing"
           : control.capacityJ <= 10 * control.windowJ                 ? "store"
           : control.contended                                         ? "collisions"
                                                                       : "switching";
}

// The safety net for any fault of a law that nothing else has named. In unsteady light all sources
// lose to spills, so there it compares them with one another, and only where the store is so small
// that it has widened the window to its limit.
void
JudgeShares(const Inquiry& evidence)
{
    const RunResult& result = evidence.result;
    const std::vector<double>& allowedPps = evidence.yardsticks.afterIdling.ratesPps;
    const double mean = evidence.yardsticks.meanShare;
    const bool steady = evidence.IsSteady();
    const auto [distance, source] = evidence.FindWorst([&](size_t i) {
        const double gotPps = result.sources[i].throughputPps / (steady || mean == 0 ? 1 : mean);
        const double chancePps = 3 * std::sqrt(allowedPps[i] / (result.durationS - result.warmupS));
        return allowedPps[i] > 0 && std::abs(gotPps - allowedPps[i]) > chancePps
                   ? std::max(gotPps / allowedPps[i], allowedPps[i] / gotPps)
                   : 0;
    });
    const ControlParameters& control = evidence.run.control;
    const bool far = steady
                         ? distance > FAR_FOR_ONE || std::max(mean, 1 / mean) > FAR_FOR_ALL
                         : distance > FAR_FOR_ONE && control.capacityJ <= 5.001 * control.windowJ;
    if (far && CeilingsApply(evidence))
    {
        const Remark doubt{"shares",
                           {{"mean", mean},
                            {"source", evidence.summary.NameSource(source)},
                            {"share", result.sources[source].throughputPps / allowedPps[source]}}};
        evidence.result.remarks.push_back(
            doubt.With("source", distance > FAR_FOR_ONE).With(GuessWhy(evidence)));
    }
}

} // namespace

void
AddDoubts(const Evidence& given)
{
    Inquiry evidence{given, {}, ListWithheldW(given.flows, given.spans)};
    const std::vector<planner::CostedPath>& paths = given.yardsticks.paths;
    for (size_t path = 0; path < paths.size(); path += 2)
    {
        evidence.tightest.push_back(
            {FindTightest(paths[path], evidence), FindTightest(paths[path + 1], evidence)});
    }
    const size_t notes = evidence.result.remarks.size();
    JudgeSteadyState(evidence.summary, MeasureTransients(evidence));
    JudgeMaxRate(evidence);
    JudgePeriod(evidence);
    if (evidence.result.remarks.size() == notes)
    {
        JudgeShares(evidence);
    }
    JudgeDirectSources(evidence);
}

} // namespace ns3::hdr
