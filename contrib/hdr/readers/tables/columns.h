// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_COLUMNS_H
#define HDR_IO_COLUMNS_H

#include "ns3/hdr-table.h"

// Columns as the user names them, and what they hold.

namespace ns3::hdr::io
{

/// An option as the user writes it: "harvest.max_gap" or "--min-delivery".
std::string OptionName(const TextOptions& options, std::string name);

/// From 0 to the last.
std::vector<size_t> ListColumns(const Table& table);

/// Whether a user who writes `wanted` means this heading, letter case and spaces aside.
bool MatchesHeading(const Heading& heading, const std::string& wanted);

/// The column with this heading or number. Throws InputError that names the option.
size_t FindNamedColumn(const Table& table, const std::string& wanted, const std::string& option);

/// The headings of these columns, for a message.
std::string DescribeColumns(const Table& table, const std::vector<size_t>& columns);

/// Empty if the table has no header.
Heading HeadingOf(const Table& table, size_t column);

std::string JoinCells(const Row& row,
                      const std::vector<size_t>& columns,
                      const char* separator = " ");

/// Whether the table has several rows, and these columns are the same in all.
bool AreConstant(const Table& table, const std::vector<size_t>& columns);

/// Whether these columns are the same in some row as in the one above.
bool RepeatsAtOnce(const Table& table, const std::vector<size_t>& columns);

} // namespace ns3::hdr::io

#endif
