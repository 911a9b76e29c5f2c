// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_COMMANDS_H
#define HDR_CLI_COMMANDS_H

#include "cli/scenario/scenario.h"

#include "ns3/hdr-simulate.h"
#include "ns3/hdr-table.h"

#include <filesystem>
#include <iosfwd>

namespace ns3::hdr::cli
{

// Each command writes its results to `out`, and warnings and notes to `err`. It throws InputError
// for input that the user must change, and another exception for any other failure. A command that
// ends with runs missing writes what it has before it throws.

/// The flags that give the nodes their roles. Lists are split at the commas.
struct RoleFlags
{
    std::string sink;                 ///< --sink
    std::vector<std::string> sources; ///< --sources
    std::vector<std::string> sensing; ///< --sensing
    std::vector<std::string> sinks;   ///< --sinks
    std::vector<std::string> mains;   ///< --mains
};

/// Those that are given, as the keys of the same names.
std::vector<Override> ToOverrides(const RoleFlags& roles);

/// The arguments of `hdr plan`. An empty text is a flag that was not given.
struct PlanOptions : RoleFlags
{
    std::string input;                  ///< A network file, or a scenario if it ends in .toml.
    std::optional<double> rangeM;       ///< --range
    TextOptions text;                   ///< --encoding, --delimiter, --decimal and --skip-lines
    std::string delivery;               ///< --delivery
    std::optional<double> minDelivery;  ///< --min-delivery
    std::string strategy;               ///< --strategy
    bool exact = false;                 ///< --exact
    std::optional<double> timeLimitS;   ///< --time-limit
    std::string lpFile;                 ///< --write-lp
    std::string capacitiesFile;         ///< --capacities
    bool json = false;                  ///< --json
    std::string svgFile;                ///< --svg
    std::vector<std::string> overrides; ///< Each KEY=VALUE of --set
    bool all = false;                   ///< --all
};

struct InspectOptions : RoleFlags
{
    std::string input;
    std::string kind;                   ///< --as
    std::optional<double> rangeM;       ///< --range
    std::vector<std::string> overrides; ///< Each KEY=VALUE of --set
    bool json = false;
};

struct RunOptions
{
    std::filesystem::path scenario;
    std::vector<std::string> overrides; ///< Each KEY=VALUE of --set
    std::filesystem::path folder;       ///< --out, or empty
    bool json = false;
    bool all = false; ///< --all
    bool pdf = false; ///< --pdf
};

/// The runs whose position leaves `index` when divided by `count`.
struct Shard
{
    size_t index = 0;
    size_t count = 1;
};

struct SweepOptions : RunOptions
{
    size_t jobs = 0;             ///< 0 for as many as there are processors.
    size_t replications = 1;     ///< A sweep has its own in the scenario.
    std::vector<SweepAxis> axes; ///< --vary and its short forms
    std::optional<Shard> shard;  ///< Make only these runs, and merge nothing.
    size_t slurmTasks = 0;       ///< Unless 0, make no runs but a script for this many tasks.
    std::function<RunResult(const Experiment&, const RunObserver&)> simulate = Simulate;
};

/// An empty text is a flag that was not given.
struct FindOptions : SweepOptions
{
    std::string least;    ///< --least
    std::string greatest; ///< --greatest
    std::string between;  ///< --between
    std::string until;    ///< --until
};

/// A worker's job: it plans and simulates one run, and gives its figures as ToBriefJson does.
std::string MakeRun(const Scenario& scenario,
                    const SweepOptions& options,
                    const std::function<void(double)>& progress);

/// Parses the arguments and runs the command that they name.
void Dispatch(int argc, char** argv, std::ostream& out);

void RunInspectCommand(const InspectOptions& options, std::ostream& out, std::ostream& err);

void RunPlanCommand(const PlanOptions& options, std::ostream& out, std::ostream& err);

void RunRunCommand(const RunOptions& options, std::ostream& out, std::ostream& err);

void RunCompareCommand(const SweepOptions& options, std::ostream& out, std::ostream& err);

void RunSweepCommand(const SweepOptions& options, std::ostream& out, std::ostream& err);

/// If there is no answer, it writes why before it throws.
void RunFindCommand(const FindOptions& options, std::ostream& out, std::ostream& err);

void RunReportCommand(const RunOptions& options, std::ostream& out, std::ostream& err);

} // namespace ns3::hdr::cli

#endif
