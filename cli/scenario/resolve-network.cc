// SPDX-License-Identifier: GPL-2.0-only
#include "contrib/hdr/base/components.h"
#include "contrib/hdr/base/text.h"
#include "key-value.h"
#include "propagation.h"
#include "resolve.h"

#include "ns3/hdr-error.h"

#include <cmath>
#include <random>

namespace ns3::hdr::cli
{
namespace
{

constexpr double DEFAULT_DEGREE = 12;

/// The range at which positions are generated that a propagation model will link.
constexpr double UNLINKED_M = 1e-9;

/// Tells of keys that are given but belong to another kind of network.
void
WarnOfIdleKeys(Resolution& resolution, bool isRandom)
{
    const NetworkKeys& keys = resolution.values.network;
    const auto check = [&](bool used, const std::string& need, std::vector<std::string> names) {
        for (const std::string& name : names)
        {
            if (const Entry* entry = resolution.given.general.Find("network." + name);
                entry && !used)
            {
                resolution.Warn(*entry, "is ignored without " + need);
            }
        }
    };
    check(keys.generate == "grid", "generate = \"grid\"", {"rows", "columns", "spacing"});
    check(keys.generate == "field", "generate = \"field\"", {"nodes", "width", "height", "degree"});
    check(!keys.file.empty(), "network.file", {"encoding", "delimiter", "decimal", "skip_lines"});
    check(keys.sourceCount.has_value(), "network.source_count", {"sources_at"});
    check(!keys.propagation.empty(), "network.propagation", {"tx_power", "noise", "shadowing"});
    check(isRandom, "a random field, random sources or random propagation", {"seed"});
}

template <typename Number>
Number
TakeNeeded(const Resolution& resolution, const std::optional<Number>& value, const std::string& key)
{
    if (!value)
    {
        resolution.Place("network.generate")
            .Fail("a " + resolution.values.network.generate + " needs network." + key);
    }
    return *value;
}

Network
Generate(Resolution& resolution, const NetworkOptions& options)
{
    const NetworkKeys& keys = resolution.values.network;
    std::function<Network()> make;
    const std::optional<double> givenM = options.measure ? UNLINKED_M : options.rangeM;
    if (keys.generate == "grid")
    {
        const uint64_t rows = TakeNeeded(resolution, keys.rows, "rows");
        const double spacingM = keys.spacingM.value_or(options.rangeM.value_or(1));
        if (givenM && !keys.spacingM)
        {
            TakeNeeded(resolution, keys.spacingM, "spacing, to tell which nodes hear each other");
        }
        make = [&, rows, spacingM] {
            return MakeGrid(rows, keys.columns.value_or(rows), spacingM, givenM.value_or(spacingM));
        };
    }
    else
    {
        const uint64_t nodes = TakeNeeded(resolution, keys.nodes, "nodes");
        const double rangeM = TakeNeeded(resolution, givenM, "range");
        if (options.measure && !keys.heightM)
        {
            TakeNeeded(resolution, keys.widthM, "width, as there is no range to size it by");
        }
        const double squareM = rangeM * std::sqrt(M_PI * static_cast<double>(nodes - 1) /
                                                  keys.degree.value_or(DEFAULT_DEGREE));
        const double widthM = keys.widthM.value_or(keys.heightM.value_or(squareM));
        make = [&, nodes, rangeM, widthM] {
            return MakeRandomField(nodes,
                                   widthM,
                                   keys.heightM.value_or(widthM),
                                   rangeM,
                                   options.roles.seed);
        };
    }
    Network network;
    try
    {
        network = make();
        if (!options.measure)
        {
            AssignRoles(network, options.roles, "network.");
            if (const auto leftOut = io::DescribeLeftOutOfAll(network, options.roles))
            {
                resolution.Warn(resolution.Place("network.sensing"), *leftOut);
            }
            return network;
        }
    }
    catch (const InputError& error)
    {
        resolution.Place("network.generate").Fail(error.what());
    }
    std::vector<NamedPosition> positions;
    for (size_t node = 0; node < network.names.size(); ++node)
    {
        positions.push_back({network.names[node], network.positions[node]});
    }
    const std::string name = resolution.Place("network.generate").where + "network.generate";
    return MakeNetwork({}, positions, name, options, resolution.scenario.warnings);
}

/// The rows of a list of lists, each with from `least` to `most` scalars.
const std::vector<Value>&
ReadRows(const Entry& entry, size_t least, size_t most, const std::string& example)
{
    const std::vector<Value>& rows = entry.value->items;
    if (entry.value->kind != Value::Kind::LIST)
    {
        entry.Fail("expected a list such as [" + example + ", ...]");
    }
    for (size_t i = 0; i < rows.size(); ++i)
    {
        const std::vector<Value>& items = rows[i].items;
        if (rows[i].kind != Value::Kind::LIST || items.size() < least || items.size() > most ||
            !std::all_of(items.begin(), items.end(), std::mem_fn(&Value::IsScalar)))
        {
            entry.Fail("item " + std::to_string(i + 1) + " is not like " + example);
        }
        if (least > 2 && items.size() != rows[0].items.size()) // A link may do without a ratio.
        {
            entry.Fail("item " + std::to_string(i + 1) + " is not as long as the first");
        }
    }
    return rows;
}

Position
ReadPosition(Entry entry, const std::string& node, const Value& row, const ScenarioValues& keys)
{
    entry.path.push_back(node);
    std::array<double, 3> metres{};
    for (size_t axis = 0; axis + 1 < row.items.size(); ++axis)
    {
        const std::string& text = row.items[axis + 1].text;
        metres[axis] =
            ReadNumber(entry, text, io::ParseNumber(text) ? Kind::NUMBER : Kind::LENGTH, keys);
    }
    return {metres[0], metres[1], metres[2]};
}

Network
ReadInline(Resolution& resolution, const NetworkOptions& options)
{
    const bool hasLinks = resolution.Gives("network.links");
    const Entry entry = resolution.Place(hasLinks ? "network.links" : "network.positions");
    std::vector<NamedLink> links;
    std::vector<NamedPosition> positions;
    std::vector<std::string> written;
    for (const Value& row : hasLinks ? ReadRows(entry, 2, 3, R"(["a", "b"] or ["a", "b", 0.9])")
                                     : ReadRows(entry, 3, 4, R"(["a", 1.5, 2])"))
    {
        std::vector<std::string> cells = {ReadName(entry, row.items[0])};
        if (hasLinks)
        {
            cells.push_back(ReadName(entry, row.items[1]));
            links.push_back({cells[0], cells[1]});
            if (row.items.size() > 2)
            {
                links.back().delivery =
                    ReadNumber(entry, row.items[2].text, Kind::SHARE, resolution.values);
                cells.push_back(io::FormatNumber(*links.back().delivery));
            }
        }
        else
        {
            const Position at = ReadPosition(entry, cells[0], row, resolution.values);
            positions.push_back({cells[0], at});
            io::Append(cells,
                       {io::FormatNumber(at.x), io::FormatNumber(at.y), io::FormatNumber(at.z)});
            cells.resize(row.items.size());
        }
        written.push_back(FormatList(cells));
    }
    Scenario& scenario = resolution.scenario;
    scenario.resolved[FormatKey(entry.path)] = "[" + io::Join(written, ", ") + "]";
    scenario.networkOrigin = {FormatKey(entry.path),
                              hasLinks ? "links in the scenario" : "positions in the scenario"};
    return MakeNetwork(links,
                       positions,
                       entry.where + FormatKey(entry.path),
                       options,
                       scenario.warnings);
}

Network
MakeOrRead(Resolution& resolution, const NetworkOptions& options)
{
    const NetworkKeys& keys = resolution.values.network;
    if (!keys.generate.empty())
    {
        resolution.scenario.networkOrigin = {"network.generate", "a generated " + keys.generate};
        return Generate(resolution, options);
    }
    if (resolution.Gives("network.links") || resolution.Gives("network.positions"))
    {
        return ReadInline(resolution, options);
    }
    if (keys.file.empty())
    {
        resolution.Place("network").Fail(
            "needs one of the keys file, links, positions and generate");
    }
    return resolution.files.GetNetwork(keys.file, options, resolution.scenario);
}

} // namespace

uint64_t
SeedOfRun(const Settings& settings)
{
    std::seed_seq sequence{uint64_t{settings.seed}, settings.run, settings.run >> 32};
    return std::mt19937_64(sequence)();
}

void
ResolveNetwork(Resolution& resolution)
{
    const NetworkKeys& keys = resolution.values.network;
    Scenario& scenario = resolution.scenario;
    NetworkOptions options = keys.options;
    options.text.optionPrefix = "network.";
    Roles& roles = options.roles;
    if (!keys.sinkAt.empty() || !keys.generate.empty())
    {
        roles.sinkRule =
            keys.sinkAt == "corner" ? Roles::SinkRule::CORNER : Roles::SinkRule::CENTRE;
    }
    roles.sourceCount = keys.sourceCount.value_or(0);
    roles.sourceRule =
        keys.sourcesAt == "random" ? Roles::SourceRule::RANDOM : Roles::SourceRule::FARTHEST;
    bool isRandom = keys.generate == "field" || (keys.sourceCount && keys.sourcesAt == "random");
    const uint64_t seed = keys.seed ? *keys.seed : SeedOfRun(scenario.settings);
    roles.seed = isRandom ? seed : roles.seed;
    if (options.replay && keys.file.empty())
    {
        resolution.Place("network.replay").Fail("needs a K7 trace in network.file");
    }
    std::vector<std::string> doubts;
    if (!keys.propagation.empty())
    {
        options.measure = [&](const std::vector<Position>& positions) {
            try
            {
                Propagation found = Propagate(keys, positions, seed);
                isRandom = isRandom || found.isRandom;
                doubts = found.warnings;
                return std::move(found.pairs);
            }
            catch (const InputError& error)
            {
                resolution.Place("network.propagation").Fail(error.what());
            }
        };
    }
    try
    {
        scenario.network = MakeOrRead(resolution, options);
    }
    catch (const InputError& error)
    {
        // A run that fails prints no warnings, and these may be why it has no links.
        std::string message = error.what();
        for (const std::string& doubt : doubts)
        {
            message.insert(std::min(message.find('\n'), message.size()), "; " + doubt);
        }
        throw InputError(message);
    }
    for (const std::string& doubt : doubts)
    {
        resolution.Warn(resolution.Place("network.propagation"), doubt);
    }
    scenario.networkFollowsRun = isRandom && !keys.seed;
    WarnOfIdleKeys(resolution, isRandom);
}

} // namespace ns3::hdr::cli
