// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RADIOS_H
#define HDR_RADIOS_H

#include "../results/tally.h"

#include "ns3/hdr-experiment.h"
#include "ns3/hdr-radio-energy-model.h"

namespace ns3::hdr
{

/// Each node's radio, by NodeIndex; null for the sink and the sources.
using Radios = std::vector<Ptr<RadioEnergyModel>>;

/// Every relay's books up to a time, for a measurement that began at `fromS`.
std::vector<RelayBooks> ReadBooks(const Radios& radios, double timeS, double fromS = 0);

} // namespace ns3::hdr

#endif
