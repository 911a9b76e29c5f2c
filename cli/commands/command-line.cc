// SPDX-License-Identifier: GPL-2.0-only
#include "cli/results/grid.h"
#include "cli/scenario/plugins.h"
#include "cli/scenario/quantity.h"
#include "cli/support/text.h"
#include "cli/support/version.h"
#include "commands.h"
#include "usage-errors.h"

#include "ns3/hdr-error.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <charconv>
#include <iostream>

namespace ns3::hdr::cli
{

namespace
{

constexpr size_t MOST_JOBS = 4096;
constexpr size_t MOST_REPLICATIONS_TO_FIND = 10000; ///< Their results are all held in memory.

/// `kind` stands for the value in the help.
template <typename Value>
CLI::Option*
AddOption(CLI::App& command, const char* flag, const char* kind, Value& value, std::string help)
{
    return command.add_option(flag, value, std::move(help))->type_name(kind);
}

void
AddSetOption(CLI::App& command, std::vector<std::string>& overrides)
{
    AddOption(command,
              "--set",
              "KEY=VALUE",
              overrides,
              "Override a key of the scenario; may be repeated")
        ->allow_extra_args(false);
}

/// The libraries are loaded as the flag is read, since other flags may name their keys.
void
AddPluginOption(CLI::App& command)
{
    command
        .add_option_function<std::string>(
            "--plugin",
            [](const std::string& file) { LoadPlugin(file); },
            "Load a library of protocols, laws or rules; may be repeated")
        ->type_name("FILE")
        ->trigger_on_parse();
}

void
AddJsonFlag(CLI::App& command, bool& json)
{
    command.add_flag("--json", json, "Print JSON in place of tables");
}

void
AddRoleOptions(CLI::App& command, RoleFlags& roles)
{
    AddOption(command, "--sink", "NAME", roles.sink, "The node that collects the data");
    const auto addList = [&](const char* flag, std::vector<std::string>& names, const char* help) {
        const auto take = [&names](const std::vector<std::string>& lists) {
            names = SplitNames(lists);
        };
        command.add_option_function<std::vector<std::string>>(flag, take, help)
            ->type_name("A,B")
            ->allow_extra_args(false);
    };
    addList("--sources",
            roles.sources,
            "The nodes that send data; a name with a comma needs double quotes");
    addList("--sensing", roles.sensing, "The relays that also have data of their own, or all");
    addList("--sinks", roles.sinks, "Several gateways, in place of --sink");
    addList("--mains", roles.mains, "The relays with unlimited energy");
}

void
AddRangeOption(CLI::App& command, std::optional<double>& rangeM)
{
    command
        .add_option_function<std::string>(
            "--range",
            [&](const std::string& text) { rangeM = ParseMetres(text); },
            "Link the positions that are at most this far apart")
        ->type_name("METRES");
}

void
AddInspectCommand(CLI::App& app, InspectOptions& options, std::ostream& out)
{
    CLI::App& command = *app.add_subcommand("inspect", "Show how a file is read");
    AddOption(command, "FILE", "", options.input, "A network, a light or a scenario")->required();
    AddOption(command,
              "--as",
              "KIND",
              options.kind,
              "network or light, where the file does not show it");
    AddRoleOptions(command, options);
    AddRangeOption(command, options.rangeM);
    AddSetOption(command, options.overrides);
    AddJsonFlag(command, options.json);
    command.footer("Examples:\n"
                   "  hdr inspect motes.txt --range 8\n"
                   "  hdr inspect sun.csv --set harvest.column=GHI\n"
                   "  hdr inspect demo.toml --json");
    command.callback([&] { RunInspectCommand(options, out, std::cerr); });
}

void
AddPlanCommand(CLI::App& app, PlanOptions& options, std::ostream& out)
{
    CLI::App& command = *app.add_subcommand("plan", "Choose two paths for each source");
    AddOption(command,
              "NETWORK",
              "",
              options.input,
              "A link list, positions, GraphML or DOT; or a scenario")
        ->required();
    AddRoleOptions(command, options);
    AddRangeOption(command, options.rangeM);
    AddOption(command,
              "--delivery",
              "NAME",
              options.delivery,
              "The column of delivery ratios, or none");
    AddOption(command,
              "--min-delivery",
              "RATIO",
              options.minDelivery,
              "The least ratio of a link, both ways; by default 0.5");
    AddOption(command,
              "--skip-lines",
              "N",
              options.text.skipLines,
              "Pass over the network file's first lines");
    AddOption(command,
              "--encoding",
              "NAME",
              options.text.encoding,
              "The files' code page, if it is not detected");
    AddOption(command,
              "--delimiter",
              "NAME",
              options.text.delimiter,
              "comma, semicolon, tab, bar or space");
    AddOption(command,
              "--decimal",
              "NAME",
              options.text.decimal,
              "The decimal mark: point or comma");
    AddOption(command,
              "--strategy",
              "NAME",
              options.strategy,
              ListStrategies(", ", " or ") + "; by default disjoint");
    command.add_flag("--exact", options.exact, "Solve an integer program with cbc");
    AddOption(command,
              "--time-limit",
              "SECONDS",
              options.timeLimitS,
              "With --exact, stop with the best plan so far");
    AddOption(command,
              "--capacities",
              "FILE",
              options.capacitiesFile,
              "With --exact or informed, a table of node and capacity");
    AddOption(command,
              "--write-lp",
              "FILE",
              options.lpFile,
              "Write the integer program in LP format");
    AddOption(command, "--svg", "FILE", options.svgFile, "Draw the plan");
    command.add_flag("--all", options.all, "Print every path and cut, however many there are");
    AddSetOption(command, options.overrides);
    AddJsonFlag(command, options.json);
    command.footer("Examples:\n"
                   "  hdr plan links.csv --sink t --sources a,b,c\n"
                   "  hdr plan motes.txt --range 8 --sink 4 --sources 16,24 --svg plan.svg\n"
                   "  hdr plan motes.txt --range 8 --sink 4 --sensing all\n"
                   "  hdr plan demo.toml --exact --json");
    command.callback([&] { RunPlanCommand(options, out, std::cerr); });
}

CLI::App&
AddScenarioCommand(CLI::App& app, const char* name, const char* purpose, RunOptions& options)
{
    CLI::App& command = *app.add_subcommand(name, purpose);
    AddOption(command, "SCENARIO", "", options.scenario, "A TOML file")->required();
    AddSetOption(command, options.overrides);
    return command;
}

CLI::Option*
AddOutOption(CLI::App& command, RunOptions& options, const char* purpose)
{
    const auto take = [&](const std::string& text) {
        if (text.empty())
        {
            throw InputError("--out: the folder's name is empty");
        }
        options.folder = text;
    };
    return command.add_option_function<std::string>("--out", take, purpose)->type_name("DIR");
}

void
AddAllFlag(CLI::App& command, RunOptions& options)
{
    command.add_flag("--all", options.all, "Print every figure, and not only the chief ones");
}

std::optional<size_t>
ParseWhole(std::string_view text)
{
    size_t number = 0;
    const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), number);
    return error == std::errc() && end == text.data() + text.size() ? std::optional(number)
                                                                    : std::nullopt;
}

