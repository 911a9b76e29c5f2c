// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_TRACE_H
#define HDR_TRACE_H

#include <vector>

namespace ns3::hdr
{

/// A step function of time: values[i] holds from startsS[i] to the next start, the last to endS.
struct Trace
{
    std::vector<double> startsS; ///< Increasing, from 0.
    std::vector<double> values;  ///< Finite and not negative. W/m² for light, W for power.
    double endS = 0;
};

} // namespace ns3::hdr

#endif
