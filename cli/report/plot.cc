// SPDX-License-Identifier: GPL-2.0-only
#include "plot.h"

#include "cli/support/text.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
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

/// These tell lines and bars apart in grey, and let a line show through one that lies on it.
constexpr std::array<const char*, 7> DASHES =
    {"solid", "(14,5,2,5)", "(2,4)", "(5,9)", "(24,6)", "(8,4,2,4,2,4)", "(5,4)"};
constexpr std::array<const char*, 8> FILLS = {"solid",
                                              "pattern 4",
                                              "pattern 1",
                                              "empty",
                                              "pattern 5",
                                              "pattern 2",
                                              "pattern 6",
                                              "pattern 7"};

constexpr const char* CEILING_LINE = " lw 0.9 dt (12,7)";

constexpr double COLUMN_INCHES = 3.4;
constexpr size_t CHARACTERS_IN_COLUMN = 50;

/// The plot clauses for one series, whose rows `data` selects. The columns are x, y, low and high.
constexpr size_t NO_PLACE = SIZE_MAX;

/// `place` counts the earlier series of its style. A ceiling has that of its curve, if it has one.
std::string
Clauses(const Series& series, const std::string& data, size_t place, bool inKey, bool pdf)
{
    const size_t index = place == NO_PLACE ? 0 : place;
    const std::string marker = std::string(" pt ") + MARKERS[index % MARKERS.size()];
    const std::string dashes = std::string(" dt ") + DASHES[index % DASHES.size()];
    const std::string fill = pdf && !series.name.empty()
                                 ? std::string(" fs ") + FILLS[index % FILLS.size()] + " border"
                                 : " fs solid noborder";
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
        return data + " using 1:2 with linespoints lw 1.8 ps 1.1" + marker + dashes + colour +
               title + (spread ? errorBars + colour : "");
    case Style::DASHED:
        return data +
               (place != NO_PLACE ? " using 1:2 with linespoints ps 0.6" + marker
                                  : " using 1:2 with lines") +
               CEILING_LINE + colour + title;
    case Style::TRACE:
        return (spread ? data +
                             " using 1:3:4 with filledcurves fs transparent solid 0.2 noborder "
                             "notitle" +
                             colour + next
                       : "") +
               data + " using 1:2 with lines lw 1.6" + dashes + colour + title;
    case Style::BAR:
        return box + "(0):2 with boxxyerror" + fill + colour + title +
               (spread ? errorBars + " lc rgb 'black'" : "");
    case Style::LAYER:
        return box + "3:4 with boxxyerror" + fill + colour + title;
    case Style::LEVEL:
        return data + " using ($1-" + half + "):2:(2*" + half + "):(0) with vectors nohead lw 2" +
               colour + title;
    case Style::EVENT:
        return data + " using 1:(0):(0):(1) axes x1y2 with vectors nohead lw 1.2 dt " +
               DASHES[(index + 3) % DASHES.size()] + colour + title;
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
CategoryAxis(const std::vector<std::string>& categories, bool pdf)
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
    const bool slanted =
        (longest + 1) * ticks.size() > (pdf ? CHARACTERS_IN_COLUMN : CHARACTERS_ACROSS);
    return "set xrange [-0.6:" + std::to_string(ticks.size()) + "-0.4]\nset xtics scale 0" +
           (!slanted ? ""
            : pdf    ? " rotate by 90 right font ',9'"
                     : " rotate by 45 right font ',11'") +
           " (" + Join(ticks, ", ") + ")\n";
}

