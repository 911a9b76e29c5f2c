// SPDX-License-Identifier: GPL-2.0-only
#include "cli/results/findings.h"
#include "cli/results/result-tables.h"
#include "cli/scenario/quantity.h"
#include "cli/support/text.h"
#include "comparison-section.h"
#include "palette.h"
#include "reports.h"
#include "series-group.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace
{

constexpr size_t MOST_PANELS = 8;

constexpr size_t MOST_VALUES = 400;
constexpr size_t MOST_POINTS_LISTED = 300;
constexpr size_t MOST_MISSING_LISTED = 100;
constexpr double WIDE_RATIO = 30; ///< Values that span this factor go on a logarithmic axis.

/// Where the values of a varied key go on the x axis.
struct Scale
{
    std::string label;
    std::vector<std::pair<double, size_t>> places; ///< Each x with its value's index, by x.
    std::vector<std::string> categories;           ///< Unless the values are numbers of one kind.
    bool logarithmic = false;
};

Scale
MakeScale(const SweepAxis& axis)
{
    Scale scale{NameKey(axis.key), {}, {}};
    const std::string unit = SplitQuantity(axis.values[0]).value_or(Quantity()).unit;
    for (size_t i = 0; i < axis.values.size(); ++i)
    {
        const std::optional<Quantity> quantity = SplitQuantity(axis.values[i]);
        const std::optional<double> number = !quantity ? std::nullopt
                                             : quantity->unit == unit
                                                 ? quantity->number
                                                 : ConvertQuantity(*quantity, unit);
        if (number)
        {
            scale.places.emplace_back(*number, i);
        }
    }
    if (scale.places.size() < axis.values.size())
    {
        scale.places.clear();
        for (size_t i = 0; i < std::min(axis.values.size(), MOST_CATEGORIES); ++i)
        {
            scale.places.emplace_back(i, i);
            scale.categories.push_back(axis.values[i]);
        }
        return scale;
    }
    std::sort(scale.places.begin(), scale.places.end());
    const double low = scale.places.front().first;
    const double high = scale.places.back().first;
    const double median = scale.places[(scale.places.size() - 1) / 2].first;
    scale.logarithmic = low > 0 && high >= WIDE_RATIO * low && median < high / 3;
    scale.label += unit.empty() ? "" : " (" + unit + ")";
    if (const size_t count = scale.places.size(); count > MOST_VALUES)
    {
        for (size_t i = 0; i < MOST_VALUES; ++i)
        {
            scale.places[i] = scale.places[i * (count - 1) / (MOST_VALUES - 1)];
        }
        scale.places.resize(MOST_VALUES);
    }
    return scale;
}

/// Which varied key runs along x, and which has a line for each value. The others make panels.
struct Arrangement
{
    std::optional<size_t> x;
    std::optional<size_t> lines;
};

Arrangement
Arrange(const Grid& grid)
{
    Arrangement arrangement{std::nullopt, grid.FindComparedAxis()};
    std::vector<size_t> others;
    for (size_t axis = 0; axis < grid.axes.size(); ++axis)
    {
        if (axis != arrangement.lines && grid.axes[axis].values.size() > 1)
        {
            others.push_back(axis);
        }
    }
    std::stable_partition(others.begin(), others.end(), [&](size_t axis) {
        return MakeScale(grid.axes[axis]).categories.empty();
    });
    if (!others.empty())
    {
        arrangement.x = others[0];
    }
    if (!arrangement.lines && others.size() > 1 &&
        grid.axes[others[1]].values.size() <= PALETTE.size())
    {
        arrangement.lines = others[1];
    }
    return arrangement;
}

bool
SpansDecades(const Plot& plot)
{
    double low = FOREVER;
    double high = 0;
    for (const Series& series : plot.series)
    {
        for (const PlotPoint& point : series.points)
        {
            low = std::min(low, point.low);
            high = std::max(high, point.high);
        }
    }
    return low > 0 && high >= WIDE_RATIO * low;
}

/// The plots against one key, with the keys that make panels held at their values in `corner`.
class Panel
{
  public:
    Panel(const Results& results, const Arrangement& arrangement, const Scale& scale, size_t corner)
        : m_results(results),
          m_grid(results.GetGrid()),
          m_arrangement(arrangement),
          m_scale(scale),
          m_corner(corner),
          m_names(arrangement.lines ? m_grid.axes[*arrangement.lines].values
                                    : std::vector<std::string>{"simulated"})
    {
    }

    Plot PlotMeans(const std::string& label,
                   const char* key,
                   const char* ceilingKey = "",
                   double factor = 1) const
    {
        Plot plot = MakePlot(label);
        for (size_t line = 0; line < m_names.size(); ++line)
        {
            SeriesGroup group(plot,
                              m_names[line],
                              line,
                              m_names.size(),
                              m_results.GetCeiling().name);
            for (const auto& [x, index] : m_scale.places)
            {
                const Summary summary = m_results.Summarize(PointAt(index, line));
                group.Add(x, summary.totals, summary.IsInDoubt(), key, ceilingKey, factor);
            }
            group.MoveTo(plot);
        }
        return plot;
    }

    /// The lines must be strategies.
    Plot PlotGain(size_t leader) const
    {
        Plot plot = MakePlot("gain of " + m_names[leader] + " paths (%)");
        for (size_t line = 0, drawn = 0; line < m_names.size(); ++line)
        {
            if (line == leader)
            {
                continue;
            }
            SeriesGroup group(plot, "over " + m_names[line], drawn++, m_names.size() - 1);
            group.measured.colour = ChooseColour(m_names[line], line);
            for (const auto& [x, index] : m_scale.places)
            {
                const size_t point = PointAt(index, leader);
                const size_t other = PointAt(index, line);
                const Contrast contrast = m_results.Subtract(point, other);
                group.Add(x,
                          contrast.gainWherePathsDiffer ? contrast.gainWherePathsDiffer
                                                        : contrast.gain,
                          m_results.IsInDoubt(point) || m_results.IsInDoubt(other),
                          100);
            }
            group.MoveTo(plot);
        }
        return plot;
    }

  private:
    Plot MakePlot(const std::string& label) const
    {
        return {m_scale.label, label, {}, m_scale.categories, m_scale.logarithmic};
    }

    size_t PointAt(size_t index, size_t line) const
    {
        const size_t point = m_grid.Move(m_corner, *m_arrangement.x, index);
        return m_arrangement.lines ? m_grid.Move(point, *m_arrangement.lines, line) : point;
    }

    const Results& m_results;
    const Grid& m_grid;
    Arrangement m_arrangement;
    const Scale& m_scale;
    size_t m_corner;
    std::vector<std::string> m_names; ///< Of the lines.
};

void
AddPanels(Page& page, const Results& results, const Arrangement& arrangement)
{
    const Grid& grid = results.GetGrid();
    const SweepAxis& xAxis = grid.axes[*arrangement.x];
    const Scale scale = MakeScale(xAxis);
    const std::vector<size_t> plotted = {*arrangement.x,
                                         arrangement.lines.value_or(*arrangement.x)};
    const bool byStrategy = arrangement.lines && arrangement.lines == grid.FindStrategyAxis();
    const std::string lines =
        arrangement.lines && !byStrategy ? " for each " + grid.axes[*arrangement.lines].key : "";
    const CeilingNames& ceiling = results.GetCeiling();
    std::string against = "Against " + xAxis.key;
    for (const SweepAxis& companion : xAxis.companions)
    {
        against += " and " + companion.key;
    }
    size_t panels = 0;
    for (size_t corner = 0; corner < grid.CountPoints(); ++corner)
    {
        if (grid.IndexAt(corner, plotted[0]) != 0 || grid.IndexAt(corner, plotted[1]) != 0 ||
            ++panels > MOST_PANELS)
        {
            continue;
        }
        const std::string held = grid.DescribePoint(corner, plotted);
        page.AddHeading(against + (held.empty() ? "" : ", with " + held));
        const Panel panel(results, arrangement, scale, corner);
        for (size_t i = 0; results.HasDemand() && i < DEMAND_PLOTS.size(); ++i)
        {
            const auto& [kind, key, caption] = DEMAND_PLOTS.at(i);
            page.AddPlot(kind,
                         InUnitsOf(key, panel.PlotMeans("", key)),
                         caption + (lines.empty() ? "" : "," + lines) + ".");
        }
        if (byStrategy && results.HasLimit())
        {
            page.AddPlot("limit",
                         panel.PlotMeans("share of the limit (%)", "share_of_limit", "", 100),
                         std::string("Throughput over the limit. ") + LIMIT_NOTE);
        }
        Plot throughput = panel.PlotMeans("throughput (pkt/s)", "throughput_pps", ceiling.rateKey);
        throughput.logY = throughput.logX && SpansDecades(throughput);
        page.AddPlot("throughput",
                     throughput,
                     "Total throughput" + lines + ", beside the " + ceiling.name +
                         (ceiling.ofPaths ? " total." : "."));
        if (results.HasDips())
        {
            page.AddPlot("hourly-mean",
                         panel.PlotMeans("hourly mean (pkt/s)", "hourly_mean_pps"),
                         "The geometric mean of the hours' throughputs" + lines + ".");
            page.AddPlot("worst-hour",
                         panel.PlotMeans("worst hour (pkt/s)", "worst_hour_pps"),
                         "The throughput of the worst hour" + lines + ".");
        }
        if (byStrategy)
        {
            page.AddPlot("gain",
                         panel.PlotGain(ChooseLeadingStrategy(grid.axes[*arrangement.lines])),
                         "The gain in total throughput, over the replications in which the paths "
                         "differ. It is 0 where they never do.");
        }
        Plot fairness =
            panel.PlotMeans("fairness (least/greatest)", "fairness", ceiling.fairnessKey);
        fairness.top = 1.05;
        page.AddPlot("fairness",
                     fairness,
                     "The poorest source's throughput over the richest's" + lines +
                         (ceiling.ofPaths ? std::string(", beside the same ratio of the ") +
                                                ceiling.name + " rates."
                                          : "."));
    }
    if (panels > MOST_PANELS || scale.places.size() < xAxis.values.size())
    {
        page.AddWarning(
            "The sweep has more points than these plots can show. summary.csv has them all.");
    }
}

/// A map for each compared value, at the first values of any other keys. Only the first
/// replication and the protocols are sure to have the network that the manifest holds.
void
AddMaps(Page& page, const Manifest& manifest, const Results& results, bool sideBySide)
{
    if (results.GetCeiling().ofPaths && !(sideBySide && page.NeedsMaps()))
    {
        return;
    }
    const Grid& grid = manifest.grid;
    size_t axis = grid.FindAxis(PROTOCOL_KEY).value_or(SIZE_MAX);
    if (sideBySide && !manifest.networkVaries)
    {
        axis = grid.FindComparedAxis().value_or(0);
    }
    else if (axis != SIZE_MAX && manifest.networkVaries && !grid.axes[axis].companions.empty())
    {
        axis = SIZE_MAX;
    }
    const bool several = axis != SIZE_MAX;
    std::vector<TrafficMap> maps;
    for (size_t value = 0; value < (several ? grid.axes[axis].values.size() : 1); ++value)
    {
        const Summary summary = results.Summarize(several ? grid.Move(0, axis, value) : 0,
                                                  manifest.networkVaries ? 1 : MOST_RUNS);
        maps.push_back({DistributeService(several ? grid.axes[axis].values[value] : "", summary),
                        summary.links});
    }
    const std::string held = grid.DescribePoint(0, {axis});
    page.AddMaps(maps,
                 (held.empty() ? "" : ", with " + held) + (grid.replications == 1 ? ""
                                                           : manifest.networkVaries
                                                               ? ", in the first replication"
                                                               : ", as means of the replications"));
}

void
AddMissingRuns(Page& page, const Results& results)
{
    const std::vector<size_t>& missing = results.GetMissingRuns();
    page.AddWarning("This report is incomplete: there is no result for " +
                    std::to_string(missing.size()) + " of " +
                    Count(results.GetGrid().CountRuns(), "run") + ".");
    TextTable table{{}, {}, 2};
    for (size_t i = 0; i < std::min(missing.size(), MOST_MISSING_LISTED); ++i)
    {
        table.rows.push_back({results.GetGrid().DescribeRun(missing[i]),
                              results.FindFailure(missing[i]).value_or("not made yet")});
    }
    page.AddFoldedTable(missing.size() > MOST_MISSING_LISTED ? "The first of the missing runs"
                                                             : "The missing runs",
                        table);
}

} // namespace

