// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CEILINGS_H
#define HDR_CEILINGS_H

#include "ns3/hdr-link-model.h"
#include "ns3/hdr-plan.h"

#include <cmath>
#include <map>
#include <optional>

// A ceiling is the set of delivered rates with the greatest sum of logarithms, under some rules.

namespace ns3::hdr
{

/// Pairs of a start and an end. They may overlap.
using Intervals = std::vector<std::pair<double, double>>;

/// What the relays can spend on data, and what data costs them.
struct EnergyBudget
{
    LinkRules links;
    std::vector<double> spendableW; ///< By NodeIndex. It is 0 or less if a relay can spend nothing.
    double directRatePps = 0;       ///< What each source next to the sink offers.
    /// When relays are out of order, and so overhear nothing, in shares of the budget's time.
    std::map<NodeIndex, Intervals> outages{};
    std::optional<double> demandPps{};        ///< No source offers more, unless it is direct.
    std::map<NodeIndex, double> demandsPps{}; ///< For these sources, in place of either rate.

    /// It is infinite for a source that has none.
    double GetDemandPps(NodeIndex source) const
    {
        const auto own = demandsPps.find(source);
        return own == demandsPps.end() ? demandPps.value_or(HUGE_VAL) : own->second;
    }

    bool HasDemand() const
    {
        return demandPps || !demandsPps.empty();
    }
};

struct Ceiling
{
    /// Delivered, for each source. 0 for a direct source, and for one with no usable path.
    std::vector<double> ratesPps;

    /// The sum of the logs of the positive rates is at most this far below its maximum, as a
    /// solution of the dual problem proves. Each rate is then within a factor of about
    /// 1 ± sqrt(2 gap) of the true one.
    double gap = 0;

    /// By NodeIndex, from FindOptimum and FindAttainable: 1% more for a relay to spend raises the
    /// sum of the logs by about a hundredth of this.
    std::vector<double> prices{};
};

/// On the plan's paths, if each relay can carry `capacitiesPps[node]` and nothing else costs
/// energy.
Ceiling FindOptimum(const Plan& plan, const std::vector<double>& capacitiesPps);

/// The same, if a sensing tag's own packet takes `ownShare` of what a relayed one does.
Ceiling FindOptimum(const Plan& plan,
                    const std::vector<double>& capacitiesPps,
                    double ownShare,
                    std::optional<double> demandPps);

/// On the plan's paths, with overhearing, losses, retries and the direct sources' packets paid for.
/// It keeps every relay on a path alive, and leaves out paths through one that can spend nothing.
/// A relay with outages overhears a path for the share of that path's working time in which it is
/// in order itself.
Ceiling FindAttainable(const Network& network, const Plan& plan, const EnergyBudget& budget);

/// On any number of any paths, without overhearing. A protocol can beat it only by letting
/// relays run empty, since they then do not idle. Each rate is proven to within 1%. There is none
/// if a fixed number of steps does not give that proof.
std::optional<Ceiling> FindLimit(const Network& network, const EnergyBudget& budget);

/// A relay whose power holds back the geometric mean of the attainable rates.
struct Bottleneck
{
    NodeIndex relay = 0;
    double price = 0; ///< 1% less for it to spend lowers that mean by at least this many per cent.
    double gain = 0;  ///< The share by which the mean rises if it can spend twice as much.
};

/// Up to `count` of the dearest relays, with the greatest gain first. The paths stay as they are.
/// A relay is left out if it gains nothing alone, as when the next on its path is just as weak.
std::vector<Bottleneck> FindBottlenecks(const Network& network,
                                        const Plan& plan,
                                        const EnergyBudget& budget,
                                        size_t count);

} // namespace ns3::hdr

#endif
