// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_INPUT_FILES_H
#define HDR_CLI_INPUT_FILES_H

#include "scenario.h"

#include "ns3/hdr-network-reader.h"
#include "ns3/hdr-sensors.h"

namespace ns3::hdr::cli
{

/// The files that a scenario names. Each is read once for each way of reading it; every use adds
/// the file and its warnings to the scenario. Throws InputError.
class InputFiles
{
  public:
    explicit InputFiles(std::filesystem::path folder);

    Network GetNetwork(const std::string& file, const NetworkOptions& options, Scenario& scenario);

    /// `namedAt` starts the message about an unknown sensor. It is empty for a sensor that was
    /// assigned, whose gaps have been told already.
    TraceFile GetTrace(const std::string& file,
                       const TraceOptions& options,
                       const std::string& namedAt,
                       Scenario& scenario);

    const std::vector<Sensor>& GetSensors(const std::string& file,
                                          const TraceOptions& options,
                                          Scenario& scenario);

  private:
    template <typename Content>
    struct Kept
    {
        Content content;
        std::vector<std::string> warnings;
    };

    /// The file, and every option that affects what is read from it.
    using Identity = std::vector<std::string>;

    std::filesystem::path Locate(const std::string& file) const;

    std::filesystem::path m_folder;
    std::map<Identity, Kept<NetworkFile>> m_networks;
    size_t m_networksSize = 0; ///< Their nodes and links.
    std::map<Identity, Kept<TraceFile>> m_traces;
    std::map<Identity, Kept<std::vector<Sensor>>> m_sensors;
};

} // namespace ns3::hdr::cli

#endif
