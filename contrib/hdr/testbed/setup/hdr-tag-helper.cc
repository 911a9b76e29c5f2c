// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-tag-helper.h"

#include "../../base/check-settings.h"
#include "../compat/link-types.h"
#include "../energy/source-list.h"
#include "../radio/wpan-radio.h"
#include "../timing/link-truth.h"
#include "abort-on-bad-input.h"
#include "addresses.h"
#include "movement.h"

#include "ns3/constant-position-mobility-model.h"
#include "ns3/ethernet-header.h"
#include "ns3/hdr-geometry.h"
#include "ns3/log.h"
#include "ns3/lr-wpan-mac.h"
#include "ns3/names.h"
#include "ns3/pointer.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>
#include <iostream>
#include <set>
#include <utility>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrTagHelper");

namespace
{

template <typename Device, typename Medium>
NetDeviceContainer
InstallDevices(const NodeContainer& nodes, Ptr<Medium> channel)
{
    NetDeviceContainer devices;
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto device = CreateObject<Device>();
        device->SetAddress(AddressOfNode(i));
        nodes.Get(i)->AddDevice(device);
        device->SetChannel(channel);
        devices.Add(device);
    }
    return devices;
}

void
PlaceNodes(const NodeContainer& nodes, const std::vector<Position>& positions)
{
    for (size_t i = 0; i < positions.size(); ++i)
    {
        if (!nodes.Get(i)->GetObject<MobilityModel>())
        {
            const auto mobility = CreateObject<ConstantPositionMobilityModel>();
            mobility->SetPosition({positions[i].x, positions[i].y, positions[i].z});
            nodes.Get(i)->AggregateObject(mobility);
        }
    }
}

/// Sets the attributes whose defaults the user has given. One that is given the value that it had
/// counts too, unless most are: ConfigStore does that, and means nothing by it.
void
RestoreChangedDefaults(RadioEnergyModel& radio)
{
    const TypeId type = RadioEnergyModel::GetTypeId();
    const auto fresh = CreateObject<RadioEnergyModel>(); // It also heeds NS_ATTRIBUTE_DEFAULT.
    std::vector<std::pair<std::string, Ptr<AttributeValue>>> restated;
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(i);
        const Ptr<AttributeValue> value = attribute.checker->Create();
        fresh->GetAttribute(attribute.name, *value);
        if (value->SerializeToString(attribute.checker) !=
            attribute.originalInitialValue->SerializeToString(attribute.checker))
        {
            radio.SetAttribute(attribute.name, *value);
        }
        else if (attribute.initialValue != attribute.originalInitialValue)
        {
            restated.emplace_back(attribute.name, value);
        }
    }
    if (2 * restated.size() <= type.GetAttributeN())
    {
        for (const auto& [name, value] : restated)
        {
            radio.SetAttribute(name, *value);
        }
    }
    else if (static bool warned = false; !std::exchange(warned, true))
    {
        std::cerr << "hdr: warning: most defaults of RadioEnergyModel have been set to what they "
                     "were, as ConfigStore does. The radio profile holds over those; to give one "
                     "its default value all the same, call SetRadioEnergyAttribute\n";
    }
}

void
WriteAsEthernet(Ptr<PcapFileWrapper> file, const Frame& frame)
{
    EthernetHeader header(false);
    header.SetSource(frame.from);
    header.SetDestination(frame.to);
    header.SetLengthType(frame.protocol);
    file->Write(Simulator::Now(), header, frame.packet);
}

} // namespace

Network
NetworkFromLinks(const NodeContainer& nodes,
                 const std::vector<Link>& links,
                 NodeIndex sink,
                 const std::vector<NodeIndex>& sources)
{
    Network network{{}, {}, {}, sink, sources};
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const std::string name = Names::FindName(nodes.Get(i));
        network.names.push_back(name.empty() ? std::to_string(i) : name);
    }
    std::set<std::pair<NodeIndex, NodeIndex>> seen;
    for (const auto& [a, b] : links)
    {
        NS_ABORT_MSG_IF(std::max(a, b) >= nodes.GetN(),
                        "The link " << a << "-" << b
                                    << " names a node that is not in the container");
        if (a != b && seen.insert(std::minmax(a, b)).second)
        {
            network.links.push_back({a, b});
        }
    }
    NS_ABORT_MSG_IF(sink >= nodes.GetN(), "The sink " << sink << " is not in the container");
    for (NodeIndex source : sources)
    {
        NS_ABORT_MSG_IF(source >= nodes.GetN(),
                        "The source " << source << " is not in the container");
    }
    return network;
}

