// SPDX-License-Identifier: GPL-2.0-only
#include "manifest.h"

#include "cli/support/files.h"
#include "cli/support/text.h"
#include "contrib/hdr/base/mains.h"
#include "json.h"

#include "ns3/hdr-error.h"

#include <algorithm>
#include <nlohmann/json.hpp>

namespace ns3::hdr::cli
{

namespace fs = std::filesystem;

namespace
{

/// Adding to an ordered object one key at a time would search it each time.
Json
DescribeMap(const std::map<std::string, std::string>& map)
{
    return Json::object_t(map.begin(), map.end());
}

Json
DescribeNetwork(const Network& network)
{
    Json json = {{"names", network.names},
                 {"sink", network.sink},
                 {"sources", network.sources},
                 {"links", Json::array()},
                 {"positions", Json::array()}};
    for (const Link& link : network.links)
    {
        json["links"].push_back({link.a, link.b});
    }
    for (const Position& place : network.positions)
    {
        json["positions"].push_back({place.x, place.y, place.z});
    }
    for (const auto& [aToB, bToA] : network.ratios)
    {
        json["ratios"].push_back({aToB, bToA});
    }
    if (!network.sensing.empty())
    {
        json["sensing"] = network.sensing;
    }
    if (HasBackbone(network))
    {
        json["mains"] = network.mains;
        json["more_sinks"] = network.moreSinks;
    }
    return json;
}

std::vector<NodeIndex>
ReadNodes(const Json& json, const Network& network)
{
    auto nodes = json.get<std::vector<NodeIndex>>();
    const auto exists = [&](NodeIndex node) { return node < network.names.size(); };
    Require(std::all_of(nodes.begin(), nodes.end(), exists), "a node is out of range");
    return nodes;
}

Network
ReadNetwork(const Json& json)
{
    Network network;
    json.at("names").get_to(network.names);
    network.sink = ReadNodes(Json::array({json.at("sink")}), network)[0];
    network.sources = ReadNodes(json.at("sources"), network);
    network.sensing = ReadNodes(json.value("sensing", Json::array()), network);
    network.mains = ReadNodes(json.value("mains", Json::array()), network);
    network.moreSinks = ReadNodes(json.value("more_sinks", Json::array()), network);
    for (const Json& link : json.at("links"))
    {
        const std::vector<NodeIndex> ends = ReadNodes(link, network);
        Require(ends.size() == 2, "a link lacks an end");
        network.links.push_back({ends[0], ends[1]});
    }
    for (const Json& place : json.at("positions"))
    {
        network.positions.push_back({place.at(0), place.at(1), place.at(2)});
    }
    Require(network.positions.empty() || network.positions.size() == network.names.size(),
            "a node lacks its position");
    for (const Json& pair : json.value("ratios", Json::array()))
    {
        network.ratios.push_back({pair.at(0), pair.at(1)});
    }
    Require(network.ratios.empty() || network.ratios.size() == network.links.size(),
            "a link lacks its ratios");
    return network;
}

/// What a report needs of a plan, with nodes by their numbers in the folder's network.
Json
DescribePlan(const ScenarioPlan& planned)
{
    const Plan& plan = planned.plan;
    Json json = {{"strategy", planned.strategy},
                 {"sources", Json::array()},
                 {"cuts", Json::array()},
                 {"minimum_cut", plan.minimumCut},
                 {"flow_unit", planned.unit},
                 {"deliveries", planned.deliveries}};
    for (const SourcePlan& source : plan.sources)
    {
        json["sources"].push_back(
            {{"direct", source.direct},
             {"paths", Json::array({source.paths[0].nodes, source.paths[1].nodes})},
             {"flows", {source.paths[0].flow, source.paths[1].flow}}});
    }
    for (const Cut& cut : plan.cuts)
    {
        json["cuts"].push_back({{"relays", cut.relays}, {"sources", cut.sources}});
    }
    if (!plan.sensing.empty())
    {
        json["sensing"] = plan.sensing;
    }
    return json;
}

ScenarioPlan
ReadPlan(const Json& json, const Network& network, const char* defaultUnit)
{
    ScenarioPlan planned{{}, json.at("strategy"), json.value("flow_unit", defaultUnit)};
    planned.deliveries = json.value("deliveries", planned.deliveries);
    Plan& plan = planned.plan;
    for (const Json& object : json.at("sources"))
    {
        SourcePlan source;
        source.direct = object.at("direct");
        for (const size_t path : {0, 1})
        {
            source.paths[path] = {ReadNodes(object.at("paths").at(path), network),
                                  object.at("flows").at(path)};
            Require(source.paths[path].nodes.size() >= 2, "a path is too short");
        }
        source.source = source.paths[0].nodes[0];
        plan.sources.push_back(source);
    }
    plan.mains = ListMains(network);
    plan.sensing = json.value("sensing", plan.sensing);
    Require(plan.sensing.empty() || plan.sensing.size() == plan.sources.size(),
            "a plan does not say of each source whether it senses");
    plan.minimumCut = ReadNodes(json.at("minimum_cut"), network);
    for (const Json& cut : json.at("cuts"))
    {
        plan.cuts.push_back(
            {ReadNodes(cut.at("relays"), network), ReadNodes(cut.at("sources"), network), {}});
    }
    return planned;
}

Json
DescribeLevels(const LevelHistory& history)
{
    return {{"levels_j", history.levels}, {"switches", history.switches}};
}

LevelHistory
ReadLevels(const Json& json)
{
    LevelHistory history;
    json.at("levels_j").get_to(history.levels);
    json.at("switches").get_to(history.switches);
    return history;
}

Json
DescribeTimeline(const Timeline& timeline)
{
    Json json = {{"duration_s", timeline.durationS},
                 {"warmup_s", timeline.warmupS},
                 {"throughput_pps", timeline.throughputPps},
                 {"hourly_pps", timeline.hourlyPps},
                 {"lowest_level_j", timeline.lowestJ},
                 {"mean_level_j", timeline.meanJ},
                 {"sources", Json::array()}};
    for (const SourceTimeline& source : timeline.sources)
    {
        json["sources"].push_back({{"name", source.name},
                                   {"switches", source.switchCount},
                                   {"throughput_pps", source.throughputPps},
                                   {"whole", DescribeLevels(source.whole)},
                                   {"close_up", DescribeLevels(source.closeUp)}});
    }
    return json;
}

Timeline
ReadTimeline(const Json& json)
{
    Timeline timeline{json.at("duration_s"), json.at("warmup_s"), json.at("throughput_pps"), {}};
    timeline.hourlyPps = json.value("hourly_pps", timeline.hourlyPps);
    timeline.lowestJ = json.value("lowest_level_j", timeline.lowestJ);
    timeline.meanJ = json.value("mean_level_j", timeline.meanJ);
    for (const Json& source : json.at("sources"))
    {
        timeline.sources.push_back({source.at("name"),
                                    source.at("switches"),
                                    source.at("throughput_pps"),
                                    ReadLevels(source.at("whole")),
                                    ReadLevels(source.at("close_up"))});
    }
    return timeline;
}

void
ReadPoints(const Json& json, Manifest& manifest)
{
    Grid& grid = manifest.grid;
    grid.replications = json.at("replications");
    grid.firstRunNumber = json.at("first_run");
    double points = 1;
    for (const Json& axis : json.at("vary"))
    {
        grid.axes.push_back({axis.at("key"), axis.at("values")});
        for (const Json& companion : axis.value("together", Json::array()))
        {
            grid.axes.back().companions.push_back({companion.at("key"), companion.at("values")});
            Require(companion.at("values").size() == axis.at("values").size(),
                    "its keys that vary together differ in length");
        }
        points *= static_cast<double>(grid.axes.back().values.size());
    }
    for (const Json& point : json.at("points"))
    {
        manifest.points.push_back(ParseDigest(point.get<std::string>()));
    }
    const double runs = points * static_cast<double>(grid.replications);
    Require(points == static_cast<double>(manifest.points.size()) && runs >= 1 && runs <= MOST_RUNS,
            "its points do not match its varied keys");
}

Manifest
ParseManifest(const Json& json)
{
    Manifest manifest;
    manifest.command = json.at("command");
    manifest.hdrVersion = json.at("hdr_version");
    manifest.ns3Version = json.at("ns3_version");
    manifest.build = ParseDigest(json.at("build").get<std::string>());
    manifest.scenarioFile = json.at("scenario_file").get<std::string>();
    for (const Json& pair : json.at("set"))
    {
        manifest.overrides.push_back({pair.at("key"), pair.at("value")});
    }
    json.at("scenario").get_to(manifest.scenario);
    for (const auto& [name, digest] : json.at("inputs").items())
    {
        manifest.inputs[name] = ParseDigest(digest.get<std::string>());
    }
    for (const Json& table : json.value("readings", Json::array()))
    {
        manifest.readings.push_back({table.at("title"), table.at("rows"), 2});
    }
    manifest.plugins = json.value("plugins", manifest.plugins);
    manifest.random = json.at("random");
    manifest.networkVaries = json.at("network_varies");
    ReadPoints(json, manifest);
    manifest.network = ReadNetwork(json.at("network"));
    const bool fromHarvests = json.at("scenario").value("paths.harvests", "") == "true";
    for (const Json& plan : json.at("plans"))
    {
        manifest.plans.push_back(
            ReadPlan(plan, manifest.network, fromHarvests ? HARVEST_FLOW_UNIT : UNIFORM_FLOW_UNIT));
    }
    Require(!manifest.plans.empty(), "it has no plan");
    if (manifest.command == "run")
    {
        manifest.timeline = ReadTimeline(json.at("timeline"));
    }
    return manifest;
}

/// A line for each member, so that the bulky ones do not bury those that people read.
std::string
Format(const Json& json)
{
    std::string text;
    for (const auto& [key, value] : json.items())
    {
        const int indent = key == "scenario" || key == "inputs" ? 2 : -1;
        text += (text.empty() ? "{\n\"" : ",\n\"") + key +
                "\": " + value.dump(indent, ' ', false, Json::error_handler_t::replace);
    }
    return text + "\n}\n";
}

} // namespace

std::string
Manifest::DescribeCorrections() const
{
    const std::string start = "These results are from hdr " + hdrVersion + ", whose ";
    if (io::StartsWith(hdrVersion, "0.1."))
    {
        return start + "control loop has since been corrected, so they differ from today's.";
    }
    return io::StartsWith(hdrVersion, "0.2.")
               ? start + "rate law and ceilings have since been corrected, so they may be wrong "
                         "for batteries, idling, nights, faults, small stores on lossy links, and "
                         "fixed rates above the harvest."
               : "";
}

void
WriteManifest(const fs::path& folder, const Manifest& manifest)
{
    std::map<std::string, std::string> inputs;
    for (const auto& [name, digest] : manifest.inputs)
    {
        inputs[name] = DigestToString(digest);
    }
    Json json = {{"format", RESULT_FORMAT},
                 {"command", manifest.command},
                 {"hdr_version", manifest.hdrVersion},
                 {"ns3_version", manifest.ns3Version},
                 {"build", DigestToString(manifest.build)},
                 {"scenario_file", manifest.scenarioFile.string()},
                 {"set", Json::array()},
                 {"scenario", DescribeMap(manifest.scenario)},
                 {"inputs", DescribeMap(inputs)},
                 {"random", manifest.random},
                 {"replications", manifest.grid.replications},
                 {"first_run", manifest.grid.firstRunNumber},
                 {"vary", Json::array()},
                 {"points", Json::array()},
                 {"network_varies", manifest.networkVaries},
                 {"plans", Json::array()},
                 {"network", DescribeNetwork(manifest.network)}};
    if (!manifest.plugins.empty())
    {
        json["plugins"] = manifest.plugins;
    }
    for (const Override& change : manifest.overrides)
    {
        json["set"].push_back({{"key", change.key}, {"value", change.value}});
    }
    for (const SweepAxis& axis : manifest.grid.axes)
    {
        json["vary"].push_back({{"key", axis.key}, {"values", axis.values}});
        for (const SweepAxis& companion : axis.companions)
        {
            json["vary"].back()["together"].push_back(
                {{"key", companion.key}, {"values", companion.values}});
        }
    }
    for (const TextTable& table : manifest.readings)
    {
        json["readings"].push_back({{"title", table.header}, {"rows", table.rows}});
    }
    for (const Digest& point : manifest.points)
    {
        json["points"].push_back(DigestToString(point));
    }
    for (const ScenarioPlan& plan : manifest.plans)
    {
        json["plans"].push_back(DescribePlan(plan));
    }
    if (manifest.command == "run")
    {
        json["timeline"] = DescribeTimeline(manifest.timeline);
    }
    WriteFile(folder / MANIFEST_FILE, Format(json));
}

Manifest
ReadManifest(const fs::path& folder)
{
    const fs::path file = folder / MANIFEST_FILE;
    if (!fs::is_regular_file(file))
    {
        throw InputError(folder.string() + ": not an output folder of hdr, since it has no " +
                         MANIFEST_FILE);
    }
    const std::string text = ReadFile(file);
    try
    {
        const Json json = Json::parse(text);
        Require(json.at("format") == RESULT_FORMAT, "its format needs a later version of hdr");
        return ParseManifest(json);
    }
    catch (const Json::exception& error)
    {
        throw InputError(file.string() + ": damaged, or not written by hdr: " + error.what());
    }
    catch (const InputError& error)
    {
        throw InputError(file.string() + ": " + error.what());
    }
}

std::optional<Manifest>
InspectFolder(const fs::path& folder, const std::string& command)
{
    if (fs::exists(folder) && !fs::is_directory(folder))
    {
        throw InputError("--out: " + folder.string() + " is not a folder");
    }
    std::vector<const char*> names = {RUNS_FOLDER,
                                      RESULTS_FILE,
                                      SOURCES_FILE,
                                      RELAYS_FILE,
                                      SENSORS_FILE,
                                      SUMMARY_FILE,
                                      SLURM_SCRIPT};
    if (command == "run")
    {
        names = {RESULT_FILE, LEVELS_FILE, RATES_FILE, SWITCHES_FILE};
    }
    names.insert(names.end(), {REPORT_FILE, PICTURES_FOLDER});
    // Looking for the manifest last, as it is written first, lets shards start at the same time.
    const auto taken = std::find_if(names.begin(), names.end(), [&](const char* name) {
        return fs::exists(fs::symlink_status(folder / name));
    });
    if (fs::exists(folder / MANIFEST_FILE))
    {
        Manifest manifest = ReadManifest(folder);
        if (manifest.command != command)
        {
            throw InputError("--out: " + folder.string() + " holds the output of hdr " +
                             manifest.command + "; choose another folder");
        }
        return manifest;
    }
    if (taken != names.end())
    {
        throw InputError("--out: " + (folder / *taken).string() +
                         " exists and is not recorded as hdr's; move it, or choose another folder");
    }
    return std::nullopt;
}

} // namespace ns3::hdr::cli
