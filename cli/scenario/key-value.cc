// SPDX-License-Identifier: GPL-2.0-only
#include "key-value.h"

#include "contrib/hdr/base/text.h"
#include "contrib/hdr/base/units.h"
#include "quantity.h"
#include "toml-text.h"

#include "ns3/hdr-store.h"

#include <charconv>
#include <cmath>

namespace ns3::hdr::cli
{
namespace
{

using io::Dimension;

struct KindInfo
{
    std::optional<Dimension> dimension;
    const char* unit;     ///< The base unit, with its space.
    const char* expected; ///< For messages.
};

KindInfo
Describe(Kind kind)
{
    static const std::map<Kind, KindInfo> KINDS = {
        {Kind::WHOLE, {{}, "", "a whole number"}},
        {Kind::NUMBER, {Dimension::SHARE, "", "a number, such as 1.5"}},
        {Kind::SHARE, {Dimension::SHARE, "", "a share, such as 0.1 or \"10 %\""}},
        {Kind::FLAG, {{}, "", "true or false"}},
        {Kind::TEXT, {{}, "", "text"}},
        {Kind::FILE, {{}, "", "the name of a file"}},
        {Kind::TIME, {Dimension::TIME, " s", "a time, such as \"30 s\" (ms, s, min, h, d)"}},
        {Kind::DURATION,
         {Dimension::TIME, " s", "\"auto\", or a time, such as \"30 s\" (ms, s, min, h, d)"}},
        {Kind::LENGTH, {Dimension::LENGTH, " m", "a distance, such as \"8 m\""}},
        {Kind::AREA, {Dimension::AREA, " m2", "an area, such as \"1 cm2\""}},
        {Kind::JOULES, {Dimension::ENERGY, " J", "an energy, such as \"60 uJ\"; it defines pkt"}},
        {Kind::ENERGY, {Dimension::ENERGY, " J", "an energy, such as \"50 uJ\" or \"0.5 pkt\""}},
        {Kind::PORTION,
         {Dimension::ENERGY, " J", "an energy, such as \"1 mJ\", \"10 pkt\" or \"2 %\""}},
        {Kind::LEVEL,
         {Dimension::ENERGY,
          " J",
          "an energy, such as \"1 mJ\", \"10 pkt\", \"2 %\" or, with storage.capacitance, \"1.8 "
          "V\""}},
        {Kind::POWER, {Dimension::POWER, " W", "a power, such as \"1 mW\" or \"10 pkt/s\""}},
        {Kind::PACKET_RATE, {Dimension::PACKET_RATE, " pkt/s", "a rate, such as \"10 pkt/s\""}},
        {Kind::SHARE_RATE, {Dimension::SHARE_RATE, " /s", "a share per time, such as \"1 %/d\""}},
        {Kind::VOLTAGE, {Dimension::VOLTAGE, " V", "a voltage, such as \"3.3 V\""}},
        {Kind::CAPACITANCE, {Dimension::CAPACITANCE, " F", "a capacitance, such as \"10 mF\""}},
        {Kind::CHARGE, {Dimension::CHARGE, " Ah", "a charge, such as \"40 mAh\""}},
        {Kind::BYTES, {Dimension::BYTES, " B", "a whole number of bytes, such as \"32 B\""}},
    };
    const auto found = KINDS.find(kind);
    return found == KINDS.end() ? KindInfo{{}, "", "a list"} : found->second;
}

std::string
FormatAmount(double value, Kind kind)
{
    return io::FormatNumber(kind == Kind::CHARGE ? value / 3600 : value) + Describe(kind).unit;
}

/// From an amount in its own dimension's base unit to the kind's; nothing if there is no way.
std::optional<double>
Convert(double amount, Dimension from, Kind kind, const Draft& draft)
{
    const bool ofStore = kind == Kind::PORTION || kind == Kind::LEVEL;
    if (from == Describe(kind).dimension)
    {
        return amount;
    }
    if ((from == Dimension::PACKETS && (ofStore || kind == Kind::ENERGY)) ||
        (from == Dimension::PACKET_RATE && kind == Kind::POWER))
    {
        return amount * draft.settings.radio.costs.RelayJ();
    }
    if (from == Dimension::SHARE && ofStore)
    {
        return amount * draft.settings.store.capacityJ;
    }
    if (from == Dimension::VOLTAGE && kind == Kind::LEVEL && draft.capacitanceF)
    {
        return CapacitorJ(*draft.capacitanceF, amount);
    }
    return std::nullopt;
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

double
ReadWithinLimits(const Key& key, const Entry& entry, const Draft& draft)
{
    const std::string& text = ReadScalar(entry, key.kind);
    const double value = ReadNumber(entry, text, key.kind, draft);
    const Limits& limits = key.limits;
    if (value < 0)
    {
        entry.Fail(io::Quote(text) + " is negative");
    }
    if (value == 0 && (!limits.zeroAllowed || limits.least > 0))
    {
        entry.Fail("must be above 0");
    }
    if (value < limits.least || value > limits.most)
    {
        const bool high = value > limits.most;
        entry.Fail(
            io::Quote(text) + (high ? " is above the limit of " : " is below the limit of ") +
            FormatAmount(high ? limits.most : limits.least, key.kind) +
            (Describe(key.kind).dimension == Dimension::TIME ? ", which ns-3's clock sets" : ""));
    }
    return value;
}

uint64_t
ReadWhole(const Key& key, const Entry& entry, const Draft& draft)
{
    const double value = ReadWithinLimits(key, entry, draft);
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

std::string
ReadText(const Key& key, const Entry& entry)
{
    const std::string& text = ReadScalar(entry, key.kind);
    if (key.kind == Kind::FILE && (text.empty() || text.find('\0') != std::string::npos))
    {
        entry.Fail("expected the name of a file");
    }
    if (key.choices == nullptr)
    {
        return ReadName(entry, *entry.value);
    }
    std::string word = io::Lower(io::Trim(text));
    std::string choices = key.choices;
    if (io::Contains(word, " ") || !io::Contains(" " + choices + " ", " " + word + " "))
    {
        io::ReplaceAll(choices, " ", ", ");
        entry.Fail(io::Quote(text) + " is not one of " + choices);
    }
    return word;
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

template <typename... Functions>
struct Overloaded : Functions...
{
    using Functions::operator()...;
};

template <typename... Functions>
Overloaded(Functions...) -> Overloaded<Functions...>;

} // namespace

double
ReadNumber(const Entry& entry, const std::string& text, Kind kind, const Draft& draft)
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
    const auto value = Convert(quantity->number * unit.factor, unit.dimension, kind, draft);
    if (!value)
    {
        entry.Fail(io::Quote(text) + " has the wrong kind of unit" + expected);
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
SetKey(const Key& key, const Entry& entry, const Draft& draft)
{
    std::visit(Overloaded{
                   [&](double* to) { *to = ReadWithinLimits(key, entry, draft); },
                   [&](std::optional<double>* to) { *to = ReadWithinLimits(key, entry, draft); },
                   [&](uint32_t* to) { *to = static_cast<uint32_t>(ReadWhole(key, entry, draft)); },
                   [&](uint64_t* to) { *to = ReadWhole(key, entry, draft); },
                   [&](std::optional<uint64_t>* to) { *to = ReadWhole(key, entry, draft); },
                   [&](bool* to) { *to = ReadFlag(entry); },
                   [&](std::string* to) { *to = ReadText(key, entry); },
                   [&](std::vector<std::string>* to) { *to = ReadTexts(entry); },
                   [&](std::optional<Entry>* to) { *to = entry; },
               },
               key.target);
}

std::string
FormatKeyValue(const Key& key)
{
    const auto whole = [&](uint64_t value) {
        return std::to_string(value) + Describe(key.kind).unit;
    };
    const auto text = [&](const std::string& value) {
        const std::filesystem::path file(value);
        if (key.kind != Kind::FILE)
        {
            return value;
        }
        return (file.is_absolute() ? file.filename() : file.lexically_normal()).generic_string();
    };
    return std::visit(
        Overloaded{
            [&](double* of) { return FormatAmount(*of, key.kind); },
            [&](std::optional<double>* of) { return *of ? FormatAmount(**of, key.kind) : ""; },
            [&](uint32_t* of) { return whole(*of); },
            [&](uint64_t* of) { return whole(*of); },
            [&](std::optional<uint64_t>* of) { return *of ? whole(**of) : ""; },
            [&](bool* of) { return std::string(*of ? "true" : "false"); },
            [&](std::string* of) { return text(*of); },
            [&](std::vector<std::string>* of) { return of->empty() ? "" : FormatList(*of); },
            // Its reader knows which items are names and which have units, and so writes it.
            [&](std::optional<Entry>*) { return std::string(); },
        },
        key.target);
}

std::string
FormatList(const std::vector<std::string>& texts)
{
    std::vector<std::string> quoted(texts.size());
    std::transform(texts.begin(), texts.end(), quoted.begin(), FormatString);
    return "[" + io::Join(quoted, ", ") + "]";
}

} // namespace ns3::hdr::cli
