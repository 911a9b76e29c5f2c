// SPDX-License-Identifier: GPL-2.0-only
#include "linear-program.h"

#include <algorithm>
#include <cmath>
#include <new>

// Last, because it defines macros with everyday names.
#include <lp_lib.h>

namespace ns3::hdr::planner
{
namespace
{

/// What lp_solve spends on a call besides its pivots, in steps.
constexpr uint64_t CALL_STEPS = 10'000;

/// Ends a call that takes far more pivots than a program of its size needs.
int
IsStuck(lprec* lp, void*)
{
    return get_total_iter(lp) > 1000 + 10 * (get_Nrows(lp) + get_Ncolumns(lp));
}

} // namespace

LinearProgram::LinearProgram(StepCounter& counter)
    : m_counter(counter),
      m_lp(nullptr, delete_lp)
{
}

void
LinearProgram::Load()
{
    m_lp.reset(make_lp(static_cast<int>(m_constants.size()), 0));
    if (!m_lp || !resize_lp(m_lp.get(),
                            static_cast<int>(m_constants.size()),
                            static_cast<int>(m_columns.size())))
    {
        throw std::bad_alloc();
    }
    set_verbose(m_lp.get(), NEUTRAL);
    set_presolve(m_lp.get(), PRESOLVE_DUALS, 0);
    set_scaling(m_lp.get(), SCALE_NONE);
    // Its remedies for degeneracy draw random numbers, which it seeds from the clock.
    set_anti_degen(m_lp.get(), ANTIDEGEN_NONE);
    put_abortfunc(m_lp.get(), IsStuck, nullptr);
    for (size_t row = 0; row < m_constants.size(); ++row)
    {
        set_constr_type(m_lp.get(), static_cast<int>(row + 1), m_senses[row]);
        set_rh(m_lp.get(), static_cast<int>(row + 1), m_constants[row]);
    }
    for (Column column = 0; column < m_columns.size(); ++column)
    {
        ColumnData& data = m_columns[column];
        if (!add_columnex(m_lp.get(),
                          static_cast<int>(data.rows.size()),
                          data.weights.data(),
                          data.rows.data()))
        {
            throw std::bad_alloc();
        }
        LoadBounds(column);
    }
}

void
LinearProgram::LoadBounds(Column column)
{
    const double infinite = get_infinite(m_lp.get());
    set_bounds(m_lp.get(),
               static_cast<int>(column + 1),
               std::max(m_columns[column].lower, -infinite),
               std::min(m_columns[column].upper, infinite));
}

bool
LinearProgram::Run()
{
    const bool solved = solve(m_lp.get()) == OPTIMAL;
    const auto pivots = static_cast<uint64_t>(get_total_iter(m_lp.get()));
    m_counter.Spend(CALL_STEPS +
                    (pivots + 10) * (m_constants.size() + m_columns.size() + m_termCount / 8));
    return solved;
}

LinearProgram::Column
LinearProgram::AddColumn(double gain, double lower, double upper)
{
    m_columns.push_back({lower, upper, {0}, {-gain}});
    return m_columns.size() - 1;
}

LinearProgram::Row
LinearProgram::AddRow(const Terms& terms, Sense sense, double constant)
{
    m_senses.push_back(sense == Sense::EQUAL ? EQ : sense == Sense::AT_MOST ? LE : GE);
    m_constants.push_back(constant);
    m_termCount += terms.size();
    for (const auto& [column, weight] : terms)
    {
        m_columns[column].rows.push_back(static_cast<int>(m_constants.size()));
        m_columns[column].weights.push_back(weight);
    }
    return m_constants.size() - 1;
}

void
LinearProgram::SetBounds(Column column, double lower, double upper)
{
    m_columns[column].lower = lower;
    m_columns[column].upper = upper;
    if (m_lp)
    {
        LoadBounds(column);
    }
}

void
LinearProgram::SetGain(Column column, double gain)
{
    m_columns[column].weights[0] = -gain;
    if (m_lp)
    {
        set_mat(m_lp.get(), 0, static_cast<int>(column + 1), -gain);
    }
}

bool
LinearProgram::Solve()
{
    // Where an old basis or the dual method leads lp_solve astray, another start seldom does.
    bool solved = m_lp && Run();
    for (int method : {SIMPLEX_DUAL_PRIMAL, SIMPLEX_PRIMAL_PRIMAL})
    {
        if (!solved)
        {
            Load();
            set_simplextype(m_lp.get(), method);
            solved = Run();
        }
    }
    if (!solved)
    {
        return false;
    }
    m_objective = -get_objective(m_lp.get());
    m_values.resize(m_columns.size());
    m_prices.resize(1 + m_constants.size() + m_columns.size());
    return get_variables(m_lp.get(), m_values.data()) &&
           get_dual_solution(m_lp.get(), m_prices.data());
}

double
LinearProgram::Objective() const
{
    return m_objective;
}

double
LinearProgram::Value(Column column) const
{
    return m_values[column];
}

double
LinearProgram::Price(Row row) const
{
    return std::abs(m_prices[row + 1]);
}

} // namespace ns3::hdr::planner
