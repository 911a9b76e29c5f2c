// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_DICE_H
#define HDR_DICE_H

#include "../../../base/split-mix.h"

#include <algorithm>
#include <cstdint>

namespace ns3::hdr
{

/// A frame's loss exponent x, where exp(-x) is its chance of getting through. Several frames all
/// get through with the sum of their exponents.
double ToLossExponent(double chance);

/// The slot engine's random numbers, from ns-3's seed and run number.
///
/// Losses are the points of a Poisson process of rate 1, along which each frame advances by its
/// loss exponent. A frame that meets a point is lost. So losses are independent, and only a loss
/// needs a new random number.
class Dice
{
  public:
    Dice(uint32_t seed, uint64_t run);

    uint64_t DrawBits()
    {
        return SplitMix(m_state += SPLIT_MIX_STEP);
    }

    /// At least 0, and below 1.
    double DrawUniform()
    {
        return ToUniform(DrawBits());
    }

    /// Whether one frame gets through.
    bool Passes(double exponent)
    {
        if (PassAll(exponent))
        {
            return true;
        }
        DrawNextLoss();
        return false;
    }

    /// Whether frames with that sum of exponents all get through. If not, nothing is used up, so
    /// that drawing them one by one meets the same loss.
    bool PassAll(double exponents)
    {
        if (m_untilLoss < exponents)
        {
            return false;
        }
        m_untilLoss -= exponents;
        return true;
    }

    /// How many of that many frames get through. It draws each loss if there will be few, and
    /// otherwise their number, from the binomial distribution.
    double CountPassing(double exponent, double frames)
    {
        if (frames > MANY_FRAMES && exponent * frames > MANY_LOSSES)
        {
            return DrawBinomial(exponent, frames);
        }
        double passed = frames;
        for (; !PassAll(exponent * frames); --passed)
        {
            const auto beforeLoss = static_cast<int64_t>(m_untilLoss / exponent);
            frames -= std::min(static_cast<double>(beforeLoss + 1), frames);
            DrawNextLoss();
        }
        return passed;
    }

  private:
    static constexpr double MANY_FRAMES = 32;
    static constexpr double MANY_LOSSES = 8;

    void DrawNextLoss();
    double DrawBinomial(double exponent, double frames);

    uint64_t m_state = 0;
    double m_untilLoss = 0; ///< The distance to the next point.
};

} // namespace ns3::hdr

#endif
