// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_PLUGINS_H
#define HDR_CLI_PLUGINS_H

#include "cli/support/digest.h"

#include <vector>

namespace ns3::hdr::cli
{

/// Loads a shared library for the rest of this process, unless one with its contents is loaded.
/// Only --plugin may call this, and before any key is looked up. Throws InputError unless the
/// library loads and registers a protocol, a law or a rule.
void LoadPlugin(const std::filesystem::path& file);

/// The absolute paths of the loaded libraries, in the order of loading.
std::vector<std::filesystem::path> ListPlugins();

/// Their digests, whatever the order. It is empty if there are none.
std::string DigestPlugins();

} // namespace ns3::hdr::cli

#endif
