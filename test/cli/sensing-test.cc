// SPDX-License-Identifier: GPL-2.0-only
// The program with sensing tags, and with many sources.
#include "cli/report/network-drawing.h"
#include "cli/results/manifest.h"
#include "workspace.h"

#include <fstream>
#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{
namespace
{

using Names = std::vector<std::string>;

/// Three tags in a line, of which c is next to the sink.
constexpr const char* TAG_LINE = R"(format = 1
duration = "600 s"
warmup = "200 s"
engine = "slot"
[network]
links = [["a", "b"], ["b", "c"], ["c", "t"]]
sink = "t"
sensing = "all"
)";

class SensingProgram : public Workspace
{
  protected:
    SensingProgram()
    {
        std::ofstream("line.toml") << TAG_LINE;
    }

    static std::string Print(const Names& arguments)
    {
        const ProcessResult result = Hdr(arguments);
        EXPECT_EQ(result.exitCode, 0) << result.errors;
        return result.output;
    }

    static nlohmann::json Ask(Names arguments)
    {
        arguments.emplace_back("--json");
        return nlohmann::json::parse(Print(arguments));
    }

    static size_t CountParts(const std::string& text, const std::string& part)
    {
        size_t count = 0;
        for (size_t at = text.find(part); at != std::string::npos; at = text.find(part, at + 1))
        {
            ++count;
        }
        return count;
    }
};

TEST_F(SensingProgram, AFileMarksTagsUnlessSourcesAreNamed)
{
    std::ofstream("net.dot") << "graph { s [role=source]; a [role=Sensor]; b [role=sensing]; "
                                "t [role=sink]; s -- a -- b -- c -- t }";
    EXPECT_EQ(Ask({"plan", "net.dot"})["sensing"], Names({"a", "b"}));
    EXPECT_PRED2(Contains, Print({"inspect", "net.dot"}), R"(sources "s"; sensing tags "a")");
    EXPECT_FALSE(Ask({"plan", "net.dot", "--sources", "s"}).contains("sensing"));
    EXPECT_EQ(Ask({"plan", "net.dot", "--sensing", "all"})["sensing"], Names({"a", "b", "c"}));
    const auto named = Ask({"plan", "net.dot", "--sensing", "s"});
    EXPECT_EQ(named["sensing"], Names({"s"}));
    EXPECT_EQ(named["sources"].size(), 1U);
    EXPECT_PRED2(Contains, Hdr({"inspect", "net.dot", "--sensing", "x"}).errors, "\"x\"");

    std::ofstream("labels.dot") << "graph { 1 [label=desk]; 2 [role=sink]; 1 -- 2 }";
    EXPECT_EQ(Ask({"plan", "labels.dot", "--sensing", "desk"})["sensing"], Names({"desk"}));
}

TEST_F(SensingProgram, AllWarnsOfTheRelaysThatItLeavesOut)
{
    // x and y reach the sink only through a source, which does not relay.
    std::ofstream("net.csv") << "from,to\nx,y\ny,s\ns,a\na,t\n";
    EXPECT_PRED2(
        Contains,
        Hdr({"plan", "net.csv", "--sink", "t", "--sources", "s", "--sensing", "all"}).errors,
        "leave out 2 relays");
    std::ofstream("field.toml") << "format = 1\n[network]\ngenerate = 'field'\nnodes = 40\n"
                                   "range = '10 m'\ndegree = 2\nseed = 1\nsensing = 'all'\n";
    const size_t reached = Ask({"plan", "field.toml"})["sources"].size();
    EXPECT_PRED2(Contains,
                 Hdr({"plan", "field.toml"}).errors,
                 "leave out " + std::to_string(39 - reached) + " relay");
    EXPECT_EQ(Hdr({"plan", "line.toml"}).errors, "");
}

TEST_F(SensingProgram, ATagCarriesItsOwnFlow)
{
    const auto plan = Ask({"plan", "line.toml", "--sensing", "c"});
    EXPECT_EQ(plan["full_relays"], Names({"c"}));
    EXPECT_EQ(plan["cuts"].at(0)["bypass"], Names());
    EXPECT_PRED2(Lacks, Print({"plan", "line.toml", "--sensing", "c"}), "One more tag");

    // All flow crosses c, and a can send no more than its own capacity.
    std::ofstream("capacities.csv") << "node,capacity\na,1\nb,9\nc,9\n";
    const auto exact = Ask(
        {"plan", "line.toml", "--exact", "--capacities", "capacities.csv", "--write-lp", "p.lp"});
    EXPECT_NEAR(exact["total_flow"], 9, 1e-6);
    EXPECT_NEAR(exact["fairness"], 0.25, 1e-6);
    EXPECT_EQ(exact["full_relays"], Names({"a", "c"}));
    EXPECT_PRED2(Contains, ReadFile("p.lp"), "A sensing tag is two nodes");
}

