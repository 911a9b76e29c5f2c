// SPDX-License-Identifier: GPL-2.0-only
// The module as a script uses it.

#include "contrib/hdr/testbed/radio/wpan-radio.h"
#include "experiments.h"

#include "ns3/boolean.h"
#include "ns3/config.h"
#include "ns3/double.h"
#include "ns3/flow-monitor-helper.h"
#include "ns3/hdr-helper.h"
#include "ns3/hdr-propagation.h"
#include "ns3/inet-socket-address.h"
#include "ns3/internet-stack-helper.h"
#include "ns3/ipv4-address-helper.h"
#include "ns3/lr-wpan-csmaca.h"
#include "ns3/mobility-helper.h"
#include "ns3/mobility-model.h"
#include "ns3/packet-sink-helper.h"
#include "ns3/packet-sink.h"
#include "ns3/pcap-file.h"
#include "ns3/propagation-loss-model.h"
#include "ns3/simple-net-device-helper.h"
#include "ns3/single-model-spectrum-channel.h"
#include "ns3/string.h"
#include "ns3/three-gpp-propagation-loss-model.h"
#include "ns3/udp-client-server-helper.h"
#include "ns3/uinteger.h"

#include <filesystem>
#include <fstream>
#include <unistd.h>

namespace ns3::hdr
{

namespace
{

/// Silences each signal at each receiver with a given chance.
class Erasure : public PropagationLossModel
{
  public:
    explicit Erasure(double chance)
        : m_chance(chance)
    {
        m_random->SetStream(1000);
    }

  private:
    double DoCalcRxPower(double dbm, Ptr<MobilityModel>, Ptr<MobilityModel>) const override
    {
        return dbm - (m_random->GetValue() < m_chance ? 300 : 70);
    }

    int64_t DoAssignStreams(int64_t /* stream */) override
    {
        return 0;
    }

    double m_chance;
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
};

class Script : public testing::Test
{
  protected:
    void SetUp() override
    {
        m_nodes.Create(4);
        m_helper.Configure(m_diamond.settings);
        m_helper.SetWarmup(Seconds(100));
    }

    void TearDown() override
    {
        Simulator::Destroy();
        Config::Reset();
    }

    /// ns-3's own 802.15.4 devices, which all hear one another.
    NetDeviceContainer InstallStockWpan(double loss)
    {
        MobilityHelper().Install(m_nodes);
        const auto channel = CreateObject<SingleModelSpectrumChannel>();
        channel->AddPropagationLossModel(CreateObject<Erasure>(loss));
        NetDeviceContainer devices;
        for (auto node = m_nodes.Begin(); node != m_nodes.End(); ++node)
        {
            const auto device = CreateObject<LrWpanNetDevice>();
            device->SetChannel(channel);
            (*node)->AddDevice(device);
            device->SetAddress(Mac16Address(("00:0" + std::to_string(devices.GetN() + 1)).c_str()));
            device->GetPhy()->SetMobility((*node)->GetObject<MobilityModel>());
            device->AssignStreams(2000 + 10 * devices.GetN());
            devices.Add(device);
        }
        return devices;
    }

    static RunResult RunUntil(const Ptr<Installation>& hdr, double timeS)
    {
        hdr->AssignStreams(0);
        Simulator::Stop(Seconds(timeS));
        Simulator::Run();
        return hdr->GetResult();
    }

    /// Sends datagrams from second 100 to 200, and returns those received.
    uint64_t SendUdp(const Ptr<Installation>& hdr,
                     double ratePps,
                     uint32_t bytes,
                     RunResult& result,
                     FlowMonitorHelper* flows = nullptr)
    {
        const NetDeviceContainer tunnel = hdr->InstallTunnel();
        InternetStackHelper stack;
        stack.SetIpv6StackInstall(false);
        stack.Install(NodeContainer(m_nodes.Get(0), m_nodes.Get(3)));
        const Ipv4Address address =
            Ipv4AddressHelper("10.0.0.0", "255.0.0.0").Assign(tunnel).GetAddress(0);
        UdpClientHelper client(address, 9);
        client.SetAttribute("MaxPackets", UintegerValue(static_cast<uint32_t>(100 * ratePps)));
        client.SetAttribute("Interval", TimeValue(Seconds(1 / ratePps)));
        client.SetAttribute("PacketSize", UintegerValue(bytes));
        client.Install(m_nodes.Get(0)).Start(Seconds(100));
        const auto sinks = PacketSinkHelper("ns3::UdpSocketFactory", InetSocketAddress(address, 9))
                               .Install(m_nodes.Get(3));
        if (flows)
        {
            flows->InstallAll();
        }
        result = RunUntil(hdr, 200);
        ExpectBalanced(result);
        return DynamicCast<PacketSink>(sinks.Get(0))->GetTotalRx() / bytes;
    }

