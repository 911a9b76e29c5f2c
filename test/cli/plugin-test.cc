// SPDX-License-Identifier: GPL-2.0-only
#include "program.h"

#include <cstring>
#include <fstream>
#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{
namespace
{

/// The folder has the two plug-ins as test.so and richest.so, and the example's scenario.
class Plugin : public ProgramTest
{
  protected:
    Plugin()
    {
        std::filesystem::copy_file(HDR_TEST_PLUGIN, "test.so");
        std::filesystem::copy_file(HDR_RICHEST_PLUGIN, "richest.so");
        std::filesystem::copy_file(HDR_SOURCE_DIR "/examples/plugin/richest.toml", "richest.toml");
        OverwriteFile(
            "magic.toml",
            "format = 1\nprotocol = 'magic'\nduration = '300 s'\ntraffic.rate = '2 pkt/s'\n" +
                std::string(std::strstr(DIAMOND, "[network]")));
    }

    ~Plugin() override
    {
        unsetenv("HDR_TEST_CLASS");
    }

    static std::vector<std::string> Line(const std::string& line)
    {
        const std::vector<std::string_view> words = io::Words(line);
        return {words.begin(), words.end()};
    }

    static nlohmann::json Figures(const std::string& line)
    {
        return nlohmann::json::parse(Succeed(Line(line + " --json")).output);
    }

