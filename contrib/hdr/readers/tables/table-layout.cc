// SPDX-License-Identifier: GPL-2.0-only
#include "table-layout.h"

#include "../../base/text.h"
#include "../../base/units.h"
#include "columns.h"
#include "table-split.h"

#include "ns3/hdr-error.h"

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

bool
HasValueColumns(const TableLayout& layout)
{
    return std::count(layout.holdsValues.begin(), layout.holdsValues.end(), true) > 0;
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
        for (size_t column = 0; column < record.width; ++column)
        {
            if (!record.cells[column].empty())
            {
                layout.firstColumn = std::min(layout.firstColumn, column);
                // Values count double, so that a slip does not outweigh them in a short table.
                balance[column] += IsValue(record.cells[column]) ? 2 : (pastWords ? -1 : 0);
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
            found = found || FindUnitInAnyCase(cell) || cell[0] == '(' || cell[0] == '[';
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
        layout.units.assign(records[next].cells.begin(), records[next].cells.end());
        layout.units.resize(layout.width);
        ++next;
        // Campbell loggers add a row that says how each column was sampled.
        if (next < records.size() && records[next].cells[0].empty() && layout.firstColumn == 0 &&
            CountValues(layout, records[next]).first == 0)
        {
            ++next;
        }
    }
    return next;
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
        // With a cell too few, it could not be told which column lacks its heading.
        return record.cells.size() >= layout.width && record.width <= split.cellCount &&
               record.filled >= std::min<size_t>(layout.width - layout.firstColumn, 2) &&
               CountValues(layout, record).first == 0;
    };
    // The header may stand above a row of units and one more.
    for (size_t above : {3, 2})
    {
        if (first >= above && mayBeHeader(records[first - above]) &&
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
           (HasValueColumns(*this) ? HasOnlyValues(*this, record) : !HasWords(record));
}

bool
TableLayout::IsFooter(const Record& record, bool setApart) const
{
    const std::string_view first =
        *std::find_if(record.cells.begin(), record.cells.end(), [](auto c) { return !c.empty(); });
    if (first.size() <= 7 && IsLetter(first[0]) &&
        IsOneOf(Lower(first), {"total", "totals", "total:", "sum", "mean", "average"}) &&
        (record.filled == 1 || HasValueColumns(*this)))
    {
        return true;
    }
    if (!setApart && record.filled > 1 && record.width <= width)
    {
        return false;
    }
    const bool words = HasWords(record);
    if (!HasValueColumns(*this))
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
    if (records.size() == 1 && shape.isHeader && shape.isHeader(records[0].cells))
    {
        throw InputError(Where(name) + "the table has a header but no rows");
    }
    if (split.agreeing == 0)
    {
        const char* fault = records[0].fault;
        throw InputError(Where(name, records[0].line) +
                         (fault != nullptr ? fault
                                           : "expected rows of cells parted by commas, "
                                             "semicolons, tabs or spaces") +
                         ": " + Quote(records[0].text) + "; if the table starts lower, set " +
                         OptionName(options, "skip_lines") + ", and if it is split wrongly, " +
                         OptionName(options, "delimiter"));
    }
    TableLayout layout;
    layout.delimiter = split.delimiter;
    DescribeColumns(layout, split);
    size_t first = 0;
    if (split.header != Split::NO_HEADER)
    {
        first = TakeHeader(layout, split, split.header, shape);
    }
    else
    {
        first = shape.guessHeader ? GuessHeader(layout, split, shape) : SkipTitles(layout, split);
    }
    Require(first < records.size(), Where(name) + "the table has no rows");
    layout.bodyOffset = records[first].offset;
    layout.bodyLine = records[first].line;
    if (layout.header.empty() && shape.isCommentedHeader)
    {
        TakeCommentedHeader(layout, text, split.cellCount, shape);
    }
    for (size_t i = 0; i < std::min(first, split.header) && layout.doubtfulTitleLine == 0; ++i)
    {
        const bool doubtful =
            layout.header.empty() || (split.header != Split::NO_HEADER && layout.Fits(records[i]));
        layout.doubtfulTitleLine = doubtful ? records[i].line : 0;
    }
    return layout;
}

} // namespace ns3::hdr::io
