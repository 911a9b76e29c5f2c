// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/text.h"
#include "series.h"

#include "ns3/hdr-error.h"

#include <cmath>

namespace ns3::hdr::io
{
namespace
{

std::string
DescribeTime(double seconds)
{
    const auto inUnit = [&](double size) {
        return FormatNumber(std::round(seconds / size * 1e3) / 1e3);
    };
    return seconds >= 3600 ? inUnit(3600) + " h" : inUnit(1) + " s";
}

/// Builds the step function from readings and the starts of gaps, given in order of time.
class GapFiller
{
  public:
    GapFiller(size_t readings, double maxGapS)
        : m_maxGapS(maxGapS)
    {
        m_trace.startsS.reserve(readings);
        m_trace.values.reserve(readings);
    }

    void StartGap(double timeS, size_t line)
    {
        if (m_gapLine == 0)
        {
            m_gapStartS = timeS;
            m_gapLine = line;
        }
    }

    void Add(double timeS, double value)
    {
        EndGap(timeS);
        m_trace.startsS.push_back(timeS);
        m_trace.values.push_back(value);
    }

    Trace Finish(double endS)
    {
        EndGap(endS);
        m_trace.endS = endS;
        return std::move(m_trace);
    }

    TraceGaps held;
    TraceGaps dark;

  private:
    void EndGap(double timeS)
    {
        if (m_gapLine == 0)
        {
            return;
        }
        const double lengthS = timeS - m_gapStartS;
        const bool holds = lengthS <= m_maxGapS * (1 + 1e-9) && !m_trace.values.empty();
        TraceGaps& gaps = holds ? held : dark;
        gaps = {gaps.count + 1,
                gaps.totalS + lengthS,
                gaps.count == 0 ? m_gapLine : gaps.firstLine};
        m_gapLine = 0;
        if (!holds)
        {
            m_trace.startsS.push_back(m_gapStartS);
            m_trace.values.push_back(0);
        }
    }

    Trace m_trace;
    double m_maxGapS;
    double m_gapStartS = 0;
    size_t m_gapLine = 0; ///< 0 outside a gap.
};

void
JudgeGaps(Series& series, double spanS, const TraceSource& source)
{
    const TraceOptions& options = source.options;
    const std::string option = options.text.optionPrefix + "max_gap";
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
    const auto& times = series.timesS;
    const double stepS = series.spacing.stepS;
    const auto skipsRows = [&](size_t i) {
        return series.spacing.regular && i > 0 && times[i] - times[i - 1] > 1.5 * stepS;
    };
    size_t mostSteps = times.size() + 2;
    for (size_t i = 0; i < times.size(); ++i)
    {
        mostSteps += skipsRows(i) ? 1 : 0;
    }
    GapFiller filler(mostSteps, source.options.maxGapS);
    // Sensors that take turns start and end less than a step apart, and that is no gap.
    const bool startsLate = delayS >= stepS;
    if (startsLate)
    {
        filler.StartGap(0, series.lines[0]);
    }
    TraceReading& reading = series.sensor.file.reading;
    for (size_t i = 0; i < times.size(); ++i)
    {
        const double timeS = i > 0 || startsLate ? delayS + times[i] : 0;
        if (skipsRows(i))
        {
            filler.StartGap(delayS + times[i - 1] + stepS, series.lines[i]);
        }
        if (std::isnan(series.values[i]))
        {
            filler.StartGap(timeS, series.lines[i]);
        }
        else
        {
            filler.Add(timeS, series.values[i]);
            ++reading.readings;
        }
    }
    if (const double endS = delayS + times.back() + stepS;
        spanS - endS >= stepS && series.spacing.regular)
    {
        filler.StartGap(endS, series.lines.back());
    }
    Trace trace = filler.Finish(spanS);
    // Beside a long span, a very short step is lost in rounding.
    Require(
        trace.startsS.back() < spanS &&
            std::adjacent_find(trace.startsS.begin(), trace.startsS.end(), std::greater_equal()) ==
                trace.startsS.end(),
        Where(source.name) + "the step is too short for so long a trace; " + source.timeColumns);
    reading.stepS = stepS;
    reading.isRegular = series.spacing.regular;
    reading.held = filler.held;
    reading.dark = filler.dark;
    JudgeGaps(series, spanS, source);
    series.sensor.file.trace = std::make_shared<Trace>(std::move(trace));
}

} // namespace ns3::hdr::io
