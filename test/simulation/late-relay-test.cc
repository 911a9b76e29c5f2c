// SPDX-License-Identifier: GPL-2.0-only
// What nights cost a relay that charges up before it first works.

#include "experiments.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

/// The four chains on batteries, with 0.2 pkt/s from 6:00 to 18:00. A relay idles at 0.05 pkt/s, or
/// 2,160 pkt in a night. So it can spend 0.075 pkt/s if its days do not pay for the nights.
Experiment
MakeIdlingChains(double initialPkt)
{
    Experiment chains = MakeFourChains(Engine::SLOT);
    Settings& settings = chains.settings;
    SetDaylight(settings);
    settings.radio.costs = {60e-6, 40e-6, 0, 0, 0};
    settings.radio.costs.idleW = 0.05 * PKT;
    settings.store.capacityJ = 1e5 * PKT;
    settings.store.initialJ = initialPkt * PKT;
    Measure(chains, 30 * DAY_S, 34 * DAY_S);
    return chains;
}

/// What a relay holds at dusk is idled away too. If it is off at night, that is at most a margin.
void
ExpectTwoPathsGive(const RunResult& result, double pps)
{
    constexpr double MARGIN_PKT = 9 * 30;
    EXPECT_LT(result.throughputPps, 1.005 * pps);
    EXPECT_GT(result.throughputPps, pps - 2 * MARGIN_PKT / DAY_S);
    EXPECT_TRUE(result.settled);
}

TEST(LateRelays, DeliverTheSameFromAnyCharge)
{
    for (double initialPkt : {0, 3000, 4200, 20000})
    {
        Experiment chains = MakeIdlingChains(initialPkt);
        chains.settings.faults = {{1, Fault::Kind::FAIL, 5 * DAY_S}};
        SCOPED_TRACE(initialPkt);
        ExpectTwoPathsGive(RunChecked(chains), 2 * 0.075);
    }
}

TEST(LateRelays, SoonSpendWhatTheyGathered)
{
    Experiment chains = MakeIdlingChains(0);
    chains.settings.faults = {{1, Fault::Kind::FAIL, 5 * DAY_S}, {3, Fault::Kind::FAIL, 5 * DAY_S}};
    Measure(chains, 7 * DAY_S, 11 * DAY_S);
    ExpectTwoPathsGive(RunChecked(chains), 2 * 0.075);
}

// An off store goes on leaking down from its off level, and has to earn that back.
TEST(LateRelays, StillPayForWhatAnOffStoreWouldLeak)
{
    Experiment chains = MakeIdlingChains(3000);
    Settings& settings = chains.settings;
    chains.plan.adaptive = false;
    settings.store.offJ = 3000 * PKT;
    settings.store.leakageW = std::exchange(settings.radio.costs.idleW, 0);
    settings.faults = {{1, Fault::Kind::FAIL, 0, 10 * DAY_S},
                       {3, Fault::Kind::FAIL, 0, 10 * DAY_S}};
    Measure(chains, 13 * DAY_S, 17 * DAY_S);
    ExpectTwoPathsGive(RunChecked(chains), 2 * 0.05);
}

// A relay is off for the first 3,000 of the day's 8,640 pkt, and then idles away a quarter of the
// rest. That leaves 7,230 pkt, where the limit allows 6,480.
TEST(Limit, IsSaidToBeBeatenByRelaysThatChargeWhileTheyAreOff)
{
    Experiment chains = MakeIdlingChains(0);
    chains.plan.adaptive = false;
    chains.settings.store.restartJ = 3000 * PKT;
    for (NodeIndex relay : {5, 6, 7, 8})
    {
        chains.settings.faults.push_back({relay, Fault::Kind::FAIL, 0});
    }
    const RunResult result = RunChecked(chains);
    ExpectTwoPathsGive(result, 2 * 7230 / DAY_S);
    EXPECT_NE(result.notes.back().find("beats the limit too"), std::string::npos);
}

TEST(LateRelays, IncludeThoseOfAPathThatWasBrokenAtFirst)
{
    Experiment chains = MakeIdlingChains(0);
    chains.plan.adaptive = false;
    chains.settings.faults = {{1, Fault::Kind::FAIL, 0, 4 * DAY_S}};
    ExpectTwoPathsGive(RunChecked(chains), 2 * 0.075);
    chains.settings.faults.push_back({3, Fault::Kind::FAIL, 0, 2 * DAY_S});
    ExpectTwoPathsGive(RunChecked(chains), 2 * 0.075);
}

// Relays 5 and 6 can spend 0.095 pkt/s, but only 0.07 if their harvest pays for the nights.
TEST(LateRelays, ArePlannedForByWhatTheyWillSpend)
{
    Experiment chains = MakeIdlingChains(0);
    for (NodeIndex relay : {5, 6})
    {
        chains.settings.nodeHarvest[relay] = chains.settings.harvest;
        chains.settings.nodeHarvest[relay].traceScale = 1.2;
    }
    chains.settings.faults = {{5, Fault::Kind::FAIL, 0, 4 * DAY_S}};
    for (double fromS : {7 * DAY_S, 30 * DAY_S})
    {
        Measure(chains, fromS, fromS + 4 * DAY_S);
        ExpectTwoPathsGive(RunChecked(chains), 0.075 + 0.095);
    }
}

} // namespace

} // namespace ns3::hdr
