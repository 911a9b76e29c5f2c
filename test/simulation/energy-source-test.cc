// SPDX-License-Identifier: GPL-2.0-only
#include "experiments.h"

#include "ns3/basic-energy-harvester.h"
#include "ns3/basic-energy-source.h"
#include "ns3/double.h"
#include "ns3/hdr-error.h"
#include "ns3/hdr-tag-helper.h"
#include "ns3/pointer.h"
#include "ns3/simple-device-energy-model.h"
#include "ns3/string.h"
#include "ns3/wifi-radio-energy-model.h"

namespace ns3::hdr
{

namespace
{

class TagEnergy : public testing::Test
{
  protected:
    void SetUp() override
    {
        m_node->AggregateObject(m_source);
        m_source->SetNode(m_node);
        m_source->TraceConnectWithoutContext("On", MakeCallback(&TagEnergy::OnSwitch, this));
    }

    void TearDown() override
    {
        Simulator::Destroy();
    }

    void OnSwitch(bool /* wasOn */, bool /* isOn */)
    {
        m_switchesS.push_back(Simulator::Now().GetSeconds());
    }

    static void RunFor(double spanS)
    {
        Simulator::Stop(Seconds(spanS));
        Simulator::Run();
    }

    Ptr<SimpleDeviceEnergyModel> AddStockLoad()
    {
        const auto load = CreateObject<SimpleDeviceEnergyModel>();
        load->SetEnergySource(m_source);
        load->SetNode(m_node);
        m_source->AppendDeviceEnergyModel(load);
        Simulator::ScheduleDestroy(&Object::Dispose, load);
        return load;
    }

    void AddStockHarvester(const std::string& powerW)
    {
        const auto harvester = CreateObject<BasicEnergyHarvester>();
        harvester->SetAttribute(
            "HarvestablePower",
            StringValue("ns3::ConstantRandomVariable[Constant=" + powerW + "]"));
        harvester->SetNode(m_node);
        harvester->SetEnergySource(m_source);
        m_source->ConnectEnergyHarvester(harvester);
        harvester->Initialize();
        Simulator::ScheduleDestroy(&Object::Dispose, harvester);
    }

    /// It idles at 0.819 W, and is wired as WifiRadioEnergyModelHelper and a PHY would wire it.
    Ptr<WifiRadioEnergyModel> AddWifi()
    {
        const auto wifi = CreateObject<WifiRadioEnergyModel>();
        using Listener = WifiRadioEnergyModelPhyListener;
        Listener* listener = &*wifi->GetPhyListener();
        wifi->SetEnergyDepletionCallback(MakeCallback(&Listener::NotifyOff, listener));
        wifi->SetEnergyRechargedCallback(MakeCallback(&Listener::NotifyOn, listener));
        m_source->AppendDeviceEnergyModel(wifi);
        wifi->SetEnergySource(m_source);
        Simulator::ScheduleDestroy(&Object::Dispose, wifi);
        return wifi;
    }

    void Harvest(double powerW)
    {
        m_source->SetHarvester(
            CreateObjectWithAttributes<ConstantHarvester>("PowerW", DoubleValue(powerW)));
    }

    /// What a BasicEnergySource gains from one of our harvesters.
    double FeedStockSource(const HarvestSettings& harvest, double spanS)
    {
        const auto stock = CreateObject<BasicEnergySource>();
        stock->SetNode(m_node);
        const auto harvester = MakeHarvester(harvest);
        harvester->SetEnergySource(stock);
        stock->ConnectEnergyHarvester(harvester);
        stock->Initialize();
        RunFor(spanS);
        const double gainJ = stock->GetRemainingEnergy() - stock->GetInitialEnergy();
        stock->Dispose();
        return gainJ;
    }

