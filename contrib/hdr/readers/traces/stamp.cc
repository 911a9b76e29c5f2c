// SPDX-License-Identifier: GPL-2.0-only
#include "stamp.h"

#include "../../base/text.h"

#include <boost/date_time/gregorian/greg_calendar.hpp>
#include <charconv>
#include <cmath>

namespace ns3::hdr::io
{
namespace
{

using Calendar = boost::gregorian::gregorian_calendar;

/// Removes and returns the start of the text whose characters pass the test.
template <typename Test>
std::string_view
TakeWhile(std::string_view& text, Test test)
{
    const std::string_view taken =
        text.substr(0, std::find_if_not(text.begin(), text.end(), test) - text.begin());
    text.remove_prefix(taken.size());
    return taken;
}

bool
TakeOneOf(std::string_view& text, std::string_view characters)
{
    const bool found = !text.empty() && characters.find(text[0]) != std::string_view::npos;
    text.remove_prefix(found ? 1 : 0);
    return found;
}

void
SkipSpaces(std::string_view& text)
{
    text.remove_prefix(StartsWith(text, "\u202f") ? 3 : (StartsWith(text, "\u00a0") ? 2 : 0));
    TakeWhile(text, [](char c) { return c == ' '; });
}

/// Of at most four digits.
int
ToInt(std::string_view digits)
{
    int value = 0;
    std::from_chars(digits.data(), digits.data() + digits.size(), value);
    return value;
}

/// From 1; 0 for any other word.
int
MonthOfName(std::string_view word)
{
    static const auto NAMES = Words(
        "january february march april may june july august september october november december");
    const auto name = std::find_if(NAMES.begin(), NAMES.end(), [&](std::string_view whole) {
        return word.size() >= 3 && StartsWith(whole, Lower(word));
    });
    return name == NAMES.end() ? 0 : static_cast<int>(name - NAMES.begin()) + 1;
}

bool
TakeDate(std::string_view& text, Stamp& stamp)
{
    if (std::string_view rest = text; TakeWhile(rest, IsDigit).size() >= 8)
    {
        stamp.fields = {ToInt(text.substr(0, 4)),
                        ToInt(text.substr(4, 2)),
                        ToInt(text.substr(6, 2))};
        stamp.digits = {4, 2, 2};
        text.remove_prefix(8);
        // A count of seconds is told from a date by the year that it would have.
        return stamp.fields[0] >= 1900 && stamp.fields[0] < 2200 && stamp.ReadDate("ymd");
    }
    for (size_t i = 0; i < 3; ++i)
    {
        const auto isSeparator = [](char c) { return Contains("-/., ", {&c, 1}); };
        if (i > 0 && TakeWhile(text, isSeparator).empty())
        {
            return false;
        }
        const std::string_view digits = TakeWhile(text, IsDigit);
        if (digits.size() == 3 || digits.size() > 4)
        {
            return false;
        }
        stamp.digits[i] = static_cast<int>(digits.size());
        stamp.fields[i] = digits.empty() ? MonthOfName(TakeWhile(text, IsLetter)) : ToInt(digits);
        if (digits.empty() && stamp.fields[i] == 0)
        {
            return false;
        }
    }
    return true;
}

/// "7:05", "07:05:30.25" or, after a date, "0705" and "070530".
bool
TakeClock(std::string_view& text, Stamp& stamp)
{
    std::array<std::string_view, 3> parts = {TakeWhile(text, IsDigit)};
    if (TakeOneOf(text, ":"))
    {
        parts[1] = TakeWhile(text, IsDigit);
        parts[2] = TakeOneOf(text, ":") ? TakeWhile(text, IsDigit) : "00";
    }
    else if (stamp.hasDate && parts[0].size() <= 6)
    {
        const std::string_view all = parts[0];
        parts = {all.substr(0, 2),
                 all.size() > 2 ? all.substr(2, 2) : "00",
                 all.size() > 4 ? all.substr(4) : "00"};
    }
    if (parts[0].empty() || parts[0].size() > 3 || parts[1].size() != 2 || parts[2].size() != 2)
    {
        return false;
    }
    double seconds = ToInt(parts[2]);
    if (TakeOneOf(text, ".,"))
    {
        seconds += ParseNumber("0." + std::string(TakeWhile(text, IsDigit))).value_or(0);
    }
    int hours = ToInt(parts[0]);
    SkipSpaces(text);
    if (const std::string half = Lower(text.substr(0, 2)); half == "am" || half == "pm")
    {
        if (hours > 12)
        {
            return false;
        }
        hours = hours % 12 + (half == "pm" ? 12 : 0);
        text.remove_prefix(2);
    }
    stamp.clockS = hours * 3600 + ToInt(parts[1]) * 60 + seconds;
    return ToInt(parts[1]) < 60 && seconds < 61 && (!stamp.hasDate || *stamp.clockS <= DAY_S);
}

/// Nothing, "Z", "UTC", or an offset such as "+05:30".
bool
ReadZone(std::string_view text, Stamp& stamp)
{
    SkipSpaces(text);
    stamp.zoneS = text.empty() ? std::nullopt : std::optional(0.0);
    if (!IsOneOf(TakeWhile(text, IsLetter), {"", "Z", "z", "UTC", "GMT"}))
    {
        return false;
    }
    const int sign = StartsWith(text, "-") ? -1 : 1;
    if (!TakeOneOf(text, "+-"))
    {
        return text.empty();
    }
    std::string_view hours = TakeWhile(text, IsDigit);
    std::string_view minutes = TakeOneOf(text, ":") ? TakeWhile(text, IsDigit) : "";
    if (hours.size() == 4 && minutes.empty())
    {
        minutes = hours.substr(2);
        hours = hours.substr(0, 2);
    }
    if (hours.empty() || hours.size() > 2 || minutes.size() > 2 || ToInt(hours) > 14)
    {
        return false;
    }
    stamp.zoneS = sign * (ToInt(hours) * 3600 + ToInt(minutes) * 60);
    return text.empty();
}

} // namespace

Date
Date::At(double timeS)
{
    return Date{1970, 1, 1}.After(static_cast<int>(std::floor(timeS / DAY_S)));
}

bool
Date::IsValid() const
{
    return year >= 1600 && year <= 3000 && month >= 1 && month <= 12 && day >= 1 &&
           day <= Calendar::end_of_month_day(year, month);
}

int
Date::DayNumber() const
{
    static const auto EPOCH = static_cast<int>(Calendar::day_number({1970, 1, 1}));
    return static_cast<int>(Calendar::day_number(Calendar::ymd_type(year, month, day))) - EPOCH;
}

Date
Date::After(int days) const
{
    const auto date = Calendar::from_day_number(
        Calendar::day_number(Calendar::ymd_type(year, month, day)) + days);
    return {date.year, date.month, date.day};
}

std::optional<Date>
Stamp::ReadDate(std::string_view order) const
{
    const size_t y = order.find('y');
    const size_t m = order.find('m');
    const size_t d = order.find('d');
    if (digits[y] < 2 || digits[m] > 2 || digits[d] > 2 || digits[d] == 0)
    {
        return std::nullopt;
    }
    const int century = fields[y] < 69 ? 2000 : 1900; // As POSIX reads a year of two digits.
    const Date date{fields[y] + (digits[y] == 2 ? century : 0), fields[m], fields[d]};
    return date.IsValid() ? std::optional(date) : std::nullopt;
}

std::string_view
EndOfInterval(std::string_view text)
{
    const size_t slash = text.find('/');
    const bool isInterval =
        slash != std::string_view::npos && slash >= 8 && slash == text.rfind('/');
    return isInterval ? text.substr(slash + 1) : "";
}

std::optional<Stamp>
ParseStamp(std::string_view text)
{
    if (const std::string_view end = EndOfInterval(text); !end.empty())
    {
        text = Trim(text.substr(0, text.size() - end.size() - 1));
    }
    Stamp stamp;
    if (std::string_view rest = text; TakeDate(rest, stamp))
    {
        stamp.hasDate = true;
        if (rest.empty())
        {
            return stamp;
        }
        TakeOneOf(rest, "T:_,");
        SkipSpaces(rest);
        text = rest;
    }
    return TakeClock(text, stamp) && ReadZone(text, stamp) ? std::optional(stamp) : std::nullopt;
}

std::optional<double>
ReadIsoTimeS(std::string_view text)
{
    const auto stamp = ParseStamp(text);
    const auto date = stamp && stamp->hasDate ? stamp->ReadDate("ymd") : std::nullopt;
    const double clockS = date ? stamp->clockS.value_or(0) - stamp->zoneS.value_or(0) : 0;
    return date ? std::optional(date->DayNumber() * DAY_S + clockS) : std::nullopt;
}

} // namespace ns3::hdr::io
