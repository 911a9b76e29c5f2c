// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-trace-reader.h"

#include "../../base/text-file.h"
#include "../../base/text.h"
#include "../../base/units.h"
#include "../tables/records.h"
#include "row-clock.h"
#include "trace-gaps.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <set>
#include <utility>

namespace ns3::hdr
{

using namespace io;

namespace
{

constexpr size_t MAX_READINGS = 32'000'000;
/// Sunlight peaks near 1,400 W/m², and near 2,000 W/m² for moments at the edge of a cloud.
constexpr double BRIGHTEST_W_M2 = 2500;

std::optional<Unit>
AsReadingUnit(std::optional<Unit> unit)
{
    const bool fits =
        unit && (unit->dimension == Dimension::POWER || unit->dimension == Dimension::IRRADIANCE ||
                 unit->dimension == Dimension::ILLUMINANCE);
    return fits ? unit : std::nullopt;
}

/// The unit that a heading states, or that its name implies by the custom of the field.
std::optional<Unit>
UnitOfHeading(const Heading& heading)
{
    if (IsOneOf(Lower(heading.text), {"g(h)", "g(i)", "gb(n)", "gd(h)", "ghi", "dni", "dhi"}) &&
        IsOneOf(Lower(heading.unit), {"", "h", "i", "n"}))
    {
        return Unit{Dimension::IRRADIANCE, 1};
    }
    const bool isUnit = heading.unit.empty() && heading.text.size() > 1;
    return AsReadingUnit(FindUnitInAnyCase(isUnit ? heading.text : heading.unit));
}

size_t
ChooseReadings(const Table& table, const TimeColumns& time, const std::string& option)
{
    const std::vector<size_t> taken = time.All();
    std::vector<size_t> others;
    std::vector<size_t> withUnit;
    for (size_t column = 0; column < table.ColumnCount(); ++column)
    {
        const Heading* heading = table.Headings().empty() ? nullptr : &table.Headings()[column];
        if (std::count(taken.begin(), taken.end(), column) == 0 &&
            (heading == nullptr || !heading->text.empty()))
        {
            others.push_back(column);
            withUnit.insert(withUnit.end(), heading && UnitOfHeading(*heading) ? 1 : 0, column);
        }
    }
    const std::vector<size_t>& candidates = withUnit.empty() ? others : withUnit;
    if (candidates.empty())
    {
        throw InputError(table.Where(0) + "the table has a time but no readings");
    }
    if (candidates.size() > 1)
    {
        throw InputError(table.Where(0) + "the readings may be in " +
                         DescribeColumns(table, candidates) + "; choose with " + option);
    }
    return candidates[0];
}

/// The unit of the readings, with lux turned into W/m². Nothing if no unit is given anywhere.
std::optional<Unit>
FindReadingUnit(const Table& table,
                size_t column,
                const TraceOptions& options,
                std::vector<std::string>& warnings)
{
    const std::string& prefix = options.text.optionPrefix;
    const std::string choices = "a unit of light or power, such as W/m2, uW/cm2, lux or mW";
    const Heading heading = table.Headings().empty() ? Heading{} : table.Headings()[column];
    auto unit = UnitOfHeading(heading);
    if (!options.unit.empty())
    {
        const auto stated = AsReadingUnit(FindUnit(options.unit));
        if (!stated)
        {
            throw InputError(table.Where(0) + prefix + "unit " + Quote(options.unit) + " is not " +
                             choices);
        }
        if (unit && (unit->dimension != stated->dimension ||
                     RoundDecimal(unit->factor) != RoundDecimal(stated->factor)))
        {
            warnings.push_back(table.Where(0) + "the column " + Quote(heading.text) +
                               " is read in " + Quote(options.unit) + ", as " + prefix +
                               "unit says");
        }
        unit = stated;
    }
    if (!unit && !heading.unit.empty())
    {
        throw InputError(table.Where(0) + "the column " + Quote(heading.text) + " is in " +
                         Quote(heading.unit) + ", which is not " + choices + "; choose another " +
                         prefix + "column, or set " + prefix + "unit");
    }
    if (unit && unit->dimension == Dimension::ILLUMINANCE)
    {
        if (!(options.luxPerWm2.value_or(0) > 0))
        {
            throw InputError(table.Where(0) + "the power in a lux depends on the lamp; set " +
                             prefix +
                             "lux_per_w_m2 (about 120 for daylight, and 300 for white LEDs)");
        }
        unit = Unit{Dimension::IRRADIANCE, unit->factor / *options.luxPerWm2};
    }
    return unit;
}

/// The numbers that loggers and weather services write for a missing reading.
bool
IsMissingNumber(double value, const Unit& unit)
{
    static const std::set<double> MARKS = {99,
                                           99.9,
                                           99.99,
                                           999,
                                           999.9,
                                           999.99,
                                           6999,
                                           7999,
                                           9900,
                                           9999,
                                           9999.9,
                                           9999.99,
                                           99999,
                                           999999};
    // A positive one counts only where it cannot be light.
    const bool tooBright =
        unit.dimension == Dimension::IRRADIANCE && value * unit.factor > BRIGHTEST_W_M2;
    return (value < 0 || tooBright) && MARKS.count(std::abs(value)) > 0;
}

/// Turns the cells of one column into W/m² or W: NaN if missing, and 0 if negative.
class ValueReader
{
  public:
    ValueReader(const Table& table, size_t column, const Unit& unit, const TraceOptions& options)
        : m_table(table),
          m_column(column),
          m_unit{unit.dimension, RoundDecimal(unit.factor)},
          m_marks(options.missing),
          m_number(table.Numbers({column}))
    {
    }

