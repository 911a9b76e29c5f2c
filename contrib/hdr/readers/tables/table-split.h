// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TABLE_SPLIT_H
#define HDR_IO_TABLE_SPLIT_H

#include "records.h"

#include <deque>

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

} // namespace ns3::hdr::io

#endif
