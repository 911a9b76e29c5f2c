// SPDX-License-Identifier: GPL-2.0-only
#include "link-list.h"

#include "ns3/hdr-geometry.h"

#include <array>
#include <numeric>
#include <set>

namespace ns3::hdr::io
{
namespace
{

constexpr std::string_view OF_FRAMES =
    "n num nb count cnt total ok packets pkts pkt frames msgs messages numpackets totalpackets";
const char* const TOO_MANY_LINKS = "the network has more than the limit of 20,000,000 links";

Link
Ordered(Link link)
{
    return {std::min(link.a, link.b), std::max(link.a, link.b)};
}

/// The same for both directions.
uint64_t
KeyOf(Link link)
{
    return uint64_t{Ordered(link).a} << 32 | Ordered(link).b;
}

bool
SaysPercent(std::string_view name)
{
    const std::string lower = Lower(name);
    return Contains(lower, "%") || Contains(lower, "perc") || Contains(lower, "pct") ||
           Contains(lower, "per cent");
}

} // namespace

/// All that is listed about two nodes.
struct LinkList::Pair
{
    struct Direction
    {
        double sum = 0;
        double count = 0;
        bool isListed = false; ///< By a row that speaks of this direction alone.
    };

    Link link;
    std::array<Direction, 2> directions{}; ///< From a to b, and back.
    bool hasUnratedRow = false;

