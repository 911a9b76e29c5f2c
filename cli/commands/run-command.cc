// SPDX-License-Identifier: GPL-2.0-only
#include "cli/report/picture-folder.h"
#include "cli/report/reports.h"
#include "cli/results/json.h"
#include "cli/results/result-tables.h"
#include "cli/results/scenario-runs.h"
#include "cli/results/timeline-recorder.h"
#include "cli/scenario/plan-scenario.h"
#include "cli/support/files.h"
#include "cli/support/folder-lock.h"
#include "cli/support/progress.h"
#include "cli/support/text.h"
#include "commands.h"
#include "messages.h"

#include <algorithm>
#include <cmath>
#include <ostream>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

constexpr double MOST_TIMES_BY_DEFAULT = 10000;
constexpr double MOST_ROWS_BY_DEFAULT = 1e6;
constexpr double MOST_SAMPLES_FOR_PLOTS = 2e5;
constexpr double SAMPLES_IN_A_PERIOD = 4;

/// The shortest round interval that keeps levels.csv to a size that a spreadsheet can open.
double
ChooseInterval(const Experiment& experiment)
{
    const auto relays = static_cast<double>(ListSampledRelays(experiment).size());
    const double leastS = experiment.settings.durationS /
                          std::min(MOST_TIMES_BY_DEFAULT, MOST_ROWS_BY_DEFAULT / (relays + 1));
    for (const double intervalS : {1.0, 10.0, 60.0, 600.0, 3600.0})
    {
        if (intervalS >= leastS)
        {
            return intervalS;
        }
    }
    return 86400 * std::ceil(leastS / 86400);
}

/// A whole fraction of the files' interval, short enough for a plot to show single switches.
double
ChooseSampleInterval(const Settings& settings, double periodS, double intervalS)
{
    const double finestS = settings.durationS / MOST_SAMPLES_FOR_PLOTS;
    if (finestS <= periodS)
    {
        return intervalS /
               std::max(1.0,
                        std::floor(intervalS / std::max(finestS, periodS / SAMPLES_IN_A_PERIOD)));
    }
    // The slot engine samples at whole periods, so only those keep the rows at round times.
    double parts = std::max(1.0, std::floor(std::min(intervalS, settings.durationS) / finestS));
    while (std::fmod(std::round(intervalS / periodS), parts) != 0)
    {
        --parts;
    }
    return intervalS / parts;
}

std::vector<std::string>
CsvNames(const Network& network, const std::vector<NodeIndex>& nodes)
{
    std::vector<std::string> names = NameNodes(network, nodes);
    std::transform(names.begin(), names.end(), names.begin(), CsvField);
    return names;
}

/// Streams the time series of a run into CSV files.
class SeriesFiles
{
  public:
    SeriesFiles(const fs::path& folder, const Experiment& experiment, double intervalS)
        : m_levels(folder / LEVELS_FILE),
          m_rates(folder / RATES_FILE),
          m_relays(CsvNames(experiment.network, ListSampledRelays(experiment))),
          m_sources(CsvNames(experiment.network, experiment.network.sources)),
          m_intervalS(intervalS),
          m_endS(experiment.settings.durationS)
    {
        m_levels.Write("time_s,relay,level_j\n");
        m_rates.Write("time_s,source,rate_pps,active_path,delivered_packets\n");
        if (experiment.settings.IsHdr())
        {
            m_switches.emplace(folder / SWITCHES_FILE).Write("time_s,source,new_path\n");
        }
    }

    /// Writes the first sample of each interval, and the last of the run.
    void AddSample(const Sample& sample)
    {
        const double interval = std::floor(sample.timeS / m_intervalS + 1e-6);
        if (interval <= m_lastInterval && (sample.timeS < m_endS || m_lastTimeS >= m_endS))
        {
            return;
        }
        m_lastInterval = interval;
        m_lastTimeS = sample.timeS;
        const std::string time = ExactNumber(sample.timeS) + ",";
        for (size_t i = 0; i < m_relays.size(); ++i)
        {
            m_levels.Write(time + m_relays[i] + "," + ExactNumber(sample.levelsJ[i]) + '\n');
        }
        for (size_t i = 0; i < m_sources.size(); ++i)
        {
            m_rates.Write(time + m_sources[i] + "," + ExactNumber(sample.ratesPps[i]) + "," +
                          (m_switches ? std::to_string(sample.activePath[i] + 1) : "") + "," +
                          std::to_string(sample.delivered[i]) + '\n');
        }
    }

