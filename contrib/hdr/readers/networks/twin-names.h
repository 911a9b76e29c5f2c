// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TWIN_NAMES_H
#define HDR_IO_TWIN_NAMES_H

#include <optional>
#include <string>
#include <vector>

namespace ns3::hdr::io
{

/// Two names that may be meant as one. In a list of links, such a slip quietly makes a new node.
std::optional<std::pair<std::string, std::string>> FindTwinNames(
    const std::vector<std::string>& names);

} // namespace ns3::hdr::io

#endif
