// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SHARES_H
#define HDR_SHARES_H

#include "measurement.h"

namespace ns3::hdr
{

/// Fills in a result's ceilings, its shares of them, and the stages between the limit and itself.
void AddCeilings(RunResult& result, const RunFacts& run, const std::vector<RelayFlows>& flows);

} // namespace ns3::hdr

#endif
