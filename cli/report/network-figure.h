// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_NETWORK_FIGURE_H
#define HDR_CLI_NETWORK_FIGURE_H

#include "ns3/hdr-plan.h"

#include <filesystem>

namespace ns3::hdr::cli
{

/// Draws the network with each source's two paths, the common relays and the cuts. Throws
/// std::runtime_error if Graphviz is missing, saying what to install, or the file cannot be
/// written.
void WritePlanSvg(const Network& network, const Plan& plan, const std::filesystem::path& file);

struct NetworkFigure
{
    std::string dot; ///< With every position given, for `neato -n2`.
    std::string svg;
};

/// The same drawing. Plans of one network have their nodes in the same places.
NetworkFigure DrawPlan(const Network& network, const Plan& plan);

} // namespace ns3::hdr::cli

#endif
