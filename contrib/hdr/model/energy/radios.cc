// SPDX-License-Identifier: GPL-2.0-only
#include "radios.h"

namespace ns3::hdr
{

std::vector<RelayBooks>
ReadBooks(const Radios& radios, double timeS, double fromS)
{
    std::vector<RelayBooks> books;
    for (NodeIndex node = 0; node < radios.size(); ++node)
    {
        if (radios[node])
        {
            Store& store = radios[node]->GetStore();
            store.AdvanceTo(timeS);
            books.push_back(
                {store.GetResult(), store.GetSettings(), radios[node]->IsOutOfOrder(fromS, timeS)});
            books.back().result.node = node;
            books.back().idleW = radios[node]->GetCosts().idleW;
        }
    }
    return books;
}

} // namespace ns3::hdr
