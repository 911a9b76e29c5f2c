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
        units[prefix + "A"] = {D::CURRENT, factor};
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
    add(D::DBM, 1, {"dBm"});
    add(D::DB, 1, {"dB"});
    add(D::BYTES, 1, {"B", "byte", "bytes"});
    add(D::ILLUMINANCE, 1, {"lx", "lux"});
    add(D::ILLUMINANCE, 100, {"hlx"});
    add(D::ILLUMINANCE, 1e3, {"klx", "klux"});
    add(D::ILLUMINANCE, 1 / (0.3048 * 0.3048), {"lum/ft2", "lm/ft2", "footcandles"});
    add(D::IRRADIATION, 41840, {"langley", "langleys", "cal/cm2"});
    return units;
}

/// One spelling for "µW cm⁻²", "uW/cm^2" and their kin: "uW/cm2".
std::string
Normalise(std::string_view text)
{
    static const auto SPELLINGS =
        Words("\u00b5=u \u03bc=u \u00b2=2 \u207b=- \u2212=- \u00b9=1 \u00b7= \u00a0= m*m=m2 ^= *= "
              ".= sqm=m2 W-h=Wh Whr=Wh whr=wh microwatts=uW microwatt=uW microW=uW MicroW=uW "
              "MICROW=uW microw=uw "
              "milliW=mW cm-2=/cm2 mm-2=/mm2 m-2=/m2 day-1=/day d-1=/d");
    std::string unit(text);
    ReplaceAll(unit, " per ", "/");
    ReplaceAll(unit, " ", "");
    for (std::string_view spelling : SPELLINGS)
    {
        const size_t sign = spelling.find('=');
        ReplaceAll(unit, spelling.substr(0, sign), spelling.substr(sign + 1));
    }
    const size_t area = unit.find_last_of("WwJjh") + 1;
    if (area > 0 && IsOneOf(Lower(unit.substr(area)), {"m2", "cm2"}))
    {
        unit.insert(area, "/");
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
FindQuotient(const std::string& name, bool anyCase)
{
    const size_t slash = name.rfind('/');
    if (const auto simple = FindSimple(name, anyCase); simple || slash == std::string::npos)
    {
        return simple;
    }
    using D = Dimension;
    // Sunlight is the one thing that comes in megajoules, and it never comes in mJ/m².
    if (name == "MJ/m2" || (anyCase && name != "mJ/m2" && Lower(name) == "mj/m2"))
    {
        return Unit{D::IRRADIATION, 1e6};
    }
    const auto above = slash == 0 ? Unit{} : FindQuotient(name.substr(0, slash), anyCase);
    const auto below = FindSimple(name.substr(slash + 1), anyCase);
    for (const auto& [top, bottom, quotient] : {std::tuple{D::ENERGY, D::TIME, D::POWER},
                                                {D::PACKETS, D::TIME, D::PACKET_RATE},
                                                {D::SHARE, D::TIME, D::SHARE_RATE},
                                                {D::POWER, D::AREA, D::IRRADIANCE},
                                                {D::ENERGY, D::AREA, D::IRRADIATION},
                                                {D::IRRADIATION, D::TIME, D::IRRADIANCE}})
    {
        if (above && below && above->dimension == top && below->dimension == bottom)
        {
            return Unit{quotient, above->factor / below->factor};
        }
    }
    return std::nullopt;
}

std::optional<Unit>
Find(std::string_view text, bool anyCase)
{
    constexpr size_t LONGEST = 32;
    return text.empty() || text.size() > LONGEST ? std::nullopt
                                                 : FindQuotient(Normalise(text), anyCase);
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
    const auto unit = Find(text, true);
    return unit && unit->dimension >= Dimension::CURRENT ? std::nullopt : unit;
}

} // namespace ns3::hdr::io
