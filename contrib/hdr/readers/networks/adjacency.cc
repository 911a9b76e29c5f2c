// SPDX-License-Identifier: GPL-2.0-only
#include "../tables/table-layout.h"
#include "formats.h"

#include <map>
#include <set>

// Adjacency lists and matrices: a row for each node, which says whom it hears.

namespace ns3::hdr::io
{
namespace
{

struct ListRow
{
    size_t line = 0;
    std::vector<std::string> names; ///< The node, and then its neighbours.
    bool isMarked = false;          ///< A colon or an arrow follows the node.
};

struct AdjacencyList
{
    std::vector<ListRow> rows;
    bool isHeaded = false;
    bool isOfOtherKind = false; ///< Its header says so.
};

/// From a row such as "s a b", "s: a, b" or "s -> [a, b]".
ListRow
SplitRow(const Record& record, char delimiter, bool isHeaded)
{
    ListRow row{record.line, {}};
    for (size_t i = 0; i < record.width; ++i)
    {
        std::string cell(record.cells[i]);
        // Under a header, the second cell may hold all the neighbours.
        const bool isList = delimiter == SPACES || (isHeaded && i == 1 && record.width == 2);
        const auto isPunctuation = [&](char c) { return isList && Contains(",;[]{}'", {&c, 1}); };
        std::replace_if(cell.begin(), cell.end(), isPunctuation, ' ');
        for (std::string_view name : isList ? Words(cell) : Names{cell})
        {
            const bool isMark = IsOneOf(name, {":", "->", "--"});
            const bool hasMark = row.names.empty() && EndsWith(name, ":");
            row.isMarked = row.isMarked || hasMark || (isMark && row.names.size() == 1);
            if (!name.empty() && !isMark)
            {
                row.names.emplace_back(name.substr(0, name.size() - (hasMark ? 1 : 0)));
            }
        }
    }
    return row;
}

/// No rows if the text has a header of another kind, or starts as no list does, or repeats a node.
AdjacencyList
SplitList(std::string_view text, char delimiter, const NetworkOptions& options)
{
    static const Names NEIGHBOURS = Words("neighbours neighbors adjacent adjacency");
    constexpr size_t MOST_BYTES = size_t{32} << 20;
    constexpr size_t SAMPLE_ROWS = 1000;
    bool hasSign = false;
    AdjacencyList list;
    std::set<std::string> nodes;
    RecordReader reader(text.size() <= MOST_BYTES ? text : "", delimiter);
    for (Record record; reader.Next(record);)
    {
        const bool atTop = list.rows.size() < 10 && !list.isHeaded;
        if (atTop && record.width == 2 && HasHeading({record.cells[1]}, NEIGHBOURS))
        {
            list = {{}, true};
            continue;
        }
        if ((record.fault != nullptr && !record.isComment) ||
            (atTop && IsNetworkHeader(record.cells, options)))
        {
            return {{}, false, record.fault == nullptr && !record.isComment};
        }
        ListRow row = SplitRow(record, delimiter, list.isHeaded);
        hasSign = hasSign || list.isHeaded ||
                  (!record.isComment && (row.isMarked || row.names.size() > 2));
        if (!hasSign && list.rows.size() > SAMPLE_ROWS)
        {
            return {};
        }
        if (!record.isComment && !row.names.empty())
        {
            if (!nodes.insert(row.names[0]).second && !list.isHeaded && !row.isMarked)
            {
                return {};
            }
            list.rows.push_back(std::move(row));
        }
    }
    return list;
}

/// Whether the cells beyond the second are nodes, and not weights, coordinates or words.
bool
IsEvident(const std::vector<ListRow>& rows)
{
    std::set<std::string_view> known;
    std::set<std::pair<std::string_view, std::string_view>> pairs;
    std::vector<std::string_view> further;
    std::map<size_t, size_t> lengths;
    bool allMarked = rows.size() > 1;
    for (const auto& [line, names, isMarked] : rows)
    {
        known.insert({names[0], names[std::min<size_t>(names.size() - 1, 1)]});
        ++lengths[names.size()];
        allMarked = allMarked && isMarked;
        for (size_t i = 1; i < names.size(); ++i)
        {
            const auto number = ParseCellNumber(names[i]);
            const bool isMeasured = number && (number->value < 0 || number->decimal != '\0');
            if (isMeasured || names[i] == names[0] || !pairs.emplace(names[0], names[i]).second)
            {
                return false;
            }
            further.insert(further.end(), i > 1 ? 1 : 0, names[i]);
        }
    }
    const auto isKnown = [&](std::string_view name) { return known.count(name) > 0; };
    const size_t knownCount = std::count_if(further.begin(), further.end(), isKnown);
    const bool mirrored = std::all_of(pairs.begin(), pairs.end(), [&](const auto& pair) {
        return pairs.count({pair.second, pair.first}) > 0;
    });
    const bool isRagged = lengths.size() > 1;
    // Among pairs, one longer row below the first is more likely a slip.
    const bool isSlip = further.size() == 1 && lengths.count(1) == 0 && rows[0].names.size() == 2;
    return allMarked || (knownCount > 0 && 2 * knownCount >= further.size() && !isSlip &&
                         (mirrored || isRagged || HasNoNumbers(further)));
}

/// Drops the first rows that share no name with any other, and tells whether there were some.
bool
DropTitles(std::vector<ListRow>& rows)
{
    std::map<std::string, size_t> lastLine;
    for (const ListRow& row : rows)
    {
        for (const std::string& name : row.names)
        {
            lastLine[name] = row.line;
        }
    }
    const auto first = std::find_if(rows.begin(), rows.end(), [&](const ListRow& row) {
        return std::any_of(row.names.begin(), row.names.end(), [&](const std::string& name) {
            return lastLine[name] > row.line;
        });
    });
    const bool found = first != rows.begin() && first != rows.end();
    rows.erase(rows.begin(), found ? first : rows.begin());
    return found;
}

/// The size and the labels of a matrix, and what its cells off the diagonal hold.
struct Matrix
{
    size_t size = 0;
    size_t firstRow = 0;    ///< 1 below a row of labels.
    size_t firstColumn = 0; ///< 1 beside a column of labels.
    std::vector<std::string> rowNames{};
    std::vector<std::string> columnNames{};
    bool hasZero = false;
    bool hasFraction = false;
    bool hasOther = false; ///< Neither 0 nor 1 nor between them.
};

std::optional<double>
ParseEntry(std::string_view cell)
{
    const auto number = ParseCellNumber(cell);
    return number ? std::optional(number->value)
                  : (IsMissingMark(cell) ? std::optional(0.0) : std::nullopt);
}

std::optional<Matrix>
MeasureMatrix(const Table& table)
{
    const size_t columns = table.ColumnCount();
    std::vector<std::string> side;
    table.FindRow([&](const Row& row) {
        side.emplace_back(row.cells[0]);
        return side.size() > columns + 1;
    });
    std::vector<std::string> top = table.FirstRow();
    if (side.size() == columns && top.back().empty() &&
        std::is_permutation(side.begin() + 1, side.end(), top.begin()))
    {
        std::rotate(top.begin(), top.end() - 1, top.end()); // R leaves the corner out.
    }
    Matrix matrix;
    const bool hasCorner = side.size() == columns && !ParseCellNumber(top[0]) &&
                           std::is_permutation(side.begin() + 1, side.end(), top.begin() + 1) &&
                           std::set(top.begin(), top.end()).size() == columns;
    matrix.firstRow = hasCorner || side.size() == columns + 1 ? 1 : 0;
    matrix.firstColumn = hasCorner || side.size() + 1 == columns ? 1 : 0;
    matrix.size = columns - matrix.firstColumn;
    if (matrix.size < 3 || side.size() != matrix.size + matrix.firstRow)
    {
        return std::nullopt;
    }
    for (size_t i = 0; i < matrix.size; ++i)
    {
        const std::string& above = top[i + matrix.firstColumn];
        const std::string& beside = side[i + matrix.firstRow];
        matrix.rowNames.push_back(
            matrix.firstColumn > 0 ? beside : (matrix.firstRow > 0 ? above : std::to_string(i)));
        matrix.columnNames.push_back(matrix.firstRow > 0 ? above : matrix.rowNames.back());
    }
    return matrix;
}

/// Visits each cell off the diagonal, and tells whether all cells were numbers and those on the
/// diagonal were all 0, all 1 or all 100.
bool
VisitEntries(const Table& table,
             const Matrix& matrix,
             const std::function<void(const Row&, size_t, size_t, double)>& visit)
{
    size_t index = 0;
    std::optional<double> diagonal;
    const auto misfit = table.FindRow([&](const Row& row) {
        const bool isLabels = index++ < matrix.firstRow;
        for (size_t to = 0; to < matrix.size && !isLabels; ++to)
        {
            const size_t from = index - 1 - matrix.firstRow;
            const auto entry = ParseEntry(row.cells[to + matrix.firstColumn]);
            const bool isSelf = matrix.rowNames[from] == matrix.columnNames[to];
            diagonal = isSelf && !diagonal ? entry : diagonal;
            if (!entry || row.mayBeShifted ||
                (isSelf && (entry != diagonal || (*entry != 0 && *entry != 1 && *entry != 100))))
            {
                return true;
            }
            if (!isSelf)
            {
                visit(row, from, to, *entry);
            }
        }
        return false;
    });
    return misfit.empty();
}

} // namespace

bool
TryAdjacencyList(std::string_view text, const std::string& name, NetworkBuilder& builder)
{
    const std::string& stated = builder.options.text.delimiter;
    for (const auto& [word, delimiter] : DELIMITERS)
    {
        AdjacencyList list = IsOneOf(stated, {"", word})
                                 ? SplitList(text, delimiter, builder.options)
                                 : AdjacencyList();
        if (list.isOfOtherKind)
        {
            break;
        }
        const bool titled = !list.isHeaded && DropTitles(list.rows);
        // A row that this delimiter does not fit, such as TOSSIM's with a decimal comma, makes a
        // name.
        const bool splitsName =
            std::any_of(list.rows.begin(), list.rows.end(), [](const ListRow& row) {
                return Contains(row.names[0], ": ") || Contains(row.names[0], "\t") ||
                       StartsWith(row.names[0], "gain ");
            });
        if (splitsName || !(list.isHeaded || IsEvident(list.rows)))
        {
            continue;
        }
        builder.form = "an adjacency list";
        builder.rows = TableLayout{delimiter}.ShowRows(text);
        if (!list.isHeaded)
        {
            builder.warnings.push_back(Where(name, titled ? list.rows[0].line : 0) +
                                       "read as an adjacency list" + (titled ? " from here" : "") +
                                       ", with a node and its neighbours in each row");
        }
        for (const ListRow& row : list.rows)
        {
            builder.where = [&] { return Where(name, row.line); };
            builder.Node(row.names[0]);
            for (size_t i = 1; i < row.names.size(); ++i)
            {
                builder.AddLink(row.names[0], row.names[i]);
            }
        }
        builder.links.expectsRepeats = true;
        return true;
    }
    return false;
}

bool
TryAdjacencyMatrix(const Table& table, NetworkBuilder& builder)
{
    std::optional<Matrix> measured = MeasureMatrix(table);
    if (!measured)
    {
        return false;
    }
    Matrix& matrix = *measured;
    const bool isMatrix =
        VisitEntries(table, matrix, [&](const Row&, size_t, size_t, double entry) {
            matrix.hasZero |= entry == 0;
            matrix.hasFraction |= entry > 0 && entry < 1;
            matrix.hasOther |= entry < 0 || entry > MOST_RATIO;
        });
    // A few weighted links or positions may happen to form a square.
    if (!isMatrix || (table.ColumnCount() == 3 && matrix.hasOther))
    {
        return false;
    }
    const std::string& delivery = builder.options.delivery;
    const std::string option = OptionName(builder.options.text, "delivery");
    const bool rated =
        delivery.empty() ? matrix.hasFraction && !matrix.hasOther : delivery != "none";
    Require(
        rated || matrix.hasZero || !matrix.hasOther || delivery == "none",
        table.Where(0) +
            "the matrix has a number for every pair, so every node would hear every other; write 0 "
            "where there is no link, or if these are delivery ratios in per cent, set " +
            option + " to %");
    Require(!NamesLoss(delivery),
            table.Where(0) +
                "a 0 in a matrix is no link, so it cannot hold losses; list the links");
    builder.form =
        std::string("an adjacency matrix") + (rated ? " of delivery ratios" : "") +
        (matrix.firstRow + matrix.firstColumn == 0 ? ", with the nodes numbered from 0" : "");
    builder.warnings.push_back(table.Where(0) + "read as " + builder.form);
    if (matrix.hasOther && delivery.empty())
    {
        builder.warnings.push_back(table.Where(0) +
                                   "each cell but 0 is a perfect link; if the cells are delivery "
                                   "ratios in per cent, set " +
                                   option + " to %");
    }
    builder.links.NameRatios("");
    std::for_each(matrix.rowNames.begin(), matrix.rowNames.end(), [&](const std::string& node) {
        builder.NewNode(node);
    });
    VisitEntries(table, matrix, [&](const Row& row, size_t from, size_t to, double entry) {
        if (entry != 0)
        {
            builder.where = [&] { return table.Where(row.line); };
            const std::string_view cell = row.cells[to + matrix.firstColumn];
            builder.AddLink(matrix.rowNames[from],
                            matrix.columnNames[to],
                            rated ? std::optional(builder.links.ReadRatio(cell)) : std::nullopt);
        }
    });
    builder.where = [&] { return table.Where(0); };
    builder.links.expectsRepeats = true;
    return true;
}

} // namespace ns3::hdr::io
