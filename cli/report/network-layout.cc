// SPDX-License-Identifier: GPL-2.0-only
#include "network-layout.h"

#include "cli/support/files.h"
#include "cli/support/process.h"
#include "cli/support/text.h"
#include "network-drawing.h"

#include <algorithm>
#include <cmath>
#include <sstream>

namespace ns3::hdr::cli
{

namespace
{

constexpr Point GREATEST_SIZE = {600, 520};
constexpr double LONGEST_TYPICAL_LINK = 75; ///< Keeps a small network from filling the page.
constexpr size_t MOST_LINKS_IN_LAYERS = 40;
constexpr size_t MOST_NODES_FOR_NEATO = 500; ///< Its time grows with the square.
constexpr Point HEIGHT_SHIFT = {0.25, 0.15}; ///< For each metre of height.

std::vector<size_t>
CountHopsToSink(const Network& network)
{
    const auto neighbours = ListNeighbours(network.names.size(), network.links);
    std::vector<size_t> hops(neighbours.size(), SIZE_MAX);
    std::vector<NodeIndex> queue = ListSinks(network);
    for (const NodeIndex sink : queue)
    {
        hops[sink] = 0;
    }
    for (size_t i = 0; i < queue.size(); ++i)
    {
        for (const NodeIndex next : neighbours[queue[i]])
        {
            if (hops[next] == SIZE_MAX)
            {
                hops[next] = hops[queue[i]] + 1;
                queue.push_back(next);
            }
        }
    }
    return hops;
}

/// A small network goes in layers from left to right, towards the sink; a larger one on springs.
std::vector<Point>
PlaceByGraphviz(const Network& network)
{
    const std::vector<size_t> hops = CountHopsToSink(network);
    std::ostringstream graph;
    graph << "digraph { rankdir=LR; overlap=true; splines=none; nodesep=0.4; ranksep=0.8; node "
             "[shape=point];\n";
    for (size_t node = 0; node < hops.size(); ++node)
    {
        graph << node << ";\n";
    }
    for (const Link& link : network.links)
    {
        const auto [near, far] =
            hops[link.a] < hops[link.b] ? std::pair(link.a, link.b) : std::pair(link.b, link.a);
        graph << far << " -> " << near << ";\n";
    }
    graph << "}\n";
    const char* engine = hops.size() > MOST_NODES_FOR_NEATO            ? "-Ksfdp"
                         : network.links.size() > MOST_LINKS_IN_LAYERS ? "-Kneato"
                                                                       : "-Kdot";
    std::istringstream lines(RunGraphviz(graph.str(), {engine, "-Tplain"}));
    std::vector<Point> points(hops.size());
    for (std::string line; std::getline(lines, line);)
    {
        std::istringstream words(line);
        std::string kind;
        size_t node = 0;
        if (words >> kind >> node && kind == "node")
        {
            words >> points.at(node).x >> points.at(node).y;
        }
    }
    return points;
}

double
MedianLinkLength(const std::vector<Link>& links, const std::vector<Point>& points)
{
    std::vector<double> lengths;
    for (const auto& [a, b] : links)
    {
        lengths.push_back(std::hypot(points[a].x - points[b].x, points[a].y - points[b].y));
    }
    std::sort(lengths.begin(), lengths.end());
    return lengths.empty() ? 0 : lengths[lengths.size() / 2];
}

} // namespace

Layout
LayOut(const Network& network)
{
    Layout layout;
    for (const Position& place : network.positions)
    {
        layout.points.push_back(
            {place.x + HEIGHT_SHIFT.x * place.z, place.y + HEIGHT_SHIFT.y * place.z});
        layout.oblique |= place.z != network.positions[0].z;
    }
    if (network.positions.empty())
    {
        layout.points = PlaceByGraphviz(network);
    }
    Point low = layout.points.at(0);
    Point high = low;
    for (const Point& point : layout.points)
    {
        low = {std::min(low.x, point.x), std::min(low.y, point.y)};
        high = {std::max(high.x, point.x), std::max(high.y, point.y)};
    }
    const double unitsPerPoint =
        std::max({(high.x - low.x) / GREATEST_SIZE.x,
                  (high.y - low.y) / GREATEST_SIZE.y,
                  MedianLinkLength(network.links, layout.points) / LONGEST_TYPICAL_LINK});
    const double scale = unitsPerPoint > 0 ? 1 / unitsPerPoint : 1;
    for (Point& point : layout.points)
    {
        point = {(point.x - low.x) * scale, (point.y - low.y) * scale};
    }
    layout.size = {(high.x - low.x) * scale, (high.y - low.y) * scale};
    layout.pointsPerMetre = network.positions.empty() ? 0 : scale;
    return layout;
}

std::string
RunGraphviz(const std::string& graph, const std::vector<std::string>& flags)
{
    if (!FindProgram("dot"))
    {
        throw DrawingError("drawing a network needs Graphviz: install the package graphviz");
    }
    const TemporaryFolder folder;
    OverwriteFile(folder.GetPath() / "graph.dot", graph);
    std::vector<std::string> command = {"dot"};
    command.insert(command.end(), flags.begin(), flags.end());
    command.emplace_back("graph.dot");
    const ProcessResult result = RunProgram(command, folder.GetPath());
    if (result.exitCode != 0)
    {
        throw DrawingError("Graphviz could not draw the network: " + Printable(result.errors));
    }
    return result.output;
}

} // namespace ns3::hdr::cli
