// SPDX-License-Identifier: GPL-2.0-only
#include "time-columns.h"

#include "../../base/text.h"
#include "../../base/units.h"
#include "stamp.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <numeric>

namespace ns3::hdr::io
{
namespace
{

std::optional<size_t>
FindPart(const Heading& heading)
{
    const std::array<std::vector<std::string_view>, TimeColumns::PART_COUNT> names = {{
        {"year", "yr", "yyyy"},
        {"month", "mo", "mon"},
        {"day", "dy", "dd", "days"},
        {"doy", "dayofyear", "jday"},
        {"hour", "hr", "hh", "hours"},
        {"minute", "min", "minutes"},
        {"second", "sec", "seconds"},
    }};
    for (size_t part = 0; part < names.size(); ++part)
    {
        if (std::count(names[part].begin(), names[part].end(), heading.name) > 0)
        {
            return part;
        }
    }
    return std::nullopt;
}

bool
NamesTime(const Heading& heading)
{
    const auto unit = FindUnitInAnyCase(heading.unit);
    // "T" is often a temperature, and the h of "G(h)" stands for horizontal.
    return Contains(heading.name, "time") || Contains(heading.name, "date") ||
           (heading.name == "t" && heading.unit.empty()) ||
           IsOneOf(heading.name, {"ts", "s", "ms", "secs", "epoch", "elapsed", "unix", "millis"}) ||
           (unit && unit->dimension == Dimension::TIME && !StartsWith(heading.name, "g") &&
            heading.name != "ir");
}

std::vector<size_t>
ListColumns(const Table& table)
{
    std::vector<size_t> columns(table.ColumnCount());
    std::iota(columns.begin(), columns.end(), 0);
    return columns;
}

void
KeepFirst(std::optional<size_t>& slot, size_t column)
{
    slot = slot.value_or(column);
}

/// Dates and clocks show in the first row, and the parts of a date in the header.
TimeColumns
Recognise(const Table& table, const std::vector<size_t>& candidates)
{
    const std::vector<std::string> cells = table.FirstRow();
    TimeColumns time;
    bool dateHasClock = false;
    for (size_t column : candidates)
    {
        const auto stamp = ParseStamp(cells.empty() ? "" : cells[column]);
        const auto part =
            table.Headings().empty() ? std::nullopt : FindPart(table.Headings()[column]);
        if (stamp && stamp->hasDate && (!time.date || (stamp->clockS && !dateHasClock)))
        {
            time.date = column;
            dateHasClock = stamp->clockS.has_value();
        }
        else if (stamp && !stamp->hasDate)
        {
            KeepFirst(time.clock, column);
        }
        else if (!stamp && part)
        {
            KeepFirst(time.parts[*part], column);
        }
    }
    const auto dayParts = time.parts.begin() + TimeColumns::HOUR;
    if (time.date)
    {
        std::fill(time.parts.begin(), dayParts, std::nullopt);
    }
    if (dateHasClock)
    {
        time.clock.reset();
    }
    if (dateHasClock || time.clock || (time.date && !*dayParts))
    {
        std::fill(dayParts, time.parts.end(), std::nullopt);
    }
    return time;
}

TimeColumns
FindStatedColumns(const Table& table, const TraceOptions& options)
{
    const std::string option = options.text.optionPrefix + "time";
    std::vector<size_t> columns;
    for (const std::string& name : options.time)
    {
        columns.push_back(FindNamedColumn(table, name, option));
    }
    TimeColumns time = Recognise(table, columns);
    if (columns.size() == 1 && (!options.timeUnit.empty() || (!time.date && !time.clock)))
    {
        return {{}, {}, columns[0], {}};
    }
    if (time.All().size() == columns.size())
    {
        return time;
    }
    if (time.date || time.clock || columns.size() < 3 || columns.size() > 6)
    {
        throw InputError(table.Where(0) + option + " must name a date and a time of day, or " +
                         "year, month, day and perhaps hour, minute and second, in that order");
    }
    time = {};
    for (size_t i = 0; i < columns.size(); ++i)
    {
        time.parts[i < TimeColumns::DAY_OF_YEAR ? i : i + 1] = columns[i];
    }
    return time;
}

} // namespace

std::vector<size_t>
TimeColumns::All() const
{
    std::vector<size_t> columns;
    const auto add = [&](const std::optional<size_t>& column) {
        columns.insert(columns.end(), column ? 1 : 0, column.value_or(0));
    };
    add(date);
    add(clock);
    add(number);
    std::for_each(parts.begin(), parts.end(), add);
    return columns;
}

TimeColumns
FindTimeColumns(const Table& table, const TraceOptions& options, std::optional<size_t> readings)
{
    if (!options.time.empty())
    {
        return FindStatedColumns(table, options);
    }
    std::vector<size_t> candidates = ListColumns(table);
    candidates.erase(std::remove(candidates.begin(), candidates.end(), readings), candidates.end());
    const TimeColumns time = Recognise(table, candidates);
    const std::vector<size_t> found = time.All();
    const auto isDigits = [&](size_t column) {
        return ParseNumber(table.FirstRow().at(column)).has_value();
    };
    if (found.size() == 1 && !options.timeUnit.empty() && time.date && isDigits(*time.date))
    {
        return {{}, {}, time.date, {}};
    }
    if (time.date || time.clock || found.size() > 1)
    {
        return time;
    }
    if (table.Headings().empty())
    {
        const bool pair = table.ColumnCount() == 2 && !options.stepS;
        return {{}, {}, pair ? std::optional(candidates[0]) : std::nullopt, {}};
    }
    std::vector<size_t> named;
    std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(named), [&](size_t c) {
        return NamesTime(table.Headings()[c]) || (!found.empty() && found[0] == c);
    });
    if (named.size() > 1 && !options.stepS)
    {
        throw InputError(table.Where(0) + "the time may be in " + DescribeColumns(table, named) +
                         "; choose with " + options.text.optionPrefix + "time");
    }
    return {{}, {}, named.empty() ? std::nullopt : std::optional(named[0]), {}};
}

