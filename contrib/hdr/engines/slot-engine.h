// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_ENGINE_H
#define HDR_SLOT_ENGINE_H

#include "../model/protocol/control-load.h"

namespace ns3::hdr
{

/// Runs an experiment on the ideal radio with one step for each period and no ns-3 events.
/// Reports and broadcasts take no time, so there are no delays to give. Losses are drawn from
/// `stream`.
RunResult RunSlots(const Experiment& experiment,
                   const Radios& radios,
                   int64_t stream,
                   const RunObserver& observer);

} // namespace ns3::hdr

#endif
