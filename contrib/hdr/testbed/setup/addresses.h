// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_ADDRESSES_H
#define HDR_ADDRESSES_H

#include "ns3/hdr-network.h"
#include "ns3/mac48-address.h"

#include <array>

namespace ns3::hdr
{

/// Locally administered, and the same in every run.
inline Mac48Address
AddressOfNode(NodeIndex node)
{
    const auto byte = [node](int shift) { return static_cast<uint8_t>((node + 1) >> shift); };
    const std::array<uint8_t, 6> bytes = {2, 0, byte(24), byte(16), byte(8), byte(0)};
    Mac48Address address;
    address.CopyFrom(bytes.data());
    return address;
}

inline NodeIndex
NodeOfAddress(const Mac48Address& address)
{
    std::array<uint8_t, 6> bytes{};
    address.CopyTo(bytes.data());
    return (bytes[2] << 24 | bytes[3] << 16 | bytes[4] << 8 | bytes[5]) - 1;
}

} // namespace ns3::hdr

#endif
