// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TARGET_H
#define HDR_TARGET_H

#include "../../base/net-harvest.h"
#include "hdr-rate-law.h"

#include <cmath>
#include <utility>

namespace ns3::hdr
{

/// The level at which the sink means to hold one relay.
///
/// It is moved at each decision, `spanS` after the last, and always in the same one of two ways.
class Target
{
  public:
    explicit Target(const RelayHardware& hardware)
        : m_hardware(hardware)
    {
    }

    /// Keeps the charge that the relay had at the first call, or `firstJ` if that is given. It
    /// stays from `leastJ` to a margin below the capacity. See "Targets" in docs/model.md.
    void Hold(double levelJ,
              double marginJ,
              double leastJ,
              double spanS,
              std::optional<double> firstJ = {});

    /// Call before Hold, with what the present dark spell has cost. A charge that the relay had
    /// gathered before its first report pays for the part of that which it would otherwise
    /// have saved by being off.
    void PayFromGathered(double levelJ, double drainedJ, double marginJ, double leastJ);

    /// If so, neither of those would change anything at that level.
    bool IsStillAt(double levelJ) const
    {
        return levelJ >= m_stillFromJ;
    }

    /// Rises by the net harvest and falls by the allowance, so that a relay which stays on it
    /// spends just its allowance. `gainedJ` is the reckoned gain since the last NoteHarvest.
    /// It stays a margin away from empty and from full.
    void Follow(double levelJ, double gainedJ, double marginJ, double spanS);

    /// Takes the running total of the harvest, from the report that gave the last level.
    void NoteHarvest(double harvestedJ, double timeS)
    {
        m_reportedNetJ = NetHarvestW(m_hardware.efficiency, harvestedJ, m_hardware.drainW * timeS);
    }

    void SetAllowanceW(double allowanceW)
    {
        m_allowanceW = allowanceW;
    }

    double GetCapacityJ() const
    {
        return m_hardware.capacityJ;
    }

    double GetLevelJ() const
    {
        return m_levelJ.value_or(0);
    }

    /// How fast the surplus grows without the tolls, if the level does by `gainW`.
    double GetIncomeW(double gainW) const
    {
        return m_isFree ? m_allowanceW : gainW + m_sinkingW;
    }

    /// Whether the target's own movement makes up most of the income.
    bool Pays(double gainW) const
    {
        return m_isFree || m_sinkingW > std::abs(gainW);
    }

  private:
    /// Without a drain, it costs nothing to keep a charge.
    bool HasGathered(double leastJ) const
    {
        return m_hardware.drainW > 0 && GetLevelJ() > m_ownJ.value_or(m_hardware.initialJ + leastJ);
    }

    RelayHardware m_hardware;
    std::optional<double> m_levelJ;

    // For Hold.
    double m_stillFromJ = HUGE_VAL; ///< No level from this one up moves it.
    double m_sinkingW = 0;
    double m_writtenOffJ = 0; ///< In all. It equals the deepest loss so far.
    double m_repayableJ = 0;  ///< The deepest loss that the relay has recovered from.

    // For PayFromGathered.
    std::optional<double> m_ownJ; ///< Its target without that charge, once nights would empty it.
    double m_drainedJ = 0;        ///< At the last call.

    // For Follow.
    double m_allowanceW = 0;
    double m_reportedNetJ = 0; ///< The running total of the net harvest at the last report,
    double m_netJ = 0;         ///< and at the last call.
    double m_marginJ = 0;      ///< At the last call.
    bool m_isFree = false;     ///< Neither margin has stopped it.
};

inline void
Target::PayFromGathered(double levelJ, double drainedJ, double marginJ, double leastJ)
{
    const double costJ = std::max(drainedJ - std::exchange(m_drainedJ, drainedJ), 0.0);
    if (!HasGathered(leastJ))
    {
        return;
    }
    // Two such spells would take its starting charge down to the margin.
    if (2 * drainedJ > std::max(m_hardware.initialJ - marginJ, leastJ))
    {
        m_ownJ = std::max(std::min(m_hardware.initialJ, marginJ), leastJ);
    }
    if (m_ownJ)
    {
        const double leakedJ =
            std::min(drainedJ * m_hardware.leakageW / m_hardware.drainW, m_hardware.offJ);
        *m_levelJ -= std::clamp(*m_levelJ - *m_ownJ - leakedJ - levelJ, 0.0, costJ);
    }
}

inline void
Target::Hold(double levelJ,
             double marginJ,
             double leastJ,
             double spanS,
             std::optional<double> firstJ)
{
    double targetJ = m_levelJ.value_or(firstJ.value_or(levelJ));

    // To hold a level against self-discharge would spend the harvest on keeping old energy.
    if (m_levelJ && m_hardware.selfDischargePerS > 0)
    {
        targetJ += (targetJ - leastJ) * std::expm1(-m_hardware.selfDischargePerS * spanS);
    }

    // A loss that recurs, such as a night's idling, is repaid. What goes deeper is written off.
    const double lossJ = targetJ - marginJ - levelJ;
    if (lossJ > m_repayableJ)
    {
        m_writtenOffJ += lossJ - m_repayableJ;
        targetJ -= lossJ - m_repayableJ;
    }
    else if (levelJ > targetJ - marginJ / 2)
    {
        m_repayableJ = m_writtenOffJ;
    }

    // A store that is down to the margin has no charge left to keep.
    targetJ = levelJ < marginJ ? std::min(targetJ, marginJ) : targetJ;
    m_levelJ = std::max(std::min(targetJ, m_hardware.capacityJ - marginJ), leastJ);
    m_sinkingW = m_hardware.selfDischargePerS * (*m_levelJ - leastJ);
    const bool unsteady =
        m_hardware.selfDischargePerS > 0 || m_repayableJ < m_writtenOffJ || HasGathered(leastJ);
    const double lowJ = *m_levelJ > marginJ ? std::max(*m_levelJ - marginJ, marginJ) : 0;
    m_stillFromJ = unsteady ? HUGE_VAL : lowJ;
}

inline void
Target::Follow(double levelJ, double gainedJ, double marginJ, double spanS)
{
    const double netJ = m_reportedNetJ + gainedJ;
    double surplusJ = 0;
    if (m_levelJ)
    {
        const double outflowW = m_allowanceW + m_hardware.selfDischargePerS * levelJ;
        const double targetJ = *m_levelJ + (netJ - m_netJ) - outflowW * spanS;
        // What lies beyond a margin is left to the next allowance. A new margin keeps the price.
        surplusJ = marginJ * std::clamp((levelJ - targetJ) / m_marginJ, -1.0, 1.0);
    }
    const double freeJ = levelJ - surplusJ;
    const double highestJ = m_hardware.capacityJ - marginJ;
    m_isFree = freeJ > marginJ && freeJ < highestJ;
    m_levelJ = std::max(std::min(freeJ, highestJ), marginJ);
    m_netJ = netJ;
    m_marginJ = marginJ;
}

} // namespace ns3::hdr

#endif
