// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_KEYS_H
#define HDR_CLI_KEYS_H

#include "contrib/hdr/base/check-settings.h"
#include "scenario-values.h"

// A scenario's keys: the module's settings, and those that only the program has. They drive
// parsing, the suggestion for a misspelt key, Scenario::resolved, and the tests that each is in the
// manual and has an effect.

namespace ns3::hdr::cli
{

/// In an order in which each key needs only those before it.
std::vector<Setting> ListKeys(ScenarioValues& values);

/// Those that follow "harvest." or "harvest.nodes.NAME.".
std::vector<Setting> ListHarvestKeys(HarvestKeys& harvest);

/// Those of [storage] and [radio] that a relay may have for itself, under their general names.
std::vector<Setting> ListHardwareKeys(ScenarioValues& values);

/// Those that follow "faults.N.".
std::vector<Setting> ListFaultKeys(FaultKeys& fault);

/// Every key, with NAME, SOURCE, N and KEY for the parts that the user chooses.
const std::map<std::string, Kind>& ListKeyPatterns();

bool IsKey(const KeyPath& path);

/// The pattern that a key matches, and the part that the user chose.
struct KeyMatch
{
    std::string pattern;
    std::string subject; ///< A node's name keeps its dots, whether it was quoted or not.
};

/// Throws InputError, with the nearest right key, if there is none. An empty table that may hold
/// keys, such as [radio], has the pattern "".
KeyMatch MatchKey(const Entry& entry);

} // namespace ns3::hdr::cli

#endif
