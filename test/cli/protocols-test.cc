// SPDX-License-Identifier: GPL-2.0-only
// What the program shows of protocols that have no fixed paths.

#include "program.h"

#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{

namespace
{

/// All that u sends must pass b and then a, so each link's traffic is known.
constexpr const char* CHAIN = R"(format = 1
duration = "400 s"
warmup = "200 s"
traffic.rate = "0.5 pkt/s"
radio.retries = 2
[network]
links = [["s", "a"], ["u", "b"], ["b", "a"], ["a", "t"]]
sink = "t"
sources = ["s", "u"]
)";

class ProtocolOutput : public ProgramTest
{
  protected:
    ProtocolOutput()
    {
        OverwriteFile("chain.toml", CHAIN);
    }

    /// Up to the scenario's keys, which list those of every protocol.
    static std::string ReadFindings(const std::string& folder)
    {
        std::string page = ReadFile(folder + "/report.html");
        page.resize(page.find("<h2>Scenario"));
        for (size_t start = 0; (start = page.find("src=\"", start)) != std::string::npos;)
        {
            page.erase(start, page.find('>', start) - start);
        }
        return page;
    }

    static void ExpectNoPaths(const std::string& text)
    {
        for (const char* word : {"path", " plan", "attainable", "optimum", "firm", "HDR"})
        {
            EXPECT_PRED2(Lacks, text, word);
        }
    }
};

TEST_F(ProtocolOutput, ARunHasItsSeriesAndItsMapButNoWordOfPaths)
{
    ShowDrawingPrograms();
    const std::string printed =
        Succeed({"run", "chain.toml", "--set", "protocol=rpl", "--all", "--out", "out"}).output;
    ExpectNoPaths(printed + ReadFindings("out"));
    EXPECT_EQ(Succeed({"report", "out", "--all"}).output, printed);
    ExpectPictures("out", {"throughput-1", "stores-1", "energy-1"});
    const std::string map = ReadFile("out/figures/map-1.dot");
    EXPECT_PRED2(Contains, map, "with 1 pkt/s");
    EXPECT_PRED2(Contains, map, "99 to 100% delivered");

    EXPECT_FALSE(std::filesystem::exists("out/switches.csv"));
    EXPECT_EQ(ReadCsv("out/levels.csv").size(), 2U * 401);
    EXPECT_EQ(ReadCsv("out/rates.csv").back().at("active_path"), "");
    const CsvRow total = ReadCsv("out/figures/throughput-1.csv").at(0);
    EXPECT_EQ(total.at("series"), "all sources");
}

TEST_F(ProtocolOutput, TheOrderOfTheProtocolsDecidesNeitherTheCeilingNorTheDrawings)
{
    ShowDrawingPrograms();
    for (const char* order : {"hdr,rpl", "rpl,hdr"})
    {
        const std::string printed =
            Succeed({"compare", "chain.toml", "--protocols", order, "--out", order}).output;
        ExpectNoPaths(printed);
        EXPECT_PRED2(Lacks, printed, "No whole hour");
        ExpectPictures(order, {"delivery-1", "delay-1", "control-1", "network-1"});
        const std::filesystem::path figures = order + std::string("/figures");
        EXPECT_PRED2(Contains, ReadFile(figures / "throughput-1.csv"), ",limit,");
        EXPECT_PRED2(Lacks, ReadFile(figures / "throughput-1.csv"), "attainable");
        EXPECT_PRED2(Contains, ReadFile(figures / "map-2.dot"), "link with a little data");
    }
    const auto compared = nlohmann::json::parse(
        Succeed({"compare", "chain.toml", "--protocols", "rpl,hdr", "--json"}).output);
    EXPECT_FALSE(compared["differences"][0].contains("same_paths"));
}

TEST_F(ProtocolOutput, ASweepPairsProtocolsAndKeepsStrategiesToHdr)
{
    OverwriteFile("sweep.toml", CHAIN + std::string(R"([sweep.vary]
"protocol" = ["rpl", "hdr"]
"paths.strategy" = ["disjoint", "shortest"]
)"));
    const std::string printed = Succeed({"sweep", "sweep.toml", "--out", "out"}).output;
    EXPECT_PRED2(Contains, printed, "Under rpl, the share of the readings");
    EXPECT_PRED2(Contains, printed, "have the same paths, because"); // In HDR's one pair of runs.
    const std::vector<CsvRow> rows = ReadCsv("out/summary.csv");
    ASSERT_EQ(rows.size(), 4U);
    EXPECT_EQ(rows[0].at("same_paths_as_shortest"), "");
    EXPECT_EQ(rows[2].at("same_paths_as_shortest"), "1");
    EXPECT_EQ(rows[0].at("control_pps_minus_rpl"), "");
    EXPECT_DOUBLE_EQ(std::stod(rows[2].at("control_pps_minus_rpl")),
                     std::stod(rows[2].at("control_pps")) - std::stod(rows[0].at("control_pps")));
}

TEST_F(ProtocolOutput, EachProtocolNamesTheTagsThatNeverHadARoute)
{
    OverwriteFile("cut.toml", CHAIN + std::string("[[faults]]\nnode = \"b\"\nstart = \"0 s\"\n"));
    const std::string printed =
        Succeed({"compare", "cut.toml", "--protocols", "rpl,rpl-energy"}).output;
    for (const std::string protocol : {"rpl", "rpl-energy"})
    {
        EXPECT_PRED2(Contains,
                     printed,
                     protocol + ", replication 1): No route was ever found for 1 source: u.");
    }
}

TEST_F(ProgramTest, ASweepGivesNumbersRelaysAndPdfsForAPaper)
{
    ShowDrawingPrograms();
    OverwriteFile("sweep.toml", DIAMOND + std::string(R"([sweep.vary]
"harvest.rate" = ["2 mW", "4000 uW"]
"paths.strategy" = ["disjoint", "single"]
)"));
    Succeed({"sweep", "sweep.toml", "--out", "out"});
    EXPECT_EQ(ReadCsv("out/summary.csv").at(2).at("harvest.rate_w"), "0.004");
    const std::vector<CsvRow> relays = ReadCsv("out/relays.csv");
    ASSERT_EQ(relays.size(), 2U * 4);
    EXPECT_NEAR(std::stod(relays[0].at("harvested_j")), 0.002 * 60, 1e-9);

    const std::string script = ReadFile("out/figures/throughput-1.gp");
    EXPECT_PRED2(Contains, script, "harvesting rate (mW)");
    EXPECT_PRED2(Contains, script, "attainable");
    EXPECT_EQ(script.find("attainable"), script.rfind("attainable"));
    Succeed({"report", "out", "--pdf"});
    Succeed({"report", "out"}); // It keeps the PDFs.
    EXPECT_EQ(ReadFile("out/figures/throughput-1.pdf").substr(0, 5), "%PDF-");
}

} // namespace

} // namespace ns3::hdr::cli
