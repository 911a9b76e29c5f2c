// SPDX-License-Identifier: GPL-2.0-only
// Simulated annealing. A move takes some paths out and routes them again beside the rest, and the
// log program judges it exactly.

#include "path-search.h"

#include "congestion-router.h"

#include <map>
#include <memory>

namespace ns3::hdr::planner
{
namespace
{

/// Sums of logs that differ by less than this are equal.
constexpr double PRECISION = 1e-4;
/// What a relay on a path, and a path with several bottlenecks, take from the sum of logs. They
/// break ties: the protocol pays for reports from each relay, and heeds only a path's lowest.
constexpr double RELAY_COST = 1e-4;
constexpr double SHARING_COST = 0.01;
/// The greatest loss that a move may bring at first.
constexpr double HEAT = 0.03;
/// The share of moves that centre on one dear relay.
constexpr double FOCUS = 0.7;
/// A path with less than this share of its source's rate is idle.
constexpr double IDLE_SHARE = 0.02;
/// No move needs more searches for routes than about this. Beyond it, sources share one.
constexpr size_t MOST_SEARCHES = 50;
/// It ends after this many moves in a row, for each path, that lead to no new routes.
constexpr size_t PATIENCE = 100;

constexpr int SPARE_TRIES = 3;
/// A spare path may take in a relay whose budget overhearing uses up to this share.
constexpr double SPARE_LOAD = 0.8;
/// Prices that differ by less than this share are alike.
constexpr double ALIKE = 0.02;

/// Paths are numbered 2 * source + path, so that `path ^ 1` is the twin.
struct State
{
    std::vector<std::shared_ptr<const CostedPath>> paths;
    LogSolution log;
    double score = 0; ///< The sum of logs, less the small costs that break ties.

    double Rate(size_t path) const
    {
        return log.flows[path] + log.flows[path ^ 1];
    }
};

/// Paths that one search routes, with their mean flow and their sources' mean rate.
struct Batch
{
    std::vector<size_t> paths;
    std::vector<Vertex> sources;
    double flow = 0;
    double rate = 0;
};

class Search
{
  public:
    Search(const LinkModel& links,
           const std::vector<double>& budgets,
           const Routing& start,
           size_t longHops)
        : m_links(links),
          m_budgets(budgets),
          m_router(links, budgets, longHops, m_counter)
    {
        std::vector<Vertex> sources(start.size());
        std::iota(sources.begin(), sources.end(), SourceVertex(0));
        const std::vector<Route> strong = m_router.FindStrong(sources);
        for (size_t path = 0; path < 2 * start.size(); ++path)
        {
            m_state.paths.push_back(Cost(start[path / 2][path % 2]));
            for (const Route& other : {strong[path / 2], start[path / 2][1 - path % 2]})
            {
                Replace(m_state, path, IsUsable(*m_state.paths[path], budgets) ? Route{} : other);
            }
            if (IsUsable(*m_state.paths[path], budgets))
            {
                m_movable.push_back(path);
            }
        }
        m_state.log.prices.resize(budgets.size());
        Solve(m_state, {PRECISION});
    }

    Solution Run(uint64_t steps)
    {
        if (!m_movable.empty())
        {
            Anneal(steps);
            ChooseSpares();
        }
        Solution solution;
        for (size_t path = 0; path < m_state.paths.size(); path += 2)
        {
            const RoutePair routes{m_state.paths[path]->nodes, m_state.paths[path + 1]->nodes};
            const double rate = m_state.Rate(path);
            double first = routes[0] == routes[1] ? rate / 2 : m_state.log.flows[path];
            first = first < 1e-6 * rate ? 0 : first > (1 - 1e-6) * rate ? rate : first;
            solution.routing.push_back(routes);
            solution.flows.push_back({first, rate - first});
        }
        return solution;
    }

  private:
    std::shared_ptr<const CostedPath> Cost(const Route& route)
    {
        const auto path = std::make_shared<CostedPath>(CostedPath{route, m_links.CostRoute(route)});
        m_counter.Spend(10 * path->packet.relaysJ.size());
        return path;
    }

    /// Only by a usable route, so that no move can gain by leaving a source out.
    void Replace(State& state, size_t path, const Route& route)
    {
        if (!route.empty() && route != state.paths[path]->nodes)
        {
            const auto costed = Cost(route);
            state.paths[path] = IsUsable(*costed, m_budgets) ? costed : state.paths[path];
        }
    }

    void Solve(State& state, const LogTarget& target)
    {
        std::vector<const CostedPath*> paths;
        for (const auto& path : state.paths)
        {
            paths.push_back(path.get());
            m_counter.Spend(path->packet.relaysJ.size() / 2);
        }
        state.log = SolveOnPaths(paths, m_budgets, m_state.log.prices, target);
        m_counter.Spend(state.log.steps);
        state.score = state.log.sumOfLogs;
        for (size_t path : m_movable)
        {
            double sum = 0;
            double most = 0;
            for (Vertex relay : RelaysOf(paths[path]->nodes))
            {
                state.score -= RELAY_COST;
                sum += state.log.prices[relay];
                most = std::max(most, state.log.prices[relay]);
            }
            state.score -= SHARING_COST * (sum - most) / (sum + 0.1);
        }
    }