    double Ratio(size_t way, bool isDirected) const
    {
        const Direction& own = directions[way];
        const Direction& used = own.count > 0 || isDirected ? own : directions[1 - way];
        return used.count > 0 ? RoundDecimal(used.sum / used.count) : (hasUnratedRow ? 1 : 0);
    }
};

bool
NamesLoss(std::string_view name)
{
    // "per" is also a word, as in "per cent".
    return IsOneOf(ParseHeading(name).name, {"per", "perpct", "perpercent", "meanper", "avgper"}) ||
           (HasWord(name, "per") && Contains(name, "PER")) ||
           HasWord(
               name,
               "plr fer bler loss losses lossra* lost packetloss* pktloss* err error* drop* fail*");
}

bool
NamesDelivery(std::string_view name, const NetworkOptions& options)
{
    const Heading heading = ParseHeading(name);
    if (!options.delivery.empty())
    {
        return options.delivery != "none" && MatchesHeading(heading, options.delivery);
    }
    static const auto FILLERS = Words("mean average avg measured link packet pkt probability prob "
                                      "ratio rate percentage percent perc pct");
    std::string core = heading.name;
    for (std::string_view filler : FILLERS)
    {
        ReplaceAll(core, filler, "");
    }
    const bool isShare =
        Contains(heading.name, "rat") || Contains(heading.name, "prob") || SaysPercent(name);
    return IsOneOf(core, {"pdr", "prr", "psr", "delivery", "reliability"}) ||
           (isShare && IsOneOf(core, {"reception", "success"})) ||
           (core.empty() && Contains(heading.name, "prob")) ||
           IsOneOf(Lower(heading.unit), {"pdr", "prr"});
}

bool
NamesOutcomes(std::string_view name)
{
    static const auto ARRIVED = Combine(
        "received receive recv rcvd recvd rcv rx delivered acked acks success successes heard",
        OF_FRAMES);
    static const auto LOST = Combine("lost dropped drops failed failures losses", OF_FRAMES);
    return Has(NamesLoss(name) ? LOST : ARRIVED, ParseHeading(name).name);
}

bool
NamesSent(std::string_view name)
{
    static const auto SENT =
        Combine("sent send tx transmitted transmissions attempts expected total", OF_FRAMES);
    return Has(SENT, ParseHeading(name).name);
}

void
LinkList::Add(Link link, std::optional<double> ratio, bool bothWays, double frames)
{
    // Each link may be listed in both directions, and one with a ratio takes four times the room.
    const size_t most = ratio || !m_ratings.empty() ? MAX_RATIOS : 2 * MAX_LINKS;
    HDR_REQUIRE(listed.size() < most,
                m_where() + TOO_MANY_LINKS + ", or 10,000,000 delivery ratios");
    if (ratio)
    {
        m_ratings.resize(listed.size());
        m_ratings.push_back({ratio, bothWays, static_cast<float>(frames)});
    }
    listed.push_back(link);
}

void
LinkList::NameRatios(std::string_view name)
{
    if (name == m_ratioName && !name.empty())
    {
        return;
    }
    Require(m_ratioName.empty() || Lower(m_ratioName) == Lower(name),
            m_where() + "delivery ratios may be in " + Quote(m_ratioName) + " or " + Quote(name) +
                "; choose with " + OptionName(m_options.text, "delivery"));
    m_ratioName = name;
    m_isPercent = SaysPercent(name) || SaysPercent(m_options.delivery);
    m_areLosses = NamesLoss(name) && !NamesDelivery(name, {});
}

std::string
LinkList::DescribeRatios() const
{
    const std::string deliveries = NamesOutcomes(m_ratioName) ? "deliveries" : "delivery ratios";
    const std::string what = ", with " + (m_areLosses ? "losses" : deliveries) + " in ";
    return m_ratioName.empty() ? "" : what + Quote(m_ratioName);
}

double
LinkList::ReadRatio(std::string_view text, std::optional<double> number)
{
    const auto start = [&] { return m_where() + "the delivery ratio " + Quote(text); };
    const bool hasSign = EndsWith(text, "%");
    if (const auto cell = ParseCellNumber(Trim(text.substr(0, text.size() - (hasSign ? 1 : 0)))))
    {
        number = number.value_or(cell->value);
    }
    HDR_REQUIRE(number.has_value(),
                start() + " is not a number; mend it, or set " + m_options.text.optionPrefix +
                    "delivery to none");
    HDR_REQUIRE(*number >= 0, start() + " is below 0");
    HDR_REQUIRE(*number <= 100 * MOST_RATIO, start() + " is above 1, and above 100%");
    const double ratio = hasSign || m_isPercent ? *number / 100 : *number;
    if (ratio > MOST_RATIO && m_aboveOne.empty())
    {
        m_aboveOne =
            start() + " is above 1; if the ratios are in per cent, put (%) in their heading";
    }
    if (ratio > 1 && m_capped.empty())
    {
        m_capped = start() + " is a little above 1; it and any others like it were read as 1";
    }
    return ratio > MOST_RATIO ? ratio : std::min(ratio, 1.0);
}

bool
LinkList::Heeds(std::string_view name, const NetworkOptions& options)
{
    return NamesDelivery(name, options) || NamesLoss(name) || NamesOutcomes(name) ||
           IsOneOf(Lower(name), {"weight", "cost", "etx", "quality", "lqi", "rssi", "snr"});
}

void
LinkList::ReadAttribute(std::string_view name, std::string_view value, std::optional<double>& ratio)
{
    if (!NamesDelivery(name, m_options))
    {
        IgnoreWeights("the attribute " + Quote(name), name);
        return;
    }
    NameRatios(name);
    ratio = Trim(value).empty() ? ratio : ReadRatio(Trim(value));
}

void
LinkList::IgnoreWeights(const std::string& what, std::string_view name)
{
    const bool counts = NamesOutcomes(name) && Lower(name) != "rx"; // That may be a power.
    m_ignored = m_ignored.empty() || counts ? what : m_ignored;
    m_ignoresCounts = m_ignoresCounts || counts;
}

/// Ratios that do not say so are in per cent only if most of them can be nothing else.
void
LinkList::SettleScale()
{
    if (m_aboveOne.empty())
    {
        m_warnings.insert(m_warnings.end(), m_capped.empty() ? 0 : 1, m_capped);
        return;
    }
    long balance = 0;
    double greatest = 0;
    for (const Rating& rating : m_ratings)
    {
        const double ratio = rating.ratio.value_or(0);
        balance += ratio > 1 ? 1 : (ratio > 0 ? -1 : 0);
        greatest = std::max(greatest, ratio);
    }
    Require(balance > 0 && greatest >= 10, m_aboveOne);
    m_warnings.push_back(m_where() + "the delivery ratios reach " + FormatNumber(greatest) +
                         ", and were read as per cent");
    for (Rating& rating : m_ratings)
    {
        rating.ratio =
            rating.ratio ? std::optional(std::min(*rating.ratio / 100, 1.0)) : std::nullopt;
    }
}

std::vector<LinkList::Pair>
LinkList::GatherPairs() const
{
    std::vector<uint32_t> order(listed.size());
    std::iota(order.begin(), order.end(), 0);
    std::stable_sort(order.begin(), order.end(), [&](uint32_t p, uint32_t q) {
        return KeyOf(listed[p]) < KeyOf(listed[q]);
    });
    std::vector<Pair> pairs;
    for (uint32_t row : order)
    {
        const Link link = listed[row];
        if (link.a == link.b)
        {
            continue;
        }
        if (pairs.empty() || KeyOf(pairs.back().link) != KeyOf(link))
        {
            pairs.push_back({Ordered(link)});
        }
        const auto [ratio, bothWays, frames] = row < m_ratings.size() ? m_ratings[row] : Rating{};
        pairs.back().hasUnratedRow |= !ratio;
        for (size_t way = 0; way < 2 && ratio; ++way)
        {
            if (bothWays || (way == 0) == (link.a < link.b))
            {
                Pair::Direction& direction = pairs.back().directions[way];
                direction = {direction.sum + frames * (m_areLosses ? 1 - *ratio : *ratio),
                             direction.count + frames,
                             direction.isListed || !bothWays};
            }
        }
    }
    return pairs;
}

/// For each node, whether the file would have listed what it sent.
std::vector<bool>
LinkList::FindSenders() const
{
    std::vector<bool> sends(MAX_NODES, expectsRepeats);
    for (size_t row = 0; row < listed.size(); ++row)
    {
        const auto [a, b] = listed[row];
        sends[a] = sends[a] || a != b;
        sends[b] = sends[b] || (row < m_ratings.size() && m_ratings[row].bothWays);
    }
    return sends;
}

void
LinkList::MergePerfect(Network& network)
{
    std::vector<Link>& links = network.links;
    links.resize(listed.size());
    std::transform(listed.begin(), listed.end(), links.begin(), Ordered);
    listed = {};
    const size_t count = links.size();
    links.erase(std::remove_if(links.begin(), links.end(), [](Link l) { return l.a == l.b; }),
                links.end());
    const size_t selfLinks = count - links.size();
    std::sort(links.begin(), links.end(), [](Link p, Link q) { return KeyOf(p) < KeyOf(q); });
    const auto isSame = [](Link p, Link q) { return KeyOf(p) == KeyOf(q); };
    links.erase(std::unique(links.begin(), links.end(), isSame), links.end());
    Require(links.size() <= MAX_LINKS, m_where() + TOO_MANY_LINKS);
    links.shrink_to_fit();
    if (links.size() < count && !expectsRepeats)
    {
        m_warnings.push_back(m_where() + "dropped " +
                             Count(count - selfLinks - links.size(), "repeated link") + " and " +
                             Count(selfLinks, "self-link"));
    }
    const std::string option = OptionName(m_options.text, "delivery");
    Require(IsOneOf(m_options.delivery, {"", "none"}),
            m_where() + option + " is " + Quote(m_options.delivery) + ", and no link has that");
    if (!m_ignored.empty() && m_options.delivery.empty())
    {
        Require(!m_ignoresCounts,
                m_where() + m_ignored +
                    " seems to count frames, which needs a table with the columns sent and "
                    "received; if it holds ratios, name it with " +
                    option + ", and for perfect links set that to none");
        m_warnings.push_back(m_where() + m_ignored +
                             " is ignored, so every link is perfect; if it holds delivery ratios "
                             "or losses, name it with " +
                             option);
    }
}

std::vector<Link>
LinkList::Merge(Network& network)
{
    if (m_ratings.empty())
    {
        MergePerfect(network);
        return {};
    }
    Require(m_options.minDelivery >= 0 && m_options.minDelivery <= 1,
            m_where() + OptionName(m_options.text, "min_delivery") + " must be from 0 to 1");
    SettleScale();
    const std::vector<Pair> pairs = GatherPairs();
    const bool isDirected = std::any_of(pairs.begin(), pairs.end(), [](const Pair& pair) {
        return pair.directions[0].isListed && pair.directions[1].isListed;
    });
    const std::vector<bool> sends = FindSenders();
    std::set<std::string> listeners;
    std::vector<Link> weak;
    size_t unrated = 0;
    bool allPerfect = true;
    for (const Pair& pair : pairs)
    {
        const auto [a, b] = pair.link;
        const bool bothSend = sends[a] && sends[b];
        if (isDirected && !bothSend)
        {
            listeners.insert(network.names[sends[a] ? b : a]);
        }
        const DeliveryRatios ratios{pair.Ratio(0, isDirected && bothSend),
                                    pair.Ratio(1, isDirected && bothSend)};
        const double least = std::min(ratios.aToB, ratios.bToA);
        const auto& [there, back] = pair.directions;
        if (least == 0 || least < m_options.minDelivery)
        {
            weak.push_back(pair.link);
            m_oneWayPairs +=
                isDirected && bothSend && std::min(there.count, back.count) == 0 ? 1 : 0;
            continue;
        }
        network.links.push_back(pair.link);
        network.ratios.push_back(ratios);
        unrated += there.count + back.count == 0 ? 1 : 0;
        allPerfect = allPerfect && least == 1;
    }
    network.ratios.resize(allPerfect ? 0 : network.links.size());
    if (!listeners.empty())
    {
        m_warnings.push_back(m_where() + "no row is sent by " +
                             ListQuoted({listeners.begin(), listeners.end()}) +
                             "; a node that only listened has its links alike both ways");
    }
    if (!weak.empty())
    {
        m_warnings.push_back(m_where() + DescribeWeak(weak.size()));
    }
    if (unrated > 0 && !m_ratioName.empty())
    {
        m_warnings.push_back(m_where() + "a ratio of 1 is taken for " + Count(unrated, "link") +
                             " without " + Quote(m_ratioName));
    }
    return weak;
}

std::string
LinkList::DescribeWeak(size_t count) const
{
    const bool isFlag = m_options.text.optionPrefix == "--";
    return "dropped " + Count(count, "pair") + " as too weak" +
           (m_oneWayPairs > 0
                ? " (" + std::to_string(m_oneWayPairs) + " listed in one direction only)"
                : "") +
           ", since a link must deliver " + FormatNumber(m_options.minDelivery) + " both ways; " +
           OptionName(m_options.text, "min_delivery") + (isFlag ? " or network.min_delivery" : "") +
           " sets that";
}

} // namespace ns3::hdr::io
