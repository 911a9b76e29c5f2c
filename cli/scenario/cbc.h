// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_CBC_H
#define HDR_CLI_CBC_H

#include "ns3/hdr-exact-plan.h"

namespace ns3::hdr::cli
{

/// A solver that runs the cbc program, and whose calls together end about `timeLimitS` from now.
/// Throws std::runtime_error, saying what to install, if there is no cbc.
IntegerSolver MakeCbcSolver(double timeLimitS);

/// Reads cbc's solution file and its log. Throws std::runtime_error if they tell of a failure.
SolverAnswer ParseCbcAnswer(const std::string& solution, const std::string& log);

} // namespace ns3::hdr::cli

#endif
