// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_MANIFEST_H
#define HDR_CLI_MANIFEST_H

#include "cli/scenario/plan-scenario.h"
#include "cli/support/digest.h"
#include "cli/support/text-table.h"
#include "grid.h"
#include "run-log.h"
#include "timeline.h"

namespace ns3::hdr::cli
{

// What an output folder may hold.
constexpr const char* MANIFEST_FILE = "hdr.json";
constexpr const char* REPORT_FILE = "report.html";
constexpr const char* PICTURES_FOLDER = "figures";
constexpr const char* RESULT_FILE = "result.json";
constexpr const char* LEVELS_FILE = "levels.csv";
constexpr const char* RATES_FILE = "rates.csv";
constexpr const char* SWITCHES_FILE = "switches.csv";
constexpr const char* RUNS_FOLDER = "runs";
constexpr const char* RESULTS_FILE = "results.csv";
constexpr const char* SOURCES_FILE = "sources.csv";
constexpr const char* RELAYS_FILE = "relays.csv";
constexpr const char* SENSORS_FILE = "sensors.csv";
constexpr const char* SUMMARY_FILE = "summary.csv";
constexpr const char* SLURM_SCRIPT = "slurm.sh";
constexpr const char* SLURM_FOLDER = "slurm-logs";

/// What made an output folder. With the results beside it, it is all that a report needs.
struct Manifest
{
    std::string command; ///< "run", "compare" or "sweep".
    std::string hdrVersion;
    std::string ns3Version;
    Digest build{};
    std::filesystem::path scenarioFile; ///< Relative to the folder.
    std::vector<Override> overrides;
    std::map<std::string, std::string> scenario; ///< The first run's, resolved.
    std::map<std::string, Digest> inputs;        ///< By path, relative to the scenario file.
    /// The libraries, likewise. They are never loaded from here. `scenario` has their digests.
    std::vector<std::string> plugins;
    bool random = false; ///< Whether replications can differ.
    Grid grid;
    std::vector<Digest> points; ///< Of each point's resolved scenario.

    bool networkVaries = false; ///< Whether other runs may have another network, or other paths.
    Network network;            ///< The first run's.
    std::vector<ScenarioPlan> plans; ///< On that network, by strategy.
    std::vector<TextTable> readings; ///< How the first run's inputs were read.
    Timeline timeline;               ///< Of `hdr run` only.

    /// A sentence on what has been corrected since its version of hdr. Empty if nothing has.
    std::string DescribeCorrections() const;

    /// Whether the points stand side by side, as those of a comparison do, and those of a sweep
    /// over one named axis.
    bool IsSideBySide() const
    {
        return grid.axes.size() == 1 &&
               (command == "compare" || NAMED_AXES.count(grid.axes[0].key) > 0);
    }

    RunKey KeyOf(size_t run) const
    {
        return {points[grid.PointOf(run)], grid.RunNumberOf(run)};
    }
};

// Whoever writes anything but a run log in an output folder holds its FolderLock, and first checks
// under that lock what the folder's manifest says.

void WriteManifest(const std::filesystem::path& folder, const Manifest& manifest);

/// Throws InputError if the folder has none, or it is damaged or of a later format.
Manifest ReadManifest(const std::filesystem::path& folder);

/// The manifest that an earlier use of the same command left in the folder, if there is one.
/// Throws InputError if writing the command's output there could overwrite anything else.
std::optional<Manifest> InspectFolder(const std::filesystem::path& folder,
                                      const std::string& command);

} // namespace ns3::hdr::cli

#endif
