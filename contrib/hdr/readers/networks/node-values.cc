// SPDX-License-Identifier: GPL-2.0-only
#include "formats.h"

namespace ns3::hdr
{

using namespace io;

std::vector<std::pair<std::string, double>>
ReadNodeValues(const std::string& file,
               std::vector<std::string>& warnings,
               const TextOptions& options)
{
    const Names valueNames = {"capacity", "value", "harvest"};
    const auto isHeader = [&](const Cells& cells) {
        return HasNoNumbers(cells) &&
               (HasHeading(cells, valueNames) || HasHeading(cells, NODE_HEADINGS));
    };
    const Table table =
        Table::Read(file, options, {2, isHeader, false, [](const Cells&) { return false; }});
    return EndingRefusals(table.ShowRows(), [&] {
        auto name = table.FindColumn(NODE_HEADINGS);
        auto value = table.FindColumn(valueNames);
        if (table.ColumnCount() == 2)
        {
            name = name.value_or(1 - value.value_or(1));
            value = 1 - *name;
        }
        Require(name && value,
                table.Where(0) + "expected two columns, or the headings node and capacity");
        const auto number = table.Numbers({*value});
        std::vector<std::pair<std::string, double>> values;
        NetworkBuilder nodes;
        VisitRows(table, nodes, [&](const Row& row) {
            const std::string& node = nodes.Name(nodes.NewNode(row.cells[*name]));
            values.emplace_back(node, number(row, *value));
            Require(values.back().second >= 0,
                    nodes.where() + "the value of " + Quote(node) + " is negative");
        });
        Append(warnings, table.Warnings());
        return values;
    });
}

} // namespace ns3::hdr
