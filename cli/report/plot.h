// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PLOT_H
#define HDR_CLI_PLOT_H

#include <optional>
#include <string>
#include <vector>

namespace ns3::hdr::cli
{

struct PlotPoint
{
    double x = 0;
    double y = 0;
    double low = 0; ///< Of the error bar, the band or the layer.
    double high = 0;
};

struct Series
{
    enum class Style
    {
        CURVE,  ///< Points on a line, with error bars.
        DASHED, ///< A line for reference.
        TRACE,  ///< A line in a band.
        BAR,    ///< With an error bar.
        LAYER,  ///< Part of a stacked bar.
        LEVEL,  ///< A dash across a bar, for reference.
        EVENT,  ///< A vertical line at each x.
        CROSS,  ///< A cross over each point.
    };

    std::string name; ///< In the key, unless it is empty or there already.
    Style style = Style::CURVE;
    const char* colour = "";
    std::vector<PlotPoint> points = {};
    double width = 0.8; ///< Of a bar.
};

struct Plot
{
    std::string xLabel;
    std::string yLabel;
    std::vector<Series> series = {};
    std::vector<std::string> categories = {}; ///< If any, the labels at x = 0, 1, 2 and so on.
    bool logX = false;
    bool logY = false;
    bool fromZero = true;           ///< The y axis takes in 0, unless it is logarithmic.
    std::optional<double> top = {}; ///< Of the y axis.
    int height = 360;               ///< In pixels.
};

/// The plot's numbers as CSV, with a row for each point.
std::string ToCsv(const Plot& plot);

/// A script that reads NAME.csv and writes the SVG to standard output, or with `pdf` a PDF of a
/// column's width. The plot must have a point.
std::string ToGnuplot(const Plot& plot, const std::string& name, bool pdf = false);

/// A scenario's key in words, for an axis.
std::string NameKey(std::string key);

} // namespace ns3::hdr::cli

#endif
