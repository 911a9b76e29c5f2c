// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_ERRANDS_H
#define HDR_SLOT_ERRANDS_H

#include "../model/protocol/resolved-run.h"
#include "lossy-hop.h"

namespace ns3::hdr
{

/// Walks an errand out and back in no time, and charges the relays for it. Returns whether it came
/// back. Every relay must have been billed up to `timeS`.
bool WalkErrand(Errand& errand,
                const ResolvedRun& run,
                double timeS,
                LossyLinks& links,
                Dice& dice);

} // namespace ns3::hdr

#endif
