// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_MEDIUM_H
#define HDR_MEDIUM_H

#include "../energy/radios.h"

#include "ns3/net-device.h"

namespace ns3::hdr
{

/// What carries the frames.
struct Medium
{
    enum class Kind
    {
        IDEAL,
        CONTENDED, ///< 802.15.4, where every frame takes time and is heard by all neighbours.
        FOREIGN,   ///< Devices that are not tags, on which nothing is charged for overhearing.
    };

    Kind kind = Kind::IDEAL;
    uint16_t mtu = UINT16_MAX;
    double hopDelayS = 0; ///< On the ideal radio.
    double loss = 0;
    uint32_t retries = 0;
    uint32_t payloadBytes = PAYLOAD_BYTES; ///< Of a data packet.
    bool harvests = false;  ///< The protocol's control frames carry the relays' harvests.
    bool linksFail = false; ///< Some link may be down, so silence need not mean a dead relay.
};

Medium DescribeMedium(const RadioSettings& radio);

/// As that device has it.
Medium DescribeMedium(const Ptr<NetDevice>& device, uint32_t payloadBytes);

class LinkTruth;

/// That of a tag's network; null if no link changes.
const LinkTruth* FindLinkTruth(const Ptr<NetDevice>& device);

/// What one try at a data frame costs a tag. Each of `radios` pays its own costs.
LinkRules MakeLinkRules(const RadioCosts& costs, const Medium& medium, const Radios& radios = {});

/// The same, with the own costs that the settings give.
LinkRules MakeLinkRules(const Settings& settings);

} // namespace ns3::hdr

#endif
