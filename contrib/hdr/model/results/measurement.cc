// SPDX-License-Identifier: GPL-2.0-only
#include "measurement.h"

namespace ns3::hdr
{

std::vector<RelayFlows>
MeasureFlows(size_t nodeCount,
             const std::vector<RelayBooks>& before,
             const std::vector<RelayBooks>& after,
             double spanS)
{
    std::vector<RelayFlows> flows(nodeCount);
    for (size_t i = 0; spanS > 0 && i < before.size(); ++i)
    {
        const auto meanW = [&](double EnergyLedger::*book) {
            return (after[i].result.energy.*book - before[i].result.energy.*book) / spanS;
        };
        const StoreSettings& store = after[i].store;
        RelayFlows& relay = flows[after[i].result.node];
        relay.harvestW = meanW(&EnergyLedger::harvestedJ);
        const double keptW = store.chargeEfficiency * relay.harvestW - store.leakageW;
        relay.idleW = after[i].idleW;
        relay.spendableW = after[i].failed ? 0 : keptW - relay.idleW - meanW(&EnergyLedger::otherJ);
        relay.spentW = meanW(&EnergyLedger::dataJ) + meanW(&EnergyLedger::overheardJ) +
                       meanW(&EnergyLedger::controlJ);
        relay.carried = meanW(&EnergyLedger::dataJ) > 0;
        relay.controlW = meanW(&EnergyLedger::controlJ);
        relay.spilledW = meanW(&EnergyLedger::spilledJ);
        relay.storedW = meanW(&EnergyLedger::finalJ);
        relay.selfDischargedW =
            std::max(meanW(&EnergyLedger::lostJ) - (relay.harvestW - keptW), 0.0);
    }
    return flows;
}

EnergyBudget
MakeBudget(const std::vector<RelayFlows>& flows, const LinkRules& links, double directRatePps)
{
    EnergyBudget budget{links, {}, directRatePps};
    for (const RelayFlows& relay : flows)
    {
        budget.spendableW.push_back(relay.spendableW);
    }
    return budget;
}

} // namespace ns3::hdr