bool
MatchesHeading(const Heading& heading, const std::string& wanted)
{
    const Heading other = ParseHeading(wanted);
    const auto a = FindUnitInAnyCase(heading.unit);
    const auto b = FindUnitInAnyCase(other.unit);
    const bool sameUnit = a && b ? a->dimension == b->dimension && a->factor == b->factor
                                 : Lower(heading.unit) == Lower(other.unit);
    return heading.text == other.text || (!other.name.empty() && heading.name == other.name &&
                                          (sameUnit || other.unit.empty() || heading.unit.empty()));
}

size_t
FindNamedColumn(const Table& table, const std::string& wanted, const std::string& option)
{
    std::vector<size_t> exact;
    std::vector<size_t> loose;
    for (size_t column = 0; column < table.Headings().size(); ++column)
    {
        const Heading& heading = table.Headings()[column];
        if (MatchesHeading(heading, wanted))
        {
            (heading.text == wanted ? exact : loose).push_back(column);
        }
    }
    const std::vector<size_t>& matches = exact.empty() ? loose : exact;
    if (matches.size() == 1)
    {
        return matches[0];
    }
    const double number = ParseNumber(wanted).value_or(0);
    if (number >= 1 && number <= static_cast<double>(table.ColumnCount()) &&
        number == std::floor(number))
    {
        return static_cast<size_t>(number) - 1;
    }
    const std::string start = table.Where(0) + option + " " + Quote(wanted);
    if (!matches.empty())
    {
        throw InputError(start + " may be " + DescribeColumns(table, matches) +
                         "; give the whole heading, or the column's number");
    }
    std::vector<size_t> columns = ListColumns(table);
    std::vector<size_t> distances;
    for (const Heading& heading : table.Headings())
    {
        distances.push_back(EditDistance(heading.text, wanted));
    }
    distances.resize(columns.size());
    std::stable_sort(columns.begin(), columns.end(), [&](size_t a, size_t b) {
        return distances[a] < distances[b];
    });
    throw InputError(start + " is not a column; the table has " + DescribeColumns(table, columns));
}

std::string
DescribeColumns(const Table& table, const std::vector<size_t>& columns)
{
    constexpr size_t SHOWN = 8;
    std::vector<std::string> names;
    for (size_t i = 0; i < std::min(columns.size(), SHOWN); ++i)
    {
        names.push_back(table.Headings().empty() ? "column " + std::to_string(columns[i] + 1)
                                                 : Quote(table.Headings()[columns[i]].text));
    }
    return Join(names, ", ") + (columns.size() > SHOWN
                                    ? " and " + std::to_string(columns.size() - SHOWN) + " more"
                                    : "");
}

} // namespace ns3::hdr::io
