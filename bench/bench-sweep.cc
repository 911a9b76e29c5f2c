// SPDX-License-Identifier: GPL-2.0-only
// How much faster `hdr sweep` is with two workers than with one, from its start to its report.
#include "cli/system/files.h"
#include "cli/system/process.h"

#include <benchmark/benchmark.h>
#include <chrono>
#include <cstdio>
#include <map>

namespace ns3::hdr::cli
{
namespace
{

constexpr const char* SCENARIO = R"(format = 1
duration = "2 h"
[network]
generate = "grid"
rows = 7
source_count = 4
[harvest]
variation = "ns3::UniformRandomVariable[Min=0.5|Max=1.5]"
[sweep]
replications = 4
[sweep.vary]
"harvest.rate" = ["5 pkt/s", "10 pkt/s", "20 pkt/s"]
"paths.strategy" = ["disjoint", "common"]
)";

/// By the number of workers.
std::map<int64_t, double> g_bestSeconds;

void
Sweep(benchmark::State& state)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const TemporaryFolder folder;
        OverwriteFile(folder.GetPath() / "sweep.toml", SCENARIO);
        const auto start = std::chrono::steady_clock::now();
        const ProcessResult result = RunProgram({HDR_PROGRAM,
                                                 "sweep",
                                                 "sweep.toml",
                                                 "--out",
                                                 "out",
                                                 "--jobs",
                                                 std::to_string(state.range(0))},
                                                folder.GetPath());
        const double seconds =
            std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
        if (result.exitCode != 0)
        {
            throw std::runtime_error(result.errors);
        }
        double& best = g_bestSeconds.try_emplace(state.range(0), seconds).first->second;
        best = std::min(best, seconds);
    }
}

BENCHMARK(Sweep)->ArgName("workers")->Arg(1)->Arg(2)->Iterations(2)->UseRealTime()->Unit(
    benchmark::kSecond);

} // namespace
} // namespace ns3::hdr::cli

int
main(int argc, char** argv)
{
    benchmark::Initialize(&argc, argv);
    benchmark::RunSpecifiedBenchmarks();
    const auto& best = ns3::hdr::cli::g_bestSeconds;
    if (best.size() == 2)
    {
        std::printf("sweep: two workers are %.2f times as fast as one (must reach 1.7)\n",
                    best.at(1) / best.at(2));
    }
}