    void Anneal(uint64_t steps)
    {
        State best = m_state;
        const double atStart = best.log.sumOfLogs;
        auto breadth = static_cast<double>(m_movable.size()); // Of a move; it follows success.
        std::map<uint64_t, double> bounds; // By the hash of routes that were tried.
        for (size_t stalled = 0;
             m_counter.Spent() < steps && stalled < PATIENCE * m_movable.size();)
        {
            const double draw = m_counter.Draw();
            State trial =
                Move(1 + static_cast<size_t>(breadth * draw * draw) + m_counter.DrawBelow(3));
            const double heat =
                1 - static_cast<double>(m_counter.Spent()) / static_cast<double>(steps);
            const double luck = m_counter.Draw();
            const double cutoff = m_state.score - HEAT * heat * luck * luck;
            const auto [known, isNew] = bounds.emplace(Hash(trial), UNLIMITED);
            stalled = isNew ? 0 : stalled + 1;
            if (trial.paths == m_state.paths || known->second < cutoff)
            {
                continue;
            }
            // The trial's costs are not known yet, but are seldom much below the present ones.
            const double least = cutoff + 0.8 * (m_state.log.sumOfLogs - m_state.score);
            Solve(trial, {PRECISION, least});
            known->second = trial.score + trial.log.bound - trial.log.sumOfLogs;
            const bool accepted = trial.log.bound >= least && trial.score > cutoff;
            breadth *= accepted && trial.score > m_state.score + PRECISION ? 1.3 : 0.95;
            breadth = std::clamp(breadth, 1.0, 2.0 * static_cast<double>(m_movable.size()));
            if (accepted)
            {
                m_state = std::move(trial);
                if (m_state.score > best.score + PRECISION && m_state.log.sumOfLogs >= atStart)
                {
                    best = m_state;
                }
            }
        }
        m_state = std::move(best);
    }

    static uint64_t Hash(const State& state)
    {
        uint64_t sum = 0; // The order of a source's paths does not matter.
        for (const auto& path : state.paths)
        {
            uint64_t hash = 1;
            for (Vertex v : path->nodes)
            {
                hash = (hash ^ hash >> 29 ^ v) * 0x9e3779b97f4a7c15;
            }
            sum += hash ^ hash >> 32;
        }
        return sum;
    }

    /// Tells the router of the present traffic.
    void ResetRouter()
    {
        m_router.Reset(m_state.log.prices);
        for (size_t path : m_movable)
        {
            m_router.Carry(*m_state.paths[path], m_state.log.flows[path], 1);
        }
    }

    /// Any paths or, more often, those that cross one dear relay and then one more.
    std::vector<size_t> DrawMovers(size_t count)
    {
        m_counter.Shuffle(m_movable);
        std::vector<size_t> movers = m_movable;
        count = std::min(count, movers.size());
        if (m_counter.Draw() < FOCUS)
        {
            const std::vector<double>& prices = m_state.log.prices;
            double draw = m_counter.Draw() * std::accumulate(prices.begin(), prices.end(), 0.0);
            const auto dear =
                static_cast<Vertex>(std::find_if(prices.begin(),
                                                 prices.end(),
                                                 [&](double p) { return (draw -= p) < 0; }) -
                                    prices.begin());
            std::stable_partition(movers.begin(), movers.end(), [&](size_t path) {
                const Route& route = m_state.paths[path]->nodes;
                return std::find(route.begin(), route.end(), dear) != route.end();
            });
            if (count > 1 && m_counter.DrawBelow(2) == 0)
            {
                std::swap(movers[count - 1], movers.back());
            }
        }
        movers.resize(count);
        return movers;
    }

    std::vector<Batch> MakeBatches(const std::vector<size_t>& paths,
                                   const std::vector<double>& flows) const
    {
        const size_t size = 1 + m_movable.size() / MOST_SEARCHES;
        std::vector<Batch> batches((paths.size() + size - 1) / size);
        for (size_t i = 0; i < paths.size(); ++i)
        {
            Batch& batch = batches[i / size];
            batch.paths.push_back(paths[i]);
            batch.sources.push_back(SourceVertex(paths[i] / 2));
            const auto count = static_cast<double>(batch.paths.size());
            const double rate = m_state.Rate(paths[i]);
            batch.flow += (std::max(flows[paths[i]], IDLE_SHARE * rate) - batch.flow) / count;
            batch.rate += (rate - batch.rate) / count;
        }
        return batches;
    }

