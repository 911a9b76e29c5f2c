// SPDX-License-Identifier: GPL-2.0-only
#include "plot.h"

#include "cli/support/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <sstream>

namespace ns3::hdr::cli
{

namespace
{

using Style = Series::Style;

constexpr int WIDTH = 800;
constexpr size_t LONGEST_LABEL = 26;
constexpr size_t CHARACTERS_ACROSS = 70; ///< Category labels that need more are slanted.

/// Open shapes, so that a curve still shows where another lies on it.
constexpr std::array<const char*, 6> MARKERS = {"6", "8", "10", "4", "12", "14"};

/// The plot clauses for one series, whose rows `data` selects. The columns are x, y, low and high.
std::string
Clauses(const Series& series, const std::string& data, size_t curve, bool inKey)
{
    const std::string colour = std::string(" lc rgb '") + series.colour + "'";
    const std::string title =
        !inKey ? " notitle" : " title " + GnuplotString(Shorten(series.name, LONGEST_LABEL));
    const std::string half = ExactNumber(series.width / 2);
    const std::string box = data + " using 1:2:($1-" + half + "):($1+" + half + "):";
    const std::string next = ", \\\n  ";
    const bool spread = std::any_of(series.points.begin(),
                                    series.points.end(),
                                    [](const PlotPoint& p) { return p.high > p.low; });
    const std::string errorBars =
        spread ? next + data + " using 1:2:3:4 with yerrorbars notitle pt 0 lw 1.2" : "";
    switch (series.style)
    {
    case Style::CURVE:
        return data + " using 1:2 with linespoints lw 1.8 ps 0.9 pt " +
               MARKERS[curve % MARKERS.size()] + colour + title +
               (spread ? errorBars + colour : "");
    case Style::DASHED:
        return data + " using 1:2 with lines lw 1.3 dt (12,7)" + colour + title;
    case Style::TRACE:
        return (spread ? data +
                             " using 1:3:4 with filledcurves fs transparent solid 0.2 noborder "
                             "notitle" +
                             colour + next
                       : "") +
               data + " using 1:2 with lines lw 1.6" + colour + title;
    case Style::BAR:
        return box + "(0):2 with boxxyerror fs solid noborder" + colour + title +
               (spread ? errorBars + " lc rgb 'black'" : "");
    case Style::LAYER:
        return box + "3:4 with boxxyerror fs solid noborder" + colour + title;
    case Style::LEVEL:
        return data + " using ($1-" + half + "):2:(2*" + half + "):(0) with vectors nohead lw 2" +
               colour + title;
    case Style::EVENT:
        return data + " using 1:(0):(0):(1) axes x1y2 with vectors nohead lw 1.2 dt (8,6)" +
               colour + title;
    case Style::CROSS:
        return data + " using 1:2 with points pt 2 ps 1.8 lw 2" + colour + title;
    }
    return "";
}

/// Limits a little outside the data, so that no point sits on the frame.
std::string
RangeOfX(const Plot& plot)
{
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    double margin = 0;
    for (const Series& series : plot.series)
    {
        margin = series.style == Style::CURVE ? 0.04 : margin;
        for (const PlotPoint& point : series.points)
        {
            low = std::min(low, plot.logX ? std::log(point.x) : point.x);
            high = std::max(high, plot.logX ? std::log(point.x) : point.x);
        }
    }
    low = !plot.logX && margin == 0 && low > 0 && low < high / 50 ? 0 : low; // A run starts at 0.
    const double pad = high > low ? margin * (high - low) : std::max(1.0, std::abs(low) / 2);
    const auto limit = [&](double value) {
        return ExactNumber(plot.logX ? std::exp(value) : value);
    };
    return "[" + limit(low - pad) + ":" + limit(high + pad) + "]";
}

std::string
CategoryAxis(const std::vector<std::string>& categories)
{
    std::vector<std::string> ticks;
    size_t longest = 0;
    for (const std::string& category : categories)
    {
        std::string label; // A tick's label is a format.
        for (const char byte : Shorten(category, LONGEST_LABEL))
        {
            label.append(byte == '%' ? 2 : 1, byte);
        }
        longest = std::max(longest, CountCharacters(label));
        ticks.push_back(GnuplotString(label) + " " + std::to_string(ticks.size()));
    }
    const bool slanted = (longest + 1) * ticks.size() > CHARACTERS_ACROSS;
    return "set xrange [-0.6:" + std::to_string(ticks.size()) + "-0.4]\nset xtics scale 0" +
           (slanted ? " rotate by 45 right font ',11'" : "") + " (" + Join(ticks, ", ") + ")\n";
}

/// gnuplot would leave the key far more room than it needs, and so make plots of uneven widths.
std::string
PlaceKey(const Plot& plot)
{
    size_t longest = 0;
    for (const Series& series : plot.series)
    {
        longest = std::max(longest, CountCharacters(Shorten(series.name, LONGEST_LABEL)));
    }
    const double keyPixels = std::max(180.0, 70 + 8 * static_cast<double>(longest));
    const std::string edge = RoundNumber(1 - keyPixels / WIDTH, 2);
    return "set rmargin at screen " + edge + "\nset key left top at screen " + edge +
           ", graph 1 Left reverse samplen 2.5\n";
}

/// gnuplot finds the limits, except for a plot of zeros alone, which it cannot scale.
std::string
RangeOfY(const Plot& plot)
{
    double low = HUGE_VAL;
    double high = -HUGE_VAL;
    for (const Series& series : plot.series)
    {
        for (size_t i = 0; series.style != Style::EVENT && i < series.points.size(); ++i)
        {
            low = std::min({low, series.points[i].low, series.points[i].y});
            high = std::max({high, series.points[i].high, series.points[i].y});
        }
    }
    if (plot.top || (low == 0 && high == 0))
    {
        return "[0:" + ExactNumber(plot.top.value_or(1)) + "]";
    }
    return plot.fromZero && !plot.logY ? "[*<0:0<*]" : "[*:*]";
}

} // namespace

std::string
ToCsv(const Plot& plot)
{
    std::string csv = "x,y,low,high,series,category\n";
    for (const Series& series : plot.series)
    {
        for (const PlotPoint& point : series.points)
        {
            const std::string category =
                plot.categories.empty() ? "" : plot.categories.at(std::lround(point.x));
            csv += Join({ExactNumber(point.x),
                         ExactNumber(point.y),
                         ExactNumber(point.low),
                         ExactNumber(point.high),
                         CsvField(Printable(series.name)),
                         CsvField(Printable(category))},
                        ",") +
                   '\n';
        }
    }
    return csv;
}

std::string
ToGnuplot(const Plot& plot, const std::string& name)
{
    std::ostringstream script;
    script << "# gnuplot " << name << ".gp > " << name << ".svg\n"
           << "set encoding utf8\n"
           << "set terminal svg size " << WIDTH << "," << plot.height
           << " noenhanced font 'Helvetica,13' background 'white'\n"
           << "set datafile separator comma\n"
              "set border 3 lc rgb '#444444'\n"
              "set tics out nomirror scale 0.6\n"
              "set grid ytics lt 1 lc rgb '#E6E6E6'\n"

              "set pointintervalbox 0.01 # 0 would blank a disc, and less breaks librsvg.\n"
              "set y2range [0:1]\n"
              "unset y2tics\n"
           << PlaceKey(plot) << "set xlabel "
           << GnuplotString(Shorten(plot.xLabel, CHARACTERS_ACROSS)) << '\n'
           << "set ylabel " << GnuplotString(plot.yLabel) << '\n'
           << (plot.logX ? "set logscale x\n" : "")
           << (plot.logY ? "set logscale y\n" : "set xzeroaxis lt 1 lc rgb '#444444'\n")
           << (plot.categories.empty() ? "set xrange " + RangeOfX(plot) + '\n'
                                       : CategoryAxis(plot.categories))
           << "set yrange " << RangeOfY(plot) << '\n';
    if (plot.series.front().style == Style::LAYER)
    {
        script << "set key invert\n";
    }
    std::vector<std::string> clauses;
    std::vector<std::string> overlays; // Drawn over the others, and last in the key.
    size_t row = 0;
    size_t curves = 0;
    std::set<std::pair<std::string, std::string>> inKey;
    for (const Series& series : plot.series)
    {
        if (!series.points.empty())
        {
            const std::string rows =
                std::to_string(row) + "::" + std::to_string(row + series.points.size() - 1);
            const bool named =
                !series.name.empty() && inKey.emplace(series.name, series.colour).second;
            (series.style == Style::LEVEL || series.style == Style::CROSS ? overlays : clauses)
                .push_back(
                    Clauses(series, "'" + name + ".csv' skip 1 every ::" + rows, curves, named));
        }
        row += series.points.size();
        curves += series.style == Style::CURVE ? 1 : 0;
    }
    clauses.insert(clauses.end(), overlays.begin(), overlays.end());
    script << "plot \\\n  " << Join(clauses, ", \\\n  ") << '\n';
    return script.str();
}

} // namespace ns3::hdr::cli
