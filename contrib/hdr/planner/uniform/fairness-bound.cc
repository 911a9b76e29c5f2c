// SPDX-License-Identifier: GPL-2.0-only
#include "fairness-bound.h"

#include "../common/linear-program.h"

#include <algorithm>
#include <map>
#include <numeric>
#include <utility>

namespace ns3::hdr::planner
{
namespace
{

using Column = LinearProgram::Column;
using Sense = LinearProgram::Sense;
using Terms = LinearProgram::Terms;

/// Sources times gates, above which the branching would not get anywhere.
constexpr size_t MAX_CHOICES = 2000;

/// The choices that it tries to route in vain before it only seeks the bound.
constexpr size_t MAX_FAILURES = 20;

/// The rate of each of b sources that share b + 1 gates.
double
TreeRate(size_t sources)
{
    return 1 + 1 / static_cast<double>(sources);
}

/// The program's unit of flow is the greatest rate, which makes the fairness a column.
class GateSearch
{
  public:
    GateSearch(const Relaxation& relaxation, const RateLimits& limits, StepCounter& counter)
        : m_program(counter),
          m_pathCount(relaxation.core.graph.PathCount()),
          m_choices(relaxation.rates.size())
    {
        const Graph& graph = relaxation.core.graph;
        const Column fairness = m_program.AddColumn(1, 0, 1);
        m_capacity = m_program.AddColumn(0, 0, 1 / limits.greatest);
        m_program.AddRow({{fairness, 1}, {m_capacity, -limits.least}}, Sense::AT_MOST, 0);
        for (Vertex gate : graph.Previous(SINK))
        {
            AddGate(graph, gate);
            counter.Spend(graph.ArcCount());
        }
        std::map<Vertex, std::vector<size_t>> behindRelay;
        for (size_t source = 0; source < m_choices.size(); ++source)
        {
            m_program.AddRow(Sum({source}, {}), Sense::AT_MOST, 1);
            m_program.AddRow(Sum({source}, {{fairness, -1}}), Sense::AT_LEAST, 0);
            if (const std::vector<Vertex> relays = graph.Unavoidable(source); !relays.empty())
            {
                behindRelay[relays.back()].push_back(source);
            }
        }
        for (const auto& [relay, sources] : behindRelay)
        {
            m_program.AddRow(Sum(sources, {{m_capacity, -1}}), Sense::AT_MOST, 0);
        }
        for (const Cut& cut : relaxation.cuts)
        {
            std::vector<size_t> sources(cut.sources.size());
            std::transform(cut.sources.begin(), cut.sources.end(), sources.begin(), SourceOf);
            const auto width = static_cast<double>(cut.relays.size());
            m_program.AddRow(Sum(sources, {{m_capacity, -width}}), Sense::AT_MOST, 0);
        }
    }

    /// A bound for the plans within the current choices. `known` is one already.
    double Branch(double known, double& reached, const Realiser& realise, const StepBudget& budget)
    {
        // The program always has the solution in which nothing flows, so a failure proves nothing.
        if (!budget.Remains() || !m_program.Solve())
        {
            return known;
        }
        const double bound = std::min(known, m_program.Objective());
        if (bound < reached + TOLERANCE)
        {
            return bound;
        }
        std::vector<Choice>* scattered = MostScattered();
        if (scattered == nullptr)
        {
            reached = std::max(reached, realise(ReadDeliveries()));
            // A choice that cannot be routed stays in the bound, so only higher ones still matter.
            if (reached < bound - TOLERANCE && ++m_failures > MAX_FAILURES)
            {
                reached = bound;
            }
            return bound;
        }

        // Either the source keeps only its widest gates, one for each path, or it loses one of
        // them.
        std::vector<Choice>& choices = *scattered;
        const std::vector<Choice> before = choices;
        double worst = 0;
        const auto explore = [&](size_t firstBanned, size_t endBanned) {
            const std::vector<Choice> open = choices;
            const auto first = choices.begin() + static_cast<ptrdiff_t>(firstBanned);
            const auto end = choices.begin() + static_cast<ptrdiff_t>(endBanned);
            std::for_each(first, end, [&](const Choice& c) {
                m_program.SetBounds(c.column, 0, 0);
            });
            choices.erase(first, end);
            worst = std::max(worst,
                             bound < reached + TOLERANCE ? bound
                                                         : Branch(bound, reached, realise, budget));
            choices = open;
            for (size_t i = firstBanned; i < endBanned; ++i)
            {
                m_program.SetBounds(choices[i].column, 0, UNLIMITED);
            }
        };
        explore(m_pathCount, choices.size());
        const bool firstWasKept = std::exchange(choices[0].kept, true);
        if (m_pathCount == 2)
        {
            explore(1, 2);
        }
        if (!firstWasKept)
        {
            explore(0, 1);
        }
        choices = before;
        return worst;
    }

  private:
    /// A gate that a source may still use.
    struct Choice
    {
        Vertex gate;
        Column column;
        bool kept = false; ///< Counts as one of its two. Plans without it are in another branch.
    };

