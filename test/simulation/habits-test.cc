// SPDX-License-Identifier: GPL-2.0-only
// What scripts do out of ns-3's habits: stored defaults, stop times, schedulers and stock parts.

#include "as-script.h"
#include "contrib/hdr/testbed/radio/wpan-radio.h"

#include "ns3/basic-energy-source-helper.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/energy-source-container.h"
#include "ns3/hdr-relay.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv6-address-helper.h"
#include "ns3/lr-wpan-mac-header.h"
#include "ns3/lr-wpan-mac.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/packet-socket-address.h"
#include "ns3/packet-socket-helper.h"
#include "ns3/simple-device-energy-model.h"
#include "ns3/sixlowpan-helper.h"
#include "ns3/string.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

namespace ns3::hdr
{

namespace
{

class Habits : public testing::Test
{
  protected:
    void TearDown() override
    {
        Simulator::Destroy();
        Config::Reset();
    }

    static void RunFor(double seconds)
    {
        Simulator::Stop(Seconds(seconds));
        Simulator::Run();
    }

    Experiment m_chain = MakeChain(2);
    HdrHelper m_helper;
};

/// What ConfigStore's Load does with a file that its Save has written.
void
RestateDefaults(TypeId type)
{
    for (size_t i = 0; i < type.GetAttributeN(); ++i)
    {
        const TypeId::AttributeInformation attribute = type.GetAttribute(i);
        Config::SetDefault(
            type.GetAttributeFullName(i),
            StringValue(attribute.initialValue->SerializeToString(attribute.checker)));
    }
}

TEST_F(Habits, AProfileYieldsOnlyToTheStoredDefaultsThatWereEdited)
{
    Config::SetDefault("ns3::hdr::RadioEnergyModel::TransmitJ", DoubleValue(1e-3));
    RestateDefaults(RadioEnergyModel::GetTypeId());
    m_helper.SetRadioProfile("cc2650-tsch");
    const NodeContainer nodes(3);
    m_helper.InstallTags(nodes, m_chain.network);
    const RadioCosts costs = nodes.Get(1)->GetObject<TagEnergySource>()->GetRadio()->GetCosts();
    const RadioCosts published = FindRadioProfile("cc2650-tsch").costs;
    EXPECT_EQ(costs.transmitJ, 1e-3);
    EXPECT_EQ(costs.receiveJ, published.receiveJ);
    EXPECT_EQ(costs.idleW, published.idleW);
}

void
CountDrop(uint64_t* count, Ptr<const Packet> /* packet */, DropReason reason)
{
    *count += reason == DropReason::RELAY_FAILED ? 1 : 0;
}

// The source keeps its 2 pkt/s for the 100 s in which the relay or the sink is away.
TEST_F(Habits, AnAgentThatIsNotRunningDropsWhatReachesIt)
{
    m_chain.settings.control.fixedRatePps = 2;
    for (const RadioModel model : {RadioModel::IDEAL, RadioModel::IEEE_802_15_4})
    {
        for (const auto& [node, late] : {std::pair(1, false), {2, false}, {1, true}})
        {
            SCOPED_TRACE(testing::Message() << "node " << node << (late ? " starts" : " stops"));
            m_chain.settings.radio.model = model;
            uint64_t traced = 0;
            const auto prepare = [&, index = node, starts = late](const Ptr<Installation>& hdr) {
                const auto agent = hdr->GetDevices().Get(index)->GetNode()->GetApplication(0);
                starts ? agent->SetStartTime(Seconds(100)) : agent->SetStopTime(Seconds(500));
                agent->TraceConnectWithoutContext("Drop", MakeBoundCallback(&CountDrop, &traced));
            };
            const PacketLedger packets = RunAsScript(m_chain, prepare).result.packets;
            // On 802.15.4 each gap is off by up to half, so 200 have a deviation of 4 packets.
            EXPECT_NEAR(traced, 200, model == RadioModel::IDEAL ? 2 : 12);
            EXPECT_EQ(CountDropped(packets, DropReason::RELAY_FAILED), traced);
        }
    }
}

TEST_F(Habits, ATagWhoseRelayHasStoppedSendsNothingOfItsOwn)
{
    Experiment tag = MakeChain(1);
    tag.network.sensing = {0};
    tag.plan = MakePlan(tag.network);
    tag.settings.control.fixedRatePps = 2;
    const Outcome outcome = RunAsScript(tag, [](const Ptr<Installation>& hdr) {
        const auto relay = hdr->GetSource(0)->GetNode()->GetApplication(1);
        ASSERT_TRUE(DynamicCast<Relay>(relay));
        relay->SetStopTime(Seconds(100));
    });
    EXPECT_NEAR(outcome.result.packets.delivered, 200, 5);
}

TEST_F(Habits, TheTunnelCarriesProtocolZero)
{
    const NodeContainer nodes(3);
    const Ptr<Installation> hdr = m_helper.Install(nodes, m_chain.network);
    const NetDeviceContainer tunnel = hdr->InstallTunnel();
    PacketSocketHelper().Install(nodes);
    PacketSocketAddress address;
    address.SetSingleDevice(tunnel.Get(0)->GetIfIndex());
    address.SetProtocol(0);
    const auto sink = PacketSinkHelper("ns3::PacketSocketFactory", address).Install(nodes.Get(2));
    for (int i = 0; i < 3; ++i)
    {
        tunnel.Get(1)->Send(Create<Packet>(20), tunnel.Get(0)->GetAddress(), 0);
    }
    RunFor(60);
    EXPECT_EQ(hdr->GetResult().packets.delivered, 3U);
    EXPECT_EQ(DynamicCast<PacketSink>(sink.Get(0))->GetTotalRx(), 3 * 20U);
}

TEST_F(Habits, EverySchedulerGivesTheSameRun)
{
    Experiment layers = MakeLayers();
    layers.settings.radio.costs.idleW = PKT;
    const std::vector<double> figures = RunAsScript(layers).ListFigures();
    for (const std::string name : {"Heap", "List", "Calendar", "PriorityQueue"})
    {
        const Outcome outcome = RunAsScript(layers, [&](const Ptr<Installation>& /* hdr */) {
            Simulator::SetScheduler(ObjectFactory("ns3::" + name + "Scheduler"));
        });
        EXPECT_EQ(outcome.ListFigures(), figures) << name;
    }
    Config::SetGlobal("SchedulerType", StringValue("ns3::HeapScheduler"));
    EXPECT_EQ(RunAsScript(layers).ListFigures(), figures);
}

TEST_F(Habits, Ipv6Over802154Needs6Lowpan)
{
    m_helper.SetRadioModel(RadioModel::IEEE_802_15_4);
    const NodeContainer nodes(3);
    const NetDeviceContainer tunnel = m_helper.Install(nodes, m_chain.network)->InstallTunnel();
    InternetStackHelper().Install(nodes);
    Ipv6AddressHelper addresses;
    EXPECT_DEATH(addresses.Assign(tunnel), "SixLowPanHelper");
    EXPECT_DEATH(addresses.Assign(NetDeviceContainer(nodes.Get(1)->GetDevice(0))),
                 "SixLowPanHelper");

    const Ipv6Address sink = addresses.Assign(SixLowPanHelper().Install(tunnel)).GetAddress(0, 1);
    const auto server = UdpServerHelper(9).Install(nodes.Get(2));
    UdpClientHelper client(sink, 9);
    client.SetAttribute("PacketSize", UintegerValue(200));
    client.SetAttribute("MaxPackets", UintegerValue(10));
    client.Install(nodes.Get(0)).Start(Seconds(10));
    RunFor(60);
    EXPECT_EQ(DynamicCast<UdpServer>(server.Get(0))->GetReceived(), 10U);
}

TEST_F(Habits, TheNodesContainerHasTheStoreAndTakesStockSources)
{
    m_helper.SetHarvest(1, 0.0);
    const NodeContainer nodes(3);
    m_helper.InstallTags(nodes, m_chain.network);
    const Ptr<Node> relay = nodes.Get(1);
    BasicEnergySourceHelper().Install(relay);
    const auto sources = relay->GetObject<EnergySourceContainer>();
    ASSERT_EQ(sources->GetN(), 2U);
    EXPECT_EQ(sources->Get(0), relay->GetObject<EnergySource>());
    EXPECT_FALSE(nodes.Get(0)->GetObject<EnergySourceContainer>()) << "it has mains power";

    const auto load = CreateObject<SimpleDeviceEnergyModel>();
    load->SetEnergySource(sources->Get(0));
    sources->Get(0)->AppendDeviceEnergyModel(load);
    load->SetCurrentA(1e-6);
    RunFor(100);
    EXPECT_NEAR(sources->Get(0)->GetInitialEnergy() - sources->Get(0)->GetRemainingEnergy(),
                3 * 1e-6 * 100,
                1e-9);
    EXPECT_TRUE(sources->Get(1)->IsInitialized());
}

/// Does to a MAC what its own DoInitialize does from ns-3.47, with the same draw for each.
class LateDraw : public Object
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("LateDraw").SetParent<Object>();
        return tid;
    }

