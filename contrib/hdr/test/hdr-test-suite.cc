// SPDX-License-Identifier: GPL-2.0-only
// The suite that ns-3's test.py runs: closed forms that must hold on every version of ns-3.

#include "ns3/hdr-simulate.h"
#include "ns3/hdr-store.h"
#include "ns3/test.h"

#include <cmath>

namespace ns3::hdr
{
namespace
{

/// Source 0 reaches sink 3 through relay 1, which harvests 4 pkt/s, or relay 2, which harvests 6.
/// Only data costs energy.
Experiment
MakeDiamond()
{
    Experiment diamond;
    diamond.network = {{"s", "a", "b", "t"}, {{0, 1}, {0, 2}, {1, 3}, {2, 3}}, {}, 3, {0}};
    diamond.plan = MakePlan(diamond.network);
    Settings& settings = diamond.settings;
    settings.warmupS = 600;
    settings.durationS = 1600;
    RadioCosts& costs = settings.radio.costs;
    costs.overhearJ = costs.controlTransmitJ = costs.controlReceiveJ = 0;
    settings.nodeHarvest[1].powerW = 4 * costs.RelayJ();
    settings.nodeHarvest[2].powerW = 6 * costs.RelayJ();
    return diamond;
}

/// What a ledger leaves unexplained.
double
ImbalanceJ(const EnergyLedger& books)
{
    return books.initialJ + books.harvestedJ - books.ConsumedJ() - books.spilledJ - books.lostJ -
           books.finalJ;
}

/// Each path carries what its relay harvests.
class DiamondTestCase : public TestCase
{
  public:
    DiamondTestCase(const std::string& name, Engine engine)
        : TestCase("The diamond carries both harvests on the " + name + " engine"),
          m_engine(engine)
    {
    }

  private:
    void DoRun() override
    {
        Experiment diamond = MakeDiamond();
        diamond.settings.engine = m_engine;
        const RunResult result = Simulate(diamond);

        NS_TEST_EXPECT_MSG_EQ_TOL(result.throughputPps, 10, 0.1, "The total is 4 + 6 pkt/s");
        NS_TEST_EXPECT_MSG_EQ_TOL(result.optimumPps, 10, 1e-3, "So is the optimum");
        for (size_t path : {0, 1})
        {
            const NodeIndex relay = diamond.plan.sources[0].paths[path].nodes[1];
            const double harvestPps = relay == 1 ? 4 : 6;
            NS_TEST_EXPECT_MSG_EQ_TOL(result.sources[0].pathThroughputPps[path],
                                      harvestPps,
                                      0.1,
                                      "Relay " << relay << " carries its own harvest");
        }
        // A cycle moves the difference of the levels by 2H each way, at 12 and at 8 pkt/s: with
        // H = 10 pkt, at most 2 switches in 20/12 + 20/8 seconds.
        NS_TEST_EXPECT_MSG_GT(result.switches, 0U, "The source alternates");
        NS_TEST_EXPECT_MSG_LT(result.switches, 490U, "The threshold limits the switching");
        for (const RelayResult& relay : result.relays)
        {
            NS_TEST_EXPECT_MSG_EQ_TOL(ImbalanceJ(relay.energy), 0, 1e-9, "The books balance");
        }
    }

    Engine m_engine;
};

class OnePathTestCase : public TestCase
{
  public:
    OnePathTestCase()
        : TestCase("One path twice carries one harvest, and never switches")
    {
    }

  private:
    void DoRun() override
    {
        Experiment diamond = MakeDiamond();
        const Route viaA = {0, 1, 3};
        diamond.plan = MakeFixedPlan(diamond.network, {{viaA, viaA}});
        const RunResult result = Simulate(diamond);
        NS_TEST_EXPECT_MSG_EQ_TOL(result.throughputPps, 4, 0.04, "Relay 1 harvests 4 pkt/s");
        NS_TEST_EXPECT_MSG_EQ(result.switches, 0U, "There is nothing to switch to");
    }
};

/// ns-3's 802.15.4 is the part that differs most between its versions.
class WpanTestCase : public TestCase
{
  public:
    WpanTestCase()
        : TestCase("The diamond on 802.15.4 is limited by its harvests, and repeats itself")
    {
    }

