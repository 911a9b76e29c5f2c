// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_SERIES_H
#define HDR_IO_SERIES_H

#include "light-units.h"
#include "row-clock.h"

#include "ns3/hdr-sensors.h"

#include <deque>

namespace ns3::hdr::io
{

struct Spacing
{
    double stepS = 0;
    bool regular = true; ///< Most rows are one step apart, so a longer interval is a gap.
    double longestS = 0;
};

struct Sample
{
    double timeS = 0; ///< Since the origin of Series::clock.
    double value = 0; ///< NaN if it is missing.
    uint32_t line = 0;
    float dayLengthS = 0; ///< See TraceColumns::dayLength.
};

/// The rows of one sensor, on their way to a trace.
struct Series
{
    Sensor sensor;
    ReadingUnit unit{};
    std::deque<Sample> rows{};
    bool hasDayLength = false;
    RowClock::Track clock{};
    Spacing spacing{};
};

/// Of two rows or more.
Spacing MeasureSpacing(const std::deque<Sample>& rows);

/// Turns the rows round if the newest is first, and takes the changes of summer time out of them.
void UndoSummerTime(std::deque<Series>& all, const TraceSource& source);

/// Leaves one row for each time, in order and from time 0. Throws InputError.
void PutInOrder(Series& series, const TraceSource& source);

/// Orders the rows, finds the step, and turns the values into W/m² or W. Throws InputError.
void Calibrate(Series& series, const TraceSource& source);

/// Adds another column of the same rows. Both are calibrated. Throws InputError.
void AddColumn(Series& sum, const Series& other, const TraceSource& source);

/// Fills the gaps, and makes the sensor's trace of `spanS`, in which its first row is at `delayS`.
/// Throws InputError.
void MakeTrace(Series& series, double delayS, double spanS, const TraceSource& source);

} // namespace ns3::hdr::io

#endif
