// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_SCENARIO_VALUES_H
#define HDR_CLI_SCENARIO_VALUES_H

#include "document.h"

#include "ns3/hdr-network-reader.h"
#include "ns3/hdr-trace-reader.h"

// The values of a scenario's keys in SI units, before files are read and names are looked up.
// A member's first value is its key's default.

namespace ns3::hdr::cli
{

struct NetworkKeys
{
    std::string file;
    std::string generate;
    std::optional<uint64_t> rows;
    std::optional<uint64_t> columns;
    std::optional<double> spacingM;
    std::optional<uint64_t> nodes;
    std::optional<double> widthM;
    std::optional<double> heightM;
    std::optional<double> degree;
    std::optional<uint64_t> seed;
    std::string sinkAt;
    std::optional<uint64_t> sourceCount;
    std::string sourcesAt = "random";
    std::vector<std::string> propagation;
    std::optional<double> txPowerDbm;
    std::optional<double> noiseDbm;
    std::optional<double> shadowingDb;
    NetworkOptions options;
};

/// [harvest], or one node's table.
struct HarvestKeys
{
    HarvestSettings settings;
    std::string trace;
    TraceOptions options;
    double areaM2 = 1e-4;
    double spread = 1;
    std::optional<double> efficiency;
};

/// How the sensors of the common trace go to the relays.
struct AssignmentKeys
{
    std::string rule;
    std::vector<std::string> sensors;
    std::vector<std::string> excluded;
};

struct FaultKeys
{
    std::string node;
    std::vector<std::string> link;
    Fault fault;
};

/// An attribute of a protocol, a law or a rule has one of these, by its kind.
struct AttributeValues
{
    double number = 0;
    std::string text;
};

struct ScenarioValues
{
    uint64_t format = 1;
    Settings settings;
    NetworkKeys network;
    PathSettings paths;
    std::optional<double> capacitanceF;
    std::optional<double> chargeC;
    std::optional<double> voltageV;
    mutable bool voltageUsed = false; ///< For a capacity or a current.
    std::string profile;
    HarvestKeys harvest;
    AssignmentKeys assignment;
    std::optional<double> sampleIntervalS;
    std::vector<AttributeValues> attributes; ///< In the order of their keys.
};

} // namespace ns3::hdr::cli

#endif
