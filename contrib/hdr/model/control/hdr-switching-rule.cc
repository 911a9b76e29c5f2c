// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-switching-rule.h"

namespace ns3::hdr
{

SwitchingRule
MakeLowestRule()
{
    return [](const SinkView& view, std::vector<double>& leadsJ) {
        for (size_t i = 0; i < leadsJ.size(); ++i)
        {
            const auto& paths = view.sources[i].paths;
            leadsJ[i] = paths[1].criticalJ - paths[0].criticalJ;
        }
    };
}

} // namespace ns3::hdr
