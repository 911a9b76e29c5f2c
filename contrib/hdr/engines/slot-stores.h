// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_STORES_H
#define HDR_SLOT_STORES_H

#include "../model/energy/radios.h"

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

/// The stores that are billed at every step, all at one time. A relay's *place* is its index among
/// them. The sink and the sources share the place after the last, which never pays.
///
/// For speed, the levels are advanced here, and each Store is told only now and then. Lend and Show
/// give the radios with their stores up to date.
class SlotStores
{
  public:
    /// Those relays get the places, in their order. One that is listed again is skipped. `radios`
    /// must outlive this.
    SlotStores(const Radios& radios, const std::vector<NodeIndex>& relays, double timeS);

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

    void UpdateStore(Relay& relay) const;
    void ReadStore(Relay& relay, double timeS);
    void ReadStores(double timeS);

    const Radios& m_radios;
    std::vector<std::optional<uint32_t>> m_places; ///< By NodeIndex.
    std::vector<Relay> m_relays;                   ///< By place.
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
