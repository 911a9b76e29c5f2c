// SPDX-License-Identifier: GPL-2.0-only
#include "series.h"

#include <cmath>

namespace ns3::hdr::io
{
namespace
{

/// The time over which a row's energy was summed. Months are not all of one length.
double
SummedOverS(const Series& series, size_t row)
{
    const double stepS = series.spacing.stepS;
    if (series.clock.intervalS > 0 && std::abs(series.clock.intervalS - stepS) > stepS / 4)
    {
        return series.clock.intervalS;
    }
    const double toNextS =
        row + 1 < series.rows.size() ? series.rows[row + 1].timeS - series.rows[row].timeS : stepS;
    return toNextS <= 1.5 * stepS ? toNextS : stepS;
}

void
Convert(Series& series, const TraceSource& source)
{
    const double factor = RoundDecimal(series.unit.unit.factor);
    const bool isOfDaylight = series.hasDayLength && series.spacing.stepS > 0.9 * DAY_S &&
                              series.unit.written.dimension == Dimension::IRRADIANCE && factor == 1;
    series.sensor.file.reading.unit +=
        isOfDaylight ? ", as the mean over the length of the day" : "";
    for (size_t row = 0; row < series.rows.size(); ++row)
    {
        double& value = series.rows[row].value;
        const double rowFactor =
            series.unit.IsEnergy() ? factor / SummedOverS(series, row) : factor;
        const double scaled = rowFactor == 1 ? value : RoundDecimal(value * rowFactor);
        if (series.unit.IsMissing(value, rowFactor))
        {
            value = NAN;
            continue;
        }
        HDR_REQUIRE(scaled < 1e15,
                    Where(source.name, series.rows[row].line) + "the reading " +
                        FormatNumber(value) + " is too large");
        value = std::max(scaled, 0.0) * (isOfDaylight ? series.rows[row].dayLengthS / DAY_S : 1);
    }
}

/// Daymet's years all have 365 days, so a leap year lacks its last.
void
AddLastDayOfLeapYears(Series& series, const TraceSource& source)
{
    auto& rows = series.rows;
    const bool isDaily = series.spacing.stepS == DAY_S && series.clock.hasDates;
    for (size_t i = 1; i < rows.size() && isDaily; ++i)
    {
        Sample day = rows[i - 1];
        day.timeS += DAY_S;
        const Date date = Date::At(series.clock.originS + day.timeS);
        if (rows[i].timeS == day.timeS + DAY_S && date.After(-365).year == date.year)
        {
            rows.insert(rows.begin() + static_cast<std::ptrdiff_t>(i), day);
            series.sensor.warnings.push_back(
                Where(source.name, day.line) + "31 December " + std::to_string(date.year) +
                " is absent, as in Daymet, and has the light of the 30th");
        }
    }
}

/// Looks for the signs of a wrong unit.
void
CheckPlausible(Series& series, const TraceSource& source)
{
    Sample brightest{0, -1};
    size_t rises = 0;
    size_t falls = 0;
    size_t glaring = 0;
    double before = NAN;
    for (const Sample& row : series.rows)
    {
        brightest = row.value > brightest.value ? row : brightest;
        glaring += row.value > BRIGHTEST_W_M2 ? 1 : 0;
        rises += row.value > before ? 1 : 0;
        falls += row.value < before ? 1 : 0;
        before = std::isnan(row.value) ? before : row.value;
    }
    const double peak = brightest.value;
    Require(peak >= 0, Where(source.name) + "the column has no readings");
    const std::string where = Where(source.name, brightest.line);
    const bool isDaily = series.spacing.stepS > 0.9 * DAY_S;
    // Outdoors, the best day's mean lies between these.
    Require(!series.unit.isGuessed || !isDaily || peak == 0 || (peak > 40 && peak < 600),
            where + "a reading for each day that peaks at " + FormatNumber(peak) +
                " is more likely a sum than W/m2; set " + source.Option("unit") +
                ", such as kWh/m2/day, MJ/m2/day or W/m2");
    const bool isGlare = !series.unit.IsPower() && peak > BRIGHTEST_W_M2;
    const std::string glare = where + FormatNumber(peak, 6) +
                              " W/m2 is brighter than the sun; check " + source.Option("unit") +
                              ", or list the reading in " + source.Option("missing");
    // A few such readings are glitches. Many show that the unit is not W/m².
    const bool areMany =
        10 * glaring >= series.rows.size() || series.spacing.stepS * glaring > 3600;
    Require(!series.unit.isGuessed || glaring < 2 || !areMany, glare);
    if (series.unit.IsEnergy())
    {
        Require(!isGlare, glare + "; if the column is a running total, choose another");
        Require(isDaily || falls > 0 || rises < 10 || series.rows.back().timeS < DAY_S,
                where +
                    "the energy never falls, so it is a running total and not that of each step; "
                    "choose another " +
                    source.Option("column"));
    }
    if (isGlare || peak == 0)
    {
        series.sensor.warnings.push_back(isGlare ? glare
                                                 : Where(source.name) + "no reading is above 0");
    }
}

} // namespace

Spacing
MeasureSpacing(const std::deque<Sample>& rows)
{
    std::vector<double> steps(rows.size() - 1);
    for (size_t i = 0; i < steps.size(); ++i)
    {
        steps[i] = rows[i + 1].timeS - rows[i].timeS;
    }
    const auto median = steps.begin() + static_cast<std::ptrdiff_t>((steps.size() - 1) / 2);
    std::nth_element(steps.begin(), median, steps.end());
    const double stepS = *median;
    const size_t usual = std::count_if(steps.begin(), steps.end(), [&](double step) {
        return std::abs(step - stepS) <= stepS / 4;
    });
    return {stepS, 2 * usual > steps.size(), *std::max_element(steps.begin(), steps.end())};
}

void
Calibrate(Series& series, const TraceSource& source)
{
    const std::optional<double>& stepS = source.options.stepS;
    const std::string option = source.Option("step");
    PutInOrder(series, source);
    const bool isAlone = series.rows.size() == 1;
    Require(!isAlone || stepS || series.clock.intervalS > 0,
            Where(source.name) + "one reading has no duration; set " + option);
    series.spacing = stepS || isAlone ? Spacing{stepS.value_or(series.clock.intervalS)}
                                      : MeasureSpacing(series.rows);
    Require(series.spacing.regular || !series.unit.IsEnergy() || series.clock.intervalS > 0,
            Where(source.name) +
                "the readings are the energy of each step, but the rows are unevenly spaced; if "
                "each stands for the same time, set " +
                option);
    AddLastDayOfLeapYears(series, source);
    Convert(series, source);
    CheckPlausible(series, source);
}

void
AddColumn(Series& sum, const Series& other, const TraceSource& source)
{
    Require(other.sensor.error.empty(), other.sensor.error);
    Require(sum.unit.IsPower() == other.unit.IsPower(),
            Where(source.name) + "light and power cannot be added; check " +
                source.Option("column"));
    for (size_t row = 0; row < sum.rows.size(); ++row)
    {
        sum.rows[row].value += other.rows[row].value;
    }
    TraceFile& file = sum.sensor.file;
    file.unitAssumed = file.unitAssumed || other.unit.isAssumed;
    file.reading.column += " + " + other.sensor.file.reading.column;
    file.reading.unit +=
        other.unit.description == sum.unit.description ? "" : "; " + other.unit.description;
    Append(sum.sensor.warnings, other.sensor.warnings);
}

} // namespace ns3::hdr::io
