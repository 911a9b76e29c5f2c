// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_SCANNER_H
#define HDR_IO_SCANNER_H

#include "../../base/text-file.h"
#include "../tables/columns.h"

namespace ns3::hdr::io
{

/// A place in a text that is read token by token. Throws InputError that names the token's line.
class Scanner
{
  public:
    Scanner(std::string_view text, std::string name)
        : m_text(text),
          m_name(std::move(name))
    {
    }

    /// "FILE:LINE: "
    std::string Where() const
    {
        return io::Where(m_name, LineAt(m_text, m_tokenStart));
    }

  protected:
    /// Moves past this text if it comes next.
    bool Skip(std::string_view next)
    {
        const bool found = StartsWith(m_text.substr(m_at), next);
        m_at += found ? next.size() : 0;
        return found;
    }

    /// Moves past the next `end`, and returns what lay before it.
    std::string_view TakeUntil(std::string_view end, const char* what)
    {
        const std::string_view taken = m_text.substr(m_at, m_text.find(end, m_at) - m_at);
        m_at += taken.size();
        HDR_REQUIRE(Skip(end), Where() + "the file ends inside " + what);
        return taken;
    }

    std::string_view m_text;
    std::string m_name;
    size_t m_at = 0;
    size_t m_tokenStart = 0;
};

} // namespace ns3::hdr::io

#endif
