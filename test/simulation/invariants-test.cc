// SPDX-License-Identifier: GPL-2.0-only
// What must hold of every run, on seeded draws of light, stores, losses and faults together.

#include "as-script.h"
#include "draws.h"

#include "ns3/double.h"

#include <cmath>
#include <utility>

namespace ns3::hdr
{

namespace
{

/// Steady or daily light, any store from any level, idling, loss, a passing fault and a strategy.
Experiment
DrawLongRun(uint32_t seed, Law law)
{
    Draws draws(seed);
    Experiment experiment = draws.DrawLayers(Engine::SLOT);
    Settings& settings = experiment.settings;
    settings.autoDuration = true;
    settings.warmupS = 0;
    settings.control.law = law;
    const double lightW = draws.Pick({0.05, 0.12, 0.3}) * PKT;
    const auto day = std::make_shared<Trace>(
        Trace{{0, 6 * HOUR_S, 8 * HOUR_S, 16 * HOUR_S, 18 * HOUR_S}, {0, 1, 2.5, 1, 0}, DAY_S});
    const bool days = draws.Below(2) == 0;
    for (NodeIndex relay : ListRelays(experiment.network))
    {
        HarvestSettings& harvest = settings.nodeHarvest[relay];
        harvest.powerW = harvest.traceScale = lightW * draws.Pick({1.0, 1.0, 1.3, 3.0});
        harvest.trace = days ? day : nullptr;
        harvest.traceRepeats = days;
    }
    const double storeS = draws.Pick({0.0, 0.1 * DAY_S, 3 * DAY_S});
    settings.store.capacityJ = std::max(draws.Pick({100, 500}) * PKT, lightW * storeS);
    settings.store.initialJ = draws.Pick({0.0, 0.1, 0.5, 1.0}) * settings.store.capacityJ;
    settings.store.chargeEfficiency = draws.Pick({1.0, 0.8});
    const double drainW = draws.Pick({0.0, 0.2, 0.4}) * lightW;
    (draws.Below(2) == 0 ? settings.radio.costs.idleW : settings.store.leakageW) = drainW;
    settings.radio.loss = draws.Pick({0.0, 0.05, 0.15});
    settings.radio.retries = draws.Pick({0U, 3U});
    settings.control.switching = draws.Pick({Switching::LOWEST, Switching::PRICE});
    if (draws.Below(2) == 0)
    {
        const NodeIndex relay = draws.PickRelayOnPath(experiment);
        const auto kind = draws.Pick({Fault::Kind::FAIL, Fault::Kind::SHADE});
        const double startS = (1 + draws.Below(30)) * HOUR_S;
        settings.faults = {{relay, kind, startS, startS + (1 + draws.Below(20)) * HOUR_S}};
    }
    const Strategy strategy =
        draws.Pick({Strategy::DISJOINT, Strategy::DISJOINT, Strategy::SINGLE, Strategy::ADAPTIVE});
    experiment.plan = MakePlan(experiment.network, strategy);
    return experiment;
}

/// Returns whether the run settled. If so, its answer must stand.
bool
CheckLongRun(const Experiment& experiment)
{
    const RunResult result = RunChecked(experiment);
    if (!result.settled)
    {
        return false;
    }
    EXPECT_LT(*result.shareOfLimit, 1.04);
    EXPECT_GT(*result.fairness, 0);
    Experiment other = experiment;
    Settings& settings = other.settings;
    // The forecast law keeps a relay on through the nights, which the ceiling takes to be free.
    const double allowedPps =
        settings.control.law == Law::FORECAST ? result.afterIdling->pps : result.attainablePps;
    EXPECT_GT(*result.shareOfAttainable, 0.8 * allowedPps / result.attainablePps);
    StoreSettings& store = settings.store;
    store.initialJ = store.capacityJ * (store.initialJ == store.capacityJ ? 0.3 : 1);
    const RunResult charged = RunChecked(other);
    EXPECT_TRUE(!charged.settled ||
                std::abs(charged.throughputPps / result.throughputPps - 1) < 0.08)
        << charged.throughputPps << " from another charge, and " << result.throughputPps;
    settings = experiment.settings;
    settings.autoDuration = false;
    settings.warmupS = DAY_S * std::ceil(2 * result.durationS / DAY_S + 4);
    settings.durationS =
        settings.warmupS + DAY_S * std::ceil((result.durationS - result.warmupS) / DAY_S);
    EXPECT_NEAR(RunChecked(other).throughputPps / result.throughputPps, 1, 0.07) << "much later";
    return true;
}

TEST(Invariants, ASettledRunIsRightWhateverItsStartAndLength)
{
    for (Law law : {Law::PRICE, Law::FORECAST})
    {
        int settled = 0;
        for (uint32_t seed = 1; seed <= 24; ++seed)
        {
            SCOPED_TRACE(testing::Message()
                         << "seed " << seed << ", law " << static_cast<int>(law));
            settled += CheckLongRun(DrawLongRun(seed, law)) ? 1 : 0;
        }
        EXPECT_GE(settled, 23);
    }
}

TEST(Invariants, TheEnginesAgreeOnWhatArrivesAndWhatTheLinksLose)
{
    for (uint32_t seed = 1; seed <= 8; ++seed)
    {
        SCOPED_TRACE(seed);
        Draws draws(seed);
        Experiment experiment = draws.DrawLayers(Engine::PACKET);
        Settings& settings = experiment.settings;
        settings.durationS = 1200;
        settings.harvest.powerW = 4 * PKT;
        settings.store.capacityJ = draws.Pick({10, 30, 500}) * PKT;
        settings.radio.loss = draws.Pick({0.0, 0.1, 0.2});
        settings.radio.retries = draws.Pick({0U, 2U, 5U});
        settings.faults = {{draws.PickRelayOnPath(experiment), Fault::Kind::FAIL, 400, 700}};
        settings.control.fixedRatePps = seed % 4 == 0 ? std::optional(6.0) : std::nullopt;
        settings.control.law = seed % 4 == 1 ? Law::FORECAST : Law::PRICE;
        const RunResult packet = RunChecked(experiment);
        settings.engine = Engine::SLOT;
        const RunResult slot = RunChecked(experiment);
        const double noise = 3 * std::sqrt(2 / (1000 * packet.throughputPps));
        EXPECT_NEAR(slot.throughputPps / packet.throughputPps, 1, 0.03 + noise);
        const auto getLostShare = [](const RunResult& result) {
            return static_cast<double>(CountDropped(result.packets, DropReason::LINK_LOSS)) /
                   static_cast<double>(result.packets.offered);
        };
        EXPECT_NEAR(getLostShare(slot), getLostShare(packet), 0.02 + 0.1 * getLostShare(packet));
    }
}

// Each source can use one relay of its own. Control traffic takes 5% of the dim one's harvest, and
// at most that of the bright one's.
TEST(Invariants, ASmallStoreInUnevenLightSpendsItsHarvest)
{
    Experiment pair = MakeExperiment({{0, 2}, {0, 3}, {1, 3}, {1, 4}, {2, 5}, {3, 5}, {4, 5}},
                                     {0, 1},
                                     Engine::SLOT);
    Settings& settings = pair.settings;
    settings.radio.costs = RadioCosts();
    settings.harvest.powerW = 0.2 * PKT;
    settings.nodeHarvest[2].powerW = 20 * PKT;
    settings.store.capacityJ = 10 * PKT;
    EXPECT_NEAR(RunChecked(pair).throughputPps / (0.95 * 20.2), 1, 0.02);
}

// Three sources offer 18 pkt/s to two relays that harvest 4 each. They are alike but for their
// names.
TEST(Invariants, AnOverloadedNetworkServesLikeSourcesAlikeWhateverTheSeed)
{
    Experiment crowd =
        MakeExperiment({{0, 3}, {0, 4}, {1, 3}, {1, 4}, {2, 3}, {2, 4}, {3, 5}, {4, 5}}, {0, 1, 2});
    Settings& settings = crowd.settings;
    settings.radio.costs = RadioCosts();
    settings.radio.retries = 2;
    settings.harvest.powerW = 4 * PKT;
    settings.store.capacityJ = 10 * PKT;
    settings.control.fixedRatePps = 6;
    settings.durationS = 2000;
    for (double loss : {0.0, 0.2})
    {
        settings.radio.loss = loss;
        std::optional<double> firstPps;
        for (settings.seed = 1; settings.seed <= (loss > 0 ? 4U : 2U); ++settings.seed)
        {
            settings.engine = settings.seed == 1 ? Engine::PACKET : Engine::SLOT;
            const RunResult result = RunChecked(crowd);
            firstPps = firstPps.value_or(result.throughputPps);
            EXPECT_NE(result.notes.at(0).find("several patterns"), std::string::npos);
            EXPECT_GT(*result.fairness, 0.85) << loss << " " << settings.seed;
            EXPECT_NEAR(result.throughputPps / *firstPps, 1, 0.03) << loss << " " << settings.seed;
        }
    }
}

// Three sources offer 18 pkt/s to two relays that harvest 4 each, and are so often off that few
// reports arrive.
TEST(Invariants, AnOverloadedNetworkForgetsItsInitialCharge)
{
    const std::vector<Link> links = {{0, 3},
                                     {0, 4},
                                     {1, 3},
                                     {1, 4},
                                     {2, 3},
                                     {2, 4},
                                     {3, 6},
                                     {3, 7},
                                     {4, 5},
                                     {4, 6},
                                     {5, 8},
                                     {6, 8},
                                     {7, 8}};
    Experiment crowd = MakeExperiment(links, {0, 1, 2}, Engine::SLOT);
    Settings& settings = crowd.settings;
    settings.radio.costs = RadioCosts();
    settings.radio.retries = 5;
    settings.store.capacityJ = 30 * PKT;
    settings.harvest.powerW = 4 * PKT;
    settings.control.fixedRatePps = 6;
    settings.warmupS = 500;
    settings.durationS = 4000;
    const double halfFullPps = RunChecked(crowd).throughputPps;
    for (double share : {0.2, 0.4, 0.7, 0.9})
    {
        settings.store.initialJ = share * settings.store.capacityJ;
        EXPECT_NEAR(RunChecked(crowd).throughputPps / halfFullPps, 1, 0.03) << share;
    }
}

TEST(Invariants, AnOverloadedAdaptiveRunSaysThatEmptyRelaysPassForDead)
{
    Experiment star =
        MakeExperiment({{0, 1}, {0, 2}, {0, 3}, {1, 4}, {2, 4}, {3, 4}}, {0}, Engine::SLOT);
    star.settings.harvest.powerW = 0.125 * PKT;
    star.settings.control.fixedRatePps = 1;
    star.settings.durationS = 8 * HOUR_S;
    for (Strategy strategy : {Strategy::DISJOINT, Strategy::ADAPTIVE})
    {
        star.plan = MakePlan(star.network, strategy);
        const std::string note = RunChecked(star).notes.at(0);
        EXPECT_NE(note.find("Empty relays dropped"), std::string::npos);
        EXPECT_EQ(note.find("took one for dead") != std::string::npos, star.plan.adaptive);
    }
}

// Together they offer 12 pkt/s to one relay of 10.
TEST(Invariants, TwoLikeSourcesShareAnOverloadedRelayEvenInAShortRun)
{
    Experiment pair = MakeExperiment({{0, 2}, {1, 2}, {2, 3}}, {0, 1}, Engine::SLOT);
    pair.settings.radio.costs = RadioCosts();
    pair.settings.store.capacityJ = 10 * PKT;
    pair.settings.control.fixedRatePps = 6;
    for (double fromS : {60, 210, 360})
    {
        pair.settings.warmupS = fromS;
        pair.settings.durationS = fromS + 150;
        EXPECT_GT(*RunChecked(pair).fairness, 0.85) << fromS;
    }
}

struct OwnStore
{
    double capacityPkt = 0;
    double initialPkt = 0;
};

/// As a script would, which can give each relay a store of its own.
RunResult
RunWithStores(const Experiment& experiment, const std::map<NodeIndex, OwnStore>& stores)
{
    const auto prepare = [&stores](const Ptr<Installation>& hdr) {
        for (const auto& [relay, store] : stores)
        {
            const Ptr<TagEnergySource> source = hdr->GetEnergySource(relay);
            source->SetAttribute("CapacityJ", DoubleValue(store.capacityPkt * PKT));
            source->SetAttribute("InitialEnergyJ", DoubleValue(store.initialPkt * PKT));
        }
    };
    return RunAsScript(experiment, prepare).result;
}

TEST(Invariants, ADiamondUsesBothRelaysWhateverTheirStoresHold)
{
    for (const OwnStore& other : {OwnStore{1e6, 51e4}, {1e6, 1e6}, {1e6, 0}, {500, 250}, {50, 50}})
    {
        const RunResult result = RunWithStores(MakeDiamond(), {{1, {1e6, 50e4}}, {2, other}});
        EXPECT_NEAR(result.sources[0].pathThroughputPps[0], 10, 0.1) << other.initialPkt;
        EXPECT_NEAR(result.sources[0].pathThroughputPps[1], 10, 0.1) << other.initialPkt;
        EXPECT_TRUE(result.settled);
    }
}

TEST(Invariants, UnequalStoresChangeNothingOnEitherRadio)
{
    for (uint32_t seed = 1; seed <= 8; ++seed)
    {
        SCOPED_TRACE(seed);
        Draws draws(seed);
        Experiment experiment = draws.DrawLayers(Engine::PACKET);
        Settings& settings = experiment.settings;
        settings.radio.model = seed % 4 == 0 ? RadioModel::IEEE_802_15_4 : RadioModel::IDEAL;
        settings.radio.loss = draws.Pick({0.0, 0.05});
        settings.radio.costs.idleW = draws.Pick({0.0, 1.0}) * PKT;
        settings.faults = {{draws.PickRelayOnPath(experiment), Fault::Kind::SHADE, 10, 60}};
        settings.warmupS = 300; // Batteries first spend what they have kept during the shade.
        settings.durationS = 450;
        if (seed % 3 == 0) // A forecast would spread the cost of the shade over the whole run.
        {
            settings.control.law = Law::FORECAST;
            settings.faults.clear();
        }
        std::map<NodeIndex, OwnStore> stores;
        for (NodeIndex relay : ListRelays(experiment.network))
        {
            const double capacityPkt = draws.Pick({500.0, 3000.0, 1e6});
            stores[relay] = {capacityPkt, capacityPkt * draws.Pick({0.0, 0.3, 0.5, 1.0})};
        }
        const RunResult unequal = RunWithStores(experiment, stores);
        EXPECT_NEAR(unequal.throughputPps / RunChecked(experiment).throughputPps, 1, 0.05);
        EXPECT_GT(*unequal.shareOfAttainable, 0.8);
        EXPECT_LT(*unequal.shareOfLimit, unequal.settled ? 1.04 : FOREVER);
    }
}

// Each relay has 8 pkt/s after idling. Control takes 1.4% of that, and overhearing a twenty-first.
TEST(Batteries, WhatAShadeHasCostIsNotRefilled)
{
    Experiment diamond = MakeDiamond(Engine::SLOT);
    Settings& settings = diamond.settings;
    settings.radio.costs = RadioCosts();
    settings.radio.costs.idleW = 2 * PKT;
    settings.store.capacityJ = 100;
    settings.faults = {{1, Fault::Kind::SHADE, HOUR_S, 13 * HOUR_S}};
    settings.warmupS = 13 * HOUR_S + 300;
    settings.durationS = 14 * HOUR_S;
    const RunResult result = RunChecked(diamond);
    EXPECT_NEAR(result.throughputPps, 16 * 0.986 / 1.05, 0.05);
    const double shadedW = (2 + 0.05 * 8 * 0.986) * PKT; // It idles, and overhears the source.
    EXPECT_NEAR(result.relays[0].energy.finalJ, 50 - 12 * HOUR_S * shadedW, 0.05);
}

// The day gives 0.4 pkt/s for 12 hours, and idling takes 0.1 of it. A night costs the day after it
// a margin of 270 pkt, and the charge pays for the rest while it lasts.
TEST(Batteries, AChargedStoreDeliversWhatAnEmptyOneDoes)
{
    Experiment chain = MakeChain(2, Engine::SLOT);
    Settings& settings = chain.settings;
    settings.radio.costs.idleW = 0.1 * PKT;
    settings.harvest.trace = std::make_shared<Trace>(Trace{{0, DAY_S / 2}, {0.4 * PKT, 0}, DAY_S});
    settings.harvest.traceRepeats = true;
    settings.store.capacityJ = 10;
    settings.warmupS = 3 * DAY_S;
    settings.durationS = 9 * DAY_S;
    for (double initialJ : {0.0, 5.0, 10.0})
    {
        settings.store.initialJ = initialJ;
        const RunResult result = RunChecked(chain);
        EXPECT_NEAR(result.throughputPps, 0.15 - 270 / DAY_S, 0.001) << initialJ;
        EXPECT_EQ(result.relays[0].timeOffS > 0, initialJ == 0);
        EXPECT_TRUE(result.settled);
    }
    settings.store.restartJ = 3000 * PKT;
    EXPECT_FALSE(RunChecked(chain).settled) << "once it is empty, it is off for hours of each day";
}

// Relay 1 gets 1 pkt/s by day and none by night, and relay 2 a steady 0.55. Each idles at 0.4. So
// they have 0.3 and 0.15 if they are empty at night, but 0.1 and 0.15 if they stay charged.
TEST(Batteries, PathsArePlannedForWhatTheRelaysWillHave)
{
    Experiment diamond = MakeDiamond(Engine::SLOT);
    Settings& settings = diamond.settings;
    settings.radio.costs.idleW = 0.4 * PKT;
    settings.harvest.trace = std::make_shared<Trace>(Trace{{0, DAY_S / 2}, {PKT, 0}, DAY_S});
    SetHarvestPps(diamond, 2, 0.55);
    settings.warmupS = 0;
    settings.durationS = DAY_S;
    EXPECT_NEAR(PlanningBudget(diamond.network, settings).spendableW[1], 0.3 * PKT, 1e-12);
    settings.store.capacityJ = 10;
    EXPECT_NEAR(PlanningBudget(diamond.network, settings).spendableW[1], 0.3 * PKT, 1e-12);
    settings.control.law = Law::FORECAST;
    EXPECT_NEAR(PlanningBudget(diamond.network, settings).spendableW[1], 0.1 * PKT, 1e-12);
    EXPECT_NEAR(PlanningBudget(diamond.network, settings).spendableW[2], 0.15 * PKT, 1e-12);
}

// One relay has its light in the morning and the next in the afternoon.
TEST(Batteries, ASurplusIsKeptUntilItIsNeeded)
{
    Experiment chain = MakeChain(3, Engine::SLOT);
    for (NodeIndex relay : {1, 2})
    {
        const double morningW = (relay == 1 ? 0.3 : 0.1) * PKT;
        HarvestSettings& harvest = chain.settings.nodeHarvest[relay];
        harvest.trace =
            std::make_shared<Trace>(Trace{{0, DAY_S / 2}, {morningW, 0.4 * PKT - morningW}, DAY_S});
        harvest.traceRepeats = true;
    }
    chain.settings.store.capacityJ = 10;
    chain.settings.warmupS = DAY_S;
    chain.settings.durationS = 3 * DAY_S;
    EXPECT_NEAR(RunChecked(chain).throughputPps, 0.2, 0.002);
}

// The two sources share nothing but the scale.
TEST(OneScale, ServesPartsWhoseLightDiffersByFourDecades)
{
    Experiment parts = MakeExperiment({{0, 2}, {2, 4}, {1, 3}, {3, 4}}, {0, 1}, Engine::SLOT);
    parts.settings.radio.costs = RadioCosts();
    SetHarvestPps(parts, 2, 0.002);
    SetHarvestPps(parts, 3, 20);
    parts.settings.warmupS = 5e5;
    parts.settings.durationS = 7.5e5;
    const RunResult result = RunChecked(parts);
    EXPECT_NEAR(result.sources[0].throughputPps, 0.002 * (1 - 0.024), 0.00004);
    EXPECT_NEAR(result.sources[1].throughputPps, 20 - 0.24, 0.04);
}

// Relay 4 carries source 1 until it goes dark, and overhears source 0, which does not need it.
TEST(OneScale, ADarkRelayDoesNotHoldBackTheSourcesThatItOverhears)
{
    Experiment parts =
        MakeExperiment({{0, 3}, {3, 5}, {1, 4}, {4, 5}, {3, 4}, {2, 3}}, {0, 1}, Engine::SLOT);
    parts.settings.radio.costs = RadioCosts();
    parts.plan = MakePlan(parts.network, Strategy::SHORTEST);
    parts.settings.faults = {{4, Fault::Kind::SHADE, HOUR_S}};
    parts.settings.warmupS = HOUR_S + 600;
    parts.settings.durationS = 2 * HOUR_S;
    const RunResult result = RunChecked(parts);
    EXPECT_NEAR(result.sources[0].throughputPps, 10 - 0.24, 0.1);
    EXPECT_TRUE(result.settled);
}

// Each relay gives 1.4% of its harvest to control, and a twenty-first of the rest to overhearing.
TEST(Tuning, NoWindowOrThresholdWastesTheHarvest)
{
    for (const auto& [window, threshold] :
         {std::pair(0.5, 0.02), {1.0, 0.02}, {0.1, 0.3}, {0.1, 0.5}, {0.1, 0.85}})
    {
        Experiment diamond = MakeDiamond(Engine::SLOT);
        Settings& settings = diamond.settings;
        settings.radio.costs = RadioCosts();
        settings.control.windowJ = window * settings.store.capacityJ;
        settings.control.thresholdJ = threshold * settings.store.capacityJ;
        settings.warmupS = 2000;
        settings.durationS = 8000;
        EXPECT_NEAR(RunChecked(diamond).throughputPps, 20 * 0.986 / 1.05, 0.3) << window;
    }
}

// The target is the margin of 250 pkt, and to hold those costs 25 pkt an hour.
TEST(Tuning, TheRunSaysWhatSelfDischargeCostsASmallStore)
{
    Experiment chain = MakeChain(2, Engine::SLOT);
    chain.settings.store.selfDischargePerS = 0.1 / HOUR_S;
    chain.settings.harvest.powerW = 0.01 * PKT;
    chain.settings.warmupS = 4 * DAY_S;
    chain.settings.durationS = 8 * DAY_S;
    const RunResult result = RunChecked(chain);
    EXPECT_NEAR(result.throughputPps, 0.01 - 25 / HOUR_S, 0.0001);
    EXPECT_NE(result.notes.at(0).find("Self-discharge took 69%"), std::string::npos)
        << result.notes[0];
}

} // namespace

} // namespace ns3::hdr
