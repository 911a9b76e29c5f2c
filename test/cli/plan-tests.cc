// SPDX-License-Identifier: GPL-2.0-only
// `hdr plan`, and exact plans with the real cbc.
#include "../planner/brute-force.h"
#include "../planner/networks.h"
#include "cli/commands/commands.h"
#include "cli/scenario/cbc.h"
#include "cli/support/files.h"
#include "cli/support/process.h"

#include "ns3/hdr-error.h"

#include <gtest/gtest.h>
#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{
namespace
{

using json = nlohmann::json;

constexpr double AMPLE_S = 600;

/// Its relays before the cut keep the fairness at 5/6, which the planner's own bounds cannot see.
const char* const UNPROVEN =
    "t: m0 m1 m2 m3 m4 m5; a0: b1 b6; a1: b2 b5; a2: b4 b5 b6; a3: b0 b4; a4: b2; a5: b2 b4 b5; "
    "a6: b0 b1 b2; b0: m1 m2 m3; b1: m4; b2: m0 m2 m3; b3: m2 m3; b4: m0; b5: m2 m3; b6: m5; s0: "
    "a2; s1: a2 a3; s2: a2 a5 a6; s3: a1 a6; s4: a6; s5: a5; s6: a4; s7: a0";

/// One source whose widest paths are not those that a uniform plan takes.
const char* const THREE_WAYS = "from,to\ns,a\ns,b\ns,c\nc,d\na,t\nb,t\nd,t\n";

TEST(ExactPlan, ProvesWhatTheSearchLeavesOpen)
{
    const Network network = test::Parse(UNPROVEN);
    const Plan stopped = MakeExactPlan(network, [](const std::string&) {
        return SolverAnswer{false, {}, 0.9};
    });
    EXPECT_FALSE(stopped.optimal);
    EXPECT_NEAR(stopped.fairness, 5.0 / 6, 1e-9);
    EXPECT_EQ(stopped.fairnessBound, 0.9);
    const Plan proven = MakeExactPlan(network, MakeCbcSolver(AMPLE_S));
    EXPECT_TRUE(proven.optimal);
    EXPECT_NEAR(proven.fairnessBound, 5.0 / 6, 1e-9);
}

TEST(ExactPlan, AsksNothingThatIsProven)
{
    const IntegerSolver never = [](const std::string&) -> SolverAnswer {
        throw std::logic_error("asked");
    };
    const Network network = test::Parse("s1 s2 s3 t: a b c d e");
    EXPECT_EQ(MakeExactPlan(network, never).fairness, 0.75);
    const Plan scaled =
        MakeExactPlan(network, never, Strategy::DISJOINT, std::vector<double>(9, 4));
    EXPECT_EQ(scaled.totalFlow, 20);
    EXPECT_TRUE(scaled.optimal);
}

TEST(ExactPlan, AgreesWithBruteForceOnUnequalCapacities)
{
    size_t tried = 0;
    for (unsigned seed = 0; seed < 45; ++seed)
    {
        SCOPED_TRACE(seed);
        std::mt19937 random(seed);
        const Network network = test::Layered(random, 1 + seed % 3, {5, 4}, 3);
        const double unit = seed % 2 == 0 ? 1 : 1e-6;
        std::vector<double> capacities;
        std::vector<double> scaled;
        for (size_t node = 0; node < network.names.size(); ++node)
        {
            capacities.push_back(static_cast<double>(1 + random() % 7));
            scaled.push_back(capacities.back() * unit);
        }
        const bool single = seed % 5 >= 3;
        if (const auto optimum = test::BruteForce(network, 500, capacities, single ? 1 : 2))
        {
            ++tried;
            const Plan plan = MakeExactPlan(network,
                                            MakeCbcSolver(AMPLE_S),
                                            single ? Strategy::SINGLE : Strategy::DISJOINT,
                                            scaled);
            EXPECT_NEAR(plan.totalFlow / unit, optimum->total, 1e-6);
            EXPECT_NEAR(plan.fairness, optimum->fairness, 1e-6);
            EXPECT_TRUE(plan.optimal);
        }
    }
    EXPECT_GT(tried, 30);
}

TEST(ExactPlan, ClaimsNothingWhenTimeIsUp)
{
    const Network network = test::Parse("s: u; u t: a b c");
    const std::vector<double> capacities{0, 9, 1, 2, 3, 0};
    const Plan plan = MakeExactPlan(network, MakeCbcSolver(1e-9), Strategy::DISJOINT, capacities);
    EXPECT_NEAR(plan.totalFlow, 5, 1e-9);
    EXPECT_NEAR(plan.totalFlowBound, 6, 1e-9);
    EXPECT_FALSE(plan.optimal);
}

TEST(ExactPlan, RefusesCapacitiesThatMakeNoSense)
{
    const Network network = test::Parse("a: s t");
    for (const auto& capacities :
         std::vector<std::vector<double>>{{1}, {-1, 1, 1}, {NAN, 1, 1}, {0, 1, 1}})
    {
        EXPECT_THROW(MakeExactPlan(network, {}, Strategy::DISJOINT, capacities), InputError);
    }
}

TEST(Cbc, AnswersAreRead)
{
    const std::string values = "  0 objective  0.75  0\n**  7 f1a_1_4  1.0000001  0\n";
    const std::string log =
        "Cbc0005I Partial search - best objective -0.75 (best possible -0.875), took 9\n";
    const SolverAnswer stopped =
        ParseCbcAnswer("Stopped on time - objective value 0.75\n" + values, log);
    EXPECT_FALSE(stopped.finished);
    EXPECT_EQ(stopped.values,
              (std::map<std::string, double>{{"objective", 0.75}, {"f1a_1_4", 1.0000001}}));
    EXPECT_NEAR(stopped.bound.value_or(0), 0.875, 1e-6);
    EXPECT_TRUE(
        ParseCbcAnswer("Stopped on time (no integer solution - continuous used)\n" + values, "")
            .values.empty());
    const SolverAnswer none =
        ParseCbcAnswer("Integer infeasible - objective value 1\n" + values, "");
    EXPECT_TRUE(none.finished && none.values.empty());
    EXPECT_THROW(ParseCbcAnswer("Unbounded - objective value 0\n", ""), std::runtime_error);
}

class PlanCommand : public testing::Test
{
  protected:
    std::string Save(const std::string& name, const std::string& text)
    {
        WriteFile(m_folder.GetPath() / name, text);
        return m_folder.GetPath() / name;
    }

