// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_UNITS_H
#define HDR_IO_UNITS_H

#include <optional>
#include <string_view>

namespace ns3::hdr::io
{

/// The longest time that a run or a trace may span. ns-3's clock ends at 9.22e9 s.
constexpr double MAX_TIME_S = 9e9;

enum class Dimension
{
    TIME,        ///< s
    LENGTH,      ///< m
    AREA,        ///< m²
    ENERGY,      ///< J
    POWER,       ///< W
    PACKETS,     ///< pkt
    PACKET_RATE, ///< pkt/s
    SHARE,       ///< 1
    SHARE_RATE,  ///< 1/s
    VOLTAGE,     ///< V
    CAPACITANCE, ///< F
    CHARGE,      ///< C
    BYTES,       ///< B
    IRRADIANCE,  ///< W/m²
    ILLUMINANCE, ///< lx
    IRRADIATION, ///< J/m²
    // Those from here on are for scenarios alone.
    CURRENT, ///< A
    DBM,
    DB,
};

struct Unit
{
    Dimension dimension = Dimension::SHARE;
    double factor = 1; ///< Its size in the dimension's base unit.
};

/// Knows prefixes, quotients such as "mJ/h", and the usual spellings of µ and of squares.
std::optional<Unit> FindUnit(std::string_view text);

/// The same in any letter case, as headings have it. "MW" stays unknown, as it may be either. It
/// leaves out the units that only scenarios use, so that a column named "A" is not taken for one.
std::optional<Unit> FindUnitInAnyCase(std::string_view text);

} // namespace ns3::hdr::io

#endif
