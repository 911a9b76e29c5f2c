// SPDX-License-Identifier: GPL-2.0-only
#include "dice.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <random>

namespace ns3::hdr
{

double
GetHazard(double chance)
{
    constexpr double CERTAIN = 1e6; // No luck is that great, and unlike infinity it can be scaled.
    return std::min(-std::log(chance), CERTAIN);
}

Dice::Dice(uint32_t seed, uint64_t run)
{
    std::array<uint32_t, 2> halves{};
    std::seed_seq{seed, static_cast<uint32_t>(run >> 32), static_cast<uint32_t>(run)}.generate(
        halves.begin(),
        halves.end());
    m_state = uint64_t{halves[0]} << 32 | halves[1];
    DrawLuck();
}

void
Dice::DrawLuck()
{
    m_luck = -std::log(1 - Roll());
}

} // namespace ns3::hdr
