// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RATE_LAW_H
#define HDR_RATE_LAW_H

#include "ns3/hdr-harvest-forecast.h"
#include "ns3/hdr-network.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <optional>
#include <vector>

namespace ns3::hdr
{

/// What the sink knows of one relay's hardware.
struct RelayHardware
{
    double capacityJ = 0; ///< Above its off level.
    double selfDischargePerS = 0;
    double efficiency = 1;      ///< The share of its harvest that reaches its store.
    double drainW = 0;          ///< Leakage and idling.
    double initialJ = HUGE_VAL; ///< What it first works with, above its off level.
    double leakageW = 0;        ///< Without effect.
    double offJ = 0;            ///< Without effect.
};

/// The constants of the sink's decisions, with every default worked out.
struct ControlParameters
{
    double packetJ = 0;   ///< The energy of relaying one packet.
    double capacityJ = 0; ///< What the smallest store on the paths holds above its off level.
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
    /// By NodeIndex. If it is empty, all relays have capacityJ and selfDischargePerS.
    std::vector<RelayHardware> hardware{};
    bool keepsWindow = false; ///< The user has set it, so a forecast does not change it.
    bool keepsThreshold = false;
    std::map<NodeIndex, double> demandsPps{}; ///< Of the sources that have one.

    RelayHardware GetHardware(NodeIndex relay) const
    {
        return hardware.empty() ? RelayHardware{capacityJ, selfDischargePerS} : hardware[relay];
    }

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
    double surplusJ = 0;  ///< As criticalJ, for SinkView::surplusesJ.
};

struct SourceView
{
    std::array<PathView, 2> paths;
    uint8_t active = 0;        ///< Already switched for the coming period.
    double ratePps = 0;        ///< Of the period that has ended.
    uint64_t delivered = 0;    ///< Packets that arrived in that period.
    double plannedFlow = 0;    ///< Over both paths, in units of one relay's capacity.
    double sent = 0;           ///< The packets that the sink reckons were sent in that period.
    double leadJ = 0;          ///< Of path 1 over path 0, as the switching rule has it.
    double commonSurplusJ = 0; ///< The least on the relays of both its paths; infinite if none.
    /// It is a sensing tag: the first relay of both its paths. It hears orders only when awake.
    bool senses = false;
    double deafS = 0; ///< How long it may go on without hearing new orders, if it is such a tag.
    double demandPps = HUGE_VAL; ///< The rate of its readings, and so the most that it can send.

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
    /// Each relay's level less its target: the level at which the sink means to hold it.
    std::vector<double> surplusesJ{};
    std::vector<double> incomesW{}; ///< How fast each surplus would grow without the tolls.
    std::vector<int> earning{};     ///< Whether each has an income that has not just stopped.
    double marginJ = 0; ///< A relay this far below its target counts as empty; above it, as full.
    bool holdsTargets = false; ///< The law steers by the surpluses, so rules should compare them.
    /// Of each group of relays that carry exactly the same paths, the one with the least surplus.
    /// Only it can hold those paths back.
    std::vector<uint32_t> tightest{};
    /// By NodeIndex: what the sink has learned of the light, from reports if the law asks for
    /// harvests, and from the surveys of an adaptive sink.
    std::map<NodeIndex, HarvestForecast> harvests{};
    double greatestTollJ = 0;
    /// Those of `tightest` that are on an active path. It is filled in only for a law.
    std::vector<uint32_t> carrying{};
    std::optional<double> leastTargetJ{}; ///< Without effect: the lowest target is the margin.
    std::vector<int> servesDemands{}; ///< Whether all the sources through each relay have a demand.
    /// A law may show each relay's price here, for the sink's trace source. Nothing else reads it.
    mutable std::vector<double> prices{};
};

/// Fills in a rate for each source. The sink then limits each to maxRatePps and to its demand, and
/// gives direct sources their demand or else directRatePps. A law may keep state. Unless it is
/// declared, it is called once a period.
using RateLaw = std::function<void(const SinkView& view, std::vector<double>& ratesPps)>;

/// The constants of the price law. docs/model.md has the equations that use them.
struct LawConstants
{
    /// The margin, in windows. It is at least 1.5 thresholds, and at most half of the smallest
    /// store.
    double marginWindows = 9;
    double leastTargetWindows = 4; ///< Without effect.
    /// The scale changes by e while bottlenecks that are one window off their targets each relay
    /// this many windows. At 4 the loop is critically damped; at 8, if they take turns in pairs.
    double steeringWindows = 6;
    double greatestError = 3;    ///< Without effect.
    double greatestTurn = 0.5;   ///< The most that the scale's logarithm changes in one decision.
    double leastSpending = 0.25; ///< The share of their income that relays on target must spend.
    double spendableShare = 0.9; ///< Without effect.
    double loadWeight = 0.1;     ///< Of the latest decision, in the mean load of the busiest relay.
};

/// The further constants of the forecast law, which docs/forecast.md explains. The first four are
/// fitted to a typical year of sunlight in North Carolina and one in Piedmont.
struct ForecastConstants
{
    double caution = 0.6;     ///< The forecast is lowered by this many times its mean error.
    double lateHours = 14;    ///< The store must last longer by this, times that error up to 0.5,
    double darkHours = 50;    ///< and by up to this on a day with no light at all.
    double weatherHours = 48; ///< The time constant with which a dull spell is expected to end.
    double horizonS = 7 * 86400.0;
    double windowS = 900;           ///< Without effect.
    double windowShare = 1.0 / 300; ///< The window grows to at most this share of the store.
};

/// What a law or a rule asks of the sink. The defaults are what our own rules ask.
struct Needs
{
    /// It is called this often, rounded up to whole periods. If this is absent, it is called
    /// whenever the sink has news: after a report, and when the levels may have moved.
    std::optional<double> intervalS{};
    /// A law steers by the surpluses, and the sink keeps the targets by these constants.
    std::optional<LawConstants> targets{};
    /// Reports also carry each relay's harvest, for 8 bytes more, and go on through the night.
    bool harvests = false;
    /// The targets follow a forecast. That needs `targets` and `harvests`.
    std::optional<ForecastConstants> forecast{};
    /// The rates take no account of the levels, so relays may keep running out. See "Fixed rates"
    /// in docs/model.md.
    bool openLoop = false;
    /// The law is left out at some reports, as the default one is. See "One period" in
    /// docs/model.md.
    bool patient = false;
};

/// The same law or rule, with its needs. It also keeps its state when an adaptive sink changes the
/// paths, so it must then cope with other relays in the view. One that is not declared starts anew.
RateLaw Declare(RateLaw function, const Needs& needs);

/// Nothing for a law or rule that is not declared.
std::optional<Needs> GetNeeds(const RateLaw& function);

/// The default: each rate is inversely proportional to the price of its path's energy.
RateLaw MakePriceLaw();

/// Throws InputError unless every constant is above 0, and each share and weight is at most 1.
RateLaw MakePriceLaw(const LawConstants& constants);

/// The price law, with targets that move so as to keep the rates even through nights and dull days.
RateLaw MakeForecastLaw(const ForecastConstants& forecast = {}, const LawConstants& constants = {});

/// No feedback: every source sends at one rate.
RateLaw MakeFixedLaw(double ratePps);

} // namespace ns3::hdr

#endif
