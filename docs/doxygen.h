// SPDX-License-Identifier: GPL-2.0-only
// Read only by Doxygen, which searches all of an ns-3 tree's contrib/. .ci/check-docs makes sure
// that every class of a public header is here.

/// @defgroup hdr Energy-Harvesting Tags (HDR)
/// Networks of tags that live on harvested light, and Hysteresis Driven Routing (HDR).
/// A script starts with ns3::hdr::HdrHelper. docs/hdr.rst gives an overview, and the namespace
/// holds the plain values and functions: networks, settings, plans, readers and results.

/// @namespace ns3::hdr
/// @ingroup hdr
/// Everything of the hdr module.

/// @defgroup hdr-helpers Helpers
/// @ingroup hdr
/// What a script calls.

/// @class ns3::hdr::HdrHelper
/// @ingroup hdr-helpers

/// @class ns3::hdr::TagHelper
/// @ingroup hdr-helpers

/// @class ns3::hdr::Installation
/// @ingroup hdr-helpers

/// @class ns3::hdr::Recipe
/// @ingroup hdr-helpers

/// @defgroup hdr-energy Energy
/// @ingroup hdr
/// Stores, harvesters and the costs of the radio.

/// @class ns3::hdr::TagEnergySource
/// @ingroup hdr-energy

/// @class ns3::hdr::Store
/// @ingroup hdr-energy

/// @class ns3::hdr::FirmMeter
/// @ingroup hdr-energy

/// @class ns3::hdr::Harvester
/// @ingroup hdr-energy

/// @class ns3::hdr::ConstantHarvester
/// @ingroup hdr-energy

/// @class ns3::hdr::TraceHarvester
/// @ingroup hdr-energy

/// @class ns3::hdr::RadioEnergyModel
/// @ingroup hdr-energy

/// @defgroup hdr-radio Radios
/// @ingroup hdr
/// The tags' devices and channels.

/// @class ns3::hdr::TagNetDevice
/// @ingroup hdr-radio

/// @class ns3::hdr::BasicNetDevice
/// @ingroup hdr-radio

/// @class ns3::hdr::IdealNetDevice
/// @ingroup hdr-radio

/// @class ns3::hdr::IdealChannel
/// @ingroup hdr-radio

/// @class ns3::hdr::SelfWiredSpectrumChannel
/// @ingroup hdr-radio

/// @defgroup hdr-protocol Protocol
/// @ingroup hdr
/// The applications, and the headers that they exchange.

/// @class ns3::hdr::Source
/// @ingroup hdr-protocol

/// @class ns3::hdr::Relay
/// @ingroup hdr-protocol

/// @class ns3::hdr::Sink
/// @ingroup hdr-protocol

/// @class ns3::hdr::Agent
/// @ingroup hdr-protocol

/// @class ns3::hdr::ApplicationWithStreams
/// @ingroup hdr-protocol

/// @class ns3::hdr::DataHeader
/// @ingroup hdr-protocol

/// @class ns3::hdr::ReportHeader
/// @ingroup hdr-protocol

/// @class ns3::hdr::BroadcastHeader
/// @ingroup hdr-protocol

/// @class ns3::hdr::CommandHeader
/// @ingroup hdr-protocol

/// @class ns3::hdr::ErrandHeader
/// @ingroup hdr-protocol

/// @defgroup hdr-testbed Other protocols
/// @ingroup hdr
/// RPL, ns-3's IPv4 routing, and what a protocol of your own is made of.

/// @class ns3::hdr::TestbedHelper
/// @ingroup hdr-testbed

/// @class ns3::hdr::Testbed
/// @ingroup hdr-testbed

/// @class ns3::hdr::Protocol
/// @ingroup hdr-testbed

/// @class ns3::hdr::HopByHop
/// @ingroup hdr-testbed

/// @class ns3::hdr::Router
/// @ingroup hdr-testbed

/// @class ns3::hdr::Rpl
/// @ingroup hdr-testbed

/// @class ns3::hdr::Ipv4Protocol
/// @ingroup hdr-testbed

/// @class ns3::hdr::NamedLaw
/// @ingroup hdr-testbed

/// @class ns3::hdr::NamedRule
/// @ingroup hdr-testbed

/// @defgroup hdr-control Control
/// @ingroup hdr
/// The decisions, which are free of the simulator.

/// @class ns3::hdr::Controller
/// @ingroup hdr-control

/// @class ns3::hdr::LevelEstimates
/// @ingroup hdr-control

/// @class ns3::hdr::PathWatch
/// @ingroup hdr-control

/// @class ns3::hdr::Throttle
/// @ingroup hdr-control

/// @class ns3::hdr::DozeSchedule
/// @ingroup hdr-control

/// @class ns3::hdr::HarvestForecast
/// @ingroup hdr-control

/// @class ns3::hdr::Pacer
/// @ingroup hdr-control

/// @defgroup hdr-input Input
/// @ingroup hdr
/// Links, tables, and the error that bad input throws.

/// @class ns3::hdr::LinkModel
/// @ingroup hdr-input

/// @class ns3::hdr::Table
/// @ingroup hdr-input

/// @class ns3::hdr::InputError
/// @ingroup hdr-input
