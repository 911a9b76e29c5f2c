// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_LINEAR_PROGRAM_H
#define HDR_PLANNER_LINEAR_PROGRAM_H

#include "step-counter.h"

#include <memory>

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
    ~LinearProgram();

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
    struct State;
    std::unique_ptr<State> m_state;
};

} // namespace ns3::hdr::planner

#endif
