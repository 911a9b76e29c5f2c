// SPDX-License-Identifier: GPL-2.0-only
#include "checks.h"

// Link lists and positions, and the choice between the formats.
extern "C" int
LLVMFuzzerTestOneInput(const uint8_t* data, size_t size)
{
    return ns3::hdr::fuzz::AttemptNetwork(data, size, "");
}
