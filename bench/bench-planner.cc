// SPDX-License-Identifier: GPL-2.0-only
// The planner on large random fields, beside one maximum flow in plain Boost.Graph.
#include "cli/support/files.h"
#include "cli/support/process.h"
#include "ratios.h"

#include "ns3/hdr-informed-plan.h"
#include "ns3/hdr-network-reader.h"

#include <algorithm>
#include <cmath>
#include <random>
#include <sys/resource.h>

// GCC sees an uninitialised value in Boost's edge iterator, where there is none.
#if defined(__GNUC__) && !defined(__clang__)
#pragma GCC diagnostic ignored "-Wmaybe-uninitialized"
#endif
#include <boost/graph/adjacency_list.hpp>
#include <boost/graph/boykov_kolmogorov_max_flow.hpp>

namespace
{

using namespace ns3::hdr;

constexpr size_t LARGE = 100'000;
constexpr size_t SMALL = LARGE / 10;
constexpr size_t NODES_PER_SOURCE = 100;
constexpr double MEAN_DEGREE = 12;
constexpr double RANGE_M = 10;
/// Fields differ in their bottlenecks, so each figure is the mean over the fields of these seeds.
constexpr int FIELDS = 3;

Network
MakeField(size_t nodes, size_t sources, uint64_t seed)
{
    const double sideM = RANGE_M * std::sqrt(M_PI * static_cast<double>(nodes) / MEAN_DEGREE);
    Network network = MakeRandomField(nodes, sideM, sideM, RANGE_M, seed);
    Roles roles;
    roles.sinkRule = Roles::SinkRule::CENTRE;
    roles.sourceCount = sources;
    roles.seed = seed;
    AssignRoles(network, roles);
    return network;
}

/// The reduction of the report's Section 4.2, as Boost's manual would build it.
long
PlainMaximumFlow(const Network& network)
{
    using namespace boost;
    using Edge = adjacency_list_traits<vecS, vecS, directedS>::edge_descriptor;
    using Graph = adjacency_list<
        vecS,
        vecS,
        directedS,
        no_property,
        property<edge_capacity_t,
                 long,
                 property<edge_residual_capacity_t, long, property<edge_reverse_t, Edge>>>>;
    const size_t feeder = 2 * network.names.size();
    Graph graph(feeder + 1);
    const auto addArc = [&](size_t from, size_t to, long capacity) {
        const Edge forth = add_edge(from, to, graph).first;
        const Edge back = add_edge(to, from, graph).first;
        put(edge_capacity, graph, forth, capacity);
        put(edge_reverse, graph, forth, back);
        put(edge_reverse, graph, back, forth);
    };
    const auto entry = [](size_t node) { return 2 * node; };
    const auto exit = [](size_t node) { return 2 * node + 1; };
    for (NodeIndex relay : ListRelays(network))
    {
        addArc(entry(relay), exit(relay), 1);
    }
    for (NodeIndex source : network.sources)
    {
        addArc(feeder, exit(source), 2);
    }
    for (const Link& link : network.links)
    {
        addArc(exit(link.a), entry(link.b), 2);
        addArc(exit(link.b), entry(link.a), 2);
    }
    return boykov_kolmogorov_max_flow(graph,
                                      get(edge_capacity, graph),
                                      get(edge_residual_capacity, graph),
                                      get(edge_reverse, graph),
                                      get(vertex_index, graph),
                                      feeder,
                                      entry(network.sink));
}

/// Times `work` on what `prepare` makes of each field, which by default has one source in 100
/// nodes.
template <typename Prepare, typename Work>
void
Measure(benchmark::State& state, size_t nodes, Prepare prepare, Work work, size_t sources = 0)
{
    uint64_t seed = 0;
    for (auto _ : state)
    {
        state.PauseTiming();
        const auto input =
            prepare(MakeField(nodes, sources > 0 ? sources : nodes / NODES_PER_SOURCE, ++seed));
        state.ResumeTiming();
        state.counters["total_flow"] += work(input) / FIELDS;
    }
}

Network
AsItIs(Network network)
{
    return network;
}

void
Baseline(benchmark::State& state)
{
    Measure(state, LARGE, AsItIs, [](const Network& network) {
        return static_cast<double>(PlainMaximumFlow(network));
    });
}

void
WholePlan(benchmark::State& state)
{
    Measure(state, LARGE, AsItIs, [&](const Network& network) {
        const Plan plan = MakePlan(network);
        state.counters["share_of_bound"] += plan.fairness / plan.fairnessBound / FIELDS;
        return plan.totalFlow;
    });
}

void
FileToPlan(benchmark::State& state, size_t nodes)
{
    const cli::TemporaryFolder folder;
    const std::string file = folder.GetPath() / "field.csv";
    const auto save = [&](const Network& network) {
        std::string text = "name,x,y\n";
        for (NodeIndex node = 0; node < network.names.size(); ++node)
        {
            const Position& place = network.positions[node];
            text += network.names[node] + "," + std::to_string(place.x) + "," +
                    std::to_string(place.y) + "\n";
        }
        cli::WriteFile(file, text);
        NetworkOptions options{RANGE_M, {}, {}};
        options.roles.sink = network.names[network.sink];
        for (NodeIndex source : network.sources)
        {
            options.roles.sources.push_back(network.names[source]);
        }
        return options;
    };
    Measure(state, nodes, save, [&](const NetworkOptions& options) {
        std::vector<std::string> warnings;
        return MakePlan(ReadNetwork(file, options, warnings)).totalFlow;
    });
}

void
PlanSources(benchmark::State& state, size_t nodes, size_t sources)
{
    const auto plan = [](const Network& network) { return MakePlan(network).totalFlow; };
    Measure(state, nodes, AsItIs, plan, sources);
}

/// Finds the flows on the paths of the disjoint plan.
void
FixPaths(benchmark::State& state, size_t nodes, size_t sources)
{
    const auto choose = [](const Network& network) {
        std::vector<std::array<Route, 2>> routes;
        for (const SourcePlan& source : MakePlan(network).sources)
        {
            routes.push_back({source.paths[0].nodes, source.paths[1].nodes});
        }
        return std::pair(network, routes);
    };
    const auto fix = [](const auto& given) {
        return MakeFixedPlan(given.first, given.second).totalFlow;
    };
    Measure(state, nodes, choose, fix, sources);
}

/// At the default costs, with harvests from 1 to 100 pkt/s whose logarithms are spread evenly.
void
InformedPlan(benchmark::State& state, size_t nodes)
{
    Measure(state, nodes, AsItIs, [](const Network& network) {
        EnergyBudget budget{{{60e-6, 40e-6, 5e-6}}, std::vector<double>(network.names.size())};
        std::mt19937 random;
        for (double& powerW : budget.spendableW)
        {
            powerW = 1e-4 * std::pow(100, static_cast<double>(random()) / std::mt19937::max());
        }
        return MakeInformedPlan(network, budget).totalFlow;
    });
}

} // namespace

