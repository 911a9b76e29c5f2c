// SPDX-License-Identifier: GPL-2.0-only
#include "lone-input.h"

#include "contrib/hdr/base/components.h"
#include "contrib/hdr/base/text.h"
#include "resolve.h"

#include "ns3/hdr-error.h"

#include <fstream>
#include <set>

namespace ns3::hdr::cli
{
namespace
{

constexpr double DAYLIGHT_LUX_PER_W_M2 = 120;

/// With its roles, if the options and the file give enough of them. A role that is given and cannot
/// be used is an error if it comes from the options, and a warning if it comes from the file.
Scenario
ReadLoneNetwork(const std::string& file, NetworkOptions options)
{
    options.text.optionPrefix = "network.";
    const auto read = [&](bool withRoles) {
        options.withoutRoles = !withRoles;
        Scenario scenario;
        scenario.network = InputFiles("").GetNetwork(file, options, scenario);
        return scenario;
    };
    const Roles& roles = options.roles;
    std::string failure;
    try
    {
        return read(true);
    }
    catch (const InputError& error)
    {
        if (!roles.sensing.empty() ||
            ((!roles.sinks.empty() || !roles.mains.empty()) && !roles.sources.empty()) ||
            (!roles.sink.empty() && !roles.sources.empty()))
        {
            throw;
        }
        failure = error.what();
    }
    Scenario scenario = read(false);
    const std::vector<std::string>& names = scenario.network.names;
    for (const std::string& name : roles.sink.empty() ? roles.sources : std::vector{roles.sink})
    {
        if (std::find(names.begin(), names.end(), name) == names.end())
        {
            throw InputError(io::Where(file) + (roles.sink.empty() ? "the source " : "the sink ") +
                             io::Quote(name) + " is not in the network, which has " +
                             io::ListQuoted(io::SortByLikeness(names, name)));
        }
    }
    // What is merely absent is no fault here, and the reader has told of an unknown role.
    const auto says = [&](std::string_view words) { return io::Contains(failure, words); };
    if (!says("there is no sink") && !says("there are no sources") &&
        !says("give the radio range") && !says("roles are sink"))
    {
        scenario.warnings.push_back(failure.substr(0, failure.find('\n')));
    }
    return scenario;
}

/// Columns without a unit may be any weather, unless they are named alike, as room1 and room2 are.
void
RefuseUnknownColumns(const std::string& file, const std::vector<UsedLight>& lights)
{
    std::set<std::string> stems;
    std::vector<std::string> unknown;
    for (const UsedLight& light : lights)
    {
        const TraceReading& reading = light.content.reading;
        if (light.content.unitAssumed && reading.column == io::Quote(reading.sensor))
        {
            stems.insert(reading.sensor.substr(
                0,
                std::min<size_t>(reading.sensor.find_first_of("0123456789"), 4)));
            unknown.push_back(reading.sensor);
        }
    }
    Require(
        stems.size() < 2,
        io::Where(file) + "no unit shows light in " + io::ListQuoted(unknown) +
            "; choose one with harvest.column, or if all are sensors of light, set harvest.unit" +
            lights[0].content.reading.rows);
}

/// Every sensor that can be read. The others' errors become warnings.
void
AddSensors(const std::string& file, const TraceOptions& options, Scenario& scenario)
{
    std::vector<std::string> errors;
    const std::vector<Sensor> sensors = ReadSensors(file, options, scenario.warnings);
    for (const Sensor& sensor : sensors)
    {
        if (sensor.error.empty())
        {
            scenario.lights.push_back({file, sensor.file});
            io::Append(scenario.warnings, sensor.warnings);
        }
        else
        {
            errors.push_back(sensor.error);
        }
    }
    Require(!scenario.lights.empty(), sensors[0].error + sensors[0].file.reading.rows);
    RefuseUnknownColumns(file, scenario.lights);
    io::Append(scenario.warnings, errors);
}

Scenario
ReadLoneLight(const std::string& file, const Resolution& resolution)
{
    TraceOptions options = resolution.values.harvest.options;
    options.text.optionPrefix = "harvest.";
    options.maxGapIsStated = resolution.given.harvest.Find("max_gap") != nullptr;
    options.luxPerWm2 = options.luxPerWm2.value_or(DAYLIGHT_LUX_PER_W_M2);
    Scenario scenario;
    try
    {
        InputFiles("").GetTrace(file, options, io::Where(file), scenario);
    }
    catch (const InputError&)
    {
        if (!options.sensor.empty())
        {
            throw;
        }
        scenario = {};
        AddSensors(file, options, scenario);
    }
    const auto isInLux = [](const UsedLight& light) {
        return io::Contains(light.content.reading.unit, "lux for");
    };
    if (!resolution.values.harvest.options.luxPerWm2 &&
        std::any_of(scenario.lights.begin(), scenario.lights.end(), isInLux))
    {
        scenario.warnings.push_back(io::Where(file) +
                                    "lux are shown as daylight; a run needs harvest.lux_per_w_m2");
    }
    return scenario;
}

/// Any two columns pass for links, but those of a light leave the nodes in many small parts,
/// or make a node of a date and time.
bool
IsPlausible(const Network& network)
{
    const std::string& name = network.names[0];
    if (io::IsDigit(name[0]) && io::Contains(name, ":") && io::Contains(name, "-"))
    {
        return false;
    }
    const std::vector<NodeIndex> parts = io::FindComponents(network, {});
    return !network.positions.empty() ||
           std::set(parts.begin(), parts.end()).size() <= 1 + parts.size() / 20;
}

/// Whether its header or its form shows what a network is, so that no column is known by number.
bool
IsEvident(const std::string& form)
{
    return !io::Contains(form, "column ");
}

/// Judges by the first rows, since to read a long light as links takes many times as long.
bool
StartsAsNetwork(const std::string& file)
{
    std::string start(size_t{1} << 15, '\0');
    std::ifstream stream(file, std::ios::binary);
    if (!stream.read(start.data(), static_cast<std::streamsize>(start.size())))
    {
        return true; // So short a file can as well be tried whole.
    }
    start.resize(std::min(start.find_last_of("\r\n"), start.size()));
    NetworkOptions options;
    options.withoutRoles = true;
    std::vector<std::string> warnings;
    try
    {
        const NetworkFile read = ParseNetworkFile(start, file, options, warnings);
        return IsEvident(read.form) || IsPlausible(read.network);
    }
    catch (const InputError&)
    {
        return false;
    }
}

/// Whether the first column is headed as the time, as that of no list of links is.
bool
StartsWithTime(const std::string& file)
{
    try
    {
        const Table table = Table::Read(file);
        return !table.Headings().empty() &&
               io::IsOneOf(table.Headings()[0].name, {"time", "date", "datetime", "timestamp"});
    }
    catch (const InputError&)
    {
        return false;
    }
}

/// What was read, or else why not.
struct Trial
{
    std::optional<Scenario> scenario{};
    std::string error{};
    bool isEvident = false; ///< The file cannot well be of the other kind.
};

Trial
TryAsNetwork(const std::string& file, const Resolution& resolution)
{
    try
    {
        Scenario scenario = ReadLoneNetwork(file, resolution.values.network.options);
        const bool isEvident = IsEvident(scenario.networkOrigin.form);
        Require(isEvident || IsPlausible(scenario.network),
                io::Where(file) + "its rows do not join up");
        return {std::move(scenario), "", isEvident};
    }
    catch (const InputError& error)
    {
        return {{}, error.what()};
    }
}

Trial
TryAsLight(const std::string& file, const Resolution& resolution)
{
    try
    {
        Scenario scenario = ReadLoneLight(file, resolution);
        const TraceReading& reading = scenario.lights[0].content.reading;
        const bool isEvident =
            !io::StartsWith(reading.time, "column ") || !io::ParseNumber(reading.start);
        Require(isEvident || reading.isInOrder,
                io::Where(file) + "its first column does not rise, as a time would");
        return {std::move(scenario), "", isEvident};
    }
    catch (const InputError& error)
    {
        return {{}, error.what()};
    }
}

/// What the file shows itself to be by its header or its form, or else what it is more like.
Scenario
ReadEither(const std::string& file, const Resolution& resolution)
{
    const bool isLightFirst = !StartsAsNetwork(file);
    Trial light = isLightFirst ? TryAsLight(file, resolution) : Trial();
    Trial network = light.scenario ? Trial() : TryAsNetwork(file, resolution);
    if (network.isEvident)
    {
        return std::move(*network.scenario);
    }
    light = isLightFirst ? std::move(light) : TryAsLight(file, resolution);
    if (light.scenario && (light.isEvident || !network.scenario))
    {
        return std::move(*light.scenario);
    }
    Require(light.scenario || !network.scenario || !StartsWithTime(file), light.error);
    Require(network.scenario.has_value(),
            light.error == network.error ? light.error
                                         : io::Where(file) +
                                               "it cannot be read as a light or as a network; --as "
                                               "says which it is\n  As a light, " +
                                               light.error + "\n  As a network, " + network.error);
    network.scenario->warnings.push_back(
        io::Where(file) +
        "it has no known header, and was taken for a network; if it is a light, add --as light");
    return std::move(*network.scenario);
}

} // namespace

Scenario
ReadLoneInput(const std::string& file,
              const std::string& kind,
              const std::vector<Override>& overrides)
{
    InputFiles files("");
    Resolution resolution{file, GivenKeys(ApplyOverrides({}, overrides)), files};
    for (const Setting& key : ListKeys(resolution.values))
    {
        if (const Entry* entry = resolution.given.general.Find(key.name))
        {
            resolution.Apply(key, entry, "");
        }
    }
    for (const Setting& key : ListHarvestKeys(resolution.values.harvest))
    {
        resolution.Apply(key, resolution.given.harvest.Find(key.name), "harvest.");
    }
    const bool hasLightKeys = !resolution.given.harvest.Entries().empty();
    if (kind == "light" || (kind.empty() && hasLightKeys))
    {
        return ReadLoneLight(file, resolution);
    }
    const bool isNetwork = kind == "network" || !overrides.empty();
    return isNetwork ? ReadLoneNetwork(file, resolution.values.network.options)
                     : ReadEither(file, resolution);
}

} // namespace ns3::hdr::cli
