// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TAG_ENERGY_SOURCE_H
#define HDR_TAG_ENERGY_SOURCE_H

#include "ns3/energy-source.h"
#include "ns3/hdr-harvester.h"
#include "ns3/hdr-store.h"
#include "ns3/traced-value.h"

namespace ns3::hdr
{

class RadioEnergyModel;

/// A tag's bounded store as an ns-3 EnergySource. It is settled when it is used, and has at most
/// one event pending: at its next switch on or off, or when a stock load must hear of the level.
///
/// Stock device energy models and harvesters work with it, and each has its own line in the books.
/// The attributes are read once, when the store is first used.
class TagEnergySource : public EnergySource
{
  public:
    static TypeId GetTypeId();

    /// Takes its attributes' values from plain settings.
    void Configure(const Settings& settings)
    {
        m_settings = settings.store;
    }

    void SetHarvester(Ptr<Harvester> harvester);
    Ptr<Harvester> GetHarvester() const;

    /// Null until a RadioEnergyModel is given this source.
    Ptr<RadioEnergyModel> GetRadio() const;

    double GetSupplyVoltage() const override;
    double GetInitialEnergy() const override;
    double GetRemainingEnergy() override;
    double GetEnergyFraction() override;
    void UpdateEnergySource() override;

    /// False from running empty until the level is back at the restart level.
    bool IsOn();

    /// The books up to now.
    RelayResult GetResult();

    /// The arithmetic behind the source, for an engine with a clock of its own.
    Store& GetStore()
    {
        return m_store ? *m_store : MakeStore();
    }

  private:
    friend class RadioEnergyModel;

    void DoInitialize() override;
    void DoDispose() override;

    Store& MakeStore();
    Supply GetSupply(double timeS);
    double GetHarvestW();
    double PeekLevelJ();

    /// What the stock loads draw and the stock harvesters give now. The rest is left at its
    /// default.
    Supply MeasureOtherDevices();

    void ReadOtherDevices();
    void TellLoads(double levelJ);
    void WarnOfStuckWifi();

    /// Fires the traces, tells the devices of a switch, and schedules the next.
    void Publish(double levelJ)
    {
        m_levelJ = levelJ;
        if (m_store->IsOn() != m_on || m_mayDrain)
        {
            FollowSwitches();
        }
    }

    void FollowSwitches();
    void Wake();

    std::optional<Store> m_store;
    TracedValue<double> m_levelJ;
    TracedValue<bool> m_on = true;
    bool m_mayDrain = false; ///< It can run empty with no frame being paid for.
    StoreSettings m_settings;
    double m_voltageV = 0;
    double m_harvestW = 0;
    Supply m_others;
    double m_tellLoadsS = FOREVER;
    Ptr<Harvester> m_harvester;
    RadioEnergyModel* m_radio = nullptr;
    EventId m_wake;
    double m_wakeS = FOREVER;
    EventId m_reread;
};

} // namespace ns3::hdr

#endif
