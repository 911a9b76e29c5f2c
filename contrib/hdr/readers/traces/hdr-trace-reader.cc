// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-trace-reader.h"

#include "../../base/text-file.h"
#include "../tables/records.h"
#include "reading-columns.h"
#include "series.h"

#include <cmath>
#include <map>
#include <utility>

namespace ns3::hdr
{

using namespace io;

namespace
{

constexpr size_t MAX_READINGS = 32'000'000;

/// Does a step for one sensor. A failure is that sensor's alone.
template <typename Step>
void
Attempt(Series& series, Step step)
{
    if (series.sensor.error.empty())
    {
        series.sensor.error = FailureOf(step);
    }
}

/// Sorts the rows of a table into a series for each sensor.
class RowReader
{
  public:
    RowReader(const Table& table, const TraceColumns& columns, const TraceSource& source)
        : m_table(table),
          m_columns(columns),
          m_source(source),
          m_stepS(source.options.stepS),
          m_clock(table, m_stepS ? TimeColumns{} : columns.time, source),
          m_number(table.Numbers(columns.readings)),
          m_dayLength(table.Numbers({columns.dayLength.value_or(0)}))
    {
    }

    std::deque<Series> Read()
    {
        bool warnedOfEmptyRow = false;
        m_table.ForEachRow([&](const Row& row) {
            ReadRow(row);
            if (m_stepS && row.afterEmptyRow && !std::exchange(warnedOfEmptyRow, true))
            {
                m_source.warnings.push_back(
                    m_table.Where(row.line) +
                    "an empty row above takes no time; write NaN there if a reading is missing");
            }
        });
        Append(m_source.warnings, m_table.Warnings());
        return std::move(m_series);
    }

  private:
    /// The rows that have one name in the sensor column, or else all rows.
    struct Group
    {
        size_t firstSeries = 0;
        RowClock::Track track{};
        size_t rows = 0;
        std::string unit{};
    };

    Group& FindGroup(const Row& row)
    {
        const std::string name = JoinCells(row, m_columns.sensor, "/");
        const auto [entry, isNew] = m_groups.try_emplace(name);
        if (isNew)
        {
            Require(m_series.size() < MAX_SENSORS,
                    m_table.Where(row.line) + "the file has more than the limit of 16,384 sensors");
            entry->second.firstSeries = m_series.size();
            entry->second.unit = m_columns.unit ? row.cells[*m_columns.unit] : "";
            for (size_t column : m_columns.readings)
            {
                AddSeries(row, column, name, entry->second.unit);
            }
        }
        return entry->second;
    }

    void AddSeries(const Row& row, size_t column, const std::string& name, const std::string& unit)
    {
        const std::string heading = HeadingOf(m_table, column).text;
        Series& series = m_series.emplace_back();
        Sensor& sensor = series.sensor;
        sensor.name = !m_columns.sensor.empty()
                          ? name
                          : (heading.empty() ? std::to_string(column + 1) : heading);
        TraceReading& reading = sensor.file.reading;
        reading.column = DescribeColumns(m_table, {column});
        reading.time = m_stepS ? m_source.Option("step")
                               : DescribeColumns(m_table, m_columns.time.All()) +
                                     (m_columns.time.hhmm ? " as HHMM" : "");
        m_start = m_start.value_or(m_stepS ? "" : JoinCells(row, m_columns.time.All()));
        reading.start = *m_start;
        Attempt(series, [&] {
            const std::string subject =
                m_table.Where(0) + (heading.empty() ? "" : "the column ") + reading.column;
            series.unit = SettleUnit(unit.empty() ? m_columns.units[column]
                                                  : ReadUnitCell(unit, "the column of units"),
                                     subject,
                                     m_source,
                                     sensor.warnings);
            Require(!series.unit.isAssumed || !NamesOtherThanLight(name),
                    m_table.Where(row.line) + Quote(name) +
                        " is not light by its name; if it is, set " + m_source.Option("unit"));
            series.hasDayLength = m_columns.dayLength.has_value();
            reading.unit = series.unit.description;
            sensor.file.isPower = series.unit.IsPower();
            sensor.file.unitAssumed = series.unit.isAssumed;
        });
    }

