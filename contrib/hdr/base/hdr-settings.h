// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SETTINGS_H
#define HDR_SETTINGS_H

#include "ns3/hdr-network.h"
#include "ns3/hdr-trace.h"

#include <limits>
#include <map>
#include <memory>
#include <optional>
#include <string>

// Everything about a run but its network and plan, as plain values in SI units. A member's suffix
// is its unit: J joules, W watts, S seconds, Pps packets a second. "pkt" is the energy of relaying
// one packet, RadioSettings::RelayJ(). setting-table.cc has each member's key, limits and
// attribute.

namespace ns3::hdr
{

constexpr double FOREVER = std::numeric_limits<double>::infinity();

/// The lengths of HDR's header on a data packet, and of the payload by default.
constexpr uint32_t DATA_HEADER_BYTES = 15;
constexpr uint32_t PAYLOAD_BYTES = 32;

/// What a relay's radio costs: for each frame, and for each of its bytes. hdr-radio-costs.h adds
/// them up, and has the values of measured radios.
struct RadioCosts
{
    double transmitJ = 60e-6;
    double receiveJ = 40e-6;
    double overhearJ = 5e-6; ///< For the header of a data packet that is meant for another node.
    double controlTransmitJ = 6e-6;
    double controlReceiveJ = 4e-6;
    double transmitPerByteJ = 0;
    double receivePerByteJ = 0;
    double controlTransmitPerByteJ = 0;
    double controlReceivePerByteJ = 0;
    std::optional<double> broadcastReceiveJ{}; ///< By default as for any control frame.
    std::optional<double> broadcastReceivePerByteJ{};
    uint32_t headerBytes = 0;   ///< What the link layer adds to each packet.
    bool acksIncluded = false;  ///< In the costs of the frames that they answer.
    double idleW = 0;           ///< Listening and sleeping, while the tag is on and in order.
    double senseJ = 0;          ///< To make one packet of a sensing tag's own data.
    bool omitsSlotWait = false; ///< It sleeps between slots, and no delay counts the wait for one.

    /// Of a data packet with that payload.
    double RelayJ(uint32_t payloadBytes = PAYLOAD_BYTES) const
    {
        return transmitJ + receiveJ +
               (transmitPerByteJ + receivePerByteJ) *
                   (headerBytes + DATA_HEADER_BYTES + payloadBytes);
    }
};

enum class RadioModel
{
    IDEAL,
    IEEE_802_15_4,
};

struct RadioSettings
{
    RadioModel model = RadioModel::IDEAL;
    RadioCosts costs;
    double loss = 0;          ///< The chance that a link loses a frame, data or control.
    double reportLoss = 0;    ///< A further chance that the sink misses a report.
    double broadcastLoss = 0; ///< A further chance that a source misses a broadcast.
    double hopDelayS = 1e-3;  ///< On the ideal radio.
    uint32_t payloadBytes = PAYLOAD_BYTES; ///< Of each data packet.
    /// How often a frame is sent again for want of an acknowledgement. With 0, none is sent.
    std::optional<uint32_t> retries{}; ///< By default 0 on the ideal radio, and 3 on 802.15.4.

    /// One pkt.
    double RelayJ() const
    {
        return costs.RelayJ(payloadBytes);
    }

    uint32_t GetRetries() const
    {
        return retries.value_or(model == RadioModel::IDEAL ? 0 : 3);
    }
};

struct StoreSettings
{
    double capacityJ = 0.05;
    std::optional<double> initialJ; ///< By default half the capacity.
    double offJ = 0;                ///< The radio cannot spend what lies below this level.
    std::optional<double> restartJ; ///< By default 10 pkt above offJ, or less in a small store.
    double chargeEfficiency = 1;    ///< The share of the harvest that reaches the store.
    double leakageW = 0;
    double selfDischargePerS = 0; ///< Further leakage, in proportion to the level.
};

struct HarvestSettings
{
    double powerW = 1e-3;               ///< Unless there is a trace.
    std::shared_ptr<const Trace> trace; ///< Shared by all the relays that use it.
    double traceScale = 1;              ///< Watts for each unit of the trace.
    double traceOffsetS = 0;            ///< Where in the trace the run starts.
    bool traceRepeats = false;
    std::string variation; ///< An ns-3 random variable: a factor, drawn each interval. Or empty.
    double intervalS = 60;
};

/// Something that happens from startS until endS: to a relay, a link, or one of several sinks.
struct Fault
{
    enum class Kind
    {
        FAIL,  ///< It neither sends nor hears; its store goes on harvesting and leaking.
        SHADE, ///< Its harvest is multiplied by `light`.
    };

