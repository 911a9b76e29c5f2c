// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-ceilings.h"

#include "path-program.h"

#include <algorithm>

namespace ns3::hdr
{
namespace
{

using namespace planner;

/// A gain below this is the solver's rounding, or too small to be worth a lamp.
constexpr double LEAST_GAIN = 1e-4;

/// The program of the attainable rates, and its budgets.
std::pair<PlanProgram, std::vector<double>>
PoseAttainable(const Network& network, const Plan& plan, const EnergyBudget& budget)
{
    CheckBudget(network, budget);
    const LinkModel links(network, budget.links);
    return {PlanProgram(links, plan, budget), PayForDirectSources(links, plan, budget)};
}

} // namespace

Ceiling
FindOptimum(const Plan& plan, const std::vector<double>& capacitiesPps)
{
    return FindOptimum(plan, capacitiesPps, 1, std::nullopt);
}

Ceiling
FindOptimum(const Plan& plan,
            const std::vector<double>& capacitiesPps,
            double ownShare,
            std::optional<double> demandPps)
{
    EnergyBudget demands;
    demands.demandPps = demandPps;
    return ToCeiling(PoseOptimum(plan, ownShare, demands).Solve(capacitiesPps));
}

Ceiling
FindAttainable(const Network& network, const Plan& plan, const EnergyBudget& budget)
{
    const auto [program, leftW] = PoseAttainable(network, plan, budget);
    return ToCeiling(program.Solve(leftW));
}

std::vector<Bottleneck>
FindBottlenecks(const Network& network, const Plan& plan, const EnergyBudget& budget, size_t count)
{
    const auto [program, leftW] = PoseAttainable(network, plan, budget);
    const LogSolution now = program.Solve(leftW);
    const std::vector<double> rates = ToCeiling(now).ratesPps;
    const auto served = static_cast<double>(
        std::count_if(rates.begin(), rates.end(), [](double rate) { return rate > 0; }));

    // The sum of logs is concave in a budget, so a price bounds what doubling that can bring.
    std::vector<Bottleneck> priced;
    for (NodeIndex relay = 0; relay < leftW.size(); ++relay)
    {
        if (const double price = now.prices[relay]; price > 0)
        {
            priced.push_back({relay, price / served * budget.spendableW[relay] / leftW[relay], 0});
        }
    }
    std::stable_sort(priced.begin(), priced.end(), [](const auto& a, const auto& b) {
        return a.price > b.price;
    });
    priced.resize(std::min(priced.size(), 4 * count));

    std::vector<Bottleneck> best;
    for (Bottleneck candidate : priced)
    {
        const double toBeat = best.size() < count ? LEAST_GAIN : best.back().gain;
        if (std::expm1(candidate.price) < toBeat)
        {
            break;
        }
        std::vector<double> moreW = leftW;
        moreW[candidate.relay] += budget.spendableW[candidate.relay];
        const double sumOfLogs = program.Solve(moreW, now.prices).sumOfLogs;
        candidate.gain = std::expm1((sumOfLogs - now.sumOfLogs) / served);
        if (candidate.gain > toBeat)
        {
            const auto isLess = [&](const Bottleneck& other) {
                return other.gain < candidate.gain;
            };
            best.insert(std::find_if(best.begin(), best.end(), isLess), candidate);
            best.resize(std::min(best.size(), count));
        }
    }
    return best;
}

} // namespace ns3::hdr
