// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TIME_COLUMNS_H
#define HDR_IO_TIME_COLUMNS_H

#include "../tables/columns.h"

#include "ns3/hdr-trace-reader.h"

#include <array>

namespace ns3::hdr::io
{

/// The file of light that is being read.
struct TraceSource
{
    std::string name;
    TraceOptions options;
    std::vector<std::string>& warnings;
    std::string timeColumns{}; ///< For a message: which columns were taken for the time.
    std::string rows{};        ///< From Table::ShowRows.

    std::string Option(const char* key) const
    {
        return options.text.optionPrefix + key;
    }
};

/// Which columns of a table hold the time, and in what form.
struct TimeColumns
{
    enum Part
    {
        YEAR,
        MONTH,
        DAY,
        DAY_OF_YEAR,
        HOUR,
        MINUTE,
        SECOND,
        PART_COUNT,
    };

    std::optional<size_t> date;   ///< With or without a time of day.
    std::optional<size_t> clock;  ///< Such as 07:05.
    std::optional<size_t> number; ///< A count of some unit; then there is no other column.
    std::array<std::optional<size_t>, PART_COUNT> parts;
    std::optional<size_t> hhmm{}; ///< A time of day such as 705.

    Columns All() const;
};

/// Leaves out the columns of the readings, if they are known. Empty if the table shows no time.
TimeColumns FindTimeColumns(const Table& table, const TraceSource& source, const Columns& readings);

/// Whether a number can be a time of day, as 930 is 9:30.
bool IsHhmm(double number);

/// The TimeColumns::Part that a heading names.
std::optional<size_t> FindPart(const Heading& heading);

/// Whether a heading is that of a time, or of a part of one.
bool MayHeadTime(const Heading& heading);

} // namespace ns3::hdr::io

#endif
