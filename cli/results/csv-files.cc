// SPDX-License-Identifier: GPL-2.0-only
#include "csv-files.h"

#include "cli/scenario/quantity.h"
#include "cli/support/files.h"
#include "cli/support/progress.h"
#include "cli/support/text.h"

#include <algorithm>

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

/// The varied keys as numbers: a column for each base unit that some value of a key converts to.
/// They end a row, so that the other columns keep their places.
class NumberColumns
{
  public:
    explicit NumberColumns(const Grid& grid)
        : m_grid(grid)
    {
        size_t place = 0;
        for (const SweepAxis& axis : grid.axes)
        {
            Add(axis, place++);
            for (const SweepAxis& companion : axis.companions)
            {
                Add(companion, place++);
            }
        }
    }

    /// Both end the line.
    std::string Header() const
    {
        return m_header + '\n';
    }

    std::string Fields(size_t point) const
    {
        const std::vector<Override> values = m_grid.ListValues(point);
        std::string text;
        for (const auto& [place, unit] : m_columns)
        {
            const std::optional<double> number = Convert(values[place].value, unit);
            text += "," + (number ? ExactNumber(*number) : "");
        }
        return text + '\n';
    }

  private:
    static std::optional<double> Convert(const std::string& value, const char* unit)
    {
        const std::optional<Quantity> quantity = SplitQuantity(value);
        return quantity ? ConvertQuantity(*quantity, unit) : std::nullopt;
    }

    void Add(const SweepAxis& axis, size_t place)
    {
        static const std::vector<std::pair<const char*, const char*>> UNITS = {
            {"", "_number"},
            {"s", "_s"},
            {"m", "_m"},
            {"m2", "_m2"},
            {"J", "_j"},
            {"W", "_w"},
            {"pkt", "_pkt"},
            {"pkt/s", "_pps"},
            {"%/s", "_percent_per_s"},
            {"V", "_v"},
            {"F", "_f"},
            {"C", "_c"},
            {"A", "_a"},
            {"B", "_bytes"},
            {"dBm", "_dbm"},
            {"dB", "_db"}};
        for (const auto& [unit, suffix] : UNITS)
        {
            const auto converts = [unit = unit](const std::string& value) {
                return Convert(value, unit).has_value();
            };
            if (std::any_of(axis.values.begin(), axis.values.end(), converts))
            {
                m_header += "," + CsvField(axis.key + suffix);
                m_columns.emplace_back(place, unit);
            }
        }
    }

    const Grid& m_grid;
    std::string m_header;
    std::vector<std::pair<size_t, const char*>> m_columns; ///< The key's place, and the unit.
};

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
    const NumberColumns numbers(grid);
    AtomicFile totals(folder / RESULTS_FILE);
    AtomicFile sources(folder / SOURCES_FILE);
    totals.Write(KeyFields(grid) + "replication" + CsvColumns(TotalFigureNames()) + ",doubts" +
                 numbers.Header());
    sources.Write(KeyFields(grid) + "replication,source,direct" + CsvColumns(SourceFigureNames()) +
                  numbers.Header());
    std::optional<AtomicFile> relays; // The runs of hdr 0.3 and earlier have none.
    std::optional<AtomicFile> sensors;
    ProgressBar progress;
    for (size_t run = 0; run < grid.CountRuns(); ++run)
    {
        progress.Show(run, grid.CountRuns(), "writing the runs");
        const std::optional<RunFigures> figures = results.Read(run, true);
        if (!figures)
        {
            continue;
        }
        const std::string start =
            KeyFields(grid, grid.PointOf(run)) + std::to_string(grid.RunNumberOf(run));
        const std::string end = numbers.Fields(grid.PointOf(run));
        std::vector<std::string> kinds;
        for (const NamedDoubt& doubt : figures->doubts)
        {
            kinds.push_back(doubt.kind);
        }
        totals.Write(start + CsvFields(TotalFigureNames(), figures->totals) + "," +
                     CsvField(Join(kinds, " ")) + end);
        for (const SourceFigures& source : figures->sources)
        {
            sources.Write(start + "," + CsvField(source.name) +
                          (source.direct ? ",true" : ",false") +
                          CsvFields(SourceFigureNames(), source.figures) + end);
        }
        for (const RelayFigures& relay : figures->relays)
        {
            if (!relays)
            {
                relays.emplace(folder / RELAYS_FILE)
                    .Write(KeyFields(grid) + "replication,relay,on_path" +
                           CsvColumns(RelayFigureNames()) + numbers.Header());
            }
            relays->Write(start + "," + CsvField(relay.name) + (relay.onPath ? ",true" : ",false") +
                          CsvFields(RelayFigureNames(), relay.figures) + end);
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
    for (std::optional<AtomicFile>* file : {&relays, &sensors})
    {
        if (*file)
        {
            (*file)->Commit();
        }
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
    const NumberColumns numbers(grid);
    file.Write(numbers.Header());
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
        file.Write(numbers.Fields(point));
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
