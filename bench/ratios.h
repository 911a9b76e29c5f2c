// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RATIOS_H
#define HDR_RATIOS_H

#include <benchmark/benchmark.h>
#include <cstdio>
#include <map>

namespace ns3::hdr
{

template <typename... Args>
benchmark::internal::Benchmark*
Add(const std::string& name, Args... args)
{
    return benchmark::RegisterBenchmark(name.c_str(), args...)->Unit(benchmark::kMillisecond);
}

inline void
SetRate(benchmark::State& state, const char* name, double count)
{
    state.counters[name] = benchmark::Counter(count, benchmark::Counter::kIsRate);
}

/// The time for each of `count` things that one iteration does.
inline void
SetTimeEach(benchmark::State& state, const char* name, double count)
{
    using benchmark::Counter;
    state.counters[name] = Counter(count, Counter::kIsIterationInvariantRate | Counter::kInvert);
}

/// Prints Google Benchmark's usual table, and keeps its figures so that ratios can follow it.
class RatioReporter : public benchmark::ConsoleReporter
{
  public:
    /// Stand for a benchmark's times for each iteration, beside the names of its counters.
    static constexpr const char* CPU_TIME = "cpu";
    static constexpr const char* WALL_TIME = "wall";

    RatioReporter()
        : ConsoleReporter(OO_None)
    {
    }

    void ReportRuns(const std::vector<Run>& runs) override
    {
        for (const Run& run : runs)
        {
            // The median comes after the repetitions, if there are several, and takes their place.
            if (run.run_type == Run::RT_Iteration || run.aggregate_name == "median")
            {
                auto& figures = m_figures[run.run_name.function_name];
                figures = {run.counters.begin(), run.counters.end()};
                figures[CPU_TIME] = run.GetAdjustedCPUTime();
                figures[WALL_TIME] = run.GetAdjustedRealTime();
            }
        }
        ConsoleReporter::ReportRuns(runs);
    }

    /// Prints nothing if a filter has left out either benchmark.
    void PrintRatio(const std::string& figure,
                    const std::string& over,
                    const std::string& under,
                    const char* target) const
    {
        if (m_figures.count(over) > 0 && m_figures.count(under) > 0)
        {
            std::printf("%s / %s, %s: %.2f (%s)\n",
                        over.c_str(),
                        under.c_str(),
                        figure.c_str(),
                        m_figures.at(over).at(figure) / m_figures.at(under).at(figure),
                        target);
        }
    }

    /// The greatest of some benchmarks over the least.
    void PrintRange(const std::string& figure,
                    const std::vector<std::string>& names,
                    const char* target) const
    {
        std::map<double, std::string> sorted;
        for (const std::string& name : names)
        {
            if (m_figures.count(name) == 0)
            {
                return;
            }
            sorted[m_figures.at(name).at(figure)] = name;
        }
        PrintRatio(figure, sorted.rbegin()->second, sorted.begin()->second, target);
    }

  private:
    std::map<std::string, std::map<std::string, double>> m_figures;
};

} // namespace ns3::hdr

#endif
