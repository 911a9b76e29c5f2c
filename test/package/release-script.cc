// SPDX-License-Identifier: GPL-2.0-only
// A program written against release 0.1, through each of its public headers. It must go on
// compiling and passing as it stands: if a change breaks it, the change is wrong.

#include "ns3/core-module.h"
#include "ns3/hdr-agent.h"
#include "ns3/hdr-basic-net-device.h"
#include "ns3/hdr-compat.h"
#include "ns3/hdr-controller.h"
#include "ns3/hdr-doze-schedule.h"
#include "ns3/hdr-error.h"
#include "ns3/hdr-exact-plan.h"
#include "ns3/hdr-experiment.h"
#include "ns3/hdr-geometry.h"
#include "ns3/hdr-harvester.h"
#include "ns3/hdr-headers.h"
#include "ns3/hdr-helper.h"
#include "ns3/hdr-ideal-radio.h"
#include "ns3/hdr-installation.h"
#include "ns3/hdr-network-reader.h"
#include "ns3/hdr-network.h"
#include "ns3/hdr-pacer.h"
#include "ns3/hdr-plan.h"
#include "ns3/hdr-radio-energy-model.h"
#include "ns3/hdr-rate-law.h"
#include "ns3/hdr-relay.h"
#include "ns3/hdr-result.h"
#include "ns3/hdr-settings.h"
#include "ns3/hdr-simulate.h"
#include "ns3/hdr-sink.h"
#include "ns3/hdr-source.h"
#include "ns3/hdr-store.h"
#include "ns3/hdr-table.h"
#include "ns3/hdr-tag-energy-source.h"
#include "ns3/hdr-tag-helper.h"
#include "ns3/hdr-tag-net-device.h"
#include "ns3/hdr-topology.h"
#include "ns3/hdr-trace-reader.h"
#include "ns3/hdr-trace.h"

#include <cmath>
#include <iostream>

using namespace ns3;
using namespace ns3::hdr;

#define EXPECT(condition) NS_ABORT_MSG_UNLESS(condition, "A promise of the release is broken")

namespace
{

bool
IsNear(double value, double expected, double tolerance = 1e-9)
{
    return std::abs(value - expected) <= tolerance;
}

Network
MakeDiamond()
{
    return {{"s", "a", "b", "t"}, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}, {}, 3, {0}};
}

void
Read()
{
    std::vector<std::string> warnings;
    const TextOptions text{"", "comma", "point", ""};
    const Roles roles{"t", {"s"}, std::nullopt, 0, Roles::SourceRule::RANDOM, 1};
    const Network chain = ParseNetwork("s,a\na,t\n", "links", {{}, roles, text}, warnings);
    const auto [a, b] = chain.links.at(1);
    EXPECT(chain.names[a] == "a" && b == chain.sink && ListRelays(chain).size() == 1);

    const TraceOptions options{"P", "mW", {}, {"time"}, "s", {}, "", {}, 3600, text};
    const TraceFile file = ParseTrace("time,P\n0,1\n10,3\n", "trace", options, warnings);
    EXPECT(file.isPower && IsNear(file.trace->values.at(1), 3e-3) && file.trace->endS == 20);

    const Table table("x (m),y (m)\n1,2\n", "table");
    EXPECT(table.ColumnCount() == 2 && table.Headings().at(1).unit == "m");

    Network grid = MakeGrid(3, 3, 10, 10);
    AssignRoles(grid, {"", {"0"}, Roles::SinkRule::CENTRE, 0, Roles::SourceRule::RANDOM, 1});
    const auto [x, y, z] = grid.positions.at(grid.sink);
    EXPECT(x == 10 && y == 10 && z == 0 && LinksWithinRange(grid.positions, 10).size() == 12);
}

