// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_DEMANDS_H
#define HDR_DEMANDS_H

#include "ns3/hdr-pacer.h"
#include "ns3/hdr-settings.h"

namespace ns3::hdr
{

/// The rate of each source's readings, for those that have a demand.
using Demands = std::map<NodeIndex, double>;

/// FindCappedDemandPps gives the demand of each source that has no other and is not direct.
Demands ListDemands(const Network& network, const Settings& settings);

/// Whether the sink spends the stores to carry traffic in the dark.
bool ServesNights(const Network& network, const Demands& demands, bool forecasts);

/// For each source. A phase depends only on the seed, the run and the node, so it is the same on
/// both engines and under every protocol.
std::vector<Readings> DrawReadings(const Network& network,
                                   const Demands& demands,
                                   uint32_t seed,
                                   uint64_t run);

} // namespace ns3::hdr

#endif
