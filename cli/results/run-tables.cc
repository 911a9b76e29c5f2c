// SPDX-License-Identifier: GPL-2.0-only
#include "run-tables.h"

#include "cli/support/text.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace
{

constexpr size_t RELAYS_IN_TERMINAL = 20;

/// A row for each node, with a column for each of the keys that some node has a figure for.
template <typename Node>
Table
TabulateNodes(const std::string& kind,
              const std::vector<Node>& nodes,
              const std::vector<FigureName>& names,
              const std::vector<std::string>& keys)
{
    Table table;
    table.header = {kind};
    for (const Node& node : nodes)
    {
        table.rows.push_back({node.name});
    }
    const auto has = [&](const std::string& key) {
        return std::count(keys.begin(), keys.end(), key) > 0 &&
               std::any_of(nodes.begin(), nodes.end(), [&](const Node& node) {
                   return node.figures.count(key) > 0;
               });
    };
    for (const FigureName& name : ChooseShownFigures(names, has))
    {
        table.header.push_back(name.label);
        for (size_t i = 0; i < nodes.size(); ++i)
        {
            const std::optional<double> value = FindFigure(nodes[i].figures, name.key);
            table.rows[i].push_back(value ? DescribeFigure(*value, name.unit) : "-");
        }
    }
    return table;
}

bool
IsOnPath(const RelayFigures& relay)
{
    return relay.onPath;
}

} // namespace

Table
TabulateTotals(const RunFigures& run)
{
    Table table;
    for (const NamedDoubt& doubt : run.doubts)
    {
        table.rows.push_back({"doubt", doubt.kind});
    }
    const auto has = [&](const std::string& key) { return run.totals.count(key) > 0; };
    for (const FigureName& name : ChooseShownFigures(TotalFigureNames(), has))
    {
        table.rows.push_back({name.label, DescribeFigure(run.totals.at(name.key), name.unit)});
    }
    return table;
}

Table
TabulateSources(const RunFigures& run)
{
    Table table = TabulateNodes("source",
                                run.sources,
                                SourceFigureNames(),
                                {"throughput_pps",
                                 "attainable_pps",
                                 "share_of_attainable",
                                 "optimum_pps",
                                 "share_of_optimum",
                                 "switches",
                                 "mean_delay_s",
                                 "p95_delay_s"});
    for (size_t i = 0; i < run.sources.size(); ++i)
    {
        table.rows[i][0] = LabelSource(run.sources[i].name, run.sources[i].direct);
    }
    return table;
}

Table
TabulatePaths(const RunFigures& run)
{
    std::vector<std::string> names;
    for (const SourceFigures& source : run.sources)
    {
        for (const PathFigures& path : source.paths)
        {
            names.insert(names.end(), path.nodes.begin(), path.nodes.end());
        }
    }
    const Abbreviator abbreviate(names);
    Table table{{"source", "path", "throughput", "nodes"}, {}, 2, true};
    for (const SourceFigures& source : run.sources)
    {
        const PathFigures& first = source.paths.at(0);
        const PathFigures& second = source.paths.at(1);
        const auto add = [&](const char* number, const PathFigures& path, double throughputPps) {
            table.rows.push_back({source.name,
                                  number,
                                  DescribeFigure(throughputPps, "pkt/s"),
                                  Join(abbreviate(path.nodes), " > ")});
        };
        if (first.nodes == second.nodes)
        {
            add("both", first, first.throughputPps + second.throughputPps);
        }
        else
        {
            add("1", first, first.throughputPps);
            add("2", second, second.throughputPps);
        }
    }
    return table;
}

std::vector<RelayFigures>
ListBusiestRelays(const RunFigures& run, size_t limit)
{
    std::multimap<double, const RelayFigures*, std::greater<>> byConsumption;
    for (const RelayFigures& relay : run.relays)
    {
        if (relay.onPath)
        {
            byConsumption.emplace(FindFigure(relay.figures, "consumed_j").value_or(0), &relay);
        }
    }
    std::vector<RelayFigures> relays;
    for (auto next = byConsumption.begin(); next != byConsumption.end() && relays.size() < limit;
         ++next)
    {
        relays.push_back(*next->second);
    }
    return relays;
}

std::string
DescribeBusiestRelays(const RunFigures& run, size_t shown)
{
    const size_t onPaths = std::count_if(run.relays.begin(), run.relays.end(), IsOnPath);
    return (shown < onPaths ? "the " + std::to_string(shown) + " busiest of the " : "the ") +
           CountOf(onPaths, "relay") + " on paths";
}

Table
TabulateRelays(const std::vector<RelayFigures>& relays)
{
    return TabulateNodes("relay",
                         relays,
                         RelayFigureNames(),
                         {"harvested_j",
                          "data_j",
                          "overheard_j",
                          "control_j",
                          "spilled_j",
                          "lost_j",
                          "final_j",
                          "time_off_s",
                          "first_depletion_s"});
}

std::string
LabelSource(const std::string& name, bool direct)
{
    return direct ? name + " (direct)" : name;
}

std::string
DescribeRun(const RunFigures& run)
{
    std::string text = ToText(TabulateTotals(run)) + '\n' + ToText(TabulateSources(run));
    if (std::any_of(run.sources.begin(), run.sources.end(), std::mem_fn(&SourceFigures::direct)))
    {
        text += std::string(DIRECT_NOTE) + '\n';
    }
    text += '\n' + ToText(TabulatePaths(run));
    const std::vector<RelayFigures> relays = ListBusiestRelays(run, RELAYS_IN_TERMINAL);
    if (!relays.empty())
    {
        text += "\nEnergy of " + DescribeBusiestRelays(run, relays.size()) + ":\n" +
                ToText(TabulateRelays(relays));
    }
    return text;
}

} // namespace ns3::hdr::cli
