// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TAG_HELPER_H
#define HDR_TAG_HELPER_H

#include "ns3/hdr-ideal-radio.h"
#include "ns3/net-device-container.h"
#include "ns3/node-container.h"
#include "ns3/object-factory.h"
#include "ns3/trace-helper.h"

#include <functional>

namespace ns3::hdr
{

/// The network of the nodes of a container, which it refers to by their place in it.
/// A node's name is its entry in ns3::Names, or else that place.
Network NetworkFromLinks(const NodeContainer& nodes,
                         const std::vector<Link>& links,
                         NodeIndex sink,
                         const std::vector<NodeIndex>& sources);

/// The same, linking the nodes whose MobilityModels are now at most `rangeM` apart.
Network NetworkFromPositions(const NodeContainer& nodes,
                             double rangeM,
                             NodeIndex sink,
                             const std::vector<NodeIndex>& sources);

/// Lets that share of a's frames get to b, and of b's to a. The two must be linked.
void SetDeliveryRatios(Network& network, NodeIndex a, NodeIndex b, DeliveryRatios ratios);

/// Makes objects, and sets each as it was told to, in that order.
template <typename T>
class Recipe
{
  public:
    void Configure(const Settings& settings)
    {
        m_steps.push_back([settings](T& object) { object.Configure(settings); });
    }

    void Set(const std::string& name, const AttributeValue& value)
    {
        m_steps.push_back(
            [name, copy = value.Copy()](T& object) { object.SetAttribute(name, *copy); });
    }

    void Add(std::function<void(T&)> step)
    {
        m_steps.push_back(std::move(step));
    }

    Ptr<T> Make() const
    {
        const Ptr<T> object = CreateObject<T>();
        for (const auto& step : m_steps)
        {
            step(*object);
        }
        return object;
    }

  private:
    std::vector<std::function<void(T&)>> m_steps;
};

/// Gives each node a radio, and each relay a store and a harvester. It installs no protocol:
/// HdrHelper adds HDR, and an IP stack can be put on the devices instead.
class TagHelper : public PcapHelperForDevice
{
  public:
    /// Takes the radios, stores, harvests, faults and outages from plain settings, in place of the
    /// defaults of their attributes.
    virtual void Configure(const Settings& settings);

    void SetRadioModel(RadioModel model);

    /// The costs of a measured radio, such as "cc2650-tsch", in place of those set so far.
    /// An attribute that the command line or Config::SetDefault gives still holds, and so does one
    /// that ConfigStore changes.
    void SetRadioProfile(const std::string& name);

    /// The chance that a link loses a frame, on top of Network::ratios.
    void SetLinkLoss(double loss);

    /// How often a frame is sent again for want of an acknowledgement; nothing for the default.
    void SetRetries(std::optional<uint32_t> retries);

    /// Of each TagEnergySource.
    void SetStoreAttribute(const std::string& name, const AttributeValue& value);

    /// Of each RadioEnergyModel.
    void SetRadioEnergyAttribute(const std::string& name, const AttributeValue& value);

    /// Of the IdealChannel.
    void SetChannelAttribute(const std::string& name, const AttributeValue& value);

    /// The harvester of every relay that has none of its own: a subclass of Harvester, followed
    /// by names and values of its attributes.
    template <typename... Args>
    void SetHarvester(const std::string& type, Args&&... args)
    {
        m_makeHarvester = [factory = ObjectFactory(type, std::forward<Args>(args)...)] {
            return factory.template Create<Harvester>();
        };
    }

    /// The same from plain settings, which can hold a trace.
    void SetHarvest(const HarvestSettings& harvest);

    /// One relay's own harvest.
    void SetHarvest(NodeIndex relay, const HarvestSettings& harvest);

    /// One relay's own constant harvest, in watts.
    void SetHarvest(NodeIndex relay, double powerW);

    /// One relay's own store, in place of all that has been set for the others.
    void SetStore(NodeIndex relay, const StoreSettings& store);

    /// One relay's own radio, such as FindRadioProfile("6tisch").costs.
    void SetRadioCosts(NodeIndex relay, const RadioCosts& costs);

    void AddFault(const Fault& fault);

    /// Each link is down for that share of the time, in spells of that mean length. They follow
    /// from ns-3's seed and run number when the tags are installed.
    void SetOutages(double share, Time meanLength);

    /// Node i of the container is node i of the network. A node that has no MobilityModel gets
    /// one at the network's position for it, if there is one. Each relay's TagEnergySource is
    /// aggregated to its node, and is in the node's EnergySourceContainer.
    NetDeviceContainer InstallTags(const NodeContainer& nodes, const Network& network) const;

    /// Each relay's radio, store and harvester, by NodeIndex and on no node; null for the others.
    std::vector<Ptr<RadioEnergyModel>> CreateEnergyModels(const Network& network) const;

    /// Node i's harvester gets `stream + i`, so its draws depend on nothing else that is installed.
    /// Returns the number of streams taken.
    static int64_t AssignStreams(const NetDeviceContainer& devices, int64_t stream);

  protected:
    /// Whether links of this network would fail or change. Only the tags' own devices do that.
    bool ChangesLinks(const Network& network) const;

    /// CreateEnergyModels, with each source aggregated to its node.
    std::vector<Ptr<RadioEnergyModel>> InstallEnergy(const NodeContainer& nodes,
                                                     const Network& network) const;

  private:
    /// Ideal frames are written as Ethernet frames, and 802.15.4 ones as they are.
    void EnablePcapInternal(std::string prefix,
                            Ptr<NetDevice> device,
                            bool promiscuous,
                            bool explicitFilename) override;

    RadioModel m_model = RadioModel::IDEAL;
    double m_loss = 0;
    std::function<void(TagNetDevice&)> m_setRetries = [](TagNetDevice& /* device */) {};
    Recipe<TagEnergySource> m_stores;
    Recipe<RadioEnergyModel> m_radios;
    Recipe<IdealChannel> m_channel;
    std::function<Ptr<Harvester>()> m_makeHarvester = [] {
        return CreateObject<ConstantHarvester>();
    };
    std::map<NodeIndex, HarvestSettings> m_ownHarvests;
    std::vector<Fault> m_faults;
    std::map<NodeIndex, StoreSettings> m_ownStores;
    std::map<NodeIndex, RadioCosts> m_ownCosts;
    OutageSettings m_outages;
};

} // namespace ns3::hdr

#endif
