// SPDX-License-Identifier: GPL-2.0-only
#include "csv-files.h"

#include "cli/support/files.h"
#include "cli/support/progress.h"
#include "cli/support/text.h"

namespace ns3::hdr::cli
{

namespace
{

/// The varied keys, or their values at a point, each followed by a comma.
std::string
KeyFields(const Grid& grid, std::optional<size_t> point = {})
{
    std::string text;
    for (const Override& varied : grid.ListValues(point.value_or(0)))
    {
        text += CsvField(point ? varied.value : varied.key) + ",";
    }
    return text;
}

std::string
EstimateColumns(const std::string& key)
{
    return "," + CsvField(key) + "," + CsvField(key + MARGIN_SUFFIX);
}

std::string
EstimateFields(const std::optional<Estimate>& estimate)
{
    if (!estimate)
    {
        return ",,";
    }
    return "," + ExactNumber(estimate->mean) + "," +
           (estimate->margin ? ExactNumber(*estimate->margin) : "");
}

void
WriteRuns(const std::filesystem::path& folder, const Results& results)
{
    const Grid& grid = results.GetGrid();
    AtomicFile totals(folder / RESULTS_FILE);
    AtomicFile sources(folder / SOURCES_FILE);
    totals.Write(KeyFields(grid) + "replication" + CsvColumns(TotalFigureNames()) + ",doubts\n");
    sources.Write(KeyFields(grid) + "replication,source,direct" + CsvColumns(SourceFigureNames()) +
                  '\n');
    std::optional<AtomicFile> sensors;
    ProgressBar progress;
    for (size_t run = 0; run < grid.CountRuns(); ++run)
    {
        progress.Show(run, grid.CountRuns(), "writing the runs");
        const std::optional<RunFigures> figures = results.Read(run);
        if (!figures)
        {
            continue;
        }
        const std::string start =
            KeyFields(grid, grid.PointOf(run)) + std::to_string(grid.RunNumberOf(run));
        std::vector<std::string> kinds;
        for (const NamedDoubt& doubt : figures->doubts)
        {
            kinds.push_back(doubt.kind);
        }
        totals.Write(start + CsvFields(TotalFigureNames(), figures->totals) + "," +
                     CsvField(Join(kinds, " ")) + '\n');
        for (const SourceFigures& source : figures->sources)
        {
            sources.Write(start + "," + CsvField(source.name) +
                          (source.direct ? ",true" : ",false") +
                          CsvFields(SourceFigureNames(), source.figures) + '\n');
        }
        for (const auto& [relay, sensor] : figures->sensors)
        {
            if (!sensors)
            {
                sensors.emplace(folder / SENSORS_FILE)
                    .Write(KeyFields(grid) + "replication,relay,sensor\n");
            }
            sensors->Write(start + "," + CsvField(relay) + "," + CsvField(sensor) + '\n');
        }
    }
    if (sensors)
    {
        sensors->Commit();
    }
    totals.Commit();
    sources.Commit();
}

/// A figure at a point, less that at the point with this value on this axis.
struct PairedColumns
{
    size_t axis = 0;
    size_t value = 0;
    std::vector<std::string> keys;
};

/// For each value that is compared. Strategies have the throughput and the fairness already.
std::vector<PairedColumns>
ListPairedColumns(const Results& results)
{
    const std::vector<SweepAxis>& axes = results.GetGrid().axes;
    std::vector<PairedColumns> columns;
    for (size_t axis = 0; axis < axes.size(); ++axis)
    {
        std::vector<std::string> keys =
            results.HasDemand() ? DEMAND_FIGURES : std::vector<std::string>();
        if (axes[axis].key != STRATEGY_KEY)
        {
            keys.insert(keys.end(), {"throughput_pps", "fairness"});
        }
        const bool compared = results.IsSideBySide() || NAMED_AXES.count(axes[axis].key) > 0;
        for (size_t value = 0; compared && value < axes[axis].values.size(); ++value)
        {
            columns.push_back({axis, value, keys});
        }
    }
    return columns;
}

/// Nothing for a point against itself, or for strategies under a protocol that has none.
Contrast
SubtractAlong(const Results& results, size_t point, size_t axis, size_t value)
{
    const size_t other = results.GetGrid().Move(point, axis, value);
    const bool applies = results.GetGrid().FindStrategyAxis() != axis || results.HasPaths(point);
    return other != point && applies ? results.Subtract(point, other) : Contrast();
}

void
WriteSummary(const std::filesystem::path& folder, const Results& results)
{
    const Grid& grid = results.GetGrid();
    const std::optional<size_t> axis = grid.FindStrategyAxis();
    const std::vector<std::string> strategies =
        axis ? grid.axes[*axis].values : std::vector<std::string>();
    AtomicFile file(folder / SUMMARY_FILE);
    file.Write(KeyFields(grid) + "replications");
    for (const FigureName& name : TotalFigureNames())
    {
        file.Write(EstimateColumns(name.key));
    }
    for (const std::string& other : strategies)
    {
        file.Write(EstimateColumns("throughput_pps_minus_" + other) +
                   EstimateColumns("throughput_gain_over_" + other) +
                   EstimateColumns("fairness_minus_" + other) + "," +
                   CsvField("same_paths_as_" + other) +
                   EstimateColumns("throughput_gain_where_paths_differ_over_" + other));
    }
    file.Write(",doubts");
    const std::vector<PairedColumns> paired = ListPairedColumns(results);
    for (const auto& [along, value, keys] : paired)
    {
        for (const std::string& key : keys)
        {
            file.Write(EstimateColumns(key + "_minus_" + grid.axes[along].values[value]));
        }
    }
    file.Write("\n");
    ProgressBar progress;
    for (size_t point = 0; point < grid.CountPoints(); ++point)
    {
        progress.Show(point, grid.CountPoints(), "writing the summary");
        const Summary summary = results.Summarize(point);
        file.Write(KeyFields(grid, point) + std::to_string(summary.replications));
        for (const FigureName& name : TotalFigureNames())
        {
            file.Write(EstimateFields(FindEstimate(summary.totals, name.key)));
        }
        for (size_t index = 0; index < strategies.size(); ++index)
        {
            const Contrast contrast = SubtractAlong(results, point, *axis, index);
            file.Write(EstimateFields(FindEstimate(contrast.differences, "throughput_pps")) +
                       EstimateFields(contrast.gain) +
                       EstimateFields(FindEstimate(contrast.differences, "fairness")) + "," +
                       (contrast.ofPaths ? std::to_string(contrast.samePaths) : "") +
                       EstimateFields(contrast.gainWherePathsDiffer));
        }
        file.Write("," + CsvField(summary.DescribeDoubts()));
        for (const auto& [along, value, keys] : paired)
        {
            const Estimates differences = SubtractAlong(results, point, along, value).differences;
            for (const std::string& key : keys)
            {
                file.Write(EstimateFields(FindEstimate(differences, key)));
            }
        }
        file.Write("\n");
    }
    file.Commit();
}

} // namespace

void
WriteCsvFiles(const std::filesystem::path& folder, const Results& results)
{
    WriteRuns(folder, results);
    WriteSummary(folder, results);
}

} // namespace ns3::hdr::cli
