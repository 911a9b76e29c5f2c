// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_DICE_H
#define HDR_DICE_H

#include <algorithm>
#include <cstdint>

namespace ns3::hdr
{

/// Minus the logarithm of the chance that a frame gets through.
double GetHazard(double chance);

/// The slot engine's random numbers: seeded as ns-3's are, and several times as fast.
///
/// It holds an exponentially distributed amount of luck. Each frame uses up its hazard, and the one
/// that finds too little is lost. So losses are independent, and only a loss costs a draw.
class Dice
{
  public:
    Dice(uint32_t seed, uint64_t run);

    /// By the generator SplitMix64 of Steele, Lea and Flood (2014).
    uint64_t DrawBits()
    {
        uint64_t bits = m_state += 0x9E3779B97F4A7C15;
        bits = (bits ^ bits >> 30) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ bits >> 27) * 0x94D049BB133111EB;
        return bits ^ bits >> 31;
    }

    /// At least 0, and below 1.
    double Roll()
    {
        return static_cast<double>(static_cast<int64_t>(DrawBits() >> 11)) * 0x1p-53;
    }

    /// Whether one frame gets through.
    bool Spares(double hazard)
    {
        if (Covers(hazard))
        {
            return true;
        }
        DrawLuck();
        return false;
    }

    /// If the luck covers that sum of hazards, it uses them up. Otherwise it changes nothing.
    bool Covers(double hazards)
    {
        if (m_luck < hazards)
        {
            return false;
        }
        m_luck -= hazards;
        return true;
    }

    /// How many of that many frames get through. Its time follows the number that do not.
    double Pass(double hazard, double frames)
    {
        double passed = frames;
        for (; !Covers(hazard * frames); --passed)
        {
            frames -=
                std::min(static_cast<double>(static_cast<int64_t>(m_luck / hazard) + 1), frames);
            DrawLuck();
        }
        return passed;
    }

  private:
    void DrawLuck();

    uint64_t m_state = 0;
    double m_luck = 0;
};

} // namespace ns3::hdr

#endif
