// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RESULT_H
#define HDR_RESULT_H

#include "ns3/hdr-plan.h"

#include <array>
#include <map>
#include <optional>
#include <string>
#include <variant>
#include <vector>

// What a run gives. Rates, switches and delays cover the time after the warm-up; the packet and
// energy books cover the whole run. A figure is absent where it is undefined (a mean of nothing)
// or where the engine cannot give it.

namespace ns3::hdr
{

/// Why a data packet did not reach the sink.
enum class DropReason : uint8_t
{
    NO_ENERGY,      ///< A relay was off, or could not pay.
    RELAY_FAILED,   ///< A relay was out of order.
    LINK_LOSS,      ///< A link lost it; on 802.15.4, on every retry.
    CHANNEL_ACCESS, ///< On 802.15.4, the channel stayed busy.
    QUEUE_FULL,     ///< At a source or, on 802.15.4, at a relay.
    NO_ROUTE,       ///< A node knew no way on, or the packet went in circles. Never under HDR.
};

constexpr size_t DROP_REASON_COUNT = 6;

/// The reason's name in results, such as "no_energy".
std::string ToString(DropReason reason);

/// Data packets: offered = delivered + the sum of dropped + inFlight.
struct PacketLedger
{
    uint64_t offered = 0;
    uint64_t delivered = 0;
    std::array<uint64_t, DROP_REASON_COUNT> dropped{}; ///< Indexed by DropReason.
    uint64_t inFlight = 0;                             ///< Queued or under way at the end.
};

/// initial + harvested = the sum of the consumed + spilled + lost + final.
struct EnergyLedger
{
    double initialJ = 0;
    double harvestedJ = 0; ///< Before any spill or charging loss.
    double dataJ = 0;      ///< Consumed to receive and transmit data.
    double overheardJ = 0; ///< Consumed to hear frames meant for others.
    double controlJ = 0;   ///< Consumed on reports and broadcasts.
    double otherJ = 0;     ///< Consumed by device energy models other than the radio's.
    double spilledJ = 0;
    double lostJ = 0; ///< Leakage and charging loss.
    double finalJ = 0;
    double idleJ = 0; ///< Listening and sleeping.

    double ConsumedJ() const
    {
        return dataJ + overheardJ + controlJ + otherJ + idleJ;
    }
};

struct RelayResult
{
    NodeIndex node = 0;
    EnergyLedger energy;
    double timeOffS = 0;                   ///< For want of energy.
    std::optional<double> firstDepletionS; ///< When it first was off.
};

struct SourceResult
{
    NodeIndex node = 0;
    bool direct = false; ///< Next to the sink, and so outside every total below.
    double offeredPps = 0;
    double throughputPps = 0;
    std::array<double, 2> pathThroughputPps{}; ///< In the order of SourcePlan::paths.
    std::optional<double> optimumPps;          ///< Absent for a direct source.
    std::optional<double> shareOfOptimum;
    uint64_t switches = 0;
    PacketLedger packets;
    std::optional<double> meanDelayS;
    std::optional<double> p95DelayS;
    std::optional<double> attainablePps{}; ///< See FindAttainable. Absent for a direct source.
    std::optional<double> shareOfAttainable{};
    std::optional<double> limitPps{}; ///< See FindLimit. Absent for a direct source too.
    std::optional<double> shareOfLimit{};
    std::optional<double> firmPps{}; ///< See RunResult. Absent for a direct source too.
    std::optional<double> duePps{};  ///< See RunResult. Absent without a demand.
    std::optional<double> deliveryRatio{};
    std::optional<double> meanHops{};
};

/// The data packets that one node sent to another, each counted once whatever its retries.
struct LinkTraffic
{
    NodeIndex from = 0;
    NodeIndex to = 0;
    double pps = 0;
};

/// A ceiling on the way from the limit down to a run's throughput.
struct Stage
{
    double pps = 0;
    std::optional<double> shareOfLimit; ///< The geometric mean over the sources.
};

/// A reason not to take a run's throughput for that of HDR on its paths and in its light.
struct Doubt
{
    enum class Kind : uint8_t
    {
        UNSETTLED,     ///< Filling or draining stores, or too few packets, could move it.
        MAX_RATE,      ///< hdr.max_rate held a source down.
        PERIOD,        ///< The period was too long for the light and the store.
        DIRECT_SOURCE, ///< Overhearing a source next to the sink cost the others much of theirs.
        SHARES,        ///< In steady light, sources got far more or less than their paths allow.
    };

