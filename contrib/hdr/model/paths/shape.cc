// SPDX-License-Identifier: GPL-2.0-only
#include "shape.h"

#include "path-flows.h"
#include "router.h"

#include <algorithm>
#include <cmath>
#include <tuple>

namespace ns3::hdr::planner
{
namespace
{
/// The budget for all but the first sweep, in steps.
constexpr uint64_t SHAPING_STEPS = 20'000'000;
/// The trials without progress after which it gives up on common relays, and on even splits.
constexpr size_t MAJOR_PATIENCE = 40;
constexpr size_t MINOR_PATIENCE = 15;
/// The routes that a trial may change to make room for its first change.
constexpr size_t REPAIRS = 4;
/// Tolls in hops: of a relay that even splits would overload, and of the highest price.
constexpr double CROWDING_TOLL = 2;
constexpr double PRICE_TOLL = 20;

/// How far routes are from what the strategy wants. Less is better.
struct Flaws
{
    size_t major = 0;  ///< Common relays that could be avoided; for COMMON, split sources.
    double minor = 0;  ///< Uneven splits.
    double length = 0; ///< Hops and tolls.

    void operator+=(const Flaws& other)
    {
        major += other.major;
        minor += other.minor;
        length += other.length;
    }

    bool operator<(const Flaws& other) const
    {
        if (major != other.major)
        {
            return major < other.major;
        }
        return std::abs(minor - other.minor) > TOLERANCE ? minor < other.minor
                                                         : length < other.length - TOLERANCE;
    }
};

/// One source's part of a Solution.
struct Share
{
    RoutePair routes;
    std::array<double, 2> flows;

    double Rate() const
    {
        return flows[0] + flows[1];
    }
};

class Shaper
{
  public:
    Shaper(const Graph& graph, Solution solution, Strategy strategy, bool uncrowded, Effort& effort)
        : m_graph(graph),
          m_effort(effort),
          m_router(graph, effort),
          m_disjoint(strategy == Strategy::DISJOINT),
          m_rates(RatesOf(solution.flows)),
          m_solution(std::move(solution))
    {
        if (uncrowded)
        {
            m_router.NeverGiveUp();
        }
    }

    Solution Run()
    {
        const Budget budget(m_effort, SHAPING_STEPS);
        Sweep(m_disjoint ? CROWDING_TOLL : 0);
        for (int more = 0; more < 2 && budget.Remains(); ++more)
        {
            Sweep(m_disjoint ? CROWDING_TOLL : 0);
        }
        Negotiate(budget);
        for (int more = 0; more < 2 && budget.Remains(); ++more)
        {
            Sweep(0);
            Resplit();
        }
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            auto& [first, second] = m_solution.routing[source];
            auto& flows = m_solution.flows[source];
            const bool even = std::abs(flows[0] - flows[1]) < TOLERANCE;
            if (even ? std::pair(second.size(), second) < std::pair(first.size(), first)
                     : flows[0] < flows[1])
            {
                std::swap(first, second);
                std::swap(flows[0], flows[1]);
            }
        }
        return m_solution;
    }

  private:
    Flaws Judge(size_t source, const RoutePair& routes, const std::array<double, 2>& flows) const
    {
        const auto hops = static_cast<double>(routes[0].size() + routes[1].size());
        if (!m_disjoint)
        {
            return {routes[0] != routes[1], 0, hops};
        }
        const double tilt = (flows[0] - flows[1]) / (m_rates[source] + TOLERANCE);
        return {SharedRelays(routes[0], routes[1]).size() - m_graph.Unavoidable(source).size(),
                tilt * tilt,
                hops};
    }

    Flaws Judge(const Solution& solution) const
    {
        Flaws flaws;
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            flaws += Judge(source, solution.routing[source], solution.flows[source]);
        }
        return flaws;
    }

