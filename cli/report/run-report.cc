// SPDX-License-Identifier: GPL-2.0-only
#include "cli/results/findings.h"
#include "cli/results/result-tables.h"
#include "cli/support/text.h"
#include "page.h"
#include "palette.h"
#include "reports.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace
{

using Style = Series::Style;

constexpr size_t MOST_RELAYS_PLOTTED = 36;
constexpr int LOW_PLOT = 290;

/// A bar for the limit, one for each fall from it, and one for what is left.
void
AddSteps(Page& page, const std::vector<Step>& steps)
{
    Plot plot{"",
              "share of the limit (%)",
              {{"", Style::LAYER, Colour(0)}, {"lost", Style::LAYER, Colour(1)}},
              {"limit"}};
    plot.height = LOW_PLOT;
    plot.top = 100;
    for (size_t i = 1; i < steps.size(); ++i)
    {
        const double before = 100 * steps[i - 1].share;
        const double after = 100 * steps[i].share;
        plot.categories.emplace_back(steps[i].cause);
        plot.series[1].points.push_back({static_cast<double>(i),
                                         before - after,
                                         std::min(before, after),
                                         std::max(before, after)});
    }
    const double left = 100 * steps.back().share;
    plot.categories.emplace_back("delivered");
    plot.series[0].points = {{0, 100, 0, 100}, {static_cast<double>(steps.size()), left, 0, left}};
    page.AddHeading("Where the throughput goes");
    page.AddTable(TabulateSteps(steps));
    if (!ShowsLosses(steps))
    {
        return;
    }
    page.AddPlot("steps",
                 plot,
                 std::string("From the limit down to the result. ") + LIMIT_NOTE +
                     " Lost packets and their retries are paid for at every step, so lossy paths "
                     "show under the choice of paths.");
}

std::vector<PlotPoint>
ToPoints(const std::vector<Reading>& readings, const Multiple& time, double size, bool withRange)
{
    std::vector<PlotPoint> points;
    for (const auto& [timeS, mean, least, greatest] : readings)
    {
        points.push_back({timeS / time.size,
                          mean / size,
                          (withRange ? least : mean) / size,
                          (withRange ? greatest : mean) / size});
    }
    return points;
}

void
MarkWarmup(Plot& plot, const Timeline& timeline, const Multiple& time)
{
    if (timeline.warmupS > 0)
    {
        plot.series.push_back(
            {"end of warm-up", Style::EVENT, "#666666", {{timeline.warmupS / time.size}}});
    }
}

/// The hourly throughput, against the firm rate if the run has one.
void
AddHours(Page& page, const Timeline& timeline, const RunFigures& run)
{
    const Multiple time = ChooseMultiple(timeline.durationS, "s");
    Plot plot{"time (" + time.unit + ")", "throughput (pkt/s)"};
    plot.height = LOW_PLOT;
    plot.series = {
        {"delivered", Style::TRACE, Colour(0), ToPoints(timeline.hourlyPps, time, 1, true)}};
    std::string caption = "The throughput of each hour.";
    if (const std::optional<double> firm = FindFigure(run.totals, "firm_pps"))
    {
        plot.series.push_back({"firm rate",
                               Style::DASHED,
                               Colour(1),
                               {{timeline.warmupS / time.size, *firm, *firm, *firm},
                                {timeline.durationS / time.size, *firm, *firm, *firm}}});
        caption += " The firm rate, " + DescribeFigure(*firm, "pkt/s") +
                   ", is what these paths and stores could have delivered without a break, had the "
                   "light been known.";
    }
    MarkWarmup(plot, timeline, time);
    const bool byDays = std::any_of(timeline.hourlyPps.begin(),
                                    timeline.hourlyPps.end(),
                                    [](const Reading& reading) { return reading[2] < reading[3]; });
    page.AddHeading("Service hour by hour");
    page.AddPlot("hours",
                 plot,
                 caption + (byDays ? " The line is the mean over whole days, and its band runs "
                                     "from their worst hour to their best."
                                   : ""));
}

void
AddStores(Page& page, const Timeline& timeline, const RunFigures& run)
{
    const Multiple time = ChooseMultiple(timeline.durationS, "s");
    double highestJ = 0;
    for (const Reading& reading : timeline.meanJ)
    {
        highestJ = std::max(highestJ, reading[3]);
    }
    const Multiple energy = ChooseMultiple(highestJ, "J");
    Plot levels{"time (" + time.unit + ")", "stored energy (" + energy.unit + ")"};
    levels.series = {{"mean of the stores",
                      Style::TRACE,
                      Colour(2),
                      ToPoints(timeline.meanJ, time, energy.size, true)},
                     {"lowest store",
                      Style::TRACE,
                      Colour(3),
                      ToPoints(timeline.lowestJ, time, energy.size, true)}};
    levels.height = LOW_PLOT;
    MarkWarmup(levels, timeline, time);
    const std::string relays = !HasPaths(run.totals)      ? "all relays"
                               : run.replanTimesS.empty() ? "the relays on the paths"
                                                          : "the relays on the first paths";
    page.AddPlot("stores",
                 levels,
                 "The levels of " + relays + ". A line is the mean level, and its band the range.");
}

void
AddThroughput(Page& page,
              const Timeline& timeline,
              const std::vector<double>& replanTimesS,
              const Abbreviator& abbreviate,
              bool withSources)
{
    const Multiple time = ChooseMultiple(timeline.durationS, "s");
    Plot plot{"time (" + time.unit + ")", "throughput (pkt/s)"};
    plot.series.push_back(
        {"all sources", Style::TRACE, "#000000", ToPoints(timeline.throughputPps, time, 1, false)});
    for (size_t i = 0; withSources && timeline.sources.size() > 1 && i < timeline.sources.size();
         ++i)
    {
        const SourceTimeline& source = timeline.sources[i];
        plot.series.push_back({abbreviate(source.name),
                               Style::TRACE,
                               Colour(i),
                               ToPoints(source.throughputPps, time, 1, false)});
    }
    MarkWarmup(plot, timeline, time);
    Series& replans = plot.series.emplace_back(Series{"re-plan", Style::EVENT, Colour(1)});
    for (const double timeS : replanTimesS)
    {
        replans.points.push_back({timeS / time.size});
    }
    page.AddPlot("throughput",
                 plot,
                 "Packets that reach the sink, averaged over short spans of the run.");
}

/// Times are counted from `startS`.
Plot
PlotLevels(LevelHistory history, double startS, double lengthS)
{
    double highestJ = 0;
    for (std::vector<Reading>& readings : history.levels)
    {
        for (Reading& reading : readings)
        {
            reading[0] -= startS;
            highestJ = std::max(highestJ, reading[3]);
        }
    }
    const Multiple time = ChooseMultiple(lengthS, "s");
    const Multiple energy = ChooseMultiple(highestJ, "J");
    Plot plot{"time (" + time.unit + ")" +
                  (startS > 0 ? " after " + RoundNumber(startS) + " s" : ""),
              "stored energy (" + energy.unit + ")"};
    plot.height = LOW_PLOT;
    for (const int path : {0, 1})
    {
        const std::string name =
            history.levels[1].empty() ? "its one path" : "path " + std::to_string(path + 1);
        plot.series.push_back({name,
                               Style::TRACE,
                               Colour(path),
                               ToPoints(history.levels[path], time, energy.size, true)});
        Series& switches =
            plot.series.emplace_back(Series{"switch to " + name, Style::EVENT, Colour(path)});
        for (const auto& [timeS, newPath] : history.switches)
        {
            if (newPath == path)
            {
                switches.points.push_back({(timeS - startS) / time.size});
            }
        }
    }
    return plot;
}

void
AddLevels(Page& page, const Timeline& timeline, size_t sourceCount)
{
    page.AddHeading("Critical nodes and switches");
    page.AddParagraph("A path's critical node is its lowest relay that is not on the source's "
                      "other path. The source switches when the "
                      "idle path's critical node leads by the threshold. A line is the mean level, "
                      "and its band the range." +
                      (sourceCount > timeline.sources.size()
                           ? " The first " + Count(timeline.sources.size(), "source") +
                                 " with relays are shown; levels.csv has every relay on a path."
                           : ""));
    for (const SourceTimeline& source : timeline.sources)
    {
        const std::string count = source.switchCount == 0
                                      ? "no switches"
                                      : std::to_string(source.switchCount) +
                                            (source.switchCount == 1 ? " switch" : " switches");
        const bool unmarked = source.switchCount > source.whole.switches.size();
        page.AddPlot("levels",
                     PlotLevels(source.whole, 0, timeline.durationS),
                     "Source " + source.name + " over the whole run, with " + count +
                         (unmarked ? ": too many to mark, but listed in switches.csv." : "."));
        if (const auto& switches = source.closeUp.switches; !switches.empty())
        {
            Plot plot = PlotLevels(source.closeUp,
                                   switches.front().first,
                                   switches.back().first - switches.front().first);
            plot.fromZero = false;
            page.AddPlot("switches",
                         plot,
                         "Source " + source.name + " in close-up: a stretch of regular switching.");
        }
    }
}

void
AddReplans(Page& page, const std::vector<double>& timesS)
{
    TextTable table{{"re-plan", "time"}, {}};
    for (const double timeS : timesS)
    {
        table.rows.push_back({std::to_string(table.rows.size() + 1), DescribeFigure(timeS, "s")});
    }
    page.AddParagraph(
        "The sink planned again " +
        (timesS.size() == 1 ? "once, at " : Count(timesS.size(), "time") + ", last at ") +
        table.rows.back()[1] + ". Since the paths changed, their critical nodes are not plotted.");
    page.AddFoldedTable("When the sink planned again", table);
}

void
AddEnergy(Page& page, const RunFigures& run, const Abbreviator& abbreviate)
{
    const std::vector<RelayFigures> relays = ListBusiestRelays(run, MOST_RELAYS_PLOTTED);
    const auto joules = [](const RelayFigures& relay, const std::string& key) {
        return FindFigure(relay.figures, key).value_or(0);
    };
    double highestJ = 0;
    Plot plot{"relay", ""};
    for (const RelayFigures& relay : relays)
    {
        plot.categories.push_back(abbreviate(relay.name));
        highestJ = std::max(highestJ, joules(relay, "initial_j") + joules(relay, "harvested_j"));
    }
    const Multiple energy = ChooseMultiple(highestJ, "J");
    plot.yLabel = "energy (" + energy.unit + ")";
    plot.height = 420;
    const std::map<std::string, const char*> colours = {{"data_j", Colour(0)},
                                                        {"overheard_j", Colour(1)},
                                                        {"control_j", Colour(2)},
                                                        {"idle_j", Colour(5)},
                                                        {"other_j", Colour(6)},
                                                        {"spilled_j", "#CCCCCC"},
                                                        {"lost_j", Colour(3)},
                                                        {"final_j", Colour(4)}};
    std::vector<double> tops(relays.size());
    for (const FigureName& name : RelayFigureNames())
    {
        if (colours.count(name.key) == 0 ||
            std::all_of(relays.begin(), relays.end(), [&](const RelayFigures& relay) {
                return joules(relay, name.key) == 0;
            }))
        {
            continue;
        }
        Series& layer =
            plot.series.emplace_back(Series{name.label, Style::LAYER, colours.at(name.key)});
        for (size_t i = 0; i < relays.size(); ++i)
        {
            const double amount = joules(relays[i], name.key) / energy.size;
            layer.points.push_back({static_cast<double>(i), amount, tops[i], tops[i] + amount});
            tops[i] += amount;
        }
    }
    page.AddHeading("Where the energy went");
    page.AddPlot("energy",
                 plot,
                 "What became of the initial charge and the harvest of " +
                     DescribeBusiestRelays(run, relays.size()) +
                     ". Energy is spilled when the store is full.");
    page.AddFoldedTable(HasPaths(run.totals) ? "Every relay on a path"
                                             : "Every relay that carried data",
                        TabulateRelays(ListBusiestRelays(run, SIZE_MAX)));
}

void
AddEachSource(Page& page, const RunFigures& run)
{
    const CeilingNames& ceiling = ChooseCeiling(run.totals);
    const DistributionRow delivered{"delivered", Distribute(run, "throughput_pps"), "pkt/s"};
    page.AddHeading("Each source");
    page.AddParagraph(ceiling.note);
    if (delivered.values.size() > MOST_SOURCES_SHOWN)
    {
        page.AddTable(TabulateSpread(run));
        page.AddRanks({delivered, {ceiling.name, Distribute(run, ceiling.rateKey), "pkt/s"}},
                      {Colour(0), Colour(1)});
        page.AddTable(TabulatePoorest(run));
        page.AddFoldedTable("The figures of each source", TabulateSources(run, true));
    }
    else
    {
        page.AddTable(TabulateSources(run, true));
    }
    if (page.NeedsMaps() || !ceiling.ofPaths)
    {
        page.AddMaps({{DistributeService("", run), run.links}});
    }
}

} // namespace

