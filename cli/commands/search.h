// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_SEARCH_H
#define HDR_CLI_SEARCH_H

#include "cli/results/summary.h"

namespace ns3::hdr::cli
{

/// Such as "at least 0.8".
struct Target
{
    double value = 0;
    bool atLeast = true; ///< Or else at most.
    bool strict = false; ///< The value itself does not meet it.

    /// The end of the figure's interval that is least likely to meet it.
    double GetCautious(const Estimate& figure) const
    {
        return figure.mean + (atLeast ? -1 : 1) * figure.margin.value_or(0);
    }

    /// An absent figure meets no target.
    bool IsMetBy(const std::optional<Estimate>& figure) const;
};

/// Whether 0 lies between the two, or is one of them.
inline bool
HoldsZero(double a, double b)
{
    return std::min(a, b) <= 0 && std::max(a, b) >= 0;
}

/// Chooses the values to try in looking for the least or greatest at which a figure meets a target.
///
/// It tries both ends of the range, and then two values at a time within the *bracket*: the two
/// neighbouring values of which one meets the target and one does not. One is where the line
/// through the bracket's ends meets the target. The other is where a line from outside the bracket
/// does. If the figure curves one way, the answer lies between the two. Where no line helps, it
/// divides the bracket evenly.
class Search
{
  public:
    /// The answer and the nearest value that fails differ by at most this share, unless they
    /// are neighbouring whole numbers or HoldsZero.
    static constexpr double PRECISION = 0.01;

    enum class Outcome
    {
        FOUND,
        NEITHER_END,
        BOTH_ENDS,
        WRONG_END, ///< Only the end that the search was to approach meets the target.
        NOT_MONOTONIC,
    };

    struct Verdict
    {
        Outcome outcome = Outcome::FOUND;
        /// The ends of the bracket, or else the values that show why there is none. The first is on
        /// the side that should fail. If an answer is found, it is the second.
        double failing = 0;
        double meeting = 0;
    };

    /// `low` must be below `high`. With `whole`, both are whole numbers, as are all values tried.
    Search(double low, double high, bool least, bool whole, const Target& target);

    /// The values to try now, whose figures must all be added. None once the search has ended.
    std::vector<double> Propose();

    void Add(double value, const std::optional<Estimate>& figure);

    /// From the values tried so far, which must include the ends.
    Verdict Judge() const;

    /// Two values between which the figure moves far the wrong way without crossing the target.
    /// That leaves an enclosed answer standing, but values that were not tried may surprise.
    std::optional<Verdict> FindSetback() const;

    /// How many more calls of Propose would give values if no line helped.
    double GuessRoundsLeft() const;

  private:
    struct Point
    {
        double value = 0;
        std::optional<Estimate> figure;
    };

    size_t FindLastFailing() const;
    std::optional<Verdict> FindReversal(bool acrossTarget) const;
    std::optional<double> Intersect(size_t first, size_t second) const;
    std::optional<double> Extrapolate(size_t failing) const;
    double GetResolution(double a, double b) const;

    double m_low;
    double m_high;
    bool m_least;
    bool m_whole;
    Target m_target;
    std::vector<Point> m_points;  ///< From the end that should fail to the one that should meet.
    double m_lastSteps = FOREVER; ///< The width of the last bracket, in units of its resolution.
};

} // namespace ns3::hdr::cli

#endif
