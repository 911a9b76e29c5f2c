// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CHECK_SETTINGS_H
#define HDR_CHECK_SETTINGS_H

#include "setting.h"

// The one validator of settings, for scenarios, scripts and Simulate. What depends on the radio or
// on the plan is left to CheckExperiment.

namespace ns3::hdr
{

/// Is told the key at fault and the cause, and throws.
using Refusal = std::function<void(const std::string& key, const std::string& cause)>;

/// Throws InputError, with `prefix` before the key.
Refusal RefuseUnder(const std::string& prefix = "");

/// Each setting against its own limits.
void CheckEach(const std::vector<Setting>& settings, const Refusal& refuse);

template <typename Values>
void
CheckLimits(Values values, const Refusal& refuse = RefuseUnder())
{
    CheckEach(ListSettings(values), refuse);
}

/// All but the harvests and the faults.
void CheckRun(const Settings& settings, const Refusal& refuse);

void CheckHarvest(const HarvestSettings& harvest, const Settings& run, const Refusal& refuse);
void CheckFault(const Fault& fault, const Refusal& refuse);

/// One relay's own store and costs, with the rest of `radio`.
void CheckHardware(const StoreSettings& store,
                   const RadioCosts& costs,
                   RadioSettings radio,
                   const Refusal& refuse);

/// Why the fault cannot happen where it is said to; "" if it can.
std::string FindMisplacement(const Fault& fault, const Network& network);

/// Throws InputError unless the network has no ratios, or two from 0 to 1 for each link, and its
/// replay and roles are sound.
void CheckRatios(const Network& network);

/// In a network with sensing tags, an hdr.max_rate below the default is a demand.
std::optional<double> FindCappedDemandPps(const Network& network, const ControlSettings& settings);

} // namespace ns3::hdr

#endif
