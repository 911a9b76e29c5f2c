// SPDX-License-Identifier: GPL-2.0-only
#include "text-table.h"

#include "text.h"

#include <algorithm>

namespace ns3::hdr::cli
{

namespace
{

bool
IsLeftAligned(const TextTable& table, size_t column, size_t columns)
{
    return column < table.labelColumns || (table.endsWithText && column + 1 == columns);
}

std::string
HtmlRow(const TextTable& table, const std::vector<std::string>& row, const std::string& tag)
{
    std::string html = "<tr>";
    for (size_t i = 0; i < row.size(); ++i)
    {
        const char* style = IsLeftAligned(table, i, row.size()) ? "" : " class=\"number\"";
        html += "<" + tag + style + ">" + HtmlText(row[i]) + "</" + tag + ">";
    }
    return html + "</tr>\n";
}

} // namespace

std::string
ToText(const TextTable& table)
{
    std::vector<std::vector<std::string>> rows = table.rows;
    if (!table.header.empty())
    {
        rows.insert(rows.begin(), table.header);
    }
    std::vector<size_t> widths;
    for (std::vector<std::string>& row : rows)
    {
        widths.resize(std::max(widths.size(), row.size()));
        for (size_t i = 0; i < row.size(); ++i)
        {
            row[i] = Printable(row[i]);
            widths[i] = std::max(widths[i], CountCharacters(row[i]));
        }
    }
    std::string text;
    for (std::vector<std::string>& row : rows)
    {
        for (size_t i = 0; i < row.size(); ++i)
        {
            const size_t at = IsLeftAligned(table, i, row.size()) ? row[i].size() : 0;
            row[i].insert(at, widths[i] - CountCharacters(row[i]), ' ');
        }
        const std::string line = Join(row, "  ");
        text += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
    }
    return text;
}

std::string
ToHtml(const TextTable& table)
{
    std::string html = "<div class=\"table\"><table>\n";
    if (!table.header.empty())
    {
        html += HtmlRow(table, table.header, "th");
    }
    for (const std::vector<std::string>& row : table.rows)
    {
        html += HtmlRow(table, row, "td");
    }
    return html + "</table></div>\n";
}

} // namespace ns3::hdr::cli
