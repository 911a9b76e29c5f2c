// SPDX-License-Identifier: GPL-2.0-only
#include "summary.h"

#include "cli/support/text.h"
#include "run-tables.h"

#include <algorithm>

namespace ns3::hdr::cli
{

std::optional<Estimate>
FindEstimate(const Estimates& estimates, const std::string& key)
{
    const auto found = estimates.find(key);
    return found == estimates.end() ? std::nullopt : std::optional(found->second);
}

std::string
DescribeEstimate(const std::optional<Estimate>& estimate, const std::string& unit)
{
    if (!estimate)
    {
        return "-";
    }
    return DescribeFigure(estimate->mean, unit, estimate->margin);
}

std::string
DescribeGain(const std::optional<Estimate>& gain)
{
    if (!gain)
    {
        return "-";
    }
    return (gain->mean > 0 ? "+" : "") +
           RoundWithMargin(100 * gain->mean, 100 * gain->margin.value_or(0), 2) + "%";
}

Table
TabulateTotals(const Comparison& comparison)
{
    Table table;
    table.header = {""};
    for (const auto& [strategy, summary] : comparison.strategies)
    {
        table.header.push_back(strategy);
    }
    for (const FigureName& name : TotalFigureNames())
    {
        std::vector<std::string> row = {name.label};
        bool present = false;
        for (const auto& [strategy, summary] : comparison.strategies)
        {
            row.push_back(DescribeEstimate(FindEstimate(summary.totals, name.key), name.unit));
            present |= summary.totals.count(name.key) > 0;
        }
        if (present)
        {
            table.rows.push_back(row);
        }
    }
    return table;
}

Table
TabulateSources(const Comparison& comparison)
{
    Table table{{"strategy", "source"}, {}, 2};
    std::vector<FigureName> names;
    for (const FigureName& name : SourceFigureNames())
    {
        for (const char* key :
             {"throughput_pps", "optimum_pps", "share_of_optimum", "switches", "planned_flow"})
        {
            if (name.key == key)
            {
                names.push_back(name);
                table.header.push_back(name.label);
            }
        }
    }
    for (const auto& [strategy, summary] : comparison.strategies)
    {
        for (const SourceSummary& source : summary.sources)
        {
            table.rows.push_back({strategy, LabelSource(source.name, source.direct)});
            for (const FigureName& name : names)
            {
                table.rows.back().push_back(
                    DescribeEstimate(FindEstimate(source.estimates, name.key), name.unit));
            }
        }
    }
    return table;
}

bool
HasDirectSource(const Comparison& comparison)
{
    const std::vector<SourceSummary>& sources = comparison.strategies.at(0).second.sources;
    return std::any_of(sources.begin(), sources.end(), std::mem_fn(&SourceSummary::direct));
}

} // namespace ns3::hdr::cli
