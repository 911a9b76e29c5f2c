// SPDX-License-Identifier: GPL-2.0-only
#include "setting.h"
#include "text.h"

namespace ns3::hdr
{

namespace
{

/// ns-3's clock counts nanoseconds in 63 bits: 292 years. A period may be added to any time.
constexpr Limits RUN_TIME{0, 4.6e9};
constexpr Limits RUN_SPAN{1e-6, RUN_TIME.most};

constexpr Limits SEED{1, 4294944442}; ///< Below the second modulus of ns-3's MRG32k3a.
constexpr Limits CHANCE{0, 1};
constexpr Limits RATE{0, 1e6};
constexpr Limits FACTOR{0, 1e100}; ///< Three of them multiply to a finite power.
constexpr Trait RANDOM = Trait::RANDOM;
constexpr Trait EXTRA = Trait::EXTRA;

} // namespace

// clang-format off
std::vector<Setting>
ListSettings(Settings& settings)
{
    std::vector<Setting> all = {
        {"duration", Kind::DURATION, &settings.durationS, RUN_SPAN},
        {"warmup", Kind::TIME, &settings.warmupS, RUN_TIME},
        {"seed", Kind::WHOLE, &settings.seed, SEED},
        {"run", Kind::WHOLE, &settings.run},
        {"engine", Kind::TEXT, Choice(&settings.engine), OneOf("packet slot")},
    };
    io::Append(all, ListSettings(settings.outages));
    io::Append(all, ListSettings(settings.radio));
    io::Append(all, ListSettings(settings.store));
    io::Append(all, ListSettings(settings.control));
    io::Append(all, ListSettings(settings.traffic));
    return all;
}

std::vector<Setting>
ListSettings(RadioSettings& radio)
{
    RadioCosts& costs = radio.costs;
    return {
        {"radio.model", Kind::TEXT, Choice(&radio.model), OneOf("ideal 802.15.4"), "", "", RANDOM},
        {"radio.transmit", Kind::JOULES, &costs.transmitJ, {},
         "RadioEnergyModel::TransmitJ", "The energy to transmit a data frame"},
        {"radio.receive", Kind::JOULES, &costs.receiveJ, {},
         "RadioEnergyModel::ReceiveJ", "The energy to receive a data frame"},
        {"radio.transmit_per_byte", Kind::JOULES, &costs.transmitPerByteJ, {},
         "RadioEnergyModel::TransmitPerByteJ", "What each byte adds to TransmitJ", EXTRA},
        {"radio.receive_per_byte", Kind::JOULES, &costs.receivePerByteJ, {},
         "RadioEnergyModel::ReceivePerByteJ", "What each byte adds to ReceiveJ", EXTRA},
        {"radio.header", Kind::BYTES, &costs.headerBytes, {0, UINT16_MAX},
         "RadioEnergyModel::HeaderSize", "What the link layer adds to each packet", EXTRA},
        {"radio.payload", Kind::BYTES, &radio.payloadBytes, {0, UINT16_MAX},
         "Source::PayloadSize", "The payload of a packet that the source makes up"},
        {"radio.overhear", Kind::ENERGY, &costs.overhearJ, {},
         "RadioEnergyModel::OverhearJ", "The energy to hear the header of another's data frame"},
        {"radio.control_transmit", Kind::ENERGY, &costs.controlTransmitJ, {},
         "RadioEnergyModel::ControlTransmitJ", "The energy to transmit a control frame"},
        {"radio.control_receive", Kind::ENERGY, &costs.controlReceiveJ, {},
         "RadioEnergyModel::ControlReceiveJ", "The energy to receive a control frame"},
        {"radio.control_transmit_per_byte", Kind::ENERGY, &costs.controlTransmitPerByteJ, {},
         "RadioEnergyModel::ControlTransmitPerByteJ", "What each byte adds to ControlTransmitJ", EXTRA},
        {"radio.control_receive_per_byte", Kind::ENERGY, &costs.controlReceivePerByteJ, {},
         "RadioEnergyModel::ControlReceivePerByteJ", "What each byte adds to ControlReceiveJ", EXTRA},
        {"radio.broadcast_receive", Kind::ENERGY, &costs.broadcastReceiveJ, {},
         "RadioEnergyModel::BroadcastReceiveJ", "The energy to receive a broadcast; -1 for ControlReceiveJ"},
        {"radio.broadcast_receive_per_byte", Kind::ENERGY, &costs.broadcastReceivePerByteJ, {},
         "RadioEnergyModel::BroadcastReceivePerByteJ", "What each byte adds to it; -1 for ControlReceivePerByteJ"},
        {"radio.acks_included", Kind::FLAG, &costs.acksIncluded, {},
         "RadioEnergyModel::AcksIncluded", "Whether a frame's cost covers its acknowledgement", EXTRA},
        {"radio.idle", Kind::POWER, &costs.idleW, {},
         "RadioEnergyModel::IdleW", "The power of listening and sleeping", EXTRA},
        {"radio.sense", Kind::ENERGY, &costs.senseJ, {},
         "RadioEnergyModel::SenseJ", "The energy to make one packet of a sensing tag's own data", EXTRA},
        {"radio.loss", Kind::SHARE, &radio.loss, CHANCE, "", "", RANDOM},
        {"radio.retries", Kind::WHOLE, &radio.retries, {0, UINT8_MAX},
         "TagNetDevice::Retries", "How often a frame is sent again for want of an acknowledgement; -1 "
         "for 0 on the ideal radio, and 3 on 802.15.4"},
        {"radio.report_loss", Kind::SHARE, &radio.reportLoss, CHANCE,
         "Sink::ReportLoss", "The chance of missing a report that the device has received", RANDOM},
        {"radio.broadcast_loss", Kind::SHARE, &radio.broadcastLoss, CHANCE,
         "Source::BroadcastLoss", "The chance of missing a broadcast that the device has received", RANDOM},
        {"radio.hop_delay", Kind::TIME, &radio.hopDelayS, RUN_TIME,
         "IdealChannel::Delay", "The time that a frame takes over one link"},
    };
}

std::vector<Setting>
ListSettings(StoreSettings& store)
{
    return {
        {"storage.capacity", Kind::ENERGY, &store.capacityJ, {},
         "TagEnergySource::CapacityJ", "The most that the store holds"},
        {"storage.initial", Kind::LEVEL, &store.initialJ, {},
         "TagEnergySource::InitialEnergyJ", "The level at the start; -1 for half the capacity"},
        {"storage.off", Kind::LEVEL, &store.offJ, {},
         "TagEnergySource::OffLevelJ", "The level at which the tag turns off"},
        {"storage.restart", Kind::LEVEL, &store.restartJ, {},
         "TagEnergySource::RestartLevelJ", "The level at which it turns on again; -1 for a "
         "tenth of the usable capacity, but 1 to 10 packets, above the off level"},
        {"storage.efficiency", Kind::SHARE, &store.chargeEfficiency, CHANCE,
         "TagEnergySource::ChargeEfficiency", "The share of the harvest that reaches the store"},
        {"storage.leakage", Kind::POWER, &store.leakageW, {},
         "TagEnergySource::LeakageW", "A constant leakage"},
        {"storage.self_discharge", Kind::SHARE_RATE, &store.selfDischargePerS, {},
         "TagEnergySource::SelfDischargePerS", "The share of the level that leaks in a second"},
    };
}

std::vector<Setting>
ListSettings(ControlSettings& control)
{
    const Limits feedback = control.fixedRatePps ? Limits() : RATE;
    return {
        {"hdr.threshold", Kind::PORTION, &control.thresholdJ, {},
         "Sink::ThresholdJ", "The lead in energy at which a source is switched to its other "
         "path; -1 for 10 packets, or a tenth of the store if that is less"},
        {"hdr.period", Kind::TIME, &control.periodS, {RUN_SPAN.least, 1e9},
         "Sink::Period", "The time between broadcasts; 0 to fit it to the store, the radio "
         "and the light"},
        {"hdr.window", Kind::PORTION, &control.windowJ, POSITIVE,
         "Sink::WindowJ", "The fall in a relay's level that multiplies its price by e; -1 to "
         "derive it from the store and the threshold"},
        {"hdr.fixed_rate", Kind::PACKET_RATE, &control.fixedRatePps, RATE,
         "Sink::FixedRatePps", "The rate of every source; -1 for rate feedback"},
        {"hdr.max_rate", Kind::PACKET_RATE, &control.maxRatePps, feedback,
         "Sink::MaxRatePps", "The most that feedback asks of one source"},
        {"hdr.direct_rate", Kind::PACKET_RATE, &control.directRatePps, feedback,
         "Sink::DirectRatePps", "The rate of a source next to the sink"},
        {"hdr.control_share", Kind::SHARE, &control.controlShare, {1e-9, 1},
         "Sink::ControlShare", "The share of its harvest above which a relay dozes through "
         "control traffic"},
        {"hdr.switching", Kind::TEXT, Choice(&control.switching), OneOf("lowest price"),
         "Sink::Switching", "What hysteresis compares: each path's lowest relay, or the sum of its prices"},
        {"hdr.law", Kind::TEXT, Choice(&control.law), OneOf("price forecast none"),
         "Sink::Law", "Whether a relay spends what comes in, or evenly by a forecast of its light, "
         "or no rates are set"},
    };
}

std::vector<Setting>
ListSettings(TrafficSettings& traffic)
{
    return {
        {"traffic.rate", Kind::PACKET_RATE, &traffic.ratePps, {0, RATE.most, false},
         "Source::DemandPps", "The rate at which it makes readings; -1 to send all that it may", RANDOM},
    };
}

std::vector<Setting>
ListSettings(HarvestSettings& harvest)
{
    return {
        {"rate", Kind::POWER, &harvest.powerW, FACTOR,
         "ConstantHarvester::PowerW", "The harvested power"},
        {"scale", Kind::NUMBER, &harvest.traceScale, FACTOR,
         "TraceHarvester::Scale", "Watts for each unit of the trace: for light, area times efficiency"},
        {"offset", Kind::TIME, &harvest.traceOffsetS, {0, io::MAX_TIME_S},
         "TraceHarvester::Offset", "Where in the trace the simulation starts"},
        {"repeat", Kind::FLAG, &harvest.traceRepeats, {},
         "TraceHarvester::Repeat", "Whether the trace starts again at its end"},
        {"variation", Kind::TEXT, &harvest.variation, {}, "", "", RANDOM},
        {"interval", Kind::TIME, &harvest.intervalS, harvest.variation.empty() ? POSITIVE : RUN_SPAN,
         "Harvester::Interval", "How long each draw of the variation holds"},
    };
}

std::vector<Setting>
ListSettings(Fault& fault)
{
    return {
        {"kind", Kind::TEXT, Choice(&fault.kind), OneOf("fail shade")},
        {"start", Kind::TIME, &fault.startS},
        {"end", Kind::TIME, &fault.endS, {0, FOREVER}},
        {"light", Kind::SHARE, &fault.light, FACTOR},
    };
}

std::vector<Setting>
ListSettings(OutageSettings& outages)
{
    return {
        {"network.outage_share", Kind::SHARE, &outages.share, CHANCE, "", "", RANDOM},
        {"network.outage_length", Kind::TIME, &outages.lengthS, {1e-3, RUN_TIME.most}},
    };
}

// clang-format on

} // namespace ns3::hdr