Network
NetworkFromPositions(const NodeContainer& nodes,
                     double rangeM,
                     NodeIndex sink,
                     const std::vector<NodeIndex>& sources)
{
    Network network = NetworkFromLinks(nodes, {}, sink, sources);
    for (uint32_t i = 0; i < nodes.GetN(); ++i)
    {
        const auto mobility = nodes.Get(i)->GetObject<MobilityModel>();
        NS_ABORT_MSG_UNLESS(mobility, "Node " << network.names[i] << " has no MobilityModel");
        const Vector place = mobility->GetPosition();
        network.positions.push_back({place.x, place.y, place.z});
    }
    network.links = AbortOnBadInput([&] { return LinksWithinRange(network.positions, rangeM); });
    return network;
}

void
SetDeliveryRatios(Network& network, NodeIndex a, NodeIndex b, DeliveryRatios ratios)
{
    const auto link = std::find_if(network.links.begin(), network.links.end(), [&](Link other) {
        return std::minmax(other.a, other.b) == std::minmax(a, b);
    });
    NS_ABORT_MSG_IF(link == network.links.end(),
                    "Nodes " << a << " and " << b << " are not linked");
    network.ratios.resize(network.links.size());
    network.ratios[link - network.links.begin()] =
        link->a == a ? ratios : DeliveryRatios{ratios.bToA, ratios.aToB};
}

void
TagHelper::Configure(const Settings& settings)
{
    AbortOnBadInput([&] { CheckLimits(settings.radio); });
    m_model = settings.radio.model;
    m_loss = settings.radio.loss;
    SetRetries(settings.radio.retries);
    m_channel.Configure(settings);
    m_radios.Configure(settings);
    m_stores.Configure(settings);
    SetHarvest(settings.harvest);
    m_ownHarvests = settings.nodeHarvest;
    m_faults = settings.faults;
    m_ownStores = settings.nodeStore;
    m_ownCosts = settings.nodeCosts;
    AbortOnBadInput([&] { CheckLimits(m_outages = settings.outages); });
}

void
TagHelper::SetRadioModel(RadioModel model)
{
    m_model = model;
}

void
TagHelper::SetRadioProfile(const std::string& name)
{
    Settings settings;
    settings.radio.costs = AbortOnBadInput([&] { return FindRadioProfile(name).costs; });
    m_radios.Configure(settings);
    m_radios.Add(RestoreChangedDefaults);
}

void
TagHelper::SetLinkLoss(double loss)
{
    NS_ABORT_MSG_UNLESS(loss >= 0 && loss <= 1, "A link's loss must lie between 0 and 1");
    m_loss = loss;
}

void
TagHelper::SetRetries(std::optional<uint32_t> retries)
{
    RadioSettings radio;
    radio.retries = retries;
    AbortOnBadInput([&] { CheckLimits(radio); });
    m_setRetries = [retries](TagNetDevice& device) { device.SetRetries(retries); };
}

void
TagHelper::SetStoreAttribute(const std::string& name, const AttributeValue& value)
{
    m_stores.Set(name, value);
}

void
TagHelper::SetRadioEnergyAttribute(const std::string& name, const AttributeValue& value)
{
    m_radios.Set(name, value);
}

void
TagHelper::SetChannelAttribute(const std::string& name, const AttributeValue& value)
{
    m_channel.Set(name, value);
}

void
TagHelper::SetHarvest(const HarvestSettings& harvest)
{
    m_makeHarvester = [harvest] { return MakeHarvester(harvest); };
}

void
TagHelper::SetHarvest(NodeIndex relay, const HarvestSettings& harvest)
{
    m_ownHarvests[relay] = harvest;
}

