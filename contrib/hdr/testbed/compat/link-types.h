// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LINK_TYPES_H
#define HDR_LINK_TYPES_H

// The link types of pcap files. After ns-3.48, PcapHelper's names for them are deprecated.

#include "ns3/trace-helper.h"

namespace ns3::hdr
{

#if __has_include("ns3/iana-link-type-numbers.h")
constexpr auto PCAP_ETHERNET = iana::linktype::ETHERNET;
constexpr auto PCAP_IEEE_802_15_4 = iana::linktype::IEEE802_15_4_WITHFCS;
#else
constexpr auto PCAP_ETHERNET = PcapHelper::DLT_EN10MB;
constexpr auto PCAP_IEEE_802_15_4 = PcapHelper::DLT_IEEE802_15_4;
#endif

} // namespace ns3::hdr

#endif
