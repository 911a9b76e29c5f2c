// SPDX-License-Identifier: GPL-2.0-only
#include "series.h"

#include <cmath>
#include <map>
#include <numeric>
#include <utility>

// Rows are put in the order of their true times, and those of one time are averaged.

namespace ns3::hdr::io
{
namespace
{

constexpr double HOUR_S = 3600;

struct ClockChange
{
    double afterS = 0; ///< The last local time before it.
    double shiftS = 0;
    size_t line = 0;
};

/// What to add to the clock from `localS` on: an hour if summer time ends there, less an hour if
/// it starts, or 0. The Sunday nights are those of Europe, North America and Australasia.
double
FindClockChangeS(const Series& series, double beforeS, double localS)
{
    const double usualS = series.spacing.stepS;
    const auto isUsual = [&](double s) { return s < 4500 && std::abs(s - usualS) < usualS / 4; };
    const double stepS = localS - beforeS;
    const bool goesBack =
        stepS <= 0 && stepS > -HOUR_S && (stepS <= -HOUR_S / 2 || isUsual(stepS + HOUR_S));
    if (!(goesBack || isUsual(stepS - HOUR_S)) || !series.clock.hasDates || series.clock.hasZone ||
        std::fmod(localS + 4 * DAY_S, 7 * DAY_S) > 4 * HOUR_S) // 1970 started on a Thursday.
    {
        return 0;
    }
    const Date date = Date::At(localS);
    const int day = 100 * date.month + date.day;
    const auto isIn = [&](int first, int last) { return day >= first && day <= last; };
    return goesBack ? (isIn(1025, 1107) || isIn(401, 407) ? HOUR_S : 0)
                    : (isIn(308, 407) || isIn(924, 1007) ? -HOUR_S : 0);
}

bool
IsCopy(const Sample& a, const Sample& b)
{
    return a.timeS == b.timeS &&
           (a.value == b.value || (std::isnan(a.value) && std::isnan(b.value)));
}

/// `turns` counts where the file's time changes direction. Putting right one turn parts a few
/// rows from their neighbours. Far more are parted if two stretches cover the same time, as those
/// of two sensors or of a clock that was reset do, and then the file is refused.
void
SortRows(Series& series, size_t turns, const std::string& advice, const TraceSource& source)
{
    const std::deque<Sample> rows = std::move(series.rows);
    std::vector<uint32_t> order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](uint32_t a, uint32_t b) {
        return rows[a].timeS < rows[b].timeS;
    });
    series.rows = {rows[order[0]]};
    size_t parted = 0;
    size_t early = 0; // The line of a row that had to move up.
    bool isStray = false;
    for (size_t i = 1, kept = order[0]; i < order.size(); ++i)
    {
        const Sample& row = series.rows.emplace_back(rows[order[i]]);
        if (!IsCopy(rows[order[i - 1]], row))
        {
            const bool isParted = kept == order[i - 1] && std::abs(1.0 * order[i] - kept) > 1;
            parted += isParted ? (row.timeS == rows[kept].timeS ? 3 : 1) : 0;
            early = early == 0 && order[i] < kept ? rows[kept].line : early;
            isStray = isStray || (order[i] < kept && row.timeS - rows[kept].timeS > 366 * DAY_S);
            kept = order[i];
        }
    }
    if (early > 0)
    {
        Require(parted <= 3 * turns + rows.size() / 100 && !isStray && !series.clock.needsOrder,
                Where(source.name, early) + "the time runs back, and sorting is not safe" + advice);
        series.sensor.file.reading.isInOrder = false;
        series.sensor.warnings.push_back(Where(source.name, early) +
                                         "this row is out of order, so all were sorted by time");
    }
}

