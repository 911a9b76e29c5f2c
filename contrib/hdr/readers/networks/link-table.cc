// SPDX-License-Identifier: GPL-2.0-only
#include "../tables/records.h"
#include "formats.h"

#include "ns3/hdr-error-curve.h"

#include <array>
#include <cmath>
#include <map>
#include <set>
#include <utility>

// Tables with a link in each row.

namespace ns3::hdr::io
{
namespace
{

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

/// Frames sent, and frames received or else lost, each in just one column of whole numbers.
/// A column of ratios is kept, unless it is such a count.
LinkColumns
AddCounts(const Table& table, LinkColumns found)
{
    Columns sent;
    std::array<Columns, 2> outcomes; // Received, and lost.
    for (size_t column = 0; column < table.Headings().size(); ++column)
    {
        const auto isNoCount = [&](const Row& row) {
            const auto cell = ParseCellNumber(row.cells[column]);
            return cell ? cell->value < 0 ||
                              (cell->value != std::floor(cell->value) && !cell->ambiguous)
                        : !IsMissingMark(row.cells[column]);
        };
        const std::string& name = table.Headings()[column].text;
        const bool isOutcome = NamesOutcomes(name) && found.ratio.value_or(column) == column;
        if (column != found.from && column != found.to && (isOutcome || NamesSent(name)) &&
            !Contains(name, "%") && table.FindRow(isNoCount).empty())
        {
            (isOutcome ? outcomes[NamesLoss(name) ? 1 : 0] : sent).push_back(column);
        }
    }
    const Columns& counts = outcomes[outcomes[0].empty() ? 1 : 0];
    return sent.size() == 1 && counts.size() == 1
               ? LinkColumns{found.from, found.to, counts[0], sent[0]}
               : found;
}

std::optional<size_t>
FindRatioColumn(const Table& table, size_t from, size_t to, NetworkBuilder& builder)
{
    const NetworkOptions& options = builder.options;
    const std::string option = OptionName(options.text, "delivery");
    if (options.delivery == "none" || table.ColumnCount() < 3) // Attributes may still have them.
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
    const auto hasNumber = [](const Row& row) { return ParseCellNumber(row.cells[2]).has_value(); };
    if (table.Headings().empty() && table.FindRow(hasNumber).empty())
    {
        builder.warnings.push_back(
            table.Where(0) +
            "read as links, without column 3; an adjacency list needs the header node,neighbours");
    }
    else if (table.Headings().empty())
    {
        builder.links.IgnoreWeights("column 3");
    }
    std::optional<size_t> found;
    std::vector<size_t> losses;
    const std::vector<std::string> first = table.FirstRow();
    for (size_t column = 0; column < table.Headings().size(); ++column)
    {
        const Heading& heading = table.Headings()[column];
        if (column != from && column != to && NamesDelivery(heading.text, options))
        {
            builder.links.NameRatios(heading.text);
            found = column;
        }
        else if (column > std::max(from, to) && ParseCellNumber(first[column]) &&
                 heading.name != "id")
        {
            builder.links.IgnoreWeights("the column " + Quote(heading.text), heading.text);
        }
        if (NamesLoss(heading.text) &&
            (HasWord(heading.text, "per plr fer rate ratio prob*") || heading.unit == "%") &&
            !HasWord(heading.text, "bit chip symbol"))
        {
            losses.push_back(column);
        }
    }
    if (!found && losses.size() == 1)
    {
        builder.links.NameRatios(table.Headings()[losses[0]].text);
        return losses[0];
    }
    return found;
}

/// The ratio in NetworkX's {'pdr': 0.9, 'kind': 'radio'}, where it may be np.float64(0.9).
std::optional<double>
ReadAttributes(std::string_view text, NetworkBuilder& builder)
{
    std::optional<double> ratio;
    std::string plain(text);
    const auto isPunctuation = [](char c) { return Contains("{}'\")", {&c, 1}); };
    std::replace_if(plain.begin(), plain.end(), isPunctuation, ' ');
    Record record;
    RecordReader(plain, ',').Next(record);
    for (std::string_view item : record.cells)
    {
        const std::string_view name = Trim(item.substr(0, item.find(':')));
        const std::string_view value = Trim(item.substr(item.find_last_of(":(") + 1));
        if (Contains(item, ":") && (ParseNumber(value) || LinkList::Heeds(name, builder.options)))
        {
            builder.links.ReadAttribute(name, value, ratio);
        }
    }
    return ratio;
}

/// Whether the first row is a header in unknown words: it lacks the ratio, or else no other row
/// and no role has either of its names.
bool
StartsWithHeader(const Table& table, std::optional<size_t> ratio, const Roles& roles)
{
    const std::vector<std::string> first = table.FirstRow();
    if (ratio)
    {
        return HasNoNumbers({first.begin(), first.end()}) && !EndsWith(first[*ratio], "%");
    }
    const auto mayBeHeading = [&](const std::string& name) {
        return !name.empty() && !IsDigit(name[0]) && name != roles.sink &&
               !Has(roles.sinks, name) && !Has(roles.mains, name) && !Has(roles.sources, name) &&
               !Has(roles.sensing, name);
    };
    const Cells pair = {first[0], first[1]};
    size_t rows = 0;
    const auto refutes = [&](const Row& row) {
        return ++rows == 1 ? !row.attributes.empty()
                           : Has(pair, row.cells[0]) || Has(pair, row.cells[1]);
    };
    return mayBeHeading(first[0]) && mayBeHeading(first[1]) && first[0] != first[1] &&
           table.FindRow(refutes).empty() && rows > 1;
}

} // namespace

LinkColumns
FindLinkColumns(const Table& table, size_t from, size_t to, NetworkBuilder& builder)
{
    LinkColumns columns{from, to, FindRatioColumn(table, from, to, builder)};
    columns = builder.options.delivery == "none" ? columns : AddCounts(table, columns);
    builder.form =
        "links from " + DescribeColumns(table, {from}) + " to " + DescribeColumns(table, {to});
    if (columns.sent)
    {
        builder.links.NameRatios(table.Headings()[*columns.ratio].text);
        builder.form += ", with frames sent in " + DescribeColumns(table, {*columns.sent});
    }
    else if (columns.ratio && table.Headings().empty())
    {
        builder.form += ", with delivery ratios in " + DescribeColumns(table, {*columns.ratio});
    }
    return columns;
}

std::optional<std::pair<double, double>>
ReadRowRatio(const Row& row,
             LinkColumns columns,
             const Table::NumberReader& number,
             NetworkBuilder& builder)
{
    const std::string_view cell = row.cells[*columns.ratio];
    const auto sent = columns.sent;
    const double frames = !sent ? 1 : (IsMissingMark(row.cells[*sent]) ? 0 : number(row, *sent));
    if (IsMissingMark(cell) || frames == 0)
    {
        return std::nullopt;
    }
    const auto value =
        ParseCellNumber(cell) ? std::optional(number(row, *columns.ratio) / frames) : std::nullopt;
    HDR_REQUIRE(!sent || (value <= MOST_RATIO && frames < 1e15),
                builder.where() + Quote(cell) + " frames are more than were sent");
    return std::pair(builder.links.ReadRatio(cell, value), frames);
}

void
ReadLinkTable(const Table& table, LinkColumns columns, NetworkBuilder& builder)
{
    const size_t from = columns.from;
    const size_t to = columns.to;
    const std::optional<size_t> column = columns.ratio;
    const auto number =
        table.Numbers({column.value_or(0), columns.sent.value_or(column.value_or(0))});
    size_t rows = 0;
    size_t unmeasured = 0;
    size_t firstUnmeasured = 0;
    bool isHeader =
        table.Headings().empty() && StartsWithHeader(table, column, builder.options.roles);
    VisitRows(table, builder, [&](const Row& row) {
        if (std::exchange(isHeader, false))
        {
            builder.warnings.push_back(
                builder.where() +
                "took this row for a header; the links are in the first two columns");
            builder.links.NameRatios(column ? row.cells[*column] : "");
            return;
        }
        if (!column || row.cells[from].empty() || row.cells[to].empty())
        {
            builder.AddLink(row.cells[from],
                            row.cells[to],
                            row.attributes.empty() ? std::nullopt
                                                   : ReadAttributes(row.attributes, builder));
            return;
        }
        ++rows;
        if (const auto measured = ReadRowRatio(row, columns, number, builder))
        {
            const Link link{builder.Node(row.cells[from]), builder.Node(row.cells[to])};
            builder.links.Add(link, measured->first, false, measured->second);
            return;
        }
        firstUnmeasured = unmeasured++ == 0 ? row.line : firstUnmeasured;
    });
    if (unmeasured > 0)
    {
        // A few are measurements that failed. Many may as well stand for perfect links.
        const std::string lack = table.Where(firstUnmeasured) +
                                 "the delivery ratio is missing in " + Count(unmeasured, "row") +
                                 ", the first here";
        Require(10 * unmeasured <= rows,
                lack + "; write 0 or 1 there, or set " +
                    OptionName(builder.options.text, "delivery") + " to none");
        builder.warnings.push_back(lack + "; such rows are skipped");
    }
    const Heading first = HeadingOf(table, from);
    const Heading second = HeadingOf(table, to);
    Require(column || first.name == "from" || !builder.Find(first.text) ||
                !builder.Find(second.text),
            table.Where(0) + "the row of " + Quote(first.text) + " and " + Quote(second.text) +
                " may be the header or a link; start the file with the header from,to");
}

bool
IsGainTable(const Table& table, const NetworkOptions& options)
{
    const std::vector<std::string> first = table.FirstRow();
    if (first.size() != 3 || options.LinksPositions() || !options.delivery.empty())
    {
        return first.size() == 4 && IsOneOf(Lower(first[0]), {"gain", "noise"});
    }
    // Bare numbers count as gains only where ignoring them would keep a link that cannot work.
    double least = 0;
    std::set<std::string> senders;
    size_t rows = 0;
    const auto misfit = table.FindRow([&](const Row& row) {
        const auto gainDb = ParseCellNumber(row.cells[2]);
        least = std::min(least, gainDb ? gainDb->value : 0);
        senders.emplace(row.cells[0]);
        ++rows;
        return !gainDb || gainDb->value > -10;
    });
    return misfit.empty() && least < USUAL_NOISE_DBM && senders.size() < rows;
}

void
ReadGainTable(const Table& table, NetworkBuilder& builder)
{
    builder.form = "gains in dB, through TOSSIM's error curve";
    const size_t gain = table.ColumnCount() - 1;
    const auto isGain = [&](const Row& row) { return gain == 2 || Lower(row.cells[0]) == "gain"; };
    const auto number = table.Numbers({2, gain});
    std::map<std::string, double, std::less<>> noiseDbm;
    VisitRows(table, builder, [&](const Row& row) {
        if (!isGain(row))
        {
            Require(Lower(row.cells[0]) == "noise",
                    builder.where() + "expected gain or noise, and found " + Quote(row.cells[0]));
            builder.Node(row.cells[1]);
            noiseDbm[std::string(row.cells[1])] = number(row, 2);
        }
    });
    const bool rated = builder.options.delivery != "none";
    std::set<std::string> withoutNoise;
    VisitRows(table, builder, [&](const Row& row) {
        if (isGain(row))
        {
            const std::string_view to = row.cells[gain - 1];
            const auto noise = noiseDbm.find(to);
            if (noise == noiseDbm.end())
            {
                withoutNoise.emplace(to);
            }
            const double snrDb =
                number(row, gain) - (noise == noiseDbm.end() ? USUAL_NOISE_DBM : noise->second);
            builder.AddLink(row.cells[gain - 2],
                            to,
                            rated ? std::optional(TossimDeliveryRatio(snrDb)) : std::nullopt);
        }
    });
    if (rated && !withoutNoise.empty())
    {
        builder.warnings.push_back(table.Where(0) + "read as gains in dB; a noise floor of " +
                                   FormatNumber(USUAL_NOISE_DBM) + " dBm is taken for " +
                                   Count(withoutNoise.size(), "node") +
                                   " without a noise row, such as " + Quote(*withoutNoise.begin()));
    }
}

} // namespace ns3::hdr::io
