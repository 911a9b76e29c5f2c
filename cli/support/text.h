// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_TEXT_H
#define HDR_CLI_TEXT_H

#include "contrib/hdr/base/text.h"

#include <iosfwd>

namespace ns3::hdr::cli
{

using io::Count;
using io::Join;

// Users' text as it must be written to stay text in each language, and numbers as text.

/// Valid UTF-8 on one line: control characters become spaces, and invalid bytes become U+FFFD.
std::string Printable(const std::string& text);

/// The number of characters in valid UTF-8.
size_t CountCharacters(const std::string& text);

/// At most `limit` characters of Printable(text), with an ellipsis in the middle if it was longer.
std::string Shorten(const std::string& text, size_t limit);

/// Drops a long start that all the names share, as the addresses of a testbed do.
class Abbreviator
{
  public:
    explicit Abbreviator(const std::vector<std::string>& names);

    std::string operator()(const std::string& name) const;
    std::vector<std::string> operator()(std::vector<std::string> names) const;

  private:
    std::string m_start;
};

/// The names in lists with commas between them. As in CSV, a name in double quotes may hold commas.
std::vector<std::string> SplitNames(const std::vector<std::string>& lists);

/// A CSV field. An apostrophe goes before text that a spreadsheet would take for a formula.
std::string CsvField(const std::string& text);

/// For an HTML element or a quoted attribute.
std::string HtmlText(const std::string& text);

/// A Graphviz label, with its quotes.
std::string DotString(const std::string& text);

/// A gnuplot string, with its quotes, for a terminal with enhanced text turned off.
std::string GnuplotString(const std::string& text);

/// A command line that a POSIX shell splits into exactly these words.
std::string ShellCommand(const std::vector<std::string>& words);

/// The shortest text that reads back as the same number.
std::string ExactNumber(double value);

/// A number for people: whole if it is whole or large, and else to this many significant digits.
std::string RoundNumber(double value, int digits = 4);

/// Such as "9.81 ± 0.04": both to the same decimal place, unless the margin is 0 or very fine.
std::string RoundWithMargin(double value, double margin, int digits);

void Warn(std::ostream& err, const std::string& message);

} // namespace ns3::hdr::cli

#endif
