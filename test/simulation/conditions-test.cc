// SPDX-License-Identifier: GPL-2.0-only
// The control loop at its defaults, under conditions that come together.

#include "experiments.h"

#include "ns3/hdr-topology.h"

#include <cmath>
#include <random>

namespace ns3::hdr
{

namespace
{

HDR_ON_EACH_ENGINE(AnyLight);

constexpr double HOUR = 3600;

Experiment
WithDefaults(Experiment experiment, double harvestPps = 10)
{
    const Engine engine = experiment.settings.engine;
    experiment.settings = {};
    experiment.settings.engine = engine;
    experiment.settings.harvest.powerW = harvestPps * PKT;
    return experiment;
}

RunResult
RunToSteadyState(Experiment experiment)
{
    experiment.settings.autoDuration = true;
    return RunChecked(experiment);
}

std::string
GetDoubt(const RunResult& result, Doubt::Kind kind)
{
    for (const Doubt& doubt : result.doubts)
    {
        if (doubt.kind == kind)
        {
            return doubt.text;
        }
    }
    return "";
}

#define EXPECT_DOUBT(result, kind, words)                                                          \
    EXPECT_NE(GetDoubt(result, Doubt::Kind::kind).find(words), std::string::npos)                  \
        << GetDoubt(result, Doubt::Kind::kind)

TEST_P(AnyLight, ARelayThatDiesAfterANightIsNoticedAtOnce)
{
    Experiment diamond = WithDefaults(MakeDiamond(GetParam()));
    Settings& settings = diamond.settings;
    settings.harvest.trace = std::make_shared<Trace>(Trace{{0, 2 * HOUR}, {0, 10 * PKT}, 3 * HOUR});
    settings.faults = {{1, Fault::Kind::FAIL, 2 * HOUR + 200}};
    settings.warmupS = 2 * HOUR + 400;
    settings.durationS = 2 * HOUR + 800;
    const RunResult result = RunChecked(diamond);
    EXPECT_LT(CountDropped(result.packets, DropReason::RELAY_FAILED), 50U);
    EXPECT_NEAR(result.throughputPps, 10 - 0.14, 0.05);
    EXPECT_NEAR(result.attainablePps, 10, 1e-6) << "a failed relay can spend nothing";
}

// On a diamond, each relay carries half of the packets and overhears the source send the rest. It
// wakes for control traffic, at 0.14 pkt, once for each 10 pkt that it gains.
TEST_P(AnyLight, TheSteadyStateIsTheSameInAnyLight)
{
    for (double harvestPps : {GetParam() == Engine::SLOT ? 0.001 : 0.5, 2.79, 2.81, 400.0})
    {
        const RunResult result =
            RunToSteadyState(WithDefaults(MakeDiamond(GetParam()), harvestPps));
        EXPECT_TRUE(result.doubts.empty()) << harvestPps;
        EXPECT_NEAR(result.attainablePps / harvestPps, 2 / 1.05, 1e-6);
        EXPECT_NEAR(*result.shareOfAttainable, harvestPps < 10 ? 1 - 0.014 : 0.994, 0.004)
            << harvestPps;
    }
}

TEST_P(AnyLight, AnAutomaticDurationIsThatOfAnOrdinaryRun)
{
    Experiment layers = WithDefaults(MakeLayers(GetParam()));
    layers.settings.radio.loss = 0.05;
    layers.settings.harvest.trace =
        std::make_shared<Trace>(Trace{{0, 50}, {4 * PKT, 12 * PKT}, 130});
    layers.settings.harvest.traceRepeats = true;
    const RunResult found = RunToSteadyState(layers);
    EXPECT_TRUE(found.settled);
    EXPECT_EQ(std::fmod(found.durationS - found.warmupS, 130), 0);
    layers.settings.durationS = found.durationS;
    layers.settings.warmupS = found.warmupS;
    EXPECT_EQ(RunChecked(layers).throughputPps, found.throughputPps);
}

TEST(Conditions, AnAutomaticDurationObeysAWarmupEndsWithItsTraceAndGivesUp)
{
    Experiment diamond = WithDefaults(MakeDiamond(Engine::SLOT));
    diamond.settings.warmupS = 5000;
    EXPECT_EQ(RunToSteadyState(diamond).warmupS, 5000);
    diamond.settings.harvest.trace = std::make_shared<Trace>(Trace{{0}, {PKT}, 7000});
    EXPECT_EQ(RunToSteadyState(diamond).durationS, 7000);

    Experiment battery = WithDefaults(MakeChain(2, Engine::SLOT));
    battery.settings.store.capacityJ = 1000;
    battery.settings.control.fixedRatePps = 20;
    const RunResult result = RunToSteadyState(battery);
    EXPECT_FALSE(result.settled);
    EXPECT_DOUBT(result, UNSETTLED, "gave up");
}

// A hundred windows then take 300 million periods.
TEST(Conditions, TheAutomaticDurationIsTheSameOnBothEnginesInTheDimmestLight)
{
    const RunResult slot = RunToSteadyState(WithDefaults(MakeDiamond(Engine::SLOT), 1e-5));
    const RunResult packet = RunToSteadyState(WithDefaults(MakeDiamond(Engine::PACKET), 1e-5));
    EXPECT_TRUE(packet.settled);
    EXPECT_EQ(packet.durationS, slot.durationS);
    EXPECT_NEAR(packet.throughputPps / 2e-5, 0.986 / 1.05, 0.02);
}

TEST(Conditions, ADefaultRunInDimLightDoesNotSpendItsInitialCharge)
{
    Experiment layers = WithDefaults(MakeLayers(Engine::SLOT), 0.001);
    const RunResult dim = RunChecked(layers);
    EXPECT_LT(dim.throughputPps, dim.attainablePps);
    EXPECT_FALSE(dim.settled);

    layers.settings.harvest.powerW = 4e-6;
    layers.settings.store.leakageW = 5e-6;
    EXPECT_EQ(RunChecked(layers).packets.offered, 0U);
}

TEST(Conditions, AFullerBatteryIsNoWorse)
{
    for (double initial : {0.01, 0.5, 1.0})
    {
        Experiment diamond = WithDefaults(MakeDiamond(Engine::SLOT), 0.05);
        diamond.settings.store.capacityJ = 432;
        diamond.settings.store.initialJ = 432 * initial;
        diamond.settings.store.selfDischargePerS = 0.001 / 86400; // The whole harvest, when full.
        const RunResult result = RunToSteadyState(diamond);
        EXPECT_TRUE(result.settled);
        EXPECT_NEAR(result.throughputPps, 0.1 / 1.05 * (1 - 0.014), 0.001) << initial;
    }
}

TEST(Conditions, ALongLossyChainIsOfferedWhatItsFirstRelayCanTake)
{
    Experiment chain = WithDefaults(MakeChain(30, Engine::SLOT));
    chain.settings.radio.loss = 0.1;
    chain.settings.warmupS = HOUR;
    chain.settings.durationS = 3 * HOUR;
    const RunResult result = RunChecked(chain);
    EXPECT_NEAR(result.offeredPps, (10 - 0.22) / (0.9 + 0.81 * 0.05), 0.2);
    EXPECT_EQ(CountDropped(result.packets, DropReason::NO_ENERGY), 0U);
}

TEST(Conditions, FeedbackBacksOffWhenTheChannelIsFull)
{
    Experiment layers = WithDefaults(MakeLayers(), 400);
    layers.settings.radio.model = RadioModel::IEEE_802_15_4;
    layers.settings.warmupS = 15;
    layers.settings.durationS = 30;
    const RunResult result = RunChecked(layers);
    EXPECT_GT(result.throughputPps, 0.85 * result.offeredPps);
    EXPECT_GT(result.throughputPps, 60);
    EXPECT_GT(*result.fairness, 0.8);
    EXPECT_TRUE(result.settled) << "stores that fill behind a full channel move nothing";
    EXPECT_NE(result.notes.at(0).find("The channel was full"), std::string::npos);
}

TEST(Doubts, NameTheCauseAndTheSettingThatHelps)
{
    const Experiment diamond = WithDefaults(MakeDiamond(Engine::SLOT), 0.5);
    Experiment changed = diamond;
    changed.settings.store.initialJ = 500 * PKT;
    EXPECT_DOUBT(RunChecked(changed), UNSETTLED, "draining");
    changed.settings.store.initialJ = 0;
    EXPECT_DOUBT(RunChecked(changed), UNSETTLED, "filling");

    changed = diamond;
    changed.settings.control.maxRatePps = 0.5;
    const RunResult capped = RunChecked(changed);
    EXPECT_DOUBT(capped, MAX_RATE, "hdr.max_rate");
    EXPECT_TRUE(capped.settled);
    changed.settings.control.fixedRatePps = 0.5;
    EXPECT_TRUE(RunChecked(changed).doubts.empty());
    changed.settings.durationS = 8;
    EXPECT_DOUBT(RunChecked(changed), UNSETTLED, "too few packets");

    changed = WithDefaults(diamond, 400);
    changed.settings.control.periodS = 2;
    EXPECT_DOUBT(RunChecked(changed), PERIOD, "hdr.period");

    // The relay overhears the direct source 1 for 0.5 pkt/s, which is more than it harvests.
    Experiment beside =
        WithDefaults(MakeExperiment({{0, 2}, {2, 3}, {1, 3}, {1, 2}}, {0, 1}, Engine::SLOT), 0.3);
    EXPECT_DOUBT(RunChecked(beside), DIRECT_SOURCE, "costs source 0 100%");
    beside.settings.harvest.powerW = 10 * PKT;
    EXPECT_EQ(GetDoubt(RunChecked(beside), Doubt::Kind::DIRECT_SOURCE), "");
}

/// Light, store, loss, a night, a fault and the engine, all drawn together. The night and the fault
/// are over by the end of the warm-up, which lasts for 6,000 packets of the dimmest harvest.
Experiment
DrawConditions(uint32_t seed)
{
    std::mt19937 random(seed);
    const auto draw = [&random] { return static_cast<double>(random() % 1000) / 1000; };
    const auto pick = [&random](std::vector<double> values) {
        return values[random() % values.size()];
    };
    Experiment experiment;
    Settings& settings = experiment.settings;
    settings.engine = seed % 32 == 0 ? Engine::PACKET : Engine::SLOT;
    experiment.network = MakeRandomField(30, 50, 50, 16, seed);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sourceCount = 1 + random() % 6;
    roles.seed = seed;
    AssignRoles(experiment.network, roles);
    experiment.plan = MakePlan(experiment.network);

    const double dimmestPps = settings.engine == Engine::PACKET ? 10 * std::pow(10, draw())
                                                                : 0.001 * std::pow(1e5, draw());
    const double unitS = 1000 / dimmestPps;
    settings.warmupS = 6 * unitS;
    settings.durationS = 9 * unitS;
    const auto light =
        std::make_shared<Trace>(Trace{{0, unitS, 2 * unitS}, {1, pick({0, 0, 1}), 1}, 9 * unitS});
    for (NodeIndex relay : ListRelays(experiment.network))
    {
        settings.nodeHarvest[relay].trace = light;
        settings.nodeHarvest[relay].traceScale = dimmestPps * PKT * std::pow(4, draw());
    }
    settings.store.capacityJ = pick({100, 500, 5000, 500000}) * PKT;
    settings.store.initialJ = pick({0, 0.02, 0.5, 1}) * settings.store.capacityJ;
    settings.store.chargeEfficiency = pick({0.7, 1});
    settings.store.leakageW = pick({0, 0.3}) * dimmestPps * PKT;
    settings.radio.loss = pick({0, 0.02, 0.1});
    settings.control.directRatePps = 0;
    const std::vector<NodeIndex> relays = RelaysOnPaths(experiment.plan);
    if (!relays.empty())
    {
        const double startS = (0.5 + 2 * draw()) * unitS;
        const auto kind = random() % 2 == 0 ? Fault::Kind::FAIL : Fault::Kind::SHADE;
        settings.faults = {{relays[random() % relays.size()], kind, startS, startS + unitS / 2}};
    }
    return experiment;
}

TEST(Conditions, WhateverIsCombinedTheSinkRecoversAndWastesLittle)
{
    for (uint32_t seed = 1; seed <= 64; ++seed)
    {
        SCOPED_TRACE(seed);
        const RunResult result = RunChecked(DrawConditions(seed));
        if (!result.shareOfAttainable)
        {
            continue; // Every source is direct.
        }
        EXPECT_GT(*result.shareOfAttainable, 0.88);
        EXPECT_GT(*result.poorestShare, 0.6);
        EXPECT_LT(*result.shareOfLimit, result.settled ? 1.02 : 1.5);
        // More than is attainable comes only from the stores, or from letting a relay run empty.
        const auto isEmpty = [](const RelayResult& relay) {
            return relay.energy.finalJ < 11 * PKT;
        };
        EXPECT_TRUE(*result.shareOfAttainable < 1.02 || !result.settled ||
                    std::any_of(result.relays.begin(), result.relays.end(), isEmpty));
        EXPECT_LT(CountDropped(result.packets, DropReason::RELAY_FAILED),
                  100 * result.sources.size());
        EXPECT_LT(CountDropped(result.packets, DropReason::NO_ENERGY),
                  result.packets.offered / 100);
    }
}

} // namespace

} // namespace ns3::hdr
