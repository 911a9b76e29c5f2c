// SPDX-License-Identifier: GPL-2.0-only
#include "cli/support/text.h"
#include "extremes.h"
#include "findings.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::hdr::cli
{

namespace
{

/// A difference in fairness is named from this size.
constexpr double CLEAR_FAIRNESS = 0.05;

std::string
Capitalize(std::string text)
{
    text[0] = static_cast<char>(std::toupper(static_cast<unsigned char>(text[0])));
    return text;
}

/// Sentences about the leading strategy against one other.
class StrategyPair
{
  public:
    StrategyPair(const Results& results, size_t axis, size_t leader, size_t other)
        : m_results(results),
          m_grid(results.GetGrid()),
          m_axis(axis),
          m_other(other),
          m_name(m_grid.axes[axis].values[leader]),
          m_otherName(m_grid.axes[axis].values[other])
    {
        for (size_t point = 0; point < m_grid.CountPoints(); ++point)
        {
            const Contrast contrast =
                m_grid.IndexAt(point, axis) == leader && results.HasPaths(point) ? Subtract(point)
                                                                                 : Contrast();
            m_replications += contrast.replications;
            m_samePaths += contrast.samePaths;
            if (contrast.samePaths < contrast.replications)
            {
                const bool inDoubt = results.IsInDoubt(point) || results.IsInDoubt(Opposite(point));
                (inDoubt ? m_doubtfulPoints : m_soundPoints).push_back(point);
            }
        }
    }

    /// Nothing if they have finished no replication in common.
    std::string State() const
    {
        std::vector<std::string> sentences;
        if (m_samePaths > 0)
        {
            sentences.push_back(StateSamePaths());
        }
        const bool onePoint = m_grid.CountPoints() == m_grid.axes[m_axis].values.size();
        if (!m_soundPoints.empty())
        {
            sentences.push_back(Capitalize((m_samePaths > 0 ? "where the paths differ, " : "") +
                                           (onePoint ? StateAtOnePoint() : StateOverPoints())) +
                                StateUnfairness(1, onePoint) + StateUnfairness(-1, onePoint));
        }
        if (!m_doubtfulPoints.empty())
        {
            sentences.push_back(
                m_soundPoints.empty()
                    ? Capitalize(m_name) + " and " + m_otherName +
                          " paths cannot be compared, since their runs are in doubt."
                    : "That leaves out " + Count(m_doubtfulPoints.size(), "setting") +
                          " in doubt.");
        }
        return Join(sentences, " ");
    }

  private:
    size_t Opposite(size_t point) const
    {
        return m_grid.Move(point, m_axis, m_other);
    }

    Contrast Subtract(size_t point) const
    {
        return m_results.Subtract(point, Opposite(point));
    }

    std::string StateSamePaths() const
    {
        const std::string pairs = m_grid.CountPoints() > m_grid.axes[m_axis].values.size()
                                      ? " paired runs"
                                      : " replications";
        const std::string count =
            m_replications == 1
                ? ""
                : " in " +
                      (m_samePaths == m_replications ? "all "
                                                     : std::to_string(m_samePaths) + " of ") +
                      std::to_string(m_replications) + pairs;
        const std::string text =
            Capitalize(m_name) + " and " + m_otherName + " have the same paths" + count;
        if (std::set{m_name, m_otherName} != std::set<std::string>{"common", "disjoint"})
        {
            return text +
                   ", because the network leaves their rules no reason to choose differently.";
        }
        const std::vector<std::string>& names = m_grid.axes[m_axis].values;
        return text +
               ", because common gives up a second path only where the first can carry the "
               "source's whole planned rate." +
               (std::count(names.begin(), names.end(), "single") > 0
                    ? ""
                    : " To compare two paths with one, use hdr compare --strategies "
                      "disjoint,single.");
    }

    std::string StateAtOnePoint() const
    {
        const size_t point = m_soundPoints.front();
        const Contrast contrast = Subtract(point);
        const Estimate& difference = *contrast.throughputPpsWherePathsDiffer;
        const std::string gain = contrast.gainWherePathsDiffer
                                     ? " (" + DescribeGain(contrast.gainWherePathsDiffer) + ")"
                                     : "";
        std::string text = m_name + " paths deliver ";
        if (ClearSign(difference) != 0)
        {
            text +=
                DescribeEstimate(Estimate{std::abs(difference.mean), difference.margin}, "pkt/s") +
                (difference.mean > 0 ? " more" : " less") + " than " + m_otherName + " paths" +
                gain;
        }
        else if (contrast.gainWherePathsDiffer && ClearSign(*contrast.gainWherePathsDiffer) != 0)
        {
            // Where the replications differ in size, their ratios can agree though their
            // differences do not.
            text += (contrast.gainWherePathsDiffer->mean > 0 ? "more than " : "less than ") +
                    m_otherName + " paths" + gain;
        }
        else if (difference.margin.value_or(0) == 0)
        {
            text += "as much as " + m_otherName + " paths";
        }
        else
        {
            text = "these replications cannot tell whether " + text + "more or less than " +
                   m_otherName + " paths" + gain;
        }
        return text + "." +
               (m_samePaths > 0
                    ? " Over all replications the gain is " + DescribeGain(contrast.gain) + "."
                    : "");
    }

    /// A further sentence if a strategy is clearly less fair: with a `side` of 1 the leader, and
    /// with -1 the other where it delivers more.
    std::string StateUnfairness(int side, bool onePoint) const
    {
        std::multimap<double, size_t> byLoss;
        for (const size_t point : m_soundPoints)
        {
            const Contrast contrast = Subtract(point);
            const Estimate lead =
                FindEstimate(contrast.differences, "fairness").value_or(Estimate());
            if (ClearSign(lead) == -side && std::abs(lead.mean) >= CLEAR_FAIRNESS &&
                (side > 0 || contrast.differences.at("throughput_pps").mean < 0))
            {
                byLoss.emplace(side * lead.mean, point);
            }
        }
        if (byLoss.empty())
        {
            return "";
        }
        const size_t worst = byLoss.begin()->second;
        const auto fairness = [&](int of) {
            const Summary summary = m_results.Summarize(of > 0 ? worst : Opposite(worst));
            return RoundNumber(summary.totals.at("fairness").mean, 2);
        };
        return " " + Capitalize(side > 0 ? m_name : m_otherName) + " paths are less fair" +
               (onePoint ? ""
                         : " at " + Count(byLoss.size(), "setting") + ", most of all at " +
                               m_grid.DescribePoint(worst, {m_axis})) +
               ", with a fairness of " + fairness(side) + " against " + fairness(-side) + ".";
    }

    std::string StateOverPoints() const
    {
        std::map<int, size_t> signs;
        Extremes gains;
        for (const size_t point : m_soundPoints)
        {
            const Contrast contrast = Subtract(point);
            // Of several replications, a single one with different paths shows nothing clearly.
            const Estimate& difference = *contrast.throughputPpsWherePathsDiffer;
            ++signs[ClearSign(difference.margin ? difference
                                                : contrast.differences.at("throughput_pps"))];
            gains.Add(point, contrast.gainWherePathsDiffer);
        }
        const std::string settings = Count(m_soundPoints.size(), "setting");
        if (signs[1] + signs[-1] == 0)
        {
            return m_name + " and " + m_otherName +
                   " paths show no clear difference in throughput at any of " + settings + ".";
        }
        std::string text = m_name + " paths deliver more than " + m_otherName + " paths at " +
                           std::to_string(signs[1]) + " of " + settings;
        if (signs[-1] > 0)
        {
            text += ", and less at " + std::to_string(signs[-1]);
        }
        if (signs[0] > 0)
        {
            text += "; at " + std::to_string(signs[0]) + " there is no clear difference";
        }
        return text +
               (gains.low ? ". The gain " + gains.Describe(m_grid, {m_axis}, DescribeGain) : ".");
    }

    const Results& m_results;
    const Grid& m_grid;
    size_t m_axis;
    size_t m_other;
    std::string m_name;
    std::string m_otherName;
    size_t m_replications = 0; ///< That both have finished, at all points together.
    size_t m_samePaths = 0;
    /// The leader's points at which the paths differ in some replication.
    std::vector<size_t> m_soundPoints;
    std::vector<size_t> m_doubtfulPoints;
};

std::string
StateRanking(const Ranking& ranking, size_t settings)
{
    std::vector<std::string> places;
    const bool allServed = ranking.places.back().unserved == 0;
    for (const auto& [strategy, share, unserved] : ranking.places)
    {
        places.push_back(strategy + " " + DescribeEstimate(share, "%") +
                         (allServed ? "" : " (" + RoundNumber(unserved, 2) + " unserved)"));
    }
    const std::string over =
        ", as a mean over " +
        (ranking.settings < settings ? std::to_string(ranking.settings) + " of " : "") +
        Count(settings, "setting");
    return (allServed ? "By share of the network's limit"
                      : "By the sources served, and then by their share of the network's limit") +
           (settings > 1 ? over : "") + ": " + Join(places, ", ") + ".";
}

} // namespace

std::vector<std::string>
StateStrategies(const Results& results)
{
    const Grid& grid = results.GetGrid();
    std::vector<std::string> findings;
    if (const std::optional<size_t> axis = grid.FindStrategyAxis())
    {
        if (const Ranking ranking = results.Rank(); ranking.places.size() > 1)
        {
            findings.push_back(StateRanking(ranking, grid.CountPoints() / ranking.places.size()));
        }
        const size_t leader = ChooseLeadingStrategy(grid.axes[*axis]);
        for (size_t other = 0; other < grid.axes[*axis].values.size(); ++other)
        {
            const std::string finding =
                other == leader ? "" : StrategyPair(results, *axis, leader, other).State();
            if (!finding.empty())
            {
                findings.push_back(finding);
            }
        }
    }
    return findings;
}

size_t
ChooseLeadingStrategy(const SweepAxis& strategies)
{
    const auto found =
        std::find(strategies.values.begin(), strategies.values.end(), ToString(Strategy::DISJOINT));
    return found == strategies.values.end() ? 0 : found - strategies.values.begin();
}

} // namespace ns3::hdr::cli
