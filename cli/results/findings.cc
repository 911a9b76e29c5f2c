// SPDX-License-Identifier: GPL-2.0-only
#include "findings.h"

#include "cli/support/text.h"
#include "extremes.h"

namespace ns3::hdr::cli
{

namespace
{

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
StateFindings(const Results& results)
{
    const Grid& grid = results.GetGrid();
    std::vector<std::string> findings = StateStrategies(results);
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

} // namespace ns3::hdr::cli