    void UseLinks(const std::string& links, const std::vector<std::string>& sources)
    {
        m_options.input = Save("links.csv", links);
        m_options.sink = "t";
        m_options.sources = sources;
    }

    std::string Text()
    {
        std::ostringstream out;
        RunPlanCommand(m_options, out, m_warnings);
        return out.str();
    }

    json Json()
    {
        m_options.json = true;
        return json::parse(Text());
    }

    std::string Refusal()
    {
        try
        {
            return "no refusal: " + Text().substr(0, 10);
        }
        catch (const InputError& error)
        {
            return error.what();
        }
    }

    static testing::AssertionResult Has(const std::string& text, const std::string& part)
    {
        return testing::AssertionResult(text.find(part) != std::string::npos) << text;
    }

    TemporaryFolder m_folder;
    PlanOptions m_options;
    std::ostringstream m_warnings;
};

TEST_F(PlanCommand, PrintsTheJsonOfFormat1)
{
    UseLinks("from,to\ns,a\ns,b\na,t\nb,t\n", {"s"});
    EXPECT_EQ(Json(), json::parse(R"({"format": 1, "network": {"nodes": 4, "links": 4},
        "strategy": "disjoint", "total_flow": 2, "total_flow_bound": 2,
        "fairness": 1, "fairness_bound": 1, "optimal": true,
        "sources": [{"name": "s", "direct": false, "common_nodes": [],
                     "paths": [{"nodes": ["s", "a", "t"], "flow": 1},
                               {"nodes": ["s", "b", "t"], "flow": 1}]}],
        "minimum_cut": [], "cuts": [], "full_relays": ["a", "b"]})"));
}

TEST_F(PlanCommand, ExplainsWhatHoldsBackEachSource)
{
    UseLinks("from,to\ns1,a\ns1,b\ns2,c\ns3,c\na,t\nb,t\nc,t\ns4,t\n", {"s1", "s2", "s3", "s4"});
    const std::string text = Text();
    for (const char* part : {"s1 > b > t",
                             "direct",
                             "proven optimal",
                             "Minimum cut: c\n",
                             "The cut at c holds back s2, s3.",
                             "linked to s2 and t",
                             "No cut holds back s1:"})
    {
        EXPECT_TRUE(Has(text, part));
    }
}

TEST_F(PlanCommand, WritesAProgramWhoseOptimumIsTheFairness)
{
    UseLinks("from,to\ns1,a\ns1,b\ns1,c\ns2,a\ns3,b\ns4,c\na,t\nb,t\nc,t\n",
             {"s1", "s2", "s3", "s4"});
    m_options.lpFile = Save("plan.lp", "");
    EXPECT_NEAR(Json()["fairness"], 2.0 / 3, 1e-9);
    EXPECT_NEAR(MakeCbcSolver(AMPLE_S)(ReadFile(m_options.lpFile)).values.at("objective"),
                2.0 / 3,
                1e-6);
}

TEST_F(PlanCommand, ShowsWhatTheUniformAssumptionCosts)
{
    UseLinks(THREE_WAYS, {"s"});
    m_options.capacitiesFile = Save("capacities.csv", "node,capacity\na,3\nc,5\nd,4\ns,1\n");
    EXPECT_TRUE(Has(Refusal(), "--capacities needs --exact"));
    m_options.exact = true;
    m_options.lpFile = Save("plan.lp", "");
    EXPECT_TRUE(Has(Text(), "would carry 4, or 57.1% of this"));
    EXPECT_TRUE(Has(m_warnings.str(), "1 unlisted relay, such as 'b'"));
    EXPECT_TRUE(Has(m_warnings.str(), "their capacities are ignored"));
    EXPECT_NEAR(MakeCbcSolver(AMPLE_S)(ReadFile(m_options.lpFile)).values.at("objective"), 7, 1e-6);
    Save("capacities.csv", "node,capacity\na,3\nz,5\n");
    EXPECT_TRUE(Has(Refusal(), "capacities.csv: the network has no node 'z'"));
}

TEST_F(PlanCommand, PlansAScenarioFromItsTrueHarvests)
{
    Save("links.csv", THREE_WAYS);
    m_options.input = Save("scenario.toml", R"(
        [network]
        file = "links.csv"
        sink = "t"
        sources = ["s"]
        [harvest]
        rate = "10 pkt/s"
        nodes.b.rate = "2 pkt/s")");
    EXPECT_EQ(Json()["total_flow"], 2);
    m_options.overrides = {"paths.harvests=true"};
    const json plan = Json();
    EXPECT_NEAR(plan["total_flow"], 20, 1e-9);
    EXPECT_NEAR(plan["uniform_plan"]["total_flow"], 12, 1e-9);
    EXPECT_EQ(plan["optimal"], true);
    m_options.overrides.clear();
    m_options.sink = "d";
    m_options.sources = {"t", "a"};
    EXPECT_EQ(Json()["sources"][0]["direct"], true) << "flags replace the scenario's roles";
}

TEST_F(PlanCommand, GivesEachPathsChanceOfDeliveryAndDrawsWeakLinks)
{
    UseLinks("from,to,pdr\ns,a,0.8\na,t,0.95\ns,b,1\nb,t,1\n", {"s"});
    m_options.svgFile = Save("plan.svg", "");
    EXPECT_TRUE(Has(Text(), "76%  s > a > t"));
    const std::string svg = ReadFile(m_options.svgFile);
    EXPECT_NE(svg.find("#f6d0d0"), svg.rfind("#f6d0d0")) << "one weak link, and the legend";

    m_options.input = Save("scenario.toml", "network.file = 'links.csv'\nradio.retries = 1\n");
    EXPECT_NEAR(Json()["sources"][0]["paths"][0]["delivery"],
                (1 - 0.2 * 0.2) * (1 - 0.05 * 0.05),
                1e-12);
}

TEST_F(PlanCommand, InformedPathsFollowTheLightAndNameWhereMoreWouldHelp)
{
    UseLinks(THREE_WAYS, {"s"});
    m_options.input = Save("scenario.toml", R"(
        network.file = "links.csv"
        paths.strategy = "informed"
        radio.overhear = 0
        [harvest]
        rate = "30 pkt/s"
        nodes = {a.rate = "6 pkt/s", b.rate = "1 pkt/s", d.rate = "4 pkt/s"})");
    EXPECT_TRUE(Has(Text(), "s > c > d > t"));
    const json plan = Json();
    EXPECT_EQ(plan["flow_unit"], "pkt/s");
    EXPECT_NEAR(plan["total_flow"], 6 + 4, 0.01);
    EXPECT_EQ(plan["bottlenecks"][0]["relay"], "a");
    EXPECT_NEAR(plan["bottlenecks"][0]["gain"], 0.6, 0.01);
    EXPECT_NEAR(plan["bottlenecks"][1]["gain"], 0.4, 0.01);
    m_options.exact = true;
    EXPECT_TRUE(Has(Refusal(), "has no integer program"));
}

TEST_F(PlanCommand, RefusesFlagsThatWouldHaveNoEffect)
{
    UseLinks(THREE_WAYS, {"s"});
    m_options.timeLimitS = -1;
    EXPECT_TRUE(Has(Refusal(), "--time-limit needs --exact"));
    m_options.exact = true;
    EXPECT_TRUE(Has(Refusal(), "a positive number"));
    m_options.overrides = {"seed=2"};
    EXPECT_TRUE(Has(Refusal(), "--set needs a scenario"));
}

TEST_F(PlanCommand, SaysWhatToInstallWithoutCbc)
{
    UseLinks(THREE_WAYS, {"s"});
    const ProcessResult result = RunProgram({"env",
                                             "PATH=" + m_folder.GetPath().string(),
                                             HDR_PROGRAM,
                                             "plan",
                                             m_options.input,
                                             "--sink",
                                             "t",
                                             "--sources",
                                             "s",
                                             "--exact"});
    EXPECT_EQ(result.exitCode, 1);
    EXPECT_TRUE(Has(result.errors, "coinor-cbc"));
}

} // namespace
} // namespace ns3::hdr::cli
