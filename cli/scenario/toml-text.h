// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_TOML_TEXT_H
#define HDR_CLI_TOML_TEXT_H

#include <functional>
#include <string>

// Work on TOML as text, before and after the library parses it.

namespace ns3::hdr::cli
{

/// Refuses what the library cannot take safely: deep nesting, and odd characters outside strings.
/// `where` gives the start of the message for a line. Throws InputError.
void CheckTomlText(std::string_view text, const std::function<std::string(size_t)>& where);

/// What to add to the message of a syntax error on this line.
std::string AdviseOnLine(std::string_view text, size_t line);

/// Turns [a, 2 pkt/s] into ["a", "2 pkt/s"].
std::string QuoteBareWords(std::string_view text);

/// The first such character that is not in a string, or npos.
size_t FindOutsideQuotes(std::string_view text, char wanted);

/// As a TOML string.
std::string FormatString(std::string_view text);

} // namespace ns3::hdr::cli

#endif
