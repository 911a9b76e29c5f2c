// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SURVEY_H
#define HDR_SURVEY_H

#include "hdr-errand.h"

#include "ns3/hdr-link-model.h"

#include <algorithm>
#include <cmath>
#include <deque>

namespace ns3::hdr
{

/// How often to send an errand before taking the lack of an answer for a broken walk.
uint32_t CountTries(const LinkModel& links, const std::vector<NodeIndex>& walk);

/// One round of asking every relay for its harvest. It works outwards from the sink, and asks each
/// only through relays that have answered, so a lack of answers points at one relay.
class Survey
{
  public:
    /// Walks have at most `mostNodes`, and avoid the relays with a high `burden`.
    Survey(const LinkModel& links, NodeIndex sink, std::vector<double> burden, size_t mostNodes);

    /// At most `count` errands to send now. None when the survey is over.
    std::vector<Errand> TakeErrands(size_t count);

    void OnAnswer(NodeIndex relay);

    /// The most errands that any relay has been sent so far.
    uint64_t CountBusiest() const
    {
        return *std::max_element(m_errands.begin(), m_errands.end());
    }

  private:
    struct Target
    {
        double length = HUGE_VAL;
        NodeIndex parent = 0;
        uint32_t nodes = 1; ///< On the walk to it.
        uint32_t tries = 0;
        bool answered = false;
    };

    void Reach(NodeIndex from);

    const LinkModel* m_links;
    NodeIndex m_sink;
    std::vector<double> m_burden;
    size_t m_mostNodes;
    std::vector<Target> m_targets; ///< By NodeIndex.
    std::vector<uint64_t> m_errands;
    std::deque<NodeIndex> m_waiting;
};

} // namespace ns3::hdr

#endif
