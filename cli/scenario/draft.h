// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_DRAFT_H
#define HDR_CLI_DRAFT_H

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
    std::optional<Entry> links;
    std::optional<Entry> positions;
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
    NetworkOptions options;
};

/// [harvest], or one node's table.
struct HarvestKeys
{
    HarvestSettings settings;
    std::string trace;
    TraceOptions options;
    double areaM2 = 1e-4;
    std::optional<double> efficiency;
    double scale = 1;
};

struct FaultKeys
{
    std::string node;
    std::string kind = "fail";
    Fault fault;
    std::optional<double> endS;
};

struct Draft
{
    uint64_t format = 1;
    Settings settings;
    std::string engine = "packet";
    std::string radioModel = "ideal";
    NetworkKeys network;
    PathSettings paths;
    std::string strategy = "disjoint";
    std::string harvests = "uniform";
    std::optional<double> capacitanceF;
    std::optional<double> chargeC;
    std::optional<double> voltageV;
    HarvestKeys harvest;
    std::optional<double> sampleIntervalS;
};

} // namespace ns3::hdr::cli

#endif
