// SPDX-License-Identifier: GPL-2.0-only
#include "check-experiment.h"

#include "../base/check-settings.h"
#include "../protocols/hdr/agents/resolved-run.h"
#include "../testbed/radio/wpan-radio.h"
#include "../testbed/routing/check-protocol.h"
#include "auto-duration.h"
#include "hdr-simulate.h"

#include "ns3/hdr-catalogue.h"
#include "ns3/hdr-error.h"
#include "ns3/hdr-headers.h"
#include "ns3/hdr-named-control.h"

namespace ns3::hdr
{

namespace
{

void
CheckWithVariation(const HarvestSettings& harvest, const Settings& run, const std::string& prefix)
{
    CheckHarvest(harvest, run, RefuseUnder(prefix));
    try
    {
        MakeHarvester(harvest);
    }
    catch (const InputError& error)
    {
        RefuseUnder(prefix)("variation", error.what());
    }
}

void
CheckRadio(const RadioSettings& radio, Engine engine, size_t nodeCount)
{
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
    CheckRun(settings, RefuseUnder());
    CheckRatios(network);
    CheckRadio(settings.radio, settings.engine, network.names.size());
    CheckWithVariation(settings.harvest, settings, "harvest.");
    const std::vector<NodeIndex> relays = ListRelays(network);
    const auto isRelay = [&relays](NodeIndex node) {
        return std::binary_search(relays.begin(), relays.end(), node);
    };
    for (const auto& [node, harvest] : settings.nodeHarvest)
    {
        Require(isRelay(node), "harvest.nodes: only relays harvest");
        CheckWithVariation(harvest, settings, "harvest.nodes." + network.names[node] + ".");
    }
    const auto checkHardware = [&](NodeIndex node, const std::string& table) {
        Require(isRelay(node), table + ".nodes: only relays that harvest have a store, and pay");
        CheckHardware(settings.GetStore(node),
                      settings.GetCosts(node),
                      settings.radio,
                      [&](std::string key, const std::string& cause) {
                          RefuseUnder()(key.insert(key.find('.'), ".nodes." + network.names[node]),
                                        cause);
                      });
    };
    for (const auto& own : settings.nodeStore)
    {
        checkHardware(own.first, "storage");
    }
    for (const auto& own : settings.nodeCosts)
    {
        checkHardware(own.first, "radio");
    }
    for (const auto& [node, traffic] : settings.nodeTraffic)
    {
        Require(std::count(network.sources.begin(), network.sources.end(), node) > 0,
                "traffic.nodes: only sources make readings");
        CheckLimits(traffic);
    }
    for (const Fault& fault : settings.faults)
    {
        const std::string cause = FindMisplacement(fault, network);
        Require(cause.empty(), "faults: " + cause);
        CheckFault(fault, RefuseUnder("faults."));
    }
}

Experiment
WithNamedControl(Experiment experiment)
{
    const Settings& settings = experiment.settings;
    if (!experiment.law && !settings.namedLaw.empty())
    {
        Require(!settings.control.fixedRatePps,
                "hdr.law: hdr.fixed_rate turns the law off, so set only one of the two");
        experiment.law = MakeNamed<NamedLaw>("hdr.law", settings.namedLaw, settings)->Make();
    }
    if (!experiment.rule && !settings.namedRule.empty())
    {
        experiment.rule =
            MakeNamed<NamedRule>("hdr.switching", settings.namedRule, settings)->Make();
    }
    return experiment;
}

void
CheckExperiment(const Experiment& experiment)
{
    CheckAndResolve(WithNamedControl(experiment));
}

ControlParameters
CheckAndResolve(const Experiment& experiment)
{
    const Settings& settings = experiment.settings;
    CheckSettings(experiment.network, settings.autoDuration ? FitDuration(settings, 1) : settings);
    if (!settings.IsHdr())
    {
        const auto protocol = MakeNamed<Protocol>("protocol", settings.protocol, settings);
        Require(settings.engine == Engine::PACKET,
                "engine: the slot engine runs only HDR; for " + settings.protocol +
                    " use \"packet\"");
        CheckProtocol(*protocol, experiment.network, settings);
        ControlParameters parameters;
        parameters.periodS = 1;
        return parameters;
    }
    CheckPlanFits(experiment.plan, experiment.network);
    CheckDemands(experiment.network,
                 experiment.plan,
                 settings.control.law,
                 ListDemands(experiment.network, settings));
    // As in ResolvedRun, the relay with the smallest store decides.
    const std::vector<NodeIndex> relays = ListUsableRelays(experiment.network, experiment.plan);
    const auto smallest = std::min_element(relays.begin(), relays.end(), [&](auto a, auto b) {
        return settings.GetStore(a).capacityJ - settings.GetStore(a).offJ <
               settings.GetStore(b).capacityJ - settings.GetStore(b).offJ;
    });
    const NodeIndex node = relays.empty() ? experiment.network.sink : *smallest;
    return ResolveControl(settings.control,
                          experiment.plan,
                          DescribeMedium(settings.radio),
                          settings.GetStore(node),
                          settings.GetCosts(node));
}

} // namespace ns3::hdr
