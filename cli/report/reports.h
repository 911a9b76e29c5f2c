// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_REPORTS_H
#define HDR_CLI_REPORTS_H

#include "cli/results/results.h"

#include <iosfwd>

namespace ns3::hdr::cli
{

// Each writes report.html and its pictures into the folder, and warns of any that it cannot draw.
// With `pdf`, each plot is also written as a PDF.

void WriteRunReport(const std::filesystem::path& folder,
                    const Manifest& manifest,
                    const RunFigures& run,
                    std::ostream& err,
                    bool pdf = false);

/// For a sweep or a comparison.
void WriteSweepReport(const std::filesystem::path& folder,
                      const Manifest& manifest,
                      const Results& results,
                      std::ostream& err,
                      bool pdf = false);

/// The lines that tell a user where the report is.
std::string PointToReport(const std::filesystem::path& folder);

} // namespace ns3::hdr::cli

#endif
