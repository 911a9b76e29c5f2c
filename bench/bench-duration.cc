// SPDX-License-Identifier: GPL-2.0-only
// Time and memory against the duration. It is a program of its own, so that it holds little else.

#include "experiments.h"
#include "ratios.h"

#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

using namespace ns3::hdr;

namespace
{

/// In a child process, so that the peak of memory is the run's own.
void
RunApart(benchmark::State& state, const Experiment& experiment)
{
    for ([[maybe_unused]] auto iteration : state)
    {
        const pid_t child = fork();
        if (child == 0)
        {
            _exit(Simulate(experiment).packets.delivered > 0 ? 0 : 1);
        }
        int status = 0;
        rusage usage{};
        if (wait4(child, &status, 0, &usage) != child || status != 0)
        {
            state.SkipWithError("the run failed");
        }
        state.counters["run_s"].flags = benchmark::Counter::kAvgIterations;
        state.counters["run_s"].value +=
            static_cast<double>(usage.ru_utime.tv_sec + usage.ru_stime.tv_sec) +
            static_cast<double>(usage.ru_utime.tv_usec + usage.ru_stime.tv_usec) / 1e6;
        state.counters["peak_kB"] = static_cast<double>(usage.ru_maxrss);
    }
}

} // namespace

int
main(int argc, char** argv)
{
    benchmark::Initialize(&argc, argv);
    for (auto [name, experiment] :
         {std::pair<std::string, Experiment>{"Packet", MakeLab(Engine::PACKET, HOUR_S)},
          {"Slot", MakeLab(Engine::SLOT, 100 * HOUR_S)},
          {"Rpl", WithDemand(MakeLab(Engine::PACKET, 2 * HOUR_S), "rpl", 1)}})
    {
        benchmark::RegisterBenchmark((name + "Short").c_str(), RunApart, experiment)->Iterations(3);
        experiment.settings.durationS *= 10;
        benchmark::RegisterBenchmark((name + "Long").c_str(), RunApart, experiment)->Iterations(1);
    }
    RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    for (const std::string name : {"Packet", "Slot", "Rpl"})
    {
        reporter.PrintRatio("run_s", name + "Long", name + "Short", "at most 11");
        reporter.PrintRatio("peak_kB", name + "Long", name + "Short", "no more memory");
    }
}
