// SPDX-License-Identifier: GPL-2.0-only
#include "../tables/columns.h"
#include "formats.h"
#include "headings.h"

#include "ns3/hdr-error-curve.h"
#include "ns3/hdr-error.h"

#include <map>
#include <set>
#include <utility>

// Tables with a link in each row.

namespace ns3::hdr::io
{
namespace
{

/// A data frame with its headers. Twice the length moves the error curve by less than 0.5 dB.
constexpr uint32_t GAIN_FRAME_BYTES = 50;
constexpr double USUAL_NOISE_DBM = -100;

/// A weight is taken for a ratio only where nearly every pair has one, since then it alone says
/// which are links.
bool
ListsEveryPair(const Table& table)
{
    std::map<std::string, uint32_t, std::less<>> nodes;
    std::vector<std::pair<uint32_t, uint32_t>> pairs;
    size_t zeros = 0;
    size_t aboveOne = 0;
    const auto node = [&](std::string_view name) {
        return nodes.emplace(name, nodes.size()).first->second;
    };
    constexpr size_t MOST_NODES = 5000; // All their pairs would pass the limit on ratios.
    table.FindRow([&](const Row& row) {
        const auto weight = ParseCellNumber(row.cells[2]);
        if (weight && row.cells[0] != row.cells[1])
        {
            pairs.emplace_back(node(row.cells[0]), node(row.cells[1]));
            zeros += weight->value == 0 ? 1 : 0;
            aboveOne += weight->value > 1 || weight->value < 0 ? 1 : 0;
        }
        return nodes.size() > MOST_NODES;
    });
    const size_t rows = pairs.size();
    std::sort(pairs.begin(), pairs.end());
    const auto distinct =
        static_cast<size_t>(std::unique(pairs.begin(), pairs.end()) - pairs.begin());
    const size_t all = nodes.size() * (nodes.size() - 1) / 2;
    // With no 0 among them, they must be listed both ways and look like ratios.
    return nodes.size() > 2 && nodes.size() <= MOST_NODES &&
           (zeros > 0 ? 10 * distinct >= 9 * all
                      : 10 * distinct >= 18 * all && 5 * aboveOne < rows);
}

std::optional<size_t>
FindRatioColumn(const Table& table, size_t from, size_t to, NetworkBuilder& builder)
{
    const NetworkOptions& options = builder.options;
    const std::string option = OptionName(options.text, "delivery");
    if (options.delivery == "none")
    {
        return std::nullopt;
    }
    if (!options.delivery.empty())
    {
        const size_t column = FindNamedColumn(table, options.delivery, option);
        Require(column != from && column != to,
                table.Where(0) + option + " names a column of nodes");
        builder.links.NameRatios(table.Headings().empty() ? "" : table.Headings()[column].text);
        return column;
    }
    if (table.Headings().empty() && table.ColumnCount() == 3 && ListsEveryPair(table))
    {
        builder.warnings.push_back(table.Where(0) +
                                   "every pair is listed, so column 3 was read as delivery ratios; "
                                   "if it holds none, set " +
                                   option + " to none");
        return 2;
    }
    std::optional<size_t> found;
    const std::vector<std::string> first = table.FirstRow();
    for (size_t column = 0; column < first.size(); ++column)
    {
        const bool headed = !table.Headings().empty();
        const std::string heading = headed ? table.Headings()[column].text : "";
        if (NamesDelivery(heading, options))
        {
            builder.links.NameRatios(heading);
            found = column;
        }
        else if (column > std::max(from, to) && (!headed || (ParseCellNumber(first[column]) &&
                                                             ParseHeading(heading).name != "id")))
        {
            builder.links.IgnoreWeights((headed ? "the column " : "") +
                                        DescribeColumns(table, {column}));
        }
    }
    return found;
}

} // namespace

void
ReadLinkTable(const Table& table, size_t from, size_t to, NetworkBuilder& builder)
{
    const std::optional<size_t> column = FindRatioColumn(table, from, to, builder);
    const auto number = table.Numbers({column.value_or(0)});
    bool mayBeHeader = table.Headings().empty();
    builder.mayStartWithHeader = mayBeHeader && !column;
    VisitRows(table, builder, [&](const Row& row) {
        if (!column || row.cells[from].empty() || row.cells[to].empty())
        {
            builder.AddLink(row.cells[from], row.cells[to]);
            return;
        }
        const std::string_view cell = row.cells[*column];
        if (std::exchange(mayBeHeader, false) && HasNoNumbers(row.cells) && !EndsWith(cell, "%"))
        {
            builder.warnings.push_back(builder.where() + "took this row for a header");
            builder.links.NameRatios(cell);
            return;
        }
        const auto value =
            ParseCellNumber(cell) ? std::optional(number(row, *column)) : std::nullopt;
        builder.AddLink(row.cells[from], row.cells[to], builder.links.ReadRatio(cell, value));
    });
    if (table.Headings().empty())
    {
        return;
    }
    const Heading& first = table.Headings()[from];
    const Heading& second = table.Headings()[to];
    if (!column && first.name != "from" && builder.Find(first.text) && builder.Find(second.text))
    {
        throw InputError(table.Where(0) + "the row of " + Quote(first.text) + " and " +
                         Quote(second.text) +
                         " may be the header or a link; start the file with the header from,to");
    }
}

bool
IsGainTable(const Table& table)
{
    const std::vector<std::string> first = table.FirstRow();
    return table.Headings().empty() && table.ColumnCount() == 4 && !first.empty() &&
           IsOneOf(Lower(first[0]), {"gain", "noise"});
}

void
ReadGainTable(const Table& table, NetworkBuilder& builder)
{
    const auto number = table.Numbers({2, 3});
    std::map<std::string, double, std::less<>> noiseDbm;
    VisitRows(table, builder, [&](const Row& row) {
        if (Lower(row.cells[0]) == "noise")
        {
            builder.Node(row.cells[1]);
            noiseDbm[std::string(row.cells[1])] = number(row, 2);
        }
        else if (Lower(row.cells[0]) != "gain")
        {
            throw InputError(builder.where() + "expected gain or noise, and found " +
                             Quote(row.cells[0]));
        }
    });
    const bool rated = builder.options.delivery != "none";
    std::set<std::string> withoutNoise;
    VisitRows(table, builder, [&](const Row& row) {
        if (Lower(row.cells[0]) == "gain")
        {
            const auto noise = noiseDbm.find(row.cells[2]);
            if (noise == noiseDbm.end())
            {
                withoutNoise.emplace(row.cells[2]);
            }
            const double snrDb =
                number(row, 3) - (noise == noiseDbm.end() ? USUAL_NOISE_DBM : noise->second);
            builder.AddLink(row.cells[1],
                            row.cells[2],
                            rated ? std::optional(OqpskDeliveryRatio(snrDb, GAIN_FRAME_BYTES))
                                  : std::nullopt);
        }
    });
    if (rated && !withoutNoise.empty())
    {
        builder.warnings.push_back(table.Where(0) + "a noise floor of " +
                                   FormatNumber(USUAL_NOISE_DBM) + " dBm is taken for " +
                                   Count(withoutNoise.size(), "node") +
                                   " without a noise row, such as " + Quote(*withoutNoise.begin()));
    }
}

} // namespace ns3::hdr::io
