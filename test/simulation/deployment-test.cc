// SPDX-License-Identifier: GPL-2.0-only
// Mains relays, own hardware, several sinks, and links that come and go.

#include "as-script.h"
#include "contrib/hdr/testbed/books/remarks.h"
#include "contrib/hdr/testbed/timing/link-truth.h"
#include "draws.h"

#include "ns3/constant-velocity-mobility-model.h"
#include "ns3/hdr-informed-plan.h"

namespace ns3::hdr
{

namespace
{

Fault
CutLink(NodeIndex a, NodeIndex b, double startS, double endS = FOREVER)
{
    return {a, Fault::Kind::FAIL, startS, endS, 0, b};
}

/// The last relay of some layers becomes a second gateway, and others may get mains power.
void
DrawRoles(Network& network, Draws& draws)
{
    std::vector<NodeIndex> relays = ListRelays(network);
    const std::vector<bool> senses = MarkSensing(network);
    if (!senses[relays.back()] && draws.Below(3) > 0)
    {
        network.moreSinks = {relays.back()};
    }
    for (NodeIndex relay : ListRelays(network))
    {
        network.mains.insert(network.mains.end(), !senses[relay] && draws.Below(4) == 0, relay);
    }
}

void
DrawLinkChanges(Experiment& experiment, Draws& draws)
{
    Network& network = experiment.network;
    Settings& settings = experiment.settings;
    settings.outages = {draws.Pick({0.0, 0.05, 0.2}), draws.Pick({100.0, 400.0})};
    const Link cut = network.links[draws.Below(network.links.size())];
    settings.faults = {
        CutLink(cut.a, cut.b, draws.Pick({0.0, 700.0}), draws.Pick({1500.0, FOREVER}))};
    for (const auto& nodes : {network.moreSinks, network.mains})
    {
        if (!nodes.empty() && draws.Below(2) == 0)
        {
            settings.faults.push_back({nodes[0], Fault::Kind::FAIL, 1000, 2000});
        }
    }
    const size_t replayed = draws.Below(network.links.size());
    const auto [a, b] = network.links[replayed];
    network.ratios.resize(network.links.size());
    network.ratios[replayed].aToB = 0.85;
    network.replay = std::make_shared<LinkTraces>(LinkTraces{{{a, b}, {{0, 300}, {1, 0.7}, 600}}});
}

/// Every part of a deployment at once, under any strategy and law.
Experiment
DrawDeployment(uint32_t seed)
{
    Draws draws(seed);
    Experiment experiment = draws.DrawLayers(Engine::PACKET);
    Settings& settings = experiment.settings;
    DrawRoles(experiment.network, draws);
    DrawLinkChanges(experiment, draws);
    Measure(experiment, 300, 4000);
    settings.harvest.powerW = 3 * PKT;
    settings.control.directRatePps = 2;
    settings.radio.retries = draws.Pick({0U, 3U});
    for (NodeIndex relay : ListRelays(experiment.network))
    {
        settings.nodeStore[relay].capacityJ = draws.Pick({300, 500, 1000}) * PKT;
        RadioCosts& costs = settings.nodeCosts[relay] = settings.radio.costs;
        costs.transmitJ *= draws.Pick({1.0, 0.5, 2.0});
        costs.overhearJ *= draws.Pick({1.0, 0.0, 2.0});
        costs.controlReceiveJ *= draws.Pick({1.0, 2.0});
        costs.idleW = draws.Pick({0.0, 0.5}) * PKT;
    }
    settings.control.law = draws.Pick({Law::PRICE, Law::PRICE, Law::FORECAST, Law::NONE});
    settings.traffic.ratePps =
        settings.control.law == Law::NONE ? std::optional(0.2) : std::nullopt;
    const auto strategy = static_cast<Strategy>(seed % std::size(STRATEGIES));
    experiment.plan =
        Describe(strategy).needsBudget
            ? MakeInformedPlan(experiment.network, PlanningBudget(experiment.network, settings))
            : MakePlan(experiment.network, strategy);
    return experiment;
}

double
SumSources(const RunResult& result)
{
    double totalPps = 0;
    for (const SourceResult& source : result.sources)
    {
        totalPps += source.throughputPps;
    }
    return totalPps;
}

/// The throughput of all sources on the packet engine, and on the slot engine.
std::pair<double, double>
RunOnBoth(Experiment experiment)
{
    const RunResult packet = RunChecked(experiment);
    experiment.settings.engine = Engine::SLOT;
    const RunResult slot = RunChecked(experiment);
    EXPECT_NEAR(*slot.limitPps, *packet.limitPps, 1e-6);
    EXPECT_LT(packet.shareOfLimit.value_or(0), 1.04);
    EXPECT_LT(slot.shareOfLimit.value_or(0), 1.04);
    EXPECT_EQ(packet.relays.size(), ListRelays(experiment.network).size());
    return {SumSources(packet), SumSources(slot)};
}

// The engines lose different frames. One lost errand can give an adaptive sink other paths for the
// rest of a run, so there they agree in the mean of several, within two standard errors more.
TEST(Deployments, TheEnginesAgreeAndTheCeilingsHoldOnAnyMix)
{
    for (uint32_t seed = 1; seed <= 21; ++seed)
    {
        SCOPED_TRACE(seed);
        Experiment experiment = DrawDeployment(seed);
        const uint64_t runs =
            experiment.plan.adaptive && experiment.settings.outages.share > 0 ? 8 : 1;
        double packetPps = 0;
        double slotPps = 0;
        double squares = 0;
        for (experiment.settings.run = 1; experiment.settings.run <= runs;
             ++experiment.settings.run)
        {
            const auto [packet, slot] = RunOnBoth(experiment);
            packetPps += packet / static_cast<double>(runs);
            slotPps += slot / static_cast<double>(runs);
            squares += std::pow(slot - packet, 2) / static_cast<double>(runs);
        }
        const double variance = std::max(squares - std::pow(slotPps - packetPps, 2), 0.0);
        const double errorPps = runs > 1 ? std::sqrt(variance / static_cast<double>(runs - 1)) : 0;
        EXPECT_NEAR(slotPps,
                    packetPps,
                    0.02 * packetPps + 2 * (std::sqrt(packetPps / 3700) + errorPps));
        if (seed <= 7)
        {
            experiment.settings.radio.model = RadioModel::IEEE_802_15_4;
            Measure(experiment, 100, 400);
            EXPECT_GT(SumSources(RunChecked(experiment)), 0);
        }
    }
}

TEST(Deployments, OutagesHaveTheirShareAndLengthAndAreTheSameFromBothEnds)
{
    const LinkTruth truth(MakeDiamond().network, {}, {0.2, 50}, 1, 1);
    LinkCourse there = *truth.Follow(0, 1, {});
    LinkCourse back = *truth.Follow(1, 0, {});
    double downS = 0;
    double spells = 0;
    double timeS = 0;
    for (; spells < 10000; timeS = there.GetUntilS())
    {
        const bool down = there.GetRatios(timeS).aToB == 0;
        ASSERT_EQ(back.GetRatios(timeS).bToA == 0, down);
        downS += down ? there.GetUntilS() - timeS : 0;
        spells += down ? 1 : 0;
    }
    EXPECT_NEAR(downS / timeS, 0.2, 0.007);
    EXPECT_NEAR(downS / spells, 50, 1.5);
}

TEST(Deployments, CeilingsLeaveOutADeadLinkAndSayWhenTheyAreLoose)
{
    Experiment diamond = MakeDiamond(Engine::SLOT);
    diamond.settings.faults = {CutLink(1, 3, 100, 400), CutLink(3, 1, 400)};
    const RunResult dead = RunChecked(diamond);
    EXPECT_NEAR(*dead.limitPps, 10, 0.1);
    EXPECT_NEAR(dead.attainablePps, 10, 0.1);
    EXPECT_FALSE(HasRemark(dead, "loose_ceilings"));
    diamond.settings.faults.pop_back();
    const RunResult passing = RunChecked(diamond);
    EXPECT_NEAR(*passing.limitPps, 20, 0.2);
    EXPECT_TRUE(HasRemark(passing, "loose_ceilings"));
}

// Any two of the four chains carry 20 pkt/s, less 1.4% for reports.
TEST(Deployments, AnAdaptiveSinkPlansAroundADeadLinkAnywhereOnAPath)
{
    for (Engine engine : {Engine::SLOT, Engine::PACKET})
    {
        for (const Fault& cut : {CutLink(0, 1, 300), CutLink(1, 2, 300), CutLink(2, 9, 300)})
        {
            Experiment chains = MakeFourChains(engine);
            chains.settings.faults = {cut};
            Measure(chains, 1200, 1800);
            EXPECT_NEAR(RunChecked(chains).throughputPps, 19.7, 0.5) << cut.node;
        }
    }
}

// The sink's shortest walk to relay 1 is over the dead link. The source has no other relay.
TEST(Deployments, ARelayBehindADeadLinkIsNotTakenForDead)
{
    for (Engine engine : {Engine::SLOT, Engine::PACKET})
    {
        Experiment detour = MakeExperiment({{0, 1}, {1, 4}, {1, 2}, {2, 3}, {3, 4}}, {0}, engine);
        detour.network.mains = {2};
        detour.plan = MakeFixedPlan(detour.network, {{Route{0, 1, 4}, Route{0, 1, 4}}});
        detour.plan.adaptive = true;
        detour.settings.faults = {CutLink(1, 4, 0)};
        Measure(detour, 600, 1200);
        const RunResult result = RunChecked(detour);
        EXPECT_EQ(result.finalPlan->sources[0].paths[0].nodes, (Route{0, 1, 2, 3, 4}));
        EXPECT_NEAR(result.throughputPps, 10, 0.3);
    }
}

// Source 0 needs relay 1, and source 2 is direct. Both are next to the gateways 3 and 4.
TEST(Deployments, EverySourceOutlastsEitherGateway)
{
    for (Engine engine : {Engine::SLOT, Engine::PACKET})
    {
        for (NodeIndex failed : {3, 4})
        {
            Experiment both =
                MakeExperiment({{0, 1}, {1, 3}, {1, 4}, {2, 3}, {2, 4}}, {0, 2}, engine);
            both.network.moreSinks = {3};
            both.plan = MakePlan(both.network);
            both.settings.faults = {{failed, Fault::Kind::FAIL, 100}};
            const RunResult result = RunChecked(both);
            EXPECT_NEAR(result.sources[0].throughputPps, 10, 0.2);
            EXPECT_NEAR(result.sources[1].throughputPps, 10, 0.01);
        }
    }
}

// The source reaches both gateways over one mains relay.
TEST(Deployments, OtherProtocolsUseMainsRelaysAndOutlastEitherGateway)
{
    for (const char* protocol : {"rpl", "rpl-energy", "aodv"})
    {
        for (NodeIndex failed : {2, 3})
        {
            Experiment fork = MakeExperiment({{0, 1}, {1, 2}, {1, 3}}, {0});
            fork.network.mains = {1};
            fork.network.moreSinks = {2};
            fork.settings.protocol = protocol;
            fork.settings.radio.retries = 7;
            fork.settings.traffic.ratePps = 1;
            fork.settings.faults = {{failed, Fault::Kind::FAIL, 100}};
            const SourceResult source = Simulate(fork).sources[0];
            EXPECT_GT(source.deliveryRatio, 0.99) << protocol << " " << failed;
            EXPECT_EQ(source.meanHops, 2);
        }
    }
}

TEST(Deployments, AScriptIsWarnedOnceOfNodesThatMove)
{
    const auto carry = [](const Ptr<Installation>& hdr) {
        for (NodeIndex node : {0, 1})
        {
            const auto model = CreateObject<ConstantVelocityMobilityModel>();
            hdr->GetDevices().Get(node)->GetNode()->AggregateObject(model);
            Simulator::Schedule(Seconds(10), [model] { model->SetVelocity({2, 0, 0}); });
        }
    };
    testing::internal::CaptureStderr();
    RunAsScript(MakeDiamond(), carry);
    const std::string said = testing::internal::GetCapturedStderr();
    EXPECT_NE(said.find("node 0 moves at 10 s"), std::string::npos) << said;
    EXPECT_EQ(std::count(said.begin(), said.end(), '\n'), 1);
}

TEST(Deployments, TheDelayOfATschRadioIsSaidToLackTheWaitForASlot)
{
    Experiment diamond = MakeDiamond();
    EXPECT_FALSE(HasRemark(RunChecked(diamond), "slot_wait"));
    diamond.settings.nodeCosts[1] = FindRadioProfile("6tisch").costs;
    EXPECT_TRUE(HasRemark(RunChecked(diamond), "slot_wait"));
    diamond.settings.radio.hopDelayS = 0.1;
    EXPECT_FALSE(HasRemark(RunChecked(diamond), "slot_wait"));
}

} // namespace

} // namespace ns3::hdr
