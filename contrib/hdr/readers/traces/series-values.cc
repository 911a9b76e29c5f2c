// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/text.h"
#include "series.h"
#include "stamp.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <set>

namespace ns3::hdr::io
{
namespace
{

/// Sunlight peaks near 1,400 W/m², and near 2,000 W/m² for moments at the edge of a cloud.
constexpr double BRIGHTEST_W_M2 = 2500;

/// Turns a file that has the newest row first, and then demands that time goes on.
void
PutInOrder(Series& series, const TraceSource& source)
{
    const std::string& prefix = source.options.text.optionPrefix;
    auto& times = series.timesS;
    const bool newestFirst = times.size() > 1 && times[1] < 0 && times.back() < 0;
    for (size_t i = 1; i < times.size(); ++i)
    {
        if (!(std::abs(times[i]) <= MAX_TIME_S))
        {
            throw InputError(Where(source.name, series.lines[i]) +
                             "the trace is longer than the 285 years of ns-3's clock; " +
                             source.timeColumns);
        }
        if (times[i] == times[i - 1] || (times[i] < times[i - 1]) != newestFirst)
        {
            throw InputError(Where(source.name, series.lines[i]) + "the time " +
                             (times[i] == times[i - 1] ? "repeats that" : "runs back from that") +
                             " of line " + std::to_string(series.lines[i - 1]) + "; " +
                             source.timeColumns + "; if the rows are of several sensors, set " +
                             prefix +
                             "sensor_column, and if the clocks were changed, count rows with " +
                             prefix + "step");
        }
    }
    if (newestFirst)
    {
        std::reverse(times.begin(), times.end());
        std::reverse(series.values.begin(), series.values.end());
        std::reverse(series.lines.begin(), series.lines.end());
        const double first = times[0];
        series.originS += first;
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

/// The numbers that loggers and weather services write for a missing reading.
bool
IsMissingNumber(double value, bool isTooBright)
{
    static const std::set<double> MARKS = {99,
                                           99.9,
                                           99.99,
                                           999,
                                           999.9,
                                           999.99,
                                           6999,
                                           7999,
                                           9900,
                                           9999,
                                           9999.9,
                                           9999.99,
                                           99999,
                                           999999};
    // A positive one counts only where it cannot be light.
    return (value < 0 || isTooBright) && MARKS.count(std::abs(value)) > 0;
}

/// The time over which a row's energy was summed. Months are not all of one length.
double
SummedOverS(const Series& series, size_t row)
{
    const double stepS = series.spacing.stepS;
    if (series.intervalS > 0 && std::abs(series.intervalS - stepS) > stepS / 4)
    {
        return series.intervalS;
    }
    const double toNextS =
        row + 1 < series.timesS.size() ? series.timesS[row + 1] - series.timesS[row] : stepS;
    return toNextS <= 1.5 * stepS ? toNextS : stepS;
}

void
Convert(Series& series, const TraceSource& source)
{
    const double factor = RoundDecimal(series.unit.unit.factor);
    for (size_t row = 0; row < series.values.size(); ++row)
    {
        double& value = series.values[row];
        const double rowFactor =
            series.unit.IsEnergy() ? factor / SummedOverS(series, row) : factor;
        const double scaled = rowFactor == 1 ? value : RoundDecimal(value * rowFactor);
        if (std::isnan(value) ||
            IsMissingNumber(value, !series.unit.IsPower() && scaled > BRIGHTEST_W_M2))
        {
            value = NAN;
            continue;
        }
        if (!(scaled < 1e15))
        {
            throw InputError(Where(source.name, series.lines[row]) + "the reading " +
                             FormatNumber(value) + " is too large");
        }
        value = std::max(scaled, 0.0);
    }
}

/// Looks for the signs of a wrong unit.
void
CheckPlausible(Series& series, const TraceSource& source)
{
    const std::string& prefix = source.options.text.optionPrefix;
    std::optional<size_t> brightest;
    size_t rises = 0;
    size_t falls = 0;
    double before = NAN;
    for (size_t row = 0; row < series.values.size(); ++row)
    {
        if (const double value = series.values[row]; !std::isnan(value))
        {
            brightest = brightest && series.values[*brightest] >= value ? *brightest : row;
            rises += value > before ? 1 : 0;
            falls += value < before ? 1 : 0;
            before = value;
        }
    }
    Require(brightest.has_value(), Where(source.name) + "the column has no readings");
    const double peak = series.values[*brightest];
    const std::string where = Where(source.name, series.lines[*brightest]);
    const bool isDaily = series.spacing.stepS > 0.9 * DAY_S;
    // Outdoors, the best day's mean lies between these.
    Require(!series.unit.isGuessed || !isDaily || peak == 0 || (peak > 40 && peak < 600),
            where + "a reading for each day that peaks at " + FormatNumber(peak) +
                " is more likely a sum than W/m2; set " + prefix +
                "unit, such as kWh/m2/day, MJ/m2/day or W/m2");
    const bool isGlare = !series.unit.IsPower() && peak > BRIGHTEST_W_M2;
    const std::string glare = where + FormatNumber(peak, 6) +
                              " W/m2 is brighter than the sun; check " + prefix +
                              "unit, or list the reading in " + prefix + "missing";
    if (series.unit.IsEnergy())
    {
        Require(!isGlare, glare + "; if the column is a running total, choose another");
        Require(isDaily || falls > 0 || rises < 10 || series.timesS.back() < DAY_S,
                where +
                    "the energy never falls, so it is a running total and not that of each step; "
                    "choose another " +
                    prefix + "column");
    }
    if (isGlare || peak == 0)
    {
        series.sensor.warnings.push_back(isGlare ? glare
                                                 : Where(source.name) + "no reading is above 0");
    }
}

} // namespace

void
Calibrate(Series& series, const TraceSource& source)
{
    const std::optional<double>& stepS = source.options.stepS;
    const std::string option = source.options.text.optionPrefix + "step";
    const bool isAlone = series.timesS.size() == 1;
    Require(!series.timesS.empty(), Where(source.name) + "the column has no readings");
    Require(!isAlone || stepS || series.intervalS > 0,
            Where(source.name) + "one reading has no duration; set " + option);
    PutInOrder(series, source);
    series.spacing = stepS || isAlone ? Spacing{stepS.value_or(series.intervalS)}
                                      : MeasureSpacing(series.timesS);
    Require(series.spacing.regular || !series.unit.IsEnergy() || series.intervalS > 0,
            Where(source.name) +
                "the readings are the energy of each step, but the rows are unevenly spaced; if "
                "each stands for the same time, set " +
                option);
    Convert(series, source);
    CheckPlausible(series, source);
}

} // namespace ns3::hdr::io