int
main(int argc, char** argv)
{
    benchmark::Initialize(&argc, argv);
    // Before all else, so that the peak of memory is its own.
    MakePlan(MakeField(LARGE, LARGE / NODES_PER_SOURCE, 1));
    rusage usage{};
    getrusage(RUSAGE_SELF, &usage);
    std::printf("Plan100000, peak of memory: %ld MB\n", usage.ru_maxrss / 1024);
    for (auto* measurement :
         {benchmark::RegisterBenchmark("Plan100000", WholePlan),
          benchmark::RegisterBenchmark("BoostFlow100000", Baseline),
          benchmark::RegisterBenchmark("FileToPlan10000", FileToPlan, SMALL),
          benchmark::RegisterBenchmark("FileToPlan100000", FileToPlan, LARGE),
          benchmark::RegisterBenchmark("Plan100Sources", PlanSources, 2000, 100),
          benchmark::RegisterBenchmark("Plan1000Sources", PlanSources, 20'000, 1000),
          benchmark::RegisterBenchmark("Plan5000Sources", PlanSources, 25'000, 5000),
          benchmark::RegisterBenchmark("Fix5000Sources", FixPaths, 25'000, 5000),
          benchmark::RegisterBenchmark("Informed10000", InformedPlan, SMALL)})
    {
        measurement->Iterations(FIELDS)->Unit(benchmark::kMillisecond);
    }
    RatioReporter reporter;
    benchmark::RunSpecifiedBenchmarks(&reporter);
    reporter.PrintRatio(RatioReporter::CPU_TIME,
                        "Plan100000",
                        "BoostFlow100000",
                        "limit 10, aim 2");
    reporter.PrintRatio(RatioReporter::CPU_TIME,
                        "FileToPlan100000",
                        "FileToPlan10000",
                        "limit 20, aim 12");
    reporter.PrintRatio(RatioReporter::CPU_TIME,
                        "Plan1000Sources",
                        "Plan100Sources",
                        "limit 12, aim 10");
    reporter.PrintRatio(RatioReporter::CPU_TIME,
                        "Fix5000Sources",
                        "Plan5000Sources",
                        "limit 3, aim 1");
    reporter.PrintRatio(RatioReporter::CPU_TIME, "Informed10000", "FileToPlan10000", "no limit");
}
