// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_STRETCHES_H
#define HDR_STRETCHES_H

#include "ns3/hdr-rate-law.h"

namespace ns3::hdr
{

/// The relays of the view in groups that carry exactly the same paths. Of each group, only the
/// lowest can hold those paths back, so it alone has a price.
std::vector<std::vector<uint32_t>> FindStretches(const SinkView& view);

inline uint32_t
FindLowest(const std::vector<uint32_t>& relays, const SinkView& view)
{
    return *std::min_element(relays.begin(), relays.end(), [&view](uint32_t a, uint32_t b) {
        return view.levelsJ[a] < view.levelsJ[b];
    });
}

} // namespace ns3::hdr

#endif
