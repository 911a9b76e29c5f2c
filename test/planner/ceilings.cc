// SPDX-License-Identifier: GPL-2.0-only
// The ceilings, and the informed plans that seek the highest attainable one.
#include "contrib/hdr/planner/ceilings/log-program.h"
#include "networks.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-informed-plan.h"

#include <cmath>
#include <gtest/gtest.h>
#include <set>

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

/// Relays in light that varies tenfold and, for odd seeds, lossy links with or without retries.
std::pair<Network, EnergyBudget>
UnevenCase(unsigned seed, size_t sources, const std::vector<size_t>& widths, size_t fan)
{
    std::mt19937 random(seed);
    const auto draw = [&](double least) { return least + (1 - least) * (random() % 1000) / 1000; };
    Network network = Layered(random, sources, widths, fan);
    EnergyBudget budget = EvenBudget(network, 0, seed % 4 == 1 ? 3 : 0);
    std::generate(budget.spendableW.begin(), budget.spendableW.end(), [&] {
        return 1000 * draw(0.1);
    });
    while (seed % 2 == 1 && network.ratios.size() < network.links.size())
    {
        network.ratios.push_back({draw(0.5), draw(0.5)});
    }
    return {network, budget};
}

/// Every loop-free path that begins with `route`.
void
ListRoutes(const LinkModel& links, NodeIndex sink, Route route, std::vector<Route>& routes)
{
    for (const Arc& arc : links.GetArcs(route.back()))
    {
        if (std::count(route.begin(), route.end(), arc.to) == 0)
        {
            route.push_back(arc.to);
            if (arc.to == sink)
            {
                routes.push_back(route);
            }
            else if (links.IsRelay(arc.to))
            {
                ListRoutes(links, sink, route, routes);
            }
            route.pop_back();
        }
    }
}

double
SumOfLogs(const Network& network, const Plan& plan, const EnergyBudget& budget)
{
    double sum = 0;
    for (double rate : FindAttainable(network, plan, budget).ratesPps)
    {
        sum += std::log(rate);
    }
    return sum;
}

TEST(Ceilings, RefuseABudgetThatMakesNoSense)
{
    const Network network = Parse("a: s t");
    const Plan plan = MakePlan(network);
    for (const EnergyBudget& budget : {EnergyBudget{{COSTS}, {1}},
                                       EnergyBudget{{COSTS}, {NAN, 1, 1}},
                                       EnergyBudget{{}, {1, 1, 1}},
                                       EvenBudget(network, 2)})
    {
        EXPECT_THROW(FindAttainable(network, plan, budget), InputError);
        EXPECT_THROW(FindLimit(network, budget), InputError);
        EXPECT_THROW(MakeInformedPlan(network, budget), InputError);
    }
}

TEST(Limit, UsesEveryPathAndPaysForNoOverhearing)
{
    Network network = Parse("s1 t: a b c; s2: c d; s3: t a; d: t; s4: e; e: t");
    EnergyBudget budget = EvenBudget(network);
    budget.directRatePps = 1000;
    budget.spendableW[Node(network, "d")] = 4000;
    budget.spendableW[Node(network, "e")] = 0;
    const std::vector<double> rates = FindLimit(network, budget).value().ratesPps;
    EXPECT_NEAR(rates.at(0), 30, 1e-3);
    EXPECT_NEAR(rates.at(1), 40, 1e-3);
    EXPECT_EQ(rates.at(2), 0) << "a direct source";
    EXPECT_EQ(rates.at(3), 0) << "a source that is cut off";
    ExpectRates(FindLimit(network, EvenBudget(network, 1)).value(), {0, 0, 0, 0});
}

