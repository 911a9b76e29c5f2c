// SPDX-License-Identifier: GPL-2.0-only
#include "result-tables.h"

#include "cli/support/text.h"
#include "distribution.h"
#include "findings.h"

#include <algorithm>
#include <cmath>
#include <set>

namespace ns3::hdr::cli
{

namespace
{

constexpr size_t RELAYS_IN_TERMINAL = 20;
constexpr size_t SOURCES_IN_BRIEF = 6;

/// The poorest source is in trouble below this share of its attainable rate.
constexpr double POOR_SHARE = 0.8;

/// From one step to the next, as a factor. A steady run can beat a ceiling by a little.
constexpr double GREATEST_GAIN = 1.05;

const std::set<std::string> HOURLY_KEYS = {"hourly_mean_pps", "worst_hour_pps", "firm_pps"};

constexpr const char* HOW_TO_SEE_ALL = "--all prints every figure.\n";

/// Adds the keys of the figures that answer a run's question, and of those that show trouble in it.
void
AddBriefKeys(std::set<std::string>& keys,
             const Figures& totals,
             size_t sourceCount,
             const CeilingNames& ceiling)
{
    const auto addIf = [&keys](bool shown, const std::set<std::string>& some) {
        keys.insert(some.begin(), shown ? some.end() : some.begin());
    };
    addIf(true, {"throughput_pps", "share_of_limit", ceiling.rateKey, ceiling.shareKey});
    addIf(true, {"delivery_ratio", "due_pps"});
    addIf(sourceCount > 1, {"worst_delivery_ratio"});
    addIf(sourceCount > 1 && ceiling.ofPaths, {"sources_at_demand"});
    addIf(true, {"duration_s", "mean_delay_s", "energy_per_packet_j", "replans"});
    addIf(!ceiling.ofPaths, {"mean_hops", "tries_per_packet", "control_pps"});
    addIf(sourceCount > 1, {"fairness"});
    addIf(sourceCount > 1 && ceiling.ofPaths && FindFigure(totals, "poorest_share") < POOR_SHARE,
          {"poorest_share"});
    addIf(HasDip(totals), HOURLY_KEYS);
    addIf(FindFigure(totals, "time_off_s") > 0, {"first_depletion_s", "time_off_s"});
    for (const auto& [key, value] : totals)
    {
        addIf(io::StartsWith(key, "dropped_") && value > 0, {key, "offered_packets"});
    }
}

/// Collects rows of labels and figures, and gives a column for each figure that some row has.
class FigureRows
{
  public:
    void Add(const std::vector<std::string>& labels, const Estimates& estimates)
    {
        m_rows.emplace_back(labels, estimates);
    }

    void Add(const std::string& label, const Figures& figures)
    {
        Add({label}, Estimates());
        for (const auto& [key, value] : figures)
        {
            m_rows.back().second[key] = {value, std::nullopt};
        }
    }

    /// With `keys`, only those figures are shown. Those in `first` lead.
    TextTable Tabulate(const std::vector<std::string>& header,
                       const std::vector<FigureName>& names,
                       const std::set<std::string>& keys = {},
                       const std::vector<std::string>& first = {}) const
    {
        std::vector<FigureName> shown = ChooseShownFigures(names, [&](const std::string& key) {
            return (keys.empty() || keys.count(key) > 0) &&
                   std::any_of(m_rows.begin(), m_rows.end(), [&](const auto& row) {
                       return row.second.count(key) > 0;
                   });
        });
        std::stable_sort(shown.begin(), shown.end(), [&](const auto& a, const auto& b) {
            return std::find(first.begin(), first.end(), a.key) <
                   std::find(first.begin(), first.end(), b.key);
        });
        TextTable table{header, {}, header.size()};
        for (const FigureName& name : shown)
        {
            table.header.push_back(name.label);
        }
        for (const auto& [labels, estimates] : m_rows)
        {
            table.rows.push_back(labels);
            for (const FigureName& name : shown)
            {
                table.rows.back().push_back(
                    DescribeEstimate(FindEstimate(estimates, name.key), name.unit));
            }
        }
        return table;
    }

