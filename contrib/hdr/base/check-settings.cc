// SPDX-License-Identifier: GPL-2.0-only
#include "check-settings.h"

#include "mains.h"
#include "text.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr
{

namespace
{

std::string
Joules(double energyJ)
{
    return FormatAmount(io::RoundDecimal(energyJ), Kind::ENERGY);
}

std::string
Span(double timeS)
{
    return FormatAmount(io::RoundDecimal(timeS), Kind::TIME);
}

void
CheckLevels(const StoreSettings& store, double packetJ, const Refusal& refuse)
{
    for (const auto& [key, levelJ] : {std::pair{"storage.initial", store.initialJ.value_or(0)},
                                      {"storage.off", store.offJ},
                                      {"storage.restart", store.restartJ.value_or(0)}})
    {
        if (levelJ > store.capacityJ)
        {
            refuse(key, Joules(levelJ) + " is above the capacity of " + Joules(store.capacityJ));
        }
    }
    const double usableJ = store.capacityJ - store.offJ;
    if (usableJ <= 0 || usableJ < packetJ * (1 - 1e-9))
    {
        refuse(store.offJ > 0 ? "storage.off" : "storage.capacity",
               "leaves " + Joules(usableJ) + " to spend, and relaying one packet takes " +
                   Joules(packetJ));
    }
    if (store.restartJ && *store.restartJ <= store.offJ + 0.999 * packetJ)
    {
        refuse("storage.restart",
               Joules(*store.restartJ) + " is not above storage.off, which is " +
                   Joules(store.offJ) + ", by the " + Joules(packetJ) + " of one packet");
    }
}

template <typename Values>
bool
HasRandomSetting(Values values)
{
    const std::vector<Setting> settings = ListSettings(values);
    return std::any_of(settings.begin(), settings.end(), [](const Setting& setting) {
        return setting.trait == Trait::RANDOM &&
               setting.GetNumber().value_or(!setting.GetText().empty()) != 0;
    });
}

} // namespace

Refusal
RefuseUnder(const std::string& prefix)
{
    return [prefix](const std::string& key, const std::string& cause) {
        throw InputError(prefix + key + ": " + cause);
    };
}

void
CheckEach(const std::vector<Setting>& settings, const Refusal& refuse)
{
    for (const Setting& setting : settings)
    {
        const auto value = setting.GetNumber();
        const std::string cause = value ? FindBreach(*value, setting.kind, setting.limits) : "";
        if (!cause.empty())
        {
            refuse(setting.name, cause);
        }
    }
}

void
CheckRun(const Settings& settings, const Refusal& refuse)
{
    CheckLimits(settings, refuse);
    if (!settings.autoDuration && settings.warmupS > settings.durationS - 1e-6)
    {
        refuse("warmup",
               Span(settings.warmupS) + " is not before the end of the run: the duration of " +
                   Span(settings.durationS) + " includes the warm-up");
    }
    CheckHardware(settings.store, settings.radio.costs, settings.radio, refuse);
}

void
CheckHardware(const StoreSettings& store,
              const RadioCosts& costs,
              RadioSettings radio,
              const Refusal& refuse)
{
    radio.costs = costs;
    CheckLimits(radio, refuse);
    CheckLimits(store, refuse);
    if (radio.RelayJ() < 1e-18)
    {
        refuse("radio.transmit", "with radio.receive it defines pkt, so both cannot be 0");
    }
    CheckLevels(store, radio.RelayJ(), refuse);
}

std::string
FindMisplacement(const Fault& fault, const Network& network)
{
    const NodeIndex node = fault.node;
    if (const NodeIndex last = std::max(node, fault.peer.value_or(0)); last >= network.names.size())
    {
        return "the network has no node with the index " + std::to_string(last);
    }
    const std::string name = io::Quote(network.names[node]);
    const bool shades = fault.kind == Fault::Kind::SHADE;
    if (fault.peer)
    {
        const auto isIt = [&](const Link& link) {
            return std::minmax(link.a, link.b) == std::minmax(node, *fault.peer);
        };
        return std::none_of(network.links.begin(), network.links.end(), isIt)
                   ? name + " and " + io::Quote(network.names[*fault.peer]) + " are not linked"
               : shades ? "a link can fail, but cannot be shaded"
                        : "";
    }
    const auto isAmong = [node](const std::vector<NodeIndex>& nodes) {
        return std::count(nodes.begin(), nodes.end(), node) > 0;
    };
    const bool isSource = isAmong(network.sources) && !isAmong(network.sensing);
    if (isSource || (node == network.sink && network.moreSinks.empty()))
    {
        return name + (isSource ? " is a source" : " is the sink") +
               ", and only relays, links and one of several sinks have faults";
    }
    return shades && (IsSink(network, node) || isAmong(network.mains))
               ? name + " has mains power, so it has no light to shade"
               : "";
}

void
CheckHarvest(const HarvestSettings& harvest, const Settings& run, const Refusal& refuse)
{
    CheckLimits(harvest, refuse);
    const double neededS = harvest.traceOffsetS + (run.autoDuration ? 0 : run.durationS);
    if (harvest.trace && !harvest.traceRepeats && neededS > harvest.trace->endS + 1e-4)
    {
        refuse(harvest.traceOffsetS > 0 ? "offset" : "trace",
               "the trace is shorter than the run: it covers " + Span(harvest.trace->endS) +
                   ", and the run needs " + Span(neededS) +
                   "; shorten the duration, or set harvest.repeat = true");
    }
}

void
CheckFault(const Fault& fault, const Refusal& refuse)
{
    CheckLimits(fault, refuse);
    if (fault.endS <= fault.startS)
    {
        refuse("end", "is not after the start, at " + Span(fault.startS));
    }
}

void
CheckRatios(const Network& network)
{
    CheckBackbone(network);
    static const LinkTraces NONE;
    for (const auto& [link, trace] : network.replay ? *network.replay : NONE)
    {
        const std::vector<double>& startsS = trace.startsS;
        Require(
            !startsS.empty() && startsS.size() == trace.values.size() && startsS[0] == 0 &&
                std::is_sorted(startsS.begin(), startsS.end()) && trace.endS > startsS.back() &&
                std::all_of(trace.values.begin(),
                            trace.values.end(),
                            [](double ratio) { return ratio >= 0 && ratio <= 1; }),
            "network.replay: a trace needs times that rise from 0, each with a ratio from 0 to 1");
    }
    Require(network.ratios.empty() || network.ratios.size() == network.links.size(),
            "network: it has " + io::Count(network.links.size(), "link") +
                ", but delivery ratios for " + std::to_string(network.ratios.size()));
    for (size_t i = 0; i < network.ratios.size(); ++i)
    {
        for (double ratio : {network.ratios[i].aToB, network.ratios[i].bToA})
        {
            if (const std::string cause = FindBreach(ratio, Kind::SHARE, {0, 1}); !cause.empty())
            {
                throw InputError("network: the delivery ratio between " +
                                 io::Quote(network.names.at(network.links[i].a)) + " and " +
                                 io::Quote(network.names.at(network.links[i].b)) + ": " + cause);
            }
        }
    }
}

std::optional<double>
FindCappedDemandPps(const Network& network, const ControlSettings& settings)
{
    const bool isSet = !settings.fixedRatePps && settings.maxRatePps > 0 &&
                       settings.maxRatePps < ControlSettings().maxRatePps;
    return isSet && !network.sensing.empty() ? std::optional(settings.maxRatePps) : std::nullopt;
}

StoreSettings
CompleteStore(StoreSettings store, double packetJ)
{
    CheckLimits(store);
    CheckLevels(store, packetJ, RefuseUnder());
    const double usableJ = store.capacityJ - store.offJ;
    const double reserveJ =
        packetJ > 0 ? std::clamp(usableJ / 10, packetJ, 10 * packetJ) : usableJ / 10;
    store.initialJ = store.initialJ.value_or(store.capacityJ / 2);
    store.restartJ = store.restartJ.value_or(std::min(store.offJ + reserveJ, store.capacityJ));
    return store;
}

bool
IsRandom(const Settings& settings)
{
    return !settings.IsHdr() || HasRandomSetting(settings) || HasRandomSetting(settings.harvest) ||
           !settings.nodeTraffic.empty() ||
           std::any_of(settings.nodeHarvest.begin(),
                       settings.nodeHarvest.end(),
                       [](const auto& entry) { return HasRandomSetting(entry.second); });
}

bool
IsRandom(const Settings& settings, const Network& network)
{
    return IsRandom(settings) || network.replay || FindCappedDemandPps(network, settings.control) ||
           std::any_of(network.ratios.begin(), network.ratios.end(), [](DeliveryRatios ratios) {
               return ratios.aToB < 1 || ratios.bToA < 1;
           });
}

} // namespace ns3::hdr
