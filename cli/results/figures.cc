// SPDX-License-Identifier: GPL-2.0-only
#include "figures.h"

#include "cli/support/digest.h"
#include "cli/support/text.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::cli
{

namespace
{

/// The figures of one kind of result, and how to read each from it.
template <typename Result>
struct FigureList
{
    using Reader = std::function<std::optional<double>(const Result&)>;

    /// A figure without a reader is filled in by NameFigures.
    void Add(const FigureName& name, const Reader& reader = nullptr)
    {
        names.push_back(name);
        readers.push_back(reader);
    }

    Figures Read(const Result& result) const
    {
        Figures figures;
        for (size_t i = 0; i < names.size(); ++i)
        {
            const std::optional<double> value = readers[i] ? readers[i](result) : std::nullopt;
            if (value && std::isfinite(*value))
            {
                figures[names[i].key] = *value;
            }
        }
        return figures;
    }

    std::vector<FigureName> names;
    std::vector<Reader> readers;
};

/// Reads the least over the greatest of one of the sources' rates.
auto
FairnessOf(std::optional<double> SourceResult::*rate)
{
    return [rate](const RunResult& result) {
        double least = FOREVER;
        double greatest = 0;
        for (const SourceResult& source : result.sources)
        {
            least = std::min(least, (source.*rate).value_or(least));
            greatest = std::max(greatest, (source.*rate).value_or(greatest));
        }
        return greatest > 0 ? std::optional(least / greatest) : std::nullopt;
    };
}

/// The figures that a whole run and a single source have in common.
template <typename Result>
FigureList<Result>
ListTrafficFigures()
{
    FigureList<Result> list;
    list.Add({"throughput_pps", "throughput", "pkt/s"}, &Result::throughputPps);
    list.Add({"optimum_pps", "optimum", "pkt/s", "attainable_pps"}, &Result::optimumPps);
    list.Add({"share_of_optimum", "share of optimum", "%", "attainable_pps"},
             &Result::shareOfOptimum);
    list.Add({"offered_pps", "offered", "pkt/s"}, &Result::offeredPps);
    list.Add({"switches", "switches", ""}, &Result::switches);
    list.Add({"mean_delay_s", "mean delay", "s"}, &Result::meanDelayS);
    list.Add({"p95_delay_s", "95th-percentile delay", "s"}, &Result::p95DelayS);
    return list;
}

template <typename Result>
void
AddDrops(FigureList<Result>& list, DropReason reason)
{
    std::string words = ToString(reason);
    std::replace(words.begin(), words.end(), '_', ' ');
    list.Add({"dropped_" + ToString(reason), "dropped: " + words, ""},
             [reason](const Result& r) { return r.packets.dropped[static_cast<size_t>(reason)]; });
}

template <typename Result>
void
AddPacketFigures(FigureList<Result>& list)
{
    list.Add({"offered_packets", "packets offered", ""},
             [](const Result& r) { return r.packets.offered; });
    list.Add({"delivered_packets", "packets delivered", ""},
             [](const Result& r) { return r.packets.delivered; });
    for (size_t i = 0; i <= static_cast<size_t>(DropReason::QUEUE_FULL); ++i)
    {
        AddDrops(list, static_cast<DropReason>(i));
    }
    list.Add({"in_flight_packets", "packets still in flight", ""},
             [](const Result& r) { return r.packets.inFlight; });
}

/// Figures are only ever appended, so that the columns of the CSV files keep their places.
template <typename Result>
void
AddLaterFigures(FigureList<Result>& list)
{
    list.Add({"attainable_pps", "attainable", "pkt/s"}, &Result::attainablePps);
    list.Add({"share_of_attainable", "share of attainable", "%"}, &Result::shareOfAttainable);
    list.Add({"planned_flow_pps", "planned flow", "pkt/s"});
}

template <typename Result>
void
AddLimitFigures(FigureList<Result>& list)
{
    list.Add({"limit_pps", "limit", "pkt/s"}, &Result::limitPps);
    list.Add({"share_of_limit", "share of limit", "%"}, &Result::shareOfLimit);
}

template <typename Result>
void
AddDemandFigures(FigureList<Result>& list)
{
    list.Add({"due_pps", "readings due", "pkt/s"}, &Result::duePps);
    list.Add({"delivery_ratio", "delivery ratio", "%"}, &Result::deliveryRatio);
}

/// People see these in the table of steps, and not in that of the totals.
void
AddStageFigures(FigureList<RunResult>& list,
                const std::string& key,
                std::optional<Stage> RunResult::*stage)
{
    list.Add({key + "_pps", "", "pkt/s", "throughput_pps"}, [stage](const RunResult& r) {
        return r.*stage ? std::optional((r.*stage)->pps) : std::nullopt;
    });
    list.Add({key + "_share", "", "%", "throughput_pps"},
             [stage](const RunResult& r) { return (r.*stage).value_or(Stage()).shareOfLimit; });
}

const FigureList<RunResult> TOTALS = [] {
    FigureList<RunResult> list = ListTrafficFigures<RunResult>();
    list.Add({"fairness", "fairness (least/greatest)", ""}, &RunResult::fairness);
    list.Add({"jain_index", "Jain's index", ""}, &RunResult::jainIndex);
    list.Add({"optimum_fairness", "fairness of the optimum", "", "attainable_pps"},
             FairnessOf(&SourceResult::optimumPps));
    list.Add({"optimum_gap", "certified gap of the optimum", "", "attainable_pps"},
             &RunResult::optimumGap);
    list.Add({"energy_per_packet_j", "energy per delivered packet", "J"},
             &RunResult::energyPerPacketJ);
    list.Add({"first_depletion_s", "first depletion", "s"}, &RunResult::firstDepletionS);
    list.Add({"time_off_s", "mean time off", "s"}, &RunResult::timeOffS);
    list.Add({"mean_harvested_j", "mean harvest of a relay", "J"});
    list.Add({"planned_flow", "planned flow (in relays)", "", "planned_flow_pps"});
    list.Add({"planned_fairness", "planned fairness", ""});
    AddPacketFigures(list);
    AddLaterFigures(list);
    list.Add({"attainable_fairness", "attainable fairness", ""},
             FairnessOf(&SourceResult::attainablePps));
    list.Add({"poorest_share", "poorest source's share", "%"}, &RunResult::poorestShare);
    list.Add({"duration_s", "duration", "s"}, &RunResult::durationS);
    list.Add({"warmup_s", "warm-up", "s"}, &RunResult::warmupS);
    list.Add({"settled", "settled", YES_OR_NO}, &RunResult::settled);
    AddLimitFigures(list);
    list.Add({"limit_gap", "certified gap of the limit", ""}, &RunResult::limitGap);
    AddStageFigures(list, "after_paths", &RunResult::afterPaths);
    AddStageFigures(list, "after_overhearing", &RunResult::afterOverhearing);
    AddStageFigures(list, "after_control", &RunResult::afterControl);
    list.Add({"worst_hour_pps", "worst hour", "pkt/s"}, &RunResult::worstHourPps);
    list.Add({"replans", "re-plans", ""}, [](const RunResult& r) {
        return r.finalPlan ? std::optional<double>(r.replanTimesS.size()) : std::nullopt;
    });
    AddStageFigures(list, "after_idling", &RunResult::afterIdling);
    list.Add({"hourly_mean_pps", "hourly mean (geometric)", "pkt/s"}, &RunResult::hourlyMeanPps);
    list.Add({"firm_pps", "firm rate", "pkt/s"}, &RunResult::firmPps);
    list.Add({"sources_at_demand", "sources at their demand", ""}, &RunResult::sourcesAtDemand);
    AddDemandFigures(list);
    list.Add({"worst_delivery_ratio", "worst source's delivery ratio", "%"},
             &RunResult::worstDeliveryRatio);
    AddDrops(list, DropReason::NO_ROUTE);
    list.Add({"mean_hops", "mean hops", ""}, &RunResult::meanHops);
    list.Add({"tries_per_packet", "tries per delivered packet", ""}, &RunResult::triesPerPacket);
    list.Add({"control_pps", "control frames", "pkt/s"}, &RunResult::controlPps);
    list.Add({"off_share", "share of time off", "%"}, &RunResult::offShare);
    return list;
}();

const FigureList<SourceResult> SOURCES = [] {
    FigureList<SourceResult> list = ListTrafficFigures<SourceResult>();
    list.Add({"planned_flow", "planned flow (in relays)", "", "planned_flow_pps"});
    AddPacketFigures(list);
    AddLaterFigures(list);
    AddLimitFigures(list);
    list.Add({"firm_pps", "firm rate", "pkt/s"}, &SourceResult::firmPps);
    AddDemandFigures(list);
    AddDrops(list, DropReason::NO_ROUTE);
    list.Add({"mean_hops", "mean hops", ""}, &SourceResult::meanHops);
    return list;
}();

const FigureList<RelayResult> RELAYS = [] {
    FigureList<RelayResult> list;
    const auto addEnergy = [&](const char* key,
                               const char* label,
                               const std::function<double(const EnergyLedger&)>& read) {
        list.Add({key, label, "J"},
                 [read](const RelayResult& relay) { return read(relay.energy); });
    };
    addEnergy("initial_j", "initial", &EnergyLedger::initialJ);
    addEnergy("harvested_j", "harvested", &EnergyLedger::harvestedJ);
    addEnergy("consumed_j", "consumed", &EnergyLedger::ConsumedJ);
    addEnergy("data_j", "data", &EnergyLedger::dataJ);
    addEnergy("overheard_j", "overhearing", &EnergyLedger::overheardJ);
    addEnergy("control_j", "control", &EnergyLedger::controlJ);
    addEnergy("idle_j", "idling", &EnergyLedger::idleJ);
    addEnergy("other_j", "other loads", &EnergyLedger::otherJ);
    addEnergy("spilled_j", "spilled", &EnergyLedger::spilledJ);
    addEnergy("lost_j", "lost", &EnergyLedger::lostJ);
    addEnergy("final_j", "left in store", &EnergyLedger::finalJ);
    list.Add({"time_off_s", "time off", "s"}, &RelayResult::timeOffS);
    list.Add({"first_depletion_s", "first depletion", "s"}, &RelayResult::firstDepletionS);
    return list;
}();

void
AddPaths(RunFigures& run,
         const Network& network,
         const ScenarioPlan& planned,
         const RunResult& result)
{
    const auto addFlow = [&](Figures& figures, double flow) {
        figures["planned_flow"] = flow;
        if (planned.unit == HARVEST_FLOW_UNIT)
        {
            figures["planned_flow_pps"] = flow;
        }
    };
    const Plan& plan = planned.plan;
    const Plan& last = result.finalPlan ? *result.finalPlan : plan;
    // Learning has a cost even where it changes no path, and that is no exact zero to leave out.
    run.pathsDigest = DigestPaths(plan) + (plan.adaptive ? " adaptive" : "");
    addFlow(run.totals, plan.totalFlow);
    run.totals["planned_fairness"] = plan.fairness;
    for (size_t i = 0; i < run.sources.size(); ++i)
    {
        for (const size_t path : {0, 1})
        {
            run.sources[i].paths.push_back({NameNodes(network, last.sources[i].paths[path].nodes),
                                            result.sources[i].pathThroughputPps[path]});
        }
        if (const std::array<Path, 2>& paths = plan.sources[i].paths; !run.sources[i].direct)
        {
            addFlow(run.sources[i].figures, paths[0].flow + paths[1].flow);
        }
    }
}

} // namespace

const std::vector<FigureName>&
TotalFigureNames()
{
    return TOTALS.names;
}

const std::vector<FigureName>&
SourceFigureNames()
{
    return SOURCES.names;
}

const std::vector<FigureName>&
RelayFigureNames()
{
    return RELAYS.names;
}

const FigureName&
NameTotal(const std::string& key)
{
    return *std::find_if(TOTALS.names.begin(), TOTALS.names.end(), [&](const FigureName& name) {
        return name.key == key;
    });
}

std::vector<FigureName>
ChooseShownFigures(const std::vector<FigureName>& names,
                   const std::function<bool(const std::string&)>& has)
{
    static const std::vector<std::string> CHIEF = {"delivery_ratio",
                                                   "worst_delivery_ratio",
                                                   "throughput_pps",
                                                   "due_pps",
                                                   "sources_at_demand",
                                                   "limit_pps",
                                                   "share_of_limit",
                                                   "attainable_pps",
                                                   "share_of_attainable",
                                                   "poorest_share",
                                                   "hourly_mean_pps",
                                                   "worst_hour_pps",
                                                   "firm_pps",
                                                   "replans",
                                                   "settled",
                                                   "duration_s",
                                                   "warmup_s"};
    std::vector<FigureName> shown;
    std::copy_if(names.begin(),
                 names.end(),
                 std::back_inserter(shown),
                 [&](const FigureName& name) { return has(name.key) && !has(name.supersededBy); });
    const auto rank = [](const FigureName& name) {
        return std::find(CHIEF.begin(), CHIEF.end(), name.key);
    };
    std::stable_sort(shown.begin(), shown.end(), [&](const auto& a, const auto& b) {
        return rank(a) < rank(b);
    });
    return shown;
}

std::optional<double>
FindFigure(const Figures& figures, const std::string& key)
{
    const auto found = figures.find(key);
    return found == figures.end() ? std::nullopt : std::optional(found->second);
}

RunFigures
NameFigures(const Scenario& scenario, const ScenarioPlan& planned, const RunResult& result)
{
    const Network& network = scenario.network;
    RunFigures run;
    run.sensors = ListSensors(scenario);
    run.notes = result.notes;
    run.replanTimesS = result.replanTimesS;
    run.totals = TOTALS.Read(result);
    for (const SourceResult& source : result.sources)
    {
        run.sources.push_back(
            {network.names[source.node], source.direct, SOURCES.Read(source), {}});
    }
    std::vector<NodeIndex> inUse;
    if (result.hasPaths)
    {
        AddPaths(run, network, planned, result);
        inUse = RelaysOnPaths(result.finalPlan ? *result.finalPlan : planned.plan);
    }
    else
    {
        for (const char* key : {"optimum_pps", "optimum_gap", "attainable_pps", "firm_pps"})
        {
            run.totals.erase(key);
        }
        inUse = ListRelays(network);
    }
    for (const RelayResult& relay : result.relays)
    {
        const bool onPath = std::binary_search(inUse.begin(), inUse.end(), relay.node);
        run.relays.push_back({network.names[relay.node], onPath, RELAYS.Read(relay)});
        if (onPath)
        {
            run.totals["mean_harvested_j"] +=
                relay.energy.harvestedJ / static_cast<double>(inUse.size());
        }
    }
    for (const LinkTraffic& link : result.links)
    {
        run.links.push_back({network.names[link.from], network.names[link.to], link.pps});
    }
    for (size_t i = 0; i < result.remarks.size(); ++i)
    {
        const std::string& kind = result.remarks[i].kind;
        i < result.doubts.size() ? run.doubts.push_back({kind, result.doubts[i].text})
                                 : run.noteKinds.push_back(kind);
    }
    for (const std::string& warning : planned.warnings)
    {
        run.doubts.push_back({"plan", warning});
    }
    return run;
}

std::string
DigestPaths(const Plan& plan)
{
    std::string text;
    for (const SourcePlan& source : plan.sources)
    {
        const auto [first, second] = std::minmax(source.paths[0].nodes, source.paths[1].nodes);
        for (const Route& route : {first, second})
        {
            for (const NodeIndex node : route)
            {
                text += std::to_string(node) + ' ';
            }
        }
    }
    return DigestToString(DigestText(text));
}

bool
HasPaths(const Figures& totals)
{
    return totals.count("optimum_pps") > 0;
}

bool
HasDip(const Figures& totals)
{
    return FindFigure(totals, "worst_hour_pps").value_or(FOREVER) <
           FindFigure(totals, "throughput_pps").value_or(0) / 2;
}

const CeilingNames&
ChooseCeiling(const Figures& totals)
{
    static constexpr CeilingNames ATTAINABLE = {
        "attainable",
        "attainable_pps",
        "share_of_attainable",
        "attainable_fairness",
        "The attainable rates are those with the greatest sum of logarithms that the harvests "
        "pay for on the same paths, after leakage, idling, losses and overhearing. Their share "
        "shows how well the protocol uses its paths, and not which paths are better."};
    static constexpr CeilingNames OPTIMUM = {
        "optimum",
        "optimum_pps",
        "share_of_optimum",
        "optimum_fairness",
        "The optimum rates are those with the greatest sum of logarithms, for the same paths and "
        "mean harvests, with overhearing and control traffic free."};
    static constexpr CeilingNames LIMIT =
        {"limit", "limit_pps", "share_of_limit", "", LIMIT_NOTE, false};
    return totals.count(ATTAINABLE.rateKey) > 0 ? ATTAINABLE : HasPaths(totals) ? OPTIMUM : LIMIT;
}

std::vector<std::string>
NameNodes(const Network& network, const std::vector<NodeIndex>& nodes)
{
    std::vector<std::string> names;
    for (const NodeIndex node : nodes)
    {
        names.push_back(network.names.at(node));
    }
    return names;
}

Multiple
ChooseMultiple(double size, const std::string& unit)
{
    static const std::map<std::string, std::vector<Multiple>> MULTIPLES = {
        {"J", {{1, "J"}, {1e-3, "mJ"}, {1e-6, "µJ"}, {1e-9, "nJ"}}},
        {"s", {{86400, "d"}, {3600, "h"}, {60, "min"}, {1, "s"}, {1e-3, "ms"}}},
        {"%", {{0.01, "%"}}}};
    const auto found = MULTIPLES.find(unit);
    if (found == MULTIPLES.end() || (size == 0 && unit != "%"))
    {
        return {1, unit};
    }
    // A longer unit of time is the clearer one only when there are several of it.
    const auto fits = [&](const Multiple& m) {
        return std::abs(size) >= (m.size > 1 ? 2 : 1) * m.size;
    };
    return *std::find_if(found->second.begin(), found->second.end() - 1, fits);
}

std::string
DescribeFigure(double value, const std::string& unit, std::optional<double> margin)
{
    if (unit == YES_OR_NO)
    {
        return value == 1 ? "yes" : value == 0 ? "no" : "not always";
    }
    const Multiple multiple = ChooseMultiple(value, unit);
    const std::string text = RoundWithMargin(value / multiple.size,
                                             margin.value_or(0) / multiple.size,
                                             unit == "%" ? 3 : 4);
    return text + (unit.empty() || unit == "%" ? "" : " ") + multiple.unit;
}

std::string
CsvColumns(const std::vector<FigureName>& names)
{
    std::string text;
    for (const FigureName& name : names)
    {
        text += "," + name.key;
    }
    return text;
}

std::string
CsvFields(const std::vector<FigureName>& names, const Figures& figures)
{
    std::string text;
    for (const FigureName& name : names)
    {
        const std::optional<double> value = FindFigure(figures, name.key);
        const char* flag = value == 1 ? "true" : "false";
        text += "," + (!value ? "" : name.unit == YES_OR_NO ? flag : ExactNumber(*value));
    }
    return text;
}

} // namespace ns3::hdr::cli
