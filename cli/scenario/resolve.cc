// SPDX-License-Identifier: GPL-2.0-only
#include "resolve.h"

#include "contrib/hdr/base/text.h"
#include "key-value.h"

#include "ns3/hdr-store.h"

#include <set>

namespace ns3::hdr::cli
{
namespace
{

/// The defaults that follow the scenario's own pkt.
const std::map<std::string, std::string> FALLBACKS = {{"storage.capacity", "500 pkt"},
                                                      {"harvest.rate", "10 pkt/s"}};

/// The capacity of a capacitor or a battery, as the entry that storage.capacity would have.
std::optional<Entry>
DeriveCapacity(Resolution& resolution)
{
    const ScenarioValues& values = resolution.values;
    if (!values.capacitanceF && !values.chargeC)
    {
        if (values.voltageV)
        {
            resolution.Warn(resolution.Place("storage.voltage"),
                            "is ignored without storage.capacitance or storage.charge");
        }
        return std::nullopt;
    }
    Entry entry = resolution.Place(values.capacitanceF ? "storage.capacitance" : "storage.charge");
    if (!values.voltageV)
    {
        entry.Fail("needs storage.voltage");
    }
    const double volts = *values.voltageV;
    Value value;
    value.text = FormatAmount(values.capacitanceF ? CapacitorJ(*values.capacitanceF, volts)
                                                  : *values.chargeC * volts,
                              Kind::ENERGY);
    entry.value = std::make_shared<Value>(value);
    return entry;
}

void
ApplyGeneralKeys(Resolution& resolution)
{
    ScenarioValues& values = resolution.values;
    for (const Setting& key : ListKeys(values))
    {
        const Entry* given = resolution.given.general.Find(key.name);
        if (key.kind == Kind::DURATION && given &&
            io::Lower(io::Trim(given->value->text)) == "auto")
        {
            values.settings.autoDuration = true;
            resolution.scenario.resolved[key.name] = "auto";
            continue;
        }
        std::optional<Entry> derived;
        if (std::string_view(key.name) == "storage.capacity")
        {
            derived = DeriveCapacity(resolution);
        }
        resolution.Apply(key, derived ? &*derived : given, "");
    }
    const Refusal refuse = [&](const std::string& key, const std::string& cause) {
        resolution.Place(key).Fail(cause);
    };
    CheckEach(ListKeys(values), refuse);
    CheckRun(values.settings, refuse);
}

/// Keeps the first of each, in order.
template <typename Item>
void
RemoveRepeats(std::vector<Item>& items)
{
    std::set<Item> seen;
    std::vector<Item> kept;
    std::copy_if(items.begin(), items.end(), std::back_inserter(kept), [&](const Item& item) {
        return seen.insert(item).second;
    });
    items = std::move(kept);
}

} // namespace

Entry
Resolution::Place(const std::string& key) const
{
    const Entry* entry = given.general.Find(key);
    return entry != nullptr ? *entry : Entry{ParseKey(key), nullptr, io::Where(fileName), 0};
}

void
Resolution::Warn(const Entry& entry, const std::string& cause)
{
    scenario.warnings.push_back(entry.where + FormatKey(entry.path) + ": " + cause);
}

void
Resolution::Apply(const Setting& key, const Entry* entry, const std::string& prefix)
{
    if (entry != nullptr)
    {
        SetKey(key, *entry, values);
    }
    else if (const auto text = FALLBACKS.find(prefix + key.name); text != FALLBACKS.end())
    {
        Entry fallback = Place(prefix + key.name);
        fallback.value = std::make_shared<Value>(Value{Value::Kind::TEXT, text->second, {}, {}, 0});
        SetKey(key, fallback, values);
    }
    scenario.resolved[prefix + key.name] = FormatKeyValue(key);
}

Scenario
ResolveScenario(const std::string& fileName, const std::vector<Entry>& entries, InputFiles& files)
{
    Resolution resolution{fileName, GivenKeys(entries), files};
    ApplyGeneralKeys(resolution);
    Scenario& scenario = resolution.scenario;
    scenario.settings = resolution.values.settings;
    scenario.paths = resolution.values.paths;
    scenario.sampleIntervalS = resolution.values.sampleIntervalS;
    ResolveNetwork(resolution);
    ResolveNodeKeys(resolution);
    RemoveRepeats(scenario.inputFiles);
    RemoveRepeats(scenario.warnings);
    return std::move(scenario);
}

} // namespace ns3::hdr::cli
