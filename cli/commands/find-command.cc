// SPDX-License-Identifier: GPL-2.0-only
#include "cli/results/json.h"
#include "cli/results/scenario-runs.h"
#include "cli/results/statistics.h"
#include "cli/scenario/quantity.h"
#include "cli/support/progress.h"
#include "cli/support/text.h"
#include "find-question.h"
#include "messages.h"
#include "workers.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <nlohmann/json.hpp>
#include <ostream>

namespace ns3::hdr::cli
{

namespace
{

/// A worker's line starts with this if the run was refused.
constexpr char REFUSED = '!';

/// The replications at one value of the key.
struct Trial
{
    std::optional<Quantity> taken; ///< The value as Scenario::resolved has it.
    std::string refusal;           ///< Why it cannot be run, or nothing.
    Summary summary;               ///< With the target's figure alone.
};

using Trials = std::map<double, Trial>;

constexpr double SECONDS_IN_AN_HOUR = 3600;

bool
NeedsWholeHour(const std::string& figure)
{
    return io::IsOneOf(figure, {"worst_hour_pps", "hourly_mean_pps"});
}

/// Throws InputError if no run with these settings has the figure.
void
RequireFigure(const std::string& figure, const Settings& settings)
{
    Require(settings.engine != Engine::SLOT || !io::EndsWith(figure, "delay_s"),
            "--until: the slot engine has no delays, so it cannot give " + figure +
                "; add --set engine=packet");
    Require(!NeedsWholeHour(figure) || settings.autoDuration ||
                settings.durationS - settings.warmupS >= SECONDS_IN_AN_HOUR,
            "--until: " + figure +
                " needs a whole hour after the warm-up; set a longer duration, or \"auto\"");
}

/// Where an automatic duration measures for less than an hour, the run is made again with as many
/// of those spans as cover one. So it still measures whole repeats of its light.
RunResult
SimulateWholeHour(const SweepOptions& options, Experiment experiment, const RunObserver& observer)
{
    RunResult result = options.simulate(experiment, observer);
    const double spanS = result.durationS - result.warmupS;
    if (!experiment.settings.autoDuration || spanS >= SECONDS_IN_AN_HOUR)
    {
        return result;
    }
    Settings& settings = experiment.settings;
    settings.autoDuration = false;
    settings.warmupS = result.warmupS;
    settings.durationS = result.warmupS + spanS * (std::floor(SECONDS_IN_AN_HOUR / spanS) + 1);
    try
    {
        return options.simulate(experiment, observer);
    }
    catch (const InputError& error) // A trace may end too soon.
    {
        throw InputError(std::string("--until: the figure needs a whole hour after the warm-up: ") +
                         error.what());
    }
}

/// The search at one point of the grid, and the runs that it asks for.
class Finder
{
  public:
    /// Throws InputError if the scenario is refused at both ends of the range.
    Finder(const FindOptions& options,
           const Question& question,
           ScenarioRuns& runs,
           const Grid& grid,
           size_t point)
        : varied(grid.ListValues(point)),
          where(grid.DescribePoint(point)),
          search(question.low, question.high, question.least, question.whole, question.target),
          m_options(options),
          m_question(question),
          m_runs(runs),
          m_grid(grid)
    {
        Check(question.low);
        Check(question.high);
        RequireOneEnd();
        if (NeedsWholeHour(question.figure.key))
        {
            m_options.simulate = [&options](const Experiment& experiment,
                                            const RunObserver& observer) {
                return SimulateWholeHour(options, experiment, observer);
            };
        }
    }

    /// `show` is told the share that is done, and what is being tried.
    void Run(const std::function<void(double, const std::string&)>& show);

    /// Throws InputError if both ends of the range were refused.
    void RequireOneEnd() const
    {
        const std::string& refusal = trials.at(m_question.high).refusal;
        Require(refusal.empty() || trials.at(m_question.low).refusal.empty(),
                refusal + (where.empty() ? "" : " (at " + where + ")"));
    }

    std::vector<Override> varied;
    std::string where; ///< The same in words.
    Search search;
    Trials trials;
    bool random = false; ///< Whether replications can differ.

  private:
    /// The last override is that of the run number.
    std::vector<Override> Select(double value, size_t replication) const
    {
        std::vector<Override> selected = varied;
        selected.push_back({m_question.key, m_question.Spell(value)});
        selected.push_back({"run", std::to_string(m_firstRunNumber + replication)});
        return selected;
    }

    void Try(const std::vector<double>& values, const std::function<void(double)>& progress);
    bool Check(double value);
    void Record(double value, const RunOutcome* outcomes);

