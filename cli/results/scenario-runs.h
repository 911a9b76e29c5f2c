// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_SCENARIO_RUNS_H
#define HDR_CLI_SCENARIO_RUNS_H

#include "manifest.h"

#include "ns3/hdr-experiment.h"

#include <iosfwd>
#include <set>

namespace ns3::hdr::cli
{

/// Throws InputError if the scenario overrules a varied key, so that its values cannot differ.
void RequireEffect(const Scenario& scenario, const Grid& grid);

/// A scenario file with the user's overrides: what every run in one output folder comes from.
/// All members throw InputError.
class ScenarioRuns
{
  public:
    /// Each override is a KEY=VALUE. Each of the scenario's warnings goes to `err` once.
    ScenarioRuns(const std::filesystem::path& file,
                 const std::vector<std::string>& overrides,
                 std::ostream& err);

    const std::vector<Override>& GetOverrides() const
    {
        return m_overrides;
    }

    /// The scenario as one run, with `more` overrides after the user's. An override of [sweep]
    /// would do nothing there, and is refused.
    Scenario ResolveAlone(const std::vector<Override>& more = {});

    /// The runs of the [sweep] table.
    Grid ReadGrid();

    /// The runs that --vary and its short forms ask for, from run number 1.
    Grid MakeGrid(const std::vector<SweepAxis>& axes, size_t replications);

    /// Checks every run of the grid, and gives the manifest of a folder for them.
    Manifest Describe(const std::string& command,
                      const Grid& grid,
                      const std::filesystem::path& folder);

    /// Why these runs must not join those of an earlier folder, or nothing if they may.
    std::optional<std::string> FindDifference(const Manifest& earlier);

    /// One of the manifest's runs. Throws if the scenario is not the one that it records.
    Scenario Prepare(const Manifest& manifest, size_t run);

  private:
    Scenario Resolve(const std::vector<Override>& overrides);
    void WarnOfSeed(const Grid& grid);
    const Digest& DigestInput(const std::filesystem::path& file);
    /// The keys that have a value, but for the run number, with each file's digest for its name.
    std::map<std::string, std::string> Fingerprint(const Scenario& scenario);
    std::string DescribeContents(const std::filesystem::path& name, const Scenario& scenario);
    void Check(Scenario scenario, Manifest& manifest);
    void CheckPoints(Manifest& manifest);

    std::filesystem::path m_path;
    ScenarioFile m_file;
    std::vector<Override> m_overrides;
    std::ostream& m_err;
    std::set<std::string> m_warnings;
    std::map<std::filesystem::path, Digest> m_inputDigests;
    std::map<std::pair<Digest, Strategy>, ScenarioPlan> m_checkedPlans;
    std::optional<Digest> m_firstTopology; ///< By the network's keys.
};

} // namespace ns3::hdr::cli

#endif
