// SPDX-License-Identifier: GPL-2.0-only
#include "quantity.h"

#include "contrib/hdr/base/text.h"
#include "contrib/hdr/base/units.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr::cli
{

std::optional<Quantity>
SplitQuantity(const std::string& text)
{
    const std::string_view whole = io::Trim(text);
    const size_t end = std::min(whole.find_first_not_of("0123456789+-.eE"), whole.size());
    const auto number = io::ParseNumber(whole.substr(0, end));
    const std::string_view unit = io::Trim(whole.substr(end));
    if (!number || (!unit.empty() && !io::FindUnit(unit)))
    {
        return std::nullopt;
    }
    return Quantity{*number, std::string(unit)};
}

std::optional<double>
ConvertQuantity(const Quantity& quantity, const std::string& unit)
{
    const auto from = quantity.unit.empty() ? io::Unit{} : io::FindUnit(quantity.unit);
    const auto to = unit.empty() ? io::Unit{} : io::FindUnit(unit);
    if (!from || !to || from->dimension != to->dimension)
    {
        return std::nullopt;
    }
    return io::RoundDecimal(quantity.number * from->factor / to->factor);
}

double
ParseMetres(const std::string& text)
{
    const auto quantity = SplitQuantity(text);
    const auto metres =
        !quantity ? std::nullopt : ConvertQuantity(*quantity, quantity->unit.empty() ? "" : "m");
    if (!metres || *metres <= 0)
    {
        throw InputError(io::Quote(text) + " is not a distance above 0, such as 8 or 8m");
    }
    return *metres;
}

} // namespace ns3::hdr::cli
