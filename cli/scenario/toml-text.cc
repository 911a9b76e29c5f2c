// SPDX-License-Identifier: GPL-2.0-only
#include "toml-text.h"

#include "contrib/hdr/base/text-file.h"
#include "contrib/hdr/base/text.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr::cli
{
namespace
{

bool
IsQuote(char c)
{
    return c == '"' || c == '\'';
}

/// The offset after the string that opens at `at`, or of the end of its line if it does not close.
size_t
SkipString(std::string_view text, size_t at)
{
    const char quote = text[at];
    const std::string triple(3, quote);
    const bool multiline = text.substr(at, 3) == triple;
    for (at += multiline ? 3 : 1; at < text.size(); ++at)
    {
        if (multiline && text.substr(at, 3) == triple)
        {
            // Up to two more quotes belong to the string.
            return std::min({text.find_first_not_of(quote, at), at + 5, text.size()});
        }
        if (!multiline && (text[at] == quote || text[at] == '\n'))
        {
            return at + (text[at] == quote ? 1 : 0);
        }
        at += quote == '"' && text[at] == '\\' ? 1 : 0;
    }
    return text.size();
}

} // namespace

void
CheckTomlText(std::string_view text, const std::function<std::string(size_t)>& where)
{
    size_t depth = 0;
    size_t dots = 0; // In the current key.
    for (size_t at = 0; at < text.size();)
    {
        const char c = text[at];
        if (IsQuote(c) || c == '#')
        {
            at = c == '#' ? std::min(text.find('\n', at), text.size()) : SkipString(text, at);
            continue;
        }
        depth += c == '[' || c == '{' ? 1 : 0;
        depth -= depth > 0 && (c == ']' || c == '}') ? 1 : 0;
        dots = c == '\n' || c == ',' ? 0 : dots + (c == '.' ? 1 : 0);
        if (depth > io::MAX_NESTING || dots > io::MAX_NESTING)
        {
            throw InputError(where(io::LineAt(text, at)) + "nested deeper than the limit of 64");
        }
        if (!io::IsAscii(c))
        {
            const size_t line = io::LineAt(text, at);
            throw InputError(where(line) + "outside straight quotes, TOML allows only ASCII, and " +
                             "so no curly quotes or no-break spaces: " +
                             io::Quote(text.substr(at, text.find('\n', at) - at)));
        }
        ++at;
    }
}

std::string
AdviseOnLine(std::string_view text, size_t line)
{
    for (; line > 1 && io::Contains(text, "\n"); --line)
    {
        text.remove_prefix(text.find('\n') + 1);
    }
    text = io::Trim(text.substr(0, text.find('\n')));
    const size_t equals = FindOutsideQuotes(text, '=');
    if (equals == std::string_view::npos)
    {
        return "";
    }
    const std::string key = io::Quote(io::Trim(text.substr(0, equals)));
    const std::string_view rest = text.substr(equals + 1);
    const std::string_view value = io::Trim(rest.substr(0, FindOutsideQuotes(rest, '#')));
    if (io::StartsWith(value, "\"") && io::Contains(value, "\\"))
    {
        return " (at " + key + "; a path with backslashes goes in single quotes)";
    }
    const bool isBare = value.find_first_of("\"'[{") == std::string_view::npos && !value.empty() &&
                        !io::ParseNumber(value) && !io::IsOneOf(value, {"true", "false"});
    return " (at " + key + (isBare ? "; write " + io::Quote(value) + " with its quotes)" : ")");
}

std::string
QuoteBareWords(std::string_view text)
{
    std::string quoted;
    for (size_t at = 0; at < text.size();)
    {
        const char c = text[at];
        const bool isWord = !IsQuote(c) && !io::Contains("[]{},= \t\n", {&c, 1});
        const size_t end = isWord ? std::min(text.find_first_of("[]{},=", at), text.size())
                                  : (IsQuote(c) ? SkipString(text, at) : at + 1);
        const std::string_view piece = text.substr(at, end - at);
        const bool isKey = text.substr(end, 1) == "=";
        quoted += isWord && !isKey ? FormatString(io::Trim(piece)) : std::string(piece);
        at = end;
    }
    return quoted;
}

size_t
FindOutsideQuotes(std::string_view text, char wanted)
{
    size_t at = 0;
    while (at < text.size() && text[at] != wanted)
    {
        at = IsQuote(text[at]) ? SkipString(text, at) : at + 1;
    }
    return at < text.size() ? at : std::string_view::npos;
}

std::string
FormatString(std::string_view text)
{
    std::string quoted = "\"";
    for (char c : text)
    {
        if (io::IsAscii(c) && (c < ' ' || c == '\x7F'))
        {
            const char* hex = "0123456789ABCDEF";
            quoted += {'\\', 'u', '0', '0', hex[c / 16], hex[c % 16]};
        }
        else
        {
            quoted += c == '"' || c == '\\' ? std::string{'\\', c} : std::string{c};
        }
    }
    return quoted + '"';
}

} // namespace ns3::hdr::cli
