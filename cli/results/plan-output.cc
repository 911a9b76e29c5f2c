// SPDX-License-Identifier: GPL-2.0-only
#include "plan-output.h"

#include "cli/support/table.h"
#include "cli/support/text.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{
namespace
{

using Json = nlohmann::ordered_json;

/// Longer lists of names are cut short in the text. The JSON has them whole.
constexpr size_t MOST_NAMES = 24;

std::vector<std::string>
NamesOf(const Network& network, const std::vector<NodeIndex>& nodes)
{
    std::vector<std::string> names;
    for (NodeIndex node : nodes)
    {
        names.push_back(network.names[node]);
    }
    return names;
}

std::string
ListNames(const Network& network, const std::vector<NodeIndex>& nodes, const char* separator = ", ")
{
    std::vector<std::string> names = NamesOf(network, nodes);
    if (names.size() > MOST_NAMES)
    {
        const auto hidden =
            names.erase(names.begin() + MOST_NAMES / 2, names.end() - MOST_NAMES / 2);
        names.insert(hidden, "(" + std::to_string(nodes.size() - MOST_NAMES) + " more)");
    }
    return Printable(Join(names, separator));
}

double
RateOf(const SourcePlan& source)
{
    return source.paths[0].flow + source.paths[1].flow;
}

/// The relays that the plan fills.
std::vector<NodeIndex>
FullRelays(const PlanReport& report)
{
    std::vector<double> loads(report.network.names.size());
    for (const SourcePlan& source : report.plan.sources)
    {
        for (const Path& path : source.paths)
        {
            for (size_t i = 1; i + 1 < path.nodes.size(); ++i)
            {
                loads[path.nodes[i]] += path.flow;
            }
        }
    }
    std::vector<NodeIndex> full;
    for (NodeIndex node = 0; node < loads.size(); ++node)
    {
        const double capacity = report.capacities.empty() ? 1 : report.capacities[node];
        if (loads[node] > 0 && loads[node] > capacity * (1 - 1e-6))
        {
            full.push_back(node);
        }
    }
    return full;
}

std::string
DescribePaths(const PlanReport& report)
{
    Table table{{"source", "rate", "common", "flow", "hops", "path"}, {}, 1, true};
    for (const SourcePlan& source : report.plan.sources)
    {
        const std::string name = Printable(report.network.names[source.source]);
        for (const Path& path : source.paths)
        {
            const bool first = &path == source.paths.data();
            const std::string rate = source.direct ? "direct" : RoundNumber(RateOf(source));
            table.rows.push_back({first ? name : "",
                                  first ? rate : "",
                                  first ? std::to_string(CommonRelays(source).size()) : "",
                                  source.direct ? "" : RoundNumber(path.flow),
                                  std::to_string(path.nodes.size() - 1),
                                  ListNames(report.network, path.nodes, " > ")});
        }
    }
    return ToText(table) + "\nFlows are in " + report.unit +
           ". \"common\" counts the relays on both of a source's paths.\n";
}

std::string
DescribeFigures(const PlanReport& report)
{
    const Plan& plan = report.plan;
    const bool greatest = plan.totalFlow == plan.totalFlowBound;
    Table table{{}, {}, 1, true};
    table.rows.push_back(
        {"total flow",
         RoundNumber(plan.totalFlow),
         greatest ? "the maximum" : "the maximum is at most " + RoundNumber(plan.totalFlowBound)});
    const std::string bound = "the optimum is at most " + RoundNumber(plan.fairnessBound);
    table.rows.push_back({"fairness",
                          RoundNumber(plan.fairness),
                          "the least rate over the greatest" + (plan.optimal ? "; proven optimal"
                                                                : greatest   ? "; " + bound
                                                                             : "")});
    std::string text = ToText(table);
    if (report.uniform && plan.totalFlow > 0)
    {
        text += "\nPaths planned as if all relays were equal would carry " +
                RoundNumber(report.uniform->totalFlow) + ", or " +
                RoundNumber(100 * report.uniform->totalFlow / plan.totalFlow, 3) +
                "% of this, with a fairness of " + RoundNumber(report.uniform->fairness) + ".\n";
    }
    return text;
}

std::string
DescribeLimits(const PlanReport& report)
{
    const Network& network = report.network;
    const Plan& plan = report.plan;
    if (!report.capacities.empty() && plan.cuts.empty())
    {
        return "Full relays: " + ListNames(network, FullRelays(report)) + "\n";
    }
    std::string text;
    std::vector<bool> held(network.names.size());
    if (!plan.cuts.empty())
    {
        text = "Minimum cut: " + ListNames(network, plan.minimumCut) + "\n\n";
    }
    for (const Cut& cut : plan.cuts)
    {
        text += "The cut at " + ListNames(network, cut.relays) + " holds back " +
                ListNames(network, cut.sources) + ".\n  One more tag would widen it if linked to " +
                ListNames(network, {cut.bypass.a, cut.bypass.b}, " and ") + ".\n";
        for (NodeIndex source : cut.sources)
        {
            held[source] = true;
        }
    }
    std::vector<NodeIndex> unhindered;
    for (const SourcePlan& source : plan.sources)
    {
        if (!source.direct && !held[source.source])
        {
            unhindered.push_back(source.source);
        }
    }
    if (!unhindered.empty())
    {
        text +=
            "No cut holds back " + ListNames(network, unhindered) +
            (report.strategy == ToString(Strategy::SINGLE) ? ": one path is" : ": two paths are") +
            " the limit, and more tags would not help.\n";
    }
    return text;
}

} // namespace

