// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_STRETCHES_H
#define HDR_STRETCHES_H

#include "../../base/simd.h"

#include "ns3/hdr-rate-law.h"

namespace ns3::hdr
{

/// The relays of the view in groups that carry exactly the same paths. Of each group, only the
/// lowest can hold those paths back, so it alone has a price.
std::vector<std::vector<uint32_t>> FindStretches(const SinkView& view);

/// Follows which relay is the lowest in each of some stretches.
class LowestRelays
{
  public:
    void Add(const std::vector<uint32_t>& stretch)
    {
        if (stretch.size() > 1)
        {
            m_rivals.insert(m_rivals.end(), stretch.begin(), stretch.end());
            m_contests.emplace_back(m_lowest.size(), m_rivals.size());
        }
        m_lowest.push_back(stretch.front());
    }

    void Update(const SinkView& view)
    {
        const uint32_t* rival = m_rivals.data();
        for (const auto& [stretch, end] : m_contests)
        {
            uint32_t lowest = *rival++;
            double lowestJ = view.levelsJ[lowest];
            for (; rival != m_rivals.data() + end; ++rival)
            {
                const double levelJ = view.levelsJ[*rival];
                lowest = levelJ < lowestJ ? *rival : lowest;
                lowestJ = Least(levelJ, lowestJ);
            }
            m_lowest[stretch] = lowest;
        }
    }

    /// In the order in which the stretches were added.
    const std::vector<uint32_t>& Get() const
    {
        return m_lowest;
    }

  private:
    std::vector<uint32_t> m_rivals; ///< The relays of the stretches that have several.
    std::vector<std::pair<size_t, size_t>> m_contests; ///< Such a stretch, and its end among them.
    std::vector<uint32_t> m_lowest;
};

} // namespace ns3::hdr

#endif
