// SPDX-License-Identifier: GPL-2.0-only
#include "cli/scenario/keys.h"
#include "cli/scenario/quantity.h"
#include "fixture.h"

#include <cmath>
#include <numeric>

namespace ns3::hdr::test
{
namespace
{

class SweepTable : public ScenarioTest
{
  protected:
    /// "key: a | b" for each axis, or the error.
    std::string Expand(const std::string& vary, const Sets& sets = {}) const
    {
        std::string shown;
        const std::string error = ErrorOf([&] {
            for (const auto& axis :
                 Open(DIAMOND + "[sweep.vary]\n" + vary).ReadSweep(Parse(sets)).axes)
            {
                shown += (shown.empty() ? "" : "; ") + axis.key;
                for (size_t i = 0; i < axis.values.size(); ++i)
                {
                    shown += (i == 0 ? ": " : " | ") + axis.values[i];
                }
            }
        });
        return shown.empty() ? error : shown;
    }
};

TEST_F(SweepTable, ListsAndRanges)
{
    for (const auto& [vary, expected] : std::vector<Case>{
             {"seed = [2, 1]\n'harvest.rate' = ['2 pkt/s']\nharvest.scale = [0.5]",
              "seed: 2 | 1; harvest.rate: 2 pkt/s; harvest.scale: 0.5"},
             {"radio.loss = {from = 0, to = 0.3, step = 0.1}", "radio.loss: 0 | 0.1 | 0.2 | 0.3"},
             {"radio.loss = {from = 0.3, to = 0, step = 0.1}", "radio.loss: 0.3 | 0.2 | 0.1 | 0"},
             {"duration = {from = '30 min', to = '2 h', count = 4}",
              "duration: 30 min | 60 min | 90 min | 120 min"},
             {"'harvest.rate' = {from = '1 mW', to = '0.1 W', count = 5, scale = 'log'}",
              "harvest.rate: 1 mW | 3.16228 mW | 10 mW | 31.6228 mW | 100 mW"},
             {"network.nodes = {from = 10, to = 100, count = 3, scale = 'log'}",
              "network.nodes: 10 | 32 | 100"},
             {"'harvest.nodes.\"b.1\".rate' = ['1 W']", "harvest.nodes.\"b.1\".rate: 1 W"},
             {"network.sources = [['s'], ['a', 'b.1']]",
              "network.sources: [\"s\"] | [\"a\", \"b.1\"]"},
         })
    {
        EXPECT_EQ(Expand(vary), expected);
    }
}

TEST_F(SweepTable, EachValueCanBeSetAgain)
{
    const cli::ScenarioFile file = Open(DIAMOND + R"([sweep.vary]
        "harvest.variation" = ["", "[odd", " a, \"b\"\n"]
        faults = [[], [{node = "a", start = "1 s"}]])");
    const auto axes = file.ReadSweep({}).axes;
    const std::vector<std::string> variations = {"", "[odd", " a, \"b\"\n"};
    for (size_t i = 0; i < 3; ++i)
    {
        const Settings settings =
            file.Resolve({{axes[0].key, axes[0].values[i]}, {axes[1].key, axes[1].values[i % 2]}})
                .settings;
        EXPECT_EQ(settings.harvest.variation, variations[i]);
        EXPECT_EQ(settings.faults.size(), i % 2);
    }
}

TEST_F(SweepTable, Overrides)
{
    const std::string vary = "'radio.loss' = {from = 0, to = 0.2, count = 3}\nseed = [1, 2]";
    EXPECT_EQ(Expand(vary, {"seed=7"}), "radio.loss: 0 | 0.1 | 0.2; seed: 7");
    EXPECT_EQ(Expand(vary, {"sweep.vary.radio.loss=0.5,0.6"}),
              "radio.loss: 0.5 | 0.6; seed: 1 | 2");
    EXPECT_EQ(Expand(vary, {"sweep.vary.radio.loss.count=2"}), "radio.loss: 0 | 0.2; seed: 1 | 2");
    EXPECT_EQ(Expand("", {"sweep.vary.harvest.scale=1,2"}), "harvest.scale: 1 | 2");
    EXPECT_EQ(Open(DIAMOND).ReadSweep(Parse({"sweep.replications=4"})).replications, 4U);
    EXPECT_EQ(Resolve(DIAMOND + "[sweep.vary]\n" + vary).resolved, Resolve(DIAMOND).resolved);
}

TEST_F(SweepTable, Errors)
{
    for (const auto& [vary, expected] : std::vector<Case>{
             {"'harvest.rat' = ['1 W']",
              "s.toml:3: harvest.rat: unknown key; did you mean harvest.rate?"},
             {"run = [1, 2]", "cannot be varied"},
             {"seed = []", "expected a list of values"},
             {"seed = 3", "expected a list of values"},
             {"seed = [1, 1]", "is listed twice"},
             {"'radio.loss' = [0]\nradio.loss = [1]", "is given twice"},
             {"seed = {from = 1, to = 5}", "and count or step"},
             {"seed = {from = 1, to = 5, steps = 3}", "a range has from, to, count or step"},
             {"radio.loss = {from = 0, to = 1, step = 0}", "limit of 1,000,000"},
             {"radio.loss = {from = 0, to = 1, count = 3, scale = 'log'}", "ends above 0"},
             {"harvest.rate = {from = '1 mW', to = '9 pkt/s', count = 3}", "in a unit like \"mW\""},
             {"seed = {from = 1, to = 1001, step = 1}\nradio.loss = {from = 0, to = 1, count = "
              "1000}",
              "the sweep has 1001000 runs"},
         })
    {
        EXPECT_TRUE(Says(Expand(vary), expected)) << vary;
    }
}

TEST(Quantity, SplitsAndConverts)
{
    const auto rate = cli::SplitQuantity("2.5 pkt/s").value();
    EXPECT_EQ(std::pair(rate.number, rate.unit), std::pair(2.5, std::string("pkt/s")));
    EXPECT_EQ(cli::ConvertQuantity(rate, "pkt/min"), 150);
    EXPECT_EQ(cli::ConvertQuantity(rate, "mW"), std::nullopt);
    EXPECT_FALSE(cli::SplitQuantity("802.15.4") || cli::SplitQuantity("2nd.csv") ||
                 cli::SplitQuantity("slot"));
    EXPECT_EQ(cli::ParseMetres("250 cm"), 2.5);
    EXPECT_EQ(cli::ParseMetres("8"), 8);
    EXPECT_TRUE(Says(ErrorOf([] { cli::ParseMetres("8 s"); }), "not a distance"));
}

using Spread = ScenarioTest;

TEST_F(Spread, KeepsTheMeanAndIsDrawnAnewForEachRun)
{
    const std::string grid = "harvest.spread = 10\n[network]\ngenerate = 'grid'\nrows = 50\nsink = "
                             "0\nsources = [2499]\n";
    const cli::Scenario scenario = Resolve(grid);
    EXPECT_TRUE(scenario.harvestFollowsRun);
    std::vector<double> factors;
    for (const auto& [node, harvest] : scenario.settings.nodeHarvest)
    {
        factors.push_back(harvest.powerW / scenario.settings.harvest.powerW);
    }
    std::sort(factors.begin(), factors.end());
    ASSERT_EQ(factors.size(), 2498U);
    EXPECT_NEAR(std::accumulate(factors.begin(), factors.end(), 0.0) / 2498, 1, 0.04);
    EXPECT_NEAR(factors.back() / factors.front(), 10, 0.1);
    EXPECT_NEAR(factors[1249] / factors.front(), std::sqrt(10), 0.25);
    EXPECT_NE(Resolve("run = 2\n" + grid).settings.nodeHarvest.at(1).powerW,
              scenario.settings.nodeHarvest.at(1).powerW);
}

TEST(ScenarioReference, HasARowForEveryKeyAndForNoOther)
{
    std::ifstream page(HDR_SOURCE_DIR "/docs/scenario.md");
    std::set<std::string> documented;
    for (std::string line; std::getline(page, line);)
    {
        if (line.rfind("| `", 0) == 0)
        {
            documented.insert(line.substr(3, line.find('`', 3) - 3));
        }
    }
    for (const auto& [key, kind] : cli::ListKeyPatterns())
    {
        // A node's table has the keys of [harvest], [storage] or [radio].
        if (key.find(".nodes.NAME.") == std::string::npos || key.rfind("traffic.", 0) == 0)
        {
            EXPECT_EQ(documented.erase(key), 1U) << key << " is missing from docs/scenario.md";
        }
    }
    EXPECT_EQ(Lines({documented.begin(), documented.end()}), "") << "these are not keys";
}

} // namespace
} // namespace ns3::hdr::test
