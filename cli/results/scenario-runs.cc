// SPDX-License-Identifier: GPL-2.0-only
#include "scenario-runs.h"

#include "cli/scenario/cbc.h"
#include "cli/scenario/named-keys.h"
#include "cli/scenario/plugins.h"
#include "cli/support/progress.h"
#include "cli/support/text.h"
#include "cli/support/version.h"
#include "inspection.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-simulate.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

constexpr size_t MOST_CHECKED_PLANS = 256;
constexpr size_t LONGEST_VALUE_SHOWN = 60;

constexpr const char* FIXED_PATHS_COMPLAINT =
    "[paths.fixed] gives the paths, so the strategies cannot differ; remove it, or use hdr run";

/// The plug-ins' digests count as one more key, so that each run's record depends on them.
constexpr const char* PLUGINS_KEY = "--plugin";

using Keys = std::map<std::string, std::string>;

bool
IsInTable(const std::string& key, const std::string& table)
{
    return key == table || io::StartsWith(key, table + ".");
}

bool
NamesFile(const std::string& key)
{
    return key == "network.file" ||
           (IsInTable(key, "harvest") && key.substr(key.rfind('.') + 1) == "trace");
}

/// For each relay with a harvest of its own, the number of its trace in order of first use.
std::string
DescribeUseOfTraces(const Settings& settings)
{
    std::map<const Trace*, size_t> numbers = {{settings.harvest.trace.get(), 0}};
    std::string text;
    for (const auto& [node, harvest] : settings.nodeHarvest)
    {
        text += " " +
                std::to_string(numbers.emplace(harvest.trace.get(), numbers.size()).first->second);
    }
    return text;
}

Digest
DigestKeys(const Keys& keys)
{
    std::string text;
    for (const auto& [key, value] : keys)
    {
        text.append(key).append(1, '\0').append(value).append(1, '\0');
    }
    return DigestText(text);
}

template <typename Item>
void
AppendBytes(std::string& bytes, const std::vector<Item>& items)
{
    bytes += std::to_string(items.size()) + ':';
    bytes.append(reinterpret_cast<const char*>(items.data()), items.size() * sizeof(Item));
}

/// Stands for the network and any fixed paths, whichever keys and draws have led to them.
Digest
DigestTopology(const Scenario& scenario)
{
    const Network& network = scenario.network;
    std::string bytes = Join(network.names, "\n") + '\n' + std::to_string(network.sink) + ' ';
    AppendBytes(bytes, network.sources);
    AppendBytes(bytes, network.sensing);
    AppendBytes(bytes, network.mains);
    AppendBytes(bytes, network.moreSinks);
    AppendBytes(bytes, network.links);
    AppendBytes(bytes, network.ratios);
    AppendBytes(bytes, network.positions);
    for (const auto& [first, second] : scenario.paths.fixed)
    {
        AppendBytes(bytes, first);
        AppendBytes(bytes, second);
    }
    return DigestText(bytes);
}

std::string
DescribeValue(const Keys& keys, const std::string& key)
{
    return keys.count(key) > 0 ? Shorten(keys.at(key), LONGEST_VALUE_SHOWN) : "not set";
}

std::optional<std::string>
FindChangedKey(const Keys& before, const Keys& now)
{
    Keys changed;
    std::set_symmetric_difference(before.begin(),
                                  before.end(),
                                  now.begin(),
                                  now.end(),
                                  std::inserter(changed, changed.end()));
    if (changed.empty())
    {
        return std::nullopt;
    }
    std::vector<std::string> changes;
    for (auto next = changed.begin(); next != changed.end() && changes.size() < 3; ++next)
    {
        const std::string& key = next->first;
        changes.push_back(key + " was " + DescribeValue(before, key) + " and is now " +
                          DescribeValue(now, key));
    }
    return "a different scenario (" + Join(changes, "; ") +
           (changed.size() > changes.size() ? "; and more)" : ")");
}

} // namespace

