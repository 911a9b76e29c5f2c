// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_WALK_H
#define HDR_SLOT_WALK_H

#include "../agents/resolved-run.h"
#include "lossy-links.h"

// Single frames on the slot engine. They take no time, and are paid for try by try, as on the ideal
// radio. Call these within SlotStores::Lend.

namespace ns3::hdr
{

/// What happened to one frame on one hop.
struct Attempt
{
    uint32_t tries = 0;                ///< Those that the sender paid for.
    std::optional<DropReason> failure; ///< Nothing if it arrived.
};

/// The frame's costs go into `account`, and those of its acknowledgements into control. A null
/// radio is mains-powered. Overhearing is left to the caller.
Attempt WalkHop(const Ptr<RadioEnergyModel>& sender,
                const Ptr<RadioEnergyModel>& receiver,
                const LossyHop& hop,
                const FrameCosts& costs,
                Store::Account account,
                double timeS,
                Dice& dice);

/// Walks an errand out and back. Returns whether it came back.
bool WalkErrand(Errand& errand,
                const ResolvedRun& run,
                const Radios& radios,
                double timeS,
                LossyLinks& links,
                Dice& dice,
                FrameTally& frames);

} // namespace ns3::hdr

#endif
