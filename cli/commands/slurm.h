// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_SLURM_H
#define HDR_CLI_SLURM_H

#include "commands.h"

namespace ns3::hdr::cli
{

/// Writes a script into the sweep's folder that makes its runs as a job array, one shard a task.
/// Gives the commands that submit it and merge the results, for the user to read.
std::string WriteSlurmScript(const SweepOptions& options, size_t tasks);

} // namespace ns3::hdr::cli

#endif
