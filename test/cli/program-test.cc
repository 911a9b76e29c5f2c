// SPDX-License-Identifier: GPL-2.0-only
#include "cli/results/figures.h"
#include "cli/support/text.h"
#include "cli/support/version.h"
#include "program.h"

#include <nlohmann/json.hpp>
#include <regex>

namespace ns3::hdr::cli
{

namespace
{

namespace fs = std::filesystem;
using Json = nlohmann::json;

TEST_F(ProgramTest, HelpHasExamplesAndTheVersionNamesNs3)
{
    EXPECT_PRED2(Contains, Succeed({"--help"}).output, "Examples:");
    for (const std::string command : {"inspect", "plan", "run", "compare", "sweep", "report"})
    {
        EXPECT_PRED2(Contains, Succeed({command, "--help"}).output, "\n  hdr " + command + " ");
    }
    EXPECT_EQ(Succeed({"--version"}).output,
              std::string("hdr ") + HdrVersion() + " (ns-" + Ns3Version() + ")\n");
}

TEST_F(ProgramTest, SaysWhenThroughputComesFromTheStores)
{
    const std::string dim = "harvest.rate=0.01 pkt/s";
    const ProcessResult brief = Succeed({"run", "diamond.toml", "--set", dim, "--out", "brief"});
    EXPECT_PRED2(Contains, brief.output, "unsettled");
    EXPECT_PRED2(Contains, brief.errors, "duration = \"auto\"");
    EXPECT_PRED2(Contains, ReadFile("brief/report.html"), "This run is in doubt");
    EXPECT_PRED2(Contains,
                 Succeed({"compare", "diamond.toml", "--set", dim}).output,
                 "is on 3 of 3 runs");

    std::vector<std::string> run = {"run",
                                    "diamond.toml",
                                    "--json",
                                    "--set",
                                    dim,
                                    "--set",
                                    "duration=auto",
                                    "--set",
                                    "warmup=0"};
    const std::string unwatched = Succeed(run).output;
    const Json steady = Json::parse(unwatched);
    EXPECT_EQ(steady["settled"], true);
    EXPECT_EQ(steady["doubts"], Json::array());
    // For each packet that it relays, a relay overhears one that goes to the other, at 0.05 pkt.
    EXPECT_NEAR(steady["attainable_pps"].get<double>(), 0.02 / 1.05, 1e-5);
    run.insert(run.end(), {"--out", "steady"});
    EXPECT_EQ(Succeed(run).output, unwatched);
    const CsvRow last = ReadCsv("steady/rates.csv").back();
    EXPECT_EQ(std::stod(last.at("time_s")), steady["duration_s"]);
    EXPECT_EQ(last.at("delivered_packets"), steady["delivered_packets"].dump());
}

TEST_F(ProgramTest, EqualPlansAreNamedAndAnyStrategiesCanBeCompared)
{
    const std::string text = Succeed({"compare", "diamond.toml"}).output;
    EXPECT_PRED2(Contains, text, "Disjoint and common have the same paths, because");
    EXPECT_PRED2(Contains, text, "--strategies disjoint,single");
    EXPECT_PRED2(Lacks, text, "as much as");
    const Json result = Json::parse(
        Succeed({"compare", "diamond.toml", "--json", "--strategies", "single, Common,disjoint"})
            .output);
    EXPECT_EQ(result["strategies"][1]["strategy"], "common");
    EXPECT_EQ(result["differences"][0]["same_paths"], 0);
    EXPECT_EQ(result["differences"][2]["same_paths"], 1);
    ExpectRefused({"compare", "diamond.toml", "--strategies", "common,"}, "--strategies: ");
    ExpectRefused({"compare", "diamond.toml", "--strategies", "common,common"}, "listed twice");
}

TEST_F(ProgramTest, SourcesAreComparedOnlyIfEveryReplicationHasTheSameOnes)
{
    OverwriteFile("field.toml", R"(
        engine = "slot"
        network = {generate = "field", nodes = 30, range = "10 m", source_count = 8})");
    std::vector<std::string> compare = {"compare", "field.toml", "--all", "--replications", "2"};
    EXPECT_PRED2(Lacks, Succeed(compare).output, "strategy  source");
    compare.emplace_back("--json");
    EXPECT_TRUE(Json::parse(Succeed(compare).output)["strategies"][0]["sources"].empty());
    EXPECT_PRED2(Contains, Succeed({"compare", "field.toml", "--all"}).output, "strategy  source");
}

TEST_F(ProgramTest, PlansFromHarvestsHaveTheirUnitAndTellWhenTimeRanOut)
{
    ShowDrawingPrograms();
    OverwriteFile("fan.toml", R"(
        duration = "60 s"
        engine = "slot"
        paths = {harvests = "true", time_limit = "1 ns"}
        harvest.nodes = {u.rate = "9 pkt/s", a.rate = "1 pkt/s", b.rate = "2 pkt/s", c.rate = "3 pkt/s"}
        [network]
        links = [["s", "u"], ["u", "a"], ["u", "b"], ["u", "c"], ["a", "t"], ["b", "t"], ["c", "t"]]
        sink = "t"
        sources = ["s"])");
    for (const std::string command : {"run", "compare", "sweep"})
    {
        EXPECT_PRED2(Contains,
                     Succeed({command, "fan.toml", "--out", command}).errors,
                     "Raise paths.time_limit");
        const std::string page = ReadFile(command + "/report.html");
        EXPECT_PRED2(Contains, page, "with flows in pkt/s");
        EXPECT_PRED2(Lacks, page, "(in relays)");
    }
    EXPECT_NEAR(Json::parse(ReadFile("run/result.json")).at("planned_flow_pps").get<double>(),
                2 + 3,
                1e-6);
}

/// The uniform plan takes the two short ways, of which one is dim. The long way is bright.
constexpr const char* SHADED = R"(
    duration = "auto"
    engine = "slot"
    radio.overhear = "0.1 pkt"
    harvest.nodes.b.rate = "1 pkt/s"
    [network]
    links = [["s", "a"], ["s", "b"], ["s", "c"], ["c", "d"], ["a", "t"], ["b", "t"], ["d", "t"]]
    sink = "t"
    sources = ["s"])";

TEST_F(ProgramTest, TheStepsLeadFromTheLimitDownAndRankTheStrategies)
{
    ShowDrawingPrograms();
    OverwriteFile("shaded.toml", SHADED);
    EXPECT_PRED2(Contains,
                 Succeed({"run", "shaded.toml", "--out", "out"}).output,
                 "\nthe network's limit");
    ExpectPictures("out", {"steps-1"});
    const Json run = Json::parse(ReadFile("out/result.json"));
    EXPECT_NEAR(run["limit_pps"].get<double>(), 10 + 1 + 10, 0.21);
    EXPECT_NEAR(run["after_paths_share"].get<double>(), 11.0 / 21, 0.01);
    // At 10 pkt/s through a, b spends all that it has on overhearing the source.
    EXPECT_NEAR(run["after_overhearing_pps"].get<double>(), 10, 0.01);
    EXPECT_LT(run["after_control_share"], run["after_overhearing_share"]);

    const Json comparison = Json::parse(
        Succeed({"compare", "shaded.toml", "--json", "--strategies", "shortest,informed"}).output);
    EXPECT_EQ(comparison["ranking"], Json({"informed", "shortest"}));
}

TEST_F(ProgramTest, StrategiesRankByTheSourcesServedAndThenByTheirShare)
{
    // Source u's short ways are dead, and its long way is dim. Source s has two bright ways.
    OverwriteFile("cut.toml", R"(
        duration = "auto"
        engine = "slot"
        faults = [{node = "c"}, {node = "d"}]
        harvest.nodes.e.rate = "1 pkt/s"
        [network]
        links = [["s", "a"], ["s", "b"], ["a", "t"], ["b", "t"], ["u", "c"], ["c", "t"], ["u", "d"],
                 ["d", "t"], ["u", "e"], ["e", "f"], ["f", "t"]]
        sink = "t"
        sources = ["s", "u"])");
    const std::string text =
        Succeed({"compare", "cut.toml", "--strategies", "shortest,disjoint,informed"}).output;
    const std::string ranking = text.substr(0, text.find('\n'));
    EXPECT_TRUE(std::regex_search(ranking,
                                  std::regex(R"(: informed 9[\d.]+% \(0 unserved\), disjoint )"
                                             R"(9[\d.]+% \(1 unserved\), shortest 4[89])")))
        << ranking;
    EXPECT_PRED2(Contains, text, "from 1 source: u.");
}

TEST_F(ProgramTest, IdlingInTheDarkHasARowOfItsOwn)
{
    OverwriteFile("day.csv", "time (h),power (uW)\n0,0\n12,20\n");
    std::vector<std::string> run = {"run", "diamond.toml"};
    EXPECT_PRED2(Lacks, Succeed(run).output, "in the dark");
    for (const char* change : {"harvest.trace=day.csv", "duration=1 d", "radio.idle=0.1 uW"})
    {
        run.insert(run.end(), {"--set", change});
    }
    EXPECT_PRED2(Contains, Succeed(run).output, "after idling in the dark");
}

TEST_F(ProgramTest, AnAdaptiveRunShowsItsReplansAndItsFinalPaths)
{
    ShowDrawingPrograms();
    OverwriteFile("shaded.toml", SHADED);
    const std::string text =
        Succeed({"run", "shaded.toml", "--set", "paths.strategy=adaptive", "--out", "out", "--all"})
            .output;
    EXPECT_PRED2(Contains, text, "s > c > d > t");
    EXPECT_EQ(Succeed({"report", "out", "--all"}).output, text);
    const Json run = Json::parse(ReadFile("out/result.json"));
    EXPECT_GE(run["replans"], 1);
    EXPECT_EQ(run["replans"], run["replan_times_s"].size());
    ExpectPictures("out", {"network-2"});
    EXPECT_PRED2(Contains, ReadFile("out/figures/throughput-1.csv"), ",re-plan,");
}

TEST_F(ProgramTest, AutoWaitsForAnAdaptiveSinkToTakeBackARelay)
{
    OverwriteFile("back.toml", R"(
engine = "slot"
duration = "auto"
network.links = [["s", "a"], ["s", "b"], ["a", "c"], ["a", "e"], ["b", "d"], ["b", "e"],
                 ["c", "t"], ["d", "t"], ["e", "t"], ["f", "c"], ["f", "e"], ["g", "d"], ["g", "e"]]
network.sink = "t"
network.sources = ["s"]
harvest.rate = "5 pkt/s"
harvest.nodes = {b.scale = 0.45, e.scale = 0.35, f.scale = 0.35}
storage = {capacity = "15000 pkt", leakage = "0.86 pkt/s"}
radio = {loss = 0.15, retries = 3}
paths.strategy = "adaptive"
faults = [{node = "c", start = "1 h", kind = "fail", end = "17 h"}]
)");
    const Json settled = Json::parse(Succeed({"run", "back.toml", "--json"}).output);
    const Json later = Json::parse(
        Succeed({"run", "back.toml", "--json", "--set", "warmup=2 d", "--set", "duration=3 d"})
            .output);
    EXPECT_EQ(settled["replans"], later["replans"]);
    EXPECT_NEAR(settled["throughput_pps"].get<double>() / later["throughput_pps"].get<double>(),
                1,
                0.07);
}

// Overhearing empties a dim relay on the fifth day, and the sink takes it for dead until the next.
TEST_F(ProgramTest, AutoLooksBeyondARareChangeOfPaths)
{
    OverwriteFile("day.csv",
                  "time (h),power "
                  "(mW)\n0,0\n2,0\n4,0\n6,0.1\n8,0.25\n10,0.25\n12,0.25\n14,0.25\n16,0.1\n18,0\n20,"
                  "0\n22,0\n");
    OverwriteFile("rare.toml", R"(
engine = "slot"
duration = "auto"
network.links = [["s0", "r00"], ["s0", "r03"], ["s1", "r01"], ["s1", "r02"], ["r00", "r10"],
  ["r00", "r11"], ["r01", "r10"], ["r01", "r11"], ["r02", "r11"], ["r02", "r10"], ["r03", "r11"],
  ["r03", "r10"], ["r10", "r21"], ["r10", "r23"], ["r11", "r22"], ["r11", "r24"], ["r20", "r30"],
  ["r20", "r31"], ["r21", "r31"], ["r21", "r30"], ["r22", "r31"], ["r22", "r30"], ["r23", "r30"],
  ["r23", "r31"], ["r24", "r30"], ["r24", "r31"], ["r30", "t"], ["r31", "t"]]
network.sink = "t"
network.sources = ["s0", "s1"]
storage = {capacity = "9508 pkt", initial = "10 %"}
radio.loss = 0.15
paths.strategy = "adaptive"
hdr.switching = "price"
faults = [{node = "r03", start = "19 h", kind = "shade", end = "34 h"}]
[harvest]
trace = "day.csv"
repeat = true
scale = 1.1004
[harvest.nodes]
r00.scale = 3.3012
r03.scale = 3.3012
r10.scale = 3.3012
r31.scale = 3.3012
r11.scale = 1.4305
r30.scale = 1.4305
)");
    const auto run = [](const char* warmup, const char* duration) {
        return Json::parse(
            Succeed({"run", "rare.toml", "--json", "--set", warmup, "--set", duration}).output);
    };
    const Json found = run("warmup=0 s", "duration=auto");
    EXPECT_NEAR(found["throughput_pps"].get<double>() /
                    run("warmup=14 d", "duration=20 d")["throughput_pps"].get<double>(),
                1,
                0.02);
}

TEST_F(ProgramTest, TheEnvironmentCannotChangeAResult)
{
    const std::string run = ShellCommand({HDR_PROGRAM,
                                          "run",
                                          "diamond.toml",
                                          "--json",
                                          "--set",
                                          "engine=packet",
                                          "--set",
                                          "radio.loss=0.1"});
    const ProcessResult changed = Shell("NS_ATTRIBUTE_DEFAULT='ns3::RandomVariableStream::"
                                        "Antithetic=true' NS_GLOBAL_VALUE='RngRun=5' " +
                                        run);
    EXPECT_EQ(changed.output, Shell(run).output);
    EXPECT_PRED2(Contains, changed.errors, "NS_ATTRIBUTE_DEFAULT is ignored");
    EXPECT_PRED2(Contains, changed.errors, "NS_GLOBAL_VALUE is ignored");
}

TEST_F(ProgramTest, BadInputExitsWithTwoAndOneMessage)
{
    ExpectRefused({}, "no command");
    ExpectRefused({"rum", "diamond.toml"}, "rum");
    ExpectRefused({"run"}, "SCENARIO");
    ExpectRefused({"run", "diamond.toml", "--jsno"}, "--jsno");
    ExpectRefused({"run", "absent.toml"}, "absent.toml");
    ExpectRefused({"run", "diamond.toml", "--set", "durations=1 s"}, "duration?");
    ExpectRefused({"run", "diamond.toml", "--out", "diamond.toml"}, "not a folder");
    ExpectRefused({"compare", "diamond.toml", "--jobs", "-1"}, "--jobs");
    ExpectRefused({"compare", "diamond.toml", "--set", "paths.strategy=common"}, "every strategy");
    ExpectRefused({"compare", "diamond.toml", "--set", "sweep.replications=3"}, "--replications");
    ExpectRefused(
        {"compare", "diamond.toml", "--set", R"(paths.fixed.s=[["s","a","t"],["s","b","t"]])"},
        "strategies cannot differ");
    ExpectRefused({"sweep", "diamond.toml"}, "--out");
    ExpectRefused({"sweep", "diamond.toml", "--out", "out", "--shard", "2/2"}, "--shard");
    ExpectRefused({"report", "."}, "not an output folder");
}

TEST_F(ProgramTest, AFailedWriteToStandardOutputExitsWithOne)
{
    for (const char* rest :
         {" run diamond.toml --json >/dev/full", " --help >/dev/full", " run diamond.toml >&-"})
    {
        const ProcessResult result = Shell(ShellCommand({HDR_PROGRAM}) + rest);
        EXPECT_EQ(result.exitCode, 1) << rest;
        EXPECT_PRED2(Contains, result.errors, "cannot write to standard output");
    }
}

TEST_F(ProgramTest, AnAbsentFigureIsLeftOutAndADirectSourceIsOutsideTheTotals)
{
    const std::vector<std::string> run = {"run",
                                          "diamond.toml",
                                          "--set",
                                          R"(network.links=[["s","a"],["a","t"],["d","t"]])",
                                          "--set",
                                          "network.sources=s,d"};
    const std::string tables = Succeed(run).output;
    EXPECT_PRED2(Contains, tables, "d (direct)");
    EXPECT_PRED2(Lacks, tables, "delay");

    std::vector<std::string> withJson = run;
    withJson.emplace_back("--json");
    const Json slot = Json::parse(Succeed(withJson).output);
    EXPECT_FALSE(slot.contains("mean_delay_s"));
    EXPECT_EQ(slot["throughput_pps"], slot["sources"][0]["throughput_pps"]);
    EXPECT_EQ(slot["sources"][1]["direct"], true);
    EXPECT_NEAR(slot["sources"][1]["throughput_pps"].get<double>(), 10, 0.1);
    EXPECT_FALSE(slot["sources"][1].contains("optimum_pps"));
    EXPECT_TRUE(slot["offered_packets"].is_number_integer());

    withJson.insert(withJson.end(), {"--set", "engine=packet"});
    EXPECT_NEAR(Json::parse(Succeed(withJson).output).at("mean_delay_s").get<double>(), 2e-3, 1e-4)
        << "two hops of 1 ms";
}

TEST_F(ProgramTest, TimeSeriesAgreeWithTheResult)
{
    for (const std::string engine : {"slot", "packet"})
    {
        std::vector<std::string> run = {"run",
                                        "diamond.toml",
                                        "--json",
                                        "--set",
                                        "engine=" + engine,
                                        "--set",
                                        "output.interval=25 s"};
        const std::string unwatched = Succeed(run).output;
        run.insert(run.end(), {"--out", engine});
        const ProcessResult watched = Succeed(run);
        EXPECT_EQ(watched.output, unwatched);
        EXPECT_EQ(ReadFile(engine + "/result.json"), unwatched);
        EXPECT_PRED2(Contains, watched.errors, "install the package gnuplot");
        EXPECT_PRED2(Contains, watched.errors, "install the package graphviz");

        const Json result = Json::parse(unwatched);
        const std::vector<CsvRow> levels = ReadCsv(engine + "/levels.csv");
        ASSERT_EQ(levels.size(), 8U) << "two relays at 0, 25, 50 and 60 s";
        EXPECT_EQ(levels[4].at("time_s"), "50");
        EXPECT_NEAR(std::stod(levels[6].at("level_j")),
                    result["relays"][0]["final_j"].get<double>(),
                    1e-12);
        EXPECT_EQ(ReadCsv(engine + "/rates.csv").back().at("delivered_packets"),
                  result["delivered_packets"].dump());
        const std::vector<CsvRow> switches = ReadCsv(engine + "/switches.csv");
        EXPECT_GT(result["switches"], 5);
        EXPECT_EQ(result["switches"],
                  std::count_if(switches.begin(), switches.end(), [](const CsvRow& row) {
                      return std::stod(row.at("time_s")) >= 20;
                  }));
    }
}

TEST_F(ProgramTest, AReportShowsEachHourAgainstTheFirmRate)
{
    // The source sends 0.1 pkt/s through a, which is out of order for half of the fifth hour.
    OverwriteFile("hours.toml", R"(
        engine = "slot"
        duration = "24.5 h"
        warmup = "30 min"
        hdr.fixed_rate = "0.1 pkt/s"
        faults = [{node = "a", start = "5 h", end = "5.5 h"}]
        network = {links = [["s", "a"], ["a", "t"]], sink = "t", sources = ["s"]})");
    Succeed({"run", "hours.toml", "--out", "out"});
    ShowDrawingPrograms();
    Succeed({"report", "out"});
    ExpectPictures("out", {"hours-1", "stores-1"});
    const Json hours = Json::parse(ReadFile("out/hdr.json"))["timeline"]["hourly_pps"];
    ASSERT_EQ(hours.size(), 24U);
    for (size_t hour = 0; hour < hours.size(); ++hour)
    {
        EXPECT_EQ(hours[hour][0], 3600 * (hour + 1));
        EXPECT_NEAR(hours[hour][1].get<double>(), hour == 4 ? 0.05 : 0.1, 0.001) << hour;
    }
    EXPECT_PRED2(Contains, ReadFile("out/figures/hours-1.csv"), ",firm rate,");
}

TEST_F(ProgramTest, LawsAreJudgedByTheirHoursAsWellAsByTheirTotals)
{
    OverwriteFile("day.csv", "time (h),power (uW)\n0,40\n12,0\n");
    OverwriteFile("night.toml", R"(
        engine = "slot"
        duration = "10 d"
        warmup = "7 d"
        harvest = {trace = "day.csv", repeat = true}
        storage.capacity = "5 J"
        paths.fixed.s = [["s", "a", "t"], ["s", "a", "t"]]
        network = {links = [["s", "a"], ["a", "t"]], sink = "t", sources = ["s"]})");
    std::vector<std::string> compare = {"compare", "night.toml", "--laws", "price, Forecast"};
    const std::string text = Succeed(compare).output;
    EXPECT_PRED2(Contains, text, "The hourly mean under forecast is higher than under price");
    EXPECT_PRED2(Contains, text, "The worst hour under forecast is higher than under price");
    EXPECT_PRED2(Contains, text, "1 of 2 runs. In the first (hdr.law = price");
    EXPECT_PRED2(Contains, text, "hdr.law = \"forecast\" would");

    compare.insert(compare.end(), {"--json", "--out", "out"});
    const Json result = Json::parse(Succeed(compare).output);
    const Json& laws = result.at("laws");
    EXPECT_EQ(laws[1]["law"], "forecast");
    EXPECT_NEAR(laws[1]["firm_pps"].get<double>(), 0.2, 1e-6);
    EXPECT_NEAR(result["differences"][0]["worst_hour_pps"].get<double>(),
                laws[0]["worst_hour_pps"].get<double>() - laws[1]["worst_hour_pps"].get<double>(),
                1e-12);
    ShowDrawingPrograms();
    EXPECT_EQ(Succeed({"report", "out"}).output.substr(0, text.size()), text);
    ExpectPictures("out", {"hourly-mean-1", "worst-hour-1", "throughput-1"});

    ExpectRefused({"compare", "night.toml", "--laws", "price,guess"}, "hdr.law");
    ExpectRefused({"compare", "night.toml", "--laws", "price", "--strategies", "single"},
                  "excludes");
    ExpectRefused({"compare", "night.toml", "--laws", "price", "--set", "hdr.law=price"},
                  "every law");
    ExpectRefused({"compare", "night.toml", "--laws", "price", "--set", "hdr.fixed_rate=1 pkt/s"},
                  "laws cannot differ");
}

TEST_F(ProgramTest, CompareVariesAnyKey)
{
    std::vector<std::string> compare =
        {"compare", "diamond.toml", "--vary", "harvest.rate=10 pkt/s, 20 pkt/s", "--out", "out"};
    const std::string text = Succeed(compare).output;
    EXPECT_PRED2(Contains, text, "under harvest.rate = 20 pkt/s is higher than under");
    EXPECT_EQ(Succeed({"report", "out"}).output, text);
    compare.emplace_back("--json");
    const Json result = Json::parse(Succeed(compare).output);
    EXPECT_EQ(result.at("key"), "harvest.rate");
    EXPECT_EQ(result.at("settings")[1].at("setting"), "20 pkt/s");
    EXPECT_NEAR(result["differences"][0].at("throughput_gain").get<double>(), -0.5, 0.03);
    EXPECT_EQ(Succeed({"compare", "diamond.toml", "--json", "--vary", "hdr.law=price"}).output,
              Succeed({"compare", "diamond.toml", "--json", "--laws", "price"}).output);
    for (const auto& [axis, cause] : {std::pair("harvest.rate", "expected KEY=A,B"),
                                      {"harvest.rte=1,2", "--vary harvest.rte: "},
                                      {"run=1,2", "cannot be varied"},
                                      {"radio.loss=0,0", "listed twice"}})
    {
        ExpectRefused({"compare", "diamond.toml", "--vary", axis}, cause);
    }
}

TEST_F(ProgramTest, CompareShowsThatTwoPathsCarryTwiceAsMuch)
{
    const std::vector<std::string> compare =
        {"compare", "diamond.toml", "--set", "duration=3000 s", "--set", "warmup=1000 s"};
    EXPECT_PRED2(Contains, Succeed(compare).output, "more than shortest paths");
    std::vector<std::string> withJson = compare;
    withJson.insert(withJson.end(), {"--json", "--out", "out"});
    const Json result = Json::parse(Succeed(withJson).output);
    EXPECT_EQ(result["strategies"][2]["strategy"], "shortest");
    EXPECT_NEAR(result["strategies"][2]["sources"][0]["optimum_pps"].get<double>(), 10, 1e-3);
    EXPECT_FALSE(result["strategies"][2].contains("throughput_pps_ci95"));
    EXPECT_EQ(result["differences"][1]["minus"], "shortest");
    EXPECT_NEAR(result["differences"][1]["throughput_gain"].get<double>(), 1, 0.1);

    const ProcessResult again = Succeed({"compare", "diamond.toml", "--out", "out"});
    EXPECT_PRED2(Contains, again.errors, "replacing the earlier comparison");
    EXPECT_PRED2(Contains, again.output, "Report: out/report.html");
    EXPECT_LT(std::stod(ReadCsv("out/results.csv")[0].at("offered_packets")), 2000);
}

TEST_F(ProgramTest, OtherPeoplesFilesAreNeverOverwritten)
{
    fs::create_directory("out");
    OverwriteFile("out/report.html", "mine");
    for (const char* command : {"run", "compare", "sweep"})
    {
        ExpectRefused({command, "diamond.toml", "--out", "out"}, "out/report.html exists");
    }
    fs::rename("out/report.html", "out/notes.html");
    Succeed({"sweep", "diamond.toml", "--out", "out"});
    ExpectRefused({"run", "diamond.toml", "--out", "out"}, "holds the output of hdr sweep");
    OverwriteFile("out/figures/gain-1-edited.gp", "mine");
    OverwriteFile("out/figures/gain-7.gp", "mine too");
    Succeed({"report", "out"});
    EXPECT_EQ(ReadFile("out/notes.html"), "mine");
    EXPECT_EQ(ReadFile("out/figures/gain-1-edited.gp"), "mine");
    EXPECT_EQ(ReadFile("out/figures/gain-7.gp"), "mine too");

    OverwriteFile("out/hdr.json", R"({"format": 2})");
    ExpectRefused({"report", "out"}, "later version");
    OverwriteFile("out/hdr.json", "mine");
    ExpectRefused({"sweep", "diamond.toml", "--out", "out"}, "not written by hdr");
}

TEST_F(ProgramTest, NamesStayTextInPagesFiguresAndSpreadsheets)
{
    ShowDrawingPrograms();
    const std::vector<std::string> names = {"=1+2,\"x\"",
                                            "<script>&amp;",
                                            "'`touch ran`@a\\",
                                            "%s_{b}^\\N&#x0;]]>"};
    const auto link = [&](size_t a, size_t b) { return Json::array({names[a], names[b]}); };
    OverwriteFile("<b>.toml",
                  "duration = '300 s'\nengine = 'slot'\n[network]\nlinks = " +
                      Json::array({link(0, 2), link(0, 3), link(2, 1), link(3, 1)}).dump() +
                      "\nsink = " + Json(names[1]).dump() + "\nsources = [" +
                      Json(names[0]).dump() + "]\n");
    Succeed({"run", "<b>.toml", "--out", "run"});
    Succeed({"compare", "<b>.toml", "--out", "compare"});
    ExpectPictures("run", {"network-1", "throughput-1", "levels-1", "switches-1", "energy-1"});
    ExpectPictures("compare", {"network-3", "throughput-1", "sources-1"});
    for (const fs::directory_entry& entry : fs::recursive_directory_iterator("."))
    {
        EXPECT_NE(entry.path().filename(), "ran");
        for (const char* markup : {"<script", "<b>", "&#x0", "]]>"})
        {
            const bool isPage =
                entry.path().extension() == ".html" || entry.path().extension() == ".svg";
            EXPECT_FALSE(isPage && Contains(ReadFile(entry), markup)) << entry << " has " << markup;
        }
    }
    EXPECT_PRED2(Contains, ReadFile("run/report.html"), "&lt;script&gt;&amp;amp;");
    EXPECT_PRED2(Contains, ReadFile("run/figures/network-1.svg"), "&lt;script&gt;&amp;amp;");
    EXPECT_PRED2(Contains, ReadFile("run/figures/network-1.svg"), "%s_{b}^\\N");
    EXPECT_PRED2(Contains, ReadFile("run/figures/energy-1.svg"), ">'`touch ran`@a\\<");
    EXPECT_PRED2(Contains, ReadFile("run/figures/energy-1.svg"), ">%s_{b}^\\N");
    EXPECT_EQ(ReadCsv("run/rates.csv")[0].at("source"), "'" + names[0]);
    EXPECT_EQ(ReadCsv("compare/sources.csv")[0].at("source"), "'" + names[0]);
    EXPECT_EQ(Json::parse(ReadFile("run/result.json"))["sources"][0]["name"], names[0]);
}

TEST_F(ProgramTest, AReportCanBeDrawnLaterFromTheFolderAlone)
{
    Succeed({"run",
             "diamond.toml",
             "--out",
             "out",
             "--set",
             "harvest.rate=0 W",
             "--set",
             "storage.initial=0 J"});
    EXPECT_EQ(Hdr({"plan", "diamond.toml", "--svg", "plan.svg"}).exitCode, 1);
    ShowDrawingPrograms();
    Succeed({"plan", "diamond.toml", "--svg", "plan.svg"});
    fs::remove("diamond.toml");
    Succeed({"report", "out"});
    ExpectPictures("out", {"network-1", "throughput-1", "levels-1"});
    EXPECT_EQ(ReadFile("plan.svg"), ReadFile("out/figures/network-1.svg"));
}

TEST_F(ProgramTest, TheExampleScenariosRun)
{
    const std::string folder = HDR_SOURCE_DIR "/examples/scenarios/";
    const Json diamond = Json::parse(
        Succeed({"run", folder + "diamond.toml", "--json", "--set", "engine=slot"}).output);
    const Json& paths = diamond["sources"][0]["paths"];
    EXPECT_NEAR(paths[0]["throughput_pps"].get<double>() / paths[1]["throughput_pps"].get<double>(),
                4.0 / 6,
                0.06);
    const Json demo = Json::parse(
        Succeed({"compare", folder + "demo.toml", "--json", "--set", "engine=slot"}).output);
    for (const Json& difference : demo.at("differences"))
    {
        EXPECT_GT(difference["throughput_gain"], 0.05) << difference;
    }
    for (const std::string name : {"harvest-sweep", "battery-sweep", "uneven-light"})
    {
        Succeed({"sweep", folder + name + ".toml", "--out", name, "--slurm", "1"});
    }
}

TEST_F(ProgramTest, TheDemoFitsAScreenAndTroubleAddsItsRows)
{
    const std::string demo = HDR_SOURCE_DIR "/examples/scenarios/demo.toml";
    for (const char* command : {"run", "compare"})
    {
        const std::string brief = Succeed({command, demo, "--set", "engine=slot"}).output;
        EXPECT_LE(std::count(brief.begin(), brief.end(), '\n'), 24) << brief;
        const std::string all = Succeed({command, demo, "--set", "engine=slot", "--all"}).output;
        for (const char* row : {"dropped: link loss", "certified gap", "mean time off"})
        {
            EXPECT_PRED2(Lacks, brief, row);
            EXPECT_PRED2(Contains, all, row);
        }
        const std::string lossy =
            Succeed({command, "diamond.toml", "--set", "radio.loss=0.1"}).output;
        EXPECT_PRED2(Contains, lossy, "dropped: link loss");
        EXPECT_PRED2(Lacks, lossy, "dropped: no energy");
        EXPECT_PRED2(Contains,
                     Succeed({command, "diamond.toml", "--set", "hdr.fixed_rate=100 pkt/s"}).output,
                     "first depletion");
    }
}

TEST(CommandReference, ListsEveryFigure)
{
    const std::string page = ReadFile(HDR_SOURCE_DIR "/docs/commands.md");
    for (const auto& names : {TotalFigureNames(), SourceFigureNames(), RelayFigureNames()})
    {
        for (const FigureName& name : names)
        {
            EXPECT_TRUE(Contains(page, "`" + name.key + "`")) << name.key;
        }
    }
}

} // namespace

} // namespace ns3::hdr::cli
