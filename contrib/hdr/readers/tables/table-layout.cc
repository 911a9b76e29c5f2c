// SPDX-License-Identifier: GPL-2.0-only
#include "table-layout.h"

#include "columns.h"

// Wherever a line might be a damaged row, it is taken for one, so that the caller reports it.

namespace ns3::hdr::io
{
namespace
{

bool
HasWords(const Record& record)
{
    return std::any_of(record.cells.begin(), record.cells.end(), [](std::string_view cell) {
        return Contains(cell, " ") && !IsValue(cell);
    });
}

/// Of the columns that hold values, how many have one in this record and how many have other text.
std::pair<size_t, size_t>
CountValues(const TableLayout& layout, const Record& record)
{
    std::pair<size_t, size_t> count;
    for (size_t i = 0; i < std::min(record.width, layout.holdsValues.size()); ++i)
    {
        if (layout.holdsValues[i] && !record.cells[i].empty())
        {
            ++(IsValue(record.cells[i]) ? count.first : count.second);
        }
    }
    return count;
}

bool
HasOnlyValues(const TableLayout& layout, const Record& record)
{
    const auto [values, others] = CountValues(layout, record);
    return values > 0 && others == 0;
}

/// Sets the columns' extent and kinds from the records that agree with the split.
void
DescribeColumns(TableLayout& layout, const Split& split)
{
    const bool known = split.header != Split::NO_HEADER;
    std::vector<int> balance(split.cellCount);
    layout.firstColumn = split.cellCount - 1;
    layout.width = 1;
    bool pastWords = false; // Titles and headings say nothing of the kinds.
    for (size_t i = known ? split.header : 0; i < split.records.size(); ++i)
    {
        const Record& record = split.records[i];
        if (known ? record.width > split.cellCount : record.cells.size() != split.cellCount)
        {
            continue;
        }
        layout.width = std::max(layout.width, record.width);
        pastWords = pastWords || HasValue(record);
        layout.startsWithNumber = ParseCellNumber(record.cells[0]).has_value();
        for (size_t column = 0; column < record.width; ++column)
        {
            if (!record.cells[column].empty())
            {
                layout.firstColumn = std::min(layout.firstColumn, column);
                // Values count double, so that a slip does not outweigh them in a short table.
                balance[column] += IsValue(record.cells[column]) ? 2 : (pastWords ? -1 : 0);
                if (!IsValue(record.cells[column]) && record.unescaped.empty() && i != split.header)
                {
                    layout.names.insert(record.cells[column]);
                }
            }
        }
    }
    for (int excess : balance)
    {
        layout.holdsValues.push_back(excess > 0);
    }
    layout.holdsValues.resize(layout.width);
}

/// Such as ",m,m", or a logger's "TS,RN,W/m^2".
bool
IsUnitsRow(const TableLayout& layout, const Record& record)
{
    bool found = false;
    for (size_t i = 0; i < std::min(record.width, layout.width); ++i)
    {
        const std::string_view cell = record.cells[i];
        if (layout.holdsValues[i] && !cell.empty() && !IsMissingMark(cell))
        {
            if (IsValue(cell))
            {
                return false;
            }
            found = found || FindUnitInAnyCase(cell) || IsBracketed(cell);
        }
    }
    return found;
}

/// Returns the first record after the header and its rows of units.
size_t
TakeHeader(TableLayout& layout, const Split& split, size_t header, const TableShape& shape)
{
    const auto& records = split.records;
    layout.headerLine = records[header].line;
    layout.header.assign(records[header].cells.begin(), records[header].cells.end());
    layout.width = std::max(layout.width, records[header].width);
    layout.holdsValues.resize(layout.width);
    layout.header.resize(layout.width);
    size_t next = header + 1;
    if (next < records.size() &&
        (shape.isUnits ? shape.isUnits(records[next].cells) : IsUnitsRow(layout, records[next])))
    {
        const Cells& units = records[next].cells;
        // Spaces do not show that the first columns have no unit, but an indent does.
        if (IsSpacing(layout.delimiter) && StartsWith(records[next].text, " ") &&
            IsBracketed(units[0]) && units.size() < layout.width)
        {
            layout.units.resize(layout.width - units.size());
        }
        layout.units.insert(layout.units.end(), units.begin(), units.end());
        layout.units.resize(layout.width);
        ++next;
        // Campbell loggers add a row that says how each column was sampled.
        if (next < records.size() && records[next].cells[0].empty() && layout.firstColumn == 0 &&
            CountValues(layout, records[next]).first == 0)
        {
            layout.statistics.assign(records[next].cells.begin(), records[next].cells.end());
            ++next;
        }
    }
    return next;
}

/// Whether some rows have spaces where the others have tabs, and no cell has a space of its own.
bool
MixesTabsAndSpaces(const TableLayout& layout, const Split& split)
{
    bool found = false;
    for (const Record& record : split.records)
    {
        const bool isWhole = record.cells.size() >= layout.width;
        if (layout.delimiter != '\t' || (isWhole && Contains(Trim(record.text), " ")))
        {
            return false;
        }
        found = found || (!isWhole && layout.HasShapeOfRow(record.text));
    }
    return found;
}

/// The first record that is not plainly a title.
size_t
SkipTitles(const TableLayout& layout, const Split& split)
{
    const auto isTitle = [&](const Record& record) {
        const bool prose = IsSpacing(layout.delimiter) || HasWords(record);
        return record.fault == nullptr && !HasOnlyValues(layout, record) &&
               (record.filled == 1 || (prose && record.width != layout.width));
    };
    return std::find_if_not(split.records.begin(), split.records.end(), isTitle) -
           split.records.begin();
}

/// Finds where the values start, takes the words above them as the header, and returns the start.
size_t
GuessHeader(TableLayout& layout, const Split& split, const TableShape& shape)
{
    const auto& records = split.records;
    const auto isWhole = [&](const Record& record) {
        return record.width == layout.width && HasOnlyValues(layout, record);
    };
    const auto isPartial = [&](const Record& record) {
        return record.cells.size() == split.cellCount && HasOnlyValues(layout, record);
    };
    auto anchor = std::find_if(records.begin(), records.end(), isWhole);
    anchor = anchor != records.end() ? anchor : std::find_if(records.begin(), anchor, isPartial);
    if (anchor == records.end())
    {
        return SkipTitles(layout, split);
    }
    size_t first = anchor - records.begin();
    // The rows above it may lack a value, or have a damaged one.
    while (first > 0 && CountValues(layout, records[first - 1]).first > 0 &&
           2 * records[first - 1].cells.size() >= split.cellCount)
    {
        --first;
    }
    const auto mayBeHeader = [&](const Record& record) {
        // With a cell too few, it could not be told which column lacks its heading. A lone word
        // is a title, unless it stands over the last column: pandas gives its index no heading.
        return record.cells.size() >= layout.width && record.width <= split.cellCount &&
               (record.filled > 1 || record.width == layout.width) &&
               CountValues(layout, record).first == 0;
    };
    // The header may stand above a row of units and one more. A sparse row there is a legend.
    for (size_t above : {3, 2})
    {
        if (first >= above && mayBeHeader(records[first - above]) &&
            records[first - above].filled + 1 >= records[first - above + 1].filled &&
            IsUnitsRow(layout, records[first - above + 1]))
        {
            TableLayout trial = layout;
            if (TakeHeader(trial, split, first - above, shape) == first)
            {
                layout = trial;
                return first;
            }
        }
    }
    return first > 0 && mayBeHeader(records[first - 1])
               ? TakeHeader(layout, split, first - 1, shape)
               : first;
}

/// Takes the last comment above the rows that has a word for each column, if the caller agrees.
void
TakeCommentedHeader(TableLayout& layout,
                    std::string_view text,
                    size_t cellCount,
                    const TableShape& shape)
{
    const size_t width = layout.width;
    RecordReader reader(text.substr(0, layout.bodyOffset), layout.delimiter);
    for (Record record; reader.Next(record);)
    {
        if (record.isComment && record.width >= width && record.width <= cellCount &&
            !HasValue(record) && shape.isCommentedHeader(record.cells))
        {
            layout.header.assign(record.cells.begin(), record.cells.end());
            layout.width = record.width;
            layout.header.resize(layout.width);
            layout.holdsValues.resize(layout.width);
            layout.headerLine = record.line;
        }
    }
}

} // namespace

bool
TableLayout::Fits(const Record& record) const
{
    return record.width == width &&
           (Has(holdsValues, true) ? HasOnlyValues(*this, record) : !HasWords(record));
}

bool
TableLayout::HasShapeOfRow(std::string_view line) const
{
    return std::any_of(DELIMITERS.begin(), DELIMITERS.end(), [&](const auto& other) {
        Record record;
        const auto isName = [&](std::string_view cell) { return names.count(cell) > 0; };
        return RecordReader(line, other.second).Next(record) && Fits(record) &&
               (std::any_of(record.cells.begin(), record.cells.end(), isName) ||
                (CountValues(*this, record).first > 1 &&
                 ParseCellNumber(record.cells[0]).has_value() == startsWithNumber));
    });
}

std::string
TableLayout::ShowRows(std::string_view text) const
{
    constexpr size_t ROWS = 4;
    const auto* named = std::find_if(DELIMITERS.begin(), DELIMITERS.end() - 1, [&](auto& other) {
        return other.second == delimiter;
    });
    std::string shown = "\n  The first rows, split at " + std::string(named->first) + "s" +
                        (header.empty() ? ", with no header:" : ":");
    const auto show = [&](const std::string& label, const auto& cells) {
        shown +=
            cells.empty() ? "" : "\n    " + label + ": " + ListQuoted({cells.begin(), cells.end()});
    };
    show("line " + std::to_string(headerLine) + ", the header", header);
    show("its units", units);
    RecordReader reader(text, delimiter, bodyOffset, bodyLine);
    Record record;
    for (size_t rows = 0; rows < ROWS && reader.Next(record, width);)
    {
        if (!record.isComment && record.filled > 0)
        {
            show("line " + std::to_string(record.line), record.cells);
            ++rows;
        }
    }
    return shown;
}

bool
TableLayout::IsFooter(const Record& record, bool setApart) const
{
    const std::string_view first =
        *std::find_if(record.cells.begin(), record.cells.end(), [](auto c) { return !c.empty(); });
    if (first.size() <= 7 && IsLetter(first[0]) &&
        IsOneOf(Lower(first), {"total", "totals", "total:", "sum", "mean", "average"}) &&
        (record.filled == 1 || Has(holdsValues, true)))
    {
        return true;
    }
    if (!setApart && record.filled > 1 && record.width <= width)
    {
        return false;
    }
    if (HasShapeOfRow(record.text))
    {
        return false;
    }
    const bool words = HasWords(record);
    if (!Has(holdsValues, true))
    {
        return record.filled == 1
                   ? words || setApart
                   : setApart && record.width > width && (words || IsSpacing(delimiter));
    }
    if (setApart)
    {
        const bool hasValue = CountValues(*this, record).first > 0;
        return record.width == width ? words && !hasValue : !HasOnlyValues(*this, record);
    }
    return CountValues(*this, record).first == 0 && (words || record.width > width);
}

TableLayout
FindLayout(std::string_view text,
           const std::string& name,
           const TextOptions& options,
           const TableShape& shape)
{
    const Split split = ChooseSplit(text, name, options, shape);
    const auto& records = split.records;
    Require(!records.empty(), Where(name) + "the file has no rows");
    TableLayout layout;
    layout.delimiter = split.delimiter;
    size_t line = 0;
    const auto check = [&](bool holds, const std::string& cause) {
        HDR_REQUIRE(holds, Where(name, line) + cause + layout.ShowRows(text));
    };
    const std::string remedy = "; if the table starts lower, set " +
                               OptionName(options, "skip_lines") +
                               ", and if it is split wrongly, " + OptionName(options, "delimiter");
    check(records.size() > 1 || !shape.isHeader || !shape.isHeader(records[0].cells),
          "the table has a header but no rows");
    line = records[0].line;
    const char* usual = "expected rows of cells parted by commas, semicolons, tabs or spaces";
    check(split.agreeing > 0, (records[0].fault != nullptr ? records[0].fault : usual) + remedy);
    DescribeColumns(layout, split);
    if (options.delimiter.empty() && MixesTabsAndSpaces(layout, split))
    {
        TextOptions spaced = options;
        spaced.delimiter = "space";
        return FindLayout(text, name, spaced, shape);
    }
    const size_t first = split.header != Split::NO_HEADER
                             ? TakeHeader(layout, split, split.header, shape)
                         : shape.guessHeader ? GuessHeader(layout, split, shape)
                                             : SkipTitles(layout, split);
    check(first < records.size(), "the table has no rows");
    layout.bodyOffset = records[first].offset;
    layout.bodyLine = records[first].line;
    if (layout.header.empty() && shape.isCommentedHeader)
    {
        TakeCommentedHeader(layout, text, split.cellCount, shape);
    }
    for (size_t i = 0; i < first && records[i].line != layout.headerLine; ++i)
    {
        line = records[i].line;
        check(!layout.HasShapeOfRow(records[i].text),
              Quote(records[i].text) + " is like a row, but stands above the table" + remedy);
        if (layout.warnings.empty() && (layout.header.empty() || layout.Fits(records[i])))
        {
            layout.warnings.push_back(Where(name, line) +
                                      "skipped as a title; the rows start at line " +
                                      std::to_string(layout.bodyLine));
        }
    }
    return layout;
}

} // namespace ns3::hdr::io
