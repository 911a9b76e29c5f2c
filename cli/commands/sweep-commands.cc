// SPDX-License-Identifier: GPL-2.0-only
#include "cli/report/reports.h"
#include "cli/results/findings.h"
#include "cli/results/json.h"
#include "cli/results/result-tables.h"
#include "cli/results/scenario-runs.h"
#include "cli/support/files.h"
#include "cli/support/folder-lock.h"
#include "cli/support/process.h"
#include "cli/support/progress.h"
#include "cli/support/text.h"
#include "commands.h"
#include "messages.h"
#include "slurm.h"
#include "sweep-folder.h"
#include "workers.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <ostream>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

constexpr size_t MOST_POINTS_PRINTED = 40;
constexpr size_t MOST_MISSING_NAMED = 50;
constexpr size_t SLURM_ARRAY_SIZE = 1001;
constexpr const char* HOW_TO_RESUME = "the same command resumes";

/// The runs of the shard that the folder lacks. Of points that resolve alike, only the first
/// counts.
std::vector<size_t>
ListPendingRuns(const fs::path& folder, const Manifest& manifest, const Shard& shard)
{
    std::vector<std::pair<Digest, size_t>> byDigest;
    for (size_t point = 0; point < manifest.points.size(); ++point)
    {
        byDigest.emplace_back(manifest.points[point], point);
    }
    std::sort(byDigest.begin(), byDigest.end());
    std::vector<bool> repeats(byDigest.size());
    for (size_t i = 1; i < byDigest.size(); ++i)
    {
        repeats[byDigest[i].second] = byDigest[i].first == byDigest[i - 1].first;
    }
    const RunLog log(folder);
    std::vector<size_t> pending;
    for (size_t run = shard.index; run < manifest.grid.CountRuns(); run += shard.count)
    {
        if (!repeats[manifest.grid.PointOf(run)] && !log.HasSucceeded(manifest.KeyOf(run)))
        {
            pending.push_back(run);
        }
    }
    return pending;
}

/// Makes the runs, reporting each failure as it comes, and gives the number that failed.
size_t
MakeRuns(ScenarioRuns& scenarioRuns,
         const Manifest& manifest,
         const std::vector<size_t>& runs,
         const SweepOptions& options,
         const std::string& adviceIfInterrupted,
         std::ostream& err)
{
    const RunLogWriter log(options.folder);
    ProgressBar bar;
    size_t ended = 0;
    size_t failed = 0;
    Jobs jobs;
    jobs.count = runs.size();
    jobs.advice = adviceIfInterrupted;
    jobs.work = [&](size_t job, const std::function<void(double)>& progress) {
        return MakeRun(scenarioRuns.Prepare(manifest, runs[job]), options, progress);
    };
    jobs.finish = [&](size_t job, const RunOutcome& outcome) {
        ++ended;
        if (!outcome.succeeded)
        {
            ++failed;
            bar.Wipe();
            err << DescribeFailure(manifest, options.scenario, runs[job], outcome.text);
        }
        log.Append(manifest.KeyOf(runs[job]), outcome);
    };
    jobs.progress = [&](double done) {
        bar.Show(done / static_cast<double>(runs.size()),
                 std::to_string(ended) + " of " + Count(runs.size(), "run"));
    };
    RunJobs(jobs, options.jobs > 0 ? options.jobs : CountProcessors());
    return failed;
}

/// Grave doubts belong to the findings. The others are warnings.
std::string
DescribeResults(const Manifest& manifest, const Results& results, bool all, std::ostream& err)
{
    std::string text = Join(StateFindings(results), "\n") + '\n';
    for (const NamedDoubt& doubt : StateDoubts(results))
    {
        if (doubt.IsGrave())
        {
            text += Printable(doubt.text) + '\n';
        }
        else
        {
            Warn(err, doubt.text);
        }
    }
    for (const std::string& note : StateNotes(results))
    {
        text += Printable(note) + '\n';
    }
    text += StateMethod(manifest) + "\n\n";
    if (manifest.command == "compare")
    {
        return text + DescribeComparison(results.Compare(), all);
    }
    text += ToText(TabulatePoints(results, MOST_POINTS_PRINTED));
    if (manifest.points.size() > MOST_POINTS_PRINTED)
    {
        text += "and " + Count(manifest.points.size() - MOST_POINTS_PRINTED, "more point") +
                " in " + SUMMARY_FILE + '\n';
    }
    return text;
}

void
RequireEveryRun(const Results& results)
{
    if (const size_t missing = results.GetMissingRuns().size())
    {
        throw std::runtime_error(
            "no result for " + std::to_string(missing) + " of " +
            Count(results.GetGrid().CountRuns(), "run") +
            "; repeating the command or the job array makes only the missing ones");
    }
}

