// SPDX-License-Identifier: GPL-2.0-only
#include "dice.h"

#include <algorithm>
#include <array>
#include <boost/random/binomial_distribution.hpp>
#include <boost/random/exponential_distribution.hpp>
#include <cmath>
#include <random>

namespace ns3::hdr
{

namespace
{

/// The generator SplitMix64 of Steele, Lea and Flood (2014). The standard library's are slower.
struct SplitMix
{
    using result_type = uint64_t;

    uint64_t& state;

    static constexpr uint64_t min()
    {
        return 0;
    }

    static constexpr uint64_t max()
    {
        return UINT64_MAX;
    }

    uint64_t operator()()
    {
        uint64_t bits = state += 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    }
};

} // namespace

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

double
Dice::Roll()
{
    return static_cast<double>(SplitMix{m_state}() >> 11) * 0x1p-53;
}

int64_t
Dice::DrawBinomial(double chance, int64_t frames)
{
    if (frames == 0 || chance >= 1)
    {
        return frames;
    }
    SplitMix bits{m_state};
    return boost::random::binomial_distribution<int64_t>(frames, chance)(bits);
}

void
Dice::DrawLuck()
{
    SplitMix bits{m_state};
    m_luck = boost::random::exponential_distribution<double>()(bits);
}

} // namespace ns3::hdr
