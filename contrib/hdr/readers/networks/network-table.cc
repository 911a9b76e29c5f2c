// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/text.h"
#include "../../base/units.h"
#include "../tables/cell-number.h"
#include "formats.h"
#include "headings.h"

#include "ns3/hdr-error.h"
#include "ns3/hdr-geometry.h"

#include <array>
#include <cmath>
#include <unordered_set>
#include <utility>

// Tables of links or of positions.

namespace ns3::hdr::io
{
namespace
{

// Headings, as Heading::name has them. Where a table has several, the first listed is used.
const Names FROM = Words(
    "from fromnode fromnodeid fromid source sourceid sourcenode src srcid sender transmitter tx");
const Names TO = Words(
    "to tonode tonodeid toid target targetid targetnode destination dest dst dstid receiver rx");
const std::array<Names, 3> AXES = {
    Words("x posx xpos xcoord coordx xcoordinate xposition positionx xloc easting"),
    Words("y posy ypos ycoord coordy ycoordinate yposition positiony yloc northing"),
    Words("z posz zpos zcoord coordz zcoordinate zposition positionz zloc height altitude "
          "elevation")};
const Names LATITUDE = {"lat", "latitude"};
const Names LONGITUDE = {"lon", "long", "lng", "longitude"};

bool
IsNetworkHeader(const Cells& cells, const NetworkOptions& options)
{
    const auto has = [&](const Names& names) { return HasHeading(cells, names); };
    // Two cells "x,y" are more likely a link, and so are "x,y,0.5".
    const bool positions = has(AXES[0]) && has(AXES[1]) && cells.size() > 2 && HasNoNumbers(cells);
    const bool ratios = cells.size() > 2 && !IsDigit(cells[2].empty() ? '0' : cells[2][0]) &&
                        NamesDelivery(cells[2], options);
    return positions || ratios || (has(FROM) && has(TO)) || (has(LATITUDE) && has(LONGITUDE));
}

/// Such as ",cm,cm". A link between nodes named "s" and "m" is none.
bool
IsUnitsOfPositions(const Cells& cells)
{
    return std::count_if(cells.begin(), cells.end(), [](std::string_view cell) {
               const std::string bracketed = ParseHeading(cell).unit;
               const auto unit =
                   FindUnitInAnyCase(Contains("([", cell.substr(0, 1)) ? bracketed : cell);
               return unit && unit->dimension == Dimension::LENGTH;
           }) >= 2;
}

struct PositionColumns
{
    size_t name = 0;
    std::vector<size_t> axes;
    std::vector<double> metresPerUnit;
    std::optional<size_t> role;
};

double
MetresPerUnit(const Table& table, const Heading& heading)
{
    const auto unit = FindUnitInAnyCase(heading.unit.empty() ? "m" : heading.unit);
    if (!unit || unit->dimension != Dimension::LENGTH)
    {
        throw InputError(table.Where(0) + "the column " + Quote(heading.text) + " is in " +
                         Quote(heading.unit) + "; coordinates need m, cm, mm, km, ft or in");
    }
    return unit->factor;
}

PositionColumns
FindPositionColumns(const Table& table)
{
    PositionColumns columns;
    columns.role = table.FindColumn({"role"});
    for (const Names& names : AXES)
    {
        // Beside a width, a height is a size.
        if (const auto column = table.FindColumn(names);
            column && !(table.Headings()[*column].name == "height" && table.FindColumn({"width"})))
        {
            columns.axes.push_back(*column);
            columns.metresPerUnit.push_back(MetresPerUnit(table, table.Headings()[*column]));
        }
    }
    // Failing a known heading, the names are in the first column that has no other use.
    while (columns.name == columns.role ||
           std::count(columns.axes.begin(), columns.axes.end(), columns.name) > 0)
    {
        ++columns.name;
    }
    columns.name = table.FindColumn(NODE_HEADINGS).value_or(columns.name);
    if (columns.name >= table.ColumnCount())
    {
        throw InputError(table.Where(0) + "the positions have no names; add a column \"name\"");
    }
    return columns;
}

/// A third coordinate under an unknown heading would change the links.
void
WarnOfPossibleHeight(const Table& table, const PositionColumns& columns, NetworkBuilder& builder)
{
    const size_t next = std::max(columns.axes[0], columns.axes[1]) + 1;
    if (columns.axes.size() == 3 || next == table.ColumnCount() || next == columns.name)
    {
        return;
    }
    const std::vector<std::string> row = table.FirstRow();
    if (!row.empty() && ParseCellNumber(row[next]))
    {
        builder.warnings.push_back(table.Where(0) + "the column " +
                                   Quote(table.Headings()[next].text) +
                                   " is ignored; if it is a third coordinate, head it z");
    }
}

void
ReadPositions(const Table& table, const PositionColumns& columns, NetworkBuilder& builder)
{
    const auto number = table.Numbers(columns.axes);
    bool mayBeHeader = table.Headings().empty();
    VisitRows(table, builder, [&](const Row& row) {
        if (std::exchange(mayBeHeader, false) && HasNoNumbers(row.cells))
        {
            throw InputError(builder.where() + "expected a position, or a header such as " +
                             "name,x,y,z, and found " +
                             Quote(Join({row.cells.begin(), row.cells.end()}, ",")));
        }
        const NodeIndex node = builder.NewNode(row.cells[columns.name]);
        std::array<double, 3> metres{};
        for (size_t axis = 0; axis < columns.axes.size(); ++axis)
        {
            try
            {
                metres[axis] = number(row, columns.axes[axis]);
            }
            catch (const InputError& error)
            {
                throw InputError(error.what() + (" (node " + Quote(builder.Name(node)) + ")"));
            }
            if (columns.metresPerUnit[axis] != 1)
            {
                metres[axis] = RoundDecimal(metres[axis] * columns.metresPerUnit[axis]);
            }
            if (std::abs(metres[axis]) > MAX_COORDINATE_M)
            {
                throw InputError(builder.where() + "the node " + Quote(builder.Name(node)) +
                                 " has a coordinate beyond the limit of 1e9 m");
            }
        }
        builder.positions.push_back({metres[0], metres[1], metres[2]});
        if (columns.role)
        {
            builder.SetRole(node, row.cells[*columns.role]);
        }
    });
}

/// Positions have numbers after the name, and no name twice.
bool
MayBePositions(const Table& table)
{
    constexpr size_t ENOUGH_ROWS = 10000;
    std::unordered_set<std::string> names;
    size_t rows = 0;
    size_t misfits = 0;
    table.FindRow([&](const Row& row) {
        const bool fits = names.emplace(row.cells[0]).second && ParseCellNumber(row.cells[1]) &&
                          ParseCellNumber(row.cells[2]);
        misfits += fits || (rows == 0 && HasNoNumbers(row.cells)) ? 0 : 1;
        return ++rows == ENOUGH_ROWS;
    });
    // A header in unknown words or a few slips must not turn positions into links.
    return misfits <= rows / 20;
}

void
ReadWithoutHeader(const Table& table, const NetworkOptions& options, NetworkBuilder& builder)
{
    const size_t count = table.ColumnCount();
    const std::string range = options.text.optionPrefix + "range";
    if (count < 2 ||
        (count > (options.rangeM ? 4 : 3) && (options.rangeM || options.delivery.empty())))
    {
        throw InputError(table.Where(0) + "the table has " + Count(count, "column") +
                         " and no known header; links need the header from,to, and positions need "
                         "name,x,y,z and " +
                         range);
    }
    if (count == 2 && options.rangeM)
    {
        throw InputError(table.Where(0) + range +
                         " is for positions, which have a name, x and y, "
                         "but the table has 2 columns; for links, leave it out");
    }
    if (options.rangeM)
    {
        const auto isFraction = [](const Row& row) {
            const auto number = ParseCellNumber(row.cells[0]);
            return number && number->value != std::floor(number->value);
        };
        if (const auto row = table.FindRow(isFraction); count == 3 && !row.empty())
        {
            throw InputError(table.Where(0) + Quote(row[0]) +
                             " in the first column may be a name " +
                             "or a coordinate; the table needs names, and the header name,x,y");
        }
        PositionColumns columns{0, {1, 2, 3}, {1, 1, 1}, std::nullopt};
        columns.axes.resize(count - 1);
        ReadPositions(table, columns, builder);
        return;
    }
    if (count == 3 && options.delivery.empty() && MayBePositions(table))
    {
        throw InputError(table.Where(0) +
                         "the 3 columns may be positions or weighted links; give " + range +
                         " for positions, or add the header from,to,weight for links");
    }
    ReadLinkTable(table, 0, 1, builder);
}

} // namespace

void
ReadNetworkTable(std::string text, const std::string& name, NetworkBuilder& builder)
{
    const NetworkOptions& options = builder.options;
    TextOptions decoded = options.text;
    decoded.encoding = "UTF-8";
    const auto isHeader = [&](const Cells& cells) { return IsNetworkHeader(cells, options); };
    const Table table(std::move(text), name, decoded, {2, isHeader, false, IsUnitsOfPositions});
    builder.where = [&] { return table.Where(0); };
    const auto from = table.FindColumn(FROM);
    const auto to = table.FindColumn(TO);
    const bool hasPositions = table.FindColumn(AXES[0]) && table.FindColumn(AXES[1]);
    if (IsGainTable(table))
    {
        ReadGainTable(table, builder);
    }
    else if (table.Headings().empty())
    {
        ReadWithoutHeader(table, options, builder);
    }
    else if (from && to && !(hasPositions && options.rangeM))
    {
        ReadLinkTable(table, *from, *to, builder);
    }
    else if (hasPositions)
    {
        const PositionColumns columns = FindPositionColumns(table);
        WarnOfPossibleHeight(table, columns, builder);
        ReadPositions(table, columns, builder);
    }
    else if (!table.FindColumn(LATITUDE))
    {
        ReadLinkTable(table, 0, 1, builder); // Under headings such as node1,node2,pdr.
    }
    else
    {
        throw InputError(table.Where(0) + "latitude and longitude are angles; project them to "
                                          "metres, in columns headed x and y");
    }
    Append(builder.warnings, table.Warnings());
}

} // namespace ns3::hdr::io
