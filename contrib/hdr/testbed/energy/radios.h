// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RADIOS_H
#define HDR_RADIOS_H

#include "../books/tally.h"

#include "ns3/hdr-radio-energy-model.h"

namespace ns3::hdr
{

/// Each node's radio, by NodeIndex; null for the sink and the sources.
using Radios = std::vector<Ptr<RadioEnergyModel>>;

/// Every relay's books up to a time.
std::vector<RelayBooks> ReadBooks(const Radios& radios, double timeS);

/// The same at the start of the measured time. From then on it meters the firm budgets of the
/// relays in `metered`.
std::vector<RelayBooks> OpenBooks(const Radios& radios,
                                  const std::vector<NodeIndex>& metered,
                                  double timeS);

} // namespace ns3::hdr

#endif
