// SPDX-License-Identifier: GPL-2.0-only
#include "inspection.h"

#include "cli/support/text.h"
#include "contrib/hdr/base/bounds.h"
#include "contrib/hdr/base/components.h"
#include "figures.h"
#include "json.h"
#include "plan-output.h"

#include <cmath>
#include <nlohmann/json.hpp>
#include <numeric>

namespace ns3::hdr::cli
{
namespace
{

constexpr double DAY_S = 86400;
constexpr size_t MOST_DAYS_LISTED = 8;
constexpr size_t PLOT_WIDTH = 60;
constexpr size_t SENSOR_PLOT_WIDTH = 32;

struct Spread
{
    double least = 0;
    double mean = 0;
    double greatest = 0;
};

Spread
Measure(const std::vector<double>& values)
{
    const auto [least, greatest] = std::minmax_element(values.begin(), values.end());
    return {*least,
            std::accumulate(values.begin(), values.end(), 0.0) / static_cast<double>(values.size()),
            *greatest};
}

std::string
Describe(const Spread& spread, const std::string& unit = "")
{
    return RoundNumber(spread.least, 3) + " to " + RoundNumber(spread.greatest, 3) + unit +
           ", mean " + RoundNumber(spread.mean, 3);
}

Json
ToJson(const Spread& spread)
{
    return {{"least", spread.least}, {"mean", spread.mean}, {"greatest", spread.greatest}};
}

std::string
DescribeTime(double seconds)
{
    const auto [size, unit] = seconds >= 2 * DAY_S ? std::pair(DAY_S, " d")
                              : seconds >= 3600    ? std::pair(3600.0, " h")
                              : seconds >= 60      ? std::pair(60.0, " min")
                                                   : std::pair(1.0, " s");
    return io::FormatNumber(seconds / size, 4) + unit;
}

struct NetworkFacts
{
    Spread degree;
    std::vector<size_t> parts; ///< Their sizes, the largest first.
    std::vector<double> extentM;
    std::optional<Spread> delivery; ///< Over both directions of each link.
};

NetworkFacts
Examine(const Network& network)
{
    std::vector<double> degrees(network.names.size());
    for (const Link& link : network.links)
    {
        ++degrees[link.a];
        ++degrees[link.b];
    }
    NetworkFacts facts{Measure(degrees), std::vector<size_t>(degrees.size()), {}, {}};
    for (NodeIndex part : io::FindComponents(network, {}))
    {
        ++facts.parts[part];
    }
    std::sort(facts.parts.rbegin(), facts.parts.rend());
    facts.parts.erase(std::find(facts.parts.begin(), facts.parts.end(), 0), facts.parts.end());
    if (!network.positions.empty())
    {
        const auto [low, high] = io::MeasureBounds(network.positions);
        facts.extentM = {high.x - low.x, high.y - low.y, high.z - low.z};
    }
    std::vector<double> ratios;
    for (const auto& [there, back] : network.ratios)
    {
        io::Append(ratios, {there, back});
    }
    facts.delivery = ratios.empty() ? std::nullopt : std::optional(Measure(ratios));
    return facts;
}

std::vector<NodeIndex>
ListOwnHardware(const Settings& settings)
{
    std::vector<NodeIndex> relays;
    for (const auto& [relay, store] : settings.nodeStore)
    {
        relays.push_back(relay);
    }
    return relays;
}

/// Empty if the links stay as they are.
std::string
DescribeLinkChanges(const Scenario& scenario)
{
    const Network& network = scenario.network;
    const OutageSettings& outages = scenario.settings.outages;
    std::vector<std::string> changes;
    if (network.replay && !network.replay->empty())
    {
        changes.push_back("the trace is replayed, and repeats after " +
                          DescribeTime(network.replay->begin()->second.endS));
    }
    if (outages.share > 0)
    {
        changes.push_back("each link is down for " + RoundNumber(100 * *outages.share, 3) +
                          "% of the time, in spells of " + DescribeTime(outages.GetLengthS()) +
                          " on average");
    }
    const std::vector<Fault>& faults = scenario.settings.faults;
    if (const size_t count =
            std::count_if(faults.begin(),
                          faults.end(),
                          [](const Fault& fault) { return fault.peer.has_value(); });
        count > 0)
    {
        changes.push_back(Count(count, "link fault"));
    }
    return Join(changes, "; ");
}

TextTable
TabulateNetwork(const Scenario& scenario)
{
    const Network& network = scenario.network;
    const NetworkOrigin& origin = scenario.networkOrigin;
    const NetworkFacts facts = Examine(network);
    TextTable table{{"network", origin.file}, {{"read as", origin.form}}, 2};
    table.rows.push_back(
        {"nodes", std::to_string(network.names.size()) + ": " + io::ListQuoted(network.names)});
    if (!network.sources.empty())
    {
        std::string roles = (network.moreSinks.empty() ? "sink " : "sinks ") +
                            io::ListQuoted(NameNodes(network, ListSinks(network)));
        // AssignRoles puts the sensing tags last.
        const std::vector<NodeIndex> mains(network.sources.begin(),
                                           network.sources.end() - network.sensing.size());
        if (!mains.empty())
        {
            roles += "; sources " + io::ListQuoted(NameNodes(network, mains));
        }
        if (!network.sensing.empty())
        {
            roles += "; sensing tags " + io::ListQuoted(NameNodes(network, network.sensing));
        }
        if (!network.mains.empty())
        {
            roles += "; mains relays " + io::ListQuoted(NameNodes(network, network.mains));
        }
        table.rows.push_back({"roles", roles});
    }
    if (const std::vector<NodeIndex> own = ListOwnHardware(scenario.settings); !own.empty())
    {
        table.rows.push_back({"own store or radio", io::ListQuoted(NameNodes(network, own))});
    }
    const std::string weak =
        origin.weakPairs == 0 ? ""
                              : ", and " + Count(origin.weakPairs, "pair") + " dropped as too weak";
    const bool lacksRange = network.links.empty() && !network.positions.empty() && weak.empty();
    table.rows.push_back({"links",
                          lacksRange ? "none; they follow from the range"
                                     : std::to_string(network.links.size()) + weak});
    if (!network.links.empty())
    {
        table.rows.push_back({"degree", Describe(facts.degree)});
        table.rows.push_back({"parts",
                              facts.parts.size() == 1
                                  ? "1, so all nodes are connected"
                                  : std::to_string(facts.parts.size()) + ", the largest with " +
                                        Count(facts.parts[0], "node")});
        table.rows.push_back(
            {"delivery", facts.delivery ? Describe(*facts.delivery) : "1 on every link"});
        if (const std::string changes = DescribeLinkChanges(scenario); !changes.empty())
        {
            table.rows.push_back({"changes", changes});
        }
    }
    if (const std::vector<double>& extentM = facts.extentM; !extentM.empty())
    {
        table.rows.push_back({"extent",
                              RoundNumber(extentM[0], 3) + " × " + RoundNumber(extentM[1], 3) +
                                  (extentM[2] > 0 ? " × " + RoundNumber(extentM[2], 3) : "") +
                                  " m"});
    }
    return table;
}

Json
NetworkToJson(const Scenario& scenario)
{
    const Network& network = scenario.network;
    const NetworkFacts facts = Examine(network);
    Json json = {{"file", scenario.networkOrigin.file},
                 {"read_as", scenario.networkOrigin.form},
                 {"nodes", network.names.size()},
                 {"links", network.links.size()},
                 {"weak_pairs", scenario.networkOrigin.weakPairs},
                 {"degree", ToJson(facts.degree)},
                 {"parts", facts.parts.size()},
                 {"largest_part", facts.parts[0]},
                 {"delivery", ToJson(facts.delivery.value_or(Spread{1, 1, 1}))}};
    if (!facts.extentM.empty())
    {
        json["extent_m"] = facts.extentM;
    }
    if (!network.sources.empty())
    {
        json["sink"] = network.names[network.sink];
        json["sources"] = NameNodes(network, network.sources);
    }
    if (!network.sensing.empty())
    {
        json["sensing"] = NameNodes(network, network.sensing);
    }
    AddBackbone(json, network);
    if (const std::vector<NodeIndex> own = ListOwnHardware(scenario.settings); !own.empty())
    {
        json["own_hardware"] = NameNodes(network, own);
    }
    if (const std::string changes = DescribeLinkChanges(scenario); !changes.empty())
    {
        json["link_changes"] = changes;
    }
    return json;
}

/// The energy in each of `count` intervals from the start, in J or J/m².
std::vector<double>
SumOver(const Trace& trace, double intervalS, size_t count)
{
    std::vector<double> sums(count);
    size_t interval = 0;
    for (size_t step = 0; step < trace.values.size() && interval < count;)
    {
        const double stepEndS =
            step + 1 < trace.values.size() ? trace.startsS[step + 1] : trace.endS;
        const double startS = static_cast<double>(interval) * intervalS;
        const double endS = static_cast<double>(interval + 1) * intervalS;
        sums[interval] +=
            trace.values[step] * (std::min(stepEndS, endS) - std::max(trace.startsS[step], startS));
        ++(stepEndS <= endS ? step : interval);
    }
    return sums;
}

/// The means of equal parts of the span, as bars from 0 to the greatest.
std::string
Plot(const Trace& trace, size_t width)
{
    static const auto BARS = io::Words("▁ ▂ ▃ ▄ ▅ ▆ ▇ █");
    const std::vector<double> sums = SumOver(trace, trace.endS / static_cast<double>(width), width);
    const double greatest = Measure(sums).greatest;
    std::string plot;
    for (double sum : sums)
    {
        plot += BARS[greatest > 0 ? std::lround(7 * sum / greatest) : 0];
    }
    return plot;
}

struct LightFacts
{
    double peak = 0;
    double mean = 0;
    /// In J, or Wh/m², for each 24 hours from the start. The last may be only a part of a day.
    std::vector<double> days;
    std::vector<std::string> relays;
};

LightFacts
Examine(const Scenario& scenario, const TraceFile& file)
{
    const Trace& trace = *file.trace;
    const auto days = static_cast<size_t>(std::ceil(trace.endS / DAY_S));
    LightFacts facts{Measure(trace.values).greatest,
                     SumOver(trace, trace.endS, 1)[0] / trace.endS,
                     SumOver(trace, DAY_S, days),
                     {}};
    for (double& energy : facts.days)
    {
        energy /= file.isPower ? 1 : 3600;
    }
    for (const auto& [relay, harvest] : scenario.settings.nodeHarvest)
    {
        if (harvest.trace == file.trace)
        {
            facts.relays.push_back(scenario.network.names[relay]);
        }
    }
    return facts;
}

std::string
DescribeLevel(double value, const TraceFile& file)
{
    return file.isPower ? DescribeFigure(value, "W") : RoundNumber(value, 4) + " W/m2";
}

std::string
DescribeGaps(const TraceReading& reading)
{
    std::vector<std::string> kinds;
    for (const auto& [gaps, kind] : {std::pair{reading.held, " held"}, {reading.dark, " dark"}})
    {
        if (gaps.count > 0)
        {
            kinds.push_back(DescribeTime(gaps.totalS) + kind + " in " + Count(gaps.count, "gap"));
        }
    }
    return kinds.empty() ? "no gaps" : Join(kinds, ", ");
}

std::string
DescribeDays(std::vector<double> days, const TraceFile& file)
{
    const std::string unit = file.isPower ? " J" : " Wh/m2";
    const double restS = std::fmod(file.trace->endS, DAY_S);
    if (days.size() > MOST_DAYS_LISTED)
    {
        days.resize(days.size() - (restS > 0 ? 1 : 0));
        return Describe(Measure(days), unit) + ", over " + Count(days.size(), "whole day");
    }
    std::vector<std::string> listed(days.size());
    std::transform(days.begin(), days.end(), listed.begin(), [](double energy) {
        return RoundNumber(energy, 4);
    });
    return Join(listed, ", ") + unit +
           (restS == 0 ? "" : (days.size() > 1 ? ", the last in " : " in ") + DescribeTime(restS));
}

/// What the sensors of one file share.
TextTable
TabulateFile(const UsedLight& light)
{
    const TraceReading& reading = light.content.reading;
    return {{"light", light.file},
            {{"time", reading.time + (reading.start.empty() ? "" : ", from " + reading.start)},
             {"unit", reading.unit},
             {"step",
              (reading.isRegular ? "" : "uneven, with the median ") + DescribeTime(reading.stepS)},
             {"span", DescribeTime(light.content.trace->endS)}},
            2};
}

TextTable
TabulateLight(const Scenario& scenario, const UsedLight& light)
{
    const TraceFile& file = light.content;
    const TraceReading& reading = file.reading;
    const LightFacts facts = Examine(scenario, file);
    TextTable table = TabulateFile(light);
    table.rows.insert(table.rows.begin(),
                      {"readings",
                       std::to_string(reading.readings) + " in " + reading.column +
                           (reading.sensor.empty() || reading.column == io::Quote(reading.sensor)
                                ? ""
                                : ", of the sensor " + io::Quote(reading.sensor))});
    io::Append(
        table.rows,
        {{"gaps", DescribeGaps(reading)},
         {"peak",
          DescribeLevel(facts.peak, file) + ", and the mean " + DescribeLevel(facts.mean, file)},
         {"each day", DescribeDays(facts.days, file)},
         {"plot", Plot(*file.trace, PLOT_WIDTH)}});
    if (!facts.relays.empty() && file.trace != scenario.settings.harvest.trace)
    {
        table.rows.push_back({"relays", io::ListQuoted(facts.relays)});
    }
    return table;
}

TextTable
TabulateSensors(const Scenario& scenario, const std::vector<const UsedLight*>& lights)
{
    TextTable table = TabulateFile(*lights[0]);
    table.rows.push_back(
        {"sensors", std::to_string(lights.size()) + ", each plotted to its own scale"});
    for (const UsedLight* light : lights)
    {
        const TraceFile& file = light->content;
        const LightFacts facts = Examine(scenario, file);
        table.rows.push_back(
            {file.reading.sensor,
             Plot(*file.trace, SENSOR_PLOT_WIDTH) + " mean " + DescribeLevel(facts.mean, file) +
                 ", peak " + DescribeLevel(facts.peak, file) + "; " + DescribeGaps(file.reading) +
                 (facts.relays.empty() ? "" : "; at " + Join(facts.relays, ", "))});
    }
    return table;
}

Json
LightToJson(const Scenario& scenario, const UsedLight& light)
{
    const TraceFile& file = light.content;
    const TraceReading& reading = file.reading;
    const LightFacts facts = Examine(scenario, file);
    const std::string level = file.isPower ? "_w" : "_w_m2";
    return {{"file", light.file},
            {"sensor", reading.sensor},
            {"column", reading.column},
            {"time", reading.time},
            {"start", reading.start},
            {"unit", reading.unit},
            {"readings", reading.readings},
            {"step_s", reading.stepS},
            {"regular", reading.isRegular},
            {"span_s", file.trace->endS},
            {"held_gaps", reading.held.count},
            {"held_s", reading.held.totalS},
            {"dark_gaps", reading.dark.count},
            {"dark_s", reading.dark.totalS},
            {"peak" + level, facts.peak},
            {"mean" + level, facts.mean},
            {file.isPower ? "days_j" : "days_wh_m2", facts.days},
            {"relays", facts.relays}};
}

} // namespace

std::vector<TextTable>
TabulateInputs(const Scenario& scenario)
{
    std::vector<TextTable> tables;
    if (!scenario.network.names.empty())
    {
        tables.push_back(TabulateNetwork(scenario));
    }
    // Sensors share a table if they share all that its first rows say.
    std::map<std::vector<std::string>, size_t> groupOf;
    std::vector<std::vector<const UsedLight*>> groups;
    for (const UsedLight& light : scenario.lights)
    {
        const TraceReading& reading = light.content.reading;
        const std::string alone = reading.sensor.empty() ? std::to_string(groups.size()) : "";
        const auto entry = groupOf.insert(
            {{light.file, reading.time, reading.unit, DescribeTime(reading.stepS), alone},
             groups.size()});
        groups.resize(groupOf.size());
        groups[entry.first->second].push_back(&light);
    }
    for (const auto& group : groups)
    {
        tables.push_back(group.size() == 1 ? TabulateLight(scenario, *group[0])
                                           : TabulateSensors(scenario, group));
    }
    return tables;
}

Json
InputsToJson(const Scenario& scenario)
{
    Json json = {{"format", RESULT_FORMAT}};
    if (!scenario.network.names.empty())
    {
        json["network"] = NetworkToJson(scenario);
    }
    json["lights"] = Json::array();
    for (const UsedLight& light : scenario.lights)
    {
        json["lights"].push_back(LightToJson(scenario, light));
    }
    json["warnings"] = scenario.warnings;
    return json;
}

} // namespace ns3::hdr::cli
