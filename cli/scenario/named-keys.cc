// SPDX-License-Identifier: GPL-2.0-only
#include "named-keys.h"

#include "contrib/hdr/base/text.h"

#include "ns3/boolean.h"
#include "ns3/hdr-catalogue.h"
#include "ns3/hdr-error.h"
#include "ns3/hdr-named-control.h"
#include "ns3/hdr-testbed.h"

#include <set>

namespace ns3::hdr::cli
{
namespace
{

struct AttributeKey
{
    std::string name;
    std::string path;
    TypeId owner;
    Kind kind = Kind::TEXT;
    Limits limits{};
    AttributeValues initial{};
};

/// From one end of a checker's range, such as "256" or "+1e+06ns", in SI units.
double
ReadBound(const std::string& text, double otherwise)
{
    const size_t start = io::StartsWith(text, "+") ? 1 : 0;
    const size_t end = std::min(text.find_first_not_of("0123456789+-.e"), text.size());
    const std::optional<double> number = io::ParseNumber(text.substr(start, end - start));
    const std::optional<io::Unit> unit = io::FindUnit(text.substr(end));
    return number ? io::RoundDecimal(*number * (unit ? unit->factor : 1)) : otherwise;
}

AttributeKey
DescribeAttribute(TypeId owner, const TypeId::AttributeInformation& attribute)
{
    static const std::map<std::string, Kind> KINDS = {{"ns3::DoubleValue", Kind::NUMBER},
                                                      {"ns3::UintegerValue", Kind::WHOLE},
                                                      {"ns3::BooleanValue", Kind::FLAG},
                                                      {"ns3::TimeValue", Kind::TIME}};
    AttributeKey key{NameInScenario(owner) + "." + io::SplitCapitals(attribute.name, '_'),
                     owner.GetName() + "::" + attribute.name,
                     owner};
    key.initial.text = attribute.initialValue->SerializeToString(attribute.checker);
    const auto kind = KINDS.find(attribute.checker->GetValueTypeName());
    if (kind == KINDS.end())
    {
        return key;
    }
    key.kind = kind->second;
    key.initial.number = ReadBound(key.initial.text, key.initial.text == "true" ? 1 : 0);
    const std::string range = attribute.checker->GetUnderlyingTypeInformation(); // "double 1:256"
    const size_t space = range.rfind(' ');
    if (const size_t colon = range.rfind(':'); colon != std::string::npos && space < colon)
    {
        key.limits.least = ReadBound(range.substr(space + 1, colon - space - 1), -FOREVER);
        key.limits.most = ReadBound(range.substr(colon + 1), key.limits.most);
    }
    return key;
}

/// The bases of the classes that a scenario can name, by the key that chooses among them.
std::map<std::string, TypeId>
ListBases()
{
    return {{"protocol", Protocol::GetTypeId()},
            {"hdr.law", NamedLaw::GetTypeId()},
            {"hdr.switching", NamedRule::GetTypeId()}};
}

/// The classes that a scenario can name, and those of their parents whose keys they share.
std::set<TypeId>
ListNamedTypes()
{
    std::set<TypeId> types;
    for (const auto& [chooser, base] : ListBases())
    {
        for (const auto& [name, subclass] : ListSubclasses(base))
        {
            types.insert(subclass);
            for (TypeId type = subclass; type != base; type = type.GetParent())
            {
                type.GetAttributeN() > 0 ? void(types.insert(type)) : void();
            }
        }
    }
    return types;
}

/// A class's name is also that of a table, so nothing else in a scenario may have it.
void
CheckClassNames(const std::vector<Setting>& keys)
{
    const std::string table = "a key or table of the scenario";
    std::map<std::string, std::string> holders = {{"protocol", table},
                                                  {"faults", table},
                                                  {"sweep", table}};
    for (const Setting& key : keys)
    {
        const std::string name = key.name;
        holders.emplace(name.substr(0, name.find('.')), table);
        if (ListBases().count(name) > 0)
        {
            for (const std::string_view word : io::Words(key.limits.choices))
            {
                holders.emplace(word, "a choice of " + name);
            }
        }
    }
    for (const TypeId& type : ListNamedTypes())
    {
        const std::string name = NameInScenario(type);
        const std::string start =
            "--plugin: " + type.GetName() + " would be called " + io::Quote(name);
        Require(!name.empty() && name.find_first_not_of("abcdefghijklmnopqrstuvwxyz0123456789-_") ==
                                     std::string::npos,
                start + ", which cannot be a key; name it with letters and digits");
        const auto [holder, isNew] = holders.emplace(name, type.GetName());
        Require(isNew, start + ", which is taken by " + holder->second + "; rename it");
    }
}

const std::vector<AttributeKey>&
ListAttributeKeys()
{
    static const auto KEYS = [] {
        std::vector<AttributeKey> keys;
        for (const TypeId& type : ListNamedTypes())
        {
            for (size_t i = 0; i < type.GetAttributeN(); ++i)
            {
                keys.push_back(DescribeAttribute(type, type.GetAttribute(i)));
            }
        }
        return keys;
    }();
    return KEYS;
}

std::optional<TypeId>
FindOwner(const std::string& key)
{
    for (const AttributeKey& attribute : ListAttributeKeys())
    {
        if (attribute.name == key)
        {
            return attribute.owner;
        }
    }
    return std::nullopt;
}

/// With the names of the subclasses after them.
std::string
ExtendChoices(std::string choices, TypeId base)
{
    for (const auto& [name, type] : ListSubclasses(base))
    {
        choices += " " + name;
    }
    return choices;
}

/// A choice beyond the key's own goes to `named`.
template <typename Base>
void
AddChoices(Setting& key, std::string& named)
{
    static const std::string CHOICES = ExtendChoices(key.limits.choices, Base::GetTypeId());
    static const std::vector<std::string_view> WORDS = io::Words(CHOICES);
    static const size_t OWN = io::Words(key.limits.choices).size();
    Choice& choice = std::get<Choice>(key.member);
    choice.get = [get = choice.get, &named]() -> size_t {
        return named.empty() ? get() : std::find(WORDS.begin(), WORDS.end(), named) - WORDS.begin();
    };
    choice.set = [set = choice.set, &named](size_t index) {
        index < OWN ? set(index) : void(named = WORDS[index]);
    };
    key.limits.choices = CHOICES.c_str();
}

} // namespace

void
AddNamedKeys(std::vector<Setting>& keys, ScenarioValues& values)
{
    static const std::string PROTOCOLS = [&keys] {
        CheckClassNames(keys);
        return ExtendChoices("hdr", Protocol::GetTypeId());
    }();
    Settings& settings = values.settings;
    for (Setting& key : keys)
    {
        if (std::string_view(key.name) == "hdr.law")
        {
            AddChoices<NamedLaw>(key, settings.namedLaw);
        }
        else if (std::string_view(key.name) == "hdr.switching")
        {
            AddChoices<NamedRule>(key, settings.namedRule);
        }
    }
    const auto add = [&keys](const char* name, Kind kind, auto* member, const Limits& limits) {
        // Filled in place, since GCC 12 wrongly warns of a copy that reads uninitialised memory.
        Setting& key = keys.emplace_back();
        key.name = name;
        key.kind = kind;
        key.member = member;
        key.limits = limits;
        key.trait = Trait::EXTRA;
    };
    add("protocol", Kind::TEXT, &settings.protocol, OneOf(PROTOCOLS.c_str()));
    const std::vector<AttributeKey>& attributes = ListAttributeKeys();
    for (size_t i = values.attributes.size(); i < attributes.size(); ++i)
    {
        values.attributes.push_back(attributes[i].initial);
    }
    for (size_t i = 0; i < attributes.size(); ++i)
    {
        const AttributeKey& key = attributes[i];
        AttributeValues& value = values.attributes[i];
        key.kind == Kind::TEXT ? add(key.name.c_str(), key.kind, &value.text, key.limits)
                               : add(key.name.c_str(), key.kind, &value.number, key.limits);
    }
}

std::map<std::string, std::string>
ListAttributes(const ScenarioValues& values,
               const std::function<bool(const std::string& key)>& isGiven)
{
    std::map<std::string, std::string> attributes;
    for (size_t i = 0; i < values.attributes.size(); ++i)
    {
        const AttributeKey& key = ListAttributeKeys()[i];
        const AttributeValues& value = values.attributes[i];
        if (isGiven(key.name))
        {
            attributes[key.path] = key.kind == Kind::TEXT   ? value.text
                                   : key.kind == Kind::TIME ? io::FormatNumber(value.number) + "s"
                                                            : io::FormatNumber(value.number);
        }
    }
    return attributes;
}

size_t
CountNamedClasses()
{
    size_t count = 0;
    for (const auto& [chooser, base] : ListBases())
    {
        count += ListSubclasses(base).size();
    }
    return count;
}

std::string
FindChooser(const std::string& key)
{
    const std::optional<TypeId> owner = FindOwner(key);
    for (const auto& [chooser, base] : ListBases())
    {
        if (owner && owner->IsChildOf(base))
        {
            return chooser;
        }
    }
    return "protocol";
}

bool
IsReadBy(const Settings& settings, const std::string& key)
{
    const std::optional<TypeId> owner = FindOwner(key);
    if (!owner)
    {
        return settings.IsHdr() || !(io::StartsWith(key, "hdr.") || io::StartsWith(key, "paths."));
    }
    const std::map<std::string, TypeId> types = ListSubclasses(ListBases().at(FindChooser(key)));
    const auto reads = [&](const std::string& name) {
        const auto type = types.find(name);
        return type != types.end() && (type->second == *owner || type->second.IsChildOf(*owner));
    };
    return settings.IsHdr() ? reads(settings.namedLaw) || reads(settings.namedRule)
                            : reads(settings.protocol);
}

} // namespace ns3::hdr::cli
