// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_READING_COLUMNS_H
#define HDR_IO_READING_COLUMNS_H

#include "light-units.h"

namespace ns3::hdr::io
{

constexpr size_t MAX_SENSORS = 16384;

/// What each column of a trace is for.
struct TraceColumns
{
    TimeColumns time;
    Columns readings{};                ///< Several if each is a sensor, or TraceOptions::columns.
    Columns sensor{};                  ///< Together they name a row's sensor. Or none.
    std::optional<size_t> unit{};      ///< It gives a row's unit.
    std::vector<StatedUnit> units{};   ///< For each column.
    std::optional<size_t> dayLength{}; ///< Daily readings are means over this time alone.
};

/// Such as rain, a temperature or a battery's voltage.
bool NamesOtherThanLight(const std::string& name);

/// The table of a file of light. Where the format fixes the column of the readings and the user
/// has named none, it is set in the options. Throws InputError.
Table OpenTraceTable(std::string bytes, TraceSource& source, bool hasSensors);

/// Without `allowSeveral`, the readings must be in one column. Throws InputError.
TraceColumns FindTraceColumns(const Table& table, const TraceSource& source, bool allowSeveral);

} // namespace ns3::hdr::io

#endif
