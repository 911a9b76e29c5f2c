// SPDX-License-Identifier: GPL-2.0-only
#include "slot-errands.h"

namespace ns3::hdr
{

bool
WalkErrand(Errand& errand, const ResolvedRun& run, double timeS, LossyLinks& links, Dice& dice)
{
    const FrameCosts costs = FitToRetries(run.CostErrand(errand.walk.size()), run.medium.retries);
    const auto pay = [&](NodeIndex node, const std::array<double, 2>& costsJ) {
        const Ptr<RadioEnergyModel>& radio = run.radios[node];
        return !radio || radio->GetStore().Spend(costsJ[0] + costsJ[1], &EnergyLedger::controlJ);
    };
    const auto cross = [&](NodeIndex from, NodeIndex to) {
        const LossyHop& hop = links.Get(from, to);
        const Crossing crossing =
            !run.radios[to] || run.radios[to]->IsWorking(timeS) ? hop.Cross(1, dice) : hop.Miss();
        return pay(from, crossing.GetSenderJ(costs)) && crossing.arrived > 0 &&
               pay(to, crossing.GetReceiverJ(costs));
    };
    const std::vector<NodeIndex>& walk = errand.walk;
    for (size_t place = 1; place < walk.size(); ++place)
    {
        if (!cross(walk[place - 1], walk[place]))
        {
            return false;
        }
    }
    if (errand.kind == Errand::Kind::ASK)
    {
        errand.harvestedJ = run.radios[walk.back()]->GetStore().GetResult().energy.harvestedJ;
    }
    for (size_t place = walk.size() - 1; place > 0; --place)
    {
        if (!cross(walk[place], walk[place - 1]))
        {
            return false;
        }
    }
    return true;
}

} // namespace ns3::hdr
