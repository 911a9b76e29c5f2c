// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/text.h"
#include "series.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <utility>

namespace ns3::hdr::io
{
namespace
{

std::string
DescribeTime(double seconds)
{
    const double amount = seconds >= 3600 ? seconds / 3600 : seconds;
    return FormatNumber(std::round(amount * 1e3) / 1e3) + (seconds >= 3600 ? " h" : " s");
}

/// Ends the gap that starts with this sample. A short one keeps the reading before it.
void
CloseGap(const Sample& gap, double endS, double maxGapS, Trace& trace, TraceReading& reading)
{
    const bool holds = endS - gap.timeS <= maxGapS * (1 + 1e-9) && !trace.values.empty();
    TraceGaps& gaps = holds ? reading.held : reading.dark;
    gaps = {gaps.count + 1,
            gaps.totalS + (endS - gap.timeS),
            gaps.count == 0 ? gap.line : gaps.firstLine};
    if (!holds)
    {
        trace.startsS.push_back(gap.timeS);
        trace.values.push_back(0);
    }
}

void
JudgeGaps(Series& series, double spanS, const TraceSource& source)
{
    const TraceOptions& options = source.options;
    const std::string option = source.Option("max_gap");
    const TraceReading& reading = series.sensor.file.reading;
    const bool isStated = options.maxGapIsStated || options.maxGapS != TraceOptions().maxGapS;
    Require(isStated || 2 * reading.dark.totalS <= spanS,
            Where(source.name, reading.dark.firstLine) + DescribeTime(reading.dark.totalS) +
                " of the trace's " + DescribeTime(spanS) +
                " are gaps, the first here; if rows are written only when the light changes, set " +
                option + " = \"" + FormatNumber(std::ceil(spanS / 3600)) +
                " h\" to keep each reading until the next, and if the gaps are dark, set it to \"1 "
                "h\"");
    std::vector<std::string>& warnings = series.sensor.gapWarnings;
    for (const auto& [gaps, treatment] : {std::pair{reading.held, "filled with the reading before"},
                                          {reading.dark, "counted as dark"}})
    {
        if (gaps.count > 0)
        {
            warnings.push_back(Where(source.name, gaps.firstLine) + Count(gaps.count, "gap") +
                               " of " + DescribeTime(gaps.totalS) + " in all, the first here, " +
                               treatment + " (" + option + " is " + DescribeTime(options.maxGapS) +
                               ")");
        }
    }
    if (!series.spacing.regular)
    {
        warnings.push_back(Where(source.name) +
                           "the readings are unevenly spaced; each holds until the next, " +
                           "for up to " + DescribeTime(series.spacing.longestS) +
                           ", and the last for " + DescribeTime(series.spacing.stepS));
    }
}

} // namespace

void
MakeTrace(Series& series, double delayS, double spanS, const TraceSource& source)
{
    const auto& rows = series.rows;
    const double stepS = series.spacing.stepS;
    Trace trace{{}, {}, spanS};
    trace.startsS.reserve(rows.size() + 2);
    trace.values.reserve(rows.size() + 2);
    TraceReading& reading = series.sensor.file.reading;
    std::optional<Sample> gap;
    const auto openGapIf = [&](bool opens, double timeS, const Sample& row) {
        gap = opens && !gap ? Sample{timeS, 0, row.line} : gap;
    };
    // Sensors that take turns start and end less than a step apart, and that is no gap.
    const bool startsLate = delayS >= stepS;
    openGapIf(startsLate, 0, rows[0]);
    double dueS = delayS; // When the next row should come.
    for (size_t i = 0; i < rows.size(); ++i)
    {
        const double timeS = i > 0 || startsLate ? delayS + rows[i].timeS : 0;
        openGapIf(series.spacing.regular && i > 0 &&
                      rows[i].timeS - rows[i - 1].timeS > 1.5 * stepS,
                  dueS,
                  rows[i]);
        openGapIf(std::isnan(rows[i].value), timeS, rows[i]);
        dueS = delayS + rows[i].timeS + stepS;
        if (!std::isnan(rows[i].value))
        {
            if (gap)
            {
                CloseGap(*std::exchange(gap, {}), timeS, source.options.maxGapS, trace, reading);
            }
            trace.startsS.push_back(timeS);
            trace.values.push_back(rows[i].value);
            ++reading.readings;
        }
    }
    openGapIf(series.spacing.regular && spanS - dueS >= stepS, dueS, rows.back());
    if (gap)
    {
        CloseGap(*gap, spanS, source.options.maxGapS, trace, reading);
    }
    // Beside a long span, a very short step is lost in rounding.
    Require(
        trace.startsS.back() < spanS &&
            std::adjacent_find(trace.startsS.begin(), trace.startsS.end(), std::greater_equal()) ==
                trace.startsS.end(),
        Where(source.name) + "the step is too short for so long a trace; " + source.timeColumns);
    reading.stepS = stepS;
    reading.isRegular = series.spacing.regular;
    JudgeGaps(series, spanS, source);
    series.sensor.file.trace = std::make_shared<Trace>(std::move(trace));
}

} // namespace ns3::hdr::io
