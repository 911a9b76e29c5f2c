// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-tag-energy-source.h"

#include "../compat/attributes.h"
#include "../compat/clock.h"
#include "../compat/scheduler.h"
#include "hdr-radio-energy-model.h"

#include "ns3/double.h"
#include "ns3/hdr-error.h"
#include "ns3/log.h"

#include <iostream>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrTagEnergySource");

NS_OBJECT_ENSURE_REGISTERED(TagEnergySource);

namespace
{

/// A store that cannot carry its stock loads for this long is empty.
constexpr double LEAST_RESERVE_S = 1e-6;

/// An EnergySource reveals its loads only to one who names their types.
const std::vector<TypeId>&
ListLoadTypes()
{
    static std::vector<TypeId> types;
    static uint16_t seen = 0;
    const TypeId base = DeviceEnergyModel::GetTypeId();
    for (; seen < TypeId::GetRegisteredN(); ++seen)
    {
        const TypeId type = TypeId::GetRegistered(seen);
        if (type == base || type.IsChildOf(base))
        {
            types.push_back(type);
        }
    }
    return types;
}

} // namespace

TypeId
TagEnergySource::GetTypeId()
{
    static TypeId tid = AddSettings(
        TypeId("ns3::hdr::TagEnergySource")
            .SetParent<EnergySource>()
            .SetGroupName("Hdr")
            .AddConstructor<TagEnergySource>()
            .AddAttribute("SupplyVoltageV",
                          "The voltage at which stock device energy models draw their current.",
                          DoubleValue(3),
                          MakeDoubleAccessor(&TagEnergySource::m_voltageV),
                          MakeDoubleChecker<double>(1e-9))
            .AddTraceSource(
                "RemainingEnergy",
                "The level in joules, whenever the store is charged for a frame or read.",
                MakeTraceSourceAccessor(&TagEnergySource::m_levelJ),
                "ns3::TracedValueCallback::Double")
            .AddTraceSource("On",
                            "Whether the tag has the energy to work.",
                            MakeTraceSourceAccessor(&TagEnergySource::m_on),
                            "ns3::TracedValueCallback::Bool"),
        &TagEnergySource::m_settings);
    return tid;
}

void
TagEnergySource::SetHarvester(Ptr<Harvester> harvester)
{
    NS_ABORT_MSG_IF(m_store, "The harvester must be set before the store is used");
    m_harvester = harvester;
    harvester->SetReader(MakeCallback(&TagEnergySource::GetHarvestW, this));
}

Ptr<Harvester>
TagEnergySource::GetHarvester() const
{
    return m_harvester;
}

Ptr<RadioEnergyModel>
TagEnergySource::GetRadio() const
{
    return m_radio;
}

double
TagEnergySource::GetSupplyVoltage() const
{
    return m_voltageV;
}

double
TagEnergySource::GetInitialEnergy() const
{
    return m_settings.initialJ.value_or(m_settings.capacityJ / 2);
}

double
TagEnergySource::GetRemainingEnergy()
{
    // A load may have been added without a word to the source.
    if (MeasureOtherDevices().otherW != m_others.otherW)
    {
        UpdateEnergySource();
    }
    return PeekLevelJ();
}

double
TagEnergySource::GetEnergyFraction()
{
    return GetRemainingEnergy() / GetStore().GetSettings().capacityJ;
}

// Stock models call this either just before or just after they change their current, so the
// current is read now and once more when the caller is done.
void
TagEnergySource::UpdateEnergySource()
{
    ReadOtherDevices();
    if (m_reread.IsExpired())
    {
        m_reread = Simulator::ScheduleNow(&TagEnergySource::ReadOtherDevices, this);
    }
}

bool
TagEnergySource::IsOn()
{
    PeekLevelJ();
    return m_on;
}

RelayResult
TagEnergySource::GetResult()
{
    GetStore().AdvanceTo(NowS());
    return m_store->GetResult();
}

void
TagEnergySource::DoInitialize()
{
    AvoidHeapScheduler();
    UpdateEnergySource();
    EnergySource::DoInitialize();
}

void
TagEnergySource::DoDispose()
{
    m_wake.Cancel();
    m_reread.Cancel();
    if (m_harvester)
    {
        m_harvester->Dispose();
        m_harvester = nullptr;
    }
    if (m_radio)
    {
        m_radio->Dispose();
        m_radio = nullptr;
    }
    BreakDeviceEnergyModelRefCycle();
    Object::DoDispose(); // NOLINT(bugprone-parent-virtual-call): the parent's is private.
}

Store&
TagEnergySource::MakeStore()
{
    AvoidHeapScheduler(); // A script may use the store before the simulation starts.
    const double packetJ = m_radio ? m_radio->m_radio.RelayJ() : 0;
    try
    {
        return m_store.emplace(
            m_settings,
            packetJ,
            [this](double timeS) { return GetSupply(timeS); },
            NowS());
    }
    catch (const InputError& error)
    {
        NS_FATAL_ERROR(error.what());
    }
}

