// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_DOUBTS_H
#define HDR_DOUBTS_H

#include "measurement.h"

#include "ns3/hdr-controller.h"

namespace ns3::hdr
{

/// What stands against a result whose other figures are complete. `restraints` covers the measured
/// time, as `flows` does.
std::vector<Doubt> FindDoubts(const RunFacts& run,
                              const RunResult& result,
                              const std::vector<RelayFlows>& flows,
                              const std::vector<Restraint>& restraints);

/// Changes the advice of an UNSETTLED doubt to that for an automatic duration.
void GiveUpSettling(Doubt& unsettled, double durationS);

} // namespace ns3::hdr

#endif
