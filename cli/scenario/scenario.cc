// SPDX-License-Identifier: GPL-2.0-only
#include "scenario.h"

#include "contrib/hdr/base/text-file.h"
#include "contrib/hdr/base/text.h"
#include "resolve.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr::cli
{
namespace
{

/// TOML takes about a hundred times its size in memory. Large networks have files of their own.
constexpr size_t MAX_SCENARIO_BYTES = 8 * io::MEBIBYTE;

} // namespace

bool
IsSameKey(const std::string& a, const std::string& b)
{
    return io::Join(ParseKey(a), ".") == io::Join(ParseKey(b), ".");
}

SweepAxis
ParseAxis(const std::string& text)
try
{
    Require(io::Contains(text, "="), "--vary " + io::Quote(text) + ": expected KEY=A,B");
    const auto [key, list] = ParseOverride(text);
    Require(!io::EndsWith(list, ","), "--vary " + key + ": a value must follow each comma");
    const std::vector<SweepAxis> axes =
        ResolveSweep(GivenKeys(ApplyOverrides({}, {{"sweep.vary." + key, list}})), {}).axes;
    Require(axes.size() == 1, "--vary " + key + ": expected one key and its values");
    return axes[0];
}

catch (const InputError& error)
{
    std::string message = error.what();
    io::ReplaceAll(message, "--set sweep.vary.", "--vary ");
    io::ReplaceAll(message, "--set ", "--vary ");
    throw InputError(message);
}

std::vector<std::pair<std::string, std::string>>
ListSensors(const Scenario& scenario)
{
    std::map<const Trace*, std::string> sensorOf;
    for (const UsedLight& light : scenario.lights)
    {
        sensorOf[light.content.trace.get()] = light.content.reading.sensor;
    }
    const Settings& settings = scenario.settings;
    std::vector<std::pair<std::string, std::string>> sensors;
    for (NodeIndex relay : ListRelays(scenario.network))
    {
        const auto own = settings.nodeHarvest.find(relay);
        const HarvestSettings& harvest =
            own == settings.nodeHarvest.end() ? settings.harvest : own->second;
        if (const std::string& sensor = sensorOf[harvest.trace.get()]; !sensor.empty())
        {
            sensors.emplace_back(scenario.network.names[relay], sensor);
        }
    }
    return sensors;
}

struct ScenarioFile::State
{
    std::string name;
    InputFiles files;
    std::vector<Entry> entries{};
    std::vector<std::string> warnings{};
};

ScenarioFile::ScenarioFile(const std::filesystem::path& file)
    : m_state(std::make_shared<State>(State{file.string(), InputFiles(file.parent_path())}))
{
    m_state->entries = ParseDocument(io::ReadBytes(m_state->name, MAX_SCENARIO_BYTES),
                                     m_state->name,
                                     m_state->warnings);
}

Scenario
ScenarioFile::Resolve(const std::vector<Override>& overrides) const
{
    Scenario scenario =
        ResolveScenario(m_state->name, ApplyOverrides(m_state->entries, overrides), m_state->files);
    scenario.warnings.insert(scenario.warnings.begin(),
                             m_state->warnings.begin(),
                             m_state->warnings.end());
    return scenario;
}

SweepSettings
ScenarioFile::ReadSweep(const std::vector<Override>& overrides) const
{
    return ResolveSweep(GivenKeys(ApplyOverrides(m_state->entries, overrides)), overrides);
}

} // namespace ns3::hdr::cli
