// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_DOZE_SCHEDULE_H
#define HDR_DOZE_SCHEDULE_H

#include <algorithm>
#include <cstdint>

namespace ns3::hdr
{

/// In which periods a relay wakes for control traffic.
///
/// A relay that harvests too little to afford every period wakes in every second one, or every
/// fourth, and so on. These nest, so all the relays of a path are awake whenever its dimmest is.
/// It wakes more often as soon as the light returns, but dozes off gradually, so that the sink
/// can tell it from a relay that has gone silent.
class DozeSchedule
{
  public:
    /// Always awake, and listening costs nothing.
    DozeSchedule() = default;

    /// `wakeJ` is what one waking period costs; the relay gives it at most `share` of its harvest.
    /// `listenJ` is the part of that to be paid as a steady draw instead of frame by frame.
    DozeSchedule(double periodS, double wakeJ, double listenJ, double share);

    /// Call it at each change, in order of time.
    void SetHarvest(double timeS, double harvestW);

    /// The relay wakes in the periods whose number is a multiple of 2^order.
    uint8_t GetOrder(double timeS) const
    {
        if (m_neededOrder == 0)
        {
            return 0;
        }
        const auto longest = static_cast<uint64_t>(GetLongestStride(timeS));
        return std::min<uint8_t>(m_neededOrder, 63 - __builtin_clzll(longest));
    }

    bool IsAwake(double timeS) const
    {
        const uint8_t order = GetOrder(timeS);
        // The addend keeps the first instant of a period from being rounded into the one before.
        return order == 0 ||
               static_cast<uint64_t>(timeS * m_periodsPerS + 1e-4) % (uint64_t{1} << order) == 0;
    }

    /// The steady draw at the present harvest.
    double GetListeningW() const;

  private:
    /// The stride may grow by one period for every two that pass.
    double GetLongestStride(double timeS) const
    {
        return m_strideAtChange + std::max(timeS - m_changedS, 0.0) * m_periodsPerS / 2;
    }

    double m_periodsPerS = 1;
    double m_brightW = 0; ///< The least harvest that affords every period.
    double m_listenJ = 0;
    uint8_t m_neededOrder = 0;
    double m_changedS = 0;
    double m_strideAtChange = 1;
};

} // namespace ns3::hdr

#endif
