// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_NETWORK_DRAWING_H
#define HDR_CLI_NETWORK_DRAWING_H

#include "cli/results/distribution.h"
#include "palette.h"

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
/// network have their nodes in the same places. Of many sources, it draws the flow on each link in
/// place of the paths. Throws DrawingError.
NetworkDrawing DrawPlan(const Network& network, const Plan& plan);

/// Colours for a figure of the sources.
class RateScale
{
  public:
    /// For throughputs, in steps of one factor. It spans those above 0, and at least a factor of 2,
    /// so that noise gets no colours.
    explicit RateScale(const std::vector<Distribution>& ratesPps);

    /// For delivery ratios. It is the same in every report, and finest near 100%.
    RateScale() = default;

    /// An index into SCALE.
    size_t FindStep(double value) const;

    /// Such as "80 to 90%".
    std::string DescribeStep(size_t step) const;

  private:
    std::array<double, SCALE.size() + 1> m_edges = {0, 0.2, 0.4, 0.6, 0.8, 0.9, 0.99, 1};
    bool m_ofShares = true;
};

/// Packets a second, or a planned flow, both ways together. By a link's ends, the lesser first.
using Flows = std::map<std::pair<NodeIndex, NodeIndex>, double>;

/// Draws the network with each of those sources in the colour of its value, and each link as wide
/// as its traffic, up to `greatestPps`. There must be a source. Throws DrawingError.
NetworkDrawing DrawRates(const Network& network,
                         const Distribution& values,
                         const RateScale& scale,
                         const Flows& trafficPps,
                         double greatestPps);

} // namespace ns3::hdr::cli

#endif
