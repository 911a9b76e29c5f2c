// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_XML_H
#define HDR_IO_XML_H

#include "scanner.h"

#include <boost/locale/encoding_utf.hpp>
#include <charconv>
#include <utility>

namespace ns3::hdr::io
{

/// Walks XML tag by tag, in constant memory. Boost's reader builds the whole tree, by recursion.
/// Document types are skipped, so only the standard entities exist. Throws InputError.
class XmlReader : public Scanner
{
  public:
    enum class Event
    {
        OPEN,
        CLOSE,
        TEXT,
        END,
    };

    using Scanner::Scanner;

    Event Next()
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
            m_tokenStart = m_at;
            m_contentIsRaw = Skip("<![CDATA[");
            if (m_contentIsRaw)
            {
                m_content = TakeUntil("]]>", "a CDATA section");
                return Event::TEXT;
            }
            if (Skip("</"))
            {
                const std::string_view name = Trim(TakeUntil(">", "a tag"));
                HDR_REQUIRE(!m_open.empty() && name == m_open.back(),
                            Where() + "the closing tag " + Quote(name) +
                                " does not match the element that is open");
                m_closing = true;
                return Event::CLOSE;
            }
            if (Skip("<!--"))
            {
                TakeUntil("-->", "a comment");
            }
            else if (Skip("<?") || Skip("<!"))
            {
                TakeUntil(m_text[m_at - 1] == '?' ? "?>" : ">", "a declaration");
            }
            else if (Skip("<"))
            {
                ReadOpeningTag();
                return Event::OPEN;
            }
            else
            {
                m_content = m_text.substr(m_at, m_text.find('<', m_at) - m_at);
                m_at += m_content.size();
                return Event::TEXT;
            }
        }
        HDR_REQUIRE(m_open.empty(),
                    Where() + "the file ends inside the element " + Quote(Element()));
        return Event::END;
    }

    /// The innermost open element without its namespace prefix, or one that many levels above it.
    /// At CLOSE, the element that closes still counts as open.
    std::string_view Element(size_t above = 0) const
    {
        const std::string_view name =
            above < m_open.size() ? m_open[m_open.size() - 1 - above] : "";
        return name.substr(name.find(':') + 1);
    }

    /// Of the element that has just opened.
    std::optional<std::string> Attribute(std::string_view name) const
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

    /// At TEXT.
    std::string Text() const
    {
        return m_contentIsRaw ? std::string(m_content.substr(0, MEBIBYTE)) : Unescape(m_content);
    }

  private:
    static constexpr size_t MAX_ATTRIBUTES = 1024;

    /// The UTF-8 for an entity such as "amp" or "#xE9"; empty if it is not one.
    static std::string ExpandEntity(std::string_view entity)
    {
        for (const auto& [name, text] :
             {std::pair{"amp", "&"}, {"lt", "<"}, {"gt", ">"}, {"quot", "\""}, {"apos", "'"}})
        {
            if (entity == name)
            {
                return text;
            }
        }
        const bool hex = StartsWith(entity, "#x");
        const char* end = entity.data() + entity.size();
        uint32_t code = 0;
        const bool isCode =
            StartsWith(entity, "#") &&
            std::from_chars(entity.data() + (hex ? 2 : 1), end, code, hex ? 16 : 10).ptr == end;
        // Boost leaves out a code that is no character.
        return boost::locale::conv::utf_to_utf<char>(
            std::u32string(isCode && code > 0 ? 1 : 0, code));
    }

    std::string_view TakeName()
    {
        const size_t start = m_at;
        while (m_at < m_text.size() && m_at - start < 1024 &&
               (IsLetter(m_text[m_at]) || IsDigit(m_text[m_at]) || !IsAscii(m_text[m_at]) ||
                Contains(":._-", m_text.substr(m_at, 1))))
        {
            ++m_at;
        }
        HDR_REQUIRE(start < m_text.size(), Where() + "the file ends inside a tag");
        HDR_REQUIRE(m_at > start,
                    Where() + "expected a name in the tag at " + Quote(m_text.substr(m_at)));
        return m_text.substr(start, m_at - start);
    }

    void SkipSpaces()
    {
        m_at = std::min(m_text.find_first_not_of(" \t\n", m_at), m_text.size());
    }

    void ReadOpeningTag()
    {
        HDR_REQUIRE(m_open.size() < MAX_NESTING,
                    Where() + "elements are nested deeper than the limit of 64");
        m_open.push_back(TakeName());
        m_attributes.clear();
        for (SkipSpaces(); !Skip(">") && !(m_selfClosing = Skip("/>")); SkipSpaces())
        {
            const std::string_view name = TakeName();
            SkipSpaces();
            const bool hasEquals = Skip("=");
            SkipSpaces();
            HDR_REQUIRE(hasEquals && (Skip("\"") || Skip("'")),
                        Where() + "the attribute " + Quote(name) + " has no value in quotes");
            HDR_REQUIRE(m_attributes.size() < MAX_ATTRIBUTES,
                        Where() + "an element has more than the limit of 1,024 attributes");
            m_attributes.emplace_back(name, TakeUntil(m_text.substr(m_at - 1, 1), "an attribute"));
        }
    }

    std::string Unescape(std::string_view text) const
    {
        HDR_REQUIRE(text.size() <= MEBIBYTE, Where() + "a value is longer than the limit of 1 MiB");
        std::string plain;
        for (size_t at = text.find('&'); at != std::string_view::npos; at = text.find('&'))
        {
            const size_t end = text.find(';', at);
            const std::string expanded = end == std::string_view::npos
                                             ? ""
                                             : ExpandEntity(text.substr(at + 1, end - at - 1));
            HDR_REQUIRE(!expanded.empty(),
                        Where() + "unknown entity at " + Quote(text.substr(at)) +
                            "; write & as &amp;");
            plain.append(text.substr(0, at)).append(expanded);
            text.remove_prefix(end + 1);
        }
        return plain.append(text);
    }

    std::vector<std::string_view> m_open;
    std::vector<std::pair<std::string_view, std::string_view>> m_attributes;
    std::string_view m_content;
    bool m_contentIsRaw = false;
    bool m_selfClosing = false;
    bool m_closing = false;
};

} // namespace ns3::hdr::io

#endif
