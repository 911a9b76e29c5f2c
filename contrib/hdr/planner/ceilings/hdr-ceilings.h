// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CEILINGS_H
#define HDR_CEILINGS_H

#include "ns3/hdr-link-model.h"
#include "ns3/hdr-plan.h"

// A ceiling is the set of delivered rates with the greatest sum of logarithms, under some rules.

namespace ns3::hdr
{

/// What the relays can spend on data, and what data costs them.
struct EnergyBudget
{
    LinkRules links;
    std::vector<double> spendableW; ///< By NodeIndex. It is 0 or less if a relay can spend nothing.
    double directRatePps = 0;       ///< What each source next to the sink offers.
};

struct Ceiling
{
    /// Delivered, for each source. 0 for a direct source, and for one with no usable path.
    std::vector<double> ratesPps;

    /// The sum of the logs of the positive rates is at most this far below its maximum, as a
    /// solution of the dual problem proves. Each rate is then within a factor of about
    /// 1 ± sqrt(2 gap) of the true one.
    double gap = 0;
};

/// On the plan's paths, if each relay can carry `capacitiesPps[node]` and nothing else costs
/// energy.
Ceiling FindOptimum(const Plan& plan, const std::vector<double>& capacitiesPps);

/// On the plan's paths, with overhearing, losses, retries and the direct sources' packets paid for.
/// It keeps every relay on a path alive, and leaves out paths through one that can spend nothing.
Ceiling FindAttainable(const Network& network, const Plan& plan, const EnergyBudget& budget);

} // namespace ns3::hdr

#endif
