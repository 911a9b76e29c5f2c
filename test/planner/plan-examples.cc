// SPDX-License-Identifier: GPL-2.0-only
// Networks whose plans are known from the report or by hand.
#include "contrib/hdr/planner/common/checked-plan.h"
#include "networks.h"

#include "ns3/hdr-error.h"

#include <gtest/gtest.h>

namespace ns3::hdr::test
{
namespace
{

const char* const FIGURE_10 = "s: 2 3; 4: 2 3 t";

std::string
Spell(const Network& network, const std::vector<NodeIndex>& nodes)
{
    std::string text;
    for (NodeIndex node : nodes)
    {
        text += (text.empty() ? "" : " ") + network.names[node];
    }
    return text;
}

/// Each source's paths and flows, as "s a t 0.5, s b t 0.5; ".
std::string
Spell(const Network& network, const Plan& plan)
{
    std::ostringstream text;
    for (const auto& [source, paths, direct] : plan.sources)
    {
        text << Spell(network, paths[0].nodes) << " " << paths[0].flow << ", "
             << Spell(network, paths[1].nodes) << " " << paths[1].flow
             << (direct ? " direct; " : "; ");
    }
    return text.str();
}

std::string
SpellPlan(const std::string& text, Strategy strategy = Strategy::DISJOINT)
{
    const Network network = Parse(text);
    return Spell(network, MakePlan(network, strategy));
}

/// The routes are two for each source, in order.
Plan
Fix(Network network, const std::vector<std::string>& routes)
{
    std::vector<std::array<Route, 2>> pairs(routes.size() / 2);
    for (size_t i = 0; i < routes.size(); ++i)
    {
        for (const std::string& name : Words(routes[i]))
        {
            pairs[i / 2][i % 2].push_back(Node(network, name));
        }
    }
    return MakeFixedPlan(network, pairs);
}

template <typename Error, typename Call>
void
ExpectError(Call call, const std::string& part)
{
    try
    {
        call();
        ADD_FAILURE() << "no error with: " << part;
    }
    catch (const Error& error)
    {
        EXPECT_NE(std::string(error.what()).find(part), std::string::npos) << error.what();
    }
}

struct Example
{
    const char* name;
    const char* network;
    std::vector<double> rates;
};

void
PrintTo(const Example& example, std::ostream* out)
{
    *out << example.name;
}

using KnownOptimum = testing::TestWithParam<Example>;

TEST_P(KnownOptimum, IsReachedAndProven)
{
    const std::vector<double>& expected = GetParam().rates;
    for (Strategy strategy : {Strategy::DISJOINT, Strategy::COMMON})
    {
        const Plan plan = MakePlan(Parse(GetParam().network), strategy);
        const std::vector<double> rates = SortedRates(plan);
        ASSERT_EQ(rates.size(), expected.size());
        for (size_t i = 0; i < rates.size(); ++i)
        {
            EXPECT_NEAR(rates[i], expected[i], 1e-9) << "rate " << i;
        }
        EXPECT_NEAR(plan.fairnessBound, expected.front() / expected.back(), 1e-9);
        EXPECT_TRUE(plan.optimal);
    }
}

const Example EXAMPLES[] = {
    {"SourceIsItsOwnCut", "s1 t: a b c", {2}},
    {"SharedRelayBeforeTwoGates", "u: s1 s2 s3 s4 v1 v2; s5 t: v1 v2", {0.25, 0.25, 0.25, 0.25, 1}},
    {"AsManyGatesAsSourcesIsNotFair", "s1: a b; c: s2 s3; t: a b c", {0.5, 0.5, 2}},
    {"TwoSpareGatesCanBeFair",
     "s1: a b; s2: b c; s3: d e; s4: e f; t: a b c d e f",
     {1.5, 1.5, 1.5, 1.5}},
    {"NoSourceStarves", "s1 s2 s3 t: a b c d", {4. / 3, 4. / 3, 4. / 3}},
    {"Figure3", "s1 s2 s3 t: a b c d e", {1.5, 1.5, 2}},
    {"Figure4",
     "a: s1 s2 s7; b: s3 s4 s7; c: s5 s6 s7; t: a b c",
     {0.4, 0.4, 0.4, 0.4, 0.4, 0.5, 0.5}},
    {"Figure10", FIGURE_10, {1}},
    {"LevelsHelpEachOther",
     "s1 s2 s3 u t: a b c d e f; u: s4 s5 s6",
     {1. / 3, 1. / 3, 1. / 3, 5. / 3, 5. / 3, 5. / 3}},
    {"PoorSourcesMustSplitBeyondTheirCut",
     "u: s1 s2 s3 a b; s4 t: a; s5 t: b",
     {1. / 3, 1. / 3, 1. / 3, 0.5, 0.5}},
    {"SourcesInBetweenAreEven",
     "s1: a b; c: s2 s3 s4 s5; s6 s7 s8: d e; t: a b c d e",
     {0.25, 0.25, 0.25, 0.25, 2. / 3, 2. / 3, 2. / 3, 2}},
    {"SourcesInBetweenAreAsEvenAsTwoPathsAllow",
     "s0: x y; z: s8 s9 sa; a: s1 s2 s7; b: s3 s4 s7; c: s5 s6 s7; t: a b c x y z",
     {1. / 3, 1. / 3, 1. / 3, 0.4, 0.4, 0.4, 0.4, 0.4, 0.5, 0.5, 2}},
};

INSTANTIATE_TEST_SUITE_P(Plan, KnownOptimum, testing::ValuesIn(EXAMPLES));

TEST(Strategies, DifferOnFigure10)
{
    EXPECT_EQ(SpellPlan(FIGURE_10), "s 2 4 t 0.5, s 3 4 t 0.5; ");
    EXPECT_EQ(SpellPlan(FIGURE_10, Strategy::COMMON), "s 2 4 t 0.5, s 2 4 t 0.5; ");
    EXPECT_EQ(SpellPlan(FIGURE_10, Strategy::SHORTEST), "s 2 4 t 0.5, s 2 4 t 0.5; ");
    const Network network = Parse(FIGURE_10);
    EXPECT_EQ(Spell(network, CommonRelays(MakePlan(network).sources[0])), "4");
}

TEST(Strategies, DisjointGivesUpTheShortestPathThatBlocksASecond)
{
    EXPECT_EQ(SpellPlan("s: a c1; a: b d1; c2: c1 b; d2: d1 g; g: b t"),
              "s a d1 d2 g t 0.5, s c1 c2 b g t 0.5; ");
}

TEST(Strategies, DisjointKeepsASecondPathThatCanCarryNothing)
{
    // The report's Theorem 10 b).
    EXPECT_EQ(SpellPlan("s1: a b; s2 s3 s4: b; t: a b").substr(0, 20), "s1 a t 1, s1 b t 0; ");
    EXPECT_EQ(SpellPlan("s1: a b; s2: b; t: a b"), "s1 a t 1, s1 b t 0; s2 b t 0.5, s2 b t 0.5; ");
}

TEST(Strategies, DisjointSplitsEvenlyAndCommonNotAtAll)
{
    const Network network = Parse("s1 s2 s3 t: a b c");
    for (const SourcePlan& source : MakePlan(network).sources)
    {
        EXPECT_TRUE(CommonRelays(source).empty());
        EXPECT_EQ(source.paths[0].flow, 0.5);
    }
    for (const SourcePlan& source : MakePlan(network, Strategy::COMMON).sources)
    {
        EXPECT_EQ(source.paths[0].nodes, source.paths[1].nodes);
    }
}

TEST(Strategies, CommonSplitsOnlyTheSourceThatMust)
{
    const Plan plan = MakePlan(Parse("s1 s2 s3 t: a b"), Strategy::COMMON);
    const auto isSplit = [](const SourcePlan& source) { return CommonRelays(source).empty(); };
    EXPECT_EQ(std::count_if(plan.sources.begin(), plan.sources.end(), isSplit), 1);
    const std::string noneFits = "s1 s2 s3 t: a b c d";
    EXPECT_EQ(SpellPlan(noneFits, Strategy::COMMON), SpellPlan(noneFits));
}

TEST(Strategies, ShortestFallsShortOfTheMaximumAndSaysSo)
{
    const Network network = Parse("s1 s2: a b; c: b t; a: t");
    const Plan plan = MakePlan(network, Strategy::SHORTEST);
    EXPECT_EQ(Spell(network, plan), "s1 a t 0.25, s1 a t 0.25; s2 a t 0.25, s2 a t 0.25; ");
    EXPECT_EQ(plan.totalFlow, 1);
    EXPECT_EQ(plan.totalFlowBound, 2);
    EXPECT_FALSE(plan.optimal);
}

TEST(Strategies, SingleLetsPathsPartWhereThatIsFairer)
{
    // Paths that go on together once they meet would give 1/3 and 1.
    const Plan plan = MakePlan(Parse("u: s1 s2 a b; s3 t: a; s4 t: b"), Strategy::SINGLE);
    EXPECT_EQ(SortedRates(plan), std::vector<double>(4, 0.5));
    const Plan odd = MakePlan(Parse("s1 s2 s3 t: a b"), Strategy::SINGLE);
    EXPECT_EQ(SortedRates(odd), (std::vector<double>{0.5, 0.5, 1}));
    EXPECT_TRUE(odd.optimal);
    EXPECT_EQ(MakePlan(Parse("s t: a b"), Strategy::SINGLE).totalFlowBound, 1);
}

TEST(Strategies, EtxTakesMoreHopsForFewerTransmissions)
{
    Network network = Parse("s: a; a: t b; b: t");
    const auto spell = [&] { return Spell(network, MakePlan(network, Strategy::ETX)); };
    network.ratios = {{}, {0.8, 0.6}, {}, {}}; // From a, 2.08 transmissions against 2.
    EXPECT_EQ(spell(), "s a b t 0.5, s a b t 0.5; ");
    network.ratios[1] = {0.8, 0.65};
    EXPECT_EQ(spell(), "s a t 0.5, s a t 0.5; ");
    network.ratios[0] = {0, 0};
    EXPECT_EQ(spell(), "s a t 0.5, s a t 0.5; ");
    network.ratios[0] = {1.5, 1};
    ExpectError<InputError>(spell, "delivery ratios from 0 to 1");
}

TEST(Strategies, EtxIsShortestOnEqualLinks)
{
    for (unsigned seed = 0; seed < 20; ++seed)
    {
        std::mt19937 random(seed);
        Network network = Layered(random, 5, {6, 5, 4}, 4);
        network.ratios.assign(network.links.size(), {0.7, 0.9});
        EXPECT_EQ(Spell(network, MakePlan(network, Strategy::ETX)),
                  Spell(network, MakePlan(network, Strategy::SHORTEST)));
    }
}

TEST(Strategies, AdaptiveStartsAsDisjointAndInformedNeedsABudget)
{
    EXPECT_EQ(SpellPlan(FIGURE_10, Strategy::ADAPTIVE), SpellPlan(FIGURE_10));
    EXPECT_TRUE(MakePlan(Parse(FIGURE_10), Strategy::ADAPTIVE).adaptive);
    EXPECT_FALSE(MakePlan(Parse(FIGURE_10)).adaptive);
    ExpectError<InputError>([] { SpellPlan(FIGURE_10, Strategy::INFORMED); },
                            "each relay's harvest");
}

TEST(Strategies, HaveNames)
{
    for (const StrategyInfo& info : STRATEGIES)
    {
        EXPECT_EQ(ParseStrategy(info.name), info.strategy);
        EXPECT_EQ(ToString(info.strategy), info.name);
    }
    ExpectError<InputError>([] { ParseStrategy("best"); }, "'best': use disjoint");
}

TEST(DirectSources, StayOutOfTheFiguresAndDoNotRelay)
{
    const Network network = Parse("s1: t s2 a; s2: a; a: t");
    const Plan plan = MakePlan(network);
    EXPECT_EQ(Spell(network, plan), "s1 t 0, s1 t 0 direct; s2 a t 0.5, s2 a t 0.5; ");
    EXPECT_EQ(plan.totalFlow, 1);
    EXPECT_EQ(plan.fairness, 1);
}

TEST(DirectSources, MayBeAllThereIs)
{
    for (Strategy strategy :
         {Strategy::DISJOINT, Strategy::COMMON, Strategy::SHORTEST, Strategy::SINGLE})
    {
        EXPECT_EQ(SpellPlan("t: s1 s2 a", strategy),
                  "s1 t 0, s1 t 0 direct; s2 t 0, s2 t 0 direct; ");
    }
    EXPECT_TRUE(MakePlan(Parse("s: t")).optimal);
    EXPECT_TRUE(Fix(Parse("s: t"), {"s t", "s t"}).sources[0].direct);
}

TEST(BadNetworks, AreRefusedByName)
{
    ExpectError<InputError>([] { MakePlan(Parse("s1: a s2; a: t")); }, "'s2' has no path");
    ExpectError<InputError>([] { MakePlan(Parse("s1: a; s2: b; a: t")); }, "'s2' has no path");
    ExpectError<InputError>([] { MakePlan(Parse("a: t")); }, "no source");
    Network network = Parse("a: s t");
    network.sources.push_back(network.sources[0]);
    ExpectError<InputError>([&] { MakePlan(network); }, "'s' is given twice");
    network.sources = {network.sink};
    ExpectError<InputError>([&] { MakePlan(network); }, "'t' is also the sink");
    network.links.push_back({0, 7});
    ExpectError<InputError>([&] { MakePlan(network); }, "index 7");
}

TEST(FixedPaths, GetTheBestFlowsInTheOrderGiven)
{
    const Network network = Parse("s1 s2 t: a b c");
    const Plan plan = Fix(network, {"s1 b t", "s1 a t", "s2 b t", "s2 b t"});
    EXPECT_EQ(Spell(network, plan), "s1 b t 0, s1 a t 1; s2 b t 0.5, s2 b t 0.5; ");
    EXPECT_EQ(plan.totalFlowBound, 3);
    EXPECT_FALSE(plan.optimal);
    EXPECT_TRUE(Fix(network, {"s1 a t", "s1 b t", "s2 b t", "s2 c t"}).optimal);
}

TEST(FixedPaths, MayTakeDetours)
{
    const Network network = Parse("s1: a t; s2: a; b: a t; a: t");
    EXPECT_EQ(Spell(network, Fix(network, {"s1 a b t", "s1 a t", "s2 a b t", "s2 a b t"})),
              "s1 a b t 0.25, s1 a t 0.25; s2 a b t 0.25, s2 a b t 0.25; ");
    EXPECT_EQ(Spell(network, Fix(network, {"s1 a t", "s1 t", "s2 a t", "s2 a t"})),
              "s1 a t 0, s1 t 0 direct; s2 a t 0.5, s2 a t 0.5; ");
}

TEST(FixedPaths, MustBePaths)
{
    for (const auto& [route, fault] : {std::pair{"", "path 2 of source 's1' must start"},
                                       {"s1 a", "end at the sink 't'"},
                                       {"s2 a t", "must start at the source"},
                                       {"s1 b t", "from 's1' to 'b', which are not linked"},
                                       {"s1 a b a t", "visits 'a' twice"},
                                       {"s1 a s2 b t", "crosses the source 's2'"}})
    {
        const std::vector<std::string> routes{"s1 a t", route, "s2 a t", "s2 b t"};
        ExpectError<InputError>([&] { Fix(Parse("s1: a; s2 t: a b; a: b"), routes); }, fault);
    }
    ExpectError<InputError>([] { Fix(Parse("a: s t"), {}); }, "paths for 0 sources");
}

TEST(Explanation, NamesEachCutAndItsSources)
{
    const Network network = Parse("u: s1 s2 s3 a b; s4 t: a b; c: s5 t; s6 t: d e");
    const Plan plan = MakePlan(network);
    EXPECT_EQ(Spell(network, plan.minimumCut), "a b c");
    std::string cuts;
    for (const Cut& cut : plan.cuts)
    {
        cuts += Spell(network, cut.relays) + ": " + Spell(network, cut.sources) + "; ";
    }
    EXPECT_EQ(cuts, "u: s1 s2 s3; a b: s4; c: s5; ");
}

TEST(Verification, CatchesEachKindOfFault)
{
    const Network network = Parse("s1 s2 t: a b");
    const auto expectFault = [&](const std::string& fault, auto spoil) {
        Plan plan = MakePlan(network);
        spoil(plan);
        ExpectError<std::logic_error>(
            [&] {
                planner::VerifyPlan(network, {}, plan);
                planner::VerifyMaximum(plan);
            },
            fault);
    };
    expectFault("paths for 1 sources", [](Plan& plan) { plan.sources.pop_back(); });
    expectFault("end at the sink", [](Plan& plan) { plan.sources[0].paths[0].nodes.pop_back(); });
    expectFault("negative", [](Plan& plan) { plan.sources[0].paths[0].flow = -1; });
    expectFault("overloaded", [](Plan& plan) { plan.sources[0].paths[0].flow += 1e-4; });
    expectFault("total is not", [](Plan& plan) { plan.totalFlow = 3; });
    expectFault("fairness is not", [](Plan& plan) { plan.fairness = 0.5; });
    expectFault("below the maximum", [](Plan& plan) { plan.totalFlowBound = 3; });
}

} // namespace
} // namespace ns3::hdr::test
