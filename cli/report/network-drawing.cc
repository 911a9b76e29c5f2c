// SPDX-License-Identifier: GPL-2.0-only
#include "network-drawing.h"

#include "cli/support/text.h"
#include "network-layout.h"
#include "palette.h"

#include <algorithm>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <sstream>

namespace ns3::hdr::cli
{

namespace
{

constexpr size_t MOST_NODES_DRAWN = 2000; ///< Of a larger network, only the plan is drawn.
constexpr size_t MOST_NODES_NAMED = 64;
constexpr size_t LONGEST_NAME_INSIDE = 3;
constexpr size_t LONGEST_NAME_APART = 14;
constexpr size_t MOST_NODES_APART = 12;
constexpr size_t LONGEST_NAME = 24;
constexpr double LEGEND_GAP = 60; ///< Lengths are in points.
constexpr double LEGEND_ROW = 21;
constexpr double NAME_GAP = 19;
constexpr double LEGEND_SAMPLE = 30;
constexpr double POINTS_PER_INCH = 72;
constexpr double WEAK_RATIO = 0.9; ///< The legend says so too.
constexpr const char* WEAK = R"(color="#C96A6A", style=dashed)";
constexpr const char* WEAK_AND_USED = R"(color="#F6D0D0", penwidth=13)"; ///< Under the paths.
constexpr const char* UNSERVED = R"(color="#D55E00", penwidth=2.5)";
constexpr double WIDEST_FLOW = 7;
constexpr const char* INVISIBLE = "style=invis, width=0.01";

/// What a node is in the plan.
struct Marks
{
    bool sink = false;
    std::optional<size_t> source;
    bool onPath = false;
    bool common = false;
    bool inCut = false;
    bool mains = false;  ///< A source that is no sensing tag.
    std::string paint{}; ///< On a map of the rates, a source's style.

    bool IsPlain() const
    {
        return !sink && !onPath && !inCut;
    }
};

/// One path's line along a link.
struct Strand
{
    size_t source = 0;
    bool second = false;
};

/// By a link's ends, the lesser first.
using Strands = std::map<std::pair<NodeIndex, NodeIndex>, std::vector<Strand>>;

Strands
ListStrands(const Plan& plan)
{
    Strands strands;
    for (size_t source = 0; source < plan.sources.size(); ++source)
    {
        const auto& paths = plan.sources[source].paths;
        for (size_t path = 0; path < (paths[0].nodes == paths[1].nodes ? 1 : 2); ++path)
        {
            const Route& route = paths[path].nodes;
            for (size_t hop = 1; hop < route.size(); ++hop)
            {
                strands[std::minmax(route[hop - 1], route[hop])].push_back({source, path == 1});
            }
        }
    }
    return strands;
}

/// In either direction.
bool
IsWeak(const Network& network, size_t link)
{
    return !network.ratios.empty() &&
           std::min(network.ratios[link].aToB, network.ratios[link].bToA) < WEAK_RATIO;
}

std::vector<Marks>
MarkNodes(const Network& network, const Plan& plan)
{
    std::vector<Marks> marks(network.names.size());
    marks.at(network.sink).sink = true;
    const bool crowded = plan.sources.size() > MOST_SOURCES_SHOWN;
    for (size_t i = 0; i < plan.sources.size(); ++i)
    {
        marks.at(plan.sources[i].source).source = i;
        marks[plan.sources[i].source].mains = !plan.Senses(i);
        for (const Path& path : plan.sources[i].paths)
        {
            for (const NodeIndex node : path.nodes)
            {
                marks.at(node).onPath = true;
            }
        }
        for (const NodeIndex node : CommonRelays(plan.sources[i]))
        {
            marks[node].common = !crowded; // Else nearly all would be.
        }
    }
    std::vector<NodeIndex> inCuts = plan.minimumCut;
    for (const Cut& cut : plan.cuts)
    {
        inCuts.insert(inCuts.end(), cut.relays.begin(), cut.relays.end());
    }
    for (const NodeIndex node : inCuts)
    {
        marks.at(node).inCut = true;
    }
    return marks;
}

std::string
PaintStep(size_t step)
{
    return std::string("penwidth=0.6, fillcolor=\"") + SCALE.at(step) +
           (step <= SCALE.size() / 2 ? "\", fontcolor=white" : "\"");
}

/// For a map, on which no path is drawn.
std::vector<Marks>
MarkRates(const Network& network, const Distribution& ratesPps, const RateScale& scale)
{
    std::vector<Marks> marks(network.names.size());
    marks.at(network.sink).sink = true;
    const std::vector<bool> senses = MarkSensing(network);
    for (const auto& [source, name, ratePps] : ratesPps)
    {
        const NodeIndex node = network.sources.at(source);
        marks[node].source = source;
        marks[node].onPath = true;
        marks[node].mains = !senses[node];
        marks[node].paint = ratePps > 0 ? PaintStep(scale.FindStep(ratePps)) : UNSERVED;
    }
    return marks;
}

std::vector<std::string>
MakeLabels(const std::vector<std::string>& names)
{
    std::vector<std::string> labels = Abbreviator(names)(names);
    for (std::string& label : labels)
    {
        label = Shorten(label, LONGEST_NAME);
    }
    return labels;
}

std::string
StyleOf(const char* colour, bool second)
{
    return "penwidth=2.2, color=\"" + std::string(colour) + (second ? "\", style=dashed" : "\"");
}

std::ostream&
operator<<(std::ostream& out, const Point& point)
{
    return out << point.x << ',' << point.y;
}

/// Writes a plan, or a map of rates, as a graph in which every node and line has its place.
class Drawing
{
  public:
    Drawing(const Network& network, const Plan& plan)
        : Drawing(network, MarkNodes(network, plan), ListStrands(plan))
    {
        if (IsCrowded())
        {
            DrawFlows(plan);
        }
        else
        {
            DrawPaths();
        }
        ExplainMarks();
        Finish();
    }