    void AddSwitch(double timeS, size_t source, uint8_t path)
    {
        m_switches->Write(ExactNumber(timeS) + "," + m_sources[source] + "," +
                          std::to_string(path + 1) + '\n');
    }

    void Commit()
    {
        m_levels.Commit();
        m_rates.Commit();
        if (m_switches)
        {
            m_switches->Commit();
        }
    }

  private:
    AtomicFile m_levels;
    AtomicFile m_rates;
    std::optional<AtomicFile> m_switches; ///< Only with paths to switch between.
    std::vector<std::string> m_relays;
    std::vector<std::string> m_sources;
    double m_intervalS;
    double m_endS;
    double m_lastInterval = -1;
    double m_lastTimeS = 0;
};

RunResult
SimulateWithProgress(const Scenario& scenario, const ScenarioPlan& planned, RunObserver observer)
{
    ProgressBar progress;
    observer.onProgress = [&](double share) { progress.Show(share); };
    return Simulate({scenario.network, planned.plan, scenario.settings}, observer);
}

RunFigures
SimulateAlone(const Scenario& scenario)
{
    const ScenarioPlan planned = PlanRun(scenario);
    return NameFigures(scenario, planned, SimulateWithProgress(scenario, planned, {}));
}

/// An earlier run in the folder stays whole until this one has ended.
RunFigures
SimulateIntoFolder(ScenarioRuns& scenarioRuns,
                   const Scenario& scenario,
                   const fs::path& folder,
                   std::ostream& err)
{
    InspectFolder(folder, "run");
    Manifest manifest = scenarioRuns.Describe("run", {{}, 1, scenario.settings.run}, folder);
    const ScenarioPlan& planned = manifest.plans.at(0);
    MakeFolder(folder);

    std::optional<SeriesFiles> files;
    std::optional<TimelineRecorder> timeline;
    RunObserver observer;
    observer.onStart = [&](const Settings& settings, double periodS) {
        const Experiment watched{scenario.network, planned.plan, settings};
        const double intervalS = scenario.sampleIntervalS.value_or(ChooseInterval(watched));
        files.emplace(folder, watched, intervalS);
        timeline.emplace(watched);
        return ChooseSampleInterval(settings, periodS, intervalS);
    };
    observer.onSample = [&](const Sample& sample) {
        files->AddSample(sample);
        timeline->AddSample(sample);
    };
    observer.onSwitch = [&](double timeS, size_t source, uint8_t path) {
        files->AddSwitch(timeS, source, path);
        timeline->AddSwitch(timeS, source, path);
    };
    const RunResult result = SimulateWithProgress(scenario, planned, observer);
    RunFigures run = NameFigures(scenario, planned, result);
    if (!result.replanTimesS.empty())
    {
        ScenarioPlan last{*result.finalPlan, "final", HARVEST_FLOW_UNIT};
        last.deliveries = ListDeliveries(scenario, last.plan);
        manifest.plans.push_back(last);
        manifest.plans[0].strategy = "first";
    }
    manifest.timeline = timeline->Finish();

    const FolderLock lock(folder, err);
    if (InspectFolder(folder, "run"))
    {
        err << "hdr: replacing the earlier run in " << folder.string() << '\n';
        // The result goes first and comes last, so that it never stands beside another run's files.
        for (const char* name : {RESULT_FILE, REPORT_FILE, LEVELS_FILE, RATES_FILE, SWITCHES_FILE})
        {
            fs::remove(folder / name);
        }
        RemovePictures(folder, err);
    }
    WriteManifest(folder, manifest);
    files->Commit();
    WriteFile(folder / RESULT_FILE, ToJson(run));
    WriteRunReport(folder, manifest, run, err);
    return run;
}

} // namespace

void
RunRunCommand(const RunOptions& options, std::ostream& out, std::ostream& err)
{
    ScenarioRuns scenarioRuns(options.scenario, options.overrides, err);
    const Scenario scenario = scenarioRuns.ResolveAlone();
    const RunFigures run = options.folder.empty()
                               ? SimulateAlone(scenario)
                               : SimulateIntoFolder(scenarioRuns, scenario, options.folder, err);
    WarnOfDoubts(run.doubts, err);
    out << (options.json ? ToJson(run) : DescribeRun(run, options.all));
    if (!options.folder.empty())
    {
        (options.json ? err : out) << PointToReport(options.folder);
    }
}

} // namespace ns3::hdr::cli
