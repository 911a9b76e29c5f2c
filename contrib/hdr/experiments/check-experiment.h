// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CHECK_EXPERIMENT_H
#define HDR_CHECK_EXPERIMENT_H

#include "ns3/hdr-experiment.h"
#include "ns3/hdr-rate-law.h"

namespace ns3::hdr
{

/// The part of CheckExperiment that needs no plan. It catches all that would make ns-3 abort.
void CheckSettings(const Network& network, const Settings& settings);

/// With the law and the rule that its settings name, unless it has its own.
Experiment WithNamedControl(Experiment experiment);

/// CheckExperiment, which also gives the constants of HDR's sink. Other protocols get only a
/// period, of 1 s.
ControlParameters CheckAndResolve(const Experiment& experiment);

} // namespace ns3::hdr

#endif
