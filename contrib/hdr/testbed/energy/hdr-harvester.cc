// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-harvester.h"

#include "../../base/check-settings.h"
#include "../compat/attributes.h"
#include "../compat/clock.h"
#include "variation.h"

#include "ns3/abort.h"
#include "ns3/log.h"
#include "ns3/pointer.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

NS_LOG_COMPONENT_DEFINE("HdrHarvester");

NS_OBJECT_ENSURE_REGISTERED(Harvester);
NS_OBJECT_ENSURE_REGISTERED(ConstantHarvester);
NS_OBJECT_ENSURE_REGISTERED(TraceHarvester);

TypeId
Harvester::GetTypeId()
{
    static TypeId tid = AddSettings(
        TypeId("ns3::hdr::Harvester")
            .SetParent<EnergyHarvester>()
            .SetGroupName("Hdr")
            .AddAttribute("Variation",
                          "A factor on the power, drawn for each interval. Below 0 it counts as 0.",
                          PointerValue(),
                          MakePointerAccessor(&Harvester::SetVariation, &Harvester::GetVariation),
                          MakePointerChecker<RandomVariableStream>()),
        &Harvester::m_settings);
    return tid;
}

PowerStep
Harvester::GetStep(double timeS)
{
    PowerStep step = GetBaseStep(timeS);
    if (m_variation)
    {
        while (m_factor.untilS <= timeS)
        {
            m_factor.powerW = std::max(m_variation->GetValue(), 0.0);
            m_factor.untilS = static_cast<double>(++m_draws) * m_settings.intervalS;
        }
        step = {step.powerW * m_factor.powerW, std::min(step.untilS, m_factor.untilS)};
    }
    for (const Shade& shade : m_shades)
    {
        if (timeS < shade.startS)
        {
            step.untilS = std::min(step.untilS, shade.startS);
        }
        else if (timeS < shade.endS)
        {
            step = {step.powerW * shade.light, std::min(step.untilS, shade.endS)};
        }
    }
    NS_ABORT_MSG_UNLESS(std::isfinite(step.powerW) && step.powerW >= 0 && step.untilS > timeS,
                        "At " << timeS << " s a harvester gives " << step.powerW << " W until "
                              << step.untilS << " s");
    NS_LOG_LOGIC(step.powerW << " W from " << timeS << " s until " << step.untilS << " s");
    return step;
}

void
Harvester::AddShade(double startS, double endS, double light)
{
    m_shades.push_back({startS, endS, light});
}

std::vector<std::pair<double, double>>
Harvester::ListShadesS() const
{
    std::vector<std::pair<double, double>> shadesS;
    for (const Shade& shade : m_shades)
    {
        shadesS.emplace_back(shade.startS, shade.endS);
    }
    return shadesS;
}

int64_t
Harvester::AssignStreams(int64_t stream)
{
    if (m_variation)
    {
        m_variation->SetStream(stream);
    }
    return 1;
}

void
Harvester::SetReader(Callback<double> getPowerW)
{
    m_reader = getPowerW;
}

void
Harvester::SetVariation(Ptr<RandomVariableStream> variation)
{
    if (variation != m_variation)
    {
        m_variation = variation ? TakeVariation(variation) : variation;
    }
}

Ptr<RandomVariableStream>
Harvester::GetVariation() const
{
    return m_variation;
}

double
Harvester::DoGetPower() const
{
    if (!m_reader.IsNull())
    {
        return m_reader();
    }
    // ns-3's interface is const, but the draws and the place in a trace move on with time.
    auto* self = const_cast<Harvester*>(this);
    if (!GetEnergySource())
    {
        return self->GetStep(NowS()).powerW;
    }
    if (!m_toldW)
    {
        self->StartStep();
    }
    return m_toldW.value_or(0);
}

void
Harvester::StartStep()
{
    const PowerStep step = GetStep(NowS());
    m_toldW = step.powerW;
    if (const auto delay = DelayUntil(step.untilS))
    {
        m_stepEnd = Simulator::Schedule(*delay, &Harvester::EndStep, this);
    }
}

