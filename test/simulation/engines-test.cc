// SPDX-License-Identifier: GPL-2.0-only
#include "experiments.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-topology.h"

#include <random>

namespace ns3::hdr
{

namespace
{

HDR_ON_EACH_ENGINE(Runs);

constexpr const char* VARIATION = "ns3::UniformRandomVariable[Min=0.3|Max=1.7]";

Experiment
MakeRandomExperiment(uint32_t seed)
{
    std::mt19937 random(seed);
    const auto between = [&random](double least, double most) {
        return least + (most - least) * static_cast<double>(random() % 1000) / 1000;
    };
    Experiment experiment;
    experiment.network = MakeRandomField(40, 60, 60, 16, seed);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sourceCount = 2 + seed % 3;
    roles.seed = seed;
    AssignRoles(experiment.network, roles);
    experiment.plan = MakePlan(experiment.network, static_cast<Strategy>(seed % 3));
    Settings& settings = experiment.settings;
    settings.seed = seed;
    settings.warmupS = 200.5;
    settings.durationS = 1000.25;
    settings.radio.costs.overhearJ = between(0, 0.08) * PKT;
    settings.store.chargeEfficiency = between(0.7, 1);
    settings.store.leakageW = between(0, 0.3) * PKT;
    settings.store.selfDischargePerS = seed % 2 * 1e-3;
    settings.harvest.powerW = between(2, 10) * PKT;
    settings.harvest.variation = VARIATION;
    settings.harvest.intervalS = between(20, 60);
    if (seed % 4 == 0)
    {
        settings.control.fixedRatePps = 8;
    }
    return experiment;
}

TEST(Engines, AgreeOnRandomNetworksWithOverheadsLossesAndVaryingHarvests)
{
    for (uint32_t seed = 1; seed <= 12; ++seed)
    {
        SCOPED_TRACE(seed);
        Experiment experiment = MakeRandomExperiment(seed);
        const RunResult packet = RunChecked(experiment);
        experiment.settings.engine = Engine::SLOT;
        const RunResult slot = RunChecked(experiment);
        EXPECT_NEAR(slot.throughputPps, packet.throughputPps, 0.02 * packet.throughputPps);
        EXPECT_NEAR(slot.optimumPps, packet.optimumPps, 1e-6 * packet.optimumPps);
        EXPECT_NEAR(*slot.energyPerPacketJ,
                    *packet.energyPerPacketJ,
                    0.02 * *packet.energyPerPacketJ);
        double packetControlJ = 0;
        double slotControlJ = 0;
        for (size_t i = 0; i < packet.relays.size(); ++i)
        {
            EXPECT_NEAR(slot.relays[i].energy.harvestedJ,
                        packet.relays[i].energy.harvestedJ,
                        1e-12);
            packetControlJ += packet.relays[i].energy.controlJ;
            slotControlJ += slot.relays[i].energy.controlJ;
        }
        EXPECT_NEAR(slotControlJ, packetControlJ, 0.02 * packetControlJ);
    }
}

TEST_P(Runs, RepeatExactlyWatchedOrNotAndDifferByRunNumber)
{
    Experiment experiment = MakeRandomExperiment(5);
    experiment.settings.engine = GetParam();
    experiment.settings.durationS = 300;
    experiment.settings.radio.loss = 0.02;
    const RunResult plain = RunChecked(experiment);
    uint64_t switches = 0;
    double progress = 0;
    const RunObserver observer{
        0.7,
        [](const Sample&) {},
        [&](double timeS, size_t, uint8_t) { switches += timeS >= experiment.settings.warmupS; },
        [&](double share) { progress = share; }};
    const RunResult watched = RunChecked(experiment, observer);
    EXPECT_EQ(watched.packets.delivered, plain.packets.delivered);
    for (size_t i = 0; i < plain.relays.size(); ++i)
    {
        EXPECT_EQ(watched.relays[i].energy.finalJ, plain.relays[i].energy.finalJ);
    }
    EXPECT_EQ(switches, plain.switches);
    EXPECT_GT(progress, 0.99);
    experiment.settings.run = 2;
    EXPECT_NE(RunChecked(experiment).relays[0].energy.harvestedJ,
              plain.relays[0].energy.harvestedJ);
}

TEST_P(Runs, GiveEveryStrategyTheSameHarvests)
{
    Experiment experiment = MakeLayers(GetParam());
    experiment.settings.warmupS = 0;
    experiment.settings.harvest.variation = VARIATION;
    const std::vector<double> meansPps = MeanHarvestsPps(experiment.network, experiment.settings);
    EXPECT_NE(meansPps[3], meansPps[4]);
    for (Strategy strategy : {Strategy::DISJOINT, Strategy::SHORTEST})
    {
        experiment.plan = MakePlan(experiment.network, strategy);
        for (const RelayResult& relay : RunChecked(experiment).relays)
        {
            EXPECT_NEAR(relay.energy.harvestedJ, meansPps[relay.node] * PKT * 600, 1e-12);
        }
    }
}

TEST(CheckExperiment, NamesTheKeyOfWhatCannotBeRun)
{
    const std::vector<std::pair<std::string, std::function<void(Experiment&)>>> mistakes = {
        {"802.15.4",
         [](Experiment& e) {
             e.settings.engine = Engine::SLOT;
             e.settings.radio.model = RadioModel::IEEE_802_15_4;
         }},
        {"radio.payload",
         [](Experiment& e) {
             e.settings.radio.model = RadioModel::IEEE_802_15_4;
             e.settings.radio.payloadBytes = 92;
         }},
        {"hdr.period", [](Experiment& e) { e.settings.control.periodS = 0.003; }},
        {"harvest.variation", [](Experiment& e) { e.settings.harvest.variation = "ns3::Nothing"; }},
        {"harvest.trace",
         [](Experiment& e) {
             e.settings.harvest.trace = std::make_shared<Trace>(Trace{{0}, {1}, 599});
         }},
        {"harvest.nodes", [](Experiment& e) { SetHarvestPps(e, 0, 1); }},
        {"storage.restart", [](Experiment& e) { e.settings.store.restartJ = 0; }},
        {"warmup", [](Experiment& e) { e.settings.warmupS = 600; }},
        {"seed", [](Experiment& e) { e.settings.seed = 0; }},
        {"paths",
         [](Experiment& e) {
             e.plan.sources[0].paths[0].nodes = {0, 1, 2, 3};
         }},
    };
    for (const auto& [key, make] : mistakes)
    {
        Experiment diamond = MakeDiamond();
        make(diamond);
        try
        {
            Simulate(diamond);
            ADD_FAILURE() << key << " was not refused";
        }
        catch (const InputError& error)
        {
            EXPECT_NE(std::string(error.what()).find(key), std::string::npos) << error.what();
        }
    }
}

} // namespace

} // namespace ns3::hdr
