// SPDX-License-Identifier: GPL-2.0-only
#include "input-files.h"

#include "contrib/hdr/base/text.h"
#include "key-value.h"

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

void
RecordUse(const std::filesystem::path& file,
          const std::vector<std::string>& warnings,
          Scenario& scenario)
{
    scenario.inputFiles.push_back(file);
    scenario.warnings.insert(scenario.warnings.end(), warnings.begin(), warnings.end());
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
                               FormatList(roles.sources),
                               roles.sinkRule ? std::to_string(static_cast<int>(*roles.sinkRule))
                                              : "",
                               std::to_string(roles.sourceCount),
                               std::to_string(static_cast<int>(roles.sourceRule)),
                               std::to_string(roles.seed),
                               options.text.encoding,
                               options.text.delimiter,
                               options.text.decimal};
    if (m_networks.count(identity) == 0)
    {
        if (m_networksSize > MAX_KEPT_NODES_AND_LINKS)
        {
            m_networks.clear();
            m_networksSize = 0;
        }
        Kept<Network> kept;
        kept.content = ReadNetwork(path.string(), options, kept.warnings);
        m_networksSize += kept.content.names.size() + kept.content.links.size();
        m_networks[identity] = std::move(kept);
    }
    RecordUse(path, m_networks[identity].warnings, scenario);
    return m_networks[identity].content;
}

TraceFile
InputFiles::GetTrace(const std::string& file, const TraceOptions& options, Scenario& scenario)
{
    const std::filesystem::path path = Locate(file);
    const Identity identity = {path.string(),
                               options.column,
                               options.unit,
                               FormatOptional(options.luxPerWm2),
                               FormatList(options.time),
                               options.timeUnit,
                               FormatOptional(options.stepS),
                               options.dateOrder,
                               FormatList(options.missing),
                               FormatOptional(options.maxGapS),
                               options.text.encoding,
                               options.text.delimiter,
                               options.text.decimal};
    if (m_traces.count(identity) == 0)
    {
        Kept<TraceFile> kept;
        kept.content = ReadTrace(path.string(), options, kept.warnings);
        m_traces[identity] = std::move(kept);
    }
    RecordUse(path, m_traces[identity].warnings, scenario);
    return m_traces[identity].content;
}

} // namespace ns3::hdr::cli
