// SPDX-License-Identifier: GPL-2.0-only
// What a release has written must open, whole, in every later one.

#include "program.h"

#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{

namespace
{

namespace fs = std::filesystem;

/// The table that `hdr report` has written anew has every field of the release's.
void
ExpectKept(const fs::path& fixtures, const fs::path& table)
{
    const std::vector<CsvRow> before = ReadCsv(fixtures / table);
    const std::vector<CsvRow> now = ReadCsv(table);
    ASSERT_EQ(now.size(), before.size());
    ASSERT_FALSE(before.empty());
    for (size_t row = 0; row < before.size(); ++row)
    {
        for (const auto& [column, value] : before[row])
        {
            const std::string& field = now[row].at(column);
            // Student's quantile may differ in its last digits between versions of Boost.
            EXPECT_TRUE(field == value || std::abs(std::stod(field) / std::stod(value) - 1) < 1e-12)
                << table << " " << column;
        }
    }
}

TEST_F(ProgramTest, TheFixturesOfFormatOneStillOpen)
{
    ShowDrawingPrograms();
    const fs::path fixtures = HDR_SOURCE_DIR "/test/cli/format-1";
    EXPECT_EQ(Succeed({"run", fixtures / "scenario.toml"}).errors, "");
    fs::copy(fixtures / "sweep", "sweep", fs::copy_options::recursive);
    Succeed({"report", "sweep"});
    ExpectPictures("sweep", {"network-2", "throughput-1", "gain-1", "fairness-1"});
    EXPECT_PRED2(Contains, ReadFile("sweep/figures/throughput-1.csv"), ",optimum,");
    EXPECT_PRED2(Contains, ReadFile("sweep/report.html"), "share of optimum");
    ExpectKept(fixtures, "sweep/results.csv");
    ExpectKept(fixtures, "sweep/summary.csv");
}

TEST_F(ProgramTest, AFolderOfVersion01OpensButItsSweepIsNotResumed)
{
    ShowDrawingPrograms();
    fs::copy(HDR_SOURCE_DIR "/test/cli/format-1", ".", fs::copy_options::recursive);
    const ProcessResult run = Succeed({"report", "run", "--all"});
    EXPECT_PRED2(Contains, run.output, "share of optimum");
    EXPECT_PRED2(Contains, run.output, "s > b > t");
    EXPECT_PRED2(Contains, run.errors, "still draining");
    ExpectPictures("run", {"network-1", "throughput-1", "levels-1", "energy-1"});

    const std::string manifest = ReadFile("sweep/hdr.json");
    ExpectRefused({"sweep", "scenario.toml", "--out", "sweep"}, "since been corrected");
    EXPECT_EQ(ReadFile("sweep/hdr.json"), manifest);
}

TEST_F(ProgramTest, TheFoldersOfVersion02OpenWholeAndSayWhatHasBeenCorrected)
{
    ShowDrawingPrograms();
    const fs::path fixtures = HDR_SOURCE_DIR "/test/cli/release-0.2";
    fs::copy(fixtures, ".", fs::copy_options::recursive);
    for (const fs::path folder : {"sweep", "compare"})
    {
        EXPECT_PRED2(Contains, Succeed({"report", folder}).errors, "since been corrected");
        EXPECT_PRED2(Contains, ReadFile(folder / "report.html"), "since been corrected");
        ExpectPictures(folder, {"network-2", "throughput-1", "limit-1"});
        for (const char* name : {"results.csv", "sources.csv", "summary.csv"})
        {
            ExpectKept(fixtures, folder / name);
        }
    }
    const ProcessResult run = Succeed({"report", "run", "--all"});
    EXPECT_PRED2(Contains, run.errors, "since been corrected");
    EXPECT_PRED2(Contains, run.output, "u > d > t");
    ExpectPictures("run", {"network-2", "throughput-1", "steps-1", "energy-1"});
    EXPECT_EQ(ReadFile("run/result.json"), ReadFile(fixtures / "run/result.json"));
}

TEST_F(ProgramTest, AScenarioOfVersion02GivesEveryFieldButItsSweepIsNotResumed)
{
    fs::copy(HDR_SOURCE_DIR "/test/cli/release-0.2", ".", fs::copy_options::recursive);
    const auto before = nlohmann::json::parse(ReadFile("run/result.json"));
    const auto now = nlohmann::json::parse(
        Succeed({"run", "scenario.toml", "--json", "--set", "duration=1 h"}).output);
    for (const nlohmann::json& change : nlohmann::json::diff(before, now))
    {
        EXPECT_NE(change["op"], "remove") << change;
    }
    EXPECT_NEAR(now["throughput_pps"].get<double>() / before["throughput_pps"].get<double>(),
                1,
                0.02);

    const std::string manifest = ReadFile("sweep/hdr.json");
    ExpectRefused({"sweep", "scenario.toml", "--out", "sweep"}, "since been corrected");
    EXPECT_EQ(ReadFile("sweep/hdr.json"), manifest);
}

} // namespace

} // namespace ns3::hdr::cli
