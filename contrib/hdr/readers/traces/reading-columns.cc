// SPDX-License-Identifier: GPL-2.0-only
#include "reading-columns.h"

#include "../../base/text.h"
#include "../tables/cell-number.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <map>
#include <set>

namespace ns3::hdr::io
{
namespace
{

using Columns = std::vector<size_t>;

/// Leaves out the columns that pass the test, unless that would leave none.
void
PreferOthers(Columns& columns, const std::function<bool(size_t)>& test)
{
    if (!std::all_of(columns.begin(), columns.end(), test))
    {
        columns.erase(std::remove_if(columns.begin(), columns.end(), test), columns.end());
    }
}

/// Such as "sensor", "entity_id" or "Room name".
bool
NamesSensor(const Heading& heading)
{
    static const auto THINGS = Words(
        "sensor entity device dev node mote station stn stations room location site place tag "
        "field measurement channel topic serial mac host logger variable parameter metric "
        "series item friendly");
    std::string_view thing = heading.name;
    for (std::string_view end : {"id", "name", "number", "no", "nr", "code"})
    {
        thing.remove_suffix(EndsWith(thing, end) ? end.size() : 0);
    }
    return heading.unit.empty() && (IsOneOf(heading.name, {"id", "name"}) ||
                                    std::count(THINGS.begin(), THINGS.end(), thing) > 0);
}

/// A count of rows, or what else a logger measures.
bool
NamesOtherThanLight(const Heading& heading)
{
    static const auto STARTS = Words("temp humid batt volt pressure co2 rssi");
    const auto starts = [&](std::string_view start) { return StartsWith(heading.name, start); };
    return IsOneOf(heading.name, {"", "index", "no", "record", "row", "entryid"}) ||
           (heading.unit.empty() && std::any_of(STARTS.begin(), STARTS.end(), starts)) ||
           Contains(heading.text, "\u00b0") || Contains(heading.unit, "%");
}

/// For each column, whether some cell starts with a number.
std::vector<bool>
FindNumeric(const Table& table, Columns open)
{
    std::vector<bool> numeric(table.ColumnCount());
    table.FindRow([&](const Row& row) {
        const auto settles = [&](size_t column) {
            const std::string_view cell = row.cells[column];
            const bool isNumber = !cell.empty() && !IsLetter(cell[0]) &&
                                  ParseCellNumber(cell.substr(0, cell.find(' ')));
            numeric[column] = isNumber || (!cell.empty() && IsDigit(cell[0]) &&
                                           !HeadingOf(table, column).unit.empty());
            return bool(numeric[column]);
        };
        open.erase(std::remove_if(open.begin(), open.end(), settles), open.end());
        return open.empty();
    });
    return numeric;
}

/// The columns that may hold the readings, with the likelier kinds of column preferred.
Columns
ListReadings(const Table& table,
             Columns columns,
             const std::vector<bool>& numeric,
             const std::vector<StatedUnit>& units,
             bool allowSeveral)
{
    const auto heading = [&](size_t column) { return HeadingOf(table, column); };
    const bool headed = !table.Headings().empty();
    const auto isUnheaded = [&](size_t column) { return headed && heading(column).text.empty(); };
    columns.erase(std::remove_if(columns.begin(), columns.end(), isUnheaded), columns.end());
    Require(!columns.empty(), table.Where(0) + "the table has a time but no readings");
    PreferOthers(columns, [&](size_t column) { return !numeric[column]; });
    PreferOthers(columns,
                 [&](size_t column) { return units[column].sign == StatedUnit::Sign::NONE; });
    PreferOthers(columns, [&](size_t column) { return NamesSensor(heading(column)); });
    PreferOthers(columns, [&](size_t column) { return NamesOtherThanLight(heading(column)); });
    PreferOthers(columns, [&](size_t column) {
        const auto& unit = units[column].unit;
        return allowSeveral ? unit && unit->dimension == Dimension::IRRADIATION
                            : units[column].sign != StatedUnit::Sign::STRONG;
    });
    return columns;
}

/// Whether the rows that have the same cell in one column are the readings of one sensor.
class Grouping
{
  public:
    void Add(std::string_view cell, double reading, bool timeRepeats)
    {
        if (IsRuledOut() || cell.empty())
        {
            return;
        }
        const auto [group, isNew] = m_last.emplace(cell, reading);
        const bool changes = m_rows++ > 0 && cell != m_cell;
        m_changes += changes ? 1 : 0;
        m_partsRepeats = m_partsRepeats || (changes && timeRepeats);
        m_isMeasured =
            m_isMeasured ||
            (isNew && cell.find_first_of(".,") != std::string_view::npos && ParseCellNumber(cell));
        if (!isNew && !std::isnan(reading + group->second + m_reading))
        {
            m_jumpsWithin += std::abs(reading - group->second);
            m_jumps += std::abs(reading - m_reading);
        }
        group->second = m_reading = reading;
        m_cell = cell;
    }

