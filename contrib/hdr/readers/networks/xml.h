// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_XML_H
#define HDR_IO_XML_H

#include <optional>
#include <string>
#include <vector>

namespace ns3::hdr::io
{

/// Walks XML tag by tag, in constant memory. Boost's reader builds the whole tree, by recursion.
/// Document types are skipped, so only the standard entities exist. Throws InputError.
class XmlReader
{
  public:
    enum class Event
    {
        OPEN,
        CLOSE,
        TEXT,
        END,
    };

    XmlReader(std::string_view text, std::string name);

    Event Next();

    /// The innermost open element without its namespace prefix, or one that many levels above it.
    /// At CLOSE, the element that closes still counts as open.
    std::string_view Element(size_t above = 0) const;

    /// Of the element that has just opened.
    std::optional<std::string> Attribute(std::string_view name) const;

    /// At TEXT.
    std::string Text() const;

    /// "FILE:LINE: "
    std::string Where() const;

  private:
    [[noreturn]] void Fail(const std::string& cause) const;
    std::string_view TakeUntil(std::string_view end, const char* what);
    std::string_view TakeName();
    void SkipSpaces();
    void ReadOpeningTag();
    std::string Unescape(std::string_view text) const;

    std::string_view m_text;
    std::string m_name;
    size_t m_at = 0;
    size_t m_eventStart = 0;
    std::vector<std::string_view> m_open;
    std::vector<std::pair<std::string_view, std::string_view>> m_attributes;
    std::string_view m_content;
    bool m_contentIsRaw = false;
    bool m_selfClosing = false;
    bool m_closing = false;
};

} // namespace ns3::hdr::io

#endif
