// SPDX-License-Identifier: GPL-2.0-only
#include "time-columns.h"

#include "stamp.h"

#include <cmath>

namespace ns3::hdr::io
{
namespace
{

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

/// A column "mm" is the minute after "hh", and the month beside "dd". Elsewhere it may be rain.
std::optional<size_t>
FindPartAt(const Table& table, size_t column)
{
    const auto is = [&](size_t c, std::string_view name) {
        return c < table.ColumnCount() && HeadingOf(table, c).name == name;
    };
    const bool isMinute = is(column - 1, "hh") || is(column + 1, "ss");
    if (is(column, "mm") && (isMinute || is(column - 1, "dd") || is(column + 1, "dd")))
    {
        return isMinute ? TimeColumns::MINUTE : TimeColumns::MONTH;
    }
    const bool isSecond = is(column, "ss") && is(column - 1, "mm");
    return isSecond ? TimeColumns::SECOND : FindPart(HeadingOf(table, column));
}

/// Dates and clocks show in the first row, and the parts of a date in the header.
TimeColumns
Recognise(const Table& table, const Columns& candidates)
{
    const std::vector<std::string> cells = table.FirstRow();
    TimeColumns time;
    bool dateHasClock = false;
    for (size_t column : candidates)
    {
        const auto stamp = ParseStamp(cells[column]);
        const auto part = FindPartAt(table, column);
        if (stamp && stamp->hasDate && (!time.date || (stamp->clockS && !dateHasClock)))
        {
            time.date = column;
            dateHasClock = stamp->clockS.has_value();
        }
        else if (stamp && !stamp->hasDate)
        {
            time.clock = time.clock.value_or(column);
        }
        else if (!stamp && part)
        {
            // Of two columns "sec", the one after the minute is the date's.
            const bool follows = *part > 0 && column > 0 && time.parts[*part - 1] == column - 1;
            time.parts[*part] = follows ? column : time.parts[*part].value_or(column);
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

/// What speaks for a column being times of day such as 930.
struct HhmmSigns
{
    bool stated = false;   ///< By the heading.
    bool possible = false; ///< Each number can be one, and some are past 0:59.
    bool evident = false;  ///< They have leading zeros, or step evenly only if read so.
    bool wholeHours = false;
};

HhmmSigns
WeighHhmm(const Table& table, size_t column)
{
    const Heading heading = HeadingOf(table, column);
    const std::string letters = heading.name + Lower(heading.unit);
    const std::vector<std::string> first = table.FirstRow();
    HhmmSigns signs;
    signs.stated = ParseNumber(first[column]) && !Contains(letters, "ss") &&
                   (Contains(letters, "hhmm") || Contains(letters, "hourmin") ||
                    IsOneOf(letters, {"hrmin", "hrmn"}));
    std::optional<double> previous;
    double greatest = 0;
    double longestWithin = 0; // Steps in minutes, within an hour and into the next.
    double shortestWithin = INFINITY;
    std::vector<double> across;
    bool padded = false;
    signs.wholeHours = true;
    const auto misfit = table.FindRow([&](const Row& row) {
        const double number = ParseNumber(row.cells[column]).value_or(-1);
        const double hours = std::floor(number / 100) - std::floor(previous.value_or(number) / 100);
        const double step = std::abs(number - previous.value_or(number) - 40 * hours);
        longestWithin = hours == 0 ? std::max(longestWithin, step) : longestWithin;
        shortestWithin = hours == 0 && step > 0 ? std::min(shortestWithin, step) : shortestWithin;
        across.insert(across.end(), std::abs(hours) == 1 ? 1 : 0, step);
        padded = padded || (row.cells[column].size() == 4 && StartsWith(row.cells[column], "0") &&
                            !Contains(row.cells[column], "."));
        signs.wholeHours = signs.wholeHours && std::fmod(number, 100) == 0;
        greatest = std::max(greatest, number);
        previous = number;
        return !IsHhmm(number);
    });
    const size_t even = std::count_if(across.begin(), across.end(), [&](double step) {
        return step >= shortestWithin && step <= longestWithin;
    });
    signs.possible = misfit.empty() && greatest >= 100;
    signs.evident = signs.possible && (padded || 2 * even > across.size());
    signs.wholeHours = signs.wholeHours && signs.possible;
    return signs;
}

/// Where the columns give the day but no time of day, looks for one such as 930.
void
AddHhmm(const Table& table, const Columns& candidates, TimeColumns& time)
{
    auto& hour = time.parts[TimeColumns::HOUR];
    const bool hasDay =
        time.date || time.parts[TimeColumns::DAY] || time.parts[TimeColumns::DAY_OF_YEAR];
    if (!hasDay || time.clock || time.parts[TimeColumns::MINUTE] ||
        (time.date && ParseStamp(table.FirstRow()[*time.date])->clockS))
    {
        return;
    }
    const Columns taken = time.All();
    const size_t next = *std::max_element(taken.begin(), taken.end()) + 1;
    for (size_t column : candidates)
    {
        if (hour ? column != hour : Has(taken, column))
        {
            continue;
        }
        const Heading heading = HeadingOf(table, column);
        const bool isZone = IsOneOf(heading.name, {"utc", "gmt", "cet"}) ||
                            (heading.name.size() == 3 && EndsWith(heading.name, "st"));
        const HhmmSigns signs = WeighHhmm(table, column);
        const bool isNext = column == next && (signs.evident || signs.wholeHours) &&
                            column + 1 < table.ColumnCount();
        if (signs.stated ||
            (signs.possible &&
             (hour || ((MayHeadTime(heading) || isZone || isNext) && RepeatsAtOnce(table, taken)))))
        {
            hour.reset();
            time.hhmm = column;
            return;
        }
    }
}

/// A time in one column of numbers is a count of some unit, unless it shows itself to be HHMM.
TimeColumns
AsCountOrHhmm(const Table& table, size_t column, const TraceSource& source)
{
    const TimeColumns count{{}, {}, column, {}};
    const TimeColumns hhmm{{}, {}, {}, {}, column};
    if (!source.options.timeUnit.empty() || source.options.stepS)
    {
        return Lower(source.options.timeUnit) == "hhmm" ? hhmm : count;
    }
    const Heading heading = HeadingOf(table, column);
    const auto unit = FindUnitInAnyCase(heading.unit);
    const HhmmSigns signs = WeighHhmm(table, column);
    if (signs.stated || (unit && unit->dimension == Dimension::TIME))
    {
        return signs.stated ? hhmm : count;
    }
    const bool isHhmm =
        signs.evident || (signs.wholeHours && FindPart(heading) == TimeColumns::HOUR);
    if (isHhmm || (signs.wholeHours && ParseNumber(table.FirstRow()[column]) > 100))
    {
        source.warnings.push_back(table.Where(0) + DescribeColumns(table, {column}) +
                                  (isHhmm ? " was read as" : " was read as a count, but may be") +
                                  " hours and minutes, as in 0930; settle it with " +
                                  source.Option("time_unit") + ", such as s or hhmm");
    }
    return isHhmm ? hhmm : count;
}

TimeColumns
FindStatedColumns(const Table& table, const TraceSource& source)
{
    const std::string option = source.Option("time");
    Columns columns;
    for (const std::string& name : source.options.time)
    {
        columns.push_back(FindNamedColumn(table, name, option));
    }
    TimeColumns time = Recognise(table, columns);
    if (columns.size() == 1 && (!source.options.timeUnit.empty() || (!time.date && !time.clock)))
    {
        return AsCountOrHhmm(table, columns[0], source);
    }
    AddHhmm(table, columns, time);
    if (time.All().size() == columns.size())
    {
        return time;
    }
    // A year is followed by its day, if no column is a month.
    const std::vector<std::string> first = table.FirstRow();
    const bool isYear = !time.date && ParseNumber(first.at(columns[0])) >= 1600;
    time.parts[TimeColumns::YEAR] = columns[0];
    time.parts[TimeColumns::DAY_OF_YEAR] = columns[1];
    if (isYear && time.All().size() == columns.size() && !time.parts[TimeColumns::DAY] &&
        !time.parts[TimeColumns::MONTH])
    {
        return time;
    }
    const size_t last = columns.back();
    if (!time.clock && columns.size() <= (time.date ? 2 : 3) &&
        (WeighHhmm(table, last).possible || Lower(source.options.timeUnit) == "hhmm"))
    {
        time = {time.date, {}, {}, {}, last};
        if (!time.date)
        {
            time.parts[TimeColumns::DAY_OF_YEAR] = columns[columns.size() - 2];
            time.parts[TimeColumns::YEAR] =
                columns.size() == 3 ? std::optional(columns[0]) : std::nullopt;
        }
        return time;
    }
    Require(
        !time.date && !time.clock && columns.size() >= 3 && columns.size() <= 6,
        table.Where(0) + option +
            " must name a date and a time of day; or year, day of the year and perhaps HHMM; or " +
            "year, month, day and perhaps hour, minute and second, in that order");
    time = {};
    for (size_t i = 0; i < columns.size(); ++i)
    {
        time.parts[i < TimeColumns::DAY_OF_YEAR ? i : i + 1] = columns[i];
    }
    return time;
}

/// A column of numbers whose heading speaks of time. `part` is a lone part of a date.
std::optional<size_t>
FindCount(const Table& table,
          const Columns& candidates,
          const Columns& part,
          const TraceSource& source)
{
    if (table.Headings().empty() || (table.ColumnCount() == 2 && table.Headings()[0].text.empty()))
    {
        // Beside a heading, numbers that rise by 1 are the index that pandas or R gave the rows.
        const auto start = ParseNumber(table.FirstRow().at(0));
        const auto next =
            table.FindRow([&](const Row& row) { return ParseNumber(row.cells[0]) != start; });
        const bool isIndex = !table.Headings().empty() && start && !next.empty() &&
                             ParseNumber(next[0]) == *start + 1;
        const bool pair = table.ColumnCount() == 2 && !source.options.stepS && !candidates.empty();
        return pair && !isIndex ? std::optional(candidates[0]) : std::nullopt;
    }
    Columns named;
    std::copy_if(candidates.begin(), candidates.end(), std::back_inserter(named), [&](size_t c) {
        const Heading& heading = table.Headings()[c];
        return NamesTime(heading) || heading.name == "hhmm" || (!part.empty() && part[0] == c);
    });
    while (named.size() > 1 && named.size() < 8 && AreConstant(table, {named[0]}))
    {
        named.erase(named.begin());
    }
    Require(named.size() < 2 || source.options.stepS,
            table.Where(0) + "the time may be in " + DescribeColumns(table, named) +
                "; choose with " + source.Option("time"));
    return named.empty() ? std::nullopt : std::optional(named[0]);
}

TimeColumns
FindAmong(const Table& table, const Columns& candidates, const TraceSource& source)
{
    TimeColumns time = Recognise(table, candidates);
    AddHhmm(table, candidates, time);
    const Columns found = time.All();
    if (found.size() == 1 && !source.options.timeUnit.empty() && time.date &&
        ParseNumber(table.FirstRow().at(*time.date)))
    {
        return {{}, {}, time.date, {}};
    }
    if (time.date || time.clock || found.size() > 1)
    {
        return time;
    }
    const auto count = FindCount(table, candidates, found, source);
    return count ? AsCountOrHhmm(table, *count, source) : TimeColumns{};
}

/// Whether a column tells when something happened, such as the sunrise, and not when the row did.
/// So does any other date, where one that is plainly headed tells all the rows apart.
bool
IsEvent(const Table& table, const std::vector<std::string>& first, size_t column)
{
    const auto isPlain = [&](size_t c) {
        return IsOneOf(HeadingOf(table, c).name, {"time", "date", "datetime", "timestamp"});
    };
    const auto hasDate = [&](size_t c) { return ParseStamp(first[c]).value_or(Stamp()).hasDate; };
    const bool isNamed = HasWord(HeadingOf(table, column).text,
                                 "sunrise sunset dawn dusk noon moon* max* tmax tmin peak");
    for (size_t other = 0; other < first.size() && !isPlain(column) && hasDate(column); ++other)
    {
        if (isPlain(other) && hasDate(other))
        {
            return isNamed || !RepeatsAtOnce(table, {other});
        }
    }
    return isNamed;
}

} // namespace

Columns
TimeColumns::All() const
{
    Columns columns;
    const auto add = [&](const std::optional<size_t>& column) {
        columns.insert(columns.end(), column ? 1 : 0, column.value_or(0));
    };
    add(date);
    add(clock);
    add(number);
    std::for_each(parts.begin(), parts.end(), add);
    add(hhmm);
    return columns;
}

bool
IsHhmm(double number)
{
    return number >= 0 && number <= 2400 && number == std::floor(number) &&
           std::fmod(number, 100) < 60;
}

std::optional<size_t>
FindPart(const Heading& heading)
{
    static const std::array<std::vector<std::string_view>, TimeColumns::PART_COUNT> NAMES = {
        Words("year yr yyyy yy"),
        Words("month mo mon"),
        Words("day dy dd days"),
        Words("doy dayofyear jday yday yearday julianday"),
        Words("hour hr hh hours"),
        Words("minute min minutes"),
        Words("second sec seconds")};
    const auto* part = std::find_if(NAMES.begin(), NAMES.end(), [&](auto& names) {
        return Has(names, heading.name);
    });
    return part == NAMES.end() ? std::nullopt : std::optional<size_t>(part - NAMES.begin());
}

bool
MayHeadTime(const Heading& heading)
{
    return NamesTime(heading) || FindPart(heading);
}

TimeColumns
FindTimeColumns(const Table& table, const TraceSource& source, const Columns& readings)
{
    if (!source.options.time.empty())
    {
        return FindStatedColumns(table, source);
    }
    Columns candidates = ListColumns(table);
    const std::vector<std::string> first = table.FirstRow();
    RemoveIf(candidates, [&](size_t c) { return Has(readings, c) || IsEvent(table, first, c); });
    TimeColumns time = FindAmong(table, candidates, source);
    // The start of a query or the day of a recording may stand before the time itself.
    constexpr size_t MOST_CONSTANT = 8;
    TimeColumns other = time;
    for (size_t tries = 0; tries < MOST_CONSTANT && AreConstant(table, other.All()); ++tries)
    {
        RemoveIf(candidates, [&](size_t column) { return Has(other.All(), column); });
        other = FindAmong(table, candidates, source);
        time = other.All().empty() ? time : other;
    }
    return time;
}

} // namespace ns3::hdr::io
