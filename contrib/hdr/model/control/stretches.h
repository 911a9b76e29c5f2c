// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_STRETCHES_H
#define HDR_STRETCHES_H

#include "ns3/hdr-rate-law.h"

namespace ns3::hdr
{

/// The relays of the view in groups that carry exactly the same paths. Of each group, only the
/// lowest can hold those paths back, so it alone has a price.
std::vector<std::vector<uint32_t>> FindStretches(const SinkView& view);

/// Follows which relay is the lowest in each of some stretches. A tie goes to the one that was.
class LowestRelays
{
  public:
    void Add(const std::vector<uint32_t>& stretch)
    {
        for (size_t i = 0; stretch.size() > 1 && i < stretch.size(); ++i)
        {
            m_rivals.emplace_back(m_lowest.size(), stretch[i]);
        }
        m_lowest.push_back(stretch.front());
    }

    void Update(const SinkView& view)
    {
        for (const auto& [stretch, relay] : m_rivals)
        {
            const uint32_t lowest = m_lowest[stretch];
            m_lowest[stretch] = view.levelsJ[relay] < view.levelsJ[lowest] ? relay : lowest;
        }
    }

    /// In the order in which the stretches were added.
    const std::vector<uint32_t>& Get() const
    {
        return m_lowest;
    }

  private:
    std::vector<std::pair<uint32_t, uint32_t>> m_rivals; ///< A stretch, and one of its relays.
    std::vector<uint32_t> m_lowest;
};

} // namespace ns3::hdr

#endif