void
TagHelper::SetHarvest(NodeIndex relay, double powerW)
{
    m_ownHarvests[relay] = {};
    m_ownHarvests[relay].powerW = powerW;
}

void
TagHelper::SetStore(NodeIndex relay, const StoreSettings& store)
{
    AbortOnBadInput([&] { CheckLimits(m_ownStores[relay] = store); });
}

void
TagHelper::SetRadioCosts(NodeIndex relay, const RadioCosts& costs)
{
    RadioSettings radio;
    radio.costs = m_ownCosts[relay] = costs;
    AbortOnBadInput([&] { CheckLimits(radio); });
}

void
TagHelper::SetOutages(double share, Time meanLength)
{
    m_outages = {share, meanLength.GetSeconds()};
    AbortOnBadInput([&] { CheckLimits(m_outages); });
}

bool
TagHelper::ChangesLinks(const Network& network) const
{
    return LinkTruth(network, m_faults, m_outages, 1, 1).Changes();
}

void
TagHelper::AddFault(const Fault& fault)
{
    AbortOnBadInput([&] { CheckFault(fault, RefuseUnder("faults.")); });
    m_faults.push_back(fault);
}

NetDeviceContainer
TagHelper::InstallTags(const NodeContainer& nodes, const Network& network) const
{
    const auto radios = InstallEnergy(nodes, network);
    PlaceNodes(nodes, network.positions);
    NetDeviceContainer devices =
        m_model == RadioModel::IDEAL
            ? InstallDevices<IdealNetDevice>(nodes, m_channel.Make())
            : InstallDevices<WpanNetDevice>(nodes, CreateObject<WpanChannel>());
    const auto tag = [&devices](NodeIndex node) {
        return StaticCast<TagNetDevice>(devices.Get(node));
    };
    const auto truth = std::make_shared<const LinkTruth>(network,
                                                         m_faults,
                                                         m_outages,
                                                         RngSeedManager::GetSeed(),
                                                         RngSeedManager::GetRun());
    for (NodeIndex node = 0; node < nodes.GetN(); ++node)
    {
        tag(node)->m_truth = truth->Changes() ? truth : nullptr;
        tag(node)->SetEnergyModel(radios[node]);
        m_setRetries(*tag(node));
        if (m_loss > 0)
        {
            const auto errors = CreateObject<RateErrorModel>();
            errors->SetUnit(RateErrorModel::ERROR_UNIT_PACKET);
            errors->SetRate(m_loss);
            tag(node)->SetAttribute("ReceiveErrorModel", PointerValue(errors));
        }
    }
    for (size_t i = 0; i < network.links.size(); ++i)
    {
        const auto [a, b] = network.links[i];
        tag(a)->LinkTo(tag(b), network.ratios.empty() ? DeliveryRatios() : network.ratios[i]);
        if (truth->Changes())
        {
            tag(a)->VaryLastLink(a, b);
            tag(b)->VaryLastLink(b, a);
        }
    }
    WarnOfMovement(nodes);
    NS_LOG_INFO(nodes.GetN() << (m_model == RadioModel::IDEAL ? " ideal" : " 802.15.4")
                             << " radios on " << network.links.size() << " links, with a loss of "
                             << m_loss);
    return devices;
}

