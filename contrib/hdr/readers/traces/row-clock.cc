// SPDX-License-Identifier: GPL-2.0-only
#include "row-clock.h"

#include <cmath>

namespace ns3::hdr::io
{
namespace
{

constexpr int COMMON_YEAR = 2001;

/// From a heading such as "Date (MM/DD/YYYY)", or "".
std::string
OrderInHeading(const std::string& heading)
{
    const std::string lower = Lower(heading);
    const size_t day = lower.find("dd");
    const size_t month = lower.find("mm");
    const size_t year = lower.find("yy");
    if (std::max({day, month, year}) == std::string::npos)
    {
        return "";
    }
    return year < month && month < day ? "ymd" : (day < month ? "dmy" : "mdy");
}

/// A year of four digits in front, or the name of a month, shows the order whatever is stated.
std::optional<std::string_view>
EvidentOrder(const Stamp& stamp)
{
    if (stamp.digits[0] == 4 || stamp.digits[0] == 0)
    {
        return stamp.digits[0] == 4 ? "ymd" : "mdy";
    }
    return stamp.digits[1] == 0 && stamp.digits[2] == 4 ? std::optional("dmy") : std::nullopt;
}

/// Days since 1 January in a year without a leap day, in which 29 February falls on 1 March.
int
DayInCommonYear(const Date& date)
{
    return Date{COMMON_YEAR, date.month, 1}.DayNumber() - Date{COMMON_YEAR, 1, 1}.DayNumber() +
           date.day - 1;
}

double
RoundTo(double value, double stepsPerUnit)
{
    return std::round(value * stepsPerUnit) / stepsPerUnit;
}

} // namespace

RowClock::RowClock(const Table& table, const TimeColumns& columns, const TraceSource& source)
    : m_table(table),
      m_columns(columns),
      m_source(source),
      m_number(table.Numbers(columns.All())),
      m_dateOrder(source.options.dateOrder)
{
    Require(IsOneOf(m_dateOrder, {"", "dmy", "mdy", "ymd"}),
            table.Where(0) + source.Option("date_order") + " must be dmy, mdy or ymd");
    const std::string clock = columns.clock ? HeadingOf(table, *columns.clock).text : "";
    Require(!Contains(Lower(clock), "m:s") || Contains(Lower(clock), "h:m"),
            table.Where(0) + "the column " + Quote(clock) + " has no hours; add them, or set " +
                source.Option("step"));
    if (columns.date && m_dateOrder.empty())
    {
        SettleDateOrder();
    }
}

/// Throws unless the condition holds, with the cell before the cause.
void
RowClock::Check(bool holds, const Row& row, size_t column, std::string_view cause) const
{
    HDR_REQUIRE(holds,
                m_table.Where(row.line) + Quote(row.cells[column]) + std::string(cause) + "; " +
                    m_source.timeColumns);
}

/// Takes the order that the heading states, or else the only one under which all dates exist.
void
RowClock::SettleDateOrder()
{
    const size_t column = *m_columns.date;
    const std::string stated = OrderInHeading(HeadingOf(m_table, column).text);
    std::vector<std::string> orders = {"ymd", "dmy", "mdy"};
    std::string doubt;
    m_table.FindRow([&](const Row& row) {
        const Stamp stamp = ReadStamp(row, column, true);
        RemoveIf(orders, [&](const std::string& order) { return !stamp.ReadDate(order); });
        Check(!orders.empty(), row, column, " is not a date, or not in the order of those above");
        orders = Has(orders, stated) ? std::vector{stated} : orders;
        for (size_t i = 1; i < orders.size() && doubt.empty(); ++i)
        {
            if (stamp.ReadDate(orders[i])->DayNumber() != stamp.ReadDate(orders[0])->DayNumber())
            {
                doubt = m_table.Where(row.line) + "the order of day and month in " +
                        Quote(row.cells[column]);
            }
        }
        return orders.size() == 1;
    });
    Require(orders.size() == 1 || doubt.empty(),
            doubt + " is ambiguous; set " + m_source.Option("date_order") + " to " +
                Join(orders, " or "));
    m_dateOrder = orders[0];
}

Stamp
RowClock::ReadStamp(const Row& row, size_t column, bool wantsDate) const
{
    const auto stamp = ParseStamp(row.cells[column]);
    const char* cause = wantsDate ? " is not a date" : " is not a time of day";
    Check(stamp && stamp->hasDate == wantsDate, row, column, cause);
    return *stamp;
}

double
RowClock::ReadPart(const Row& row, TimeColumns::Part part, double absent, double most) const
{
    const auto column = m_columns.parts[part];
    if (!column)
    {
        return absent;
    }
    const double value = m_number(row, *column);
    const bool isWhole = part >= TimeColumns::HOUR || value == std::floor(value);
    HDR_REQUIRE(value >= 0 && value <= most && isWhole,
                m_table.Where(row.line) + Quote(row.cells[*column]) +
                    " is out of range for column " + std::to_string(*column + 1) + "; " +
                    m_source.timeColumns);
    return value;
}

Date
RowClock::ReadDateParts(const Row& row) const
{
    const auto& parts = m_columns.parts;
    const auto year = static_cast<int>(ReadPart(row, TimeColumns::YEAR, COMMON_YEAR, 9999));
    Date date{year < 100 ? year + (year < 69 ? 2000 : 1900) : year, 1, 1};
    if (parts[TimeColumns::MONTH] && (parts[TimeColumns::DAY] || !parts[TimeColumns::DAY_OF_YEAR]))
    {
        date.month = static_cast<int>(ReadPart(row, TimeColumns::MONTH, 1, 12));
        date.day = static_cast<int>(ReadPart(row, TimeColumns::DAY, 1, 31));
    }
    else
    {
        const auto part =
            parts[TimeColumns::DAY_OF_YEAR] ? TimeColumns::DAY_OF_YEAR : TimeColumns::DAY;
        const bool counts = !parts[TimeColumns::YEAR]; // From any number, and for many years.
        const auto days = static_cast<int>(ReadPart(row, part, 1, counts ? 1e5 : 366));
        date = date.IsValid() ? date.After(days - 1) : date;
    }
    HDR_REQUIRE(date.IsValid(),
                m_table.Where(row.line) + "there is no day " + std::to_string(date.day) +
                    " in month " + std::to_string(date.month) +
                    (parts[TimeColumns::YEAR] ? " of " + std::to_string(date.year) : "") + "; " +
                    m_source.timeColumns);
    return date;
}

RowClock::Moment
RowClock::ReadMoment(const Row& row) const
{
    Moment moment;
    if (m_columns.date)
    {
        const Stamp stamp = ReadStamp(row, *m_columns.date, true);
        const auto date = stamp.ReadDate(EvidentOrder(stamp).value_or(m_dateOrder));
        Check(date.has_value(),
              row,
              *m_columns.date,
              date ? "" : " is not a date in the order " + m_dateOrder);
        moment = {*date,
                  m_columns.clock ? 0 : stamp.clockS.value_or(0) - stamp.zoneS.value_or(0),
                  stamp.zoneS.has_value()};
    }
    else
    {
        moment.date = ReadDateParts(row);
    }
    if (m_columns.clock)
    {
        const Stamp stamp = ReadStamp(row, *m_columns.clock, false);
        moment.secondsS += *stamp.clockS - stamp.zoneS.value_or(0);
        moment.hasZone = stamp.zoneS.has_value();
    }
    if (m_columns.hhmm)
    {
        const double hhmm = m_number(row, *m_columns.hhmm);
        Check(IsHhmm(hhmm), row, *m_columns.hhmm, " is not a time of day such as 0930");
        moment.secondsS += 3600 * std::floor(hhmm / 100) + 60 * std::fmod(hhmm, 100);
    }
    moment.secondsS += 3600 * ReadPart(row, TimeColumns::HOUR, 0, 24) +
                       60 * ReadPart(row, TimeColumns::MINUTE, 0, 60) +
                       ReadPart(row, TimeColumns::SECOND, 0, 61);
    return moment;
}

double
RowClock::FindNumberUnit(const Row& row) const
{
    const std::string remedy = "; set " + m_source.Option("time_unit") +
                               " to s, ms, us, ns, min, h, d or hhmm; " + m_source.timeColumns;
    const std::string where = m_table.Where(row.line);
    const Heading heading = HeadingOf(m_table, *m_columns.number);
    const std::string name =
        !m_source.options.timeUnit.empty()
            ? m_source.options.timeUnit
            : (heading.unit.empty() || Lower(heading.unit) == "utc" ? heading.name : heading.unit);
    if (const auto unit = FindUnitInAnyCase(name); unit && unit->dimension == Dimension::TIME)
    {
        return unit->factor;
    }
    Require(name == heading.name && !FindPart(heading),
            where + Quote(name) + " is not a known unit of time" + remedy);
    const double first = ReadAmount(m_number, row, *m_columns.number, {Dimension::TIME, 1});
    const std::string time = where + "the time " + FormatNumber(first);
    Require(first <= 1e11, time + " is too large for seconds" + remedy);
    // Spreadsheets count days from 1900, so that the years 1968 to 2064 lie in this range.
    Require(first <= 25000 || first >= 60000,
            time + " may be seconds or a spreadsheet's days" + remedy);
    return 1;
}

double
RowClock::StepTo(const Moment& to, const Row& row, Track& track)
{
    const Moment& from = *track.previous;
    const double clockStepS = to.secondsS - from.secondsS;
    const double stepS = (to.date.DayNumber() - from.date.DayNumber()) * DAY_S + clockStepS;
    const auto& parts = m_columns.parts;
    // From 12:59 to 1:00 is more likely a clock without PM than rows out of order.
    track.needsOrder |= stepS < 0 && std::floor(from.secondsS / 3600) == 12 &&
                        std::floor(to.secondsS / 3600) == 1 && stepS == clockStepS;
    if (!m_columns.date && !parts[TimeColumns::YEAR] && !parts[TimeColumns::MONTH] &&
        !parts[TimeColumns::DAY] && !parts[TimeColumns::DAY_OF_YEAR])
    {
        track.needsOrder |= std::abs(stepS) >= DAY_S / 2;
        return stepS <= -DAY_S / 2 ? stepS + DAY_S : stepS; // A time of day passes midnight.
    }
    const bool leavesMonth =
        from.date.month != to.date.month || (from.date.day == 1 && from.secondsS <= 0);
    if (std::abs(stepS) < DAY_S || !leavesMonth)
    {
        return stepS;
    }
    // A typical year takes each month from another year, and has no 29 February.
    const int days = (DayInCommonYear(to.date) - DayInCommonYear(from.date) + 365) % 365;
    const bool afterLeapDay = from.date.month == 2 && from.date.day == 29 && clockStepS <= 0;
    const double typicalStepS = (afterLeapDay ? days + 1 : days) * DAY_S + clockStepS;
    if (typicalStepS <= 0 || typicalStepS > DAY_S || typicalStepS == stepS)
    {
        return stepS;
    }
    track.needsOrder = true;
    track.hasDates = false;
    m_isTypicalYear = m_isTypicalYear || from.date.year != to.date.year;
    if (!m_isTypicalYear && from.date.month == 2)
    {
        m_source.warnings.push_back(m_table.Where(row.line) +
                                    "29 February is absent, so 1 March follows the 28th directly");
    }
    return typicalStepS;
}

double
RowClock::Read(const Row& row, Track& track)
{
    if (m_columns.number)
    {
        const double unitS = m_numberUnitS ? *m_numberUnitS : FindNumberUnit(row);
        const double number =
            ReadAmount(m_number, row, *m_columns.number, {Dimension::TIME, unitS});
        m_numberUnitS = unitS;
        track.firstNumber = track.firstNumber.value_or(number);
        track.originS = *track.firstNumber * unitS;
        // A fraction of a day is seldom written to better than a millisecond.
        return RoundTo((number - *track.firstNumber) * unitS, unitS < DAY_S ? 1e6 : 1e3);
    }
    const Moment moment = ReadMoment(row);
    if (track.previous)
    {
        track.elapsedS = RoundTo(track.elapsedS + StepTo(moment, row, track), 1e6);
    }
    else
    {
        track.originS = moment.date.DayNumber() * DAY_S + moment.secondsS;
        track.hasDates = m_columns.date || m_columns.parts[TimeColumns::YEAR];
        track.hasZone =
            moment.hasZone || HasWord(DescribeColumns(m_table, m_columns.All()), "utc gmt");
        const auto endS =
            ReadIsoTimeS(m_columns.date ? EndOfInterval(row.cells[*m_columns.date]) : "");
        track.intervalS = RoundTo(endS.value_or(track.originS) - track.originS, 1e6);
    }
    track.previous = moment;
    return track.elapsedS;
}

} // namespace ns3::hdr::io