    /// Gives the file another digest, and the same code.
    static void Rebuild(const char* file)
    {
        std::ofstream(file, std::ios::app) << '\n';
    }
};

TEST_F(Plugin, TheFlagGoesBeforeOrAfterTheCommandAndMayBeRepeated)
{
    for (const char* line : {"--plugin test.so run magic.toml",
                             "run --plugin test.so magic.toml",
                             "--plugin richest.so run magic.toml --plugin=test.so",
                             "--plugin test.so --plugin ./test.so run magic.toml"})
    {
        EXPECT_EQ(Figures(line + std::string(" --set magic.hops=7")).at("mean_hops"), 7) << line;
    }
}

TEST_F(Plugin, ALawAndARuleRunOnBothEnginesWithTheirAttributes)
{
    for (const std::string engine : {"slot", "packet"})
    {
        for (const int path : {0, 1})
        {
            const auto run =
                Figures("--plugin test.so run diamond.toml --set hdr.law=steady-pace --set "
                        "steady-pace.rate_pps=3 --set hdr.switching=one-path --set engine=" +
                        engine + " --set one-path.second=" + (path == 1 ? "true" : "false"));
            const auto& paths = run.at("sources").at(0).at("paths");
            EXPECT_NEAR(paths.at(path).at("throughput_pps"), 3, 0.05) << engine;
            EXPECT_EQ(paths.at(1 - path).at("throughput_pps"), 0) << engine;
        }
    }
}

TEST_F(Plugin, FindSearchesAnAttribute)
{
    const auto found = Figures("--plugin test.so find diamond.toml --set hdr.law=steady-pace "
                               "--set storage.initial=100% --least steady-pace.rate_pps "
                               "--between 1,9 --until throughput_pps>=5");
    EXPECT_NEAR(found.at("value"), 5, 0.1);
}

TEST_F(Plugin, SettingsThatCouldHaveNoEffectAreRefused)
{
    const std::string compare = "--plugin test.so compare diamond.toml --vary ";
    ExpectRefused(Line(compare + "steady-pace.rate_pps=1,2"), "hdr.law: price does not read");
    ExpectRefused(Line(compare + "one-path.second=true,false"), "hdr.switching: lowest does not");
    ExpectRefused(Line(compare + "magic.hops=1,2"), "protocol: hdr does not read");
    Succeed(Line(compare + "steady-pace.rate_pps=1,2 --set hdr.law=steady-pace"));
    const std::string run = "--plugin test.so run diamond.toml --set hdr.law=steady-pace --set ";
    ExpectRefused(Line(run + "hdr.fixed_rate=1pkt/s"), "set only one");
    ExpectRefused(Line(run + "steady-pace.rate_pps=101"), "steady-pace.rate_pps");
}

TEST_F(Plugin, ABadLibraryIsRefused)
{
    const auto expectRefused = [](const std::string& file, const std::string& cause) {
        ExpectRefused({"run", "diamond.toml", "--plugin", file}, file + ": " + cause);
    };
    expectRefused("lost.so", "no such file");
    expectRefused("diamond.toml", "cannot be loaded");
    expectRefused(HDR_NO_PLUGIN, "it registers no new protocol");
    std::filesystem::resize_file("test.so", 5000);
    EXPECT_PRED2(Contains,
                 Hdr(Line("run diamond.toml --plugin test.so")).errors,
                 "cannot be loaded");
}

TEST_F(Plugin, ANameThatIsTakenIsRefused)
{
    for (const auto& [name, cause] :
         std::map<std::string, std::string>{{"ns3::hdr::Rpl", "rename"},
                                            {"my::Rpl", "would both be called rpl"},
                                            {"SteadyPace", "taken by"},
                                            {"Forecast", "taken by a choice of hdr.law"},
                                            {"Hdr", "taken by a key or table"},
                                            {"Radio", "taken by a key or table"},
                                            {"Harvest", "taken by a key or table"},
                                            {"Traffic", "taken by a key or table"},
                                            {"Faults", "taken by a key or table"},
                                            {"Seed", "taken by a key or table"},
                                            {"My.Own", "cannot be a key"}})
    {
        setenv("HDR_TEST_CLASS", name.c_str(), 1);
        ExpectRefused(Line("--plugin test.so run diamond.toml"), cause);
    }
}

TEST_F(Plugin, AScenarioLoadsNoCodeAndSaysWhatItLacks)
{
    ExpectRefused(Line("run magic.toml"), "needs --plugin FILE");
    ExpectRefused(Line("compare diamond.toml --laws price,steady-pace"), "needs --plugin FILE");
    ExpectRefused(Line("sweep richest.toml --out o"), "need --plugin FILE");
}

TEST_F(Plugin, ExceptionsFailTheRunAndTheRerunHasThePlugin)
{
    for (const auto& [trick, cause] : {std::pair("throw", "the hat is empty"),
                                       std::pair("throw-number", "not a std::exception")})
    {
        const ProcessResult run =
            Hdr(Line("--plugin test.so run magic.toml --set magic.trick=" + std::string(trick)));
        EXPECT_EQ(run.exitCode, 1);
        EXPECT_PRED2(Contains, run.errors, cause);
        const std::string vary = " --vary magic.trick=none," + std::string(trick);
        for (const std::string& line :
             {"--plugin test.so compare magic.toml --out o" + vary, std::string("report o")})
        {
            const ProcessResult result = Hdr(Line(line));
            EXPECT_EQ(result.exitCode, 1);
            EXPECT_PRED2(Contains, result.errors, cause);
            EXPECT_PRED2(Contains, result.errors, "/test.so --set");
        }
    }
}

TEST_F(Plugin, AProtocolsOwnDoubtsAndNotesAreShown)
{
    for (const char* line : {"run magic.toml --set magic.trick=remark",
                             "compare magic.toml --vary magic.trick=none,remark"})
    {
        const ProcessResult result = Succeed(Line(std::string("--plugin test.so ") + line));
        for (const char* text :
             {"A note on <hats> and {rabbits}.", "The rabbit is restless.", "The wand is bent."})
        {
            EXPECT_PRED2(Contains, result.output + result.errors, text);
        }
    }
}

TEST_F(Plugin, ASweepResumesOnlyUnderTheSameLibraries)
{
    OverwriteFile("s.toml", DIAMOND + std::string("[sweep.vary]\n'radio.retries' = [0, 1]\n"));
    Succeed(Line("sweep s.toml --out o --plugin test.so --plugin richest.so --shard 0/2"));
    for (const std::string line : {"sweep s.toml --out o", "sweep s.toml --out o --shard 1/2"})
    {
        ExpectRefused(Line(line), "--plugin test.so and richest.so, which is not given now");
        ExpectRefused(Line(line + " --plugin test.so"), "not those that are given now");
    }
    std::filesystem::rename("test.so", "moved.so");
    const auto resume = Line("sweep s.toml --out o --plugin richest.so --plugin moved.so");
    EXPECT_PRED2(Contains, Succeed(resume).errors, "1 to make");
    Rebuild("moved.so");
    ExpectRefused(resume, "not those that are given now");

    Succeed(Line("sweep s.toml --out plain"));
    ExpectRefused(Line("sweep s.toml --out plain --plugin moved.so"), "without --plugin");
}

TEST_F(Plugin, AComparisonKeepsNoRunOfAnotherLibrary)
{
    const auto compare = Line("--plugin test.so compare magic.toml --vary magic.hops=1,2 --out o");
    Succeed(compare);
    EXPECT_PRED2(Lacks, Succeed(compare).errors, "replacing");
    Rebuild("test.so");
    EXPECT_PRED2(Contains, Succeed(compare).errors, "replacing");
}

TEST_F(Plugin, SlurmTasksLoadItAndTheReportDoesNot)
{
    Succeed(Line("--plugin richest.so sweep richest.toml --out o --slurm 2"));
    Succeed(Line("--plugin test.so run diamond.toml --set hdr.law=steady-pace --out one"));
    for (const std::string task : {"0", "1"})
    {
        const ProcessResult result =
            Shell("cd o; SLURM_ARRAY_TASK_ID=" + task + " /bin/sh slurm.sh");
        EXPECT_EQ(result.exitCode, 0) << result.errors;
    }
    std::filesystem::remove("richest.so");
    std::filesystem::remove("test.so");
    Succeed(Line("report one"));
    Succeed(Line("report o"));
    const std::vector<CsvRow> rows = ReadCsv("o/results.csv");
    ASSERT_EQ(rows.size(), 3U);
    for (const CsvRow& row : rows)
    {
        // The sink and the two relays each send a beacon in each interval.
        EXPECT_NEAR(std::stod(row.at("control_pps")),
                    3 / std::stod(row.at("richest.interval")),
                    0.01);
        EXPECT_NEAR(std::stod(row.at("throughput_pps")), 8, 0.01);
    }
    EXPECT_PRED2(Contains, ReadFile("o/report.html"), "--plugin");
}

} // namespace
} // namespace ns3::hdr::cli
