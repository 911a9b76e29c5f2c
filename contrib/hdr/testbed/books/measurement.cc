// SPDX-License-Identifier: GPL-2.0-only
#include "measurement.h"

#include "../../base/net-harvest.h"

namespace ns3::hdr
{

namespace
{

/// Of a steady net harvest, over the square of its mean: a deviation of a tenth.
constexpr double STEADY_VARIANCE = 0.01;

/// An outage for less than this share of the time hardly moves a throughput.
constexpr double BRIEF_SHARE = 0.03;

constexpr double NIGHT_S = 12 * 3600;

RelayFlows
MeasureRelay(const RelayBooks& before, const RelayBooks& after, double fromS, double untilS)
{
    const double spanS = untilS - fromS;
    const auto meanW = [&](double EnergyLedger::*book) {
        return (after.result.energy.*book - before.result.energy.*book) / spanS;
    };
    const double otherW = meanW(&EnergyLedger::otherJ);
    RelayFlows relay;
    std::copy_if(
        after.outagesS.begin(),
        after.outagesS.end(),
        std::back_inserter(relay.outagesS),
        [&](const auto& outage) { return outage.first < untilS && outage.second > fromS; });
    relay.harvestW = meanW(&EnergyLedger::harvestedJ);
    relay.idleW = after.idleW;
    relay.netW = NetHarvestW(after.store, relay.harvestW, relay.idleW + otherW);
    relay.spendableW = SpendableSinceJ(before, after.budget.spendableJ) / spanS - otherW;
    relay.firmW = relay.outagesS.empty() ? after.firmW : 0;
    relay.darkW = (after.budget.darkJ - before.budget.darkJ) / spanS;
    relay.darkPaidW = (after.budget.darkPaidJ - before.budget.darkPaidJ) / spanS;
    relay.controlW = meanW(&EnergyLedger::controlJ);
    relay.spentW = meanW(&EnergyLedger::dataJ) + meanW(&EnergyLedger::overheardJ) + relay.controlW;
    relay.carried = meanW(&EnergyLedger::dataJ) > 0;
    relay.spilledW = meanW(&EnergyLedger::spilledJ);
    relay.storedW = meanW(&EnergyLedger::finalJ);
    const double otherLossesW = relay.harvestW - NetHarvestW(after.store, relay.harvestW, 0);
    relay.selfDischargedW = std::max(meanW(&EnergyLedger::lostJ) - otherLossesW, 0.0);
    relay.levelJ =
        (before.result.energy.finalJ + after.result.energy.finalJ) / 2 - after.store.offJ;
    relay.wakingJ = after.store.restartJ.value_or(0) - after.store.offJ +
                    std::min(after.store.leakageW * NIGHT_S, after.store.offJ);
    relay.offShare = (after.result.timeOffS - before.result.timeOffS) / spanS;
    const double squareW2 = (after.budget.squaresW2S - before.budget.squaresW2S) / spanS;
    double outS = 0;
    for (const auto& [startS, endS] : relay.outagesS)
    {
        outS += std::min(endS, untilS) - std::max(startS, fromS);
    }
    relay.steady = squareW2 <= (1 + STEADY_VARIANCE) * std::pow(relay.netW + otherW, 2) &&
                   (outS < BRIEF_SHARE * spanS || outS >= spanS);
    return relay;
}

} // namespace

Measurement
Measure(size_t nodeCount,
        const std::vector<RelayBooks>& before,
        const std::vector<RelayBooks>& after,
        double fromS,
        double untilS)
{
    Measurement measured{fromS, untilS, std::vector<RelayFlows>(nodeCount)};
    for (size_t i = 0; untilS > fromS && i < before.size(); ++i)
    {
        measured.relays[after[i].result.node] = MeasureRelay(before[i], after[i], fromS, untilS);
    }
    return measured;
}

EnergyBudget
MakeBudget(const Measurement& measured, EnergyBudget budget)
{
    budget.outages = ScaleOutages(measured.relays, measured.fromS, measured.untilS);
    for (const RelayFlows& relay : measured.relays)
    {
        budget.spendableW.push_back(relay.spendableW);
    }
    return budget;
}

double
SpendableSinceJ(const RelayBooks& before, double spendableJ)
{
    return std::max(spendableJ - (before.budget.spendableJ + before.budget.bankedJ), 0.0);
}

std::map<NodeIndex, Intervals>
ScaleOutages(const std::vector<RelayFlows>& relays, double fromS, double untilS)
{
    std::map<NodeIndex, Intervals> outages;
    for (NodeIndex node = 0; node < relays.size(); ++node)
    {
        for (const auto& [startS, endS] : relays[node].outagesS)
        {
            outages[node].emplace_back((startS - fromS) / (untilS - fromS),
                                       (endS - fromS) / (untilS - fromS));
        }
    }
    return outages;
}

} // namespace ns3::hdr
