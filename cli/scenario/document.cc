// SPDX-License-Identifier: GPL-2.0-only
#include "document.h"

#include "contrib/hdr/base/text-file.h"
#include "contrib/hdr/base/text.h"
#include "toml-text.h"

#include "ns3/hdr-error.h"

#include <functional>
#include <sstream>
#include <toml++/toml.h>

namespace ns3::hdr::cli
{
namespace
{

constexpr size_t MAX_KEYS = 200'000;
constexpr size_t MAX_KEY_BYTES = 2048;

Value
Convert(const toml::node& node)
{
    Value value;
    value.line = node.source().begin.line;
    if (const auto* table = node.as_table())
    {
        value.kind = Value::Kind::TABLE;
        std::vector<std::pair<const toml::key*, const toml::node*>> members;
        for (const auto& [key, member] : *table)
        {
            members.emplace_back(&key, &member);
        }
        std::stable_sort(members.begin(), members.end(), [](const auto& a, const auto& b) {
            return a.second->source().begin < b.second->source().begin;
        });
        for (const auto& [key, member] : members)
        {
            value.keys.emplace_back(key->str());
            value.items.push_back(Convert(*member));
        }
    }
    else if (const auto* array = node.as_array())
    {
        value.kind = Value::Kind::LIST;
        value.items.reserve(array->size());
        for (const toml::node& item : *array)
        {
            value.items.push_back(Convert(item));
        }
    }
    else if (const auto* text = node.as_string())
    {
        value.text = text->get();
    }
    else if (const auto* whole = node.as_integer())
    {
        value.kind = Value::Kind::WHOLE;
        value.text = std::to_string(whole->get());
    }
    else if (const auto* fraction = node.as_floating_point())
    {
        value.kind = Value::Kind::FRACTION;
        value.text = io::FormatNumber(fraction->get());
    }
    else
    {
        std::ostringstream written; // A boolean, a date or a time.
        node.visit([&](const auto& scalar) { written << scalar; });
        value.text = written.str();
    }
    return value;
}

/// `where` gives the start of a message about a line.
Value
ParseToml(const std::string& text, const std::function<std::string(size_t)>& where)
{
    CheckTomlText(text, where);
    try
    {
        return Convert(toml::parse(text));
    }
    catch (const toml::parse_error& error)
    {
        const size_t line = error.source().begin.line;
        std::string cause(error.description());
        std::replace_if(
            cause.begin(),
            cause.end(),
            [](char c) { return io::IsAscii(c) && c < ' '; },
            ' ');
        throw InputError(where(line) + cause + AdviseOnLine(text, line));
    }
}

void
Flatten(Value value, Entry place, const std::string& file, std::vector<Entry>& entries)
{
    if (place.layer == 0)
    {
        place.where = io::Where(file, value.line);
    }
    if (FormatKey(place.path).size() > MAX_KEY_BYTES)
    {
        throw InputError(place.where + "a key is longer than the limit of 2,048 bytes");
    }
    const bool isFaults = place.path == KeyPath{"faults"} && value.kind == Value::Kind::LIST;
    if ((value.kind != Value::Kind::TABLE && !isFaults) || (value.items.empty() && !isFaults))
    {
        if (entries.size() == MAX_KEYS)
        {
            throw InputError(place.where + "the scenario has more than the limit of 200,000 keys");
        }
        place.value = std::make_shared<Value>(std::move(value));
        entries.push_back(std::move(place));
        return;
    }
    for (size_t i = 0; i < value.items.size(); ++i)
    {
        Entry member = place;
        member.path.push_back(isFaults ? std::to_string(i + 1) : value.keys[i]);
        Flatten(std::move(value.items[i]), std::move(member), file, entries);
    }
}

Value
ParseOverrideValue(const Override& change)
{
    const std::string text(io::Trim(change.value));
    const std::string where = "--set " + FormatKey(ParseKey(change.key)) + ": ";
    if (text.empty() || !io::Contains("[{\"'", text.substr(0, 1)))
    {
        return {Value::Kind::BARE, text, {}, {}, 0};
    }
    Value table =
        ParseToml("value = " + QuoteBareWords(text), [&](size_t) { return std::string(where); });
    if (table.items.size() != 1)
    {
        throw InputError(where + "expected one value");
    }
    return std::move(table.items[0]);
}

std::string
FormatToml(const Value& value)
{
    if (value.IsScalar())
    {
        const bool isNumber =
            value.kind == Value::Kind::WHOLE || value.kind == Value::Kind::FRACTION;
        return isNumber ? value.text : FormatString(value.text);
    }
    std::vector<std::string> items;
    for (size_t i = 0; i < value.items.size(); ++i)
    {
        items.push_back((value.keys.empty() ? "" : FormatKey({value.keys[i]}) + " = ") +
                        FormatToml(value.items[i]));
    }
    const std::string inside = io::Join(items, ", ");
    return value.kind == Value::Kind::LIST ? "[" + inside + "]" : "{" + inside + "}";
}

} // namespace

void
Entry::Fail(const std::string& cause) const
{
    throw InputError(where + FormatKey(path) + ": " + cause);
}

Override
ParseOverride(const std::string& text)
{
    const size_t equals = FindOutsideQuotes(text, '=');
    if (equals == std::string::npos)
    {
        throw InputError("--set " + io::Quote(text) + ": expected KEY=VALUE, such as seed=2");
    }
    return {FormatKey(ParseKey(text.substr(0, equals))),
            std::string(io::Trim(std::string_view(text).substr(equals + 1)))};
}

std::vector<Entry>
ParseDocument(std::string bytes, const std::string& name, std::vector<std::string>& warnings)
{
    const std::string text = io::DecodeText(std::move(bytes), name, warnings);
    Value root = ParseToml(text, [&](size_t line) { return io::Where(name, line); });
    std::vector<Entry> entries;
    if (!root.items.empty())
    {
        Flatten(std::move(root), {}, name, entries);
    }
    std::stable_sort(entries.begin(), entries.end(), [](const Entry& a, const Entry& b) {
        return a.value->line < b.value->line;
    });
    return entries;
}

std::vector<Entry>
ApplyOverrides(std::vector<Entry> entries, const std::vector<Override>& overrides)
{
    for (size_t i = 0; i < overrides.size(); ++i)
    {
        const KeyPath path = ParseKey(overrides[i].key);
        const auto isBelow = [&](const Entry& entry) {
            return entry.path.size() >= path.size() &&
                   std::equal(path.begin(), path.end(), entry.path.begin());
        };
        entries.erase(std::remove_if(entries.begin(), entries.end(), isBelow), entries.end());
        Flatten(ParseOverrideValue(overrides[i]), {path, nullptr, "--set ", i + 1}, "", entries);
    }
    return entries;
}

KeyPath
ParseKey(const std::string& key)
{
    const auto where = [&](size_t) { return "the key " + io::Quote(key) + ": "; };
    KeyPath path;
    for (size_t start = 0; start <= key.size();)
    {
        const std::string_view rest = std::string_view(key).substr(start);
        const size_t end = std::min(FindOutsideQuotes(rest, '.'), rest.size());
        const std::string part(io::Trim(rest.substr(0, end)));
        if (part.empty() || path.size() == io::MAX_NESTING)
        {
            throw InputError(where(0) + "expected up to 64 names with dots between them");
        }
        const bool quoted = part[0] == '"' || part[0] == '\'';
        path.push_back(quoted ? ParseToml("part = " + part, where).items.at(0).text : part);
        start += end + 1;
    }
    return path;
}

std::string
FormatKey(const KeyPath& path)
{
    std::vector<std::string> parts;
    for (const std::string& part : path)
    {
        const bool bare = !part.empty() && std::all_of(part.begin(), part.end(), [](char c) {
            return io::IsLetter(c) || io::IsDigit(c) || c == '_' || c == '-';
        });
        parts.push_back(bare ? part : FormatString(part));
    }
    return io::Join(parts, ".");
}

std::string
FormatOverride(const Value& value)
{
    const std::string& text = value.text;
    const auto needsQuotes = [](char c) { return (io::IsAscii(c) && c < ' ') || c == ','; };
    const bool bare = value.IsScalar() && !text.empty() && io::Trim(text) == text &&
                      !io::Contains("[{\"'", text.substr(0, 1)) &&
                      std::none_of(text.begin(), text.end(), needsQuotes);
    return bare ? text : FormatToml(value);
}

} // namespace ns3::hdr::cli
