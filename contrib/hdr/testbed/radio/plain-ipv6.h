// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLAIN_IPV6_H
#define HDR_PLAIN_IPV6_H

#include "ns3/node.h"

namespace ns3::hdr
{

/// RFC 8200, section 5.
constexpr uint16_t LEAST_IPV6_MTU = 1280;

/// Aborts, with the remedy, if the node has more IPv6 interfaces than devices that can carry one.
/// ns-3 would leave such an interface down in silence, and abort when its address is asked for.
void RefusePlainIpv6(const Node& node);

} // namespace ns3::hdr

#endif
