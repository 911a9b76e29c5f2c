// SPDX-License-Identifier: GPL-2.0-only
#include "cli/plan/plan-command.h"
#include "cli/scenario/quantity.h"
#include "commands.h"
#include "version.h"

#include "ns3/hdr-error.h"

#include <CLI/App.hpp>
#include <CLI/Config.hpp>
#include <CLI/Formatter.hpp>
#include <cerrno>
#include <csignal>
#include <cstdio>
#include <cstring>
#include <fcntl.h>
#include <iostream>
#include <sstream>
#include <unistd.h>

namespace ns3::hdr::cli
{
namespace
{

constexpr int EXIT_BAD_INPUT = 2;

void
AddSetOption(CLI::App& command, std::vector<std::string>& overrides)
{
    command.add_option("--set", overrides, "Override a key of the scenario; may be repeated")
        ->type_name("KEY=VALUE")
        ->allow_extra_args(false);
}

void
AddPlanCommand(CLI::App& app, PlanOptions& options, std::ostream& out)
{
    CLI::App& command = *app.add_subcommand("plan", "Choose two paths for each source");
    command
        .add_option("NETWORK",
                    options.input,
                    "A link list, positions, GraphML or DOT; or a scenario")
        ->required()
        ->type_name("");
    command.add_option("--sink", options.sink, "The node that collects the data")
        ->type_name("NAME");
    command.add_option("--sources", options.sources, "The nodes that send data")
        ->type_name("A,B")
        ->delimiter(',')
        ->allow_extra_args(false);
    command
        .add_option_function<std::string>(
            "--range",
            [&](const std::string& text) { options.rangeM = ParseMetres(text); },
            "Link the positions that are at most this far apart")
        ->type_name("METRES");
    command
        .add_option("--strategy", options.strategy, "disjoint (the default), common or shortest")
        ->type_name("NAME");
    command.add_flag("--exact", options.exact, "Solve an integer program with cbc");
    command
        .add_option_function<double>(
            "--time-limit",
            [&](double seconds) { options.timeLimitS = seconds; },
            "With --exact, stop with the best plan so far")
        ->type_name("SECONDS");
    command
        .add_option("--capacities",
                    options.capacitiesFile,
                    "With --exact, a table of node and capacity")
        ->type_name("FILE");
    command.add_option("--write-lp", options.lpFile, "Write the integer program in LP format")
        ->type_name("FILE");
    command.add_option("--svg", options.svgFile, "Draw the plan")->type_name("FILE");
    AddSetOption(command, options.overrides);
    command.add_flag("--json", options.json, "Print JSON in place of tables");
    command.footer("Examples:\n"
                   "  hdr plan links.csv --sink t --sources a,b,c\n"
                   "  hdr plan motes.txt --range 8 --sink 4 --sources 16,24 --svg plan.svg\n"
                   "  hdr plan demo.toml --exact --json");
    command.callback([&] { RunPlanCommand(options, out, std::cerr); });
}

CLI::App&
AddScenarioCommand(CLI::App& app, const char* name, const char* purpose, ScenarioOptions& options)
{
    CLI::App& command = *app.add_subcommand(name, purpose);
    command.add_option("SCENARIO", options.scenario, "A TOML file")->required()->type_name("");
    AddSetOption(command, options.overrides);
    return command;
}

void
AddRunCommand(CLI::App& app, ScenarioOptions& options, std::ostream& out)
{
    CLI::App& command = AddScenarioCommand(app, "run", "Simulate a scenario once", options);
    command.add_flag("--json", options.json, "Print JSON in place of tables");
    command.callback([&] { RunRunCommand(options, out, std::cerr); });
}

/// Parses the arguments and runs the command that they name.
void
Dispatch(int argc, char** argv, std::ostream& out)
{
    CLI::App app("Plans and simulates networks of energy-harvesting tags that use Hysteresis "
                 "Driven Routing.",
                 "hdr");
    app.set_version_flag("--version",
                         std::string("hdr ") + HdrVersion() + " (ns-" + Ns3Version() + ")");
    PlanOptions plan;
    ScenarioOptions scenario;
    AddPlanCommand(app, plan, out);
    AddRunCommand(app, scenario, out);
    app.require_subcommand(1);
    try
    {
        app.parse(argc, argv);
    }
    catch (const CLI::Success& request)
    {
        app.exit(request, out);
    }
    catch (const CLI::ParseError& error)
    {
        throw InputError(error.what());
    }
}

int
Main(int argc, char** argv)
{
    int status = EXIT_SUCCESS;
    std::ostringstream out;
    try
    {
        Dispatch(argc, argv, out);
    }
    catch (const InputError& error)
    {
        std::cerr << "hdr: " << error.what() << '\n';
        status = EXIT_BAD_INPUT;
    }
    catch (const std::exception& error)
    {
        std::cerr << "hdr: " << error.what() << '\n';
        status = EXIT_FAILURE;
    }
    if (!(std::cout << out.str() << std::flush))
    {
        std::cerr << "hdr: cannot write to standard output: " << std::strerror(errno) << '\n';
        return EXIT_FAILURE;
    }
    return status;
}

} // namespace
} // namespace ns3::hdr::cli

int
main(int argc, char** argv)
{
    return ns3::hdr::cli::Main(argc, argv);
}
