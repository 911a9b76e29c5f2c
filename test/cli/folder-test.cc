// SPDX-License-Identifier: GPL-2.0-only
// Output folders that several processes use, and that hold users' files too.

#include "cli/commands/commands.h"
#include "cli/support/folder-lock.h"
#include "program.h"

#include "ns3/hdr-error.h"

#include <csignal>
#include <nlohmann/json.hpp>
#include <set>
#include <unistd.h>

namespace ns3::hdr::cli
{

namespace
{

namespace fs = std::filesystem;

class FolderTest : public ProgramTest
{
  protected:
    FolderTest()
    {
        OverwriteFile("sweep.toml",
                      std::string(DIAMOND) + "[sweep.vary]\n'radio.overhear' = ['0 J', '1 uJ']\n");
    }

    /// Starts the commands at once, and gives their exit codes.
    static std::vector<int> Race(const std::vector<std::vector<std::string>>& commands)
    {
        std::vector<pid_t> children;
        for (const auto& command : commands)
        {
            children.push_back(StartChild([&] { return Hdr(command).exitCode; }));
        }
        std::vector<int> codes(children.size());
        std::transform(children.begin(), children.end(), codes.begin(), WaitForChild);
        return codes;
    }

    static std::map<std::string, std::string> ReadAll(const fs::path& folder)
    {
        std::map<std::string, std::string> files;
        for (const fs::directory_entry& entry : fs::directory_iterator(folder))
        {
            files[entry.path().filename()] = entry.is_directory() ? "" : ReadFile(entry);
        }
        return files;
    }

    static void ExpectNoLeftovers(const fs::path& folder)
    {
        for (const fs::directory_entry& entry : fs::recursive_directory_iterator(folder))
        {
            EXPECT_PRED2(Lacks, entry.path(), "partial");
            EXPECT_PRED2(Lacks, entry.path(), LOCK_FOLDER);
        }
    }

