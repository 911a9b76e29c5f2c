// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CONTROLLER_PARTS_H
#define HDR_CONTROLLER_PARTS_H

#include "hdr-controller.h"
#include "target.h"

namespace ns3::hdr
{

struct Controller::RouteState
{
    PathWatch watch;
    uint32_t watchedAs = 0; ///< The RouteId whose watch counts: path 0's, for identical paths.
    bool live = false;      ///< Its deadline has not passed.
    bool idle = false;
    uint64_t delivered = 0; ///< Since the last reckoning.
    double packets = 0;     ///< In a period, as they are in the loads.
    /// What a packet costs which relay. A large network reads these faster in single precision.
    std::vector<std::pair<uint32_t, float>> tollsJ;
    std::vector<uint32_t> ownGroups; ///< Those of PathView::ownRelays.
};

struct Controller::Parts
{
    LevelEstimates estimates;
    Throttle throttle;
    std::vector<HeldTarget> heldTargets{}; ///< Of the view's relays. The law uses one kind.
    std::vector<ForecastTarget> forecastTargets{};
};

/// Whether the relay has reported, and is on a path that is not silent.
inline bool
Controller::IsKnown(size_t relay) const
{
    return m_livePaths[relay] > 0 && m_parts->estimates.HasHeard(relay);
}

} // namespace ns3::hdr

#endif
