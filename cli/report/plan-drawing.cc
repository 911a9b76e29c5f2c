// SPDX-License-Identifier: GPL-2.0-only
#include "cli/support/text.h"
#include "network-canvas.h"
#include "palette.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::cli
{

namespace
{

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

std::vector<Marks>
MarkNodes(const Network& network, const Plan& plan)
{
    std::vector<Marks> marks(network.names.size());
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
StyleOf(const char* colour, bool second)
{
    return "penwidth=2.2, color=\"" + std::string(colour) + (second ? "\", style=dashed" : "\"");
}

/// Paths that share a link run side by side.
void
DrawPaths(NetworkCanvas& canvas,
          const Network& network,
          const std::vector<Marks>& nodes,
          const Strands& strands)
{
    // Graphviz draws edges in the order of their nodes, so a later node puts these on top.
    const NodeIndex anchor = canvas.AddItem({}, INVISIBLE);
    for (const auto& [ends, bundle] : strands)
    {
        const Point& a = canvas.GetPlace(ends.first);
        const Point& b = canvas.GetPlace(ends.second);
        const double angle = std::atan2(b.y - a.y, b.x - a.x);
        const auto count = static_cast<double>(bundle.size());
        const double spacing = std::min(3.2, 14 / count);
        double shift = -spacing * (count - 1) / 2;
        for (const Strand& strand : bundle)
        {
            const Point side = {-shift * std::sin(angle), shift * std::cos(angle)};
            canvas.DrawLine({anchor, anchor},
                            {a.x + side.x, a.y + side.y},
                            {b.x + side.x, b.y + side.y},
                            StyleOf(Colour(strand.source), strand.second));
            shift += spacing;
        }
    }
    const bool eachSource = network.sources.size() <= PALETTE.size();
    for (size_t i = 0; i < (eachSource ? network.sources.size() : 1); ++i)
    {
        Marks marks = nodes[network.sources[i]];
        marks.inCut = false;
        const std::string kind = marks.mains ? "source " : "sensing tag ";
        canvas.AddLegendNode(
            marks,
            kind + (eachSource ? canvas.GetLabel(network.sources[i]) : "(colours repeat)"));
    }
    canvas.AddLegendLine(StyleOf("#555555", false), "a source's path 1");
    canvas.AddLegendLine(StyleOf("#555555", true), "its path 2, if different");
}

void
DrawFlows(NetworkCanvas& canvas, const Plan& plan)
{
    Flows flows;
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
    canvas.DrawFlows(flows,
                     greatest,
                     "link on a path",
                     "with a flow of " + RoundNumber(greatest, 3));
    canvas.ExplainShape();
}

void
ExplainMarks(NetworkCanvas& canvas, const Network& network, const std::vector<Marks>& nodes)
{
    if (!network.ratios.empty())
    {
        canvas.AddLegendLine(WEAK, "link that delivers under 90%");
        canvas.AddLegendLine(WEAK_AND_USED, "such a link on a path");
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
        if (std::any_of(nodes.begin(), nodes.end(), isShown))
        {
            canvas.AddLegendNode(marks, text);
        }
    }
}

} // namespace

NetworkDrawing
DrawPlan(const Network& network, const Plan& plan)
{
    const std::vector<Marks> nodes = MarkNodes(network, plan);
    const Strands strands = ListStrands(plan);
    NetworkCanvas canvas(network, nodes, strands);
    if (IsCrowded(network))
    {
        DrawFlows(canvas, plan);
    }
    else
    {
        DrawPaths(canvas, network, nodes, strands);
    }
    ExplainMarks(canvas, network, nodes);
    return canvas.Render();
}

} // namespace ns3::hdr::cli
