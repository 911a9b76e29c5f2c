// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PROPAGATION_H
#define HDR_PROPAGATION_H

// Delivery ratios from positions. Each direction's received power is worked out once, and put
// through 802.15.4's error curve, so whatever is random in a model stays fixed for the run.

#include "ns3/hdr-network.h"
#include "ns3/node-container.h"
#include "ns3/propagation-loss-model.h"

namespace ns3::hdr
{

struct LinkBudget
{
    double txPowerDbm = 0;
    double noiseDbm = -100; ///< -107 gives the links of ns-3's LrWpanNetDevice.
    /// The standard deviation of a further loss: normal in dB, and the same in both directions.
    double shadowingDb = 0;
    uint32_t frameBytes = 50; ///< The ratios are those of a frame of this length.
    double minDelivery = 0.5; ///< A pair is a link if it delivers this share in both directions.
    /// The shadowing takes this random stream, and the model and its channel conditions those
    /// after.
    int64_t stream = int64_t{1} << 40;
};

/// The pairs that deliver a hundredth in some direction, or minDelivery if that is less. Each node
/// needs a MobilityModel. Throws InputError if the budget or a received power makes no sense.
/// `warnings` gets a frequency that was left at ns-3's default, and a height of 0 that cuts links.
std::vector<MeasuredPair> MeasurePairs(const NodeContainer& nodes,
                                       Ptr<PropagationLossModel> model,
                                       const LinkBudget& budget,
                                       std::vector<std::string>& warnings);

/// The same, with the warnings on standard error.
std::vector<MeasuredPair> MeasurePairs(const NodeContainer& nodes,
                                       Ptr<PropagationLossModel> model,
                                       const LinkBudget& budget);

/// NetworkFromPositions, with links and their ratios from MeasurePairs in place of a range.
Network NetworkFromPropagation(const NodeContainer& nodes,
                               Ptr<PropagationLossModel> model,
                               const LinkBudget& budget,
                               NodeIndex sink,
                               const std::vector<NodeIndex>& sources);

} // namespace ns3::hdr

#endif