Supply
TagEnergySource::GetSupply(double timeS)
{
    const PowerStep step = m_harvester ? m_harvester->GetStep(timeS) : PowerStep();
    m_harvestW = step.powerW;
    Supply supply = m_others;
    supply.harvestW += step.powerW;
    supply.untilS = step.untilS;
    if (m_radio)
    {
        m_radio->Follow(timeS, supply);
    }
    return supply;
}

double
TagEnergySource::GetHarvestW()
{
    PeekLevelJ();
    return m_harvestW;
}

double
TagEnergySource::PeekLevelJ()
{
    const double levelJ = GetStore().PeekLevelJ(NowS());
    Publish(levelJ);
    return levelJ;
}

// ns-3 gives only the loads' current less the harvesters', so the loads are summed apart.
Supply
TagEnergySource::MeasureOtherDevices()
{
    const double netA = CalculateTotalCurrent();
    double loadA = 0;
    for (const TypeId& type : ListLoadTypes())
    {
        const DeviceEnergyModelContainer loads = FindDeviceEnergyModels(type);
        for (auto load = loads.Begin(); load != loads.End(); ++load)
        {
            loadA += std::max((*load)->GetCurrentA(), 0.0);
        }
    }
    loadA = std::max(loadA, netA);
    Supply others;
    others.otherW = loadA * m_voltageV;
    others.harvestW = (loadA - netA) * m_voltageV;
    return others;
}

void
TagEnergySource::ReadOtherDevices()
{
    GetStore().AdvanceTo(NowS());
    m_others = MeasureOtherDevices();
    m_store->RefreshSupply();
    m_mayDrain = m_others.otherW > 0 || (m_radio && m_radio->GetCosts().idleW > 0) ||
                 m_settings.leakageW > 0 || m_settings.selfDischargePerS > 0 ||
                 m_settings.chargeEfficiency < 1;
    Wake();
}

void
TagEnergySource::Wake()
{
    Simulator::Remove(m_wake);
    m_wakeS = FOREVER;
    TellLoads(PeekLevelJ());
    FollowSwitches();
}

// A load such as WifiRadioEnergyModel turns itself off when the level that it last heard of would
// be spent, whatever has been harvested since. So it hears again in half that time, and it is the
// store that turns off at the end.
void
TagEnergySource::TellLoads(double levelJ)
{
    const bool drawing = m_store->IsOn() && m_others.otherW > 0;
    const double reserveS = drawing ? levelJ / m_others.otherW : FOREVER;
    const bool due = NowS() >= m_tellLoadsS;
    m_tellLoadsS = std::min(due ? FOREVER : m_tellLoadsS, NowS() + reserveS / 2);
    if (reserveS < LEAST_RESERVE_S && levelJ < *m_store->GetSettings().restartJ)
    {
        m_store->AdvanceTo(NowS());
        m_store->Spend(FOREVER, &EnergyLedger::otherJ);
    }
    else if (due && drawing)
    {
        NotifyEnergyChanged();
    }
}

void
TagEnergySource::WarnOfStuckWifi()
{
    static bool warned = false;
    const DeviceEnergyModelContainer radios = FindDeviceEnergyModels("ns3::WifiRadioEnergyModel");
    if (!warned && radios.GetN() > 0 && radios.Get(0)->GetCurrentA() == 0)
    {
        warned = true;
        std::cerr << "hdr: warning: at " << NowS() << " s a store has recharged, but ns-3's "
                  << "WifiRadioEnergyModel never leaves its OFF state, so that radio now works "
                  << "for nothing\n";
    }
}

void
TagEnergySource::FollowSwitches()
{
    if (m_store->IsOn() != m_on)
    {
        m_on = m_store->IsOn();
        NS_LOG_INFO((m_on ? "On" : "Off") << " at " << m_store->GetLevelJ() << " J");
        if (m_on)
        {
            m_tellLoadsS = m_others.otherW > 0 ? NowS() : FOREVER;
            NotifyEnergyRecharged();
            WarnOfStuckWifi();
        }
        else
        {
            NotifyEnergyDrained();
        }
    }
    if (m_on && !m_mayDrain)
    {
        return;
    }
    const double wakeS =
        std::min({m_store->GetNextSwitchS(), m_store->GetSupply().untilS, m_tellLoadsS});
    if (const auto delay = wakeS < m_wakeS ? DelayUntil(wakeS) : std::nullopt)
    {
        Simulator::Remove(m_wake);
        m_wakeS = wakeS;
        m_wake = Simulator::Schedule(*delay, &TagEnergySource::Wake, this);
    }
}

} // namespace ns3::hdr
