// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LOSSY_LINKS_H
#define HDR_LOSSY_LINKS_H

#include "../../../testbed/timing/link-truth.h"
#include "lossy-hop.h"

#include <map>

namespace ns3::hdr
{

/// The hops of a network as they truly are. Steady links that are alike share one. A link that
/// changes is followed through time only while it is in use.
class LossyLinks
{
  public:
    /// All three must outlive it.
    LossyLinks(const Network& network, const LinkModel& believed, const LinkTruth& truth);

    /// The hop stays up to date until Release. A sensing tag has a perfect hop to itself.
    LossyHop& Get(NodeIndex from, NodeIndex to, double timeS);

    /// The hop at that time only.
    LossyHop& Peek(NodeIndex from, NodeIndex to, double timeS);

    void Release();

    /// No hop in use changes before then.
    double GetUntilS() const
    {
        return m_untilS;
    }

    void AdvanceTo(double timeS);

    /// Whether a hop in use is worse than the sink believes.
    bool IsAnyWorse() const;

  private:
    struct Changing
    {
        LinkCourse course;
        double believed; ///< The chance that a frame gets over.
        LossyHop hop;
        bool worse = false;
        bool inUse = false;
    };

    Changing* Find(NodeIndex from, NodeIndex to, double timeS);
    void Update(Changing& link, double timeS) const;

    const LinkModel& m_believed;
    const LinkTruth& m_truth;
    std::optional<LinkModel> m_usual; ///< Without radio.loss, if any link changes.
    std::map<std::pair<double, double>, LossyHop> m_steady;
    std::map<std::pair<NodeIndex, NodeIndex>, std::optional<Changing>> m_changing;
    std::vector<Changing*> m_inUse;
    double m_untilS = FOREVER;
};

} // namespace ns3::hdr

#endif
