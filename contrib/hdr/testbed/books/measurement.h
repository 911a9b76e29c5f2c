// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_MEASUREMENT_H
#define HDR_MEASUREMENT_H

#include "ns3/hdr-budget-meters.h"
#include "ns3/hdr-ceilings.h"
#include "ns3/hdr-result.h"
#include "ns3/hdr-settings.h"

namespace ns3::hdr
{

/// One relay at one time.
struct RelayBooks
{
    RelayResult result;
    StoreSettings store;
    BudgetMeter budget;
    double firmW = 0;
    double idleW = 0; ///< While it is on.
    Intervals outagesS;
};

/// One relay's mean flows of energy over the measured time.
struct RelayFlows
{
    double harvestW = 0;
    double netW = 0;       ///< Its net harvest, if it were always on.
    double spendableW = 0; ///< Its budget, less what other devices took.
    double firmW = 0;      ///< Its firm budget, which is 0 if it was out of order at any time.
    double darkW = 0;      ///< See BudgetMeter.
    double darkPaidW = 0;
    double spentW = 0;   ///< On traffic.
    double controlW = 0; ///< The part of that for control frames and acknowledgements.
    double spilledW = 0;
    double storedW = 0; ///< Negative if its store has drained.
    double selfDischargedW = 0;
    double idleW = 0;     ///< What idling would take if it were always on.
    double levelJ = 0;    ///< Above the off level, midway between the first and the last.
    double wakingJ = 0;   ///< After a night of being off, what it must gather before it works.
    double offShare = 0;  ///< Of the time, for want of energy.
    bool carried = false; ///< It has relayed data.
    bool steady = true;   ///< Its light hardly changed, and nor did its being in order.
    Intervals outagesS;   ///< Those that reach into the measured time.

    /// The part of darkPaidW that came out of its harvest, and not out of its charge.
    double GetDarkRepaidW() const
    {
        return std::max(darkPaidW + std::min(storedW, 0.0), 0.0);
    }

    /// The share of its budget that traffic and the dark took. The budget must be positive.
    double GetUse() const
    {
        return (spentW + darkPaidW) / spendableW;
    }
};

/// What the relays had and did in the measured time.
struct Measurement
{
    double fromS = 0;
    double untilS = 0;
    std::vector<RelayFlows> relays; ///< By NodeIndex.
};

/// From the same relays' books at two times. With no time between them, all flows are 0.
Measurement Measure(size_t nodeCount,
                    const std::vector<RelayBooks>& before,
                    const std::vector<RelayBooks>& after,
                    double fromS,
                    double untilS);

/// `budget` with the relays' amounts and outages.
EnergyBudget MakeBudget(const Measurement& measured, EnergyBudget budget);

/// What a relay could spend in the measured time until its meter read `spendableJ`. What it had
/// banked in a failure before that time is part of its first charge, and not of its budget.
double SpendableSinceJ(const RelayBooks& before, double spendableJ);

/// The outages in shares of the time between `fromS` and `untilS`.
std::map<NodeIndex, Intervals> ScaleOutages(const std::vector<RelayFlows>& relays,
                                            double fromS,
                                            double untilS);

} // namespace ns3::hdr

#endif
