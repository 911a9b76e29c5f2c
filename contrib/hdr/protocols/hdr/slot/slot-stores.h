// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_STORES_H
#define HDR_SLOT_STORES_H

#include "../../../testbed/energy/radios.h"

namespace ns3::hdr
{

/// What a relay pays for frames, by the accounts of its EnergyLedger.
struct Bill
{
    double dataJ = 0;
    double controlJ = 0;
    double overheardJ = 0;

    double GetTotalJ() const
    {
        return dataJ + controlJ + overheardJ;
    }

    void Add(const Bill& other, double times = 1)
    {
        dataJ += times * other.dataJ;
        controlJ += times * other.controlJ;
        overheardJ += times * other.overheardJ;
    }
};

/// What one packet on one path costs, by place.
using Tariff = std::vector<std::pair<uint32_t, Bill>>;

/// The stores that are billed at every step, all at one time. A relay's *place* is its index among
/// them. The nodes with mains power share the place after the last, which never pays.
///
/// For speed, the levels are advanced here, and each Store is told only now and then. Lend and Show
/// give the radios with their stores up to date.
class SlotStores
{
  public:
    /// Those relays get the places, in their order. One that is listed again is skipped. `radios`
    /// must outlive this.
    SlotStores(const Radios& radios, const std::vector<NodeIndex>& relays, double timeS);

    double GetTimeS() const
    {
        return m_timeS;
    }

    std::optional<uint32_t> FindPlace(NodeIndex node) const
    {
        return m_places[node];
    }

    const DozeSchedule& GetDozeSchedule(size_t place) const
    {
        return m_relays[place].radio.GetDozeSchedule();
    }

    /// Whether the relay is on, and not failed.
    bool Works(size_t place) const
    {
        return m_relays[place].works;
    }

    /// Whether the relay does not work, and will not before that time, which is within this supply.
    bool StaysSilent(size_t place, double untilS) const
    {
        const Relay& relay = m_relays[place];
        return !relay.works &&
               (relay.store.GetSupply().failed || relay.store.GetNextSwitchS() > untilS);
    }

    /// What the relay holds above its off level.
    double GetUsableJ(size_t place) const
    {
        return m_relays[place].usableJ;
    }

    /// No relay has less.
    double GetLeastUsableJ() const
    {
        return m_leastJ;
    }

    double GetLevelJ(size_t place) const;

    double GetHarvestedJ(size_t place) const
    {
        return m_relays[place].store.GetHarvestedJ(m_timeS);
    }

    /// No step may go beyond that time, at which a supply changes.
    double GetSupplyUntilS() const
    {
        return m_supplyUntilS;
    }

    /// Grows whenever a supply changes, or a relay starts or stops working.
    uint64_t CountChanges() const
    {
        return m_changes;
    }

    /// A quick test. If it holds, every relay works, and has more than that until `untilS`.
    bool AllHave(double amountJ, double untilS) const
    {
        return m_leastJ - m_drainW * (untilS - m_timeS) > amountJ && m_linear;
    }

    /// The amounts are by place, and are paid at once. Each relay must have its amount.
    void PayControl(const std::vector<double>& costsJ);

    /// The relay pays that much for control frames, and turns off since it cannot pay for more.
    void RunOut(size_t place, double paidJ);

    /// Whether each relay with a bill for data could pay `times` its bill at a steady pace, and
    /// stay `marginJ` above its off level. The bills are by place.
    bool CanPay(const std::vector<Bill>& bills, double times, double marginJ, double untilS);

    /// Advances while the relays pay at a steady pace. CanPay must hold for bills at least as high.
    void Pay(const std::vector<Bill>& bills, double untilS);

    /// Tariffs are numbered from 0, in the order in which they are added.
    void AddTariff(const Tariff& tariff);

    /// Adds the cost of those packets to the bills, which are by place.
    void AddToBills(uint32_t tariff, double packets, std::vector<Bill>& bills) const;

    /// With Advance, a quicker way to Pay, if AllHave holds for all the packets. It takes their
    /// total cost from each level, and leaves the accounts until they are read.
    void Charge(uint32_t tariff, double packets)
    {
        Account& account = m_accounts[tariff];
        account.unbooked += packets;
        m_isBooked = false;
        for (const auto& [place, costJ] : account.totalsJ)
        {
            m_relays[place].usableJ -= packets * costJ;
        }
    }

    /// Adds the net harvest until then, after the step's last Charge.
    void Advance(double untilS);

    /// Calls `use` with the radios, whose stores it may read and change up to `untilS`. Then
    /// advances to that time.
    template <typename Use>
    void Lend(double untilS, Use use)
    {
        use(Show());
        ReadStores(untilS);
    }

    /// To be read at once, and not changed.
    const Radios& Show();

  private:
    struct Relay
    {
        RadioEnergyModel& radio;
        Store& store;
        double roomJ = 0; ///< The most that can be usable.
        bool works = true;
        std::optional<double> netW{}; ///< The level's slope, if it works and the slope is constant.
        double usableJ = 0;
        Bill paid{};         ///< What the Store has not been told of.
        double spilledJ = 0; ///< Likewise.
    };

    struct Account
    {
        Tariff tariff;
        std::vector<std::pair<uint32_t, double>> totalsJ{};
        double unbooked = 0; ///< Packets that have been charged, but are not in any relay's `paid`.
    };

    void EndStep(double untilS, double leastJ);
    void Book();
    void UpdateStore(Relay& relay);
    void ReadStore(Relay& relay, double timeS);
    void ReadStores(double timeS);

    const Radios& m_radios;
    std::vector<std::optional<uint32_t>> m_places; ///< By NodeIndex.
    std::vector<Relay> m_relays;                   ///< By place.
    std::vector<Account> m_accounts;
    bool m_isBooked = true;
    double m_timeS = 0;
    double m_supplyUntilS = 0;
    double m_leastJ = 0;   ///< No relay has less usable energy,
    double m_drainW = 0;   ///< or loses it faster.
    bool m_linear = false; ///< If so, all have a netW.
    uint64_t m_changes = 0;
    uint32_t m_steps = 0; ///< Since all stores were last read.
};

} // namespace ns3::hdr

#endif
