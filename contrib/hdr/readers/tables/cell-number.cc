// SPDX-License-Identifier: GPL-2.0-only
#include "columns.h"

namespace ns3::hdr::io
{
namespace
{

/// Whether the text is like -12,345,678, with this mark between the groups.
bool
IsGrouped(std::string_view text, char mark)
{
    text.remove_prefix(StartsWith(text, "-") || StartsWith(text, "+") ? 1 : 0);
    if (text.size() < 5 || text.size() % 4 == 0 || text[0] == '0')
    {
        return false;
    }
    for (size_t i = 0; i < text.size(); ++i)
    {
        if ((text.size() - i) % 4 == 0 ? text[i] != mark : !IsDigit(text[i]))
        {
            return false;
        }
    }
    return true;
}

std::optional<CellNumber>
ParseWithMark(std::string text, char decimal)
{
    const size_t point = std::min(text.find(decimal), text.size());
    std::string whole = text.substr(0, point);
    CellNumber number;
    number.decimal = point < text.size() ? decimal : '\0';
    for (char mark : {decimal == '.' ? ',' : '.', ' ', '\''})
    {
        if (IsGrouped(whole, mark))
        {
            whole.erase(std::remove(whole.begin(), whole.end(), mark), whole.end());
            number.grouped = mark == '.' || mark == ',';
            number.decimal = number.grouped ? decimal : number.decimal;
        }
    }
    const auto value =
        ParseNumber(point < text.size() ? whole + "." + text.substr(point + 1) : whole);
    if (!value || Contains(whole, "."))
    {
        return std::nullopt;
    }
    number.value = *value;
    return number;
}

} // namespace

std::optional<CellNumber>
ParseCellNumber(std::string_view cell)
{
    if (const auto plain = ParseNumber(cell))
    {
        return CellNumber{*plain, Contains(cell, ".") ? '.' : '\0', false, IsGrouped(cell, '.')};
    }
    std::string text(cell);
    ReplaceAll(text, "\u2212", "-");
    ReplaceAll(text, "\u00a0", " ");
    ReplaceAll(text, "\u202f", " ");
    const auto withPoint = ParseWithMark(text, '.');
    const auto withComma = ParseWithMark(text, ',');
    if (!withPoint || !withComma || withPoint->value == withComma->value)
    {
        return withPoint ? withPoint : withComma;
    }
    CellNumber number = withPoint->grouped ? *withComma : *withPoint;
    number.ambiguous = true;
    return number;
}

std::pair<std::string_view, std::string_view>
SplitUnit(std::string_view cell)
{
    // A unit starts with a letter other than an exponent's, or with one of these signs.
    size_t end = 0;
    while (end < cell.size() && cell[end] != '%' &&
           (IsAscii(cell[end]) ? !IsLetter(cell[end]) || cell[end] == 'e' || cell[end] == 'E'
                               : !IsOneOf(cell.substr(end, 2), {"\u00b5", "\u03bc", "\u00b0"})))
    {
        ++end;
    }
    return {Trim(cell.substr(0, end)), cell.substr(end)};
}

} // namespace ns3::hdr::io
