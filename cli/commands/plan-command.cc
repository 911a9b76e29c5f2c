// SPDX-License-Identifier: GPL-2.0-only
#include "cli/report/network-drawing.h"
#include "cli/results/plan-output.h"
#include "cli/scenario/toml-text.h"
#include "cli/support/files.h"
#include "cli/support/text.h"
#include "commands.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-network-reader.h"

#include <algorithm>
#include <cmath>
#include <nlohmann/json.hpp>
#include <ostream>

namespace ns3::hdr::cli
{
namespace
{

/// The flags that describe the network are short for the keys of the same names.
Scenario
LoadScenario(const PlanOptions& options)
{
    std::vector<Override> overrides;
    std::transform(options.overrides.begin(),
                   options.overrides.end(),
                   std::back_inserter(overrides),
                   ParseOverride);
    for (const auto& [key, value] : {Override{"network.delivery", options.delivery},
                                     Override{"network.encoding", options.text.encoding},
                                     Override{"network.delimiter", options.text.delimiter},
                                     Override{"network.decimal", options.text.decimal}})
    {
        if (!value.empty())
        {
            overrides.push_back({key, FormatString(value)});
        }
    }
    io::Append(overrides, ToOverrides(options));
    if (options.rangeM)
    {
        overrides.push_back({"network.range", ExactNumber(*options.rangeM) + " m"});
    }
    if (options.minDelivery)
    {
        overrides.push_back({"network.min_delivery", ExactNumber(*options.minDelivery)});
    }
    if (options.text.skipLines > 0)
    {
        overrides.push_back({"network.skip_lines", std::to_string(options.text.skipLines)});
    }
    return ScenarioFile(options.input).Resolve(overrides);
}

/// A scenario with the network alone.
Scenario
LoadNetwork(const PlanOptions& options, const TextOptions& text)
{
    if (!options.overrides.empty())
    {
        throw InputError("--set needs a scenario, whose name ends in .toml, and " + options.input +
                         " is a network");
    }
    NetworkOptions reading{options.rangeM, {}, text, options.delivery};
    reading.minDelivery = options.minDelivery.value_or(reading.minDelivery);
    reading.roles.sink = options.sink;
    reading.roles.sources = options.sources;
    reading.roles.sensing = options.sensing;
    reading.roles.sinks = options.sinks;
    reading.roles.mains = options.mains;
    Scenario scenario;
    scenario.network = ReadNetwork(options.input, reading, scenario.warnings);
    return scenario;
}

void
ApplyPathFlags(const PlanOptions& options, PathSettings& paths)
{
    if (!options.strategy.empty())
    {
        paths.strategy = ParseStrategy(options.strategy);
        paths.fixed.clear();
    }
    if (options.exact && !paths.fixed.empty())
    {
        throw InputError("--exact chooses paths, but " + options.input +
                         " gives them in paths.fixed; add --strategy to replace them");
    }
    paths.lpFile = options.lpFile;
    paths.exact = paths.exact || options.exact;
    const bool solves = paths.exact || paths.useTrueHarvests;
    if (paths.NeedsBudget() && (options.exact || !options.lpFile.empty()))
    {
        throw InputError("the strategy " + ToString(paths.strategy) +
                         " has no integer program, so it takes neither --exact nor --write-lp");
    }
    if (options.timeLimitS && !solves)
    {
        throw InputError("--time-limit needs --exact");
    }
    paths.timeLimitS = options.timeLimitS.value_or(paths.timeLimitS);
    if (!std::isfinite(paths.timeLimitS) || paths.timeLimitS <= 0)
    {
        throw InputError("--time-limit must be a positive number of seconds");
    }
    if (!options.capacitiesFile.empty() && !solves && paths.fixed.empty() &&
        options.lpFile.empty() && !paths.NeedsBudget())
    {
        throw InputError("--capacities needs --exact or --strategy informed, because unequal "
                         "capacities make the problem NP-hard");
    }
}

/// A relay that the file does not name has the capacity 1.
std::vector<double>
ReadCapacities(const std::string& file,
               const TextOptions& text,
               const Network& network,
               std::vector<std::string>& warnings)
{
    std::map<std::string, double> given;
    for (const auto& [name, capacity] : ReadNodeValues(file, warnings, text))
    {
        given[name] = capacity;
    }
    std::vector<double> capacities(network.names.size(), 1);
    std::vector<std::string> unnamed;
    for (NodeIndex relay : ListRelays(network))
    {
        if (const auto row = given.extract(network.names[relay]))
        {
            capacities[relay] = row.mapped();
        }
        else
        {
            unnamed.push_back(network.names[relay]);
        }
    }
    const size_t others = given.size();
    for (const auto& nodes : {ListSinks(network), network.mains, network.sources})
    {
        for (NodeIndex node : nodes)
        {
            given.erase(network.names[node]);
        }
    }
    if (!given.empty())
    {
        throw InputError(file + ": the network has no node '" + given.begin()->first + "'");
    }
    if (others > 0)
    {
        warnings.push_back(
            file + (network.mains.empty() ? ": the sink and" : ": the sink, the mains relays and") +
            " the sources have no limit, so their capacities are ignored");
    }
    if (!unnamed.empty())
    {
        warnings.push_back(file + ": a capacity of 1 is taken for " +
                           Count(unnamed.size(), "unlisted relay") + ", such as '" +
                           unnamed.front() + "'");
    }
    return capacities;
}

} // namespace

std::vector<Override>
ToOverrides(const RoleFlags& roles)
{
    std::vector<Override> overrides;
    if (!roles.sink.empty())
    {
        overrides.push_back({"network.sink", FormatString(roles.sink)});
    }
    for (auto [key, names] : {std::pair("network.sources", roles.sources),
                              {"network.sensing", roles.sensing},
                              {"network.sinks", roles.sinks},
                              {"network.mains", roles.mains}})
    {
        if (!names.empty())
        {
            std::transform(names.begin(), names.end(), names.begin(), FormatString);
            overrides.push_back({key, "[" + Join(names, ", ") + "]"});
        }
    }
    return overrides;
}

void
RunPlanCommand(const PlanOptions& options, std::ostream& out, std::ostream& err)
{
    TextOptions text = options.text;
    text.optionPrefix = "--";
    const bool isScenario = io::EndsWith(io::Lower(options.input), ".toml");
    Scenario scenario = isScenario ? LoadScenario(options) : LoadNetwork(options, text);
    const Network& network = scenario.network;
    ApplyPathFlags(options, scenario.paths);
    if (!options.capacitiesFile.empty())
    {
        text.skipLines = 0; // That is about the network's file.
        scenario.paths.capacities =
            ReadCapacities(options.capacitiesFile, text, network, scenario.warnings);
    }
    else if (!isScenario && scenario.paths.NeedsBudget())
    {
        scenario.warnings.push_back(
            "a network file gives no light, so every relay has the default harvest of 10 pkt/s; "
            "plan from a scenario, or give each relay's in pkt/s with --capacities");
    }
    const auto warn = [&](const std::string& warning) { Warn(err, warning); };
    std::for_each(scenario.warnings.begin(), scenario.warnings.end(), warn);
    const ScenarioPlan planned = PlanScenario(scenario);
    std::for_each(planned.warnings.begin(), planned.warnings.end(), warn);
    if (planned.plan.fairness == 0)
    {
        warn(std::string("a source gets nothing, because ") +
             (planned.budget ? "each of its paths has a relay that can spend nothing"
                             : "the total flow comes before fairness"));
    }
    if (!options.svgFile.empty())
    {
        OverwriteFile(options.svgFile, DrawPlan(network, planned.plan).svg);
    }
    out << (options.json ? Dump(ToJson(network, planned)) : ToText(network, planned, options.all));
}

} // namespace ns3::hdr::cli
