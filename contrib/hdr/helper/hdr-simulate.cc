// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-simulate.h"

#include <algorithm>

namespace ns3::hdr
{

bool
IsRandom(const Settings& settings)
{
    const RadioSettings& radio = settings.radio;
    return radio.model != RadioModel::IDEAL || radio.loss > 0 || radio.reportLoss > 0 ||
           radio.broadcastLoss > 0 || !settings.harvest.variation.empty() ||
           std::any_of(settings.nodeHarvest.begin(),
                       settings.nodeHarvest.end(),
                       [](const auto& entry) { return !entry.second.variation.empty(); });
}

} // namespace ns3::hdr
