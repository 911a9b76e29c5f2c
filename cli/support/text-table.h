// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_TEXT_TABLE_H
#define HDR_CLI_TEXT_TABLE_H

#include <string>
#include <vector>

namespace ns3::hdr::cli
{

/// A table for people, in a terminal or a report.
struct TextTable
{
    std::vector<std::string> header; ///< May be empty.
    std::vector<std::vector<std::string>> rows;
    size_t labelColumns = 1;   ///< These first columns are aligned left, and the others right.
    bool endsWithText = false; ///< The last column is aligned left too.
};

std::string ToText(const TextTable& table);

std::string ToHtml(const TextTable& table);

} // namespace ns3::hdr::cli

#endif