    /// The number of frames of each size in the sink's pcap file, after 10 s at 2 pkt/s.
    std::map<uint32_t, int> CaptureAtSink()
    {
        const std::string file = testing::TempDir() + "hdr-" + std::to_string(getpid()) + ".pcap";
        m_helper.SetSinkAttribute("FixedRatePps", DoubleValue(2));
        auto hdr = m_helper.Install(m_nodes, m_diamond.network);
        m_helper.EnablePcap(file, hdr->GetDevices().Get(3), false, true);
        RunUntil(hdr, 10);
        Simulator::Destroy();
        hdr = nullptr;
        m_nodes = {};

        PcapFile pcap;
        pcap.Open(file, std::ios::in);
        std::map<uint32_t, int> counts;
        std::array<uint8_t, 200> bytes{};
        for (std::array<uint32_t, 5> n{};
             pcap.Read(bytes.data(), bytes.size(), n[0], n[1], n[2], n[3], n[4]), !pcap.Fail();)
        {
            ++counts[n[3]];
        }
        std::filesystem::remove(file);
        return counts;
    }

    Experiment m_diamond = MakeDiamond();
    NodeContainer m_nodes;
    HdrHelper m_helper;
};

template <typename... Args>
void
Count(uint64_t* count, Args... /* args */)
{
    ++*count;
}

TEST_F(Script, ReachesAttributesAndTracesThroughConfigPaths)
{
    const auto hdr = m_helper.Install(m_nodes, m_diamond.network);
    Config::Set("/NodeList/*/$ns3::hdr::TagEnergySource/CapacityJ", DoubleValue(0.02));
    const std::string sink = "/NodeList/3/ApplicationList/*/$ns3::hdr::Sink/";
    Config::Set(sink + "Period", TimeValue(Seconds(0.5)));
    std::array<uint64_t, 4> counts{};
    Config::ConnectWithoutContext(sink + "Switch",
                                  MakeBoundCallback(&Count<uint32_t, uint8_t>, &counts[0]));
    Config::ConnectWithoutContext(sink + "Rate",
                                  MakeBoundCallback(&Count<uint32_t, double>, &counts[1]));
    Config::ConnectWithoutContext(sink + "Delivery",
                                  MakeBoundCallback(&Count<const Delivery&>, &counts[2]));
    Config::ConnectWithoutContext("/NodeList/*/$ns3::hdr::TagEnergySource/RemainingEnergy",
                                  MakeBoundCallback(&Count<double, double>, &counts[3]));
    const RunResult result = RunUntil(hdr, 200);
    EXPECT_EQ(result.relays[0].energy.initialJ, 0.01);
    EXPECT_GT(counts[0], result.switches);
    EXPECT_NEAR(counts[1], 400, 40);
    EXPECT_EQ(counts[2], result.packets.delivered);
    EXPECT_GE(counts[3], 2 * result.packets.delivered);
}

TEST_F(Script, SuppliesItsOwnRateLaw)
{
    m_helper.SetRateLaw([](const SinkView& view, std::vector<double>& ratesPps) {
        ratesPps[0] = view.timeS < 150 ? 2 : 6;
    });
    EXPECT_NEAR(RunUntil(m_helper.Install(m_nodes, m_diamond.network), 200).throughputPps, 4, 0.02);
}

TEST_F(Script, SuppliesItsOwnSwitchingRule)
{
    m_helper.SetPlan(m_diamond.plan);
    m_helper.SetSinkAttribute("FixedRatePps", DoubleValue(4));
    m_helper.SetSwitchingRule([](const SinkView& view, std::vector<double>& leadsJ) {
        leadsJ[0] = view.timeS < 125 ? -1 : 1;
    });
    const RunResult result = RunUntil(m_helper.Install(m_nodes, m_diamond.network), 200);
    EXPECT_EQ(result.switches, 1U);
    EXPECT_NEAR(result.sources[0].pathThroughputPps[1], 3, 0.05);
}

TEST_F(Script, RunsOverDevicesOfAnotherKind)
{
    m_helper.SetHarvest(1, 4 * PKT);
    const RunResult result =
        RunUntil(m_helper.Install(SimpleNetDeviceHelper().Install(m_nodes), m_diamond.network),
                 400);
    EXPECT_NEAR(result.throughputPps, 14, 0.1);
    ExpectBalanced(result);
}

TEST_F(Script, DeliversEachPacketOnceOverLossyStock802154Devices)
{
    m_helper.SetSinkAttribute("FixedRatePps", DoubleValue(10));
    const RunResult result =
        RunUntil(m_helper.Install(InstallStockWpan(0.1), m_diamond.network), 101);
    // A hop fails only if all four tries do, which is once in 10,000.
    EXPECT_LE(result.packets.delivered, result.packets.offered);
    EXPECT_GT(result.packets.delivered, 0.99 * result.packets.offered);
    EXPECT_LE(result.relays[0].energy.dataJ + result.relays[1].energy.dataJ,
              (result.packets.offered + 0.5) * PKT);
}

TEST_F(Script, DeliversEveryCopyThatIsOfferedAtOneInstantOverStock802154Devices)
{
    m_helper.SetSourceAttribute("Saturated", BooleanValue(false));
    const auto hdr = m_helper.Install(InstallStockWpan(0.1), m_diamond.network);
    const auto packet = Create<Packet>(20);
    for (int copy = 0; copy < 50; ++copy)
    {
        hdr->GetSource(0)->Offer(packet->Copy(), 1);
    }
    EXPECT_EQ(RunUntil(hdr, 101).packets.delivered, 50U);
}

TEST_F(Script, RunsOn802154WithoutAcknowledgements)
{
    Config::SetDefault(LrWpanNetDevice::GetTypeId().GetName() + "::UseAcks", BooleanValue(false));
    m_helper.SetRadioModel(RadioModel::IEEE_802_15_4);
    m_helper.SetLinkLoss(0.1);
    m_helper.SetSinkAttribute("FixedRatePps", DoubleValue(5));
    const RunResult result = RunUntil(m_helper.Install(m_nodes, m_diamond.network), 300);
    EXPECT_NEAR(result.throughputPps, 5 * 0.9 * 0.9, 0.2);
    ExpectBalanced(result);
}

TEST_F(Script, RefusesAnMtuThat802154CannotCarry)
{
    m_helper.SetRadioModel(RadioModel::IEEE_802_15_4);
    const auto hdr = m_helper.Install(m_nodes, m_diamond.network);
    for (const auto& [device, mtu] :
         {std::pair(hdr->GetDevices().Get(0), 106), std::pair(hdr->InstallTunnel().Get(1), 91)})
    {
        EXPECT_FALSE(device->SetMtu(1280));
        EXPECT_EQ(device->GetMtu(), mtu);
        EXPECT_TRUE(device->SetMtu(mtu - 1));
        EXPECT_TRUE(device->SetMtu(mtu));
    }
}

void
CountFrom(Mac48Address sender, uint64_t* count, const Frame& frame)
{
    *count += frame.from == sender ? 1 : 0;
}

// At equal strength the bit error rate of 802.15.4 is 1.6e-4 (IEEE 802.15.4-2006, E.4.1.7), and
// the 66-byte frames overlap for some 500 bits.
TEST_F(Script, TheFirstOfTwoColliding802154FramesSurvivesNineTimesInTen)
{
    Config::SetDefault(LrWpanNetDevice::GetTypeId().GetName() + "::UseAcks", BooleanValue(false));
    m_helper.SetRadioModel(RadioModel::IEEE_802_15_4);
    const NetDeviceContainer devices =
        m_helper.InstallTags(m_nodes, NetworkFromLinks(m_nodes, {{0, 3}, {1, 3}}, 3, {0, 1}));
    TagHelper::AssignStreams(devices, 0);
    std::array<uint64_t, 2> arrived{};
    for (uint32_t sender : {0, 1})
    {
        const Ptr<NetDevice> device = devices.Get(sender);
        StaticCast<WpanNetDevice>(device)->GetLowerDevice()->GetCsmaCa()->SetMacMinBE(0);
        devices.Get(3)->TraceConnectWithoutContext(
            "MacRx",
            MakeBoundCallback(&CountFrom,
                              Mac48Address::ConvertFrom(device->GetAddress()),
                              &arrived[sender]));
        for (int second = 1; second <= 1000; ++second)
        {
            Simulator::Schedule(Seconds(second + 1e-5 * sender),
                                &NetDevice::Send,
                                device,
                                Create<Packet>(DataHeader::SIZE + 32),
                                devices.Get(3)->GetAddress(),
                                DATA_PROTOCOL);
        }
    }
    Simulator::Run();
    EXPECT_NEAR(arrived[0], 910, 30);
    EXPECT_EQ(arrived[1], 0U);
}

TEST_F(Script, PaysForEachByteOfAMeasuredRadioOverAnyDevice)
{
    m_helper.SetRadioProfile("enhants-uwb");
    m_helper.SetSourceAttribute("PayloadSize", UintegerValue(85));
    m_helper.SetSinkAttribute("FixedRatePps", DoubleValue(5));
    const RunResult result =
        RunUntil(m_helper.Install(SimpleNetDeviceHelper().Install(m_nodes), m_diamond.network),
                 200);
    const double packetJ = 100 * 8 * (0.28e-9 + 1.65e-9);
    EXPECT_NEAR(result.relays[0].energy.dataJ + result.relays[1].energy.dataJ,
                result.packets.delivered * packetJ,
                1e-12);
    EXPECT_NEAR(result.optimumPps, 2e-3 / packetJ, 1e-3);
}

TEST_F(Script, KeepsTheCommandLinesAttributesOverAProfile)
{
    m_helper.SetRadioProfile("cc2650-tsch");
    Config::SetDefault("ns3::hdr::RadioEnergyModel::IdleW", DoubleValue(0)); // As it was before.
    Config::SetDefault("ns3::hdr::RadioEnergyModel::TransmitJ", DoubleValue(0.25));
    const auto radios = m_helper.CreateEnergyModels(m_diamond.network);
    const auto& radio = radios.at(1);
    Config::Reset();
    const auto get = [&](const char* name) {
        DoubleValue value;
        radio->GetAttribute(name, value);
        return value.Get();
    };
    EXPECT_EQ(get("IdleW"), 0);
    EXPECT_EQ(get("TransmitJ"), 0.25);
    EXPECT_EQ(get("ReceiveJ"), FindRadioProfile("cc2650-tsch").costs.receiveJ);
    for (NodeIndex relay : ListRelays(m_diamond.network)) // No node owns their sources.
    {
        radios[relay]->GetEnergySource()->Dispose();
    }
}

TEST_F(Script, DrawsTheSameLinesOfSightFromTheSameStream)
{
    NodeContainer nodes(30);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator",
                                  "DeltaX",
                                  DoubleValue(12),
                                  "DeltaY",
                                  DoubleValue(12),
                                  "Z",
                                  DoubleValue(1));
    mobility.Install(nodes);
    const auto draw = [&](int64_t stream) {
        const auto model = CreateObject<ThreeGppIndoorOfficePropagationLossModel>();
        model->SetFrequency(2.4e9);
        LinkBudget budget{-15};
        budget.stream = stream;
        std::vector<double> ratios;
        for (const MeasuredPair& pair : MeasurePairs(nodes, model, budget))
        {
            ratios.push_back(pair.ratios.aToB);
        }
        return ratios;
    };
    EXPECT_EQ(draw(100), draw(100));
    EXPECT_NE(draw(100), draw(200));
}

TEST_F(Script, KeepsPositionsAndLinksByRange)
{
    m_diamond.network.positions = {{0, 0, 0}, {3, 4, 0}, {3, -4, 0}, {6, 0, 0}};
    m_helper.SetRadioModel(RadioModel::IEEE_802_15_4);
    m_helper.Install(m_nodes, m_diamond.network);
    EXPECT_EQ(m_nodes.Get(2)->GetObject<MobilityModel>()->GetPosition().y, -4);
    EXPECT_EQ(NetworkFromPositions(m_nodes, 5, 3, {0}).links.size(), 4U);
}

// A ratio of 0.5 takes -1.2 dB. At a mean of 4 dB more, shadowing of 4 dB leaves 84% of the pairs.
TEST_F(Script, DrawsShadowingOnceForEachPair)
{
    const NodeContainer nodes(80);
    MobilityHelper().Install(nodes);
    const auto model = CreateObject<FixedRssLossModel>();
    model->SetRss(-100 - 1.2 + 4);
    const Network network = NetworkFromPropagation(nodes, model, {0, -100, 4}, 0, {1});
    EXPECT_NEAR(network.links.size() / (80 * 79 / 2.0), 0.841, 0.025);
    for (const auto& [aToB, bToA] : network.ratios)
    {
        ASSERT_TRUE(aToB == bToA && aToB >= 0.5);
    }
    EXPECT_EQ(network.positions.size(), 80U);
    EXPECT_EQ(NetworkFromPropagation(nodes, model, {0, -100, 4}, 0, {1}).links.size(),
              network.links.size());
}

TEST_F(Script, CarriesAStockApplicationWhole)
{
    RunResult result;
    EXPECT_EQ(SendUdp(m_helper.Install(m_nodes, m_diamond.network), 5, 1000, result), 500U);
    EXPECT_EQ(result.packets.offered, 500U);
}

TEST_F(Script, CarriesIpFragmentsOver802154)
{
    m_helper.SetRadioModel(RadioModel::IEEE_802_15_4);
    RunResult result;
    EXPECT_GE(SendUdp(m_helper.Install(m_nodes, m_diamond.network), 2, 150, result), 196U);
    EXPECT_EQ(result.packets.offered, 3 * 200U);
}

TEST_F(Script, PacesAStockApplicationAndBoundsItsQueue)
{
    m_helper.SetSinkAttribute("FixedRatePps", DoubleValue(8));
    m_helper.SetSourceAttribute("QueueSize", UintegerValue(16));
    RunResult result;
    EXPECT_NEAR(SendUdp(m_helper.Install(m_nodes, m_diamond.network), 50, 40, result), 800, 1);
    EXPECT_NEAR(result.packets.inFlight, 16, 1);
    EXPECT_NEAR(CountDropped(result.packets, DropReason::QUEUE_FULL), 5000 - 816, 2);
    EXPECT_NEAR(*result.p95DelayS, 16.0 / 8, 0.02);
}

/// A full queue of 64 packets waits 32 s at 2 pkt/s. The parameter is MaxPerHopDelay in seconds.
class Flows : public Script, public testing::WithParamInterface<int>
{
};

INSTANTIATE_TEST_SUITE_P(, Flows, testing::Values(10, 60));

TEST_P(Flows, AreCountedRightOnlyIfFlowMonitorOutwaitsTheQueue)
{
    m_helper.SetSinkAttribute("FixedRatePps", DoubleValue(2));
    FlowMonitorHelper flows;
    flows.SetMonitorAttribute("MaxPerHopDelay", TimeValue(Seconds(GetParam())));
    RunResult result;
    const uint64_t received =
        SendUdp(m_helper.Install(m_nodes, m_diamond.network), 10, 40, result, &flows);
    const uint64_t seen = flows.GetMonitor()->GetFlowStats().begin()->second.rxPackets;
    EXPECT_NEAR(received, 200, 1);
    // The wait grows by 0.4 s with each packet, so only the first 25 or so take under 10 s.
    EXPECT_NEAR(seen, GetParam() > 32 ? received : 26, GetParam() > 32 ? 0 : 3);
}

TEST_F(Script, WritesIdealFramesToPcap)
{
    // Behind 14 bytes of Ethernet: data, reports with one level, and broadcasts with one command.
    EXPECT_EQ(CaptureAtSink(),
              (std::map<uint32_t, int>{{14 + 15 + 32, 19}, {14 + 12 + 8, 20}, {14 + 7 + 9, 10}}));
}

TEST_F(Script, WritesReceived802154FramesToPcap)
{
    m_helper.SetRadioModel(RadioModel::IEEE_802_15_4);
    const auto [size, count] = *CaptureAtSink().rbegin();
    EXPECT_GT(size, 15U + 32);
    EXPECT_NEAR(count, 18, 3);
}

TEST_F(Script, AbortsOnAPayloadThatAStockDeviceWouldDropInSilence)
{
    m_helper.SetSourceAttribute("PayloadSize", UintegerValue(100));
    EXPECT_DEATH(RunUntil(m_helper.Install(InstallStockWpan(0), m_diamond.network), 1),
                 "MTU of 114");
}

TEST_F(Script, AbortsWithTheNameOfAnUnreachableSource)
{
    EXPECT_DEATH(m_helper.Install(m_nodes, NetworkFromLinks(m_nodes, {{0, 1}, {2, 3}}, 3, {0})),
                 "source.*0");
}

TEST_F(Script, LogsWhatTheHelpersAndTheProtocolDo)
{
    const std::map<std::string, std::string> expected = {{"HdrTagHelper", "4 ideal radios"},
                                                         {"HdrHelper", "has path 1: 0 2 3"},
                                                         {"HdrInstallation", "Period 1 s"},
                                                         {"HdrSource", "Sends data of source 0"},
                                                         {"HdrRelay", "Forwards the report"},
                                                         {"HdrSink", "Source 0 is to send"}};
    for (const auto& [component, text] : expected)
    {
        LogComponentEnable(component.c_str(), LOG_LEVEL_ALL);
    }
    testing::internal::CaptureStderr();
    m_helper.SetPlan(m_diamond.plan);
    RunUntil(m_helper.Install(m_nodes, m_diamond.network), 10);
    const std::string log = testing::internal::GetCapturedStderr();
    LogComponentDisableAll(LOG_LEVEL_ALL);
    for (const auto& [component, text] : expected)
    {
        EXPECT_NE(log.find(text), std::string::npos) << component;
    }
}

TEST_F(Script, ConfigureReplacesEarlierAttributesAndYieldsToLaterOnes)
{
    Config::SetDefault("ns3::hdr::Sink::WindowJ", DoubleValue(0.01));
    m_helper.SetStoreAttribute("InitialEnergyJ", DoubleValue(0.01));
    m_helper.Configure({});
    m_helper.SetStoreAttribute("CapacityJ", StringValue("0.2"));
    const auto hdr = m_helper.Install(m_nodes, m_diamond.network);
    EXPECT_EQ(hdr->GetEnergySource(1)->GetInitialEnergy(), 0.1);
    EXPECT_FALSE(hdr->GetSink()->GetSettings().windowJ);
}

TEST(Attributes, TakeTheValuesThatStandForUnsetAndRefuseOthers)
{
    const auto sink =
        CreateObjectWithAttributes<Sink>("Period", StringValue("2s"), "WindowJ", DoubleValue(3));
    EXPECT_EQ(sink->GetSettings().periodS, 2);
    EXPECT_EQ(sink->GetSettings().windowJ, 3);
    sink->SetAttribute("Period", TimeValue(Time(0)));
    sink->SetAttribute("WindowJ", DoubleValue(-1));
    EXPECT_FALSE(sink->GetSettings().periodS || sink->GetSettings().windowJ);
    StringValue text;
    sink->GetAttribute("WindowJ", text);
    EXPECT_EQ(text.Get(), "-1");
    EXPECT_FALSE(sink->SetAttributeFailSafe("WindowJ", DoubleValue(-2)));
    EXPECT_FALSE(sink->SetAttributeFailSafe("ReportLoss", DoubleValue(1.5)));
}

TEST(Attributes, AreAllInTheManualWithTheTraceSources)
{
    std::ifstream page(HDR_SOURCE_DIR "/docs/scripts.md");
    std::map<std::string, std::string> rows;
    for (std::string line; std::getline(page, line);)
    {
        if (line.rfind("| `", 0) == 0)
        {
            rows["ns3::hdr::" + line.substr(3, line.find('`', 3) - 3)] = line;
        }
    }
    size_t checked = 0;
    for (uint16_t i = 0; i < TypeId::GetRegisteredN(); ++i)
    {
        const TypeId type = TypeId::GetRegistered(i);
        for (size_t n = 0;
             type.GetGroupName() == "Hdr" && n < type.GetAttributeN() + type.GetTraceSourceN();
             ++n, ++checked)
        {
            const std::string name = n < type.GetAttributeN()
                                         ? type.GetAttribute(n).name
                                         : type.GetTraceSource(n - type.GetAttributeN()).name;
            EXPECT_NE(rows[type.GetName()].find('`' + name + '`'), std::string::npos)
                << type.GetName() << ' ' << name;
        }
    }
    EXPECT_GT(checked, 0U);
}

TEST(Headers, SurviveTheWireAndRefuseOtherBytes)
{
    ReportHeader sent;
    sent.report = {7, 3, 2, {0.25, 1e-9}};
    const auto packet = Create<Packet>();
    packet->AddHeader(sent);
    ReportHeader received;
    EXPECT_EQ(packet->PeekHeader(received), 12U + 2 * 8);
    EXPECT_EQ(received.report.route, 7U);
    EXPECT_EQ(received.report.firstRelay, 3U);
    EXPECT_EQ(received.report.dozeOrder, 2);
    EXPECT_EQ(received.report.levelsJ, sent.report.levelsJ);

    DataHeader data;
    EXPECT_EQ(packet->PeekHeader(data), 0U);
    for (uint32_t size = 0; size < packet->GetSize(); ++size)
    {
        EXPECT_EQ(packet->CreateFragment(0, size)->PeekHeader(received), 0U) << size;
    }
    CommandHeader command;
    command.ratePps = -1;
    packet->AddHeader(command);
    EXPECT_EQ(packet->PeekHeader(command), 0U);
}

} // namespace

} // namespace ns3::hdr
