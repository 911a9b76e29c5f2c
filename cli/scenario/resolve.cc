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

std::string
Joules(double energyJ)
{
    return io::FormatNumber(energyJ) + " J";
}

/// The capacity of a capacitor or a battery, as the entry that storage.capacity would have.
std::optional<Entry>
DeriveCapacity(Resolution& resolution)
{
    const Draft& draft = resolution.draft;
    if (!draft.capacitanceF && !draft.chargeC)
    {
        if (draft.voltageV)
        {
            resolution.Warn(resolution.Place("storage.voltage"),
                            "is ignored without storage.capacitance or storage.charge");
        }
        return std::nullopt;
    }
    Entry entry = resolution.Place(draft.capacitanceF ? "storage.capacitance" : "storage.charge");
    if (!draft.voltageV)
    {
        entry.Fail("needs storage.voltage");
    }
    const double volts = *draft.voltageV;
    Value value;
    value.text = Joules(draft.capacitanceF ? CapacitorJ(*draft.capacitanceF, volts)
                                           : *draft.chargeC * volts);
    entry.value = std::make_shared<Value>(value);
    return entry;
}

void
ApplyGeneralKeys(Resolution& resolution)
{
    Draft& draft = resolution.draft;
    for (const Key& key : ListKeys(draft))
    {
        const Entry* given = resolution.given.general.Find(key.name);
        if (key.kind == Kind::DURATION && given &&
            io::Lower(io::Trim(given->value->text)) == "auto")
        {
            draft.settings.autoDuration = true;
            resolution.scenario.resolved[key.name] = "auto";
            continue;
        }
        std::optional<Entry> derived;
        if (std::string_view(key.name) == "storage.capacity")
        {
            derived = DeriveCapacity(resolution);
        }
        resolution.Apply(key, derived ? &*derived : given, "");
        if (std::string_view(key.name) == "radio.receive" &&
            draft.settings.radio.costs.RelayJ() < 1e-18)
        {
            resolution.Place("radio.transmit")
                .Fail("with radio.receive it defines pkt, so both cannot be 0");
        }
    }
    draft.settings.engine = draft.engine == "slot" ? Engine::SLOT : Engine::PACKET;
    draft.settings.radio.model =
        draft.radioModel == "ideal" ? RadioModel::IDEAL : RadioModel::IEEE_802_15_4;
    draft.paths.strategy = ParseStrategy(draft.strategy);
    draft.paths.useTrueHarvests = draft.harvests == "true";
}

void
CheckAcrossKeys(Resolution& resolution)
{
    const Settings& settings = resolution.draft.settings;
    const StoreSettings& store = settings.store;
    if (!settings.autoDuration && settings.warmupS >= settings.durationS)
    {
        resolution.Place("warmup").Fail(io::FormatNumber(settings.warmupS) +
                                        " s is not before the end of the run: the duration of " +
                                        io::FormatNumber(settings.durationS) +
                                        " s includes the warm-up");
    }
    for (const auto& [key, levelJ] : {std::pair{"storage.initial", store.initialJ.value_or(0)},
                                      {"storage.off", store.offJ},
                                      {"storage.restart", store.restartJ.value_or(0)}})
    {
        if (levelJ > store.capacityJ)
        {
            resolution.Place(key).Fail(Joules(levelJ) + " is above the capacity of " +
                                       Joules(store.capacityJ));
        }
    }
    if (store.restartJ && *store.restartJ <= store.offJ)
    {
        resolution.Place("storage.restart")
            .Fail(Joules(*store.restartJ) + " is not above storage.off, which is " +
                  Joules(store.offJ));
    }
    const double usableJ = store.capacityJ - store.offJ;
    const double packetJ = io::RoundDecimal(settings.radio.costs.RelayJ());
    if (usableJ < packetJ * (1 - 1e-9))
    {
        resolution.Place(store.offJ > 0 ? "storage.off" : "storage.capacity")
            .Fail("leaves " + Joules(usableJ) + " to spend, and relaying one packet takes " +
                  Joules(packetJ));
    }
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
Resolution::Apply(const Key& key, const Entry* entry, const std::string& prefix)
{
    if (entry != nullptr)
    {
        SetKey(key, *entry, draft);
    }
    else if (key.fallback != nullptr)
    {
        Entry fallback = Place(prefix + key.name);
        fallback.value = std::make_shared<Value>(Value{Value::Kind::TEXT, key.fallback, {}, {}, 0});
        SetKey(key, fallback, draft);
    }
    scenario.resolved[prefix + key.name] = FormatKeyValue(key);
}

Scenario
ResolveScenario(const std::string& fileName, const std::vector<Entry>& entries, InputFiles& files)
{
    Resolution resolution{fileName, GivenKeys(entries), files};
    ApplyGeneralKeys(resolution);
    CheckAcrossKeys(resolution);
    Scenario& scenario = resolution.scenario;
    scenario.settings = resolution.draft.settings;
    scenario.paths = resolution.draft.paths;
    scenario.sampleIntervalS = resolution.draft.sampleIntervalS;
    ResolveNetwork(resolution);
    ResolveNodeKeys(resolution);
    RemoveRepeats(scenario.inputFiles);
    RemoveRepeats(scenario.warnings);
    return std::move(scenario);
}

} // namespace ns3::hdr::cli