    /// Gives each source in turn its best routes in the room that the others leave.
    void Sweep(double crowdingToll)
    {
        m_crowdingToll = crowdingToll;
        m_loads.assign(m_graph.Size(), 0);
        m_evenLoads.assign(m_graph.Size(), 0);
        const auto shareOf = [&](size_t source) {
            return Share{m_solution.routing[source], m_solution.flows[source]};
        };
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            Carry(shareOf(source), 1);
        }
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            Carry(shareOf(source), -1);
            const Share share = BestShare(source, shareOf(source));
            Carry(share, 1);
            m_solution.routing[source] = share.routes;
            m_solution.flows[source] = share.flows;
        }
    }

    void Carry(const Share& share, double sign)
    {
        for (size_t path : {0, 1})
        {
            for (Vertex v : RelaysOf(share.routes[path]))
            {
                m_loads[v] += sign * share.flows[path];
                m_evenLoads[v] += sign * share.Rate() / 2;
            }
        }
    }

    /// Closes the relays without room for `flow`. Those that would be overloaded if all sources
    /// split evenly cost more, so that routes without flow lie where they may get some.
    Router::Toll Room(size_t source, double flow) const
    {
        return [this, flow, half = m_rates[source] / 2](Vertex v) {
            if (flow > 0 && m_loads[v] + flow > m_graph.Capacity(v) + TOLERANCE / 10)
            {
                return UNLIMITED;
            }
            const double excess = m_evenLoads[v] + half - m_graph.Capacity(v);
            return excess > TOLERANCE ? m_crowdingToll * excess / (excess + half) * 2 : 0;
        };
    }

    Share BestShare(size_t source, Share best)
    {
        const double rate = m_rates[source];
        const Router::Toll anywhere = Room(source, 0);
        const auto judge = [&](const Share& share) {
            Flaws flaws = Judge(source, share.routes, share.flows);
            for (const Route& route : share.routes)
            {
                for (Vertex v : RelaysOf(route))
                {
                    flaws.length += anywhere(v);
                }
            }
            return flaws;
        };
        Flaws bestFlaws = judge(best);
        // Returns whether the offer has no major flaw.
        const auto offer = [&](const Share& share) {
            if (share.routes[0].empty() || share.routes[1].empty())
            {
                return false;
            }
            const Flaws flaws = judge(share);
            if (flaws < bestFlaws)
            {
                best = share;
                bestFlaws = flaws;
            }
            return flaws.major == 0;
        };
        const auto twinOf = [&](const Route& route, double flow) {
            return route.empty()
                       ? route
                       : m_router.FindTwin(source, route, Room(source, flow), Room(source, rate));
        };

        const Share old = best;
        const size_t heavy = old.flows[0] < old.flows[1] ? 1 : 0;
        const bool single = old.routes[0] == old.routes[1] || old.flows[1 - heavy] < TOLERANCE;
        const double light = single ? 0 : old.flows[1 - heavy];
        if (!m_disjoint)
        {
            const Route whole = m_router.Find(source, Room(source, rate));
            const Route& route = whole.empty() && single ? old.routes[heavy] : whole;
            if (offer({{route, route}, {rate / 2, rate / 2}}))
            {
                return best;
            }
        }
        else if (offer({m_router.FindPair(source, Room(source, rate / 2), Room(source, rate)),
                        {rate / 2, rate / 2}}))
        {
            return best;
        }
        const Route first = single ? m_router.Find(source, Room(source, rate))
                                   : twinOf(old.routes[1 - heavy], rate - light);
        if (!offer({{first, twinOf(first, light)}, {rate - light, light}}))
        {
            offer({{old.routes[heavy], twinOf(old.routes[heavy], light)}, {rate - light, light}});
        }
        return best;
    }

    /// Splits the rates over the routes as the strategy likes, and says whether they fit.
    bool SplitOver(Solution& solution, std::vector<double>& prices)
    {
        const Split split = m_disjoint ? Split::EVEN : Split::LOPSIDED;
        Appraisal appraisal = SplitRates(m_graph, solution.routing, m_rates, split, m_effort);
        solution.flows = std::move(appraisal.flows);
        prices = std::move(appraisal.prices);
        for (size_t route = 0; route < 2 * m_rates.size() && !m_disjoint && appraisal.score == 0;
             ++route)
        {
            if (const size_t source = route / 2; solution.flows[source][route % 2] < TOLERANCE / 10)
            {
                solution.routing[source].fill(Route(solution.routing[source][1 - route % 2]));
                solution.flows[source].fill(m_rates[source] / 2);
            }
        }
        return appraisal.score == 0;
    }

    void Resplit()
    {
        Solution solution = m_solution;
        if (SplitOver(solution, m_prices))
        {
            m_solution = std::move(solution);
        }
    }

    /// Mends flaws that need several sources to move: one takes the routes that it wants, and then
    /// others make way, led by the prices of the overloaded relays.
    void Negotiate(const Budget& budget)
    {
        Resplit();
        Flaws flaws = Judge(m_solution);
        for (size_t stalled = 0; budget.Remains(); ++stalled)
        {
            const std::vector<size_t> movers = ListMovers(flaws);
            if (movers.empty() || stalled >= (flaws.major > 0 ? MAJOR_PATIENCE : MINOR_PATIENCE))
            {
                break;
            }
            Solution trial = m_solution;
            std::vector<double> prices = m_prices;
            Reroute(trial, movers[m_effort.DrawBelow(movers.size())], prices, true);
            bool fits = SplitOver(trial, prices);
            for (size_t repair = 0; repair < REPAIRS && !fits && budget.Remains(); ++repair)
            {
                Reroute(trial, DrawCulprit(trial, prices), prices, m_effort.DrawBelow(2) == 0);
                fits = SplitOver(trial, prices);
            }
            Flaws after = Judge(trial);
            after.length = flaws.length; // Hops are left to the sweeps.
            if (fits && !(flaws < after))
            {
                stalled = after < flaws ? 0 : stalled;
                flaws = after;
                m_solution = std::move(trial);
                m_prices = std::move(prices);
            }
        }
    }

    /// The sources whose move may mend a flaw.
    std::vector<size_t> ListMovers(const Flaws& flaws)
    {
        const bool any = m_disjoint && flaws.minor > TOLERANCE &&
                         (flaws.major == 0 || m_effort.DrawBelow(4) == 0);
        std::vector<size_t> movers;
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            const bool flawed =
                Judge(source, m_solution.routing[source], m_solution.flows[source]).major > 0;
            if (any || (flawed && (m_disjoint || m_rates[source] < 1 + TOLERANCE)))
            {
                movers.push_back(source);
            }
        }
        return movers;
    }

    /// A source that is likely to send through overloaded relays.
    size_t DrawCulprit(const Solution& solution, const std::vector<double>& prices)
    {
        std::pair<double, size_t> worst{-1, 0};
        for (size_t source = 0; source < m_rates.size(); ++source)
        {
            const RoutePair& routes = solution.routing[source];
            const double price = std::min(PriceOf(routes[0], prices), PriceOf(routes[1], prices));
            worst = std::max(worst, {(0.2 + std::min(price, 1.0)) * m_effort.Draw(), source});
        }
        return worst.second;
    }

    /// Replaces one or both routes of the source by cheap ones, whatever the loads.
    void Reroute(Solution& solution, size_t source, const std::vector<double>& prices, bool both)
    {
        const double highest = *std::max_element(prices.begin(), prices.end()) + TOLERANCE;
        const double noise = PRICE_TOLL * m_effort.Draw();
        const Router::Toll toll = [&](Vertex v) {
            return PRICE_TOLL * prices[v] / highest + noise * m_effort.Draw();
        };
        m_effort.Spend(m_graph.Size());
        RoutePair routes = solution.routing[source];
        if (!both || (m_disjoint && m_effort.DrawBelow(2) == 0))
        {
            const size_t kept = m_effort.DrawBelow(2);
            routes[1 - kept] = m_router.FindTwin(source, routes[kept], toll, toll);
        }
        else if (m_disjoint || m_rates[source] > 1 + TOLERANCE)
        {
            routes = m_router.FindPair(source, toll, toll);
        }
        else
        {
            routes.fill(m_router.Find(source, toll));
        }
        if (!routes[0].empty() && !routes[1].empty())
        {
            solution.routing[source] = routes;
        }
    }

    const Graph& m_graph;
    Effort& m_effort;
    Router m_router;
    bool m_disjoint;
    Rates m_rates;
    Solution m_solution;
    std::vector<double> m_prices;    ///< Of the last split of m_solution.
    std::vector<double> m_loads;     ///< During a sweep.
    std::vector<double> m_evenLoads; ///< The same if every source split evenly.
    double m_crowdingToll = 0;
};

} // namespace

Solution
ShapeRoutes(const Graph& graph,
            Solution solution,
            Strategy strategy,
            bool uncrowded,
            Effort& effort)
{
    return Shaper(graph, std::move(solution), strategy, uncrowded, effort).Run();
}

} // namespace ns3::hdr::planner
