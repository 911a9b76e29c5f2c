// SPDX-License-Identifier: GPL-2.0-only
#include "contrib/hdr/base/text.h"
#include "key-value.h"
#include "resolve.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-radio-costs.h"
#include "ns3/hdr-store.h"

namespace ns3::hdr::cli
{
namespace
{

bool
IsCapacity(const std::string& key)
{
    return io::IsOneOf(key, {"storage.capacity", "storage.capacitance", "storage.charge"});
}

/// A relay's own capacity displaces any inherited form of it, and its own profile all inherited
/// costs.
const Entry*
FindInherited(const Section& own, const Section& general, const std::string& key)
{
    const auto displaces = [&key](const auto& entry) {
        return (IsCapacity(key) && IsCapacity(entry.first)) ||
               (io::StartsWith(key, "radio.") && entry.first == "radio.profile");
    };
    const bool displaced = std::any_of(own.Entries().begin(), own.Entries().end(), displaces);
    return own.Find(key) || displaced ? own.Find(key) : general.Find(key);
}

} // namespace

std::optional<Entry>
DeriveCapacity(const ScenarioValues& values, const KeyFinder& find)
{
    if (!values.capacitanceF && !values.chargeC)
    {
        return std::nullopt;
    }
    Entry entry = *find(values.capacitanceF ? "storage.capacitance" : "storage.charge");
    if (!values.voltageV)
    {
        entry.Fail("needs storage.voltage");
    }
    values.voltageUsed = true;
    const double volts = *values.voltageV;
    Value value;
    value.text = FormatAmount(values.capacitanceF ? CapacitorJ(*values.capacitanceF, volts)
                                                  : *values.chargeC * volts,
                              Kind::ENERGY);
    entry.value = std::make_shared<Value>(value);
    return entry;
}

// A cost that the scenario gives replaces all of that cost in the profile, so it means what it
// says.
void
ApplyProfile(ScenarioValues& values, const KeyFinder& find)
{
    RadioCosts& costs = values.settings.radio.costs;
    values.profile = io::Lower(io::Trim(values.profile));
    try
    {
        costs = FindRadioProfile(values.profile).costs;
    }
    catch (const InputError& error)
    {
        find("radio.profile")->Fail(error.what());
    }
    for (const auto& [key, perByteJ] : {std::pair{"radio.transmit", &costs.transmitPerByteJ},
                                        {"radio.receive", &costs.receivePerByteJ},
                                        {"radio.control_transmit", &costs.controlTransmitPerByteJ},
                                        {"radio.control_receive", &costs.controlReceivePerByteJ}})
    {
        *perByteJ = find(key) ? 0 : *perByteJ;
    }
    if (find("radio.control_receive"))
    {
        costs.broadcastReceiveJ = costs.broadcastReceivePerByteJ = std::nullopt;
    }
    if (find("radio.broadcast_receive"))
    {
        costs.broadcastReceivePerByteJ = 0;
    }
}

// Inherited keys are read again, so that a level of "50%" is half of the relay's own capacity.
void
ResolveHardware(Resolution& resolution, NodeIndex relay, const Section& own)
{
    const KeyFinder find = [&](const std::string& key) {
        return FindInherited(own, resolution.given.general, key);
    };
    const RadioSettings& common = resolution.values.settings.radio;
    ScenarioValues values;
    values.settings.store.capacityJ = resolution.values.settings.store.capacityJ;
    for (const Setting& key : ListHardwareKeys(values))
    {
        const std::string name = key.name;
        const auto derived =
            name == "storage.capacity" ? DeriveCapacity(values, find) : std::nullopt;
        const Entry* entry = derived ? &*derived : find(name);
        if (entry == nullptr)
        {
            continue;
        }
        ScenarioValues units = values;
        units.settings.radio = common; // It alone defines pkt.
        SetKey(key, *entry, units);
        CheckEach({key}, [entry](const auto&, const auto& cause) { entry->Fail(cause); });
        resolution.values.voltageUsed |= units.voltageUsed;
        if (name == "radio.profile" && !values.profile.empty())
        {
            ApplyProfile(values, find);
        }
        if (own.Find(name) != nullptr)
        {
            const size_t dot = name.find('.');
            const KeyPath path{name.substr(0, dot),
                               "nodes",
                               own.heading.path[2],
                               name.substr(dot + 1)};
            resolution.scenario.resolved[FormatKey(path)] = FormatKeyValue(key);
        }
    }
    Settings& settings = resolution.scenario.settings;
    RadioCosts& costs = settings.nodeCosts[relay] = values.settings.radio.costs;
    CheckHardware(settings.nodeStore[relay] = values.settings.store,
                  costs,
                  common,
                  [&](const std::string& key, const std::string& cause) {
                      own.Find(key) ? own.Find(key)->Fail(cause)
                                    : own.heading.Fail(key + ": " + cause);
                  });
}

} // namespace ns3::hdr::cli
