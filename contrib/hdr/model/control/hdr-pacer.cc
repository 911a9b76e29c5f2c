// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-pacer.h"

#include "../../base/split-mix.h"

namespace ns3::hdr
{

constexpr int64_t PACKETS_IN_A_SHIFT = 8;

// A hash of the source and the shift's number, so it needs no seed.
double
Pacer::GetShift(int64_t packet) const
{
    return ToUniform(SplitMix(((m_key << 40) + packet / PACKETS_IN_A_SHIFT) * SPLIT_MIX_STEP));
}

} // namespace ns3::hdr