std::vector<Ptr<RadioEnergyModel>>
TagHelper::CreateEnergyModels(const Network& network) const
{
    std::vector<Ptr<RadioEnergyModel>> radios(network.names.size());
    // A copy takes far less time than setting a new object's attributes.
    const Ptr<TagEnergySource> firstSource = m_stores.Make();
    const Ptr<RadioEnergyModel> firstRadio = m_radios.Make();
    for (NodeIndex relay : ListRelays(network))
    {
        const auto own = m_ownHarvests.find(relay);
        const auto source = CopyObject(firstSource);
        source->SetHarvester(AbortOnBadInput([&] {
            return own == m_ownHarvests.end() ? m_makeHarvester() : MakeHarvester(own->second);
        }));
        radios[relay] = CopyObject(firstRadio);
        if (m_ownStores.count(relay) > 0)
        {
            Settings settings;
            settings.store = m_ownStores.at(relay);
            source->Configure(settings);
        }
        if (m_ownCosts.count(relay) > 0)
        {
            radios[relay]->SetCosts(m_ownCosts.at(relay));
        }
        radios[relay]->SetEnergySource(source);
    }
    const auto relayAt = [&radios](NodeIndex node) {
        NS_ABORT_MSG_UNLESS(node < radios.size() && radios[node],
                            "Node " << node
                                    << " is not a relay, so it has no harvest and no faults");
        return radios[node];
    };
    for (const auto& own : m_ownHarvests)
    {
        relayAt(own.first);
    }
    for (const auto& own : m_ownStores)
    {
        relayAt(own.first);
    }
    for (const auto& own : m_ownCosts)
    {
        relayAt(own.first);
    }
    for (const Fault& fault : m_faults)
    {
        if (LinkTruth::Covers(fault, network))
        {
            const std::string cause = FindMisplacement(fault, network);
            NS_ABORT_MSG_UNLESS(cause.empty(), "faults: " << cause);
        }
        else if (fault.kind == Fault::Kind::FAIL)
        {
            relayAt(fault.node)->AddOutage(fault.startS, fault.endS);
        }
        else
        {
            relayAt(fault.node)
                ->GetEnergySource()
                ->GetHarvester()
                ->AddShade(fault.startS, fault.endS, fault.light);
        }
    }
    return radios;
}

int64_t
TagHelper::AssignStreams(const NetDeviceContainer& devices, int64_t stream)
{
    int64_t next = stream + devices.GetN();
    for (uint32_t i = 0; i < devices.GetN(); ++i)
    {
        const auto source = devices.Get(i)->GetNode()->GetObject<TagEnergySource>();
        if (source && source->GetHarvester())
        {
            source->GetHarvester()->AssignStreams(stream + i);
        }
        if (const auto tag = DynamicCast<TagNetDevice>(devices.Get(i)))
        {
            next += tag->AssignStreams(next);
        }
    }
    return next - stream;
}

std::vector<Ptr<RadioEnergyModel>>
TagHelper::InstallEnergy(const NodeContainer& nodes, const Network& network) const
{
    NS_ABORT_MSG_IF(nodes.GetN() != network.names.size(),
                    "The network has " << network.names.size() << " nodes, but the container has "
                                       << nodes.GetN());
    AbortOnBadInput([&] { CheckRatios(network); });
    auto radios = CreateEnergyModels(network);
    for (NodeIndex relay : ListRelays(network))
    {
        const auto source = radios[relay]->GetEnergySource();
        source->SetNode(nodes.Get(relay));
        source->GetHarvester()->SetNode(nodes.Get(relay));
        AggregateSource(nodes.Get(relay), source);
        NS_LOG_LOGIC("Relay " << network.names[relay] << " starts with "
                              << source->GetInitialEnergy() << " J and a "
                              << source->GetHarvester()->GetInstanceTypeId());
    }
    return radios;
}

void
TagHelper::EnablePcapInternal(std::string prefix,
                              Ptr<NetDevice> device,
                              bool promiscuous,
                              bool explicitFilename)
{
    if (!DynamicCast<TagNetDevice>(device))
    {
        return;
    }
    PcapHelper pcap;
    const std::string name = explicitFilename ? prefix : pcap.GetFilenameFromDevice(prefix, device);
    if (const auto wpan = DynamicCast<WpanNetDevice>(device))
    {
        const auto mac = wpan->GetLowerDevice()->GetMac();
        const auto file = pcap.CreateFile(name, std::ios::out, PCAP_IEEE_802_15_4);
        pcap.HookDefaultSink(mac, promiscuous ? "PromiscSniffer" : "Sniffer", file);
        if (!promiscuous)
        {
            pcap.HookDefaultSink(mac, "MacRx", file); // Its Sniffer sees only what is sent.
        }
        return;
    }
    const auto write =
        MakeBoundCallback(&WriteAsEthernet, pcap.CreateFile(name, std::ios::out, PCAP_ETHERNET));
    device->TraceConnectWithoutContext("MacTx", write);
    device->TraceConnectWithoutContext("MacRx", write);
}

} // namespace ns3::hdr
