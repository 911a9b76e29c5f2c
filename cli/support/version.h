// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_VERSION_H
#define HDR_CLI_VERSION_H

namespace ns3::hdr::cli
{

const char* HdrVersion();

/// The version of ns-3 that the program was built against.
const char* Ns3Version();

} // namespace ns3::hdr::cli

#endif
