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
            Store& store = radios[node]->GetEnergySource()->GetStore();
            store.AdvanceTo(timeS);
            books.push_back(
                {store.GetResult(), store.GetSettings(), radios[node]->IsOutOfOrder(fromS, timeS)});
            books.back().result.node = node;
            books.back().idleW = radios[node]->GetCosts().idleW;
        }
    }
    return books;
}

Sample
TakeSample(double timeS,
           const std::vector<NodeIndex>& relays,
           const SinkView& view,
           const Radios& radios,
           const Tally& tally)
{
    Sample sample;
    sample.timeS = timeS;
    for (NodeIndex node : relays)
    {
        sample.levelsJ.push_back(radios[node]->GetEnergySource()->GetStore().PeekLevelJ(timeS));
    }
    for (size_t source = 0; source < view.sources.size(); ++source)
    {
        sample.ratesPps.push_back(view.sources[source].ratePps);
        sample.activePath.push_back(view.sources[source].active);
        sample.delivered.push_back(tally[source].packets.delivered);
    }
    return sample;
}

} // namespace ns3::hdr
