// SPDX-License-Identifier: GPL-2.0-only
#include "cli/commands/commands.h"
#include "cli/commands/search.h"
#include "cli/support/text.h"
#include "workspace.h"

#include <cmath>
#include <fstream>
#include <nlohmann/json.hpp>
#include <unistd.h>

namespace ns3::hdr::cli
{

namespace
{

using Curve = std::function<std::optional<double>(double)>;
using Outcome = Search::Outcome;

/// The verdict, and the number of rounds that it took.
std::pair<Search::Verdict, int>
SearchCurve(Search search, const Curve& curve, std::optional<double> margin = std::nullopt)
{
    int rounds = 0;
    for (std::vector<double> values; rounds < 50 && !(values = search.Propose()).empty(); ++rounds)
    {
        for (const double value : values)
        {
            const std::optional<double> figure = curve(value);
            search.Add(value, figure ? std::optional(Estimate{*figure, margin}) : std::nullopt);
        }
    }
    return {search.Judge(), rounds};
}

// Each curve reaches 1 at 1. Cutting the bracket in three takes seven or eight rounds in all.
TEST(Search, FindsTheAnswerOnThreeDecadesInFewRounds)
{
    const std::vector<std::tuple<const char*, Curve, int>> curves = {
        {"proportional", [](double x) { return x; }, 3},
        {"root", [](double x) { return std::sqrt(x); }, 3},
        {"threshold", [](double x) { return std::max(3 * x - 2, 0.0); }, 6},
        {"plateau", [](double x) { return std::min(x, 1.04); }, 7},
        {"saturating", [](double x) { return 1.2 * x / (x + 0.2); }, 7},
        {"step", [](double x) { return x >= 1 ? 2 : 0; }, 8},
        {"absent", [](double x) { return x < 0.9 ? std::nullopt : std::optional(x); }, 7},
        {"steep", [](double x) { return std::min(std::pow(x, 30), 5.0); }, 9}};
    for (const auto& [name, curve, mostRounds] : curves)
    {
        for (double answer = 0.11; answer < 95; answer *= 1.17)
        {
            SCOPED_TRACE(testing::Message() << name << " at " << answer);
            const Curve& shape = curve;
            const auto [least, rounds] = SearchCurve({0.1, 100, true, false, {1}},
                                                     [&](double x) { return shape(x / answer); });
            ASSERT_EQ(least.outcome, Outcome::FOUND);
            EXPECT_NEAR(least.meeting / answer, 1.005, 0.00501);
            EXPECT_LE(rounds, mostRounds);
            const auto greatest = SearchCurve({0.1, 100, false, false, {1}}, [&](double x) {
                                      return shape(answer / x);
                                  }).first;
            ASSERT_EQ(greatest.outcome, Outcome::FOUND);
            EXPECT_NEAR(answer / greatest.meeting, 1.005, 0.00501);
        }
    }
}

TEST(Search, TakesWholeNumbersAndRangesThatReachZeroOrBelow)
{
    const Curve same = [](double x) { return x; };
    for (double answer = 1; answer <= 70; ++answer)
    {
        EXPECT_EQ(SearchCurve({0, 70, true, true, {answer}}, same).first.meeting, answer);
        const Target below{answer, false, true};
        EXPECT_EQ(SearchCurve({0, 70, false, true, below}, same).first.meeting, answer - 1);
    }
    EXPECT_NEAR(SearchCurve({-30, 10, true, false, {-12}}, same).first.meeting, -11.94, 0.061);
    const auto [zero, rounds] = SearchCurve({0, 1, false, false, {0, false}}, same);
    EXPECT_EQ(zero.meeting, 0);
    EXPECT_LE(zero.failing, 1e-9);
    EXPECT_LT(rounds, 12);
    const Curve early = [](double x) { return x >= 0.003 ? 1 : 0; };
    EXPECT_NEAR(SearchCurve({0, 1000, true, false, {1}}, early).first.meeting, 0.003015, 1.51e-5);
}

TEST(Search, GoesByTheCautiousEndOfTheInterval)
{
    const Curve same = [](double x) { return x; };
    EXPECT_NEAR(SearchCurve({1, 100, true, false, {10}}, same, 2).first.meeting, 12.06, 0.061);
    EXPECT_NEAR(SearchCurve({1, 100, false, false, {10, false}}, same, 2).first.meeting,
                7.96,
                0.041);
}

TEST(Search, ClaimsNoAnswerUnlessTheFigureCrossesTheTargetOnce)
{
    const auto judge = [](double target, const Curve& curve) {
        return SearchCurve({1, 1000, true, false, {target}}, curve).first.outcome;
    };
    EXPECT_EQ(judge(2000, [](double x) { return x; }), Outcome::NEITHER_END);
    EXPECT_EQ(judge(1, [](double x) { return x; }), Outcome::BOTH_ENDS);
    EXPECT_EQ(judge(0.1, [](double x) { return 1 / x; }), Outcome::WRONG_END);
    EXPECT_EQ(judge(5, [](double x) { return x < 20 || x > 500 ? x : 4; }), Outcome::NOT_MONOTONIC);
    // It falls by little, but back across the target.
    EXPECT_EQ(judge(5, [](double x) { return x < 5 || (x > 50 && x < 500) ? 4.99 : 5.01; }),
              Outcome::NOT_MONOTONIC);
    EXPECT_EQ(judge(5, [](double x) { return x < 500 ? std::min(x, 6.0) : 5.9; }), Outcome::FOUND);
}

TEST(Search, AnEnclosedAnswerStandsThoughTheFigureFallsOnOneSideOfIt)
{
    for (const Curve& curve : {Curve([](double x) { return x < 2 ? 40 : x; }),
                               Curve([](double x) { return x < 500 ? x : 60; })})
    {
        const Search::Verdict verdict = SearchCurve({1, 1000, true, false, {50}}, curve).first;
        EXPECT_EQ(verdict.outcome, Outcome::FOUND);
        EXPECT_NEAR(verdict.meeting, 50.25, 0.251);
    }
}

/// Without overheads, the diamond delivers twice what one relay harvests.
class Find : public Workspace
{
  protected:
    Find()
    {
        std::ofstream("diamond.toml") << DIAMOND << "[radio]\noverhear = 0\ncontrol_receive = 0\n"
                                      << "control_transmit = 0\n";
    }