  private:
    void DoInitialize() override
    {
        SetSequenceNumber(*GetObject<LrWpanMac>(), 5, 0);
    }
};

void
NoteSequenceNumber(std::vector<int>* numbers, Ptr<const Packet> frame)
{
    LrWpanMacHeader header;
    frame->PeekHeader(header);
    numbers->push_back(header.GetSeqNum());
}

TEST_F(Habits, SequenceNumbersStayApartIfTheMacDrawsThemAtTheStart)
{
    m_helper.SetRadioModel(RadioModel::IEEE_802_15_4);
    const NetDeviceContainer devices = m_helper.InstallTags(NodeContainer(3), m_chain.network);
    std::vector<int> numbers;
    for (uint32_t i = 0; i < 3; ++i)
    {
        const auto device = DynamicCast<WpanNetDevice>(devices.Get(i));
        const auto mac = device->GetLowerDevice()->GetMac();
        mac->AggregateObject(CreateObject<LateDraw>());
        mac->TraceConnectWithoutContext("MacTxEnqueue",
                                        MakeBoundCallback(&NoteSequenceNumber, &numbers));
        Simulator::Schedule(Seconds(1 + i),
                            &NetDevice::Send,
                            device,
                            Create<Packet>(10),
                            device->GetBroadcast(),
                            1);
    }
    RunFor(5);
    EXPECT_EQ(numbers, (std::vector{0, 97, 194}));
}

} // namespace

} // namespace ns3::hdr
