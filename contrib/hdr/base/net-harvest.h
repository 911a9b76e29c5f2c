// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_NET_HARVEST_H
#define HDR_NET_HARVEST_H

#include "ns3/hdr-settings.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr
{

/// What a harvest leaves after charging losses, leakage and a steady draw such as idling. It is
/// negative in the dark. Self-discharge is left out, since it depends on the level.
inline double
NetHarvestW(double efficiency, double harvestW, double drainW)
{
    return efficiency * harvestW - drainW;
}

inline double
NetHarvestW(const StoreSettings& store, double harvestW, double drawW)
{
    return NetHarvestW(store.chargeEfficiency, harvestW, store.leakageW) - drawW;
}

/// What a completed store holds above its off level when it is first on.
inline double
FindStartingChargeJ(const StoreSettings& store)
{
    return (*store.initialJ > store.offJ ? *store.initialJ : *store.restartJ) - store.offJ;
}

/// What decides how much a relay will have for packets.
struct Prospect
{
    double spendableW = 0; ///< If it is empty in the dark.
    double darkW = 0;      ///< Its mean loss in the dark, if it stays on.
    double chargeJ = 0;    ///< What the sink first means to keep in its store.
    double selfDischargePerS = 0;
    double offLeakageW = 0; ///< The part of darkW that leaks from below its off level anyway.
};

/// What paths should be planned for, `aheadS` from now. A relay that is still charged then also
/// pays for the dark. That takes the charge of two nights, since the sink writes the first off. A
/// trace is left in any case, so that such relays keep their order.
inline double
PlanningBudgetW(const Prospect& relay, double aheadS = 30 * 86400.0)
{
    constexpr double TWO_DAYS_S = 2 * 86400;
    constexpr double LEAST_SHARE = 0.01;
    const double leftJ = relay.chargeJ * std::exp(-relay.selfDischargePerS * aheadS) -
                         std::max(relay.darkW - relay.spendableW, 0.0) * aheadS;
    const double paidW = leftJ >= relay.darkW * TWO_DAYS_S ? relay.darkW : relay.offLeakageW;
    return paidW > 0 && relay.spendableW > 0
               ? std::max(relay.spendableW - paidW, LEAST_SHARE * relay.spendableW)
               : relay.spendableW;
}

} // namespace ns3::hdr

#endif
