// SPDX-License-Identifier: GPL-2.0-only
#include "columns.h"
#include "table-layout.h"

#include <map>
#include <utility>

namespace ns3::hdr::io
{
namespace
{

constexpr size_t SAMPLE_RECORDS = 1000;
constexpr size_t SAMPLE_CELLS = 200'000;
constexpr size_t MAX_HEADERS = 8;

/// "300" of "300 lux". Other units are left, since "5m" may well be a name.
std::string_view
WithoutUnitOfLight(std::string_view cell)
{
    const auto [number, unit] = SplitUnit(cell);
    return !number.empty() && IsLightOrPower(FindUnitInAnyCase(unit)) ? number : cell;
}

bool
IsNumberWithAnyMark(std::string_view cell)
{
    std::string number(WithoutUnitOfLight(cell));
    std::replace(number.begin(), number.end(), ',', '.');
    return ParseNumber(number).has_value();
}

/// A first cell that ends in another delimiter shows that this one only pads it.
bool
IsCleanSplit(const Record& record)
{
    return record.fault == nullptr && !EndsWith(record.cells[0], ",") &&
           !EndsWith(record.cells[0], ";");
}

/// R writes each row's name first, and gives that column no heading.
void
AddHeadingOfRowNames(Split& split)
{
    auto& records = split.records;
    const auto isQuoted = [](const Record& record) { return StartsWith(record.text, "\""); };
    const size_t cellCount = records.empty() ? 0 : records[2 * records.size() / 3].cells.size();
    const auto row = std::find_if(records.begin(), records.end(), [&](const Record& record) {
        return record.cells.size() == cellCount;
    });
    if (row == records.begin() || cellCount < 3 || !HasValue(*row))
    {
        return;
    }
    Record& header = row[-1];
    const bool counts =
        row->cells[0] == "1" && (row + 1 == records.end() || row[1].cells[0] == "2");
    // R puts no quotes around numbers. Without quotes, the first heading may be that of a count.
    const bool evident = isQuoted(header) && isQuoted(*row)
                             ? counts || !EndsWith(row->text, "\"")
                             : counts && !HasValue(header) && !ParseNumber(row->cells[1]);
    if (evident && header.cells.size() + 1 == cellCount && header.filled == header.width &&
        header.width > 1)
    {
        header.cells.insert(header.cells.begin(), "");
        ++header.width;
    }
}

void
ReadSample(Split& split, std::string_view text, const TableShape& shape)
{
    RecordReader reader(text, split.delimiter);
    Record record;
    std::optional<Record> commentedHeader;
    size_t cells = 0;
    size_t headingCount = 0;
    while (split.records.size() < SAMPLE_RECORDS && cells < SAMPLE_CELLS &&
           reader.Next(record, headingCount))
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
            headingCount = HasValue(record) ? headingCount : record.width;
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
    for (size_t i = 0; shape.isHeader && i < split.records.size() && tried < MAX_HEADERS; ++i)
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
        ++tried;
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
                // "60,300 lux" is more likely a time and a reading.
                if (!IsNumberWithAnyMark(cell) ||
                    IsNumberWithAnyMark(record.text) != (record.width == 1))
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
    for (const auto& [word, delimiter] : DELIMITERS)
    {
        if (options.delimiter == word)
        {
            return delimiter == SPACES ? std::string{SPACES, WIDE_SPACES} : std::string{delimiter};
        }
    }
    Require(options.delimiter.empty(),
            Where(name) + options.optionPrefix +
                "delimiter must be comma, semicolon, tab, bar or space");
    const bool excelHint = StartsWith(text, "sep=") && text.substr(0, 6).find('\n') == 5;
    return excelHint ? std::string(1, text[4])
                     : std::string{',', '\t', ';', '|', SPACES, WIDE_SPACES};
}

} // namespace

bool
IsValue(std::string_view cell)
{
    if (cell.find_first_of("0123456789") == std::string_view::npos)
    {
        return !cell.empty() && IsMissingMark(cell);
    }
    cell = WithoutUnitOfLight(cell);
    const bool opens =
        IsDigit(cell[0]) || Contains("+-.", cell.substr(0, 1)) || StartsWith(cell, "\u2212");
    return opens && std::all_of(cell.begin(), cell.end(), [](char c) {
               return IsDigit(c) || !IsAscii(c) ||
                      std::string_view("+-.,:/' eETZ").find(c) != std::string_view::npos;
           });
}

bool
HasValue(const Record& record)
{
    return std::any_of(record.cells.begin(), record.cells.end(), IsValue);
}

Split
ChooseSplit(std::string_view text,
            const std::string& name,
            const TextOptions& options,
            const TableShape& shape)
{
    std::deque<Split> splits;
    bool decimalCommas = false;
    size_t spacedRows = 0;
    for (char delimiter : ListDelimiters(text, name, options))
    {
        Split& split = splits.emplace_back();
        split.delimiter = delimiter;
        ReadSample(split, text, shape);
        AddHeadingOfRowNames(split);
        FindKnownHeader(split, shape);
        if (split.header == Split::NO_HEADER)
        {
            FindUsualCellCount(split, shape.minColumns);
        }
        if (delimiter == SPACES)
        {
            decimalCommas = HasOnlyDecimalCommas(split);
            spacedRows = split.agreeing;
        }
    }
    // A character that seldom occurs inside cells is better evidence than one that often does.
    const auto score = [&](const Split& split) {
        // Tabs that only align the columns part few rows evenly.
        const bool misleads = (split.delimiter == ',' && decimalCommas) ||
                              (split.delimiter == '\t' && 3 * split.agreeing <= 2 * spacedRows);
        size_t weight = IsSpacing(split.delimiter) ? 2 : (split.delimiter == ',' ? 4 : 8);
        weight = split.cellCount == 1 ? 4 : (misleads ? 1 : weight);
        return std::pair(split.header != Split::NO_HEADER, split.agreeing * weight);
    };
    return std::move(*std::max_element(splits.begin(), splits.end(), [&](auto& a, auto& b) {
        return score(a) < score(b);
    }));
}

} // namespace ns3::hdr::io
