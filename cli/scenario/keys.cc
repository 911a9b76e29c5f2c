// SPDX-License-Identifier: GPL-2.0-only
#include "keys.h"

#include "contrib/hdr/base/text.h"
#include "named-keys.h"

#include "ns3/hdr-geometry.h"

namespace ns3::hdr::cli
{
namespace
{

constexpr Limits SPAN{1e-9}; // ns-3 counts nanoseconds.
constexpr Limits DISTANCE{0, MAX_COORDINATE_M, false};
constexpr Limits NODE_COUNT{1, MAX_NODES};
constexpr Limits DELIMITERS = OneOf("comma semicolon tab bar space");
constexpr Limits DECIMALS = OneOf("point comma");

std::vector<Setting>
Concatenate(std::vector<Setting> first, const std::vector<Setting>& second)
{
    first.insert(first.end(), second.begin(), second.end());
    return first;
}

std::string
JoinParts(const KeyPath& path, size_t first, size_t end)
{
    return io::Join({path.begin() + static_cast<std::ptrdiff_t>(first),
                     path.begin() + static_cast<std::ptrdiff_t>(end)},
                    ".");
}

KeyMatch
SplitSubject(const KeyPath& path, bool isTable)
{
    const size_t size = path.size();
    const auto under = [&](const char* a, const char* b) {
        return size > 2 && path[0] == a && path[1] == b;
    };
    if (size > 2 && path[1] == "nodes" &&
        io::IsOneOf(path[0], {"harvest", "traffic", "storage", "radio"}))
    {
        const std::string table = path[0] + ".nodes.NAME";
        return isTable || size == 3
                   ? KeyMatch{table, JoinParts(path, 2, size)}
                   : KeyMatch{table + "." + FormatKey({path.back()}), JoinParts(path, 2, size - 1)};
    }
    if (under("paths", "fixed"))
    {
        return {"paths.fixed.SOURCE", JoinParts(path, 2, size)};
    }
    if (under("sweep", "vary"))
    {
        return {"sweep.vary.KEY", JoinParts(path, 2, size)};
    }
    if (size > 1 && path[0] == "faults" && !path[1].empty() && path[1].size() < 7 &&
        path[1][0] != '0' && std::all_of(path[1].begin(), path[1].end(), io::IsDigit))
    {
        KeyPath general = path;
        general[1] = "N";
        return {FormatKey(general), path[1]};
    }
    return {FormatKey(path), ""};
}

std::string
LastPart(const std::string& key)
{
    return key.substr(key.rfind('.') + 1);
}

/// A right name in the wrong table is a likelier slip than many wrong letters.
std::string
FindNearestPattern(const std::string& wrong)
{
    std::pair<size_t, std::string> best{std::string::npos, ""};
    for (const auto& [pattern, kind] : ListKeyPatterns())
    {
        const size_t letters = io::EditDistance(wrong, pattern);
        const size_t moved = 2 + 2 * io::EditDistance(LastPart(wrong), LastPart(pattern));
        const size_t slips = io::StartsWith(pattern, wrong) ? 1 : std::min(letters, moved);
        best = std::min(best, {1000 * slips + letters, pattern});
    }
    return best.second;
}

} // namespace

// clang-format off
std::vector<Setting>
ListKeys(ScenarioValues& values)
{
    static const std::string strategies = ListStrategies(" ", " ");
    NetworkKeys& network = values.network;
    std::vector<Setting> keys = Concatenate({
        {"format", Kind::WHOLE, &values.format},
        {"output.interval", Kind::TIME, &values.sampleIntervalS, SPAN},

        {"network.file", Kind::FILE, &network.file},
        {"network.links", Kind::STRUCTURE},
        {"network.positions", Kind::STRUCTURE},
        {"network.generate", Kind::TEXT, &network.generate, OneOf("grid field")},
        {"network.range", Kind::LENGTH, &network.options.rangeM, DISTANCE},
        {"network.propagation", Kind::TEXTS, &network.propagation},
        {"network.tx_power", Kind::DBM, &network.txPowerDbm, {-300, 300}},
        {"network.noise", Kind::DBM, &network.noiseDbm, {-300, 300}},
        {"network.shadowing", Kind::DB, &network.shadowingDb, {0, 100}},
        {"network.rows", Kind::WHOLE, &network.rows, NODE_COUNT},
        {"network.columns", Kind::WHOLE, &network.columns, NODE_COUNT},
        {"network.spacing", Kind::LENGTH, &network.spacingM, DISTANCE},
        {"network.nodes", Kind::WHOLE, &network.nodes, NODE_COUNT},
        {"network.width", Kind::LENGTH, &network.widthM, DISTANCE},
        {"network.height", Kind::LENGTH, &network.heightM, DISTANCE},
        {"network.degree", Kind::NUMBER, &network.degree, POSITIVE},
        {"network.seed", Kind::WHOLE, &network.seed},
        {"network.sink", Kind::TEXT, &network.options.roles.sink},
        {"network.sinks", Kind::TEXTS, &network.options.roles.sinks},
        {"network.sink_at", Kind::TEXT, &network.sinkAt, OneOf("centre center corner")},
        {"network.sources", Kind::TEXTS, &network.options.roles.sources},
        {"network.sensing", Kind::TEXTS, &network.options.roles.sensing, {}, "", "", Trait::EXTRA},
        {"network.mains", Kind::TEXTS, &network.options.roles.mains},
        {"network.source_count", Kind::WHOLE, &network.sourceCount, NODE_COUNT},
        {"network.sources_at", Kind::TEXT, &network.sourcesAt, OneOf("random farthest")},
        {"network.encoding", Kind::TEXT, &network.options.text.encoding},
        {"network.delimiter", Kind::TEXT, &network.options.text.delimiter, DELIMITERS},
        {"network.decimal", Kind::TEXT, &network.options.text.decimal, DECIMALS},
        {"network.skip_lines", Kind::WHOLE, &network.options.text.skipLines, {}, "", "", Trait::EXTRA},
        {"network.delivery", Kind::TEXT, &network.options.delivery},
        {"network.min_delivery", Kind::SHARE, &network.options.minDelivery, {}, "", "", Trait::EXTRA},
        {"network.replay", Kind::FLAG, &network.options.replay},

        {"harvest.assign", Kind::TEXT, &values.assignment.rule, OneOf("name order random")},
        {"harvest.sensors", Kind::TEXTS, &values.assignment.sensors},
        {"harvest.exclude", Kind::TEXTS, &values.assignment.excluded},

        {"paths.strategy", Kind::TEXT, Choice(&values.paths.strategy), OneOf(strategies.c_str())},
        {"paths.exact", Kind::FLAG, &values.paths.exact},
        {"paths.time_limit", Kind::TIME, &values.paths.timeLimitS, SPAN},
        {"paths.harvests", Kind::TEXT, Choice(&values.paths.useTrueHarvests), OneOf("uniform true")},

        {"radio.profile", Kind::TEXT, &values.profile},

        {"storage.voltage", Kind::VOLTAGE, &values.voltageV, POSITIVE},
        {"storage.capacitance", Kind::CAPACITANCE, &values.capacitanceF, POSITIVE},
        {"storage.charge", Kind::CHARGE, &values.chargeC, POSITIVE},
    }, ListSettings(values.settings));
    AddNamedKeys(keys, values);
    return keys;
}

std::vector<Setting>
ListHarvestKeys(HarvestKeys& harvest)
{
    TraceOptions& options = harvest.options;
    return Concatenate(ListSettings(harvest.settings), {
        {"trace", Kind::FILE, &harvest.trace},
        {"spread", Kind::NUMBER, &harvest.spread, {1, 1e6}},
        {"area", Kind::AREA, &harvest.areaM2, POSITIVE},
        {"efficiency", Kind::SHARE, &harvest.efficiency},
        {"column", Kind::TEXT, &options.columns},
        {"sensor", Kind::TEXT, &options.sensor},
        {"sensor_column", Kind::TEXT, &options.sensorColumn},
        {"unit", Kind::TEXT, &options.unit},
        {"lux_per_w_m2", Kind::NUMBER, &options.luxPerWm2, POSITIVE},
        {"time", Kind::TEXTS, &options.time},
        {"time_unit", Kind::TEXT, &options.timeUnit, OneOf("ns us ms s min h d hhmm")},
        {"step", Kind::TIME, &options.stepS, SPAN},
        {"date_order", Kind::TEXT, &options.dateOrder, OneOf("dmy mdy ymd")},
        {"missing", Kind::TEXTS, &options.missing},
        {"max_gap", Kind::TIME, &options.maxGapS},
        {"encoding", Kind::TEXT, &options.text.encoding},
        {"delimiter", Kind::TEXT, &options.text.delimiter, DELIMITERS},
        {"decimal", Kind::TEXT, &options.text.decimal, DECIMALS},
        {"skip_lines", Kind::WHOLE, &options.text.skipLines, {}, "", "", Trait::EXTRA},
    });
}

std::vector<Setting>
ListFaultKeys(FaultKeys& fault)
{
    return Concatenate({{"node", Kind::TEXT, &fault.node}, {"link", Kind::TEXTS, &fault.link}},
                       ListSettings(fault.fault));
}

// clang-format on

std::vector<Setting>
ListHardwareKeys(ScenarioValues& values)
{
    std::vector<Setting> keys = ListKeys(values);
    const auto isCommon = [](const Setting& key) {
        return !io::StartsWith(key.name, "storage.") &&
               !io::StartsWith(key.name, "radio.profile") &&
               !io::StartsWith(key.attribute, "RadioEnergyModel::");
    };
    keys.erase(std::remove_if(keys.begin(), keys.end(), isCommon), keys.end());
    return keys;
}

const std::map<std::string, Kind>&
ListKeyPatterns()
{
    static const auto PATTERNS = [] {
        std::map<std::string, Kind> patterns = {{"paths.fixed.SOURCE", Kind::STRUCTURE},
                                                {"sweep.replications", Kind::WHOLE},
                                                {"sweep.together", Kind::STRUCTURE},
                                                {"sweep.vary.KEY", Kind::STRUCTURE}};
        const auto add = [&](const std::string& prefix, const std::vector<Setting>& keys) {
            for (const Setting& key : keys)
            {
                patterns[prefix + key.name] = key.kind;
            }
        };
        ScenarioValues values;
        FaultKeys fault;
        add("", ListKeys(values));
        add("harvest.", ListHarvestKeys(values.harvest));
        add("harvest.nodes.NAME.", ListHarvestKeys(values.harvest));
        patterns["traffic.nodes.NAME.rate"] = patterns.at("traffic.rate");
        for (const Setting& key : ListHardwareKeys(values))
        {
            std::string pattern = key.name;
            patterns[pattern.insert(pattern.find('.'), ".nodes.NAME")] = key.kind;
        }
        add("faults.N.", ListFaultKeys(fault));
        return patterns;
    }();
    return PATTERNS;
}

bool
IsKey(const KeyPath& path)
{
    return ListKeyPatterns().count(SplitSubject(path, false).pattern) > 0;
}

KeyMatch
MatchKey(const Entry& entry)
{
    const bool isTable = entry.value->kind == Value::Kind::TABLE;
    const KeyMatch match = SplitSubject(entry.path, isTable);
    const auto& patterns = ListKeyPatterns();
    const bool hasPlaceholder = io::StartsWith(match.pattern, "faults.N") && match.subject.empty();
    if (patterns.count(match.pattern) > 0 && !hasPlaceholder)
    {
        return match;
    }
    const auto below = patterns.lower_bound(match.pattern + ".");
    if (below != patterns.end() && io::StartsWith(below->first, match.pattern + "."))
    {
        if (!isTable)
        {
            entry.Fail("this is a table, with keys such as " + below->first);
        }
        return {"", match.subject};
    }
    if (entry.path[0] == "faults" && match.subject.empty())
    {
        entry.Fail("each fault is a table headed [[faults]], in double brackets; --set numbers "
                   "them from 1, as in faults.1.start");
    }
    std::string nearest = FindNearestPattern(match.pattern);
    if (!match.subject.empty())
    {
        io::ReplaceAll(nearest,
                       entry.path[0] == "faults" ? ".N." : ".NAME.",
                       "." + FormatKey({match.subject}) + ".");
    }
    const std::string& table = entry.path[0];
    const auto isLikeTable = [&table](const auto& known) {
        return io::EditDistance(table, known.first.substr(0, known.first.find('.'))) <= 1;
    };
    const bool foreign = (isTable || entry.path.size() > 1) &&
                         std::none_of(patterns.begin(), patterns.end(), isLikeTable);
    entry.Fail("unknown key; did you mean " + nearest + "?" +
               (foreign ? " The keys of a class of your own need --plugin FILE" : ""));
}

} // namespace ns3::hdr::cli
