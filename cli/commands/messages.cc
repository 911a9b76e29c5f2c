// SPDX-License-Identifier: GPL-2.0-only
#include "messages.h"

#include "cli/support/process.h"
#include "cli/support/text.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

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

std::optional<std::string>
ContrastAtOnePoint(const Results& results, size_t axis, size_t leader, size_t other)
{
    const std::vector<std::string>& names = results.GetGrid().axes[axis].values;
    const Contrast contrast = results.Subtract(leader, other);
    if (!contrast.throughputPps)
    {
        return std::nullopt;
    }
    const Estimate& difference = *contrast.throughputPps;
    const std::string gain = contrast.gain ? " (" + DescribeGain(contrast.gain) + ")" : "";
    std::string text = Capitalize(names[leader]) + " paths deliver ";
    if (ClearSign(difference) != 0)
    {
        text += DescribeEstimate(Estimate{std::abs(difference.mean), difference.margin}, "pkt/s") +
                (difference.mean > 0 ? " more" : " less") + " than " + names[other] + " paths" +
                gain;
    }
    else
    {
        const bool exactly = difference.margin.value_or(0) == 0;
        text += "as much as " + names[other] + " paths" +
                (exactly ? "" : ", within the interval" + gain);
    }
    if (contrast.fairness && std::abs(contrast.fairness->mean) >= 0.05 &&
        ClearSign(*contrast.fairness) != 0)
    {
        const auto fairness = [&](size_t point) {
            return RoundNumber(
                FindEstimate(results.Summarize(point).totals, "fairness").value_or(Estimate()).mean,
                2);
        };
        text += ", at a fairness of " + fairness(leader) + " against " + fairness(other);
    }
    return text + ".";
}

std::optional<std::string>
ContrastOverPoints(const Results& results, size_t axis, size_t leader, size_t other)
{
    const Grid& grid = results.GetGrid();
    std::map<int, size_t> signs;
    Extremes gains;
    for (size_t point = 0; point < grid.CountPoints(); ++point)
    {
        const Contrast contrast = grid.IndexAt(point, axis) == leader
                                      ? results.Subtract(point, grid.Move(point, axis, other))
                                      : Contrast();
        if (contrast.throughputPps)
        {
            ++signs[ClearSign(*contrast.throughputPps)];
            gains.Add(point, contrast.gain);
        }
    }
    if (signs.empty())
    {
        return std::nullopt;
    }
    const std::vector<std::string>& names = grid.axes[axis].values;
    const std::string settings = CountOf(signs[1] + signs[0] + signs[-1], "setting");
    if (signs[1] + signs[-1] == 0)
    {
        return Capitalize(names[leader]) + " and " + names[other] +
               " paths show no clear difference in throughput at any of " + settings + ".";
    }
    std::string text = Capitalize(names[leader]) + " paths deliver more than " + names[other] +
                       " paths at " + std::to_string(signs[1]) + " of " + settings;
    if (signs[-1] > 0)
    {
        text += ", and less at " + std::to_string(signs[-1]);
    }
    if (signs[0] > 0)
    {
        text += "; at " + std::to_string(signs[0]) + " there is no clear difference";
    }
    return text + (gains.low ? ". The gain " + gains.Describe(grid, {axis}, DescribeGain) : ".");
}

std::string
StateRange(const Results& results)
{
    Extremes throughputs;
    for (size_t point = 0; point < results.GetGrid().CountPoints(); ++point)
    {
        throughputs.Add(point, results.EstimateThroughput(point));
    }
    if (!throughputs.low)
    {
        return "No run has finished.";
    }
    return "Throughput " +
           throughputs.Describe(results.GetGrid(), {}, [](const Estimate& estimate) {
               return DescribeEstimate(estimate, "pkt/s");
           });
}

} // namespace

std::string
HdrCommand(std::vector<std::string> arguments)
{
    const fs::path self = FindThisProgram();
    std::error_code ignored;
    arguments.insert(
        arguments.begin(),
        fs::equivalent(FindProgram("hdr").value_or(""), self, ignored) ? "hdr" : self.string());
    return ShellCommand(arguments);
}

std::string
DescribeFailure(const Manifest& manifest,
                const fs::path& scenarioFile,
                size_t run,
                const std::string& cause)
{
    std::vector<std::string> arguments = {"run", fs::absolute(scenarioFile)};
    for (const Override& change : manifest.grid.SelectRun(manifest.overrides, run))
    {
        if (change.key.rfind("sweep", 0) != 0)
        {
            arguments.insert(arguments.end(), {"--set", change.key + "=" + change.value});
        }
    }
    return "hdr: the run with " + manifest.grid.DescribeRun(run) + " failed: " + cause +
           "\n  reproduce it with: " + HdrCommand(arguments) + '\n';
}

std::vector<std::string>
StateFindings(const Results& results)
{
    const Grid& grid = results.GetGrid();
    std::vector<std::string> findings;
    if (const std::optional<size_t> axis = grid.FindStrategyAxis())
    {
        const size_t strategies = grid.axes[*axis].values.size();
        const size_t leader = ChooseLeadingStrategy(grid.axes[*axis]);
        const auto contrast =
            grid.CountPoints() == strategies ? ContrastAtOnePoint : ContrastOverPoints;
        for (size_t other = 0; other < strategies; ++other)
        {
            if (const auto finding =
                    other == leader ? std::nullopt : contrast(results, *axis, leader, other))
            {
                findings.push_back(*finding);
            }
        }
    }
    if (findings.empty())
    {
        findings.push_back(StateRange(results));
    }
    if (results.CountUnsettled() > 0)
    {
        findings.push_back(DescribeLivingOnStores(CountOf(results.CountUnsettled(), "run")));
    }
    return findings;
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
    return "Means of " + CountOf(manifest.grid.replications, "replication") +
           ", with 95% intervals" +
           (manifest.grid.FindStrategyAxis() ? "; differences are paired by replication." : ".");
}

Table
TabulatePoints(const Results& results, size_t limit)
{
    const Grid& grid = results.GetGrid();
    Table table;
    table.labelColumns = grid.axes.size();
    for (const SweepAxis& axis : grid.axes)
    {
        table.header.push_back(axis.key);
    }
    table.header.insert(table.header.end(), {"runs", "throughput", "share of optimum", "fairness"});
    for (size_t point = 0; point < std::min(limit, grid.CountPoints()); ++point)
    {
        std::vector<std::string> row;
        for (size_t axis = 0; axis < grid.axes.size(); ++axis)
        {
            row.push_back(Shorten(grid.ValueAt(point, axis), 40));
        }
        const Summary summary = results.Summarize(point);
        row.push_back(std::to_string(summary.replications));
        for (const auto& [key, unit] :
             {std::pair("throughput_pps", "pkt/s"), {"share_of_optimum", "%"}, {"fairness", ""}})
        {
            row.push_back(DescribeEstimate(FindEstimate(summary.totals, key), unit));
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
