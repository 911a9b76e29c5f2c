// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-simulate.h"

#include "../base/net-harvest.h"
#include "../protocols/hdr/agents/resolved-run.h"
#include "../protocols/hdr/slot/slot-engine.h"
#include "../testbed/books/remarks.h"
#include "../testbed/compat/clock.h"
#include "auto-duration.h"
#include "check-experiment.h"

#include "ns3/hdr-helper.h"
#include "ns3/hdr-testbed.h"
#include "ns3/rng-seed-manager.h"

#include <algorithm>

namespace ns3::hdr
{

namespace
{

/// With an automatic duration, the means of the harvests are taken over this long, or over whole
/// repeats of their traces.
constexpr double MEAN_SPAN_S = 86400;

/// Seeds ns-3 for one run, and leaves no simulator behind, however the run ends.
class SimulatorScope
{
  public:
    explicit SimulatorScope(const Settings& settings)
    {
        RngSeedManager::SetSeed(settings.seed);
        RngSeedManager::SetRun(settings.run);
    }

    ~SimulatorScope()
    {
        Simulator::Destroy();
    }

    SimulatorScope(const SimulatorScope&) = delete;
    SimulatorScope& operator=(const SimulatorScope&) = delete;
};

/// The relays' energy on no nodes, with the harvest draws that the packet engine would have.
class LooseTags
{
  public:
    LooseTags(const Network& network, const Settings& settings)
    {
        TagHelper helper;
        helper.Configure(settings);
        radios = helper.CreateEnergyModels(network);
        for (NodeIndex relay : ListRelays(network))
        {
            radios[relay]->GetEnergySource()->GetHarvester()->AssignStreams(relay);
        }
    }

    ~LooseTags()
    {
        for (const auto& radio : radios)
        {
            if (radio)
            {
                radio->GetEnergySource()->Dispose();
            }
        }
    }

    LooseTags(const LooseTags&) = delete;
    LooseTags& operator=(const LooseTags&) = delete;

