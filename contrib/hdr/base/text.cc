// SPDX-License-Identifier: GPL-2.0-only
#include "text.h"

#include <array>
#include <charconv>
#include <cmath>
#include <cstdint>
#include <map>
#include <numeric>

#ifndef __cpp_lib_to_chars
#include <cerrno>
#include <clocale>
#include <cstdlib>
#ifdef __APPLE__
#include <xlocale.h>
#endif
#endif

namespace ns3::hdr::io
{
namespace
{

/// Reads the whole text, in any locale. A number that is too small for a double is refused.
bool
ReadDecimal(std::string_view text, double& number)
{
#ifdef __cpp_lib_to_chars
    const char* end = text.data() + text.size();
    const auto result = std::from_chars(text.data(), end, number);
    return result.ec == std::errc() && result.ptr == end;
#else
    // libc++ has no from_chars for doubles before LLVM 20. strtod would also take a leading plus
    // or space, and hexadecimal.
    if (text.empty() || text[0] == '+' ||
        text.find_first_not_of("0123456789+-.eE") != std::string_view::npos)
    {
        return false;
    }
    static const locale_t plain = newlocale(LC_ALL_MASK, "C", nullptr);
    const std::string terminated(text);
    char* end = nullptr;
    errno = 0;
    number = strtod_l(terminated.c_str(), &end, plain);
    return *end == '\0' && !(errno == ERANGE && number == 0);
#endif
}

} // namespace

std::string
Where(const std::string& name, size_t line)
{
    return name + (line > 0 ? ":" + std::to_string(line) : "") + ": ";
}

size_t
LineAt(std::string_view text, size_t offset)
{
    const std::string_view before = text.substr(0, offset);
    return 1 + std::count(before.begin(), before.end(), '\n');
}

std::string_view
Trim(std::string_view text)
{
    const auto isBlank = [](char c) { return c == ' ' || c == '\t' || c == '\n'; };
    for (size_t sizeBefore = 0; text.size() != sizeBefore;)
    {
        text.remove_prefix(std::find_if_not(text.begin(), text.end(), isBlank) - text.begin());
        text.remove_suffix(std::find_if_not(text.rbegin(), text.rend(), isBlank) - text.rbegin());
        if (text.empty() || (IsAscii(text.front()) && IsAscii(text.back())))
        {
            break;
        }
        sizeBefore = text.size();
        for (std::string_view space : {"\u00a0", "\u200b", "\u3000", "\ufeff"})
        {
            text.remove_prefix(StartsWith(text, space) ? space.size() : 0);
            text.remove_suffix(EndsWith(text, space) ? space.size() : 0);
        }
    }
    return text;
}

size_t
Utf8Length(std::string_view text)
{
    const auto lead = static_cast<unsigned char>(text.at(0));
    const size_t size = lead >= 0xF0 ? 4 : (lead >= 0xE0 ? 3 : 2);
    if (lead < 0xC2 || lead > 0xF4 || size > text.size())
    {
        return lead < 0x80 ? 1 : 0;
    }
    uint32_t code = lead & (0x7F >> size);
    for (size_t i = 1; i < size; ++i)
    {
        if ((text[i] & 0xC0) != 0x80)
        {
            return 0;
        }
        code = code << 6 | (text[i] & 0x3F);
    }
    const bool overlong = (size == 3 && code < 0x800) || (size == 4 && code < 0x10000);
    return overlong || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000) ? 0 : size;
}

std::string
Lower(std::string_view text)
{
    std::string lower(text);
    for (char& c : lower)
    {
        c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
    }
    return lower;
}

std::string
SplitCapitals(std::string_view name, char separator)
{
    std::string words;
    const auto isCapital = [](char c) { return c >= 'A' && c <= 'Z'; };
    for (size_t i = 0; i < name.size(); ++i)
    {
        words.append(i > 0 && isCapital(name[i]) && !isCapital(name[i - 1]) ? 1 : 0, separator);
        words += name[i];
    }
    return Lower(words);
}

std::string
Quote(std::string_view text)
{
    constexpr size_t LONGEST = 70;
    std::string quoted = "\"";
    for (char c : text)
    {
        const auto byte = static_cast<unsigned char>(c);
        if (quoted.size() > LONGEST && ((byte & 0xC0) != 0x80 || quoted.size() > LONGEST + 3))
        {
            return quoted + "...\"";
        }
        if (byte < ' ' || byte == 0x7F)
        {
            const char* hex = "0123456789abcdef";
            quoted += {'\\', 'x', hex[byte / 16], hex[byte % 16]};
        }
        else
        {
            quoted += c;
        }
    }
    return quoted + '"';
}

