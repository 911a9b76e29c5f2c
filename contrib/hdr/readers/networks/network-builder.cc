// SPDX-License-Identifier: GPL-2.0-only
#include "network-builder.h"

#include "../../base/bounds.h"
#include "../../base/components.h"
#include "../../base/text-file.h"

#include "ns3/hdr-geometry.h"

namespace ns3::hdr::io
{
namespace
{

constexpr size_t MAX_TOTAL_NAME_BYTES = 128 * MEBIBYTE;

} // namespace

NetworkBuilder::NetworkBuilder(NetworkOptions given)
    : options(std::move(given)),
      links(options, where, warnings)
{
}

size_t
NetworkBuilder::FindSlot(std::string_view name) const
{
    const size_t mask = m_slots.size() - 1;
    size_t slot = std::hash<std::string_view>()(name) & mask;
    while (m_slots[slot] != 0 && m_names[m_slots[slot] - 1] != name)
    {
        slot = (slot + 1) & mask;
    }
    return slot;
}

std::optional<NodeIndex>
NetworkBuilder::Find(std::string_view name) const
{
    const NodeIndex entry = m_slots.empty() ? 0 : m_slots[FindSlot(name)];
    return entry == 0 ? std::nullopt : std::optional(entry - 1);
}

void
NetworkBuilder::CountNameBytes(size_t size)
{
    m_nameBytes += size;
    HDR_REQUIRE(size <= MAX_NAME_BYTES && m_nameBytes <= MAX_TOTAL_NAME_BYTES,
                where() + "node names are limited to 1,024 bytes each and 128 MiB in all");
}

NodeIndex
NetworkBuilder::Node(std::string_view name)
{
    if (const auto known = Find(name))
    {
        return *known;
    }
    HDR_REQUIRE(!name.empty(), where() + "a node has no name");
    HDR_REQUIRE(NodeCount() < MAX_NODES,
                where() + "the network has more than the limit of 1,000,000 nodes");
    CountNameBytes(name.size());
    if (2 * m_names.size() >= m_slots.size())
    {
        m_slots.assign(std::max<size_t>(64, 4 * m_slots.size()), 0);
        for (NodeIndex node = 0; node < m_names.size(); ++node)
        {
            m_slots[FindSlot(m_names[node])] = node + 1;
        }
    }
    m_names.emplace_back(name);
    m_roles.push_back(Role::RELAY);
    m_slots[FindSlot(name)] = static_cast<NodeIndex>(m_names.size());
    return static_cast<NodeIndex>(m_names.size() - 1);
}

NodeIndex
NetworkBuilder::NewNode(std::string_view name)
{
    const size_t count = NodeCount();
    HDR_REQUIRE(Node(name) == count, where() + "the node " + Quote(name) + " is listed twice");
    return static_cast<NodeIndex>(count);
}

void
NetworkBuilder::AddLink(std::string_view from, std::string_view to, std::optional<double> ratio)
{
    HDR_REQUIRE(!from.empty() && !to.empty(),
                where() + "a link needs two nodes, and this one has " + Quote(from) + " and " +
                    Quote(to));
    links.Add({Node(from), Node(to)}, ratio);
}

/// Fills in from the file what the options leave open.
Roles
NetworkBuilder::CompleteRoles(Roles roles, const std::string& optionPrefix)
{
    const bool needsSink = roles.sink.empty() && roles.sinks.empty() && !roles.sinkRule;
    const bool needsSources = roles.sources.empty() && roles.sourceCount == 0;
    const bool needsSensing = needsSources && roles.sensing.empty();
    Require(!(needsSink || needsSensing) || m_unknownRole.empty(),
            m_unknownRole + ", unless both " + optionPrefix + "sink and " + optionPrefix +
                "sources are given");
    const Roles given = roles;
    for (NodeIndex node = 0; node < m_names.size(); ++node)
    {
        const std::string& name = m_names[node];
        const auto isFree = [&] {
            return name != given.sink && !Has(given.sinks, name) && !Has(given.mains, name);
        };
        if (needsSink && m_roles[node] == Role::SINK && isFree())
        {
            roles.sinks.push_back(name);
        }
        if (needsSources && m_roles[node] == Role::SOURCE && isFree() && !Has(given.sensing, name))
        {
            roles.sources.push_back(name);
        }
        if (needsSensing && m_roles[node] == Role::SENSING && isFree())
        {
            roles.sensing.push_back(name);
        }
        if (given.mains.empty() && m_roles[node] == Role::MAINS && isFree() &&
            !Has(given.sources, name) && !Has(given.sensing, name))
        {
            roles.mains.push_back(name);
        }
    }
    return roles;
}

/// Blames the dropped pairs for a failure that they would have prevented.
void
NetworkBuilder::GiveRoles(Network& network, const Roles& roles, const std::vector<Link>& weak) const
{
    const auto assign = [&] { AssignRoles(network, roles, options.text.optionPrefix); };
    if (const std::string failure = FailureOf(assign); !failure.empty())
    {
        Append(network.links, weak);
        const bool blames = !weak.empty() && FailureOf(assign) != failure;
        throw InputError(where() + failure +
                         (blames ? ": " + links.DescribeWeak(weak.size()) : ""));
    }
}

void
NetworkBuilder::LinkByRange(Network& network)
{
    const std::string range = options.text.optionPrefix + "range";
    Require(options.rangeM || options.withoutRoles,
            where() + "the nodes have positions but no links; give the radio range with " + range);
    network.positions = std::move(positions);
    if (!options.rangeM)
    {
        return;
    }
    const std::string failure =
        FailureOf([&] { network.links = LinksWithinRange(network.positions, *options.rangeM); });
    Require(failure.empty(), where() + failure);
    const double spanM = MeasureBounds(network.positions).DiagonalM();
    const std::string span = "they span " + FormatNumber(spanM, 3) + " m, and " + range + " is " +
                             FormatNumber(*options.rangeM) + " m; ";
    Require(!network.links.empty() || options.withoutRoles || network.positions.size() < 2,
            where() + "no node hears another: " + span +
                "if the coordinates are not in metres, give their unit, as in x (cm)");
    if (network.positions.size() > 2 && *options.rangeM > 2 * spanM)
    {
        warnings.push_back(where() + "every node hears every other: " + span +
                           "check that the coordinates are in metres, and not in km or degrees");
    }
}

NetworkFile
NetworkBuilder::Finish(std::vector<std::string>& allWarnings)
{
    const std::string& prefix = options.text.optionPrefix;
    TakeCoordinates();
    ChooseNames(options.roles);
    DropGroups();
    Require(!m_names.empty(), where() + "the network has no nodes");
    Network network;
    network.names = m_names;
    std::vector<Link> weak;
    const bool byPositions = links.listed.empty() && !positions.empty();
    if (byPositions && options.measure)
    {
        network.positions = std::move(positions);
        for (const auto& [a, b, ratios] : options.measure(network.positions))
        {
            links.Add({a, b}, ratios.aToB);
            links.Add({b, a}, ratios.bToA);
        }
        weak = links.Merge(network);
    }
    else if (byPositions)
    {
        LinkByRange(network);
    }
    else
    {
        if (options.LinksPositions())
        {
            warnings.push_back(where() +
                               (options.measure ? "the model of propagation" : prefix + "range") +
                               " is ignored, as the links are listed");
        }
        WarnOfTwinNames();
        weak = links.Merge(network);
    }
    form += links.DescribeRatios();
    Require(replay || !options.replay,
            where() + prefix + "replay needs a K7 trace, whose delivery ratios are read");
    if (replay)
    {
        LinkTraces kept;
        for (size_t i = 0; i < network.links.size(); ++i)
        {
            // A direction that the file lacks may have taken the other's ratio, and so its course.
            const auto [a, b] = network.links[i];
            const bool alike =
                network.ratios.empty() || network.ratios[i].aToB == network.ratios[i].bToA;
            for (const auto& [from, to] : {std::pair(a, b), {b, a}})
            {
                const bool mirrors = alike && replay->count({from, to}) == 0;
                const auto trace =
                    replay->find(mirrors ? std::pair(to, from) : std::pair(from, to));
                trace == replay->end() ? void() : void(kept[{from, to}] = trace->second);
            }
        }
        network.replay = std::make_shared<const LinkTraces>(std::move(kept));
    }
    if (!m_unknownRole.empty() && (options.withoutRoles || options.roles.sources.empty()))
    {
        warnings.push_back(m_unknownRole);
    }
    if (!options.withoutRoles)
    {
        GiveRoles(network, CompleteRoles(options.roles, prefix), weak);
        const std::vector<NodeIndex> parts = FindComponents(network, {});
        const auto isCutOff = [&](NodeIndex part) { return part != parts[network.sink]; };
        if (const auto leftOut = DescribeLeftOutOfAll(network, options.roles))
        {
            warnings.push_back(where() + *leftOut);
        }
        else if (const size_t count = std::count_if(parts.begin(), parts.end(), isCutOff);
                 count > 0)
        {
            const size_t first = std::find_if(parts.begin(), parts.end(), isCutOff) - parts.begin();
            warnings.push_back(where() + Count(count, "node") + " cannot reach the sink, " +
                               (count > 1 ? "among them " : "namely ") +
                               Quote(network.names[first]));
        }
    }
    Append(allWarnings, warnings);
    return {std::move(network), form, weak.size()};
}

} // namespace ns3::hdr::io
