// SPDX-License-Identifier: GPL-2.0-only
// Few relays bind, so the program is solved on a working set of them: each column's tightest to
// begin with, then each column's most overloaded, until none is overloaded.

#include "log-program.h"

#include <algorithm>
#include <map>

namespace ns3::hdr::planner
{
namespace
{

/// A relay with a lower price is taken not to bind.
constexpr double LEAST_PRICE = 1e-5;

class WorkingSet
{
  public:
    explicit WorkingSet(size_t nodeCount)
        : m_rowOf(nodeCount, NONE)
    {
    }

    const std::vector<NodeIndex>& Relays() const
    {
        return m_relays;
    }

    void Add(NodeIndex relay)
    {
        if (m_rowOf[relay] == NONE)
        {
            m_rowOf[relay] = static_cast<NodeIndex>(m_relays.size());
            m_relays.push_back(relay);
        }
    }

    /// Adds each column's fullest relay if it is above `least`, and lowers the flow to fit.
    void AddFullest(const std::vector<Column>& columns, std::vector<double>& flows, double least)
    {
        const std::vector<double> loads = SumLoads(columns, flows, m_rowOf.size());
        for (size_t i = 0; i < columns.size(); ++i)
        {
            NodeIndex fullest = columns[i].loads[0].first;
            for (const auto& [relay, load] : columns[i].loads)
            {
                fullest = loads[relay] > loads[fullest] ? relay : fullest;
            }
            if (loads[fullest] > least)
            {
                Add(fullest);
                flows[i] /= loads[fullest];
            }
        }
    }

    std::vector<Column> Restrict(std::vector<Column> columns) const
    {
        for (Column& column : columns)
        {
            size_t kept = 0;
            for (const auto& [relay, load] : column.loads)
            {
                if (m_rowOf[relay] != NONE)
                {
                    column.loads[kept++] = {m_rowOf[relay], load};
                }
            }
            column.loads.resize(kept);
        }
        return columns;
    }

  private:
    static constexpr NodeIndex NONE = ~NodeIndex{0};

    std::vector<NodeIndex> m_relays;
    std::vector<NodeIndex> m_rowOf;
};

} // namespace

std::vector<double>
SumLoads(const std::vector<Column>& columns, const std::vector<double>& flows, size_t nodeCount)
{
    std::vector<double> sums(nodeCount);
    for (size_t i = 0; i < flows.size(); ++i)
    {
        for (const auto& [relay, load] : columns[i].loads)
        {
            sums[relay] += load * flows[i];
        }
    }
    return sums;
}

LogSolution
SolveLogProgram(const std::vector<Column>& columns,
                const std::vector<double>& guess,
                const LogTarget& target)
{
    WorkingSet working(guess.size());
    for (NodeIndex relay = 0; relay < guess.size(); ++relay)
    {
        if (guess[relay] > LEAST_PRICE)
        {
            working.Add(relay);
        }
    }
    LogSolution solution{std::vector<double>(columns.size(), 1), {}};
    working.AddFullest(columns, solution.flows, 0);
    uint64_t roundSteps = guess.size();
    for (const Column& column : columns)
    {
        roundSteps += column.loads.size();
    }

    // The bound of a program with fewer rows holds for the whole one.
    uint64_t steps = 0;
    while (!columns.empty() && solution.prices.size() < working.Relays().size())
    {
        solution = SolveDensely(working.Restrict(columns), working.Relays().size(), target);
        steps += solution.steps + roundSteps;
        working.AddFullest(columns, solution.flows, 1 + 1e-12);
        if (solution.bound < target.cutoff)
        {
            break;
        }
    }
    std::vector<double> prices(guess.size());
    for (size_t row = 0; row < solution.prices.size(); ++row)
    {
        prices[working.Relays()[row]] = solution.prices[row];
    }
    solution.prices = std::move(prices);
    solution.steps = steps;
    return solution;
}

// A cap is the budget of one more relay, which only that source crosses. But each costs a row, so
// they are not added where every source could pass its cap.
LogSolution
SolveCappedProgram(std::vector<Column> columns,
                   std::vector<double> guess,
                   const std::vector<double>& caps,
                   const LogTarget& target)
{
    LogSolution solution = SolveLogProgram(columns, guess, target);
    if (caps.empty())
    {
        return solution;
    }
    std::map<size_t, double> rates;
    for (size_t i = 0; i < columns.size(); ++i)
    {
        rates[columns[i].source] += solution.flows[i];
    }
    const size_t relays = guess.size();
    const auto passes = [&caps](const auto& rate) { return rate.second >= caps[rate.first]; };
    if (std::all_of(rates.begin(), rates.end(), passes))
    {
        for (size_t i = 0; i < columns.size(); ++i)
        {
            solution.flows[i] *= caps[columns[i].source] / rates[columns[i].source];
        }
        solution.sumOfLogs = 0;
        for (const auto& [source, rate] : rates)
        {
            solution.sumOfLogs += std::log(caps[source]);
        }
        solution.bound = solution.sumOfLogs;
        solution.prices.assign(relays, 0);
        return solution;
    }
    for (Column& column : columns)
    {
        if (std::isfinite(caps[column.source]))
        {
            column.loads.emplace_back(relays + column.source, 1 / caps[column.source]);
        }
    }
    guess.resize(relays + caps.size());
    solution = SolveLogProgram(columns, guess, target);
    solution.prices.resize(relays);
    return solution;
}

} // namespace ns3::hdr::planner