std::string
Count(size_t count, const std::string& noun)
{
    return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string
Join(const std::vector<std::string>& parts, const std::string& separator)
{
    std::string joined;
    for (size_t i = 0; i < parts.size(); ++i)
    {
        joined += (i > 0 ? separator : "") + parts[i];
    }
    return joined;
}

std::string
ListFirst(std::vector<std::string> items)
{
    constexpr size_t SHOWN = 8;
    const size_t hidden = items.size() - std::min(items.size(), SHOWN);
    items.resize(items.size() - hidden);
    return Join(items, ", ") + (hidden > 0 ? " and " + std::to_string(hidden) + " more" : "");
}

std::string
ListQuoted(std::vector<std::string> names)
{
    std::transform(names.begin(), names.end(), names.begin(), Quote);
    return ListFirst(std::move(names));
}

std::vector<std::string_view>
Words(std::string_view list)
{
    std::vector<std::string_view> words;
    for (size_t at = 0; at < list.size(); at += words.back().size() + 1)
    {
        words.push_back(list.substr(at, list.find(' ', at) - at));
    }
    return words;
}

std::optional<double>
ParseNumber(std::string_view text)
{
    text.remove_prefix(StartsWith(text, "+") && !StartsWith(text, "+-") ? 1 : 0);
    double number = 0;
    if (!ReadDecimal(text, number) || !std::isfinite(number))
    {
        return std::nullopt;
    }
    return number + 0.0; // Turns -0 into 0.
}

std::string
FormatNumber(double number, int digits)
{
    while (digits < 15 && std::abs(number) + 0.5 >= std::pow(10, digits))
    {
        ++digits;
    }
    std::array<char, 32> text{};
    char* end = text.data() + text.size();
    return {text.data(),
            std::to_chars(text.data(), end, number, std::chars_format::general, digits).ptr};
}

double
RoundDecimal(double number)
{
    return ParseNumber(FormatNumber(number)).value_or(number);
}

size_t
EditDistance(std::string_view a, std::string_view b)
{
    constexpr size_t LONGEST = 100;
    const std::string p = Lower(a.substr(0, LONGEST));
    const std::string q = Lower(b.substr(0, LONGEST));
    std::vector<size_t> row(q.size() + 1);
    std::iota(row.begin(), row.end(), 0);
    std::vector<size_t> above = row;
    std::vector<size_t> twoAbove = row;
    for (size_t i = 1; i <= p.size(); ++i)
    {
        twoAbove.swap(above);
        above.swap(row);
        row[0] = i;
        for (size_t j = 1; j <= q.size(); ++j)
        {
            const size_t change = above[j - 1] + (p[i - 1] == q[j - 1] ? 0 : 1);
            row[j] = std::min({above[j] + 1, row[j - 1] + 1, change});
            if (i > 1 && j > 1 && p[i - 1] == q[j - 2] && p[i - 2] == q[j - 1])
            {
                row[j] = std::min(row[j], twoAbove[j - 2] + 1);
            }
        }
    }
    return row.back();
}

std::vector<std::string>
SortByLikeness(const std::vector<std::string>& names, std::string_view wanted)
{
    std::multimap<size_t, std::string> byDistance;
    for (const std::string& name : names)
    {
        const bool holdsIt = wanted.size() > 2 && Contains(Lower(name), Lower(wanted));
        byDistance.emplace(holdsIt ? 0 : EditDistance(name, wanted), name);
    }
    std::vector<std::string> sorted;
    sorted.reserve(names.size());
    for (const auto& [distance, name] : byDistance)
    {
        sorted.push_back(name);
    }
    return sorted;
}

void
ReplaceAll(std::string& text, std::string_view from, std::string_view to)
{
    std::string result;
    size_t done = 0;
    for (size_t at = text.find(from); at != std::string::npos; at = text.find(from, done))
    {
        result.append(text, done, at - done).append(to);
        done = at + from.size();
    }
    if (done > 0)
    {
        text = result.append(text, done);
    }
}

} // namespace ns3::hdr::io
