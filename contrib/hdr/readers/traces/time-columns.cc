// SPDX-License-Identifier: GPL-2.0-only
#include "time-columns.h"

#include "../../base/text.h"
#include "../../base/units.h"
#include "stamp.h"

#include "ns3/hdr-error.h"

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

} // namespace ns3::hdr::io
