// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_PLANNER_STEP_COUNTER_H
#define HDR_PLANNER_STEP_COUNTER_H

#include <cstddef>
#include <cstdint>
#include <random>
#include <utility>
#include <vector>

namespace ns3::hdr::planner
{

/// What the searches have in place of a clock and of chance, so that a plan is the same on every
/// machine. A step is about the work of looking at one arc.
class StepCounter
{
  public:
    void Spend(uint64_t steps)
    {
        m_steps += steps;
    }

    uint64_t Spent() const
    {
        return m_steps;
    }

    /// In [0, 1). The standard fixes the generator's output, but not that of its distributions.
    double Draw()
    {
        return static_cast<double>(m_generator()) / 4294967296.0;
    }

    size_t DrawBelow(size_t count)
    {
        return m_generator() % count;
    }

    template <typename T>
    void Shuffle(std::vector<T>& items)
    {
        for (size_t i = items.size(); i > 1; --i)
        {
            std::swap(items[i - 1], items[DrawBelow(i)]);
        }
    }

  private:
    uint64_t m_steps = 0;
    std::mt19937 m_generator;
};

/// A number of steps, counted from its construction.
class StepBudget
{
  public:
    StepBudget(const StepCounter& counter, uint64_t steps)
        : m_counter(counter),
          m_end(counter.Spent() + steps)
    {
    }

    bool Remains() const
    {
        return m_counter.Spent() < m_end;
    }

  private:
    const StepCounter& m_counter;
    uint64_t m_end;
};

} // namespace ns3::hdr::planner

#endif
