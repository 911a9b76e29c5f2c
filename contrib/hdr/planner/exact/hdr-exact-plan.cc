// SPDX-License-Identifier: GPL-2.0-only
#include "hdr-exact-plan.h"

#include "../../base/mains.h"
#include "../common/checked-plan.h"
#include "../common/contracted.h"
#include "../common/sensing.h"
#include "../uniform/fairness-bound.h"
#include "../uniform/overlap.h"
#include "../uniform/uniform-plan.h"
#include "integer-program.h"

#include "ns3/hdr-error.h"

#include <algorithm>

namespace ns3::hdr
{
namespace
{

using namespace planner;

/// A solver is asked for plans that are better by this much, which is well above its tolerances.
constexpr double LEAST_GAIN = 1e-5;

double
ObjectiveOf(const Question& question, const Solution& solution)
{
    const Rates rates = RatesOf(solution.flows);
    return question.total ? Fairness(rates) : Total(rates);
}

/// Asks for a solution that beats `best`, takes it if it really does, and returns a bound.
double
Challenge(const Graph& graph,
          Question question,
          const IntegerSolver& solver,
          Solution& best,
          StepCounter& counter)
{
    const double before = ObjectiveOf(question, best);
    question.lowest = before + LEAST_GAIN;
    if (question.lowest > question.highest)
    {
        return before;
    }
    const SolverAnswer answer = solver(WriteProgram(graph, question));
    double bound = answer.bound.value_or(question.highest);
    if (answer.finished)
    {
        const auto objective = answer.values.find(OBJECTIVE);
        bound = objective == answer.values.end() ? before : objective->second;
    }
    if (!answer.values.empty())
    {
        // Only the routes are taken from the solver. The flows are ours, to our precision.
        Solution found =
            ImproveRoutes(graph, ReadRoutes(graph, answer.values, best.routing), counter);
        if (IsBetter(found, best))
        {
            best = std::move(found);
        }
    }
    const double after = ObjectiveOf(question, best);
    return bound < after + 2 * LEAST_GAIN ? after : std::min(bound, question.highest);
}

/// The report's general problem: the greatest total, then the highest fairness at that total.
Plan
PlanUnequal(const Problem& problem, const IntegerSolver& solver, Strategy strategy)
{
    const Graph& graph = problem.graph;
    StepCounter counter;
    const Plan uniform =
        MakePlan(problem.network, strategy == Strategy::SINGLE ? strategy : Strategy::DISJOINT);
    Solution best = ImproveRoutes(graph, problem.ToRouting(RoutesOf(uniform)), counter);
    Bounds bounds;
    bounds.total =
        Challenge(graph, {std::nullopt, 0, SimpleTotalBound(graph)}, solver, best, counter);
    if (const double total = Total(RatesOf(best.flows)); total == bounds.total)
    {
        bounds.fairness = Challenge(graph, {total, 0, 1}, solver, best, counter);
        bounds.total = Total(RatesOf(best.flows));
    }
    Plan plan =
        ToPlan(problem, AdjustOverlap(graph, std::move(best), strategy, false, counter), bounds);
    plan.adaptive = strategy == Strategy::ADAPTIVE;
    return plan;
}

} // namespace

Plan
MakeExactPlan(const Network& network,
              const IntegerSolver& solver,
              Strategy strategy,
              const std::vector<double>& capacities)
{
    if (HasBackbone(network))
    {
        if (!Describe(strategy).solvable)
        {
            return ApplyCapacities(network, MakePlan(network, strategy), capacities);
        }
        const Contracted contracted(network);
        return contracted.Expand(
            MakeExactPlan(contracted.GetNetwork(), solver, strategy, capacities),
            strategy);
    }
    if (!network.sensing.empty())
    {
        const Unfolded unfolded(network);
        return unfolded.Fold(
            MakeExactPlan(unfolded.GetNetwork(), solver, strategy, unfolded.Unfold(capacities)));
    }
    const Problem problem = MakeProblem(network, strategy, capacities);
    if (!problem.uniform)
    {
        return Describe(strategy).solvable
                   ? PlanUnequal(problem, solver, strategy)
                   : ApplyCapacities(network, MakePlan(network, strategy), capacities);
    }
    return PlanUniform(
        problem,
        strategy,
        [&](const Relaxation& relaxation, BoundedSolution& found, StepCounter& counter) {
            const Question question{static_cast<double>(relaxation.maximumFlow),
                                    0,
                                    found.fairnessBound,
                                    CountingLimits(relaxation).greatest};
            found.fairnessBound =
                Challenge(relaxation.core.graph, question, solver, found.solution, counter);
        });
}

Plan
ApplyCapacities(const Network& network, const Plan& plan, const std::vector<double>& capacities)
{
    Plan filled = PlanFixed(network, RoutesOf(plan), capacities);
    filled.adaptive = plan.adaptive;
    return filled;
}

std::string
WriteIntegerProgram(const Network& network,
                    const std::vector<double>& capacities,
                    Strategy strategy)
{
    if (HasBackbone(network))
    {
        return "\\ The gateways are one sink here, and nodes that mains relays join are linked.\n" +
               WriteIntegerProgram(Contracted(network).GetNetwork(), capacities, strategy);
    }
    const Unfolded unfolded(network);
    const Problem problem =
        MakeProblem(unfolded.GetNetwork(), strategy, unfolded.Unfold(capacities));
    Require(problem.graph.SourceCount() > 0,
            "every source is next to the sink, so there is no program to write");
    Question question;
    question.unit = problem.unit;
    if (problem.uniform)
    {
        question.total = FlowNetwork(problem.graph).Maximise();
    }
    return DescribeProgram(problem, question) +
           (network.sensing.empty() ? ""
                                    : "\\ A sensing tag is two nodes here: a source, and the relay "
                                      "that it sends to.\n") +
           WriteProgram(problem.graph, question);
}

} // namespace ns3::hdr