    Radios radios;
};

/// Calls a function now and at each interval before `end`.
void
Repeat(Time interval, Time end, std::function<void()> function)
{
    function();
    if (interval < end - Simulator::Now())
    {
        Simulator::Schedule(interval, &Repeat, interval, end, function);
    }
}

void
NotifySwitch(const RunObserver* observer, uint32_t source, uint8_t path)
{
    observer->onSwitch(NowS(), source, path);
}

/// Runs what has been installed to its end.
void
RunWatched(double durationS, const RunObserver& observer, const std::function<Sample()>& sample)
{
    const auto every = [&](double intervalS, const std::function<void()>& function) {
        Simulator::ScheduleNow(&Repeat,
                               Max(Seconds(std::min(intervalS, durationS)), TimeStep(1)),
                               Seconds(durationS),
                               function);
    };
    if (observer.onSample)
    {
        every(observer.sampleIntervalS, [&] { observer.onSample(sample()); });
    }
    if (observer.onProgress)
    {
        every(durationS / PROGRESS_CALLS, [&] { observer.onProgress(NowS() / durationS); });
    }
    Simulator::Run();
    if (observer.onSample)
    {
        observer.onSample(sample());
    }
}

RunResult
RunTestbed(const Experiment& experiment, const RunObserver& observer)
{
    const Network& network = experiment.network;
    NodeContainer nodes;
    nodes.Create(network.names.size());
    TestbedHelper helper;
    helper.Configure(experiment.settings);
    const Ptr<Testbed> testbed = helper.Install(nodes, network, experiment.settings.protocol);
    testbed->AssignStreams(0);
    const Demands demands = ListDemands(network, experiment.settings);
    const std::vector<NodeIndex> relays = ListRelays(network);
    RunWatched(experiment.settings.durationS, observer, [&] {
        Sample sample{NowS(), {}, {}, std::vector<uint8_t>(network.sources.size()), {}};
        for (NodeIndex relay : relays)
        {
            sample.levelsJ.push_back(
                testbed->GetEnergySource(relay)->GetStore().PeekLevelJ(NowS()));
        }
        for (size_t source = 0; source < network.sources.size(); ++source)
        {
            sample.ratesPps.push_back(demands.at(network.sources[source]));
            sample.delivered.push_back(testbed->CountDelivered(source));
        }
        return sample;
    });
    return testbed->GetResult();
}

RunResult
RunHdr(const Experiment& experiment, const RunObserver& observer)
{
    NodeContainer nodes;
    nodes.Create(experiment.network.names.size());
    HdrHelper helper;
    helper.Configure(experiment.settings);
    helper.SetPlan(experiment.plan);
    helper.SetRateLaw(experiment.law);
    helper.SetSwitchingRule(experiment.rule);
    const Ptr<Installation> hdr = helper.Install(nodes, experiment.network);
    hdr->AssignStreams(0);
    for (auto node = nodes.Begin(); node != nodes.End(); ++node)
    {
        for (uint32_t i = 0; i < (*node)->GetNApplications(); ++i)
        {
            StaticCast<Agent>((*node)->GetApplication(i))->OwnDevice();
        }
    }
    if (observer.onSwitch)
    {
        hdr->GetSink()->TraceConnectWithoutContext("Switch",
                                                   MakeBoundCallback(&NotifySwitch, &observer));
    }
    RunWatched(experiment.settings.durationS, observer, [&] { return hdr->GetSample(); });
    return hdr->GetResult();
}

RunResult
RunForItsDuration(const Experiment& experiment, RunObserver observer)
{
    const double periodS = CheckAndResolve(experiment).periodS;
    if (observer.onStart)
    {
        observer.sampleIntervalS = observer.onStart(experiment.settings, periodS);
    }
    const SimulatorScope scope(experiment.settings);
    if (experiment.settings.engine == Engine::PACKET)
    {
        Simulator::Stop(Seconds(experiment.settings.durationS));
        RunResult result =
            (experiment.settings.IsHdr() ? RunHdr : RunTestbed)(experiment, observer);
        WordRemarks(result, Reader::OF_SCENARIO);
        return result;
    }
    const LooseTags tags(experiment.network, experiment.settings);
    return RunSlots(experiment, tags.radios, observer);
}

/// Measures the relays with no traffic.
Measurement
MeasureWithoutTraffic(const Network& network, const Settings& given)
{
    const Settings settings = given.autoDuration ? FitDuration(given, MEAN_SPAN_S) : given;
    CheckSettings(network, settings);
    const SimulatorScope scope(settings);
    const LooseTags tags(network, settings);
    const auto before = ReadBooks(tags.radios, settings.warmupS);
    const auto after = ReadBooks(tags.radios, settings.durationS);
    return Measure(network.names.size(), before, after, settings.warmupS, settings.durationS);
}

EnergyBudget
MakeBudget(const Measurement& measured, const Network& network, const Settings& settings)
{
    const double directPps = settings.control.fixedRatePps.value_or(settings.control.directRatePps);
    return MakeBudget(
        measured,
        {MakeLinkRules(settings), {}, directPps, {}, {}, ListDemands(network, settings)});
}

} // namespace

std::vector<double>
MeanHarvestsPps(const Network& network, const Settings& settings)
{
    std::vector<double> harvestsPps;
    for (const RelayFlows& relay : MeasureWithoutTraffic(network, settings).relays)
    {
        const RadioCosts& costs = settings.GetCosts(harvestsPps.size());
        harvestsPps.push_back(relay.harvestW / costs.RelayJ(settings.radio.payloadBytes));
    }
    return harvestsPps;
}

LinkRules
MakeLinkRules(const RadioSettings& radio)
{
    return MakeLinkRules(radio.costs, DescribeMedium(radio));
}

EnergyBudget
MeanBudget(const Network& network, const Settings& settings)
{
    return MakeBudget(MeasureWithoutTraffic(network, settings), network, settings);
}

EnergyBudget
PlanningBudget(const Network& network, const Settings& settings)
{
    const Measurement measured = MeasureWithoutTraffic(network, settings);
    EnergyBudget budget = MakeBudget(measured, network, settings);
    if (ServesNights(network, budget.demandsPps, settings.control.law == Law::FORECAST))
    {
        for (NodeIndex relay : ListRelays(network))
        {
            budget.spendableW[relay] = BudgetAfterNightsW(budget.spendableW[relay],
                                                          measured.relays[relay].darkW,
                                                          settings.GetStore(relay).capacityJ -
                                                              settings.GetStore(relay).offJ);
        }
    }
    return budget;
}

RunResult
Simulate(const Experiment& given, const RunObserver& observer)
{
    const Experiment experiment = WithNamedControl(given);
    if (!experiment.settings.autoDuration)
    {
        return RunForItsDuration(experiment, observer);
    }
    const ControlParameters control = CheckAndResolve(experiment);
    Experiment trial = experiment;
    RunObserver progress;
    progress.onProgress = observer.onProgress;
    RunResult result = RunUntilSettled(experiment,
                                       MeanBudget(experiment.network, experiment.settings),
                                       control,
                                       [&](const Settings& settings) {
                                           trial.settings = settings;
                                           return RunForItsDuration(trial, progress);
                                       });
    // The observer sees only the try that counts.
    if (observer.onStart || observer.onSample || observer.onSwitch)
    {
        RunForItsDuration(trial, observer);
    }
    return result;
}

} // namespace ns3::hdr
