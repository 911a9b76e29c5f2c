// SPDX-License-Identifier: GPL-2.0-only
#include "resolve.h"

#include "contrib/hdr/base/text.h"
#include "key-value.h"
#include "named-keys.h"

#include <set>

namespace ns3::hdr::cli
{
namespace
{

/// The defaults that follow the scenario's own pkt.
const std::map<std::string, std::string> FALLBACKS = {{"storage.capacity", "500 pkt"},
                                                      {"harvest.rate", "10 pkt/s"}};

void
ApplyGeneralKeys(Resolution& resolution)
{
    ScenarioValues& values = resolution.values;
    const KeyFinder find = [&](const std::string& key) {
        return resolution.given.general.Find(key);
    };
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
            derived = DeriveCapacity(values, find);
        }
        resolution.Apply(key, derived ? &*derived : given, "");
        if (std::string_view(key.name) == "radio.profile" && !values.profile.empty())
        {
            ApplyProfile(values, find);
        }
    }
    if (!values.network.options.replay) // The record then matches older ones.
    {
        resolution.scenario.resolved["network.replay"] = "";
    }
    if (values.settings.outages.lengthS && !values.settings.outages.share)
    {
        resolution.Warn(resolution.Place("network.outage_length"),
                        "is ignored without network.outage_share");
    }
    const Refusal refuse = [&](const std::string& key, const std::string& cause) {
        resolution.Place(key).Fail(cause);
    };
    CheckEach(ListKeys(values), refuse);
    CheckRun(values.settings, refuse);
    values.settings.attributes =
        ListAttributes(values, [&](const std::string& key) { return resolution.Gives(key); });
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
    const bool leftOut = key.trait == Trait::EXTRA && entry == nullptr && values.profile.empty();
    scenario.resolved[prefix + key.name] = leftOut ? "" : FormatKeyValue(key);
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
    if (resolution.Gives("radio.hop_delay") && scenario.settings.radio.model == RadioModel::IDEAL)
    {
        scenario.settings.radio.costs.omitsSlotWait = false;
        for (auto& [relay, costs] : scenario.settings.nodeCosts)
        {
            costs.omitsSlotWait = false;
        }
    }
    if (resolution.values.voltageV && !resolution.values.voltageUsed)
    {
        resolution.Warn(resolution.Place("storage.voltage"),
                        "is ignored without storage.capacitance, storage.charge or a current");
    }
    RemoveRepeats(scenario.inputFiles);
    RemoveRepeats(scenario.warnings);
    return std::move(scenario);
}

} // namespace ns3::hdr::cli
