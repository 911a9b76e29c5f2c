// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_NODE_ATTRIBUTES_H
#define HDR_IO_NODE_ATTRIBUTES_H

#include "network-builder.h"

#include <array>

namespace ns3::hdr::io
{

/// The attributes of a drawing's nodes that matter to us: role, label, and x, y and z or pos.
class NodeAttributes
{
  public:
    explicit NodeAttributes(NetworkBuilder& builder);

    /// The name in lower case if it is one of those, or else "".
    static std::string Known(std::string_view name);

    /// `name` comes from Known.
    void Set(NodeIndex node, std::string_view name, std::string_view value);

    /// Coordinates are most often a layout, so they become positions only if there are no links.
    void Finish(const std::vector<NodeIndex>& frames = {});

  private:
    NetworkBuilder& m_builder;
    std::vector<std::array<double, 3>> m_coordinates; ///< NaN where absent or not a number.
};

} // namespace ns3::hdr::io

#endif
