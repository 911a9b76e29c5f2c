// SPDX-License-Identifier: GPL-2.0-only
#include "table-layout.h"

#include "text.h"
#include "units.h"

#include "ns3/hdr-error.h"

#include <deque>
#include <map>
#include <utility>

// The start of the text is split with each delimiter in turn, and the split under which most rows
// agree wins. Wherever a line might be a damaged row, it is taken for one, so that the caller
// reports it.

namespace ns3::hdr::io
{
namespace
{

constexpr size_t SAMPLE_RECORDS = 1000;
constexpr size_t SAMPLE_CELLS = 200'000;
constexpr size_t MAX_HEADER_CANDIDATES = 8;
constexpr size_t NONE = std::string::npos;

/// The start of the text under one delimiter.
struct Split
{
    char delimiter = ',';
    std::deque<Record> records; ///< Neither empty nor comments, but for a commented header.
    size_t header = NONE;       ///< The record that the caller knows as the header.
    size_t cellCount = 0;       ///< Of the header, or else of most records.
    size_t agreeing = 0;        ///< The records that have that many.
};

/// A number, a date or a time, or the mark of a missing one.
bool
IsValue(std::string_view cell)
{
    if (cell.find_first_of("0123456789") == NONE)
    {
        return !cell.empty() && IsMissingMark(cell);
    }
    return !IsLetter(cell[0]) && std::all_of(cell.begin(), cell.end(), [](char c) {
        return IsDigit(c) || !IsAscii(c) || std::string_view("+-.,:/' eETZ").find(c) != NONE;
    });
}

bool
IsNumberWithAnyMark(std::string_view cell)
{
    std::string number(cell);
    std::replace(number.begin(), number.end(), ',', '.');
    return ParseNumber(number).has_value();
}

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

/// A first cell that ends in another delimiter shows that this one only pads it.
bool
IsCleanSplit(const Record& record)
{
    return record.fault == nullptr && !EndsWith(record.cells[0], ",") &&
           !EndsWith(record.cells[0], ";");
}

void
ReadSample(Split& split, std::string_view text, const TableShape& shape)
{
    RecordReader reader(text, split.delimiter);
    Record record;
    std::optional<Record> commentedHeader;
    size_t cells = 0;
    while (split.records.size() < SAMPLE_RECORDS && cells < SAMPLE_CELLS && reader.Next(record))
    {
        if (record.isComment)
        {
            if (split.records.empty() && record.line < SAMPLE_RECORDS && shape.isHeader &&
                shape.isHeader(record.cells))
            {
                commentedHeader = std::exchange(record, {});
            }
        }
        else if (record.filled > 0 || record.fault != nullptr)
        {
            cells += record.cells.size() + record.text.size() / 16;
            record.cells.resize(std::max<size_t>(record.cells.size(), 1));
            if (split.records.empty() && commentedHeader &&
                commentedHeader->cells.size() == record.cells.size() &&
                !shape.isHeader(record.cells))
            {
                split.records.push_back(std::move(*commentedHeader));
            }
            split.records.push_back(std::exchange(record, {}));
        }
    }
}

/// Of the records that the caller takes for a header, picks the one that most rows agree with.
void
FindKnownHeader(Split& split, const TableShape& shape)
{
    size_t tried = 0;
    for (size_t i = 0; shape.isHeader && i < split.records.size(); ++i)
    {
        const Record& header = split.records[i];
        if (header.fault != nullptr || !shape.isHeader(header.cells))
        {
            continue;
        }
        size_t agreeing = 0;
        for (size_t j = i + 1; j < split.records.size(); ++j)
        {
            const Record& row = split.records[j];
            // Rows may leave out their last cells, but those that do not count for more.
            if (IsCleanSplit(row) && row.width <= header.cells.size() &&
                row.cells.size() >= std::min<size_t>(header.width, 2))
            {
                agreeing += row.cells.size() >= header.width ? 4 : 1;
            }
        }
        if (agreeing > split.agreeing)
        {
            split.header = i;
            split.cellCount = header.cells.size();
            split.agreeing = agreeing;
        }
        if (++tried == MAX_HEADER_CANDIDATES)
        {
            break;
        }
    }
}

void
FindUsualCellCount(Split& split, size_t minColumns)
{
    std::map<size_t, size_t> counts;
    for (const Record& record : split.records)
    {
        // Any line is one cell, so only a number speaks for a single column.
        const size_t cells = record.cells.size();
        if (IsCleanSplit(record) && cells >= minColumns &&
            (cells > 1 ? record.filled > 1 || IsValue(record.cells[0])
                       : IsNumberWithAnyMark(record.cells[0])))
        {
            ++counts[cells];
        }
    }
    for (const auto& [cells, count] : counts)
    {
        if (count >= split.agreeing)
        {
            split.cellCount = cells;
            split.agreeing = count;
        }
    }
}

/// Whether the commas of rows split at spaces are all inside numbers, as in "a 1,5 2,5".
bool
HasOnlyDecimalCommas(const Split& spaced)
{
    bool found = false;
    for (const Record& record : spaced.records)
    {
        for (std::string_view cell : record.cells)
        {
            if (record.cells.size() == spaced.cellCount && Contains(cell, ","))
            {
                if (!IsNumberWithAnyMark(cell))
                {
                    return false;
                }
                found = true;
            }
        }
    }
    return found && spaced.cellCount > 1 && 2 * spaced.agreeing > spaced.records.size();
}

/// The delimiters to try, the one that wins a tie first.
std::string
ListDelimiters(std::string_view text, const std::string& name, const TextOptions& options)
{
    for (const auto& [word, delimiters] : {std::pair{"comma", ","},
                                           {"semicolon", ";"},
                                           {"tab", "\t"},
                                           {"bar", "|"},
                                           {"space", " \n"}})
    {
        if (options.delimiter == word)
        {
            return delimiters;
        }
    }
    if (!options.delimiter.empty())
    {
        throw InputError(Where(name) + options.optionPrefix +
                         "delimiter must be comma, semicolon, tab, bar or space");
    }
    const bool excelHint = StartsWith(text, "sep=") && text.substr(0, 6).find('\n') == 5;
    return excelHint ? std::string(1, text[4])
                     : std::string{',', '\t', ';', '|', SPACES, WIDE_SPACES};
}

Split
ChooseSplit(std::string_view text, const std::string& delimiters, const TableShape& shape)
{
    std::deque<Split> splits;
    bool decimalCommas = false;
    for (char delimiter : delimiters)
    {
        Split& split = splits.emplace_back();
        split.delimiter = delimiter;
        ReadSample(split, text, shape);
        FindKnownHeader(split, shape);
        if (split.header == NONE)
        {
            FindUsualCellCount(split, shape.minColumns);
        }
        decimalCommas = decimalCommas || (delimiter == SPACES && HasOnlyDecimalCommas(split));
    }
    // A character that seldom occurs inside cells is better evidence than one that often does.
    const auto score = [&](const Split& split) {
        const size_t forComma = decimalCommas ? 1 : 4;
        const size_t forOthers = split.delimiter == ',' ? forComma : 8;
        const size_t forColumns = IsSpacing(split.delimiter) ? 2 : forOthers;
        return std::pair(split.header != NONE,
                         split.agreeing * (split.cellCount == 1 ? 4 : forColumns));
    };
    return std::move(*std::max_element(splits.begin(), splits.end(), [&](auto& a, auto& b) {
        return score(a) < score(b);
    }));
}

/// Sets the columns' extent and kinds from the records that agree with the split.
void
DescribeColumns(TableLayout& layout, const Split& split)
{
    const bool known = split.header != NONE;
    std::vector<int> balance(split.cellCount);
    layout.firstColumn = split.cellCount - 1;
    layout.width = known ? split.cellCount : 1;
    for (size_t i = known ? split.header : 0; i < split.records.size(); ++i)
    {
        const Record& record = split.records[i];
        if (known ? record.width > split.cellCount : record.cells.size() != split.cellCount)
        {
            continue;
        }
        layout.width = std::max(layout.width, record.width);
        for (size_t column = 0; column < record.width; ++column)
        {
            if (!record.cells[column].empty())
            {
                layout.firstColumn = std::min(layout.firstColumn, column);
                // Values count double, to outweigh the header and units of a short table.
                balance[column] += IsValue(record.cells[column]) ? 2 : -1;
            }
        }
    }
    for (int excess : balance)
    {
        layout.holdsValues.push_back(excess > 0 || (excess == 0 && split.records.size() < 5));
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
    return found && (layout.width > layout.firstColumn + 2 || record.filled == 1 ||
                     std::any_of(record.cells.begin(), record.cells.end(), [](auto cell) {
                         return cell.size() > 2;
                     }));
}

/// Returns the first record after the header and its rows of units.
size_t
TakeHeader(TableLayout& layout, const Split& split, size_t header)
{
    const auto& records = split.records;
    layout.header.assign(records[header].cells.begin(), records[header].cells.end());
    layout.width = std::max(layout.width, std::min(layout.header.size(), split.cellCount));
    layout.header.resize(layout.width);
    size_t next = header + 1;
    if (next < records.size() && IsUnitsRow(layout, records[next]))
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
GuessHeader(TableLayout& layout, const Split& split)
{
    const auto& records = split.records;
    size_t first = 0;
    while (first < records.size() && !(records[first].cells.size() == split.cellCount &&
                                       HasOnlyValues(layout, records[first])))
    {
        ++first;
    }
    if (first == records.size())
    {
        return SkipTitles(layout, split);
    }
    while (first > 0 && records[first - 1].line + 1 == records[first].line &&
           2 * records[first - 1].cells.size() >= split.cellCount &&
           CountValues(layout, records[first - 1]).first > 0)
    {
        --first;
    }
    const auto mayBeHeader = [&](const Record& record) {
        return record.width + 1 >= layout.width && record.width <= split.cellCount &&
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
            if (TakeHeader(trial, split, first - above) == first)
            {
                layout = trial;
                return first;
            }
        }
    }
    return first > 0 && mayBeHeader(records[first - 1]) ? TakeHeader(layout, split, first - 1)
                                                        : first;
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
        return !HasOnlyValues(*this, record) && (words || record.width != width);
    }
    return CountValues(*this, record).first == 0 && (words || record.width > width);
}

TableLayout
FindLayout(std::string_view text,
           const std::string& name,
           const TextOptions& options,
           const TableShape& shape)
{
    const Split split = ChooseSplit(text, ListDelimiters(text, name, options), shape);
    const auto& records = split.records;
    if (records.empty())
    {
        throw InputError(Where(name) + "the file has no rows");
    }
    if (split.agreeing == 0)
    {
        const char* fault = records[0].fault;
        throw InputError(Where(name, records[0].line) +
                         (fault != nullptr ? fault
                                           : "expected rows of cells parted by commas, "
                                             "semicolons, tabs or spaces") +
                         ": " + Quote(records[0].text));
    }
    TableLayout layout;
    layout.delimiter = split.delimiter;
    DescribeColumns(layout, split);
    size_t first = 0;
    if (split.header != NONE)
    {
        first = TakeHeader(layout, split, split.header);
    }
    else
    {
        first = shape.guessHeader ? GuessHeader(layout, split) : SkipTitles(layout, split);
    }
    if (first == records.size())
    {
        throw InputError(Where(name) + "the table has no rows");
    }
    layout.bodyOffset = records[first].offset;
    layout.bodyLine = records[first].line;
    for (size_t i = 0; i < std::min(first, split.header) && layout.doubtfulTitleLine == 0; ++i)
    {
        const bool doubtful =
            layout.header.empty() || (split.header != NONE && layout.Fits(records[i]));
        layout.doubtfulTitleLine = doubtful ? records[i].line : 0;
    }
    return layout;
}

} // namespace ns3::hdr::io
