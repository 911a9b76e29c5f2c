// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_REMARKS_H
#define HDR_REMARKS_H

#include "ns3/hdr-result.h"

#include <functional>

namespace ns3::hdr
{

/// A scenario has keys, and a script has attributes.
enum class Reader
{
    OF_SCENARIO,
    OF_SCRIPT,
};

/// The names of Doubt::Kind, in its order. A remark of any other kind is a note.
inline constexpr std::array DOUBT_KINDS = {"unsettled",
                                           "max_rate",
                                           "period",
                                           "direct_source",
                                           "shares"};

/// Calls a function from outside the module, and keeps the doubts and notes that it adds as
/// remarks.
void AddRemarks(RunResult& result, const std::function<void(RunResult&)>& add);

/// Puts a result's remarks in order, and makes its `doubts`, `notes` and `settled` of them.
void WordRemarks(RunResult& result, Reader reader);

/// The doubts and then the notes, each on a line.
std::string ListRemarks(const RunResult& result);

bool HasRemark(const RunResult& result, const std::string& kind);

} // namespace ns3::hdr

#endif
