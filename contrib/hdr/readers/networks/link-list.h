// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_LINK_LIST_H
#define HDR_IO_LINK_LIST_H

#include "ns3/hdr-network-reader.h"

#include <deque>

namespace ns3::hdr::io
{

/// Whether a heading or an attribute's name is that of delivery ratios, such as "mean PDR (%)".
bool NamesDelivery(std::string_view name, const NetworkOptions& options);

/// Links as a file lists them, with repeats, self-links and any delivery ratios.
/// A member that throws InputError starts its message with `where()`.
class LinkList
{
  public:
    LinkList(const NetworkOptions& options,
             const std::function<std::string()>& where,
             std::vector<std::string>& warnings);

    std::deque<Link> listed;     ///< Each from a to b.
    bool expectsRepeats = false; ///< The format lists a link at both of its ends.

    /// `bothWays` says that the format gives the ratio for both directions.
    void Add(Link link, std::optional<double> ratio = {}, bool bothWays = false);

    /// Says where the ratios come from: a heading or an attribute, which may state per cent.
    void NameRatios(std::string_view name);

    const std::string& RatioName() const
    {
        return m_ratioName;
    }

    /// A ratio from its text, such as "0.9" or "90%", whose number may be known already.
    double ReadRatio(std::string_view text, std::optional<double> number = {});

    /// Whether ReadAttribute has any use for an attribute of this name.
    static bool Heeds(std::string_view name, const NetworkOptions& options);

    /// The ratio that such an attribute of an edge gives, if it is no mere weight.
    std::optional<double> ReadAttribute(std::string_view name, std::string_view value);

    /// Notes numbers that may tell good links from bad, and are not used.
    void IgnoreWeights(const std::string& what);

    /// Sets the network's links and ratios, and returns the pairs that are too weak to be links.
    std::vector<Link> Merge(Network& network);

    /// Tells that Merge dropped so many pairs, and why.
    std::string DescribeWeak(size_t count) const;

  private:
    struct Rating
    {
        std::optional<double> ratio;
        bool bothWays = false;
    };

    struct Pair;

    void MergePerfect(Network& network);
    void SettleScale();
    std::vector<Pair> GatherPairs() const;

    const NetworkOptions& m_options;
    const std::function<std::string()>& m_where;
    std::vector<std::string>& m_warnings;
    std::deque<Rating> m_ratings; ///< Up to the last listed link that has a ratio.
    std::string m_ratioName;
    bool m_isPercent = false;
    std::string m_aboveOne; ///< The complaint about the first such ratio.
    std::string m_ignored;
    size_t m_oneWayPairs = 0;
};

} // namespace ns3::hdr::io

#endif
