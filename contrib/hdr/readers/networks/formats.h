// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_FORMATS_H
#define HDR_IO_FORMATS_H

#include "network-builder.h"

// The readers of each format. `text` is decoded, and `name` stands for the file in messages.

namespace ns3::hdr::io
{

inline const Names NODE_HEADINGS = Words(
    "name nodename node nodeid id mote moteid tag tagid sensor sensorid label mac uid address");

void ReadGraphMl(std::string_view text, const std::string& name, NetworkBuilder& builder);

/// Whether the text starts as a DOT file does.
bool IsDot(std::string_view text);
void ReadDot(std::string_view text, const std::string& name, NetworkBuilder& builder);

/// Tells the kinds of table apart, and calls one of the readers below.
/// `description` is the line of JSON above a K7 trace, or empty.
void ReadNetworkTable(std::string text,
                      const std::string& name,
                      std::string_view description,
                      NetworkBuilder& builder);

struct LinkColumns
{
    size_t from = 0;
    size_t to = 1;
    std::optional<size_t> ratio{};
    std::optional<size_t> sent{}; ///< It counts frames, and `ratio` those received or lost.
};

/// Finds the column of the ratios, and describes the form.
LinkColumns FindLinkColumns(const Table& table, size_t from, size_t to, NetworkBuilder& builder);
/// A row's ratio, and the frames that it stands for. Nothing if it was not measured.
std::optional<std::pair<double, double>> ReadRowRatio(const Row& row,
                                                      LinkColumns columns,
                                                      const Table::NumberReader& number,
                                                      NetworkBuilder& builder);
void ReadLinkTable(const Table& table, LinkColumns columns, NetworkBuilder& builder);
void ReadK7(const Table& table,
            LinkColumns columns,
            std::string_view description,
            NetworkBuilder& builder);

/// Whether the rows are like TOSSIM's "gain 1 2 -70.5" and "noise 1 -105 4", or "1 2 -70.5".
bool IsGainTable(const Table& table, const NetworkOptions& options);
void ReadGainTable(const Table& table, NetworkBuilder& builder);

/// Whether the row is a header with x and y, or with latitude and longitude.
bool IsHeaderOfPositions(const Cells& cells);
bool HasPositionColumns(const Table& table);
/// With a header that has them, or with none.
void ReadPositionTable(const Table& table, NetworkBuilder& builder);

/// Each of these reads the input only if it has that form, and tells whether it has.
bool TryAdjacencyList(std::string_view text, const std::string& name, NetworkBuilder& builder);
bool TryAdjacencyMatrix(const Table& table, NetworkBuilder& builder);

/// Whether the row is the header of links or of positions.
bool IsNetworkHeader(const Cells& cells, const NetworkOptions& options);

/// Visits the rows, with the builder's messages naming the line of each.
inline void
VisitRows(const Table& table, NetworkBuilder& builder, const std::function<void(const Row&)>& visit)
{
    table.ForEachRow([&](const Row& row) {
        builder.where = [&] { return table.Where(row.line); };
        visit(row);
    });
    builder.where = [&] { return table.Where(0); };
}

} // namespace ns3::hdr::io

#endif
