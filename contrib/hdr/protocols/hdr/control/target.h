// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TARGET_H
#define HDR_TARGET_H

#include "../../../base/net-harvest.h"
#include "hdr-rate-law.h"

#include <cmath>

// A target is the level at which the sink means to hold one relay. It is moved at each decision,
// `spanS` after the last, and stays a margin away from empty and from full.

namespace ns3::hdr
{

/// Keeps the charge that a store started with, less what it has lost since. It never rises.
class HeldTarget
{
  public:
    /// Where the starting charge is not known, the first level takes its place.
    explicit HeldTarget(const RelayHardware& hardware)
        : m_capacityJ(hardware.capacityJ),
          m_selfDischargePerS(hardware.selfDischargePerS),
          m_levelJ(hardware.initialJ)
    {
    }

    /// It stays `headroomJ` below full, but never below the margin.
    void Move(double levelJ, double marginJ, double headroomJ, double spanS)
    {
        m_levelJ = m_levelJ == HUGE_VAL ? levelJ : m_levelJ;
        // To hold a level against self-discharge would spend the harvest on keeping old energy.
        if (m_selfDischargePerS > 0)
        {
            m_levelJ += (m_levelJ - marginJ) * std::expm1(-m_selfDischargePerS * spanS);
        }
        m_levelJ =
            std::max(std::min({m_levelJ, levelJ + marginJ, m_capacityJ - headroomJ}), marginJ);
        m_sinkingW = m_selfDischargePerS * (m_levelJ - marginJ);
    }

    double GetLevelJ() const
    {
        return m_levelJ;
    }

    /// How fast the surplus grows without the tolls, if the level does by `gainW`.
    double GetIncomeW(double gainW) const
    {
        return gainW + m_sinkingW;
    }

    /// Whether the target's own movement makes up most of that income.
    bool Pays(double gainW) const
    {
        return m_sinkingW > std::abs(gainW);
    }

  private:
    double m_capacityJ;
    double m_selfDischargePerS;
    double m_levelJ;
    double m_sinkingW = 0;
};

/// Rises by the net harvest and falls by an allowance, so that a relay which stays on it spends
/// just that allowance. Its getters are those of HeldTarget.
class ForecastTarget
{
  public:
    explicit ForecastTarget(const RelayHardware& hardware)
        : m_hardware(hardware)
    {
    }

    /// Takes the running total of the harvest, from the report that gave the last level.
    void NoteHarvest(double harvestedJ, double timeS)
    {
        m_reportedNetJ = NetHarvestW(m_hardware.efficiency, harvestedJ, m_hardware.drainW * timeS);
    }

    /// With an infinite one, the target lies as low as it can.
    void SetAllowanceW(double allowanceW)
    {
        m_allowanceW = allowanceW;
    }

    /// `gainedJ` is the reckoned gain since the last NoteHarvest.
    void Move(double levelJ, double gainedJ, double marginJ, double spanS)
    {
        const double netJ = m_reportedNetJ + gainedJ;
        double freeJ = levelJ;
        if (m_marginJ > 0)
        {
            const double outflowW = m_allowanceW + m_hardware.selfDischargePerS * levelJ;
            const double targetJ = m_levelJ + (netJ - m_netJ) - (spanS > 0 ? outflowW * spanS : 0);
            // What lies beyond a margin is left to the next allowance. A new margin keeps the
            // price.
            freeJ -= marginJ * std::clamp((levelJ - targetJ) / m_marginJ, -1.0, 1.0);
        }
        const double highestJ = m_hardware.capacityJ - marginJ;
        m_isFree = freeJ > marginJ && freeJ < highestJ;
        m_levelJ = std::max(std::min(freeJ, highestJ), marginJ);
        m_netJ = netJ;
        m_marginJ = marginJ;
    }

    double GetLevelJ() const
    {
        return m_levelJ;
    }

    double GetIncomeW(double gainW) const
    {
        return m_isFree ? m_allowanceW : gainW;
    }

    bool Pays(double /* gainW */) const
    {
        return m_isFree;
    }

  private:
    RelayHardware m_hardware;
    double m_levelJ = 0;
    double m_allowanceW = 0;
    double m_reportedNetJ = 0; ///< The running total of the net harvest at the last report,
    double m_netJ = 0;         ///< and at the last move.
    double m_marginJ = 0;      ///< At the last move; 0 before the first.
    bool m_isFree = false;     ///< Neither margin has stopped it.
};

} // namespace ns3::hdr

#endif
