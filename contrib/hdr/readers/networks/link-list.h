// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_IO_LINK_LIST_H
#define HDR_IO_LINK_LIST_H

#include "../tables/columns.h"

#include "ns3/hdr-network-reader.h"

#include <deque>

namespace ns3::hdr::io
{

constexpr size_t MAX_RATIOS = 10'000'000;

/// Frames that arrive twice can lift a measured ratio above 1. Up to this, it is read as 1.
constexpr double MOST_RATIO = 1.2;

/// Whether it is the name of losses, such as "PER" or "loss_rate".
bool NamesLoss(std::string_view name);

/// Whether a heading or an attribute's name is that of delivery ratios, such as "mean PDR (%)".
bool NamesDelivery(std::string_view name, const NetworkOptions& options);

/// Whether it is the name of a count of frames that arrived or were lost, such as "rx_count".
bool NamesOutcomes(std::string_view name);

/// Whether it is the name of a count of frames that were sent.
bool NamesSent(std::string_view name);

/// Links as a file lists them, with repeats, self-links and any delivery ratios.
/// A member that throws InputError starts its message with `where()`.
class LinkList
{
  public:
    LinkList(const NetworkOptions& options,
             const std::function<std::string()>& where,
             std::vector<std::string>& warnings)
        : m_options(options),
          m_where(where),
          m_warnings(warnings)
    {
    }

    std::deque<Link> listed;     ///< Each from a to b.
    bool expectsRepeats = false; ///< The format lists a link at both of its ends.

    /// `bothWays` says that the format gives the ratio for both directions. Repeated ratios
    /// are averaged by their `frames`.
    void Add(Link link, std::optional<double> ratio = {}, bool bothWays = false, double frames = 1);

    /// Says where the ratios come from: a heading or an attribute, which may state per cent,
    /// or that they are losses.
    void NameRatios(std::string_view name);

    /// Such as: , with delivery ratios in "pdr". Empty if they have no name.
    std::string DescribeRatios() const;

    /// A ratio from its text, such as "0.9" or "90%", whose number may be known already.
    double ReadRatio(std::string_view text, std::optional<double> number = {});

    /// Whether ReadAttribute has any use for an attribute of this name.
    static bool Heeds(std::string_view name, const NetworkOptions& options);

    /// Sets the ratio from such an attribute of an edge, if it is no mere weight.
    void ReadAttribute(std::string_view name, std::string_view value, std::optional<double>& ratio);

    /// Notes numbers that may tell good links from bad, and are not used.
    void IgnoreWeights(const std::string& what, std::string_view name = "");

    /// Gives a network of names its links and ratios, and returns the pairs that are too weak to be
    /// links.
    std::vector<Link> Merge(Network& network);

    /// Tells that Merge dropped so many pairs, and why.
    std::string DescribeWeak(size_t count) const;

  private:
    struct Rating
    {
        std::optional<double> ratio;
        bool bothWays = false;
        float frames = 1;
    };

    struct Pair;

    void MergePerfect(Network& network);
    void SettleScale();
    std::vector<Pair> GatherPairs() const;
    std::vector<bool> FindSenders() const;

    const NetworkOptions& m_options;
    const std::function<std::string()>& m_where;
    std::vector<std::string>& m_warnings;
    std::deque<Rating> m_ratings; ///< Up to the last listed link that has a ratio.
    std::string m_ratioName;
    bool m_isPercent = false;
    bool m_areLosses = false;
    std::string m_aboveOne; ///< The complaint about the first ratio that is far above 1.
    std::string m_capped;   ///< The warning about the first that is a little above.
    std::string m_ignored;
    bool m_ignoresCounts = false;
    size_t m_oneWayPairs = 0;
};

} // namespace ns3::hdr::io

#endif