    Drawing(const Network& network, const Distribution& ratesPps, const RateScale& scale)
        : Drawing(network, MarkRates(network, ratesPps, scale), {})
    {
        ExplainScale(ratesPps, scale);
        Finish();
    }

    NetworkDrawing Render() const
    {
        return {m_dot.str(), RunGraphviz(m_dot.str(), {"-Kneato", "-n2", "-Tsvg"})};
    }

  private:
    Drawing(const Network& network, std::vector<Marks> marks, Strands strands)
        : m_network(network),
          m_layout(LayOut(network)),
          m_marks(std::move(marks)),
          m_labels(MakeLabels(network.names)),
          m_strands(std::move(strands)),
          m_legend{m_layout.size.x + LEGEND_GAP, m_layout.size.y}
    {
        m_dot << "graph plan {\n"
                 "graph [outputorder=edgesfirst, pad=0.15, bgcolor=white, forcelabels=true];\n"
                 "node [shape=circle, style=filled, fillcolor=white, fixedsize=true, label=\"\",\n"
                 "      fontname=Helvetica, fontsize=11];\n"
              << "edge [penwidth=0.7, color=\"" << (IsSmall() ? "#B8B8B8" : "#DDDDDD") << "\"];\n";
        DrawNodes();
        DrawLinks();
        Marks sink;
        sink.sink = true;
        AddLegendNode(sink, "sink " + m_labels[m_network.sink]);
    }

    bool IsCrowded() const
    {
        return m_network.sources.size() > MOST_SOURCES_SHOWN;
    }

    /// Where colours do not tell the sources apart, a shape marks those that are no tags.
    std::string StyleNode(const Marks& marks, double size) const
    {
        std::ostringstream style;
        const bool diamond =
            marks.mains && (!m_network.sensing.empty() || (IsCrowded() && marks.paint.empty()));
        style << (diamond ? "shape=diamond, " : "");
        size *= diamond ? 1.3 : 1;
        if (marks.sink)
        {
            style << "shape=square, fillcolor=\"#444444\", fontcolor=white";
        }
        else if (!marks.paint.empty())
        {
            style << marks.paint;
        }
        else if (marks.IsPlain())
        {
            style << R"(color="#AAAAAA", fontcolor="#666666")";
        }
        else
        {
            style << "fillcolor=\"" << (marks.inCut ? HIGHLIGHT : "white") << "\", penwidth=";
            if (marks.source && !IsCrowded())
            {
                style << "4, color=\"" << Colour(*marks.source) << '"';
            }
            else
            {
                style << (marks.common ? 2.5 : 1);
            }
        }
        style << ", width=" << size / POINTS_PER_INCH << ", height=" << size / POINTS_PER_INCH;
        return style.str();
    }

