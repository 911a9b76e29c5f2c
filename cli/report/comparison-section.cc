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

/// A bar of one figure for each value, beside any ceiling on it.
Plot
PlotTotals(const Comparison& comparison,
           const std::string& label,
           const char* key,
           const char* ceilingName = "",
           const char* ceilingKey = "")
{
    Plot plot{NameKey(comparison.key), label};
    plot.height = 300;
    for (const auto& [value, summary] : comparison.values)
    {
        const size_t i = plot.categories.size();
        plot.categories.push_back(value);
        SeriesGroup group(plot, "", 0, 1, ceilingName);
        group.measured.colour = ChooseColour(value, i);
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
    const bool shares = !ceiling.ofPaths; // A protocol without paths has a demand.
    Plot plot{"source", "throughput (pkt/s)"};
    std::vector<std::string>& names = plot.categories;
    for (const auto& [value, summary] : comparison.values)
    {
        for (const SourceSummary& source : summary.sources)
        {
            if (!source.direct && std::count(names.begin(), names.end(), source.name) == 0)
            {
                names.push_back(source.name);
            }
        }
    }
    for (size_t i = 0; i < comparison.values.size(); ++i)
    {
        const auto& [value, summary] = comparison.values[i];
        SeriesGroup group(plot, value, i, comparison.values.size(), ceiling.name);
        for (const SourceSummary& source : summary.sources)
        {
            const auto place = std::find(names.begin(), names.end(), source.name);
            if (place != names.end() && !source.direct)
            {
                group.Add(static_cast<double>(place - names.begin()),
                          source.estimates,
                          summary.IsInDoubt(),
                          shares ? "delivery_ratio" : "throughput_pps",
                          shares ? "" : ceiling.rateKey);
            }
        }
        group.MoveTo(plot);
    }
    names = Abbreviator(names)(names);
    page.AddPlot("sources",
                 shares ? InUnitsOf("delivery_ratio", plot) : plot,
                 shares ? "The delivery ratio of each source."
                        : std::string("The throughput of each source, beside its ") + ceiling.name +
                              " rate on the same paths.");
}

void
AddSources(Page& page, const Comparison& comparison, const CeilingNames& ceiling)
{
    const std::vector<DistributionRow> rows =
        HasDemand(comparison) ? DistributeEach(comparison, "delivery_ratio", "%")
                              : DistributeEach(comparison, "throughput_pps", "pkt/s");
    std::vector<const char*> colours;
    bool many = false;
    for (const DistributionRow& row : rows)
    {
        colours.push_back(ChooseColour(row.label, colours.size()));
        many |= row.values.size() > MOST_SOURCES_SHOWN / (ceiling.ofPaths ? 1 : rows.size());
    }
    if (many)
    {
        page.AddTable(TabulateSpread(comparison));
        page.AddRanks(rows, colours);
        page.AddTable(TabulatePoorest(comparison));
    }
    else
    {
        AddBars(page, comparison, ceiling);
    }
    if (const TextTable table = TabulateSources(comparison); !table.rows.empty())
    {
        page.AddFoldedTable("The figures of each source", table);
    }
    if (HasDirectSource(comparison.values.at(0).second.sources))
    {
        page.AddParagraph(DIRECT_NOTE);
    }
}

} // namespace

void
AddComparison(Page& page, const Comparison& comparison)
{
    const CeilingNames& ceiling = *comparison.ceiling;
    page.AddHeading("The " + NameValues(comparison.key).plural + " side by side");
    if (HasDemand(comparison))
    {
        page.AddTable(TabulateTotals(comparison, false));
        for (const auto& [kind, key, caption] : DEMAND_PLOTS)
        {
            page.AddPlot(kind,
                         InUnitsOf(key, PlotTotals(comparison, "", key)),
                         caption + std::string("."));
        }
    }
    AddRanking(page, comparison.ranking);
    if (comparison.key != STRATEGY_KEY &&
        comparison.values.at(0).second.totals.count("hourly_mean_pps") > 0)
    {
        page.AddPlot("hourly-mean",
                     PlotTotals(comparison, "hourly mean (pkt/s)", "hourly_mean_pps"),
                     "The geometric mean of the hours' throughputs, which is greatest when the "
                     "service is even.");
        page.AddPlot("worst-hour",
                     PlotTotals(comparison,
                                "worst hour (pkt/s)",
                                "worst_hour_pps",
                                "firm rate",
                                ceiling.ofPaths ? "firm_pps" : ""),
                     ceiling.ofPaths ? "The throughput of the worst hour, beside the rate that "
                                       "could have been held without a break."
                                     : "The throughput of the worst hour.");
    }
    page.AddPlot("throughput",
                 PlotTotals(comparison,
                            "throughput (pkt/s)",
                            "throughput_pps",
                            ceiling.name,
                            ceiling.rateKey),
                 std::string("Total throughput, beside the ") + ceiling.name +
                     (ceiling.ofPaths ? " total on the same paths." : "."));
    if (!comparison.values.at(0).second.sources.empty())
    {
        AddSources(page, comparison, ceiling);
    }
    page.AddParagraph(PERIODS_NOTE);
    page.AddTable(TabulateTotals(comparison, true));
}

} // namespace ns3::hdr::cli
