// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_REMARKS_H
#define HDR_REMARKS_H

#include "shares.h"
#include "worst-hour.h"

#include "ns3/hdr-controller.h"

namespace ns3::hdr
{

/// What a run's doubts and notes are drawn from. All of it covers the measured time.
struct Evidence
{
    const RunFacts& run;
    const RunResult& result; ///< With every figure.
    const std::vector<RelayFlows>& flows;
    const std::vector<PlanSpan>& spans;
    const Yardsticks& yardsticks;
    const std::vector<Restraint>& restraints;
    const std::optional<WorstHour::Hour>& worstHour;
};

/// What stands against the result.
std::vector<Doubt> FindDoubts(const Evidence& evidence);

/// What a reader would wonder about, though the throughput is sound. The result has its doubts.
std::vector<std::string> WriteNotes(const Evidence& evidence);

/// For an automatic duration that has ended without an answer. `change` is that of the total since
/// the try before, as a share.
void GiveUpSettling(RunResult& result, double change);

/// Whether some source's application offered less than it might. The ceilings do not know that.
bool HasIdled(const Evidence& evidence);

/// Such as "12%", and at most "100%".
std::string PerCent(double share);

/// Whether a source delivered nothing, or only the last trickle of a store on paths that can carry
/// nothing.
bool IsUnserved(const SourceResult& source, const RunResult& result);

} // namespace ns3::hdr

#endif
