// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_CSV_FILES_H
#define HDR_CLI_CSV_FILES_H

#include "results.h"

namespace ns3::hdr::cli
{

/// Writes results.csv, sources.csv and summary.csv.
void WriteCsvFiles(const std::filesystem::path& folder, const Results& results);

} // namespace ns3::hdr::cli

#endif
