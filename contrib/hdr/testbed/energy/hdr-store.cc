// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-store.h"

#include "../../base/net-harvest.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace ns3::hdr
{

Store::Store(const StoreSettings& settings, double packetJ, SupplyFunction supply, double timeS)
    : m_timeS(timeS),
      m_settings(CompleteStore(settings, packetJ)),
      m_bookedS(timeS),
      m_supplyAt(std::move(supply))
{
    m_levelJ = m_books.energy.initialJ = *m_settings.initialJ;
    RefreshSupply();
    if (m_levelJ <= m_settings.offJ)
    {
        Switch(false);
    }
}

void
Store::RefreshSupply()
{
    CloseBooks();
    if (m_firm)
    {
        m_firm->AdvanceTo(m_timeS, GetFirmNetW());
    }
    m_supply = m_supplyAt(m_timeS);
    StartPhase();
}

void
Store::Enter(double untilS, double dataJ, double overheardJ, double controlJ, double spilledJ)
{
    const double changeJ = m_netW * (untilS - m_timeS) - dataJ - overheardJ - controlJ - spilledJ;
    // The bounds only catch rounding.
    m_levelJ =
        std::clamp(m_levelJ + changeJ, std::min(m_levelJ, m_settings.offJ), m_settings.capacityJ);
    m_timeS = untilS;
    m_recent.overheardJ += overheardJ;
    m_recent.controlJ += controlJ;
    m_recent.spilledJ += spilledJ;
    Book(&EnergyLedger::dataJ, dataJ);
}

double
Store::GetNextSwitchS() const
{
    if (!m_on && m_levelJ >= *m_settings.restartJ)
    {
        return m_timeS;
    }
    const double atS = m_timeS + GetTimeToReachS(m_on ? m_settings.offJ : *m_settings.restartJ);
    const bool approaching = m_on ? GetDriftW(m_levelJ) < 0 : GetDriftW(m_levelJ) > 0;
    return approaching && atS <= m_supply.untilS ? atS : FOREVER;
}

RelayResult
Store::GetResult() const
{
    const double spanS = m_timeS - m_bookedS;
    const double onS = m_on ? spanS : 0;
    const double harvestedJ = m_supply.harvestW * spanS;
    RelayResult result = m_books;
    EnergyLedger& energy = result.energy;
    energy.harvestedJ += harvestedJ;
    energy.dataJ += m_recent.dataJ;
    energy.overheardJ += m_recent.overheardJ;
    energy.controlJ += m_recent.controlJ + m_supply.listeningW * onS;
    energy.idleJ += m_recent.idleJ + m_supply.idleW * onS;
    energy.otherJ += m_recent.otherJ + m_supply.otherW * onS;
    energy.spilledJ += m_recent.spilledJ;
    energy.lostJ += m_recent.lostJ + (1 - m_settings.chargeEfficiency) * harvestedJ;
    // While the store is off, Integrate books the leakage, which stops at an empty store.
    energy.lostJ += m_settings.leakageW * onS;
    energy.finalJ = m_levelJ;
    result.timeOffS += spanS - onS;
    return result;
}

BudgetMeter
Store::GetBudget() const
{
    BudgetMeter budget = m_budget;
    budget.Add(m_timeS - m_bookedS,
               NetHarvestW(m_settings, m_supply.harvestW, m_supply.idleW),
               m_supply.failed,
               m_on,
               m_settings.capacityJ - m_settings.offJ);
    return budget;
}

void
Store::StartFirmMeter()
{
    m_firm.emplace(m_timeS, m_settings.capacityJ - m_settings.offJ);
}

double
Store::GetFirmW() const
{
    FirmMeter firm = m_firm.value_or(FirmMeter(m_timeS, 0));
    firm.AdvanceTo(m_timeS, GetFirmNetW());
    return firm.GetFirmW();
}

double
Store::GetFirmNetW() const
{
    return NetHarvestW(m_settings, m_supply.harvestW, m_supply.idleW + m_supply.otherW);
}

double
Store::PeekLevelJ(double timeS)
{
    FinishPhases(timeS);
    const double levelJ = m_levelJ + GetChangeJ(std::max(timeS - m_timeS, 0.0));
    return std::clamp(levelJ, 0.0, m_settings.capacityJ);
}

void
Store::AdvanceInPhases(double timeS)
{
    FinishPhases(timeS);
    if (timeS > m_timeS && !(timeS < m_steadyUntilS && TryLinear(timeS, 0)))
    {
        Integrate(timeS);
    }
}

// Advances to the last switch or change of supply that is not after timeS.
void
Store::FinishPhases(double timeS)
{
    while (true)
    {
        const double switchS = GetNextSwitchS();
        const double endS = std::min(switchS, m_supply.untilS);
        if (endS > timeS)
        {
            return;
        }
        Integrate(endS);
        EndPhase(endS == switchS);
    }
}

void
Store::EndPhase(bool switches)
{
    if (switches)
    {
        // The time of the switch was rounded, and the level with it.
        m_levelJ = m_on ? m_settings.offJ : std::max(m_levelJ, *m_settings.restartJ);
        Switch(!m_on);
    }
    else
    {
        RefreshSupply();
    }
}

void
Store::OverhearInPhases(double untilS, double drawW)
{
    while (m_timeS < untilS)
    {
        const double drawnW = m_on && !m_supply.failed ? drawW : 0;
        const double netW = std::exchange(m_netW, m_netW - drawnW);
        const double switchS = GetNextSwitchS();
        const double endS = std::min({switchS, m_supply.untilS, untilS});
        m_recent.overheardJ += drawnW * (endS - m_timeS);
        Integrate(endS);
        m_netW = netW;
        if (endS == switchS || endS == m_supply.untilS)
        {
            EndPhase(endS == switchS);
        }
    }
}

void
Store::AdvanceDrawing(double untilS, double costJ)
{
    const double netW = m_netW;
    m_netW -= costJ / (untilS - m_timeS);
    Integrate(untilS);
    m_netW = netW;
}

// The supply is constant, and the store does not switch, before untilS.
void
Store::Integrate(double untilS)
{
    const double spanS = untilS - m_timeS;
    const double driftW = GetDriftW(m_levelJ);
    const double rate = m_settings.selfDischargePerS;
    const double limitJ = driftW > 0 ? m_settings.capacityJ : 0;
    const double movingS = std::min(spanS, GetTimeToReachS(limitJ));
    const double pinnedS = spanS - movingS;
    const double changeJ = GetChangeJ(movingS);

    m_recent.lostJ += rate > 0 ? m_netW * movingS - changeJ + rate * limitJ * pinnedS : 0;
    if (driftW > 0)
    {
        m_recent.spilledJ += GetDriftW(limitJ) * pinnedS;
    }
    if (!m_on)
    {
        // An empty store leaks only what comes in.
        const double inflowW = m_settings.chargeEfficiency * m_supply.harvestW;
        m_recent.lostJ +=
            m_settings.leakageW * movingS + (driftW > 0 ? m_settings.leakageW : inflowW) * pinnedS;
        // What leaks from below the off level must be made good before the relay works again.
        m_budget.darkPaidJ += driftW < 0 ? std::max(-m_netW, 0.0) * movingS : 0;
    }
    m_levelJ = pinnedS > 0 ? limitJ : std::clamp(m_levelJ + changeJ, 0.0, m_settings.capacityJ);
    m_timeS = untilS;
}

// As if the store had no bounds.
double
Store::GetChangeJ(double spanS) const
{
    const double rate = m_settings.selfDischargePerS;
    return GetDriftW(m_levelJ) * (rate > 0 ? -std::expm1(-rate * spanS) / rate : spanS);
}

double
Store::GetDriftW(double levelJ) const
{
    return m_netW - m_settings.selfDischargePerS * levelJ;
}

// FOREVER if the level moves the other way, or settles short of it.
double
Store::GetTimeToReachS(double levelJ) const
{
    const double driftW = GetDriftW(m_levelJ);
    const double linearS = (levelJ - m_levelJ) / driftW;
    const double rate = m_settings.selfDischargePerS;
    if (driftW == 0 || linearS < 0 || rate * linearS >= 1)
    {
        return FOREVER;
    }
    return rate > 0 ? -std::log1p(-rate * linearS) / rate : linearS;
}

void
Store::Switch(bool on)
{
    CloseBooks();
    m_on = on;
    if (!on && !m_books.firstDepletionS)
    {
        m_books.firstDepletionS = m_timeS;
    }
    StartPhase();
}

void
Store::StartPhase()
{
    const double drawW = m_on ? m_supply.listeningW + m_supply.idleW + m_supply.otherW : 0;
    m_netW = NetHarvestW(m_settings, m_supply.harvestW, drawW);
    m_steadyUntilS = m_on && m_settings.selfDischargePerS == 0 ? m_supply.untilS : -FOREVER;
}

void
Store::CloseBooks()
{
    m_books = GetResult();
    m_budget = GetBudget();
    m_recent = {};
    m_bookedS = m_timeS;
}

} // namespace ns3::hdr
