// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RATE_LAW_H
#define HDR_RATE_LAW_H

#include "ns3/hdr-network.h"

#include <array>
#include <functional>
#include <vector>

namespace ns3::hdr
{

/// The constants of the sink's decisions, with every default worked out.
struct ControlParameters
{
    double packetJ = 0;   ///< The energy of relaying one packet.
    double capacityJ = 0; ///< What a relay can store above its off level.
    double thresholdJ = 0;
    double windowJ = 0;
    double periodS = 0;
    double maxRatePps = 0;
    double directRatePps = 0;
};

/// One path as the sink sees it. Relays are indices into SinkView::levelsJ.
struct PathView
{
    std::vector<uint32_t>
        relays; ///< From the source onwards.  A direct source has a path with none.
    std::vector<uint32_t> ownRelays; ///< Those that are not on the source's other path.
    double criticalJ = 0; ///< The lowest level among ownRelays; the capacity if there are none.
};

struct SourceView
{
    std::array<PathView, 2> paths;
    uint8_t active = 0;     ///< Already switched for the coming period.
    double ratePps = 0;     ///< Of the period that has ended.
    uint64_t delivered = 0; ///< Packets that arrived in that period.
    double plannedFlow = 0; ///< Over both paths, in units of one relay's capacity.
};

/// All that the sink knows: the plan, and what packets have told it.
struct SinkView
{
    double timeS = 0;
    ControlParameters parameters;
    std::vector<NodeIndex> nodes; ///< The relays on paths, in increasing order.
    std::vector<double> levelsJ;  ///< Their estimated levels above the off level; 0 if silent.
    std::vector<SourceView> sources;
};

/// Called once a period to fill in a rate for each source. The sink then limits each to
/// [0, maxRatePps], and gives direct sources directRatePps. A law may keep state.
using RateLaw = std::function<void(const SinkView& view, std::vector<double>& ratesPps)>;

/// The default: each rate is inversely proportional to the price of its path's energy.
RateLaw MakePriceLaw();

/// No feedback: every source sends at one rate.
RateLaw MakeFixedLaw(double ratePps);

} // namespace ns3::hdr

#endif
