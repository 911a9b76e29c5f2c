// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TABLE_LAYOUT_H
#define HDR_IO_TABLE_LAYOUT_H

#include "records.h"

namespace ns3::hdr::io
{

/// Where a table lies in its text, and how it is split.
struct TableLayout
{
    char delimiter = ',';
    size_t firstColumn = 0;          ///< The columns before it are empty.
    size_t width = 0;                ///< Counts those empty columns too, as do the members below.
    std::vector<std::string> header; ///< Or empty.
    std::vector<std::string> units;  ///< From a row below the header, or empty.
    std::vector<bool> holdsValues;   ///< For each column: it has mostly numbers or times.
    size_t headerLine = 0;
    size_t bodyOffset = 0;
    size_t bodyLine = 1;
    size_t doubtfulTitleLine = 0; ///< A line that was skipped but might be a row, or 0.

    /// Whether a record below the header is text about the table, and not a row, good or bad.
    /// `setApart` says that an empty row or more such text comes before it.
    bool IsFooter(const Record& record, bool setApart) const;

    /// Whether a record would pass for a good row.
    bool Fits(const Record& record) const;
};

/// Judges by the start of the text. Throws InputError if there is no table.
TableLayout FindLayout(std::string_view text,
                       const std::string& name,
                       const TextOptions& options,
                       const TableShape& shape);

} // namespace ns3::hdr::io

#endif
