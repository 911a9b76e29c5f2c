// SPDX-License-Identifier: GPL-2.0-only
#include "setting.h"

#include "text.h"

namespace ns3::hdr
{

// clang-format off
const KindInfo&
Describe(Kind kind)
{
    using D = io::Dimension;
    static const std::map<Kind, KindInfo> KINDS = {
        {Kind::WHOLE, {{}, "", "a whole number", 9e18}},
        {Kind::NUMBER, {D::SHARE, "", "a number, such as 1.5"}},
        {Kind::SHARE, {D::SHARE, "", R"(a share, such as 0.1 or "10 %")", 1}},
        {Kind::FLAG, {{}, "", "true or false"}},
        {Kind::TEXT, {{}, "", "text"}},
        {Kind::TEXTS, {{}, "", "a list"}},
        {Kind::FILE, {{}, "", "the name of a file"}},
        {Kind::STRUCTURE, {{}, "", "a list"}},
        {Kind::TIME, {D::TIME, " s", R"(a time, such as "30 s" (ms, s, min, h, d))", io::MAX_TIME_S}},
        {Kind::DURATION, {D::TIME, " s", R"("auto", or a time, such as "30 s" (ms, s, min, h, d))"}},
        {Kind::LENGTH, {D::LENGTH, " m", R"(a distance, such as "8 m")"}},
        {Kind::AREA, {D::AREA, " m2", R"(an area, such as "1 cm2")"}},
        {Kind::JOULES, {D::ENERGY, " J", R"(an energy, such as "60 uJ"; it defines pkt)"}},
        {Kind::ENERGY, {D::ENERGY, " J", R"(an energy, such as "50 uJ" or "0.5 pkt")"}},
        {Kind::PORTION, {D::ENERGY, " J", R"(an energy, such as "1 mJ", "10 pkt" or "2 %")"}},
        {Kind::LEVEL, {D::ENERGY, " J", R"(an energy, such as "1 mJ", "10 pkt", "2 %" or, with )"
                                        R"(storage.capacitance, "1.8 V")"}},
        {Kind::POWER, {D::POWER, " W", R"(a power, such as "1 mW" or "10 pkt/s")"}},
        {Kind::PACKET_RATE, {D::PACKET_RATE, " pkt/s", R"(a rate, such as "10 pkt/s")"}},
        {Kind::SHARE_RATE, {D::SHARE_RATE, " /s", R"(a share per time, such as "1 %/d")"}},
        {Kind::VOLTAGE, {D::VOLTAGE, " V", R"(a voltage, such as "3.3 V")"}},
        {Kind::CAPACITANCE, {D::CAPACITANCE, " F", R"(a capacitance, such as "10 mF")"}},
        {Kind::CHARGE, {D::CHARGE, " Ah", R"(a charge, such as "40 mAh")"}},
        {Kind::DBM, {D::DBM, " dBm", R"(a power in dBm, such as "-10 dBm")"}},
        {Kind::DB, {D::DB, " dB", R"(a number of decibels, such as "4 dB")"}},
        {Kind::BYTES, {D::BYTES, " B", R"(a whole number of bytes, such as "32 B")"}},
    };
    return KINDS.at(kind);
}

// clang-format on

std::string
FormatAmount(double value, Kind kind)
{
    return io::FormatNumber(kind == Kind::CHARGE ? value / 3600 : value) + Describe(kind).unit;
}

std::string
FindBreach(double value, Kind kind, const Limits& limits)
{
    if (value == 0 && (!limits.zeroAllowed || limits.least > 0))
    {
        return "must be above 0";
    }
    if (value >= limits.least && value <= limits.most)
    {
        return "";
    }
    if (!(value >= 0) && !(value < 0 && limits.least < 0))
    {
        return value < 0 ? FormatAmount(value, kind) + " is negative" : "is not a number";
    }
    const bool high = value > limits.most;
    return FormatAmount(value, kind) + (high ? " is above" : " is below") + " the limit of " +
           FormatAmount(high ? limits.most : limits.least, kind) +
           (Describe(kind).dimension == io::Dimension::TIME ? ", which ns-3's clock sets" : "");
}

std::optional<double>
Setting::GetNumber() const
{
    return std::visit(
        [](const auto& of) -> std::optional<double> {
            using Type = std::decay_t<decltype(of)>;
            if constexpr (std::is_same_v<Type, Choice>)
            {
                return static_cast<double>(of.get());
            }
            else if constexpr (std::is_convertible_v<std::remove_pointer_t<Type>,
                                                     std::optional<double>>)
            {
                return *of;
            }
            return std::nullopt;
        },
        member);
}

void
Setting::SetNumber(double number, bool orUnset) const
{
    std::visit(
        [&](const auto& to) {
            using Type = std::remove_pointer_t<std::decay_t<decltype(to)>>;
            if constexpr (std::is_arithmetic_v<Type>)
            {
                *to = static_cast<Type>(number);
            }
            else if constexpr (std::is_convertible_v<Type, std::optional<double>>)
            {
                *to = orUnset ? Type() : Type(static_cast<typename Type::value_type>(number));
            }
        },
        member);
}

std::string
Setting::GetText() const
{
    const auto* choice = std::get_if<Choice>(&member);
    const auto* text = std::get_if<std::string*>(&member);
    return choice ? std::string(io::Words(limits.choices).at(choice->get())) : text ? **text : "";
}

bool
Setting::SetText(const std::string& text) const
{
    const auto words =
        limits.choices ? io::Words(limits.choices) : std::vector<std::string_view>{text};
    const size_t index = std::find(words.begin(), words.end(), text) - words.begin();
    if (index == words.size())
    {
        return false;
    }
    const auto* choice = std::get_if<Choice>(&member);
    choice ? choice->set(index) : void(*std::get<std::string*>(member) = text);
    return true;
}

} // namespace ns3::hdr
