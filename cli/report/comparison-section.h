// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_COMPARISON_SECTION_H
#define HDR_CLI_COMPARISON_SECTION_H

#include "cli/results/summary.h"
#include "page.h"

namespace ns3::hdr::cli
{

/// Adds the values side by side: in total, for each source, and figure by figure.
void AddComparison(Page& page, const Comparison& comparison);

} // namespace ns3::hdr::cli

#endif
