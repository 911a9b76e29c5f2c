// SPDX-License-Identifier: GPL-2.0-only
// RPL's time beside HDR's, and against the number of nodes.

#include "experiments.h"
#include "ratios.h"

#include <cmath>

using namespace ns3::hdr;

namespace
{

/// A field of tags with about ten neighbours each, that all make readings in ample light.
Experiment
MakeSensingField(const std::string& protocol, size_t nodes, double durationS)
{
    const double sideM = std::sqrt(static_cast<double>(nodes) * M_PI / 12);
    Network network = MakeRandomField(nodes, sideM, sideM, 1, 3);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sensing = {"all"};
    AssignRoles(network, roles);
    Experiment experiment{network, {}, {}};
    experiment.settings.durationS = durationS;
    experiment.settings.harvest.powerW = 0.1;
    return WithDemand(experiment, protocol, 1.0 / 30);
}

void
Run(benchmark::State& state, const Experiment& experiment)
{
    RunResult result;
    for ([[maybe_unused]] auto iteration : state)
    {
        result = Simulate(experiment);
    }
    const double hops = result.throughputPps * result.durationS * result.triesPerPacket.value_or(0);
    SetTimeEach(state, "hop_s", hops);
    SetTimeEach(state, "frame_s", hops + result.controlPps * result.durationS);
}

} // namespace

int
main(int argc, char** argv)
{
    benchmark::Initialize(&argc, argv);
    for (const std::string protocol : {"hdr", "rpl"})
    {
        Add("Lab/" + protocol, Run, WithDemand(MakeLab(Engine::PACKET, 4 * HOUR_S), protocol, 1));
    }
    Add("Rpl100", Run, MakeSensingField("rpl", 100, 4 * HOUR_S));
    Add("Rpl1000", Run, MakeSensingField("rpl", 1000, 4 * HOUR_S));
    RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    reporter.PrintRatio("hop_s", "Lab/rpl", "Lab/hdr", "at most 1.5, aim 1");
    reporter.PrintRatio("frame_s", "Rpl1000", "Rpl100", "at most 1.5, aim 1.1");
}
