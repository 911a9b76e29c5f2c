// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_NETWORK_BUILDER_H
#define HDR_IO_NETWORK_BUILDER_H

#include "link-list.h"

#include <set>

namespace ns3::hdr::io
{

constexpr size_t MAX_NAME_BYTES = 1024;

enum class Role : uint8_t
{
    RELAY,
    SINK,
    SOURCE,
    SENSING,
    MAINS,
};

/// The name in lower case if it is role, label, x, y, z or pos, or else "".
std::string KnownAttribute(std::string_view name);

/// A network as some format gives it. Each reader fills one, and Finish applies the common rules.
/// A member that throws InputError starts its message with `where()`.
class NetworkBuilder
{
  public:
    explicit NetworkBuilder(NetworkOptions given = {});

    const NetworkOptions options;

    /// Gives the place that is being read, such as "FILE:LINE: ".
    std::function<std::string()> where;

    std::vector<std::string> warnings;
    std::string form; ///< See NetworkFile.
    std::string rows; ///< From Table::ShowRows, to end any refusal with.
    LinkList links;
    std::optional<LinkTraces> replay; ///< If the options ask for it, and the format has one.
    std::vector<Position> positions;  ///< For each node, or empty.
    bool prefersLabels = false;       ///< The ids are not shown to the user, as in yEd.
    std::set<NodeIndex> groups; ///< Frames around other nodes, left out unless a link ends there.

    size_t NodeCount() const
    {
        return m_names.size();
    }

    const std::string& Name(NodeIndex node) const
    {
        return m_names.at(node);
    }

    /// The node of this name, which is added if it is new.
    NodeIndex Node(std::string_view name);

    /// Adds a node whose name must be new.
    NodeIndex NewNode(std::string_view name);

    std::optional<NodeIndex> Find(std::string_view name) const;

    /// Adds the nodes too, if they are new.
    void AddLink(std::string_view from, std::string_view to, std::optional<double> ratio = {});

    /// `name` comes from KnownAttribute. A label is a name by which the user may know the node.
    /// Coordinates are most often a layout, so they become positions only if there are no links.
    void SetAttribute(NodeIndex node, std::string_view name, std::string_view value);

    /// Makes or cleans the links and assigns the roles. The builder is spent afterwards.
    NetworkFile Finish(std::vector<std::string>& allWarnings);

  private:
    size_t FindSlot(std::string_view name) const;
    void CountNameBytes(size_t size);
    void ChooseNames(const Roles& roles);
    void TakeCoordinates();
    void DropGroups();
    void WarnOfTwinNames();
    void LinkByRange(Network& network);
    void GiveRoles(Network& network, const Roles& roles, const std::vector<Link>& weak) const;
    Roles CompleteRoles(Roles roles, const std::string& optionPrefix);

    std::vector<std::string> m_names;
    std::vector<NodeIndex> m_slots; ///< An open hash table of 1 + the node; 0 is free.
    size_t m_nameBytes = 0;
    std::vector<std::string> m_labels; ///< Empty or shorter where the last nodes have none.
    std::vector<Role> m_roles;
    std::vector<Position> m_coordinates; ///< NaN where absent or not a number.
    std::string m_unknownRole;
};

} // namespace ns3::hdr::io

#endif