/// Makes one row of those that have the same time.
void
MergeRows(Series& series, const std::string& advice, const TraceSource& source)
{
    auto& rows = series.rows;
    auto kept = rows.begin();
    std::map<bool, std::pair<size_t, size_t>> merged; // Rows and first line, by being copies.
    for (auto first = kept, end = kept; first != rows.end(); first = end, ++kept)
    {
        end = std::find_if(first, rows.end(), [&](auto& row) { return row.timeS > first->timeS; });
        const bool areCopies = std::all_of(first, end, [&](auto& r) { return IsCopy(r, *first); });
        if (end - first > 1)
        {
            merged.try_emplace(areCopies, 0, first[1].line).first->second.first += end - first - 1;
        }
        if (!areCopies)
        {
            // A date alone hides the night, and energies may have to be added.
            const bool isDate =
                (kept == rows.begin() || first->timeS - kept[-1].timeS > 0.9 * DAY_S) &&
                (end == rows.end() || end->timeS - first->timeS > 0.9 * DAY_S);
            HDR_REQUIRE(!isDate && !series.unit.IsEnergy(),
                        Where(source.name, first[1].line) + "the time repeats that of line " +
                            std::to_string(first->line) + advice);
            double sum = 0;
            double count = 0;
            std::for_each(first, end, [&](const Sample& row) {
                const bool counts = !series.unit.IsMissing(row.value, series.unit.unit.factor);
                sum += counts ? std::max(row.value, 0.0) : 0;
                count += counts ? 1 : 0;
            });
            first->value = count > 0 ? sum / count : NAN;
            series.sensor.file.reading.isInOrder = false;
        }
        *kept = *first;
    }
    rows.erase(kept, rows.end());
    for (const auto& [areCopies, found] : merged)
    {
        series.sensor.warnings.push_back(
            Where(source.name, found.second) + (areCopies ? "dropped " : "averaged ") +
            Count(found.first, "row") +
            (areCopies ? " with the time and the reading of an earlier one, the first here"
                       : " with an earlier one of the same time, the first here" + advice));
    }
}

} // namespace

void
UndoSummerTime(std::deque<Series>& all, const TraceSource& source)
{
    const auto dayOf = [](double localS) { return std::floor(localS / DAY_S); };
    std::map<double, ClockChange> changes; // By day.
    for (Series& series : all)
    {
        auto& rows = series.rows;
        long rises = 0;
        for (size_t i = 1; i < rows.size(); ++i)
        {
            rises += (rows[i].timeS > rows[i - 1].timeS) - (rows[i].timeS < rows[i - 1].timeS);
        }
        std::reverse(rows.begin(), rises < 0 ? rows.end() : rows.begin());
        series.spacing = rows.size() > 1 ? MeasureSpacing(rows) : Spacing();
        for (size_t i = 1; i < rows.size(); ++i)
        {
            const double beforeS = series.clock.originS + rows[i - 1].timeS;
            const double localS = series.clock.originS + rows[i].timeS;
            if (const double shiftS = FindClockChangeS(series, beforeS, localS); shiftS != 0)
            {
                ClockChange& change = changes[dayOf(localS)];
                change = {std::max(change.afterS, beforeS - std::min(shiftS, 0.0)),
                          shiftS,
                          rows[i].line};
            }
        }
    }
    // An hour that is skipped may be a gap, unless the file also has one that repeats.
    if (std::none_of(changes.begin(), changes.end(), [](auto& c) { return c.second.shiftS > 0; }))
    {
        return;
    }
    for (Series& series : all)
    {
        double beforeS = NAN;
        double repeatsOn = NAN; // The day, once this sensor's own clock has gone back.
        for (Sample& row : series.rows)
        {
            const double localS = series.clock.originS + row.timeS;
            const double shiftS = FindClockChangeS(series, std::exchange(beforeS, localS), localS);
            repeatsOn = shiftS > 0 || repeatsOn == dayOf(localS) ? dayOf(localS) : NAN;
            for (const auto& [day, change] : changes)
            {
                row.timeS += day == repeatsOn || localS > change.afterS ? change.shiftS : 0;
            }
        }
    }
    for (const auto& [day, change] : changes)
    {
        source.warnings.push_back(Where(source.name, change.line) + "summer time " +
                                  (change.shiftS > 0 ? "ends here, so an hour was added"
                                                     : "starts here, so an hour was taken out"));
    }
}

void
PutInOrder(Series& series, const TraceSource& source)
{
    const std::string advice =
        "; " + source.timeColumns + "; set " + source.Option("sensor_column") +
        " if the rows are of several sensors, or " + source.Option("step") + " to count them";
    auto& rows = series.rows;
    size_t turns = 0;
    for (size_t i = 1; i < rows.size(); ++i)
    {
        turns += (turns % 2 == 0 ? 1 : -1) * (rows[i].timeS - rows[i - 1].timeS) < 0 ? 1 : 0;
    }
    if (turns > 0)
    {
        SortRows(series, turns, advice, source);
    }
    MergeRows(series, advice, source);
    const double firstS = rows[0].timeS;
    series.clock.originS += firstS;
    for (Sample& row : rows)
    {
        row.timeS = firstS == 0 ? row.timeS : std::round((row.timeS - firstS) * 1e6) / 1e6;
    }
    Require(rows.back().timeS <= MAX_TIME_S,
            Where(source.name, rows.back().line) +
                "the trace is longer than the 285 years of ns-3's clock; " + source.timeColumns);
}

} // namespace ns3::hdr::io
