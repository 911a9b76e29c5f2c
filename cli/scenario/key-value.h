// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_KEY_VALUE_H
#define HDR_CLI_KEY_VALUE_H

#include "keys.h"

// From an entry's text to a key's member and back. Errors are InputError, and name the entry.

namespace ns3::hdr::cli
{

/// `values` gives the sizes of pkt and of the store, for the units that depend on them. The
/// key's own limits are left to CheckEach.
void SetKey(const Setting& key, const Entry& entry, const ScenarioValues& values);

/// The key's present value in SI units, in one spelling; "" if it is unset.
std::string FormatKeyValue(const Setting& key);

/// A number of this kind in SI units, rounded to 15 digits so that it is the same in any units.
double ReadNumber(const Entry& entry,
                  const std::string& text,
                  Kind kind,
                  const ScenarioValues& values);

/// A node's name, from text or an integer.
const std::string& ReadName(const Entry& entry, const Value& value);

/// A TOML list of these texts.
std::string FormatList(const std::vector<std::string>& texts);

} // namespace ns3::hdr::cli

#endif
