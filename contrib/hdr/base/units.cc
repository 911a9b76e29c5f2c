// SPDX-License-Identifier: GPL-2.0-only
#include "units.h"

#include "text.h"

#include <map>

namespace ns3::hdr::io
{
namespace
{

using UnitTable = std::map<std::string, Unit>;

UnitTable
ListUnits()
{
    using D = Dimension;
    UnitTable units;
    const auto add = [&](D dimension, double factor, std::initializer_list<const char*> names) {
        for (const char* name : names)
        {
            units[name] = {dimension, factor};
        }
    };
    const std::map<std::string, double> prefixes =
        {{"p", 1e-12}, {"n", 1e-9}, {"u", 1e-6}, {"m", 1e-3}, {"", 1}, {"k", 1e3}};
    for (const auto& [prefix, factor] : prefixes)
    {
        units[prefix + "J"] = {D::ENERGY, factor};
        units[prefix + "Wh"] = {D::ENERGY, factor * 3600};
        units[prefix + "W"] = {D::POWER, factor};
        units[prefix + "V"] = {D::VOLTAGE, factor};
        units[prefix + "F"] = {D::CAPACITANCE, factor};
        units[prefix + "Ah"] = {D::CHARGE, factor * 3600};
    }
    add(D::TIME, 1e-9, {"ns"});
    add(D::TIME, 1e-6, {"us"});
    add(D::TIME, 1e-3, {"ms", "msec", "millis", "milliseconds"});
    add(D::TIME, 1, {"s", "sec", "secs", "second", "seconds"});
    add(D::TIME, 60, {"min", "mins", "minute", "minutes"});
    add(D::TIME, 3600, {"h", "hr", "hrs", "hour", "hours"});
    add(D::TIME, 86400, {"d", "day", "days"});
    add(D::TIME, 7 * 86400, {"week", "weeks"});
    add(D::TIME, 365 * 86400, {"y", "yr", "year", "years"});
    add(D::LENGTH, 1e-3, {"mm"});
    add(D::LENGTH, 1e-2, {"cm"});
    add(D::LENGTH, 1, {"m", "metre", "metres", "meter", "meters"});
    add(D::LENGTH, 1e3, {"km"});
    add(D::LENGTH, 0.0254, {"in", "inch", "inches"});
    add(D::LENGTH, 0.3048, {"ft", "feet"});
    add(D::AREA, 1e-6, {"mm2"});
    add(D::AREA, 1e-4, {"cm2"});
    add(D::AREA, 1, {"m2"});
    add(D::PACKETS, 1, {"pkt", "pkts", "packet", "packets"});
    add(D::SHARE, 0.01, {"%"});
    add(D::BYTES, 1, {"B", "byte", "bytes"});
    add(D::ILLUMINANCE, 1, {"lx", "lux"});
    add(D::ILLUMINANCE, 1e3, {"klx", "klux"});
    add(D::IRRADIANCE, 1, {"Wm2"});
    return units;
}

/// One spelling for "µW cm⁻²", "uW/cm^2" and their kin: "uW/cm2".
std::string
Normalise(std::string_view text)
{
    std::string unit(text);
    for (const auto& [from, to] : {std::pair{"\u00b5", "u"},
                                   {"\u03bc", "u"},
                                   {"\u00b2", "2"},
                                   {"\u207b", "-"},
                                   {"\u2212", "-"},
                                   {"\u00b7", ""},
                                   {"\u00a0", ""},
                                   {"^", ""},
                                   {"*", ""},
                                   {".", ""},
                                   {" ", ""}})
    {
        ReplaceAll(unit, from, to);
    }
    const size_t watt = unit.find_first_of("Ww");
    if (watt != std::string::npos && EndsWith(unit, "-2"))
    {
        unit = unit.substr(0, watt + 1) + "/" + unit.substr(watt + 1, unit.size() - watt - 3) + "2";
    }
    return unit;
}

std::optional<Unit>
FindSimple(const std::string& name, bool anyCase)
{
    static const UnitTable UNITS = ListUnits();
    if (const auto exact = UNITS.find(name); exact != UNITS.end())
    {
        return exact->second;
    }
    const std::string lower = Lower(name);
    for (const auto& [known, unit] : UNITS)
    {
        const bool mayBeMega = StartsWith(name, "M") && (unit.dimension == Dimension::POWER ||
                                                         unit.dimension == Dimension::ENERGY);
        if (anyCase && !mayBeMega && known.size() == lower.size() && Lower(known) == lower)
        {
            return unit;
        }
    }
    return std::nullopt;
}

std::optional<Unit>
Find(std::string_view text, bool anyCase)
{
    constexpr size_t LONGEST = 32;
    if (text.empty() || text.size() > LONGEST)
    {
        return std::nullopt;
    }
    const std::string name = Normalise(text);
    const size_t slash = name.find('/');
    if (slash == std::string::npos)
    {
        return FindSimple(name, anyCase);
    }
    const auto above = slash == 0 ? Unit{} : FindSimple(name.substr(0, slash), anyCase);
    const auto below = FindSimple(name.substr(slash + 1), anyCase);
    using D = Dimension;
    for (const auto& [top, bottom, quotient] : {std::tuple{D::ENERGY, D::TIME, D::POWER},
                                                {D::PACKETS, D::TIME, D::PACKET_RATE},
                                                {D::SHARE, D::TIME, D::SHARE_RATE},
                                                {D::POWER, D::AREA, D::IRRADIANCE}})
    {
        if (above && below && above->dimension == top && below->dimension == bottom)
        {
            return Unit{quotient, above->factor / below->factor};
        }
    }
    return std::nullopt;
}

} // namespace

std::optional<Unit>
FindUnit(std::string_view text)
{
    return Find(text, false);
}

std::optional<Unit>
FindUnitInAnyCase(std::string_view text)
{
    return Find(text, true);
}

} // namespace ns3::hdr::io
