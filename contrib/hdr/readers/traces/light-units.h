// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_LIGHT_UNITS_H
#define HDR_IO_LIGHT_UNITS_H

#include "time-columns.h"

// The unit of a column of readings: from its heading, from the notes around the table, or from
// the user.

namespace ns3::hdr::io
{

/// Sunlight peaks near 1,400 W/m², and near 2,000 W/m² for moments at the edge of a cloud.
constexpr double BRIGHTEST_W_M2 = 2500;

/// What a file says of the unit of one column.
struct StatedUnit
{
    /// How surely that marks the column as light.
    enum class Sign
    {
        NONE,
        WEAK,   ///< Energy, or a unit that is only mentioned.
        STRONG, ///< The heading gives a unit of light or power, or is a name such as GHI.
    };

    std::optional<Unit> unit{};
    std::string text{};   ///< As written. Without `unit`, one that cannot be used.
    std::string source{}; ///< Such as "its heading" or "line 3".
    Sign sign = Sign::NONE;
    bool isCustom = false; ///< Only the custom of the field says W/m².
};

/// One for each column. `numbers` has the first cell of each that starts with a number.
std::vector<StatedUnit> FindStatedUnits(const Table& table,
                                        const std::vector<std::string>& numbers);

/// From a unit that a row gives.
StatedUnit ReadUnitCell(std::string_view cell, const std::string& source);

/// How readings become W/m² or W.
struct ReadingUnit
{
    Unit unit{Dimension::IRRADIANCE, 1}; ///< Irradiance or power, or their energy in one step.
    std::string description{};
    bool isAssumed = false; ///< Nothing gave a unit.
    bool isGuessed = false; ///< That, or only a custom did.
    Unit written = unit;    ///< That of the numbers in the file, which may be lux.

    /// Whether a number is NaN, or a mark such as -9999. `factor` turns it into W/m² or W.
    bool IsMissing(double value, double factor) const;

    bool IsPower() const
    {
        return unit.dimension == Dimension::POWER || unit.dimension == Dimension::ENERGY;
    }

    bool IsEnergy() const
    {
        return unit.dimension == Dimension::IRRADIATION || unit.dimension == Dimension::ENERGY;
    }
};

/// `subject` starts messages, as in: FILE: the column "GHI". Throws InputError.
ReadingUnit SettleUnit(const StatedUnit& stated,
                       const std::string& subject,
                       const TraceSource& source,
                       std::vector<std::string>& warnings);

} // namespace ns3::hdr::io

#endif
