// SPDX-License-Identifier: GPL-2.0-only
#include "../traces/stamp.h"
#include "formats.h"

#include <boost/algorithm/string/classification.hpp>
#include <cmath>
#include <map>

// K7 traces, read as the 6TiSCH simulator plays them: a row holds for its link and channel until
// the next such row, and a channel on which a link was never heard is dead.

namespace ns3::hdr::io
{
namespace
{

constexpr size_t MAX_CHANNELS = 256;

struct Burst
{
    std::optional<double> channel; ///< A burst on an unknown channel holds for all.
    double ratio = 0;
};

/// From a text such as 11, 11-26 or [11, 12]. Empty if it has any other form.
std::set<double>
ParseChannels(std::string text)
{
    std::replace_if(text.begin(), text.end(), boost::is_any_of("[],;|\""), ' ');
    ReplaceAll(text, "\u2013", "-");
    ReplaceAll(text, " - ", "-");
    std::set<double> channels;
    for (std::string_view word : Words(text))
    {
        const size_t dash = word.find('-', 1);
        const auto first = ParseNumber(word.substr(0, dash));
        const auto last =
            dash == std::string_view::npos ? first : ParseNumber(word.substr(dash + 1));
        if (!word.empty() && !(first && last >= first && *last - *first < MAX_CHANNELS))
        {
            return {};
        }
        for (int i = 0; first && i <= *last - *first; ++i)
        {
            channels.insert(*first + i);
        }
    }
    return channels;
}

/// Those of "channels": [11, 12] in the description.
std::set<double>
ListChannels(std::string_view description)
{
    const size_t open =
        description.find_first_not_of("channels\": ", description.find("\"channels\""));
    const std::string_view rest = description.substr(std::min(open, description.size()));
    return ParseChannels(std::string(rest.substr(0, StartsWith(rest, "[") ? rest.find(']') : 0)));
}

/// From the first burst on the channel to the end of the file.
double
MeanOverTime(const std::multimap<double, Burst>& bursts, double channel, double endS)
{
    double sum = 0;
    double untilS = endS;
    std::optional<double> last;
    for (auto entry = bursts.rbegin(); entry != bursts.rend(); ++entry)
    {
        if (const auto& [timeS, burst] = *entry; burst.channel.value_or(channel) == channel)
        {
            sum += burst.ratio * (untilS - timeS);
            untilS = timeS;
            last = last.value_or(burst.ratio);
        }
    }
    return untilS < endS ? sum / (endS - untilS) : last.value_or(0);
}

/// The mean over the channels at each time. Before the first burst on a channel, that one holds.
Trace
Replay(const std::multimap<double, Burst>& bursts,
       const std::set<double>& channels,
       double startS,
       double endS)
{
    std::map<double, double> ratios; // By channel.
    const auto take = [&](const Burst& burst) {
        for (double channel : burst.channel ? std::set{*burst.channel} : channels)
        {
            ratios[channel] = burst.ratio;
        }
    };
    std::for_each(bursts.rbegin(), bursts.rend(), [&](const auto& entry) { take(entry.second); });
    Trace trace;
    trace.endS = endS - startS;
    auto next = bursts.begin();
    for (double timeS = startS; timeS < endS; timeS = next == bursts.end() ? endS : next->first)
    {
        for (; next != bursts.end() && next->first <= timeS; ++next)
        {
            take(next->second);
        }
        double sum = 0;
        for (const auto& [channel, ratio] : ratios)
        {
            sum += ratio;
        }
        const double mean = std::min(sum / static_cast<double>(channels.size()), 1.0);
        if (trace.values.empty() || mean != trace.values.back())
        {
            trace.startsS.push_back(timeS - startS);
            trace.values.push_back(mean);
        }
    }
    return trace;
}

} // namespace

void
ReadK7(const Table& table,
       LinkColumns columns,
       std::string_view description,
       NetworkBuilder& builder)
{
    const size_t time = *table.FindColumn({"datetime"});
    const size_t channel = *table.FindColumn({"channel"});
    const auto number = table.Numbers({columns.ratio.value_or(channel)});
    std::set<double> channels = ListChannels(description);
    const bool areStated = !channels.empty();
    std::map<std::pair<NodeIndex, NodeIndex>, std::multimap<double, Burst>> links;
    double startS = 1e18;
    double endS = -1e18;
    size_t kept = 0;
    std::vector<size_t> skipped;
    VisitRows(table, builder, [&](const Row& row) {
        const Cells& cells = row.cells;
        const auto timeS = ReadIsoTimeS(cells[time]);
        HDR_REQUIRE(timeS.has_value(),
                    builder.where() + Quote(cells[time]) + " is not like 2018-01-11T16:32:22");
        startS = std::min(startS, *timeS);
        endS = std::max(endS, *timeS);
        const auto lone = ParseCellNumber(cells[channel]);
        const std::set<double> heard = lone && lone->value == std::floor(lone->value)
                                           ? std::set{lone->value}
                                           : ParseChannels(std::string(cells[channel]));
        HDR_REQUIRE(!heard.empty() || cells[channel].empty(),
                    builder.where() + Quote(cells[channel]) +
                        " is not a channel, or a range such as 11-26");
        std::vector<std::optional<double>> on(heard.empty() ? 1 : 0);
        std::copy_if(heard.begin(), heard.end(), std::back_inserter(on), [&](double each) {
            return !areStated || channels.count(each) > 0;
        });
        const bool isUsable =
            !cells[columns.from].empty() && !cells[columns.to].empty() && !on.empty();
        const auto measured = isUsable && columns.ratio
                                  ? ReadRowRatio(row, columns, number, builder)
                                  : std::pair(1.0, 1.0);
        if (!isUsable || !measured)
        {
            skipped.push_back(row.line);
            return;
        }
        channels.insert(heard.begin(), areStated ? heard.begin() : heard.end());
        HDR_REQUIRE((kept += on.size()) <= MAX_RATIOS && channels.size() <= MAX_CHANNELS,
                    builder.where() +
                        "a K7 trace is limited to 10,000,000 ratios and 256 channels");
        const NodeIndex from = builder.Node(cells[columns.from]);
        auto& bursts = links[{from, builder.Node(cells[columns.to])}];
        for (const std::optional<double>& each : on)
        {
            bursts.insert({*timeS, {each, measured->first}});
        }
    });
    if (!skipped.empty())
    {
        builder.warnings.push_back(
            table.Where(skipped[0]) + "skipped " + Count(skipped.size(), "row") +
            " without a src, a dst, a ratio or one of the listed channels, the first here");
    }
    channels = channels.empty() ? std::set{0.0} : channels;
    for (const auto& [link, bursts] : links)
    {
        double mean = 0;
        for (double each : channels)
        {
            mean += MeanOverTime(bursts, each, endS) / static_cast<double>(channels.size());
        }
        builder.links.Add({link.first, link.second},
                          columns.ratio ? std::optional(mean) : std::nullopt);
    }
    if (builder.options.replay && columns.ratio)
    {
        Require(endS > startS,
                table.Where(0) + "all rows have one time, so there is nothing to replay");
        builder.replay.emplace();
        for (const auto& [link, bursts] : links)
        {
            (*builder.replay)[link] = Replay(bursts, channels, startS, endS);
        }
    }
    builder.form = "a K7 trace on " + Count(channels.size(), "channel") + ": " + builder.form;
    if (!areStated && channels.size() > 1)
    {
        builder.warnings.push_back(
            table.Where(0) + "no list of channels stands above the table, so this was read as " +
            builder.form);
    }
}

} // namespace ns3::hdr::io