TEST(Limit, IsThatOfAllPathsAtOnceToWithinItsGap)
{
    for (unsigned seed = 0; seed < 30; ++seed)
    {
        SCOPED_TRACE(seed);
        auto [network, budget] = UnevenCase(seed, 3, {4, 4}, 3);
        const Ceiling limit = FindLimit(network, budget).value();
        budget.links.data.overhearJ = 0;
        const LinkModel links(network, budget.links);
        std::vector<planner::Column> columns;
        double sumOfLogs = 0;
        for (size_t source = 0; source < 3; ++source)
        {
            sumOfLogs += std::log(limit.ratesPps[source]);
            std::vector<Route> routes;
            ListRoutes(links, network.sink, {network.sources[source]}, routes);
            for (const Route& route : routes)
            {
                const RouteCost cost = links.CostRoute(route);
                for (auto& [relay, load] :
                     columns.emplace_back(planner::Column{source, cost.relaysJ}).loads)
                {
                    load /= cost.arrival * budget.spendableW[relay];
                }
            }
        }
        const double best = SolveDensely(columns, network.names.size(), {}).sumOfLogs;
        EXPECT_LE(sumOfLogs, best + 1e-9);
        EXPECT_GE(sumOfLogs + limit.gap, best - 1e-9);
        EXPECT_LT(limit.gap, 5e-5);
    }
}

TEST(Limit, IsLeftOutOfAHugeNetwork)
{
    Network network;
    network.names.resize(5000);
    for (NodeIndex source = 2; source < 5000; ++source)
    {
        network.links.push_back({1, source});
        network.sources.push_back(source);
    }
    network.links.push_back({0, 1});
    EXPECT_FALSE(FindLimit(network, EvenBudget(network)));
}

TEST(Bottlenecks, HaveThePricesAndGainsOfFiniteDifferences)
{
    size_t found = 0;
    for (unsigned seed = 0; seed < 10; ++seed)
    {
        SCOPED_TRACE(seed);
        const auto uneven = UnevenCase(seed, 3, {5, 4}, 3);
        const Plan plan = MakePlan(uneven.first);
        const auto meanWith = [&](NodeIndex relay, double factor) {
            EnergyBudget budget = uneven.second;
            budget.spendableW[relay] *= factor;
            return std::exp(SumOfLogs(uneven.first, plan, budget) / 3);
        };
        double greatest = 0;
        for (NodeIndex relay : ListRelays(uneven.first))
        {
            greatest = std::max(greatest, meanWith(relay, 2) / meanWith(relay, 1) - 1);
        }
        const auto bottlenecks = FindBottlenecks(uneven.first, plan, uneven.second, 2);
        EXPECT_NEAR(bottlenecks.at(0).gain, greatest, 1e-6);
        for (const auto& [relay, price, gain] : bottlenecks)
        {
            ++found;
            EXPECT_NEAR(price, (meanWith(relay, 1 + 1e-5) / meanWith(relay, 1) - 1) / 1e-5, 1e-3);
            EXPECT_NEAR(gain, meanWith(relay, 2) / meanWith(relay, 1) - 1, 1e-6);
        }
    }
    EXPECT_GT(found, 15);
}

TEST(Bottlenecks, LeaveOutRelaysThatGainNothingAlone)
{
    const Network chain = Parse("a: s b; b: t");
    EnergyBudget budget = EvenBudget(chain);
    budget.links.data.overhearJ = 0;
    EXPECT_TRUE(FindBottlenecks(chain, MakePlan(chain), budget, 5).empty());
}

/// The greatest sum of logs over every choice of two paths for the sources from `next` on.
double
TryAllPaths(const Network& network,
            const EnergyBudget& budget,
            const std::vector<std::vector<Route>>& routes,
            Plan& plan,
            size_t next = 0)
{
    if (next == routes.size())
    {
        return SumOfLogs(network, plan, budget);
    }
    double best = -INFINITY;
    for (size_t first = 0; first < routes[next].size(); ++first)
    {
        for (size_t second = 0; second <= first; ++second)
        {
            plan.sources[next].paths = {Path{routes[next][first]}, Path{routes[next][second]}};
            best = std::max(best, TryAllPaths(network, budget, routes, plan, next + 1));
        }
    }
    return best;
}

