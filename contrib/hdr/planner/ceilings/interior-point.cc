// SPDX-License-Identifier: GPL-2.0-only
// Mehrotra's primal-dual predictor-corrector method. At the optimum, a flow or its excess is 0, a
// row's slack or its price is 0, and a source's rate times its worth is 1.

#include "log-program.h"

#include <algorithm>
#include <numeric>
#include <utility>

namespace ns3::hdr::planner
{
namespace
{

using Vector = std::vector<double>;

constexpr int MAX_STEPS = 100;
constexpr double LEAST_GAP = 1e-13; ///< For each source.
constexpr double STEP_SHARE = 0.99; ///< Of the way to the boundary.

/// The columns of one source.
struct Group
{
    size_t first = 0;
    size_t end = 0;
    std::vector<NodeIndex> rows; ///< Those that they load, in increasing order.
};

/// A point of the method, at which all numbers are positive, or a step from one. Each primal number
/// has its dual at the same index: first the flows and the excess of their price over their
/// source's worth, then the rows' slacks and prices, then the sources' rates and worths.
struct Point
{
    Vector primal;
    Vector dual;
};

double
Dot(const double* a, const double* b, size_t count)
{
    // Four sums, which a processor can work on side by side.
    double sums[4] = {};
    size_t i = 0;
    for (; i + 4 <= count; i += 4)
    {
        sums[0] += a[i] * b[i];
        sums[1] += a[i + 1] * b[i + 1];
        sums[2] += a[i + 2] * b[i + 2];
        sums[3] += a[i + 3] * b[i + 3];
    }
    return std::inner_product(a + i, a + count, b + i, sums[0] + sums[1] + sums[2] + sums[3]);
}

class Solver
{
  public:
    Solver(const std::vector<Column>& columns, size_t rowCount)
        : m_columns(columns),
          m_rowCount(rowCount),
          m_rows(columns.size()),
          m_sources(m_rows + rowCount),
          m_weights(columns.size())
    {
        Vector users(rowCount);
        for (size_t i = 0; i < columns.size(); ++i)
        {
            if (i == 0 || columns[i].source != columns[i - 1].source)
            {
                m_groups.push_back({i, i, {}});
            }
            ++m_groups.back().end;
            for (const auto& [row, load] : columns[i].loads)
            {
                ++users[row];
                m_groups.back().rows.push_back(row);
            }
        }
        for (auto& [first, end, rows] : m_groups)
        {
            m_stepCost += 2 * rows.size() + 30 * (end - first);
            std::sort(rows.begin(), rows.end());
            rows.erase(std::unique(rows.begin(), rows.end()), rows.end());
        }
        m_stepCost += (rowCount * (rowCount + 60) / 48 + 20) * rowCount;
        Start(users);
    }

    LogSolution Solve(const LogTarget& target)
    {
        LogSolution best{{}, {}, -INFINITY, INFINITY};
        const double leastGap = LEAST_GAP * static_cast<double>(m_groups.size());
        for (int steps = 0; steps < MAX_STEPS; ++steps)
        {
            const double proven = KeepBest(best);
            const double gap = Dot(m_at.primal.data(), m_at.dual.data(), m_sources);
            if (best.bound - best.sumOfLogs < std::max(target.gap, leastGap) ||
                best.bound < target.cutoff || !(gap > leastGap / 100))
            {
                break;
            }
            Factorise();
            const Point none{Vector(m_at.primal.size()), Vector(m_at.primal.size())};
            Point predictor = FindStep(0, none);
            const double reach = FindLength(predictor);
            for (double& change : predictor.primal)
            {
                change *= reach; // The whole of a step that is cut short would overcorrect.
            }
            // Products that fall faster than the proven gap would pin the point to the boundary.
            const double centring =
                std::max(std::pow(1 - reach, 3), std::min(0.01 * proven / gap, 0.5));
            const Point step = FindStep(centring * gap / static_cast<double>(m_sources), predictor);
            const double length = FindLength(step);
            for (size_t i = 0; i < step.primal.size(); ++i)
            {
                m_at.primal[i] += length * step.primal[i];
                m_at.dual[i] += length * step.dual[i];
            }
            m_steps += m_stepCost;
        }
        best.steps = m_steps;
        return best;
    }

  private:
    static double Sum(const Vector& values, const Group& group)
    {
        return std::accumulate(&values[group.first], &values[group.end - 1] + 1, 0.0);
    }

    Vector OfRows(const Vector& values) const
    {
        return {values.data() + m_rows, values.data() + m_sources};
    }

    /// Each flow takes half of an equal share of its tightest row, and every product is 1.
    void Start(const Vector& users)
    {
        Vector& primal = m_at.primal;
        for (const Column& column : m_columns)
        {
            double& flow = primal.emplace_back(INFINITY);
            for (const auto& [row, load] : column.loads)
            {
                flow = std::min(flow, 0.5 / (load * users[row]));
            }
        }
        for (double load : SumLoads(m_columns, primal, m_rowCount))
        {
            primal.push_back(1 - load);
        }
        for (const Group& group : m_groups)
        {
            primal.push_back(Sum(primal, group));
        }
        for (double value : primal)
        {
            m_at.dual.push_back(1 / value);
        }
    }

