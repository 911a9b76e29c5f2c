// SPDX-License-Identifier: GPL-2.0-only
// The speed of the two engines, each beside a baseline. All networks here are synthetic.

#include "experiments.h"
#include "ratios.h"

#include <algorithm>
#include <cmath>

using namespace ns3;
using namespace ns3::hdr;

namespace
{

Experiment
MakeLossyLab(Engine engine, double packets)
{
    Experiment lab = MakeLitLab(engine, 10, packets);
    lab.settings.radio.loss = 0.1;
    lab.settings.radio.retries = 3;
    return lab;
}

/// A day in which the relays harvest from 2 to 20 pkt/s.
Experiment
MakeUnevenLab(Strategy strategy)
{
    Experiment lab = MakeLab(Engine::SLOT, 24 * HOUR_S);
    lab.plan = MakePlan(lab.network, strategy);
    for (NodeIndex relay : ListRelays(lab.network))
    {
        lab.settings.nodeHarvest[relay].powerW = 2e-4 * std::pow(10, std::fmod(0.618 * relay, 1));
    }
    return lab;
}

/// An hour on a field of mean degree 12, where every tag reports or one node in 20 is a source.
Experiment
MakeField(size_t nodes, bool sensing = false)
{
    const double sideM = std::sqrt(static_cast<double>(nodes) * M_PI / 12);
    Network network = MakeRandomField(nodes, sideM, sideM, 1, 1);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sourceCount = sensing ? 0 : nodes / 20;
    roles.sensing.assign(sensing ? 1 : 0, "all");
    AssignRoles(network, roles);
    Experiment field = MakeExperiment(network, Engine::SLOT, HOUR_S);
    field.settings.control.directRatePps = 0;
    return field;
}

/// A grid of 100 by 100 tags, each with eight neighbours, and four sources six hops from the sink.
Experiment
MakeSea(Engine engine, double durationS)
{
    Network network = MakeGrid(100, 100, 1, 1.5);
    network.sink = 5050;
    network.sources = {4450, 5044, 5056, 5650};
    return MakeExperiment(network, engine, durationS);
}

/// The same paths, and nothing that is not on one.
Experiment
KeepOnlyPaths(const Experiment& whole)
{
    std::vector<NodeIndex> kept = RelaysOnPaths(whole.plan);
    kept.insert(kept.end(), whole.network.sources.begin(), whole.network.sources.end());
    kept.push_back(whole.network.sink);
    const auto renumber = [&kept](NodeIndex& node) {
        node = std::find(kept.begin(), kept.end(), node) - kept.begin();
        return node < kept.size();
    };
    Experiment small = whole;
    small.network.names.resize(kept.size());
    small.network.positions.clear();
    small.network.links.clear();
    for (Link link : whole.network.links)
    {
        if (renumber(link.a) && renumber(link.b))
        {
            small.network.links.push_back(link);
        }
    }
    renumber(small.network.sink);
    std::for_each(small.network.sources.begin(), small.network.sources.end(), renumber);
    for (SourcePlan& source : small.plan.sources)
    {
        renumber(source.source);
        for (Path& path : source.paths)
        {
            std::for_each(path.nodes.begin(), path.nodes.end(), renumber);
        }
    }
    return small;
}

/// Whole runs: setting up and reading the result are in the time.
void
Run(benchmark::State& state, const Experiment& experiment)
{
    for ([[maybe_unused]] auto iteration : state)
    {
        state.counters["pps"] = Simulate(experiment).throughputPps;
    }
    SetRate(state,
            "seconds",
            experiment.settings.durationS * static_cast<double>(state.iterations()));
}

enum class Part
{
    WHOLE,
    PLAN,
    CEILINGS,
};

/// The time of that part of a run, for each hop of the plan's paths.
void
RunPart(benchmark::State& state, Experiment field, Part part)
{
    const EnergyBudget budget = PlanningBudget(field.network, field.settings);
    for ([[maybe_unused]] auto iteration : state)
    {
        if (part == Part::CEILINGS)
        {
            benchmark::DoNotOptimize(FindAttainable(field.network, field.plan, budget));
            benchmark::DoNotOptimize(FindLimit(field.network, budget));
            continue;
        }
        field.plan = MakePlan(field.network);
        if (part == Part::WHOLE)
        {
            state.counters["pps"] = Simulate(field).throughputPps;
        }
    }
    double hops = 0;
    for (const SourcePlan& source : field.plan.sources)
    {
        hops +=
            static_cast<double>(source.paths[0].nodes.size() + source.paths[1].nodes.size() - 2);
    }
    state.counters["hops"] = hops;
    SetTimeEach(state, "s/hop", hops);
}

} // namespace

