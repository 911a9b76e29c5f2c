// SPDX-License-Identifier: GPL-2.0-only
#include "contrib/hdr/base/text.h"
#include "key-value.h"
#include "resolve.h"

#include <cmath>
#include <random>
#include <unordered_map>
#include <utility>

namespace ns3::hdr::cli
{
namespace
{

constexpr double DEFAULT_CELL_EFFICIENCY = 0.01;

class NodeFinder
{
  public:
    explicit NodeFinder(const Network& network)
        : m_network(network),
          m_isSource(network.names.size()),
          m_senses(MarkSensing(network))
    {
        for (NodeIndex node = 0; node < network.names.size(); ++node)
        {
            m_nodes[network.names[node]] = node;
        }
        for (NodeIndex source : network.sources)
        {
            m_isSource[source] = true;
        }
    }

    NodeIndex Find(const Entry& entry, const std::string& name) const
    {
        const auto found = m_nodes.find(name);
        if (found == m_nodes.end())
        {
            entry.Fail("the node " + io::Quote(name) + " is not in the network");
        }
        return found->second;
    }

    NodeIndex FindRelay(const Entry& entry, const std::string& name) const
    {
        const NodeIndex node = Find(entry, name);
        if (IsSink(m_network, node) || (m_isSource[node] && !m_senses[node]))
        {
            entry.Fail(io::Quote(name) + (m_isSource[node] ? " is a source" : " is the sink") +
                       ", and only relays harvest energy");
        }
        if (std::count(m_network.mains.begin(), m_network.mains.end(), node) > 0)
        {
            entry.Fail(io::Quote(name) +
                       " has mains power, so it harvests, stores and pays nothing");
        }
        return node;
    }

    NodeIndex FindSource(const Entry& entry, const std::string& name) const
    {
        const NodeIndex node = Find(entry, name);
        if (!m_isSource[node])
        {
            entry.Fail(io::Quote(name) + " is not a source");
        }
        return node;
    }

  private:
    const Network& m_network;
    std::unordered_map<std::string_view, NodeIndex> m_nodes;
    std::vector<bool> m_isSource;
    std::vector<bool> m_senses;
};

/// A table of harvest keys, and the one that it inherits from, which may be itself.
struct HarvestTable
{
    const Section& own;
    const Section& inherited;

