// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_SERIES_GROUP_H
#define HDR_CLI_SERIES_GROUP_H

#include "cli/results/summary.h"
#include "palette.h"
#include "plot.h"

#include <algorithm>

namespace ns3::hdr::cli
{

constexpr size_t MOST_CATEGORIES = 30; ///< On one axis.

/// Adds the estimate, times `factor`, with its interval; or nothing if it is absent.
inline void
AddPoint(Series& series, double x, const std::optional<Estimate>& estimate, double factor = 1)
{
    if (estimate)
    {
        const double margin = estimate->margin.value_or(0);
        series.points.push_back({x,
                                 factor * estimate->mean,
                                 factor * (estimate->mean - margin),
                                 factor * (estimate->mean + margin)});
    }
}

/// The plots of a figure that are drawn under a demand.
struct DemandPlot
{
    const char* kind;
    const char* key;
    const char* caption;
};

constexpr std::array<DemandPlot, 6> DEMAND_PLOTS = {
    {{"delivery", "delivery_ratio", "The share of the readings that reach the sink"},
     {"worst-delivery", "worst_delivery_ratio", "The delivery ratio of each run's worst source"},
     {"delay", "mean_delay_s", "The mean delay of the packets that arrive"},
     {"packet-energy",
      "energy_per_packet_j",
      "What all relays consume, over the packets that arrive"},
     {"control", "control_pps", "The control frames that all nodes send"},
     {"time-off", "off_share", "The share of the time for which a relay has no energy"}}};

/// Names the y axis after a figure of the totals, and gives the values in a multiple that suits
/// them.
inline Plot
InUnitsOf(const std::string& key, Plot plot)
{
    double highest = 0;
    for (const Series& series : plot.series)
    {
        for (const PlotPoint& point : series.points)
        {
            highest = std::max(highest, point.y);
        }
    }
    const auto [size, unit] = ChooseMultiple(highest, NameTotal(key).unit);
    plot.top = unit == "%" ? std::optional(105.0) : plot.top;
    plot.yLabel = NameTotal(key).label + " (" + unit + ")";
    for (Series& series : plot.series)
    {
        for (PlotPoint& point : series.points)
        {
            point = {point.x, point.y / size, point.low / size, point.high / size};
        }
    }
    return plot;
}

/// A strategy has the same colour in every report.
inline const char*
ChooseColour(const std::string& name, size_t index)
{
    for (const StrategyInfo& info : STRATEGIES)
    {
        index = name == info.name ? static_cast<size_t>(info.strategy) : index;
    }
    return Colour(index);
}

/// One of several series that stand side by side: as a curve, or as bars if x has categories.
struct SeriesGroup
{
    /// `ceilingName` is that of the series for reference.
    SeriesGroup(const Plot& plot,
                const std::string& name,
                size_t index,
                size_t count,
                const std::string& ceilingName = "")
    {
        const bool bars = !plot.categories.empty();
        const double width = 0.8 / static_cast<double>(count);
        shift = bars ? width * (static_cast<double>(index) + 0.5) - 0.4 : 0;
        measured = {name,
                    bars ? Series::Style::BAR : Series::Style::CURVE,
                    ChooseColour(name, index),
                    {},
                    width};
        ceiling = {ceilingName,
                   bars ? Series::Style::LEVEL : Series::Style::DASHED,
                   bars ? "#000000" : measured.colour,
                   {},
                   width};
    }

    void Add(double x, const std::optional<Estimate>& estimate, bool inDoubt, double factor = 1)
    {
        AddPoint(measured, x + shift, estimate, factor);
        AddPoint(doubtful, x + shift, inDoubt ? estimate : std::nullopt, factor);
    }

    void Add(double x,
             const Estimates& estimates,
             bool inDoubt,
             const char* key,
             const char* ceilingKey,
             double factor = 1)
    {
        Add(x, FindEstimate(estimates, key), inDoubt, factor);
        AddPoint(ceiling, x + shift, FindEstimate(estimates, ceilingKey));
    }

    void MoveTo(Plot& plot)
    {
        plot.series.insert(plot.series.end(), {measured, ceiling, doubtful});
    }

    double shift;
    Series measured;
    Series ceiling;
    Series doubtful{"in doubt", Series::Style::CROSS, "#000000"};
};

} // namespace ns3::hdr::cli

#endif