    /// Scales the flows until the tightest row is just full, and the prices to their best. Rounding
    /// can spoil the last steps, so the best of each is kept. Returns the gap between these two.
    double KeepBest(LogSolution& best) const
    {
        Vector flows(m_at.primal.data(), m_at.primal.data() + m_rows);
        Vector prices = OfRows(m_at.dual);
        const Vector loads = SumLoads(m_columns, flows, m_rowCount);
        const double fullest = *std::max_element(loads.begin(), loads.end());
        const double dearness = std::accumulate(prices.begin(), prices.end(), 0.0) /
                                static_cast<double>(m_groups.size());
        std::for_each(flows.begin(), flows.end(), [&](double& flow) { flow /= fullest; });
        std::for_each(prices.begin(), prices.end(), [&](double& price) { price /= dearness; });
        double sumOfLogs = 0;
        double bound = 0;
        for (const Group& group : m_groups)
        {
            double cheapest = INFINITY;
            for (size_t i = group.first; i < group.end; ++i)
            {
                cheapest = std::min(cheapest, Price(m_columns[i], prices));
            }
            bound -= std::log(cheapest);
            sumOfLogs += std::log(Sum(flows, group));
        }
        if (bound < best.bound)
        {
            best.bound = bound;
            best.prices = std::move(prices);
        }
        if (sumOfLogs > best.sumOfLogs)
        {
            best.sumOfLogs = sumOfLogs;
            best.flows = std::move(flows);
        }
        return bound - sumOfLogs;
    }

    size_t FindHeaviest(const Group& group) const
    {
        const double* weights = m_weights.data();
        return std::max_element(weights + group.first, weights + group.end) - weights;
    }

    double Curvature(size_t group) const
    {
        return m_at.dual[m_sources + group] / m_at.primal[m_sources + group];
    }

    /// Multiplies by the inverse of the Hessian, which for each source is diagonal plus a constant.
    Vector ApplyInverseHessian(Vector values) const
    {
        for (size_t index = 0; index < m_groups.size(); ++index)
        {
            const Group& group = m_groups[index];
            // Measured from the heaviest flow's value, lest its great weight multiply a rounding.
            const double origin = values[FindHeaviest(group)];
            const double total = Sum(m_weights, group);
            double mean = 0;
            for (size_t i = group.first; i < group.end; ++i)
            {
                mean += m_weights[i] * (values[i] - origin) / total;
            }
            const double common = (origin + mean) / (1 + total * Curvature(index));
            for (size_t i = group.first; i < group.end; ++i)
            {
                values[i] = m_weights[i] * (values[i] - origin - mean + common);
            }
        }
        return values;
    }

    /// Adds weight * v * v' to the lower triangle, where v is 0 outside the rows.
    void AddSquare(double weight, const Vector& v, const std::vector<NodeIndex>& rows)
    {
        m_entries.clear();
        for (NodeIndex row : rows)
        {
            if (v[row] != 0)
            {
                m_entries.emplace_back(row, v[row]);
                const double factor = weight * v[row];
                double* line = &m_matrix[row * m_rowCount];
                for (const auto& [column, value] : m_entries)
                {
                    line[column] += factor * value;
                }
            }
        }
        m_steps += (4 * rows.size() + m_entries.size() * m_entries.size()) / 16;
    }

    void AddColumn(Vector& sums, size_t column, double factor) const
    {
        for (const auto& [row, load] : m_columns[column].loads)
        {
            sums[row] += factor * load;
        }
    }

    /// Each source adds the weighted scatter of its columns about their mean, and the mean's
    /// square. Columns are measured from the heaviest, so that the loads which they share cancel
    /// before a great weight can round them.
    void FillNormalMatrix()
    {
        m_matrix.assign(m_rowCount * m_rowCount, 0);
        Vector mean(m_rowCount);
        Vector difference(m_rowCount);
        for (size_t index = 0; index < m_groups.size(); ++index)
        {
            const Group& group = m_groups[index];
            const size_t heaviest = FindHeaviest(group);
            const double total = Sum(m_weights, group);
            // With two columns, the mean's offset lies along their difference.
            const bool isPair = group.end - group.first <= 2;
            for (size_t i = group.first; i < group.end; ++i)
            {
                if (i != heaviest)
                {
                    AddColumn(difference, i, 1);
                    AddColumn(difference, heaviest, -1);
                    AddSquare(m_weights[i] * (isPair ? m_weights[heaviest] / total : 1),
                              difference,
                              group.rows);
                    for (NodeIndex row : group.rows)
                    {
                        mean[row] += m_weights[i] / total * std::exchange(difference[row], 0);
                    }
                }
            }
            if (!isPair)
            {
                AddSquare(-total, mean, group.rows);
            }
            AddColumn(mean, heaviest, 1);
            AddSquare(1 / (1 / total + Curvature(index)), mean, group.rows);
            std::fill(mean.begin(), mean.end(), 0);
        }
    }

