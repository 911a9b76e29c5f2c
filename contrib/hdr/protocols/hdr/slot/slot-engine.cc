// SPDX-License-Identifier: GPL-2.0-only
#include "slot-engine.h"

#include "../../../base/text.h"
#include "slot-reports.h"
#include "slot-traffic.h"
#include "slot-walk.h"

#include <utility>

namespace ns3::hdr
{

namespace
{

/// A sample within one step, in which the orders stand and levels and deliveries move steadily.
Sample
Interpolate(const Sample& before, const Sample& after, double timeS)
{
    const double share = (timeS - before.timeS) / (after.timeS - before.timeS);
    Sample sample = before;
    sample.timeS = timeS;
    for (size_t i = 0; i < sample.levelsJ.size(); ++i)
    {
        sample.levelsJ[i] += share * (after.levelsJ[i] - before.levelsJ[i]);
    }
    for (size_t i = 0; i < sample.delivered.size(); ++i)
    {
        sample.delivered[i] +=
            std::llround(share * static_cast<double>(after.delivered[i] - before.delivered[i]));
    }
    return sample;
}

Medium
DescribeSlotMedium(const RadioSettings& radio, const LinkTruth& truth)
{
    Medium medium = DescribeMedium(radio);
    medium.linksFail = truth.Changes();
    return medium;
}

/// The parts of the engine that are made anew for each plan.
struct PlanState
{
    SlotStores stores;
    SlotReports reports;
    SlotTraffic traffic;

    /// `relays` get a place among the stores, and must start with those of the view.
    PlanState(const ResolvedRun& run,
              const Radios& radios,
              const SinkView& view,
              const std::vector<NodeIndex>& relays,
              const std::vector<Pacer>& pacers,
              double reportLoss,
              double timeS,
              LossyLinks& links,
              Dice& dice)
        : stores(radios, relays, timeS),
          reports(run, view, reportLoss, stores, links, dice),
          traffic(run, pacers, stores, links, dice)
    {
    }
};

class SlotEngine
{
  public:
    SlotEngine(const Experiment& experiment, const Radios& radios, const RunObserver& observer);

    RunResult Run();

  private:
    double GetTimeS(double period) const
    {
        // In whole nanoseconds, as in the packet engine, so that ten periods of 0.1 s make 1 s.
        return period * m_periodNs / 1e9;
    }

    void StartPlan(const Radios& radios);
    const Radios& ShowRadios();
    void Decide(double period);
    bool Adapt();
    bool UsesABrokenPath() const;
    double FindNextPeriod(double after);
    void MoveUntil(double untilS);
    Sample Observe() const;

