// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_LINEAR_PROGRAM_H
#define HDR_PLANNER_LINEAR_PROGRAM_H

#include "step-counter.h"

#include <memory>

struct _lprec; // NOLINT(bugprone-reserved-identifier): lp_solve's name.

namespace ns3::hdr::planner
{

/// A maximisation for lp_solve. Columns and rows are added before the first Solve. Bounds and gains
/// may change after it, and the next Solve starts from the last basis.
class LinearProgram
{
  public:
    using Column = size_t;
    using Row = size_t;
    using Terms = std::vector<std::pair<Column, double>>;

    enum class Sense
    {
        AT_MOST,
        EQUAL,
        AT_LEAST,
    };

    explicit LinearProgram(StepCounter& counter);

    /// A bound may be infinite.
    Column AddColumn(double gain, double lower, double upper);
    Row AddRow(const Terms& terms, Sense sense, double constant);

    void SetBounds(Column column, double lower, double upper);
    void SetGain(Column column, double gain);

    /// Whether it found an optimum. If not, the last one stands.
    bool Solve();

    double Objective() const;
    double Value(Column column) const;

    /// The size of the row's dual value.
    double Price(Row row) const;

  private:
    struct ColumnData
    {
        double lower;
        double upper;
        std::vector<int> rows; ///< As lp_solve counts them: 0 is the cost.
        std::vector<double> weights;
    };

    void Load();
    void LoadBounds(Column column);
    bool Run();

    StepCounter& m_counter;
    std::vector<ColumnData> m_columns;
    std::vector<int> m_senses;
    std::vector<double> m_constants;
    size_t m_termCount = 0;
    std::unique_ptr<_lprec, void (*)(_lprec*)> m_lp;
    double m_objective = 0;
    std::vector<double> m_values;
    std::vector<double> m_prices;
};

} // namespace ns3::hdr::planner

#endif
