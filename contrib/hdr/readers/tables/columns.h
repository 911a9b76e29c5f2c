// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_COLUMNS_H
#define HDR_IO_COLUMNS_H

#include "../../base/text.h"
#include "../../base/units.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-table.h"

// Columns as the user names them, and what they hold.

/// Require for each row or token: the message is made only if the condition fails.
#define HDR_REQUIRE(holds, message) ((holds) ? void() : throw InputError(message))

namespace ns3::hdr::io
{

using Columns = std::vector<size_t>;

template <typename Items, typename Item>
bool
Has(const Items& items, const Item& item)
{
    return std::find(items.begin(), items.end(), item) != items.end();
}

template <typename Items, typename Test>
void
RemoveIf(Items& items, Test test)
{
    items.erase(std::remove_if(items.begin(), items.end(), test), items.end());
}

/// A number as some locale writes it: 1234.5, 1234,5, 1,234.5, 1.234,5 or 1 234,5.
struct CellNumber
{
    double value = 0;    ///< If it is ambiguous, with the mark taken as the decimal one.
    char decimal = '\0'; ///< The decimal mark that it shows or implies, if any.
    bool grouped = false;
    bool ambiguous = false; ///< Like 1,234: the mark may as well group the thousands.
};

std::optional<CellNumber> ParseCellNumber(std::string_view cell);

/// "1.2 klx" as "1.2" and "klx". Either may be empty.
std::pair<std::string_view, std::string_view> SplitUnit(std::string_view cell);

/// Headings as Heading::name has them.
using Names = std::vector<std::string_view>;

/// Each name alone, and then with each of the words after it and before it.
inline std::vector<std::string>
Combine(std::string_view names, std::string_view words)
{
    std::vector<std::string> all;
    for (std::string_view name : Words(names))
    {
        all.emplace_back(name);
        for (std::string_view word : Words(words))
        {
            Append(all, {std::string(name).append(word), std::string(word).append(name)});
        }
    }
    return all;
}

inline Names
View(const std::vector<std::string>& names)
{
    return {names.begin(), names.end()};
}

inline bool
HasHeading(const Cells& cells, const Names& names)
{
    return std::any_of(cells.begin(), cells.end(), [&](std::string_view cell) {
        return !cell.empty() && !IsDigit(cell[0]) && Has(names, ParseHeading(cell).name);
    });
}

inline bool
HasNoNumbers(const Cells& cells)
{
    return std::none_of(cells.begin(), cells.end(), [](auto c) { return ParseCellNumber(c); });
}

/// An option as the user writes it: "harvest.max_gap" or "--min-delivery".
std::string OptionName(const TextOptions& options, std::string name);

/// From 0 to the last.
Columns ListColumns(const Table& table);

/// Whether a user who writes `wanted` means this heading, letter case and spaces aside.
bool MatchesHeading(const Heading& heading, const std::string& wanted);

/// Whether a heading has one of these words, as "AirTemp_2m" has "air" and "temp". One that ends
/// in * is the start of a word.
bool HasWord(std::string_view heading, std::string_view words);

inline bool
IsLight(const std::optional<Unit>& unit)
{
    return unit && unit->dimension >= Dimension::IRRADIANCE &&
           unit->dimension <= Dimension::IRRADIATION;
}

inline bool
IsLightOrPower(const std::optional<Unit>& unit)
{
    return IsLight(unit) || (unit && unit->dimension == Dimension::POWER);
}

inline bool
AreSame(const Unit& a, const Unit& b)
{
    return a.dimension == b.dimension && RoundDecimal(a.factor) == RoundDecimal(b.factor);
}

/// A cell's number in this unit. The cell may bear a unit of that kind, as "1.2 klx" does.
double ReadAmount(const Table::NumberReader& number, const Row& row, size_t column, Unit unit);

/// The column with this heading or number. Throws InputError that names the option.
size_t FindNamedColumn(const Table& table, const std::string& wanted, const std::string& option);

/// The headings of these columns, for a message.
std::string DescribeColumns(const Table& table, const Columns& columns);

/// Empty if the table has no header.
Heading HeadingOf(const Table& table, size_t column);

std::string JoinCells(const Row& row, const Columns& columns, const char* separator = " ");

/// Whether the table has several rows, and these columns are the same in all.
bool AreConstant(const Table& table, const Columns& columns);

/// Whether these columns are the same in some row as in the one above, and others are not.
bool RepeatsAtOnce(const Table& table, const Columns& columns);

/// Does a step, and gives the message of its refusal, or "".
template <typename Step>
std::string
FailureOf(Step step)
{
    try
    {
        step();
        return "";
    }
    catch (const InputError& error)
    {
        return error.what();
    }
}

/// Does some reading, and ends any refusal with what `end` then holds, such as Table::ShowRows.
template <typename Read>
auto
EndingRefusals(const std::string& end, Read read)
{
    std::optional<decltype(read())> result;
    const std::string failure = FailureOf([&] { result = read(); });
    HDR_REQUIRE(result, failure + end);
    return std::move(*result);
}

} // namespace ns3::hdr::io

#endif
