// SPDX-License-Identifier: GPL-2.0-only
#include "checks.h"

// The input is the rest of a graph, so that it always reaches the DOT reader.
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    return ns3::hdr::fuzz::AttemptNetwork(data, size, "graph {");
}
