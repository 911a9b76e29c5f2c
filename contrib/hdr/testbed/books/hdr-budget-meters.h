// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_BUDGET_METERS_H
#define HDR_BUDGET_METERS_H

#include "ns3/hdr-settings.h"

#include <vector>

// What a relay's light allows it to spend, whatever it does spend. docs/model.md defines both
// budgets under "Ceilings".

namespace ns3::hdr
{

/// Running totals of a relay's net harvest: what is left after leakage and idling.
struct BudgetMeter
{
    double spendableJ = 0; ///< Its positive part while in order, and bankedJ of each past failure.
    double bankedJ = 0;    ///< Its positive part in the present failure, up to the capacity.
    double darkJ = 0;      ///< Its negative part, as a positive number.
    double darkPaidJ = 0;  ///< The part of darkJ that the store paid, since the relay was on.
    double squaresW2S = 0; ///< The integral of its square, which shows how steady it is.

    /// Adds a time of steady net harvest. `capacityJ` is what the store holds above its off level.
    void Add(double spanS, double netW, bool failed, bool on, double capacityJ);
};

/// The greatest power that a store could supply without a break: the least, over all stretches of
/// time, of (capacity + net harvest) / length, and at most the mean net harvest.
///
/// The worst stretch starts at a corner of the upper convex hull of the running net harvest. Only
/// the corners since the store would last have been full are kept, so a step takes constant time on
/// average.
class FirmMeter
{
  public:
    FirmMeter(double timeS, double capacityJ);

    /// The net harvest was steady from the last call until `timeS`.
    void AdvanceTo(double timeS, double netW);

    /// 0 if no time has passed.
    double GetFirmW() const;

  private:
    struct Corner
    {
        double timeS;
        double totalJ;
    };

    double m_startS;
    double m_capacityJ;
    double m_leastW = FOREVER;
    std::vector<Corner> m_hull;
};

} // namespace ns3::hdr

#endif
