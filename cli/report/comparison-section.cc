// SPDX-License-Identifier: GPL-2.0-only
#include "comparison-section.h"

#include "cli/results/result-tables.h"
#include "cli/support/text.h"
#include "series-group.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace
{

/// A bar of one figure for each strategy or law, beside a ceiling on it.
Plot
PlotTotals(const Comparison& comparison,
           const char* label,
           const char* key,
           const char* ceilingName,
           const char* ceilingKey)
{
    Plot plot{comparison.ofLaws ? "law" : "paths", label + std::string(" (pkt/s)")};
    plot.height = 300;
    for (const auto& [strategy, summary] : comparison.strategies)
    {
        const size_t i = plot.categories.size();
        plot.categories.push_back(strategy);
        SeriesGroup group(plot, "", 0, 1, ceilingName);
        group.measured.colour = ChooseColour(strategy, i);
        group.Add(static_cast<double>(i), summary.totals, summary.IsInDoubt(), key, ceilingKey);
        group.MoveTo(plot);
    }
    return plot;
}

void
AddRanking(Page& page, const Ranking& ranking)
{
    Plot plot{"paths", "share of the limit (%)"};
    plot.height = 300;
    plot.top = 100;
    for (const auto& [strategy, share, unserved] : ranking.places)
    {
        const size_t i = plot.categories.size();
        plot.categories.push_back(
            strategy + (unserved > 0 ? " (" + RoundNumber(unserved, 2) + " unserved)" : ""));
        AddPoint(
            plot.series.emplace_back(Series{"", Series::Style::BAR, ChooseColour(strategy, i)}),
            static_cast<double>(i),
            share,
            100);
    }
    page.AddPlot("limit", plot, std::string("The strategies, from the best down. ") + LIMIT_NOTE);
}

void
AddBars(Page& page, const Comparison& comparison, const CeilingNames& ceiling)
{
    Plot plot{"source", "throughput (pkt/s)"};
    for (const SourceSummary& source : comparison.strategies.at(0).second.sources)
    {
        if (!source.direct)
        {
            plot.categories.push_back(source.name);
        }
    }
    for (size_t i = 0; i < comparison.strategies.size(); ++i)
    {
        const auto& [strategy, summary] = comparison.strategies[i];
        SeriesGroup group(plot, strategy, i, comparison.strategies.size(), ceiling.name);
        for (const SourceSummary& source : summary.sources)
        {
            const auto place =
                std::find(plot.categories.begin(), plot.categories.end(), source.name);
            if (place != plot.categories.end())
            {
                group.Add(static_cast<double>(place - plot.categories.begin()),
                          source.estimates,
                          summary.IsInDoubt(),
                          "throughput_pps",
                          ceiling.rateKey);
            }
        }
        group.MoveTo(plot);
    }
    plot.categories = Abbreviator(plot.categories)(plot.categories);
    page.AddPlot("sources",
                 plot,
                 std::string("The throughput of each source, beside its ") + ceiling.name +
                     " rate on the same paths.");
}

void
AddSources(Page& page, const Comparison& comparison, const CeilingNames& ceiling)
{
    std::vector<DistributionRow> rows;
    std::vector<const char*> colours;
    for (const auto& [strategy, summary] : comparison.strategies)
    {
        colours.push_back(ChooseColour(strategy, rows.size()));
        rows.push_back({strategy, Distribute(summary, "throughput_pps"), "pkt/s"});
    }
    if (rows.at(0).values.size() > MOST_SOURCES_SHOWN)
    {
        page.AddTable(TabulateSpread(comparison));
        page.AddRanks(rows, colours);
        page.AddTable(TabulatePoorest(comparison));
    }
    else
    {
        AddBars(page, comparison, ceiling);
    }
    page.AddRateMaps(rows);
    if (const TextTable table = TabulateSources(comparison); !table.rows.empty())
    {
        page.AddFoldedTable("The figures of each source", table);
    }
    if (HasDirectSource(comparison.strategies.at(0).second.sources))
    {
        page.AddParagraph(DIRECT_NOTE);
    }
}

} // namespace

void
AddComparison(Page& page, const Comparison& comparison, const CeilingNames& ceiling)
{
    page.AddHeading(std::string("The ") + comparison.GetPlural() + " side by side");
    AddRanking(page, comparison.ranking);
    if (comparison.ofLaws && comparison.strategies.at(0).second.totals.count("hourly_mean_pps") > 0)
    {
        page.AddPlot("hourly-mean",
                     PlotTotals(comparison, "hourly mean", "hourly_mean_pps", "", ""),
                     "The geometric mean of the hours' throughputs, which is greatest when the "
                     "service is even.");
        page.AddPlot(
            "worst-hour",
            PlotTotals(comparison, "worst hour", "worst_hour_pps", "firm rate", "firm_pps"),
            "The throughput of the worst hour, beside the rate that could have been held "
            "without a break.");
    }
    page.AddPlot(
        "throughput",
        PlotTotals(comparison, "throughput", "throughput_pps", ceiling.name, ceiling.rateKey),
        std::string("Total throughput, beside the ") + ceiling.name + " total on the same paths.");
    if (!comparison.strategies.at(0).second.sources.empty())
    {
        AddSources(page, comparison, ceiling);
    }
    page.AddParagraph(PERIODS_NOTE);
    page.AddTable(TabulateTotals(comparison, true));
}

} // namespace ns3::hdr::cli
