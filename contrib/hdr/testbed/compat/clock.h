// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLOCK_H
#define HDR_CLOCK_H

#include "ns3/simulator.h"

#include <algorithm>
#include <cmath>
#include <optional>

namespace ns3::hdr
{

inline double
GetStepsPerS()
{
    static const auto stepsPerS = static_cast<double>(Seconds(1).GetTimeStep());
    return stepsPerS;
}

/// Time::GetSeconds, but several times faster, and exact for whole seconds.
inline double
ToSeconds(const Time& time)
{
    return static_cast<double>(time.GetTimeStep()) / GetStepsPerS();
}

inline double
NowS()
{
    return ToSeconds(Simulator::Now());
}

/// A delay after which NowS() has reached `timeS`; nothing if that is beyond ns-3's clock.
inline std::optional<Time>
DelayUntil(double timeS)
{
    if (!(timeS < 0.999 * ToSeconds(Time::Max())))
    {
        return std::nullopt;
    }
    // The factor outweighs the rounding of a late time to a double.
    const int64_t steps = std::llround(timeS * (1 + 1e-15) * GetStepsPerS());
    return TimeStep(std::max<int64_t>(steps - Simulator::Now().GetTimeStep(), 0) + 1);
}

} // namespace ns3::hdr

#endif
