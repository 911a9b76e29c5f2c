// SPDX-License-Identifier: GPL-2.0-only
#include "verdicts.h"

#include "../../base/text.h"
#include "../../base/unserved.h"
#include "remarks.h"

namespace ns3::hdr
{

namespace
{

constexpr size_t MOST_SOURCES_NAMED = 10;

/// How far whole packets, and the luck of losses, could move the total.
double
MeasureCounting(const RunResult& result)
{
    const double measuredS = result.durationS - result.warmupS;
    const double delivered = result.throughputPps * measuredS;
    if (delivered == 0)
    {
        const double ceilingPps =
            result.hasPaths ? result.attainablePps : result.limitPps.value_or(1);
        const bool possible = ceilingPps > 0 && result.offeredPps * measuredS < 1 / TOLERANCE;
        return possible || measuredS <= 0 ? 1 : 0;
    }
    const double lost = std::max(1 - result.throughputPps / result.offeredPps, 0.0);
    return (static_cast<double>(result.sources.size()) + std::sqrt(delivered * lost)) / delivered;
}

Remark
NameSources(const std::string& kind, std::vector<std::string> names)
{
    const size_t count = names.size();
    names.resize(std::min(count, MOST_SOURCES_NAMED));
    const std::string listed = io::Join(names, ", ") + (count > names.size() ? " and others" : "");
    return {kind, {{"count", static_cast<double>(count)}, {"sources", listed}}};
}

void
NoteIdling(Summary& summary)
{
    const std::vector<RelayFlows>& flows = summary.measured.relays;
    const auto listStarved = [&flows](std::vector<NodeIndex> relays) {
        const auto isFed = [&flows](NodeIndex node) {
            const RelayFlows& relay = flows[node];
            // Idling may also take just what the store's losses leave.
            return relay.idleW <= relay.harvestW &&
                   !(relay.netW < 0 && relay.netW + relay.idleW > 0);
        };
        relays.erase(std::remove_if(relays.begin(), relays.end(), isFed), relays.end());
        return relays;
    };
    const std::vector<NodeIndex> starved = listStarved(ListRelays(summary.network));
    const std::vector<NodeIndex> inUse = listStarved(summary.inUse);
    if (!starved.empty())
    {
        const NodeIndex relay = inUse.empty() ? starved[0] : inUse[0];
        const Remark note{"idling",
                          {{"count", static_cast<double>(starved.size())},
                           {"in_use", static_cast<double>(inUse.size())},
                           {"relay", summary.network.names[relay]},
                           {"idle_uw", flows[relay].idleW * 1e6},
                           {"harvest_uw", flows[relay].harvestW * 1e6}}};
        summary.result.remarks.push_back(note.With("paths", summary.result.hasPaths).With("relay"));
    }
}

void
NoteUnserved(Summary& summary)
{
    RunResult& result = summary.result;
    const double meanPps = result.throughputPps / static_cast<double>(result.sources.size());
    std::vector<std::string> names;
    std::vector<std::string> direct;
    bool cutOff = true;
    bool trickle = false;
    for (const SourceResult& source : result.sources)
    {
        if (source.direct && source.throughputPps == 0 && source.offeredPps > 0)
        {
            direct.push_back(summary.network.names[source.node]);
        }
        if (!source.direct && IsUnserved(source.throughputPps, source.attainablePps, meanPps))
        {
            trickle |= source.throughputPps > 0;
            cutOff &= source.attainablePps == 0;
            names.push_back(summary.network.names[source.node]);
        }
    }
    NoteSources(summary, "direct_unserved", direct);
    if (!names.empty() && result.durationS > result.warmupS)
    {
        result.remarks.push_back(NameSources("unserved", names)
                                     .With(trickle ? "trickle" : "nothing")
                                     .With("cut_off", cutOff));
    }
}

void
NoteSelfDischarge(Summary& summary)
{
    std::pair<double, NodeIndex> worst = {0, 0};
    for (NodeIndex node : summary.inUse)
    {
        // What a store that drains or spills has lost was no loss to the traffic.
        const RelayFlows& relay = summary.measured.relays[node];
        const double paidW = relay.selfDischargedW + std::min(relay.storedW, 0.0);
        const bool binds = relay.carried && relay.spendableW > 0 &&
                           relay.spilledW < NOTABLE_SHARE * relay.spendableW;
        worst = std::max(worst, {binds ? paidW / relay.spendableW : 0, node});
    }
    if (worst.first > NOTABLE_SHARE)
    {
        summary.result.remarks.push_back(
            {"self_discharge",
             {{"share", worst.first}, {"relay", summary.network.names[worst.second]}}});
    }
}

/// Any relay may be all that some source has. One that fills holds nothing back unless it was off,
/// and then no more than was missed.
Transients
MeasureRelayTransients(const Summary& summary)
{
    Transients transients;
    const double missed = 1 - summary.result.worstDeliveryRatio.value_or(0);
    for (NodeIndex node : summary.inUse)
    {
        const RelayFlows& relay = summary.measured.relays[node];
        if (relay.carried && relay.storedW < 0)
        {
            const double share = -relay.storedW / (relay.spentW + relay.spilledW);
            transients.draining = std::max(transients.draining, {share, node});
        }
        else if (relay.offShare > 0 && relay.storedW > 0 && relay.outagesS.empty())
        {
            const double share = relay.storedW / (relay.storedW + relay.spentW);
            transients.filling = std::max(transients.filling, {std::min(share, missed), node});
        }
    }
    return transients;
}

// With no rate control, a relay that runs empty can lose far more than its store had paid for.
void
JudgeFirstDrain(Summary& summary)
{
    RunResult& result = summary.result;
    for (const RelayResult& books : result.relays)
    {
        const RelayFlows& relay = summary.measured.relays[books.node];
        const double drainedJ = -relay.storedW * (result.durationS - result.warmupS);
        if (relay.carried && relay.spilledW == 0 &&
            books.firstDepletionS.value_or(FOREVER) > result.warmupS &&
            drainedJ > std::min(relay.wakingJ, NOTABLE_SHARE * relay.levelJ) &&
            !HasRemark(result, "unsettled"))
        {
            result.remarks.push_back({"unsettled",
                                      {{"relay", summary.network.names[books.node]}},
                                      {"first_drain", "demand", "lengthen"}});
        }
    }
}

} // namespace

void
JudgeSteadyState(Summary& summary, const Transients& transients)
{
    RunResult& result = summary.result;
    const bool drains = transients.draining.first > transients.filling.first;
    const auto [stores, source] = drains ? transients.draining : transients.filling;
    const double counting = MeasureCounting(result);
    if (stores + counting + transients.learning <= TOLERANCE)
    {
        return;
    }
    Remark remark{"unsettled", {}, {"counting"}};
    if (transients.learning > std::max(stores, counting))
    {
        remark = {"unsettled",
                  {{"share", transients.learning}},
                  {result.hasPaths ? "learning" : "joining"}};
    }
    else if (stores > counting && !result.hasPaths)
    {
        remark = Remark{"unsettled",
                        {{"share", stores}, {"relay", summary.network.names[source]}},
                        {drains ? "relay_draining" : "relay_filling"}}
                     .With("demand", drains);
    }
    else if (stores > counting)
    {
        remark = Remark{"unsettled",
                        {{"share", stores}, {"source", summary.NameSource(source)}},
                        {drains ? "draining" : "filling"}}
                     .With("demand", drains && result.sources[source].duePps);
    }
    result.remarks.push_back(remark.With("lengthen"));
}

void
GiveUpSettling(RunResult& result, double change)
{
    if (result.settled)
    {
        result.remarks.insert(result.remarks.begin(),
                              {"unsettled", {{"share", change}}, {"tries", "lengthen"}});
    }
    result.remarks.at(0).parts.back() = "gave_up";
    result.remarks[0].values["duration_s"] = result.durationS;
    WordRemarks(result, Reader::OF_SCENARIO);
}

void
AddCommonNotes(Summary& summary)
{
    NoteIdling(summary);
    NoteUnserved(summary);
    NoteSelfDischarge(summary);
    if (!summary.limit)
    {
        summary.result.remarks.push_back({"no_limit"});
    }
}

void
JudgeWithoutPaths(Summary& summary, double joining)
{
    RunResult& result = summary.result;
    result.hasPaths = false;
    Transients transients = MeasureRelayTransients(summary);
    transients.learning = joining;
    JudgeSteadyState(summary, transients);
    JudgeFirstDrain(summary);
    AddCommonNotes(summary);
    std::vector<std::string> relayed;
    for (const SourceResult& source : result.sources)
    {
        relayed.resize(relayed.size() + (source.direct && source.meanHops > 1 + TOLERANCE ? 1 : 0),
                       summary.network.names[source.node]);
    }
    NoteSources(summary, "direct_relayed", relayed);
    const auto [share, relay] = summary.FindEmptiest();
    if (!HasRemark(result, "unsettled") && result.shareOfLimit > 1 + TOLERANCE && share > 0)
    {
        result.remarks.push_back(
            {"above_limit", {{"relay", summary.network.names[relay]}, {"share", share}}});
    }
}

void
NoteSources(Summary& summary, const std::string& kind, const std::vector<std::string>& names)
{
    if (!names.empty())
    {
        summary.result.remarks.push_back(NameSources(kind, names));
    }
}

} // namespace ns3::hdr
