// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SOURCE_LIST_H
#define HDR_SOURCE_LIST_H

#include "ns3/hdr-tag-energy-source.h"
#include "ns3/node.h"

namespace ns3::hdr
{

/// Aggregates the source to the node, along with an EnergySourceContainer that holds it, as ns-3's
/// energy helpers leave one. It cannot join a container that is already there, and warns of that.
void AggregateSource(const Ptr<Node>& node, const Ptr<TagEnergySource>& source);

} // namespace ns3::hdr

#endif
