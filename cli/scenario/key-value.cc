// SPDX-License-Identifier: GPL-2.0-only
#include "key-value.h"

#include "contrib/hdr/base/text.h"
#include "quantity.h"
#include "toml-text.h"

#include "ns3/hdr-radio-costs.h"
#include "ns3/hdr-store.h"

#include <charconv>
#include <cmath>

namespace ns3::hdr::cli
{
namespace
{

/// From an amount in its own dimension's base unit to the kind's; nothing if there is no way.
std::optional<double>
Convert(double amount, io::Dimension from, Kind kind, const ScenarioValues& values)
{
    const bool ofStore = kind == Kind::PORTION || kind == Kind::LEVEL;
    if (from == Describe(kind).dimension)
    {
        return amount;
    }
    if ((from == io::Dimension::PACKETS && (ofStore || kind == Kind::ENERGY)) ||
        (from == io::Dimension::PACKET_RATE && kind == Kind::POWER))
    {
        return amount * values.settings.radio.RelayJ();
    }
    if (from == io::Dimension::SHARE && ofStore)
    {
        return amount * values.settings.store.capacityJ;
    }
    if (from == io::Dimension::VOLTAGE && kind == Kind::LEVEL && values.capacitanceF)
    {
        return CapacitorJ(*values.capacitanceF, amount);
    }
    return std::nullopt;
}

/// That of the store, or else that of the radio's profile.
double
FindVoltageV(const Entry& entry, const ScenarioValues& values)
{
    values.voltageUsed = true;
    const auto voltageV = values.voltageV || values.profile.empty()
                              ? values.voltageV
                              : FindRadioProfile(values.profile).voltageV;
    if (!voltageV)
    {
        entry.Fail(
            R"(a current needs a voltage: set storage.voltage, such as "3 V", or give a power)");
    }
    return *voltageV;
}

const std::string&
ReadScalar(const Entry& entry, Kind kind)
{
    if (!entry.value->IsScalar())
    {
        entry.Fail(
            std::string("expected ") + Describe(kind).expected + ", and not a list or table" +
            (entry.value->kind == Value::Kind::LIST ? "; values to sweep go in [sweep.vary]" : ""));
    }
    return entry.value->text;
}

/// The limits of a file alone: those of the key may depend on keys that are yet to be read.
double
ReadAmount(const Setting& key, const Entry& entry, const ScenarioValues& values)
{
    const double value = ReadNumber(entry, ReadScalar(entry, key.kind), key.kind, values);
    // A whole number must fit its member before it can be checked there.
    const bool whole = key.kind == Kind::WHOLE || key.kind == Kind::BYTES;
    const double most = std::min(Describe(key.kind).mostInFile, whole ? key.limits.most : FOREVER);
    if (const std::string cause =
            FindBreach(value, key.kind, {std::min(key.limits.least, 0.0), most});
        !cause.empty())
    {
        entry.Fail(cause);
    }
    return value;
}

uint64_t
ReadWhole(const Setting& key, const Entry& entry, const ScenarioValues& values)
{
    const double value = ReadAmount(key, entry, values);
    const std::string& text = entry.value->text;
    if (value != std::floor(value))
    {
        entry.Fail(io::Quote(text) + " is not a whole number");
    }
    uint64_t exact = 0; // A double drops the last digits of a long seed.
    const char* end = text.data() + text.size();
    return std::from_chars(text.data(), end, exact).ptr == end ? exact
                                                               : static_cast<uint64_t>(value);
}

void
ReadText(const Setting& key, const Entry& entry)
{
    const std::string& text = ReadScalar(entry, key.kind);
    if (key.kind == Kind::FILE && (text.empty() || text.find('\0') != std::string::npos))
    {
        entry.Fail("expected the name of a file");
    }
    if (!key.SetText(key.limits.choices ? io::Lower(io::Trim(text))
                                        : ReadName(entry, *entry.value)))
    {
        std::string choices = key.limits.choices;
        io::ReplaceAll(choices, " ", ", ");
        const std::string_view name = key.name;
        const bool open = name == "protocol" || name == "hdr.law" || name == "hdr.switching";
        entry.Fail(io::Quote(text) + " is not one of " + choices +
                   (open ? "; one of your own needs --plugin FILE" : ""));
    }
}

std::vector<std::string>
ReadTexts(const Entry& entry)
{
    const Value& value = *entry.value;
    std::vector<std::string> texts;
    if (value.kind == Value::Kind::BARE)
    {
        for (size_t start = 0; start < value.text.size();)
        {
            const size_t end = std::min(value.text.find(',', start), value.text.size());
            texts.emplace_back(io::Trim(std::string_view(value.text).substr(start, end - start)));
            start = end + 1;
        }
        return texts;
    }
    if (value.kind != Value::Kind::LIST)
    {
        return {ReadName(entry, value)};
    }
    for (const Value& item : value.items)
    {
        texts.push_back(ReadName(entry, item));
    }
    return texts;
}

bool
ReadFlag(const Entry& entry)
{
    const std::string word = io::Lower(ReadScalar(entry, Kind::FLAG));
    if (word != "true" && word != "false")
    {
        entry.Fail(io::Quote(entry.value->text) + " is not true or false");
    }
    return word == "true";
}

/// A member that is a list; null for any other.
std::vector<std::string>*
FindTexts(const Setting& key)
{
    const auto* texts = std::get_if<std::vector<std::string>*>(&key.member);
    return texts ? *texts : nullptr;
}

/// A member that has more digits than a double; null for any other.
uint64_t*
FindWide(const Setting& key)
{
    const auto* plain = std::get_if<uint64_t*>(&key.member);
    const auto* optional = std::get_if<std::optional<uint64_t>*>(&key.member);
    return plain ? *plain : optional && **optional ? &***optional : nullptr;
}

} // namespace

double
ReadNumber(const Entry& entry, const std::string& text, Kind kind, const ScenarioValues& values)
{
    const std::string expected = std::string("; expected ") + Describe(kind).expected;
    const auto quantity = SplitQuantity(text);
    if (!quantity)
    {
        const size_t end = std::min(text.find_first_not_of("0123456789+-.eE "), text.size());
        const bool hasNumber = io::ParseNumber(io::Trim(text.substr(0, end))) && text[end] != ',';
        entry.Fail(io::Quote(text) +
                   (hasNumber ? " has the unknown unit " + io::Quote(text.substr(end))
                              : std::string(" is not a finite number with a decimal point")) +
                   expected);
    }
    if (quantity->unit.empty())
    {
        if (*Describe(kind).unit != '\0' && kind != Kind::BYTES && quantity->number != 0)
        {
            entry.Fail(io::Quote(text) + " has no unit" + expected);
        }
        return io::RoundDecimal(quantity->number);
    }
    const io::Unit unit = io::FindUnit(quantity->unit).value();
    const double amount = quantity->number * unit.factor;
    const auto value = unit.dimension == io::Dimension::CURRENT && kind == Kind::POWER
                           ? amount * FindVoltageV(entry, values)
                           : Convert(amount, unit.dimension, kind, values);
    if (!value)
    {
        entry.Fail(io::Quote(text) + " has the wrong kind of unit" + expected +
                   (unit.dimension == io::Dimension::CHARGE
                        ? "; a battery's charge goes in storage.charge, with storage.voltage"
                        : ""));
    }
    // A voltage is squared, which would hide its sign.
    return io::RoundDecimal(std::copysign(*value, quantity->number));
}

const std::string&
ReadName(const Entry& entry, const Value& value)
{
    if (!value.IsScalar())
    {
        entry.Fail("expected a name, and found a list or table");
    }
    if (value.kind == Value::Kind::FRACTION)
    {
        entry.Fail("put quotes around " + value.text + ", as its digits matter here");
    }
    return value.text;
}

void
SetKey(const Setting& key, const Entry& entry, const ScenarioValues& values)
{
    if (std::vector<std::string>* texts = FindTexts(key))
    {
        // A TEXT is a list only in brackets, since it may have commas of its own.
        const bool isOne = key.kind == Kind::TEXT && entry.value->kind != Value::Kind::LIST;
        *texts = isOne ? std::vector{ReadName(entry, *entry.value)} : ReadTexts(entry);
        texts->resize(isOne && texts->front().empty() ? 0 : texts->size());
        return;
    }
    switch (key.kind)
    {
    case Kind::WHOLE:
    case Kind::BYTES: {
        const uint64_t whole = ReadWhole(key, entry, values);
        key.SetNumber(static_cast<double>(whole));
        if (uint64_t* wide = FindWide(key))
        {
            *wide = whole;
        }
        return;
    }
    case Kind::FLAG:
        return key.SetNumber(ReadFlag(entry));
    case Kind::TEXT:
    case Kind::FILE:
        return ReadText(key, entry);
    case Kind::STRUCTURE: // Its user knows which items are names and which have units.
        return;
    default:
        return key.SetNumber(ReadAmount(key, entry, values));
    }
}

std::string
FormatKeyValue(const Setting& key)
{
    if (const std::vector<std::string>* texts = FindTexts(key); texts && !texts->empty())
    {
        return key.kind == Kind::TEXT && texts->size() == 1 ? texts->front() : FormatList(*texts);
    }
    const double number = key.GetNumber().value_or(FOREVER);
    const std::filesystem::path file = key.kind == Kind::FILE ? key.GetText() : "";
    switch (key.kind)
    {
    case Kind::FLAG:
        return number != 0 ? "true" : "false";
    case Kind::TEXT:
        return key.GetText();
    case Kind::FILE:
        return (file.is_absolute() ? file.filename() : file.lexically_normal()).generic_string();
    default:
        return number == FOREVER ? ""
               : FindWide(key)   ? std::to_string(*FindWide(key))
                                 : FormatAmount(number, key.kind);
    }
}

std::string
FormatList(const std::vector<std::string>& texts)
{
    std::vector<std::string> quoted(texts.size());
    std::transform(texts.begin(), texts.end(), quoted.begin(), FormatString);
    return "[" + io::Join(quoted, ", ") + "]";
}

} // namespace ns3::hdr::cli
