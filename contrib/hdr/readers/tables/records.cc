// SPDX-License-Identifier: GPL-2.0-only
#include "records.h"

#include "../../base/text-file.h"
#include "../../base/text.h"

namespace ns3::hdr::io
{
namespace
{

constexpr size_t MAX_RECORD_BYTES = MEBIBYTE;
constexpr size_t MAX_CELLS = 16384;

bool
IsBlank(char c)
{
    return c == ' ' || c == '\t';
}

/// The length of the spreadsheet error that starts the text, or 0.
size_t
SpreadsheetErrorSize(std::string_view text)
{
    static const auto ERRORS = Words("#N/A #DIV/0! #VALUE! #REF! #NUM! #NAME?");
    const auto starts = [&](std::string_view error) { return StartsWith(text, error); };
    const auto error = std::find_if(ERRORS.begin(), ERRORS.end(), starts);
    return error == ERRORS.end() ? 0 : error->size();
}

bool
IsAttributes(std::string_view text)
{
    return IsOneOf(text.substr(0, 2), {"{'", "{\"", "{}"}) && EndsWith(Trim(text), "}");
}

/// A line drawn under the header, which counts as an empty row. One short dash is a missing value.
bool
IsRule(const Record& record)
{
    const auto isDashes = [](std::string_view cell) {
        return cell.find_first_not_of("-=*") == std::string_view::npos;
    };
    return record.filled > 0 && std::all_of(record.cells.begin(), record.cells.end(), isDashes) &&
           (record.cells.size() > 1 || record.cells[0].size() > 3);
}

void
JoinDateAndTime(Record& record)
{
    for (size_t i = 1; i < record.width && record.unescaped.empty(); ++i)
    {
        const std::string_view date = record.cells[i - 1];
        const std::string_view time = record.cells[i];
        if (date.size() >= 6 && IsDigit(date[0]) && Contains(time.substr(0, 3), ":"))
        {
            record.cells[i - 1] = {date.data(), size_t(time.data() - date.data()) + time.size()};
            record.cells.erase(record.cells.begin() + static_cast<std::ptrdiff_t>(i));
            --record.width;
            --record.filled;
            return;
        }
    }
}

} // namespace

bool
IsMissingMark(std::string_view cell)
{
    if (cell.empty() || cell.size() > 11 || IsDigit(cell.back()))
    {
        return cell.empty();
    }
    static const auto MARKS = Words(
        "nan -nan na n/a null nil none missing unavailable unknown undefined nodata - -- --- ?");
    return SpreadsheetErrorSize(cell) == cell.size() ||
           std::count(MARKS.begin(), MARKS.end(), Lower(cell)) > 0;
}

bool
RecordReader::Next(Record& record, size_t width)
{
    if (m_at >= m_text.size())
    {
        return false;
    }
    record.offset = m_at;
    record.line = m_line;
    record.cells.clear();
    record.unescaped.clear();
    record.width = record.filled = 0;
    record.fault = nullptr;
    record.attributes = {};
    m_lineEnd = std::min(m_text.find('\n', m_at), m_text.size());
    record.isComment = TakeCommentMark();
    for (bool more = true; more;)
    {
        if (m_lineEnd - record.offset > MAX_RECORD_BYTES || record.cells.size() >= MAX_CELLS)
        {
            record.fault = "the row is beyond the limit of 1 MiB and 16,384 cells";
            break;
        }
        SkipSpaces();
        if (IsSpacing(m_delimiter) && (m_at == m_lineEnd || AtRemark()))
        {
            break;
        }
        if (m_at == m_lineEnd || m_text[m_at] != '"' || !ReadQuoted(record))
        {
            ReadPlain(record);
        }
        if (!record.cells.back().empty())
        {
            ++record.filled;
            record.width = record.cells.size();
        }
        more = m_at < m_lineEnd && !AtRemark();
        m_at += more && !IsSpacing(m_delimiter) ? 1 : 0;
    }
    if (m_at < m_lineEnd && m_text[m_at] == '{')
    {
        record.attributes = m_text.substr(m_at, m_lineEnd - m_at);
    }
    if (m_delimiter == SPACES && record.width == width + 1 && !record.isComment)
    {
        JoinDateAndTime(record);
    }
    if (IsRule(record))
    {
        record.width = record.filled = 0;
    }
    record.text = m_text.substr(record.offset, m_lineEnd - record.offset);
    m_at = m_lineEnd + 1;
    ++m_line;
    return true;
}

bool
RecordReader::TakeCommentMark()
{
    SkipSpaces();
    const std::string_view line = m_text.substr(m_at, m_lineEnd - m_at);
    if (line.empty() || IsDigit(line[0]) || IsLetter(line[0]) || SpreadsheetErrorSize(line) > 0)
    {
        return false;
    }
    for (std::string_view mark : {"#", "%", "//", "```"})
    {
        if (StartsWith(line, mark))
        {
            m_at += mark.size();
            return true;
        }
    }
    return false;
}

/// At " # a remark", or at the " {'weight': 1}" that NetworkX puts after a link.
bool
RecordReader::AtRemark() const
{
    const char c = m_text[m_at];
    if ((c != '#' && c != '{') || m_at == 0 || !Contains(" \t,;|", m_text.substr(m_at - 1, 1)))
    {
        return false;
    }
    const std::string_view rest = m_text.substr(m_at, m_lineEnd - m_at);
    const bool isSpaced = IsBlank(m_text[m_at - 1]);
    return (isSpaced && IsOneOf(rest.substr(0, 2), {"# ", "{'", "{}"})) || IsAttributes(rest);
}

bool
RecordReader::AtDelimiter() const
{
    const char c = m_text[m_at];
    if (m_delimiter == WIDE_SPACES)
    {
        return c == '\t' || (c == ' ' && m_at + 1 < m_lineEnd && IsBlank(m_text[m_at + 1]));
    }
    return c == m_delimiter || (m_delimiter == SPACES && c == '\t');
}

void
RecordReader::SkipSpaces()
{
    while (m_at < m_lineEnd && IsBlank(m_text[m_at]) &&
           (m_text[m_at] == ' ' || m_delimiter != '\t'))
    {
        ++m_at;
    }
}

bool
RecordReader::ReadQuoted(Record& record)
{
    const size_t end = record.isComment ? m_lineEnd : record.offset + MAX_RECORD_BYTES;
    const std::string_view scope = m_text.substr(0, end);
    size_t close = scope.find('"', m_at + 1);
    while (close != std::string_view::npos && StartsWith(scope.substr(close), "\"\""))
    {
        close = scope.find('"', close + 2);
    }
    RecordReader after = *this;
    if (close != std::string_view::npos)
    {
        after.m_at = close + 1;
        after.m_lineEnd =
            close > m_lineEnd ? std::min(m_text.find('\n', close), m_text.size()) : m_lineEnd;
        after.SkipSpaces();
    }
    const bool spaced = IsSpacing(m_delimiter) && after.m_at > close + 1;
    if (close == std::string_view::npos ||
        !(after.m_at == after.m_lineEnd || spaced || after.AtDelimiter() || after.AtRemark()))
    {
        record.fault = "a quoted cell does not end with a quote";
        return false;
    }
    std::string_view cell = m_text.substr(m_at + 1, close - m_at - 1);
    after.m_line += std::count(cell.begin(), cell.end(), '\n');
    if (Contains(cell, "\""))
    {
        ReplaceAll(record.unescaped.emplace_back(cell), "\"\"", "\"");
        cell = record.unescaped.back();
    }
    record.attributes = after.m_at == after.m_lineEnd && IsAttributes(cell) ? cell : "";
    record.cells.push_back(record.attributes.empty() ? Trim(cell) : "");
    *this = after;
    return true;
}

void
RecordReader::ReadPlain(Record& record)
{
    size_t start = m_at;
    const std::string_view rest = m_text.substr(m_at, std::min<size_t>(m_lineEnd - m_at, 20));
    const bool opens = m_delimiter == SPACES && IsBracketed(rest);
    const size_t close = opens ? rest.find(rest[0] == '(' ? ')' : ']') : std::string_view::npos;
    // Between spaces, a unit in brackets is one cell, and belongs to a heading before it: "x (m)".
    if (close != std::string_view::npos && !IsDigit(rest[1]))
    {
        const std::string_view before = record.cells.empty() ? "" : record.cells.back();
        if (!IsBracketed(before) && before.data() + before.size() + 1 == rest.data())
        {
            start = before.data() - m_text.data();
            record.filled -= before.empty() ? 0 : 1;
            record.cells.pop_back();
        }
        m_at += close;
    }
    while (m_at < m_lineEnd && !AtDelimiter() && !AtRemark())
    {
        ++m_at;
    }
    record.cells.push_back(Trim(m_text.substr(start, m_at - start)));
}

} // namespace ns3::hdr::io
