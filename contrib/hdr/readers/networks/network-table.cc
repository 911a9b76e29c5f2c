// SPDX-License-Identifier: GPL-2.0-only
#include "../tables/records.h"
#include "formats.h"

#include <unordered_set>

// Tells the kinds of table apart.

namespace ns3::hdr::io
{
namespace
{

// Where a table has several of these headings, the first listed is used.
constexpr std::string_view OF_NODE = "node nodeid id name mac addr address mote";
const auto FROM = Combine("from source src sender transmitter tx", OF_NODE);
const auto TO = Combine("to target destination dest dst receiver rx", OF_NODE);

/// Such as ",cm,cm". A link between nodes named "s" and "m" is none.
bool
IsUnitsOfPositions(const Cells& cells)
{
    return std::count_if(cells.begin(), cells.end(), [](std::string_view cell) {
               const auto unit =
                   FindUnitInAnyCase(IsBracketed(cell) ? ParseHeading(cell).unit : cell);
               return unit && unit->dimension == Dimension::LENGTH;
           }) >= 2;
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

/// Some formats start with the numbers of their nodes and links, which would pass for a link.
void
DoubtFirstRow(const Table& table, NetworkBuilder& builder)
{
    const std::vector<std::string> first = table.FirstRow();
    const double nodes = ParseNumber(first[0]).value_or(0);
    const double links = ParseNumber(first[1]).value_or(0);
    const auto rest = static_cast<double>(builder.links.listed.size()) - 1;
    const double others = static_cast<double>(builder.NodeCount()) - nodes;
    const bool isShort = first.back().empty();
    const bool counts = rest == links || rest == nodes + links;
    if (nodes > 2 && links > 0 && (isShort || (counts && (others == 0 || others == 1))))
    {
        size_t line = 0;
        table.FindRow([&](const Row& row) { return (line = row.line) > 0; });
        const std::string doubt = table.Where(line) +
                                  "this row may count the nodes and links; if it does, keep only "
                                  "the links, and if it is a link, add the header from,to";
        Require(!isShort || !counts, doubt);
        builder.warnings.push_back(doubt);
    }
}

void
ReadWithoutHeader(const Table& table, NetworkBuilder& builder)
{
    const NetworkOptions& options = builder.options;
    const size_t count = table.ColumnCount();
    const std::string range = options.text.optionPrefix + "range";
    const bool hasRatios = !IsOneOf(options.delivery, {"", "none"});
    if (IsGainTable(table, options))
    {
        ReadGainTable(table, builder);
        return;
    }
    if ((count > 4 || !options.LinksPositions()) && TryAdjacencyMatrix(table, builder))
    {
        return;
    }
    const bool arePositions = options.LinksPositions() || (options.withoutRoles && !hasRatios &&
                                                           count > 2 && MayBePositions(table));
    Require(count >= 2 && (arePositions ? count <= 4 : count <= 3 || hasRatios),
            table.Where(0) + "the table has " + Count(count, "column") +
                " and no known header, and is no square matrix of numbers with 0 on its diagonal; "
                "head links from,to, an adjacency list node,neighbours, and positions name,x,y,z; "
                "or if the rows were split wrongly, set " +
                OptionName(options.text, "delimiter"));
    if (arePositions)
    {
        ReadPositionTable(table, builder);
        return;
    }
    Require(count != 3 || hasRatios || !MayBePositions(table),
            table.Where(0) + "the 3 columns may be positions or weighted links; give " + range +
                " for positions, or add the header from,to,weight for links, or node,neighbours "
                "for an adjacency list");
    ReadLinkTable(table, FindLinkColumns(table, 0, 1, builder), builder);
    DoubtFirstRow(table, builder);
}

/// Whether the second row is two numbers, which shows that a first row "x,y" is no link.
bool
StartsAsPairsOfCoordinates(const Table& table)
{
    const std::vector<std::string> first = table.FirstRow();
    size_t rows = 0;
    const std::vector<std::string> second = table.FindRow([&](const Row&) { return ++rows == 2; });
    return second.size() == 2 && IsHeaderOfPositions({first[0], first[1]}) &&
           ParseCellNumber(second[0]) && ParseCellNumber(second[1]);
}

} // namespace

bool
IsNetworkHeader(const Cells& cells, const NetworkOptions& options)
{
    // Without a range, two cells "x,y" may be a link.
    const bool positions =
        (cells.size() > 2 || options.LinksPositions()) && IsHeaderOfPositions(cells);
    const bool ratios = cells.size() > 2 && !cells[2].empty() && !IsDigit(cells[2][0]) &&
                        NamesDelivery(cells[2], options);
    static const Names FROM_NAMES = View(FROM);
    static const Names TO_NAMES = View(TO);
    return positions || ratios || (HasHeading(cells, FROM_NAMES) && HasHeading(cells, TO_NAMES));
}

void
ReadNetworkTable(std::string text,
                 const std::string& name,
                 std::string_view description,
                 NetworkBuilder& builder)
{
    NetworkOptions options = builder.options;
    if (!options.LinksPositions() && TryAdjacencyList(text, name, builder))
    {
        return;
    }
    options.text.encoding = "UTF-8";
    options.text.skipLines = 0;
    const auto isHeader = [&](const Cells& cells) { return IsNetworkHeader(cells, options); };
    const Table table(std::move(text),
                      name,
                      options.text,
                      {2, isHeader, false, IsUnitsOfPositions});
    builder.rows = table.ShowRows();
    Require(!table.FirstRow().empty(), table.Where(0) + "the network has no nodes");
    const auto from = table.FindColumn(View(FROM));
    const auto to = table.FindColumn(View(TO));
    if (table.Headings().empty())
    {
        Require(!StartsAsPairsOfCoordinates(table),
                table.Where(0) + "x and y are positions, which need " +
                    OptionName(options.text, "range") +
                    "; if the rows are links, head them from,to");
        ReadWithoutHeader(table, builder);
    }
    else if (HasPositionColumns(table) && (options.LinksPositions() || !from || !to))
    {
        ReadPositionTable(table, builder);
    }
    else
    {
        const bool named = from && to;
        Require(named || !table.FindColumn({"lat", "latitude"}),
                table.Where(0) + "latitude and longitude are angles; project them to metres, in "
                                 "columns headed x and y");
        // A header such as node1,node2,pdr is known by its ratios.
        Require(named || table.ColumnCount() > 2, table.Where(0) + "links need the header from,to");
        const LinkColumns columns =
            FindLinkColumns(table, named ? *from : 0, named ? *to : 1, builder);
        const bool isK7 = (Contains(description, "{") || table.FindColumn({"meanrssi"})) &&
                          table.FindColumn({"datetime"}) && table.FindColumn({"channel"});
        isK7 ? ReadK7(table, columns, description, builder)
             : ReadLinkTable(table, columns, builder);
    }
    Append(builder.warnings, table.Warnings());
}

} // namespace ns3::hdr::io