    static ProcessResult Ask(const std::string& flags)
    {
        return Shell(ShellCommand({HDR_PROGRAM}) + " find diamond.toml " + flags);
    }

    static nlohmann::json AskForJson(const std::string& flags, int exitCode = 0)
    {
        const ProcessResult result = Ask(flags + " --json");
        EXPECT_EQ(result.exitCode, exitCode) << result.errors;
        return nlohmann::json::parse(result.output);
    }
};

// Two paths carry twice the harvest, and one path once.
TEST_F(Find, AnswersForEachVariedValue)
{
    const std::string flags = "--least harvest.rate --until 'throughput_pps>=20' --between ";
    const nlohmann::json answers =
        AskForJson(flags + "'5 pkt/s,40 pkt/s' --strategies disjoint,single --vary seed=1")
            .at("answers");
    ASSERT_EQ(answers.size(), 2U);
    EXPECT_EQ(answers[1].at("varied").at("paths.strategy"), "single");
    EXPECT_NEAR(answers[1].at("value").get<double>() / answers[0].at("value").get<double>(),
                2,
                0.08);
    const ProcessResult partly = Ask(flags + "'5 pkt/s,15 pkt/s' --strategies disjoint,single");
    EXPECT_EQ(partly.exitCode, 1);
    EXPECT_PRED2(Contains, partly.output, "With paths.strategy = disjoint:\nThe least");
    EXPECT_PRED2(Contains, partly.errors, "for 1 of 2 settings");
    for (const char* more :
         {"--vary harvest.rate=1,2", "--laws price,x", "--laws price --vary hdr.law=none"})
    {
        EXPECT_EQ(Ask(flags + "'5 pkt/s,15 pkt/s' " + more).exitCode, 2) << more;
    }
}

TEST_F(Find, AnswersInTheUsersUnitAndInSiWithAnyNumberOfJobs)
{
    const std::string flags = "--least harvest.rate --between '0.1 pkt/s,100 pkt/s' --until "
                              "'throughput_pps >= 7 pkt/s' --set duration=auto";
    const nlohmann::json json = AskForJson(flags);
    EXPECT_NEAR(json.at("value"), 3.5 * 100e-6, 0.02 * 3.5 * 100e-6);
    EXPECT_EQ(json.at("in_doubt"), false);
    EXPECT_LE(json.at("runs").size(), 12U); // As many as halving would take.
    EXPECT_EQ(AskForJson(flags + " --jobs 1"), json);
    const std::string setting = json.at("setting");
    EXPECT_TRUE(Contains(Ask(flags).output, "throughput_pps >= 7 pkt/s is " + setting + ".\n"));
}

TEST_F(Find, TakesTheKeysOfOneRelayOrFault)
{
    const std::string until = " --until 'throughput_pps>=14' --set duration=4000s";
    const auto own = AskForJson("--least harvest.nodes.a.rate --between 1pkt/s,9pkt/s" + until);
    EXPECT_NEAR(own.at("value"), 4 * 100e-6, 0.05 * 4 * 100e-6);
    const auto shade = AskForJson("--least faults.1.light --between 0,100% --set faults.1.node=a "
                                  "--set faults.1.kind=shade" +
                                  until);
    EXPECT_NEAR(shade.at("value"), 0.4, 0.05 * 0.4);
}

// A packet crosses two links. At a fixed rate of 4 pkt/s, 4 (1 - loss^(retries + 1))^2 arrive.
TEST_F(Find, BearsLossCautiouslyAndCountsRetriesInWholeNumbers)
{
    const std::string fixed = " --set hdr.fixed_rate=4pkt/s --set duration=5000s";
    const auto loss = AskForJson("--greatest radio.loss --between 0,0.5 --replications 4 "
                                 "--until 'throughput_pps>=2.56'" +
                                 fixed);
    EXPECT_NEAR(loss.at("value"), 0.196, 0.008);
    for (const auto& run : loss.at("runs"))
    {
        const double least =
            run.value("throughput_pps", 0.0) - run.value("throughput_pps_ci95", 9.0);
        EXPECT_EQ(run.at("meets"), least >= 2.56);
    }
    const std::string retries = "--least radio.retries --between 0,20 --set radio.loss=0.4 "
                                "--until 'throughput_pps>=3.65'" +
                                fixed;
    EXPECT_EQ(AskForJson(retries).at("value"), 3);
    EXPECT_TRUE(Contains(Ask(retries).errors, "--replications would allow for chance"));
}

TEST_F(Find, CountsARefusedRunAsFailingAndSaysWhy)
{
    std::ofstream("diamond.toml") << "engine = 'slot'\nduration = 'auto'\n[network]\nsink = 't'\n"
                                     "sources = ['s']\n"
                                     "positions = [['s', 0, 0], ['a', 3, 4], ['t', 6, 0.5]]\n";
    const auto json =
        AskForJson("--least network.range --between 1m,5.9m --until 'throughput_pps>0'");
    EXPECT_NEAR(json.at("value"), 5.025, 0.0251);
    EXPECT_TRUE(json.at("runs").at(0).contains("refused"));
    EXPECT_TRUE(Contains(json.at("text"), "the run is refused"));
}

TEST_F(Find, SaysWhyThereIsNoAnswerOrWhyItIsInDoubt)
{
    const std::string range = "--least harvest.rate --between 0.1mW,1mW --until ";
    for (const auto& [until, outcome] : {std::pair{"'throughput_pps>=99'", "neither_end"},
                                         {"'throughput_pps>=0.1'", "both_ends"},
                                         {"'limit_pps<=5'", "wrong_end"},
                                         {"'replans>=1'", "neither_end"}})
    {
        const nlohmann::json json = AskForJson(range + until, 1);
        EXPECT_EQ(json.at("outcome"), outcome);
        EXPECT_FALSE(json.contains("value"));
    }
    const ProcessResult dim =
        Ask("--least harvest.rate --between 1uW,1mW --until 'limit_pps>=0.1'");
    EXPECT_EQ(dim.exitCode, 0);
    EXPECT_TRUE(Contains(dim.output, "rests on a run that is in doubt")) << dim.output;
    EXPECT_TRUE(Contains(dim.output, "unsettled"));
}

TEST_F(Find, MeasuresAWholeHourWhereTheFigureNeedsOne)
{
    for (const std::string figure : {"worst_hour_pps", "hourly_mean_pps"})
    {
        const auto json = AskForJson("--least harvest.rate --between 10pkt/s,100pkt/s --until '" +
                                     figure + ">=70' --set duration=auto");
        EXPECT_NEAR(json.at("value"), 35 * 100e-6, 0.02 * 35 * 100e-6);
    }
}

TEST_F(Find, WarnsOfAFallThatLeavesTheAnswerStanding)
{
    FindOptions options;
    options.scenario = "diamond.toml";
    options.least = "harvest.rate";
    options.between = "1 W,1000 W";
    options.until = "throughput_pps>=50";
    options.simulate = [](const Experiment& experiment, const RunObserver&) {
        const double powerW = experiment.settings.harvest.powerW;
        RunResult result;
        result.throughputPps = powerW < 2 ? 40 : powerW;
        return result;
    };
    std::ostringstream out;
    std::ostringstream err;
    RunFindCommand(options, out, err);
    EXPECT_PRED2(Contains, out.str(), "pkt/s is 50");
    EXPECT_PRED2(Contains, err.str(), "wrong way in part of the range: at 1 W the figure is 40");
}

TEST_F(Find, RefusesABadQuestion)
{
    const std::string key = "--least storage.capacity ";
    const std::string range = " --between 1J,2J ";
    const std::string until = " --until 'fairness>=1'";
    for (const auto& [flags, complaint] : std::vector<std::pair<std::string, std::string>>{
             {range + until, "either --least KEY or --greatest KEY"},
             {"--least storage.capacty" + range + until, "did you mean storage.capacity?"},
             {"--least engine" + range + until, "not a number"},
             {"--least run --between 1,9" + until, "cannot be searched"},
             {key + range + until + " --set storage.capacity=1J", "--set fixes this key"},
             {key + "--between 1J" + until, "expected two numbers"},
             {key + "--between 1J,500pkt" + until, "units of the same kind"},
             {key + "--between 1J,1000mJ" + until, "the ends are the same"},
             {key + "--between 1,2" + until, "has no unit"},
             {"--least radio.retries --between 0,2.5" + until, "whole numbers"},
             {key + range + "--until fairness", "the quotes"},
             {key + range + "--until 'throughput>=1'", "did you mean throughput_pps?"},
             {key + range + "--until 'throughput_pps>=1 J'", "a number, in pkt/s"},
             {key + range + "--until 'share_of_limit>=90'", "0.9 or as 90%"}})
    {
        const ProcessResult result = Ask(flags);
        EXPECT_EQ(result.exitCode, 2) << flags;
        EXPECT_TRUE(Contains(result.errors, complaint)) << flags << ": " << result.errors;
    }
}

TEST_F(Find, TakesNoCrashForAFailureToMeetTheTarget)
{
    FindOptions options;
    options.scenario = "diamond.toml";
    options.least = "harvest.rate";
    options.between = "1 mW,2 mW";
    options.until = "throughput_pps>=30";
    options.simulate = [](const Experiment&, const RunObserver&) -> RunResult { _exit(3); };
    std::ostringstream out;
    try
    {
        RunFindCommand(options, out, out);
        ADD_FAILURE() << out.str();
    }
    catch (const std::runtime_error& error)
    {
        EXPECT_TRUE(Contains(error.what(), "failed: exit status 3\n  reproduce it with: "));
    }
}

} // namespace

} // namespace ns3::hdr::cli
