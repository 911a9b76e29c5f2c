// SPDX-License-Identifier: GPL-2.0-only
#include "summary.h"

#include "cli/support/text.h"
#include "contrib/hdr/base/text.h"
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

bool
Summary::IsInDoubt() const
{
    return std::any_of(doubts.begin(), doubts.end(), [](const auto& entry) {
        return entry.second.first.IsGrave();
    });
}

std::string
Summary::DescribeDoubts() const
{
    std::vector<std::string> parts;
    for (const auto& [kind, count] : doubts)
    {
        const std::string share =
            std::to_string(count.runs) + " of " + std::to_string(replications);
        parts.push_back(count.runs < replications ? kind + " (" + share + ")" : kind);
    }
    return Join(parts, ", ");
}

Table
TabulateTotals(const Comparison& comparison)
{
    const auto& strategies = comparison.strategies;
    const std::vector<FigureName> names =
        ChooseShownFigures(TotalFigureNames(), [&](const std::string& key) {
            return std::any_of(strategies.begin(), strategies.end(), [&](const auto& entry) {
                return entry.second.totals.count(key) > 0;
            });
        });
    Table table{{""}, {{"doubts"}}};
    for (const FigureName& name : names)
    {
        table.rows.push_back({name.label});
    }
    bool anyDoubt = false;
    for (const auto& [strategy, summary] : strategies)
    {
        table.header.push_back(strategy);
        table.rows[0].push_back(summary.DescribeDoubts());
        anyDoubt |= !summary.doubts.empty();
        for (size_t i = 0; i < names.size(); ++i)
        {
            table.rows[i + 1].push_back(
                DescribeEstimate(FindEstimate(summary.totals, names[i].key), names[i].unit));
        }
    }
    table.rows.erase(table.rows.begin(), table.rows.begin() + (anyDoubt ? 0 : 1));
    return table;
}

Table
TabulateSources(const Comparison& comparison)
{
    Table table{{"strategy", "source"}, {}, 2};
    const auto& strategies = comparison.strategies;
    const std::vector<FigureName> names =
        ChooseShownFigures(SourceFigureNames(), [&](const std::string& key) {
            return io::IsOneOf(key,
                               {"throughput_pps",
                                "attainable_pps",
                                "share_of_attainable",
                                "optimum_pps",
                                "share_of_optimum",
                                "switches",
                                "planned_flow",
                                "planned_flow_pps"}) &&
                   std::any_of(strategies.begin(), strategies.end(), [&](const auto& entry) {
                       return entry.second.totals.count(key) > 0;
                   });
        });
    for (const FigureName& name : names)
    {
        table.header.push_back(name.label);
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
