// SPDX-License-Identifier: GPL-2.0-only
#include "network-canvas.h"

#include "cli/support/text.h"
#include "palette.h"

#include <algorithm>
#include <cmath>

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
constexpr double WIDEST_FLOW = 7;
constexpr double NAME_GAP = 19;
constexpr double POINTS_PER_INCH = 72;
constexpr double WEAK_RATIO = 0.9; ///< The legend says so too.

/// In either direction.
bool
IsWeak(const Network& network, size_t link)
{
    return !network.ratios.empty() &&
           std::min(network.ratios[link].aToB, network.ratios[link].bToA) < WEAK_RATIO;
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

std::ostream&
operator<<(std::ostream& out, const Point& point)
{
    return out << point.x << ',' << point.y;
}

} // namespace

NetworkCanvas::NetworkCanvas(const Network& network,
                             std::vector<Marks> marks,
                             const Strands& strands)
    : m_network(network),
      m_layout(LayOut(network)),
      m_marks(std::move(marks)),
      m_labels(MakeLabels(network.names)),
      m_legend{m_layout.size.x + LEGEND_GAP, m_layout.size.y}
{
    m_dot << "graph plan {\n"
             "graph [outputorder=edgesfirst, pad=0.15, bgcolor=white, forcelabels=true];\n"
             "node [shape=circle, style=filled, fillcolor=white, fixedsize=true, label=\"\",\n"
             "      fontname=Helvetica, fontsize=11];\n"
          << "edge [penwidth=0.7, color=\"" << (IsSmall() ? "#B8B8B8" : "#DDDDDD") << "\"];\n";
    for (const NodeIndex node : ListSinks(network))
    {
        m_marks.at(node).sink = true;
    }
    for (const NodeIndex node : network.mains)
    {
        m_marks.at(node).mainsRelay = true;
    }
    DrawNodes();
    DrawLinks(strands);
    Marks sink;
    sink.sink = true;
    AddLegendNode(sink,
                  network.moreSinks.empty() ? "sink " + m_labels[network.sink]
                                            : "sinks, wired together");
    if (!network.mains.empty())
    {
        Marks relay;
        relay.mainsRelay = true;
        AddLegendNode(relay, "relay with mains power");
    }
}

/// Where colours do not tell the sources apart, a shape marks those that are no tags.
std::string
NetworkCanvas::StyleNode(const Marks& marks, double size) const
{
    std::ostringstream style;
    const bool diamond = marks.mains && (!m_network.sensing.empty() ||
                                         (IsCrowded(m_network) && marks.paint.empty()));
    style << (diamond ? "shape=diamond, " : "");
    size *= diamond ? 1.3 : 1;
    if (marks.sink)
    {
        style << "shape=square, fillcolor=\"#444444\", fontcolor=white";
    }
    else if (marks.mainsRelay)
    {
        style << "shape=square, fillcolor=\"#DDDDDD\", penwidth=" << (marks.common ? 2.5 : 1);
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
        if (marks.source && !IsCrowded(m_network))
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

bool
NetworkCanvas::IsSmall() const
{
    return m_marks.size() <= MOST_NODES_NAMED;
}

bool
NetworkCanvas::IsWhole() const
{
    return m_marks.size() <= MOST_NODES_DRAWN;
}

void
NetworkCanvas::DrawNodes()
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
        const bool named = IsSmall() || marks.sink || (marks.source && !IsCrowded(m_network));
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
void
NetworkCanvas::DrawNameApart(size_t node)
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

void
NetworkCanvas::DrawLinks(const Strands& strands)
{
    for (size_t i = 0; i < m_network.links.size(); ++i)
    {
        const Link& link = m_network.links[i];
        const bool weak = IsWeak(m_network, i);
        const bool used = strands.count(std::minmax(link.a, link.b)) > 0;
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

void
NetworkCanvas::DrawLine(const Link& ends, const Point& a, const Point& b, const std::string& style)
{
    m_dot << 'n' << ends.a << " -- n" << ends.b << " [pos=\"" << a << ' ' << a << ' ' << b << ' '
          << b << "\" " << style << "];\n";
}

void
NetworkCanvas::DrawFlows(const Flows& flows,
                         double greatest,
                         const std::string& thinnest,
                         const std::string& widest)
{
    const auto styleOf = [greatest](double flow) {
        const double width = 0.6 + (flow > 0 ? WIDEST_FLOW * flow / greatest : 0);
        return "penwidth=" + RoundNumber(width, 2) + ", color=\"" + Colour(0) + '"';
    };
    const NodeIndex anchor = AddItem({}, INVISIBLE);
    for (const auto& [ends, flow] : flows)
    {
        DrawLine({anchor, anchor}, GetPlace(ends.first), GetPlace(ends.second), styleOf(flow));
    }
    AddLegendLine(styleOf(0), thinnest);
    AddLegendLine(styleOf(greatest), widest);
}

void
NetworkCanvas::ExplainShape()
{
    if (std::any_of(m_marks.begin(), m_marks.end(), std::mem_fn(&Marks::mains)))
    {
        Marks marks;
        marks.onPath = marks.mains = true;
        AddLegendNode(marks, "source with mains power");
    }
}

NetworkDrawing
NetworkCanvas::Render()
{
    if (m_layout.pointsPerMetre > 0)
    {
        const double longestM = 2 * LEGEND_SAMPLE / m_layout.pointsPerMetre;
        const double decade = std::pow(10, std::floor(std::log10(longestM)));
        const double metres = decade * (longestM >= 5 * decade   ? 5
                                        : longestM >= 2 * decade ? 2
                                                                 : 1);
        AddLegendLine("color=black, penwidth=1",
                      ExactNumber(metres) + " m",
                      metres * m_layout.pointsPerMetre);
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
    return {m_dot.str(), RunGraphviz(m_dot.str(), {"-Kneato", "-n2", "-Tsvg"})};
}

/// Names and legend items are numbered after the network's nodes.
NodeIndex
NetworkCanvas::AddItem(const Point& place, const std::string& style)
{
    const auto item = static_cast<NodeIndex>(m_marks.size() + m_items++);
    m_dot << 'n' << item << " [pos=\"" << place << "\", " << style << "];\n";
    return item;
}

void
NetworkCanvas::AddLegendNode(const Marks& marks, const std::string& text)
{
    AddItem({m_legend.x + LEGEND_SAMPLE / 2, m_legend.y}, StyleNode(marks, 13));
    AddLegendText(text);
}

void
NetworkCanvas::AddLegendLine(const std::string& style, const std::string& text, double length)
{
    const Point end = {m_legend.x + LEGEND_SAMPLE, m_legend.y};
    const NodeIndex anchor = AddItem(end, INVISIBLE);
    DrawLine({anchor, anchor}, {end.x - length, end.y}, end, style);
    AddLegendText(text);
}

void
NetworkCanvas::AddLegendText(const std::string& text)
{
    const double width = std::max(160.0, 8.0 * static_cast<double>(CountCharacters(text)));
    std::string label = DotString(text);
    label.insert(label.size() - 1, "\\l"); // Aligns it left.
    AddItem({m_legend.x + LEGEND_SAMPLE + 6 + width / 2, m_legend.y},
            "shape=plaintext, style=\"\", margin=0, height=0.25, width=" +
                RoundNumber(width / POINTS_PER_INCH) + ", label=" + label);
    m_legend.y -= LEGEND_ROW;
}

} // namespace ns3::hdr::cli
