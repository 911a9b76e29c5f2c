// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_EVIDENCE_H
#define HDR_EVIDENCE_H

#include "../../../testbed/books/remarks.h"
#include "../../../testbed/books/verdicts.h"
#include "shares.h"

namespace ns3::hdr
{

/// What the doubts and notes of HDR are drawn from, and added to. It covers the measured time.
struct Evidence
{
    const RunFacts& run;
    Summary& summary; ///< With every figure.
    const std::vector<PlanSpan>& spans;
    const Yardsticks& yardsticks;
    const std::vector<Restraint>& restraints;
    RunResult& result = summary.result;
    const std::vector<RelayFlows>& flows = summary.measured.relays;

    /// Whether a source's application offered less than it might. The ceilings do not know that.
    bool HasIdled() const
    {
        return std::any_of(restraints.begin(), restraints.end(), [](const Restraint& source) {
            return source.idly > source.sent / 10;
        });
    }

    /// Whether that holds of the light of all the relays on paths, and of their being in order.
    bool IsSteady() const
    {
        const auto steady = [this](NodeIndex node) { return flows[node].steady; };
        return std::all_of(summary.inUse.begin(), summary.inUse.end(), steady);
    }

    /// Whether the user has set the threshold, the window or the period.
    bool IsTuned() const
    {
        return run.control.keepsWindow || run.control.keepsThreshold || run.settings.periodS;
    }
};

/// What stands against the result.
void AddDoubts(const Evidence& evidence);

/// What a reader would wonder about, though the throughput is sound. Call it after AddDoubts.
void AddNotes(const Evidence& evidence);

} // namespace ns3::hdr

#endif
