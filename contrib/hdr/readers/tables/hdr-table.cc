// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-table.h"

#include "../../base/text-file.h"
#include "columns.h"
#include "table-layout.h"

namespace ns3::hdr
{

using namespace io;

namespace
{

/// What the numbers that can be read in one way only show about the others.
struct DecimalEvidence
{
    std::set<char> marks;
    bool grouped = false;
    bool integers = false;
};

/// Whether the mark in a number like 1,234 is the decimal one; nothing if that cannot be told.
std::optional<bool>
IsDecimalMark(char mark, const DecimalEvidence& evidence, char delimiter)
{
    if (evidence.marks.count(mark) > 0)
    {
        return evidence.marks.size() == 1 || !evidence.grouped ? std::optional(true) : std::nullopt;
    }
    if (!evidence.marks.empty())
    {
        return evidence.grouped ? std::optional(false) : std::nullopt;
    }
    // Semicolons go with decimal commas. Among whole numbers, 1.234 may then well be one.
    const bool decimal = delimiter == ';' ? mark == ',' || !evidence.integers : mark == '.';
    return decimal ? std::optional(true) : std::nullopt;
}

} // namespace

struct Table::State
{
    /// Lines of one kind that were left out.
    struct Skipped
    {
        size_t count = 0;
        size_t firstLine = 0;
        std::string_view firstText;

        void Add(const Record& record)
        {
            if (count++ == 0)
            {
                firstLine = record.line;
                firstText = record.text;
            }
        }
    };

    std::string text;
    std::string skippedText;
    std::string name;
    TextOptions options;
    TableLayout layout;
    std::vector<Heading> headings;
    std::vector<std::string> warnings;
    Skipped footer;
    Skipped commentedRows;

    bool RepeatsHeader(const Record& record) const
    {
        return !layout.header.empty() && record.width <= layout.width &&
               record.cells.size() >= layout.width &&
               std::equal(layout.header.begin(), layout.header.end(), record.cells.begin());
    }

    void CheckRow(const Record& record) const
    {
        const auto before = record.cells.begin() +
                            static_cast<std::ptrdiff_t>(std::min(layout.firstColumn, record.width));
        const auto isEmpty = [](std::string_view cell) { return cell.empty(); };
        HDR_REQUIRE(
            record.width <= layout.width && std::all_of(record.cells.begin(), before, isEmpty),
            io::Where(name, record.line) + "the row " + Quote(record.text) +
                " does not fit the table's " + Count(layout.width - layout.firstColumn, "column") +
                "; put quotes around a cell that holds the delimiter, or set " +
                options.optionPrefix + "delimiter");
        HDR_REQUIRE(footer.count == 0,
                    io::Where(name, footer.firstLine) + Quote(footer.firstText) +
                        " is not a row, yet rows follow it; mend it, or put # before it, or "
                        "pass over the lines above the table with " +
                        OptionName(options, "skip_lines"));
    }

    /// Visits the rows until `visit` returns true.
    void Scan(const std::function<bool(const Row&)>& visit)
    {
        footer = commentedRows = {};
        RecordReader reader(text, layout.delimiter, layout.bodyOffset, layout.bodyLine);
        Record record;
        Row row;
        while (reader.Next(record, layout.width))
        {
            if (record.isComment)
            {
                if (layout.Fits(record) && !StartsWith(record.text.substr(1), " "))
                {
                    commentedRows.Add(record);
                }
                continue;
            }
            HDR_REQUIRE(record.fault == nullptr,
                        io::Where(name, record.line) + record.fault + ": " + Quote(record.text));
            if (record.filled == 0 || RepeatsHeader(record))
            {
                row.afterEmptyRow = row.afterEmptyRow || record.filled == 0;
                continue;
            }
            if (layout.IsFooter(record, row.afterEmptyRow || footer.count > 0))
            {
                footer.Add(record);
                continue;
            }
            CheckRow(record);
            row.line = record.line;
            row.attributes = record.attributes;
            row.mayBeShifted = IsSpacing(layout.delimiter) && record.cells.size() < layout.width;
            record.cells.resize(layout.width);
            row.cells.assign(record.cells.begin() + static_cast<std::ptrdiff_t>(layout.firstColumn),
                             record.cells.end());
            if (visit(row))
            {
                return;
            }
            row.afterEmptyRow = false;
        }
    }

    /// A cell may repeat the unit of its heading.
    std::string_view WithoutUnit(std::string_view cell, size_t column) const
    {
        const std::string_view unit = headings.empty() ? std::string_view() : headings[column].unit;
        const bool repeats = !unit.empty() && !IsDigit(unit[0]) && EndsWith(cell, unit);
        return repeats ? Trim(cell.substr(0, cell.size() - unit.size())) : cell;
    }

