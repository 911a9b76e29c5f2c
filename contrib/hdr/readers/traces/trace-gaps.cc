// SPDX-License-Identifier: GPL-2.0-only
#include "trace-gaps.h"

#include "../../base/text.h"
#include "../../base/units.h"

#include "ns3/hdr-error.h"

#include <cmath>

namespace ns3::hdr::io
{
namespace
{

struct Spacing
{
    double stepS = 0;
    bool regular = true; ///< Most rows are one step apart, so a longer interval is a gap.
    double longestS = 0;
};

/// Gaps of one kind.
struct GapCount
{
    size_t count = 0;
    double totalS = 0;
    size_t firstLine = 0;
};

/// Turns a file that has the newest row first, and then demands that time goes on.
void
PutInOrder(Readings& readings, const std::string& name, const std::string& prefix)
{
    auto& times = readings.timesS;
    const bool newestFirst = times.size() > 1 && times[1] < 0 && times.back() < 0;
    for (size_t i = 1; i < times.size(); ++i)
    {
        if (!(std::abs(times[i]) <= MAX_TIME_S))
        {
            throw InputError(Where(name, readings.lines[i]) +
                             "the trace is longer than the 285 years of ns-3's clock");
        }
        if (times[i] == times[i - 1] || (times[i] < times[i - 1]) != newestFirst)
        {
            throw InputError(Where(name, readings.lines[i]) + "the time " +
                             (times[i] == times[i - 1] ? "repeats that" : "runs back from that") +
                             " of line " + std::to_string(readings.lines[i - 1]) +
                             "; mend the rows, or name all the time's columns with " + prefix +
                             "time, or, if the clocks were changed, count rows with " + prefix +
                             "step");
        }
    }
    if (newestFirst)
    {
        std::reverse(times.begin(), times.end());
        std::reverse(readings.values.begin(), readings.values.end());
        std::reverse(readings.lines.begin(), readings.lines.end());
        const double first = times[0];
        for (double& time : times)
        {
            time = std::round((time - first) * 1e6) / 1e6;
        }
    }
}

Spacing
MeasureSpacing(const std::deque<double>& times)
{
    std::vector<double> steps(times.size() - 1);
    for (size_t i = 0; i < steps.size(); ++i)
    {
        steps[i] = times[i + 1] - times[i];
    }
    const auto median = steps.begin() + static_cast<std::ptrdiff_t>((steps.size() - 1) / 2);
    std::nth_element(steps.begin(), median, steps.end());
    const double stepS = *median;
    const size_t usual = std::count_if(steps.begin(), steps.end(), [&](double step) {
        return std::abs(step - stepS) <= stepS / 4;
    });
    return {stepS, 2 * usual > steps.size(), *std::max_element(steps.begin(), steps.end())};
}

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

    GapCount held;
    GapCount dark;

  private:
    void EndGap(double timeS)
    {
        if (m_gapLine == 0)
        {
            return;
        }
        const double lengthS = timeS - m_gapStartS;
        const bool holds = lengthS <= m_maxGapS * (1 + 1e-9) && !m_trace.values.empty();
        GapCount& gaps = holds ? held : dark;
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

} // namespace

Trace
MakeTrace(Readings readings,
          const std::string& name,
          const TraceOptions& options,
          std::vector<std::string>& warnings)
{
    const std::string& prefix = options.text.optionPrefix;
    const auto& times = readings.timesS;
    if (std::all_of(readings.values.begin(), readings.values.end(), [](double v) {
            return std::isnan(v);
        }))
    {
        throw InputError(Where(name) + "the column has no readings");
    }
    if (times.size() == 1 && !options.stepS)
    {
        throw InputError(Where(name) + "one reading has no duration; set " + prefix + "step");
    }
    PutInOrder(readings, name, prefix);
    const Spacing spacing = options.stepS ? Spacing{*options.stepS} : MeasureSpacing(times);
    const auto skipsRows = [&](size_t i) {
        return spacing.regular && i > 0 && times[i] - times[i - 1] > 1.5 * spacing.stepS;
    };
    size_t mostSteps = times.size();
    for (size_t i = 0; i < times.size(); ++i)
    {
        mostSteps += skipsRows(i) ? 1 : 0;
    }
    GapFiller filler(mostSteps, options.maxGapS);
    for (size_t i = 0; i < times.size(); ++i)
    {
        if (skipsRows(i))
        {
            filler.StartGap(times[i - 1] + spacing.stepS, readings.lines[i]);
        }
        if (std::isnan(readings.values[i]))
        {
            filler.StartGap(times[i], readings.lines[i]);
        }
        else
        {
            filler.Add(times[i], readings.values[i]);
        }
    }
    Trace trace = filler.Finish(RoundDecimal(times.back() + spacing.stepS));
    const auto report = [&](const GapCount& gaps, const std::string& treatment) {
        if (gaps.count > 0)
        {
            warnings.push_back(Where(name, gaps.firstLine) + Count(gaps.count, "gap") + " of " +
                               DescribeTime(gaps.totalS) + " in all, the first here, " + treatment +
                               " (" + prefix + "max_gap is " + DescribeTime(options.maxGapS) + ")");
        }
    };
    report(filler.held, "filled with the reading before");
    report(filler.dark, "counted as dark");
    if (*std::max_element(trace.values.begin(), trace.values.end()) == 0)
    {
        warnings.push_back(Where(name) + "no reading is above 0");
    }
    if (!spacing.regular)
    {
        warnings.push_back(Where(name) +
                           "the readings are unevenly spaced; each holds until the next, " +
                           "for up to " + DescribeTime(spacing.longestS) + ", and the last for " +
                           DescribeTime(spacing.stepS));
    }
    return trace;
}

} // namespace ns3::hdr::io
