// SPDX-License-Identifier: GPL-2.0-only
// A primal-dual interior-point method, each of whose few dozen steps costs rows^3 / 3. Few rows
// bind, so it runs on a working set of them: each column's tightest to begin with, then each
// column's most overloaded, until none is overloaded.

#include "log-program.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numeric>
#include <optional>
#include <set>

namespace ns3::hdr
{

namespace
{

using Vector = std::vector<double>;

constexpr int MAX_STEPS = 200;
constexpr double TARGET_GAP = 1e-13; ///< For each group.
constexpr double CENTRING = 0.2;     ///< Each step aims at this share of the present gap.
constexpr double STEP_SHARE = 0.95;  ///< Of the way to the boundary.

/// The program on a working set of rows, which are numbered from 0.
struct Program
{
    std::vector<Column> columns;
    std::vector<std::vector<size_t>> groups; ///< The columns of each source.
    size_t rowCount = 0;
};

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
RowSums(const std::vector<Column>& columns, const Vector& flows, size_t rowCount)
{
    Vector sums(rowCount);
    for (size_t i = 0; i < flows.size(); ++i)
    {
        for (const auto& [row, load] : columns[i].loads)
        {
            sums[row] += load * flows[i];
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

/// Multiplies by the inverse of the Hessian, which in each group is diagonal plus a constant.
Vector
ApplyInverseHessian(const Program& program, const Point& at, const Vector& values)
{
    const auto weight = [&at](size_t i) { return at.flows[i] / at.excesses[i]; };
    Vector result(values.size());
    for (const auto& group : program.groups)
    {
        // Measured from the heaviest flow's value, so that its great weight multiplies no rounding.
        const double origin =
            values[*std::max_element(group.begin(), group.end(), [&](size_t a, size_t b) {
                return weight(a) < weight(b);
            })];
        double total = 0;
        double mean = 0;
        for (size_t i : group)
        {
            total += weight(i);
            mean += weight(i) * (values[i] - origin);
        }
        mean /= total;
        const double rate = SumAt(at.flows, group);
        const double common = (origin + mean) / (1 + total / (rate * rate));
        for (size_t i : group)
        {
            result[i] = weight(i) * (values[i] - origin - mean + common);
        }
    }
    return result;
}

/// Adds weight * v * v' to the lower triangle.
void
AddSquare(std::vector<Vector>& matrix, double weight, const Vector& v)
{
    std::vector<size_t> rows;
    for (size_t row = 0; row < v.size(); ++row)
    {
        if (v[row] != 0)
        {
            rows.push_back(row);
            for (size_t column : rows)
            {
                matrix[row][column] += weight * v[row] * v[column];
            }
        }
    }
}

/// Each group adds the weighted scatter of its columns about their mean, and the mean's square.
std::vector<Vector>
NormalMatrix(const Program& program, const Point& at)
{
    std::vector<Vector> matrix;
    for (size_t row = 0; row < program.rowCount; ++row)
    {
        matrix.emplace_back(row + 1).back() = at.slacks[row] / at.prices[row];
    }
    for (const auto& group : program.groups)
    {
        Vector mean(program.rowCount);
        double total = 0;
        for (size_t i : group)
        {
            // A load that the columns share cancels here, before a great weight can round it.
            Vector difference = mean;
            for (const auto& [row, load] : program.columns[i].loads)
            {
                difference[row] -= load;
            }
            const double weight = at.flows[i] / at.excesses[i];
            const double share = weight / (total + weight);
            if (total > 0)
            {
                AddSquare(matrix, total * share, difference);
            }
            for (size_t row = 0; row < mean.size(); ++row)
            {
                mean[row] -= share * difference[row];
            }
            total += weight;
        }
        const double rate = SumAt(at.flows, group);
        AddSquare(matrix, 1 / (1 / total + 1 / (rate * rate)), mean);
    }
    return matrix;
}

/// Newton's step towards the point at which every complementary product is `product`.
Point
FindStep(const Program& program, const Point& at, double product)
{
    Vector gradient(at.flows.size());
    for (const auto& group : program.groups)
    {
        const double rate = SumAt(at.flows, group);
        for (size_t i : group)
        {
            gradient[i] = 1 / rate - Price(program.columns[i], at.prices) + product / at.flows[i];
        }
    }
    const Vector loads = RowSums(program.columns, at.flows, program.rowCount);
    Vector rhs =
        RowSums(program.columns, ApplyInverseHessian(program, at, gradient), program.rowCount);
    for (size_t row = 0; row < rhs.size(); ++row)
    {
        rhs[row] += loads[row] - 1 + product / at.prices[row];
    }

    Point step;
    step.prices = SolvePositive(NormalMatrix(program, at), rhs);
    for (size_t i = 0; i < gradient.size(); ++i)
    {
        gradient[i] -= Price(program.columns[i], step.prices);
    }
    step.flows = ApplyInverseHessian(program, at, gradient);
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

/// For each column, the greatest of its rows' `values` and that row.
std::vector<std::pair<double, NodeIndex>>
FindGreatest(const std::vector<Column>& columns, const Vector& values)
{
    std::vector<std::pair<double, NodeIndex>> greatest(columns.size());
    for (size_t i = 0; i < columns.size(); ++i)
    {
        for (const auto& [row, load] : columns[i].loads)
        {
            greatest[i] = std::max(greatest[i], {values[row], row});
        }
    }
    return greatest;
}

/// Each flow takes half of an equal share of its tightest row; every product is 1.
Point
Start(const Program& program)
{
    Vector users(program.rowCount);
    for (const Column& column : program.columns)
    {
        for (const auto& [row, load] : column.loads)
        {
            ++users[row];
        }
    }
    Point at;
    for (const Column& column : program.columns)
    {
        double flow = INFINITY;
        for (const auto& [row, load] : column.loads)
        {
            flow = std::min(flow, 1 / (load * users[row]));
        }
        at.flows.push_back(flow / 2);
        at.excesses.push_back(2 / flow);
    }
    for (double load : RowSums(program.columns, at.flows, program.rowCount))
    {
        at.slacks.push_back(1 - load);
        at.prices.push_back(1 / at.slacks.back());
    }
    return at;
}

/// The value of the dual problem, which bounds the objective whatever the prices are.
double
Bound(const Program& program, const Vector& prices)
{
    double bound = std::accumulate(prices.begin(), prices.end(), 0.0);
    for (const auto& group : program.groups)
    {
        double cheapest = INFINITY;
        for (size_t i : group)
        {
            cheapest = std::min(cheapest, Price(program.columns[i], prices));
        }
        bound -= 1 + std::log(cheapest);
    }
    return bound;
}

double
SumLogs(const Program& program, const Vector& flows)
{
    double sum = 0;
    for (const auto& group : program.groups)
    {
        sum += std::log(SumAt(flows, group));
    }
    return sum;
}

/// The flows, scaled together until the tightest row is just full.
Vector
Fill(const Program& program, Vector flows)
{
    const Vector loads = RowSums(program.columns, flows, program.rowCount);
    const double fullest = *std::max_element(loads.begin(), loads.end());
    for (double& flow : flows)
    {
        flow /= fullest;
    }
    return flows;
}

LogSolution
SolveWorkingSet(const Program& program)
{
    Point at = Start(program);
    LogSolution best{at.flows, at.prices, -INFINITY, INFINITY};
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
        if (const double bound = Bound(program, at.prices); bound < best.bound)
        {
            best.bound = bound;
            best.prices = at.prices;
        }
        const Vector flows = Fill(program, at.flows);
        if (const double sum = SumLogs(program, flows); sum > best.sumOfLogs)
        {
            best.sumOfLogs = sum;
            best.flows = flows;
        }
    }
    return best;
}

Program
Restrict(const std::vector<Column>& columns, const std::set<NodeIndex>& working, size_t nodeCount)
{
    Program program;
    std::vector<std::optional<NodeIndex>> rowOf(nodeCount);
    for (NodeIndex relay : working)
    {
        rowOf[relay] = static_cast<NodeIndex>(program.rowCount++);
    }
    std::map<size_t, std::vector<size_t>> groups;
    for (const Column& column : columns)
    {
        groups[column.source].push_back(program.columns.size());
        Column& restricted = program.columns.emplace_back();
        for (const auto& [relay, load] : column.loads)
        {
            if (const auto row = rowOf[relay])
            {
                restricted.loads.emplace_back(*row, load);
            }
        }
    }
    for (auto& [source, group] : groups)
    {
        program.groups.push_back(std::move(group));
    }
    return program;
}

} // namespace

double
Price(const Column& column, const std::vector<double>& prices)
{
    double price = 0;
    for (const auto& [relay, load] : column.loads)
    {
        price += load * prices[relay];
    }
    return price;
}

LogSolution
SolveLogProgram(const std::vector<Column>& columns, size_t nodeCount)
{
    const auto findTightest = [&](const Vector& flows) {
        return FindGreatest(columns, RowSums(columns, flows, nodeCount));
    };
    auto tightest = findTightest(Vector(columns.size(), 1));
    std::set<NodeIndex> working;
    for (const auto& [load, relay] : tightest)
    {
        working.insert(relay);
    }
    Program program;
    LogSolution solution;
    while (program.rowCount < working.size())
    {
        program = Restrict(columns, working, nodeCount);
        solution = SolveWorkingSet(program);
        tightest = findTightest(solution.flows);
        for (const auto& [load, relay] : tightest)
        {
            if (load > 1 + 1e-12)
            {
                working.insert(relay);
            }
        }
    }

    // The bound of a problem with fewer constraints holds for the whole one.
    for (size_t i = 0; i < columns.size(); ++i)
    {
        solution.flows[i] /= std::max(tightest[i].first, 1.0);
    }
    solution.sumOfLogs = SumLogs(program, solution.flows);
    Vector prices(nodeCount);
    size_t row = 0;
    for (NodeIndex relay : working)
    {
        prices[relay] = solution.prices[row++];
    }
    solution.prices = std::move(prices);
    return solution;
}

} // namespace ns3::hdr
