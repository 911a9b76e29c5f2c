// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SWITCHING_RULE_H
#define HDR_SWITCHING_RULE_H

#include "ns3/hdr-rate-law.h"

namespace ns3::hdr
{

/// Called before the rate law, to fill in for each source how far its path 1 leads its path 0, in
/// joules. The sink switches to the other path when that leads by more than the threshold, or when
/// only the active one is silent. A rule may keep state, and may be declared as a law is.
using SwitchingRule = std::function<void(const SinkView& view, std::vector<double>& leadsJ)>;

/// The report's rule: the difference between the two critical levels. Under a law that holds
/// targets, each level is counted from its relay's target.
SwitchingRule MakeLowestRule();

/// Compares the sums of the prices of each path's own relays: the window times the log of their
/// ratio. Where each path has one relay that binds, that is the difference between their levels.
SwitchingRule MakePriceRule();

} // namespace ns3::hdr

#endif