    /// As written, or NaN if it is marked as missing.
    double ReadValue(const Row& row, size_t column, Unit unit) const
    {
        const std::string_view cell = row.cells[column];
        const std::vector<std::string>& marks = m_source.options.missing;
        if (IsMissingMark(cell) || Has(marks, cell))
        {
            return NAN;
        }
        double value = 0;
        const std::string failure =
            FailureOf([&] { value = ReadAmount(m_number, row, column, unit); });
        HDR_REQUIRE(!EndsWith(failure, "not a number"),
                    failure + "; if it marks a missing reading, list it in " +
                        m_source.Option("missing"));
        HDR_REQUIRE(failure.empty(), failure);
        const auto isMark = [&](const std::string& mark) { return ParseNumber(mark) == value; };
        return std::any_of(marks.begin(), marks.end(), isMark) ? NAN : value;
    }

    /// Without a unit, it is in hours if it can be, and else in seconds. NaN if it is missing.
    float ReadDayLengthS(const Row& row) const
    {
        const auto column = m_columns.dayLength;
        if (!column || IsMissingMark(row.cells[*column]))
        {
            return NAN;
        }
        const auto unit = FindUnitInAnyCase(m_table.Headings()[*column].unit);
        const double length =
            ReadAmount(m_dayLength, row, *column, unit.value_or(Unit{Dimension::TIME, 1}));
        const double lengthS = length * (unit ? unit->factor : (length <= 24 ? 3600 : 1));
        return lengthS >= 0 && lengthS <= DAY_S ? static_cast<float>(lengthS) : NAN;
    }

    void ReadRow(const Row& row)
    {
        m_readings += m_columns.readings.size();
        const auto where = [&] { return m_table.Where(row.line); };
        HDR_REQUIRE(!row.mayBeShifted,
                    where() + "the row lacks a cell; write NaN for a missing reading");
        HDR_REQUIRE(m_readings <= MAX_READINGS,
                    where() + "the file has more than the limit of 32,000,000 readings");
        Group& group = FindGroup(row);
        const auto index = static_cast<double>(group.rows++);
        const double timeS = m_stepS ? index * *m_stepS : m_clock.Read(row, group.track);
        for (size_t i = 0; i < m_columns.readings.size(); ++i)
        {
            Series& series = m_series[group.firstSeries + i];
            Attempt(series, [&] {
                const std::string_view unit = m_columns.unit ? row.cells[*m_columns.unit] : "";
                HDR_REQUIRE(unit.empty() || unit == group.unit,
                            where() + "the unit changes from " + Quote(group.unit) + " to " +
                                Quote(unit) + "; if the rows are of several sensors, set " +
                                m_source.Option("sensor_column"));
                series.rows.push_back({timeS,
                                       ReadValue(row, m_columns.readings[i], series.unit.written),
                                       static_cast<uint32_t>(row.line),
                                       ReadDayLengthS(row)});
                series.clock = group.track;
            });
        }
    }

