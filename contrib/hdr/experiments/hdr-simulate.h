// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SIMULATE_H
#define HDR_SIMULATE_H

#include "ns3/hdr-ceilings.h"
#include "ns3/hdr-experiment.h"

namespace ns3::hdr
{

/// Throws InputError, naming the scenario key, if the experiment cannot be run as it stands.
void CheckExperiment(const Experiment& experiment);

/// Each node's mean harvest over the time after the warm-up, as the packets that its radio could
/// relay in a second; 0 for a node with mains power.
std::vector<double> MeanHarvestsPps(const Network& network, const Settings& settings);

/// What holds on every link of such a radio.
LinkRules MakeLinkRules(const RadioSettings& radio);

/// What each relay can spend in that time, and what packets cost it.
EnergyBudget MeanBudget(const Network& network, const Settings& settings);

/// The same, less the idling at night where a forecast or a demand keeps the relays on. That is
/// what they will really have, and what MakeInformedPlan should be given.
EnergyBudget PlanningBudget(const Network& network, const Settings& settings);

/// Checks and runs a whole experiment on the engine that it names. It uses and then destroys the
/// ns-3 simulator, so it may be called again and again, but not from within a simulation.
RunResult Simulate(const Experiment& experiment, const RunObserver& observer = {});

} // namespace ns3::hdr

#endif
