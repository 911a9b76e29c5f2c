// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_NETWORK_LAYOUT_H
#define HDR_CLI_NETWORK_LAYOUT_H

#include "ns3/hdr-network.h"

namespace ns3::hdr::cli
{

/// A place in a drawing, in points, with y upwards.
struct Point
{
    double x = 0;
    double y = 0;
};

struct Layout
{
    std::vector<Point> points; ///< For each node, from (0, 0) to `size`.
    Point size;
    double pointsPerMetre = 0; ///< 0 unless the network has positions.
    bool oblique = false;      ///< Height shifts a node up and to the right.
};

/// Fits the network into a page's width: by its positions if it has them, and else by Graphviz.
Layout LayOut(const Network& network);

/// Runs Graphviz on a graph and gives what it prints. Throws DrawingError if that fails.
std::string RunGraphviz(const std::string& graph, const std::vector<std::string>& flags);

} // namespace ns3::hdr::cli

#endif