    /// Takes the lock of the current folder in a child, which the signal then ends.
    static void EndAHolder(int signal)
    {
        const pid_t holder = StartChild([signal] {
            std::signal(signal, SIG_DFL);
            const FolderLock lock(".", std::cerr);
            return raise(signal);
        });
        EXPECT_EQ(WaitForChild(holder), 128 + signal);
    }
};

TEST_F(FolderTest, TheLockLosesNoUpdate)
{
    WriteFile("count", "0");
    std::vector<pid_t> children(4);
    for (pid_t& child : children)
    {
        child = StartChild([] {
            for (int i = 0; i < 25; ++i)
            {
                const FolderLock lock(".", std::cerr);
                const int count = std::stoi(ReadFile("count"));
                usleep(200);
                WriteFile("count", std::to_string(count + 1));
            }
            return 0;
        });
    }
    for (const pid_t child : children)
    {
        EXPECT_EQ(WaitForChild(child), 0);
    }
    EXPECT_EQ(ReadFile("count"), "100");
    ExpectNoLeftovers(".");
}

TEST_F(FolderTest, TheLockDoesNotOutliveItsHolder)
{
    for (const int signal : {SIGINT, SIGTERM, SIGHUP})
    {
        EndAHolder(signal);
        ExpectNoLeftovers(".");
    }
    EndAHolder(SIGKILL);
    EXPECT_TRUE(fs::exists(LOCK_FOLDER));
    OverwriteFile("levels.csv.0123.hdr-partial", "");
    Succeed({"run", "diamond.toml", "--out", "."});
    ExpectNoLeftovers(".");
}

TEST_F(FolderTest, TheLockOfAnotherMachineHoldsForAnHour)
{
    const fs::path holder = fs::path(LOCK_FOLDER) / "99999999.0123@elsewhere.1";
    MakeFolder(LOCK_FOLDER);
    OverwriteFile(holder, "");
    const auto age = [&](int minutes) {
        fs::last_write_time(holder,
                            fs::file_time_type::clock::now() - std::chrono::minutes(minutes));
    };
    age(50);
    const pid_t waiter = StartChild([] {
        const FolderLock lock(".", std::cerr);
        WriteFile("taken", "");
        return 0;
    });
    usleep(100000);
    EXPECT_FALSE(fs::exists("taken"));
    age(70);
    EXPECT_EQ(WaitForChild(waiter), 0);
    EXPECT_TRUE(fs::exists("taken"));
}

// The diamond delivers nearly twice a relay's harvest, which tells whose results these are.
TEST_F(FolderTest, OneOfTwoDifferentSweepsGetsANewFolder)
{
    for (int round = 0; round < 8; ++round)
    {
        const std::string folder = "out" + std::to_string(round);
        const std::vector<int> codes =
            Race({{"sweep", "sweep.toml", "--out", folder, "--set", "harvest.rate=5 pkt/s"},
                  {"sweep", "sweep.toml", "--out", folder, "--set", "harvest.rate=20 pkt/s"}});
        ASSERT_EQ(std::set(codes.begin(), codes.end()), (std::set{0, 2}));
        const int harvest = codes[0] == 0 ? 5 : 20;
        EXPECT_EQ(nlohmann::json::parse(ReadFile(folder + "/hdr.json"))["set"][0]["value"],
                  std::to_string(harvest) + " pkt/s");
        EXPECT_NEAR(std::stod(ReadCsv(folder + "/summary.csv").at(0).at("limit_pps")),
                    2 * harvest,
                    0.02 * harvest);
    }
}

TEST_F(FolderTest, EqualSweepsAndReportsWorkSideBySide)
{
    Succeed({"sweep", "sweep.toml", "--out", "alone"});
    const std::vector<std::string> sweep = {"sweep", "sweep.toml", "--out", "out"};
    EXPECT_EQ(Race({sweep, sweep, sweep, sweep}), std::vector(4, 0));
    EXPECT_EQ(Race({sweep, {"report", "out"}, sweep, {"report", "out"}}), std::vector(4, 0));
    EXPECT_EQ(ReadAll("out"), ReadAll("alone"));
    EXPECT_EQ(ReadAll("out/figures"), ReadAll("alone/figures"));
}

TEST_F(FolderTest, ACommandThatIsOvertakenWritesNothingBesideTheOthersRecord)
{
    for (const auto& [command, run, change] :
         {std::tuple("sweep", &RunSweepCommand, "radio.overhear=2 uJ"),
          {"compare", &RunCompareCommand, "duration=70 s"}})
    {
        const std::vector<std::string> other =
            {command, "sweep.toml", "--out", command, "--set", change};
        SweepOptions options;
        options.scenario = "sweep.toml";
        options.folder = command;
        options.jobs = 1;
        options.simulate = [&](const Experiment& experiment, const RunObserver& observer) {
            Hdr(other);
            OverwriteFile("summary", ReadFile(options.folder / "summary.csv"));
            return Simulate(experiment, observer);
        };
        std::ostringstream out;
        EXPECT_THROW(run(options, out, out), std::runtime_error);
        EXPECT_EQ(ReadFile(options.folder / "summary.csv"), ReadFile("summary"));
    }
}

TEST_F(FolderTest, AFileThatIsBeingStreamedLeavesNothingIfItsProcessIsKilled)
{
    MakeFolder("out");
    WriteFile("out/levels.csv", "earlier");
    const std::string text(200001, 'x');
    const pid_t writer = StartChild([&] {
        AtomicFile file("out/levels.csv");
        file.Write(text);
        return raise(SIGKILL);
    });
    EXPECT_EQ(WaitForChild(writer), 128 + SIGKILL);
    EXPECT_EQ(ReadAll("out"), (std::map<std::string, std::string>{{"levels.csv", "earlier"}}));

    AtomicFile file("out/levels.csv");
    file.Write(text);
    const FolderLock lock("out", std::cerr); // It clears away partial files.
    file.Commit();
    EXPECT_EQ(ReadFile("out/levels.csv"), text);
}

TEST_F(FolderTest, PicturesThatCannotBeDrawnAgainAreKept)
{
    ShowDrawingPrograms();
    Succeed({"sweep", "sweep.toml", "--out", "out"});
    const auto figures = ReadAll("out/figures");
    const std::string page = ReadFile("out/report.html");
    HideDrawingPrograms();
    EXPECT_EQ(Succeed({"report", "out"}).errors, "");
    EXPECT_EQ(ReadAll("out/figures"), figures);
    EXPECT_EQ(ReadFile("out/report.html"), page);

    // A picture of other results stays out of the page, however often that is written.
    const std::string more = "sweep.vary.radio.overhear=0 J,1 uJ,9 uJ";
    for (int i = 0; i < 2; ++i)
    {
        const std::string errors =
            Succeed({"sweep", "sweep.toml", "--out", "out", "--set", more}).errors;
        EXPECT_PRED2(Contains, errors, "may not match the report");
        EXPECT_PRED2(Lacks, ReadFile("out/report.html"), "throughput-1.svg");
        EXPECT_EQ(ReadFile("out/figures/throughput-1.svg"), figures.at("throughput-1.svg"));
    }
    ShowDrawingPrograms();
    EXPECT_EQ(Succeed({"report", "out"}).errors, "");
    EXPECT_NE(ReadFile("out/figures/throughput-1.svg"), figures.at("throughput-1.svg"));
}

TEST_F(FolderTest, OnlyHdrsOwnUntouchedPicturesAreReplacedOrRemoved)
{
    Succeed({"sweep",
             "sweep.toml",
             "--out",
             "out",
             "--set",
             "sweep.vary.paths.strategy=disjoint,single"});
    ASSERT_TRUE(fs::exists("out/figures/gain-1.csv"));
    for (const char* name : {"throughput-1.gp", "throughput-2.gp", "gain-1.gp"})
    {
        OverwriteFile(fs::path("out/figures") / name, "mine");
    }
    ShowDrawingPrograms();
    EXPECT_PRED2(Contains,
                 Succeed({"sweep", "sweep.toml", "--out", "out"}).errors,
                 "(throughput-1.gp)");
    ExpectPictures("out", {"throughput-1"});
    EXPECT_FALSE(fs::exists("out/figures/gain-1.csv"));
    for (const char* name : {"throughput-1.gp", "throughput-2.gp", "gain-1.gp"})
    {
        EXPECT_EQ(ReadFile(fs::path("out/figures") / name), "mine");
    }
}

TEST_F(FolderTest, WithoutARecordOnlyTheNamesThatTheReportNeedsAreReplaced)
{
    Succeed({"sweep", "sweep.toml", "--out", "out"});
    const std::string script = ReadFile("out/figures/throughput-1.gp");
    fs::remove("out/figures/.hdr-files");
    OverwriteFile("out/figures/throughput-1.gp", "of an earlier release");
    OverwriteFile("out/figures/throughput-1.svg", "of an earlier release");
    OverwriteFile("out/figures/throughput-2.gp", "mine");
    EXPECT_PRED2(Contains, Succeed({"report", "out"}).errors, "(throughput-2.gp)");
    EXPECT_EQ(ReadFile("out/figures/throughput-1.gp"), script);
    EXPECT_EQ(ReadFile("out/figures/throughput-1.svg"), "of an earlier release");
    ShowDrawingPrograms();
    Succeed({"report", "out"});
    ExpectPictures("out", {"throughput-1"});
    EXPECT_EQ(ReadFile("out/figures/throughput-2.gp"), "mine");
}

TEST_F(FolderTest, AReplacedComparisonLeavesNoneOfItsFiles)
{
    OverwriteFile("light.csv", "time (s),sensor,power (mW)\n0,a,1\n0,b,2\n60,a,1\n60,b,2\n");
    OverwriteFile("lit.toml",
                  std::string(DIAMOND) + "[harvest]\ntrace = 'light.csv'\nassign = 'name'\n");
    Succeed({"compare", "lit.toml", "--out", "out"});
    ASSERT_TRUE(fs::exists("out/sensors.csv"));
    Succeed({"compare", "diamond.toml", "--out", "out"});
    Succeed({"compare", "diamond.toml", "--out", "fresh"});
    EXPECT_EQ(ReadAll("out"), ReadAll("fresh"));

    OverwriteFile("out/sensors.csv", "mine");
    Succeed({"compare", "diamond.toml", "--out", "out", "--set", "duration=70 s"});
    EXPECT_EQ(ReadFile("out/sensors.csv"), "mine");
}

} // namespace

} // namespace ns3::hdr::cli