    double Read(const Row& row) const
    {
        const std::string_view cell = row.cells[m_column];
        if (IsMissingMark(cell) || std::count(m_marks.begin(), m_marks.end(), cell) > 0)
        {
            return NAN;
        }
        const double value = m_number(row, m_column);
        const auto isMark = [&](const std::string& mark) { return ParseNumber(mark) == value; };
        if (IsMissingNumber(value, m_unit) || std::any_of(m_marks.begin(), m_marks.end(), isMark))
        {
            return NAN;
        }
        const double scaled = m_unit.factor == 1 ? value : RoundDecimal(value * m_unit.factor);
        if (!(scaled < 1e15))
        {
            throw InputError(m_table.Where(row.line) + "the reading " + Quote(cell) +
                             " is too large");
        }
        return std::max(scaled, 0.0);
    }

  private:
    const Table& m_table;
    size_t m_column;
    Unit m_unit;
    std::vector<std::string> m_marks;
    Table::NumberReader m_number;
};

TableShape
ShapeOfTrace(const TraceOptions& options)
{
    TableShape shape;
    if (!options.column.empty() && !ParseNumber(options.column))
    {
        shape.isHeader = [&](const Cells& cells) {
            return std::any_of(cells.begin(), cells.end(), [&](std::string_view cell) {
                return !cell.empty() && (cell == options.column || !IsDigit(cell[0])) &&
                       MatchesHeading(ParseHeading(cell), options.column);
            });
        };
    }
    return shape;
}

void
CheckTimeSource(const Table& table,
                const TimeColumns& time,
                const TraceOptions& options,
                std::vector<std::string>& warnings)
{
    const std::string& prefix = options.text.optionPrefix;
    if (options.stepS && !(*options.stepS > 0))
    {
        throw InputError(table.Where(0) + prefix + "step must be above 0");
    }
    if (!options.stepS && time.All().empty())
    {
        throw InputError(table.Where(0) + "no column is known to hold the time; name it with " +
                         prefix + "time, or give the time between rows with " + prefix + "step");
    }
    if (options.stepS && !time.All().empty())
    {
        warnings.push_back(table.Where(0) + "the time in " + DescribeColumns(table, time.All()) +
                           " is ignored, as " + prefix + "step is set");
    }
}

Readings
ReadRows(const Table& table,
         const TraceOptions& options,
         TraceFile& file,
         std::vector<std::string>& warnings)
{
    const std::string& prefix = options.text.optionPrefix;
    std::optional<size_t> named;
    if (!options.column.empty())
    {
        named = FindNamedColumn(table, options.column, prefix + "column");
    }
    const TimeColumns time = FindTimeColumns(table, options, named);
    CheckTimeSource(table, time, options, warnings);
    const size_t column = named ? *named : ChooseReadings(table, time, prefix + "column");
    const auto unit = FindReadingUnit(table, column, options, warnings);
    file.unitAssumed = !unit;
    file.isPower = unit && unit->dimension == Dimension::POWER;
    if (!unit)
    {
        warnings.push_back(table.Where(0) + DescribeColumns(table, {column}) +
                           " has no unit, and was read as W/m2; set " + prefix + "unit");
    }
    const ValueReader values(table, column, unit.value_or(Unit{Dimension::IRRADIANCE, 1}), options);
    RowClock clock(table, options.stepS ? TimeColumns{} : time, options, warnings);
    Readings readings;
    bool warnedOfEmptyRow = false;
    bool warnedOfGlare = false;
    table.ForEachRow([&](const Row& row) {
        if (row.mayBeShifted || readings.timesS.size() == MAX_READINGS)
        {
            throw InputError(table.Where(row.line) +
                             (row.mayBeShifted
                                  ? "the row lacks a cell; write NaN for a missing reading"
                                  : "the trace has more than the limit of 32,000,000 readings"));
        }
        const auto index = static_cast<double>(readings.timesS.size());
        readings.timesS.push_back(options.stepS ? index * *options.stepS : clock.Read(row));
        readings.values.push_back(values.Read(row));
        readings.lines.push_back(static_cast<uint32_t>(row.line));
        if (options.stepS && row.afterEmptyRow && !std::exchange(warnedOfEmptyRow, true))
        {
            warnings.push_back(table.Where(row.line) + "an empty row above takes no time; write "
                                                       "NaN there if a reading is missing");
        }
        if (!file.isPower && readings.values.back() > BRIGHTEST_W_M2 &&
            !std::exchange(warnedOfGlare, true))
        {
            warnings.push_back(table.Where(row.line) + FormatNumber(readings.values.back()) +
                               " W/m2 is brighter than the sun; check " + prefix +
                               "unit, or list it in " + prefix + "missing");
        }
    });
    Append(warnings, table.Warnings());
    return readings;
}

} // namespace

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
    TraceFile file;
    // The table is a temporary, so that its text is freed before the trace is built.
    Readings readings = ReadRows(Table(std::move(bytes), name, options.text, ShapeOfTrace(options)),
                                 options,
                                 file,
                                 warnings);
    file.trace = std::make_shared<Trace>(MakeTrace(std::move(readings), name, options, warnings));
    return file;
}

} // namespace ns3::hdr
