// SPDX-License-Identifier: GPL-2.0-only
#include "text.h"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <cstdio>
#include <ostream>
#include <string_view>

namespace ns3::hdr::cli
{

namespace
{

bool
IsContinuation(char byte)
{
    return (static_cast<unsigned char>(byte) & 0xC0) == 0x80;
}

/// The length of the character at the start of the text, or 0 if XML could not hold it.
size_t
CharacterLength(std::string_view text)
{
    const std::string_view character = text.substr(0, io::Utf8Length(text));
    const bool control = character >= "\xC2\x80" && character <= "\xC2\x9F";
    return control || io::IsOneOf(character, {"\xEF\xBF\xBE", "\xEF\xBF\xBF"}) ? 0
                                                                               : character.size();
}

/// Makes each replacement in turn, everywhere.
std::string
Replace(std::string text,
        std::initializer_list<std::pair<std::string_view, std::string_view>> replacements)
{
    for (const auto& [from, to] : replacements)
    {
        io::ReplaceAll(text, from, to);
    }
    return text;
}

std::string
ShellWord(const std::string& word)
{
    constexpr const char* PLAIN =
        "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_-+=.,:/";
    const bool plain = !word.empty() && word.find_first_not_of(PLAIN) == std::string::npos;
    return plain ? word : "'" + Replace(word, {{"'", R"('\'')"}}) + "'";
}

std::string
Print(const char* format, int precision, double value)
{
    std::array<char, 64> buffer{};
    std::snprintf(buffer.data(), buffer.size(), format, precision, value);
    return buffer.data();
}

/// The decimal places that give a positive number this many significant digits.
int
CountDecimals(double size, int digits)
{
    return std::max(0, digits - 1 - static_cast<int>(std::floor(std::log10(size))));
}

bool
IsWhole(double value)
{
    return value == std::round(value) && std::abs(value) < 1e15;
}

} // namespace

std::string
Printable(const std::string& text)
{
    std::string result;
    for (std::string_view rest = text; !rest.empty();)
    {
        const size_t length = CharacterLength(rest);
        const bool control = length == 1 && (rest[0] < ' ' || rest[0] == '\x7F');
        result += length == 0 ? "\uFFFD" : control ? " " : rest.substr(0, length);
        rest.remove_prefix(std::max<size_t>(length, 1));
    }
    return result;
}

size_t
CountCharacters(const std::string& text)
{
    return text.size() - std::count_if(text.begin(), text.end(), IsContinuation);
}

std::string
Shorten(const std::string& text, size_t limit)
{
    const std::string whole = Printable(text);
    std::vector<size_t> starts;
    for (size_t i = 0; i < whole.size(); ++i)
    {
        if (!IsContinuation(whole[i]))
        {
            starts.push_back(i);
        }
    }
    if (starts.size() <= limit)
    {
        return whole;
    }
    const size_t tail = limit / 2;
    return whole.substr(0, starts[limit - tail - 1]) + "…" +
           whole.substr(starts[starts.size() - tail]);
}

Abbreviator::Abbreviator(const std::vector<std::string>& names)
{
    constexpr size_t SHORTEST_START_TO_DROP = 8;
    if (names.size() > 1)
    {
        const auto [first, last] = std::minmax_element(names.begin(), names.end());
        const std::string shared(
            first->begin(),
            std::mismatch(first->begin(), first->end(), last->begin(), last->end()).first);
        const size_t length = shared.find_last_of("-:._/ ") + 1;
        m_start = shared.substr(0, length < SHORTEST_START_TO_DROP ? 0 : length);
    }
}

std::string
Abbreviator::operator()(const std::string& name) const
{
    return m_start.empty() || name.rfind(m_start, 0) != 0 ? name
                                                          : "…" + name.substr(m_start.size());
}

std::vector<std::string>
Abbreviator::operator()(std::vector<std::string> names) const
{
    for (std::string& name : names)
    {
        name = (*this)(name);
    }
    return names;
}

std::vector<std::string>
SplitNames(const std::vector<std::string>& lists)
{
    std::vector<std::string> names;
    for (const std::string& list : lists)
    {
        for (size_t at = 0; at < list.size();)
        {
            const size_t close =
                list[at] == '"' ? (list + ',').find("\",", at + 1) : std::string::npos;
            const bool quoted = close != std::string::npos;
            const size_t end = quoted ? close + 1 : std::min(list.find(',', at), list.size());
            if (end > at)
            {
                names.push_back(quoted ? list.substr(at + 1, close - at - 1)
                                       : list.substr(at, end - at));
            }
            at = end + 1;
        }
    }
    return names;
}

std::string
CsvField(const std::string& text)
{
    const size_t start = text.find_first_not_of(" \t\r\n");
    const bool formula = start != std::string::npos &&
                         std::string_view("=+-@").find(text[start]) != std::string::npos &&
                         (text[0] == '+' || !io::ParseNumber(text));
    const std::string field = formula ? "'" + text : text;
    if (field.find_first_of(",;\"\t\r\n") == std::string::npos)
    {
        return field;
    }
    return '"' + Replace(field, {{"\"", "\"\""}}) + '"';
}

std::string
HtmlText(const std::string& text)
{
    return Replace(Printable(text),
                   {{"&", "&amp;"},
                    {"<", "&lt;"},
                    {">", "&gt;"},
                    {"\"", "&quot;"},
                    {"'", "&#39;"},
                    {" ± ", "&nbsp;±&nbsp;"}});
}

std::string
DotString(const std::string& text)
{
    return '"' + Replace(Printable(text), {{"\\", "\\\\"}, {"\"", "\\\""}, {"&", "&amp;"}}) + '"';
}

std::string
GnuplotString(const std::string& text)
{
    // Octal escapes keep quotes, commands and macros from the parser. The SVG terminal lets two
    // sequences through as markup, so a space of no width breaks each of them.
    return '"' +
           Replace(Printable(text),
                   {{"\\", "\\134"},
                    {"\"", "\\042"},
                    {"`", "\\140"},
                    {"@", "\\100"},
                    {"&#", "&\u200B#"},
                    {"]]>", "]]\u200B>"}}) +
           '"';
}

std::string
ShellCommand(const std::vector<std::string>& words)
{
    std::vector<std::string> quoted(words.size());
    std::transform(words.begin(), words.end(), quoted.begin(), ShellWord);
    return Join(quoted, " ");
}

std::string
ExactNumber(double value)
{
    if (IsWhole(value))
    {
        return std::to_string(static_cast<long long>(value));
    }
    std::array<char, 32> buffer{};
    return {buffer.data(), std::to_chars(buffer.data(), buffer.data() + buffer.size(), value).ptr};
}

std::string
RoundNumber(double value, int digits)
{
    if (IsWhole(value))
    {
        return ExactNumber(value);
    }
    const double size = std::abs(value);
    if (!(size >= 1e-4 && size < 1e15))
    {
        return Print("%.*g", std::min(digits, 2), value);
    }
    return Print("%.*f", CountDecimals(size, digits), value);
}

std::string
RoundWithMargin(double value, double margin, int digits)
{
    if (margin <= 1e-9 * std::abs(value)) // No more than rounding error.
    {
        return RoundNumber(value, digits);
    }
    const int ofValue = CountDecimals(std::max(std::abs(value), margin), digits);
    const int decimals = std::clamp(ofValue, CountDecimals(margin, 1), CountDecimals(margin, 2));
    if (decimals > std::min(ofValue + 2, 7) || std::abs(value) >= 1e15)
    {
        return RoundNumber(value, digits) + " ± " + RoundNumber(margin, 1);
    }
    return Print("%.*f", decimals, value) + " ± " + Print("%.*f", decimals, margin);
}

void
Warn(std::ostream& err, const std::string& message)
{
    err << "hdr: warning: " + Printable(message) + '\n';
}

} // namespace ns3::hdr::cli
