// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_LINK_TRUTH_H
#define HDR_LINK_TRUTH_H

#include "ns3/hdr-settings.h"

// What the links do at each time. Only the radios and the ceilings may read it.

namespace ns3::hdr
{

/// One link through time, as seen from one end. It keeps only its present state.
class LinkCourse
{
  public:
    /// Times must not go back.
    DeliveryRatios GetRatios(double timeS)
    {
        if (timeS >= m_untilS)
        {
            Advance(timeS);
        }
        return m_now;
    }

    /// The last answer holds until then.
    double GetUntilS() const
    {
        return m_untilS;
    }

  private:
    friend class LinkTruth;

    void Advance(double timeS);
    double DrawUniform();

    DeliveryRatios m_usual;
    const Trace* m_there = nullptr;
    const Trace* m_back = nullptr;
    std::vector<std::pair<double, double>> m_faultsS;
    double m_meanSpellS = 0;
    double m_meanGapS = 0;
    uint64_t m_random = 0;
    bool m_inSpell = false;
    double m_flipS = FOREVER; ///< When the present spell or gap ends.
    DeliveryRatios m_now;
    double m_untilS = 0;
};

/// A network's link faults, random outages and replay. A mains relay or a sink that fails takes its
/// links down. A link's outages depend only on the seed, the run number and its two ends.
class LinkTruth
{
  public:
    /// The links at their best over some time.
    struct Best
    {
        std::map<std::pair<NodeIndex, NodeIndex>, double> ratios; ///< Where not the network's.
        bool loose = false; ///< Some link may be worse for a part of the time.
    };

    /// The faults of relays that harvest are left to their radios.
    LinkTruth(const Network& network,
              const std::vector<Fault>& faults,
              const OutageSettings& outages,
              uint32_t seed,
              uint64_t run);

    /// Whether a fault is one that it takes.
    static bool Covers(const Fault& fault, const Network& network);

    bool Changes() const
    {
        return m_replay || m_outages.share > 0 || !m_faultsS.empty();
    }

    /// Nothing if the link always has its usual ratios. This must outlive the course.
    std::optional<LinkCourse> Follow(NodeIndex from, NodeIndex to, DeliveryRatios usual) const;

    /// The random outages that one link can expect in so long a time.
    double ExpectOutages(double spanS) const
    {
        return spanS * m_outages.share.value_or(0) / m_outages.GetLengthS();
    }

    Best FindBest(double fromS, double untilS) const;

  private:
    const Trace* FindTrace(NodeIndex from, NodeIndex to) const;

    std::shared_ptr<const LinkTraces> m_replay;
    OutageSettings m_outages;
    uint32_t m_seed;
    uint64_t m_run;
    /// In order of their starts, by the link's lower and higher end.
    std::map<std::pair<NodeIndex, NodeIndex>, std::vector<std::pair<double, double>>> m_faultsS;
};

} // namespace ns3::hdr

#endif
