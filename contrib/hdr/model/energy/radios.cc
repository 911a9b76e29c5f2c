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
OpenBooks(const Radios& radios, const Plan& plan, double timeS)
{
    std::vector<RelayBooks> books = ReadBooks(radios, timeS);
    const std::vector<NodeIndex> onPaths = RelaysOnPaths(plan);
    for (const RelayBooks& relay : books)
    {
        if (plan.adaptive || std::binary_search(onPaths.begin(), onPaths.end(), relay.result.node))
        {
            radios[relay.result.node]->GetStore().StartFirmMeter();
        }
    }
    return books;
}

PlanChange
RecordPlanChange(const Radios& radios, const Plan& earlier, double timeS)
{
    PlanChange change{timeS, earlier, {}};
    for (const RelayBooks& relay : ReadBooks(radios, timeS))
    {
        change.spendableJ.push_back(relay.budget.spendableJ);
    }
    return change;
}

} // namespace ns3::hdr
