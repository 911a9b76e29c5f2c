// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RATE_LAW_H
#define HDR_RATE_LAW_H

#include "ns3/hdr-network.h"

#include <algorithm>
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
    double selfDischargePerS = 0;
    uint8_t greatestHaste = 0; ///< In bright light the sink may halve the period this many times.
    /// The sink keeps its orders, without asking the law, until a report comes or it reckons that
    /// the levels have moved.
    bool rests = false;
    bool contended = false; ///< The channel loses packets when it is overloaded.

    /// A store at or above this level may have been spilling.
    double FullJ() const
    {
        return capacityJ - std::min(2 * packetJ, capacityJ / 4);
    }
};

/// Numbers the paths of a plan: twice the source's index, plus 0 or 1.
constexpr uint32_t
RouteId(size_t source, size_t path)
{
    return static_cast<uint32_t>(2 * source + path);
}

/// One path as the sink sees it. Relays are indices into SinkView::levelsJ.
struct PathView
{
    std::vector<uint32_t> relays;    ///< From the source onwards. A direct path has none.
    std::vector<uint32_t> ownRelays; ///< Those that are not on the source's other path.
    double criticalJ = 0; ///< The lowest level among ownRelays; the capacity if there are none.
    bool silent = true;   ///< Its reports or its data have stopped coming. criticalJ is then 0.
    double arrival = 1;   ///< The chance that the links let a packet through.
};

struct SourceView
{
    std::array<PathView, 2> paths;
    uint8_t active = 0;     ///< Already switched for the coming period.
    double ratePps = 0;     ///< Of the period that has ended.
    uint64_t delivered = 0; ///< Packets that arrived in that period.
    double plannedFlow = 0; ///< Over both paths, in units of one relay's capacity.
    double sent = 0;        ///< The packets that the sink reckons were sent in that period.
    double leadJ = 0;       ///< Of path 1 over path 0, as the switching rule has it.

    /// It is next to the sink.
    bool IsDirect() const
    {
        return paths[0].relays.empty() || paths[1].relays.empty();
    }
};

/// What a packet that is offered on a path costs one relay, on average.
struct Toll
{
    enum class Role : uint8_t
    {
        OWN,       ///< The relay is on that path, and not on the source's other one.
        COMMON,    ///< It is on both.
        OVERHEARS, ///< It is only near the path.
    };

    uint32_t route = 0; ///< A RouteId.
    Role role = Role::OWN;
    double costJ = 0;
};

/// All that the sink knows: the plan, and what packets have told it.
struct SinkView
{
    double timeS = 0;
    ControlParameters parameters;
    std::vector<NodeIndex> nodes; ///< The relays on paths, in increasing order.
    std::vector<double> levelsJ;  ///< Their estimated levels above the off level; 0 if silent.
    std::vector<SourceView> sources;
    /// Each relay's estimated income, less all that it spends on anything but the tolls.
    std::vector<double> gainsW{};
    std::vector<std::vector<Toll>> tolls{}; ///< Of each relay.
    double busiestW = 0;                    ///< The most that the last orders cost any relay.
    double stepS = 0;      ///< The present period: that of the parameters, or a fraction of it.
    double ceilingPps = 0; ///< maxRatePps, or less while the channel is congested.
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
