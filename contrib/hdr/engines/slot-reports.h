// SPDX-License-Identifier: GPL-2.0-only
#ifndef HDR_SLOT_REPORTS_H
#define HDR_SLOT_REPORTS_H

#include "../model/protocol/resolved-run.h"
#include "lossy-hop.h"

namespace ns3::hdr
{

/// Passes one period's reports along the paths in no time, and charges the relays for them.
class SlotReports
{
  public:
    /// `view` gives the relays of each path.
    SlotReports(const ResolvedRun& run, const SinkView& view, double reportLoss, Dice& dice);

    /// Brings the relays on paths up to a time, and returns until when their supply holds.
    double AdvanceTo(double timeS);

    /// The relays must be at `timeS`, which is the start of `period`.
    void Gather(double period, double timeS, Controller& controller);

    /// The next whole period in which the first relay of some path may be awake.
    double FindNextWaking(double period, double timeS) const;

  private:
    struct Reporter
    {
        Store* store = nullptr;
        const DozeSchedule* doze = nullptr;
        double askedAtS = -1;
        double wakefulness = 0; ///< Then; 0 if it was not working.
        double usableJ = 0;
        double owedJ = 0;
    };

    struct Hop
    {
        LossyHop link;
        FrameCosts costs;
        Reporter* receiver = nullptr; ///< Null for the sink.
    };

    bool Pass(std::vector<Hop>& hops, double rank, double timeS);

    uint32_t m_retries;
    std::vector<Reporter> m_reporters;      ///< In the order of SinkView::nodes.
    std::vector<std::vector<Hop>> m_hopsOf; ///< By RouteId.
    std::vector<Reporter*> m_firsts;
    std::vector<Reporter*> m_asked;
    LossProcess m_sink;
    Report m_report; ///< Kept so that its memory is reused.
};

} // namespace ns3::hdr

#endif