    DecimalEvidence WeighDecimals(const std::vector<size_t>& columns) const
    {
        DecimalEvidence evidence;
        if (!options.decimal.empty())
        {
            return {{options.decimal == "comma" ? ',' : '.'}, true, false};
        }
        RecordReader reader(text, layout.delimiter, layout.bodyOffset, layout.bodyLine);
        for (Record record; reader.Next(record);)
        {
            for (size_t column : columns)
            {
                const size_t at = column + layout.firstColumn;
                const bool present = !record.isComment && at < record.width;
                const auto number =
                    ParseCellNumber(present ? SplitUnit(record.cells[at]).first : "");
                if (number && !number->ambiguous)
                {
                    evidence.grouped = evidence.grouped || number->grouped;
                    evidence.integers = evidence.integers || number->decimal == '\0';
                    evidence.marks.insert(number->decimal);
                }
            }
        }
        evidence.marks.erase('\0');
        return evidence;
    }
};

Heading
ParseHeading(std::string_view text)
{
    std::string whole(Trim(text));
    ReplaceAll(whole, "\uff08", "(");
    ReplaceAll(whole, "\uff09", ")");
    Heading heading{std::string(Trim(text)), "", ""};
    std::string_view name = whole;
    const size_t open = EndsWith(name, ")") || EndsWith(name, "]")
                            ? name.rfind(name.back() == ')' ? '(' : '[')
                            : std::string_view::npos;
    if (open != std::string_view::npos)
    {
        heading.unit = Trim(name.substr(open + 1, name.size() - open - 2));
        name = name.substr(0, open);
    }
    // Without brackets, only a known unit counts: "x_cm", "t/s", "GHI W/m2".
    for (size_t at = name.size() - std::min<size_t>(name.size(), 16);
         heading.unit.empty() && at < name.size();
         ++at)
    {
        const std::string_view rest = name.substr(at + 1);
        if (at > 0 && Contains("_ /,", name.substr(at, 1)) && FindUnitInAnyCase(rest) &&
            !IsOneOf(Lower(rest), {"b", "y", "v", "f", "j", "day", "year", "in"}))
        {
            heading.unit = Trim(rest);
            name = name.substr(0, at);
        }
    }
    heading.name = Lower(Trim(name));
    RemoveIf(heading.name, [](char c) { return IsAscii(c) && !IsLetter(c) && !IsDigit(c); });
    return heading;
}

Table
Table::Read(const std::string& file, const TextOptions& options, const TableShape& shape)
{
    return {ReadBytes(file), file, options, shape};
}

Table::Table(std::string bytes,
             const std::string& name,
             const TextOptions& options,
             const TableShape& shape)
    : m_state(std::make_shared<State>())
{
    State& state = *m_state;
    state.name = name;
    state.options = options;
    Require(IsOneOf(options.decimal, {"", "point", "comma"}),
            Where(0) + options.optionPrefix + "decimal must be point or comma");
    state.text = DecodeText(std::move(bytes),
                            name,
                            state.warnings,
                            options.encoding,
                            options.optionPrefix + "encoding");
    state.skippedText = TakeLines(state.text, options.skipLines);
    state.layout = FindLayout(state.text, name, options, shape);
    const TableLayout& layout = state.layout;
    for (size_t i = layout.firstColumn; i < layout.header.size(); ++i)
    {
        Heading& heading = state.headings.emplace_back(ParseHeading(layout.header[i]));
        const std::string statistic = i < layout.statistics.size() ? layout.statistics[i] : "";
        const bool isUnsaid =
            IsOneOf(statistic, {"Max", "Min", "Std"}) && !Contains(heading.text, statistic);
        heading.text += isUnsaid ? " " + statistic : "";
        if (!layout.units.empty() && !IsMissingMark(layout.units[i]))
        {
            const std::string& unit = layout.units[i];
            heading.unit = IsBracketed(unit) ? ParseHeading(unit).unit : unit;
        }
    }
    Append(state.warnings, layout.warnings);
}

size_t
Table::ColumnCount() const
{
    return m_state->layout.width - m_state->layout.firstColumn;
}

const std::vector<Heading>&
Table::Headings() const
{
    return m_state->headings;
}

std::optional<size_t>
Table::FindColumn(const std::vector<std::string_view>& names) const
{
    const std::vector<Heading>& headings = Headings();
    for (std::string_view name : names)
    {
        const auto matches = [&](const Heading& heading) { return heading.name == name; };
        const auto found = std::find_if(headings.begin(), headings.end(), matches);
        if (found != headings.end())
        {
            Require(std::none_of(found + 1, headings.end(), matches),
                    Where(0) + "more than one column is headed " + Quote(name) +
                        "; rename or remove the others");
            return found - headings.begin();
        }
    }
    return std::nullopt;
}

void
Table::ForEachRow(const std::function<void(const Row&)>& visit) const
{
    m_state->Scan([&](const Row& row) {
        visit(row);
        return false;
    });
}

std::vector<std::string>
Table::FindRow(const std::function<bool(const Row&)>& test) const
{
    std::vector<std::string> cells;
    m_state->Scan([&](const Row& row) {
        if (test(row))
        {
            cells.assign(row.cells.begin(), row.cells.end());
        }
        return !cells.empty();
    });
    return cells;
}

std::vector<std::string>
Table::FirstRow() const
{
    return FindRow([](const Row&) { return true; });
}

Table::NumberReader
Table::Numbers(const std::vector<size_t>& columns) const
{
    return [table = *this,
            columns,
            evidence = std::optional<DecimalEvidence>()](const Row& row, size_t column) mutable {
        const State& state = *table.m_state;
        const std::string_view cell = row.cells.at(column);
        const auto where = [&] {
            const std::string name = state.headings.empty() ? std::to_string(column + 1)
                                                            : Quote(state.headings[column].text);
            return table.Where(row.line) + Quote(cell) + " in column " + name;
        };
        const auto number = ParseCellNumber(state.WithoutUnit(cell, column));
        HDR_REQUIRE(number.has_value(), where() + " is not a number");
        if (!number->ambiguous)
        {
            return number->value;
        }
        if (!evidence)
        {
            evidence = state.WeighDecimals(columns);
        }
        const auto decimal = IsDecimalMark(number->decimal, *evidence, state.layout.delimiter);
        const double thousands = decimal == true ? 0 : RoundDecimal(number->value * 1000);
        HDR_REQUIRE(decimal,
                    where() + " may be " + FormatNumber(number->value) + " or " +
                        FormatNumber(thousands) + "; set " + state.options.optionPrefix +
                        "decimal to point or comma");
        return *decimal ? number->value : thousands;
    };
}

std::vector<TableNote>
Table::Notes() const
{
    constexpr size_t MOST = 300;
    constexpr size_t LONGEST = 500;
    const TableLayout& layout = m_state->layout;
    const std::string_view text = m_state->text;
    std::vector<TableNote> notes;
    for (std::string_view above :
         {std::string_view(m_state->skippedText), text.substr(0, layout.bodyOffset)})
    {
        RecordReader reader(above, WIDE_SPACES);
        for (Record record; notes.size() < MOST && reader.Next(record);)
        {
            const bool isTitle = layout.headerLine == 0 || record.line < layout.headerLine;
            if (!record.text.empty() &&
                (isTitle || (record.isComment && record.line > layout.headerLine)))
            {
                notes.push_back({record.line, std::string(record.text.substr(0, LONGEST))});
            }
        }
    }
    size_t line = LineAt(text, text.size());
    for (size_t end = text.size(); end > layout.bodyOffset && notes.size() < 2 * MOST; --line)
    {
        const size_t start = text.rfind('\n', end - 1) + 1;
        Record record;
        if (RecordReader(text.substr(start, end - start), layout.delimiter).Next(record))
        {
            if (!record.isComment && record.filled > 0 && !layout.IsFooter(record, true))
            {
                break;
            }
            notes.push_back({line, std::string(record.text.substr(0, LONGEST))});
        }
        end = std::max<size_t>(start, 1) - 1;
    }
    return notes;
}

std::string
Table::Where(size_t line) const
{
    return io::Where(m_state->name, line);
}

std::string
Table::ShowRows() const
{
    return m_state->layout.ShowRows(m_state->text);
}

std::vector<std::string>
Table::Warnings() const
{
    std::vector<std::string> warnings = m_state->warnings;
    if (const auto& rows = m_state->commentedRows; rows.count > 0)
    {
        warnings.push_back(Where(rows.firstLine) + "skipped " + Count(rows.count, "row") +
                           " as commented out, from " + Quote(rows.firstText) +
                           "; a name that starts like a comment needs quotes");
    }
    if (const auto& footer = m_state->footer; footer.count > 0)
    {
        warnings.push_back(Where(footer.firstLine) + "skipped " + Count(footer.count, "line") +
                           " below the table, from " + Quote(footer.firstText));
    }
    return warnings;
}

} // namespace ns3::hdr
