// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-result.h"

namespace ns3::hdr
{

std::string
ToString(DropReason reason)
{
    constexpr std::array<const char*, DROP_REASON_COUNT> NAMES =
        {"no_energy", "relay_failed", "link_loss", "channel_access", "queue_full", "no_route"};
    return NAMES.at(static_cast<size_t>(reason));
}

} // namespace ns3::hdr