    Kind kind = Kind::UNSETTLED;
    std::string text; ///< Whole sentences: what happened, and the setting that helps.
};

/// A doubt or a note, as data.
struct Remark
{
    using Value = std::variant<double, std::string>;

    std::string kind; ///< Such as "unsettled". docs/commands.md lists them.
    /// Its numbers and names. A kind that a protocol of your own adds has its words in "text".
    std::map<std::string, Value> values{};
    std::vector<std::string> parts{}; ///< The causes and the advice that apply, such as "draining".

    Remark With(const std::string& part, bool applies = true) const
    {
        Remark longer = *this;
        longer.parts.resize(parts.size() + (applies ? 1 : 0), part);
        return longer;
    }
};

struct RunResult
{
    double offeredPps = 0;
    double throughputPps = 0;
    std::optional<double> fairness; ///< The least source throughput over the greatest.
    std::optional<double> jainIndex;
    double optimumPps = 0;
    double optimumGap = 0;                ///< Certified: the sum of logs is this near its maximum.
    std::optional<double> shareOfOptimum; ///< The geometric mean of the sources' shares.
    uint64_t switches = 0;
    PacketLedger packets;
    std::optional<double> meanDelayS;
    std::optional<double> p95DelayS;
    std::optional<double> energyPerPacketJ; ///< All relays' consumption over packets delivered.
    std::optional<double> firstDepletionS;  ///< The earliest among the relays on paths.
    double timeOffS = 0;                    ///< The mean over the relays on paths.
    std::vector<SourceResult> sources;      ///< In the order of Network::sources.
    std::vector<RelayResult> relays;        ///< Every relay, in increasing order of node.
    double attainablePps = 0;
    std::optional<double> shareOfAttainable{}; ///< The geometric mean of the sources' shares.
    std::optional<double> poorestShare{};      ///< The least of them; 0 if a source is cut off.
    double durationS = 0;                      ///< Includes the warm-up.
    double warmupS = 0;
    bool settled = false;                 ///< Whether there is no doubt of the kind UNSETTLED.
    std::vector<Doubt> doubts{};          ///< At most one of each kind.
    std::vector<std::string> notes{};     ///< Remarks that are no doubts, in whole sentences.
    std::optional<double> limitPps{};     ///< Absent where it could not be proven.
    std::optional<double> shareOfLimit{}; ///< The geometric mean of the sources' shares.
    std::optional<double> limitGap{};
    std::optional<Stage> afterPaths{};       ///< The limit's rules, on the paths in use.
    std::optional<Stage> afterOverhearing{}; ///< The attainable rates.
    std::optional<Stage> afterControl{};     ///< With the control traffic paid for too.
    std::optional<double> worstHourPps{};
    std::vector<double> replanTimesS{};
    std::optional<Plan> finalPlan{}; ///< If the plan was adaptive.
    /// After afterControl: with the idling and leakage that charged stores paid for in the dark.
    std::optional<Stage> afterIdling{};
    /// The geometric mean over the whole hours, each counted with at least one packet.
    std::optional<double> hourlyMeanPps{};
    double firmPps = 0; ///< The attainable rates that could have been held without a break.
    /// Of the sources with a demand, those that send it all and lose only what their links do.
    std::optional<uint64_t> sourcesAtDemand{};
    /// Those sources' readings that fell due, whether or not their tag was on or might send.
    std::optional<double> duePps{};
    std::optional<double> deliveryRatio{};      ///< The share of those that reached the sink.
    std::optional<double> worstDeliveryRatio{}; ///< The least of the sources'.
    std::vector<Remark> remarks{};          ///< Of `doubts` and then of `notes`, in their order.
    std::optional<double> meanHops{};       ///< Of the packets that arrived.
    std::optional<double> triesPerPacket{}; ///< All transmissions of data, over those packets.
    double controlPps = 0; ///< The control frames of all nodes, each once whatever its retries.
    std::vector<LinkTraffic> links{}; ///< On the packet engine, in order of their ends.
    double offShare = 0; ///< Of the measured time, for want of energy; the mean over all relays.
    /// False under a protocol without fixed paths. Then the optimum, the attainable and firm rates,
    /// the stages and the paths' throughputs mean nothing, every relay counts as on a path, and
    /// `switches` counts the changes of any node's next hop.
    bool hasPaths = true;
};

} // namespace ns3::hdr

#endif
