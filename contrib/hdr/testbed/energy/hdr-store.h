// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_STORE_H
#define HDR_STORE_H

#include "ns3/hdr-budget-meters.h"
#include "ns3/hdr-result.h"
#include "ns3/hdr-settings.h"

#include <algorithm>
#include <functional>

namespace ns3::hdr
{

/// The energy of a capacitor at a voltage.
constexpr double
CapacitorJ(double farads, double volts)
{
    return farads * volts * volts / 2;
}

/// The energy of a battery at its nominal voltage.
constexpr double
BatteryJ(double milliampereHours, double volts)
{
    return milliampereHours * 3.6 * volts;
}

/// What flows into and out of a store, unchanging until a given time.
struct Supply
{
    double harvestW = 0;
    double listeningW = 0; ///< Drawn while on, and booked as control.
    double otherW = 0;     ///< Drawn while on, by other devices.
    double untilS = FOREVER;
    bool failed = false; ///< The radio is out of order.
    double idleW = 0;    ///< Drawn while on.
};

/// The level of a bounded store and its books, with no simulator in it.
///
/// Between charges the level E follows dE/dt = efficiency * harvest - leakage - selfDischarge * E
/// - draws, within [0, capacity]. That is solved exactly, and only when someone asks.
class Store
{
  public:
    /// Gives the supply from a time on. It is asked in order of time.
    using SupplyFunction = std::function<Supply(double timeS)>;

    /// The book in which a charge is entered, such as &EnergyLedger::dataJ.
    using Account = double EnergyLedger::*;

    /// Throws as CompleteStore does.
    Store(const StoreSettings& settings, double packetJ, SupplyFunction supply, double timeS = 0);

    /// Brings the level up to a time. An earlier time changes nothing.
    void AdvanceTo(double timeS)
    {
        const bool done = timeS < m_steadyUntilS && (timeS <= m_timeS || TryLinear(timeS, 0));
        if (!done && timeS >= m_timeS)
        {
            AdvanceInPhases(timeS);
        }
    }

    /// The level at a later time. Unlike AdvanceTo, it leaves no trace in the rounding of later
    /// levels, so that watching a run cannot change it.
    double PeekLevelJ(double timeS);

    /// Pays at the store's present time. If it cannot, it pays nothing and turns off.
    bool Spend(double costJ, Account account)
    {
        if (!m_on)
        {
            return false;
        }
        if (m_levelJ - costJ < m_settings.offJ)
        {
            Switch(false);
            return false;
        }
        m_levelJ -= costJ;
        Book(account, costJ);
        return true;
    }

    /// Whether SpendEvenly would keep the store on, and `marginJ` clear of its off level.
    bool CanSpendEvenly(double untilS, double costJ, double marginJ) const
    {
        const double changeJ =
            (m_netW - m_settings.selfDischargePerS * m_settings.capacityJ) * (untilS - m_timeS);
        return m_on && untilS > m_timeS && untilS <= m_supply.untilS &&
               m_levelJ + std::min(changeJ - costJ, 0.0) - marginJ > m_settings.offJ;
    }

    /// Advances while paying at a steady pace. CanSpendEvenly must hold.
    void SpendEvenly(double untilS, double dataJ, double overheardJ, double controlJ = 0)
    {
        if (!(untilS <= m_steadyUntilS && TryLinear(untilS, dataJ + overheardJ + controlJ)))
        {
            AdvanceDrawing(untilS, dataJ + overheardJ + controlJ);
        }
        m_recent.overheardJ += overheardJ;
        m_recent.controlJ += controlJ;
        Book(&EnergyLedger::dataJ, dataJ);
    }

    /// Advances while overhearing at a steady pace, which is paid only while the radio works.
    void OverhearEvenly(double untilS, double costJ)
    {
        if (untilS <= m_steadyUntilS && !m_supply.failed && TryLinear(untilS, costJ))
        {
            m_recent.overheardJ += costJ;
        }
        else if (untilS > m_timeS)
        {
            OverhearInPhases(untilS, costJ / (untilS - m_timeS));
        }
    }

    /// The slope of the level while it is on and has no self-discharge, under the present supply.
    std::optional<double> GetSteadyW() const
    {
        return m_timeS < m_steadyUntilS ? std::optional(m_netW) : std::nullopt;
    }

    /// Advances along that slope, less what the caller has reckoned to be paid and spilled.
    void Enter(double untilS, double dataJ, double overheardJ, double controlJ, double spilledJ);

    /// Asks for the supply again, because it has changed before its time.
    void RefreshSupply();

    /// When the store turns on or off if nothing is spent; FOREVER if not under this supply.
    double GetNextSwitchS() const;

    bool IsOn() const
    {
        return m_on;
    }

    double GetLevelJ() const
    {
        return m_levelJ;
    }

    /// The part of the level that the radio can spend.
    double GetUsableJ() const
    {
        return std::max(m_levelJ - m_settings.offJ, 0.0);
    }

    const Supply& GetSupply() const
    {
        return m_supply;
    }

    /// With every default filled in.
    const StoreSettings& GetSettings() const
    {
        return m_settings;
    }

    /// The books up to the store's present time. The node is left 0.
    RelayResult GetResult() const;

    /// All that was harvested until that time, which must be within the present supply.
    double GetHarvestedJ(double timeS) const
    {
        return m_books.energy.harvestedJ + m_supply.harvestW * (timeS - m_bookedS);
    }

    /// What the light has allowed the relay to spend, up to the store's present time.
    BudgetMeter GetBudget() const;

    /// Starts the time that GetFirmW covers, at the store's present time.
    void StartFirmMeter();

    /// See FirmMeter. Other devices' loads count with the idling. 0 before StartFirmMeter.
    double GetFirmW() const;

  private:
    bool TryLinear(double timeS, double costJ)
    {
        const double levelJ = m_levelJ + m_netW * (timeS - m_timeS) - costJ;
        if (levelJ <= m_settings.offJ)
        {
            return false;
        }
        m_levelJ = std::min(levelJ, m_settings.capacityJ);
        m_recent.spilledJ += levelJ - m_levelJ;
        m_timeS = timeS;
        return true;
    }

    void Book(Account account, double costJ)
    {
        m_recent.*account += costJ;
        if (++m_recentEntries == 0)
        {
            CloseBooks();
        }
    }

    void AdvanceInPhases(double timeS);
    void FinishPhases(double timeS);
    void EndPhase(bool switches);
    void OverhearInPhases(double untilS, double drawW);
    void AdvanceDrawing(double untilS, double costJ);
    void Integrate(double untilS);
    double GetChangeJ(double spanS) const;
    double GetDriftW(double levelJ) const;
    double GetTimeToReachS(double levelJ) const;
    void Switch(bool on);
    void StartPhase();
    void CloseBooks();
    double GetFirmNetW() const;

    double m_levelJ = 0;
    double m_timeS = 0;
    double m_netW = 0;         ///< The inflow less every outflow but self-discharge and spill.
    double m_steadyUntilS = 0; ///< Until then the store is on, and its level linear in time.
    bool m_on = true;
    uint16_t m_recentEntries = 0;
    StoreSettings m_settings;
    /// Charges are summed in batches, so that billions of them lose nothing to rounding.
    EnergyLedger m_recent;
    RelayResult m_books; ///< Without m_recent, and with the steady flows up to m_bookedS.
    double m_bookedS = 0;
    Supply m_supply;
    SupplyFunction m_supplyAt;
    BudgetMeter m_budget; ///< Up to m_bookedS.
    std::optional<FirmMeter> m_firm;
};

} // namespace ns3::hdr

#endif
