// SPDX-License-Identifier: GPL-2.0-only
#include "columns.h"

#include "../../base/text.h"
#include "../../base/units.h"

#include "ns3/hdr-error.h"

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

std::vector<size_t>
ListColumns(const Table& table)
{
    std::vector<size_t> columns(table.ColumnCount());
    std::iota(columns.begin(), columns.end(), 0);
    return columns;
}

bool
MatchesHeading(const Heading& heading, const std::string& wanted)
{
    const Heading other = ParseHeading(wanted);
    const auto a = FindUnitInAnyCase(heading.unit);
    const auto b = FindUnitInAnyCase(other.unit);
    const bool sameUnit = a && b ? a->dimension == b->dimension && a->factor == b->factor
                                 : Lower(heading.unit) == Lower(other.unit);
    return heading.text == other.text || (!other.name.empty() && heading.name == other.name &&
                                          (sameUnit || other.unit.empty() || heading.unit.empty()));
}

size_t
FindNamedColumn(const Table& table, const std::string& wanted, const std::string& option)
{
    std::vector<size_t> exact;
    std::vector<size_t> loose;
    for (size_t column = 0; column < table.Headings().size(); ++column)
    {
        const Heading& heading = table.Headings()[column];
        if (MatchesHeading(heading, wanted))
        {
            (heading.text == wanted ? exact : loose).push_back(column);
        }
    }
    const std::vector<size_t>& matches = exact.empty() ? loose : exact;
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
    if (!matches.empty())
    {
        throw InputError(start + " may be " + DescribeColumns(table, matches) +
                         "; give the whole heading, or the column's number");
    }
    std::vector<size_t> columns = ListColumns(table);
    std::vector<size_t> distances;
    for (const Heading& heading : table.Headings())
    {
        distances.push_back(EditDistance(heading.text, wanted));
    }
    distances.resize(columns.size());
    std::stable_sort(columns.begin(), columns.end(), [&](size_t a, size_t b) {
        return distances[a] < distances[b];
    });
    throw InputError(start + " is not a column; the table has " + DescribeColumns(table, columns));
}

std::string
DescribeColumns(const Table& table, const std::vector<size_t>& columns)
{
    constexpr size_t SHOWN = 8;
    std::vector<std::string> names;
    for (size_t i = 0; i < std::min(columns.size(), SHOWN); ++i)
    {
        names.push_back(table.Headings().empty() ? "column " + std::to_string(columns[i] + 1)
                                                 : Quote(table.Headings()[columns[i]].text));
    }
    return Join(names, ", ") + (columns.size() > SHOWN
                                    ? " and " + std::to_string(columns.size() - SHOWN) + " more"
                                    : "");
}

} // namespace ns3::hdr::io
