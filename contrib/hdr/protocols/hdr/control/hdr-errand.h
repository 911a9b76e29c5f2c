// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_ERRAND_H
#define HDR_ERRAND_H

#include "ns3/hdr-network.h"

namespace ns3::hdr
{

/// A control packet that an adaptive sink sends along a list of nodes, and that comes back the same
/// way. Relays pass it on even while they doze, and pay for it.
struct Errand
{
    enum class Kind : uint8_t
    {
        ASK,     ///< The last node fills in its two running totals, if it has a store.
        INSTALL, ///< The last node is a source. All learn the walk, reversed, as one of its paths.
    };

    Kind kind = Kind::ASK;
    std::vector<NodeIndex> walk; ///< From a sink.
    uint32_t route = 0;          ///< The RouteId to install,
    uint8_t version = 0;         ///< and which of its versions.
    double harvestedJ = 0;
    double spendableJ = 0; ///< See BudgetMeter.
    bool senses = false;   ///< The source of the path to install is a sensing tag.
};

/// Versions of a source's paths are counted modulo this.
constexpr uint8_t PATH_VERSIONS = 16;

} // namespace ns3::hdr

#endif