    /// Leaves Cholesky's factor of the normal equations in the matrix, with its diagonal inverted.
    void Factorise()
    {
        std::transform(&m_at.primal[0],
                       &m_at.primal[m_rows],
                       &m_at.dual[0],
                       m_weights.begin(),
                       std::divides<>());
        FillNormalMatrix();
        for (size_t i = 0; i < m_rowCount; ++i)
        {
            double* line = &m_matrix[i * m_rowCount];
            Substitute(line, i);
            line[i] += m_at.primal[m_rows + i] / m_at.dual[m_rows + i];
            // A pivot that rounding has wiped out marks a redundant row, which is left unchanged.
            const double pivot = line[i] - Dot(line, line, i);
            line[i] = pivot > 1e-15 * line[i] ? 1 / std::sqrt(pivot) : 0;
        }
    }

    /// Divides by the first `count` lines of the factor.
    void Substitute(double* values, size_t count) const
    {
        for (size_t i = 0; i < count; ++i)
        {
            const double* line = &m_matrix[i * m_rowCount];
            values[i] = (values[i] - Dot(values, line, i)) * line[i];
        }
    }

    Vector SolveNormalEquations(Vector values) const
    {
        Substitute(values.data(), m_rowCount);
        for (size_t i = m_rowCount; i-- > 0;)
        {
            const double* line = &m_matrix[i * m_rowCount];
            values[i] *= line[i];
            for (size_t j = 0; j < i; ++j)
            {
                values[j] -= line[j] * values[i];
            }
        }
        return values;
    }

    /// Newton's step towards the point at which the products that end at 0 are all `product`,
    /// corrected for the curvature along `predictor`.
    Point FindStep(double product, const Point& predictor) const
    {
        const auto& [primal, dual] = m_at;
        const auto aim = [&](size_t i) {
            return (i < m_sources ? product : 1) - predictor.primal[i] * predictor.dual[i];
        };
        const Vector prices = OfRows(dual);
        Vector gradient(m_rows);
        for (size_t source = m_sources; source < primal.size(); ++source)
        {
            const Group& group = m_groups[source - m_sources];
            for (size_t i = group.first; i < group.end; ++i)
            {
                gradient[i] =
                    aim(source) / primal[source] - Price(m_columns[i], prices) + aim(i) / primal[i];
            }
        }
        Vector flows = ApplyInverseHessian(gradient);
        std::transform(flows.begin(), flows.end(), primal.begin(), flows.begin(), std::plus<>());
        Vector excess = SumLoads(m_columns, flows, m_rowCount);
        for (size_t row = 0; row < m_rowCount; ++row)
        {
            excess[row] += aim(m_rows + row) / prices[row] - 1;
        }
        const Vector rises = SolveNormalEquations(std::move(excess));
        for (size_t i = 0; i < m_rows; ++i)
        {
            gradient[i] -= Price(m_columns[i], rises);
        }

        Point step{ApplyInverseHessian(std::move(gradient)), Vector(dual.size())};
        step.primal.resize(primal.size());
        for (size_t i = 0; i < primal.size(); ++i)
        {
            if (i >= m_rows && i < m_sources)
            {
                step.dual[i] = rises[i - m_rows];
                step.primal[i] = (aim(i) - primal[i] * step.dual[i]) / dual[i] - primal[i];
                continue;
            }
            step.primal[i] =
                i < m_rows ? step.primal[i] : Sum(step.primal, m_groups[i - m_sources]);
            step.dual[i] = (aim(i) - dual[i] * step.primal[i]) / primal[i] - dual[i];
        }
        return step;
    }

    /// How much of the step keeps every number positive.
    double FindLength(const Point& step) const
    {
        double fall = STEP_SHARE;
        for (size_t i = 0; i < step.primal.size(); ++i)
        {
            fall = std::max({fall, -step.primal[i] / m_at.primal[i], -step.dual[i] / m_at.dual[i]});
        }
        return STEP_SHARE / fall;
    }

    const std::vector<Column>& m_columns;
    size_t m_rowCount;
    size_t m_rows;    ///< Where they start in a Point.
    size_t m_sources; ///< Likewise.
    std::vector<Group> m_groups;
    uint64_t m_stepCost = 0; ///< Of a step of the method, besides filling the matrix.
    uint64_t m_steps = 0;
    Point m_at;
    Vector m_weights; ///< Of each flow: itself over its excess.
    Vector m_matrix;
    std::vector<std::pair<NodeIndex, double>> m_entries; ///< Room for AddSquare.
};

} // namespace

LogSolution
SolveDensely(const std::vector<Column>& columns, size_t rowCount, const LogTarget& target)
{
    return Solver(columns, rowCount).Solve(target);
}

} // namespace ns3::hdr::planner