void
RequireEffect(const Scenario& scenario, const Grid& grid)
{
    const std::vector<Override> varied = grid.ListValues(0);
    const auto varies = [&varied](const std::string& key) {
        return std::any_of(varied.begin(), varied.end(), [&key](const Override& change) {
            return change.key == key;
        });
    };
    for (const SweepAxis& axis : grid.axes)
    {
        const std::string chooser =
            scenario.settings.IsHdr() ? FindChooser(axis.key) : PROTOCOL_KEY;
        const std::string& chosen =
            chooser == PROTOCOL_KEY ? scenario.settings.protocol : scenario.resolved.at(chooser);
        Require(varies(PROTOCOL_KEY) || varies(chooser) || IsReadBy(scenario.settings, axis.key),
                chooser + ": " + chosen + " does not read " + axis.key +
                    ", so its values cannot differ");
        Require(axis.key != STRATEGY_KEY || scenario.paths.fixed.empty(), FIXED_PATHS_COMPLAINT);
        Require(axis.key != LAW_KEY || !scenario.settings.control.fixedRatePps,
                "hdr.fixed_rate gives the rates, so the laws cannot differ; remove it");
    }
}

ScenarioRuns::ScenarioRuns(const fs::path& file,
                           const std::vector<std::string>& overrides,
                           std::ostream& err)
    : m_path(fs::absolute(file)),
      m_file(file),
      m_err(err)
{
    std::transform(overrides.begin(),
                   overrides.end(),
                   std::back_inserter(m_overrides),
                   ParseOverride);
}

Scenario
ScenarioRuns::ResolveAlone(const std::vector<Override>& more)
{
    for (const Override& change : m_overrides)
    {
        if (IsInTable(change.key, "sweep"))
        {
            throw InputError("--set " + change.key +
                             ": only hdr sweep reads [sweep]; hdr compare has --replications");
        }
    }
    std::vector<Override> all = m_overrides;
    io::Append(all, more);
    return Resolve(all);
}

Grid
ScenarioRuns::ReadGrid()
{
    const SweepSettings sweep = m_file.ReadSweep(m_overrides);
    Grid grid{sweep.axes, sweep.replications};
    std::vector<Override> firstPoint = m_overrides;
    io::Append(firstPoint, grid.ListValues(0));
    WarnOfSeed(grid);
    const Scenario first = Resolve(firstPoint);
    if (!first.settings.IsHdr())
    {
        RequireEffect(first, grid);
    }
    grid.firstRunNumber = first.settings.run;
    return grid;
}

Grid
ScenarioRuns::MakeGrid(const std::vector<SweepAxis>& axes, size_t replications)
{
    Grid grid{{}, replications};
    for (const SweepAxis& axis : axes)
    {
        for (const Override& change : m_overrides)
        {
            Require(!IsSameKey(change.key, axis.key),
                    "--set " + change.key + ": this command runs every " +
                        NameValues(axis.key).noun + " of a list; for one, use hdr run");
        }
        for (const SweepAxis& other : grid.axes)
        {
            Require(!IsSameKey(other.key, axis.key), axis.key + " is varied twice");
        }
        grid.axes.push_back(axis);
        Require(
            grid.CountRuns() <= MOST_RUNS,
            "with --replications, the varied values make more than the limit of 1,000,000 runs");
    }
    WarnOfSeed(grid);
    return grid;
}

void
ScenarioRuns::WarnOfSeed(const Grid& grid)
{
    for (const Override& varied : grid.ListValues(0))
    {
        if (varied.key == "seed")
        {
            Warn(m_err,
                 "ns-3's draws under different seeds are correlated, so varying `seed` does not "
                 "give independent runs; set sweep.replications or --replications instead");
        }
    }
}

