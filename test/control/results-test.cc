// SPDX-License-Identifier: GPL-2.0-only
#include "contrib/hdr/protocols/hdr/figures/path-tally.h"
#include "plans.h"

#include "ns3/hdr-ceilings.h"

#include <algorithm>
#include <cmath>
#include <gtest/gtest.h>
#include <numeric>
#include <random>
#include <set>

namespace ns3::hdr
{

namespace
{

void
ExpectRates(const Plan& plan,
            const std::vector<double>& capacities,
            const std::vector<double>& rates)
{
    const Ceiling optimum = FindOptimum(plan, capacities);
    EXPECT_LT(optimum.gap, 1e-9);
    ASSERT_EQ(optimum.ratesPps.size(), rates.size());
    for (size_t i = 0; i < rates.size(); ++i)
    {
        EXPECT_NEAR(optimum.ratesPps[i], rates[i], 1e-5 * rates[i]) << "source " << i;
    }
}

TEST(Optimum, AddsDisjointPathsButNotIdenticalOnes)
{
    ExpectRates(PlanOf({{Route{0, 1, 9}, Route{0, 2, 9}}}), {0, 4, 6}, {10});
    ExpectRates(PlanOf({{Route{0, 1, 9}, Route{0, 1, 9}}}), {0, 4, 6}, {4});
    ExpectRates(PlanOf({{Route{0, 1, 3, 9}, Route{0, 2, 3, 9}}}), {0, 4, 6, 7}, {7});
}

TEST(Optimum, GivesALongSourceOneShareInNPlusOne)
{
    const Route across = {10, 0, 1, 2, 9};
    std::vector<std::array<Route, 2>> routes = {{across, across}};
    for (NodeIndex relay : {0, 1, 2})
    {
        routes.push_back({Route{11 + relay, relay, 9}, Route{11 + relay, relay, 9}});
    }
    for (double scale : {1e-9, 1.0, 1e9})
    {
        ExpectRates(PlanOf(routes),
                    {4 * scale, 4 * scale, 4 * scale},
                    {scale, 3 * scale, 3 * scale, 3 * scale});
    }
}

TEST(Optimum, LeavesOutDarkPathsAndDirectSources)
{
    const Plan plan = PlanOf({{Route{5, 0, 9}, Route{5, 1, 9}},
                              {Route{6, 0, 9}, Route{6, 0, 9}},
                              {Route{7, 9}, Route{7, 9}}});
    ExpectRates(plan, {0, 6}, {6, 0, 0});
    ExpectRates(plan, {0, 0}, {0, 0, 0});
}

// With one relay on each path, the optimum is the max-min fair point of a polymatroid: repeatedly
// take the set of sources whose relays give the least for each.
std::vector<double>
ShareByEnumeration(const Plan& plan, std::vector<double> capacities)
{
    const size_t count = plan.sources.size();
    std::vector<double> rates(count);
    for (unsigned left = (1U << count) - 1; left != 0;)
    {
        double least = INFINITY;
        unsigned poorest = 0;
        for (unsigned set = left; set != 0; set = (set - 1) & left)
        {
            std::vector<double> reach(capacities.size());
            for (size_t source = 0; source < count; ++source)
            {
                for (const Path& path : plan.sources[source].paths)
                {
                    reach[path.nodes[1]] =
                        (set >> source & 1) != 0 ? capacities[path.nodes[1]] : reach[path.nodes[1]];
                }
            }
            const double share =
                std::accumulate(reach.begin(), reach.end(), 0.0) / __builtin_popcount(set);
            poorest = share < least ? set : poorest;
            least = std::min(least, share);
        }
        for (size_t source = 0; source < count; ++source)
        {
            if ((poorest >> source & 1) != 0)
            {
                rates[source] = least;
                capacities[plan.sources[source].paths[0].nodes[1]] = 0;
                capacities[plan.sources[source].paths[1].nodes[1]] = 0;
            }
        }
        left &= ~poorest;
    }
    return rates;
}

TEST(Optimum, AgreesWithEnumerationOverSixDecadesOfHarvest)
{
    std::mt19937 random(1);
    for (int round = 0; round < 200; ++round)
    {
        std::vector<double> capacities(6);
        for (double& capacity : capacities)
        {
            capacity =
                std::pow(10, static_cast<double>(random() % 6000) / (round % 2 == 0 ? 1000 : 6000));
        }
        std::vector<std::array<Route, 2>> routes;
        const auto relay = [&random] { return static_cast<NodeIndex>(random() % 6); };
        for (NodeIndex source = 10; source < 16; ++source)
        {
            routes.push_back({Route{source, relay(), 9}, Route{source, relay(), 9}});
        }
        SCOPED_TRACE(round);
        ExpectRates(PlanOf(routes), capacities, ShareByEnumeration(PlanOf(routes), capacities));
    }
}

TEST(DelayHistogram, GivesTheMeanAndAQuantileWithinATenthOfAPercent)
{
    DelayHistogram delays;
    EXPECT_FALSE(delays.GetMeanS() || delays.GetQuantileS(0.95));
    for (int i = 1; i <= 100000; ++i)
    {
        delays.Add(i * 1e-4);
    }
    EXPECT_NEAR(*delays.GetMeanS(), 5.00005, 1e-9);
    EXPECT_GE(*delays.GetQuantileS(0.95), 9.5);
    EXPECT_LE(*delays.GetQuantileS(0.95), 9.5 * 1.001);
}

/// Of a run in which each path delivered so many packets between the two books.
RunResult
SummariseCounts(const Setup& setup,
                const Plan& plan,
                double packetJ,
                const std::vector<std::array<uint64_t, 2>>& delivered,
                const std::vector<RelayBooks>& before,
                const std::vector<RelayBooks>& after,
                double spanS)
{
    Tally tally(delivered.size());
    PathTally paths(delivered.size());
    for (bool measured : {false, true})
    {
        for (uint32_t route = 0; route < 2 * delivered.size(); ++route)
        {
            const uint64_t packets = measured     ? delivered[route / 2][route % 2]
                                     : route == 0 ? 60
                                                  : 0;
            tally[route / 2].Offer(packets);
            tally[route / 2].Deliver(packets, 2);
            paths.Deliver(route, packets);
        }
        if (!measured)
        {
            tally.StartMeasuring(10, before);
            paths.StartMeasuring({});
        }
    }
    const LinkModel links(setup.network, setup.terms.links);
    return paths.Complete(tally.Summarise(setup, 10 + spanS, after),
                          {plan, {}, {packetJ}, links, {}, 0, {}, 0},
                          std::vector<Restraint>(delivered.size()));
}

TEST(Tally, DerivesThePublishedFiguresAndLeavesOutDirectSources)
{
    const Plan plan = PlanOf({{Route{5, 0, 9}, Route{5, 0, 9}},
                              {Route{6, 0, 9}, Route{6, 0, 9}},
                              {Route{7, 9}, Route{7, 9}}});
    const Network network{std::vector<std::string>(10),
                          {{5, 0}, {6, 0}, {0, 9}, {7, 9}},
                          {},
                          9,
                          {5, 6, 7}};
    const hdr::Setup setup{network, {{{1.5, 1}}, {}}, {{2, 0.5}, {4, 0.5}, {200, 0.5}}, {0}};
    std::vector<RelayBooks> relays(1);
    relays[0].result.energy.harvestedJ = 80;
    relays[0].budget.spendableJ = 80;
    relays[0].result.energy.dataJ = 200;
    const RunResult result = SummariseCounts(setup,
                                             plan,
                                             2,
                                             {{10, 0}, {0, 30}, {1000, 0}},
                                             std::vector<RelayBooks>(1),
                                             relays,
                                             10);
    EXPECT_DOUBLE_EQ(result.throughputPps, 4);
    EXPECT_DOUBLE_EQ(*result.fairness, 1.0 / 3);
    EXPECT_DOUBLE_EQ(*result.jainIndex, 16.0 / 20);
    EXPECT_NEAR(*result.shareOfOptimum, std::sqrt(0.5 * 1.5), 1e-6);
    EXPECT_NEAR(result.attainablePps, 8 / 2.5, 1e-6);
    EXPECT_NEAR(*result.poorestShare, 1 / 1.6, 1e-6);
    EXPECT_DOUBLE_EQ(*result.energyPerPacketJ, 2);
    EXPECT_FALSE(result.sources[2].optimumPps);
    EXPECT_DOUBLE_EQ(*result.duePps, 6);
    EXPECT_DOUBLE_EQ(*result.deliveryRatio, 4.0 / 6);
    EXPECT_DOUBLE_EQ(*result.worstDeliveryRatio, 0.5);
    EXPECT_DOUBLE_EQ(*result.sources[2].deliveryRatio, 0.5);
}

/// One relay's 1000 s with a budget of 10 packets of 1 J a second.
struct RelayUse
{
    double firstJ;
    double spentJ; ///< The rest of the budget goes into its store.
};

/// The doubts about a run in which relays 0, 1 and so on did that, and the paths delivered so many.
std::string
Judge(const Plan& plan,
      const std::vector<RelayUse>& uses,
      const std::vector<std::array<uint64_t, 2>>& delivered,
      double overhearJ)
{
    Network network{std::vector<std::string>(uses.size() + plan.sources.size() + 1), {}, {}, 0, {}};
    network.sink = network.names.size() - 1;
    std::set<std::pair<NodeIndex, NodeIndex>> linked;
    for (const SourcePlan& source : plan.sources)
    {
        network.sources.push_back(source.source);
        network.names[source.source] = std::to_string(source.source);
        for (const Path& path : source.paths)
        {
            for (size_t hop = 1; hop < path.nodes.size(); ++hop)
            {
                if (linked.emplace(path.nodes[hop - 1], path.nodes[hop]).second)
                {
                    network.links.push_back({path.nodes[hop - 1], path.nodes[hop]});
                }
            }
        }
    }
    std::vector<RelayBooks> before(uses.size());
    std::vector<RelayBooks> after(uses.size());
    for (NodeIndex node = 0; node < uses.size(); ++node)
    {
        before[node].result.node = after[node].result.node = node;
        before[node].result.energy.finalJ = uses[node].firstJ;
        EnergyLedger& energy = after[node].result.energy;
        energy.harvestedJ = after[node].budget.spendableJ = 1e4;
        energy.dataJ = uses[node].spentJ;
        energy.finalJ = uses[node].firstJ + 1e4 - uses[node].spentJ;
    }
    const Setup setup{network, {{{0.5, 0.5, overhearJ}}, {}}, {}, RelaysOnPaths(plan)};
    const RunResult result = SummariseCounts(setup, plan, 1, delivered, before, after, 1000);
    return result.doubts.empty() ? "" : result.doubts[0].text;
}

TEST(Settled, IsNotARunWhoseIdlePathIsBeingRefilled)
{
    // Relay 1 has nothing to spare and overhears the other path, but does not hold that back.
    const Plan diamond = PlanOf({{Route{2, 0, 3}, Route{2, 1, 3}}});
    for (const double firstJ : {0.0, 1e6})
    {
        EXPECT_PRED_FORMAT2(testing::IsSubstring,
                            "filling, and took 48%",
                            Judge(diamond, {{firstJ, 500}, {1e5, 1e4}}, {{0, 10000}}, 0.05));
    }
    EXPECT_EQ(Judge(diamond, {{0, 1e4}, {1e5, 1e4}}, {{9524, 9524}}, 0.05), "");
}

TEST(Settled, IsNotARunInWhichOthersUseWhatARefillingRelayHoldsBack)
{
    // Both sources cross relay 1, and source 2 crosses relay 0 too. Each could have 5 pkt/s.
    const Plan plan =
        PlanOf({{Route{2, 0, 1, 4}, Route{2, 0, 1, 4}}, {Route{3, 1, 4}, Route{3, 1, 4}}});
    EXPECT_PRED_FORMAT2(testing::IsSubstring,
                        "80% of the energy on the paths of source 2",
                        Judge(plan, {{0, 1000}, {1e5, 1e4}}, {{1000, 0}, {9000, 0}}, 0));
    EXPECT_EQ(Judge(plan, {{0, 5000}, {1e5, 1e4}}, {{5000, 0}, {5000, 0}}, 0), "")
        << "a store that fills with what nobody needs moves nothing";
}

} // namespace

} // namespace ns3::hdr
