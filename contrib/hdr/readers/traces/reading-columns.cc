// SPDX-License-Identifier: GPL-2.0-only
#include "reading-columns.h"

#include <cmath>
#include <map>
#include <set>
#include <utility>

namespace ns3::hdr::io
{
namespace
{

using Sign = StatedUnit::Sign;

// Words of headings, for HasWord.
constexpr std::string_view LIGHT =
    "light* daylight lux* lx illum* lumin* bright* irr* rad* srad sol* insol* sun sunlight glob* "
    "ghi poa sw* shortwave pyr* pv power";
constexpr std::string_view PANEL = "panel* pv ppv solar harvest*";
constexpr std::string_view DIRECT = "direct direkt* beam dni bni bhi dirhi swdir* gb";
constexpr std::string_view NOT_DIRECT = "diffus* dif diff difhi swdif* dhi gd reflect* gr longwave "
                                        "lw net uv uva uvb extraterr* etr toa";

/// Leaves out the columns that pass the test, unless that would leave none.
void
PreferOthers(Columns& columns, const std::function<bool(size_t)>& test)
{
    if (!std::all_of(columns.begin(), columns.end(), test))
    {
        RemoveIf(columns, test);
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
    return heading.unit.empty() && (IsOneOf(heading.name, {"id", "name"}) || Has(THINGS, thing));
}

/// A count of rows, or what else a logger of light measures.
bool
NamesSideline(const Heading& heading)
{
    static const auto STARTS = Words("temp humid batt volt pressure co2 rssi");
    const auto starts = [&](std::string_view start) { return StartsWith(heading.name, start); };
    return IsOneOf(heading.name, {"", "index", "no", "record", "row", "entryid"}) ||
           (heading.unit.empty() && std::any_of(STARTS.begin(), STARTS.end(), starts)) ||
           Contains(heading.text, "\u00b0") || Contains(heading.unit, "%");
}

/// Why a column is not the harvest although its unit may fit, or "". `hasPanel` says that another
/// holds a solar cell's current or the like.
std::string
FindMisfit(const Heading& heading, const StatedUnit& stated, bool hasPanel)
{
    const auto has = [&](std::string_view words) { return HasWord(heading.text, words); };
    const std::string& name = heading.name;
    const size_t min = name.rfind("min"); // After a number, it is a minute.
    const bool isMin = min != std::string::npos && (min == 0 || !IsDigit(name[min - 1]));
    if (has("minimum highest lowest std stdev stddev sd noon") || (isMin && has("min")) ||
        (has("hi high lo low") && has("sol* rad*")) || (has("peak*") && !has("hours")) ||
        (Contains(Lower(heading.text), "max") && !Contains(name, "max44"))) // MAX44009: a sensor.
    {
        return " is a peak or a spread, and not the light of the whole step";
    }
    if (has("cumul* accum* today"))
    {
        return " is a running total, and not the light of one step";
    }
    if (has("clearsky reflected"))
    {
        return " is not the light that fell on the place";
    }
    const bool isUsed = has("load* pload consum* used usage demand* draw* drain* batt* bat pbat* "
                            "mcu cpu radio tx") ||
                        (hasPanel && has("node mote sys* device board sleep idle lamp led grid"));
    const bool isLight = IsLight(stated.unit) || has(PANEL) || has("light irr*");
    return isUsed && !isLight ? " is power that is used, and not harvested" : "";
}

/// For each column, the first cell that starts with a number, if there is one.
std::vector<std::string>
FindNumbers(const Table& table, Columns open)
{
    std::vector<std::string> numbers(table.ColumnCount());
    table.FindRow([&](const Row& row) {
        RemoveIf(open, [&](size_t column) {
            const std::string_view cell = row.cells[column];
            const bool hasUnit = !cell.empty() && IsDigit(cell[0]) &&
                                 (!HeadingOf(table, column).unit.empty() ||
                                  IsLightOrPower(FindUnitInAnyCase(SplitUnit(cell).second)));
            numbers[column] =
                hasUnit || ParseCellNumber(cell.substr(0, cell.find(' '))) ? cell : "";
            return !numbers[column].empty();
        });
        return open.empty();
    });
    return numbers;
}

/// The columns that may hold the readings, with the likelier kinds of column preferred. One that
/// shows no sign of light is taken only if the user gave the unit, or nothing else is measured.
Columns
ListReadings(const Table& table,
             Columns columns,
             const TraceColumns& known,
             const std::vector<std::string>& numbers,
             const TraceSource& source,
             bool allowSeveral)
{
    const auto heading = [&](size_t column) { return HeadingOf(table, column); };
    const auto sign = [&](size_t column) { return known.units[column].sign; };
    RemoveIf(columns,
             [&](size_t c) { return !table.Headings().empty() && heading(c).text.empty(); });
    Require(!columns.empty(), table.Where(0) + "the table has a time but no readings");
    PreferOthers(columns, [&](size_t column) { return numbers[column].empty(); });
    const Columns measured = columns;
    const auto isOther = [&](size_t column) {
        const auto unit = FindUnitInAnyCase(known.units[column].unit ? "" : heading(column).unit);
        return NamesOtherThanLight(heading(column).text) ||
               (unit && unit->dimension != Dimension::ENERGY);
    };
    const bool takesAny = !source.options.unit.empty() || known.unit ||
                          std::none_of(columns.begin(), columns.end(), isOther);
    const auto isNoLight = [&](size_t column) {
        const std::string name = heading(column).text;
        const bool isDoubtful =
            !takesAny || isOther(column) || (!name.empty() && NamesSideline(heading(column)));
        return sign(column) == Sign::NONE &&
               (HasWord(name, LIGHT) ? NamesOtherThanLight(name) : isDoubtful);
    };
    PreferOthers(columns, [&](size_t column) { return sign(column) == Sign::NONE; });
    const bool hasPanel = std::any_of(measured.begin(), measured.end(), [&](size_t column) {
        return HasWord(heading(column).text, PANEL) && sign(column) == Sign::NONE;
    });
    const auto misfit = [&](size_t c) { return FindMisfit(heading(c), known.units[c], hasPanel); };
    const size_t withMisfits = columns.size();
    PreferOthers(columns, [&](size_t column) { return !misfit(column).empty(); });
    const bool hadMisfits = columns.size() < withMisfits; // Others may be so too, in other words.
    PreferOthers(columns, [&](size_t column) { return NamesSensor(heading(column)); });
    PreferOthers(columns, [&](size_t column) { return NamesSideline(heading(column)); });
    PreferOthers(columns, [&](size_t column) {
        const auto& unit = known.units[column].unit;
        const bool isSure = !hadMisfits || HasWord(heading(column).text, "avg ave* mean");
        return allowSeveral ? unit && unit->dimension == Dimension::IRRADIATION
                            : sign(column) != Sign::STRONG || !isSure;
    });
    const std::string option = source.Option("column");
    Require(!std::all_of(columns.begin(), columns.end(), isNoLight),
            table.Where(0) + "nothing shows light in " + DescribeColumns(table, measured) +
                "; if one of them holds it, name it with " + option);
    RemoveIf(columns, [&](size_t column) { return allowSeveral && isNoLight(column); });
    const std::string name = heading(columns[0]).text;
    const bool isPart = HasWord(name, NOT_DIRECT) || (HasWord(name, DIRECT) && measured.size() > 1);
    const bool isWhole = columns.size() > 1 || !isPart || HasWord(name, "global total ghi");
    const std::string fault = isWhole ? misfit(columns[0]) : " is not all of the light";
    Require(fault.empty(),
            table.Where(0) + Quote(name) + fault + "; name the light with " + option +
                ", which also takes a list of columns to add");
    return columns;
}

/// Daymet's srad is the mean over the hours of daylight, which it gives as dayl.
std::optional<size_t>
FindDayLength(const Table& table, const TraceColumns& known)
{
    Columns levels = known.readings; // Those that are in W/m², or have no unit.
    RemoveIf(levels, [&](size_t column) {
        const Unit wm2{Dimension::IRRADIANCE, 1};
        return !AreSame(known.units[column].unit.value_or(wm2), wm2);
    });
    const bool isSrad = HasWord(DescribeColumns(table, levels), "srad daylight daytime");
    for (size_t column = 0; column < table.Headings().size() && !levels.empty(); ++column)
    {
        const Heading& heading = table.Headings()[column];
        const bool mayBe = StartsWith(heading.name, "dayl") && Lower(heading.text) != "daylight";
        if (!Has(known.readings, column) &&
            (isSrad ? mayBe : IsOneOf(heading.name, {"dayl", "daylen"})))
        {
            return column;
        }
    }
    for (const TableNote& note : isSrad ? table.Notes() : std::vector<TableNote>())
    {
        Require(!HasWord(note.text, "daymet"),
                table.Where(note.line) +
                    "Daymet's srad is a mean over the daylight; get its column dayl too");
    }
    return std::nullopt;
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
        m_parted += changes && timeRepeats ? 1 : 0;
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
                       : m_parted > 0 || (2 * m_changes > m_rows && 2 * m_jumpsWithin < m_jumps);
        const bool shareTimes =
            3 * m_parted >= m_rows && m_last.size() * (m_rows - m_parted) <= 2 * m_rows;
        return recur && (byHeading || evident || shareTimes);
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
    size_t m_parted = 0;      ///< Rows that it tells from another of the same time.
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
                  const std::vector<std::string>& numbers)
{
    constexpr size_t MOST_CANDIDATES = 32;
    std::stable_partition(candidates.begin(), candidates.end(), [&](size_t column) {
        return numbers[column].empty() || NamesSensor(HeadingOf(table, column));
    });
    candidates.resize(std::min(candidates.size(), MOST_CANDIDATES));
    std::vector<Grouping> groupings(candidates.size());
    const Columns time = known.time.All();
    std::string firstTime;
    std::string lastTime;
    std::string lastRow;
    table.FindRow([&](const Row& row) {
        const std::string now = JoinCells(row, time);
        const std::string whole = now + " " + JoinCells(row, candidates);
        const bool isCopy = std::exchange(lastRow, whole) == whole && !now.empty();
        const auto reading = ParseCellNumber(row.cells[known.readings[0]]);
        // A time of day alone comes round again.
        const bool isAgain = now == firstTime && (known.time.date || known.time.number);
        for (size_t i = 0; i < candidates.size() && !isCopy; ++i)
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
        const bool named = NamesSensor(HeadingOf(table, candidates[i]));
        if (groupings[i].NamesSensors(named, !numbers[candidates[i]].empty()))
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

} // namespace

bool
NamesOtherThanLight(const std::string& name)
{
    return Contains(name, "\u00b0") || Contains(name, "%") || Contains(Lower(name), "t2m") ||
           HasWord(name,
                   "temp tempe* airtemp tair tmax tmin tavg tmean maxt mint humid* hum rh rhum "
                   "dew* rain* precip* prcp snow* "
                   "evap* wind windsp* winddir* wspd wdir gust* pres press* vp cloud* sunshine "
                   "dayl daylen* "
                   "batt* volt* co rssi");
}

TraceColumns
FindTraceColumns(const Table& table, const TraceSource& source, bool allowSeveral)
{
    Columns named;
    for (const std::string& name : source.options.columns)
    {
        const size_t column = FindNamedColumn(table, name, source.Option("column"));
        Require(!Has(named, column),
                table.Where(0) + source.Option("column") + " lists " + Quote(name) + " twice");
        named.push_back(column);
    }
    TraceColumns columns{FindTimeColumns(table, source, named)};
    const Columns time = columns.time.All();
    const std::optional<double>& stepS = source.options.stepS;
    const std::string step = source.Option("step");
    Require(stepS.value_or(1) > 0, table.Where(0) + step + " must be above 0");
    Require(stepS || !time.empty(),
            table.Where(0) + "no column is known to hold the time; name it with " +
                source.Option("time") + ", or give the time between rows with " + step);
    if (stepS && !time.empty())
    {
        source.warnings.push_back(table.Where(0) + "the time in " + DescribeColumns(table, time) +
                                  " is ignored, as " + step + " is set");
    }
    if (!IsOneOf(source.options.sensorColumn, {"", "none"}))
    {
        columns.sensor = {
            FindNamedColumn(table, source.options.sensorColumn, source.Option("sensor_column"))};
    }
    Columns others = ListColumns(table);
    RemoveIf(others, [&](size_t c) { return Has(time, c) || Has(columns.sensor, c); });
    const std::vector<std::string> numbers = FindNumbers(table, others);
    columns.units = FindStatedUnits(table, numbers);
    for (size_t column : others)
    {
        const bool isUnit =
            IsOneOf(HeadingOf(table, column).name, {"unit", "units", "unitofmeasurement", "uom"});
        columns.unit = isUnit && numbers[column].empty() ? column : columns.unit;
    }
    columns.readings =
        named.empty() ? ListReadings(table, others, columns, numbers, source, allowSeveral) : named;
    columns.dayLength = FindDayLength(table, columns);
    for (size_t column : columns.readings)
    {
        const Heading heading = HeadingOf(table, column);
        if ((named.size() > 1 || (named.empty() && columns.readings.size() == 1)) &&
            (HasWord(heading.text, "dni bni normal") || heading.unit == "n"))
        {
            source.warnings.push_back(
                table.Where(0) + Quote(heading.text) +
                " is the direct light on a cell that follows the sun, and not on a level one");
        }
    }
    RemoveIf(others, [&](size_t column) {
        const Heading heading = HeadingOf(table, column);
        return Has(columns.readings, column) || column == columns.unit ||
               (!numbers[column].empty() &&
                (!heading.unit.empty() || NamesOtherThanLight(heading.text) ||
                 columns.units[column].sign != Sign::NONE)) ||
               MayHeadTime(heading);
    });
    if (source.options.sensorColumn.empty())
    {
        columns.sensor = FindSensorColumns(table, columns, others, numbers);
    }
    const std::string assign =
        ", or if each is a sensor, give them to the relays with " + source.Option("assign");
    Require(
        !named.empty() || columns.readings.size() == 1 || (allowSeveral && columns.sensor.empty()),
        table.Where(0) + "the readings may be in " + DescribeColumns(table, columns.readings) +
            "; choose with " + source.Option("column") +
            ", which also takes a list of columns to add" + (columns.sensor.empty() ? assign : ""));
    return columns;
}

} // namespace ns3::hdr::io