  private:
    void DoRun() override
    {
        Experiment diamond = MakeDiamond();
        diamond.settings.radio.model = RadioModel::IEEE_802_15_4;
        diamond.settings.warmupS = 300;
        diamond.settings.durationS = 500;
        const RunResult result = Simulate(diamond);

        // Collisions and retries take a little of the 10 pkt/s.
        NS_TEST_EXPECT_MSG_EQ_TOL(result.throughputPps, 9.7, 0.5, "Nearly 4 + 6 pkt/s arrive");
        for (const RelayResult& relay : result.relays)
        {
            NS_TEST_EXPECT_MSG_EQ_TOL(ImbalanceJ(relay.energy), 0, 1e-9, "The books balance");
        }

        diamond.settings.warmupS = 0;
        diamond.settings.durationS = 20;
        const double firstDelayS = Simulate(diamond).meanDelayS.value();
        const double secondDelayS = Simulate(diamond).meanDelayS.value();
        NS_TEST_EXPECT_MSG_EQ(secondDelayS, firstDelayS, "The same seed draws the same back-offs");
    }
};

class StoreTestCase : public TestCase
{
  public:
    StoreTestCase()
        : TestCase("A store spills, turns off, restarts and leaks as the closed forms say")
    {
    }

  private:
    void DoRun() override
    {
        const auto oneWatt = [](double /* timeS */) { return Supply{1}; };
        StoreSettings settings;
        settings.capacityJ = 4;
        settings.initialJ = 1;
        settings.restartJ = 2;

        Store store(settings, 0.1, oneWatt);
        store.AdvanceTo(10);
        NS_TEST_EXPECT_MSG_EQ_TOL(store.GetLevelJ(), 4, 1e-12, "The level stops at the capacity");
        NS_TEST_EXPECT_MSG_EQ_TOL(store.GetResult().energy.spilledJ, 7, 1e-12, "1 + 10 - 4 J");
        const bool paidMost = store.Spend(3.5, &EnergyLedger::dataJ);
        const bool paidMore = store.Spend(1, &EnergyLedger::dataJ);
        NS_TEST_EXPECT_MSG_EQ(paidMost, true, "4 J pay for 3.5 J");
        NS_TEST_EXPECT_MSG_EQ(paidMore, false, "0.5 J do not pay for 1 J");
        NS_TEST_EXPECT_MSG_EQ(store.IsOn(), false, "A store that cannot pay turns off");
        NS_TEST_EXPECT_MSG_EQ_TOL(store.GetNextSwitchS(), 11.5, 1e-9, "1.5 J take 1.5 s");
        store.AdvanceTo(12);
        NS_TEST_EXPECT_MSG_EQ(store.IsOn(), true, "It restarts at 2 J");

        // dE/dt = 1 - E/2 from E = 1 gives E = 2 - exp(-t/2).
        settings.selfDischargePerS = 0.5;
        Store leaky(settings, 0.1, oneWatt);
        leaky.AdvanceTo(2);
        NS_TEST_EXPECT_MSG_EQ_TOL(leaky.GetLevelJ(), 2 - std::exp(-1), 1e-12, "Self-discharge");
        NS_TEST_EXPECT_MSG_EQ_TOL(ImbalanceJ(leaky.GetResult().energy), 0, 1e-12, "It is booked");
    }
};

class PlanTestCase : public TestCase
{
  public:
    PlanTestCase()
        : TestCase("Two sources share three relays evenly, on disjoint paths")
    {
    }

  private:
    void DoRun() override
    {
        const Network network = {{"s0", "s1", "a", "b", "c", "t"},
                                 {{0, 2}, {0, 3}, {1, 3}, {1, 4}, {2, 5}, {3, 5}, {4, 5}},
                                 {},
                                 5,
                                 {0, 1}};
        const Plan plan = MakePlan(network);
        NS_TEST_EXPECT_MSG_EQ_TOL(plan.totalFlow, 3, 1e-9, "Three relays make the minimum cut");
        NS_TEST_EXPECT_MSG_EQ(plan.optimal, true, "Fairness 1 meets its bound");
        NS_TEST_ASSERT_MSG_EQ(plan.sources.size(), 2U, "Each source is planned");
        for (const SourcePlan& source : plan.sources)
        {
            for (const Path& path : source.paths)
            {
                const double flow = path.nodes[1] == 3 ? 0.5 : 1;
                NS_TEST_EXPECT_MSG_EQ_TOL(path.flow, flow, 1e-9, "Only relay b is shared");
            }
            NS_TEST_EXPECT_MSG_EQ(CommonRelays(source).size(), 0U, "The paths are disjoint");
        }
    }
};

class HdrTestSuite : public TestSuite
{
  public:
    HdrTestSuite()
        : TestSuite("hdr")
    {
        AddTestCase(new PlanTestCase);
        AddTestCase(new StoreTestCase);
        AddTestCase(new DiamondTestCase("packet", Engine::PACKET));
        AddTestCase(new DiamondTestCase("slot", Engine::SLOT));
        AddTestCase(new OnePathTestCase);
        AddTestCase(new WpanTestCase);
    }
};

HdrTestSuite g_hdrTestSuite;

} // namespace
} // namespace ns3::hdr