/// Sets the terminal, with room for the key. gnuplot would leave it far more than it needs, and so
/// make plots of uneven widths.
std::string
SetTerminal(const Plot& plot, const std::set<std::string>& inKey, bool pdf)
{
    size_t longest = 0;
    for (const std::string& name : inKey)
    {
        longest = std::max(longest, CountCharacters(Shorten(name, LONGEST_LABEL)));
    }
    if (pdf)
    {
        const size_t columns = CHARACTERS_IN_COLUMN / (longest + 7);
        const size_t rows = (inKey.size() + columns - 1) / columns;
        // Cairo's type is three quarters of the size that is named, so this is about 8 points.
        return "set terminal pdfcairo size " + ExactNumber(COLUMN_INCHES) + "in," +
               RoundNumber(2.3 + 0.15 * static_cast<double>(rows)) +
               "in noenhanced font 'Helvetica,11' linewidth 0.8 pointscale 0.6 dashlength 0.7\n"
               "set key above vertical maxrows " +
               std::to_string(std::max<size_t>(rows, 1)) + " Left reverse samplen 2.5\n";
    }
    const int height = std::max(plot.height, 40 + 20 * static_cast<int>(inKey.size()));
    const double keyPixels = std::max(180.0, 70 + 8 * static_cast<double>(longest));
    const std::string edge = RoundNumber(1 - keyPixels / WIDTH, 2);
    return "set terminal svg size " + std::to_string(WIDTH) + "," + std::to_string(height) +
           " noenhanced font 'Helvetica,13' background 'white'\n" + "set rmargin at screen " +
           edge + "\nset key left top at screen " + edge + ", graph 1 Left reverse samplen 2.5\n";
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
NameKey(std::string key)
{
    static const std::map<std::string, std::string> WORDS = {
        {"traffic.rate", "demand of a source"},
        {"harvest.rate", "harvesting rate"},
        {"radio.overhear", "cost of overhearing"},
        {"network.nodes", "number of nodes"},
        {"paths.strategy", "paths"},
        {"hdr.law", "rate law"}};
    if (WORDS.count(key) > 0)
    {
        return WORDS.at(key);
    }
    std::replace_if(
        key.begin(),
        key.end(),
        [](char c) { return c == '.' || c == '_'; },
        ' ');
    return key;
}

std::string
ToGnuplot(const Plot& plot, const std::string& name, bool pdf)
{
    std::vector<std::string> clauses;
    std::vector<std::string> overlays; // Drawn over the others, and last in the key.
    size_t row = 0;
    std::map<Style, size_t> counts;
    std::set<std::string> inKey;
    for (const Series& series : plot.series)
    {
        const size_t earlier = counts[series.style]++;
        const size_t place =
            series.style == Style::DASHED && counts[Style::CURVE] == 0 ? NO_PLACE : earlier;
        if (series.points.empty())
        {
            continue;
        }
        const std::string rows =
            std::to_string(row) + "::" + std::to_string(row + series.points.size() - 1);
        row += series.points.size();
        bool named = !series.name.empty() && inKey.insert(series.name).second;
        // One entry stands for all ceilings.
        if (named && series.style == Style::DASHED && place != NO_PLACE)
        {
            overlays.push_back(std::string("NaN with lines lc rgb '#444444'") + CEILING_LINE +
                               " title " + GnuplotString(series.name));
            named = false;
        }
        (series.style == Style::LEVEL || series.style == Style::CROSS ? overlays : clauses)
            .push_back(
                Clauses(series, "'" + name + ".csv' skip 1 every ::" + rows, place, named, pdf));
    }
    io::Append(clauses, overlays);

    std::ostringstream script;
    script << "# gnuplot " << name << (pdf ? "-pdf.gp > " : ".gp > ") << name
           << (pdf ? ".pdf\n" : ".svg\n") << "set encoding utf8\n"
           << SetTerminal(plot, inKey, pdf)
           << "set datafile separator comma\n"
              "set border 3 lc rgb '#444444'\n"
              "set tics out nomirror scale 0.6\n"
              "set grid ytics lt 1 lc rgb '#E6E6E6'\n"

              "set pointintervalbox 0.01 # 0 would blank a disc, and less breaks librsvg.\n"
              "set y2range [0:1]\n"
              "unset y2tics\n"
           << "set xlabel " << GnuplotString(Shorten(plot.xLabel, CHARACTERS_ACROSS)) << '\n'
           << "set ylabel " << GnuplotString(plot.yLabel) << '\n'
           << (plot.logX ? "set logscale x\n" : "")
           << (plot.logY ? "set logscale y\n" : "set xzeroaxis lt 1 lc rgb '#444444'\n")
           << (plot.categories.empty() ? "set xrange " + RangeOfX(plot) + '\n'
                                       : CategoryAxis(plot.categories, pdf))
           << "set yrange " << RangeOfY(plot) << '\n';
    if (plot.series.front().style == Style::LAYER && !pdf)
    {
        script << "set key invert\n";
    }
    script << "plot \\\n  " << Join(clauses, ", \\\n  ") << '\n';
    return script.str();
}

} // namespace ns3::hdr::cli
