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

/// What is left of a budget if the store keeps its relay on through the nights, which cost `darkW`
/// on average, provided that it is large enough. A trace is left in any case, so that relays keep
/// their order when paths are planned.
inline double
BudgetAfterNightsW(double spendableW, double darkW, double capacityJ)
{
    return capacityJ >= darkW * 86400 ? std::max(spendableW - darkW, spendableW / 100) : spendableW;
}

} // namespace ns3::hdr

#endif
