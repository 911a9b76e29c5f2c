// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_SCENARIO_H
#define HDR_CLI_SCENARIO_H

#include "ns3/hdr-plan.h"
#include "ns3/hdr-settings.h"
#include "ns3/hdr-trace-reader.h"

#include <filesystem>
#include <map>
#include <memory>
#include <optional>

namespace ns3::hdr::cli
{

/// KEY=VALUE as given to --set: the key is a dotted TOML key, and the value needs no quotes.
struct Override
{
    std::string key;
    std::string value;
};

/// Splits KEY=VALUE. Throws InputError.
Override ParseOverride(const std::string& text);

/// Whether two spellings name one key. Throws InputError.
bool IsSameKey(const std::string& a, const std::string& b);

/// The [paths] table.
struct PathSettings
{
    Strategy strategy = Strategy::DISJOINT;
    std::vector<std::array<Route, 2>> fixed; ///< For each source, or empty.
    bool exact = false;
    double timeLimitS = 60;       ///< Of the exact solver.
    bool useTrueHarvests = false; ///< Plan exactly, with each relay's mean harvest as its capacity.
    std::vector<double> capacities; ///< Of each node, from hdr plan --capacities.
    std::string lpFile;             ///< Where to write the integer program, from --write-lp.

    bool NeedsBudget() const
    {
        return fixed.empty() && Describe(strategy).needsBudget;
    }

    /// Whether the plan depends on more than the network.
    bool NeedsHarvests() const
    {
        return useTrueHarvests || NeedsBudget();
    }

    bool NeedsSolver() const
    {
        return (exact || useTrueHarvests) && fixed.empty() && Describe(strategy).solvable;
    }
};

/// One key that a sweep varies, with any range expanded.
struct SweepAxis
{
    std::string key;
    std::vector<std::string> values;     ///< Each as it would follow --set KEY=.
    std::vector<SweepAxis> companions{}; ///< Keys that step through their values along with it.
};

/// Reads KEY=A,B as given to --vary, which takes what [sweep.vary] does. Throws InputError.
SweepAxis ParseAxis(const std::string& text);

/// The [sweep] table.
struct SweepSettings
{
    uint64_t replications = 1;
    std::vector<SweepAxis> axes; ///< In the order of the file.
};

/// Where a network came from, and how it was read.
struct NetworkOrigin
{
    std::string file; ///< Or the key that lists or generates it.
    std::string form;
    size_t weakPairs = 0;
};

/// A trace that some relay harvests from.
struct UsedLight
{
    std::string file;
    TraceFile content;
};

/// A scenario with every default filled in and every input file read.
struct Scenario
{
    Network network;
    PathSettings paths;
    Settings settings;
    std::optional<double> sampleIntervalS; ///< output.interval
    bool networkFollowsRun = false;        ///< A random network, drawn anew for each run number.
    bool harvestFollowsRun = false;        ///< Likewise, which relay gets which light.
    NetworkOrigin networkOrigin;
    std::vector<UsedLight> lights;
    std::vector<std::filesystem::path> inputFiles;
    /// Every key outside [sweep] with its value in one canonical spelling, defaults included.
    std::map<std::string, std::string> resolved;
    std::vector<std::string> warnings;

    /// Whether its replications can differ.
    bool IsRandom() const
    {
        return networkFollowsRun || harvestFollowsRun || hdr::IsRandom(settings, network);
    }
};

/// The names of a relay and of its sensor, for each relay whose light is one of several in a file.
std::vector<std::pair<std::string, std::string>> ListSensors(const Scenario& scenario);

/// A parsed scenario file. It keeps the input files that it has read, so that resolving it for
/// many points of a sweep reads each once. All members throw InputError.
class ScenarioFile
{
  public:
    explicit ScenarioFile(const std::filesystem::path& file);

    /// Later overrides win. The key `run` sets the ns-3 run number.
    Scenario Resolve(const std::vector<Override>& overrides) const;

    SweepSettings ReadSweep(const std::vector<Override>& overrides) const;

  private:
    struct State;
    std::shared_ptr<State> m_state;
};

} // namespace ns3::hdr::cli

#endif