TEST_F(SensingProgram, UnseenSourcesNeverShow)
{
    for (const char* strategy : {"disjoint", "etx", "informed"})
    {
        const auto plan = Ask({"plan", "line.toml", "--strategy", strategy});
        EXPECT_EQ(plan["network"], nlohmann::json({{"nodes", 4}, {"links", 3}}));
        EXPECT_EQ(plan["sources"][0]["paths"][0]["nodes"], Names({"a", "b", "c", "t"}));
        EXPECT_EQ(plan["sources"][2]["paths"][1]["nodes"], Names({"c", "t"}));
    }
    const auto run = Ask({"run", "line.toml", "--out", "run"});
    EXPECT_EQ(run["relays"].size(), 3U);
    EXPECT_EQ(run["sources"][2]["paths"][0]["nodes"], Names({"c", "t"}));
    EXPECT_PRED2(Contains, ReadFile("run/report.html"), "4 nodes, 3 links and 3 sources");
    for (const char* file : {"run/figures/network-1.dot", "run/figures/map-1.dot"})
    {
        EXPECT_EQ(CountParts(ReadFile(file), "label=\"c\""), 1U) << file;
    }
    // The tag next to the sink has no relay but itself.
    EXPECT_PRED2(Contains, ReadFile("run/report.html"), "Source c over the whole run");
}

TEST_F(SensingProgram, AFolderKeepsItsTags)
{
    Print({"run", "line.toml", "--out", "run"});
    const std::string page = ReadFile("run/report.html");
    Print({"report", "run"});
    EXPECT_EQ(ReadFile("run/report.html"), page);
    const Manifest manifest = ReadManifest("run");
    EXPECT_EQ(manifest.network.sensing.size(), 3U);
    EXPECT_NO_THROW(CheckPlanFits(manifest.plans.at(0).plan, manifest.network));

    HideDrawingPrograms();
    std::ofstream("diamond.toml") << DIAMOND;
    Print({"run", "diamond.toml", "--out", "plain"});
    EXPECT_PRED2(Lacks, ReadFile("plain/hdr.json"), "sensing");
}

TEST_F(SensingProgram, ASweepTellsTheTagsOfOneFileApart)
{
    HideDrawingPrograms();
    std::ofstream("net.csv") << "from,to\na,b\nb,t\n";
    std::ofstream("sweep.toml") << "format = 1\nduration = '60 s'\nengine = 'slot'\n"
                                   "[network]\nfile = 'net.csv'\nsink = 't'\n"
                                   "[sweep.vary]\n'network.sensing' = [['a'], ['b']]\n";
    Print({"sweep", "sweep.toml", "--out", "sweep", "--jobs", "1"});
    const std::vector<CsvRow> rows = ReadCsv("sweep/sources.csv");
    ASSERT_EQ(rows.size(), 2U);
    EXPECT_EQ(rows[0].at("source") + rows[1].at("source"), "ab");
}

TEST_F(SensingProgram, ADemandThatIsMetIsASuccess)
{
    const ProcessResult run = Hdr({"run", "line.toml", "--set", "hdr.max_rate=1 pkt/s"});
    EXPECT_PRED2(Contains,
                 run.output,
                 "fall due, 100% reach the sink. No source loses more than 1%.");
    EXPECT_PRED2(Contains, run.output, "sources at their demand");
    EXPECT_EQ(run.errors, "");
    EXPECT_PRED2(
        Contains,
        Print({"run", "line.toml", "--set", "hdr.max_rate=1 pkt/s", "--set", "radio.loss=0.2"}),
        "The worst served: a (5"); // Over three links, 0.512 arrive.
    // A third of c's 10 pkt/s pays for 5.6 pkt/s of its own. That leaves 3.65 for each other tag.
    EXPECT_EQ(Ask({"run", "line.toml", "--set", "hdr.max_rate=4.5 pkt/s"})["sources_at_demand"], 1);
    EXPECT_FALSE(Ask({"run", "line.toml"}).contains("sources_at_demand"));
}

