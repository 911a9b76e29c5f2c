// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_RECORDS_H
#define HDR_IO_RECORDS_H

#include "ns3/hdr-table.h"

#include <array>
#include <list>

namespace ns3::hdr::io
{

/// As a delimiter: any run of spaces and tabs.
constexpr char SPACES = ' ';
/// As a delimiter: a tab or a run of two or more spaces, so that a cell may hold several words.
constexpr char WIDE_SPACES = '\n';

/// By the words of TextOptions::delimiter.
constexpr std::array<std::pair<std::string_view, char>, 5> DELIMITERS = {
    {{"tab", '\t'}, {"semicolon", ';'}, {"bar", '|'}, {"comma", ','}, {"space", SPACES}}};

inline bool
IsSpacing(char delimiter)
{
    return delimiter == SPACES || delimiter == WIDE_SPACES;
}

/// Like "(m)" or "[m]".
inline bool
IsBracketed(std::string_view cell)
{
    return !cell.empty() && (cell[0] == '(' || cell[0] == '[');
}

/// A line of a table, or more than one if a quoted cell holds a line end.
struct Record
{
    size_t offset = 0;
    size_t line = 0;
    std::string_view text;
    Cells cells;       ///< Of a comment, those after its mark.
    size_t width = 0;  ///< Up to the last cell that is not empty.
    size_t filled = 0; ///< The cells that are not empty.
    bool isComment = false;
    std::string_view attributes;      ///< See Row.
    const char* fault = nullptr;      ///< Why it could not be split, if so.
    std::list<std::string> unescaped; ///< Holds the cells that are not a part of the text.
};

class RecordReader
{
  public:
    RecordReader(std::string_view text, char delimiter, size_t offset = 0, size_t line = 1)
        : m_text(text),
          m_delimiter(delimiter),
          m_at(offset),
          m_line(line)
    {
    }

    /// False at the end of the text. Between spaces, "2024-05-01 12:00" is two cells, unless that
    /// makes one more than the table's `width`.
    bool Next(Record& record, size_t width = 0);

  private:
    bool TakeCommentMark();
    bool AtRemark() const;
    bool AtDelimiter() const;
    void SkipSpaces();
    bool ReadQuoted(Record& record);
    void ReadPlain(Record& record);

    std::string_view m_text;
    char m_delimiter;
    size_t m_at;
    size_t m_line;
    size_t m_lineEnd = 0;
};

/// Whether a cell is a usual mark for an absent reading, such as "NaN" or "#N/A".
bool IsMissingMark(std::string_view cell);

} // namespace ns3::hdr::io

#endif
