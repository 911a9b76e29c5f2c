// SPDX-License-Identifier: GPL-2.0-only
#include "checks.h"

// The comment in front sends every input to the GraphML reader.
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    return ns3::hdr::fuzz::AttemptNetwork(data, size, "<!---->");
}