// With a loss of 20% on each link, 0.8, 0.64 and 0.512 of the tags' readings arrive: 0.651 in all.
TEST_F(SensingProgram, AComparisonUnderADemandLeadsWithTheReadingsThatArrive)
{
    const Names compare = {"compare",
                           "line.toml",
                           "--vary",
                           "radio.loss=0,0.2",
                           "--replications",
                           "3",
                           "--set",
                           "traffic.rate=1 pkt/s",
                           "--set",
                           "hdr.law=none"};
    const std::string text = Print(compare);
    EXPECT_EQ(text.find("Under radio.loss = 0: Of the readings that fall due, 100%"), 0U) << text;
    size_t at = 0;
    for (const char* part : {"The worst served: a (",
                             "to radio.loss = 0.2: delivery ratio -3",
                             "\ndelivery ratio",
                             "\nworst source ",
                             "\nenergy per",
                             "\nshare of time off",
                             "\nthroughput"})
    {
        at = text.find(part, at);
        ASSERT_NE(at, std::string::npos) << part << '\n' << text;
    }
    const nlohmann::json result = Ask(compare);
    EXPECT_EQ(result.at("settings")[1].at("worst_source"), "a");
    const nlohmann::json& difference = result.at("differences")[0];
    EXPECT_NEAR(difference.at("delivery_ratio").get<double>(), 1 - 0.651, 0.03);
    EXPECT_NEAR(difference.at("worst_delivery_ratio").get<double>(), 1 - 0.512, 0.05);
    EXPECT_GT(difference.at("delivery_ratio_ci95").get<double>(), 0);
}

TEST_F(SensingProgram, ABadDemandIsRefusedByItsKey)
{
    for (const auto& [change, cause] : {std::pair("hdr.law=none", "traffic.rate: "),
                                        {"traffic.rate=0", "traffic.rate: must be above 0"},
                                        {"traffic.nodes.a.rate=0", "traffic.nodes.a.rate: must be"},
                                        {"traffic.nodes.t.rate=1", "is not a source"},
                                        {"traffic.nodes.a.rte=1", "mean traffic.nodes.a.rate?"}})
    {
        EXPECT_PRED2(Contains, Hdr({"run", "line.toml", "--set", change}).errors, cause);
    }
}

// The stores pay for many times what the light does, or a fault leaves one tag with nothing.
TEST_F(SensingProgram, ShowsNoLossesWhereSharesWouldMislead)
{
    EXPECT_PRED2(Contains, Print({"run", "line.toml"}), "  lost");
    for (const char* change :
         {"hdr.fixed_rate=30 pkt/s", "faults=[{node=a, start=0 s, end=599.9 s}]"})
    {
        const std::string text =
            Print({"run", "line.toml", "--set", "storage.capacity=1e6 pkt", "--set", change});
        EXPECT_PRED2(Contains, text, "after control traffic");
        EXPECT_FALSE(Contains(text, "  lost")) << text;
    }
}

TEST_F(SensingProgram, ManySourcesTakeFewLines)
{
    HideDrawingPrograms();
    std::ofstream("grid.toml") << "format = 1\nduration = '200 s'\nengine = 'slot'\n"
                                  "[network]\ngenerate = 'grid'\nrows = 11\nsensing = 'all'\n";
    for (const char* command : {"plan", "run", "compare"})
    {
        const std::string text = Print({command, "grid.toml"});
        EXPECT_PRED2(Contains, text, "median");
        EXPECT_PRED2(Contains, text, "poorest");
        EXPECT_LT(CountParts(text, "\n"), 70U) << text;
        EXPECT_GT(CountParts(Print({command, "grid.toml", "--all"}), "\n"), 240U);
    }
    EXPECT_EQ(Ask({"plan", "grid.toml"})["sources"].size(), 120U);
}

TEST(Distributions, PercentilesAreValuesOfSourcesThatAreNotDirect)
{
    RunFigures run;
    run.sources.push_back({"direct", true, {{"throughput_pps", 99}}, {}});
    for (int rate = 20; rate > 0; --rate)
    {
        run.sources.push_back({std::to_string(rate), false, {{"throughput_pps", rate}}, {}});
    }
    const Distribution rates = Distribute(run, "throughput_pps");
    EXPECT_EQ(TabulateDistributions("", {{"rate", rates, ""}}).rows.at(0),
              Names({"rate", "1", "2", "10", "18", "20"}));
    EXPECT_EQ(KeepPoorest(rates).back().name, "5");
    EXPECT_EQ(rates.front().source, 20U);
}

TEST(Distributions, ColoursStepByOneFactorAndIgnoreNoise)
{
    const RateScale wide({{{0, "", 0}, {1, "", 1}}, {{0, "", 128}}});
    EXPECT_EQ(wide.FindStep(1), 0U);
    EXPECT_EQ(wide.FindStep(9), 3U);
    EXPECT_EQ(wide.FindStep(128), 6U);
    const RateScale narrow({{{0, "", 0.98}, {1, "", 1}}});
    EXPECT_EQ(narrow.FindStep(0.98), narrow.FindStep(1));
}

} // namespace
} // namespace ns3::hdr::cli
