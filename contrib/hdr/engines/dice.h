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

    /// At least 0, and below 1.
    double Roll();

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

    /// The same from a chance, in a time that does not grow with the frames.
    int64_t DrawBinomial(double chance, int64_t frames);

  private:
    void DrawLuck();

    uint64_t m_state = 0;
    double m_luck = 0;
};

} // namespace ns3::hdr

#endif