    const Table& m_table;
    const TraceColumns& m_columns;
    const TraceSource& m_source;
    std::optional<double> m_stepS;
    RowClock m_clock;
    Table::NumberReader m_number;
    Table::NumberReader m_dayLength;
    std::map<std::string, Group> m_groups;
    std::deque<Series> m_series;
    std::optional<std::string> m_start;
    size_t m_readings = 0;
};

/// Gives the sensors one time axis, from the earliest reading to the end of the latest.
std::vector<Sensor>
MakeTraces(std::deque<Series> parts, const TraceSource& source)
{
    double originS = INFINITY;
    std::deque<Series> all;
    for (size_t i = 0; !parts.empty(); ++i, parts.pop_front())
    {
        Series& series = parts.front();
        Attempt(series, [&] {
            Calibrate(series, source);
            originS = std::min(originS, series.clock.originS);
        });
        if (i % std::max<size_t>(source.options.columns.size(), 1) == 0)
        {
            all.push_back(std::move(series));
        }
        else
        {
            Attempt(all.back(), [&] { AddColumn(all.back(), series, source); });
        }
    }
    const auto delayS = [&](const Series& series) {
        const double startS = series.clock.originS;
        return startS == originS ? 0 : std::round((startS - originS) * 1e3) / 1e3;
    };
    double spanS = 0;
    for (Series& series : all)
    {
        Attempt(series, [&] {
            Require(delayS(series) <= MAX_TIME_S,
                    Where(source.name, series.rows[0].line) +
                        "the sensors lie more than 285 years apart");
            const double endS = delayS(series) + series.rows.back().timeS + series.spacing.stepS;
            spanS = std::max(spanS, RoundDecimal(endS));
        });
    }
    std::vector<Sensor> sensors;
    for (; !all.empty(); all.pop_front())
    {
        Series& series = all.front();
        Attempt(series, [&] { MakeTrace(series, delayS(series), spanS, source); });
        series.sensor.file.reading.rows = source.rows;
        sensors.push_back(std::move(series.sensor));
    }
    return sensors;
}

std::vector<Sensor>
Parse(std::string bytes, TraceSource source, bool allowSeveral)
{
    TraceOptions& options = source.options;
    const std::string& name = source.name;
    if (options.columns.empty() && !options.column.empty())
    {
        options.columns = {options.column};
    }
    // The text is freed before the traces are built.
    std::deque<Series> all = EndingRefusals(source.rows, [&] {
        const Table table = OpenTraceTable(std::move(bytes), source, allowSeveral);
        source.rows = table.ShowRows();
        Require(!table.FirstRow().empty(), Where(name) + "the column has no readings");
        const TraceColumns columns = FindTraceColumns(table, source, allowSeveral);
        source.timeColumns = options.stepS ? "check " + source.Option("step")
                                           : "the time was read from " +
                                                 DescribeColumns(table, columns.time.All()) +
                                                 ", which " + source.Option("time") + " can change";
        std::deque<Series> read = RowReader(table, columns, source).Read();
        std::vector<std::string> names;
        for (size_t i = 0; i < read.size(); i += columns.readings.size())
        {
            names.push_back(read[i].sensor.name);
        }
        Require(names.size() == 1 || allowSeveral,
                Where(name) + "the rows are of " + Count(names.size(), "sensor") + " by " +
                    DescribeColumns(table, columns.sensor) + ": " + ListQuoted(names) +
                    "; choose one with " + source.Option("sensor") +
                    ", or give them to the relays with " + source.Option("assign") +
                    ", or if they are one, set " + source.Option("sensor_column") + " to none");
        return read;
    });
    UndoSummerTime(all, source);
    return MakeTraces(std::move(all), source);
}

} // namespace

std::vector<Sensor>
ReadSensors(const std::string& file,
            const TraceOptions& options,
            std::vector<std::string>& warnings)
{
    return ParseSensors(ReadBytes(file), file, options, warnings);
}

std::vector<Sensor>
ParseSensors(std::string bytes,
             const std::string& name,
             const TraceOptions& options,
             std::vector<std::string>& warnings)
{
    std::vector<Sensor> sensors = Parse(std::move(bytes), {name, options, warnings}, true);
    for (Sensor& sensor : sensors)
    {
        sensor.file.reading.sensor = sensor.name;
        const auto addName = [&](std::string& message) {
            const bool lacksIt =
                sensors.size() > 1 && !message.empty() && !Contains(message, Quote(sensor.name));
            message += lacksIt ? " (sensor " + Quote(sensor.name) + ")" : "";
        };
        addName(sensor.error);
        std::for_each(sensor.warnings.begin(), sensor.warnings.end(), addName);
        std::for_each(sensor.gapWarnings.begin(), sensor.gapWarnings.end(), addName);
    }
    return sensors;
}

TraceFile
ReadTrace(const std::string& file, const TraceOptions& options, std::vector<std::string>& warnings)
{
    return ParseTrace(ReadBytes(file), file, options, warnings);
}

TraceFile
ParseTrace(std::string bytes,
           const std::string& name,
           const TraceOptions& options,
           std::vector<std::string>& warnings)
{
    const bool chooses = !options.sensor.empty();
    const std::vector<Sensor> sensors =
        chooses ? ParseSensors(std::move(bytes), name, options, warnings)
                : Parse(std::move(bytes), {name, options, warnings}, false);
    const Sensor& sensor = sensors[chooses ? FindSensor(sensors, options.sensor, Where(name)) : 0];
    Require(sensor.error.empty(), sensor.error + sensor.file.reading.rows);
    Append(warnings, sensor.warnings);
    Append(warnings, sensor.gapWarnings);
    return sensor.file;
}

} // namespace ns3::hdr
