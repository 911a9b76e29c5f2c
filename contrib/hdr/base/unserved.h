// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_UNSERVED_H
#define HDR_UNSERVED_H

#include <optional>

namespace ns3::hdr
{

/// Whether a source that is not direct delivered nothing, or only the last trickle of a store
/// although its ceiling is 0. `meanPps` is the mean throughput of the run's sources.
inline bool
IsUnserved(double throughputPps, std::optional<double> ceilingPps, double meanPps)
{
    return throughputPps == 0 || (ceilingPps == 0 && throughputPps < meanPps / 100);
}

} // namespace ns3::hdr

#endif
