// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RADIO_ENERGY_MODEL_H
#define HDR_RADIO_ENERGY_MODEL_H

#include "ns3/device-energy-model.h"
#include "ns3/hdr-doze-schedule.h"
#include "ns3/hdr-radio-costs.h"
#include "ns3/hdr-tag-energy-source.h"

namespace ns3::hdr
{

/// A tag's radio as an ns-3 DeviceEnergyModel: it draws no current, but pays for each frame and
/// for idling.
/// It also knows when the radio is out of order, and when it dozes through control traffic.
///
/// Times are passed in, so that an engine with its own clock can use it; they must not go back.
class RadioEnergyModel : public DeviceEnergyModel
{
  public:
    static TypeId GetTypeId();

    /// Takes its attributes' values from plain settings.
    void Configure(const Settings& settings)
    {
        m_radio = settings.radio;
    }

    /// The source must be a TagEnergySource, and have no other such model.
    void SetEnergySource(Ptr<EnergySource> source) override;

    Ptr<TagEnergySource> GetEnergySource() const;
    double GetTotalEnergyConsumption() const override;

    /// Pays for one Activity now.
    void ChangeState(int activity) override;

    /// Call it before the store is used.
    void SetCosts(const RadioCosts& costs)
    {
        m_radio.costs = costs;
    }

    RadioCosts GetCosts() const
    {
        return m_radio.costs;
    }

    /// The radio is out of order from startS until endS. Call it before the store is used.
    void AddOutage(double startS, double endS);

    /// Whether one outage covers all that time.
    bool IsOutOfOrder(double fromS, double untilS) const;

    /// The start and the end of each outage.
    const std::vector<std::pair<double, double>>& GetOutagesS() const
    {
        return m_outagesS;
    }

    void SetDozeSchedule(const DozeSchedule& schedule);

    const DozeSchedule& GetDozeSchedule() const
    {
        return m_doze;
    }

    /// That of its source.
    Store& GetStore() const
    {
        return m_source->GetStore();
    }

    /// Whether the radio is on and in order.
    bool IsWorking(double timeS)
    {
        Store& store = GetStore();
        store.AdvanceTo(timeS);
        return store.IsOn() && !m_failed;
    }

    /// Whether it would also hear a control frame.
    bool IsAwake(double timeS)
    {
        return IsWorking(timeS) && m_doze.IsAwake(timeS);
    }

    /// As IsAwake, but by Store::PeekLevelJ, so later levels round as if it had not been called.
    bool PeekAwake(double timeS);

    /// The first whole period after `period`, which holds `timeS`, in which it may be awake. That
    /// may be one in which only its light changes.
    double FindNextWaking(double period, double timeS);

    /// The function is called when an answer of FindNextWaking may no longer hold, because the
    /// schedule or the supply has changed before its time. It must not use the store.
    void SetDozeChangeCallback(Callback<void> callback);

    /// What it has left to spend.
    double GetUsableJ(double timeS)
    {
        Store& store = GetStore();
        store.AdvanceTo(timeS);
        return store.GetUsableJ();
    }

    /// Pays for a packet of that many bytes if it is working and can, and fires no trace. A tag
    /// that cannot pay turns off.
    [[gnu::always_inline]] bool PayQuietly(Activity activity, double timeS, uint32_t bytes = 0)
    {
        return IsWorking(timeS) &&
               GetStore().Spend(CostJ(m_radio.costs, activity, bytes), GetAccount(activity));
    }

    /// PayQuietly within an ns-3 simulation.
    [[gnu::always_inline]] bool Pay(Activity activity, double timeS, uint32_t bytes = 0)
    {
        const bool paid = PayQuietly(activity, timeS, bytes);
        m_source->Publish(GetStore().GetLevelJ());
        return paid;
    }

    /// Why the radio was not working, or could not pay, when it was last asked.
    DropReason GetRefusal() const
    {
        return m_failed ? DropReason::RELAY_FAILED : DropReason::NO_ENERGY;
    }

  private:
    friend class TagEnergySource;

    static Store::Account GetAccount(Activity activity)
    {
        if (activity == Activity::OVERHEAR || activity == Activity::CONTROL_OVERHEAR)
        {
            return &EnergyLedger::overheardJ;
        }
        return activity < Activity::OVERHEAR || activity == Activity::SENSE
                   ? &EnergyLedger::dataJ
                   : &EnergyLedger::controlJ;
    }

    /// Takes note of the supply from a time on, and adds the radio's part to it.
    void Follow(double timeS, Supply& supply);

    // The store is asked before each frame, so there is nothing to do on these.
    void HandleEnergyDepletion() override
    {
    }

    void HandleEnergyRecharged() override
    {
    }

    void HandleEnergyChanged() override
    {
    }

    void DoDispose() override;

    Ptr<TagEnergySource> m_source;
    bool m_failed = false;
    RadioSettings m_radio;
    DozeSchedule m_doze;
    std::vector<std::pair<double, double>> m_outagesS;
    double m_supplyUntilS = 0;
    Callback<void> m_onDozeChange;
};

} // namespace ns3::hdr

#endif