void
PlanAndControl()
{
    const Network diamond = MakeDiamond();
    const Plan plan = MakeFixedPlan(diamond, {{Route{0, 1, 3}, Route{0, 2, 3}}});
    CheckPlanFits(plan, diamond);
    EXPECT(MakePlan(diamond, ParseStrategy("shortest")).totalFlow == 1);
    EXPECT(CommonRelays(plan.sources[0]).empty() && RelaysOnPaths(plan).size() == 2);
    EXPECT(IsNear(ApplyCapacities(diamond, plan, {0, 4, 6, 0}).totalFlow, 10));
    EXPECT(!WriteIntegerProgram(diamond).empty());

    const ControlSettings settings{1e-3, 1, 3e-3, 4, 1000, 10, 0.05};
    EXPECT(ResolveControl(settings, 0.05, 1e-4).windowJ == 3e-3);
    Controller controller(plan, {1e-4, 0.05, 1e-3, 3e-3, 1, 1000, 10}, MakeRateLaw(settings));
    controller.OnReport({RouteId(0, 0), 0, 0, {0.01}}, 0);
    controller.OnReport({RouteId(0, 1), 0, 0, {0.02}}, 0);
    controller.Decide(0);
    EXPECT(controller.GetView().sources[0].active == 1);

    Pacer pacer;
    pacer.SetRate(0, controller.GetView().sources[0].ratePps);
    EXPECT(pacer.TakeAll(10) == 40);

    DozeSchedule doze(1, 1e-5, 4e-6, 0.05);
    doze.SetHarvest(0, 1e-3);
    EXPECT(doze.IsAwake(1) && IsNear(doze.GetListeningW(), 4e-6));

    Store store({CapacitorJ(2, 1), 0.5, 0, 0.1, 0.5, 0, 0}, 1e-4, [](double /* timeS */) {
        return Supply{0.1, 0, 0, FOREVER};
    });
    store.AdvanceTo(2);
    EXPECT(store.Spend(0.2, &EnergyLedger::dataJ) && IsNear(store.GetLevelJ(), 0.4));
    EXPECT((EnergyLedger{0, 0, 1, 2, 4, 8, 16, 32, 64}.ConsumedJ() == 15));
}

void
RunExperiments()
{
    const auto trace = std::make_shared<const Trace>(Trace{{0}, {6}, 10});
    for (Engine engine : {Engine::PACKET, Engine::SLOT})
    {
        const Settings settings{600,
                                300,
                                1,
                                1,
                                engine,
                                {RadioModel::IDEAL, {60e-6, 40e-6, 0, 0, 0}, 0, 0, 0, 1e-3, 32},
                                {0.05, {}, 0, {}, 1, 0, 0},
                                {4e-4, nullptr, 1, 0, false, "", 60},
                                {{2, {0, trace, 1e-4, 0, true, "", 60}}},
                                {{1, Fault::Kind::SHADE, 0, 10, 0.5}},
                                {}};
        Experiment experiment{MakeDiamond(), MakePlan(MakeDiamond()), settings};
        Sample last;
        const RunResult result =
            Simulate(experiment, {60, [&last](const Sample& sample) { last = sample; }, {}, {}});
        EXPECT(IsNear(result.throughputPps, 10, 0.2) && IsNear(result.optimumPps, 10, 0.01));
        EXPECT(last.delivered.at(0) == result.packets.delivered && !IsRandom(settings));
        EXPECT(IsNear(MeanHarvestsPps(experiment.network, settings).at(2), 6));

        experiment.settings.radio.loss = 2;
        bool refused = false;
        try
        {
            CheckExperiment(experiment);
        }
        catch (const InputError&)
        {
            refused = true;
        }
        EXPECT(refused);
    }
}

class Lamp : public Harvester
{
  public:
    static TypeId GetTypeId()
    {
        static TypeId tid = TypeId("Lamp").SetParent<Harvester>().AddConstructor<Lamp>();
        return tid;
    }

  private:
    PowerStep GetBaseStep(double timeS) override
    {
        return timeS < 50 ? PowerStep{2e-3, 50} : PowerStep{0, FOREVER};
    }
};

std::map<std::string, uint64_t> g_fired;

template <typename... Args>
void
Count(std::string source, Args... /* args */)
{
    ++g_fired[source];
}

template <typename... Args>
void
Watch(const std::string& place, const std::string& source)
{
    Config::ConnectWithoutContext("/NodeList/*/" + place + "$ns3::hdr::" + source,
                                  MakeBoundCallback(&Count<Args...>, source));
    g_fired[source] = 0;
}

