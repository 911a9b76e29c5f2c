// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_AUTO_DURATION_H
#define HDR_AUTO_DURATION_H

#include "ns3/hdr-ceilings.h"
#include "ns3/hdr-controller.h"
#include "ns3/hdr-experiment.h"

namespace ns3::hdr
{

/// The settings with the shortest warm-up and duration that cover every fault and whole repeats of
/// the traces, and that measure for at least `spanS`. A trace that does not repeat is run to its
/// end, after a warm-up that takes in its first light.
Settings FitDuration(Settings settings, double spanS);

/// Runs an experiment for longer and longer, until it has settled and two tries agree. `budget`
/// has its relays' budgets and `control` its sink's constants, and `run` gives the result of
/// settings whose duration is fixed.
RunResult RunUntilSettled(const Experiment& experiment,
                          const EnergyBudget& budget,
                          const ControlParameters& control,
                          const std::function<RunResult(const Settings&)>& run);

} // namespace ns3::hdr

#endif
