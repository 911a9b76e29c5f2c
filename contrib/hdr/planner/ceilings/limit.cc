// SPDX-License-Identifier: GPL-2.0-only
// Column generation: solve the log program on the paths so far, and add each source's cheapest path
// at the relays' prices. Whatever the prices are, the cheapest paths bound the sum of logs.

#include "../common/link-search.h"
#include "../common/problem.h"
#include "path-program.h"

#include <tuple>

namespace ns3::hdr
{
namespace
{

using namespace planner;

/// About a second's work. A search that would pass it within LEAST_ROUNDS ends at once.
constexpr uint64_t LIMIT_STEPS = 80'000'000;
constexpr uint64_t LEAST_ROUNDS = 15;
/// Nodes times sources, above which not even a round is tried.
constexpr size_t LARGEST = 4'000'000;

/// A rate r times the true one adds r - 1 - log r to the gap, so this keeps each within 1%.
constexpr double PROVEN_GAP = 4.9e-5;
/// The share of the present gap to which each program is solved, and that by which prices are
/// raised.
constexpr double PROGRAM_SHARE = 0.3;
constexpr double RAISE_SHARE = 0.5;
/// A path is dropped if it has less than this share of its source's rate, and costs this much more.
constexpr double IDLE_SHARE = 1e-3;
constexpr double DEAR = 1.2;

class LimitSearch
{
  public:
    LimitSearch(const Network& network, const LinkRules& rules, const std::vector<double>& budgets)
        : m_network(network),
          m_links(network, rules),
          m_budgets(budgets),
          m_forward(m_links, budgets.size(), m_counter),
          m_back(m_links, budgets.size(), m_counter),
          m_pricesPerJ(budgets.size())
    {
        m_back.RunBack([&](NodeIndex sender, const Arc& arc, double label) {
            return CanSend(sender) ? (1 + label) / m_links.Cost(sender, arc).arrival - 1
                                   : UNLIMITED;
        });
        for (double label : m_back.Labels())
        {
            m_leastPackets.push_back(1 + label);
        }
        const std::vector<bool> direct = MarkDirect(network);
        for (size_t source = 0; source < network.sources.size(); ++source)
        {
            if (!direct[network.sources[source]] &&
                m_leastPackets[network.sources[source]] < 1 / LEAST_ARRIVAL)
            {
                m_served.push_back(source);
            }
        }
    }

    /// What each source's best path would deliver of the demand, while the source is in order.
    std::vector<double> ListCapsPps(const EnergyBudget& budget) const
    {
        std::vector<double> capsPps(m_network.sources.size());
        for (size_t source : m_served)
        {
            const NodeIndex node = m_network.sources[source];
            capsPps[source] =
                budget.GetDemandPps(node) * ShareInOrder({node}, budget) / m_leastPackets[node];
        }
        return capsPps;
    }

    /// Each cap is the budget of one more relay, which only that source crosses. With
    /// `enoughPps`, it ends with those rates as soon as it has found flows that reach them all.
    /// Call it once.
    std::optional<Ceiling> Run(std::vector<double> capsPps, const std::vector<double>& enoughPps)
    {
        m_capsPps = std::move(capsPps);
        LogSolution solution{{},
                             std::vector<double>(m_budgets.size() + m_capsPps.size()),
                             -INFINITY};
        double bound = m_served.empty() ? -INFINITY : INFINITY;
        auto gap = static_cast<double>(m_served.size());
        for (uint64_t round = 1; bound > solution.sumOfLogs + PROVEN_GAP; ++round)
        {
            if (m_counter.Spent() > LIMIT_STEPS * std::min(round, LEAST_ROUNDS) / LEAST_ROUNDS)
            {
                return std::nullopt;
            }
            const std::vector<double> prices = RaisePrices(solution, RAISE_SHARE * gap);
            std::vector<Column> cheapest = FindCheapest(prices);
            // Dropping paths in a round without progress could go round in circles.
            if (const double lower = Bound(cheapest, prices); lower < bound)
            {
                bound = lower;
                DropIdle(solution.flows, prices);
            }
            Add(std::move(cheapest));
            gap = std::min(gap, bound - solution.sumOfLogs);
            solution = SolveLogProgram(m_columns, solution.prices, {PROGRAM_SHARE * gap});
            m_counter.Spend(solution.steps);
            if (const std::vector<double> ratesPps = SumRates(solution.flows);
                !enoughPps.empty() && std::equal(enoughPps.begin(),
                                                 enoughPps.end(),
                                                 ratesPps.begin(),
                                                 std::less_equal<>()))
            {
                return Ceiling{enoughPps};
            }
        }
        solution = SolveLogProgram(m_columns, solution.prices);
        const Ceiling limit{SumRates(solution.flows), std::max(bound - solution.sumOfLogs, 0.0)};
        return limit.gap <= PROVEN_GAP ? std::optional(limit) : std::nullopt;
    }

  private:
    bool CanSend(NodeIndex node) const
    {
        return !m_links.Pays(node) || m_budgets[node] > 0;
    }

    /// The price of a packet that has got over the arc, from that of one at its sender.
    double Extend(NodeIndex sender, const Arc& arc, double price) const
    {
        const HopCost hop = m_links.Cost(sender, arc);
        price += hop.senderJ * m_pricesPerJ[sender] + hop.receiverJ * m_pricesPerJ[arc.to];
        return hop.arrival > 0 && CanSend(sender) ? price / hop.arrival : UNLIMITED;
    }

    std::vector<double> SumRates(const std::vector<double>& flows) const
    {
        std::vector<double> rates(m_network.sources.size());
        for (size_t i = 0; i < m_columns.size(); ++i)
        {
            rates[m_columns[i].source] += flows[i];
        }
        return rates;
    }

