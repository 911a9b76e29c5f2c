// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_REPORTS_H
#define HDR_SLOT_REPORTS_H

#include "../agents/resolved-run.h"
#include "lossy-links.h"
#include "slot-stores.h"

namespace ns3::hdr
{

/// Passes the reports of one period, a *round*, along the paths in no time, and charges the relays.
///
/// Each report that is lost for good is drawn as it happens. The retries of those that arrive cost
/// little beside the data's, so they are drawn for a batch of rounds at once, and shared evenly.
/// A round without a loss then depends only on which relays are awake, so it is kept for reuse.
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

    /// The stores must be at `timeS`, which is the start of `period`. Returns the frames that
    /// relays sent.
    double Gather(double period, double timeS, Controller& controller);

    /// Call it when a link of the paths has changed.
    void FollowLinks();

    /// The next whole period in which the first relay of some path may be awake.
    double FindNextWaking(double period, double timeS);

  private:
    struct Hop
    {
        LossyHop& link;
        uint32_t receiver = 0; ///< Its place.
        FrameCosts costs;
        double senderJ = 0; ///< The mean for a report that arrives, in the present batch.
        double receiverJ = 0;
    };

    /// Amounts are by place.
    struct Round
    {
        ReportRound heard;
        std::vector<double> owedJ;
        std::vector<double> paidBeforeJ; ///< The part of that before its level was taken.
        double frames = 0;               ///< That relays send.
        double dearestJ = 0;             ///< The most that a relay owes, in a round that is kept.
        double exponent = 0;             ///< The sum of the loss exponents of its frames.
        double leastRank = 0;            ///< It serves the periods from this DozeSchedule::GetRank,
        double endRank = 0;              ///< to just below this one.
    };

    void StartBatch();
    void FollowDozing(double timeS);
    Round& FindRound(double rank);
    void Walk(Round& round, double rank);
    void Pass(Round& round, uint32_t route, double rank);
    void RunOut(Round& round, size_t place, const FrameCosts& costs);

    SlotStores& m_stores;
    Dice& m_dice;
    double m_sinkExponent; ///< Of radio.report_loss.
    size_t m_relays;
    uint32_t m_mains;                       ///< The place of the nodes with mains power.
    std::vector<std::vector<Hop>> m_hopsOf; ///< By RouteId.
    double m_made = 0;                      ///< Rounds so far.
    double m_batchEnd = FOREVER;            ///< The next batch starts with that one.

    std::vector<double> m_wakefulness; ///< By place; 0 for a relay that does not work.
    double m_firstWakefulness = 0;     ///< The greatest of a first relay, working or not.
    uint64_t m_changes = 0;            ///< SlotStores::CountChanges when those were read.
    double m_heldUntilS = 0;           ///< They hold that long, unless that count grows.

    std::vector<Round> m_rounds;
    size_t m_kept = 0; ///< The first so many can be reused. A new round goes after them.
};

} // namespace ns3::hdr

#endif
