// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_ENGINE_H
#define HDR_SLOT_ENGINE_H

#include "../../../testbed/energy/radios.h"

#include "ns3/hdr-experiment.h"

namespace ns3::hdr
{

/// An observer hears of a run's progress about this often.
constexpr double PROGRESS_CALLS = 1000;

/// Runs an experiment on the ideal radio with no ns-3 events. It steps from one report, decision or
/// change of supply to the next. Reports and broadcasts take no time, so there are no delays to
/// give.
RunResult RunSlots(const Experiment& experiment, const Radios& radios, const RunObserver& observer);

} // namespace ns3::hdr

#endif
