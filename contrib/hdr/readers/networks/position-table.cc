// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/bounds.h"
#include "formats.h"

#include "ns3/hdr-geometry.h"

#include <array>

// Tables with a node's position in each row.

namespace ns3::hdr::io
{
namespace
{

/// The headings of one axis. Where a table has several, the first listed is used.
std::vector<std::string>
ListAxisHeadings(std::string_view letter, std::string_view others)
{
    std::vector<std::string> names =
        Combine(letter,
                "pos position coord coords coordinate loc location axis point node mote tag sensor "
                "local utm centre center");
    Append(names, Combine(others, "utm"));
    return names;
}

const std::array<std::vector<std::string>, 3> AXES = {
    ListAxisHeadings("x", "easting"),
    ListAxisHeadings("y", "northing"),
    ListAxisHeadings("z", "height altitude elevation")};

struct PositionColumns
{
    std::optional<size_t> name; ///< Without one, the nodes are numbered.
    std::vector<size_t> axes;
    std::array<double, 3> metresPerUnit = {1, 1, 1};
    std::optional<size_t> role{};
};

/// The numbers of a column, or none if it holds anything else.
std::vector<double>
ListNumbers(const Table& table, size_t column)
{
    std::vector<double> numbers;
    const auto misfit = table.FindRow([&](const Row& row) {
        const auto number = ParseCellNumber(row.cells[column]);
        numbers.push_back(number ? number->value : 0);
        return !number;
    });
    return misfit.empty() ? numbers : std::vector<double>();
}

/// Numbers with a fraction or a sign name no nodes.
bool
AreMeasured(const std::vector<double>& numbers)
{
    return std::any_of(numbers.begin(), numbers.end(), [](double number) {
        return number < 0 || number != std::floor(number);
    });
}

double
Extent(const std::vector<double>& numbers)
{
    const auto [least, most] = std::minmax_element(numbers.begin(), numbers.end());
    return *most - *least;
}

bool
HasRepeats(const Table& table, size_t column)
{
    std::set<std::string, std::less<>> seen;
    return !table.FindRow([&](const Row& row) { return !seen.emplace(row.cells[column]).second; })
                .empty();
}

PositionColumns
FindHeadedColumns(const Table& table)
{
    PositionColumns columns{table.FindColumn(NODE_HEADINGS), {}};
    columns.role = table.FindColumn({"role"});
    for (const auto& names : AXES)
    {
        // Beside a width, a height is a size.
        if (const auto column = table.FindColumn(View(names));
            column && !(table.Headings()[*column].name == "height" && table.FindColumn({"width"})))
        {
            const Heading& heading = table.Headings()[*column];
            const auto unit = FindUnitInAnyCase(heading.unit.empty() ? "m" : heading.unit);
            Require(unit && unit->dimension == Dimension::LENGTH,
                    table.Where(0) + "the column " + Quote(heading.text) + " is in " +
                        Quote(heading.unit) + "; coordinates need m, cm, mm, km, ft or in");
            columns.metresPerUnit[columns.axes.size()] = unit->factor;
            columns.axes.push_back(*column);
        }
    }
    // Failing a known heading, the names are in the first column that has no other use.
    size_t spare = 0;
    while (spare == columns.role || Has(columns.axes, spare))
    {
        ++spare;
    }
    if (!columns.name && spare < table.ColumnCount() &&
        (spare == 0 || !(AreMeasured(ListNumbers(table, spare)) || HasRepeats(table, spare))))
    {
        columns.name = spare;
    }
    return columns;
}

/// Two columns are x and y, unless they could be the links of a connected network.
PositionColumns
GuessTwoColumns(const Table& table, const std::string& range)
{
    std::vector<double> all = ListNumbers(table, 0);
    const std::vector<double> second = ListNumbers(table, 1);
    const size_t rows = all.size();
    const bool hasSelfLink =
        !std::equal(all.begin(), all.end(), second.begin(), second.end(), std::not_equal_to());
    Append(all, second);
    const bool mayBeLinks =
        !AreMeasured(all) && !hasSelfLink && std::set(all.begin(), all.end()).size() <= rows + 1;
    Require(rows > 0 && rows == second.size() && !mayBeLinks,
            table.Where(0) + "the table has 2 columns, and " + range +
                " is for positions; head the columns x,y if they are positions, or from,to if they "
                "are links");
    return {std::nullopt, {0, 1}};
}

/// Three columns are a name, x and y, or else x, y and z.
PositionColumns
GuessThreeColumns(const Table& table, NetworkBuilder& builder)
{
    const std::vector<double> first = ListNumbers(table, 0);
    if (AreMeasured(first))
    {
        return {std::nullopt, {0, 1, 2}};
    }
    const std::vector<double> second = ListNumbers(table, 1);
    const std::vector<double> third = ListNumbers(table, 2);
    if (first.size() > 2 && !second.empty() && !third.empty())
    {
        const bool counts = Extent(first) < 2.0 * static_cast<double>(first.size());
        const bool isLevel = std::equal(third.begin() + 1, third.end(), third.begin());
        // As name, x and y, nodes on one line would hardly stand in the same place, or out of
        // order.
        const bool inLine = (std::is_sorted(second.begin(), second.end()) ||
                             std::is_sorted(second.rbegin(), second.rend())) &&
                            !HasRepeats(table, 1);
        const double span = std::hypot(Extent(second), Extent(third));
        const bool allHear = builder.options.rangeM > span;
        const std::string doubt =
            table.Where(0) + "column 1 may hold names or x; add the header name,x,y or x,y,z";
        Require((counts || !((isLevel && !inLine) || allHear)) &&
                    !(HasRepeats(table, 0) && (isLevel || !counts)),
                doubt);
        if (!counts || (isLevel && !inLine))
        {
            builder.warnings.push_back(doubt + "; it was read as names");
        }
    }
    return {0, {1, 2}};
}

/// A third coordinate under an unknown heading would change the links.
void
WarnOfPossibleHeight(const Table& table, const PositionColumns& columns, NetworkBuilder& builder)
{
    const size_t next = std::max(columns.axes[0], columns.axes[1]) + 1;
    if (!table.Headings().empty() && columns.axes.size() == 2 && next < table.ColumnCount() &&
        next != columns.name && ParseCellNumber(table.FirstRow()[next]))
    {
        builder.warnings.push_back(table.Where(0) + "the column " +
                                   Quote(table.Headings()[next].text) +
                                   " is ignored; if it is a third coordinate, head it z");
    }
}

/// Angles in place of metres would put every node within range of every other.
void
RefuseDegrees(const Table& table, const PositionColumns& columns, const NetworkBuilder& builder)
{
    if (builder.positions.empty() ||
        (!table.Headings().empty() && !table.Headings()[columns.axes[0]].unit.empty()))
    {
        return;
    }
    const auto [low, high] = MeasureBounds(builder.positions);
    const double span = std::hypot(high.x - low.x, high.y - low.y);
    const auto [lesser, greater] =
        std::minmax({std::max(-low.x, high.x), std::max(-low.y, high.y)});
    const bool areAngles = lesser <= 90 && greater <= 180 && span > 0 && span < greater / 4;
    Require(!areAngles || builder.options.rangeM.value_or(10) <= 10 * span,
            table.Where(0) + "the nodes lie within " + FormatNumber(span, 2) +
                " of each other, near " + FormatNumber(low.x, 4) + ", " + FormatNumber(low.y, 4) +
                ", so these look like degrees; project them to metres, or if they are metres, head "
                "them x (m) and y (m)");
}

Position
ReadPosition(const Row& row,
             const PositionColumns& columns,
             const Table::NumberReader& number,
             const std::string& node,
             const NetworkBuilder& builder)
{
    const std::string suffix = " (node " + Quote(node) + ")";
    std::array<double, 3> metres{};
    for (size_t axis = 0; axis < columns.axes.size(); ++axis)
    {
        const Unit unit{Dimension::LENGTH, columns.metresPerUnit[axis]};
        const double amount = EndingRefusals(suffix, [&] {
            return ReadAmount(number, row, columns.axes[axis], unit);
        });
        metres[axis] = unit.factor == 1 ? amount : RoundDecimal(amount * unit.factor);
        HDR_REQUIRE(std::abs(metres[axis]) <= MAX_COORDINATE_M,
                    builder.where() + "the node " + Quote(node) +
                        " has a coordinate beyond the limit of 1e9 m");
    }
    return {metres[0], metres[1], metres[2]};
}

} // namespace

bool
IsHeaderOfPositions(const Cells& cells)
{
    static const std::array<Names, 4> NAMES = {View(AXES[0]),
                                               View(AXES[1]),
                                               Words("lat latitude"),
                                               Words("lon long lng longitude")};
    const auto has = [&](size_t first) {
        return HasHeading(cells, NAMES[first]) && HasHeading(cells, NAMES[first + 1]);
    };
    return (has(0) && HasNoNumbers(cells)) || has(2); // "x,y,0.5" is more likely a link.
}

bool
HasPositionColumns(const Table& table)
{
    return table.FindColumn(View(AXES[0])) && table.FindColumn(View(AXES[1]));
}

void
ReadPositionTable(const Table& table, NetworkBuilder& builder)
{
    const bool headed = !table.Headings().empty();
    const PositionColumns columns =
        headed ? FindHeadedColumns(table)
        : table.ColumnCount() == 2
            ? GuessTwoColumns(table, OptionName(builder.options.text, "range"))
        : table.ColumnCount() == 3 ? GuessThreeColumns(table, builder)
                                   : PositionColumns{0, {1, 2, 3}};
    builder.form = "positions in " + DescribeColumns(table, columns.axes) +
                   (columns.name ? ", with names in " + DescribeColumns(table, {*columns.name})
                                 : ", with the nodes numbered from 0");
    if (!columns.name)
    {
        builder.warnings.push_back(table.Where(0) + "no column holds names, so this was read as " +
                                   builder.form);
    }
    WarnOfPossibleHeight(table, columns, builder);
    const auto number = table.Numbers(columns.axes);
    VisitRows(table, builder, [&](const Row& row) {
        HDR_REQUIRE(headed || builder.NodeCount() > 0 || !HasNoNumbers(row.cells),
                    builder.where() + "expected a position, or a header such as name,x,y,z");
        const std::string name = columns.name ? std::string(row.cells[*columns.name])
                                              : std::to_string(builder.NodeCount());
        const NodeIndex node = builder.NewNode(name);
        builder.positions.push_back(ReadPosition(row, columns, number, name, builder));
        if (columns.role)
        {
            builder.SetAttribute(node, "role", row.cells[*columns.role]);
        }
    });
    RefuseDegrees(table, columns, builder);
}

} // namespace ns3::hdr::io
