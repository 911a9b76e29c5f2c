// SPDX-License-Identifier: GPL-2.0-only
#include "findings.h"

#include "cli/support/text.h"
#include "distribution.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::hdr::cli
{

namespace
{

/// A difference in fairness is named from this size.
constexpr double CLEAR_FAIRNESS = 0.05;

/// So many sources are named, of those that deliver less than this share of their readings.
constexpr size_t WORST_NAMED = 3;
constexpr double ALL_BUT = 0.99;

/// The lowest and the highest of some points' estimates.
struct Extremes
{
    using Entry = std::pair<size_t, Estimate>;

    void Add(size_t point, const std::optional<Estimate>& estimate)
    {
        if (estimate && (!low || estimate->mean < low->second.mean))
        {
            low = {point, *estimate};
        }
        if (estimate && (!high || estimate->mean > high->second.mean))
        {
            high = {point, *estimate};
        }
    }

    /// Such as "runs from 1 (at a = 1) to 5 (at a = 9)."
    std::string Describe(const Grid& grid,
                         const std::vector<size_t>& axesToSkip,
                         const std::function<std::string(const Estimate&)>& describe) const
    {
        if (low->first == high->first)
        {
            return "is " + describe(low->second) + ".";
        }
        const auto place = [&](const Entry& entry) {
            return describe(entry.second) + " (at " + grid.DescribePoint(entry.first, axesToSkip) +
                   ")";
        };
        return "runs from " + place(*low) + " to " + place(*high) + ".";
    }

    std::optional<Entry> low;
    std::optional<Entry> high;
};

/// 1 or -1 if the interval lies above or below 0, and else 0.
int
ClearSign(const Estimate& estimate)
{
    return std::abs(estimate.mean) <= estimate.margin.value_or(0) ? 0 : estimate.mean > 0 ? 1 : -1;
}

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
                m_grid.IndexAt(point, axis) == leader ? Subtract(point) : Contrast();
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
            const Estimate lead = contrast.fairness.value_or(Estimate());
            if (ClearSign(lead) == -side && std::abs(lead.mean) >= CLEAR_FAIRNESS &&
                (side > 0 || contrast.throughputPps->mean < 0))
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
            ++signs[ClearSign(difference.margin ? difference : *contrast.throughputPps)];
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

/// A law against the first, by the hourly figures and by the total. Nothing if they have finished
/// no replication in common.
std::vector<std::string>
StateLaws(const Results& results, size_t point)
{
    const std::string& name = results.GetGrid().axes[0].values[point];
    const std::string& firstName = results.GetGrid().axes[0].values[0];
    const Contrast contrast = results.Subtract(point, 0);
    if (contrast.replications == 0)
    {
        return {};
    }
    if (results.IsInDoubt(point) || results.IsInDoubt(0))
    {
        return {"The laws " + name + " and " + firstName +
                " cannot be compared, since their runs are in doubt."};
    }
    const Summary summary = results.Summarize(point);
    const Summary first = results.Summarize(0);
    std::vector<std::string> sentences;
    const auto state =
        [&](const char* figure, const char* key, const std::optional<Estimate>& lead) {
            if (!lead)
            {
                return;
            }
            const bool same = lead->mean == 0 && lead->margin.value_or(0) == 0;
            const int sign = ClearSign(*lead);
            sentences.push_back(std::string(figure) + " under " + name + " is " +
                                (same        ? "the same as"
                                 : sign == 0 ? "not clearly different from that"
                                 : sign > 0  ? "higher than"
                                             : "lower than") +
                                " under " + firstName + ": " +
                                DescribeEstimate(FindEstimate(summary.totals, key), "pkt/s") +
                                " against " +
                                DescribeEstimate(FindEstimate(first.totals, key), "pkt/s") + ".");
        };
    state("The hourly mean", "hourly_mean_pps", contrast.hourlyMeanPps);
    state("The worst hour", "worst_hour_pps", contrast.worstHourPps);
    state("The total throughput", "throughput_pps", contrast.throughputPps);
    sentences.back() += contrast.gain ? " It differs by " + DescribeGain(contrast.gain) + "." : "";
    if (!contrast.hourlyMeanPps)
    {
        sentences.emplace_back(
            "No whole hour was measured, so nothing shows how even the service is.");
    }
    return sentences;
}

std::string
StateCount(const Grid& grid, const DoubtCount& count)
{
    return std::to_string(count.runs) + " of " + Count(grid.CountRuns(), "run") +
           ". In the first (" + grid.DescribeRun(count.firstRun) + "): " + count.first.text;
}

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

std::string
StateRange(const Results& results)
{
    Extremes throughputs;
    size_t doubtful = 0;
    for (size_t point = 0; point < results.GetGrid().CountPoints(); ++point)
    {
        const bool inDoubt = results.IsInDoubt(point);
        throughputs.Add(point, inDoubt ? std::nullopt : results.EstimateThroughput(point));
        doubtful += inDoubt ? 1 : 0;
    }
    if (!throughputs.low)
    {
        return doubtful > 0 ? "No throughput can be stated, since every point is in doubt."
                            : "No run has finished.";
    }
    return "Throughput " +
           throughputs.Describe(
               results.GetGrid(),
               {},
               [](const Estimate& estimate) { return DescribeEstimate(estimate, "pkt/s"); }) +
           (doubtful > 0 ? " That leaves out " + Count(doubtful, "point") + " in doubt." : "");
}

std::string
StateDelivery(const RunFigures& run)
{
    const Distribution ratios = Distribute(run, "delivery_ratio");
    std::vector<std::string> worst;
    for (size_t i = 0; i < std::min(ratios.size(), WORST_NAMED) && ratios[i].value < ALL_BUT; ++i)
    {
        worst.push_back(Printable(ratios[i].name) + " (" + DescribeFigure(ratios[i].value, "%") +
                        ")");
    }
    return "Of the readings that fall due, " +
           DescribeFigure(run.totals.at("delivery_ratio"), "%") + " reach the sink." +
           (ratios.size() < 2 ? ""
            : worst.empty()   ? " No source loses more than " +
                                  std::to_string(std::lround(100 * (1 - ALL_BUT))) + "%."
                            : " The worst served: " + Join(worst, ", ") + ".");
}

/// Nothing unless some point has a demand, and is not in doubt.
std::vector<std::string>
StateDelivery(const Results& results)
{
    Extremes all;
    Extremes worst;
    for (size_t point = 0; results.HasDemand() && point < results.GetGrid().CountPoints(); ++point)
    {
        const Estimates totals =
            results.IsInDoubt(point) ? Estimates() : results.Summarize(point).totals;
        all.Add(point, FindEstimate(totals, "delivery_ratio"));
        worst.Add(point, FindEstimate(totals, "worst_delivery_ratio"));
    }
    if (!all.low)
    {
        return {};
    }
    const auto describe = [](const Estimate& share) { return DescribeEstimate(share, "%"); };
    return {"The share of the readings that reach the sink " +
            all.Describe(results.GetGrid(), {}, describe) + " That of the worst source " +
            worst.Describe(results.GetGrid(), {}, describe)};
}

} // namespace

std::vector<std::string>
StateFindings(const RunFigures& run)
{
    const auto figure = [&](const char* key) { return FindFigure(run.totals, key); };
    const std::string throughput = DescribeFigure(figure("throughput_pps").value_or(0), "pkt/s");
    if (std::any_of(run.doubts.begin(), run.doubts.end(), std::mem_fn(&NamedDoubt::IsGrave)))
    {
        const std::optional<double> ratio = figure("delivery_ratio");
        return {"This run is in doubt: its " +
                (ratio ? DescribeFigure(*ratio, "%") + " of the readings, or " + throughput + ","
                       : throughput) +
                " may not be what HDR sustains on these paths and in this light."};
    }
    const CeilingNames& ceiling = ChooseCeiling(run.totals);
    std::string first = "The sink receives " + throughput + " through the relays";
    if (const std::optional<double> share = figure(ceiling.shareKey))
    {
        first += ", and the sources reach " + DescribeFigure(*share, "%") + " of their " +
                 ceiling.name + " rates";
    }
    std::string second;
    const auto relayed = std::count_if(run.sources.begin(),
                                       run.sources.end(),
                                       [](const SourceFigures& s) { return !s.direct; });
    if (figure("poorest_share") && relayed > 1)
    {
        first += " (the worst served, " + DescribeFigure(*figure("poorest_share"), "%") + ")";
    }
    if (const std::optional<double> share = figure("share_of_limit"))
    {
        first += ". They get " + DescribeFigure(*share, "%") + " of the network's limit";
    }
    if (figure("fairness") && relayed > 1 && !figure("delivery_ratio"))
    {
        second += "The poorest source gets " + DescribeFigure(*figure("fairness"), "%") +
                  " of what the richest does. ";
    }
    if (HasDip(run.totals))
    {
        second += "The worst hour has " + DescribeFigure(*figure("worst_hour_pps"), "pkt/s") + ". ";
    }
    const std::optional<double> depletionS = figure("first_depletion_s");
    second += depletionS ? "A relay on a path is first out of energy at " +
                               DescribeFigure(*depletionS, "s") + "."
                         : "No relay on a path runs out of energy.";
    std::vector<std::string> findings = {first + ".", second};
    if (figure("delivery_ratio"))
    {
        findings.insert(findings.begin(), StateDelivery(run));
    }
    return findings;
}

std::vector<std::string>
StateFindings(const Results& results)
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
    for (size_t point = 1; grid.ComparesLaws() && point < grid.CountPoints(); ++point)
    {
        io::Append(findings, StateLaws(results, point));
    }
    if (findings.empty())
    {
        findings.push_back(StateRange(results));
    }
    const std::vector<std::string> delivery = StateDelivery(results);
    findings.insert(findings.begin(), delivery.begin(), delivery.end());
    return findings;
}

