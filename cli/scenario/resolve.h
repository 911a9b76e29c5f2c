// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_RESOLVE_H
#define HDR_CLI_RESOLVE_H

#include "given-keys.h"
#include "input-files.h"
#include "keys.h"

namespace ns3::hdr::cli
{

/// One scenario on its way from keys to values. Its steps throw InputError.
struct Resolution
{
    std::string fileName;
    GivenKeys given;
    InputFiles& files;
    ScenarioValues values{};
    Scenario scenario{};

    bool Gives(const std::string& key) const
    {
        return given.general.Find(key) != nullptr;
    }

    /// The entry of a general key or, if it is not given, one that names it for a message.
    Entry Place(const std::string& key) const;

    void Warn(const Entry& entry, const std::string& cause);

    /// Sets a key from its entry, if there is one, and records it as `prefix` + its name.
    void Apply(const Setting& key, const Entry* entry, const std::string& prefix);
};

/// Mixes the two, as ns-3's own streams do, so that no two pairs share their networks.
uint64_t SeedOfRun(const Settings& settings);

/// What harvest.assign gives to each relay that has no light of its own.
std::map<NodeIndex, std::string> AssignSensors(Resolution& resolution);

/// Whether the relay's own table says which light it has.
bool HasOwnLight(const Resolution& resolution, NodeIndex relay);

/// Finds the entry that holds for a general key, or null.
using KeyFinder = std::function<const Entry*(const std::string& key)>;

/// The capacity of a capacitor or a battery, as the entry that storage.capacity would have.
std::optional<Entry> DeriveCapacity(const ScenarioValues& values, const KeyFinder& find);

/// Sets the costs to those of the values' profile.
void ApplyProfile(ScenarioValues& values, const KeyFinder& find);

/// Gives a relay the store and the radio of its own tables, which inherit from the general ones.
void ResolveHardware(Resolution& resolution, NodeIndex relay, const Section& own);

/// Fills Scenario::network.
void ResolveNetwork(Resolution& resolution);

/// Fills the harvests, the own hardware, the faults and the fixed paths, which all name nodes of
/// the network.
void ResolveNodeKeys(Resolution& resolution);

SweepSettings ResolveSweep(const GivenKeys& given, const std::vector<Override>& overrides);

Scenario ResolveScenario(const std::string& fileName,
                         const std::vector<Entry>& entries,
                         InputFiles& files);

} // namespace ns3::hdr::cli

#endif