CLI::Option*
AddCountOption(CLI::App& command,
               const std::string& flag,
               size_t& count,
               size_t most,
               const char* purpose)
{
    const auto take = [&count, flag, most](const std::string& text) {
        count = ParseWhole(text).value_or(0);
        if (count < 1 || count > most)
        {
            throw InputError(flag + ": '" + text + "' is not a whole number from 1 to " +
                             std::to_string(most));
        }
    };
    return command.add_option_function<std::string>(flag, take, purpose)->type_name("N");
}

void
AddJobsOption(CLI::App& command, SweepOptions& options)
{
    AddCountOption(command,
                   "--jobs",
                   options.jobs,
                   MOST_JOBS,
                   "Runs at a time; by default one for each processor");
}

Shard
ParseShard(const std::string& text)
{
    const size_t slash = text.find('/');
    const std::optional<size_t> index = ParseWhole(text.substr(0, slash));
    const std::optional<size_t> count = ParseWhole(text.substr(slash + 1));
    if (!index || !count || *index >= *count || *count > MOST_RUNS)
    {
        throw InputError("--shard: '" + text + "' is not I/N with I from 0 to N-1, such as 0/4");
    }
    return {*index, *count};
}

/// The flags of a command that runs each of several values.
void
AddVaryOptions(CLI::App& command, SweepOptions& options, size_t mostReplications)
{
    const auto take = [&options](const std::string& text) {
        // Such a key's values are words, which results spell in lower case.
        const bool named = NAMED_AXES.count(ParseAxis(text).key) > 0;
        options.axes.push_back(ParseAxis(named ? io::Lower(text) : text));
    };
    command.add_option("--vary", "Run each of these values of any key")
        ->type_name("KEY=A,B")
        ->expected(1)
        ->take_all()
        ->each(take);
    for (const auto& [key, names] : NAMED_AXES)
    {
        const auto takeList = [take, start = key + "="](const std::string& list) {
            take(start + list);
        };
        command
            .add_option_function<std::string>("--" + names.plural,
                                              takeList,
                                              "Short for --vary " + key + "=A,B")
            ->type_name("A,B");
    }
    AddCountOption(command,
                   "--replications",
                   options.replications,
                   mostReplications,
                   "Runs of each value; by default 1");
    AddJobsOption(command, options);
}

