// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_NAMED_KEYS_H
#define HDR_CLI_NAMED_KEYS_H

#include "contrib/hdr/base/setting.h"
#include "scenario-values.h"

// The keys that follow from the classes that ns-3 has registered: protocols, rate laws and
// switching rules, and their attributes. Plug-ins must be loaded before the first call.

namespace ns3::hdr::cli
{

/// Adds `protocol` and a key for each attribute, and the named laws and rules to the choices of
/// hdr.law and hdr.switching. Throws InputError if a name is taken.
void AddNamedKeys(std::vector<Setting>& keys, ScenarioValues& values);

/// Settings::attributes, for the keys that `isGiven`.
std::map<std::string, std::string> ListAttributes(
    const ScenarioValues& values,
    const std::function<bool(const std::string& key)>& isGiven);

/// False for a key that belongs to another protocol than the settings'.
bool IsReadBy(const Settings& settings, const std::string& key);

} // namespace ns3::hdr::cli

#endif