    bool IsRuledOut() const
    {
        return m_isMeasured || m_last.size() > MAX_SENSORS;
    }

    /// Under a heading such as "sensor", it is enough that several names recur. Under any other,
    /// the names must part rows of one time, or take turns and account for the jumps in the light.
    /// Numbers may be anything, so they must be few and do so beyond doubt.
    bool NamesSensors(bool byHeading, bool areNumbers) const
    {
        const bool recur = m_last.size() > 1 && m_last.size() < m_rows && !IsRuledOut();
        const bool evident =
            areNumbers ? m_last.size() < 20 && m_rows >= 3 * m_last.size() &&
                             10 * m_changes > 8 * m_rows && 5 * m_jumpsWithin < m_jumps
                       : m_partsRepeats || (2 * m_changes > m_rows && 2 * m_jumpsWithin < m_jumps);
        return recur && (byHeading || evident);
    }

    size_t Size() const
    {
        return m_last.size();
    }

  private:
    std::map<std::string, double, std::less<>> m_last; ///< Each group's last reading.
    std::string m_cell;
    double m_reading = 0;
    size_t m_rows = 0;
    size_t m_changes = 0;
    double m_jumps = 0;       ///< From each row to the next.
    double m_jumpsWithin = 0; ///< From each row to the next of its group.
    bool m_partsRepeats = false;
    bool m_isMeasured = false;
};

size_t
CountDistinct(const Table& table, const Columns& columns)
{
    std::set<std::string> seen;
    table.FindRow([&](const Row& row) {
        seen.insert(JoinCells(row, columns));
        return seen.size() > MAX_SENSORS;
    });
    return seen.size();
}

/// The column that parts the rows into the most sensors, and any under a heading such as "field"
/// that parts them further.
Columns
FindSensorColumns(const Table& table,
                  const TraceColumns& known,
                  Columns candidates,
                  const std::vector<bool>& numeric)
{
    constexpr size_t MOST_CANDIDATES = 32;
    std::stable_partition(candidates.begin(), candidates.end(), [&](size_t column) {
        return !numeric[column] || NamesSensor(HeadingOf(table, column));
    });
    candidates.resize(std::min(candidates.size(), MOST_CANDIDATES));
    std::vector<Grouping> groupings(candidates.size());
    const Columns time = known.time.All();
    std::string firstTime;
    std::string lastTime;
    table.FindRow([&](const Row& row) {
        const std::string now = JoinCells(row, time);
        const auto reading = ParseCellNumber(row.cells[known.readings[0]]);
        // A time of day alone comes round again.
        const bool isAgain = now == firstTime && (known.time.date || known.time.number);
        for (size_t i = 0; i < candidates.size(); ++i)
        {
            groupings[i].Add(row.cells[candidates[i]],
                             reading ? reading->value : NAN,
                             !now.empty() && (now == lastTime || isAgain));
        }
        firstTime = firstTime.empty() ? now : firstTime;
        lastTime = now;
        return std::all_of(groupings.begin(), groupings.end(), std::mem_fn(&Grouping::IsRuledOut));
    });
    std::multimap<std::pair<bool, size_t>, size_t, std::greater<>> ranked;
    for (size_t i = 0; i < candidates.size(); ++i)
    {
        if (const bool named = NamesSensor(HeadingOf(table, candidates[i]));
            groupings[i].NamesSensors(named, numeric[candidates[i]]))
        {
            ranked.insert({{named, groupings[i].Size()}, candidates[i]});
        }
    }
    Columns chosen;
    for (const auto& [rank, column] : ranked)
    {
        Columns more = chosen;
        more.push_back(column);
        if (chosen.empty() ||
            (rank.first && CountDistinct(table, more) > CountDistinct(table, chosen)))
        {
            chosen = more;
        }
    }
    std::sort(chosen.begin(), chosen.end());
    return chosen;
}

void
CheckTimeSource(const Table& table,
                const TimeColumns& time,
                const TraceOptions& options,
                std::vector<std::string>& warnings)
{
    const std::string& prefix = options.text.optionPrefix;
    Require(options.stepS.value_or(1) > 0, table.Where(0) + prefix + "step must be above 0");
    Require(options.stepS || !time.All().empty(),
            table.Where(0) + "no column is known to hold the time; name it with " + prefix +
                "time, or give the time between rows with " + prefix + "step");
    if (options.stepS && !time.All().empty())
    {
        warnings.push_back(table.Where(0) + "the time in " + DescribeColumns(table, time.All()) +
                           " is ignored, as " + prefix + "step is set");
    }
}

} // namespace

TraceColumns
FindTraceColumns(const Table& table,
                 const TraceOptions& options,
                 bool allowSeveral,
                 std::vector<std::string>& warnings)
{
    const std::string& prefix = options.text.optionPrefix;
    std::optional<size_t> named;
    if (!options.column.empty())
    {
        named = FindNamedColumn(table, options.column, prefix + "column");
    }
    TraceColumns columns{FindTimeColumns(table, options, named, warnings)};
    CheckTimeSource(table, columns.time, options, warnings);
    columns.units = FindStatedUnits(table);
    if (!IsOneOf(options.sensorColumn, {"", "none"}))
    {
        columns.sensor = {FindNamedColumn(table, options.sensorColumn, prefix + "sensor_column")};
    }
    Columns taken = columns.time.All();
    Append(taken, columns.sensor);
    Columns others = ListColumns(table);
    const auto removeFromOthers = [&](const std::function<bool(size_t)>& test) {
        others.erase(std::remove_if(others.begin(), others.end(), test), others.end());
    };
    removeFromOthers([&](size_t c) { return std::count(taken.begin(), taken.end(), c) > 0; });
    const std::vector<bool> numeric = FindNumeric(table, others);
    columns.readings =
        named ? Columns{*named} : ListReadings(table, others, numeric, columns.units, allowSeveral);
    for (size_t column : others)
    {
        const bool isUnit =
            IsOneOf(HeadingOf(table, column).name, {"unit", "units", "unitofmeasurement", "uom"});
        columns.unit = isUnit && !numeric[column] ? column : columns.unit;
    }
    removeFromOthers([&](size_t column) {
        const Heading heading = HeadingOf(table, column);
        return std::binary_search(columns.readings.begin(), columns.readings.end(), column) ||
               column == columns.unit ||
               (numeric[column] &&
                (!heading.unit.empty() || columns.units[column].sign != StatedUnit::Sign::NONE)) ||
               MayHeadTime(heading);
    });
    if (options.sensorColumn.empty())
    {
        columns.sensor = FindSensorColumns(table, columns, others, numeric);
    }
    if (columns.readings.size() > 1 && (!allowSeveral || !columns.sensor.empty()))
    {
        throw InputError(
            table.Where(0) + "the readings may be in " + DescribeColumns(table, columns.readings) +
            "; choose with " + prefix + "column" +
            (columns.sensor.empty()
                 ? ", or if each is a sensor, give them to the relays with " + prefix + "assign"
                 : ""));
    }
    return columns;
}

} // namespace ns3::hdr::io
