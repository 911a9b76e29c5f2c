// SPDX-License-Identifier: GPL-2.0-only
// What 120 days of synthetic sun cost under each law, and what it costs to size a battery for them.
#include "cli/support/files.h"
#include "cli/support/process.h"
#include "experiments.h"
#include "ratios.h"

#include <cmath>
#include <nlohmann/json.hpp>
#include <random>
#include <sstream>

namespace ns3::hdr::cli
{
namespace
{

constexpr int DAYS = 120;

/// Synthetic, in W by the hour: half a sine through twelve hours, with 5 to 25 J in a day.
Trace
MakeSun()
{
    Trace sun{{}, {}, DAYS * 24 * HOUR_S};
    std::mt19937 weather(1);
    for (int day = 0; day < DAYS; ++day)
    {
        const double noonW = static_cast<double>(5 + weather() % 21) * M_PI / (24 * HOUR_S);
        for (int hour = 0; hour < 24; ++hour)
        {
            sun.startsS.push_back((24 * day + hour) * HOUR_S);
            sun.values.push_back(noonW * std::max(std::sin((hour - 5.5) * M_PI / 12), 0.0));
        }
    }
    return sun;
}

/// The cell and the store of 50 J are multiplied by `size`.
void
RunSeason(benchmark::State& state, Law law, bool lossy, double size)
{
    Experiment lab = MakeLab(Engine::SLOT, DAYS * 24 * HOUR_S);
    Settings& settings = lab.settings;
    settings.control.law = law;
    settings.store.capacityJ = 50 * size;
    settings.harvest.trace = std::make_shared<Trace>(MakeSun());
    settings.harvest.traceScale = size;
    settings.radio.loss = lossy ? 0.1 : 0;
    settings.radio.retries = lossy ? 3 : 0;
    for ([[maybe_unused]] const auto iteration : state)
    {
        state.counters["throughput_pps"] = Simulate(lab).throughputPps;
    }
}

constexpr const char* SCENARIO = R"(format = 1
engine = "slot"
warmup = "7 d"
duration = "120 d"
[network]
generate = "grid"
rows = 7
source_count = 4
[harvest]
trace = "sun.csv"
unit = "W"
[hdr]
law = "forecast"
)";

/// The scenario and its sun in a folder, and the least battery for a worst hour of 1 pkt/s.
class Sizing
{
  public:
    Sizing()
    {
        const Trace sun = MakeSun();
        std::ostringstream table("time_s,power\n", std::ios::ate);
        for (size_t i = 0; i < sun.values.size(); ++i)
        {
            table << std::llround(sun.startsS[i]) << ',' << sun.values[i] << '\n';
        }
        OverwriteFile(m_folder.GetPath() / "sun.csv", table.str());
        OverwriteFile(m_folder.GetPath() / "grid.toml", SCENARIO);
    }

    nlohmann::json Find() const
    {
        return Call({"find",
                     "--least=storage.capacity",
                     "--between=1 J,1000 J",
                     "--until=worst_hour_pps>=1",
                     "--jobs=2"});
    }

    nlohmann::json Call(std::vector<std::string> command) const
    {
        command.insert(command.begin(), HDR_PROGRAM);
        command.insert(command.end(), {"grid.toml", "--json"});
        const ProcessResult result = RunProgram(command, m_folder.GetPath());
        if (result.exitCode != 0)
        {
            throw std::runtime_error(result.errors);
        }
        return nlohmann::json::parse(result.output);
    }

  private:
    TemporaryFolder m_folder;
};

void
FindBattery(benchmark::State& state)
{
    const Sizing sizing;
    for ([[maybe_unused]] const auto iteration : state)
    {
        state.counters["runs"] = static_cast<double>(sizing.Find().at("runs").size());
    }
}

void
RunItsAnswer(benchmark::State& state)
{
    const Sizing sizing;
    static const std::string answer = sizing.Find().at("setting");
    for ([[maybe_unused]] const auto iteration : state)
    {
        sizing.Call({"run", "--set=storage.capacity=" + answer});
    }
}

} // namespace
} // namespace ns3::hdr::cli

int
main(int argc, char** argv)
{
    using namespace ns3::hdr;
    benchmark::Initialize(&argc, argv);
    const auto add = [](const std::string& name, auto... what) {
        benchmark::RegisterBenchmark(name.c_str(), what...)
            ->Iterations(1)
            ->Unit(benchmark::kMillisecond);
    };
    for (const std::string links : {"", "Lossy"})
    {
        add("Price" + links, cli::RunSeason, Law::PRICE, !links.empty(), 1);
        add("Forecast" + links, cli::RunSeason, Law::FORECAST, !links.empty(), 1);
        add("Tenfold" + links, cli::RunSeason, Law::FORECAST, !links.empty(), 10);
    }
    add("Find", cli::FindBattery);
    add("RunOfAnswer", cli::RunItsAnswer);
    RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    const char* cpu = RatioReporter::CPU_TIME;
    for (const std::string links : {"", "Lossy"})
    {
        reporter.PrintRatio(cpu, "Price" + links, "Forecast" + links, "at least 8");
        reporter.PrintRatio(cpu, "Tenfold" + links, "Forecast" + links, "at most 2");
    }
    reporter.PrintRatio(RatioReporter::WALL_TIME, "Find", "RunOfAnswer", "at most 12");
}