void
WriteRunReport(const std::filesystem::path& folder,
               const Manifest& manifest,
               const RunFigures& run,
               std::ostream& err,
               bool pdf)
{
    Page page(folder, manifest, err, pdf);
    page.AddAnswer(StateFindings(run));
    for (const NamedDoubt& doubt : run.doubts)
    {
        page.AddWarning(doubt.text);
    }
    if (const std::vector<Step> steps = ListSteps(run); !steps.empty())
    {
        AddSteps(page, steps);
    }
    for (const std::string& note : run.notes)
    {
        page.AddParagraph(note);
    }
    if (!manifest.timeline.hourlyPps.empty())
    {
        AddHours(page, manifest.timeline, run);
        AddStores(page, manifest.timeline, run);
    }
    AddEachSource(page, run);
    const size_t direct =
        std::count_if(run.sources.begin(), run.sources.end(), std::mem_fn(&SourceFigures::direct));
    if (direct > 0)
    {
        page.AddParagraph(DIRECT_NOTE);
    }
    page.AddNetwork();
    if (HasPaths(run.totals))
    {
        page.AddFoldedTable("The throughput of each path", TabulatePaths(run));
    }
    if (direct < run.sources.size())
    {
        page.AddHeading("Throughput");
        const Abbreviator abbreviate(manifest.network.names);
        AddThroughput(page,
                      manifest.timeline,
                      run.replanTimesS,
                      abbreviate,
                      run.sources.size() <= MOST_SOURCES_SHOWN);
        if (!run.replanTimesS.empty())
        {
            AddReplans(page, run.replanTimesS);
        }
        else if (HasPaths(run.totals))
        {
            AddLevels(page, manifest.timeline, run.sources.size() - direct);
        }
        else if (manifest.timeline.hourlyPps.empty())
        {
            AddStores(page, manifest.timeline, run);
        }
        AddEnergy(page, run, abbreviate);
    }
    page.AddHeading("All figures");
    page.AddParagraph(PERIODS_NOTE);
    page.AddTable(TabulateTotals(run, true));
    page.Finish();
}

} // namespace ns3::hdr::cli
