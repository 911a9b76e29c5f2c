// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_NAMED_KEYS_H
#define HDR_CLI_NAMED_KEYS_H

#include "contrib/hdr/base/setting.h"
#include "scenario-values.h"

// The keys that follow from the classes that ns-3 has registered: protocols, rate laws and
// switching rules, and their attributes. Plug-ins must be loaded before any key is listed.

namespace ns3::hdr::cli
{

/// Adds `protocol` and a key for each attribute, and the named laws and rules to the choices of
/// hdr.law and hdr.switching. Throws InputError if a name is taken.
void AddNamedKeys(std::vector<Setting>& keys, ScenarioValues& values);

/// Settings::attributes, for the keys that `isGiven`.
std::map<std::string, std::string> ListAttributes(
    const ScenarioValues& values,
    const std::function<bool(const std::string& key)>& isGiven);

/// The protocols, laws and rules that are registered now. It may be called between plug-ins.
size_t CountNamedClasses();

/// "hdr.law" or "hdr.switching" for an attribute of a named law or rule, and otherwise "protocol".
std::string FindChooser(const std::string& key);

/// False for a key that belongs to another protocol, law or rule than the settings'.
bool IsReadBy(const Settings& settings, const std::string& key);

} // namespace ns3::hdr::cli

#endif