void
WriteSweepReport(const std::filesystem::path& folder,
                 const Manifest& manifest,
                 const Results& results,
                 std::ostream& err,
                 bool pdf)
{
    Page page(folder, manifest, err, pdf);
    page.AddAnswer(StateFindings(results));
    for (const NamedDoubt& doubt : StateDoubts(results))
    {
        page.AddWarning(doubt.text);
    }
    if (!results.GetMissingRuns().empty())
    {
        AddMissingRuns(page, results);
    }
    for (const std::string& note : StateNotes(results))
    {
        page.AddParagraph(note);
    }
    page.AddParagraph(StateMethod(manifest) + " " + results.GetCeiling().note);
    const Arrangement arrangement = Arrange(manifest.grid);
    const bool sideBySide = (!arrangement.x && arrangement.lines) || manifest.IsSideBySide();
    if (sideBySide)
    {
        AddComparison(page, results.Compare());
    }
    else
    {
        if (arrangement.x)
        {
            AddPanels(page, results, arrangement);
        }
        page.AddHeading(manifest.points.size() > MOST_POINTS_LISTED
                            ? "The first " + Count(MOST_POINTS_LISTED, "point")
                            : "Every point");
        page.AddParagraph(
            "summary.csv has every figure of every point, and results.csv those of every run.");
        page.AddTable(TabulatePoints(results, MOST_POINTS_LISTED));
    }
    page.AddNetwork();
    AddMaps(page, manifest, results, sideBySide);
    page.Finish();
}

} // namespace ns3::hdr::cli
