// SPDX-License-Identifier: GPL-2.0-only
// A program written against release 0.2, through what that added to the public headers. It must go
// on compiling and passing as it stands: if a change breaks it, the change is wrong.

#include "ns3/core-module.h"
#include "ns3/hdr-ceilings.h"
#include "ns3/hdr-errand.h"
#include "ns3/hdr-error-curve.h"
#include "ns3/hdr-helper.h"
#include "ns3/hdr-informed-plan.h"
#include "ns3/hdr-link-model.h"
#include "ns3/hdr-propagation.h"
#include "ns3/hdr-radio-costs.h"
#include "ns3/hdr-sensors.h"
#include "ns3/hdr-simulate.h"
#include "ns3/hdr-sink-estimates.h"
#include "ns3/hdr-switching-rule.h"
#include "ns3/mobility-module.h"
#include "ns3/propagation-loss-model.h"

#include <cmath>

using namespace ns3;
using namespace ns3::hdr;

#define EXPECT(condition) NS_ABORT_MSG_UNLESS(condition, "A promise of the release is broken")

namespace
{

constexpr double PKT = 100e-6;

bool
IsNear(double value, double expected, double tolerance = 1e-9)
{
    return std::abs(value - expected) <= tolerance;
}

/// Source 0 reaches the sink 4 over each of the relays 1, 2 and 3.
Network
MakeFan()
{
    Network network;
    network.names = {"s", "a", "b", "c", "t"};
    network.links = {{0, 1}, {0, 2}, {0, 3}, {1, 4}, {2, 4}, {3, 4}};
    network.sink = 4;
    network.sources = {0};
    return network;
}

void
CostLinks()
{
    const FrameCosts frame{0.6, 0.4, 0, 0, 0, 0};
    const HopCost hop = CostHop(Arc{1, 0.8, 0.5}, frame, 1);
    EXPECT(IsNear(hop.tries, 1.6) && IsNear(hop.arrival, 0.96));
    Network fan = MakeFan();
    SetDeliveryRatios(fan, 0, 1, {0.5, 1});
    const LinkModel links(fan, LinkRules{frame, 0, 0});
    const auto [arrival, relaysJ] = links.CostRoute({0, 1, 4});
    EXPECT(IsNear(arrival, 0.5) && IsNear(relaysJ.at(0).second, 0.5));
    EXPECT(links.IsRelay(1) && links.GetArc(1, 0).back == 0.5 && IsRandom(Settings(), fan));
    EXPECT(CostJ(RadioCosts(), Activity::ACK_RECEIVE) == 4e-6);
    EXPECT(FindRadioProfile("cc2650-tsch").costs.idleW > 0 && ListRadioProfiles().size() >= 3);
    EXPECT(OqpskDeliveryRatio(10, 50) > 0.999 && OqpskDeliveryRatio(-10, 50) < 0.001);

    NodeContainer nodes;
    nodes.Create(3);
    MobilityHelper mobility;
    mobility.SetPositionAllocator("ns3::GridPositionAllocator", "DeltaX", DoubleValue(45));
    mobility.Install(nodes);
    LinkBudget budget{0, -100, 0, 50, 0.5};
    const auto model = CreateObject<LogDistancePropagationLossModel>();
    EXPECT(NetworkFromPropagation(nodes, model, budget, 2, {0}).links.size() == 2);
    budget.txPowerDbm = 20;
    EXPECT(MeasurePairs(nodes, model, budget).size() == 3);
    Simulator::Destroy();
}

void
FindCeilings()
{
    const Network fan = MakeFan();
    const EnergyBudget budget{{{0.6, 0.4}, 0, 0}, {0, 1, 2, 4, 0}, 0};
    const Plan plan = MakeInformedPlan(fan, budget);
    EXPECT(IsNear(FindAttainable(fan, plan, budget).ratesPps[0], 6, 0.01));
    EXPECT(IsNear(FindOptimum(plan, budget.spendableW).ratesPps[0], 6, 0.01));
    EXPECT(IsNear(FindLimit(fan, budget)->ratesPps[0], 7, 0.07));
    EXPECT(FindBottlenecks(fan, plan, budget, 1).at(0).relay == 3);
}

void
ReadAndEstimate()
{
    std::vector<std::string> warnings;
    const std::vector<Sensor> sensors =
        ParseSensors("time (s),hall (mW),desk (mW)\n0,1,3\n60,2,4\n", "rooms.csv", {}, warnings);
    EXPECT(sensors.size() == 2 && IsNear(sensors[1].file.trace->values[0], 3e-3));
    EXPECT(FindSensor(sensors, sensors[1].name, "") == 1 && DealSensors(2, 3).size() == 3);

    LevelEstimates estimates(1, 500, 498);
    estimates.Note(0, 100, 8);
    estimates.Update(0, {0});
    estimates.Note(0, 98, 8);
    estimates.Update(8, {0.75});
    estimates.Update(12, {0.75});
    EXPECT(IsNear(estimates.GetGainsJ()[0], 0.5) && IsNear(estimates.GetLevelsJ()[0], 97));
    PathWatch watch;
    EXPECT(watch.IsUntried() && watch.OnReport(0, 2) == 2 && watch.GetDeadline() == 10);
    EXPECT(Throttle(2).GetCeilingPps() > 0);
    const Errand errand{Errand::Kind::INSTALL, {4, 1, 0}, 1, PATH_VERSIONS - 1, 0};
    EXPECT(errand.route == RouteId(0, 1));
}

void
RunAdaptive()
{
    Experiment experiment{MakeFan(), MakePlan(MakeFan(), Strategy::ADAPTIVE), {}};
    Settings& settings = experiment.settings;
    settings.engine = Engine::SLOT;
    settings.autoDuration = true;
    settings.radio.costs = {60e-6, 40e-6, 0, 0, 0};
    settings.radio.costs.idleW = PKT;
    settings.control.switching = Switching::PRICE;
    const NodeIndex dim = experiment.plan.sources[0].paths[0].nodes[1];
    settings.nodeHarvest[dim].powerW = 2 * PKT;
    EXPECT(IsNear(MeanBudget(experiment.network, settings).spendableW[dim], PKT));
    const RunResult result = Simulate(experiment);
    EXPECT(result.settled && result.doubts.empty() && result.durationS > result.warmupS);
    EXPECT(IsNear(result.throughputPps, 18, 0.4) && IsNear(result.attainablePps, 18, 0.1));
    EXPECT(IsNear(*result.limitPps, 19, 0.2) && IsNear(result.afterPaths->pps, 18, 0.1));
    EXPECT(result.replanTimesS.size() == 1 && result.finalPlan);
    EXPECT(result.relays[0].energy.idleJ > 0);
}

// A law and a rule that declare nothing are each called once a period.
void
RunOwnLawAndRule()
{
    NodeContainer nodes;
    nodes.Create(5);
    int laws = 0;
    int rules = 0;
    HdrHelper helper;
    helper.SetRetries(1);
    helper.SetRateLaw([&laws](const SinkView& /* view */, std::vector<double>& ratesPps) {
        ++laws;
        ratesPps[0] = 2;
    });
    helper.SetSwitchingRule(
        [&rules, lowest = MakeLowestRule()](const SinkView& view, std::vector<double>& leadsJ) {
            ++rules;
            lowest(view, leadsJ);
        });
    const Ptr<Installation> hdr = helper.Install(nodes, MakeFan());
    hdr->GetSink()->OwnDevice();
    hdr->GetSource(0)->OwnDevice();
    EXPECT(hdr->GetSink()->SetAttributeFailSafe("Switching", StringValue("lowest")));
    EXPECT(hdr->GetSink()->SetAttributeFailSafe("ControlShare", DoubleValue(0.05)));
    Simulator::Stop(Seconds(100));
    Simulator::Run();
    EXPECT(laws == 100 && rules == 100 && IsNear(hdr->GetResult().throughputPps, 2, 0.05));
    Simulator::Destroy();
}

} // namespace

int
main()
{
    CostLinks();
    FindCeilings();
    ReadAndEstimate();
    RunAdaptive();
    RunOwnLawAndRule();
}
