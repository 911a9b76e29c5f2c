// SPDX-License-Identifier: GPL-2.0-only
#include "radios.h"

namespace ns3::hdr
{

std::vector<RelayBooks>
ReadBooks(const Radios& radios, double timeS)
{
    std::vector<RelayBooks> books;
    for (NodeIndex node = 0; node < radios.size(); ++node)
    {
        if (radios[node])
        {
            Store& store = radios[node]->GetStore();
            store.AdvanceTo(timeS);
            books.push_back({store.GetResult(),
                             store.GetSettings(),
                             store.GetBudget(),
                             store.GetFirmW(),
                             radios[node]->GetCosts().idleW,
                             radios[node]->GetOutagesS()});
            books.back().result.node = node;
        }
    }
    return books;
}

std::vector<RelayBooks>
OpenBooks(const Radios& radios, const std::vector<NodeIndex>& metered, double timeS)
{
    std::vector<RelayBooks> books = ReadBooks(radios, timeS);
    for (NodeIndex relay : metered)
    {
        radios[relay]->GetStore().StartFirmMeter();
    }
    return books;
}

} // namespace ns3::hdr
