// SPDX-License-Identifier: GPL-2.0-only
#include "dot-lexer.h"

#include "../../base/text-file.h"
#include "../../base/text.h"

#include "ns3/hdr-error.h"

namespace ns3::hdr::io
{
namespace
{

bool
IsWordPart(char c)
{
    return IsLetter(c) || IsDigit(c) || !IsAscii(c) || c == '_' || c == '.';
}

} // namespace

DotLexer::DotLexer(std::string_view text, std::string name)
    : m_text(text),
      m_name(std::move(name))
{
    Advance();
}

bool
DotLexer::Is(std::string_view symbol) const
{
    return !m_isId && m_token == symbol;
}

bool
DotLexer::Take(std::string_view symbol)
{
    const bool matches = Is(symbol);
    if (matches)
    {
        Advance();
    }
    return matches;
}

void
DotLexer::Expect(std::string_view symbol)
{
    if (!Take(symbol))
    {
        FailExpecting(Quote(symbol));
    }
}

bool
DotLexer::IsId() const
{
    return m_isId;
}

std::string
DotLexer::TakeId()
{
    if (!m_isId)
    {
        FailExpecting("a name");
    }
    std::string id = std::move(m_token);
    Advance();
    return id;
}

std::string
DotLexer::Where() const
{
    return io::Where(m_name, LineAt(m_text, m_tokenStart));
}

void
DotLexer::Fail(const std::string& cause) const
{
    throw InputError(Where() + cause);
}

void
DotLexer::FailExpecting(const std::string& expected) const
{
    Fail("expected " + expected + " and found " +
         (Is("") ? "the end of the file" : Quote(m_token)));
}

void
DotLexer::Advance()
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

void
DotLexer::SkipSpacesAndComments()
{
    while (m_at < m_text.size())
    {
        const std::string_view rest = m_text.substr(m_at);
        if (rest[0] == ' ' || rest[0] == '\t' || rest[0] == '\n')
        {
            ++m_at;
        }
        else if (StartsWith(rest, "\u00a0"))
        {
            m_at += 2;
        }
        else if (rest[0] == '#' || StartsWith(rest, "//") || StartsWith(rest, "```"))
        {
            m_at += std::min(rest.find('\n'), rest.size());
        }
        else if (StartsWith(rest, "/*"))
        {
            const size_t end = rest.find("*/", 2);
            m_tokenStart = m_at;
            if (end == std::string_view::npos)
            {
                Fail("the file ends inside a comment");
            }
            m_at += end + 2;
        }
        else
        {
            return;
        }
    }
}

void
DotLexer::Append(char c)
{
    if (m_token.size() == MEBIBYTE)
    {
        Fail("a name or a string is longer than the limit of 1 MiB");
    }
    m_token += c;
}

void
DotLexer::ReadQuoted()
{
    for (bool more = true; more;)
    {
        for (++m_at; !StartsWith(m_text.substr(m_at), "\""); ++m_at)
        {
            const std::string_view next = m_text.substr(m_at, 2);
            if (next.empty())
            {
                Fail("the file ends inside a string");
            }
            // Only \" is an escape, and a backslash joins two lines; \\ stays as it is.
            if (next == "\\\\")
            {
                Append('\\');
            }
            m_at += IsOneOf(next, {"\\\"", "\\\n", "\\\\"}) ? 1 : 0;
            if (next != "\\\n")
            {
                Append(m_text[m_at]);
            }
        }
        ++m_at;
        SkipSpacesAndComments();
        more = StartsWith(m_text.substr(m_at), "+");
        if (more)
        {
            ++m_at;
            SkipSpacesAndComments();
            if (!StartsWith(m_text.substr(m_at), "\""))
            {
                Fail("expected a string after +");
            }
        }
    }
}

void
DotLexer::ReadHtml()
{
    for (size_t depth = 1; ++m_at < m_text.size(); Append(m_text[m_at]))
    {
        depth += m_text[m_at] == '<' ? 1 : 0;
        if (m_text[m_at] == '>' && --depth == 0)
        {
            ++m_at;
            return;
        }
    }
    Fail("the file ends inside an HTML string");
}

void
DotLexer::ReadWord()
{
    do
    {
        Append(m_text[m_at++]);
    } while (m_at < m_text.size() && IsWordPart(m_text[m_at]) &&
             !StartsWith(m_text.substr(m_at), "\u00a0"));
    // Graphviz would read tag-1 as the two nodes "tag" and "-1", which nobody means.
    const std::string_view next = m_text.substr(m_at, 2);
    if (next.size() == 2 && next[0] == '-' && IsWordPart(next[1]))
    {
        Fail("a name with a hyphen needs quotes: " + Quote(m_text.substr(m_tokenStart, 30)));
    }
    std::string lower = Lower(m_token);
    if (IsOneOf(lower, {"strict", "graph", "digraph", "subgraph", "node", "edge"}))
    {
        m_token = std::move(lower);
        m_isId = false;
    }
}

} // namespace ns3::hdr::io
