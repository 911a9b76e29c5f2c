// SPDX-License-Identifier: GPL-2.0-only
#include "cli/results/statistics.h"
#include "cli/results/summary.h"
#include "cli/results/timeline-recorder.h"
#include "cli/support/progress.h"
#include "cli/support/text-table.h"
#include "cli/support/text.h"
#include "workspace.h"

#include <cmath>
#include <random>

namespace ns3::hdr::cli
{

namespace
{

TEST(Text, FormulasAreDisarmedButNumbersAreNot)
{
    EXPECT_EQ(CsvField("=A1"), "'=A1");
    EXPECT_EQ(CsvField(" @SUM(1)"), "' @SUM(1)");
    EXPECT_EQ(CsvField("\t+x"), "\"'\t+x\"");
    EXPECT_EQ(CsvField("-2+3"), "'-2+3");
    EXPECT_EQ(CsvField("-inf"), "'-inf");
    EXPECT_EQ(CsvField("-2.5"), "-2.5");
    EXPECT_EQ(CsvField("a,\"b\""), R"("a,""b""")");
    EXPECT_EQ(CsvField(""), "");
}

TEST(Text, AShellGivesBackAnyWord)
{
    std::mt19937 random(1);
    std::vector<std::string> command = {"printf", "%s/"};
    std::string expected;
    for (size_t i = 0; i < 500; ++i)
    {
        std::string word(i % 6, ' ');
        for (char& byte : word)
        {
            byte = static_cast<char>(1 + random() % 127);
        }
        command.push_back(word);
        expected += word + "/";
    }
    EXPECT_EQ(RunProgram({"sh", "-c", ShellCommand(command)}).output, expected);
}

TEST(Text, PrintableTextIsValidAndOnOneLine)
{
    EXPECT_EQ(Printable("µ€😀\n\x1B[2J"), "µ€😀  [2J");
    EXPECT_EQ(Printable("a\xFF\xE2\x82"), "a\uFFFD\uFFFD\uFFFD");
    EXPECT_EQ(Printable("\xED\xA0\x80"), "\uFFFD\uFFFD\uFFFD") << "a surrogate";
    EXPECT_EQ(Shorten("αβγδεζη", 5), "αβ…ζη");
    EXPECT_EQ(Abbreviator({"14-15-92-b2-ce", "14-15-92-b8-06"})("14-15-92-b8-06"), "…b8-06");
    EXPECT_EQ(Abbreviator({"tag-1", "tag-2"})("tag-1"), "tag-1");
    EXPECT_EQ(ToText(TextTable{{"a", "b"}, {{"µµµ", "10"}}}), "a     b\nµµµ  10\n");
}

TEST(Text, NumbersReadBackAndUnitsSuitTheirSize)
{
    for (const double value : {0.1 + 0.2, 1e-300, -7.0, 1e22, 1.0 / 3})
    {
        EXPECT_EQ(std::stod(ExactNumber(value)), value);
    }
    EXPECT_EQ(ExactNumber(1e6), "1000000");
    EXPECT_EQ(DescribeFigure(0.0125, "s"), "12.50 ms");
    EXPECT_EQ(DescribeFigure(27000, "s"), "7.500 h");
    EXPECT_EQ(DescribeFigure(0, "J"), "0 J");
    EXPECT_EQ(DescribeFigure(0.9876, "%"), "98.8%");
    EXPECT_EQ(DescribeFigure(9.8123, "pkt/s", 0.0412), "9.812 ± 0.041 pkt/s");
    EXPECT_EQ(DescribeFigure(0.934, "", 0.0161), "0.934 ± 0.016");
    EXPECT_EQ(DescribeGain(Estimate{0.0191, 0.00077}), "+1.91 ± 0.08%");
}

TEST(Statistics, IntervalsCoverTheTruthNineteenTimesInTwenty)
{
    constexpr int TRIALS = 4000;
    std::mt19937 random(1);
    std::normal_distribution<double> noise;
    int differences = 0;
    int gains = 0;
    for (int trial = 0; trial < TRIALS; ++trial)
    {
        Pairs pairs(5);
        for (auto& [first, second] : pairs)
        {
            second = 100 + 10 * noise(random);
            first = 1.5 * second + noise(random);
        }
        differences +=
            std::abs(EstimateDifference(pairs)->mean - 50) <= EstimateDifference(pairs)->margin;
        gains += std::abs(EstimateGain(pairs)->mean - 0.5) <= EstimateGain(pairs)->margin;
    }
    EXPECT_NEAR(differences, 0.95 * TRIALS, 0.012 * TRIALS);
    EXPECT_NEAR(gains, 0.95 * TRIALS, 0.012 * TRIALS);
    EXPECT_FALSE(EstimateGain({{1, 0}, {2, 0}}));
    EXPECT_FALSE(EstimateDifference({}));
}

TEST(Progress, TellsTheTimeRemaining)
{
    EXPECT_EQ(DescribeProgress(0.25, 10, "3 of 12 runs"),
              "[######------------------] 25%, 3 of 12 runs, 30 s left");
    EXPECT_PRED2(Contains, DescribeProgress(0.5, 3900, ""), "50%, 1 h 5 min left");
    EXPECT_PRED2(Lacks, DescribeProgress(0, 10, ""), "left");
}

TEST(Process, CapturesBothStreamsHoweverLong)
{
    const ProcessResult result =
        RunProgram({"sh", "-c", "head -c 300000 /dev/zero >&2; head -c 200000 /dev/zero; exit 3"});
    EXPECT_EQ(result.errors.size(), 300000U);
    EXPECT_EQ(result.output.size(), 200000U);
    EXPECT_EQ(result.exitCode, 3);
    EXPECT_THROW(RunProgram({"no-such-program"}), std::runtime_error);
}

TEST(Timeline, StaysSmallAndKeepsTheExtremesOfTheCriticalNodes)
{
    // Relay 3 is on both paths, so it is no critical node, low as it is.
    constexpr int SAMPLES = 100000;
    Experiment experiment;
    experiment.network.names = {"s", "a", "b", "c", "t"};
    experiment.plan.sources = {{0, {Path{{0, 1, 3, 4}, 1}, Path{{0, 2, 3, 4}, 0}}, false}};
    experiment.settings.durationS = SAMPLES;
    TimelineRecorder recorder(experiment);
    for (uint64_t time = 0; time <= SAMPLES; ++time)
    {
        const auto timeS = static_cast<double>(time);
        recorder.AddSample({timeS, {time == 777 ? 2.0 : 5.0, 7, 1}, {3}, {0}, {3 * time}});
        if (time % 1000 == 0 && (time < 3000 || time > 20000))
        {
            recorder.AddSwitch(timeS, 0, time / 1000 % 2);
        }
    }
    const SourceTimeline source = recorder.Finish().sources.at(0);
    EXPECT_EQ(source.switchCount, 83U);
    EXPECT_TRUE(source.whole.switches.empty());
    EXPECT_LE(source.whole.levels[0].size(), 500U);
    EXPECT_EQ(source.whole.levels[0].at(1)[2], 2) << "the dip of one sample";
    EXPECT_EQ(source.whole.levels[1].back()[1], 7);
    EXPECT_EQ(source.throughputPps.back()[1], 3);
    EXPECT_LE(source.closeUp.levels[0].size(), 500U);
    EXPECT_GT(source.closeUp.switches.at(0).first, 20000) << "past the long wait";
    EXPECT_NEAR(source.closeUp.levels[0].back()[0], source.closeUp.switches.back().first, 50);
}

} // namespace

} // namespace ns3::hdr::cli
