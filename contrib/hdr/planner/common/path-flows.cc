// SPDX-License-Identifier: GPL-2.0-only
#include "path-flows.h"

#include "linear-program.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::hdr::planner
{
namespace
{

using Column = LinearProgram::Column;
using Sense = LinearProgram::Sense;
using Terms = LinearProgram::Terms;

/// The cost of a unit of overload, against at most SPLIT_STEPS for a unit of uneven split.
constexpr double OVERLOAD_COST = 1e4;
/// The pieces of the convex cost of an uneven split. They spread unevenness over the sources.
constexpr int SPLIT_STEPS = 3;
/// The gain of a unit of total flow, against 1 for a unit of the least rate.
constexpr double TOTAL_GAIN = 3;
/// How far a rate may pass its guess before a program lacks rows and must be made again.
constexpr double GUESS_MARGIN = 4;

/// A small gain that differs from source to source. Ties make the simplex method stall.
double
Lean(size_t source)
{
    return 1e-3 * (1 + static_cast<double>(source * 7919 % 10007) / 10007);
}

void
MustSolve(LinearProgram& program)
{
    if (!program.Solve())
    {
        throw std::runtime_error("lp_solve failed on a program that has a solution");
    }
}

/// A relay whose capacity a linear program must mind.
struct Crossing
{
    Vertex relay;
    std::vector<size_t> routes; ///< Each as 2 * source + path, in increasing order.
};

/// The relays that the sources could overload at `scale` times their rates, and all gates. A relay
/// is left out if all its routes also cross a neighbour that has no more capacity.
std::vector<Crossing>
FindCrossings(const Graph& graph, const Routing& routing, const Rates& rates, double scale)
{
    struct Use
    {
        uint32_t routes = 0;
        Vertex source = SINK;
        Vertex before = SINK; ///< Shared by all routes, or the sink.
        Vertex after = SINK;
        uint32_t crossing = NO_VERTEX;
        double demand = 0;
    };

    std::vector<Use> uses(graph.Size());
    for (size_t index = 0; index < 2 * routing.size(); ++index)
    {
        const Route& route = routing[index / 2][index % 2];
        for (size_t i = 1; i + 1 < route.size(); ++i)
        {
            Use& use = uses[route[i]];
            use.before = use.routes == 0 || use.before == route[i - 1] ? route[i - 1] : SINK;
            use.after = use.routes == 0 || use.after == route[i + 1] ? route[i + 1] : SINK;
            use.demand += use.source == route[0] ? 0 : rates[index / 2];
            use.source = route[0];
            ++use.routes;
        }
    }
    const auto matters = [&](Vertex v) {
        const Use& use = uses[v];
        const auto noWider = [&](Vertex w) {
            return graph.IsRelay(w) && graph.Capacity(w) <= graph.Capacity(v);
        };
        // Of two equal relays, the one nearer to the sink stays.
        return graph.IsGate(v) || ((scale == UNLIMITED || scale * use.demand > graph.Capacity(v)) &&
                                   !noWider(use.after) &&
                                   !(noWider(use.before) && uses[use.before].routes > use.routes));
    };
    std::vector<Crossing> crossings;
    for (size_t index = 0; index < 2 * routing.size(); ++index)
    {
        for (Vertex v : RelaysOf(routing[index / 2][index % 2]))
        {
            if (uses[v].crossing == NO_VERTEX && matters(v))
            {
                uses[v].crossing = static_cast<uint32_t>(crossings.size());
                crossings.push_back({v, {}});
            }
            if (uses[v].crossing != NO_VERTEX)
            {
                crossings[uses[v].crossing].routes.push_back(index);
            }
        }
    }
    return crossings;
}

/// The crossings are the program's first rows.
std::vector<double>
ReadPrices(const Graph& graph, const std::vector<Crossing>& crossings, const LinearProgram& program)
{
    std::vector<double> prices(graph.Size());
    for (size_t row = 0; row < crossings.size(); ++row)
    {
        prices[crossings[row].relay] = program.Price(row);
    }
    return prices;
}

/// A program with a flow on each route, within the capacities, and a range that holds the rates.
struct RateProgram
{
    RateProgram(const Graph& graph,
                const Routing& routing,
                const Rates& guess,
                double margin,
                StepCounter& counter,
                const std::vector<double>& counts = {})
        : crossings(FindCrossings(graph, routing, guess, margin)),
          program(counter),
          sourceCount(routing.size())
    {
        const auto count = [&](size_t route) { return counts.empty() ? 1 : counts[route / 2]; };
        for (const RoutePair& pair : routing)
        {
            program.AddColumn(0, 0, UNLIMITED);
            program.AddColumn(0, 0, pair[0] == pair[1] ? 0 : UNLIMITED);
        }
        for (const Crossing& crossing : crossings)
        {
            Terms load;
            for (size_t route : crossing.routes)
            {
                load.emplace_back(route, count(route));
            }
            program.AddRow(load, Sense::AT_MOST, graph.Capacity(crossing.relay));
        }
        least = program.AddColumn(0, 0, UNLIMITED);
        greatest = program.AddColumn(0, 0, UNLIMITED);
        total = program.AddColumn(0, 0, UNLIMITED);
        Terms sum{{total, -1}};
        for (Column route = 0; route < 2 * sourceCount; ++route)
        {
            sum.emplace_back(route, count(route));
        }
        program.AddRow(sum, Sense::EQUAL, 0);
    }

    /// The source's rate, and more terms.
    static Terms Rate(size_t source, Terms terms)
    {
        terms.insert(terms.end(), {{2 * source, 1}, {2 * source + 1, 1}});
        return terms;
    }

    Flows ReadFlows() const
    {
        Flows flows(sourceCount);
        for (Column route = 0; route < 2 * sourceCount; ++route)
        {
            flows[route / 2][route % 2] = std::max(0.0, program.Value(route));
        }
        return flows;
    }

    std::vector<Crossing> crossings;
    LinearProgram program;
    size_t sourceCount;
    Column least = 0;
    Column greatest = 0;
    Column total = 0;
};

/// Takes the flows through the priorities, each time keeping what the last program reached.
class Prioritiser
{
  public:
    explicit Prioritiser(RateProgram& rates)
        : m_rates(rates),
          m_program(rates.program)
    {
        for (size_t source = 0; source < rates.sourceCount; ++source)
        {
            const Column above = m_program.AddColumn(0, 0, UNLIMITED);
            const Column below = m_program.AddColumn(0, 0, UNLIMITED);
            const LinearProgram::Row floor =
                m_program.AddRow(RateProgram::Rate(source, {{rates.least, -1}, {above, -1}}),
                                 Sense::EQUAL,
                                 0);
            m_program.AddRow(RateProgram::Rate(source, {{rates.greatest, -1}, {below, 1}}),
                             Sense::EQUAL,
                             0);
            m_open.push_back({above, below, floor});
        }
    }

    Flows Run()
    {
        MaximiseTotal();
        MaximiseFairness();
        EvenOut();
        return m_rates.ReadFlows();
    }

  private:
    void MaximiseTotal()
    {
        m_program.SetGain(m_rates.total, 1);
        MustSolve(m_program);
        m_program.SetBounds(m_rates.total, m_program.Value(m_rates.total), UNLIMITED);
        m_program.SetGain(m_rates.total, 0);
    }

    /// Dinkelbach's method. It starts from the highest least rate, and leaves that only for a
    /// better ratio.
    void MaximiseFairness()
    {
        m_program.SetGain(m_rates.least, 1);
        double fairness = -1;
        while (m_program.Solve())
        {
            const Rates rates = RatesOf(m_rates.ReadFlows());
            if (Fairness(rates) < fairness + TOLERANCE)
            {
                break;
            }
            fairness = Fairness(rates);
            m_greatest = *std::max_element(rates.begin(), rates.end());
            m_program.SetGain(m_rates.greatest, -fairness);
        }
        m_program.SetGain(m_rates.greatest, 0);
        m_program.SetBounds(m_rates.greatest, m_greatest, m_greatest);
    }

    /// Raises the least of the open rates, and closes those with a price, which cannot rise more.
    void EvenOut()
    {
        while (!m_open.empty() && m_program.Solve())
        {
            const double room = std::max(0.0, m_greatest - m_program.Value(m_rates.least));
            const auto closed = std::partition(m_open.begin(), m_open.end(), [&](const Open& open) {
                return m_program.Price(open.floor) < TOLERANCE;
            });
            if (room < TOLERANCE || closed == m_open.end())
            {
                break;
            }
            for (auto open = closed; open != m_open.end(); ++open)
            {
                m_program.SetBounds(open->above, -m_greatest, UNLIMITED);
                m_program.SetBounds(open->below, 0, room);
            }
            m_open.erase(closed, m_open.end());
        }
    }

    /// A source whose rate may still rise.
    struct Open
    {
        Column above; ///< Its rate, less the least.
        Column below; ///< The greatest rate, less its own.
        LinearProgram::Row floor;
    };

    RateProgram& m_rates;
    LinearProgram& m_program;
    std::vector<Open> m_open;
    double m_greatest = 0;
};

} // namespace

Appraisal
SplitRates(const Graph& graph,
           const Routing& routing,
           const Rates& rates,
           Split split,
           StepCounter& counter)
{
    // A source's columns shift flow from its second route to its first, starting from halves.
    LinearProgram program(counter);
    std::vector<Terms> shifts(routing.size());
    for (size_t source = 0; source < routing.size(); ++source)
    {
        const double half = rates[source] / 2;
        if (routing[source][0] == routing[source][1])
        {
            continue;
        }
        if (split == Split::LOPSIDED)
        {
            shifts[source] = {{program.AddColumn(Lean(source), -half, half), 1}};
            continue;
        }
        for (int step = 1; step <= SPLIT_STEPS; ++step)
        {
            for (double direction : {1, -1})
            {
                shifts[source].emplace_back(
                    program.AddColumn(-step - Lean(source), 0, half / SPLIT_STEPS),
                    direction);
            }
        }
    }
    const std::vector<Crossing> crossings = FindCrossings(graph, routing, rates, 1);
    std::vector<Column> overloads;
    for (const auto& [relay, routes] : crossings)
    {
        overloads.push_back(program.AddColumn(-OVERLOAD_COST, 0, UNLIMITED));
        Terms load{{overloads.back(), -1}};
        double room = graph.Capacity(relay);
        for (size_t route : routes)
        {
            room -= rates[route / 2] / 2;
            if (!std::binary_search(routes.begin(), routes.end(), route ^ 1))
            {
                for (const auto& [column, direction] : shifts[route / 2])
                {
                    load.emplace_back(column, route % 2 == 0 ? direction : -direction);
                }
            }
        }
        program.AddRow(load, Sense::AT_MOST, room);
    }
    MustSolve(program);

    Appraisal result{{}, 0, ReadPrices(graph, crossings, program)};
    for (size_t source = 0; source < routing.size(); ++source)
    {
        double first = rates[source] / 2;
        for (const auto& [column, direction] : shifts[source])
        {
            first += direction * program.Value(column);
        }
        first = std::clamp(first, 0.0, rates[source]);
        result.flows.push_back({first, rates[source] - first});
    }
    for (Column overload : overloads)
    {
        result.score -= program.Value(overload);
    }
    result.score = result.score > -TOLERANCE ? 0 : result.score;
    for (double& price : result.prices)
    {
        price = split == Split::LOPSIDED && price < 1 ? 0 : price / OVERLOAD_COST;
    }
    return result;
}

Flows
EvenFlows(const Graph& graph, const Routing& routing, const Flows& flows, StepCounter& counter)
{
    const Appraisal even = SplitRates(graph, routing, RatesOf(flows), Split::EVEN, counter);
    return even.score == 0 ? even.flows : flows;
}

Appraisal
Approach(const Graph& graph, const Routing& routing, const Aim& aim, StepCounter& counter)
{
    const double poorest = *std::min_element(aim.rates.begin(), aim.rates.end());
    for (double margin = GUESS_MARGIN;; margin = UNLIMITED)
    {
        RateProgram rates(graph, routing, aim.rates, margin, counter);
        LinearProgram& program = rates.program;
        program.SetGain(rates.total, TOTAL_GAIN);
        program.SetGain(rates.least, 1);
        program.SetGain(rates.greatest, -aim.fairness);
        for (size_t source = 0; source < routing.size(); ++source)
        {
            const double cost = aim.shortfallWeight * poorest / aim.rates[source];
            const Column shortfall = program.AddColumn(-cost, 0, UNLIMITED);
            program.AddRow(RateProgram::Rate(source, {{shortfall, 1}}),
                           Sense::AT_LEAST,
                           aim.rates[source]);
            program.AddRow(RateProgram::Rate(source, {{rates.least, -1}}), Sense::AT_LEAST, 0);
            program.AddRow(RateProgram::Rate(source, {{rates.greatest, -1}}), Sense::AT_MOST, 0);
        }
        MustSolve(program);
        const Flows flows = rates.ReadFlows();
        if (margin == UNLIMITED || Fits(graph, routing, flows))
        {
            return {flows, program.Objective(), ReadPrices(graph, rates.crossings, program)};
        }
    }
}

Flows
BestFlows(const Graph& graph, const Routing& routing, const Rates& guess, StepCounter& counter)
{
    for (double margin = GUESS_MARGIN;; margin = UNLIMITED)
    {
        RateProgram rates(graph, routing, guess, margin, counter);
        Flows flows = Prioritiser(rates).Run();
        if (margin == UNLIMITED || Fits(graph, routing, flows))
        {
            return flows;
        }
    }
}

Rates
BestRates(const Graph& graph,
          const Routing& routing,
          const std::vector<double>& counts,
          StepCounter& counter)
{
    RateProgram rates(graph, routing, counts, UNLIMITED, counter, counts);
    return RatesOf(Prioritiser(rates).Run());
}

} // namespace ns3::hdr::planner
