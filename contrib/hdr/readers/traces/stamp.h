// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_STAMP_H
#define HDR_IO_STAMP_H

#include <array>
#include <optional>
#include <string_view>

namespace ns3::hdr::io
{

constexpr double DAY_S = 86400;

struct Date
{
    int year = 0;
    int month = 0;
    int day = 0;

    /// That of a time in seconds since 1970.
    static Date At(double timeS);

    bool IsValid() const;

    /// Since 1 January 1970, in the Gregorian calendar.
    int DayNumber() const;

    /// The date that many days later.
    Date After(int days) const;
};

/// A date, a time of day or both, as written.
struct Stamp
{
    bool hasDate = false;
    std::array<int, 3> fields{};
    std::array<int, 3> digits{};  ///< Of each field; 0 for the name of a month.
    std::optional<double> clockS; ///< Since midnight; 24:00 is 86,400.
    std::optional<double> zoneS;  ///< Ahead of UTC.

    /// The date in the order "ymd", "dmy" or "mdy", if the fields can be read so.
    std::optional<Date> ReadDate(std::string_view order) const;
};

/// The end of an ISO 8601 interval such as "2018-10-14T07:00/2018-10-14T08:00", or "".
std::string_view EndOfInterval(std::string_view text);

/// An interval counts as its start. Reads ISO 8601, and forms such as "14.10.2018 7:05", "Oct 14,
/// 2018 1:05 PM" and "20181014:0705".
std::optional<Stamp> ParseStamp(std::string_view text);

/// The seconds since 1970 of a stamp that starts with its year.
std::optional<double> ReadIsoTimeS(std::string_view text);

} // namespace ns3::hdr::io

#endif
