// SPDX-License-Identifier: GPL-2.0-only
#include "keys.h"

#include "contrib/hdr/base/text.h"
#include "contrib/hdr/base/units.h"

#include "ns3/hdr-geometry.h"

namespace ns3::hdr::cli
{
namespace
{

constexpr Limits POSITIVE{0, 1e15, false};
constexpr Limits SHARE{0, 1};
constexpr Limits POSITIVE_SHARE{0, 1, false};
constexpr Limits TIME{0, io::MAX_TIME_S};
constexpr Limits SPAN{1e-9, io::MAX_TIME_S}; // ns-3 counts nanoseconds.
constexpr Limits DISTANCE{0, MAX_COORDINATE_M, false};
constexpr Limits NODE_COUNT{1, MAX_NODES};
constexpr Limits ANY_WHOLE{0, 9e18};
constexpr Limits NS3_SEED{1, 4294944442}; // Below the second modulus of its MRG32k3a.
constexpr Limits RATE{0, 1e9, false};
constexpr const char* DELIMITERS = "comma semicolon tab bar space";
constexpr const char* DECIMALS = "point comma";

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
    if (under("harvest", "nodes"))
    {
        return isTable || size == 3 ? KeyMatch{"harvest.nodes.NAME", JoinParts(path, 2, size)}
                                    : KeyMatch{"harvest.nodes.NAME." + FormatKey({path.back()}),
                                               JoinParts(path, 2, size - 1)};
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
std::vector<Key>
ListKeys(Draft& draft)
{
    static const std::string strategies = ListStrategies(" ", " ");
    Settings& settings = draft.settings;
    NetworkKeys& network = draft.network;
    RadioSettings& radio = settings.radio;
    StoreSettings& store = settings.store;
    ControlSettings& control = settings.control;
    return {
        {"format", Kind::WHOLE, &draft.format, ANY_WHOLE},
        {"duration", Kind::DURATION, &settings.durationS, SPAN},
        {"warmup", Kind::TIME, &settings.warmupS, TIME},
        {"seed", Kind::WHOLE, &settings.seed, NS3_SEED},
        {"run", Kind::WHOLE, &settings.run, ANY_WHOLE},
        {"engine", Kind::TEXT, &draft.engine, {}, "packet slot"},

        {"network.file", Kind::FILE, &network.file},
        {"network.links", Kind::STRUCTURE, &network.links},
        {"network.positions", Kind::STRUCTURE, &network.positions},
        {"network.generate", Kind::TEXT, &network.generate, {}, "grid field"},
        {"network.range", Kind::LENGTH, &network.options.rangeM, DISTANCE},
        {"network.rows", Kind::WHOLE, &network.rows, NODE_COUNT},
        {"network.columns", Kind::WHOLE, &network.columns, NODE_COUNT},
        {"network.spacing", Kind::LENGTH, &network.spacingM, DISTANCE},
        {"network.nodes", Kind::WHOLE, &network.nodes, NODE_COUNT},
        {"network.width", Kind::LENGTH, &network.widthM, DISTANCE},
        {"network.height", Kind::LENGTH, &network.heightM, DISTANCE},
        {"network.degree", Kind::NUMBER, &network.degree, POSITIVE},
        {"network.seed", Kind::WHOLE, &network.seed, ANY_WHOLE},
        {"network.sink", Kind::TEXT, &network.options.roles.sink},
        {"network.sink_at", Kind::TEXT, &network.sinkAt, {}, "centre center corner"},
        {"network.sources", Kind::TEXTS, &network.options.roles.sources},
        {"network.source_count", Kind::WHOLE, &network.sourceCount, NODE_COUNT},
        {"network.sources_at", Kind::TEXT, &network.sourcesAt, {}, "random farthest"},
        {"network.encoding", Kind::TEXT, &network.options.text.encoding},
        {"network.delimiter", Kind::TEXT, &network.options.text.delimiter, {}, DELIMITERS},
        {"network.decimal", Kind::TEXT, &network.options.text.decimal, {}, DECIMALS},

        {"paths.strategy", Kind::TEXT, &draft.strategy, {}, strategies.c_str()},
        {"paths.exact", Kind::FLAG, &draft.paths.exact},
        {"paths.time_limit", Kind::TIME, &draft.paths.timeLimitS, SPAN},
        {"paths.harvests", Kind::TEXT, &draft.harvests, {}, "uniform true"},

        {"radio.model", Kind::TEXT, &draft.radioModel, {}, "ideal 802.15.4"},
        {"radio.transmit", Kind::JOULES, &radio.costs.transmitJ},
        {"radio.receive", Kind::JOULES, &radio.costs.receiveJ},
        {"radio.overhear", Kind::ENERGY, &radio.costs.overhearJ},
        {"radio.control_transmit", Kind::ENERGY, &radio.costs.controlTransmitJ},
        {"radio.control_receive", Kind::ENERGY, &radio.costs.controlReceiveJ},
        {"radio.loss", Kind::SHARE, &radio.loss, SHARE},
        {"radio.report_loss", Kind::SHARE, &radio.reportLoss, SHARE},
        {"radio.broadcast_loss", Kind::SHARE, &radio.broadcastLoss, SHARE},
        {"radio.hop_delay", Kind::TIME, &radio.hopDelayS, TIME},
        {"radio.payload", Kind::BYTES, &radio.payloadBytes, {0, 65535}},

        {"storage.voltage", Kind::VOLTAGE, &draft.voltageV, POSITIVE},
        {"storage.capacitance", Kind::CAPACITANCE, &draft.capacitanceF, POSITIVE},
        {"storage.charge", Kind::CHARGE, &draft.chargeC, POSITIVE},
        {"storage.capacity", Kind::ENERGY, &store.capacityJ, POSITIVE, nullptr, "500 pkt"},
        {"storage.initial", Kind::LEVEL, &store.initialJ},
        {"storage.off", Kind::LEVEL, &store.offJ},
        {"storage.restart", Kind::LEVEL, &store.restartJ},
        {"storage.efficiency", Kind::SHARE, &store.chargeEfficiency, POSITIVE_SHARE},
        {"storage.leakage", Kind::POWER, &store.leakageW},
        {"storage.self_discharge", Kind::SHARE_RATE, &store.selfDischargePerS},

        {"hdr.threshold", Kind::PORTION, &control.thresholdJ},
        {"hdr.period", Kind::TIME, &control.periodS, SPAN},
        {"hdr.window", Kind::PORTION, &control.windowJ, POSITIVE},
        {"hdr.fixed_rate", Kind::PACKET_RATE, &control.fixedRatePps, {0, RATE.most}},
        {"hdr.max_rate", Kind::PACKET_RATE, &control.maxRatePps, RATE},
        {"hdr.direct_rate", Kind::PACKET_RATE, &control.directRatePps, {0, RATE.most}},
        {"hdr.control_share", Kind::SHARE, &control.controlShare, POSITIVE_SHARE},

        {"output.interval", Kind::TIME, &draft.sampleIntervalS, SPAN},
    };
}

std::vector<Key>
ListHarvestKeys(HarvestKeys& harvest)
{
    HarvestSettings& settings = harvest.settings;
    TraceOptions& options = harvest.options;
    return {
        {"rate", Kind::POWER, &settings.powerW, {}, nullptr, "10 pkt/s"},
        {"trace", Kind::FILE, &harvest.trace},
        {"scale", Kind::NUMBER, &harvest.scale},
        {"variation", Kind::TEXT, &settings.variation},
        {"interval", Kind::TIME, &settings.intervalS, SPAN},
        {"area", Kind::AREA, &harvest.areaM2, POSITIVE},
        {"efficiency", Kind::SHARE, &harvest.efficiency, SHARE},
        {"offset", Kind::TIME, &settings.traceOffsetS, TIME},
        {"repeat", Kind::FLAG, &settings.traceRepeats},
        {"column", Kind::TEXT, &options.column},
        {"unit", Kind::TEXT, &options.unit},
        {"lux_per_w_m2", Kind::NUMBER, &options.luxPerWm2, POSITIVE},
        {"time", Kind::TEXTS, &options.time},
        {"time_unit", Kind::TEXT, &options.timeUnit, {}, "ns us ms s min h d"},
        {"step", Kind::TIME, &options.stepS, SPAN},
        {"date_order", Kind::TEXT, &options.dateOrder, {}, "dmy mdy ymd"},
        {"missing", Kind::TEXTS, &options.missing},
        {"max_gap", Kind::TIME, &options.maxGapS, TIME},
        {"encoding", Kind::TEXT, &options.text.encoding},
        {"delimiter", Kind::TEXT, &options.text.delimiter, {}, DELIMITERS},
        {"decimal", Kind::TEXT, &options.text.decimal, {}, DECIMALS},
    };
}

std::vector<Key>
ListFaultKeys(FaultKeys& fault)
{
    return {
        {"node", Kind::TEXT, &fault.node},
        {"kind", Kind::TEXT, &fault.kind, {}, "fail shade"},
        {"start", Kind::TIME, &fault.fault.startS, TIME},
        {"end", Kind::TIME, &fault.endS, TIME},
        {"light", Kind::SHARE, &fault.fault.light, SHARE},
    };
}

// clang-format on

const std::map<std::string, Kind>&
ListKeyPatterns()
{
    static const auto PATTERNS = [] {
        std::map<std::string, Kind> patterns = {{"paths.fixed.SOURCE", Kind::STRUCTURE},
                                                {"sweep.replications", Kind::WHOLE},
                                                {"sweep.vary.KEY", Kind::STRUCTURE}};
        const auto add = [&](const std::string& prefix, const std::vector<Key>& keys) {
            for (const Key& key : keys)
            {
                patterns[prefix + key.name] = key.kind;
            }
        };
        Draft draft;
        FaultKeys fault;
        add("", ListKeys(draft));
        add("harvest.", ListHarvestKeys(draft.harvest));
        add("harvest.nodes.NAME.", ListHarvestKeys(draft.harvest));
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
    entry.Fail("unknown key; did you mean " + nearest + "?");
}

} // namespace ns3::hdr::cli
