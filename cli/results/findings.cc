// SPDX-License-Identifier: GPL-2.0-only
#include "findings.h"

#include "cli/support/text.h"
#include "extremes.h"

namespace ns3::hdr::cli
{

namespace
{

std::string
StateCount(const Grid& grid, const DoubtCount& count)
{
    return std::to_string(count.runs) + " of " + Count(grid.CountRuns(), "run") +
           ". In the first (" + grid.DescribeRun(count.firstRun) + "): " + count.first.text;
}

/// Of the points that are not in doubt.
Extremes
FindExtremes(const Results& results, const std::string& key)
{
    Extremes extremes;
    for (size_t point = 0; point < results.GetGrid().CountPoints(); ++point)
    {
        extremes.Add(point,
                     results.IsInDoubt(point) ? std::nullopt : results.EstimateFigure(point, key));
    }
    return extremes;
}

std::string
StateRange(const Results& results)
{
    const Grid& grid = results.GetGrid();
    const Extremes throughputs = FindExtremes(results, "throughput_pps");
    size_t doubtful = 0;
    for (size_t point = 0; point < grid.CountPoints(); ++point)
    {
        doubtful += results.IsInDoubt(point) ? 1 : 0;
    }
    if (!throughputs.low)
    {
        return doubtful > 0 ? "No throughput can be stated, since every point is in doubt."
                            : "No run has finished.";
    }
    const auto describe = [](const Estimate& rate) { return DescribeEstimate(rate, "pkt/s"); };
    return "Throughput " + throughputs.Describe(grid, {}, describe) +
           (doubtful > 0 ? " That leaves out " + Count(doubtful, "point") + " in doubt." : "");
}

/// Nothing if every point with a demand is in doubt.
std::vector<std::string>
StateRangeOfDelivery(const Results& results)
{
    const Extremes all = FindExtremes(results, "delivery_ratio");
    if (!all.low)
    {
        return {};
    }
    const auto describe = [](const Estimate& share) { return DescribeEstimate(share, "%"); };
    return {
        "The share of the readings that reach the sink " +
        all.Describe(results.GetGrid(), {}, describe) + " That of the worst source " +
        FindExtremes(results, "worst_delivery_ratio").Describe(results.GetGrid(), {}, describe)};
}

} // namespace

std::vector<std::string>
StateFindings(const Results& results)
{
    std::vector<std::string> findings = StateStrategies(results);
    io::Append(findings, StateContrasts(results));
    if (findings.empty())
    {
        findings.push_back(StateRange(results));
    }
    const std::vector<std::string> delivery =
        results.IsSideBySide() ? StateDeliveries(results) : StateRangeOfDelivery(results);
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
           (manifest.grid.FindStrategyAxis() || manifest.IsSideBySide()
                ? "; differences are paired by replication."
                : ".");
}

} // namespace ns3::hdr::cli