// ns-3's sources apply the power that they read to the time since their last update, and ours to
// the time to come. An update on each side of the change serves both.
void
Harvester::EndStep()
{
    GetEnergySource()->UpdateEnergySource();
    StartStep();
    GetEnergySource()->UpdateEnergySource();
}

void
Harvester::DoDispose()
{
    m_stepEnd.Cancel();
    m_reader.Nullify();
    m_variation = nullptr;
    Object::DoDispose(); // NOLINT(bugprone-parent-virtual-call): the parent's is private.
}

TypeId
ConstantHarvester::GetTypeId()
{
    static TypeId tid = AddSettings(TypeId("ns3::hdr::ConstantHarvester")
                                        .SetParent<Harvester>()
                                        .SetGroupName("Hdr")
                                        .AddConstructor<ConstantHarvester>(),
                                    &ConstantHarvester::m_settings);
    return tid;
}

PowerStep
ConstantHarvester::GetBaseStep(double /* timeS */)
{
    return {m_settings.powerW, FOREVER};
}

TypeId
TraceHarvester::GetTypeId()
{
    static TypeId tid = AddSettings(TypeId("ns3::hdr::TraceHarvester")
                                        .SetParent<Harvester>()
                                        .SetGroupName("Hdr")
                                        .AddConstructor<TraceHarvester>(),
                                    &TraceHarvester::m_settings);
    return tid;
}

void
TraceHarvester::SetTrace(std::shared_ptr<const Trace> trace)
{
    NS_ABORT_MSG_UNLESS(trace && !trace->values.empty() &&
                            trace->values.size() == trace->startsS.size() &&
                            trace->endS > trace->startsS.back(),
                        "A trace needs a start for each value, and an end after the last");
    m_settings.trace = std::move(trace);
}

PowerStep
TraceHarvester::GetBaseStep(double timeS)
{
    NS_ABORT_MSG_UNLESS(m_settings.trace, "A TraceHarvester needs SetTrace");
    const std::vector<double>& startsS = m_settings.trace->startsS;
    if (!m_cycleStartS)
    {
        const double offsetS = m_settings.traceOffsetS;
        const double intoS =
            m_settings.traceRepeats ? std::fmod(offsetS, m_settings.trace->endS) : offsetS;
        m_cycleStartS = -intoS;
        m_step = std::upper_bound(startsS.begin() + 1, startsS.end(), intoS) - startsS.begin() - 1;
    }
    while (GetEndOfStepS() <= timeS)
    {
        if (m_step + 1 < startsS.size())
        {
            ++m_step;
        }
        else if (m_settings.traceRepeats)
        {
            m_cycleStartS = GetEndOfStepS();
            m_step = 0;
        }
        else
        {
            // A run may end exactly where its trace does.
            const double graceUntilS = GetEndOfStepS() + 1e-3;
            NS_ABORT_MSG_IF(timeS >= graceUntilS,
                            "The harvest trace ends at " << GetEndOfStepS()
                                                         << " s, before the run");
            return {0, graceUntilS};
        }
    }
    return {m_settings.traceScale * m_settings.trace->values[m_step], GetEndOfStepS()};
}

double
TraceHarvester::GetEndOfStepS() const
{
    const bool last = m_step + 1 == m_settings.trace->startsS.size();
    return *m_cycleStartS + (last ? m_settings.trace->endS : m_settings.trace->startsS[m_step + 1]);
}

Ptr<Harvester>
MakeHarvester(const HarvestSettings& settings)
{
    CheckLimits(settings, RefuseUnder("harvest."));
    Ptr<Harvester> harvester;
    if (settings.trace)
    {
        const auto traced = CreateObject<TraceHarvester>();
        traced->SetTrace(settings.trace);
        harvester = traced;
    }
    else
    {
        harvester = CreateObject<ConstantHarvester>();
    }
    harvester->m_settings = settings;
    if (!settings.variation.empty())
    {
        harvester->SetVariation(MakeVariation(settings.variation));
    }
    return harvester;
}

} // namespace ns3::hdr