  private:
    std::vector<std::pair<std::vector<std::string>, Estimates>> m_rows;
};

TextTable
Transpose(TextTable table)
{
    table.rows.insert(table.rows.begin(), table.header);
    std::vector<std::vector<std::string>> columns(table.header.size());
    for (size_t i = 0; i < columns.size() * table.rows.size(); ++i)
    {
        columns[i % columns.size()].push_back(table.rows[i / columns.size()][i % columns.size()]);
    }
    return {columns.front(), {columns.begin() + 1, columns.end()}};
}

std::string
LabelSource(const std::string& name, bool direct)
{
    return direct ? name + " (direct)" : name;
}

/// What every table of sources shows, with some further keys.
std::set<std::string>
ListSourceKeys(std::set<std::string> keys)
{
    keys.insert({"delivery_ratio",
                 "throughput_pps",
                 "share_of_limit",
                 "attainable_pps",
                 "share_of_attainable",
                 "optimum_pps",
                 "share_of_optimum",
                 "switches"});
    return keys;
}

} // namespace

bool
HasDemand(const Comparison& comparison)
{
    return std::any_of(comparison.values.begin(), comparison.values.end(), [](const auto& value) {
        return value.second.totals.count("delivery_ratio") > 0;
    });
}

TextTable
TabulateTotals(const RunFigures& run, bool all)
{
    std::set<std::string> keys;
    AddBriefKeys(keys, run.totals, run.sources.size(), ChooseCeiling(run.totals));
    FigureRows rows;
    rows.Add("", run.totals);
    TextTable table{
        {},
        Transpose(rows.Tabulate({""}, TotalFigureNames(), all ? decltype(keys)() : keys)).rows};
    for (auto doubt = run.doubts.rbegin(); doubt != run.doubts.rend(); ++doubt)
    {
        table.rows.insert(table.rows.begin(), {"doubt", doubt->kind});
    }
    return table;
}

TextTable
TabulateTotals(const Comparison& comparison, bool all)
{
    std::set<std::string> keys = comparison.key == STRATEGY_KEY || comparison.key == PROTOCOL_KEY
                                     ? std::set<std::string>()
                                     : HOURLY_KEYS;
    FigureRows rows;
    std::vector<std::string> worst = {"worst source"};
    bool anyDoubt = false;
    for (const auto& [value, summary] : comparison.values)
    {
        rows.Add({value, summary.DescribeDoubts()}, summary.totals);
        anyDoubt |= !summary.doubts.empty();
        const Distribution ratios = Distribute(summary, "delivery_ratio");
        worst.push_back(ratios.empty() ? "-" : ratios.front().name);
        Figures means;
        for (const auto& [key, estimate] : summary.totals)
        {
            means[key] = estimate.mean;
        }
        // No sources are listed where they differ between replications.
        AddBriefKeys(keys,
                     means,
                     summary.sources.empty() ? SIZE_MAX : summary.sources.size(),
                     *comparison.ceiling);
    }
    const bool demand = HasDemand(comparison);
    const std::vector<std::string> first = demand ? DEMAND_FIGURES : std::vector<std::string>();
    keys.insert(first.begin(), first.end());
    const std::string corner = NAMED_AXES.count(comparison.key) > 0 ? "" : comparison.key;
    TextTable table = Transpose(rows.Tabulate({corner, "doubts"},
                                              TotalFigureNames(),
                                              all ? decltype(keys)() : keys,
                                              first));
    if (demand)
    {
        table.rows.insert(table.rows.begin() + 2,
                          worst); // After the doubts and the delivery ratio.
    }
    table.rows.erase(table.rows.begin(), table.rows.begin() + (anyDoubt ? 0 : 1));
    return table;
}

TextTable
TabulateSources(const RunFigures& run, bool all)
{
    FigureRows rows;
    for (const SourceFigures& source : run.sources)
    {
        rows.Add(LabelSource(source.name, source.direct), source.figures);
    }
    return rows.Tabulate({"source"},
                         SourceFigureNames(),
                         all ? ListSourceKeys({"mean_delay_s", "p95_delay_s"})
                             : ListSourceKeys({}));
}

TextTable
TabulateSources(const Comparison& comparison)
{
    FigureRows rows;
    for (const auto& [value, summary] : comparison.values)
    {
        for (const SourceSummary& source : summary.sources)
        {
            rows.Add({value, LabelSource(source.name, source.direct)}, source.estimates);
        }
    }
    return rows.Tabulate({NameValues(comparison.key).noun, "source"},
                         SourceFigureNames(),
                         ListSourceKeys({"planned_flow", "planned_flow_pps"}));
}

TextTable
TabulateSpread(const RunFigures& run)
{
    const CeilingNames& ceiling = ChooseCeiling(run.totals);
    const auto isShown = [&](const std::string& key) {
        return io::IsOneOf(key,
                           {"delivery_ratio",
                            "throughput_pps",
                            ceiling.shareKey,
                            "share_of_limit",
                            "mean_delay_s"});
    };
    std::vector<DistributionRow> rows;
    for (const FigureName& name : ChooseShownFigures(SourceFigureNames(), isShown))
    {
        rows.push_back({name.label, Distribute(run, name.key), name.unit});
    }
    return TabulateDistributions("of " + Count(Distribute(run, "throughput_pps").size(), "source"),
                                 rows);
}

std::vector<DistributionRow>
DistributeEach(const Comparison& comparison, const std::string& key, const std::string& unit)
{
    std::vector<DistributionRow> rows;
    rows.reserve(comparison.values.size());
    for (const auto& [value, summary] : comparison.values)
    {
        rows.push_back({value, Distribute(summary, key), unit});
    }
    return rows;
}

TextTable
TabulateSpread(const Comparison& comparison)
{
    return HasDemand(comparison)
               ? TabulateDistributions("a source's delivery ratio",
                                       DistributeEach(comparison, "delivery_ratio", "%"))
               : TabulateDistributions("a source's throughput",
                                       DistributeEach(comparison, "throughput_pps", "pkt/s"));
}

TextTable
TabulatePoorest(const RunFigures& run)
{
    const char* key = run.totals.count("delivery_ratio") > 0 ? "delivery_ratio" : "throughput_pps";
    FigureRows rows;
    for (const SourceValue& poor : KeepPoorest(Distribute(run, key)))
    {
        rows.Add(poor.name, run.sources[poor.source].figures);
    }
    return rows.Tabulate({"poorest"}, SourceFigureNames(), ListSourceKeys({}));
}

TextTable
TabulatePoorest(const Comparison& comparison)
{
    const char* key = HasDemand(comparison) ? "delivery_ratio" : "throughput_pps";
    TextTable table{{"", "the poorest sources"}, {}, 2};
    for (const auto& [value, summary] : comparison.values)
    {
        std::vector<std::string> names;
        for (const SourceValue& poor : KeepPoorest(Distribute(summary, key)))
        {
            names.push_back(poor.name);
        }
        table.rows.push_back({value, Join(names, ", ")});
    }
    return table;
}

TextTable
TabulatePoints(const Results& results, size_t limit)
{
    const Grid& grid = results.GetGrid();
    TextTable table;
    for (const Override& varied : grid.ListValues(0))
    {
        table.header.push_back(varied.key);
    }
    table.labelColumns = table.header.size();
    const CeilingNames& ceiling = results.GetCeiling();
    std::vector<Summary> summaries;
    for (size_t point = 0; point < std::min(limit, grid.CountPoints()); ++point)
    {
        Summary& summary = summaries.emplace_back(results.Summarize(point));
        summary.sources = std::vector<SourceSummary>(); // They may be many, and are not shown.
        summary.links = std::vector<LinkFigures>();
    }
    const std::vector<FigureName> names =
        ChooseShownFigures(TotalFigureNames(), [&](const std::string& key) {
            return io::IsOneOf(key, {"throughput_pps", ceiling.shareKey}) ||
                   key == (ceiling.ofPaths ? "fairness" : "mean_delay_s") ||
                   (io::IsOneOf(key, {"hourly_mean_pps", "worst_hour_pps"}) && results.HasDips()) ||
                   (io::IsOneOf(key, {"delivery_ratio", "worst_delivery_ratio"}) &&
                    results.HasDemand()) ||
                   (key == "share_of_limit" && results.HasLimit());
        });
    table.header.emplace_back("runs");
    for (const FigureName& name : names)
    {
        table.header.push_back(name.label.substr(0, name.label.find(" (")));
    }
    table.endsWithText = !results.GetDoubts().empty();
    if (table.endsWithText)
    {
        table.header.emplace_back("doubts");
    }
    for (size_t point = 0; point < summaries.size(); ++point)
    {
        std::vector<std::string> row;
        for (const Override& varied : grid.ListValues(point))
        {
            row.push_back(Shorten(varied.value, 40));
        }
        const Summary& summary = summaries[point];
        row.push_back(std::to_string(summary.replications));
        for (const FigureName& name : names)
        {
            row.push_back(DescribeEstimate(FindEstimate(summary.totals, name.key), name.unit));
        }
        if (table.endsWithText)
        {
            row.push_back(summary.DescribeDoubts());
        }
        table.rows.push_back(row);
    }
    return table;
}

std::vector<Step>
ListSteps(const RunFigures& run)
{
    Figures totals = run.totals;
    totals["whole"] = 1;
    std::vector<Step> steps;
    for (const auto& [cause, label, rateKey, shareKey] :
         {std::array{"", "the network's limit", "limit_pps", "whole"},
          {"paths", "on these paths", "after_paths_pps", "after_paths_share"},
          {"overheard",
           "after overhearing (attainable)",
           "after_overhearing_pps",
           "after_overhearing_share"},
          {"control", "after control traffic", "after_control_pps", "after_control_share"},
          {"idling", "after idling in the dark", "after_idling_pps", "after_idling_share"},
          {"protocol", "delivered by the protocol", "throughput_pps", "share_of_limit"}})
    {
        if (std::string_view(cause) == "idling" &&
            FindFigure(totals, rateKey).value_or(steps.back().ratePps) == steps.back().ratePps)
        {
            continue; // Nothing idled in the dark, or the result is from before hdr 0.3.
        }
        if (totals.count(rateKey) == 0 || totals.count(shareKey) == 0)
        {
            return {};
        }
        steps.push_back({cause, label, totals[rateKey], totals[shareKey]});
    }
    return steps;
}

bool
ShowsLosses(const std::vector<Step>& steps)
{
    const auto misleads = [](const Step& before, const Step& after) {
        return after.share == 0 || after.share > GREATEST_GAIN * before.share;
    };
    return std::adjacent_find(steps.begin(), steps.end(), misleads) == steps.end();
}

TextTable
TabulateSteps(const std::vector<Step>& steps)
{
    TextTable table{{"", "in all", "share of limit", "lost"}, {}};
    table.header.resize(ShowsLosses(steps) ? 4 : 2);
    for (size_t i = 0; i < steps.size(); ++i)
    {
        const double lost =
            i == 0 ? 0 : std::round(1000 * (steps[i - 1].share - steps[i].share)) / 1000;
        const std::string loss = ExactNumber(io::RoundDecimal(100 * lost) + 0.0) + "%";
        table.rows.push_back({steps[i].label,
                              DescribeFigure(steps[i].ratePps, "pkt/s"),
                              DescribeFigure(steps[i].share, "%"),
                              i == 0     ? ""
                              : lost < 0 ? "none"
                                         : loss});
        table.rows.back().resize(table.header.size());
    }
    return table;
}

TextTable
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
    TextTable table{{"source", "path", "throughput", "nodes"}, {}, 2, true};
    for (size_t i = 0; HasPaths(run.totals) && i < run.sources.size(); ++i)
    {
        const SourceFigures& source = run.sources[i];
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
    std::vector<RelayFigures> relays;
    const auto isOnPath = std::mem_fn(&RelayFigures::onPath);
    std::copy_if(run.relays.begin(), run.relays.end(), std::back_inserter(relays), isOnPath);
    std::stable_sort(relays.begin(), relays.end(), [](const auto& a, const auto& b) {
        return FindFigure(a.figures, "consumed_j") > FindFigure(b.figures, "consumed_j");
    });
    relays.resize(std::min(relays.size(), limit));
    return relays;
}

std::string
DescribeBusiestRelays(const RunFigures& run, size_t shown)
{
    const size_t onPaths =
        std::count_if(run.relays.begin(), run.relays.end(), std::mem_fn(&RelayFigures::onPath));
    return (shown < onPaths ? "the " + std::to_string(shown) + " busiest of the " : "the ") +
           Count(onPaths, "relay") + (HasPaths(run.totals) ? " on paths" : " that carried data");
}

TextTable
TabulateRelays(const std::vector<RelayFigures>& relays)
{
    const bool idles = std::any_of(relays.begin(), relays.end(), [](const RelayFigures& relay) {
        return FindFigure(relay.figures, "idle_j") > 0;
    });
    FigureRows rows;
    for (const RelayFigures& relay : relays)
    {
        Figures figures = relay.figures;
        for (const char* key : {"initial_j", "consumed_j", "other_j"})
        {
            figures.erase(key);
        }
        if (!idles)
        {
            figures.erase("idle_j");
        }
        rows.Add(relay.name, figures);
    }
    return rows.Tabulate({"relay"}, RelayFigureNames());
}

std::string
DescribeRun(const RunFigures& run, bool all)
{
    std::string text = Join(StateFindings(run), "\n") + '\n';
    for (const std::string& note : run.notes)
    {
        text += Printable(note) + '\n';
    }
    const std::vector<Step> steps = ListSteps(run);
    text += (steps.empty() ? "" : '\n' + ToText(TabulateSteps(steps))) + '\n' +
            ToText(TabulateTotals(run, all));
    if (Distribute(run, "throughput_pps").size() > SOURCES_IN_BRIEF)
    {
        text += '\n' + ToText(TabulateSpread(run)) + '\n' + ToText(TabulatePoorest(run));
    }
    if (all || (run.sources.size() > 1 && run.sources.size() <= SOURCES_IN_BRIEF))
    {
        text += '\n' + ToText(TabulateSources(run, all));
    }
    text += HasDirectSource(run.sources) ? std::string(DIRECT_NOTE) + '\n' : "";
    if (!all)
    {
        return text + HOW_TO_SEE_ALL;
    }
    if (const TextTable paths = TabulatePaths(run); !paths.rows.empty())
    {
        text += (run.replanTimesS.empty() ? "\n" : "\nThe paths after the last re-plan:\n") +
                ToText(paths);
    }
    const std::vector<RelayFigures> relays = ListBusiestRelays(run, RELAYS_IN_TERMINAL);
    if (!relays.empty())
    {
        text += "\nEnergy of " + DescribeBusiestRelays(run, relays.size()) + ":\n" +
                ToText(TabulateRelays(relays));
    }
    return text;
}

std::string
DescribeComparison(const Comparison& comparison, bool all)
{
    const TextTable sources = TabulateSources(comparison);
    const Summary& first = comparison.values.at(0).second;
    const bool direct = HasDirectSource(first.sources);
    const bool many = Distribute(first, "throughput_pps").size() > SOURCES_IN_BRIEF;
    return ToText(TabulateTotals(comparison, all)) +
           (many ? '\n' + ToText(TabulateSpread(comparison)) + '\n' +
                       ToText(TabulatePoorest(comparison))
                 : "") +
           (all && !sources.rows.empty() ? '\n' + ToText(sources) : "") +
           (direct ? std::string(DIRECT_NOTE) + '\n' : "") + (all ? "" : HOW_TO_SEE_ALL);
}

} // namespace ns3::hdr::cli
