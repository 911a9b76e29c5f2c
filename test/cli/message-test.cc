// SPDX-License-Identifier: GPL-2.0-only
// Messages name what the user typed, and advise only what can be done.

#include "cli/commands/commands.h"
#include "cli/commands/workers.h"
#include "program.h"

#include <csignal>
#include <unistd.h>

namespace ns3::hdr::cli
{

namespace
{

using MessageTest = ProgramTest;

TEST_F(MessageTest, AMistypedFlagOrCommandGetsASuggestion)
{
    ExpectRefused({"run", "diamond.toml", "--jsno"}, "\"--jsno\" (did you mean --json?)");
    ExpectRefused({"run", "diamond.toml", "-json"}, "(did you mean --json?)");
    ExpectRefused({"compare", "diamond.toml", "--rep=3"}, "(did you mean --replications?)");
    ExpectRefused({"sweep", "diamond.toml", "--ouy", "out"}, "(did you mean --out?)");
    ExpectRefused({"run", "diamond.toml", "--jobs", "2"}, "(it belongs to compare, find, sweep)");
    ExpectRefused({"run", "diamond.toml", "--colour"}, "\"--colour\"; see hdr run --help");
    ExpectRefused({"--json", "run", "diamond.toml"}, "--json belongs after the command");
    ExpectRefused({"--verison"}, "(did you mean --version?)");
    ExpectRefused({"swep", "diamond.toml"}, "unknown command \"swep\" (did you mean sweep?)");
}

TEST_F(MessageTest, SetIsBlamedOnlyForWhatItGave)
{
    ExpectRefused({"compare", "diamond.toml", "--laws", "price,forcast"},
                  "hdr: --laws: \"forcast\"");
    ExpectRefused({"plan", "diamond.toml", "--min-delivery", "3"}, "hdr: --min-delivery: 3");
    ExpectRefused({"run", "diamond.toml", "--set", "hdr.law=forcast"}, "hdr: --set hdr.law: ");
    OverwriteFile("laws.toml", std::string(DIAMOND) + "[sweep.vary]\n'hdr.law' = ['price', 'x']\n");
    ExpectRefused({"sweep", "laws.toml", "--out", "out"}, "hdr: hdr.law: \"x\"");
}

TEST_F(MessageTest, ATargetThatNoRunCouldMeetIsRefusedWithItsCause)
{
    for (const auto& [until, cause] : {std::pair("throughput_pps=>8", "write >= in place of =>"),
                                       {"throughput_pps =< 8", "write <= in place of =<"},
                                       {"mean_delay_s<=5 ms", "the slot engine has no delays"},
                                       {"p95_delay_s<=5 ms", "--set engine=packet"},
                                       {"worst_hour_pps>=1", "a whole hour after the warm-up"}})
    {
        ExpectRefused({"find",
                       "diamond.toml",
                       "--least",
                       "harvest.rate",
                       "--between",
                       "1mW,2mW",
                       "--until",
                       until},
                      cause);
    }
}

TEST_F(MessageTest, AnInterruptedCommandAdvisesOnlyWhatItCanDo)
{
    FindOptions options;
    options.scenario = "diamond.toml";
    options.least = "harvest.rate";
    options.between = "1 mW,2 mW";
    options.until = "throughput_pps>=30";
    options.jobs = 1;
    options.simulate = [](const Experiment&, const RunObserver&) {
        kill(getppid(), SIGTERM);
        pause();
        return RunResult();
    };
    const auto interrupt = [&](auto command) -> std::string {
        std::ostringstream out;
        try
        {
            command(options, out, out);
        }
        catch (const Interrupted& interruption)
        {
            return interruption.what();
        }
        return out.str();
    };
    EXPECT_EQ(interrupt(RunFindCommand), "interrupted");
    EXPECT_PRED2(Contains, interrupt(RunCompareCommand), "with --out");
    options.folder = "out";
    EXPECT_EQ(interrupt(RunSweepCommand), "interrupted; the same command resumes");
}

} // namespace

} // namespace ns3::hdr::cli
