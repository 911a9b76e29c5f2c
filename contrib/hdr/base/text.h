// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_TEXT_H
#define HDR_IO_TEXT_H

#include <algorithm>
#include <initializer_list>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

// Small string functions for readers and messages.

namespace ns3::hdr::io
{

/// "NAME:LINE: ", or "NAME: " for line 0.
std::string Where(const std::string& name, size_t line = 0);

/// The line, from 1, that holds this offset.
size_t LineAt(std::string_view text, size_t offset);

/// Without white space at either end, no-break and zero-width spaces included.
std::string_view Trim(std::string_view text);

/// The bytes of the character that starts the text, or 0 if that is not well-formed UTF-8.
size_t Utf8Length(std::string_view text);

/// With ASCII letters in lower case, whatever the locale.
std::string Lower(std::string_view text);

/// "MaxLinkEtx" as "max_link_etx", with that separator.
std::string SplitCapitals(std::string_view name, char separator);

/// In quotes for a message: on one line, without control characters, and cut if long.
std::string Quote(std::string_view text);

/// "1 link" or "2 links".
std::string Count(size_t count, const std::string& noun);

std::string Join(const std::vector<std::string>& parts, const std::string& separator);

/// The first few, and how many more there are.
std::string ListFirst(std::vector<std::string> items);

/// The same with each in quotes.
std::string ListQuoted(std::vector<std::string> names);

/// The words of a list with single spaces between them.
std::vector<std::string_view> Words(std::string_view list);

/// The whole text as a finite number with a decimal point.
std::optional<double> ParseNumber(std::string_view text);

/// Up to so many significant digits, but all those before the point up to 15.
std::string FormatNumber(double number, int digits = 15);

/// Rounds to 15 significant digits, so that 0.07 km and 70 m are the same number.
double RoundDecimal(double number);

/// The letters to add, drop, change or swap to get from one to the other, case aside.
size_t EditDistance(std::string_view a, std::string_view b);

/// With those first that are nearest to `wanted`.
std::vector<std::string> SortByLikeness(const std::vector<std::string>& names,
                                        std::string_view wanted);

inline bool
IsDigit(char c)
{
    return c >= '0' && c <= '9';
}

inline bool
IsLetter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z');
}

inline bool
IsAscii(char c)
{
    return static_cast<unsigned char>(c) < 0x80;
}

inline bool
StartsWith(std::string_view text, std::string_view start)
{
    return text.substr(0, start.size()) == start;
}

inline bool
EndsWith(std::string_view text, std::string_view end)
{
    return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}

inline bool
Contains(std::string_view text, std::string_view part)
{
    return text.find(part) != std::string_view::npos;
}

inline bool
IsOneOf(std::string_view text, std::initializer_list<std::string_view> choices)
{
    return std::find(choices.begin(), choices.end(), text) != choices.end();
}

template <typename Item>
void
Append(std::vector<Item>& items, const std::vector<Item>& more)
{
    items.insert(items.end(), more.begin(), more.end());
}

void ReplaceAll(std::string& text, std::string_view from, std::string_view to);

} // namespace ns3::hdr::io

#endif