TEST(Informed, FindsThePathsOfBruteForce)
{
    size_t tried = 0;
    for (unsigned seed = 0; seed < 30; ++seed)
    {
        SCOPED_TRACE(seed);
        const auto [network, budget] = UnevenCase(seed, 2, {3, 3}, 2);
        std::vector<std::vector<Route>> routes(2);
        for (size_t source : {0, 1})
        {
            ListRoutes(LinkModel(network, {}),
                       network.sink,
                       {network.sources[source]},
                       routes[source]);
        }
        if (const size_t choices = routes[0].size() * routes[1].size();
            choices > 6 && choices <= 42)
        {
            ++tried;
            Plan plan = MakeInformedPlan(network, budget);
            const double found = SumOfLogs(network, plan, budget);
            EXPECT_NEAR(std::log(Rate(plan.sources[0]) * Rate(plan.sources[1])), found, 1e-6);
            EXPECT_LE(plan.totalFlow, plan.totalFlowBound);
            EXPECT_GT(found, TryAllPaths(network, budget, routes, plan) - 0.01);
        }
    }
    EXPECT_GE(tried, 10);
}

/// The relays of all paths.
std::set<std::string>
NameRelays(const Network& network, const Plan& plan)
{
    std::set<std::string> names;
    for (NodeIndex relay : RelaysOnPaths(plan))
    {
        names.insert(network.names[relay]);
    }
    return names;
}

TEST(Informed, LeavesOutARelayThatOverhearingWouldEmpty)
{
    Network network = Parse("s t: a b");
    EnergyBudget budget = EvenBudget(network);
    budget.spendableW[Node(network, "b")] = 40; // Less than the 50 that hearing a's packets takes.
    const Plan plan = MakeInformedPlan(network, budget);
    EXPECT_EQ(NameRelays(network, plan), std::set<std::string>{"a"});
    EXPECT_NEAR(plan.sources[0].paths[1].flow, 5, 1e-6);
}

TEST(Informed, GivesASpareOnlyIfItIsHarmless)
{
    Network network = Parse("s: a b; c: a b t");
    EnergyBudget budget = EvenBudget(network);
    budget.spendableW[Node(network, "c")] = 100;
    EXPECT_EQ(NameRelays(network, MakeInformedPlan(network, budget)).size(), 3);
    // The protocol would use b, whose packets cost c more: half of them need a second try.
    network.ratios = {{}, {}, {}, {0.5, 1}, {}};
    budget.links.retries = 1;
    EXPECT_EQ(NameRelays(network, MakeInformedPlan(network, budget)),
              (std::set<std::string>{"a", "c"}));
}

TEST(Informed, RoutesRoundDeadRelaysAndKeepsThePathsOfASourceThatIsCutOff)
{
    Network network = Parse("s1 t: a b; s1: c; d: c t; s2 t: e f; s3: t");
    const Plan start = MakePlan(network);
    EnergyBudget budget = EvenBudget(network);
    for (const char* dead : {"a", "b", "e", "f"})
    {
        budget.spendableW[Node(network, dead)] = 0;
    }
    const Plan plan = MakeInformedPlan(network, budget, start);
    EXPECT_EQ(NameRelays(network, plan), (std::set<std::string>{"c", "d", "e", "f"}));
    EXPECT_NEAR(Rate(plan.sources[0]), 1000.0 / 105, 1e-6);
    EXPECT_EQ(Rate(plan.sources[1]), 0);
    EXPECT_TRUE(plan.sources[2].direct);
    budget.spendableW.assign(network.names.size(), -1);
    EXPECT_EQ(MakeInformedPlan(network, budget, start).totalFlow, 0);
    EXPECT_THROW(MakeInformedPlan(network, budget, MakePlan(Parse("a: s t"))), InputError);
}

TEST(Informed, IsNoWorseThanItsStartAndIgnoresTheOrderOfLinks)
{
    for (unsigned seed = 0; seed < 4; ++seed)
    {
        SCOPED_TRACE(seed);
        auto [network, budget] = UnevenCase(seed, 6, {9, 8, 6}, 4);
        const Plan first = MakeInformedPlan(network, budget, MakePlan(network));
        const double reached = SumOfLogs(network, first, budget);
        EXPECT_GT(reached, SumOfLogs(network, MakePlan(network), budget) + 0.5);
        EXPECT_GT(SumOfLogs(network, MakeInformedPlan(network, budget, first), budget),
                  reached - 1e-3);
        std::reverse(network.links.begin(), network.links.end());
        std::reverse(network.ratios.begin(), network.ratios.end());
        EXPECT_EQ(MakeInformedPlan(network, budget, MakePlan(network)).totalFlow, first.totalFlow);
    }
}

} // namespace

} // namespace ns3::hdr::test
