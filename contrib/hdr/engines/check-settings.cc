// SPDX-License-Identifier: GPL-2.0-only
#include "check-settings.h"

#include "../model/energy/variation.h"
#include "../model/protocol/resolved-run.h"
#include "../model/radio/wpan-radio.h"
#include "auto-duration.h"
#include "hdr-simulate.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-headers.h"

namespace ns3::hdr
{

namespace
{

/// ns-3's clock counts nanoseconds in 63 bits: 292 years. A period may be added to any time.
constexpr double LONGEST_S = 4.6e9;

/// ns-3's generator takes seeds below its second modulus.
constexpr uint32_t SEED_LIMIT = 4294944443;

bool
IsWithin(double value, double least, double greatest = std::numeric_limits<double>::max())
{
    return value >= least && value <= greatest;
}

void
CheckHarvest(const HarvestSettings& harvest, const std::string& key, double durationS)
{
    Require(IsWithin(harvest.powerW, 0, 1e100), key + ".rate: it must be finite and not negative");
    if (harvest.trace)
    {
        Require(IsWithin(harvest.traceScale, 0, 1e100),
                key + ".scale: it must be finite and not negative");
        Require(IsWithin(harvest.traceOffsetS, 0, LONGEST_S), key + ".offset: it is out of range");
        Require(harvest.traceRepeats ||
                    harvest.traceOffsetS + durationS <= harvest.trace->endS + 1e-4,
                key + ".trace: it is shorter than the run, and does not repeat");
    }
    if (!harvest.variation.empty())
    {
        Require(IsWithin(harvest.intervalS, 1e-6, LONGEST_S),
                key + ".interval: it must lie between 1 us and 145 years");
        try
        {
            MakeVariation(harvest.variation);
        }
        catch (const InputError& error)
        {
            throw InputError(key + ".variation: " + error.what());
        }
    }
}

void
CheckRadio(const RadioSettings& radio, Engine engine, size_t nodeCount)
{
    const RadioCosts& costs = radio.costs;
    for (double costJ : {costs.transmitJ,
                         costs.receiveJ,
                         costs.overhearJ,
                         costs.controlTransmitJ,
                         costs.controlReceiveJ})
    {
        Require(IsWithin(costJ, 0), "radio: every energy must be finite and not negative");
    }
    for (double chance : {radio.loss, radio.reportLoss, radio.broadcastLoss})
    {
        Require(IsWithin(chance, 0, 1), "radio: every loss must lie between 0 and 1");
    }
    Require(IsWithin(radio.hopDelayS, 0, LONGEST_S), "radio.hop_delay: it is out of range");
    const bool wpan = radio.model == RadioModel::IEEE_802_15_4;
    Require(!wpan || engine == Engine::PACKET,
            "radio.model: the slot engine cannot model 802.15.4; use engine = \"packet\"");
    Require(!wpan || nodeCount <= WpanNetDevice::MAX_DEVICES,
            "radio.model: 802.15.4 has addresses for " +
                std::to_string(WpanNetDevice::MAX_DEVICES) + " nodes");
    const uint32_t room = (wpan ? WpanNetDevice::MTU : UINT16_MAX) - DataHeader::SIZE;
    Require(radio.payloadBytes <= room,
            "radio.payload: a frame of this radio has room for " + std::to_string(room) + " bytes");
}

} // namespace

void
CheckSettings(const Network& network, const Settings& settings)
{
    Require(IsWithin(settings.durationS, 1e-6, LONGEST_S),
            "duration: it must lie between 1 us and 145 years");
    Require(IsWithin(settings.warmupS, 0, settings.durationS - 1e-6),
            "warmup: it must end before the run does");
    Require(settings.seed > 0 && settings.seed < SEED_LIMIT,
            "seed: ns-3 takes 1 to " + std::to_string(SEED_LIMIT - 1));
    CheckRadio(settings.radio, settings.engine, network.names.size());
    CompleteStore(settings.store, settings.radio.costs.RelayJ());
    CheckHarvest(settings.harvest, "harvest", settings.durationS);
    const std::vector<NodeIndex> relays = ListRelays(network);
    const auto isRelay = [&relays](NodeIndex node) {
        return std::binary_search(relays.begin(), relays.end(), node);
    };
    for (const auto& [node, harvest] : settings.nodeHarvest)
    {
        Require(isRelay(node), "harvest.nodes: only relays harvest");
        CheckHarvest(harvest, "harvest.nodes." + network.names[node], settings.durationS);
    }
    for (const Fault& fault : settings.faults)
    {
        Require(isRelay(fault.node), "faults: only relays fail or are shaded");
        Require(fault.startS >= 0 && fault.startS < fault.endS && IsWithin(fault.light, 0, 1e100),
                "faults: each must end after it starts, and its light must not be negative");
    }
}

void
CheckExperiment(const Experiment& experiment)
{
    const Settings& settings = experiment.settings;
    CheckSettings(experiment.network, settings.autoDuration ? FitDuration(settings, 1) : settings);
    CheckPlanFits(experiment.plan, experiment.network);
    ResolveControl(settings.control,
                   experiment.plan,
                   DescribeMedium(settings.radio),
                   settings.store,
                   settings.radio.costs);
}

} // namespace ns3::hdr