    State Move(size_t count)
    {
        ResetRouter();
        State trial{m_state.paths, {}};
        std::vector<double> flows = m_state.log.flows;
        const std::vector<size_t> movers = DrawMovers(count);
        // An idle path is routed for a real share of the rate, or it would stay idle.
        for (size_t path : movers)
        {
            const double rate = m_state.Rate(path);
            if (std::min(flows[path], flows[path ^ 1]) < IDLE_SHARE * rate)
            {
                const double shift = rate * (0.1 + 0.8 * m_counter.Draw()) - flows[path];
                for (const auto& [index, more] :
                     {std::pair(path, shift), std::pair(path ^ 1, -shift)})
                {
                    m_router.Carry(*trial.paths[index], flows[index], -1);
                    flows[index] += more;
                    m_router.Carry(*trial.paths[index], flows[index], 1);
                }
            }
        }
        for (size_t path : movers)
        {
            m_router.Carry(*trial.paths[path], flows[path], -1);
        }
        for (const auto& [paths, sources, flow, rate] : MakeBatches(movers, flows))
        {
            const std::vector<Route> routes = m_router.Find(sources, flow, rate);
            for (size_t i = 0; i < paths.size(); ++i)
            {
                Replace(trial, paths[i], routes[i]);
                m_router.Carry(*trial.paths[paths[i]], flows[paths[i]], 1);
            }
        }
        return trial;
    }

    /// The price of a packet that the path delivers, and the highest price of a relay that only it
    /// crosses. The protocol leaves a path for its twin by the second of these.
    std::pair<double, double> Appraise(const CostedPath& path, const CostedPath& twin) const
    {
        const std::vector<double>& prices = m_state.log.prices;
        double price = 0;
        for (const auto& [relay, costJ] : path.packet.relaysJ)
        {
            price += prices[relay] > 0 ? prices[relay] * costJ / m_budgets[relay] : 0;
        }
        double dearest = 0;
        for (Vertex relay : SharedRelays(path.nodes, twin.nodes, false))
        {
            dearest = std::max(dearest, prices[relay] / m_budgets[relay]);
        }
        return {price / path.packet.arrival, dearest};
    }

    /// A spare must not be long, nor bring in a relay that overhearing nearly empties. And either
    /// the protocol leaves it alone, or using it costs nothing.
    bool IsHarmless(const CostedPath& spare, const CostedPath& main) const
    {
        const Span relays = RelaysOf(spare.nodes);
        const auto isTight = [&](Vertex v) {
            return !m_router.IsUsed(v) && m_router.Load(v) > SPARE_LOAD;
        };
        const auto [sparePrice, spareDearest] = Appraise(spare, main);
        const auto [mainPrice, mainDearest] = Appraise(main, spare);
        const FrameCosts& costs = m_links.GetRules().data;
        const double margin = ALIKE * mainPrice;
        return !m_router.IsLong(spare.nodes) &&
               std::none_of(relays.begin(), relays.end(), isTight) &&
               (sparePrice < mainPrice + margin ||
                (spareDearest - mainDearest) * (costs.transmitJ + costs.receiveJ) > margin);
    }

    /// Each idle path becomes a harmless spare, as disjoint as it finds, or else its twin again.
    void ChooseSpares()
    {
        Solve(m_state, {});
        for (size_t path : m_movable)
        {
            if (m_state.log.flows[path] < PRECISION * m_state.Rate(path))
            {
                m_state.paths[path] = m_state.paths[path ^ 1];
            }
        }
        Solve(m_state, {});
        for (int tries = 0; tries < SPARE_TRIES; ++tries)
        {
            std::vector<size_t> repeats;
            std::copy_if(m_movable.begin(),
                         m_movable.end(),
                         std::back_inserter(repeats),
                         [&](size_t path) {
                             return path % 2 == 1 &&
                                    m_state.paths[path]->nodes == m_state.paths[path - 1]->nodes;
                         });
            ResetRouter();
            // A path round a bottleneck is often not harmless, so later tries may share those.
            TrySpares(repeats, tries == 0 ? UNLIMITED : PRECISION);
        }
        Solve(m_state, {});
    }

    /// The spares shun their twins' relays up to the given price.
    void TrySpares(const std::vector<size_t>& repeats, double dearest)
    {
        const auto isShunned = [&](Vertex v) { return m_state.log.prices[v] < dearest; };
        for (const Batch& batch : MakeBatches(repeats, m_state.log.flows))
        {
            std::vector<Vertex> shunned;
            for (size_t path : batch.paths)
            {
                const Span relays = RelaysOf(m_state.paths[path]->nodes);
                std::copy_if(relays.begin(), relays.end(), std::back_inserter(shunned), isShunned);
            }
            const auto routes = m_router.Find(batch.sources, batch.flow, batch.rate, shunned);
            for (size_t i = 0; i < routes.size(); ++i)
            {
                const size_t path = batch.paths[i];
                Replace(m_state, path, routes[i]);
                if (!IsHarmless(*m_state.paths[path], *m_state.paths[path - 1]))
                {
                    m_state.paths[path] = m_state.paths[path - 1];
                }
            }
        }
    }

    const LinkModel& m_links;
    const std::vector<double>& m_budgets;
    StepCounter m_counter;
    CongestionRouter m_router;
    std::vector<size_t> m_movable; ///< The paths of the sources that are not cut off.
    State m_state;
};

} // namespace

Solution
SearchPaths(const LinkModel& links,
            const std::vector<double>& budgets,
            const Routing& start,
            size_t longHops,
            uint64_t steps)
{
    return Search(links, budgets, start, longHops).Run(steps);
}

} // namespace ns3::hdr::planner
