// SPDX-License-Identifier: GPL-2.0-only
#include "workspace.h"

#include <nlohmann/json.hpp>
#include <set>

namespace ns3::hdr::cli
{
namespace
{

using Json = nlohmann::json;

/// Three relays in a row, and sensors that give 1, 2, 3 and 4 mW.
class Inputs : public Workspace
{
  protected:
    Inputs()
    {
        HideDrawingPrograms();
        OverwriteFile("rooms.csv", "time,c (mW),a (mW),b (mW),d (mW)\n0,1,2,3,4\n50,1,2,3,4\n");
        OverwriteFile("s.toml", R"(
            engine = "slot"
            duration = "100 s"
            storage.capacity = "10 J"
            harvest.trace = "rooms.csv"
            [network]
            links = [["s", "a", 0.9], ["a", "b"], ["b", "c"], ["c", "t"]]
            sink = "t"
            sources = ["s"])");
    }

    static Json Ask(std::vector<std::string> arguments)
    {
        arguments.emplace_back("--json");
        const ProcessResult result = Hdr(arguments);
        EXPECT_EQ(result.exitCode, 0) << result.errors;
        return Json::parse(result.output);
    }

    /// Each relay with its sensor and its harvest in mW, or the error.
    static std::string Assign(const std::vector<std::string>& keys)
    {
        std::vector<std::string> arguments = {"run", "s.toml", "--json"};
        for (const std::string& key : keys)
        {
            arguments.push_back("--set=harvest." + key);
        }
        const ProcessResult result = Hdr(arguments);
        if (result.exitCode != 0)
        {
            return "exit " + std::to_string(result.exitCode) + ", " + result.errors;
        }
        const Json run = Json::parse(result.output);
        std::string shown;
        for (size_t i = 0; i < 3; ++i)
        {
            const Json& given = run.at("sensors").at(i);
            shown +=
                given.at("relay").get<std::string>() + "=" +
                given.at("sensor").get<std::string>()[0] +
                std::to_string(std::lround(10 * run["relays"][i]["harvested_j"].get<double>())) +
                " ";
        }
        return shown;
    }
};

TEST_F(Inputs, SensorsGoToRelaysByNameOrInOrder)
{
    EXPECT_EQ(Assign({"assign=name"}), "a=a2 b=b3 c=c1 ");
    EXPECT_EQ(Assign({"assign=order"}), "a=c1 b=a2 c=b3 ");
    EXPECT_EQ(Assign({"assign=order", "exclude=c,b"}), "a=a2 b=d4 c=a2 ");
    EXPECT_EQ(Assign({"assign=order", "sensors=d,c", "nodes.a.sensor=b", "nodes.c.scale=5"}),
              "a=b3 b=d4 c=c5 ");
    EXPECT_EQ(Assign({"nodes.a.sensor=d", "nodes.b.sensor=d", "nodes.c.sensor=a"}),
              "a=d4 b=d4 c=a2 ");
    EXPECT_PRED2(Contains, Assign({}), "harvest.assign");
    EXPECT_PRED2(Contains,
                 Assign({"sensor=e"}),
                 "exit 2, hdr: --set harvest.sensor: there is no sensor \"e\"");
    EXPECT_PRED2(Contains,
                 Assign({"assign=random", "exclude=e"}),
                 "harvest.exclude: there is no sensor");
    EXPECT_PRED2(Contains, Assign({"assign=name", "exclude=b"}), "there is no sensor \"b\"");
}

TEST_F(Inputs, RandomSensorsFollowTheReplicationAndNotTheStrategy)
{
    Ask({"compare",
         "s.toml",
         "--set",
         "harvest.assign=random",
         "--replications",
         "4",
         "--out",
         "o"});
    std::map<std::string, std::map<std::string, std::string>> deals;
    for (CsvRow& row : ReadCsv("o/sensors.csv"))
    {
        deals[row.at("paths.strategy")][row.at("replication")] += row.at("sensor");
    }
    ASSERT_EQ(deals.size(), 3U);
    EXPECT_EQ(deals["disjoint"], deals["shortest"]);
    std::set<std::string> different;
    for (const auto& [replication, deal] : deals["common"])
    {
        different.insert(deal);
    }
    EXPECT_GT(different.size(), 1U);
    EXPECT_EQ(Json::parse(ReadFile("o/hdr.json"))["random"], true);
    EXPECT_EQ(Hdr({"report", "o"}).exitCode, 0);
    EXPECT_PRED2(Contains, ReadFile("o/report.html"), "no gaps; at b");
}

TEST_F(Inputs, InspectGivesTheFiguresOfALight)
{
    OverwriteFile("sun.csv",
                  "# GHI: the sum of each row "
                  "(Wh/m2)\nday,hour,GHI\n1,0,1200\n1,12,2400\n2,0,NaN\n2,12,600\n");
    const Json light = Ask({"inspect", "sun.csv"}).at("lights").at(0);
    EXPECT_EQ(light["days_wh_m2"], Json({3600, 600}));
    EXPECT_EQ(light["peak_w_m2"], 200);
    EXPECT_EQ(light["mean_w_m2"], 87.5);
    EXPECT_EQ(light["step_s"], 43200);
    EXPECT_EQ(light["dark_s"], 43200);
    const std::string text = Hdr({"inspect", "sun.csv"}).output;
    EXPECT_PRED2(Contains, text, "Wh/m2, from line 1, as the energy of each step");
    EXPECT_PRED2(Contains, text, "██▁▁");
    EXPECT_EQ(Ask({"inspect", "rooms.csv"})["lights"].size(), 4U);
    OverwriteFile("bad.csv", "time,GHI\n2024-06-01 00:00,0\n2024-06-01 00:00,1\n");
    EXPECT_PRED2(Contains, Hdr({"inspect", "bad.csv"}).errors, "bad.csv:3: the time repeats");
    OverwriteFile("bad.csv",
                  "Date,Time,Lux\n4/18/2024,11:00,3\n4/18/2024,11:01,dim\n4/18/2024,11:02,3\n");
    EXPECT_PRED2(Contains, Hdr({"inspect", "bad.csv"}).errors, "bad.csv:3: \"dim\" in column");
    OverwriteFile("bare.txt", "0 5\n60 7\n120 9\n180 4\n");
    EXPECT_EQ(Ask({"inspect", "bare.txt"})["lights"].at(0)["span_s"], 240);
    EXPECT_EQ(Ask({"inspect", "bare.txt", "--as", "network"})["network"]["parts"], 4);
}

TEST_F(Inputs, InspectOffersNoWeatherAsLight)
{
    OverwriteFile("weather.txt", "year day maxt rain evap\n2021 60 8.1 50 1\n2021 61 9.4 55 2\n");
    const ProcessResult result = Hdr({"inspect", "weather.txt"});
    EXPECT_EQ(result.exitCode, 2);
    EXPECT_PRED2(Contains, result.errors, "nothing shows light in \"maxt\", \"rain\", \"evap\"");
    EXPECT_PRED2(Contains, result.errors, "line 2: \"2021\", \"60\", \"8.1\", \"50\", \"1\"\n");
    OverwriteFile("weather.txt", "time,TT,RR\n0,8.1,50\n60,9.4,55\n");
    EXPECT_PRED2(Contains, Hdr({"inspect", "weather.txt"}).errors, "no unit shows light in");
    OverwriteFile("rooms.csv", "time,room1,room2\n0,8.1,50\n60,9.4,55\n");
    EXPECT_EQ(Ask({"inspect", "rooms.csv"})["lights"].size(), 2U);
}

TEST_F(Inputs, AListOfColumnsIsAddedAndAHeadingKeepsItsComma)
{
    EXPECT_NEAR(Ask({"run", "s.toml", "--set", "harvest.column=['a', 4]"})["mean_harvested_j"],
                0.5,
                1e-9);
    OverwriteFile("rooms.csv", "time,\"P, desk (mW)\",P (mW)\n0,1,2\n50,1,2\n");
    EXPECT_NEAR(Ask({"run", "s.toml", "--set", "harvest.column=P, desk"})["mean_harvested_j"],
                0.1,
                1e-9);
}

TEST_F(Inputs, InspectGivesTheFiguresOfANetwork)
{
    OverwriteFile("links.csv", "src,dst,pdr\ns,a,0.6\na,t,1\ns,t,0.1\nu,v,0.8\n");
    Json network = Ask({"inspect", "links.csv"}).at("network");
    EXPECT_EQ(Json({network["nodes"], network["links"], network["weak_pairs"], network["parts"]}),
              Json({5, 3, 1, 2}));
    EXPECT_EQ(network["degree"], Json({{"least", 1}, {"mean", 1.2}, {"greatest", 2}}));
    EXPECT_NEAR(network["delivery"]["mean"], 0.8, 1e-12);
    OverwriteFile("motes.txt", "1 0 0\n2 3 4\n3 6 8\n");
    EXPECT_EQ(Ask({"inspect", "motes.txt"})["network"]["extent_m"], Json({6, 8, 0}));
    EXPECT_EQ(Ask({"inspect", "motes.txt", "--range", "5"})["network"]["links"], 2);
    network = Ask({"inspect", "s.toml", "--set", "harvest.sensor=a"}).at("network");
    EXPECT_EQ(network["delivery"]["least"], 0.9);
    EXPECT_EQ(network["sink"], "t");
}

TEST_F(Inputs, InspectTellsOfARoleThatCannotBeUsed)
{
    const auto inspect = [](const std::string& roles, std::vector<std::string> arguments) {
        OverwriteFile("net.dot", "graph { s -- a -- t; u; " + roles + " }");
        arguments.insert(arguments.begin(), {"inspect", "net.dot"});
        const ProcessResult result = Hdr(arguments);
        return "exit " + std::to_string(result.exitCode) + ", " + result.errors;
    };
    EXPECT_EQ(inspect("t [role=sink]", {}), "exit 0, ");
    EXPECT_EQ(inspect("", {"--sources", "s"}), "exit 0, ");
    EXPECT_PRED2(Contains, inspect("s [role=sorce]", {}), "\"s\" has the role \"sorce\"");
    EXPECT_PRED2(Contains, inspect("s [role=sorce]", {"--sink", "t", "--sensing", "a"}), "sorce");
    EXPECT_EQ(inspect("s, t [role=sink]", {}), "exit 0, ");
    EXPECT_PRED2(Contains, inspect("t [role=sink]; u [role=source]", {}), "\"u\" has no path");
    EXPECT_PRED2(Contains, inspect("", {"--sink", "T"}), "exit 2, hdr: net.dot: the sink \"T\" is");
    EXPECT_PRED2(Contains, inspect("", {"--sources", "s,b"}), "the source \"b\" is not in");
}

TEST_F(Inputs, InspectTellsALongLightFromALongNetwork)
{
    std::string light;
    std::string chain;
    std::string pairs = "time,from,to,pdr\n";
    std::string scattered;
    for (int i = 0; i < 6000; ++i)
    {
        light += std::to_string(60 * i) + "," + std::to_string(i % 997) + ".5\n";
        chain += std::to_string(i) + " " + std::to_string(i + 1) + "\n";
        pairs += std::to_string(i) + ",a" + std::to_string(i) + ",b" + std::to_string(i) + ",1\n";
        scattered += std::to_string(i * 7 % 1999) + " " + std::to_string(i % 2003) + "\n";
    }
    for (const std::string& text : {light, "time,GHI\n" + light})
    {
        OverwriteFile("long.txt", text);
        EXPECT_EQ(Ask({"inspect", "long.txt"}).at("lights").at(0)["span_s"], 360000);
    }
    for (const std::string& text : {chain, pairs, scattered})
    {
        OverwriteFile("long.txt", text);
        EXPECT_TRUE(Ask({"inspect", "long.txt"}).contains("network")) << text.substr(0, 40);
    }
}

TEST_F(Inputs, PlanTakesFlagsForRatiosAndANameWithAComma)
{
    OverwriteFile("links.csv", "from,to,q\nfrom,to,q\n\"s,1\",a,0.4\nb,a,1\na,t,1\n");
    std::vector<std::string> plan = {"plan",
                                     "links.csv",
                                     "--sink",
                                     "t",
                                     "--sources",
                                     "\"s,1\",b",
                                     "--skip-lines",
                                     "1",
                                     "--delivery",
                                     "q"};
    EXPECT_PRED2(Contains, Hdr(plan).errors, "--min-delivery");
    plan.insert(plan.end(), {"--min-delivery", "0.4"});
    EXPECT_EQ(Ask(plan)["sources"][0]["name"], "s,1");
}

} // namespace
} // namespace ns3::hdr::cli
