// SPDX-License-Identifier: GPL-2.0-only
#include "cli/commands/commands.h"
#include "cli/commands/workers.h"
#include "cli/support/text.h"
#include "workspace.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <cmath>
#include <csignal>
#include <poll.h>
#include <set>
#include <sys/resource.h>
#include <unistd.h>

namespace ns3::hdr::cli
{

namespace
{

namespace fs = std::filesystem;

constexpr const char* SWEEP = R"([harvest]
variation = "ns3::UniformRandomVariable[Min=0.5|Max=1.5]"
interval = "5 s"
[sweep]
replications = 3
[sweep.vary]
"harvest.rate" = ["2 pkt/s", "5 pkt/s"]
"paths.strategy" = ["disjoint", "shortest"]
)";
constexpr size_t RUNS = 12;

bool
HasTwoPaths(const Experiment& experiment)
{
    return experiment.plan.sources[0].paths[0].nodes != experiment.plan.sources[0].paths[1].nodes;
}

/// Such as "5 disjoint 2": the harvest, the strategy and the run number.
std::string
NameRun(const Experiment& experiment)
{
    return std::to_string(std::lround(experiment.settings.harvest.powerW * 1e4)) +
           (HasTwoPaths(experiment) ? " disjoint " : " shortest ") +
           std::to_string(experiment.settings.run);
}

/// Runs sweeps in this process, on the real engine, with a record of the runs that ended.
class SweepTest : public Workspace
{
  protected:
    SweepTest()
    {
        HideDrawingPrograms();
        OverwriteFile("sweep.toml", std::string(DIAMOND) + SWEEP);
        m_options.scenario = "sweep.toml";
        m_options.folder = "out";
        m_options.jobs = 1;
        m_options.simulate = [this](const Experiment& experiment, const RunObserver& observer) {
            if (NameRun(experiment) == m_troubledRun)
            {
                m_trouble();
            }
            RunResult result = Simulate(experiment, observer);
            AppendToFile("made", NameRun(experiment) + '\n');
            return result;
        };
    }

    void Sweep()
    {
        m_out.str("");
        m_err.str("");
        RunSweepCommand(m_options, m_out, m_err);
    }

    /// The message of the exception that the sweep must throw.
    template <typename Error>
    std::string SweepUntil()
    {
        try
        {
            Sweep();
        }
        catch (const Error& error)
        {
            return error.what();
        }
        ADD_FAILURE() << "the sweep succeeded";
        return "";
    }

    /// The runs made since this was last asked.
    static std::vector<std::string> TakeRunsMade()
    {
        std::istringstream lines(fs::exists("made") ? ReadFile("made") : "");
        fs::remove("made");
        std::vector<std::string> runs;
        for (std::string line; std::getline(lines, line);)
        {
            runs.push_back(line);
        }
        return runs;
    }

    /// Resumes, and expects that many runs, and then the files of a sweep that had no trouble.
    void ExpectResumesWith(size_t runs)
    {
        TakeRunsMade();
        m_troubledRun.clear();
        Sweep();
        EXPECT_EQ(TakeRunsMade().size(), runs);
        m_options.folder = "reference";
        m_options.jobs = 3;
        Sweep();
        for (const char* name : {"results.csv", "sources.csv", "summary.csv"})
        {
            EXPECT_EQ(ReadFile(fs::path("out") / name), ReadFile(fs::path("reference") / name));
        }
    }

    /// Sweeps in a child that can write no file beyond this size, and gives its exit code.
    int SweepOnFullDisk(rlim_t bytes)
    {
        return WaitForChild(StartChild([&] {
            const rlimit limit = {bytes, bytes};
            std::signal(SIGXFSZ, SIG_IGN);
            setrlimit(RLIMIT_FSIZE, &limit);
            return Contains(SweepUntil<std::runtime_error>(), "cannot write out/") ? 0 : 1;
        }));
    }

    static fs::path FindLog()
    {
        return *fs::directory_iterator("out/runs");
    }

