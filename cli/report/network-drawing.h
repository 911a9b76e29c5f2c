// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_NETWORK_DRAWING_H
#define HDR_CLI_NETWORK_DRAWING_H

#include "ns3/hdr-plan.h"

#include <stdexcept>

namespace ns3::hdr::cli
{

/// A drawing program is missing, and the message says what to install; or it has failed.
class DrawingError : public std::runtime_error
{
  public:
    using std::runtime_error::runtime_error;
};

struct NetworkDrawing
{
    std::string dot; ///< With every position given, for `neato -n2`.
    std::string svg;
};

/// Draws the network with each source's two paths, the common relays and the cuts. Plans of one
/// network have their nodes in the same places. Throws DrawingError.
NetworkDrawing DrawPlan(const Network& network, const Plan& plan);

} // namespace ns3::hdr::cli

#endif