Manifest
ScenarioRuns::Describe(const std::string& command, const Grid& grid, const fs::path& folder)
{
    Manifest manifest;
    manifest.command = command;
    manifest.hdrVersion = HdrVersion();
    manifest.ns3Version = Ns3Version();
    manifest.build = DigestBuild();
    // The scenario's own name stays as it is: were it a link, its target might have other
    // neighbours.
    manifest.scenarioFile =
        (fs::relative(m_path.parent_path(), fs::absolute(folder)) / m_path.filename())
            .lexically_normal();
    for (const fs::path& plugin : ListPlugins())
    {
        manifest.plugins.push_back(fs::proximate(plugin, m_path.parent_path()).string());
    }
    manifest.overrides = m_overrides;
    manifest.grid = grid;
    CheckPoints(manifest);

    const Scenario first = Resolve(grid.SelectRun(m_overrides, 0));
    manifest.scenario = Fingerprint(first);
    manifest.network = first.network;
    manifest.readings = TabulateInputs(first);
    size_t corner = 0; // The plans are HDR's, wherever it stands among the protocols.
    if (const std::optional<size_t> protocols = grid.FindAxis(PROTOCOL_KEY))
    {
        const std::vector<std::string>& names = grid.axes[*protocols].values;
        const size_t hdr = std::find(names.begin(), names.end(), "hdr") - names.begin();
        corner = grid.axes[*protocols].companions.empty()
                     ? grid.Move(0, *protocols, hdr % names.size())
                     : 0;
    }
    const std::optional<size_t> axis = grid.FindStrategyAxis();
    for (size_t index = 0; index < (axis ? grid.axes[*axis].values.size() : 1); ++index)
    {
        const size_t point = axis ? grid.Move(corner, *axis, index) : corner;
        const Scenario scenario = Resolve(grid.SelectRun(m_overrides, point * grid.replications));
        const PathSettings& paths = scenario.paths;
        const auto checked = m_checkedPlans.find({DigestTopology(scenario), paths.strategy});
        const bool reuse = scenario.settings.IsHdr() && checked != m_checkedPlans.end() &&
                           !paths.exact && !paths.NeedsHarvests();
        ScenarioPlan& planned =
            manifest.plans.emplace_back(reuse ? checked->second : PlanRun(scenario));
        planned.deliveries = ListDeliveries(scenario, planned.plan); // The losses may differ.
    }
    return manifest;
}

std::optional<std::string>
ScenarioRuns::FindDifference(const Manifest& earlier)
{
    if (earlier.hdrVersion != HdrVersion() || earlier.ns3Version != Ns3Version())
    {
        return "another version (hdr " + earlier.hdrVersion + " on ns-" + earlier.ns3Version +
               "), which hdr report still opens but to which no run can be added";
    }
    const auto plugins = earlier.scenario.find(PLUGINS_KEY);
    if ((plugins == earlier.scenario.end() ? "" : plugins->second) != DigestPlugins())
    {
        const std::string then = "--plugin " + Printable(Join(earlier.plugins, " and "));
        return earlier.plugins.empty() ? "hdr alone, without --plugin"
               : ListPlugins().empty() ? then + ", which is not given now"
                                       : then + ", whose contents are not those that are given now";
    }
    for (const auto& [name, digest] : earlier.inputs)
    {
        const fs::path file = m_path.parent_path() / name;
        if (fs::exists(file) && DigestInput(file) != digest)
        {
            return "a different input file (" + name + " has changed)";
        }
    }
    // The earlier first point, since the varied values may have changed, and other keys with them.
    try
    {
        return FindChangedKey(earlier.scenario,
                              Fingerprint(m_file.Resolve(earlier.grid.SelectRun(m_overrides, 0))));
    }
    catch (const InputError& error)
    {
        return std::string("a different scenario (its first run is not valid now: ") +
               error.what() + ")";
    }
}

Scenario
ScenarioRuns::Prepare(const Manifest& manifest, size_t run)
{
    Scenario scenario = m_file.Resolve(manifest.grid.SelectRun(m_overrides, run));
    if (DigestKeys(Fingerprint(scenario)) != manifest.KeyOf(run).first)
    {
        throw InputError("the scenario has changed since the folder was prepared");
    }
    return scenario;
}

Scenario
ScenarioRuns::Resolve(const std::vector<Override>& overrides)
try
{
    Scenario scenario = m_file.Resolve(overrides);
    for (const std::string& warning : scenario.warnings)
    {
        if (m_warnings.insert(warning).second)
        {
            Warn(m_err, warning);
        }
    }
    return scenario;
}

catch (const InputError& error)
{
    // The overrides after the user's select a run, and come from no --set.
    std::string message = error.what();
    for (size_t i = m_overrides.size(); i < overrides.size(); ++i)
    {
        io::ReplaceAll(message, "--set " + overrides[i].key + ":", overrides[i].key + ":");
    }
    throw InputError(message);
}

const Digest&
ScenarioRuns::DigestInput(const fs::path& file)
{
    const fs::path path = fs::absolute(file);
    const auto found = m_inputDigests.find(path);
    return found != m_inputDigests.end()
               ? found->second
               : m_inputDigests.emplace(path, DigestFile(path)).first->second;
}

