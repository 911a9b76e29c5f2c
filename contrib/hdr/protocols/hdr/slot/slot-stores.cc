// SPDX-License-Identifier: GPL-2.0-only
#include "slot-stores.h"

#include <utility>

namespace ns3::hdr
{

/// The stores are told at least this often, so that the sums stay small and round finely.
constexpr uint32_t STEPS_IN_A_SUM = 1024;

SlotStores::SlotStores(const Radios& radios, const std::vector<NodeIndex>& relays, double timeS)
    : m_radios(radios),
      m_places(radios.size())
{
    for (NodeIndex node : relays)
    {
        if (!m_places[node])
        {
            m_places[node] = m_relays.size();
            Store& store = radios[node]->GetStore();
            const double roomJ = store.GetSettings().capacityJ - store.GetSettings().offJ;
            m_relays.push_back({*radios[node], store, roomJ});
        }
    }
    for (NodeIndex node = 0; node < radios.size(); ++node)
    {
        m_places[node] = radios[node] ? m_places[node] : m_relays.size();
    }
    ReadStores(timeS);
}

double
SlotStores::GetLevelJ(size_t place) const
{
    const Relay& relay = m_relays[place];
    const StoreSettings& settings = relay.store.GetSettings();
    return relay.works ? std::min(settings.offJ + relay.usableJ, settings.capacityJ)
                       : relay.store.GetLevelJ();
}

void
SlotStores::PayControl(const std::vector<double>& costsJ)
{
    auto next = costsJ.begin();
    double leastJ = FOREVER;
    for (Relay& relay : m_relays)
    {
        const double costJ = *next++;
        relay.usableJ -= costJ;
        relay.paid.controlJ += costJ;
        leastJ = std::min(relay.usableJ, leastJ);
    }
    m_leastJ = leastJ;
}

void
SlotStores::RunOut(size_t place, double paidJ)
{
    Relay& relay = m_relays[place];
    relay.paid.controlJ += paidJ;
    UpdateStore(relay);
    relay.store.Spend(FOREVER, &EnergyLedger::controlJ); // That fails, and turns it off.
    ReadStore(relay, m_timeS);
    ++m_changes;
}

bool
SlotStores::CanPay(const std::vector<Bill>& bills, double times, double marginJ, double untilS)
{
    const double spanS = untilS - m_timeS;
    const auto canPay = [&](Relay& relay, const Bill& bill) {
        const double costJ = times * bill.GetTotalJ();
        if (bill.dataJ == 0 || (relay.netW && relay.usableJ > marginJ &&
                                relay.usableJ + *relay.netW * spanS - costJ > marginJ))
        {
            return true;
        }
        UpdateStore(relay);
        return relay.works && relay.store.CanSpendEvenly(untilS, costJ, marginJ);
    };
    return spanS > 0 && std::equal(m_relays.begin(), m_relays.end(), bills.begin(), canPay);
}

void
SlotStores::Pay(const std::vector<Bill>& bills, double untilS)
{
    const double spanS = untilS - m_timeS;
    auto next = bills.begin();
    double leastJ = FOREVER;
    for (Relay& relay : m_relays)
    {
        const Bill& bill = *next++;
        const double leftJ =
            relay.netW ? relay.usableJ + *relay.netW * spanS - bill.GetTotalJ() : 0;
        if (leftJ > 0)
        {
            relay.usableJ = std::min(leftJ, relay.roomJ);
            relay.spilledJ += leftJ - relay.usableJ;
            relay.paid.Add(bill);
        }
        else // A level that curves, or that meets the off level, is left to the Store.
        {
            UpdateStore(relay);
            bill.dataJ > 0
                ? relay.store.SpendEvenly(untilS, bill.dataJ, bill.overheardJ, bill.controlJ)
                : relay.store.OverhearEvenly(untilS, bill.overheardJ);
            ReadStore(relay, untilS);
        }
        leastJ = std::min(relay.usableJ, leastJ);
    }
    EndStep(untilS, leastJ);
}

void
SlotStores::AddTariff(const Tariff& tariff)
{
    m_accounts.push_back({tariff});
    m_accounts.back().totalsJ.reserve(tariff.size());
    for (const auto& [place, bill] : tariff)
    {
        m_accounts.back().totalsJ.emplace_back(place, bill.GetTotalJ());
    }
}

void
SlotStores::AddToBills(uint32_t tariff, double packets, std::vector<Bill>& bills) const
{
    for (const auto& [place, bill] : m_accounts[tariff].tariff)
    {
        bills[place].Add(bill, packets);
    }
}

void
SlotStores::Advance(double untilS)
{
    const double spanS = untilS - m_timeS;
    double leastJ = FOREVER;
    for (Relay& relay : m_relays)
    {
        const double leftJ = relay.usableJ + *relay.netW * spanS;
        relay.usableJ = std::min(leftJ, relay.roomJ);
        relay.spilledJ += leftJ - relay.usableJ;
        leastJ = std::min(relay.usableJ, leastJ);
    }
    EndStep(untilS, leastJ);
}

void
SlotStores::EndStep(double untilS, double leastJ)
{
    m_leastJ = leastJ;
    m_timeS = untilS;
    if (untilS >= m_supplyUntilS || ++m_steps >= STEPS_IN_A_SUM)
    {
        Show();
        ReadStores(untilS);
    }
}

const Radios&
SlotStores::Show()
{
    for (Relay& relay : m_relays)
    {
        UpdateStore(relay);
    }
    return m_radios;
}

void
SlotStores::Book()
{
    for (Account& account : m_accounts)
    {
        const double packets = std::exchange(account.unbooked, 0);
        for (size_t i = 0; packets > 0 && i < account.tariff.size(); ++i)
        {
            m_relays[account.tariff[i].first].paid.Add(account.tariff[i].second, packets);
        }
    }
    m_isBooked = true;
}

void
SlotStores::UpdateStore(Relay& relay)
{
    if (!m_isBooked)
    {
        Book();
    }
    const auto [dataJ, controlJ, overheardJ] = std::exchange(relay.paid, {});
    relay.store.Enter(m_timeS, dataJ, overheardJ, controlJ, std::exchange(relay.spilledJ, 0));
}

void
SlotStores::ReadStore(Relay& relay, double timeS)
{
    const bool worked = std::exchange(relay.works, relay.radio.IsWorking(timeS));
    m_changes += relay.works != worked ? 1 : 0;
    relay.netW = relay.works ? relay.store.GetSteadyW() : std::nullopt;
    relay.usableJ = relay.store.GetUsableJ();
    m_leastJ = std::min(m_leastJ, relay.usableJ);
    m_drainW = std::max(m_drainW, -relay.netW.value_or(0));
    m_linear = m_linear && relay.netW;
}

void
SlotStores::ReadStores(double timeS)
{
    m_changes += timeS >= m_supplyUntilS ? 1 : 0;
    m_timeS = timeS;
    m_supplyUntilS = m_leastJ = FOREVER;
    m_drainW = 0;
    m_linear = true;
    m_steps = 0;
    for (Relay& relay : m_relays)
    {
        ReadStore(relay, timeS);
        m_supplyUntilS = std::min(m_supplyUntilS, relay.store.GetSupply().untilS);
    }
}

} // namespace ns3::hdr
