// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-radio-energy-model.h"

#include "../compat/attributes.h"
#include "../compat/clock.h"

#include "ns3/log.h"

#include <utility>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrRadioEnergyModel");

NS_OBJECT_ENSURE_REGISTERED(RadioEnergyModel);

TypeId
RadioEnergyModel::GetTypeId()
{
    static TypeId tid = AddSettings(TypeId("ns3::hdr::RadioEnergyModel")
                                        .SetParent<DeviceEnergyModel>()
                                        .SetGroupName("Hdr")
                                        .AddConstructor<RadioEnergyModel>(),
                                    &RadioEnergyModel::m_radio);
    return tid;
}

void
RadioEnergyModel::SetEnergySource(Ptr<EnergySource> source)
{
    m_source = DynamicCast<TagEnergySource>(source);
    NS_ABORT_MSG_UNLESS(m_source && !m_source->m_radio,
                        "A RadioEnergyModel needs a TagEnergySource of its own");
    m_source->m_radio = this;
    m_source->AppendDeviceEnergyModel(this);
}

Ptr<TagEnergySource>
RadioEnergyModel::GetEnergySource() const
{
    return m_source;
}

double
RadioEnergyModel::GetTotalEnergyConsumption() const
{
    const EnergyLedger energy = m_source->GetResult().energy;
    return energy.dataJ + energy.overheardJ + energy.controlJ + energy.idleJ;
}

void
RadioEnergyModel::ChangeState(int activity)
{
    NS_ABORT_MSG_IF(activity < 0 || activity > static_cast<int>(Activity::SENSE),
                    activity << " is not an Activity");
    const bool data = activity < static_cast<int>(Activity::OVERHEAR);
    Pay(static_cast<Activity>(activity),
        NowS(),
        data ? DATA_HEADER_BYTES + m_radio.payloadBytes : 0);
}

void
RadioEnergyModel::AddOutage(double startS, double endS)
{
    m_outagesS.emplace_back(startS, endS);
}

bool
RadioEnergyModel::IsOutOfOrder(double fromS, double untilS) const
{
    return std::any_of(m_outagesS.begin(), m_outagesS.end(), [&](const auto& outage) {
        return outage.first <= fromS && outage.second >= untilS;
    });
}

void
RadioEnergyModel::SetDozeSchedule(const DozeSchedule& schedule)
{
    Store& store = GetStore();
    store.AdvanceTo(NowS());
    m_doze = schedule;
    store.RefreshSupply();
}

bool
RadioEnergyModel::PeekAwake(double timeS)
{
    GetStore().PeekLevelJ(timeS);
    return GetStore().IsOn() && !m_failed && m_doze.IsAwake(timeS);
}

double
RadioEnergyModel::FindNextWaking(double period, double timeS)
{
    if (timeS >= m_supplyUntilS)
    {
        GetStore().PeekLevelJ(timeS);
    }
    return std::min(DozeSchedule::FindNextWaking(period, m_doze.GetWakefulness(timeS)),
                    std::floor(m_supplyUntilS / m_doze.GetPeriodS()));
}

void
RadioEnergyModel::SetDozeChangeCallback(Callback<void> callback)
{
    m_onDozeChange = callback;
}

void
RadioEnergyModel::Follow(double timeS, Supply& supply)
{
    m_failed = false;
    for (const auto& [startS, endS] : m_outagesS)
    {
        if (timeS < endS)
        {
            m_failed = m_failed || timeS >= startS;
            supply.untilS = std::min(supply.untilS, timeS < startS ? startS : endS);
        }
    }
    if (timeS < std::exchange(m_supplyUntilS, supply.untilS) && !m_onDozeChange.IsNull())
    {
        m_onDozeChange();
    }
    supply.failed = m_failed;
    m_doze.SetHarvest(timeS, supply.harvestW);
    supply.idleW = m_failed ? 0 : m_radio.costs.idleW;
    supply.listeningW = m_failed ? 0 : m_doze.GetListeningW();
    NS_LOG_LOGIC("From " << timeS << " s: failed " << m_failed << ", listening "
                         << supply.listeningW << " W");
}

void
RadioEnergyModel::DoDispose()
{
    m_source = nullptr;
    m_onDozeChange.Nullify();
    DeviceEnergyModel::DoDispose();
}

} // namespace ns3::hdr