int
main(int argc, char** argv)
{
    benchmark::Initialize(&argc, argv);
    const std::vector<std::tuple<std::string, Engine, double>> engines = {
        {"Packet", Engine::PACKET, HOUR_S},
        {"Slot", Engine::SLOT, 100 * HOUR_S}};
    for (const auto& [name, engine, durationS] : engines)
    {
        Add(name + "Lab", Run, MakeLab(engine, 2 * HOUR_S));
        const Experiment sea = MakeSea(engine, 2 * durationS);
        Add(name + "Sea", Run, sea);
        Add(name + "PathsOnly", Run, KeepOnlyPaths(sea));
    }

    for (const auto& [name, engine, packets] :
         {std::tuple{"Packet", Engine::PACKET, 2e4}, {"Slot", Engine::SLOT, 2e6}})
    {
        Add(name + std::string("Plain"), Run, MakeLitLab(engine, 10, packets));
        Add(name + std::string("Lossy"), Run, MakeLossyLab(engine, packets));
        Add(name + std::string("Dim"), Run, MakeLitLab(engine, 0.01, packets));
    }
    std::vector<std::string> autos;
    for (double harvestPps : {0.001, 0.01, 0.1, 1.0, 10.0, 100.0})
    {
        Experiment lab = MakeLitLab(Engine::SLOT, harvestPps, 1);
        lab.settings.autoDuration = true;
        Add(autos.emplace_back("Auto" + std::to_string(harvestPps)), Run, lab);
    }
    Add("SlotDisjoint", Run, MakeUnevenLab(Strategy::DISJOINT));
    Add("SlotAdaptive", Run, MakeUnevenLab(Strategy::ADAPTIVE));
    Add("Field2000", Run, MakeField(2000));
    Add("Field20000", Run, MakeField(20000));
    for (const size_t tags : {200, 2000})
    {
        const Experiment field = MakeField(tags + 1, true);
        Add("Sensing" + std::to_string(tags), RunPart, field, Part::WHOLE);
        Add("SensingPlan" + std::to_string(tags), RunPart, field, Part::PLAN);
        Add("SensingCeilings" + std::to_string(tags), RunPart, field, Part::CEILINGS);
    }

    RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    reporter.PrintRatio("seconds", "SlotLab", "PacketLab", "at least 50, aim 200");
    reporter.PrintRatio("pps", "SlotLab", "PacketLab", "0.98 to 1.02");
    for (const std::string name : {"Plain", "Lossy", "Dim"})
    {
        reporter.PrintRatio("seconds", "Slot" + name, "Packet" + name, "at least 100, aim 300");
    }
    reporter.PrintRange(RatioReporter::CPU_TIME, autos, "at most 5, aim 2");
    reporter.PrintRatio(RatioReporter::CPU_TIME,
                        "SlotAdaptive",
                        "SlotDisjoint",
                        "at most 3, aim 1.5");
    reporter.PrintRatio(RatioReporter::CPU_TIME, "Field20000", "Field2000", "at most 12, aim 10");
    reporter.PrintRatio("s/hop", "Sensing2000", "Sensing200", "at most 1.2");
    for (const std::string name : {"SensingPlan", "SensingCeilings"})
    {
        reporter.PrintRatio("s/hop", name + "2000", name + "200", "a part of that");
    }
    for (const std::string name : {"Packet", "Slot"})
    {
        reporter.PrintRatio("seconds", name + "PathsOnly", name + "Sea", "at most 2");
    }
}
