// SPDX-License-Identifier: GPL-2.0-only
#include "log-program.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

namespace ns3::hdr
{

namespace
{

using Vector = std::vector<double>;

constexpr int MAX_STEPS = 200;
constexpr double TARGET_GAP = 1e-13; ///< For each group.
constexpr double CENTRING = 0.2;     ///< Each step aims at this share of the present gap.
constexpr double STEP_SHARE = 0.95;  ///< Of the way to the boundary.

/// A point of the method, or a step from one. All four are positive at a point.
struct Point
{
    Vector flows;
    Vector excesses; ///< Of each flow's price over its group's marginal utility.
    Vector slacks;   ///< Of each row.
    Vector prices;   ///< Of each row.
};

double
SumAt(const Vector& values, const std::vector<size_t>& indices)
{
    double sum = 0;
    for (size_t index : indices)
    {
        sum += values[index];
    }
    return sum;
}

Vector
RowSums(const LogProgram& program, const Vector& flows)
{
    Vector sums(program.capacities.size());
    for (size_t flow = 0; flow < flows.size(); ++flow)
    {
        for (size_t row : program.rowsOf[flow])
        {
            sums[row] += flows[flow];
        }
    }
    return sums;
}

/// Solves matrix * x = rhs by Cholesky's method. Only the lower triangle is read.
Vector
SolvePositive(std::vector<Vector> matrix, Vector rhs)
{
    const size_t size = rhs.size();
    for (size_t i = 0; i < size; ++i)
    {
        Vector& row = matrix[i];
        for (size_t j = 0; j <= i; ++j)
        {
            const double rest =
                row[j] - std::inner_product(row.begin(), row.begin() + j, matrix[j].begin(), 0.0);
            // A pivot that rounding has wiped out marks a redundant row, which is left unchanged.
            row[j] = j < i ? rest / matrix[j][j] : std::sqrt(rest > 1e-15 * row[j] ? rest : 1e300);
        }
        rhs[i] -= std::inner_product(row.begin(), row.begin() + i, rhs.begin(), 0.0);
        rhs[i] /= row[i];
    }
    for (size_t i = size; i-- > 0;)
    {
        rhs[i] /= matrix[i][i];
        for (size_t j = 0; j < i; ++j)
        {
            rhs[j] -= matrix[i][j] * rhs[i];
        }
    }
    return rhs;
}

/// The inverse of the Hessian is a sum of terms weight * v * v', where v is 1 at one flow and,
/// in a term that trades a group's two flows, -1 at the other.
struct Term
{
    double weight = 0;
    std::vector<std::pair<size_t, double>> flows;
};

std::vector<Term>
InvertHessian(const LogProgram& program, const Point& at)
{
    std::vector<Term> terms;
    for (const auto& group : program.groups)
    {
        const double curvature = std::pow(SumAt(at.flows, group), -2);
        const double first = at.excesses[group[0]] / at.flows[group[0]];
        if (group.size() == 1)
        {
            terms.push_back({1 / (curvature + first), {{group[0], 1}}});
            continue;
        }
        const double second = at.excesses[group[1]] / at.flows[group[1]];
        const double determinant = curvature * (first + second) + first * second;
        terms.push_back({second / determinant, {{group[0], 1}}});
        terms.push_back({first / determinant, {{group[1], 1}}});
        terms.push_back({curvature / determinant, {{group[0], 1}, {group[1], -1}}});
    }
    return terms;
}

Vector
Apply(const std::vector<Term>& terms, const Vector& values)
{
    Vector result(values.size());
    for (const Term& term : terms)
    {
        double along = 0;
        for (const auto& [flow, sign] : term.flows)
        {
            along += sign * values[flow];
        }
        for (const auto& [flow, sign] : term.flows)
        {
            result[flow] += term.weight * sign * along;
        }
    }
    return result;
}

std::vector<Vector>
NormalMatrix(const LogProgram& program, const std::vector<Term>& terms, const Point& at)
{
    std::vector<Vector> matrix;
    for (size_t row = 0; row < at.prices.size(); ++row)
    {
        matrix.emplace_back(row + 1).back() = at.slacks[row] / at.prices[row];
    }
    Vector signs(matrix.size());
    for (const Term& term : terms)
    {
        // A row that holds both flows cancels here, before the great weight can round it.
        std::vector<size_t> rows;
        for (const auto& [flow, sign] : term.flows)
        {
            for (size_t row : program.rowsOf[flow])
            {
                signs[row] += sign;
                rows.push_back(row);
            }
        }
        for (size_t row : rows)
        {
            for (size_t column : rows)
            {
                if (column <= row)
                {
                    matrix[row][column] += term.weight * signs[row] * signs[column];
                }
            }
        }
        for (size_t row : rows)
        {
            signs[row] = 0;
        }
    }
    return matrix;
}

/// Newton's step towards the point at which every complementary product is `product`.
Point
FindStep(const LogProgram& program, const Point& at, double product)
{
    Vector gradient(at.flows.size());
    for (const auto& group : program.groups)
    {
        for (size_t flow : group)
        {
            gradient[flow] = 1 / SumAt(at.flows, group) - SumAt(at.prices, program.rowsOf[flow]) +
                             product / at.flows[flow];
        }
    }
    const std::vector<Term> terms = InvertHessian(program, at);
    const Vector loads = RowSums(program, at.flows);
    Vector rhs = RowSums(program, Apply(terms, gradient));
    for (size_t row = 0; row < rhs.size(); ++row)
    {
        rhs[row] += loads[row] - program.capacities[row] + product / at.prices[row];
    }

    Point step;
    step.prices = SolvePositive(NormalMatrix(program, terms, at), rhs);
    for (size_t flow = 0; flow < gradient.size(); ++flow)
    {
        gradient[flow] -= SumAt(step.prices, program.rowsOf[flow]);
    }
    step.flows = Apply(terms, gradient);
    const auto partner = [product](const Vector& value, const Vector& change, const Vector& other) {
        Vector result(value.size());
        for (size_t i = 0; i < value.size(); ++i)
        {
            result[i] = (product - other[i] * change[i]) / value[i] - other[i];
        }
        return result;
    };
    step.excesses = partner(at.flows, step.flows, at.excesses);
    step.slacks = partner(at.prices, step.prices, at.slacks);
    return step;
}

void
Move(Point& at, const Point& step)
{
    const auto parts = {&Point::flows, &Point::excesses, &Point::slacks, &Point::prices};
    double length = 1;
    for (auto part : parts)
    {
        for (size_t i = 0; i < (at.*part).size(); ++i)
        {
            if ((step.*part)[i] < 0)
            {
                length = std::min(length, -STEP_SHARE * (at.*part)[i] / (step.*part)[i]);
            }
        }
    }
    for (auto part : parts)
    {
        for (size_t i = 0; i < (at.*part).size(); ++i)
        {
            (at.*part)[i] += length * (step.*part)[i];
        }
    }
}

/// Each flow takes half of an equal share of its tightest row; every product is 1.
Point
Start(const LogProgram& program)
{
    Point at;
    const Vector users = RowSums(program, Vector(program.rowsOf.size(), 1));
    for (const auto& rows : program.rowsOf)
    {
        double flow = std::numeric_limits<double>::infinity();
        for (size_t row : rows)
        {
            flow = std::min(flow, program.capacities[row] / (2 * users[row]));
        }
        at.flows.push_back(flow);
        at.excesses.push_back(1 / flow);
    }
    const Vector loads = RowSums(program, at.flows);
    for (size_t row = 0; row < loads.size(); ++row)
    {
        at.slacks.push_back(program.capacities[row] - loads[row]);
        at.prices.push_back(1 / at.slacks.back());
    }
    return at;
}

/// The value of the dual problem, which bounds the objective whatever the prices are.
double
Bound(const LogProgram& program, const Vector& prices)
{
    double bound =
        std::inner_product(prices.begin(), prices.end(), program.capacities.begin(), 0.0);
    for (const auto& group : program.groups)
    {
        bound -= 1 + std::log(std::min(SumAt(prices, program.rowsOf[group.front()]),
                                       SumAt(prices, program.rowsOf[group.back()])));
    }
    return bound;
}

/// Scales the flows together until the tightest row is just full, and returns their objective.
double
Fill(const LogProgram& program, Vector& flows)
{
    const Vector loads = RowSums(program, flows);
    double fullest = 0;
    for (size_t row = 0; row < loads.size(); ++row)
    {
        fullest = std::max(fullest, loads[row] / program.capacities[row]);
    }
    for (double& flow : flows)
    {
        flow /= fullest;
    }
    double objective = 0;
    for (const auto& group : program.groups)
    {
        objective += std::log(SumAt(flows, group));
    }
    return objective;
}

} // namespace

LogSolution
Solve(const LogProgram& program)
{
    Point at = Start(program);
    LogSolution best{at.flows, Bound(program, at.prices)};
    double bestObjective = Fill(program, best.flows);
    const double targetGap = TARGET_GAP * static_cast<double>(program.groups.size());
    for (int steps = 0; steps < MAX_STEPS; ++steps)
    {
        const double gap =
            std::inner_product(at.flows.begin(), at.flows.end(), at.excesses.begin(), 0.0) +
            std::inner_product(at.slacks.begin(), at.slacks.end(), at.prices.begin(), 0.0);
        if (!(gap > targetGap))
        {
            break;
        }
        const auto products = static_cast<double>(at.flows.size() + at.slacks.size());
        Move(at, FindStep(program, at, CENTRING * gap / products));

        // Rounding can spoil the last steps, so the best of each side is kept.
        best.bound = std::min(best.bound, Bound(program, at.prices));
        Vector flows = at.flows;
        if (const double objective = Fill(program, flows); objective > bestObjective)
        {
            bestObjective = objective;
            best.flows = flows;
        }
    }
    return best;
}

} // namespace ns3::hdr
