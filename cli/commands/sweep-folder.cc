// SPDX-License-Identifier: GPL-2.0-only
#include "sweep-folder.h"

#include "cli/report/picture-folder.h"
#include "cli/report/reports.h"
#include "cli/results/csv-files.h"
#include "cli/support/files.h"
#include "cli/support/folder-lock.h"
#include "cli/support/text.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <fstream>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

void
WarnIfNothingIsRandom(const Manifest& manifest, std::ostream& err)
{
    if (manifest.grid.replications > 1 && !manifest.random)
    {
        Warn(err,
             "nothing in the scenario is random, so its " +
                 Count(manifest.grid.replications, "replication") +
                 " will be identical; set harvest.variation or radio.loss, or ask for one");
    }
}

bool
AreSame(const SweepAxis& a, const SweepAxis& b)
{
    return a.key == b.key && a.values == b.values &&
           std::equal(a.companions.begin(),
                      a.companions.end(),
                      b.companions.begin(),
                      b.companions.end(),
                      AreSame);
}

bool
HasSameRuns(const Manifest& manifest, const Grid& grid)
{
    const Grid& other = manifest.grid;
    return other.replications == grid.replications && other.firstRunNumber == grid.firstRunNumber &&
           AreSame({"", {}, other.axes}, {"", {}, grid.axes});
}

/// The earlier stage of this sweep that the folder holds, if any. Throws if it holds anything else.
std::optional<Manifest>
InspectSweep(ScenarioRuns& scenarioRuns, const fs::path& folder)
{
    std::optional<Manifest> earlier = InspectFolder(folder, "sweep");
    if (const auto difference = earlier ? scenarioRuns.FindDifference(*earlier) : std::nullopt)
    {
        const std::string corrections = earlier->DescribeCorrections();
        throw InputError("--out: " + folder.string() + " holds a sweep made from " + *difference +
                         "; choose another folder, or remove that one" +
                         (corrections.empty() ? "" : ". " + corrections));
    }
    return earlier;
}

/// Not every sweep writes these files, so one of such a name may be a user's own.
void
RemoveOptionalFiles(const fs::path& folder)
{
    for (const auto& [name, columns] : {std::pair(SENSORS_FILE, "replication,relay,sensor"),
                                        {RELAYS_FILE, "replication,relay,on_path"}})
    {
        std::string header;
        std::getline(std::ifstream(folder / name), header);
        if (io::Contains(header, columns))
        {
            fs::remove(folder / name);
        }
    }
}

} // namespace

Manifest
OpenSweep(ScenarioRuns& scenarioRuns, const SweepOptions& options, std::ostream& err)
{
    const Grid grid = scenarioRuns.ReadGrid();
    std::optional<Manifest> earlier = InspectSweep(scenarioRuns, options.folder);
    if (earlier && earlier->build != DigestBuild())
    {
        Warn(err,
             options.folder.string() + " was begun by another build of hdr; if the model's "
                                       "code has changed since, use a new folder");
    }
    if (earlier && options.shard && HasSameRuns(*earlier, grid))
    {
        return std::move(*earlier); // Its points were checked when it was written.
    }
    Manifest manifest = scenarioRuns.Describe("sweep", grid, options.folder);
    WarnIfNothingIsRandom(manifest, err);
    MakeFolder(options.folder);
    const FolderLock lock(options.folder, err);
    earlier = InspectSweep(scenarioRuns, options.folder); // Checking the points has taken time.
    manifest.build = earlier ? earlier->build : manifest.build;
    WriteManifest(options.folder, manifest);
    return manifest;
}

Manifest
OpenComparison(ScenarioRuns& scenarioRuns, const SweepOptions& options, std::ostream& err)
{
    Require(options.axes.size() <= 1,
            "hdr compare varies one key, so each flag that varies one excludes the others; hdr "
            "sweep can vary several");
    const SweepAxis usual{STRATEGY_KEY, {"disjoint", "common", "shortest"}};
    Grid grid = scenarioRuns.MakeGrid({options.axes.empty() ? usual : options.axes[0]},
                                      options.replications);
    const Scenario scenario = scenarioRuns.ResolveAlone(grid.ListValues(0));
    RequireEffect(scenario, grid);
    grid.firstRunNumber = scenario.settings.run;
    InspectFolder(options.folder, "compare");
    Manifest manifest = scenarioRuns.Describe("compare", grid, options.folder);
    WarnIfNothingIsRandom(manifest, err);
    MakeFolder(options.folder);
    const FolderLock lock(options.folder, err);
    const std::optional<Manifest> earlier = InspectFolder(options.folder, "compare");
    if (earlier && (earlier->build != manifest.build || scenarioRuns.FindDifference(*earlier)))
    {
        err << "hdr: replacing the earlier comparison in " << options.folder.string() << '\n';
        RemoveRunLogs(options.folder);
        for (const char* name : {RESULTS_FILE, SOURCES_FILE, SUMMARY_FILE, REPORT_FILE})
        {
            fs::remove(options.folder / name);
        }
        RemoveOptionalFiles(options.folder);
        RemovePictures(options.folder, err);
    }
    WriteManifest(options.folder, manifest);
    return manifest;
}

void
RequireSameManifest(const fs::path& folder, const Manifest& manifest)
{
    const Manifest now = ReadManifest(folder);
    if (now.command != manifest.command || now.build != manifest.build ||
        now.points != manifest.points || !HasSameRuns(now, manifest.grid))
    {
        throw std::runtime_error(
            "another hdr " + now.command + " with other runs has taken over " + folder.string() +
            ", so no tables were written; give each its own folder, or repeat this command when "
            "the other has ended");
    }
}

void
WriteSweepFiles(const fs::path& folder,
                const Manifest& manifest,
                const Results& results,
                std::ostream& err,
                bool pdf)
{
    RemoveOptionalFiles(folder); // These runs may have no sensors.
    WriteCsvFiles(folder, results);
    WriteSweepReport(folder, manifest, results, err, pdf);
}

} // namespace ns3::hdr::cli