void
AddRunCommand(CLI::App& app, RunOptions& options, std::ostream& out)
{
    CLI::App& command = AddScenarioCommand(app, "run", "Simulate a scenario once", options);
    AddOutOption(command, options, "Write time series and a report there");
    AddAllFlag(command, options);
    AddJsonFlag(command, options.json);
    command.footer("Examples:\n"
                   "  hdr run diamond.toml\n"
                   "  hdr run diamond.toml --set 'harvest.rate=2 pkt/s' --set engine=slot --json\n"
                   "  hdr run diamond.toml --out results");
    command.callback([&] { RunRunCommand(options, out, std::cerr); });
}

void
AddCompareCommand(CLI::App& app, SweepOptions& options, std::ostream& out)
{
    CLI::App& command = AddScenarioCommand(app,
                                           "compare",
                                           "Simulate several values of one key side by side",
                                           options);
    AddOutOption(command, options, "Write CSV files and a report there");
    AddVaryOptions(command, options, MOST_RUNS);
    AddAllFlag(command, options);
    AddJsonFlag(command, options.json);
    command.footer("Examples:\n"
                   "  hdr compare demo.toml\n"
                   "  hdr compare demo.toml --strategies disjoint,single\n"
                   "  hdr compare battery.toml --laws price,forecast\n"
                   "  hdr compare demo.toml --vary 'radio.loss=0 %,10 %' --replications 10\n\n"
                   "The strategies are " +
                   ListStrategies(", ", " and ") + ".\nBy default, the first three are compared.");
    command.callback([&] { RunCompareCommand(options, out, std::cerr); });
}

void
AddSweepCommand(CLI::App& app, SweepOptions& options, std::ostream& out)
{
    CLI::App& command = AddScenarioCommand(app,
                                           "sweep",
                                           "Simulate every point of the scenario's [sweep] table",
                                           options);
    AddOutOption(command, options, "The sweep's folder; the same command resumes it")->required();
    AddJobsOption(command, options);
    CLI::Option* slurm = AddCountOption(command,
                                        "--slurm",
                                        options.slurmTasks,
                                        MOST_RUNS,
                                        "Run nothing, but write a Slurm job array of N tasks");
    command
        .add_option_function<std::string>(
            "--shard",
            [&](const std::string& text) { options.shard = ParseShard(text); },
            "Make every Nth run from the Ith, and merge nothing")
        ->type_name("I/N")
        ->excludes(slurm);
    command.footer("Examples:\n"
                   "  hdr sweep harvest-sweep.toml --out results\n"
                   "  hdr sweep harvest-sweep.toml --out results --set sweep.replications=30\n"
                   "  hdr sweep harvest-sweep.toml --out /shared/results --slurm 100");
    command.callback([&] { RunSweepCommand(options, out, std::cerr); });
}