    void AddGate(const Graph& graph, Vertex gate)
    {
        Terms load{{m_capacity, -1}};
        for (Vertex v : SearchBreadthFirst(graph.Backwards(), {gate}).order)
        {
            if (!graph.IsRelay(v))
            {
                load.emplace_back(m_program.AddColumn(0, 0, UNLIMITED), 1);
                m_choices[SourceOf(v)].push_back({gate, load.back().first});
            }
        }
        m_program.AddRow(load, Sense::EQUAL, 0);
    }

    /// The sources' rates, and more terms.
    Terms Sum(const std::vector<size_t>& sources, Terms terms) const
    {
        for (size_t source : sources)
        {
            for (const Choice& choice : m_choices[source])
            {
                terms.emplace_back(choice.column, 1);
            }
        }
        return terms;
    }

    /// The choices of the source that sends most through a gate too many, sorted with any kept gate
    /// first and then by flow. Null if there is none.
    std::vector<Choice>* MostScattered()
    {
        std::vector<Choice>* scattered = nullptr;
        double most = 0;
        for (std::vector<Choice>& choices : m_choices)
        {
            std::stable_sort(choices.begin(), choices.end(), [&](const Choice& a, const Choice& b) {
                return std::pair(a.kept, m_program.Value(a.column)) >
                       std::pair(b.kept, m_program.Value(b.column));
            });
            // Settling one source before the next makes the smallest trees.
            const double extra =
                choices.size() > m_pathCount ? m_program.Value(choices[m_pathCount].column) : 0;
            if (extra > TOLERANCE && extra + choices[0].kept > most)
            {
                most = extra + choices[0].kept;
                scattered = &choices;
            }
        }
        return scattered;
    }

    std::vector<Delivery> ReadDeliveries() const
    {
        std::vector<Delivery> deliveries;
        for (size_t source = 0; source < m_choices.size(); ++source)
        {
            for (const Choice& choice : m_choices[source])
            {
                if (const double flow = m_program.Value(choice.column); flow > TOLERANCE)
                {
                    deliveries.push_back({source, choice.gate, flow / m_program.Value(m_capacity)});
                }
            }
        }
        return deliveries;
    }

    LinearProgram m_program;
    size_t m_pathCount;
    Column m_capacity = 0;
    size_t m_failures = 0;
    std::vector<std::vector<Choice>> m_choices; ///< Of each source.
};

/// With one path each, the sources of a cut fall on its relays in whole numbers.
void
CountSinglePaths(const Relaxation& relaxation, const std::vector<Group>& groups, RateLimits& limits)
{
    for (const Cut& cut : relaxation.cuts)
    {
        const size_t most = (cut.sources.size() - 1) / cut.relays.size() + 1;
        limits.least = std::min(limits.least, 1 / static_cast<double>(most));
    }
    for (const Group& group : groups)
    {
        const size_t fewest = group.sources.size() / group.cut.size();
        const size_t most = (group.sources.size() - 1) / group.cut.size() + 1;
        limits.least = std::min(limits.least, 1 / static_cast<double>(most));
        limits.greatest = std::max(limits.greatest, 1 / static_cast<double>(fewest));
    }
}

} // namespace

// See the gates as vertices, and each source as an edge between its two. Then f gates and k sources
// make at least f - k trees, and the b sources of a tree have a mean rate of (b + 1) / b.
RateLimits
CountingLimits(const Relaxation& relaxation)
{
    RateLimits limits{relaxation.levels.front().Rate(), relaxation.levels.back().Rate()};
    const Graph& graph = relaxation.core.graph;
    std::vector<size_t> sources(graph.SourceCount());
    std::iota(sources.begin(), sources.end(), 0);
    const Span gates = graph.Previous(SINK);
    const std::vector<Group> groups = GroupSources(graph, sources, {gates.begin(), gates.end()});
    if (graph.PathCount() == 1)
    {
        CountSinglePaths(relaxation, groups, limits);
    }
    for (const Group& group : groups)
    {
        if (group.cut.size() <= group.sources.size())
        {
            continue;
        }
        const size_t trees = group.cut.size() - group.sources.size();
        // Some tree has at least the mean size, unless some sources are in no tree, which is worse.
        limits.least = std::min(limits.least, TreeRate((group.sources.size() + trees - 1) / trees));
        // A tree's spare unit goes to sources that can send more than 1.
        const auto able = std::count_if(group.sources.begin(), group.sources.end(), [&](Vertex v) {
            return graph.Unavoidable(SourceOf(v)).empty();
        });
        limits.greatest = std::max(limits.greatest, TreeRate(static_cast<size_t>(able) / trees));
    }
    return limits;
}

double
BranchOnGates(const Relaxation& relaxation,
              const RateLimits& limits,
              double fairness,
              const Realiser& realise,
              const StepBudget& budget,
              StepCounter& counter)
{
    if (relaxation.rates.size() * relaxation.core.tails.size() > MAX_CHOICES)
    {
        return limits.FairnessBound();
    }
    GateSearch search(relaxation, limits, counter);
    const double bound = search.Branch(limits.FairnessBound(), fairness, realise, budget);
    return std::max(bound, fairness);
}

} // namespace ns3::hdr::planner
