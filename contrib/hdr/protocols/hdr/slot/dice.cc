// SPDX-License-Identifier: GPL-2.0-only
#include "dice.h"

#include <algorithm>
#include <array>
#include <boost/random/binomial_distribution.hpp>
#include <cmath>
#include <random>

namespace ns3::hdr
{

namespace
{

/// Dice as a generator for Boost.Random.
struct Uniform
{
    using result_type = double;

    static double min()
    {
        return 0;
    }

    static double max()
    {
        return 1;
    }

    double operator()()
    {
        return dice.DrawUniform();
    }

    Dice& dice;
};

} // namespace

double
ToLossExponent(double chance)
{
    constexpr double CERTAIN_LOSS = 1e6; // Beyond any draw. Unlike infinity, 0 times it is 0.
    return std::min(-std::log(chance), CERTAIN_LOSS);
}

Dice::Dice(uint32_t seed, uint64_t run)
{
    std::array<uint32_t, 2> halves{};
    std::seed_seq{seed, static_cast<uint32_t>(run >> 32), static_cast<uint32_t>(run)}.generate(
        halves.begin(),
        halves.end());
    m_state = uint64_t{halves[0]} << 32 | halves[1];
    DrawNextLoss();
}

void
Dice::DrawNextLoss()
{
    m_untilLoss = -std::log(1 - DrawUniform());
}

// Unlike the standard library's, Boost's algorithm is a stated one: BTRD of Hörmann (1993).
double
Dice::DrawBinomial(double exponent, double frames)
{
    Uniform uniform{*this};
    const boost::random::binomial_distribution<int64_t> losses(static_cast<int64_t>(frames),
                                                               -std::expm1(-exponent));
    return frames - static_cast<double>(losses(uniform));
}

} // namespace ns3::hdr
