// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TRACE_READER_H
#define HDR_TRACE_READER_H

#include "ns3/hdr-table.h"
#include "ns3/hdr-trace.h"

namespace ns3::hdr
{

/// An empty member is taken from the file. A column is given by its heading, or its number from 1.
struct TraceOptions
{
    std::string column;              ///< Of the readings.
    std::string unit;                ///< Such as "W/m2", "uW/cm2", "lux", "mW" or "Wh/m2".
    std::optional<double> luxPerWm2; ///< The lux that 1 W/m² of this light gives.
    std::vector<std::string> time;   ///< The columns that hold the time.
    std::string timeUnit;        ///< Of a time that is a plain number: by default "s", or "hhmm".
    std::optional<double> stepS; ///< The time between rows, in place of time columns.
    std::string dateOrder;       ///< "dmy", "mdy" or "ymd".
    std::vector<std::string> missing; ///< Further marks of a missing reading.
    double maxGapS = 3600;            ///< A gap up to this holds the reading before; longer is 0.
    TextOptions text;
    /// A trace that is mostly long gaps is refused unless this is set, or maxGapS is changed.
    bool maxGapIsStated = false;
    /// Which sensor of several: the heading of its column, or its name in the sensor column.
    std::string sensor{};
    std::string sensorColumn{}; ///< The column that names each row's sensor, or "none".
    /// In place of `column`, several whose readings are added, such as direct and diffuse light.
    std::vector<std::string> columns{};
};

struct TraceGaps
{
    size_t count = 0;
    double totalS = 0;
    size_t firstLine = 0;
};

/// How a trace was read. The texts are for people.
struct TraceReading
{
    std::string sensor; ///< Empty unless one was chosen.
    std::string column;
    std::string time;
    std::string start; ///< The time of the file's first row, as written.
    std::string unit;  ///< With where it is stated.
    size_t readings = 0;
    double stepS = 0; ///< The median.
    bool isRegular = true;
    TraceGaps held; ///< Filled with the reading before.
    TraceGaps dark;
    std::string rows{};    ///< From Table::ShowRows, to end a refusal with.
    bool isInOrder = true; ///< No rows had to be sorted or averaged.
};

struct TraceFile
{
    std::shared_ptr<const Trace> trace;
    bool isPower = false;     ///< The values are W, and not W/m².
    bool unitAssumed = false; ///< Neither file nor options gave a unit, so W/m² was taken.
    TraceReading reading{};
};

/// Reads light or power against time, and appends to `warnings` what it filled in or guessed.
/// The first reading is at time 0, and the last lasts one step. Throws InputError.
TraceFile ReadTrace(const std::string& file,
                    const TraceOptions& options,
                    std::vector<std::string>& warnings);

/// The same from the bytes of a file. `name` stands for it in messages.
TraceFile ParseTrace(std::string bytes,
                     const std::string& name,
                     const TraceOptions& options,
                     std::vector<std::string>& warnings);

} // namespace ns3::hdr

#endif