std::string
ToText(const PlanReport& report)
{
    const Network& network = report.network;
    const std::string head =
        CountOf(network.names.size(), "node") + ", " + CountOf(network.links.size(), "link") +
        ", sink " + ListNames(network, {network.sink}) + ", " + report.strategy + " paths\n\n";
    if (report.plan.totalFlowBound == 0)
    {
        return head + DescribePaths(report) +
               "Every source is next to the sink, so no relay limits any.\n";
    }
    return head + DescribePaths(report) + "\n" + DescribeFigures(report) + "\n" +
           DescribeLimits(report);
}

std::string
ToJson(const PlanReport& report)
{
    const Network& network = report.network;
    const Plan& plan = report.plan;
    Json json;
    json["format"] = 1;
    json["network"]["nodes"] = network.names.size();
    json["network"]["links"] = network.links.size();
    json["strategy"] = report.strategy;
    if (!report.capacities.empty())
    {
        json["flow_unit"] = report.unit;
    }
    json["total_flow"] = plan.totalFlow;
    json["total_flow_bound"] = plan.totalFlowBound;
    json["fairness"] = plan.fairness;
    json["fairness_bound"] = plan.fairnessBound;
    json["optimal"] = plan.optimal;
    for (const SourcePlan& source : plan.sources)
    {
        Json& entry = json["sources"].emplace_back();
        entry["name"] = network.names[source.source];
        entry["direct"] = source.direct;
        entry["common_nodes"] = NamesOf(network, CommonRelays(source));
        for (const Path& path : source.paths)
        {
            entry["paths"].push_back(
                {{"nodes", NamesOf(network, path.nodes)}, {"flow", path.flow}});
        }
    }
    json["minimum_cut"] = NamesOf(network, plan.minimumCut);
    json["cuts"] = Json::array();
    for (const Cut& cut : plan.cuts)
    {
        json["cuts"].push_back({{"relays", NamesOf(network, cut.relays)},
                                {"sources", NamesOf(network, cut.sources)},
                                {"bypass", NamesOf(network, {cut.bypass.a, cut.bypass.b})}});
    }
    json["full_relays"] = NamesOf(network, FullRelays(report));
    if (report.uniform)
    {
        json["uniform_plan"]["total_flow"] = report.uniform->totalFlow;
        json["uniform_plan"]["fairness"] = report.uniform->fairness;
    }
    return json.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

} // namespace ns3::hdr::cli
