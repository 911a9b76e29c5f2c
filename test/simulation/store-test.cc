// SPDX-License-Identifier: GPL-2.0-only
#include "experiments.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-store.h"

#include <cmath>
#include <random>

namespace ns3::hdr
{

namespace
{

Store
MakeStore(const StoreSettings& settings, double harvestW, double drawW = 0)
{
    return {settings, PKT, [=](double) { return Supply{harvestW, 0, drawW, FOREVER}; }};
}

RelayResult
ReadAt(Store& store, double timeS)
{
    store.AdvanceTo(timeS);
    ExpectBalanced(store.GetResult().energy);
    return store.GetResult();
}

TEST(Store, SpillsWhatDoesNotFit)
{
    Store store = MakeStore({}, 1e-3);
    const EnergyLedger energy = ReadAt(store, 100).energy;
    EXPECT_EQ(energy.finalJ, 0.05);
    EXPECT_NEAR(energy.spilledJ, 0.1 - 0.025, 1e-15);
}

TEST(Store, KeepsATenthOfANanowattOverAMillionUpdates)
{
    StoreSettings settings;
    settings.initialJ = 1e-6;
    settings.chargeEfficiency = 0.8;
    settings.leakageW = 0.22e-9;
    Store store = MakeStore(settings, 0.4e-9);
    for (int step = 1; step < 1000000; ++step)
    {
        store.AdvanceTo(step * 1e-3);
    }
    const EnergyLedger energy = ReadAt(store, 1000).energy;
    EXPECT_NEAR(energy.finalJ, 1e-6 + 1000 * 0.1e-9, 1e-15);
    EXPECT_NEAR(energy.lostJ, 1000 * 0.3e-9, 1e-18);
}

TEST(Store, LeaksUntilEmptyAndNoFurther)
{
    StoreSettings settings;
    settings.leakageW = 3e-4;
    settings.offJ = 0.005;
    Store store = MakeStore(settings, 1e-4);
    EXPECT_NEAR(store.GetNextSwitchS(), 100, 1e-9);
    const RelayResult result = ReadAt(store, 1000);
    EXPECT_EQ(result.energy.finalJ, 0);
    EXPECT_NEAR(*result.firstDepletionS, 100, 1e-9);
    EXPECT_NEAR(result.timeOffS, 900, 1e-9);
    EXPECT_NEAR(result.energy.lostJ, 0.025 + 0.1, 1e-12);
}

TEST(Store, SelfDischargesExponentiallyTowardsHarvestOverRate)
{
    for (double harvestW : {0.0, 1e-9, 1e-4})
    {
        StoreSettings settings;
        settings.selfDischargePerS = 0.01;
        Store store = MakeStore(settings, harvestW);
        const double restJ = harvestW / 0.01;
        EXPECT_NEAR(ReadAt(store, 150).energy.finalJ,
                    restJ + (0.025 - restJ) * std::exp(-1.5),
                    1e-15);
    }
}

TEST(Store, CyclesBetweenOffAndRestartUnderTooGreatALoad)
{
    StoreSettings settings;
    settings.offJ = 0.01;
    settings.restartJ = 0.02;
    settings.initialJ = 0.02;
    Store store = MakeStore(settings, 1e-3, 5e-3); // On for 2.5 s, then off for 10 s.
    const RelayResult result = ReadAt(store, 1250);
    EXPECT_NEAR(result.timeOffS, 1000, 1e-6);
    EXPECT_NEAR(result.energy.otherJ, 250 * 5e-3, 1e-9);
}

TEST(Store, TurnsOffWhenItCannotPayAndOnAtTheRestartLevel)
{
    StoreSettings settings;
    settings.initialJ = 1.5 * PKT;
    Store store = MakeStore(settings, PKT);
    EXPECT_TRUE(store.Spend(PKT, &EnergyLedger::dataJ));
    EXPECT_FALSE(store.Spend(PKT, &EnergyLedger::dataJ));
    store.AdvanceTo(9.4);
    EXPECT_FALSE(store.Spend(0, &EnergyLedger::dataJ));
    store.AdvanceTo(9.6);
    EXPECT_TRUE(store.IsOn());
    EXPECT_NEAR(store.GetResult().timeOffS, 9.5, 1e-9);
}

TEST(Store, IsSizedAsACapacitorOrABattery)
{
    EXPECT_DOUBLE_EQ(CapacitorJ(0.1, 3), 0.45);
    EXPECT_DOUBLE_EQ(BatteryJ(1000, 3.7), 13320);
}

TEST(Store, RefusesLevelsThatContradictOneAnother)
{
    for (auto level : {&StoreSettings::initialJ, &StoreSettings::restartJ})
    {
        StoreSettings settings;
        settings.*level = 0.06;
        EXPECT_THROW(MakeStore(settings, 0), InputError);
    }
    StoreSettings settings;
    settings.offJ = settings.capacityJ - PKT / 2;
    EXPECT_THROW(MakeStore(settings, 0), InputError);
}

/// Euler's method on the store's equation, in steps of 0.1 ms.
double
IntegrateSlowly(const StoreSettings& store, const std::vector<Supply>& seconds)
{
    double levelJ = *store.initialJ;
    bool on = levelJ > store.offJ;
    for (const Supply& supply : seconds)
    {
        for (int step = 0; step < 10000; ++step)
        {
            levelJ += 1e-4 * (store.chargeEfficiency * supply.harvestW - store.leakageW -
                              store.selfDischargePerS * levelJ - (on ? supply.otherW : 0));
            levelJ = std::clamp(levelJ, 0.0, store.capacityJ);
            on = on ? levelJ > store.offJ : levelJ >= *store.restartJ;
        }
    }
    return levelJ;
}

TEST(Store, AgreesWithSmallStepsAndIsNotChangedByPeeking)
{
    std::mt19937 random(7);
    const auto upTo = [&random](double most) {
        return random() % 4 == 0 ? 0 : most * static_cast<double>(random() % 1000) / 1000;
    };
    for (int round = 0; round < 60; ++round)
    {
        const StoreSettings
            settings{1, upTo(1), upTo(0.2), 0.3 + upTo(0.5), 1 - upTo(0.5), upTo(0.2), upTo(0.5)};
        std::vector<Supply> seconds;
        for (int second = 1; second <= 12; ++second)
        {
            seconds.push_back({upTo(1), 0, upTo(0.6), static_cast<double>(second)});
        }
        const auto supply = [&seconds](double timeS) {
            return timeS < 12 ? seconds[static_cast<size_t>(timeS)] : Supply();
        };
        Store store(settings, PKT, supply);
        Store watched(settings, PKT, supply);
        for (int tenth = 1; tenth < 120; tenth += 7)
        {
            watched.PeekLevelJ(tenth / 10.0);
        }
        EXPECT_NEAR(ReadAt(store, 12).energy.finalJ, IntegrateSlowly(settings, seconds), 2e-3)
            << round;
        EXPECT_EQ(ReadAt(watched, 12).energy.finalJ, store.GetLevelJ()) << round;
    }
}

} // namespace

} // namespace ns3::hdr
