// SPDX-License-Identifier: GPL-2.0-only
#include "plan-output.h"

#include "cli/support/text.h"
#include "distribution.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{
namespace
{

/// Longer lists of names are cut short in the text. The JSON has them whole.
constexpr size_t MOST_NAMES = 24;
constexpr size_t MOST_BOTTLENECKS = 5;
constexpr size_t MOST_CUTS_PRINTED = 12;

std::string
ListNames(const Network& network, const std::vector<NodeIndex>& nodes, const char* separator = ", ")
{
    std::vector<std::string> names = NameNodes(network, nodes);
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

/// The two ends of the cut's bypass, or nothing if none is known.
std::vector<NodeIndex>
ListBypass(const Cut& cut)
{
    return cut.bypass.a == cut.bypass.b ? std::vector<NodeIndex>()
                                        : std::vector{cut.bypass.a, cut.bypass.b};
}

/// The relays that the plan fills.
std::vector<NodeIndex>
FullRelays(const Network& network, const ScenarioPlan& planned)
{
    std::vector<double> loads(network.names.size());
    for (size_t source = 0; source < planned.plan.sources.size(); ++source)
    {
        // A sensing tag carries its own flow too.
        const size_t firstRelay = planned.plan.Senses(source) ? 0 : 1;
        for (const Path& path : planned.plan.sources[source].paths)
        {
            for (size_t i = firstRelay; i + 1 < path.nodes.size(); ++i)
            {
                loads[path.nodes[i]] += path.flow;
            }
        }
    }
    std::vector<NodeIndex> full;
    for (NodeIndex node : ListRelays(network))
    {
        const double capacity = planned.capacities.empty() ? 1 : planned.capacities[node];
        if (loads[node] > 0 && loads[node] > capacity * (1 - 1e-6))
        {
            full.push_back(node);
        }
    }
    return full;
}

std::string
DescribeTotals(const ScenarioPlan& planned)
{
    const Plan& plan = planned.plan;
    const bool greatest = plan.totalFlow == plan.totalFlowBound;
    TextTable table{{}, {}, 1, true};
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
    if (planned.uniform && plan.totalFlow > 0)
    {
        text += "\nPaths planned as if all relays were equal would carry " +
                RoundNumber(planned.uniform->totalFlow) + ", or " +
                RoundNumber(100 * planned.uniform->totalFlow / plan.totalFlow, 3) +
                "% of this, with a fairness of " + RoundNumber(planned.uniform->fairness) + ".\n";
    }
    return text;
}

std::string
DescribeLimits(const Network& network, const ScenarioPlan& planned, size_t mostCuts)
{
    const Plan& plan = planned.plan;
    if (!planned.capacities.empty() && plan.cuts.empty())
    {
        return "Full relays: " + ListNames(network, FullRelays(network, planned)) + "\n";
    }
    std::string text;
    std::vector<bool> held(network.names.size());
    if (!plan.cuts.empty())
    {
        text = "Minimum cut: " + ListNames(network, plan.minimumCut) + "\n\n";
    }
    for (size_t i = 0; i < std::min(plan.cuts.size(), mostCuts); ++i)
    {
        text += DescribeCut(network, plan.cuts[i]) + "\n";
        if (const std::vector<NodeIndex> ends = ListBypass(plan.cuts[i]); !ends.empty())
        {
            text += "  One more tag would widen it if linked to " +
                    ListNames(network, ends, " and ") + ".\n";
        }
    }
    if (plan.cuts.size() > mostCuts)
    {
        text += "--all prints " + Count(plan.cuts.size() - mostCuts, "more cut") + ".\n";
    }
    for (const Cut& cut : plan.cuts)
    {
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
            (planned.strategy == ToString(Strategy::SINGLE) ? ": one path is" : ": two paths are") +
            " the limit, and more tags would not help.\n";
    }
    return text;
}

std::string
DescribeBottlenecks(const Network& network, const ScenarioPlan& planned)
{
    const std::string text =
        "These are the attainable rates: " + DescribeFigure(planned.plan.totalFlow, "pkt/s") +
        " in all, at a fairness of " + RoundNumber(planned.plan.fairness) + ".\n";
    TextTable table{{"relay", "gain"}, {}};
    for (const Bottleneck& relay :
         FindBottlenecks(network, planned.plan, *planned.budget, MOST_BOTTLENECKS))
    {
        table.rows.push_back(
            {network.names[relay.relay], DescribeGain(Estimate{relay.gain, std::nullopt})});
    }
    return table.rows.empty()
               ? text
               : text +
                     "\nMore light would help most at these relays. The gain is that of the rates' "
                     "geometric mean on these paths,\nif the relay could spend twice as much.\n" +
                     ToText(table);
}

std::string
DescribePaths(const Network& network, const ScenarioPlan& planned, bool all)
{
    const Distribution rates = Distribute(network, planned.plan);
    if (all || rates.size() <= MOST_SOURCES_SHOWN)
    {
        return ToText(TabulatePlan(network, planned.plan, planned.deliveries));
    }
    Plan poorest;
    for (const SourceValue& poor : KeepPoorest(rates))
    {
        poorest.sources.push_back(planned.plan.sources[poor.source]);
    }
    return ToText(TabulateDistributions("of " + Count(rates.size(), "source"),
                                        {{"rate", rates, ""}})) +
           "\nThese are the poorest; --all prints every source.\n" +
           ToText(TabulatePlan(network, poorest, planned.deliveries));
}

} // namespace

TextTable
TabulatePlan(const Network& network, const Plan& plan, const std::map<Route, double>& deliveries)
{
    TextTable table{{"source", "rate", "common", "flow", "hops", "path"}, {}, 1, true};
    if (!deliveries.empty())
    {
        table.header.insert(table.header.end() - 1, "delivery");
    }
    for (const SourcePlan& source : plan.sources)
    {
        const std::string name = Printable(network.names[source.source]);
        for (const Path& path : source.paths)
        {
            const bool first = &path == source.paths.data();
            const std::string rate = source.direct ? "direct" : RoundNumber(RateOf(source));
            table.rows.push_back({first ? name : "",
                                  first ? rate : "",
                                  first ? std::to_string(CommonRelays(source).size()) : "",
                                  source.direct ? "" : RoundNumber(path.flow),
                                  std::to_string(path.nodes.size() - 1),
                                  ListNames(network, path.nodes, " > ")});
            if (const auto found = deliveries.find(path.nodes); found != deliveries.end())
            {
                table.rows.back().insert(table.rows.back().end() - 1,
                                         DescribeFigure(found->second, "%"));
            }
        }
    }
    return table;
}

std::string
DescribeCut(const Network& network, const Cut& cut)
{
    return "The cut at " + ListNames(network, cut.relays) + " holds back " +
           (cut.sources.size() > MOST_NAMES ? Count(cut.sources.size(), "source")
                                            : ListNames(network, cut.sources)) +
           ".";
}

std::string
ToText(const Network& network, const ScenarioPlan& planned, bool all)
{
    const std::string head =
        Count(network.names.size(), "node") + ", " + Count(network.links.size(), "link") +
        (network.moreSinks.empty() ? ", sink " : ", sinks ") +
        ListNames(network, ListSinks(network), " and ") + ", " +
        (network.mains.empty() ? "" : Count(network.mains.size(), "mains relay") + ", ") +
        planned.strategy +
        (planned.plan.adaptive ? " paths, as they are until the sink plans again\n\n"
                               : " paths\n\n") +
        DescribePaths(network, planned, all) + "\nFlows are in " + planned.unit +
        ". \"common\" counts the relays on both of a source's paths.\n" +
        (network.sensing.empty()
             ? ""
             : "A sensing tag also carries its own flow, and is not counted as common.\n") +
        (planned.deliveries.empty()
             ? ""
             : "\"delivery\" is the chance that a packet gets over all of a path's links.\n");
    if (planned.budget)
    {
        return head + "\n" + DescribeBottlenecks(network, planned);
    }
    return head +
           (planned.plan.totalFlowBound == 0
                ? (network.mains.empty()
                       ? "Every source is next to the sink, so no relay limits any.\n"
                       : "Every source reaches a sink on mains power, so no relay limits any.\n")
                : "\n" + DescribeTotals(planned) + "\n" +
                      DescribeLimits(network, planned, all ? SIZE_MAX : MOST_CUTS_PRINTED));
}

void
AddBackbone(Json& json, const Network& network)
{
    if (!network.moreSinks.empty())
    {
        json["sinks"] = NameNodes(network, ListSinks(network));
    }
    if (!network.mains.empty())
    {
        json["mains"] = NameNodes(network, network.mains);
    }
}

Json
ToJson(const Network& network, const ScenarioPlan& planned)
{
    const Plan& plan = planned.plan;
    Json json;
    json["format"] = RESULT_FORMAT;
    json["network"]["nodes"] = network.names.size();
    json["network"]["links"] = network.links.size();
    json["strategy"] = planned.strategy;
    if (planned.unit != UNIFORM_FLOW_UNIT)
    {
        json["flow_unit"] = planned.unit;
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
        entry["common_nodes"] = NameNodes(network, CommonRelays(source));
        for (const Path& path : source.paths)
        {
            entry["paths"].push_back(
                {{"nodes", NameNodes(network, path.nodes)}, {"flow", path.flow}});
            if (!planned.deliveries.empty())
            {
                entry["paths"].back()["delivery"] = planned.deliveries.at(path.nodes);
            }
        }
    }
    if (!network.sensing.empty())
    {
        json["sensing"] = NameNodes(network, network.sensing);
    }
    AddBackbone(json, network);
    json["minimum_cut"] = NameNodes(network, plan.minimumCut);
    json["cuts"] = Json::array();
    for (const Cut& cut : plan.cuts)
    {
        json["cuts"].push_back({{"relays", NameNodes(network, cut.relays)},
                                {"sources", NameNodes(network, cut.sources)},
                                {"bypass", NameNodes(network, ListBypass(cut))}});
    }
    if (planned.budget)
    {
        json["bottlenecks"] = Json::array();
        for (const Bottleneck& relay :
             FindBottlenecks(network, plan, *planned.budget, MOST_BOTTLENECKS))
        {
            json["bottlenecks"].push_back(
                {{"relay", network.names[relay.relay]}, {"gain", relay.gain}});
        }
        return json;
    }
    json["full_relays"] = NameNodes(network, FullRelays(network, planned));
    if (planned.uniform)
    {
        json["uniform_plan"]["total_flow"] = planned.uniform->totalFlow;
        json["uniform_plan"]["fairness"] = planned.uniform->fairness;
    }
    return json;
}

} // namespace ns3::hdr::cli
