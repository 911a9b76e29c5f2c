// SPDX-License-Identifier: GPL-2.0-only
// How much faster `hdr sweep` is with two workers than with one, from its start to its report.
#include "cli/support/files.h"
#include "cli/support/process.h"
#include "ratios.h"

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

void
Sweep(benchmark::State& state, const char* workers)
{
    for ([[maybe_unused]] const auto iteration : state)
    {
        const TemporaryFolder folder;
        OverwriteFile(folder.GetPath() / "sweep.toml", SCENARIO);
        const ProcessResult result =
            RunProgram({HDR_PROGRAM, "sweep", "sweep.toml", "--out", "out", "--jobs", workers},
                       folder.GetPath());
        if (result.exitCode != 0)
        {
            throw std::runtime_error(result.errors);
        }
    }
}

} // namespace
} // namespace ns3::hdr::cli

int
main(int argc, char** argv)
{
    using namespace ns3::hdr;
    benchmark::Initialize(&argc, argv);
    benchmark::RegisterBenchmark("OneWorker", cli::Sweep, "1")
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
    benchmark::RegisterBenchmark("TwoWorkers", cli::Sweep, "2")
        ->Iterations(1)
        ->Unit(benchmark::kSecond);
    RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    reporter.PrintRatio(RatioReporter::WALL_TIME, "OneWorker", "TwoWorkers", "at least 1.7");
}
