// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_DOT_LEXER_H
#define HDR_IO_DOT_LEXER_H

#include "scanner.h"

namespace ns3::hdr::io
{

/// The tokens of the DOT language, one at a time. Throws InputError.
class DotLexer : public Scanner
{
  public:
    DotLexer(std::string_view text, std::string name)
        : Scanner(text, std::move(name))
    {
        Advance();
    }

    /// Whether the token is this punctuation, or this keyword in any case. "" is the end.
    bool Is(std::string_view symbol) const
    {
        return !m_isId && m_token == symbol;
    }

    /// Moves on if Is(symbol).
    bool Take(std::string_view symbol)
    {
        const bool matches = Is(symbol);
        if (matches)
        {
            Advance();
        }
        return matches;
    }

    void Expect(std::string_view symbol)
    {
        CheckFound(Take(symbol), Quote(symbol));
    }

    /// Whether the token is a name, a number or a string, and no keyword.
    bool IsId() const
    {
        return m_isId;
    }

    std::string TakeId()
    {
        CheckFound(m_isId, "a name");
        std::string id = std::move(m_token);
        Advance();
        return id;
    }

  private:
    static bool IsWordPart(char c)
    {
        return IsLetter(c) || IsDigit(c) || !IsAscii(c) || c == '_' || c == '.';
    }

    void CheckFound(bool found, const std::string& expected) const
    {
        HDR_REQUIRE(found,
                    Where() + "expected " + expected + " and found " +
                        (Is("") ? "the end of the file" : Quote(m_token)));
    }

    void Advance()
    {
        SkipSpacesAndComments();
        m_tokenStart = m_at;
        m_token.clear();
        const std::string_view next = m_text.substr(m_at, 2);
        m_isId = !next.empty();
        if (next.empty())
        {
            return;
        }
        const bool negative =
            next.size() == 2 && next[0] == '-' && (IsDigit(next[1]) || next[1] == '.');
        if (next[0] == '"')
        {
            ReadQuoted();
        }
        else if (next[0] == '<')
        {
            ReadHtml();
        }
        else if (negative || IsWordPart(next[0]))
        {
            ReadWord();
        }
        else
        {
            m_isId = false;
            m_token = next == "--" || next == "->" ? next : next.substr(0, 1);
            m_at += m_token.size();
        }
    }

    void SkipSpacesAndComments()
    {
        while (m_at < m_text.size())
        {
            const std::string_view rest = m_text.substr(m_at);
            if (rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\n')
            {
                ++m_at;
            }
            else if (rest[0] == '#' || StartsWith(rest, "//") || StartsWith(rest, "```"))
            {
                m_at += std::min(rest.find('\n'), rest.size());
            }
            else if (Skip("/*"))
            {
                m_tokenStart = m_at;
                TakeUntil("*/", "a comment");
            }
            else if (!Skip("\u00a0"))
            {
                return;
            }
        }
    }

    void ReadQuoted()
    {
        do
        {
            SkipSpacesAndComments();
            HDR_REQUIRE(Skip("\""), Where() + "expected a string after +");
            while (!Skip("\""))
            {
                const std::string_view next = m_text.substr(m_at, 2);
                HDR_REQUIRE(!next.empty(), Where() + "the file ends inside a string");
                // Only \" is an escape, and a backslash joins two lines; \\ stays as it is.
                if (next == "\\\\")
                {
                    Append('\\');
                }
                if (!Skip("\\\n"))
                {
                    m_at += IsOneOf(next, {"\\\"", "\\\\"}) ? 1 : 0;
                    Append(m_text[m_at++]);
                }
            }
            SkipSpacesAndComments();
        } while (Skip("+"));
    }

    void ReadHtml()
    {
        size_t depth = 1;
        for (++m_at; depth > 1 || !Skip(">"); Append(m_text[m_at++]))
        {
            HDR_REQUIRE(m_at < m_text.size(), Where() + "the file ends inside an HTML string");
            depth += m_text[m_at] == '<' ? 1 : 0;
            depth -= m_text[m_at] == '>' ? 1 : 0;
        }
    }

    void ReadWord()
    {
        do
        {
            Append(m_text[m_at++]);
        } while (m_at < m_text.size() && IsWordPart(m_text[m_at]) &&
                 !StartsWith(m_text.substr(m_at), "\u00a0"));
        // Graphviz would read tag-1 as the two nodes "tag" and "-1", which nobody means.
        const std::string_view next = m_text.substr(m_at, 2);
        HDR_REQUIRE(next.size() < 2 || next[0] != '-' || !IsWordPart(next[1]),
                    Where() + "a name with a hyphen needs quotes: " +
                        Quote(m_text.substr(m_tokenStart, 30)));
        std::string lower = Lower(m_token);
        if (IsOneOf(lower, {"strict", "graph", "digraph", "subgraph", "node", "edge"}))
        {
            m_token = std::move(lower);
            m_isId = false;
        }
    }

    void Append(char c)
    {
        HDR_REQUIRE(m_token.size() < MEBIBYTE,
                    Where() + "a name or a string is longer than the limit of 1 MiB");
        m_token += c;
    }

    std::string m_token;
    bool m_isId = false;
};

} // namespace ns3::hdr::io

#endif