    const Entry* Find(const std::string& name) const
    {
        return own.Find(name) != nullptr ? own.Find(name) : inherited.Find(name);
    }
};

/// Watts for each unit of the trace, before `scale`.
double
WattsPerUnit(Resolution& resolution,
             const HarvestKeys& keys,
             const HarvestTable& table,
             const TraceFile& file)
{
    const Entry& trace = *table.Find("trace");
    if (file.isPower)
    {
        // What [harvest] says of a solar cell is not meant for a node's own trace of power.
        const Section& beside = table.own.Find("trace") != nullptr ? table.own : table.inherited;
        if (const Entry* area =
                table.own.Find("area") ? table.own.Find("area") : beside.Find("area"))
        {
            area->Fail("the trace is of power, and not of light, so it takes no area");
        }
        const bool hasEfficiency = beside.Find("efficiency") || table.own.Find("efficiency");
        return hasEfficiency ? *keys.efficiency : 1;
    }
    if (file.unitAssumed && table.Find("area") == nullptr)
    {
        trace.Fail("the readings have no unit; set harvest.unit, such as W/m2, lux or mW" +
                   file.reading.rows);
    }
    if (table.Find("area") == nullptr)
    {
        resolution.Warn(trace,
                        "harvest.area is not set, and is taken as " +
                            io::FormatNumber(keys.areaM2 * 1e4) + " cm2");
    }
    if (!keys.efficiency)
    {
        resolution.Warn(trace,
                        "harvest.efficiency is not set, and is taken as " +
                            io::FormatNumber(DEFAULT_CELL_EFFICIENCY));
    }
    return keys.areaM2 * keys.efficiency.value_or(DEFAULT_CELL_EFFICIENCY);
}

HarvestSettings
MakeHarvest(Resolution& resolution, HarvestKeys keys, const HarvestTable& table)
{
    const Refusal refuse = [&](const std::string& key, const std::string& cause) {
        (table.Find(key) ? *table.Find(key) : resolution.Place("harvest." + key)).Fail(cause);
    };
    CheckEach(ListHarvestKeys(keys), refuse);
    HarvestSettings& settings = keys.settings;
    if (keys.trace.empty())
    {
        settings.powerW = io::RoundDecimal(settings.powerW * std::exchange(settings.traceScale, 1));
        return settings;
    }
    keys.options.maxGapIsStated = table.Find("max_gap") != nullptr;
    const Entry* sensor = table.Find("sensor");
    const std::string namedAt = sensor ? sensor->where + FormatKey(sensor->path) + ": " : "";
    const TraceFile file =
        resolution.files.GetTrace(keys.trace, keys.options, namedAt, resolution.scenario);
    settings.trace = file.trace;
    settings.traceScale =
        io::RoundDecimal(WattsPerUnit(resolution, keys, table, file) * settings.traceScale);
    if (settings.traceOffsetS >= file.trace->endS)
    {
        refuse("offset",
               "is past the end of the trace: " + io::Quote(keys.trace) + " covers " +
                   io::FormatNumber(file.trace->endS) + " s");
    }
    CheckHarvest(settings, resolution.values.settings, refuse);
    return settings;
}

/// Tells of keys about a trace in a table that has none and passes them to none.
void
WarnOfIdleTraceKeys(Resolution& resolution, const Section& section)
{
    for (const auto& [name, entry] : section.Entries())
    {
        if (!io::IsOneOf(name, {"rate", "scale", "spread", "variation", "interval"}))
        {
            resolution.Warn(entry, "is ignored without a trace");
        }
    }
}

/// The harvest of [harvest], and that of each relay that has been assigned a sensor.
void
MakeCommonHarvests(Resolution& resolution, const std::map<NodeIndex, std::string>& sensors)
{
    const HarvestTable table{resolution.given.harvest, resolution.given.harvest};
    Settings& settings = resolution.scenario.settings;
    HarvestKeys keys = resolution.values.harvest;
    std::map<std::string, HarvestSettings> bySensor;
    for (const auto& [relay, sensor] : sensors)
    {
        keys.options.sensor = sensor;
        const auto [made, isNew] = bySensor.try_emplace(sensor);
        made->second = isNew ? MakeHarvest(resolution, keys, table) : made->second;
        settings.nodeHarvest[relay] = made->second;
    }
    // A file of several sensors need not give a common light that no relay would use.
    const std::vector<NodeIndex> relays = ListRelays(resolution.scenario.network);
    if (!relays.empty() && std::all_of(relays.begin(), relays.end(), [&](NodeIndex relay) {
            return sensors.count(relay) > 0 || HasOwnLight(resolution, relay);
        }))
    {
        keys.trace.clear();
    }
    settings.harvest = MakeHarvest(resolution, keys, table);
}

/// Multiplies each relay's light by a constant that is log-uniform over a range of its spread, and
/// has a mean of 1. A relay's draw does not depend on any spread, so that a sweep's points are
/// paired.
void
SpreadHarvests(Scenario& scenario, const std::vector<double>& spreads)
{
    constexpr uint64_t STREAM = 0x737072656164; // Keeps these draws apart from the network's.
    Settings& settings = scenario.settings;
    std::seed_seq sequence{STREAM, uint64_t{settings.seed}, settings.run, settings.run >> 32};
    std::mt19937_64 random(sequence);
    for (const NodeIndex relay : ListRelays(scenario.network))
    {
        const double uniform = std::ldexp(static_cast<double>(random() >> 11), -53);
        if (const double spread = spreads[relay]; spread > 1)
        {
            const double factor = std::pow(spread, uniform) * std::log(spread) / (spread - 1);
            HarvestSettings& harvest =
                settings.nodeHarvest.try_emplace(relay, settings.harvest).first->second;
            (harvest.trace ? harvest.traceScale : harvest.powerW) *= factor;
            scenario.harvestFollowsRun = true;
        }
    }
}

void
ResolveHarvests(Resolution& resolution, const NodeFinder& nodes)
{
    const Section& common = resolution.given.harvest;
    HarvestKeys& commonKeys = resolution.values.harvest;
    Settings& settings = resolution.scenario.settings;
    for (const Setting& key : ListHarvestKeys(commonKeys))
    {
        resolution.Apply(key, common.Find(key.name), "harvest.");
    }
    commonKeys.options.text.optionPrefix = "harvest.";
    commonKeys.options.maxGapIsStated = common.Find("max_gap") != nullptr;
    const std::map<NodeIndex, std::string> sensors = AssignSensors(resolution);
    MakeCommonHarvests(resolution, sensors);
    bool anyTrace = !commonKeys.trace.empty();
    if (anyTrace)
    {
        resolution.scenario.resolved["harvest.rate"] = "";
    }
    std::vector<double> spreads(resolution.scenario.network.names.size(), commonKeys.spread);
    for (const auto& [name, own] : resolution.given.nodeHarvests)
    {
        const NodeIndex node = nodes.FindRelay(own.heading, name);
        HarvestKeys keys = commonKeys;
        for (const Setting& key : ListHarvestKeys(keys))
        {
            if (const Entry* entry = own.Find(key.name))
            {
                resolution.Apply(key, entry, FormatKey(own.heading.path) + ".");
            }
        }
        if (sensors.count(node) > 0)
        {
            keys.options.sensor = sensors.at(node);
        }
        if (own.Find("rate") != nullptr)
        {
            keys.trace.clear();
        }
        if (keys.trace.empty())
        {
            WarnOfIdleTraceKeys(resolution, own);
        }
        anyTrace = anyTrace || !keys.trace.empty();
        settings.nodeHarvest[node] = MakeHarvest(resolution, keys, {own, common});
        spreads[node] = keys.spread;
    }
    SpreadHarvests(resolution.scenario, spreads);
    if (!anyTrace)
    {
        WarnOfIdleTraceKeys(resolution, common);
    }
}

void
ResolveFault(Resolution& resolution, const Section& section, const NodeFinder& nodes)
{
    FaultKeys keys;
    for (const Setting& key : ListFaultKeys(keys))
    {
        resolution.Apply(key, section.Find(key.name), FormatKey(section.heading.path) + ".");
    }
    const Entry* link = section.Find("link");
    const Entry* place = link ? link : section.Find("node");
    if (place == nullptr)
    {
        section.heading.Fail("needs a node or a link");
    }
    if (link && keys.link.size() != 2)
    {
        link->Fail(R"(expected the link's two ends, such as ["a", "b"])");
    }
    Fault fault = keys.fault;
    fault.node = nodes.Find(*place, link ? keys.link[0] : keys.node);
    fault.peer = link ? std::optional(nodes.Find(*link, keys.link[1])) : std::nullopt;
    if (const std::string cause = FindMisplacement(fault, resolution.scenario.network);
        !cause.empty())
    {
        place->Fail(cause);
    }
    CheckFault(fault, [&](const auto& key, const auto& cause) { section.Find(key)->Fail(cause); });
    if (const Entry* light = section.Find("light"); light && fault.kind == Fault::Kind::FAIL)
    {
        if (section.Find("kind") == nullptr)
        {
            light->Fail("needs kind = \"shade\"");
        }
        resolution.Warn(*light, "is ignored without kind = \"shade\"");
    }
    const Settings& run = resolution.values.settings;
    if (!run.autoDuration && fault.startS >= run.durationS)
    {
        resolution.Warn(*section.Find("start"), "is not before the end of the run");
    }
    if (run.autoDuration && fault.endS < FOREVER)
    {
        resolution.Warn(*section.Find("end"),
                        "duration = \"auto\" measures the steady state after the last fault has "
                        "ended; to measure this one, set a duration");
    }
    resolution.scenario.settings.faults.push_back(fault);
}

void
ResolveTraffic(Resolution& resolution, const NodeFinder& nodes)
{
    for (const auto& [name, given] : resolution.given.nodeTraffic.Entries())
    {
        const Entry& entry = given;
        const NodeIndex source = nodes.FindSource(entry, name);
        Setting rate = ListSettings(resolution.scenario.settings.nodeTraffic[source]).at(0);
        rate.name = "rate";
        resolution.Apply(rate, &entry, FormatKey({"traffic", "nodes", name}) + ".");
        CheckEach({rate}, [&entry](const auto&, const auto& cause) { entry.Fail(cause); });
    }
}

std::array<Route, 2>
ReadRoutes(Resolution& resolution,
           const Entry& entry,
           const std::string& source,
           const NodeFinder& nodes)
{
    const std::vector<Value>& lists = entry.value->items;
    const auto isRoute = [](const Value& v) {
        return v.kind == Value::Kind::LIST && v.items.size() > 1;
    };
    if (entry.value->kind != Value::Kind::LIST || lists.empty() || lists.size() > 2 ||
        !std::all_of(lists.begin(), lists.end(), isRoute))
    {
        entry.Fail(R"(expected one or two paths, such as [["s", "a", "t"], ["s", "b", "t"]])");
    }
    std::array<Route, 2> routes;
    std::vector<std::string> written;
    for (size_t i = 0; i < routes.size(); ++i)
    {
        std::vector<std::string> names;
        for (const Value& item : lists[std::min(i, lists.size() - 1)].items)
        {
            names.push_back(ReadName(entry, item));
            routes[i].push_back(nodes.Find(entry, names.back()));
        }
        if (names.front() != source || !IsSink(resolution.scenario.network, routes[i].back()))
        {
            entry.Fail("path " + std::to_string(i + 1) +
                       " must start at the source and end at the sink");
        }
        written.push_back(FormatList(names));
    }
    resolution.scenario.resolved[FormatKey({"paths", "fixed", source})] =
        "[" + io::Join(written, ", ") + "]";
    return routes;
}

void
ResolveFixedPaths(Resolution& resolution, const NodeFinder& nodes)
{
    const Section& given = resolution.given.fixedPaths;
    if (given.Entries().empty())
    {
        return;
    }
    for (const auto& [name, entry] : given.Entries())
    {
        nodes.FindSource(entry, name);
    }
    const Network& network = resolution.scenario.network;
    for (NodeIndex source : network.sources)
    {
        const std::string& name = network.names[source];
        if (given.Find(name) == nullptr)
        {
            resolution.Place("paths.fixed").Fail("has no paths for the source " + io::Quote(name));
        }
        resolution.scenario.paths.fixed.push_back(
            ReadRoutes(resolution, *given.Find(name), name, nodes));
    }
}

} // namespace

void
ResolveNodeKeys(Resolution& resolution)
{
    const NodeFinder nodes(resolution.scenario.network);
    ResolveHarvests(resolution, nodes);
    for (const auto& [name, own] : resolution.given.nodeHardware)
    {
        ResolveHardware(resolution, nodes.FindRelay(own.heading, name), own);
    }
    for (const auto& [number, section] : resolution.given.faults)
    {
        ResolveFault(resolution, section, nodes);
    }
    ResolveTraffic(resolution, nodes);
    ResolveFixedPaths(resolution, nodes);
}

} // namespace ns3::hdr::cli