    bool IsSmall() const
    {
        return m_marks.size() <= MOST_NODES_NAMED;
    }

    bool IsWhole() const
    {
        return m_marks.size() <= MOST_NODES_DRAWN;
    }

    void DrawNodes()
    {
        size_t longest = 0;
        for (const std::string& label : m_labels)
        {
            longest = std::max(longest, CountCharacters(label));
        }
        const bool inside = longest <= LONGEST_NAME_INSIDE;
        // Graphviz keeps crowded names off each other, but not off the lines.
        const bool apart =
            !inside && longest <= LONGEST_NAME_APART && m_marks.size() <= MOST_NODES_APART;
        for (size_t node = 0; node < m_marks.size(); ++node)
        {
            const Marks& marks = m_marks[node];
            if (marks.IsPlain() && !IsWhole())
            {
                continue;
            }
            const bool named = IsSmall() || marks.sink || (marks.source && !IsCrowded());
            const bool minor = IsWhole() ? marks.IsPlain() : !marks.source && !marks.inCut;
            const double size = named ? (inside ? 24 : 15) : minor ? (IsWhole() ? 4 : 1) : 9;
            m_dot << 'n' << node << " [pos=\"" << m_layout.points[node] << "\", "
                  << StyleNode(marks, size);
            if (named && !apart)
            {
                m_dot << (inside ? ", label=" : ", fontcolor=black, xlabel=")
                      << DotString(m_labels[node]);
            }
            m_dot << "];\n";
            if (apart)
            {
                DrawNameApart(node);
            }
        }
    }

    /// Above or below the node, on the side away from its neighbours.
    void DrawNameApart(size_t node)
    {
        const Point& place = m_layout.points[node];
        double pull = 0;
        for (const auto& [a, b] : m_network.links)
        {
            pull += a == node || b == node ? m_layout.points[a == node ? b : a].y - place.y : 0;
        }
        AddItem({place.x, place.y + (pull > 1 ? -NAME_GAP : NAME_GAP)},
                "shape=plain, style=\"\", fixedsize=false, label=" + DotString(m_labels[node]));
    }

    void DrawLinks()
    {
        for (size_t i = 0; i < m_network.links.size(); ++i)
        {
            const Link& link = m_network.links[i];
            const bool weak = IsWeak(m_network, i);
            const bool used = m_strands.count(std::minmax(link.a, link.b)) > 0;
            if (IsWhole() || (weak && used))
            {
                DrawLine(link,
                         m_layout.points[link.a],
                         m_layout.points[link.b],
                         !weak  ? ""
                         : used ? WEAK_AND_USED
                                : WEAK);
            }
        }
    }

    /// Paths that share a link run side by side.
    void DrawPaths()
    {
        // Graphviz draws edges in the order of their nodes, so a later node puts these on top.
        const NodeIndex anchor = AddItem({}, INVISIBLE);
        for (const auto& [ends, bundle] : m_strands)
        {
            const Point& a = m_layout.points[ends.first];
            const Point& b = m_layout.points[ends.second];
            const double angle = std::atan2(b.y - a.y, b.x - a.x);
            const auto count = static_cast<double>(bundle.size());
            const double spacing = std::min(3.2, 14 / count);
            double shift = -spacing * (count - 1) / 2;
            for (const Strand& strand : bundle)
            {
                const Point side = {-shift * std::sin(angle), shift * std::cos(angle)};
                DrawLine({anchor, anchor},
                         {a.x + side.x, a.y + side.y},
                         {b.x + side.x, b.y + side.y},
                         StyleOf(Colour(strand.source), strand.second));
                shift += spacing;
            }
        }
        const bool eachSource = m_network.sources.size() <= PALETTE.size();
        for (size_t i = 0; i < (eachSource ? m_network.sources.size() : 1); ++i)
        {
            Marks marks = m_marks[m_network.sources[i]];
            marks.inCut = false;
            const std::string kind = marks.mains ? "source " : "sensing tag ";
            AddLegendNode(marks,
                          kind +
                              (eachSource ? m_labels[m_network.sources[i]] : "(colours repeat)"));
        }
        AddLegendLine(LEGEND_SAMPLE, StyleOf("#555555", false), "a source's path 1");
        AddLegendLine(LEGEND_SAMPLE, StyleOf("#555555", true), "its path 2, if different");
    }