/// Names the first of the missing runs, and every one that failed.
void
NameMissingRuns(const fs::path& folder,
                const Manifest& manifest,
                const Results& results,
                std::ostream& err)
{
    const fs::path scenarioFile =
        (fs::canonical(folder) / manifest.scenarioFile).lexically_normal();
    size_t unmade = 0;
    for (const size_t run : results.GetMissingRuns())
    {
        if (const std::optional<std::string> cause = results.FindFailure(run))
        {
            err << DescribeFailure(manifest, scenarioFile, run, *cause);
        }
        else if (++unmade <= MOST_MISSING_NAMED)
        {
            err << "hdr: missing: " + manifest.grid.DescribeRun(run) + '\n';
        }
    }
    if (unmade > MOST_MISSING_NAMED)
    {
        err << "hdr: and " << unmade - MOST_MISSING_NAMED << " more; the column `replications` of "
            << SUMMARY_FILE << " shows where\n";
    }
}

} // namespace

std::string
MakeRun(const Scenario& scenario,
        const SweepOptions& options,
        const std::function<void(double)>& progress)
{
    const ScenarioPlan planned = PlanRun(scenario);
    const Experiment experiment{scenario.network, planned.plan, scenario.settings};
    RunObserver observer;
    observer.onProgress = progress;
    return ToBriefJson(NameFigures(scenario, planned, options.simulate(experiment, observer)));
}

void
RunCompareCommand(const SweepOptions& options, std::ostream& out, std::ostream& err)
{
    ScenarioRuns scenarioRuns(options.scenario, options.overrides, err);
    std::optional<TemporaryFolder> scratch;
    SweepOptions sweep = options;
    if (options.folder.empty())
    {
        sweep.folder = scratch.emplace().GetPath();
    }
    const Manifest manifest = OpenComparison(scenarioRuns, sweep, err);
    MakeRuns(scenarioRuns,
             manifest,
             ListPendingRuns(sweep.folder, manifest, {}),
             sweep,
             scratch ? "with --out, a comparison keeps its finished runs" : HOW_TO_RESUME,
             err);
    const FolderLock lock(sweep.folder, err);
    RequireSameManifest(sweep.folder, manifest);
    const Results results(sweep.folder, manifest);
    if (options.json)
    {
        WarnOfDoubts(StateDoubts(results), err);
        for (const std::string& note : StateNotes(results))
        {
            err << "hdr: " + Printable(note) + '\n';
        }
    }
    out << (options.json ? ToJson(results.Compare())
                         : DescribeResults(manifest, results, options.all, err));
    if (!scratch)
    {
        WriteSweepFiles(options.folder, manifest, results, err);
        (options.json ? err : out) << PointToReport(options.folder);
    }
    RequireEveryRun(results);
}

void
RunSweepCommand(const SweepOptions& options, std::ostream& out, std::ostream& err)
{
    ScenarioRuns scenarioRuns(options.scenario, options.overrides, err);
    const Manifest manifest = OpenSweep(scenarioRuns, options, err);
    const size_t runs = manifest.grid.CountRuns();
    const std::vector<size_t> pending =
        ListPendingRuns(options.folder, manifest, options.shard.value_or(Shard()));
    err << "hdr: " << Count(runs, "run") << " in the sweep, " << pending.size() << " to make"
        << (options.shard ? " in this shard\n" : "\n");
    if (options.slurmTasks > 0)
    {
        const size_t tasks = std::min(options.slurmTasks, runs);
        if (tasks > SLURM_ARRAY_SIZE)
        {
            Warn(err,
                 "by default, Slurm's MaxArraySize allows " + Count(SLURM_ARRAY_SIZE, "task") +
                     " in an array; if sbatch refuses this one, ask for fewer, and each will make "
                     "more runs");
        }
        const FolderLock lock(options.folder, err);
        RequireSameManifest(options.folder, manifest);
        out << WriteSlurmScript(options, tasks);
        return;
    }
    const size_t failed = MakeRuns(scenarioRuns, manifest, pending, options, HOW_TO_RESUME, err);
    if (!options.shard)
    {
        const FolderLock lock(options.folder, err);
        RequireSameManifest(options.folder, manifest);
        const Results results(options.folder, manifest);
        WriteSweepFiles(options.folder, manifest, results, err);
        out << DescribeResults(manifest, results, options.all, err)
            << PointToReport(options.folder);
        RequireEveryRun(results);
    }
    else if (failed > 0)
    {
        throw std::runtime_error(Count(failed, "run") + " of this shard failed");
    }
}

void
RunReportCommand(const RunOptions& options, std::ostream& out, std::ostream& err)
{
    const fs::path& folder = options.folder;
    ReadManifest(folder); // Lest it write in a folder that is not hdr's.
    const FolderLock lock(folder, err);
    const Manifest manifest = ReadManifest(folder);
    if (manifest.command == "run")
    {
        const RunFigures run = ParseRunFigures(ReadFile(folder / RESULT_FILE));
        WriteRunReport(folder, manifest, run, err, options.pdf);
        WarnOfDoubts(run.doubts, err);
        out << DescribeRun(run, options.all) << PointToReport(folder);
        return;
    }
    if (manifest.command != "sweep" && !manifest.IsSideBySide())
    {
        throw InputError((folder / MANIFEST_FILE).string() +
                         ": its command does not match its varied keys");
    }
    const Results results(folder, manifest);
    WriteSweepFiles(folder, manifest, results, err, options.pdf);
    out << DescribeResults(manifest, results, options.all, err) << PointToReport(folder);
    NameMissingRuns(folder, manifest, results, err);
    RequireEveryRun(results);
}

} // namespace ns3::hdr::cli
