// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CHECK_PROTOCOL_H
#define HDR_CHECK_PROTOCOL_H

#include "hdr-testbed.h"

namespace ns3::hdr
{

/// Throws InputError, naming the key that mends it, if the protocol cannot run with these settings.
void CheckProtocol(const Protocol& protocol, const Network& network, const Settings& settings);

} // namespace ns3::hdr

#endif