    /// One line for each link in use, which is the wider the more it carries.
    void DrawFlows(const Plan& plan)
    {
        std::map<std::pair<NodeIndex, NodeIndex>, double> flows;
        double greatest = 0;
        for (const SourcePlan& source : plan.sources)
        {
            for (const auto& [nodes, flow] : source.paths)
            {
                for (size_t hop = 1; hop < nodes.size(); ++hop)
                {
                    double& sum = flows[std::minmax(nodes[hop - 1], nodes[hop])];
                    sum += flow;
                    greatest = std::max(greatest, sum);
                }
            }
        }
        const auto styleOf = [greatest](double flow) {
            const double width = 0.6 + (flow > 0 ? WIDEST_FLOW * flow / greatest : 0);
            return "penwidth=" + RoundNumber(width, 2) + ", color=\"" + Colour(0) + '"';
        };
        const NodeIndex anchor = AddItem({}, INVISIBLE);
        for (const auto& [ends, flow] : flows)
        {
            DrawLine({anchor, anchor},
                     m_layout.points[ends.first],
                     m_layout.points[ends.second],
                     styleOf(flow));
        }
        AddLegendLine(LEGEND_SAMPLE, styleOf(0), "link on a path");
        AddLegendLine(LEGEND_SAMPLE,
                      styleOf(greatest),
                      "with a flow of " + RoundNumber(greatest, 3));
        ExplainShape();
    }

    void DrawLine(const Link& ends, const Point& a, const Point& b, const std::string& style)
    {
        m_dot << 'n' << ends.a << " -- n" << ends.b << " [pos=\"" << a << ' ' << a << ' ' << b
              << ' ' << b << "\" " << style << "];\n";
    }

    void ExplainShape()
    {
        if (std::any_of(m_marks.begin(), m_marks.end(), std::mem_fn(&Marks::mains)) &&
            (!m_network.sensing.empty() || !m_strands.empty()))
        {
            Marks marks;
            marks.onPath = marks.mains = true;
            AddLegendNode(marks, "source with mains power");
        }
    }

    void ExplainMarks()
    {
        if (!m_network.ratios.empty())
        {
            AddLegendLine(LEGEND_SAMPLE, WEAK, "link that delivers under 90%");
            AddLegendLine(LEGEND_SAMPLE, WEAK_AND_USED, "such a link on a path");
        }
        for (const auto& [mark, text] : {std::pair(&Marks::common, "relay on both paths"),
                                         std::pair(&Marks::inCut, "relay in a limiting cut")})
        {
            Marks marks;
            marks.onPath = true;
            marks.*mark = true;
            const auto isShown = [mark = mark](const Marks& node) {
                return node.*mark && (mark != &Marks::common || !node.source);
            };
            if (std::any_of(m_marks.begin(), m_marks.end(), isShown))
            {
                AddLegendNode(marks, text);
            }
        }
    }

    void ExplainScale(const Distribution& ratesPps, const RateScale& scale)
    {
        Marks marks;
        for (size_t step = SCALE.size(); step-- > 0 && ratesPps.back().value > 0;)
        {
            marks.paint = PaintStep(step);
            AddLegendNode(marks,
                          RoundNumber(scale.GetStartPps(step), 3) + " to " +
                              RoundNumber(scale.GetStartPps(step + 1), 3) + " pkt/s");
        }
        if (ratesPps.front().value == 0)
        {
            marks.paint = UNSERVED;
            AddLegendNode(marks, "delivers nothing");
        }
        if (std::any_of(m_marks.begin(), m_marks.end(), std::mem_fn(&Marks::IsPlain)))
        {
            AddLegendNode({}, "no data, or direct");
        }
        ExplainShape();
        if (!m_network.ratios.empty())
        {
            AddLegendLine(LEGEND_SAMPLE, WEAK, "link that delivers under 90%");
        }
    }

