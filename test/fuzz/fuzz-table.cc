// SPDX-License-Identifier: GPL-2.0-only
#include "checks.h"

#include <cmath>

using namespace ns3::hdr;

extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    return fuzz::Attempt(data, size, [&](const std::string& bytes) {
        TableShape shape;
        if (size % 2 == 1)
        {
            shape.isHeader = [](const Cells& cells) {
                return !cells.empty() && cells[0] == "name";
            };
        }
        const Table table(bytes, "input", {}, shape);
        const size_t columns = table.ColumnCount();
        REQUIRE(columns > 0 && (table.Headings().empty() || table.Headings().size() == columns));
        size_t line = 0;
        table.ForEachRow([&](const Row& row) {
            REQUIRE(row.cells.size() == columns && row.line > line);
            line = row.line;
        });
        table.Warnings();
        const auto number = table.Numbers({columns - 1});
        table.ForEachRow([&](const Row& row) { REQUIRE(std::isfinite(number(row, columns - 1))); });
    });
}
