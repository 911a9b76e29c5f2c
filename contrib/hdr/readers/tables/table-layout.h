// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TABLE_LAYOUT_H
#define HDR_IO_TABLE_LAYOUT_H

#include "records.h"

#include <deque>
#include <set>

namespace ns3::hdr::io
{

/// The start of the text under one delimiter.
struct Split
{
    static constexpr size_t NO_HEADER = std::string::npos;

    char delimiter = ',';
    std::deque<Record> records; ///< Neither empty nor comments, but for a commented header.
    size_t header = NO_HEADER;  ///< The record that the caller knows as the header.
    size_t cellCount = 0;       ///< Of the header, or else of most records.
    size_t agreeing = 0;        ///< The records that have that many.
};

/// Splits the start of the text with each delimiter in turn, and returns the split under which
/// most rows agree.
Split ChooseSplit(std::string_view text,
                  const std::string& name,
                  const TextOptions& options,
                  const TableShape& shape);

/// A number, a date or a time, or the mark of a missing one.
bool IsValue(std::string_view cell);

bool HasValue(const Record& record);

/// Where a table lies in its text, and how it is split.
struct TableLayout
{
    char delimiter = ',';
    size_t firstColumn = 0;            ///< The columns before it are empty.
    size_t width = 0;                  ///< Counts those empty columns too, as do the members below.
    std::vector<std::string> header{}; ///< Or empty.
    std::vector<std::string> units{};  ///< From a row below the header, or empty.
    std::vector<std::string> statistics{}; ///< From a row below the units, such as "Max".
    std::vector<bool> holdsValues{};       ///< For each column: it has mostly numbers or times.
    std::set<std::string_view> names{};    ///< What the first rows have in the other columns.
    bool startsWithNumber = false;         ///< A row does, and not with a date or a word.
    size_t headerLine = 0;
    size_t bodyOffset = 0;
    size_t bodyLine = 1;
    std::vector<std::string> warnings{}; ///< Of a line that was skipped but might be a row.

    /// Whether a record below the header is text about the table, and not a row, good or bad.
    /// `setApart` says that an empty row or more such text comes before it.
    bool IsFooter(const Record& record, bool setApart) const;

    /// Whether a record would pass for a good row.
    bool Fits(const Record& record) const;

    /// Whether a line fits under some delimiter, and has several values or a name that rows have.
    bool HasShapeOfRow(std::string_view line) const;

    /// See Table::ShowRows.
    std::string ShowRows(std::string_view text) const;
};

/// Judges by the start of the text. Throws InputError if there is no table.
TableLayout FindLayout(std::string_view text,
                       const std::string& name,
                       const TextOptions& options,
                       const TableShape& shape);

} // namespace ns3::hdr::io

#endif
