// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_MEASUREMENT_H
#define HDR_MEASUREMENT_H

#include "ns3/hdr-ceilings.h"
#include "ns3/hdr-rate-law.h"
#include "ns3/hdr-result.h"
#include "ns3/hdr-settings.h"

namespace ns3::hdr
{

/// What a run was.
struct RunFacts
{
    const Network& network;
    const Plan& plan;
    LinkRules links;
    ControlSettings settings;
    ControlParameters control;
    const LinkModel& fullLinks; ///< With costs that `links` leaves out.
    std::vector<double> replanTimesS;
};

/// One relay at one time.
struct RelayBooks
{
    RelayResult result;
    StoreSettings store;
    bool failed = false; ///< Through all of the measured time.
    double idleW = 0;    ///< While it is on.
};

/// One relay's mean flows of energy over the measured time.
struct RelayFlows
{
    double harvestW = 0;
    double spendableW = 0; ///< What reaches its store, less what it must lose with no traffic.
    double spentW = 0;     ///< On traffic.
    double controlW = 0;   ///< The part of that for control frames and acknowledgements.
    double spilledW = 0;
    double storedW = 0; ///< Negative if its store has drained.
    double selfDischargedW = 0;
    double idleW = 0;     ///< What idling would take if it were always on.
    bool carried = false; ///< It has relayed data.
};

/// By NodeIndex, from the same relays' books at two times. With no time between them, all are 0.
std::vector<RelayFlows> MeasureFlows(size_t nodeCount,
                                     const std::vector<RelayBooks>& before,
                                     const std::vector<RelayBooks>& after,
                                     double spanS);

EnergyBudget MakeBudget(const std::vector<RelayFlows>& flows,
                        const LinkRules& links,
                        double directRatePps);

} // namespace ns3::hdr

#endif
