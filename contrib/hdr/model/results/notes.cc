// SPDX-License-Identifier: GPL-2.0-only
#include "notes.h"

#include "../../base/text.h"

#include <algorithm>
#include <iomanip>
#include <sstream>

namespace ns3::hdr
{

namespace
{

/// Service has stopped in an hour that had less than this share of the mean.
constexpr double STOPPED_SHARE = 0.1;

/// Stores are well filled above this share of their capacity. A window of that size uses them.
constexpr double FILLED_SHARE = 0.2;

std::string
Joules(double energyJ)
{
    std::ostringstream text;
    text << std::setprecision(2) << energyJ;
    return io::FormatNumber(std::stod(text.str())) + " J";
}

std::string
NoteNight(const RunFacts& run, const RunResult& result, const std::optional<WorstHour::Hour>& worst)
{
    const ControlParameters& control = run.control;
    const double usualPackets = result.throughputPps * WorstHour::HOUR_S;
    // A worthwhile reserve is what a fair part of one source's usual hour takes.
    const double reserveJ =
        std::max(FILLED_SHARE * control.capacityJ,
                 usualPackets * control.packetJ / static_cast<double>(result.sources.size()));
    if (!worst || run.settings.fixedRatePps || usualPackets < 100 ||
        worst->packets >= STOPPED_SHARE * usualPackets || worst->lowestJ < reserveJ ||
        control.windowJ >= FILLED_SHARE * control.capacityJ / 2)
    {
        return "";
    }
    return "In the worst hour, service all but stopped while every working store on the paths "
           "still held " +
           Joules(worst->lowestJ) +
           " or more. The sink spends only a few windows of a store. If that hour was dark, "
           "hdr.window = \"" +
           Joules(FILLED_SHARE * control.capacityJ) + "\" would carry traffic through it.";
}

std::string
NoteIdling(const RunFacts& run, const std::vector<RelayFlows>& flows)
{
    const auto listStarved = [&flows](std::vector<NodeIndex> relays) {
        const auto isFed = [&flows](NodeIndex node) {
            const RelayFlows& relay = flows[node];
            // Idling may also take just what the store's losses leave.
            return relay.idleW <= relay.harvestW &&
                   !(relay.spendableW < 0 && relay.spendableW + relay.idleW > 0);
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
           " uW on average, so it runs out even with no traffic. Lower radio.idle, or raise the "
           "harvest.";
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
NoteReplans(const RunResult& result)
{
    return !result.replanTimesS.empty() && result.replanTimesS.back() > result.warmupS
               ? "The paths changed during the measured time. The attainable rates and the optimum "
                 "are those of the final paths."
               : "";
}

std::string
NoteExcess(const RunResult& result)
{
    return result.settled && result.shareOfAttainable > 1.03 && NoteReplans(result).empty()
               ? "The run beats the attainable rates, since those keep every relay on a path "
                 "alive, while HDR gave up a dim one that overhears more than it harvests."
               : "";
}

std::string
NoteLimit(const RunResult& result)
{
    return result.limitPps ? ""
                           : "The limit is left out: on a network of this size it could not be "
                             "proven within 1% in the steps allowed.";
}

} // namespace

std::vector<std::string>
WriteNotes(const RunFacts& run,
           const RunResult& result,
           const std::vector<RelayFlows>& flows,
           const std::vector<Restraint>& restraints,
           const std::optional<WorstHour::Hour>& worstHour)
{
    std::vector<std::string> notes = {NoteIdling(run, flows),
                                      NoteNight(run, result, worstHour),
                                      NoteCongestion(run, restraints),
                                      NoteReplans(result),
                                      NoteExcess(result),
                                      NoteLimit(result)};
    notes.erase(std::remove(notes.begin(), notes.end(), ""), notes.end());
    return notes;
}

} // namespace ns3::hdr
