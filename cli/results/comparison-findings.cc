// SPDX-License-Identifier: GPL-2.0-only
#include "cli/support/text.h"
#include "findings.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace
{

/// Such as "price", or "storage.capacity = 2 J" where the value alone says too little.
std::string
NamePoint(const Grid& grid, size_t point)
{
    const SweepAxis& axis = grid.axes[0];
    return NAMED_AXES.count(axis.key) > 0 ? Printable(axis.values[point])
                                          : grid.DescribePoint(point);
}

/// By the hourly figures and by the total. Nothing if they have finished no replication in common.
std::vector<std::string>
StateAgainstFirst(const Results& results, size_t point)
{
    const Grid& grid = results.GetGrid();
    const std::string name = NamePoint(grid, point);
    const std::string firstName = NamePoint(grid, 0);
    const Contrast contrast = results.Subtract(point, 0);
    if (contrast.replications == 0)
    {
        return {};
    }
    if (results.IsInDoubt(point) || results.IsInDoubt(0))
    {
        return {"The " + NameValues(grid.axes[0].key).plural + " " + name + " and " + firstName +
                " cannot be compared, since their runs are in doubt."};
    }
    std::vector<std::string> sentences;
    const auto state = [&](const std::string& figure, const char* key) {
        if (const std::optional<Estimate> lead = FindEstimate(contrast.differences, key))
        {
            const bool same = lead->mean == 0 && lead->margin.value_or(0) == 0;
            const int sign = ClearSign(*lead);
            sentences.push_back(figure + " under " + name + " is " +
                                (same        ? "the same as"
                                 : sign == 0 ? "not clearly different from that"
                                 : sign > 0  ? "higher than"
                                             : "lower than") +
                                " under " + firstName + ": " +
                                DescribeEstimate(results.EstimateFigure(point, key), "pkt/s") +
                                " against " +
                                DescribeEstimate(results.EstimateFigure(0, key), "pkt/s") + ".");
        }
    };
    state("The hourly mean", "hourly_mean_pps");
    state("The worst hour", "worst_hour_pps");
    state("The total throughput", "throughput_pps");
    sentences.back() += contrast.gain ? " It differs by " + DescribeGain(contrast.gain) + "." : "";
    if (contrast.differences.count("hourly_mean_pps") == 0)
    {
        sentences.emplace_back(
            "No whole hour was measured, so nothing shows how even the service is.");
    }
    return sentences;
}

/// The paired differences in the DEMAND_FIGURES. Those of shares are in percentage points.
std::string
StateDifferences(const Estimates& differences)
{
    std::vector<std::string> clear;
    std::vector<std::string> unclear;
    for (const std::string& key : DEMAND_FIGURES)
    {
        const std::optional<Estimate> difference = FindEstimate(differences, key);
        const FigureName& name = NameTotal(key);
        if (difference && ClearSign(*difference) != 0)
        {
            std::string size = DescribeEstimate(difference, name.unit);
            io::ReplaceAll(size, "%", " percentage points");
            clear.push_back(name.label + (difference->mean > 0 ? " +" : " ") + size);
        }
        else if (difference)
        {
            unclear.push_back(name.label);
        }
    }
    if (!unclear.empty())
    {
        clear.push_back("no clear difference in " + Join(unclear, ", "));
    }
    return Join(clear, "; ") + ".";
}

} // namespace

std::vector<std::string>
StateContrasts(const Results& results)
{
    const Grid& grid = results.GetGrid();
    // Protocols have a demand, so their total says no more than their delivery ratio.
    const bool wanted = results.IsSideBySide() && !grid.FindStrategyAxis() &&
                        (!grid.FindAxis(PROTOCOL_KEY) || results.HasDips());
    std::vector<std::string> findings;
    for (size_t point = 1; wanted && point < grid.CountPoints(); ++point)
    {
        io::Append(findings, StateAgainstFirst(results, point));
    }
    return findings;
}

std::vector<std::string>
StateDeliveries(const Results& results)
{
    const Grid& grid = results.GetGrid();
    std::vector<std::string> findings;
    std::vector<std::string> contrasts;
    for (size_t point = 0; point < grid.CountPoints(); ++point)
    {
        const std::optional<Estimate> ratio = results.EstimateFigure(point, "delivery_ratio");
        if (!ratio)
        {
            continue;
        }
        const std::string name = NamePoint(grid, point);
        const Summary summary = results.Summarize(point);
        findings.push_back("Under " + name + ": " +
                           (summary.IsInDoubt()
                                ? "The runs are in doubt."
                                : StateDelivery(*ratio, Distribute(summary, "delivery_ratio"))));
        const Estimates differences = results.Subtract(point, 0).differences;
        if (point > 0 && differences.count("delivery_ratio") > 0 && !summary.IsInDoubt() &&
            !results.IsInDoubt(0))
        {
            contrasts.push_back("From " + NamePoint(grid, 0) + " to " + name + ": " +
                                StateDifferences(differences));
        }
    }
    io::Append(findings, contrasts);
    return findings;
}

} // namespace ns3::hdr::cli
