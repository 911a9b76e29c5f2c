// SPDX-License-Identifier: GPL-2.0-only
#include "summary.h"

#include "cli/support/text.h"

#include <algorithm>
#include <cmath>

namespace ns3::hdr::cli
{

std::optional<Estimate>
FindEstimate(const Estimates& estimates, const std::string& key)
{
    const auto found = estimates.find(key);
    return found == estimates.end() ? std::nullopt : std::optional(found->second);
}

int
ClearSign(const Estimate& estimate)
{
    return std::abs(estimate.mean) <= estimate.margin.value_or(0) ? 0 : estimate.mean > 0 ? 1 : -1;
}

std::string
DescribeEstimate(const std::optional<Estimate>& estimate, const std::string& unit)
{
    if (!estimate)
    {
        return "-";
    }
    return DescribeFigure(estimate->mean, unit, estimate->margin);
}

std::string
DescribeGain(const std::optional<Estimate>& gain)
{
    if (!gain)
    {
        return "-";
    }
    return (gain->mean > 0 ? "+" : "") +
           RoundWithMargin(100 * gain->mean, 100 * gain->margin.value_or(0), 2) + "%";
}

void
CountDoubts(DoubtCounts& counts, size_t run, const std::vector<NamedDoubt>& doubts)
{
    for (const NamedDoubt& doubt : doubts)
    {
        ++counts.try_emplace(doubt.kind, DoubtCount{doubt, run}).first->second.runs;
    }
}

bool
Summary::IsInDoubt() const
{
    return std::any_of(doubts.begin(), doubts.end(), [](const auto& entry) {
        return entry.second.first.IsGrave();
    });
}

std::string
Summary::DescribeDoubts() const
{
    std::vector<std::string> parts;
    for (const auto& [kind, count] : doubts)
    {
        const std::string share =
            std::to_string(count.runs) + " of " + std::to_string(replications);
        parts.push_back(count.runs < replications ? kind + " (" + share + ")" : kind);
    }
    return Join(parts, ", ");
}

} // namespace ns3::hdr::cli