    const Settings& m_settings;
    const RunObserver& m_observer;
    Dice m_dice;
    LinkTruth m_truth;
    ResolvedRun m_run;
    LossyLinks m_links;
    Controller m_controller;
    std::unique_ptr<Replanner> m_replanner;
    std::vector<NodeIndex> m_sampled;
    std::optional<PlanState> m_state;
    double m_broadcastExponent;
    Tally m_tally;
    PathTally m_paths;
    std::vector<uint8_t> m_active;
    bool m_ordersMissed = false;       ///< By a source, so they are repeated in the next period.
    bool m_ordersSleptThrough = false; ///< By a sensing tag, whose next waking starts a step.
    double m_periodNs;
    double m_timeS = 0;
    double m_samplePeriods; ///< Between samples.
    double m_samples = 0;   ///< Taken so far.
    double m_progressS = 0; ///< When the observer is next told.
};

SlotEngine::SlotEngine(const Experiment& experiment,
                       const Radios& radios,
                       const RunObserver& observer)
    : m_settings(experiment.settings),
      m_observer(observer),
      m_dice(m_settings.seed, m_settings.run),
      m_truth(experiment.network,
              m_settings.faults,
              m_settings.outages,
              m_settings.seed,
              m_settings.run),
      m_run(experiment.network,
            experiment.plan,
            radios,
            m_settings.control,
            ListDemands(experiment.network, m_settings),
            DescribeSlotMedium(m_settings.radio, m_truth),
            experiment.law,
            experiment.rule),
      m_links(experiment.network, m_run.links, m_truth),
      m_controller(m_run.MakeController()),
      m_replanner(m_run.MakeReplanner()),
      m_sampled(m_controller.GetView().nodes),
      m_broadcastExponent(
          ToLossExponent((1 - m_settings.radio.loss) * (1 - m_settings.radio.broadcastLoss))),
      m_tally(experiment.plan.sources.size()),
      m_paths(experiment.plan.sources.size()),
      m_active(experiment.plan.sources.size()),
      m_periodNs(std::round(m_run.control.periodS * 1e9)),
      m_samplePeriods(
          std::clamp(std::round(observer.sampleIntervalS * 1e9 / m_periodNs), 1.0, 1e18))
{
    m_run.ScheduleDozing();
    StartPlan(radios);
}

void
SlotEngine::StartPlan(const Radios& radios)
{
    std::vector<NodeIndex> relays = m_controller.GetView().nodes;
    io::Append(relays, m_sampled); // Samples show the relays of the first plan throughout.
    std::vector<Pacer> pacers;
    for (size_t i = 0; i < m_active.size(); ++i)
    {
        pacers.push_back(m_state ? m_state->traffic.GetPacer(i) : m_run.MakePacer(i));
    }
    m_links.Release();
    m_state.emplace(m_run,
                    radios,
                    m_controller.GetView(),
                    relays,
                    pacers,
                    m_settings.radio.reportLoss,
                    m_timeS,
                    m_links,
                    m_dice);
}

// With all that they have paid until now.
const Radios&
SlotEngine::ShowRadios()
{
    m_state->traffic.BillBystanders(m_timeS);
    return m_state->stores.Show();
}

RunResult
SlotEngine::Run()
{
    const double warmupS = m_settings.warmupS;
    const double endS = m_settings.durationS;
    double period = 0; // The last that has started, or the one that starts now.
    bool starts = true;
    while (m_timeS < endS)
    {
        if (m_timeS == warmupS)
        {
            const std::vector<NodeIndex> usable = ListUsableRelays(m_run.network, m_run.plan);
            m_tally.StartMeasuring(warmupS, OpenBooks(ShowRadios(), usable, warmupS));
            m_paths.StartMeasuring(m_controller.GetRestraints());
        }
        if (m_timeS >= m_links.GetUntilS())
        {
            m_links.AdvanceTo(m_timeS);
            m_state->reports.FollowLinks();
            m_state->traffic.FollowLinks();
        }
        if (starts)
        {
            m_tally.GetFrames().control += m_state->reports.Gather(period, m_timeS, m_controller);
            Decide(period);
        }
        else
        {
            // The step ended at a change of supply or link, or the end of the warm-up. If a period
            // starts at this very time, a relay may now wake for it, so look from just before.
            period = std::max(period, m_timeS * 1e9 / m_periodNs - 1e-4);
        }
        const double next = FindNextPeriod(period);
        const double nextS = std::max(GetTimeS(next), m_timeS);
        const double supplyS = m_state->stores.GetSupplyUntilS();
        MoveUntil(
            std::min({nextS, supplyS, m_links.GetUntilS(), m_timeS < warmupS ? warmupS : endS}));
        starts = m_timeS == nextS;
        period = starts ? next : period;
    }
    if (m_observer.onSample)
    {
        m_observer.onSample(Observe());
    }
    Setup setup = m_run.GetSetup();
    setup.links = &m_truth;
    return m_paths.Complete(m_tally.Summarise(setup, endS, ReadBooks(ShowRadios(), endS)),
                            m_run.GetFacts(m_controller),
                            m_controller.GetRestraints());
}

void
SlotEngine::Decide(double period)
{
    const bool decided = m_controller.Decide(period);
    if (!(m_replanner && Adapt()) && !decided && !m_ordersMissed && !m_ordersSleptThrough)
    {
        return;
    }
    m_ordersMissed = m_ordersSleptThrough = false;
    for (size_t i = 0; i < m_active.size(); ++i)
    {
        const SourceView& source = m_controller.GetView().sources[i];
        if (std::exchange(m_active[i], source.active) != source.active)
        {
            ++m_tally[i].measured.switches;
            if (m_observer.onSwitch)
            {
                m_observer.onSwitch(m_timeS, i, source.active);
            }
        }
        const auto isAwake = [&](uint32_t tag) {
            return m_state->stores.Works(tag) &&
                   DozeSchedule::GetRank(period) <
                       m_state->stores.GetDozeSchedule(tag).GetWakefulness(m_timeS);
        };
        if ((!source.senses || isAwake(source.paths[0].relays[0])) &&
            m_dice.Passes(m_broadcastExponent))
        {
            m_state->traffic.Command(i, m_timeS, source.active, source.ratePps);
        }
        (source.senses ? m_ordersSleptThrough : m_ordersMissed) |=
            !m_state->traffic.Obeys(i, source.active, source.ratePps);
    }
}

// Returns whether there is a new plan.
bool
SlotEngine::Adapt()
{
    std::vector<Errand> errands = m_replanner->Step(m_timeS, m_controller.GetView());
    if (errands.empty() && !m_replanner->HasNewPlan())
    {
        return false;
    }
    m_state->traffic.BillBystanders(m_timeS);
    m_state->stores.Lend(m_timeS, [&](const Radios& radios) {
        for (Errand& errand : errands)
        {
            if (WalkErrand(errand, m_run, radios, m_timeS, m_links, m_dice, m_tally.GetFrames()))
            {
                PassAnswer(errand, m_timeS, *m_replanner, m_controller);
            }
        }
    });
    if (!m_replanner->HasNewPlan())
    {
        return false;
    }
    const Radios& radios = ShowRadios();
    m_controller = m_run.Replan(m_replanner->GetPlan(), m_controller, m_timeS);
    StartPlan(radios);
    return true;
}

// Whether a source sends over a relay that does not work, and the sink has yet to notice.
bool
SlotEngine::UsesABrokenPath() const
{
    const auto works = [this](uint32_t relay) { return m_state->stores.Works(relay); };
    const std::vector<SourceView>& sources = m_controller.GetView().sources;
    return std::any_of(sources.begin(), sources.end(), [&](const SourceView& source) {
        const PathView& path = source.paths[source.active];
        return source.ratePps > 0 && !path.silent &&
               !std::all_of(path.relays.begin(), path.relays.end(), works);
    });
}

// The next period in which a report can leave its source's first hop, or an order can change.
double
SlotEngine::FindNextPeriod(double after)
{
    const auto parts = static_cast<double>(1 << m_controller.GetHaste());
    const double following = (std::floor(after * parts) + 1) / parts;
    if (m_ordersMissed || m_controller.GetNextDecision() <= following)
    {
        return following;
    }
    const double adapting = m_replanner ? m_replanner->GetNextStepS() * 1e9 / m_periodNs : FOREVER;
    double due = std::min(m_controller.GetNextDecision(), adapting);
    if (m_controller.GetNextCheck() < due && (UsesABrokenPath() || m_links.IsAnyWorse()))
    {
        due = m_controller.GetNextCheck();
    }
    return std::min(std::max(std::ceil(due), following),
                    m_state->reports.FindNextWaking(after, m_timeS));
}

// Samples are interpolated between the ends of the step, so that they do not change the steps.
void
SlotEngine::MoveUntil(double untilS)
{
    if (m_observer.onProgress && m_timeS >= m_progressS)
    {
        m_observer.onProgress(m_timeS / m_settings.durationS);
        m_progressS = m_timeS + m_settings.durationS / PROGRESS_CALLS;
    }
    const auto getSampleS = [this] { return GetTimeS(m_samples * m_samplePeriods); };
    const bool sampled = m_observer.onSample && getSampleS() < untilS;
    const std::optional<Sample> before = sampled ? std::optional(Observe()) : std::nullopt;
    const uint64_t delivered =
        m_state->traffic.Move(m_timeS, untilS, m_tally, m_paths, m_controller);
    m_tally.CountByHour(m_timeS, untilS, delivered, m_controller.GetView().levelsJ);
    m_timeS = untilS;
    if (sampled)
    {
        for (const Sample after = Observe(); getSampleS() < untilS; ++m_samples)
        {
            m_observer.onSample(Interpolate(*before, after, getSampleS()));
        }
    }
}

Sample
SlotEngine::Observe() const
{
    Sample sample = TakeSample(m_timeS, m_controller.GetView(), m_tally);
    for (NodeIndex node : m_sampled)
    {
        sample.levelsJ.push_back(m_state->stores.GetLevelJ(*m_state->stores.FindPlace(node)));
    }
    return sample;
}

} // namespace

RunResult
RunSlots(const Experiment& experiment, const Radios& radios, const RunObserver& observer)
{
    return SlotEngine(experiment, radios, observer).Run();
}

} // namespace ns3::hdr