    /// The prices, raised by `raise` in all and most at the fullest relays. Otherwise each new path
    /// would run through some weak relay that has had no price yet.
    std::vector<double> RaisePrices(const LogSolution& solution, double raise) const
    {
        std::vector<double> prices = SumLoads(m_columns, solution.flows, solution.prices.size());
        for (NodeIndex node = 0; node < prices.size(); ++node)
        {
            prices[node] = node < m_budgets.size() && m_links.Pays(node) && CanSend(node)
                               ? 1 / (1.005 - prices[node])
                               : 0;
        }
        raise /= std::accumulate(prices.begin(), prices.end(), 0.0);
        for (NodeIndex node = 0; node < prices.size(); ++node)
        {
            prices[node] = solution.prices[node] + raise * prices[node];
        }
        return prices;
    }

    /// The value of the dual problem, with the prices scaled to their best.
    static double Bound(const std::vector<Column>& cheapest, const std::vector<double>& prices)
    {
        const double income = std::accumulate(prices.begin(), prices.end(), 0.0) /
                              static_cast<double>(cheapest.size());
        double bound = 0;
        for (const Column& column : cheapest)
        {
            bound += std::log(income / Price(column, prices));
        }
        return bound;
    }

    void DropIdle(const std::vector<double>& flows, const std::vector<double>& prices)
    {
        const std::vector<double> rates = SumRates(flows);
        std::vector<Column> kept;
        for (size_t i = 0; i < m_columns.size(); ++i)
        {
            const double rate = rates[m_columns[i].source];
            if (flows[i] > IDLE_SHARE * rate || Price(m_columns[i], prices) * rate < DEAR)
            {
                kept.push_back(std::move(m_columns[i]));
            }
        }
        m_columns = std::move(kept);
    }

    void Add(std::vector<Column> columns)
    {
        const auto key = [](const Column& column) { return std::tie(column.source, column.loads); };
        const auto less = [&](const Column& a, const Column& b) { return key(a) < key(b); };
        std::vector<Column> all;
        std::set_union(std::make_move_iterator(m_columns.begin()),
                       std::make_move_iterator(m_columns.end()),
                       columns.begin(),
                       columns.end(),
                       std::back_inserter(all),
                       less);
        m_columns = std::move(all);
    }

    /// The cheapest path of each source that is served.
    std::vector<Column> FindCheapest(const std::vector<double>& prices)
    {
        for (NodeIndex node = 0; node < m_budgets.size(); ++node)
        {
            m_pricesPerJ[node] = prices[node] > 0 ? prices[node] / m_budgets[node] : 0;
        }
        m_back.RunBack([&](NodeIndex sender, const Arc& arc, double label) {
            return label + Extend(sender, arc, 0) * m_leastPackets[arc.to];
        });
        std::vector<Column> columns;
        for (size_t source : m_served)
        {
            columns.push_back(FindCheapestOf(source));
        }
        return columns;
    }

    /// By A*, which goes straight to the sink where no link loses packets.
    Column FindCheapestOf(size_t source)
    {
        const NodeIndex start = m_network.sources[source];
        const double sensing = m_links.GetCosts(start).senseJ * m_pricesPerJ[start];
        NodeIndex last = start;
        m_forward.Run(
            start,
            [&](NodeIndex from, const Arc& arc, double label) {
                return Extend(from, arc, from == start ? sensing : label);
            },
            [&](NodeIndex node) { return IsSink(m_network, last = node); },
            [&](NodeIndex node, double label) {
                const double rest = m_back.Labels()[node];
                return rest == UNLIMITED ? rest : label * m_leastPackets[node] + rest;
            });
        Route route = m_forward.Retrace(last);
        std::reverse(route.begin(), route.end());
        const RouteCost packet = m_links.CostRoute(route);
        m_counter.Spend(50 * route.size());
        Column column{source, packet.relaysJ};
        for (auto& [relay, load] : column.loads)
        {
            load /= packet.arrival * m_budgets[relay];
        }
        if (!m_capsPps.empty() && std::isfinite(m_capsPps[source]))
        {
            column.loads.emplace_back(m_budgets.size() + source, 1 / m_capsPps[source]);
        }
        return column;
    }

    const Network& m_network;
    LinkModel m_links;
    const std::vector<double>& m_budgets;
    StepCounter m_counter;
    LinkSearch m_forward;
    LinkSearch m_back; ///< Its labels are at most the price of delivering a packet from each node.
    std::vector<double> m_leastPackets; ///< That each node must send for one to arrive.
    std::vector<double> m_pricesPerJ;
    std::vector<double> m_capsPps; ///< Of each source, or none.
    std::vector<size_t> m_served;  ///< The sources that need relays, and have a usable path.
    std::vector<Column> m_columns; ///< In order of source, and then of loads.
};

} // namespace

std::optional<Ceiling>
FindLimit(const Network& network, const EnergyBudget& budget)
{
    CheckNetwork(network);
    CheckBudget(network, budget);
    if (network.names.size() * network.sources.size() > LARGEST)
    {
        return std::nullopt;
    }
    LinkRules rules = budget.links;
    rules.Change([](FrameCosts& costs) { costs.overhearJ = costs.ackOverhearJ = 0; });
    LimitSearch search(network, rules, budget.spendableW);
    if (!budget.HasDemand())
    {
        return search.Run({}, {});
    }
    // Each cap costs a row, so they are added only if some source cannot reach its own.
    const std::vector<double> capsPps = search.ListCapsPps(budget);
    std::optional<Ceiling> limit = search.Run({}, capsPps);
    if (limit && limit->ratesPps == capsPps)
    {
        return limit;
    }
    return LimitSearch(network, rules, budget.spendableW).Run(capsPps, {});
}

} // namespace ns3::hdr