    Ptr<Node> m_node = CreateObject<Node>();
    Ptr<TagEnergySource> m_source = CreateObject<TagEnergySource>();
    std::vector<double> m_switchesS;
};

HarvestSettings
MakeSteps()
{
    HarvestSettings harvest;
    harvest.trace = std::make_shared<Trace>(Trace{{0, 10, 30}, {1, 0, 4}, 40});
    harvest.traceScale = 1e-4;
    return harvest;
}

TEST_F(TagEnergy, NeedsNoEventsToFollowAVaryingHarvest)
{
    HarvestSettings harvest;
    harvest.variation = "ns3::UniformRandomVariable[Min=0.5|Max=1.5]";
    m_source->SetHarvester(MakeHarvester(harvest));
    m_source->GetHarvester()->AssignStreams(3);
    RunFor(600000);
    EXPECT_LT(Simulator::GetEventCount(), 10U);
    // The mean of 10,000 draws has a standard deviation of 0.0029.
    EXPECT_NEAR(m_source->GetResult().energy.harvestedJ / 600, 1, 0.01);
    EXPECT_GE(m_source->GetHarvester()->GetPower(), 0.5e-3);
}

TEST_F(TagEnergy, AnnouncesEachSwitchAtItsTime)
{
    m_source->SetAttribute("InitialEnergyJ", DoubleValue(1e-3));
    m_source->SetAttribute("RestartLevelJ", DoubleValue(1e-3));
    m_source->SetAttribute("LeakageW", DoubleValue(1.5e-4));
    m_source->SetHarvester(MakeHarvester(MakeSteps()));
    RunFor(40);
    ASSERT_EQ(m_switchesS.size(), 2U);
    EXPECT_NEAR(m_switchesS[0], 10 + 0.5e-3 / 1.5e-4, 1e-6);
    EXPECT_NEAR(m_switchesS[1], 30 + 1e-3 / 2.5e-4, 1e-6);
}

TEST_F(TagEnergy, FollowsATraceWithOffsetRepetitionAndShade)
{
    HarvestSettings harvest = MakeSteps();
    harvest.traceOffsetS = 75;
    harvest.traceRepeats = true;
    m_source->SetHarvester(MakeHarvester(harvest));
    m_source->GetHarvester()->AddShade(0, 7, 0.5);
    RunFor(85);
    EXPECT_NEAR(m_source->GetResult().energy.harvestedJ,
                (20 + 2 * 50 - (20 + 2) / 2.0) * 1e-4,
                1e-15);
}

TEST_F(TagEnergy, PaysForAStockDeviceModelFromWhenItsCurrentChanges)
{
    const auto sensor = AddStockLoad();
    Simulator::Schedule(Seconds(10), &SimpleDeviceEnergyModel::SetCurrentA, sensor, 1e-4);
    Simulator::Schedule(Seconds(30), &SimpleDeviceEnergyModel::SetCurrentA, sensor, 0);
    RunFor(100);
    EXPECT_NEAR(m_source->GetResult().energy.otherJ, 20 * 1e-4 * 3, 1e-12);
    EXPECT_NEAR(m_source->GetEnergyFraction(), (0.025 - 0.006) / 0.05, 1e-9);
}

TEST_F(TagEnergy, TakesAStockHarvester)
{
    AddStockHarvester("1e-4");
    RunFor(100);
    EXPECT_NEAR(m_source->GetResult().energy.harvestedJ, 0.01, 1e-12);
}

TEST_F(TagEnergy, BooksAStockHarvesterAndAStockLoadApart)
{
    m_source->SetAttribute("CapacityJ", DoubleValue(10));
    m_source->SetAttribute("ChargeEfficiency", DoubleValue(0.8));
    AddStockHarvester("1e-3");
    AddStockLoad()->SetCurrentA(2e-3 / 3);
    RunFor(1000);
    const EnergyLedger energy = m_source->GetResult().energy;
    EXPECT_NEAR(energy.harvestedJ, 1, 1e-9);
    EXPECT_NEAR(energy.otherJ, 2, 1e-9);
    EXPECT_NEAR(energy.finalJ, 5 + 0.8 - 2, 1e-9);
    ExpectBalanced(energy);
}

TEST_F(TagEnergy, RechargesFromAStockHarvesterWhileAGreaterLoadIsOff)
{
    m_source->SetAttribute("RestartLevelJ", DoubleValue(0.01));
    AddStockHarvester("1e-3");
    AddStockLoad()->SetCurrentA(2e-3 / 3);
    RunFor(40);
    ASSERT_EQ(m_switchesS.size(), 2U);
    EXPECT_NEAR(m_switchesS[0], 25, 1e-5);
    EXPECT_NEAR(m_switchesS[1], 35, 1e-5);
}

TEST_F(TagEnergy, KeepsAWifiRadioOnWhileTheHarvestCoversIt)
{
    m_source->SetAttribute("CapacityJ", DoubleValue(10));
    Harvest(1);
    const auto wifi = AddWifi();
    RunFor(100);
    EXPECT_NEAR(m_source->GetResult().energy.otherJ, 81.9, 1e-9);
    EXPECT_NEAR(wifi->GetTotalEnergyConsumption(), 81.9, 1e-9);
    EXPECT_TRUE(m_switchesS.empty());
}

TEST_F(TagEnergy, PaysForAWifiRadioThatIsAddedLater)
{
    Harvest(1);
    RunFor(5);
    AddWifi();
    RunFor(10);
    EXPECT_NEAR(m_source->GetResult().energy.otherJ, 8.19, 1e-9);
}

TEST_F(TagEnergy, TurnsAWifiRadioOffWhenEmptyAndWarnsThatItStaysOff)
{
    m_source->SetAttribute("CapacityJ", DoubleValue(10));
    Harvest(0.319);
    AddWifi();
    testing::internal::CaptureStderr();
    RunFor(20);
    EXPECT_NE(testing::internal::GetCapturedStderr().find("OFF state"), std::string::npos);
    ASSERT_EQ(m_switchesS.size(), 2U);
    EXPECT_NEAR(m_switchesS[0], 5 / (0.819 - 0.319), 1e-5);
    ExpectBalanced(m_source->GetResult().energy);
}

TEST_F(TagEnergy, TakesOurHarvesterConnectedTheStockWay)
{
    const auto harvester = MakeHarvester(MakeSteps());
    harvester->SetEnergySource(m_source);
    m_source->ConnectEnergyHarvester(harvester);
    RunFor(39);
    EXPECT_NEAR(m_source->GetResult().energy.harvestedJ, 46e-4, 1e-10);
}

TEST_F(TagEnergy, OurHarvesterFeedsAStockSource)
{
    EXPECT_NEAR(FeedStockSource({}, 100), 0.1, 1e-6);
}

TEST_F(TagEnergy, OurHarvesterGivesAStockSourceShortFlashesAtTheirTimes)
{
    HarvestSettings flashes;
    flashes.trace = std::make_shared<Trace>(Trace{{0, 0.7, 0.8, 2, 2.1}, {0, 1, 0, 5, 0}, 10});
    flashes.traceRepeats = true;
    EXPECT_NEAR(FeedStockSource(flashes, 1000), 100 * (0.1 + 0.5), 1e-5);
}

TEST_F(TagEnergy, BooksEachActivityOfTheRadio)
{
    const auto radio = CreateObject<RadioEnergyModel>();
    radio->SetEnergySource(m_source);
    radio->AddOutage(1, 2);
    for (int activity = 0; activity <= static_cast<int>(Activity::CONTROL_OVERHEAR); ++activity)
    {
        radio->ChangeState(activity);
    }
    const EnergyLedger energy = m_source->GetResult().energy;
    EXPECT_NEAR(energy.dataJ, 100e-6, 1e-18);
    EXPECT_NEAR(energy.overheardJ, 5e-6 + 4e-6, 1e-18);
    EXPECT_NEAR(energy.controlJ, 10e-6, 1e-18);
    EXPECT_FALSE(radio->Pay(Activity::RECEIVE, 1));
    EXPECT_EQ(radio->GetRefusal(), DropReason::RELAY_FAILED);
    EXPECT_TRUE(radio->Pay(Activity::RECEIVE, 2));
}

/// The harvests of a diamond's two relays over ten intervals, with relay 2 read first.
std::array<double, 2>
HarvestWith(const AttributeValue& variation)
{
    TagHelper helper;
    helper.SetHarvester("ns3::hdr::ConstantHarvester", "Variation", variation);
    const NodeContainer nodes(4);
    TagHelper::AssignStreams(helper.InstallTags(nodes, MakeDiamond().network), 0);
    Simulator::Stop(Seconds(600));
    Simulator::Run();
    std::array<double, 2> harvestsJ{};
    for (NodeIndex relay : {2, 1})
    {
        harvestsJ[relay - 1] =
            nodes.Get(relay)->GetObject<TagEnergySource>()->GetResult().energy.harvestedJ;
    }
    Simulator::Destroy();
    return harvestsJ;
}

TEST(Variation, GivenAsAPointerDrawsForEachRelayAsItsTextWould)
{
    const auto own = HarvestWith(StringValue("ns3::UniformRandomVariable[Min=2|Max=3]"));
    EXPECT_NE(own[0], own[1]);
    EXPECT_EQ(HarvestWith(
                  PointerValue(CreateObjectWithAttributes<UniformRandomVariable>("Min",
                                                                                 DoubleValue(2),
                                                                                 "Max",
                                                                                 DoubleValue(3)))),
              own);
}

TEST(Variation, ThatCannotBeCopiedIsSharedWithAWarning)
{
    const auto measured = CreateObject<EmpiricalRandomVariable>();
    measured->CDF(2, 1);
    testing::internal::CaptureStderr();
    EXPECT_NEAR(HarvestWith(PointerValue(measured))[1], 2 * 0.6, 1e-12);
    EXPECT_NE(testing::internal::GetCapturedStderr().find("share one"), std::string::npos);
}

TEST(Variation, RefusesWhatWouldAbortOrNeverEnd)
{
    HarvestSettings harvest;
    for (const char* text : {"uniform",
                             "ns3::Node",
                             "ns3::UniformRandomVariable[Min=0.5",
                             "ns3::UniformRandomVariable[Low=1]",
                             "ns3::UniformRandomVariable[Min=one]",
                             "ns3::UniformRandomVariable[Min=2|Max=1]",
                             "ns3::UniformRandomVariable[Stream=1]",
                             "ns3::NormalRandomVariable[Bound=1e-9]",
                             "ns3::ParetoRandomVariable[Scale=2|Bound=1]",
                             "ns3::ErlangRandomVariable[K=1.5]"})
    {
        harvest.variation = text;
        EXPECT_THROW(MakeHarvester(harvest), InputError) << text;
    }
    for (const std::string kind : {"Constant",
                                   "Uniform",
                                   "Triangular",
                                   "Normal",
                                   "LogNormal",
                                   "Exponential",
                                   "Weibull",
                                   "Pareto",
                                   "Gamma",
                                   "Erlang"})
    {
        harvest.variation = "ns3::" + kind + "RandomVariable";
        EXPECT_GE(MakeHarvester(harvest)->GetStep(0).powerW, 0) << kind;
    }
}

} // namespace

} // namespace ns3::hdr
