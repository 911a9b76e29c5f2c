// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_DOT_LEXER_H
#define HDR_IO_DOT_LEXER_H

#include <string>

namespace ns3::hdr::io
{

/// The tokens of the DOT language, one at a time. Throws InputError.
class DotLexer
{
  public:
    DotLexer(std::string_view text, std::string name);

    /// Whether the token is this punctuation, or this keyword in any case. "" is the end.
    bool Is(std::string_view symbol) const;

    /// Moves on if Is(symbol).
    bool Take(std::string_view symbol);

    void Expect(std::string_view symbol);

    /// Whether the token is a name, a number or a string, and no keyword.
    bool IsId() const;

    std::string TakeId();

    /// "FILE:LINE: "
    std::string Where() const;

    [[noreturn]] void Fail(const std::string& cause) const;

  private:
    [[noreturn]] void FailExpecting(const std::string& expected) const;
    void Advance();
    void SkipSpacesAndComments();
    void ReadQuoted();
    void ReadHtml();
    void ReadWord();
    void Append(char c);

    std::string_view m_text;
    std::string m_name;
    size_t m_at = 0;
    size_t m_tokenStart = 0;
    std::string m_token;
    bool m_isId = false;
};

} // namespace ns3::hdr::io

#endif
