// SPDX-License-Identifier: GPL-2.0-only
#include "../../base/text-file.h"
#include "reading-columns.h"

namespace ns3::hdr::io
{
namespace
{

/// An EnergyPlus weather file has no header, so one takes the place of the line above the rows.
/// Its "Wh/m2" are means over each row's time, also where that is less than an hour.
bool
HeadWeatherFile(std::string& text)
{
    const std::string start = Lower(std::string_view(text).substr(0, size_t{1} << 16));
    const std::string_view mark = "\ndata periods";
    const size_t above = start.find(mark);
    const size_t rows = above == std::string::npos ? above : start.find('\n', above + 1);
    if (!StartsWith(Trim(start), "location") || rows == std::string::npos)
    {
        return false;
    }
    const char delimiter = start[above + mark.size()];
    const std::string_view row = Trim(std::string_view(start).substr(rows));
    std::string header =
        "Year,Month,Day,Hour,Minute,,,,,,,,,GHI (W/m2),DNI (W/m2),DHI (W/m2),Illuminance (lx)";
    const auto count = [](std::string_view line, char c) {
        return std::count(line.begin(), line.end(), c);
    };
    header.append(std::max<std::ptrdiff_t>(count(row.substr(0, row.find('\n')), delimiter) -
                                               count(header, ','),
                                           0),
                  ',');
    std::replace(header.begin(), header.end(), ',', delimiter);
    text.replace(0, rows, std::string(LineAt(text, rows) - 1, '\n') + header);
    return true;
}

TableShape
ShapeOfTrace(const TraceOptions& options, bool hasSensors)
{
    TableShape shape;
    if (!options.columns.empty() && !ParseNumber(options.columns[0]))
    {
        shape.isHeader = [&wanted = options.columns[0]](const Cells& cells) {
            return std::any_of(cells.begin(), cells.end(), [&](std::string_view cell) {
                return !cell.empty() && (cell == wanted || !IsDigit(cell[0])) &&
                       MatchesHeading(ParseHeading(cell), wanted);
            });
        };
    }
    else if (hasSensors)
    {
        // Sensors that are headed by their nodes' numbers would pass for a row.
        shape.isHeader = [](const Cells& cells) {
            return cells.size() > 2 &&
                   IsOneOf(ParseHeading(cells[0]).name,
                           {"t", "time", "timestamp", "datetime", "date"}) &&
                   std::all_of(cells.begin() + 1, cells.end(), [](std::string_view cell) {
                       return !cell.empty() && std::all_of(cell.begin(), cell.end(), IsDigit);
                   });
        };
    }
    shape.isCommentedHeader = [](const Cells& cells) {
        const auto isTime = [](std::string_view cell) {
            return MayHeadTime(ParseHeading(cell)) || Contains(Lower(cell), "period");
        };
        return cells.size() > 1 && std::any_of(cells.begin(), cells.end() - 1, isTime);
    };
    return shape;
}

} // namespace

Table
OpenTraceTable(std::string bytes, TraceSource& source, bool hasSensors)
{
    TraceOptions& options = source.options;
    TextOptions decoded = options.text;
    std::string text = DecodeText(std::move(bytes),
                                  source.name,
                                  source.warnings,
                                  decoded.encoding,
                                  source.Option("encoding"));
    decoded.encoding = "UTF-8";
    if (decoded.skipLines == 0 && HeadWeatherFile(text) && options.columns.empty())
    {
        options.columns = {"GHI"};
    }
    return {std::move(text), source.name, decoded, ShapeOfTrace(options, hasSensors)};
}

} // namespace ns3::hdr::io
