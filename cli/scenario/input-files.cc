// SPDX-License-Identifier: GPL-2.0-only
#include "input-files.h"

#include "contrib/hdr/base/text.h"
#include "key-value.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr::cli
{
namespace
{

/// A sweep over ranges or roles makes many networks of one file; past this they are forgotten.
constexpr size_t MAX_KEPT_NODES_AND_LINKS = 4'000'000;

std::string
FormatOptional(const std::optional<double>& number)
{
    return number ? io::FormatNumber(*number) : "";
}

std::string
Describe(const TextOptions& text)
{
    return FormatList(
        {text.encoding, text.delimiter, text.decimal, std::to_string(text.skipLines)});
}

void
RecordUse(const std::filesystem::path& file,
          const std::vector<std::string>& warnings,
          Scenario& scenario)
{
    scenario.inputFiles.push_back(file);
    scenario.warnings.insert(scenario.warnings.end(), warnings.begin(), warnings.end());
}

/// `read` is ReadTrace or ReadSensors. Which sensor is wanted makes no new reading.
template <typename Cache, typename Read>
const auto&
ReadOnce(Cache& cache,
         const std::filesystem::path& path,
         const TraceOptions& options,
         Read read,
         Scenario& scenario)
{
    const std::vector<std::string> identity = {
        path.string(),
        FormatList(options.columns),
        options.sensorColumn,
        options.unit,
        FormatOptional(options.luxPerWm2),
        FormatList(options.time),
        options.timeUnit,
        FormatOptional(options.stepS),
        options.dateOrder,
        FormatList(options.missing),
        options.maxGapIsStated ? FormatOptional(options.maxGapS) : "",
        Describe(options.text)};
    if (cache.count(identity) == 0)
    {
        typename Cache::mapped_type kept;
        kept.content = read(path.string(), options, kept.warnings);
        cache[identity] = std::move(kept);
    }
    RecordUse(path, cache[identity].warnings, scenario);
    return cache[identity].content;
}

} // namespace

InputFiles::InputFiles(std::filesystem::path folder)
    : m_folder(std::move(folder))
{
}

std::filesystem::path
InputFiles::Locate(const std::string& file) const
{
    std::filesystem::path located;
    for (const std::filesystem::path& part : m_folder / file)
    {
        if (part != ".") // ".." stays, as it may follow a symbolic link.
        {
            located /= part;
        }
    }
    return located;
}

Network
InputFiles::GetNetwork(const std::string& file, const NetworkOptions& options, Scenario& scenario)
{
    const std::filesystem::path path = Locate(file);
    const Roles& roles = options.roles;
    const Identity identity = {path.string(),
                               FormatOptional(options.rangeM),
                               roles.sink,
                               FormatList(roles.sinks),
                               FormatList(roles.mains),
                               options.replay ? "replayed" : "",
                               FormatList(roles.sources),
                               FormatList(roles.sensing),
                               roles.sinkRule ? std::to_string(static_cast<int>(*roles.sinkRule))
                                              : "",
                               std::to_string(roles.sourceCount),
                               std::to_string(static_cast<int>(roles.sourceRule)),
                               std::to_string(roles.seed),
                               options.measure ? "measured" : "",
                               options.delivery,
                               FormatOptional(options.minDelivery),
                               Describe(options.text)};
    if (m_networks.count(identity) == 0 || options.measure) // Its ratios may change with the run.
    {
        if (m_networksSize > MAX_KEPT_NODES_AND_LINKS)
        {
            m_networks.clear();
            m_networksSize = 0;
        }
        Kept<NetworkFile> kept;
        kept.content = ReadNetworkFile(path.string(), options, kept.warnings);
        m_networksSize += kept.content.network.names.size() + kept.content.network.links.size();
        m_networks[identity] = std::move(kept);
    }
    RecordUse(path, m_networks[identity].warnings, scenario);
    const NetworkFile& read = m_networks[identity].content;
    scenario.networkOrigin = {file, read.form, read.weakPairs};
    return read.network;
}

const std::vector<Sensor>&
InputFiles::GetSensors(const std::string& file, const TraceOptions& options, Scenario& scenario)
{
    return ReadOnce(m_sensors, Locate(file), options, ReadSensors, scenario);
}

TraceFile
InputFiles::GetTrace(const std::string& file,
                     const TraceOptions& options,
                     const std::string& namedAt,
                     Scenario& scenario)
{
    TraceFile content;
    if (options.sensor.empty())
    {
        content = ReadOnce(m_traces, Locate(file), options, ReadTrace, scenario);
    }
    else
    {
        const std::vector<Sensor>& sensors = GetSensors(file, options, scenario);
        const Sensor& sensor = sensors[FindSensor(sensors, options.sensor, namedAt)];
        Require(sensor.error.empty(), sensor.error + sensor.file.reading.rows);
        io::Append(scenario.warnings, sensor.warnings);
        io::Append(scenario.warnings,
                   namedAt.empty() ? std::vector<std::string>() : sensor.gapWarnings);
        content = sensor.file;
    }
    const auto isSame = [&](const UsedLight& light) {
        return light.content.trace == content.trace;
    };
    if (std::none_of(scenario.lights.begin(), scenario.lights.end(), isSame))
    {
        scenario.lights.push_back({file, content});
    }
    return content;
}

} // namespace ns3::hdr::cli