void
SetAttributes(HdrHelper& helper)
{
    for (const auto& [name, value] : std::map<std::string, double>{{"CapacityJ", 1},
                                                                   {"InitialEnergyJ", -1},
                                                                   {"OffLevelJ", 0},
                                                                   {"RestartLevelJ", -1},
                                                                   {"ChargeEfficiency", 1},
                                                                   {"LeakageW", 0},
                                                                   {"SelfDischargePerS", 0},
                                                                   {"SupplyVoltageV", 3.3}})
    {
        helper.SetStoreAttribute(name, DoubleValue(value));
    }
    for (const char* name :
         {"TransmitJ", "ReceiveJ", "OverhearJ", "ControlTransmitJ", "ControlReceiveJ"})
    {
        helper.SetRadioEnergyAttribute(name, StringValue("1e-5"));
    }
    for (const auto& [name, value] : std::map<std::string, double>{{"ThresholdJ", -1},
                                                                   {"WindowJ", -1},
                                                                   {"FixedRatePps", -1},
                                                                   {"MaxRatePps", 50},
                                                                   {"DirectRatePps", 1},
                                                                   {"ControlShare", 1},
                                                                   {"ReportLoss", 0}})
    {
        helper.SetSinkAttribute(name, DoubleValue(value));
    }
    helper.SetSinkAttribute("Period", TimeValue(Seconds(0.5)));
    helper.SetSourceAttribute("Saturated", BooleanValue(true));
    helper.SetSourceAttribute("PayloadSize", UintegerValue(20));
    helper.SetSourceAttribute("QueueSize", UintegerValue(8));
    helper.SetSourceAttribute("BroadcastLoss", DoubleValue(0));
    helper.SetChannelAttribute("Delay", TimeValue(MilliSeconds(2)));
}

void
RunScript()
{
    NodeContainer nodes;
    nodes.Create(4);
    HdrHelper helper;
    helper.Configure({});
    SetAttributes(helper);
    helper.SetHarvester(Lamp::GetTypeId().GetName(), "Interval", TimeValue(Seconds(1)));
    helper.AddFault({1, Fault::Kind::FAIL, 80, FOREVER, 0});
    helper.SetStrategy(Strategy::DISJOINT);
    helper.SetWarmup(Seconds(10));
    helper.SetRateLaw([](const SinkView& view, std::vector<double>& ratesPps) {
        ratesPps[0] = 10 * view.parameters.periodS;
    });
    const Ptr<Installation> hdr =
        helper.Install(nodes, NetworkFromLinks(nodes, MakeDiamond().links, 3, {0}));
    hdr->AssignStreams(0);
    Watch<double, double>("", "TagEnergySource/RemainingEnergy");
    Watch<const Frame&>("DeviceList/*/", "TagNetDevice/MacTx");
    Watch<const Frame&>("DeviceList/*/", "TagNetDevice/MacRx");
    Watch<Ptr<const Packet>>("ApplicationList/*/", "Source/Offer");
    Watch<const Delivery&>("ApplicationList/*/", "Sink/Delivery");
    Watch<uint32_t, uint8_t>("ApplicationList/*/", "Sink/Switch");
    Watch<uint32_t, double>("ApplicationList/*/", "Sink/Rate");
    Simulator::Stop(Seconds(70));
    Simulator::Run();

    const RunResult result = hdr->GetResult();
    EXPECT(IsNear(result.throughputPps, 5, 0.05) && IsNear(result.meanDelayS.value_or(0), 4e-3));
    EXPECT(g_fired["Sink/Delivery"] == result.packets.delivered);
    for (const auto& [source, count] : g_fired)
    {
        NS_ABORT_MSG_IF(count == 0, source << " never fired");
    }
    const EnergyLedger energy = hdr->GetEnergySource(1)->GetResult().energy;
    EXPECT(energy.initialJ == 0.5 && IsNear(energy.harvestedJ, 0.1) && energy.lostJ == 0);
    EXPECT(hdr->GetEnergySource(1)->GetRadio()->Pay(Activity::OVERHEAR, 70));
    EXPECT(DynamicCast<IdealChannel>(hdr->GetDevices().Get(0)->GetChannel())->GetDelay() ==
           MilliSeconds(2));
    DoubleValue threshold;
    hdr->GetSink()->GetAttribute("ThresholdJ", threshold);
    EXPECT(threshold.Get() == -1 && !hdr->GetSink()->GetSettings().thresholdJ);
    EXPECT(DataHeader::SIZE == 15 && hdr->InstallTunnel().GetN() == 2);

    // The trace sources that nothing has fired.
    Watch<bool, bool>("", "TagEnergySource/On");
    Watch<Ptr<const Packet>, DropReason>("DeviceList/*/", "TagNetDevice/Drop");
    Watch<Ptr<const Packet>, DropReason>("ApplicationList/*/", "Source/Drop");
    Watch<Ptr<const Packet>, DropReason>("ApplicationList/*/", "Relay/Drop");
    hdr->PrintResult(std::cout);
    Simulator::Destroy();
}

} // namespace

int
main()
{
    Read();
    PlanAndControl();
    RunExperiments();
    RunScript();
}
