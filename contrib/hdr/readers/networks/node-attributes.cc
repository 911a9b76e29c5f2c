// SPDX-License-Identifier: GPL-2.0-only
#include "network-builder.h"

#include <array>
#include <cmath>
#include <unordered_map>

// What a NetworkBuilder makes of the names, roles, labels, coordinates and groups of its nodes.

namespace ns3::hdr::io
{

std::string
KnownAttribute(std::string_view name)
{
    std::string lower = Lower(name);
    return IsOneOf(lower, {"role", "label", "x", "y", "z", "pos"}) ? lower : "";
}

void
NetworkBuilder::SetAttribute(NodeIndex node, std::string_view name, std::string_view value)
{
    value = Trim(value);
    if (name == "role")
    {
        const std::string role = Lower(value);
        m_roles.at(node) = role == "mains"                                 ? Role::MAINS
                           : IsOneOf(role, {"sink", "gateway"})            ? Role::SINK
                           : role == "source"                              ? Role::SOURCE
                           : IsOneOf(role, {"sensing", "sensor", "sense"}) ? Role::SENSING
                                                                           : Role::RELAY;
        if (m_unknownRole.empty() && m_roles[node] == Role::RELAY &&
            !IsOneOf(role, {"relay", "", "-"}))
        {
            m_unknownRole = where() + "the node " + Quote(Name(node)) + " has the role " +
                            Quote(value) + "; roles are sink, source, sensing, mains and relay";
        }
    }
    else if (name != "label")
    {
        m_coordinates.resize(NodeCount(), {NAN, NAN, 0});
        Position& at = m_coordinates[node];
        const std::array<double*, 3> axes = {&at.x, &at.y, &at.z};
        value.remove_suffix(EndsWith(value, "!") ? 1 : 0); // Graphviz's mark for a pinned node.
        for (size_t axis = name == "pos" ? 0 : name[0] - 'x', end = 0;
             axis < 3 && end != std::string_view::npos;
             ++axis)
        {
            end = name == "pos" ? value.find(',') : std::string_view::npos;
            *axes[axis] = ParseNumber(Trim(value.substr(0, end))).value_or(NAN);
            value.remove_prefix(end + 1);
        }
    }
    else if (value.size() <= MAX_NAME_BYTES)
    {
        CountNameBytes(value.size());
        m_labels.resize(NodeCount());
        m_labels[node] = value;
    }
}

void
NetworkBuilder::TakeCoordinates()
{
    if (links.listed.empty() && !m_coordinates.empty())
    {
        positions = std::move(m_coordinates);
        positions.resize(NodeCount(), {NAN, NAN, 0});
        for (NodeIndex node = 0; node < NodeCount(); ++node)
        {
            const auto [x, y, z] = positions[node];
            HDR_REQUIRE(!std::isnan(x + y + z) || groups.count(node) > 0,
                        where() + "a coordinate of the node " + Quote(Name(node)) +
                            " is missing or is not a number");
        }
    }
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
    std::vector<std::string> named = roles.sources;
    Append(named, roles.sensing);
    Append(named, roles.sinks);
    Append(named, roles.mains);
    named.push_back(roles.sink);
    for (const std::string& name : named)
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

/// In a list of links, a slip quietly makes a new node: "a" for "A", "07" or "7.0" for "7", a space
/// more or less, or an accented letter written as two characters.
void
NetworkBuilder::WarnOfTwinNames()
{
    const auto combines = [](const std::string& name) { return Contains(name, "\xCC"); };
    std::unordered_map<std::string, const std::string*> byFold(m_names.size());
    for (const std::string& name : m_names)
    {
        const auto number = name.size() < 15 ? ParseNumber(name) : std::nullopt;
        std::string fold = number ? FormatNumber(*number) : Lower(name);
        for (const char* space : {" ", "\t", "\u00a0"})
        {
            ReplaceAll(fold, space, "");
        }
        for (size_t at = 0; (at = fold.find_first_of("\xC3\xC4\xC5\xCC", at)) != std::string::npos;)
        {
            const size_t letter = fold[at] == '\xCC' && at > 0 ? 1 : 0; // The accent follows it.
            fold.replace(at -= letter, 2 + letter, "\1");
        }
        const std::string& other = *byFold.emplace(fold, &name).first->second;
        if (other != name && (!Contains(fold, "\1") || Lower(other) == Lower(name) ||
                              combines(other) != combines(name)))
        {
            warnings.push_back(where() + Quote(other) + " and " + Quote(name) +
                               " are spelt differently, and so are two nodes");
            return;
        }
    }
}

void
NetworkBuilder::DropGroups()
{
    for (const Link& link : links.listed)
    {
        groups.erase(link.a);
        groups.erase(link.b);
    }
    std::vector<NodeIndex> renumbered(m_names.size());
    NodeIndex count = 0;
    for (NodeIndex node = 0; node < renumbered.size(); ++node)
    {
        if (groups.count(node) == 0)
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

} // namespace ns3::hdr::io
