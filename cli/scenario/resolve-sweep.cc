// SPDX-License-Identifier: GPL-2.0-only
#include "contrib/hdr/base/text.h"
#include "key-value.h"
#include "quantity.h"
#include "resolve.h"

#include "ns3/hdr-error.h"

#include <charconv>
#include <cmath>
#include <set>

namespace ns3::hdr::cli
{
namespace
{

constexpr double MAX_RUNS = 1'000'000;

/// One key of [sweep.vary]: a list, or the members of a range.
struct GivenAxis
{
    Entry target; ///< Its path is the key that is varied.
    std::optional<Entry> list;
    Section range;
};

KeyPath
TargetOf(const Entry& entry, size_t end)
{
    KeyPath path;
    for (size_t i = 2; i < end; ++i)
    {
        try
        {
            const KeyPath parts = ParseKey(entry.path[i]);
            path.insert(path.end(), parts.begin(), parts.end());
        }
        catch (const InputError& error)
        {
            entry.Fail(error.what());
        }
    }
    return path;
}

/// The same for all the spellings of a key. Throws InputError if there is no such key.
std::string
Identify(const Entry& entry)
{
    if (entry.path == KeyPath{"faults"})
    {
        return "faults";
    }
    const KeyMatch match = MatchKey(entry);
    return match.pattern + " " + match.subject;
}

std::vector<GivenAxis>
GroupAxes(const std::vector<Entry>& entries)
{
    std::vector<GivenAxis> axes;
    std::map<std::string, size_t> byKey;
    for (const Entry& entry : entries)
    {
        const bool inRange = entry.value->IsScalar() && entry.path.size() > 3 &&
                             IsKey(TargetOf(entry, entry.path.size() - 1));
        const Entry target{TargetOf(entry, entry.path.size() - (inRange ? 1 : 0)),
                           std::make_shared<Value>(),
                           entry.where,
                           entry.layer};
        if (io::IsOneOf(target.path[0], {"run", "format", "sweep"}))
        {
            entry.Fail("cannot be varied; sweep.replications gives the number of runs");
        }
        const auto [found, isNew] = byKey.emplace(Identify(target), axes.size());
        GivenAxis& axis = isNew ? axes.emplace_back() : axes[found->second];
        if (!isNew && (axis.list || !inRange))
        {
            if (axis.target.layer == entry.layer)
            {
                entry.Fail("is given twice");
            }
            axis = {};
        }
        axis.target = target;
        if (inRange)
        {
            axis.range.Add(entry.path.back(), entry);
            axis.range.heading = entry;
            axis.range.heading.path.pop_back();
        }
        else
        {
            axis.list = entry;
        }
    }
    return axes;
}

/// A member of a range as a number, in the unit of its start.
double
ReadBound(const Entry& entry, const std::string& unit)
{
    const auto quantity = SplitQuantity(entry.value->text);
    const auto number = quantity ? ConvertQuantity(*quantity, unit) : std::nullopt;
    if (!number || !std::isfinite(*number) || (*number < 0 && unit != "dBm"))
    {
        entry.Fail(io::Quote(entry.value->text) + " is not a number of 0 or more" +
                   (unit.empty() ? "" : " in a unit like " + io::Quote(unit)));
    }
    return *number;
}

uint64_t
ReadCount(const Entry& entry, double least)
{
    uint64_t count = 0;
    const Setting key{"", Kind::WHOLE, &count, {least, MAX_RUNS}};
    SetKey(key, entry, {});
    CheckEach({key}, [&](const auto& /* key */, const auto& cause) { entry.Fail(cause); });
    return count;
}

double
RoundToDigits(double value, int digits)
{
    std::array<char, 32> text{};
    char* end = text.data() + text.size();
    end = std::to_chars(text.data(), end, value, std::chars_format::general, digits).ptr;
    return io::ParseNumber({text.data(), static_cast<size_t>(end - text.data())}).value_or(value);
}

std::vector<double>
ListSteps(const Entry& step, double from, double to, const std::string& unit)
{
    const double size = ReadBound(step, unit);
    const double steps = std::floor(std::abs(to - from) / size + 1e-9);
    if (!(steps < MAX_RUNS))
    {
        step.Fail("makes more than the limit of 1,000,000 runs");
    }
    std::vector<double> values(static_cast<size_t>(steps) + 1);
    for (size_t i = 0; i < values.size(); ++i)
    {
        const double value = from + std::copysign(size, to - from) * static_cast<double>(i);
        values[i] = std::abs(value - to) < size * 1e-9 ? to : RoundToDigits(value, 12);
    }
    return values;
}

std::vector<double>
ListEvenly(uint64_t count, double from, double to, bool logarithmic)
{
    std::vector<double> values = {from};
    for (uint64_t i = 1; i + 1 < count; ++i)
    {
        const double share = static_cast<double>(i) / static_cast<double>(count - 1);
        // Few digits read well, and do not depend on the last bits of pow.
        values.push_back(logarithmic
                             ? RoundToDigits(std::pow(from, 1 - share) * std::pow(to, share), 6)
                             : RoundToDigits(from + (to - from) * share, 12));
    }
    values.push_back(to);
    return values;
}

std::vector<std::string>
ExpandRange(const GivenAxis& axis)
{
    Section range = axis.range;
    range.KeepOneOf({"count", "step"});
    for (const auto& [name, entry] : range.Entries())
    {
        if (!io::IsOneOf(name, {"from", "to", "count", "step", "scale"}))
        {
            entry.Fail("unknown key; a range has from, to, count or step, and scale");
        }
    }
    if (!range.Find("from") || !range.Find("to") || (!range.Find("count") && !range.Find("step")))
    {
        range.heading.Fail("expected a list, or a range with from, to, and count or step");
    }
    std::string scale = "linear";
    if (const Entry* entry = range.Find("scale"))
    {
        SetKey({"", Kind::TEXT, &scale, OneOf("linear log")}, *entry, {});
    }
    const auto unitOf = [&](const char* name) {
        return SplitQuantity(range.Find(name)->value->text).value_or(Quantity{}).unit;
    };
    const std::string unit = unitOf("from");
    const double from = ReadBound(*range.Find("from"), unit);
    const double to = ReadBound(*range.Find("to"), unit);
    if (scale == "log" && (from <= 0 || to <= 0 || range.Find("step")))
    {
        range.heading.Fail("a logarithmic range needs a count, and ends above 0");
    }
    const Kind kind = ListKeyPatterns().at(MatchKey(axis.target).pattern);
    std::vector<std::string> values;
    for (double value :
         range.Find("step")
             ? ListSteps(*range.Find("step"), from, to, unit)
             : ListEvenly(ReadCount(*range.Find("count"), 2), from, to, scale == "log"))
    {
        const bool whole = kind == Kind::WHOLE || kind == Kind::BYTES;
        values.push_back(io::FormatNumber(whole ? std::round(value) : value) +
                         (unit.empty() ? "" : " " + unit));
    }
    values.erase(std::unique(values.begin(), values.end()), values.end());
    return values;
}

std::vector<std::string>
ExpandList(const Entry& entry, bool mayRepeat)
{
    Value list = *entry.value;
    if (list.kind == Value::Kind::BARE) // --set sweep.vary.seed=1,2,3
    {
        std::vector<std::string> texts;
        SetKey({"", Kind::TEXTS, &texts}, entry, {});
        for (const std::string& text : texts)
        {
            list.items.push_back({Value::Kind::TEXT, text, {}, {}, 0});
        }
    }
    if (list.items.empty())
    {
        entry.Fail("expected a list of values, or a range with from, to, and count or step");
    }
    std::vector<std::string> values;
    std::set<std::string> seen;
    for (const Value& item : list.items)
    {
        values.push_back(FormatOverride(item));
        if (!seen.insert(values.back()).second && !mayRepeat)
        {
            entry.Fail(io::Quote(values.back()) + " is listed twice");
        }
    }
    return values;
}

/// For each key that sweep.together names, the number of its group.
std::map<std::string, size_t>
ReadGroups(const Entry& entry, const std::vector<GivenAxis>& axes)
{
    const std::vector<Value>& items = entry.value->items;
    const bool several = !items.empty() && !items[0].IsScalar();
    std::map<std::string, size_t> groups;
    for (size_t group = 0; group < (several ? items.size() : 1); ++group)
    {
        Entry list = entry;
        list.value = several ? std::make_shared<Value>(items[group]) : entry.value;
        std::vector<std::string> keys;
        SetKey({"", Kind::TEXTS, &keys}, list, {});
        for (const std::string& key : keys)
        {
            const auto axis = std::find_if(axes.begin(), axes.end(), [&](const GivenAxis& given) {
                return key == FormatKey(given.target.path) ||
                       key == io::Join(given.target.path, ".");
            });
            if (axis == axes.end())
            {
                entry.Fail(io::Quote(key) + " is not a key of [sweep.vary]");
            }
            if (key == "paths.strategy")
            {
                entry.Fail(
                    "paths.strategy varies alone, so that strategies are compared on equal terms");
            }
            if (!groups.emplace(FormatKey(axis->target.path), group).second)
            {
                entry.Fail(io::Quote(key) + " is listed twice");
            }
        }
    }
    return groups;
}

} // namespace

SweepSettings
ResolveSweep(const GivenKeys& given, const std::vector<Override>& overrides)
{
    SweepSettings sweep;
    if (const Entry* entry = given.general.Find("sweep.replications"))
    {
        sweep.replications = ReadCount(*entry, 1);
    }
    const std::vector<GivenAxis> axes = GroupAxes(given.sweepAxes);
    const Entry* together = given.general.Find("sweep.together");
    std::map<std::string, size_t> groups =
        together ? ReadGroups(*together, axes) : std::map<std::string, size_t>();
    std::map<size_t, size_t> axisOfGroup;
    auto runs = static_cast<double>(sweep.replications);
    for (const GivenAxis& axis : axes)
    {
        const std::string key = FormatKey(axis.target.path);
        const Entry& place = axis.list ? *axis.list : axis.range.heading;
        SweepAxis expanded{key,
                           axis.list ? ExpandList(*axis.list, groups.count(key) > 0)
                                     : ExpandRange(axis)};
        for (const Override& change : overrides)
        {
            // Otherwise the sweep's own values would quietly undo the override.
            if (IsSameKey(change.key, key))
            {
                expanded.values = {change.value};
                groups.erase(key);
            }
        }
        if (groups.count(key) > 0 && !axisOfGroup.emplace(groups[key], sweep.axes.size()).second)
        {
            SweepAxis& first = sweep.axes[axisOfGroup[groups[key]]];
            if (expanded.values.size() != first.values.size())
            {
                place.Fail("has " + io::Count(expanded.values.size(), "value") +
                           ", but varies together with " + first.key + ", which has " +
                           std::to_string(first.values.size()));
            }
            first.companions.push_back(expanded);
            continue;
        }
        sweep.axes.push_back(expanded);
        runs *= static_cast<double>(expanded.values.size());
        if (runs > MAX_RUNS)
        {
            place.Fail("with this key the sweep has " + io::FormatNumber(runs) +
                       " runs, more than the limit of 1,000,000");
        }
    }
    return sweep;
}

} // namespace ns3::hdr::cli
