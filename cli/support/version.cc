// SPDX-License-Identifier: GPL-2.0-only
#include "version.h"

namespace ns3::hdr::cli
{

const char*
HdrVersion()
{
    return HDR_VERSION;
}

const char*
Ns3Version()
{
    return HDR_NS3_VERSION;
}

} // namespace ns3::hdr::cli
