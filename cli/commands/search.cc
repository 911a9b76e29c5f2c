// SPDX-License-Identifier: GPL-2.0-only
#include "search.h"

#include "contrib/hdr/base/text.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::hdr::cli
{

namespace
{

/// Runs are noisy. So a figure may step back by this share of its size, or of the target, and still
/// count as monotonic.
constexpr double TOLERATED_STEP_BACK = 0.05;

/// A bracket that holds 0 has no relative precision, so it is narrowed to this share of the range.
constexpr double FINEST_SHARE_OF_RANGE = 1e-9;

/// Values are tried with this many digits, so that they are easy to type.
constexpr int DIGITS_TRIED = 4;

/// Positions in a bracket: 0 at `from` and 1 at `to`, and evenly in logarithms if both are
/// positive.
struct Bracket
{
    double from = 0;
    double to = 0;

    bool IsPositive() const
    {
        return from > 0 && to > 0;
    }

    double ToValue(double position) const
    {
        return IsPositive() ? from * std::pow(to / from, position) : from + (to - from) * position;
    }

    double ToPosition(double value) const
    {
        return IsPositive() ? std::log(value / from) / std::log(to / from)
                            : (value - from) / (to - from);
    }
};

} // namespace

bool
Target::IsMetBy(const std::optional<Estimate>& figure) const
{
    const double lead = figure ? (GetCautious(*figure) - value) * (atLeast ? 1 : -1) : -1;
    return strict ? lead > 0 : lead >= 0;
}

Search::Search(double low, double high, bool least, bool whole, const Target& target)
    : m_low(low),
      m_high(high),
      m_least(least),
      m_whole(whole),
      m_target(target)
{
}

void
Search::Add(double value, const std::optional<Estimate>& figure)
{
    const auto later = std::find_if(m_points.begin(), m_points.end(), [&](const Point& point) {
        return (point.value > value) == m_least;
    });
    m_points.insert(later, {value, figure});
}

Search::Verdict
Search::Judge() const
{
    const bool first = m_target.IsMetBy(m_points.front().figure);
    const bool last = m_target.IsMetBy(m_points.back().figure);
    if (first || !last)
    {
        return {last    ? Outcome::BOTH_ENDS
                : first ? Outcome::WRONG_END
                        : Outcome::NEITHER_END,
                m_points.front().value,
                m_points.back().value};
    }
    const size_t failing = FindLastFailing();
    return FindReversal(true).value_or(
        Verdict{Outcome::FOUND, m_points[failing].value, m_points[failing + 1].value});
}

std::optional<Search::Verdict>
Search::FindSetback() const
{
    return FindReversal(false);
}

size_t
Search::FindLastFailing() const
{
    size_t index = m_points.size() - 1;
    while (m_target.IsMetBy(m_points[index].figure))
    {
        --index;
    }
    return index;
}

// Two values between which the figure moves away from meeting the target, by more than their
// intervals. It must move far, unless it crosses the target between values that are well apart.
std::optional<Search::Verdict>
Search::FindReversal(bool acrossTarget) const
{
    for (auto a = m_points.begin(); a != m_points.end(); ++a)
    {
        for (auto b = std::next(a); a->figure && b != m_points.end(); ++b)
        {
            if (acrossTarget != (m_target.IsMetBy(a->figure) && !m_target.IsMetBy(b->figure)))
            {
                continue;
            }
            const bool crosses = acrossTarget && std::abs(b->value - a->value) >
                                                     2 * GetResolution(a->value, b->value);
            bool reverses = crosses;
            if (b->figure)
            {
                const auto& [before, itsMargin] = *a->figure;
                const auto& [after, margin] = *b->figure;
                const double back = (before - after) * (m_target.atLeast ? 1 : -1) -
                                    itsMargin.value_or(0) - margin.value_or(0);
                const double size =
                    std::max({std::abs(before), std::abs(after), std::abs(m_target.value)});
                reverses = back > (crosses ? 0 : TOLERATED_STEP_BACK * size);
            }
            if (reverses)
            {
                return Verdict{Outcome::NOT_MONOTONIC, a->value, b->value};
            }
        }
    }
    return std::nullopt;
}

// How near two values must be to end the search.
double
Search::GetResolution(double a, double b) const
{
    const double relative = PRECISION * std::min(std::abs(a), std::abs(b));
    if (m_whole)
    {
        return std::max(std::floor(relative), 1.0);
    }
    return HoldsZero(a, b) ? FINEST_SHARE_OF_RANGE * (m_high - m_low) : relative;
}

// Where the line through two points meets the target, if `second` is a point. A figure that falls,
// or grows more slowly than the value, is taken for a power of it. One that grows faster has more
// often a threshold, as where idling comes first, and is taken to be linear.
std::optional<double>
Search::Intersect(size_t first, size_t second) const
{
    if (second >= m_points.size() || !m_points[first].figure || !m_points[second].figure)
    {
        return std::nullopt;
    }
    const double x = m_points[first].value;
    const double y = m_points[second].value;
    const double f = m_target.GetCautious(*m_points[first].figure);
    const double g = m_target.GetCautious(*m_points[second].figure);
    const double power =
        std::min({x, y, f, g, m_target.value}) > 0 ? std::log(g / f) / std::log(y / x) : 1;
    const double value = power < 1 ? x * std::pow(m_target.value / f, 1 / power)
                                   : x + (y - x) * (m_target.value - f) / (g - f);
    return f != g && std::isfinite(value) ? std::optional(value) : std::nullopt;
}

// The position in the bracket at which a line from outside meets the target. Of the lines from
// either side, it takes the one whose two points are nearer to that position.
std::optional<double>
Search::Extrapolate(size_t failing) const
{
    const auto [low, high] = std::minmax(m_points[failing].value, m_points[failing + 1].value);
    const Bracket bracket{low, high};
    std::optional<double> best;
    double shortest = FOREVER;
    for (const auto& [end, beyond] : {std::pair{failing, failing - 1}, {failing + 1, failing + 2}})
    {
        if (const auto value = Intersect(end, beyond); value >= low && value <= high)
        {
            const double position = bracket.ToPosition(*value);
            const double reach = std::abs((position - bracket.ToPosition(m_points[end].value)) *
                                          (position - bracket.ToPosition(m_points[beyond].value)));
            if (!best || reach < shortest)
            {
                best = position;
                shortest = std::isfinite(reach) ? reach : FOREVER; // 0 and below have no logarithm.
            }
        }
    }
    return best;
}

double
Search::GuessRoundsLeft() const
{
    const Verdict ends = m_points.empty() ? Verdict{Outcome::FOUND, m_low, m_high} : Judge();
    const auto [low, high] = std::minmax(ends.failing, ends.meeting);
    const double steps = 1 / Bracket{low, high}.ToPosition(low + GetResolution(low, high));
    return std::ceil(std::log(std::max(steps, 1.0)) / std::log(3));
}

std::vector<double>
Search::Propose()
{
    if (m_points.empty())
    {
        return {m_low, m_high};
    }
    const Verdict verdict = Judge();
    const auto [low, high] = std::minmax(verdict.failing, verdict.meeting);
    if (verdict.outcome != Outcome::FOUND || high - low <= GetResolution(low, high))
    {
        return {};
    }
    const Bracket bracket{low, high};
    const size_t failing = FindLastFailing();

    const std::optional<double> outside = Extrapolate(failing);
    // A bracket that has not been halved is halved now.
    const double steps = 1 / bracket.ToPosition(low + GetResolution(low, high));
    const bool slow = steps > std::exchange(m_lastSteps, steps) / 2;
    const std::optional<double> inside = slow ? std::nullopt : Intersect(failing, failing + 1);
    const double other = inside ? std::clamp(bracket.ToPosition(*inside), 0.0, 1.0) : 0.5;
    // Once a bracket has shrunk towards 0, it may have decades to go.
    const auto blind =
        low == 0 && high < m_high / 2 ? std::pair(0.01, 0.1) : std::pair(1 / 3.0, 2 / 3.0);
    double first = outside ? std::min(*outside, other) : blind.first;
    double second = outside ? std::max(*outside, other) : blind.second;

    // A gap of just under the resolution, between the two or to an end, may end the search. So two
    // that nearly agree are set that far apart. If one value is sure to end it, they coincide.
    const double gap = steps < 1.8 ? 0.5 : std::min((m_whole ? 1 : 0.85) / steps, 1 / 3.0);
    const double shortfall = outside && second - first < 3 * gap ? gap - (second - first) : 0;
    first = std::max(std::min(first - shortfall / 2, 1 - 2 * gap), gap);
    second = std::min(std::max(second + shortfall / 2, first + gap), 1 - gap);

    std::vector<double> values;
    for (const double position : {first, second})
    {
        const double exact = bracket.ToValue(position);
        const double brief = *io::ParseNumber(io::FormatNumber(exact, DIGITS_TRIED));
        const double value = m_whole ? std::clamp(std::round(exact), low + 1, high - 1)
                             : brief > low && brief < high ? brief
                                                           : exact;
        if (values.empty() || value != values.back())
        {
            values.push_back(value);
        }
    }
    return values;
}

} // namespace ns3::hdr::cli
