// SPDX-License-Identifier: GPL-2.0-only
#include "evidence.h"

namespace ns3::hdr
{

namespace
{

/// Service has stopped in an hour that had less than this share of the mean.
constexpr double STOPPED_SHARE = 0.1;

/// Stores are well filled above this share of their capacity.
constexpr double FILLED_SHARE = 0.2;

/// A source with less than this share of its attainable rate is starved.
constexpr double TRICKLE_SHARE = 0.01;

/// A settled run is remarked on if it delivers less than this share of its last stage.
constexpr double POOR_SHARE = 0.75;

/// A network is overloaded if it drops this share of its packets for want of energy.
constexpr double OVERLOAD_SHARE = 0.1;

using Note = std::optional<Remark>;

Note
NoteIf(bool holds, const Remark& remark)
{
    return holds ? Note(remark) : std::nullopt;
}

Note
NoteNight(const Evidence& evidence)
{
    const RunFacts& run = evidence.run;
    const WorstHour::Hour worst = evidence.summary.worstHour.value_or(WorstHour::Hour());
    const double usualPackets = evidence.result.throughputPps * WorstHour::HOUR_S;
    // A worthwhile reserve is what a fair part of one source's usual hour takes.
    const double reserveJ =
        std::max(FILLED_SHARE * run.control.capacityJ,
                 usualPackets * run.control.packetJ / static_cast<double>(run.plan.sources.size()));
    return NoteIf(!run.needs.openLoop && run.settings.law != Law::FORECAST && usualPackets >= 100 &&
                      worst.packets < STOPPED_SHARE * usualPackets && worst.lowestJ >= reserveJ,
                  {"night", {{"level_j", worst.lowestJ}}});
}

Note
NoteWideWindow(const RunFacts& run)
{
    const double share = 2 * run.marginJ / run.control.capacityJ;
    return NoteIf(run.settings.law == Law::FORECAST && share > FILLED_SHARE &&
                      (run.control.keepsWindow || run.control.keepsThreshold),
                  {"wide_window", {{"share", share}}});
}

// What a law keeps in a store goes to idling, where a tag that runs empty would be off.
Note
NoteHeldBack(const Evidence& evidence)
{
    const bool held = !evidence.run.needs.openLoop &&
                      evidence.result.duePps > (1 + TOLERANCE) * evidence.result.offeredPps;
    for (NodeIndex node : evidence.summary.inUse)
    {
        const RelayFlows& relay = evidence.flows[node];
        const bool wants = relay.offShare > 0 || relay.spilledW <= NOTABLE_SHARE * relay.spendableW;
        if (held && wants && relay.idleW * (1 - relay.offShare) > relay.spentW)
        {
            return Remark{"held_back", {{"relay", evidence.summary.network.names[node]}}};
        }
    }
    return std::nullopt;
}

Note
NoteMixed(const Evidence& evidence)
{
    const std::vector<SourceResult>& sources = evidence.result.sources;
    const auto isGreedy = [](const SourceResult& source) {
        return !source.direct && !source.duePps;
    };
    const Needs& needs = evidence.run.needs;
    return NoteIf(needs.targets && !needs.forecast && !evidence.IsSteady() &&
                      evidence.result.duePps &&
                      std::any_of(sources.begin(), sources.end(), isGreedy),
                  {"mixed"});
}

Note
NoteDark(const RunResult& result)
{
    const double share = 1 - result.afterIdling->pps / result.afterControl->pps;
    return NoteIf(share > NOTABLE_SHARE, {"dark", {{"share", share}}});
}

// For a shortfall that nothing else explains.
Note
NoteShortfall(const Evidence& evidence)
{
    const RunResult& result = evidence.result;
    const auto has = [&result](const char* kind) { return HasRemark(result, kind); };
    if (std::any_of(DOUBT_KINDS.begin(), DOUBT_KINDS.end(), has) || has("self_discharge") ||
        has("congestion") || evidence.run.needs.openLoop || has("held_back") ||
        has("loose_ceilings"))
    {
        return std::nullopt;
    }
    const double share = result.throughputPps / result.afterIdling->pps;
    if (result.duePps || evidence.HasIdled())
    {
        return NoteIf(result.duePps && share < POOR_SHARE,
                      Remark{"unmet", {{"share", share}}}.With("night", !evidence.IsSteady()));
    }
    if (share < POOR_SHARE)
    {
        return Remark{"shortfall", {{"share", share}}}.With("tuning", evidence.IsTuned());
    }
    for (size_t i = 0; i < result.sources.size(); ++i)
    {
        const SourceResult& source = result.sources[i];
        if (source.throughputPps > 0 && source.shareOfAttainable.value_or(1) < TRICKLE_SHARE)
        {
            return Remark{"starved",
                          {{"source", evidence.summary.NameSource(i)}, {"share", TRICKLE_SHARE}}};
        }
    }
    return std::nullopt;
}

Note
NoteCongestion(const Evidence& evidence)
{
    double sent = 0;
    double throttled = 0;
    for (size_t i = 0; i < evidence.restraints.size(); ++i)
    {
        if (!evidence.result.sources[i].direct)
        {
            sent += evidence.restraints[i].sent;
            throttled += evidence.restraints[i].throttled;
        }
    }
    return NoteIf(throttled > sent / 2,
                  {HasRemark(evidence.result, "loose_ceilings") ? "throttled" : "congestion"});
}

Note
NoteOverload(const RunResult& result)
{
    const auto dropped = result.packets.dropped[static_cast<size_t>(DropReason::NO_ENERGY)];
    const double share = static_cast<double>(dropped) / static_cast<double>(result.packets.offered);
    const bool replanned = !result.replanTimesS.empty();
    return NoteIf(share > OVERLOAD_SHARE &&
                      (result.switches > 0 || result.sources.size() > 1 || replanned),
                  Remark{"overload", {{"share", share}}}
                      .With("phases", result.duePps.has_value())
                      .With("replans", replanned));
}

/// For the typical source, or in all.
bool
BeatsTheAttainable(const RunResult& result)
{
    return result.shareOfAttainable > 1 + TOLERANCE ||
           (result.attainablePps > 0 &&
            result.throughputPps > (1 + TOLERANCE) * result.attainablePps);
}

Note
NoteReplans(const RunResult& result)
{
    return NoteIf(!result.replanTimesS.empty() && result.replanTimesS.back() > result.warmupS,
                  Remark{"replans"}
                      .With("excess", BeatsTheAttainable(result))
                      .With("links", HasRemark(result, "loose_ceilings")));
}

Note
NoteExcess(const Evidence& evidence)
{
    const RunResult& result = evidence.result;
    const auto [share, relay] = evidence.summary.FindEmptiest();
    return NoteIf(
        !HasRemark(result, "unsettled") && BeatsTheAttainable(result) && share >= 0.01,
        Remark{"excess", {{"relay", evidence.summary.network.names[relay]}, {"share", share}}}.With(
            "limit",
            result.shareOfLimit > 1 + TOLERANCE && evidence.flows[relay].idleW > 0));
}

} // namespace

void
AddNotes(const Evidence& evidence)
{
    AddCommonNotes(evidence.summary);
    RunResult& result = evidence.result;
    for (const Note& note :
         {NoteWideWindow(evidence.run),
          NoteHeldBack(evidence),
          NoteMixed(evidence),
          NoteIf(HasRemark(result, "loose_ceilings") && BeatsTheAttainable(result) &&
                     !HasRemark(result, "unsettled"),
                 {"excess_links"}),
          NoteDark(result),
          NoteNight(evidence),
          NoteCongestion(evidence),
          NoteOverload(result),
          NoteReplans(result),
          NoteExcess(evidence)})
    {
        note ? result.remarks.push_back(*note) : void();
    }
    if (const Note note = NoteShortfall(evidence))
    {
        result.remarks.push_back(*note);
    }
}

} // namespace ns3::hdr