    SweepOptions m_options;
    const Question& m_question;
    ScenarioRuns& m_runs;
    const Grid& m_grid;
    uint64_t m_firstRunNumber = 1;
};

// Resolving the scenario here reads each input file once for all the workers.
bool
Finder::Check(double value)
try
{
    std::vector<Override> selected = Select(value, 0);
    selected.pop_back();
    Scenario scenario = m_runs.ResolveAlone(selected);
    RequireEffect(scenario, m_grid);
    m_firstRunNumber = scenario.settings.run;
    random |= scenario.IsRandom();
    trials[value].taken = SplitQuantity(scenario.resolved[m_question.key]);
    RequireFigure(m_question.figure.key, scenario.settings);
    return true;
}

catch (const InputError& error)
{
    trials[value].refusal = Printable(error.what());
    return false;
}

void
Finder::Try(const std::vector<double>& values, const std::function<void(double)>& progress)
{
    std::vector<double> valid;
    std::copy_if(values.begin(), values.end(), std::back_inserter(valid), [this](double value) {
        return Check(value);
    });
    const size_t replications = m_options.replications;
    std::vector<RunOutcome> outcomes(valid.size() * replications);
    Jobs jobs;
    jobs.count = outcomes.size();
    jobs.work = [&](size_t job, const std::function<void(double)>& show) -> std::string {
        try
        {
            const auto selected = Select(valid[job / replications], job % replications);
            return MakeRun(m_runs.ResolveAlone(selected), m_options, show);
        }
        catch (const InputError& error)
        {
            return REFUSED + Printable(error.what());
        }
    };
    jobs.finish = [&](size_t job, const RunOutcome& outcome) { outcomes[job] = outcome; };
    jobs.progress = [&](double done) { progress(done / static_cast<double>(jobs.count)); };
    RunJobs(jobs, m_options.jobs > 0 ? m_options.jobs : CountProcessors());
    for (size_t i = 0; i < valid.size(); ++i)
    {
        Record(valid[i], &outcomes[i * replications]);
    }
}

// `outcomes` has one for each replication.
void
Finder::Record(double value, const RunOutcome* outcomes)
{
    Trial& trial = trials[value];
    MeanEstimator mean;
    for (size_t i = 0; i < m_options.replications; ++i)
    {
        const auto& [succeeded, text] = outcomes[i];
        if (!succeeded)
        {
            std::vector<Override> all = m_runs.GetOverrides();
            io::Append(all, Select(value, i));
            throw std::runtime_error("the run with " + m_question.key + " = " +
                                     m_question.Spell(value) + " failed: " + text + '\n' +
                                     DescribeRerun(m_options.scenario, all));
        }
        if (text.front() == REFUSED)
        {
            trial.refusal = text.substr(1);
            continue;
        }
        const RunFigures run = ParseRunFigures(text);
        ++trial.summary.replications;
        CountDoubts(trial.summary.doubts, i, run.doubts);
        if (const std::optional<double> figure = FindFigure(run.totals, m_question.figure.key))
        {
            mean.Add(*figure);
        }
    }
    if (mean.GetCount() == m_options.replications)
    {
        trial.summary.totals[m_question.figure.key] = *mean.Get();
    }
}

std::optional<Estimate>
FindFigureOf(const Trial& trial, const Question& question)
{
    return FindEstimate(trial.summary.totals, question.figure.key);
}

void
Finder::Run(const std::function<void(double, const std::string&)>& show)
{
    double rounds = 0;
    for (std::vector<double> values; !(values = search.Propose()).empty(); ++rounds)
    {
        const double all = rounds + (rounds == 0 ? 1 : 0) + search.GuessRoundsLeft();
        const std::string detail = "trying " + m_question.Spell(values.front()) +
                                   (values.size() > 1 ? " and " + m_question.Spell(values[1]) : "");
        Try(values, [&](double share) { show((rounds + share) / all, detail); });
        for (const double value : values)
        {
            search.Add(value, FindFigureOf(trials.at(value), m_question));
        }
    }
}

/// Such as "2 J the figure is 0.79 pkt/s".
std::string
DescribeTrial(double value, const Trials& trials, const Question& question)
{
    const Trial& trial = trials.at(value);
    const std::optional<Estimate> figure = FindFigureOf(trial, question);
    return question.Spell(value) +
           (!trial.refusal.empty() ? " the run is refused (" + trial.refusal + ")"
            : figure ? " the figure is " + DescribeEstimate(figure, question.figure.unit)
                     : " a run has no such figure");
}

bool
IsInDoubt(const Search::Verdict& verdict, const Trials& trials)
{
    return trials.at(verdict.failing).summary.IsInDoubt() ||
           trials.at(verdict.meeting).summary.IsInDoubt();
}

/// The outcome's name in JSON, and a sentence for it.
std::pair<const char*, std::string>
StateOutcome(const Search::Verdict& verdict, const Question& question)
{
    const std::string& target = question.condition;
    const bool nearZero = !question.whole && HoldsZero(verdict.failing, verdict.meeting);
    const double gap = std::abs(verdict.meeting - verdict.failing);
    switch (verdict.outcome)
    {
    case Search::Outcome::FOUND:
        return {"found",
                (question.least ? "The least " : "The greatest ") + question.key + " with " +
                    target + " is " + question.Spell(verdict.meeting) +
                    (nearZero ? ", to within " + question.Spell(gap) : "") + "."};
    case Search::Outcome::NEITHER_END:
        return {"neither_end", "No answer: neither end of the range has " + target + "."};
    case Search::Outcome::BOTH_ENDS:
        return {"both_ends", "No answer: both ends of the range already have " + target + "."};
    case Search::Outcome::WRONG_END:
        return {"wrong_end",
                "No answer: only the " + std::string(question.least ? "lower" : "upper") +
                    " end of the range has " + target + ". Did you mean " +
                    (question.least ? "--greatest?" : "--least?")};
    default:
        return {"not_monotonic",
                "No answer: " + question.figure.key + " is not monotonic in " + question.key +
                    ". Narrow the range, or if that is noise, lengthen or replicate the runs."};
    }
}

std::string
StateAnswer(const Search::Verdict& verdict, const Trials& trials, const Question& question)
{
    const auto [low, high] = std::minmax(verdict.failing, verdict.meeting);
    return Printable(StateOutcome(verdict, question).second) + "\nAt " +
           DescribeTrial(low, trials, question) + ", and at " +
           DescribeTrial(high, trials, question) + "." +
           (IsInDoubt(verdict, trials) ? "\nThis rests on a run that is in doubt." : "");
}

std::string
TabulateTrials(const Trials& trials, const Question& question)
{
    TextTable table{{Printable(question.key), question.figure.key, "meets", "doubts"}, {}, 1, true};
    for (const auto& [value, trial] : trials)
    {
        const std::optional<Estimate> figure = FindFigureOf(trial, question);
        table.rows.push_back(
            {question.Spell(value),
             trial.refusal.empty() ? DescribeEstimate(figure, question.figure.unit) : "refused",
             question.target.IsMetBy(figure) ? "yes" : "no",
             trial.summary.DescribeDoubts()});
    }
    return ToText(table);
}

/// In SI units. A refused value has one only if its unit alone decides it.
Json
DescribeValue(double value, const Trial& trial, const Question& question)
{
    const std::optional<Quantity> known =
        question.plainUnit ? Quantity{value, question.unit} : trial.taken;
    if (!known)
    {
        return {};
    }
    const double si = known->number * (known->unit.empty() ? 1 : io::FindUnit(known->unit)->factor);
    return question.whole ? Json(std::llround(si)) : Json(io::RoundDecimal(si));
}

Json
DescribeInJson(const Search::Verdict& verdict, const Trials& trials, const Question& question)
{
    Json json = {{"format", RESULT_FORMAT},
                 {"key", question.key},
                 {"outcome", StateOutcome(verdict, question).first}};
    if (verdict.outcome == Search::Outcome::FOUND)
    {
        json["value"] = DescribeValue(verdict.meeting, trials.at(verdict.meeting), question);
        json["setting"] = question.Spell(verdict.meeting);
    }
    json["in_doubt"] = IsInDoubt(verdict, trials);
    json["text"] = StateAnswer(verdict, trials, question);
    for (const auto& [value, trial] : trials)
    {
        const std::optional<Estimate> figure = FindFigureOf(trial, question);
        Json run = {{"value", DescribeValue(value, trial, question)},
                    {"setting", question.Spell(value)},
                    {"meets", question.target.IsMetBy(figure)},
                    {"replications", trial.summary.replications}};
        AddEstimate(run, question.figure.key, figure);
        if (!trial.refusal.empty())
        {
            run["refused"] = trial.refusal;
        }
        run["doubts"] = DescribeDoubts(trial.summary.doubts);
        json["runs"].push_back(run);
    }
    return json;
}

/// Of the doubts of the runs that decide the verdict, one of each kind; and of any setback.
void
WarnOfTrials(const Finder& finder, const Question& question, std::ostream& err)
{
    const Search::Verdict verdict = finder.search.Judge();
    const std::string start = finder.where.empty() ? "" : "with " + finder.where + ", ";
    std::set<std::string> kinds;
    for (const double value : {verdict.meeting, verdict.failing})
    {
        for (const auto& [kind, count] : finder.trials.at(value).summary.doubts)
        {
            if (kinds.insert(kind).second)
            {
                Warn(err, start + "at " + question.Spell(value) + ": " + count.first.text);
            }
        }
    }
    if (const auto setback = finder.search.FindSetback();
        setback && verdict.outcome == Search::Outcome::FOUND)
    {
        Warn(err,
             start + question.figure.key + " moves the wrong way in part of the range: at " +
                 DescribeTrial(setback->failing, finder.trials, question) + ", and at " +
                 DescribeTrial(setback->meeting, finder.trials, question) +
                 ". The answer holds for the values that were tried");
    }
}

Json
DescribeAllInJson(const std::vector<Finder>& finders, const Question& question)
{
    Json json = {{"format", RESULT_FORMAT}, {"key", question.key}};
    for (const Finder& finder : finders)
    {
        Json answer = DescribeInJson(finder.search.Judge(), finder.trials, question);
        for (const auto& [key, value] : finder.varied)
        {
            answer["varied"][key] = value;
        }
        json["answers"].push_back(std::move(answer));
    }
    return finders[0].varied.empty() ? json["answers"][0] : json;
}

/// Where keys vary, a table of the answers comes before each one's search.
std::string
DescribeAll(const std::vector<Finder>& finders, const Question& question, size_t replications)
{
    TextTable answers{{"", (question.least ? "least " : "greatest ") + question.key}, {}, 1, true};
    std::string text;
    for (const Finder& finder : finders)
    {
        const Search::Verdict verdict = finder.search.Judge();
        const bool found = verdict.outcome == Search::Outcome::FOUND;
        answers.rows.push_back({finder.where,
                                (found ? question.Spell(verdict.meeting) : "no answer") +
                                    (IsInDoubt(verdict, finder.trials) ? " (in doubt)" : "")});
        text += (finder.where.empty() ? "" : "\nWith " + finder.where + ":\n") +
                StateAnswer(verdict, finder.trials, question) + '\n';
        if (replications > 1)
        {
            text += "Each value has " + Count(replications, "replication") +
                    ", and meets the target only if its whole 95% interval does.\n";
        }
        text += '\n' + TabulateTrials(finder.trials, question);
    }
    return (finders[0].varied.empty() ? "" : ToText(answers)) + text;
}

} // namespace

void
RunFindCommand(const FindOptions& options, std::ostream& out, std::ostream& err)
{
    const Question question = ReadQuestion(options);
    ScenarioRuns runs(options.scenario, options.overrides, err);
    const Grid grid = runs.MakeGrid(options.axes, options.replications);
    std::vector<Finder> finders;
    finders.reserve(grid.CountPoints());
    for (size_t point = 0; point < grid.CountPoints(); ++point)
    {
        finders.emplace_back(options, question, runs, grid, point);
    }
    ProgressBar bar;
    double done = 0;
    for (Finder& finder : finders)
    {
        finder.Run([&](double share, const std::string& detail) {
            bar.Show((done + share) / static_cast<double>(finders.size()), detail);
        });
        ++done;
    }
    bar.Wipe();
    if (finders.size() == 1) // Otherwise the other answers would be lost.
    {
        finders[0].RequireOneEnd();
    }
    const bool random = std::any_of(finders.begin(), finders.end(), std::mem_fn(&Finder::random));
    if (random != (options.replications > 1))
    {
        Warn(err,
             random ? "the scenario is random, and each value was run only once; "
                      "--replications would allow for chance"
                    : "nothing in the scenario is random, so its replications are identical");
    }
    size_t unanswered = 0;
    for (const Finder& finder : finders)
    {
        WarnOfTrials(finder, question, err);
        unanswered += finder.search.Judge().outcome == Search::Outcome::FOUND ? 0 : 1;
    }
    out << (options.json ? Dump(DescribeAllInJson(finders, question))
                         : DescribeAll(finders, question, options.replications));
    if (unanswered > 0)
    {
        throw std::runtime_error("no answer was found" +
                                 (grid.axes.empty()
                                      ? ""
                                      : " for " + std::to_string(unanswered) + " of " +
                                            Count(finders.size(), "setting")));
    }
}

} // namespace ns3::hdr::cli