Keys
ScenarioRuns::Fingerprint(const Scenario& scenario)
{
    Keys keys;
    for (const auto& [key, value] : scenario.resolved)
    {
        // An empty value of a relay's own is a setting too: it undoes the common one.
        if (key != "run" && (!value.empty() || IsInTable(key, "harvest.nodes")))
        {
            keys[key] =
                NamesFile(key) && !value.empty() ? DescribeContents(value, scenario) : value;
        }
    }
    if (const std::string digests = DigestPlugins(); !digests.empty())
    {
        keys[PLUGINS_KEY] = digests;
    }
    return keys;
}

std::string
ScenarioRuns::DescribeContents(const fs::path& name, const Scenario& scenario)
{
    std::vector<std::string> digests;
    for (const fs::path& file : scenario.inputFiles)
    {
        if (file.filename() == name.filename())
        {
            digests.push_back(DigestToString(DigestInput(file)));
        }
    }
    // A resolved key may lack its file's folder, so files of one name need more to tell them apart.
    const std::string use =
        digests.size() > 1 ? " used as" + DescribeUseOfTraces(scenario.settings) : "";
    return "contents " + Join(digests, " ") + use;
}

void
ScenarioRuns::Check(Scenario scenario, Manifest& manifest)
{
    manifest.random |= scenario.IsRandom();
    for (const fs::path& file : scenario.inputFiles)
    {
        manifest.inputs[fs::absolute(file).lexically_proximate(m_path.parent_path()).string()] =
            DigestInput(file);
    }
    const Digest topology = DigestTopology(scenario);
    m_firstTopology = m_firstTopology.value_or(topology);
    manifest.networkVaries |= topology != *m_firstTopology;
    if (!scenario.settings.IsHdr())
    {
        return CheckExperiment({std::move(scenario.network), {}, std::move(scenario.settings)});
    }
    PathSettings& paths = scenario.paths;
    Require(paths.fixed.empty() || !manifest.grid.FindStrategyAxis(), FIXED_PATHS_COMPLAINT);
    if (paths.NeedsSolver())
    {
        MakeCbcSolver(paths.timeLimitS); // Throws if there is no cbc.
    }
    const bool anyKey =
        manifest.command == "compare" && NAMED_AXES.count(manifest.grid.axes[0].key) == 0;
    manifest.networkVaries |=
        (anyKey && IsInTable(manifest.grid.axes[0].key, "paths")) ||
        (paths.NeedsHarvests() && (manifest.command == "sweep" || anyKey ||
                                   (manifest.random && manifest.grid.replications > 1)));
    // Checking must not take as long as the runs. So no plan is exact or informed, and the further
    // networks of a point get the cheapest plan, which shows as well as any whether each source has
    // a path. What is kept thus depends on the network and the strategy alone.
    paths.exact = paths.useTrueHarvests = false;
    if (scenario.settings.run != manifest.grid.firstRunNumber || paths.NeedsBudget())
    {
        paths.strategy = Strategy::SHORTEST;
    }
    const std::pair key(topology, paths.strategy);
    if (m_checkedPlans.count(key) == 0)
    {
        if (m_checkedPlans.size() == MOST_CHECKED_PLANS)
        {
            m_checkedPlans.clear();
        }
        m_checkedPlans.emplace(key, PlanScenario(scenario));
    }
    CheckExperiment(
        {std::move(scenario.network), m_checkedPlans.at(key).plan, std::move(scenario.settings)});
}

void
ScenarioRuns::CheckPoints(Manifest& manifest)
{
    const Grid& grid = manifest.grid;
    ProgressBar progress;
    for (size_t run = 0; run < grid.CountRuns();)
    {
        try
        {
            Scenario scenario = Resolve(grid.SelectRun(m_overrides, run));
            if (run % grid.replications == 0)
            {
                manifest.points.push_back(DigestKeys(Fingerprint(scenario)));
            }
            const bool eachReplication = scenario.networkFollowsRun;
            Check(std::move(scenario), manifest);
            run += eachReplication ? 1 : grid.replications;
        }
        catch (const InputError& error)
        {
            const bool matters = manifest.command == "sweep" || run > 0;
            throw InputError(error.what() + (matters ? " (at " + grid.DescribeRun(run) + ")" : ""));
        }
        progress.Show(run, grid.CountRuns(), "checking the points");
    }
}

} // namespace ns3::hdr::cli
