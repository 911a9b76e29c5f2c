// SPDX-License-Identifier: GPL-2.0-only
#include "network-builder.h"

#include "../../base/bounds.h"
#include "../../base/components.h"
#include "../../base/text-file.h"
#include "../../base/text.h"
#include "twin-names.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-geometry.h"

#include <unordered_map>

namespace ns3::hdr::io
{
namespace
{

constexpr size_t MAX_NAME_BYTES = 1024;
constexpr size_t MAX_TOTAL_NAME_BYTES = 128 * MEBIBYTE;

std::vector<std::string>
ListNamed(const Roles& roles)
{
    std::vector<std::string> named = roles.sources;
    if (!roles.sink.empty())
    {
        named.push_back(roles.sink);
    }
    return named;
}

/// The nodes that no chain of links joins to the sink.
std::vector<NodeIndex>
ListCutOff(const Network& network)
{
    const std::vector<NodeIndex> parts = FindComponents(network, {});
    std::vector<NodeIndex> cutOff;
    for (NodeIndex node = 0; node < parts.size(); ++node)
    {
        if (parts[node] != parts[network.sink])
        {
            cutOff.push_back(node);
        }
    }
    return cutOff;
}

} // namespace

NetworkBuilder::NetworkBuilder(NetworkOptions given)
    : options(std::move(given)),
      links(options, where, warnings)
{
}

size_t
NetworkBuilder::NodeCount() const
{
    return m_names.size();
}

const std::string&
NetworkBuilder::Name(NodeIndex node) const
{
    return m_names.at(node);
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
    if (size > MAX_NAME_BYTES || m_nameBytes > MAX_TOTAL_NAME_BYTES)
    {
        throw InputError(where() + "node names are limited to 1,024 bytes each and 128 MiB in all");
    }
}

NodeIndex
NetworkBuilder::Node(std::string_view name)
{
    if (const auto known = Find(name))
    {
        return *known;
    }
    if (name.empty())
    {
        throw InputError(where() + "a node has no name");
    }
    if (m_names.size() == MAX_NODES)
    {
        throw InputError(where() + "the network has more than the limit of 1,000,000 nodes");
    }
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
    if (Node(name) != count)
    {
        throw InputError(where() + "the node " + Quote(name) + " is listed twice");
    }
    return static_cast<NodeIndex>(count);
}

void
NetworkBuilder::AddLink(std::string_view from, std::string_view to, std::optional<double> ratio)
{
    if (from.empty() || to.empty())
    {
        throw InputError(where() + "a link needs two nodes, and this one has " + Quote(from) +
                         " and " + Quote(to));
    }
    links.Add({Node(from), Node(to)}, ratio);
}

void
NetworkBuilder::SetRole(NodeIndex node, std::string_view word)
{
    const std::string role = Lower(Trim(word));
    m_roles.at(node) =
        role == "sink" ? Role::SINK : (role == "source" ? Role::SOURCE : Role::RELAY);
    if (m_unknownRole.empty() && !IsOneOf(role, {"sink", "source", "relay", "", "-"}))
    {
        m_unknownRole = where() + "the node " + Quote(Name(node)) + " has the role " + Quote(word) +
                        "; roles are sink, source and relay";
    }
}

void
NetworkBuilder::SetLabel(NodeIndex node, std::string_view label)
{
    label = Trim(label);
    if (label.size() <= MAX_NAME_BYTES)
    {
        CountNameBytes(label.size());
        m_labels.resize(std::max<size_t>(m_labels.size(), node + 1));
        m_labels[node] = label;
    }
}

void
NetworkBuilder::DropIfUnlinked(NodeIndex node)
{
    m_droppable.push_back(node);
}

/// Renames the nodes to their labels if the sink and the sources are given by label.
void
NetworkBuilder::ChooseNames(const Roles& roles)
{
    if (m_labels.empty())
    {
        return;
    }
    m_labels.resize(m_names.size());
    std::unordered_map<std::string_view, size_t> uses;
    for (const std::string& label : m_labels)
    {
        ++uses[label];
    }
    std::unordered_map<std::string_view, NodeIndex> byLabel;
    std::vector<std::string> labelled(m_names.size());
    for (NodeIndex node = 0; node < m_names.size(); ++node)
    {
        const bool unique = !m_labels[node].empty() && uses[m_labels[node]] == 1;
        labelled[node] = unique ? m_labels[node] : m_names[node];
        byLabel.emplace(labelled[node], node);
    }
    size_t idHits = 0;
    size_t labelHits = 0;
    std::string twoWays;
    for (const std::string& name : ListNamed(roles))
    {
        const auto id = Find(name);
        const auto label = byLabel.find(name);
        idHits += id ? 1 : 0;
        labelHits += label != byLabel.end() ? 1 : 0;
        twoWays = id && label != byLabel.end() && *id != label->second ? name : twoWays;
    }
    const bool useLabels = byLabel.size() == m_names.size() &&
                           (labelHits > idHits || (labelHits == idHits && prefersLabels));
    if (!twoWays.empty() && labelHits == idHits)
    {
        warnings.push_back(where() + Quote(twoWays) +
                           " is one node's id and another's label; it was taken as the " +
                           (useLabels ? "label" : "id"));
    }
    if (useLabels)
    {
        m_names = std::move(labelled);
    }
}

void
NetworkBuilder::DropUnknownHeader(const Roles& roles)
{
    const auto touchesFirstPair = [](const Link& link) { return link.a < 2 || link.b < 2; };
    std::deque<Link>& listed = links.listed;
    const std::vector<std::string> named = ListNamed(roles);
    if (!mayStartWithHeader || listed.size() < 2 || listed[0].b != 1 ||
        std::any_of(listed.begin() + 1, listed.end(), touchesFirstPair) ||
        std::any_of(m_names.begin(), m_names.begin() + 2, [&](const std::string& name) {
            return IsDigit(name[0]) || std::count(named.begin(), named.end(), name) > 0;
        }))
    {
        return;
    }
    warnings.push_back(where() + "took the first row for a header, as no other has " +
                       Quote(m_names[0]) + " or " + Quote(m_names[1]) +
                       "; links were read from the first two columns");
    listed.pop_front();
    m_droppable = {0, 1};
}

void
NetworkBuilder::DropUnlinkedNodes()
{
    if (m_droppable.empty())
    {
        return;
    }
    std::vector<bool> kept(m_names.size(), true);
    for (NodeIndex node : m_droppable)
    {
        kept[node] = false;
    }
    for (const Link& link : links.listed)
    {
        kept[link.a] = kept[link.b] = true;
    }
    std::vector<NodeIndex> renumbered(m_names.size());
    NodeIndex count = 0;
    for (NodeIndex node = 0; node < kept.size(); ++node)
    {
        if (kept[node])
        {
            std::swap(m_names[count], m_names[node]);
            m_roles[count] = m_roles[node];
            if (!positions.empty())
            {
                positions[count] = positions[node];
            }
            renumbered[node] = count++;
        }
    }
    m_names.resize(count);
    m_roles.resize(count);
    positions.resize(std::min<size_t>(positions.size(), count));
    for (Link& link : links.listed)
    {
        link = {renumbered[link.a], renumbered[link.b]};
    }
}

/// Fills in from the file what the options leave open.
Roles
NetworkBuilder::CompleteRoles(Roles roles, const std::string& optionPrefix)
{
    const bool needsSink = roles.sink.empty() && !roles.sinkRule;
    const bool needsSources = roles.sources.empty() && roles.sourceCount == 0;
    if ((needsSink || needsSources) && !m_unknownRole.empty())
    {
        throw InputError(m_unknownRole + ", unless both " + optionPrefix + "sink and " +
                         optionPrefix + "sources are given");
    }
    for (NodeIndex node = 0; node < m_names.size(); ++node)
    {
        if (needsSink && m_roles[node] == Role::SINK)
        {
            if (!roles.sink.empty())
            {
                throw InputError(where() + "both " + Quote(roles.sink) + " and " +
                                 Quote(m_names[node]) + " have the role sink; choose one with " +
                                 optionPrefix + "sink");
            }
            roles.sink = m_names[node];
        }
        if (needsSources && m_roles[node] == Role::SOURCE && m_names[node] != roles.sink)
        {
            roles.sources.push_back(m_names[node]);
        }
    }
    return roles;
}

/// Blames the dropped pairs for a failure that they would have prevented.
void
NetworkBuilder::GiveRoles(Network& network, const Roles& roles, const std::vector<Link>& weak) const
{
    const auto attempt = [&]() -> std::string {
        try
        {
            AssignRoles(network, roles, options.text.optionPrefix);
            return "";
        }
        catch (const InputError& error)
        {
            return error.what();
        }
    };
    if (const std::string failure = attempt(); !failure.empty())
    {
        Append(network.links, weak);
        const bool blames = !weak.empty() && attempt() != failure;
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
    try
    {
        network.links = LinksWithinRange(network.positions, *options.rangeM);
    }
    catch (const InputError& error)
    {
        throw InputError(where() + error.what());
    }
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
    ChooseNames(options.roles);
    DropUnknownHeader(options.roles);
    DropUnlinkedNodes();
    Require(!m_names.empty(), where() + "the network has no nodes");
    Network network;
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
        if (const auto twins = FindTwinNames(m_names))
        {
            warnings.push_back(where() + Quote(twins->first) + " and " + Quote(twins->second) +
                               " are spelt differently, and so are two nodes");
        }
        weak = links.Merge(network);
    }
    if (!links.RatioName().empty())
    {
        form += ", with delivery ratios in " + Quote(links.RatioName());
    }
    const Roles roles = options.withoutRoles ? Roles() : CompleteRoles(options.roles, prefix);
    network.names = std::move(m_names);
    if (!options.withoutRoles)
    {
        GiveRoles(network, roles, weak);
        if (const std::vector<NodeIndex> cutOff = ListCutOff(network); !cutOff.empty())
        {
            warnings.push_back(where() + Count(cutOff.size(), "node") + " cannot reach the sink, " +
                               (cutOff.size() > 1 ? "among them " : "namely ") +
                               Quote(network.names[cutOff[0]]));
        }
    }
    Append(allWarnings, warnings);
    return {std::move(network), form, weak.size()};
}

} // namespace ns3::hdr::io
