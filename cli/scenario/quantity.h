// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_QUANTITY_H
#define HDR_CLI_QUANTITY_H

#include <optional>
#include <string>

namespace ns3::hdr::cli
{

struct Quantity
{
    double number = 0;
    std::string unit; ///< As written, or empty.
};

/// Splits "2 pkt/s" into 2 and "pkt/s". Nothing for other text, such as "disjoint" or "802.15.4".
std::optional<Quantity> SplitQuantity(const std::string& text);

/// The number in another unit: 2 for 2000 uW in "mW". Nothing if the units are of different kinds,
/// or if the answer depends on the scenario, as between pkt and J.
std::optional<double> ConvertQuantity(const Quantity& quantity, const std::string& unit);

/// A distance such as "8", "8 m" or "250 cm" in metres, for --range. Throws InputError.
double ParseMetres(const std::string& text);

} // namespace ns3::hdr::cli

#endif
