// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_CLI_FIND_QUESTION_H
#define HDR_CLI_FIND_QUESTION_H

#include "cli/scenario/quantity.h"
#include "commands.h"
#include "contrib/hdr/base/text.h"
#include "contrib/hdr/base/units.h"
#include "search.h"

namespace ns3::hdr::cli
{

/// The flags of hdr find, checked.
struct Question
{
    std::string key; ///< As Scenario::resolved spells it.
    bool least = true;
    bool whole = false;
    std::optional<io::Dimension> dimension; ///< The key's own.
    std::string unit;                       ///< Of the values tried.
    bool plainUnit = true; ///< Its size does not depend on the scenario, as that of pkt does.
    double low = 0;
    double high = 0;
    FigureName figure;
    Target target;
    std::string condition; ///< Such as "throughput_pps >= 5 pkt/s".

    std::string Spell(double value) const
    {
        return io::FormatNumber(value) + (unit.empty() ? "" : " " + unit);
    }
};

/// Throws InputError, naming the flag, if one is missing or malformed.
Question ReadQuestion(const FindOptions& options);

} // namespace ns3::hdr::cli

#endif
