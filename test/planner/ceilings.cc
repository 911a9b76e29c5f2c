// SPDX-License-Identifier: GPL-2.0-only
#include "networks.h"

#include "ns3/hdr-ceilings.h"

#include <cmath>
#include <gtest/gtest.h>

namespace ns3::hdr::test
{

namespace
{

constexpr FrameCosts COSTS = {60, 40, 5, 6, 4};

/// Every relay can spend 1000, which is 10 packets that it neither loses nor overhears.
EnergyBudget
EvenBudget(const Network& network, double loss = 0, uint32_t retries = 0)
{
    return {{COSTS, loss, retries}, std::vector<double>(network.names.size(), 1000)};
}

void
ExpectRates(const Ceiling& ceiling, const std::vector<double>& rates)
{
    EXPECT_LT(ceiling.gap, 1e-9);
    ASSERT_EQ(ceiling.ratesPps.size(), rates.size());
    for (size_t i = 0; i < rates.size(); ++i)
    {
        EXPECT_NEAR(ceiling.ratesPps[i], rates[i], 1e-5 * rates[i]) << "source " << i;
    }
}

TEST(LinkModel, CostsAHopAsTheClosedFormsDo)
{
    const double p = 0.7;
    const double back = 0.6;
    for (uint32_t retries : {0, 1, 3, 7})
    {
        const double tries = (1 - std::pow(1 - p * back, retries + 1)) / (p * back);
        const double acks = retries > 0 ? 1 : 0;
        const HopCost hop = CostHop({0, p, back}, COSTS, retries);
        EXPECT_NEAR(hop.tries, tries, 1e-12);
        EXPECT_NEAR(hop.arrival, 1 - std::pow(1 - p, retries + 1), 1e-12);
        EXPECT_NEAR(hop.senderJ, tries * (60 + acks * p * back * 4), 1e-12);
        EXPECT_NEAR(hop.receiverJ, tries * p * (40 + acks * 6), 1e-12);
        EXPECT_NEAR(hop.overhearerJ, tries * 5, 1e-12);
    }
    EXPECT_DOUBLE_EQ(CostHop({0, 0, 0}, COSTS, 3).tries, 4);
}

TEST(LinkModel, ChargesLaterHopsOnlyForWhatGetsThere)
{
    Network network = Parse("s: a; b: a t; c: a");
    network.ratios = {{0.5, 1}, {1, 0.8}, {0.25, 1}, {1, 1}};
    const auto node = [&](const char* name) { return Node(network, name); };
    const RouteCost cost =
        LinkModel(network, {COSTS}).CostRoute({node("s"), node("a"), node("b"), node("t")});
    EXPECT_DOUBLE_EQ(cost.arrival, 0.5 * 0.8 * 0.25);
    const std::vector<std::pair<NodeIndex, double>> expected = {{node("a"), 20 + 30 + 2},
                                                                {node("b"), 16 + 24},
                                                                {node("c"), 2.5}};
    EXPECT_EQ(cost.relaysJ, expected);
}

TEST(Attainable, PaysForOverhearingLossesAndRetries)
{
    const Network diamond = Parse("s t: a b");
    // Each relay carries one half, and overhears the source send the other.
    ExpectRates(FindAttainable(diamond, MakePlan(diamond), EvenBudget(diamond)), {2000.0 / 105});

    const Network chain = Parse("a: s b; b: t");
    const Plan plan = MakePlan(chain);
    ExpectRates(FindAttainable(chain, plan, EvenBudget(chain, 0.1)),
                {1000 / (0.9 * (100 + 0.9 * 5)) * std::pow(0.9, 3)});
    const double tries = 1 + 0.75;
    const double arrival = 0.75;
    const double firstRelay = tries * (0.5 * 46 + arrival * (60 + 0.25 * 4 + arrival * 5));
    ExpectRates(FindAttainable(chain, plan, EvenBudget(chain, 0.5, 1)),
                {1000 / firstRelay * std::pow(arrival, 3)});
}

TEST(Attainable, KeepsOnlyTheRelaysOfUsablePathsAlive)
{
    Network network = Parse("s t: a b; s: c");
    const Plan plan = MakePlan(network);
    EnergyBudget budget = EvenBudget(network);
    budget.spendableW[Node(network, "c")] = 1;
    budget.spendableW[Node(network, "b")] = 10; // Overhearing 2 packets uses it up.
    ExpectRates(FindAttainable(network, plan, budget), {2});
    budget.spendableW[Node(network, "b")] = -1;
    ExpectRates(FindAttainable(network, plan, budget), {10});
    budget.spendableW[Node(network, "a")] = 0;
    ExpectRates(FindAttainable(network, plan, budget), {0});
}

TEST(Attainable, PaysForOverhearingADirectSourceFirst)
{
    const Network network = Parse("s1 t s2: a; s2: t");
    EnergyBudget budget = EvenBudget(network);
    budget.directRatePps = 50;
    ExpectRates(FindAttainable(network, MakePlan(network), budget), {7.5, 0});
    budget.directRatePps = 200;
    ExpectRates(FindAttainable(network, MakePlan(network), budget), {0, 0});
}

} // namespace

} // namespace ns3::hdr::test
