// SPDX-License-Identifier: GPL-2.0-only
#include "slot-engine.h"

#include "slot-traffic.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

constexpr uint64_t PROGRESS_CALLS = 1000;

class SlotEngine
{
  public:
    SlotEngine(const Experiment& experiment,
               const Radios& radios,
               int64_t stream,
               const RunObserver& observer);

    RunResult Run();

  private:
    /// A relay on a path, in the exchange of reports at one time.
    struct Reporter
    {
        RadioEnergyModel* radio = nullptr;
        Store* store = nullptr;
        double askedAtS = -1;
        bool awake = false;
        uint8_t dozeOrder = 0;
        double usableJ = 0;
        double owedJ = 0;
    };

    void GatherReports(uint64_t period, double timeS);
    void Ask(Reporter& relay, double timeS);
    void EndWarmup();
    void Decide(uint64_t period, double timeS);
    void Observe(double timeS) const;

    bool Draw(double chance) const
    {
        return chance > 0 && m_random->GetValue() < chance;
    }

    const Plan& m_plan;
    const Settings& m_settings;
    const Radios& m_radios;
    const RunObserver& m_observer;
    Ptr<UniformRandomVariable> m_random = CreateObject<UniformRandomVariable>();
    Controller m_controller;
    SlotTraffic m_traffic;
    Tally m_tally;
    std::vector<Reporter> m_reporters; ///< In the order of SinkView::nodes.
    std::vector<Reporter*> m_awake;
    std::vector<uint8_t> m_active;
    Report m_report; ///< Kept so that its memory is reused.
};

SlotEngine::SlotEngine(const Experiment& experiment,
                       const Radios& radios,
                       int64_t stream,
                       const RunObserver& observer)
    : m_plan(experiment.plan),
      m_settings(experiment.settings),
      m_radios(radios),
      m_observer(observer),
      m_controller(m_plan,
                   ResolveControl(m_settings.control, m_plan, radios),
                   MakeRateLaw(m_settings.control)),
      m_traffic(experiment, radios, m_random),
      m_tally(m_plan.sources.size()),
      m_active(m_plan.sources.size())
{
    m_random->SetStream(stream);
    const double periodS = m_controller.GetView().parameters.periodS;
    ScheduleDozing(experiment.network,
                   m_plan,
                   radios,
                   {},
                   periodS,
                   m_settings.control.controlShare);
    for (NodeIndex node : m_controller.GetView().nodes)
    {
        m_reporters.push_back(
            {PeekPointer(radios[node]), &radios[node]->GetEnergySource()->GetStore()});
    }
}

RunResult
SlotEngine::Run()
{
    // In whole nanoseconds, as in the packet engine, so that ten periods of 0.1 s make 1 s exactly.
    const double periodNs = std::round(m_controller.GetView().parameters.periodS * 1e9);
    const auto countPeriods = [periodNs](double spanS) {
        return static_cast<uint64_t>(std::clamp(std::round(spanS * 1e9 / periodNs), 1.0, 1e18));
    };
    const uint64_t sampleEvery = countPeriods(m_observer.sampleIntervalS);
    const uint64_t progressEvery = countPeriods(m_settings.durationS / PROGRESS_CALLS);
    const double warmupS = m_settings.warmupS;
    double timeS = 0;
    for (uint64_t period = 0; timeS < m_settings.durationS; ++period)
    {
        if (m_observer.onSample && period % sampleEvery == 0)
        {
            Observe(timeS);
        }
        if (m_observer.onProgress && period % progressEvery == 0)
        {
            m_observer.onProgress(timeS / m_settings.durationS);
        }
        const double endS =
            std::min(static_cast<double>(period + 1) * periodNs / 1e9, m_settings.durationS);
        if (timeS == warmupS)
        {
            EndWarmup();
        }
        GatherReports(period, timeS);
        Decide(period, timeS);
        if (timeS < warmupS && warmupS < endS)
        {
            m_traffic.Move(timeS, warmupS, m_tally, m_controller);
            EndWarmup();
            timeS = warmupS;
        }
        m_traffic.Move(timeS, endS, m_tally, m_controller);
        timeS = endS;
    }
    if (m_observer.onSample)
    {
        Observe(timeS);
    }
    m_traffic.BillBystanders(timeS);
    return m_tally.Summarise(m_plan,
                             timeS,
                             ReadBooks(m_radios, timeS),
                             m_settings.radio.costs.RelayJ());
}

// Each relay is asked once whether it is awake, and pays once for all the reports that it passes.
void
SlotEngine::GatherReports(uint64_t period, double timeS)
{
    const RadioSettings& radio = m_settings.radio;
    const double passingJ = radio.costs.controlReceiveJ + radio.costs.controlTransmitJ;
    for (m_report.route = 0; m_report.route < 2 * m_active.size(); ++m_report.route)
    {
        m_report.dozeOrder = 0;
        m_report.levelsJ.clear();
        const auto passes = [&](uint32_t index) {
            Reporter& relay = m_reporters[index];
            if (relay.askedAtS != timeS)
            {
                Ask(relay, timeS);
            }
            if (!relay.awake || Draw(radio.loss))
            {
                return false;
            }
            relay.owedJ += passingJ;
            m_report.levelsJ.push_back(relay.usableJ - relay.owedJ);
            m_report.dozeOrder = std::max(m_report.dozeOrder, relay.dozeOrder);
            return relay.owedJ <= relay.usableJ;
        };
        const auto& relays =
            m_controller.GetView().sources[m_report.route / 2].paths[m_report.route % 2].relays;
        if (std::all_of(relays.begin(), relays.end(), passes) && !Draw(radio.loss) &&
            !Draw(radio.reportLoss))
        {
            m_controller.OnReport(m_report, period);
        }
    }
    for (Reporter* relay : m_awake)
    {
        relay->store->Spend(std::exchange(relay->owedJ, 0), &EnergyLedger::controlJ);
    }
    m_awake.clear();
}

void
SlotEngine::Ask(Reporter& relay, double timeS)
{
    relay.askedAtS = timeS;
    relay.awake = relay.radio->IsAwake(timeS);
    if (relay.awake)
    {
        relay.usableJ = relay.store->GetUsableJ();
        relay.dozeOrder = relay.radio->GetDozeSchedule().GetOrder(timeS);
        m_awake.push_back(&relay);
    }
}

void
SlotEngine::EndWarmup()
{
    m_traffic.BillBystanders(m_settings.warmupS);
    m_tally.StartMeasuring(m_settings.warmupS, ReadBooks(m_radios, m_settings.warmupS));
}

void
SlotEngine::Decide(uint64_t period, double timeS)
{
    m_controller.Decide(period);
    for (size_t i = 0; i < m_active.size(); ++i)
    {
        const SourceView& source = m_controller.GetView().sources[i];
        if (std::exchange(m_active[i], source.active) != source.active)
        {
            ++m_tally[i].measured.switches;
            if (m_observer.onSwitch)
            {
                m_observer.onSwitch(timeS, i, source.active);
            }
        }
        if (!Draw(m_settings.radio.loss) && !Draw(m_settings.radio.broadcastLoss))
        {
            m_traffic.Command(i, timeS, source.active, source.ratePps);
        }
    }
}

void
SlotEngine::Observe(double timeS) const
{
    m_observer.onSample(TakeSample(timeS, m_controller.GetView(), m_radios, m_tally));
}

} // namespace

RunResult
RunSlots(const Experiment& experiment,
         const Radios& radios,
         int64_t stream,
         const RunObserver& observer)
{
    return SlotEngine(experiment, radios, stream, observer).Run();
}

} // namespace ns3::hdr
