// SPDX-License-Identifier: GPL-2.0-only
#include "slot-walk.h"

namespace ns3::hdr
{

namespace
{

/// A mains-powered node always can.
inline bool
PayFrame(const Ptr<RadioEnergyModel>& radio, double costJ, Store::Account account, double timeS)
{
    return !radio || (radio->IsWorking(timeS) && radio->GetStore().Spend(costJ, account));
}

} // namespace

Attempt
WalkHop(const Ptr<RadioEnergyModel>& sender,
        const Ptr<RadioEnergyModel>& receiver,
        const LossyHop& hop,
        const FrameCosts& costs,
        Store::Account account,
        double timeS,
        Dice& dice)
{
    Attempt attempt;
    bool arrived = false;
    for (bool acknowledged = false; !acknowledged && attempt.tries <= hop.GetRetries();)
    {
        if (!PayFrame(sender, costs.transmitJ, account, timeS))
        {
            attempt.failure = sender->GetRefusal();
            break;
        }
        ++attempt.tries;
        if ((!receiver || receiver->IsWorking(timeS)) && !hop.DrawFrame(dice))
        {
            attempt.failure = DropReason::LINK_LOSS;
        }
        else if (!PayFrame(receiver, costs.receiveJ, account, timeS))
        {
            attempt.failure = receiver->GetRefusal();
        }
        else
        {
            arrived = true;
            acknowledged = hop.GetRetries() > 0 &&
                           PayFrame(receiver, costs.ackTransmitJ, &EnergyLedger::controlJ, timeS) &&
                           hop.DrawAcknowledgement(dice) &&
                           PayFrame(sender, costs.ackReceiveJ, &EnergyLedger::controlJ, timeS);
        }
    }
    return {attempt.tries, arrived ? std::nullopt : attempt.failure};
}

bool
WalkErrand(Errand& errand,
           const ResolvedRun& run,
           const Radios& radios,
           double timeS,
           LossyLinks& links,
           Dice& dice,
           FrameTally& frames)
{
    const auto cost = [&](NodeIndex node) { return run.CostErrand(errand, run.GetCosts(node)); };
    const auto fails = [&](NodeIndex from, NodeIndex to) {
        ++frames.control;
        return WalkHop(radios[from],
                       radios[to],
                       links.Peek(from, to, timeS),
                       JoinCosts(cost(from), cost(to)),
                       &EnergyLedger::controlJ,
                       timeS,
                       dice)
            .failure.has_value();
    };
    const std::vector<NodeIndex>& walk = errand.walk;
    if (std::adjacent_find(walk.begin(), walk.end(), fails) != walk.end())
    {
        return false;
    }
    if (errand.kind == Errand::Kind::ASK && radios[walk.back()])
    {
        const Store& store = radios[walk.back()]->GetStore();
        errand.harvestedJ = store.GetResult().energy.harvestedJ;
        errand.spendableJ = store.GetBudget().spendableJ;
    }
    return std::adjacent_find(walk.rbegin(), walk.rend(), fails) == walk.rend();
}

} // namespace ns3::hdr
