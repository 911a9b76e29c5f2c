// SPDX-License-Identifier: GPL-2.0-only
#include "page.h"

#include "cli/results/plan-output.h"
#include "cli/support/files.h"
#include "cli/support/process.h"
#include "cli/support/text.h"
#include "network-drawing.h"
#include "reports.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

constexpr size_t LONGEST_VALUE = 300;
constexpr size_t MOST_NODES_UNFOLDED = 30;
constexpr size_t MOST_CUTS = 12;

constexpr const char* STYLE = R"(
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: white;
       max-width: 62rem; margin: 2rem auto; padding: 0 1rem; overflow-wrap: break-word; }
h1 { font-size: 1.5rem; } h2 { font-size: 1.2rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc; }
.answer, .warning { padding: 0.2rem 1rem; border-left: 4px solid #0072B2; background: #f1f7fb; }
.answer { font-size: 1.15rem; } .answer p { margin: 0.5rem 0; }
.warning { border-color: #D55E00; background: #fdf3ec; }
figure { margin: 1.5rem 0; break-inside: avoid; } img { max-width: 100%; max-height: 44rem; }
figcaption, footer { font-size: 0.9rem; color: #555; } footer { margin-top: 2rem; }
.table { overflow-x: auto; margin: 1rem 0; } table { border-collapse: collapse; font-size: 0.9rem; }
th, td { text-align: left; vertical-align: top; padding: 0.15rem 0.55rem; border-bottom: 1px solid #e4e4e4; }
th { border-color: #888; vertical-align: bottom; } .number { text-align: right; }
td.number, td:first-child { white-space: nowrap; font-variant-numeric: tabular-nums; }
summary { cursor: pointer; }
)";

/// As an image, an SVG can neither run a script nor clash with another's identifiers.
std::string
ToDataUri(const std::string& svg)
{
    std::string uri = "data:image/svg+xml,";
    for (const unsigned char byte : svg)
    {
        if (byte < ' ' || byte > '~' ||
            std::string_view("\"#%&<>").find(static_cast<char>(byte)) != std::string::npos)
        {
            uri += {'%', "0123456789ABCDEF"[byte >> 4], "0123456789ABCDEF"[byte & 15]};
        }
        else
        {
            uri += static_cast<char>(byte);
        }
    }
    return uri;
}

std::string
RunGnuplot(const std::string& name, const std::string& script, const std::string& data)
{
    if (!FindProgram("gnuplot"))
    {
        throw DrawingError("drawing a plot needs gnuplot: install the package gnuplot-nox");
    }
    const TemporaryFolder folder; // Those in `figures` may be a user's edited ones.
    OverwriteFile(folder.GetPath() / (name + ".csv"), data);
    OverwriteFile(folder.GetPath() / (name + ".gp"), script);
    const ProcessResult result =
        RunProgram({"gnuplot", "--default-settings", name + ".gp"}, folder.GetPath());
    if (result.exitCode != 0)
    {
        // Before the cause it repeats the whole command, with a caret under it.
        const std::string cause = result.errors.substr(result.errors.rfind('^') + 1);
        throw DrawingError("gnuplot could not draw " + name + ": " + cause);
    }
    return result.output;
}

/// So that the same plot is the same file. Spaces keep the offsets within it right.
std::string
WithoutDate(std::string pdf)
{
    if (const size_t start = pdf.rfind("/CreationDate ("); start != std::string::npos)
    {
        const size_t length = pdf.find(')', start) + 1 - start;
        pdf.replace(start, length, length, ' ');
    }
    return pdf;
}

} // namespace

Page::Page(const fs::path& folder, const Manifest& manifest, std::ostream& err, bool pdf)
    : m_folder(folder),
      m_manifest(manifest),
      m_err(err),
      m_pdf(pdf),
      m_pictures(folder, err)
{
    if (const std::string corrections = manifest.DescribeCorrections(); !corrections.empty())
    {
        AddWarning(corrections);
        Warn(err, corrections);
    }
}

void
Page::AddAnswer(const std::vector<std::string>& sentences)
{
    m_body += "<div class=\"answer\">\n";
    for (const std::string& sentence : sentences)
    {
        AddParagraph(sentence);
    }
    m_body += "</div>\n";
}

void
Page::AddHeading(const std::string& text)
{
    m_body += "<h2>" + HtmlText(text) + "</h2>\n";
}

void
Page::AddParagraph(const std::string& text)
{
    m_body += "<p>" + HtmlText(text) + "</p>\n";
}

void
Page::AddWarning(const std::string& text)
{
    m_body += "<p class=\"warning\">" + HtmlText(text) + "</p>\n";
}

void
Page::AddTable(const TextTable& table)
{
    m_body += ToHtml(table);
}

void
Page::AddFoldedTable(const std::string& title, const TextTable& table)
{
    m_body +=
        "<details><summary>" + HtmlText(title) + "</summary>\n" + ToHtml(table) + "</details>\n";
}

void
Page::AddPlot(const std::string& kind, const Plot& plot, const std::string& caption)
{
    if (std::all_of(plot.series.begin(), plot.series.end(), [](const Series& series) {
            return series.points.empty();
        }))
    {
        return;
    }
    const std::string name = NamePicture(kind);
    const std::string data = ToCsv(plot);
    const std::string script = ToGnuplot(plot, name);
    m_pictures.Save(name + ".csv", data);
    m_pictures.Save(name + ".gp", script);
    AddPicture(name, script + data, caption, [&] {
        if (m_pdf || m_pictures.Had(name + ".pdf"))
        {
            const std::string forPdf = ToGnuplot(plot, name, true);
            m_pictures.Save(name + ".pdf", WithoutDate(RunGnuplot(name, forPdf, data)));
            m_pictures.Save(name + "-pdf.gp", forPdf);
        }
        return RunGnuplot(name, script, data);
    });
}

void
Page::AddNetwork()
{
    Network network = m_manifest.network;
    network.names = Abbreviator(network.names)(network.names);
    const Grid& grid = m_manifest.grid;
    const bool hasPaths = !m_manifest.plans.at(0).plan.sources.empty();
    AddHeading(hasPaths ? "Network and paths" : "Network");
    std::string text =
        Count(network.names.size(), "node") + ", " + Count(network.links.size(), "link") + " and " +
        Count(network.sources.size(), "source") +
        (network.sensing.empty()
             ? ""
             : ", with " + Count(network.sensing.size(), "sensing tag") + " among them") +
        ".";
    const std::vector<Cut>& cuts = m_manifest.plans.at(0).plan.cuts;
    for (size_t i = 0; i < std::min(cuts.size(), MOST_CUTS); ++i)
    {
        text += " " + DescribeCut(network, cuts[i]);
    }
    if (cuts.size() > MOST_CUTS)
    {
        text += " hdr plan --all lists " + Count(cuts.size() - MOST_CUTS, "more cut") + ".";
    }
    if (m_manifest.networkVaries)
    {
        const std::string point =
            grid.DescribePoint(0,
                               {grid.FindStrategyAxis().value_or(SIZE_MAX),
                                grid.FindAxis(PROTOCOL_KEY).value_or(SIZE_MAX)});
        text =
            (hasPaths ? "The network or its paths differ between runs. Those of the first run"
                      : "The network differs between runs. The nodes and links of the first run") +
            (point.empty() ? "" : " (" + point + ")") + " are shown: " + text;
    }
    AddParagraph(text);
    if (!hasPaths)
    {
        return;
    }
    const std::string owner = grid.FindAxis(PROTOCOL_KEY) ? " of hdr" : "";
    const std::string source = ReadFile(m_folder / MANIFEST_FILE);
    for (const ScenarioPlan& entry : m_manifest.plans)
    {
        const Plan& plan = entry.plan;
        const std::string name = NamePicture("network");
        // Several large drawings would push the results far down the page.
        const bool folded =
            &entry != &m_manifest.plans.front() &&
            (network.names.size() > MOST_NODES_UNFOLDED || m_manifest.plans.size() > 3);
        m_body += folded ? "<details><summary>A drawing of the " + HtmlText(entry.strategy) +
                               " paths</summary>\n"
                         : "";
        AddPicture(name, source, "The " + entry.strategy + " paths" + owner + ".", [&] {
            const NetworkDrawing drawing = DrawPlan(m_manifest.network, plan);
            m_pictures.Save(name + ".dot", drawing.dot);
            return drawing.svg;
        });
        m_body += folded ? "</details>\n" : "";
        AddFoldedTable("The " + entry.strategy + " paths, with flows in " + entry.unit,
                       TabulatePlan(network, plan, entry.deliveries));
    }
}

bool
Page::NeedsMaps() const
{
    const Network& network = m_manifest.network;
    return !m_manifest.networkVaries &&
           (!network.sensing.empty() || network.sources.size() > MOST_SOURCES_SHOWN);
}

void
Page::AddMaps(const std::vector<TrafficMap>& maps, const std::string& which)
{
    const Network& network = m_manifest.network;
    std::map<std::string, NodeIndex> nodes;
    for (const std::string& name : network.names)
    {
        nodes.emplace(name, nodes.size());
    }
    std::string source = ReadFile(m_folder / MANIFEST_FILE);
    std::vector<Distribution> all;
    std::vector<Flows> traffic;
    double greatestPps = 0;
    for (const auto& [row, links] : maps)
    {
        all.push_back(row.values);
        for (const auto& [index, name, value] : row.values)
        {
            source += name + " " + ExactNumber(value) + '\n';
        }
        Flows& flows = traffic.emplace_back();
        for (const auto& [from, to, dataPps] : links)
        {
            if (nodes.count(from) > 0 && nodes.count(to) > 0) // JSON mends names that are no UTF-8.
            {
                greatestPps =
                    std::max(greatestPps, flows[std::minmax(nodes[from], nodes[to])] += dataPps);
                source += ExactNumber(dataPps) + '\n';
            }
        }
    }
    for (size_t i = 0; i < maps.size(); ++i)
    {
        const DistributionRow& row = maps[i].sources;
        if (row.values.empty())
        {
            continue;
        }
        const std::string name = NamePicture("map");
        const bool shares = row.unit == "%";
        const std::string caption = (shares ? "The delivery ratio" : "The throughput") +
                                    std::string(" of each source") +
                                    (traffic[i].empty() ? "" : " and the data sent on each link") +
                                    (row.label.empty() ? "" : " under " + row.label) + which + ".";
        AddPicture(name, source, caption, [&] {
            const NetworkDrawing drawing = DrawRates(network,
                                                     row.values,
                                                     shares ? RateScale() : RateScale(all),
                                                     traffic[i],
                                                     greatestPps);
            m_pictures.Save(name + ".dot", drawing.dot);
            return drawing.svg;
        });
    }
}

void
Page::AddRanks(const std::vector<DistributionRow>& rows, const std::vector<const char*>& colours)
{
    const bool shares = rows.at(0).unit == "%";
    const std::string figure = shares ? "delivery ratio" : "throughput";
    Plot plot{"sources, from the poorest up (%)", figure + (shares ? " (%)" : " (pkt/s)")};
    double least = FOREVER;
    double greatest = 0;
    for (size_t i = 0; i < rows.size(); ++i)
    {
        Series& series =
            plot.series.emplace_back(Series{rows[i].label, Series::Style::TRACE, colours.at(i)});
        const auto count = static_cast<double>(rows[i].values.size());
        double below = 0;
        for (const SourceValue& source : rows[i].values)
        {
            const double y = (shares ? 100 : 1) * source.value;
            series.points.push_back({100 * below / count, y, y, y});
            series.points.push_back({100 * ++below / count, y, y, y});
            least = std::min(least, y);
            greatest = std::max(greatest, y);
        }
    }
    plot.logY = !shares && least > 0 && greatest > 10 * least;
    AddPlot("sources",
            plot,
            "How the " + figure + " spreads over the sources. Each line is sorted by itself.");
}

void
Page::Finish()
{
    TextTable settings{{}, {}, 2};
    std::map<std::string, std::string> values = m_manifest.scenario;
    for (const SweepAxis& axis : m_manifest.grid.axes)
    {
        values[axis.key] = "varied: " + Join(axis.values, ", ");
        for (const SweepAxis& companion : axis.companions)
        {
            values[companion.key] = "varied with " + axis.key + ": " + Join(companion.values, ", ");
        }
    }
    for (const auto& [key, value] : values)
    {
        settings.rows.push_back({key, Shorten(value, LONGEST_VALUE)});
    }
    for (const auto& [name, digest] : m_manifest.inputs)
    {
        settings.rows.push_back({"input file", name + ", contents " + DigestToString(digest)});
    }
    if (!m_manifest.readings.empty())
    {
        AddHeading(m_manifest.command == "run" ? "How the inputs were read"
                                               : "How the first run's inputs were read");
    }
    for (const TextTable& table : m_manifest.readings)
    {
        AddTable(table);
    }
    AddHeading("Scenario");
    AddFoldedTable(m_manifest.grid.CountPoints() > 1
                       ? "Every key of the first run, defaults included"
                       : "Every key, defaults included",
                   settings);
    const std::string title =
        HtmlText("hdr " + m_manifest.command + ": " + m_manifest.scenarioFile.filename().string());
    const std::string footer = HtmlText(
        "Simulated by hdr " + m_manifest.hdrVersion + " on ns-" + m_manifest.ns3Version +
        ". The folder \"figures\" has each picture as an SVG, beside its data and its script.");
    WriteFile(m_folder / REPORT_FILE,
              "<!DOCTYPE html>\n<html lang=\"en\">\n<head>\n<meta charset=\"utf-8\">\n"
              "<meta name=\"viewport\" content=\"width=device-width, initial-scale=1\">\n<title>" +
                  title + "</title>\n<style>" + STYLE + "</style>\n</head>\n<body>\n<h1>" + title +
                  "</h1>\n" + m_body + "<footer>" + footer + "</footer>\n</body>\n</html>\n");
    m_pictures.Finish();
}

std::string
Page::NamePicture(const std::string& kind)
{
    return kind + "-" + std::to_string(++m_pictureCounts[kind]);
}

void
Page::AddPicture(const std::string& name,
                 const std::string& source,
                 const std::string& caption,
                 const std::function<std::string()>& draw)
{
    std::optional<std::string> svg;
    try
    {
        svg = draw();
        m_pictures.Save(name + ".svg", *svg, source);
    }
    catch (const DrawingError& error)
    {
        svg = m_pictures.KeepPicture(name, source);
        if (!svg && m_warnings.insert(error.what()).second)
        {
            const std::string message =
                std::string("pictures are missing until hdr report can draw them: ") + error.what();
            Warn(m_err, message);
            AddWarning("Some " + message + ".");
        }
    }
    if (svg)
    {
        m_body += "<figure><img alt=\"" + HtmlText(caption) + "\" src=\"" + ToDataUri(*svg) +
                  "\">\n<figcaption>" + HtmlText(caption) + " <code>" + name +
                  ".svg</code></figcaption></figure>\n";
    }
}

std::string
PointToReport(const fs::path& folder)
{
    return "\nReport: " + (folder / REPORT_FILE).string() + '\n';
}

} // namespace ns3::hdr::cli
