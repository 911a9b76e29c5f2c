// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/text.h"
#include "remarks.h"

#include <algorithm>

namespace ns3::hdr
{

namespace
{

/// Service has stopped in an hour that had less than this share of the mean.
constexpr double STOPPED_SHARE = 0.1;

/// Stores are well filled above this share of their capacity.
constexpr double FILLED_SHARE = 0.2;

/// A cost of idling in the dark is named from this share of the rates.
constexpr double DARK_SHARE = 0.05;

/// A source with less than this share of the mean rate, or of its attainable one, is starved.
constexpr double TRICKLE_SHARE = 0.01;

/// A settled run is remarked on if it delivers less than this share of its last stage.
constexpr double POOR_SHARE = 0.75;

/// A run is remarked on if it delivers this many times the attainable rates.
constexpr double EXCESS = 1.03;

/// A network is overloaded if it drops this share of its packets for want of energy.
constexpr double OVERLOAD_SHARE = 0.1;

constexpr size_t MOST_SOURCES_NAMED = 10;

std::string
NoteNight(const RunFacts& run, const RunResult& result, const std::optional<WorstHour::Hour>& worst)
{
    const ControlParameters& control = run.control;
    const double usualPackets = result.throughputPps * WorstHour::HOUR_S;
    // A worthwhile reserve is what a fair part of one source's usual hour takes.
    const double reserveJ =
        std::max(FILLED_SHARE * control.capacityJ,
                 usualPackets * control.packetJ / static_cast<double>(result.sources.size()));
    if (!worst || run.needs.openLoop || usualPackets < 100 ||
        worst->packets >= STOPPED_SHARE * usualPackets || worst->lowestJ < reserveJ ||
        run.settings.law == Law::FORECAST)
    {
        return "";
    }
    return "In the worst hour, service all but stopped while every working store on the paths "
           "still held " +
           io::FormatNumber(worst->lowestJ, 2) +
           " J or more. If that hour was dark, hdr.law = \"forecast\" would spend the stores to "
           "carry traffic through it.";
}

std::string
NoteWideWindow(const RunFacts& run)
{
    const ControlParameters& control = run.control;
    const double share = 2 * run.marginJ / control.capacityJ;
    return run.settings.law == Law::FORECAST && share > FILLED_SHARE &&
                   (control.keepsWindow || control.keepsThreshold)
               ? "With this window, the forecast law cannot plan with " + PerCent(share) +
                     " of a store. Leave hdr.window and hdr.threshold unset."
               : "";
}

// What a law keeps in a store goes to idling, where a tag that runs empty would be off.
std::string
NoteHeldBack(const RunFacts& run, const RunResult& result, const std::vector<RelayFlows>& flows)
{
    const std::vector<NodeIndex> relays = RelaysOnPaths(run.plan);
    const auto idler = std::find_if(relays.begin(), relays.end(), [&flows](NodeIndex node) {
        const RelayFlows& relay = flows[node];
        const bool wants = relay.offShare > 0 || relay.spilledW < DARK_SHARE * relay.spendableW;
        return relay.carried && wants && relay.idleW * (1 - relay.offShare) > relay.spentW;
    });
    if (idler == relays.end() || run.needs.openLoop ||
        !(result.duePps > EXCESS * result.offeredPps))
    {
        return "";
    }
    return "The sink holds readings back to keep relays on, and relay " +
           run.network.names[*idler] +
           " spends more on idling than on traffic. One that runs empty stops idling, so "
           "hdr.law = \"none\" may deliver more, with gaps in the service.";
}

std::string
NoteIdling(const RunFacts& run, const std::vector<RelayFlows>& flows)
{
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
    const std::vector<NodeIndex> starved = listStarved(ListRelays(run.network));
    if (starved.empty())
    {
        return "";
    }
    const std::vector<NodeIndex> onPaths = listStarved(RelaysOnPaths(run.plan));
    const NodeIndex relay = onPaths.empty() ? starved[0] : onPaths[0];
    return "Idling alone exceeds the usable harvest of " + io::Count(starved.size(), "relay") +
           ", " + std::to_string(onPaths.size()) + " of them on the paths. Relay " +
           run.network.names[relay] + " idles at " + io::FormatNumber(flows[relay].idleW * 1e6, 4) +
           " uW and harvests " + io::FormatNumber(flows[relay].harvestW * 1e6, 4) +
           " uW on average, so in such light it runs out even with no traffic. Lower radio.idle, "
           "or raise the harvest.";
}

std::string
NoteUnserved(const RunFacts& run, const RunResult& result)
{
    std::string names;
    size_t count = 0;
    bool cutOff = true;
    bool trickle = false;
    for (const SourceResult& source : result.sources)
    {
        if (IsUnserved(source, result))
        {
            trickle |= source.throughputPps > 0;
            cutOff &= source.attainablePps == 0;
            names += ++count > MOST_SOURCES_NAMED
                         ? ""
                         : (count > 1 ? ", " : "") + run.network.names[source.node];
        }
    }
    if (count == 0 || result.durationS <= result.warmupS)
    {
        return "";
    }
    return std::string(trickle ? "Next to nothing" : "Nothing") +
           " arrived in the measured time from " + io::Count(count, "source") + ": " + names +
           (count > MOST_SOURCES_NAMED ? " and others." : ".") +
           (cutOff ? " Each of the paths has a dead link, or a relay that is out of order or can "
                     "spend nothing. The run's share of the attainable leaves such sources out."
                   : "");
}

std::string
NoteDark(const RunResult& result)
{
    const double lostPps = result.afterControl->pps - result.afterIdling->pps;
    return lostPps > DARK_SHARE * result.afterControl->pps
               ? "Stores that were not empty paid for idling or leakage in the dark, and earning "
                 "that back took " +
                     PerCent(lostPps / result.afterControl->pps) +
                     " of what the paths could deliver."
               : "";
}

std::string
NoteSelfDischarge(const RunFacts& run, const std::vector<RelayFlows>& flows)
{
    std::pair<double, NodeIndex> worst = {0, 0};
    for (NodeIndex node : RelaysOnPaths(run.plan))
    {
        // What a store that drains or spills has lost was no loss to the traffic.
        const RelayFlows& relay = flows[node];
        const double paidW = relay.selfDischargedW + std::min(relay.storedW, 0.0);
        const bool binds =
            relay.carried && relay.spendableW > 0 && relay.spilledW < DARK_SHARE * relay.spendableW;
        worst = std::max(worst, {binds ? paidW / relay.spendableW : 0, node});
    }
    return worst.first > DARK_SHARE
               ? "Self-discharge took " + PerCent(worst.first) + " of the budget of relay " +
                     run.network.names[worst.second] +
                     ". The ceilings and the firm rates leave it out, so it counts as the "
                     "protocol's loss."
               : "";
}

// For a shortfall that nothing else explains.
std::string
NoteShortfall(const Evidence& evidence)
{
    const RunFacts& run = evidence.run;
    const RunResult& result = evidence.result;
    if (!result.doubts.empty() || run.needs.openLoop || result.duePps || HasIdled(evidence))
    {
        return "";
    }
    if (result.throughputPps < POOR_SHARE * result.afterIdling->pps)
    {
        const bool tuned =
            run.control.keepsWindow || run.control.keepsThreshold || run.settings.periodS;
        return "The protocol delivered only " +
               PerCent(result.throughputPps / result.afterIdling->pps) +
               " of what its paths could carry after control traffic and idling." +
               (tuned ? " See whether it does better with hdr.threshold, hdr.window and hdr.period "
                        "unset."
                      : "");
    }
    for (const SourceResult& source : result.sources)
    {
        if (source.throughputPps > 0 && source.shareOfAttainable.value_or(1) < TRICKLE_SHARE)
        {
            return "Source " + run.network.names[source.node] + " got less than " +
                   PerCent(TRICKLE_SHARE) + " of its attainable rate.";
        }
    }
    return "";
}

std::string
NoteCongestion(const RunFacts& run, const std::vector<Restraint>& restraints)
{
    double sent = 0;
    double throttled = 0;
    for (size_t i = 0; i < restraints.size(); ++i)
    {
        if (!run.plan.sources[i].direct)
        {
            sent += restraints[i].sent;
            throttled += restraints[i].throttled;
        }
    }
    return throttled > sent / 2 ? "The channel was full before the energy ran out, so the sink "
                                  "held the rates down. The ceilings know only of energy."
                                : "";
}

std::string
NoteOverload(const RunResult& result)
{
    const auto dropped = result.packets.dropped[static_cast<size_t>(DropReason::NO_ENERGY)];
    const double share = static_cast<double>(dropped) / static_cast<double>(result.packets.offered);
    if (!(share > OVERLOAD_SHARE) ||
        (result.switches == 0 && result.sources.size() == 1 && result.replanTimesS.empty()))
    {
        return "";
    }
    return "Empty relays dropped " + PerCent(share) +
           " of the packets. Such a network can stay in one of several patterns, so a throughput "
           "may differ by a tenth with storage.initial or the seed." +
           (result.replanTimesS.empty() ? ""
                                        : " An empty relay answers no survey, so the sink may "
                                          "have changed paths only because it took one for dead.");
}

/// For the typical source, or in all.
bool
BeatsTheAttainable(const RunResult& result)
{
    return result.shareOfAttainable > EXCESS ||
           (result.attainablePps > 0 && result.throughputPps > EXCESS * result.attainablePps);
}

std::string
NoteReplans(const RunResult& result)
{
    if (result.replanTimesS.empty() || result.replanTimesS.back() <= result.warmupS)
    {
        return "";
    }
    const std::string excess = BeatsTheAttainable(result)
                                   ? " The run beats the attainable rates, which leave out what a "
                                     "relay stores while it is on no path."
                                   : "";
    return "The paths changed during the measured time. The attainable rates are the mean over "
           "time of each plan's. The firm rates and the optimum are those of the final paths, and "
           "a path's "
           "throughput includes that of the paths that it replaced." +
           excess;
}

std::string
NoteExcess(const RunFacts& run, const RunResult& result, const std::vector<RelayFlows>& flows)
{
    const std::vector<NodeIndex> relays = RelaysOnPaths(run.plan);
    const auto offShare = [&flows](NodeIndex node) {
        return flows[node].spendableW > 0 ? flows[node].offShare : 0;
    };
    const auto emptiest = std::max_element(relays.begin(), relays.end(), [&](auto a, auto b) {
        return offShare(a) < offShare(b);
    });
    if (!result.settled || !BeatsTheAttainable(result) || offShare(*emptiest) < 0.01)
    {
        return "";
    }
    const std::string limit =
        result.shareOfLimit > EXCESS && flows[*emptiest].idleW > 0
            ? " The run beats the limit too, which takes a relay to idle whenever it gains energy. "
              "So the throughput depends on storage.restart."
            : "";
    return "The run beats the attainable rates, which keep every relay on a path alive. Relay " +
           run.network.names[*emptiest] + " was off for " + PerCent(offShare(*emptiest)) +
           " of the measured time, and paid for no overhearing or idling meanwhile." + limit;
}

std::string
NoteLimit(const RunResult& result)
{
    return result.limitPps ? ""
                           : "The limit is left out: on a network of this size it could not be "
                             "proven within 1% in the steps allowed.";
}

} // namespace

bool
IsUnserved(const SourceResult& source, const RunResult& result)
{
    const double meanPps = result.throughputPps / static_cast<double>(result.sources.size());
    return !source.direct &&
           (source.throughputPps == 0 ||
            (source.attainablePps == 0 && source.throughputPps < TRICKLE_SHARE * meanPps));
}

bool
HasIdled(const Evidence& evidence)
{
    return std::any_of(evidence.restraints.begin(),
                       evidence.restraints.end(),
                       [](const Restraint& source) { return source.idly > source.sent / 10; });
}

std::string
PerCent(double share)
{
    return std::to_string(std::lround(100 * std::min(share, 1.0))) + "%";
}

std::vector<std::string>
WriteNotes(const Evidence& evidence)
{
    const auto& [run, result, flows, spans, yardsticks, restraints, worstHour] = evidence;
    std::vector<std::string> notes = {NoteWideWindow(run),
                                      NoteHeldBack(run, result, flows),
                                      NoteIdling(run, flows),
                                      NoteUnserved(run, result),
                                      NoteDark(result),
                                      NoteNight(run, result, worstHour),
                                      NoteSelfDischarge(run, flows),
                                      NoteCongestion(run, restraints),
                                      NoteOverload(result),
                                      NoteReplans(result),
                                      NoteExcess(run, result, flows),
                                      NoteLimit(result)};
    if (NoteSelfDischarge(run, flows).empty() && NoteCongestion(run, restraints).empty())
    {
        notes.push_back(NoteShortfall(evidence));
    }
    notes.erase(std::remove(notes.begin(), notes.end(), ""), notes.end());
    return notes;
}

} // namespace ns3::hdr
