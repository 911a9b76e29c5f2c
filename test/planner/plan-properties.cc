// SPDX-License-Identifier: GPL-2.0-only
// What must hold on every network, tried on seeded random ones.
#include "brute-force.h"
#include "contrib/hdr/planner/common/path-flows.h"
#include "contrib/hdr/planner/common/problem.h"
#include "contrib/hdr/planner/uniform/first-routes.h"
#include "networks.h"

#include "ns3/hdr-exact-plan.h"

#include <fstream>
#include <gtest/gtest.h>
#include <map>
#include <nlohmann/json.hpp>
#include <numeric>

namespace ns3::hdr::test
{
namespace
{

constexpr double NEAR = 1e-7;

Network
SmallNetwork(std::mt19937& random)
{
    const size_t sources = 2 + random() % 4;
    const size_t gates = 2 + random() % 4;
    return random() % 2 == 0 ? Layered(random, sources, {gates}, 5)
                             : Layered(random, sources, {gates + 1, gates}, 3);
}

/// Whether the source has a path without the closed nodes.
bool
HasPath(const Network& network, NodeIndex source, const std::vector<NodeIndex>& closed)
{
    std::vector<bool> seen(network.names.size());
    for (const auto* nodes : {&closed, &network.sources})
    {
        std::for_each(nodes->begin(), nodes->end(), [&](NodeIndex node) { seen[node] = true; });
    }
    const auto neighbours = ListNeighbours(network.names.size(), network.links);
    for (std::vector<NodeIndex> stack{source}; !stack.empty();)
    {
        const auto& next = neighbours[stack.back()];
        stack.pop_back();
        std::copy_if(next.begin(), next.end(), std::back_inserter(stack), [&](NodeIndex node) {
            return !seen[node];
        });
        std::for_each(next.begin(), next.end(), [&](NodeIndex node) { seen[node] = true; });
    }
    return seen[network.sink];
}

bool
IsAsDisjointAsPossible(const Network& network, const SourcePlan& source)
{
    const std::vector<NodeIndex> common = CommonRelays(source);
    return std::none_of(common.begin(), common.end(), [&](NodeIndex relay) {
        return HasPath(network, source.source, {relay});
    });
}

TEST(Properties, UnavoidableRelaysAreThoseWithoutWhichThereIsNoPath)
{
    size_t found = 0;
    for (unsigned seed = 0; seed < 200; ++seed)
    {
        std::mt19937 random(seed);
        const Network network = seed % 2 == 0 ? Crossing(random, 3, 2 + seed % 3, seed % 5)
                                              : Layered(random, 4, {5, 3, 4, 2}, 2);
        const planner::Problem problem = planner::MakeProblem(network, Strategy::DISJOINT);
        for (NodeIndex source : network.sources)
        {
            const std::vector<NodeIndex> unavoidable = problem.ToNodes(
                problem.graph.Unavoidable(planner::SourceOf(problem.vertexOf[source])));
            found += unavoidable.size();
            for (NodeIndex relay : ListRelays(network))
            {
                EXPECT_EQ(std::count(unavoidable.begin(), unavoidable.end(), relay),
                          !HasPath(network, source, {relay}))
                    << "seed " << seed;
            }
        }
    }
    EXPECT_GT(found, 200);
}

TEST(Properties, RatesAreThoseOfBruteForce)
{
    size_t tried = 0;
    for (unsigned seed = 0; seed < 200; ++seed)
    {
        std::mt19937 random(seed);
        const Network network = SmallNetwork(random);
        if (const std::optional<Optimum> optimum = BruteForce(network, 200))
        {
            ++tried;
            const Plan plan =
                MakePlan(network, seed % 4 == 0 ? Strategy::COMMON : Strategy::DISJOINT);
            EXPECT_GE(plan.fairnessBound, optimum->fairness - NEAR) << "seed " << seed;
            const std::vector<double> rates = SortedRates(plan);
            for (size_t i = 0; i < rates.size(); ++i)
            {
                EXPECT_NEAR(rates[i], optimum->rates[i], NEAR) << "seed " << seed << ", rate " << i;
            }
        }
    }
    EXPECT_GT(tried, 100);
}

TEST(Properties, SingleHasTheTotalAndFairnessOfBruteForce)
{
    size_t tried = 0;
    for (unsigned seed = 0; seed < 150; ++seed)
    {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const size_t gates = 2 + random() % 2;
        const Network network = Layered(random, 3 + random() % 3, {gates + 1, gates}, 2);
        if (const std::optional<Optimum> optimum = BruteForce(network, 60, {}, 1))
        {
            ++tried;
            const Plan plan = MakePlan(network, Strategy::SINGLE);
            EXPECT_NEAR(plan.totalFlow, optimum->total, NEAR);
            EXPECT_NEAR(plan.fairness, optimum->fairness, NEAR);
            for (const SourcePlan& source : plan.sources)
            {
                EXPECT_EQ(source.paths[0].nodes, source.paths[1].nodes);
            }
        }
    }
    EXPECT_GT(tried, 100);
}

TEST(Properties, FixedPathsGetTheRatesOfAnotherSimplexMethod)
{
    for (unsigned seed = 0; seed < 60; ++seed)
    {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const Network network = Layered(random, 5, {3, 4, 2}, 2);
        Vector capacities(network.names.size(), 1);
        std::generate_n(capacities.begin(), seed % 3 == 0 ? 0 : capacities.size(), [&] {
            return 1 + random() % 5;
        });
        const Plan plan = ApplyCapacities(
            network,
            MakePlan(network, seed % 2 == 0 ? Strategy::SINGLE : Strategy::DISJOINT),
            capacities);
        std::vector<Relays> paths;
        for (const SourcePlan& source : plan.sources)
        {
            for (const Path& path : source.paths)
            {
                paths.emplace_back();
                for (NodeIndex relay : planner::RelaysOf(path.nodes))
                {
                    paths.back().set(relay);
                }
            }
        }
        const Vector expected = BestOn(paths, capacities).rates;
        for (size_t i = 0; i < expected.size(); ++i)
        {
            EXPECT_NEAR(SortedRates(plan).at(i), expected[i], NEAR);
        }
    }
}

TEST(Properties, OptimaFromIntegerProgramsAreReachedAndProven)
{
    std::ifstream file(HDR_SOURCE_DIR "/test/planner/proven-optima.jsonl");
    size_t sources = 0;
    size_t disjoint = 0;
    for (std::string line; std::getline(file, line);)
    {
        const auto known = nlohmann::json::parse(line);
        SCOPED_TRACE(known["name"].get<std::string>());
        Network network;
        for (const auto& link : known["links"])
        {
            Connect(network, link[0], link[1]);
        }
        const Plan plan = MakePlan(network);
        const std::string fraction = known["fairness"].get<std::string>() + "/1";
        EXPECT_NEAR(plan.fairness,
                    std::stod(fraction) / std::stod(fraction.substr(fraction.find('/') + 1)),
                    NEAR);
        EXPECT_EQ(plan.totalFlow, known["total_flow"].get<double>());
        EXPECT_TRUE(plan.optimal);
        for (const SourcePlan& source : plan.sources)
        {
            ++sources;
            disjoint += IsAsDisjointAsPossible(network, source);
        }
    }
    EXPECT_GT(sources, 300);
    EXPECT_GE(100 * disjoint, 99 * sources);
}

/// Calls `construct` for the networks that `make` gives, and expects that any routes which it
/// returns carry the relaxed rates with no search at all. Returns how many did.
template <typename Make, typename Construct>
size_t
CountExactConstructions(unsigned seeds, Make make, Construct construct)
{
    size_t count = 0;
    for (unsigned seed = 0; seed < seeds; ++seed)
    {
        std::mt19937 random(seed);
        const Network network = make(random);
        const planner::Problem problem = planner::MakeProblem(network, Strategy::DISJOINT);
        planner::FlowNetwork flows(problem.graph);
        const planner::Relaxation relaxation = planner::Relax(problem.graph, flows);
        planner::StepCounter counter;
        if (const planner::Routing routing = construct(relaxation, flows, counter);
            !routing.empty())
        {
            ++count;
            const planner::Routing whole = relaxation.core.Extend(routing);
            EXPECT_EQ(SplitRates(problem.graph,
                                 whole,
                                 relaxation.rates,
                                 planner::Split::LOPSIDED,
                                 counter)
                          .score,
                      0)
                << "seed " << seed;
        }
    }
    return count;
}

TEST(Constructions, OneTreeIsExactForOneSpareGate)
{
    const auto make = [](std::mt19937& random) {
        const size_t sources = 2 + random() % 40;
        return Crossing(random, sources, sources + 1, 3 * sources);
    };
    const auto grow =
        [](const planner::Relaxation& relaxation, auto&, planner::StepCounter& counter) {
            const bool applies = relaxation.levels.size() == 1 &&
                                 relaxation.core.tails.size() == relaxation.rates.size() + 1;
            return applies ? GrowForest(relaxation, counter) : planner::Routing{};
        };
    EXPECT_GT(CountExactConstructions(200, make, grow), 50);
}

TEST(Constructions, HalvesAreExactWhenTheFlowDividesTwiceTheSources)
{
    const auto make = [](std::mt19937& random) {
        const size_t gates = 2 + 2 * (random() % 4);
        return Layered(random, gates / 2 * (1 + random() % 9), {2 * gates, gates + 1, gates}, 6);
    };
    const auto halve = [](const planner::Relaxation& relaxation, auto& flows, auto&) {
        const bool applies = relaxation.levels.size() == 1 &&
                             2 * relaxation.rates.size() % relaxation.core.tails.size() == 0;
        return applies ? DecomposeFairFlow(relaxation, flows) : planner::Routing{};
    };
    EXPECT_GT(CountExactConstructions(200, make, halve), 50);
}

TEST(Constructions, TwoTrunksAreExactForTwoLevels)
{
    const auto make = [](std::mt19937& random) {
        Network network = Layered(random, 1 + random() % 6, {5, 4, 2}, 2);
        for (size_t i = 0; i < 7; ++i)
        {
            Connect(network, Name("s_poor", i), "neck");
        }
        Connect(network, "neck", Name("r0_", random() % 5));
        Connect(network, "neck", Name("r0_", random() % 5));
        return network;
    };
    const auto share =
        [](const planner::Relaxation& relaxation, auto&, planner::StepCounter& counter) {
            const bool applies = relaxation.levels.size() == 2 && relaxation.maximumFlow == 2;
            return applies ? ShareTwoTrunks(relaxation, counter) : planner::Routing{};
        };
    EXPECT_GT(CountExactConstructions(200, make, share), 50);
}

TEST(Properties, OneGateLeavesEveryPairAsDisjointAsPossible)
{
    for (unsigned seed = 0; seed < 40; ++seed)
    {
        std::mt19937 random(seed);
        const Network network = Layered(random, 6, {7, 5, 6, 3, 1}, 2);
        for (const SourcePlan& source : MakePlan(network).sources)
        {
            EXPECT_TRUE(IsAsDisjointAsPossible(network, source)) << "seed " << seed;
            EXPECT_EQ(source.paths[0].flow, source.paths[1].flow) << "seed " << seed;
        }
    }
}

TEST(Properties, ThePlanIgnoresTheOrderOfItsInput)
{
    const auto byName = [](const Network& network) {
        std::map<std::string, std::ostringstream> texts;
        for (const SourcePlan& source : MakePlan(network).sources)
        {
            for (const Path& path : source.paths)
            {
                std::ostringstream& text = texts[network.names[source.source]];
                std::for_each(path.nodes.begin(), path.nodes.end(), [&](NodeIndex node) {
                    text << network.names[node] << ' ';
                });
                text << std::hexfloat << path.flow << '\n';
            }
        }
        return std::accumulate(
            texts.begin(),
            texts.end(),
            std::string(),
            [](const auto& all, const auto& entry) { return all + entry.second.str(); });
    };
    for (unsigned seed = 0; seed < 20; ++seed)
    {
        std::mt19937 random(seed);
        Network network = Layered(random, 3 + seed % 7, {8, 6}, 3);
        const std::string expected = byName(network);
        std::shuffle(network.links.begin(), network.links.end(), random);
        Network shuffled;
        for (const Link& link : network.links)
        {
            Connect(shuffled, network.names[link.b], network.names[link.a]);
        }
        EXPECT_EQ(byName(shuffled), expected) << "seed " << seed;
    }
}

TEST(Properties, CutsSeparateAndTheirBypassesAddOneUnit)
{
    for (unsigned seed = 0; seed < 100; ++seed)
    {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const Network network = Layered(random, 2 + seed % 6, {7, 4, 5}, 3);
        const Plan plan = MakePlan(network, Strategy::SHORTEST);
        size_t held = 0;
        for (const Cut& cut : plan.cuts)
        {
            held += cut.sources.size();
            for (NodeIndex source : cut.sources)
            {
                EXPECT_FALSE(HasPath(network, source, cut.relays));
                EXPECT_FALSE(HasPath(network, source, plan.minimumCut));
            }
            Network wider = network;
            Connect(wider, "new", network.names[cut.bypass.a]);
            Connect(wider, "new", network.names[cut.bypass.b]);
            EXPECT_EQ(MakePlan(wider, Strategy::SHORTEST).totalFlowBound, plan.totalFlowBound + 1);
        }
        EXPECT_EQ(plan.minimumCut.size() + 2 * (network.sources.size() - held),
                  plan.totalFlowBound);
    }
}

TEST(Properties, CommonHasTheSameRatesAndSplitsNoSourceThatFitsOnOnePath)
{
    for (unsigned seed = 0; seed < 40; ++seed)
    {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const Network network = Layered(random, 4 + seed % 6, {7, 5}, 4);
        const Plan disjoint = MakePlan(network);
        const Plan common = MakePlan(network, Strategy::COMMON);
        for (size_t i = 0; i < network.sources.size(); ++i)
        {
            const SourcePlan& source = common.sources[i];
            EXPECT_NEAR(Rate(source), Rate(disjoint.sources[i]), NEAR);
            std::vector<double> loads(network.names.size(), Rate(source));
            for (const SourcePlan& other : common.sources)
            {
                for (const Path& path : other.paths)
                {
                    for (NodeIndex relay : planner::RelaysOf(path.nodes))
                    {
                        loads[relay] += &other == &source ? 0 : path.flow;
                    }
                }
            }
            std::vector<NodeIndex> full = ListRelays(network);
            full.erase(std::remove_if(full.begin(),
                                      full.end(),
                                      [&](NodeIndex relay) { return loads[relay] < 1 + NEAR; }),
                       full.end());
            EXPECT_EQ(source.paths[0].nodes == source.paths[1].nodes,
                      HasPath(network, source.source, full));
        }
    }
}

// Large enough for the hasty router. The sink's four neighbours are the only cut.
TEST(Properties, ALargeGridIsFairAndDisjoint)
{
    constexpr NodeIndex SIDE = 101;
    Network network;
    network.sink = SIDE * SIDE / 2;
    for (NodeIndex node = 0; node < SIDE * SIDE; ++node)
    {
        network.names.push_back(std::to_string(node));
        if (node % SIDE > 0)
        {
            network.links.push_back({node - 1, node});
        }
        if (node >= SIDE)
        {
            network.links.push_back({node - SIDE, node});
        }
        if (node % 83 == 7)
        {
            network.sources.push_back(node);
        }
    }
    const Plan plan = MakePlan(network);
    EXPECT_EQ(plan.totalFlow, 4);
    EXPECT_EQ(plan.fairness, 1);
    const auto isDisjoint = [](const SourcePlan& source) { return CommonRelays(source).empty(); };
    EXPECT_GE(100 * std::count_if(plan.sources.begin(), plan.sources.end(), isDisjoint),
              97 * plan.sources.size());

    // The 123 sources fall on the four as 31, 31, 31 and 30.
    const Plan single = MakePlan(network, Strategy::SINGLE);
    EXPECT_EQ(single.totalFlow, 4);
    EXPECT_NEAR(single.fairness, 30.0 / 31, NEAR);
    EXPECT_TRUE(single.optimal);
}

} // namespace
} // namespace ns3::hdr::test
