// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_DICE_H
#define HDR_DICE_H

#include <algorithm>
#include <cstdint>

namespace ns3::hdr
{

/// Minus the logarithm of the chance that a frame gets through.
double GetHazard(double chance);

/// The slot engine's random numbers: seeded from one ns-3 stream, and several times as fast.
///
/// It holds an exponentially distributed amount of luck. Each frame uses up its hazard, and the one
/// that finds too little is lost. So losses are independent, and only a loss costs a draw.
class Dice
{
  public:
    explicit Dice(int64_t stream);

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

    /// Lets frames through, up to that many, and stops short of one that would be lost.
    /// Returns their number.
    double Skip(double hazard, double frames)
    {
        const auto passed =
            static_cast<double>(static_cast<int64_t>(std::min(m_luck / hazard, frames)));
        m_luck = std::max(m_luck - passed * hazard, 0.0);
        return passed;
    }

  private:
    void DrawLuck();

    uint64_t m_state = 0;
    double m_luck = 0;
};

} // namespace ns3::hdr

#endif
