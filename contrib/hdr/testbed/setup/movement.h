// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_MOVEMENT_H
#define HDR_MOVEMENT_H

#include "ns3/node-container.h"

namespace ns3::hdr
{

/// Warns once if one of the nodes moves in the simulation, since its links do not follow it.
void WarnOfMovement(const NodeContainer& nodes);

} // namespace ns3::hdr

#endif