    NodeIndex node = 0;
    Kind kind = Kind::FAIL;
    double startS = 0;
    double endS = FOREVER;
    double light = 0;
    std::optional<NodeIndex> peer{}; ///< If set, what fails is the link between `node` and it.
};

/// Each link goes down now and then. Spells and gaps are exponential, and links are independent.
struct OutageSettings
{
    std::optional<double> share{};   ///< Of the time. By default 0.
    std::optional<double> lengthS{}; ///< The mean of a spell.

    double GetLengthS() const
    {
        return lengthS.value_or(600);
    }
};

/// What hysteresis compares of a source's two paths.
enum class Switching
{
    LOWEST, ///< The lowest level among each one's own relays, as in the report.
    PRICE,  ///< The sum of their prices.
};

/// How the sink sets the rates.
enum class Law
{
    PRICE,    ///< Each relay spends what comes in.
    FORECAST, ///< Each uses its store to spend evenly, by a forecast of its light.
    NONE,     ///< It sets none, and each reading is sent when it is made. That needs a demand.
};

struct ControlSettings
{
    std::optional<double> thresholdJ;   ///< By default 10 pkt, or a tenth of a small store.
    std::optional<double> periodS;      ///< By default 1 s, and less for a store under 500 pkt.
    std::optional<double> windowJ;      ///< The fall in level that divides a rate by e.
    std::optional<double> fixedRatePps; ///< Every source sends at this rate: no rate feedback.
    double maxRatePps = 1000;           ///< Of one source.
    double directRatePps = 10;          ///< Of a source next to the sink, which no relay limits.
    double controlShare = 0.05;         ///< Of its harvest, the most that a relay gives to control.
    Switching switching = Switching::LOWEST;
    Law law = Law::PRICE;
};

/// What a source has to send.
struct TrafficSettings
{
    /// Its demand: it makes readings at this rate, evenly, from a random phase. Without one, it
    /// sends all that it may.
    std::optional<double> ratePps;
};

enum class Engine
{
    PACKET,
    SLOT,
};

struct Settings
{
    double durationS = 3600; ///< Includes the warm-up.
    double warmupS = 0;
    uint32_t seed = 1; ///< ns-3's seed; at least 1.
    uint64_t run = 1;  ///< ns-3's run number: the replication.
    Engine engine = Engine::PACKET;
    RadioSettings radio;
    StoreSettings store;
    HarvestSettings harvest;
    std::map<NodeIndex, HarvestSettings> nodeHarvest; ///< For these relays, in place of `harvest`.
    std::vector<Fault> faults;
    ControlSettings control;
    /// Simulate finds a duration that gives a steady state, and a warm-up too if warmupS is 0.
    bool autoDuration = false;
    TrafficSettings traffic{};
    std::map<NodeIndex, TrafficSettings> nodeTraffic{}; ///< For these sources, in its place.
    /// What Simulate runs: HDR, or a subclass of Protocol by its name in hdr-catalogue.h.
    std::string protocol = "hdr";
    /// Subclasses of NamedLaw and NamedRule. Unless empty, Simulate takes them for HDR's.
    std::string namedLaw{};
    std::string namedRule{};
    /// For all those classes, such as {"ns3::hdr::Rpl::MaxLinkEtx", "4"}.
    std::map<std::string, std::string> attributes{};
    std::map<NodeIndex, StoreSettings> nodeStore{}; ///< For these relays, in place of `store`,
    std::map<NodeIndex, RadioCosts> nodeCosts{};    ///< and of `radio.costs`.
    OutageSettings outages{};

    bool IsHdr() const
    {
        return protocol == "hdr";
    }

    const StoreSettings& GetStore(NodeIndex relay) const
    {
        return nodeStore.count(relay) > 0 ? nodeStore.at(relay) : store;
    }

    const RadioCosts& GetCosts(NodeIndex relay) const
    {
        return nodeCosts.count(relay) > 0 ? nodeCosts.at(relay) : radio.costs;
    }
};

/// Fills in the defaults; `packetJ` sizes the restart level. Throws InputError, naming the scenario
/// key, if the settings contradict one another.
StoreSettings CompleteStore(StoreSettings store, double packetJ);

/// Whether another run number could give another result on perfect links, and on this network's.
bool IsRandom(const Settings& settings);
bool IsRandom(const Settings& settings, const Network& network);

} // namespace ns3::hdr

#endif
