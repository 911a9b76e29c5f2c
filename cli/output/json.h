// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_JSON_H
#define HDR_CLI_JSON_H

#include "figures.h"

namespace ns3::hdr::cli
{

/// What `hdr run --json` prints.
std::string ToJson(const RunFigures& run);

/// One line with the totals and the sources' figures, but not the paths or the relays.
std::string ToBriefJson(const RunFigures& run);

/// The inverse of both. Throws InputError.
RunFigures ParseRunFigures(const std::string& json);

} // namespace ns3::hdr::cli

#endif