void
AddFindCommand(CLI::App& app, FindOptions& options, std::ostream& out)
{
    CLI::App& command =
        AddScenarioCommand(app,
                           "find",
                           "Find the least or greatest value of a key that meets a target",
                           options);
    AddOption(command,
              "--least",
              "KEY",
              options.least,
              "The numeric key to make as small as can be");
    AddOption(command,
              "--greatest",
              "KEY",
              options.greatest,
              "Or the one to make as large as can be");
    AddOption(command, "--between", "LOW,HIGH", options.between, "The range to search, with units")
        ->required();
    AddOption(command,
              "--until",
              "TARGET",
              options.until,
              "A figure of hdr run --json, >= or <=, and a number")
        ->required();
    AddVaryOptions(command, options, MOST_REPLICATIONS_TO_FIND);
    AddJsonFlag(command, options.json);
    command.footer("Examples:\n"
                   "  hdr find roof.toml --least storage.capacity --between '0.1 J,100 J' \\\n"
                   "      --until 'worst_hour_pps>=0.8' --vary 'harvest.area=1 cm2,4 cm2'\n"
                   "  hdr find demo.toml --greatest radio.loss --between '0 %,50 %' \\\n"
                   "      --until 'throughput_pps>=10' --replications 5\n\n"
                   "The answer is within 1%. If there is none, the exit status is 1.");
    command.callback([&] { RunFindCommand(options, out, std::cerr); });
}

void
AddReportCommand(CLI::App& app, RunOptions& options, std::ostream& out)
{
    CLI::App& command =
        *app.add_subcommand("report", "Merge a folder's finished runs, and write its report again");
    AddOption(command, "DIR", "", options.folder, "A folder that --out has named")->required();
    AddAllFlag(command, options);
    command.add_flag("--pdf", options.pdf, "Also write each plot as a PDF, at a column's width");
    command.footer("Example:\n  hdr report results");
    command.callback([&] { RunReportCommand(options, out, std::cerr); });
}

Usage
DescribeUsage(const CLI::App& app)
{
    Usage usage;
    for (const CLI::App* command : app.get_subcommands(nullptr))
    {
        for (const CLI::Option* option : command->get_options())
        {
            for (const std::string& name : option->get_lnames())
            {
                usage.flags[command->get_name()].push_back("--" + name);
                if (option->count() > 0)
                {
                    usage.given.push_back("--" + name);
                }
            }
        }
        usage.command = command->parsed() ? command->get_name() : usage.command;
    }
    usage.flags[""] = {"--help", "--version", "--plugin"};
    usage.leftOver = app.remaining(true);
    return usage;
}

} // namespace

void
Dispatch(int argc, char** argv, std::ostream& out)
{
    CLI::App app("Plans and simulates Hysteresis Driven Routing among energy-harvesting tags.",
                 "hdr");
    app.set_version_flag("--version",
                         std::string("hdr ") + HdrVersion() + " (ns-" + Ns3Version() + ")");
    PlanOptions plan;
    FindOptions options;
    InspectOptions inspect;
    AddInspectCommand(app, inspect, out);
    AddPlanCommand(app, plan, out);
    AddRunCommand(app, options, out);
    AddCompareCommand(app, options, out);
    AddSweepCommand(app, options, out);
    AddFindCommand(app, options, out);
    AddReportCommand(app, options, out);
    AddPluginOption(app);
    for (CLI::App* command : app.get_subcommands(nullptr))
    {
        AddPluginOption(*command);
    }
    app.require_subcommand(0, 1);
    app.footer("Examples:\n"
               "  hdr plan links.csv --sink t --sources a,b,c\n"
               "  hdr compare demo.toml --out results\n"
               "  hdr sweep --help\n\n"
               "The exit status is 0 on success, 2 for bad input and 1 for any other failure.");
    const std::string commands =
        "the commands are inspect, plan, run, compare, sweep, find and report; see hdr --help";
    try
    {
        app.parse(argc, argv);
    }
    catch (const CLI::Success& request)
    {
        app.exit(request, out);
        return;
    }
    catch (const CLI::ParseError& error)
    {
        const Usage usage = DescribeUsage(app);
        throw InputError(
            ExplainUnknownWord(usage).value_or(error.what()) + "; " +
            (usage.command.empty() ? commands : "see hdr " + usage.command + " --help"));
    }
    catch (const InputError& error)
    {
        throw InputError(BlameFlag(DescribeUsage(app), error.what()));
    }
    if (app.get_subcommands().empty())
    {
        throw InputError("no command given; " + commands);
    }
}

} // namespace ns3::hdr::cli
