// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_VERDICTS_H
#define HDR_VERDICTS_H

#include "tally.h"

// The doubts and notes that a run of any protocol can have.

namespace ns3::hdr
{

/// A cause that could move a throughput by more than this share is named.
constexpr double TOLERANCE = 0.03;

/// A use of a relay's budget is named from this share of it.
constexpr double NOTABLE_SHARE = 0.05;

/// The greatest of some shares, and the source that has it, or without paths the relay.
using Worst = std::pair<double, size_t>;

/// By what share each of these could have moved a source's throughput.
struct Transients
{
    Worst draining;
    Worst filling;
    double learning = 0;
};

/// Adds the doubt "unsettled", if those and the counting of packets together are too much.
void JudgeSteadyState(Summary& summary, const Transients& transients);

/// For an automatic duration that has ended without an answer. `change` is that of the total since
/// the try before, as a share.
void GiveUpSettling(RunResult& result, double change);

/// On idling, unserved sources, self-discharge and a missing limit.
void AddCommonNotes(Summary& summary);

/// The doubts and notes of a protocol that has no fixed paths. `joining` is the greatest share of a
/// source's measured readings that fell due before its first one to arrive.
void JudgeWithoutPaths(Summary& summary, double joining);

/// Adds a note that names these sources, if there are any.
void NoteSources(Summary& summary, const std::string& kind, const std::vector<std::string>& names);

} // namespace ns3::hdr

#endif
