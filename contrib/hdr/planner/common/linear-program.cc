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

struct ColumnData
{
    double lower;
    double upper;
    std::vector<int> rows; ///< As lp_solve counts them: 0 is the cost.
    std::vector<double> weights;
};

} // namespace

struct LinearProgram::State
{
    explicit State(StepCounter& counter)
        : counter(counter)
    {
    }

    void Load()
    {
        lp.reset(make_lp(static_cast<int>(constants.size()), 0));
        if (!lp || !resize_lp(lp.get(),
                              static_cast<int>(constants.size()),
                              static_cast<int>(columns.size())))
        {
            throw std::bad_alloc();
        }
        set_verbose(lp.get(), NEUTRAL);
        set_presolve(lp.get(), PRESOLVE_DUALS, 0);
        set_scaling(lp.get(), SCALE_NONE);
        // Its remedies for degeneracy draw random numbers, which it seeds from the clock.
        set_anti_degen(lp.get(), ANTIDEGEN_NONE);
        put_abortfunc(lp.get(), IsStuck, nullptr);
        for (size_t row = 0; row < constants.size(); ++row)
        {
            set_constr_type(lp.get(), static_cast<int>(row + 1), senses[row]);
            set_rh(lp.get(), static_cast<int>(row + 1), constants[row]);
        }
        for (Column column = 0; column < columns.size(); ++column)
        {
            ColumnData& data = columns[column];
            if (!add_columnex(lp.get(),
                              static_cast<int>(data.rows.size()),
                              data.weights.data(),
                              data.rows.data()))
            {
                throw std::bad_alloc();
            }
            LoadBounds(column);
        }
    }

    void LoadBounds(Column column)
    {
        const double infinite = get_infinite(lp.get());
        set_bounds(lp.get(),
                   static_cast<int>(column + 1),
                   std::max(columns[column].lower, -infinite),
                   std::min(columns[column].upper, infinite));
    }

    bool Run()
    {
        const bool solved = solve(lp.get()) == OPTIMAL;
        const auto pivots = static_cast<uint64_t>(get_total_iter(lp.get()));
        counter.Spend(CALL_STEPS +
                      (pivots + 10) * (constants.size() + columns.size() + termCount / 8));
        return solved;
    }

    StepCounter& counter;
    std::vector<ColumnData> columns;
    std::vector<int> senses;
    std::vector<double> constants;
    size_t termCount = 0;
    std::unique_ptr<lprec, decltype(&delete_lp)> lp{nullptr, delete_lp};
    double objective = 0;
    std::vector<double> values;
    std::vector<double> prices;
};

LinearProgram::LinearProgram(StepCounter& counter)
    : m_state(std::make_unique<State>(counter))
{
}

LinearProgram::~LinearProgram() = default;

LinearProgram::Column
LinearProgram::AddColumn(double gain, double lower, double upper)
{
    m_state->columns.push_back({lower, upper, {0}, {-gain}});
    return m_state->columns.size() - 1;
}

LinearProgram::Row
LinearProgram::AddRow(const Terms& terms, Sense sense, double constant)
{
    State& s = *m_state;
    s.senses.push_back(sense == Sense::EQUAL ? EQ : sense == Sense::AT_MOST ? LE : GE);
    s.constants.push_back(constant);
    s.termCount += terms.size();
    for (const auto& [column, weight] : terms)
    {
        s.columns[column].rows.push_back(static_cast<int>(s.constants.size()));
        s.columns[column].weights.push_back(weight);
    }
    return s.constants.size() - 1;
}

void
LinearProgram::SetBounds(Column column, double lower, double upper)
{
    m_state->columns[column].lower = lower;
    m_state->columns[column].upper = upper;
    if (m_state->lp)
    {
        m_state->LoadBounds(column);
    }
}

void
LinearProgram::SetGain(Column column, double gain)
{
    m_state->columns[column].weights[0] = -gain;
    if (m_state->lp)
    {
        set_mat(m_state->lp.get(), 0, static_cast<int>(column + 1), -gain);
    }
}

bool
LinearProgram::Solve()
{
    State& s = *m_state;
    // Where an old basis or the dual method leads lp_solve astray, another start seldom does.
    bool solved = s.lp && s.Run();
    for (int method : {SIMPLEX_DUAL_PRIMAL, SIMPLEX_PRIMAL_PRIMAL})
    {
        if (!solved)
        {
            s.Load();
            set_simplextype(s.lp.get(), method);
            solved = s.Run();
        }
    }
    if (!solved)
    {
        return false;
    }
    s.objective = -get_objective(s.lp.get());
    s.values.resize(s.columns.size());
    s.prices.resize(1 + s.constants.size() + s.columns.size());
    return get_variables(s.lp.get(), s.values.data()) &&
           get_dual_solution(s.lp.get(), s.prices.data());
}

double
LinearProgram::Objective() const
{
    return m_state->objective;
}

double
LinearProgram::Value(Column column) const
{
    return m_state->values[column];
}

double
LinearProgram::Price(Row row) const
{
    return std::abs(m_state->prices[row + 1]);
}

} // namespace ns3::hdr::planner
