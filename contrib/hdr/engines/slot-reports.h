// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_REPORTS_H
#define HDR_SLOT_REPORTS_H

#include "../model/protocol/resolved-run.h"
#include "lossy-hop.h"
#include "slot-stores.h"

namespace ns3::hdr
{

/// Passes one period's reports along the paths in no time, and charges the relays for them.
///
/// Each report that is lost for good is drawn as it happens. The retries of those that arrive cost
/// little beside the data's, so they are drawn for a batch of rounds at once, and shared evenly.
/// A round without a loss then depends only on which relays are awake, and is used again.
class SlotReports
{
  public:
    /// `view` gives the relays of each path. They must have the first places of `stores`.
    SlotReports(const ResolvedRun& run,
                const SinkView& view,
                double reportLoss,
                SlotStores& stores,
                LossyLinks& links,
                Dice& dice);

    /// The stores must be at `timeS`, which is the start of `period`.
    void Gather(double period, double timeS, Controller& controller);

    /// The next whole period in which the first relay of some path may be awake.
    double FindNextWaking(double period, double timeS);

  private:
    struct Hop
    {
        uint32_t receiver = 0;              ///< Its place.
        std::pair<double, double> arrivalJ; ///< The cost to the sender, and to the receiver.
        const LossyHop* link = nullptr;
    };

    /// Amounts are by place.
    struct Round
    {
        ReportRound heard;
        std::vector<double> owedJ;
        std::vector<double> paidBeforeJ; ///< The part of that before its level was taken.
        double dearestJ = 0;             ///< The most that a relay owes.
        double hazard = 0;               ///< That of losing any of its reports.
        double leastRank = 0;            ///< It holds from this rank,
        double endRank = 0;              ///< to just below this one.
    };

    void StartBatch();
    void FollowDozing(double timeS);
    Round& FindRound(double rank);
    void Walk(Round& round, double rank);
    void Pass(Round& round, uint32_t route, double rank);
    void ReadLevels(Round& round) const;

    SlotStores& m_stores;
    Dice& m_dice;
    double m_sinkHazard;
    size_t m_relays;
    uint32_t m_mains;                       ///< The place of the sink and the sources.
    std::vector<std::vector<Hop>> m_hopsOf; ///< By RouteId.
    std::vector<FrameCosts> m_costs;        ///< Of a report with so many levels.
    double m_made = 0;                      ///< Rounds so far.
    double m_batchEnd = FOREVER;            ///< The next batch starts with that one.

    std::vector<double> m_wakefulness; ///< By place; 0 for a relay that does not work.
    double m_firstWakefulness = 0;     ///< The greatest of a first relay, working or not.
    uint64_t m_edition = 0;            ///< Of the stores, when those were read.
    double m_heldUntilS = 0;           ///< They hold that long, unless the edition changes.

    std::vector<Round> m_rounds;
    size_t m_kept = 0; ///< The first so many hold. The next is for a new one.
};

} // namespace ns3::hdr

#endif
