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

/// Of the points that are not in doubt; with an axis, of those that have this value on it.
Extremes
FindExtremes(const Results& results,
             const std::string& key,
             std::optional<size_t> axis = {},
             size_t value = 0)
{
    const Grid& grid = results.GetGrid();
    Extremes extremes;
    for (size_t point = 0; point < grid.CountPoints(); ++point)
    {
        if (!results.IsInDoubt(point) && (!axis || grid.IndexAt(point, *axis) == value))
        {
            extremes.Add(point, results.EstimateFigure(point, key));
        }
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

/// At how many settings a value delivers clearly more or less than the first on its axis.
std::string
StateLeads(const Results& results, size_t axis, size_t value)
{
    const Grid& grid = results.GetGrid();
    std::map<int, size_t> signs;
    for (size_t point = 0; point < grid.CountPoints(); ++point)
    {
        const size_t first = grid.Move(point, axis, 0);
        if (grid.IndexAt(point, axis) == value && !results.IsInDoubt(point) &&
            !results.IsInDoubt(first))
        {
            const auto lead =
                FindEstimate(results.Subtract(point, first).differences, "delivery_ratio");
            signs[ClearSign(lead.value_or(Estimate()))] += lead ? 1 : 0;
        }
    }
    const size_t settings = signs[1] + signs[0] + signs[-1];
    return settings == 0
               ? ""
               : " It delivers clearly more than " + Printable(grid.axes[axis].values[0]) + " at " +
                     std::to_string(signs[1]) + " of " + Count(settings, "setting") +
                     ", and clearly less at " + std::to_string(signs[-1]) + ".";
}

/// For each protocol, if they vary. Nothing if every point with a demand is in doubt.
std::vector<std::string>
StateRangeOfDelivery(const Results& results)
{
    const Grid& grid = results.GetGrid();
    const std::optional<size_t> axis = grid.FindAxis(PROTOCOL_KEY);
    const auto describe = [&](const Extremes& extremes) {
        return extremes.Describe(grid, {axis.value_or(SIZE_MAX)}, [](const Estimate& share) {
            return DescribeEstimate(share, "%");
        });
    };
    std::vector<std::string> findings;
    for (size_t value = 0; value < (axis ? grid.axes[*axis].values.size() : 1); ++value)
    {
        if (const Extremes all = FindExtremes(results, "delivery_ratio", axis, value); all.low)
        {
            findings.push_back(
                (axis ? "Under " + Printable(grid.axes[*axis].values[value]) + ", the" : "The") +
                " share of the readings that reach the sink " + describe(all) +
                " That of the worst source " +
                describe(FindExtremes(results, "worst_delivery_ratio", axis, value)) +
                (value > 0 ? StateLeads(results, *axis, value) : ""));
        }
    }
    return findings;
}

} // namespace

std::vector<std::string>
StateFindings(const Results& results)
{
    std::vector<std::string> findings = StateStrategies(results);
    io::Append(findings, StateContrasts(results));
    const std::vector<std::string> delivery =
        results.IsSideBySide() ? StateDeliveries(results) : StateRangeOfDelivery(results);
    if (findings.empty() && (delivery.empty() || !results.GetGrid().FindAxis(PROTOCOL_KEY)))
    {
        findings.push_back(StateRange(results));
    }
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
           (manifest.grid.FindComparedAxis() || manifest.IsSideBySide()
                ? "; differences are paired by replication."
                : ".");
}

} // namespace ns3::hdr::cli
