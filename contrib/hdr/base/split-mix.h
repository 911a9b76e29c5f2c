// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SPLIT_MIX_H
#define HDR_SPLIT_MIX_H

#include <cstdint>

// The generator SplitMix64 of Steele, Lea and Flood (2014).

namespace ns3::hdr
{

/// Its state grows by this for each number.
constexpr uint64_t SPLIT_MIX_STEP = 0x9E3779B97F4A7C15;

/// The random bits of a state.
constexpr uint64_t
SplitMix(uint64_t bits)
{
    bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
    bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
    return bits ^ bits >> 31;
}

/// At least 0, and below 1.
constexpr double
ToUniform(uint64_t bits)
{
    return static_cast<double>(static_cast<int64_t>(bits >> 11)) * 0x1p-53;
}

} // namespace ns3::hdr

#endif
