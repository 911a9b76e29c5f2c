// SPDX-License-Identifier: GPL-2.0-only
#include "columns.h"

#include <cmath>
#include <numeric>

namespace ns3::hdr::io
{

std::string
OptionName(const TextOptions& options, std::string name)
{
    std::replace(name.begin(), name.end(), '_', options.optionPrefix == "--" ? '-' : '_');
    return options.optionPrefix + name;
}

Columns
ListColumns(const Table& table)
{
    Columns columns(table.ColumnCount());
    std::iota(columns.begin(), columns.end(), 0);
    return columns;
}

bool
MatchesHeading(const Heading& heading, const std::string& wanted)
{
    const Heading other = ParseHeading(wanted);
    const auto a = FindUnitInAnyCase(heading.unit);
    const auto b = FindUnitInAnyCase(other.unit);
    const bool sameUnit = a && b ? AreSame(*a, *b) : Lower(heading.unit) == Lower(other.unit);
    return heading.text == other.text || (!other.name.empty() && heading.name == other.name &&
                                          (sameUnit || other.unit.empty() || heading.unit.empty()));
}

bool
HasWord(std::string_view heading, std::string_view words)
{
    std::string spaced = " ";
    for (char c : heading)
    {
        const bool startsWord = c >= 'A' && c <= 'Z' && spaced.back() >= 'a';
        spaced.append(startsWord ? " " : "").push_back(IsLetter(c) ? c : ' ');
    }
    spaced = Lower(spaced) + " ";
    const std::vector<std::string_view> list = Words(words);
    return std::any_of(list.begin(), list.end(), [&](std::string_view word) {
        const std::string stem(word.substr(0, word.find('*')));
        return Contains(spaced, " " + stem + (stem == word ? " " : ""));
    });
}

double
ReadAmount(const Table::NumberReader& number, const Row& row, size_t column, Unit unit)
{
    const auto [digits, text] = SplitUnit(row.cells[column]);
    const auto own = FindUnitInAnyCase(text);
    if (!own || own->dimension != unit.dimension || digits.empty())
    {
        return number(row, column);
    }
    Row bare = row;
    bare.cells[column] = digits;
    return RoundDecimal(number(bare, column) * own->factor / unit.factor);
}

size_t
FindNamedColumn(const Table& table, const std::string& wanted, const std::string& option)
{
    Columns exact;
    Columns loose;
    for (size_t column = 0; column < table.Headings().size(); ++column)
    {
        const Heading& heading = table.Headings()[column];
        if (MatchesHeading(heading, wanted))
        {
            (heading.text == wanted ? exact : loose).push_back(column);
        }
    }
    const Columns& matches = exact.empty() ? loose : exact;
    if (matches.size() == 1)
    {
        return matches[0];
    }
    const double number = ParseNumber(wanted).value_or(0);
    if (number >= 1 && number <= static_cast<double>(table.ColumnCount()) &&
        number == std::floor(number))
    {
        return static_cast<size_t>(number) - 1;
    }
    const std::string start = table.Where(0) + option + " " + Quote(wanted);
    Require(matches.empty(),
            start + " may be " + DescribeColumns(table, matches) +
                "; give the whole heading, or the column's number");
    std::vector<std::string> headings;
    for (const Heading& heading : table.Headings())
    {
        headings.push_back(heading.text);
    }
    throw InputError(start + " is not a column; the table has " +
                     (headings.empty() ? Count(table.ColumnCount(), "column") +
                                             " and no header, so give a number"
                                       : ListQuoted(SortByLikeness(headings, wanted))));
}

std::string
DescribeColumns(const Table& table, const Columns& columns)
{
    std::vector<std::string> names;
    for (size_t column : columns)
    {
        const std::string heading = HeadingOf(table, column).text;
        names.push_back(heading.empty() ? "column " + std::to_string(column + 1) : Quote(heading));
    }
    return ListFirst(names);
}

Heading
HeadingOf(const Table& table, size_t column)
{
    return table.Headings().empty() ? Heading{} : table.Headings()[column];
}

std::string
JoinCells(const Row& row, const Columns& columns, const char* separator)
{
    std::string joined;
    for (size_t i = 0; i < columns.size(); ++i)
    {
        joined.append(i > 0 ? separator : "").append(row.cells[columns[i]]);
    }
    return joined;
}

bool
AreConstant(const Table& table, const Columns& columns)
{
    const std::vector<std::string> first = table.FirstRow();
    size_t rows = 0;
    const auto differs = [&](const Row& row) {
        ++rows;
        return std::any_of(columns.begin(), columns.end(), [&](size_t column) {
            return row.cells[column] != first[column];
        });
    };
    return !columns.empty() && table.FindRow(differs).empty() && rows > 1;
}

bool
RepeatsAtOnce(const Table& table, const Columns& columns)
{
    std::vector<std::string> above(table.ColumnCount());
    const auto repeats = [&](const Row& row) {
        const auto isSame = [&](size_t column) { return row.cells[column] == above[column]; };
        const bool found = std::all_of(columns.begin(), columns.end(), isSame) &&
                           !std::equal(above.begin(), above.end(), row.cells.begin());
        above.assign(row.cells.begin(), row.cells.end());
        return found;
    };
    return !table.FindRow(repeats).empty();
}

} // namespace ns3::hdr::io