std::vector<NamedDoubt>
StateDoubts(const Results& results)
{
    std::vector<NamedDoubt> doubts;
    for (const auto& [kind, count] : results.GetDoubts())
    {
        doubts.push_back(
            {kind, "The mark \"" + kind + "\" is on " + StateCount(results.GetGrid(), count)});
    }
    return doubts;
}

std::vector<std::string>
StateNotes(const Results& results)
{
    std::vector<std::string> notes;
    for (const auto& [kind, count] : results.GetNotes())
    {
        notes.push_back("A note is on " + StateCount(results.GetGrid(), count));
    }
    return notes;
}

std::string
StateMethod(const Manifest& manifest)
{
    if (!manifest.random)
    {
        return "Nothing in the scenario is random, so the figures have no sampling error.";
    }
    if (manifest.grid.replications == 1)
    {
        return std::string(
                   "The scenario is random and had one replication, so there are no intervals: ") +
               (manifest.command == "compare" ? "add --replications N."
                                              : "set sweep.replications.");
    }
    return "Means of " + Count(manifest.grid.replications, "replication") + ", with 95% intervals" +
           (manifest.grid.FindStrategyAxis() || manifest.grid.ComparesLaws()
                ? "; differences are paired by replication."
                : ".");
}

TextTable
TabulatePoints(const Results& results, size_t limit)
{
    const Grid& grid = results.GetGrid();
    TextTable table;
    for (const Override& varied : grid.ListValues(0))
    {
        table.header.push_back(varied.key);
    }
    table.labelColumns = table.header.size();
    const CeilingNames& ceiling = results.GetCeiling();
    std::vector<Summary> summaries;
    for (size_t point = 0; point < std::min(limit, grid.CountPoints()); ++point)
    {
        Summary& summary = summaries.emplace_back(results.Summarize(point));
        summary.sources = std::vector<SourceSummary>(); // They may be many, and are not shown.
    }
    const std::vector<FigureName> names =
        ChooseShownFigures(TotalFigureNames(), [&](const std::string& key) {
            return io::IsOneOf(key, {"throughput_pps", ceiling.shareKey, "fairness"}) ||
                   (io::IsOneOf(key, {"hourly_mean_pps", "worst_hour_pps"}) && results.HasDips()) ||
                   (io::IsOneOf(key, {"delivery_ratio", "worst_delivery_ratio"}) &&
                    results.HasDemand()) ||
                   (key == "share_of_limit" && results.HasLimit());
        });
    table.header.emplace_back("runs");
    for (const FigureName& name : names)
    {
        table.header.push_back(name.label.substr(0, name.label.find(" (")));
    }
    table.endsWithText = !results.GetDoubts().empty();
    if (table.endsWithText)
    {
        table.header.emplace_back("doubts");
    }
    for (size_t point = 0; point < summaries.size(); ++point)
    {
        std::vector<std::string> row;
        for (const Override& varied : grid.ListValues(point))
        {
            row.push_back(Shorten(varied.value, 40));
        }
        const Summary& summary = summaries[point];
        row.push_back(std::to_string(summary.replications));
        for (const FigureName& name : names)
        {
            row.push_back(DescribeEstimate(FindEstimate(summary.totals, name.key), name.unit));
        }
        if (table.endsWithText)
        {
            row.push_back(summary.DescribeDoubts());
        }
        table.rows.push_back(row);
    }
    return table;
}

size_t
ChooseLeadingStrategy(const SweepAxis& strategies)
{
    const auto found =
        std::find(strategies.values.begin(), strategies.values.end(), ToString(Strategy::DISJOINT));
    return found == strategies.values.end() ? 0 : found - strategies.values.begin();
}

} // namespace ns3::hdr::cli
