// SPDX-License-Identifier: GPL-2.0-only
#include "xml.h"

#include "../../base/text-file.h"
#include "../../base/text.h"

#include "ns3/hdr-error.h"

#include <charconv>
#include <utility>

namespace ns3::hdr::io
{
namespace
{

constexpr size_t MAX_ATTRIBUTES = 1024;

/// The UTF-8 for an entity such as "amp" or "#xE9"; empty if it is not one.
std::string
ExpandEntity(std::string_view entity)
{
    for (const auto& [name, text] :
         {std::pair{"amp", "&"}, {"lt", "<"}, {"gt", ">"}, {"quot", "\""}, {"apos", "'"}})
    {
        if (entity == name)
        {
            return text;
        }
    }
    if (!StartsWith(entity, "#"))
    {
        return "";
    }
    const bool hex = StartsWith(entity, "#x");
    const char* end = entity.data() + entity.size();
    uint32_t code = 0;
    if (std::from_chars(entity.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr != end ||
        code == 0 || code > 0x10FFFF || (code >= 0xD800 && code < 0xE000))
    {
        return "";
    }
    const int more = int{code >= 0x80} + int{code >= 0x800} + int{code >= 0x10000};
    std::string text(1, static_cast<char>((more == 0 ? 0 : 0xFF80 >> more) | code >> 6 * more));
    for (int i = more - 1; i >= 0; --i)
    {
        text += static_cast<char>(0x80 | (code >> 6 * i & 0x3F));
    }
    return text;
}

} // namespace

XmlReader::XmlReader(std::string_view text, std::string name)
    : m_text(text),
      m_name(std::move(name))
{
}

XmlReader::Event
XmlReader::Next()
{
    if (std::exchange(m_closing, false))
    {
        m_open.pop_back();
    }
    if (std::exchange(m_selfClosing, false))
    {
        m_closing = true;
        return Event::CLOSE;
    }
    while (m_at < m_text.size())
    {
        m_eventStart = m_at;
        const std::string_view rest = m_text.substr(m_at);
        m_contentIsRaw = StartsWith(rest, "<![CDATA[");
        if (m_contentIsRaw)
        {
            m_content = TakeUntil("]]>", "a CDATA section").substr(9);
            return Event::TEXT;
        }
        if (rest[0] != '<')
        {
            m_content = rest.substr(0, rest.find('<'));
            m_at += m_content.size();
            return Event::TEXT;
        }
        if (StartsWith(rest, "</"))
        {
            const std::string_view name = Trim(TakeUntil(">", "a tag").substr(2));
            if (m_open.empty() || name != m_open.back())
            {
                Fail("the closing tag " + Quote(name) + " does not match the element that is open");
            }
            m_closing = true;
            return Event::CLOSE;
        }
        if (StartsWith(rest, "<!--"))
        {
            TakeUntil("-->", "a comment");
        }
        else if (StartsWith(rest, "<?") || StartsWith(rest, "<!"))
        {
            TakeUntil(rest[1] == '?' ? "?>" : ">", "a declaration");
        }
        else
        {
            ReadOpeningTag();
            return Event::OPEN;
        }
    }
    if (!m_open.empty())
    {
        Fail("the file ends inside the element " + Quote(m_open.back()));
    }
    return Event::END;
}

void
XmlReader::ReadOpeningTag()
{
    ++m_at;
    if (m_open.size() == MAX_NESTING)
    {
        Fail("elements are nested deeper than the limit of 64");
    }
    m_open.push_back(TakeName());
    m_attributes.clear();
    for (SkipSpaces(); !StartsWith(m_text.substr(m_at), ">"); SkipSpaces())
    {
        if (StartsWith(m_text.substr(m_at), "/>"))
        {
            m_selfClosing = true;
            ++m_at;
            break;
        }
        const std::string_view name = TakeName();
        SkipSpaces();
        const bool hasEquals = StartsWith(m_text.substr(m_at), "=");
        m_at += hasEquals ? 1 : 0;
        SkipSpaces();
        const std::string_view quote = m_text.substr(m_at, 1);
        if (!hasEquals || !IsOneOf(quote, {"\"", "'"}))
        {
            Fail("the attribute " + Quote(name) + " has no value in quotes");
        }
        if (m_attributes.size() == MAX_ATTRIBUTES)
        {
            Fail("an element has more than the limit of 1,024 attributes");
        }
        ++m_at;
        m_attributes.emplace_back(name, TakeUntil(quote, "an attribute"));
    }
    ++m_at;
}

std::string_view
XmlReader::Element(size_t above) const
{
    const std::string_view name = above < m_open.size() ? m_open[m_open.size() - 1 - above] : "";
    return name.substr(name.find(':') + 1);
}

std::optional<std::string>
XmlReader::Attribute(std::string_view name) const
{
    for (const auto& [key, value] : m_attributes)
    {
        if (key == name)
        {
            return Unescape(value);
        }
    }
    return std::nullopt;
}

std::string
XmlReader::Text() const
{
    return m_contentIsRaw ? std::string(m_content.substr(0, MEBIBYTE)) : Unescape(m_content);
}

std::string
XmlReader::Where() const
{
    return io::Where(m_name, LineAt(m_text, m_eventStart));
}

void
XmlReader::Fail(const std::string& cause) const
{
    throw InputError(Where() + cause);
}

std::string_view
XmlReader::TakeUntil(std::string_view end, const char* what)
{
    const size_t found = m_text.find(end, m_at);
    if (found == std::string_view::npos)
    {
        Fail(std::string("the file ends inside ") + what);
    }
    const std::string_view taken = m_text.substr(m_at, found - m_at);
    m_at = found + end.size();
    return taken;
}

std::string_view
XmlReader::TakeName()
{
    const size_t start = m_at;
    while (m_at < m_text.size() && m_at - start < 1024 &&
           (IsLetter(m_text[m_at]) || IsDigit(m_text[m_at]) || !IsAscii(m_text[m_at]) ||
            Contains(":._-", m_text.substr(m_at, 1))))
    {
        ++m_at;
    }
    if (m_at == start)
    {
        Fail(m_at == m_text.size() ? "the file ends inside a tag"
                                   : "expected a name in the tag at " + Quote(m_text.substr(m_at)));
    }
    return m_text.substr(start, m_at - start);
}

void
XmlReader::SkipSpaces()
{
    m_at = std::min(m_text.find_first_not_of(" \t\n", m_at), m_text.size());
}

std::string
XmlReader::Unescape(std::string_view text) const
{
    if (text.size() > MEBIBYTE)
    {
        Fail("a value is longer than the limit of 1 MiB");
    }
    std::string plain;
    for (size_t at = text.find('&'); at != std::string_view::npos; at = text.find('&'))
    {
        const size_t end = text.find(';', at);
        const std::string expanded =
            end == std::string_view::npos ? "" : ExpandEntity(text.substr(at + 1, end - at - 1));
        if (expanded.empty())
        {
            Fail("unknown entity at " + Quote(text.substr(at)) + "; write & as &amp;");
        }
        plain.append(text.substr(0, at)).append(expanded);
        text.remove_prefix(end + 1);
    }
    return plain.append(text);
}

} // namespace ns3::hdr::io