    SweepOptions m_options;
    std::string m_troubledRun;
    std::function<void()> m_trouble;
    std::ostringstream m_out;
    std::ostringstream m_err;
};

TEST_F(SweepTest, RowsFollowTheGridAndEqualSingleRuns)
{
    m_options.jobs = 4;
    Sweep();
    const std::vector<CsvRow> rows = ReadCsv("out/results.csv");
    ASSERT_EQ(rows.size(), RUNS);
    for (size_t i = 0; i < RUNS; ++i)
    {
        EXPECT_EQ(rows[i].at("harvest.rate"), i < 6 ? "2 pkt/s" : "5 pkt/s");
        EXPECT_EQ(rows[i].at("paths.strategy"), i % 6 < 3 ? "disjoint" : "shortest");
        EXPECT_EQ(rows[i].at("replication"), std::to_string(i % 3 + 1));
        EXPECT_EQ(rows[i].at("mean_delay_s"), "") << "the slot engine has no delays";
    }
    EXPECT_NE(rows[0].at("mean_harvested_j"), rows[1].at("mean_harvested_j"));
    EXPECT_NE(rows[0].at("delivered_packets"), rows[1].at("delivered_packets"));
    const std::string alone =
        Hdr({"run", "sweep.toml", "--json", "--set", "harvest.rate=5 pkt/s", "--set", "run=2"})
            .output;
    EXPECT_PRED2(Contains, alone, "\"throughput_pps\": " + rows[7].at("throughput_pps") + ",");
    EXPECT_PRED2(Lacks, m_err.str(), "random");
}

TEST_F(SweepTest, SummaryHasStudentIntervalsAndPairedDifferences)
{
    // Throughputs of 10, 20 and 30 on one path; 1, 2 and 3 more on two. Student's t(2) is 4.30265.
    m_options.simulate = [](const Experiment& experiment, const RunObserver&) {
        RunResult result;
        result.throughputPps =
            (HasTwoPaths(experiment) ? 11.0 : 10.0) * static_cast<double>(experiment.settings.run);
        result.firstDepletionS = experiment.settings.run == 2 ? std::optional(5.0) : std::nullopt;
        return result;
    };
    Sweep();
    const std::vector<CsvRow> rows = ReadCsv("out/summary.csv");
    const auto number = [&](size_t row, const char* column) {
        return std::stod(rows.at(row).at(column));
    };
    EXPECT_EQ(number(1, "replications"), 3);
    EXPECT_EQ(number(1, "throughput_pps"), 20);
    EXPECT_NEAR(number(1, "throughput_pps_ci95"), 4.30265 * 10 / std::sqrt(3), 1e-4);
    EXPECT_EQ(number(0, "throughput_pps_minus_shortest"), 2);
    EXPECT_NEAR(number(0, "throughput_pps_minus_shortest_ci95"), 4.30265 / std::sqrt(3), 1e-5);
    EXPECT_EQ(number(1, "throughput_pps_minus_disjoint"), -2);
    EXPECT_NEAR(number(0, "throughput_gain_over_shortest"), 0.1, 1e-12);
    EXPECT_NEAR(number(0, "throughput_gain_over_shortest_ci95"), 0, 1e-12)
        << "the ratio never varies";
    EXPECT_EQ(rows[0].at("throughput_pps_minus_disjoint"), "");
    EXPECT_EQ(rows[0].at("first_depletion_s"), "") << "only one replication has it";
    EXPECT_PRED2(Contains, m_out.str(), "no clear difference in throughput at any of 2 settings");

    m_options.overrides = {"sweep.replications=1"};
    Sweep();
    EXPECT_EQ(ReadCsv("out/summary.csv")[0].at("throughput_pps"), "11");
    EXPECT_EQ(ReadCsv("out/summary.csv")[0].at("throughput_pps_ci95"), "");
}

TEST_F(SweepTest, AWideIntervalIsNoEvidenceOfEquality)
{
    // Two paths deliver 8, 11 and 14 against 10: a gain of 10 ± 4.30265 * 30 / sqrt(3) per cent.
    m_options.simulate = [](const Experiment& experiment, const RunObserver&) {
        RunResult result;
        result.throughputPps =
            HasTwoPaths(experiment) ? 5 + 3 * static_cast<double>(experiment.settings.run) : 10;
        return result;
    };
    m_options.overrides = {"harvest.rate=5 pkt/s"};
    Sweep();
    EXPECT_PRED2(Contains,
                 m_out.str(),
                 "cannot tell whether disjoint paths deliver more or less than shortest paths (+10 "
                 "± 75%)");
}

TEST_F(SweepTest, TheOpeningSaysWhereTheLeadingStrategyIsLessFair)
{
    m_options.simulate = [](const Experiment& experiment, const RunObserver&) {
        RunResult result;
        result.throughputPps = HasTwoPaths(experiment) ? 10.2 : 10;
        result.fairness = !HasTwoPaths(experiment)        ? 0.92
                          : NameRun(experiment)[0] == '5' ? 0.75
                                                          : 0.9;
        return result;
    };
    Sweep();
    EXPECT_PRED2(
        Contains,
        m_out.str(),
        "Disjoint paths are less fair at 1 setting, most of all at harvest.rate = 5 pkt/s, "
        "with a fairness of 0.75 against 0.92.");
    for (const bool bright : {false, true})
    {
        m_options.overrides = {bright ? "harvest.rate=5 pkt/s" : "harvest.rate=2 pkt/s"};
        Sweep();
        EXPECT_EQ(Contains(m_out.str(), "less fair, with a fairness of"), bright);
    }
}

TEST_F(SweepTest, PointsInDoubtAreMarkedAndStayOutOfTheClaims)
{
    // Two paths gain 10% at 2 pkt/s. At 5 pkt/s they seem to lose, but one run is held down.
    m_options.simulate = [](const Experiment& experiment, const RunObserver&) {
        RunResult result;
        const bool bright = NameRun(experiment)[0] == '5';
        result.throughputPps = !HasTwoPaths(experiment) ? 10 : bright ? 8 : 11;
        result.doubts = {{Doubt::Kind::DIRECT_SOURCE, "Lower hdr.direct_rate."}};
        result.remarks = {{"direct_source"}};
        if (NameRun(experiment) == "5 disjoint 2")
        {
            result.doubts.push_back({Doubt::Kind::PERIOD, "Shorten hdr.period."});
            result.remarks.push_back({"period"});
        }
        return result;
    };
    Sweep();
    const std::string page = ReadFile("out/report.html");
    for (const char* part : {"at 1 of 1 setting. The gain is +10",
                             "That leaves out 1 setting in doubt.",
                             "replication 2): Shorten hdr.period.",
                             "direct_source, period (1 of 3)"})
    {
        EXPECT_PRED2(Contains, m_out.str(), part);
        EXPECT_PRED2(Contains, page, part);
    }
    EXPECT_PRED2(Contains, m_err.str(), "Lower hdr.direct_rate.");
    EXPECT_EQ(ReadCsv("out/results.csv")[7].at("doubts"), "direct_source period");
    for (const auto& [plot, row] : {std::pair("throughput-1", "\n5,8,8,8,in doubt,"),
                                    {"gain-1", "\n5,-20,-20,-20,in doubt,"}})
    {
        const std::string csv = ReadFile(std::string("out/figures/") + plot + ".csv");
        EXPECT_PRED2(Contains, csv, row);
        EXPECT_EQ(csv.find("in doubt"), csv.rfind("in doubt"));
    }

    m_options.overrides = {"harvest.rate=5 pkt/s"};
    Sweep();
    EXPECT_PRED2(Contains, m_out.str(), "cannot be compared");
    EXPECT_PRED2(Lacks, m_out.str(), "deliver less");
}

TEST_F(SweepTest, ReplicationsWithTheSamePathsDoNotDiluteTheGain)
{
    OverwriteFile(
        "sweep.toml",
        "engine = 'slot'\n[network]\ngenerate = 'field'\nnodes = 30\nrange = '10 m'\nsource_count "
        "= 3\n"
        "[sweep]\nreplications = 12\n[sweep.vary]\n'paths.strategy' = ['disjoint', 'common']\n");
    // Where the two plans differ, the disjoint one delivers a fifth more.
    m_options.simulate = [](const Experiment& experiment, const RunObserver&) {
        const Plan common = MakePlan(experiment.network, Strategy::COMMON);
        const auto routes = [](const SourcePlan& source) {
            return std::set{source.paths[0].nodes, source.paths[1].nodes};
        };
        RunResult result;
        result.throughputPps = 10;
        for (size_t i = 0; i < common.sources.size(); ++i)
        {
            result.throughputPps = routes(common.sources[i]) == routes(experiment.plan.sources[i])
                                       ? result.throughputPps
                                       : 12;
        }
        return result;
    };
    Sweep();
    const std::vector<CsvRow> runs = ReadCsv("out/results.csv");
    const auto differing = std::count_if(runs.begin(), runs.end(), [](const CsvRow& row) {
        return row.at("throughput_pps") == "12";
    });
    ASSERT_TRUE(differing > 1 && differing < 12) << differing;
    const CsvRow summary = ReadCsv("out/summary.csv").at(0);
    EXPECT_EQ(std::stol(summary.at("same_paths_as_common")), 12 - differing);
    EXPECT_NEAR(std::stod(summary.at("throughput_gain_where_paths_differ_over_common")),
                0.2,
                1e-12);
    EXPECT_NEAR(std::stod(summary.at("throughput_gain_over_common")),
                0.2 * static_cast<double>(differing) / 12,
                1e-12);
    EXPECT_PRED2(Contains,
                 m_out.str(),
                 "same paths in " + std::to_string(12 - differing) + " of 12 replications");
    EXPECT_PRED2(Contains,
                 m_out.str(),
                 "Where the paths differ, disjoint paths deliver 2 pkt/s more");
}

TEST_F(SweepTest, KeysThatVaryTogetherMakeOneAxis)
{
    OverwriteFile("sweep.toml",
                  std::string(DIAMOND) + SWEEP +
                      "'storage.capacity' = ['1 J', '1 J']\n'radio.loss' = {from = 0, to = 0.1, "
                      "count = 2}\n");
    m_options.overrides = {"sweep.replications=1",
                           "sweep.together=radio.loss,storage.capacity,harvest.rate"};
    Sweep();
    EXPECT_EQ(Join(TakeRunsMade(), ", "), "2 disjoint 1, 2 shortest 1, 5 disjoint 1, 5 shortest 1");
    const std::string csv = ReadFile("out/results.csv");
    const std::vector<CsvRow> rows = ReadCsv("out/results.csv");
    EXPECT_EQ(rows[1].at("radio.loss") + " " + rows[1].at("dropped_link_loss"), "0 0");
    EXPECT_EQ(rows[2].at("radio.loss"), "0.1");
    EXPECT_NE(rows[2].at("dropped_link_loss"), "0");
    EXPECT_EQ(Hdr({"report", "out"}).exitCode, 0);
    EXPECT_EQ(ReadFile("out/results.csv"), csv);

    for (const auto& [change, cause] :
         {std::pair("sweep.vary.radio.loss=0,0.1,0.2",
                    "has 3 values, but varies together with harvest.rate, which has 2"),
          {"sweep.together=[[harvest.rate, storage.capacity], [harvest.rate, radio.loss]]",
           "listed twice"},
          {"sweep.together=harvest.rate,seed", "is not a key of [sweep.vary]"},
          {"sweep.together=harvest.rate,paths.strategy", "varies alone"}})
    {
        m_options.overrides.resize(2);
        m_options.overrides.emplace_back(change);
        EXPECT_PRED2(Contains, SweepUntil<InputError>(), cause);
    }
}

TEST_F(SweepTest, AnArrayBeyondSlurmsDefaultLimitIsNoted)
{
    m_options.overrides = {"sweep.replications=300"};
    for (const size_t tasks : {1001, 1002})
    {
        m_options.slurmTasks = tasks;
        Sweep();
        EXPECT_EQ(Contains(m_err.str(), "MaxArraySize"), tasks == 1002);
    }
}

TEST_F(SweepTest, InformedPathsArePlannedAnewForEachLight)
{
    OverwriteFile("sweep.toml",
                  std::string(DIAMOND) +
                      "[sweep.vary]\n'paths.strategy' = ['informed']\n'harvest.nodes.a.rate' = ['2 "
                      "pkt/s', '5 pkt/s']\n");
    m_options.overrides = {"radio.overhear=0"};
    Sweep();
    const std::vector<CsvRow> rows = ReadCsv("out/results.csv");
    EXPECT_NEAR(std::stod(rows.at(0).at("planned_flow_pps")), 10 + 2, 0.01);
    EXPECT_NEAR(std::stod(rows.at(1).at("planned_flow_pps")), 10 + 5, 0.01);
    EXPECT_PRED2(Contains, ReadFile("out/report.html"), "differ between runs");
}

TEST_F(SweepTest, VaryingTheSeedPointsToReplications)
{
    OverwriteFile("sweep.toml", std::string(DIAMOND) + "[sweep.vary]\nseed = [1, 2]\n");
    Sweep();
    EXPECT_PRED2(Contains, m_err.str(), "set sweep.replications");
}

TEST_F(SweepTest, StrategiesShareTheNetworkAndHarvestOfAReplication)
{
    OverwriteFile("sweep.toml",
                  std::string("duration = '20 s'\nengine = 'slot'\n[network]\ngenerate = "
                              "'field'\nnodes = 30\nrange = '10 m'\nsource_count = 2\n") +
                      SWEEP);
    m_options.simulate = [](const Experiment& experiment, const RunObserver&) {
        RunResult result = Simulate(experiment);
        result.offeredPps = experiment.network.positions[5].x;
        result.timeOffS = result.relays[3].energy.harvestedJ;
        return result;
    };
    Sweep();
    const std::vector<CsvRow> rows = ReadCsv("out/results.csv");
    for (const char* smuggled : {"offered_pps", "time_off_s"})
    {
        const double first = std::stod(rows[1].at(smuggled));
        EXPECT_NEAR(std::stod(rows[4].at(smuggled)), first, 1e-9 * first);
        EXPECT_GT(std::abs(std::stod(rows[2].at(smuggled)) - first), 1e-4 * first);
    }
    EXPECT_PRED2(Contains, ReadFile("out/report.html"), "differ between runs");
}

TEST_F(SweepTest, WarnsOfReplicationsWithNothingRandom)
{
    OverwriteFile("sweep.toml", std::string(DIAMOND) + "[sweep]\nreplications = 2\n");
    Sweep();
    EXPECT_PRED2(Contains, m_err.str(), "nothing in the scenario is random");
    EXPECT_EQ(ReadCsv("out/results.csv").size(), 2U);
}

TEST_F(SweepTest, ChecksTheLastPointBeforeTheFirstRun)
{
    // The scenario reader refuses the first, and the engine the second.
    for (const char* axis : {"warmup = ['1 s', '2 h']", "'radio.model' = ['ideal', '802.15.4']"})
    {
        OverwriteFile("sweep.toml", std::string(DIAMOND) + SWEEP + axis);
        EXPECT_PRED2(Contains, SweepUntil<InputError>(), "(at harvest.rate = 2 pkt/s");
        EXPECT_TRUE(TakeRunsMade().empty());
        EXPECT_FALSE(fs::exists("out"));
    }
}

TEST_F(SweepTest, ResumesAfterCtrlC)
{
    m_troubledRun = "2 shortest 2";
    m_trouble = [] {
        kill(getppid(), SIGINT);
        pause();
    };
    const auto previous = std::signal(SIGINT, SIG_DFL);
    SweepUntil<Interrupted>();
    std::signal(SIGINT, previous);
    ExpectResumesWith(RUNS - 4);
}

TEST_F(SweepTest, ResumesAfterSigkillWhichEndsTheWorkersToo)
{
    m_troubledRun = "5 disjoint 2";
    m_trouble = [] {
        kill(getppid(), SIGKILL);
        sleep(60);
    };
    Pipe lifeline; // Every process of the sweep holds it open.
    const pid_t sweep = StartChild([&] {
        Sweep();
        return 0;
    });
    lifeline.CloseWriteEnd();
    EXPECT_EQ(WaitForChild(sweep), 128 + SIGKILL);
    pollfd end = {lifeline.readEnd, POLLIN, 0};
    EXPECT_EQ(poll(&end, 1, 30000), 1) << "a worker outlived its parent";
    ExpectResumesWith(RUNS - 7);
}

TEST_F(SweepTest, ACrashedRunIsNamedWithItsCommandAndTheOthersGoOn)
{
    m_options.scenario = "it's a $(sweep).toml";
    fs::rename("sweep.toml", m_options.scenario);
    m_options.overrides = {"radio.overhear=0.2 pkt", "sweep.replications=3"};
    m_troubledRun = "2 shortest 2";
    m_trouble = [] {
        std::fputs("last words\n", stderr);
        raise(SIGKILL);
    };
    EXPECT_PRED2(Contains, SweepUntil<std::runtime_error>(), "no result for 1 of 12 runs");
    const std::string message = m_err.str();
    EXPECT_PRED2(Contains,
                 message,
                 "paths.strategy = shortest, replication 2 failed: Killed: last words");
    EXPECT_EQ(ReadCsv("out/results.csv").size(), RUNS - 1);
    EXPECT_EQ(ReadCsv("out/summary.csv")[1].at("replications"), "2");
    EXPECT_PRED2(Contains, ReadFile("out/report.html"), "incomplete");

    const size_t start = message.find(" run ", message.find("reproduce it with:"));
    const std::string arguments = message.substr(start, message.find('\n', start) - start);
    EXPECT_PRED2(Contains, Hdr({"report", "out"}).errors, arguments);
    const std::string reproduced =
        Shell(ShellCommand({HDR_PROGRAM}) + arguments + " --json").output;
    ExpectResumesWith(1);
    EXPECT_PRED2(Contains,
                 reproduced,
                 "\"throughput_pps\": " + ReadCsv("out/results.csv")[4].at("throughput_pps") + ",");
}

TEST_F(SweepTest, ResumesAfterTheDiskFillsDuringTheRuns)
{
    EXPECT_EQ(SweepOnFullDisk(5000), 0);
    const std::string log = ReadFile(FindLog());
    const size_t whole = std::count(log.begin(), log.end(), '\n');
    EXPECT_GT(whole, 0U);
    EXPECT_NE(log.back(), '\n') << "the test needs a line that was cut short";
    ExpectResumesWith(RUNS - whole);
}

TEST_F(SweepTest, AFullDiskLeavesEarlierFilesWhole)
{
    Sweep();
    const std::string manifest = ReadFile("out/hdr.json");
    EXPECT_EQ(SweepOnFullDisk(100), 0);
    EXPECT_EQ(ReadFile("out/hdr.json"), manifest);
    ExpectResumesWith(0);
}

TEST_F(SweepTest, ADamagedResultIsMadeAgain)
{
    Sweep();
    std::string log = ReadFile(FindLog());
    log[log.find("\"throughput_pps\":") + 17] ^= 1;
    OverwriteFile(FindLog(), log);
    ExpectResumesWith(1);
}

TEST_F(SweepTest, AddedValuesAndReplicationsRunOnlyWhatIsNew)
{
    Sweep();
    TakeRunsMade();
    m_options.overrides = {R"(sweep.vary."harvest.rate"=["1 pkt/s", "500 uW", "2 pkt/s"])",
                           "paths.strategy=disjoint"};
    Sweep();
    EXPECT_EQ(Join(TakeRunsMade(), ", "), "1 disjoint 1, 1 disjoint 2, 1 disjoint 3");
    m_options.overrides.pop_back();
    m_options.overrides.emplace_back("sweep.replications=4");
    ExpectResumesWith(3 + 6);
}

TEST_F(SweepTest, RefusesTheFolderOfAnotherScenarioOrVersion)
{
    Sweep();
    const std::string results = ReadFile("out/results.csv");
    m_options.overrides = {"duration=61 s"};
    EXPECT_PRED2(Contains, SweepUntil<InputError>(), "duration was 60 s and is now 61 s");
    EXPECT_EQ(ReadFile("out/results.csv"), results);

    m_options.overrides = {R"(harvest.nodes.a.variation="")"};
    EXPECT_PRED2(Contains, SweepUntil<InputError>(), "harvest.nodes.a.variation was not set");

    m_options.overrides = {"duration=1 min"};
    Sweep();
    std::string manifest = ReadFile("out/hdr.json");
    OverwriteFile("out/hdr.json", manifest.insert(manifest.find("\"ns3_version\": \"") + 16, "1"));
    EXPECT_PRED2(Contains, SweepUntil<InputError>(), "another version");
    EXPECT_EQ(TakeRunsMade().size(), RUNS);
}

TEST_F(SweepTest, ComparesInputFilesByContent)
{
    const std::string light = "time (s),power (mW)\n0,1\n50,2\n";
    OverwriteFile("sweep.toml",
                  std::string(DIAMOND) + "[sweep.vary]\n'harvest.trace' = ['a.csv', 'b.csv']\n");
    OverwriteFile("a.csv", "time (s),power (mW)\n0,3\n50,2\n");
    OverwriteFile("b.csv", light);
    Sweep();
    EXPECT_EQ(TakeRunsMade().size(), 2U);

    const fs::file_time_type written = fs::last_write_time("b.csv");
    OverwriteFile("b.csv", "time (s),power (mW)\n0,1\n50,4\n");
    fs::last_write_time("b.csv", written);
    EXPECT_PRED2(Contains, SweepUntil<InputError>(), "b.csv has changed");

    OverwriteFile("b.csv", light);
    fs::create_directory("moved");
    for (const char* name : {"sweep.toml", "a.csv", "b.csv"})
    {
        fs::rename(name, fs::path("moved") / name);
    }
    m_options.scenario = "moved/sweep.toml";
    ExpectResumesWith(0);
}

TEST_F(SweepTest, TellsApartInputFilesOfOneName)
{
    std::vector<std::string> traces;
    for (const std::string power : {"1", "2"})
    {
        fs::create_directory(power);
        OverwriteFile(power + "/sun.csv", "time (s),power (mW)\n0," + power + "\n50,1\n");
        traces.push_back("'" + fs::absolute(power + "/sun.csv").string() + "'");
    }
    const std::string both = "[" + Join(traces, ", ") + "]\n";
    OverwriteFile("sweep.toml",
                  std::string(DIAMOND) + "[sweep.vary]\n'harvest.trace' = " + both +
                      "'harvest.nodes.a.trace' = " + both);
    Sweep();
    EXPECT_EQ(TakeRunsMade().size(), 4U) << "it matters which relay has which file";
}

TEST_F(SweepTest, ShardsMergeFromTheFolderAloneAndMissingRunsAreNamed)
{
    for (const size_t index : {4, 0, 2, 3})
    {
        m_options.shard = {index, 5};
        Sweep();
    }
    EXPECT_EQ(TakeRunsMade().size(), RUNS - 3);
    fs::rename("sweep.toml", "hidden");
    const ProcessResult merge = Hdr({"report", "out"});
    EXPECT_EQ(merge.exitCode, 1);
    EXPECT_PRED2(Contains,
                 merge.errors,
                 "missing: harvest.rate = 5 pkt/s, paths.strategy = shortest, replication 3");
    EXPECT_EQ(ReadCsv("out/results.csv").size(), RUNS - 3);
    fs::rename("hidden", "sweep.toml");
    m_options.shard.reset();
    ExpectResumesWith(3);
}

TEST_F(SweepTest, TheSlurmScriptKeepsNamesAsText)
{
    const std::string folder = "a 'b' \"c\" $(touch ran) `touch ran` %j\n#SBATCH --wrong";
    ASSERT_EQ(Hdr({"sweep", "sweep.toml", "--out", folder, "--slurm", "2"}).exitCode, 0);
    EXPECT_FALSE(fs::exists(folder + "/runs"));
    ShowDrawingPrograms();
    const std::string script = ShellCommand({"sh", folder + "/slurm.sh"});
    EXPECT_EQ(
        Shell("SLURM_ARRAY_TASK_ID=0 " + script + " && SLURM_ARRAY_TASK_ID=1 " + script).exitCode,
        0);
    HideDrawingPrograms();
    EXPECT_FALSE(fs::exists("ran"));
    fs::rename(folder, "out");
    ExpectResumesWith(0);
}

} // namespace

} // namespace ns3::hdr::cli
