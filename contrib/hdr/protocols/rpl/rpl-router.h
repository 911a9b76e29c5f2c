// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_RPL_ROUTER_H
#define HDR_RPL_ROUTER_H

#include "hdr-rpl.h"
#include "link-estimate.h"

#include <deque>

namespace ns3::hdr
{

/// One node of RPL. A DIO advertises a rank, and a DIS asks the neighbours for theirs.
class RplRouter : public Router
{
  public:
    RplRouter(const Rpl& rpl, uint64_t& gracedFrames)
        : m_rpl(rpl),
          m_gracedFrames(gracedFrames)
    {
    }

    void Start() override;
    void Receive(const Message& message) override;
    std::optional<NodeIndex> Route(std::optional<NodeIndex> from, RoutingFields& fields) override;
    void OnSent(NodeIndex to, uint32_t tries, bool acknowledged) override;

  private:
    static constexpr uint32_t NO_RANK = 0xFFFF;

    struct Neighbour
    {
        NodeIndex node = 0;
        LinkEstimate link;
        uint32_t rank = NO_RANK;
        double metric = 0;
        std::optional<double> betterSinceS{};
        uint32_t misses = 0; ///< The last so many frames went unacknowledged.

        /// What the node's own rank would be under it. No link counts for less than one hop.
        uint32_t GetRankThrough() const
        {
            return std::min(rank + std::max(link.GetEtx(), ETX_UNIT), NO_RANK);
        }
    };

    /// All that a node forgets when it leaves.
    struct Membership
    {
        std::deque<Neighbour> neighbours;
        Neighbour* parent = nullptr;
        Neighbour* urgent = nullptr; ///< To be probed next.
        uint32_t rank = NO_RANK;
        uint32_t lowestRank = NO_RANK;
        uint32_t advertisedRank = NO_RANK;
        double advertisedMetric = 0;
        std::optional<uint32_t> doublings; ///< Of Trickle's present interval.
        uint32_t heard = 0;                ///< DIOs in that interval.
        EventId trickle;
        EventId probe;
        EventId leave;
    };

    double GetAgeS() const;
    Time DrawAround(Time mean) const;
    Neighbour* Find(NodeIndex node);
    bool IsFresh(const Neighbour& neighbour) const;
    double FindMetric() const;

    void Join();
    void Leave();
    void Review();
    void Solicit();

    void ResetTrickle();
    void StartInterval(uint32_t doublings);
    void SendDio(std::optional<NodeIndex> to);

    void ScheduleProbe(Time delay);
    Neighbour* ChooseProbed();

    Neighbour* FindBest(bool freshOnly);
    Neighbour* ChooseParent();
    void Update();
    void AnnounceChanges();

    const Rpl& m_rpl;
    uint64_t& m_gracedFrames;
    double m_startS = 0;
    std::optional<Membership> m_dag; ///< From the first DIO that it hears.
    EventId m_solicit;
};

} // namespace ns3::hdr

#endif
