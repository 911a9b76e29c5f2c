// SPDX-License-Identifier: GPL-2.0-only
#include "node-attributes.h"

#include "../../base/text.h"

#include "ns3/hdr-error.h"

#include <cmath>

namespace ns3::hdr::io
{
namespace
{

constexpr std::array<double, 3> NOWHERE = {NAN, NAN, 0};

} // namespace

NodeAttributes::NodeAttributes(NetworkBuilder& builder)
    : m_builder(builder)
{
}

std::string
NodeAttributes::Known(std::string_view name)
{
    std::string lower = Lower(name);
    return IsOneOf(lower, {"role", "label", "x", "y", "z", "pos"}) ? lower : "";
}

void
NodeAttributes::Set(NodeIndex node, std::string_view name, std::string_view value)
{
    if (name == "role")
    {
        m_builder.SetRole(node, value);
        return;
    }
    if (name == "label")
    {
        m_builder.SetLabel(node, value);
        return;
    }
    m_coordinates.resize(std::max<size_t>(m_coordinates.size(), node + 1), NOWHERE);
    if (name != "pos")
    {
        m_coordinates[node].at(name[0] - 'x') = ParseNumber(Trim(value)).value_or(NAN);
        return;
    }
    value.remove_suffix(EndsWith(value, "!") ? 1 : 0); // Graphviz's mark for a pinned node.
    for (size_t axis = 0; axis < 3 && !value.empty(); ++axis)
    {
        const size_t end = std::min(value.find(','), value.size());
        m_coordinates[node][axis] = ParseNumber(Trim(value.substr(0, end))).value_or(NAN);
        value.remove_prefix(std::min(end + 1, value.size()));
    }
}

void
NodeAttributes::Finish(const std::vector<NodeIndex>& frames)
{
    const bool arePositions = m_builder.links.listed.empty() && !m_coordinates.empty();
    m_coordinates.resize(m_builder.NodeCount(), NOWHERE);
    for (NodeIndex frame : frames)
    {
        m_builder.DropIfUnlinked(frame);
        m_coordinates[frame] = {};
    }
    for (NodeIndex node = 0; arePositions && node < m_coordinates.size(); ++node)
    {
        const auto [x, y, z] = m_coordinates[node];
        if (std::isnan(x) || std::isnan(y) || std::isnan(z))
        {
            throw InputError(m_builder.where() + "a coordinate of the node " +
                             Quote(m_builder.Name(node)) + " is missing or is not a number");
        }
        m_builder.positions.push_back({x, y, z});
    }
}

} // namespace ns3::hdr::io