    void Finish()
    {
        if (m_layout.pointsPerMetre > 0)
        {
            const double longestM = 2 * LEGEND_SAMPLE / m_layout.pointsPerMetre;
            const double decade = std::pow(10, std::floor(std::log10(longestM)));
            const double metres = decade * (longestM >= 5 * decade   ? 5
                                            : longestM >= 2 * decade ? 2
                                                                     : 1);
            AddLegendLine(metres * m_layout.pointsPerMetre,
                          "color=black, penwidth=1",
                          ExactNumber(metres) + " m");
        }
        if (m_layout.oblique)
        {
            AddLegendText("height shifts up and right");
        }
        if (!IsWhole())
        {
            AddLegendText("unused relays left out");
        }
        m_dot << "}\n";
    }

    /// Names and legend items are numbered after the network's nodes.
    NodeIndex AddItem(const Point& place, const std::string& style)
    {
        const auto item = static_cast<NodeIndex>(m_marks.size() + m_items++);
        m_dot << 'n' << item << " [pos=\"" << place << "\", " << style << "];\n";
        return item;
    }

    void AddLegendNode(const Marks& marks, const std::string& text)
    {
        AddItem({m_legend.x + LEGEND_SAMPLE / 2, m_legend.y}, StyleNode(marks, 13));
        AddLegendText(text);
    }

    void AddLegendLine(double length, const std::string& style, const std::string& text)
    {
        const Point end = {m_legend.x + LEGEND_SAMPLE, m_legend.y};
        const NodeIndex anchor = AddItem(end, INVISIBLE);
        DrawLine({anchor, anchor}, {end.x - length, end.y}, end, style);
        AddLegendText(text);
    }

    void AddLegendText(const std::string& text)
    {
        const double width = std::max(160.0, 8.0 * static_cast<double>(CountCharacters(text)));
        std::string label = DotString(text);
        label.insert(label.size() - 1, "\\l"); // Aligns it left.
        AddItem({m_legend.x + LEGEND_SAMPLE + 6 + width / 2, m_legend.y},
                "shape=plaintext, style=\"\", margin=0, height=0.25, width=" +
                    RoundNumber(width / POINTS_PER_INCH) + ", label=" + label);
        m_legend.y -= LEGEND_ROW;
    }

    const Network& m_network;
    Layout m_layout;
    std::vector<Marks> m_marks;
    std::vector<std::string> m_labels;
    Strands m_strands;
    Point m_legend; ///< Where its next row starts.
    size_t m_items = 0;
    std::ostringstream m_dot;
};

} // namespace

NetworkDrawing
DrawPlan(const Network& network, const Plan& plan)
{
    return Drawing(network, plan).Render();
}

RateScale::RateScale(const std::vector<Distribution>& ratesPps)
{
    for (const Distribution& values : ratesPps)
    {
        for (const SourceValue& rate : values)
        {
            m_leastPps = rate.value > 0 ? std::min(m_leastPps, rate.value) : m_leastPps;
            m_greatestPps = std::max(m_greatestPps, rate.value);
        }
    }
    m_leastPps = std::min(m_leastPps, m_greatestPps / 2);
}

size_t
RateScale::FindStep(double ratePps) const
{
    size_t step = 0;
    while (step + 1 < SCALE.size() && ratePps >= GetStartPps(step + 1))
    {
        ++step;
    }
    return step;
}

double
RateScale::GetStartPps(size_t step) const
{
    return m_leastPps *
           std::pow(m_greatestPps / m_leastPps, static_cast<double>(step) / SCALE.size());
}

NetworkDrawing
DrawRates(const Network& network, const Distribution& ratesPps, const RateScale& scale)
{
    return Drawing(network, ratesPps, scale).Render();
}

} // namespace ns3::hdr::cli
