// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SURVEY_H
#define HDR_SURVEY_H

#include "hdr-errand.h"

#include "ns3/hdr-link-model.h"

#include <algorithm>
#include <cmath>
#include <deque>
#include <optional>
#include <set>

namespace ns3::hdr
{

/// How often to send an errand before taking the lack of an answer for a broken walk.
uint32_t CountTries(const LinkModel& links, const std::vector<NodeIndex>& walk);

/// Links, each by its lower and its higher end.
using LinkSet = std::set<std::pair<NodeIndex, NodeIndex>>;

/// One round of asking every relay for its harvest. It works outwards from the sink, and asks each
/// only through relays that have answered, so a lack of answers points at one relay.
///
/// Where links may fail, it points at a relay or its link. So the relay's other links are tried
/// too.
class Survey
{
  public:
    /// Walks have at most `mostNodes`, and avoid the relays with a high `burden`.
    /// With `suspects`, links may fail, and it ends by trying each of those.
    Survey(const LinkModel& links,
           std::vector<double> burden,
           size_t mostNodes,
           std::optional<LinkSet> suspects = std::nullopt);

    /// At most `count` errands to send now. None when the survey is over.
    std::vector<Errand> TakeErrands(size_t count);

    void OnAnswer(const std::vector<NodeIndex>& walk);

    /// Those that failed although their far end answered by another, or needs no harvest to answer.
    LinkSet ListDown() const;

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

    /// A walk whose last link is a suspect.
    struct Probe
    {
        std::vector<NodeIndex> walk;
        uint32_t tries = 0; ///< That it has left.
    };

    void Reach(NodeIndex from);
    void Reach(NodeIndex from, const Arc& arc);
    void TryOtherLinks(NodeIndex relay);
    std::vector<NodeIndex> FindWalk(NodeIndex node) const;
    void StartProbes();
    void TakeProbes(size_t count, std::vector<Errand>& errands);
    void Send(std::vector<NodeIndex> walk, std::vector<Errand>& errands);

    const LinkModel* m_links;
    std::vector<double> m_burden;
    size_t m_mostNodes;
    std::vector<Target> m_targets; ///< By NodeIndex.
    std::vector<uint64_t> m_errands;
    std::deque<NodeIndex> m_waiting;
    std::optional<LinkSet> m_suspects; ///< Those that have no probe yet.
    std::vector<Probe> m_probes;
    LinkSet m_failed;
};

} // namespace ns3::hdr

#endif
