// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_NETWORK_CANVAS_H
#define HDR_CLI_NETWORK_CANVAS_H

#include "network-drawing.h"
#include "network-layout.h"

#include <sstream>

namespace ns3::hdr::cli
{

constexpr double LEGEND_SAMPLE = 30;
constexpr const char* WEAK = R"(color="#C96A6A", style=dashed)";
constexpr const char* WEAK_AND_USED = R"(color="#F6D0D0", penwidth=13)"; ///< Under the paths.
constexpr const char* INVISIBLE = "style=invis, width=0.01";

/// What a node is in the plan.
struct Marks
{
    bool sink = false;       ///< The canvas sets this,
    bool mainsRelay = false; ///< and this.
    std::optional<size_t> source;
    bool onPath = false;
    bool common = false;
    bool inCut = false;
    bool mains = false;  ///< A source that is no sensing tag.
    std::string paint{}; ///< On a map of the rates, a source's style.

    bool IsPlain() const
    {
        return !sink && !mainsRelay && !onPath && !inCut;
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

inline bool
IsCrowded(const Network& network)
{
    return network.sources.size() > MOST_SOURCES_SHOWN;
}

/// A graph for Graphviz in which every node and line has its place, with a legend beside it.
class NetworkCanvas
{
  public:
    /// Draws the nodes and the links. Weak links stand out where they have strands.
    NetworkCanvas(const Network& network, std::vector<Marks> marks, const Strands& strands);

    const Point& GetPlace(NodeIndex node) const
    {
        return m_layout.points[node];
    }

    const std::string& GetLabel(NodeIndex node) const
    {
        return m_labels[node];
    }

    NodeIndex AddItem(const Point& place, const std::string& style);
    void DrawLine(const Link& ends, const Point& a, const Point& b, const std::string& style);
    /// A line for each link, which is the wider the more it carries, and their legend.
    void DrawFlows(const Flows& flows,
                   double greatest,
                   const std::string& thinnest,
                   const std::string& widest);
    void AddLegendNode(const Marks& marks, const std::string& text);
    void AddLegendLine(const std::string& style,
                       const std::string& text,
                       double length = LEGEND_SAMPLE);
    /// Explains the shape of the sources with mains power, if there are any.
    void ExplainShape();

    /// Ends the legend and the graph. Throws DrawingError.
    NetworkDrawing Render();

  private:
    std::string StyleNode(const Marks& marks, double size) const;
    bool IsSmall() const;
    bool IsWhole() const;
    void DrawNodes();
    void DrawNameApart(size_t node);
    void DrawLinks(const Strands& strands);
    void AddLegendText(const std::string& text);

    const Network& m_network;
    Layout m_layout;
    std::vector<Marks> m_marks;
    std::vector<std::string> m_labels;
    Point m_legend; ///< Where its next row starts.
    size_t m_items = 0;
    std::ostringstream m_dot;
};

} // namespace ns3::hdr::cli

#endif
